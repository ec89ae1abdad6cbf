"""A first look at what was typed. It refuses nothing, so the language is known before any error is."""

import os
from collections.abc import Sequence
from dataclasses import dataclass
from pathlib import Path

import click

from qc.core.errors import refusal
from qc.services.settings import language_of_lab
from qc.wording import LANGUAGES

PROGRAM = "qc"


@dataclass(frozen=True, kw_only=True)
class CommandLine:
    """What was typed, as far as it can be made out."""

    context: click.Context
    """Of the last command that was named."""
    texts: dict[str, str]
    """By the parameter's name; the first, where it takes several."""
    left_over: list[str]
    """The words that no parameter takes."""

    def language(self) -> str:
        """By `--lang`, or else QC_LANG, or else the laboratory's settings; or else English."""
        typed = self.texts.get("lang", "").lower()
        if typed in LANGUAGES:
            return typed
        if variable := os.environ.get("QC_LANG", "").strip():
            if variable.lower() not in LANGUAGES:
                raise refusal(None, "usage.language_variable", text=variable)
            return variable.lower()
        return self._language_of_lab() or "en"

    def _language_of_lab(self) -> str | None:
        """The settings are looked for where `qc inspect` looks for them."""
        if named := self.texts.get("lab") or os.environ.get("QC_LAB"):
            return language_of_lab(Path(named))
        spec = self.texts.get("spec") or self.texts.get("spec_and_files", "")
        return language_of_lab(None, Path(spec).parent, Path())


def look_at(root: click.Command, arguments: Sequence[str]) -> CommandLine:
    """Follow the names of the commands down from the root, and gather the texts of their parameters."""
    context = _lenient_context(root, PROGRAM, parent=None)
    texts, words = _parsed(context, list(arguments))
    while isinstance(context.command, click.Group) and words:
        subcommand = context.command.commands.get(words[0])
        if subcommand is None:  # a --lang may still follow
            context.allow_interspersed_args = True
            texts |= _parsed(context, words)[0]
            break
        context = _lenient_context(subcommand, words[0], parent=context)
        more_texts, words = _parsed(context, words[1:])
        texts |= more_texts
    return CommandLine(context=context, texts=texts, left_over=words)


def _lenient_context(command: click.Command, name: str, parent: click.Context | None) -> click.Context:
    return click.Context(command, parent, name, resilient_parsing=True, ignore_unknown_options=True)


def _parsed(context: click.Context, words: list[str]) -> tuple[dict[str, str], list[str]]:
    values, left_over, _ = context.command.make_parser(context).parse_args(list(words))
    texts = {}
    for name, value in values.items():
        if isinstance(value, list | tuple) and value:
            value = value[0]
        if isinstance(value, str):
            texts[name] = value
    return texts, left_over
