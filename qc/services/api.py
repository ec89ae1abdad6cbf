"""The Python API. `import qc` loads this file, so numpy and pandas are loaded only when they are needed."""

import datetime
import operator
from collections.abc import Iterable
from os import PathLike
from pathlib import Path
from typing import TYPE_CHECKING, Any, TypeAlias, cast

from qc.core.dates import parse_date
from qc.core.errors import InputError, refusal
from qc.wording import LANGUAGES, Voice

if TYPE_CHECKING:
    from pandas import DataFrame

    from qc.core.files import Json
    from qc.services.judging import Options

Readings: TypeAlias = "str | PathLike[str] | Iterable[str | PathLike[str]] | DataFrame"


class Inspection(dict[str, Any]):
    """The JSON that `qc inspect --json --dry-run` prints, as a dict."""

    @property
    def verdict(self) -> str:
        """The lot's verdict: "accept", "reject" or "hold"."""
        return str(self["verdict"])

    def to_frame(self) -> "DataFrame":
        """A row for each result of each part, with the columns of the CSV that `--export` writes."""
        import pandas as pd

        from qc.report import results_sheet

        sheet = results_sheet.sheet(self)
        frame = pd.DataFrame(list(sheet.rows), columns=list(sheet.header))
        frame["counts"] = frame["counts"] == "yes"
        return frame.astype({"value": float, "lower": float, "upper": float})


def inspect(
    spec: str | PathLike[str],
    readings: Readings,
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
    The other arguments are the options of `qc inspect`. Input that cannot be judged raises `InputError`,
    whose text is in the language `lang`.
    """
    from qc.services.judging import Options

    if lot_size is not None:
        lot_size = operator.index(lot_size)
    try:
        options = Options(
            lot=lot, lot_size=lot_size, supplier=supplier, inspector=inspector, date=_day(date), lang=lang
        )
        return Inspection(_document(Path(spec), readings, options))
    except InputError as error:
        if lang in LANGUAGES:
            error.voice = Voice(lang, face="python")
        raise


def _day(date: datetime.date | str | None) -> datetime.date | None:
    if date is None:
        return None
    day = parse_date(str(date))
    if day is None:
        raise refusal(None, "given.date", text=str(date))
    return day


def _document(spec_path: Path, readings: Readings, options: "Options") -> "Json":
    from qc.services import inspection
    from qc.services.files import SpecFile
    from qc.services.finding import files_of_a_lot

    spec = SpecFile.at(spec_path)
    if isinstance(readings, str | PathLike):
        readings = [readings]
    if hasattr(readings, "iloc"):  # to ask for its class would load pandas
        return inspection.inspect_frame(spec, cast("DataFrame", readings), options).document()
    lot_files = files_of_a_lot([Path(path) for path in readings])
    return inspection.inspect(spec, lot_files, options).document()
