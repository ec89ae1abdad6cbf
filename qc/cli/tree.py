"""All the commands, each with its `--lang` and its `--help`."""

import click

import qc
from qc.cli import audit, gauge, helping, lots, options, preparing, records, serving


@click.group()
@click.version_option(qc.__version__, message="lotqc, version %(version)s")
def commands() -> None:
    """The root. What each command and option tells its user stands in wording/*/help.toml."""


def _add_common_options(command: click.Command) -> None:
    if not any(parameter.name == "lang" for parameter in command.params):
        options.lang_of_errors(command)
    command.add_help_option = False  # click's own page has English words that cannot be changed
    helping.option(command)
    if isinstance(command, click.Group):
        for subcommand in command.commands.values():
            _add_common_options(subcommand)


for _command in (
    *lots.COMMANDS,
    *preparing.COMMANDS,
    records.records,
    records.notice,
    audit.audit,
    gauge.gauge,
    serving.serve,
    serving.users,
):
    commands.add_command(_command)
_add_common_options(commands)
