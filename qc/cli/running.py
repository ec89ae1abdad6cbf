"""One run of the program, from its arguments to its exit status."""

import atexit
import gc
import os
import sys
import traceback
from collections.abc import Sequence
from typing import NoReturn

import click

from qc.cli import console, helping, misuse
from qc.cli.command_line import PROGRAM, CommandLine, look_at
from qc.cli.options import Chosen, Status
from qc.cli.tree import commands
from qc.core.errors import described
from qc.core.text import without_password
from qc.wording import Voice

_ALLOCATIONS_BETWEEN_SWEEPS = 200_000
"""At Python's own 700, the collector sweeps the libraries again and again while they load."""


def main(arguments: Sequence[str] | None = None) -> NoReturn:
    """Run the command line of this process, or else these arguments. It shows no traceback."""
    console.prepare()
    if arguments is None:
        _tune_process()
        arguments = sys.argv[1:]
    status = _run(arguments)
    try:
        sys.stdout.flush()
    except OSError:  # a closed pipe, on which Python would try again as it ends
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
        status = Status.ERROR
    sys.exit(int(status))


def _run(arguments: Sequence[str]) -> int:
    line = look_at(commands, arguments)
    voice = Voice()
    try:
        voice = Voice(line.language())
        status = commands.main(
            list(arguments), PROGRAM, obj=Chosen(voice.lang), standalone_mode=False, windows_expand_args=False
        )
        return int(status or Status.ACCEPT)
    except click.exceptions.NoArgsIsHelpError:
        sys.stderr.write(helping.page(line.context, voice))
    except click.UsageError as error:
        _tell_misuse(error, line, voice)
    except (click.Abort, KeyboardInterrupt):
        console.tell_error(voice("usage.interrupted"), voice)
    except SystemExit:  # how click ends on a closed pipe
        pass
    except Exception as error:
        if os.environ.get("QC_DEBUG"):
            sys.stderr.write(_without_passwords(traceback.format_exc(), arguments))
        console.tell_error(_without_passwords(described(error, voice.lang), arguments), voice)
    return Status.ERROR


def _tell_misuse(error: click.UsageError, line: CommandLine, voice: Voice) -> None:
    console.tell_error(voice(misuse.fault(error, line, voice)), voice)
    sys.stderr.write(helping.usage(line.context, voice) + "\n")
    sys.stderr.write(voice("usage.see_help", command=helping.command_name(line.context)) + "\n")


def _without_passwords(text: str, arguments: Sequence[str]) -> str:
    for argument in (*arguments, os.environ.get("QC_DB", "")):
        text = without_password(text, argument)
    return text


def _tune_process() -> None:
    """Spare a short job the threads for matrices, and the collector's sweeps. No service does this."""
    os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")
    gc.set_threshold(_ALLOCATIONS_BETWEEN_SWEEPS)
    atexit.register(gc.freeze)
