"""Options that several commands share. What each means stands in wording/*/help.toml."""

import datetime
from collections.abc import Callable
from dataclasses import dataclass
from enum import IntEnum
from pathlib import Path
from typing import Any, TypeVar

import click

from qc.core.dates import parse_date
from qc.core.files import with_home
from qc.wording import LANGUAGES

Command = TypeVar("Command", bound=Callable[..., Any])


class _Path(click.Path):
    def convert(self, value: Any, param: click.Parameter | None, ctx: click.Context | None) -> Any:
        return with_home(Path(str(super().convert(value, param, ctx))))


PATH = _Path(path_type=Path, readable=False)
LOT_SIZE = click.IntRange(1, 10**9)
STORE = "records.db"
DEFAULT_STORE = f"reports/{STORE}"


class Status(IntEnum):
    """The exit status. 1 means a rejected lot, so no failure may give it."""

    ACCEPT = 0
    REJECT = 1
    ERROR = 2
    HOLD = 3

    @classmethod
    def of(cls, verdict: str) -> "Status":
        """That of a lot's verdict."""
        return cls[verdict.upper()]


@dataclass(frozen=True)
class Chosen:
    """What is settled before click reads the command line."""

    lang: str = "en"


def language_of(context: click.Context) -> str:
    """The language of this run."""
    return context.ensure_object(Chosen).lang


class Date(click.ParamType):  # type: ignore[type-arg]  # it is not generic in click 8.2
    """A day, as people write it."""

    name = "date"

    def convert(self, value: Any, param: click.Parameter | None, ctx: click.Context | None) -> datetime.date:
        """`qc.cli.misuse` words the failure."""
        return parse_date(str(value)) or self.fail("", param, ctx)


class Number(click.ParamType):  # type: ignore[type-arg]
    """A small number, with a decimal point or a decimal comma."""

    name = "number"

    def convert(self, value: Any, param: click.Parameter | None, ctx: click.Context | None) -> float:
        """`qc.cli.misuse` words the failure."""
        try:
            return float(str(value).replace(",", "."))
        except ValueError:
            self.fail("", param, ctx)


def together(*decorators: Callable[[Command], Command]) -> Callable[[Command], Command]:
    """Several options as one decorator."""

    def apply(command: Command) -> Command:
        for decorator in reversed(decorators):
            command = decorator(command)
        return command

    return apply


def date(*names: str) -> Callable[[Command], Command]:
    """An option that takes a day."""
    return click.option(*names, type=Date(), metavar="DATE")


def text(name: str, metavar: str, *, required: bool = False) -> Callable[[Command], Command]:
    """An option that takes the user's own words."""
    return click.option(name, metavar=metavar, callback=_as_characters, required=required)


def _as_characters(_: click.Context, __: click.Parameter, typed: str | None) -> str | None:
    """A console in a wrong encoding hands over bytes that are no characters."""
    if typed is None:
        return None
    return typed.encode(errors="surrogateescape").decode(errors="replace")


def _or_chosen_language(context: click.Context, _: click.Parameter, typed: str | None) -> str:
    return typed or language_of(context)


def _or_default_store(_: click.Context, __: click.Parameter, typed: str | None) -> str:
    return typed or DEFAULT_STORE


def store_of(db: str | None, out: Path) -> str:
    """Unless one is named, the store lies with the reports."""
    return db or str(out / STORE)


_LANGUAGE = click.Choice(LANGUAGES, case_sensitive=False)
lang = click.option("--lang", type=_LANGUAGE, callback=_or_chosen_language)
lang_of_errors = click.option("--lang", type=_LANGUAGE, expose_value=False)
"""For a command that takes no `lang` itself."""

spec = click.argument("spec", type=PATH)
as_json = click.option("--json", "as_json", is_flag=True)
db = click.option("--db", metavar="PATH_OR_URL", envvar="QC_DB")
db_or_default = click.option("--db", metavar="PATH_OR_URL", envvar="QC_DB", callback=_or_default_store)
"""For a command that has no folder of reports."""
output = click.option("--output", "-o", type=PATH, metavar="FILE")
period = together(date("--from", "start"), date("--to", "end"))
out = click.option("--out", type=PATH, default="reports", metavar="DIR")
lab = click.option("--lab", type=PATH, envvar="QC_LAB", metavar="FILE")
who_and_why = together(text("--by", "NAME", required=True), text("--reason", "TEXT", required=True))
dry_run = click.option("--dry-run", is_flag=True)
destination = together(out, db, lang, lab)
inspection = together(
    click.option("--lot-size", type=LOT_SIZE, metavar="N"),
    text("--supplier", "NAME"),
    text("--inspector", "NAME"),
    date("--date"),
    destination,
    text("--reason", "TEXT"),
    click.option("--new-lot", is_flag=True),
    click.option("--instrument", "instruments", multiple=True, metavar="ID"),
    text("--order", "TEXT"),
    text("--remark", "TEXT"),
    click.option("--short", is_flag=True),
    as_json,
    dry_run,
)
