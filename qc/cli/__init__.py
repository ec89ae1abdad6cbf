"""The `qc` command. Each command loads what it needs only when it runs, so that the quick ones stay quick."""

import atexit
import gc
import os
import sys
import traceback
from collections.abc import Sequence
from typing import NoReturn

import click

import qc
from qc.cli import audit, console, lots, options, preparing, records
from qc.core.errors import described
from qc.core.text import without_password
from qc.wording import Voice

FAILED = 2


@click.group(context_settings={"help_option_names": ["-h", "--help"], "max_content_width": 100})
@click.version_option(qc.__version__, prog_name="lotqc")
def commands() -> None:
    """Judge lots of sprockets, chains, bearings and drilled parts by TCVN 6375, 1785, 3209 and 8033.

    Exit status: 0 accepted, 1 rejected, 3 on hold, 2 could not judge.

    \b
    Example:
      qc new sprocket --output part.toml
      qc template part.toml --output lot.xlsx
      qc inspect part.toml lot.xlsx --lot L-118
    """


for command in (*lots.COMMANDS, *preparing.COMMANDS, records.records, audit.audit):
    commands.add_command(command)


def main(arguments: Sequence[str] | None = None) -> NoReturn:
    """Status 1 means a rejected lot, so every failure gives 2."""
    console.prepare()
    if arguments is None:
        _tune_process()
    arguments = sys.argv[1:] if arguments is None else arguments
    chosen = options.Chosen()
    try:
        status = commands.main(
            list(arguments), "qc", obj=chosen, standalone_mode=False, windows_expand_args=False
        )
    except click.UsageError as error:
        usage = f"\n{error.ctx.get_usage()}\nSee `{error.ctx.command_path} --help`." if error.ctx else ""
        bare = isinstance(error, click.exceptions.NoArgsIsHelpError)
        sys.stderr.write(
            _masked(error.format_message() if bare else f"error: {error.format_message()}{usage}", arguments)
            + "\n"
        )
        status = FAILED
    except (click.Abort, KeyboardInterrupt):
        console.warn(["interrupted"], "error")
        status = FAILED
    except SystemExit:  # how click ends on a closed pipe
        status = FAILED
    except Exception as error:
        if os.environ.get("QC_DEBUG"):
            sys.stderr.write(_masked(traceback.format_exc(), arguments))
        console.warn([_masked(described(error, chosen.lang), arguments)], Voice(chosen.lang)("error.label"))
        status = FAILED
    try:
        sys.stdout.flush()
    except OSError:
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
        status = FAILED
    sys.exit(status or 0)


def _masked(text: str, arguments: Sequence[str]) -> str:
    for argument in (*arguments, os.environ.get("QC_DB", "")):
        text = without_password(text, argument)
    return text


def _tune_process() -> None:
    """Spare a short job the threads for matrices, and the collector's sweeps of the libraries."""
    os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")
    gc.set_threshold(200_000)
    atexit.register(gc.freeze)
