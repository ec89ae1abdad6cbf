"""Options that several commands share."""

import datetime
from collections.abc import Callable
from dataclasses import dataclass
from pathlib import Path
from typing import Any, TypeVar

import click

from qc.core.dates import parse_date

F = TypeVar("F", bound=Callable[..., Any])

STATUS = {"accept": 0, "reject": 1, "error": 2, "hold": 3}
PATH = click.Path(path_type=Path, readable=False)
STORE = "records.db"


def _date(context: click.Context, parameter: click.Parameter, text: str | None) -> datetime.date | None:
    if text is None:
        return None
    found = parse_date(text)
    if found is None:
        raise click.BadParameter(f"{text!r} is not a date; write it as 2026-03-31 or 31/03/2026")
    return found


def _text(context: click.Context, parameter: click.Parameter, text: str | None) -> str | None:
    """A console in a wrong encoding hands over bytes that are no characters."""
    return text and text.encode(errors="surrogateescape").decode(errors="replace")


def together(*decorators: Callable[[F], F]) -> Callable[[F], F]:
    def apply(command: F) -> F:
        for decorator in reversed(decorators):
            command = decorator(command)
        return command

    return apply


def date(*names: str, help: str) -> Callable[[F], F]:
    return click.option(*names, metavar="DATE", callback=_date, help=help)


def text(name: str, metavar: str, help: str, required: bool = False) -> Callable[[F], F]:
    return click.option(name, metavar=metavar, callback=_text, help=help, required=required)


def db(default: str) -> Callable[[F], F]:
    return click.option(
        "--db", metavar="PATH_OR_URL", envvar="QC_DB", help=f"The records. Default: QC_DB, or {default}."
    )


@dataclass
class Chosen:
    """What a command's options say of how its errors are to be shown."""

    lang: str = "en"


def _note_language(context: click.Context, _: click.Parameter, lang: str) -> str:
    context.ensure_object(Chosen).lang = lang
    return lang


spec = click.argument("spec", type=PATH)
as_json = click.option(
    "--json", "as_json", is_flag=True, help="Print JSON, and nothing else, on standard output."
)
lang = click.option(
    "--lang",
    type=click.Choice(["en", "vi"], case_sensitive=False),
    default="en",
    is_eager=True,
    callback=_note_language,
    help="English or Vietnamese.",
)
lot_size = click.option(
    "--lot-size", type=click.IntRange(1, 10**9), metavar="N", help="How many parts the lot has."
)
period = together(date("--from", "start", help="The first day."), date("--to", "end", help="The last day."))
destination = together(
    click.option(
        "--out", type=PATH, default="reports", metavar="DIR", help="Where reports go. Default: reports."
    ),
    db(f"DIR/{STORE}"),
    lang,
    click.option(
        "--lab",
        type=PATH,
        envvar="QC_LAB",
        metavar="FILE",
        help="The laboratory's settings. Default: QC_LAB, or lab.toml.",
    ),
)
inspection = together(
    lot_size,
    text("--supplier", "NAME", "Who delivered it."),
    text("--inspector", "NAME", "Who measured it."),
    date("--date", help="The date of the report. Default: today."),
    destination,
    text("--reason", "TEXT", "Why a lot is judged again."),
    as_json,
    click.option("--dry-run", is_flag=True, help="Judge, but write and record nothing."),
)
