"""The Python API."""

import datetime
import operator
from collections.abc import Iterable
from os import PathLike
from pathlib import Path
from typing import TYPE_CHECKING, Any

from qc import spec as specs
from qc.core.dates import parse_date
from qc.core.errors import refusal
from qc.judge.matching import hints
from qc.report.document import document
from qc.services.judging import Options, judge_tables, read_paths

if TYPE_CHECKING:
    from pandas import DataFrame


class Inspection(dict[str, Any]):
    """The JSON that `qc inspect --json --dry-run` prints, as a dict."""

    @property
    def verdict(self) -> str:
        """The lot's verdict: "accept", "reject" or "hold"."""
        return str(self["verdict"])


def inspect(
    spec: str | PathLike[str],
    readings: "str | PathLike[str] | Iterable[str | PathLike[str]] | DataFrame",
    *,
    lot: str | None = None,
    lot_size: int | None = None,
    supplier: str | None = None,
    inspector: str | None = None,
    date: datetime.date | str | None = None,
    lang: str = "en",
) -> Inspection:
    """Judge one lot, and write nothing.

    `readings` is a file, a folder, several files, or a pandas DataFrame in any shape that a sheet may have.
    The other arguments are the options of `qc inspect`. Input that cannot be judged raises `InputError`.
    """
    day = None if date is None else parse_date(str(date))
    if date is not None and day is None:
        raise refusal(None, "given.date", text=str(date))
    options = Options(
        lot, None if lot_size is None else operator.index(lot_size), supplier, inspector, day, lang
    )
    plan = specs.load(Path(spec))
    if isinstance(readings, str | PathLike):
        tables = read_paths(plan, [Path(readings)])
    elif hasattr(readings, "iloc"):
        from qc.readings import frame

        tables = frame.read(readings, hints(plan))  # type: ignore[arg-type]
    elif paths := [Path(path) for path in readings]:
        tables = read_paths(plan, paths)
    else:
        raise refusal(None, "paths.none")
    return Inspection(document(judge_tables(plan, tables, options), lang))
