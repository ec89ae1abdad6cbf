"""The page that `--help` prints, from wording/*/help.toml."""

import re

import click

from qc.cli import console, options
from qc.cli.command_line import PROGRAM
from qc.wording import Voice

_WIDEST_PAGE = 100


def page(context: click.Context, voice: Voice) -> str:
    """The usage, what the command does, an example, its options and any commands below it."""
    names = _names(context)
    formatter = click.HelpFormatter(max_width=_WIDEST_PAGE)
    formatter.write(usage(context, voice) + "\n\n")
    with formatter.indentation():
        formatter.write_text(_description(names, voice))

    with formatter.section(voice("help.example")):
        for example in voice(f"help_example.{_key(names)}").splitlines():
            formatter.write(f"  {example}\n")

    flags = [parameter for parameter in context.command.params if isinstance(parameter, click.Option)]
    with formatter.section(voice("help.options")):
        formatter.write_dl([(_flags(flag, context, voice), _meaning(flag, names, voice)) for flag in flags])

    if isinstance(context.command, click.Group):
        rows = []
        for name in sorted(context.command.commands):
            first_paragraph, _, _ = _description([*names, name], voice).partition("\n\n")
            rows.append((name, first_paragraph))
        with formatter.section(voice("help.commands")):
            formatter.write_dl(rows)
    return formatter.getvalue()


def usage(context: click.Context, voice: Voice) -> str:
    """The line that shows in what order things are typed."""
    pieces = " ".join(context.command.collect_usage_pieces(context))
    return voice("help.usage", command=command_name(context), pieces=placeholders(pieces, voice))


def command_name(context: click.Context) -> str:
    """As in `qc records list`."""
    return " ".join([PROGRAM, *_names(context)])


def placeholders(text: str, voice: Voice) -> str:
    """The text with words such as FILE and DATE in the voice's language."""

    def worded(word: re.Match[str]) -> str:
        key = f"help_placeholder.{word[0]}"
        return voice(key) if voice.knows(key) else word[0]

    return re.sub("[A-Z_]+", worded, text)


def _names(context: click.Context) -> list[str]:
    """As typed after `qc`."""
    if context.parent is None:
        return []
    return [*_names(context.parent), context.command.name or ""]


def _key(names: list[str]) -> str:
    return " ".join(names) or PROGRAM


def _description(names: list[str], voice: Voice) -> str:
    return voice(f"help_command.{_key(names)}")


def _flags(flag: click.Option, context: click.Context, voice: Voice) -> str:
    spellings = ", ".join(sorted(flag.opts, key=len))
    if flag.is_flag:
        return spellings
    return f"{spellings} {placeholders(flag.make_metavar(context), voice)}"


def _meaning(flag: click.Option, names: list[str], voice: Voice) -> str:
    """The command's own entry for the option, or else its group's, or else the one that all share."""
    name = max(flag.opts, key=len)
    keys = [f"help_option.{' '.join([*names[:depth], name])}" for depth in range(len(names), 0, -1)]
    meaning = voice(next(filter(voice.knows, keys), f"help_option.{name}"))
    if flag.required:
        return voice("help.required", meaning=meaning)
    return meaning


def _show(context: click.Context, _: click.Parameter, is_wanted: bool) -> None:
    if is_wanted:
        console.say(page(context, Voice(options.language_of(context))).splitlines())
        context.exit()


option = click.option("-h", "--help", is_flag=True, is_eager=True, expose_value=False, callback=_show)
