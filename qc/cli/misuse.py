"""What was wrong with a command line, in either language. click finds the fault, and only we word it."""

from collections.abc import Sequence

import click

from qc.cli import helping, options
from qc.cli.command_line import CommandLine
from qc.core.errors import suggestion
from qc.core.text import without_password
from qc.wording import Message, Voice


def fault(error: click.UsageError, line: CommandLine, voice: Voice) -> Message:
    """The cause and the cure."""
    if isinstance(error, click.NoSuchOption):
        known = [flag for parameter in _options(line) for flag in parameter.opts]
        return Message("usage.no_option", text=error.option_name, hint=suggestion(error.option_name, known))
    if isinstance(error, click.BadOptionUsage):
        return _misused_option(error.option_name, line)
    if isinstance(error, click.MissingParameter) and error.param:
        return _missing(error.param, voice)
    if isinstance(error, click.BadParameter) and error.param:
        return _bad_value(error.param, line, voice)
    return _left_over(line)


def _options(line: CommandLine) -> list[click.Option]:
    return [parameter for parameter in line.context.command.params if isinstance(parameter, click.Option)]


def _misused_option(flag: str, line: CommandLine) -> Message:
    if any(option.is_flag and flag in option.opts for option in _options(line)):
        return Message("usage.takes_no_value", name=flag)
    return Message("usage.needs_a_value", name=flag)


def _missing(parameter: click.Parameter, voice: Voice) -> Message:
    name = _name(parameter, voice)
    if isinstance(parameter.type, click.Choice):
        return Message("usage.missing_choice", name=name, choices=_explained(parameter.type.choices, voice))
    return Message("usage.missing", name=name)


def _bad_value(parameter: click.Parameter, line: CommandLine, voice: Voice) -> Message:
    kind = parameter.type
    text = _masked(line.texts.get(parameter.name or "", ""))
    if isinstance(kind, click.Choice):
        cause = Message("usage.no_choice", text=text, choices=_explained(kind.choices, voice))
    elif isinstance(kind, click.IntRange) and kind.max is not None:
        cause = Message("usage.no_count_between", text=text, least=kind.min, most=kind.max)
    elif isinstance(kind, click.IntRange):
        cause = Message("usage.no_count_from", text=text, least=kind.min)
    elif isinstance(kind, options.Number):
        cause = Message("usage.no_number", text=text)
    elif isinstance(kind, options.Date):
        cause = Message("usage.no_date", text=text)
    else:
        cause = Message("usage.no_value", text=text)
    return Message("error.within", place=_name(parameter, voice), error=cause)


def _explained(choices: Sequence[str], voice: Voice) -> str:
    """The words to type are English, so another language adds what each means."""
    shown = []
    for choice in choices:
        key = f"choice_meaning.{choice}"
        meaning = voice(key) if voice.knows(key) else choice
        shown.append(choice if meaning == choice else f"{choice} ({meaning})")
    return ", ".join(shown)


def _left_over(line: CommandLine) -> Message:
    """click has no class of error for a word too many, or for a command that is missing."""
    command = line.context.command
    words = [_masked(word) for word in line.left_over]
    if not isinstance(command, click.Group):
        return Message("usage.too_many", words=words)
    if not words:
        return Message("usage.missing_command", choices=", ".join(sorted(command.commands)))
    return Message("usage.no_command", text=words[0], hint=suggestion(words[0], sorted(command.commands)))


def _name(parameter: click.Parameter, voice: Voice) -> str:
    if isinstance(parameter, click.Option):
        return max(parameter.opts, key=len)
    return helping.placeholders(parameter.human_readable_name, voice)


def _masked(text: str) -> str:
    """Before it is quoted, since a URL that is cut short no longer shows where its password ends."""
    return without_password(text, text)
