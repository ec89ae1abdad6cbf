"""A result as a sheet: a row for each part and characteristic."""

from collections.abc import Iterator
from functools import cache, partial
from typing import NamedTuple

from qc.core.files import Json
from qc.plan.headings import peoples_name
from qc.report.spreadsheet import Sheet, Value
from qc.wording import Voice


class _Row(NamedTuple):
    """Its fields are the columns of the CSV."""

    lot: str
    part: str
    characteristic: str
    value: float | None = None
    unit: str | None = None
    lower: float | None = None
    upper: float | None = None
    verdict: str = "incomplete"
    counts: str = "yes"
    part_verdict: str = ""


def sheet(document: Json) -> Sheet:
    """A workbook is in the document's language."""
    voice = Voice(document["lang"])
    name = voice("results_sheet.name")
    header = [voice(f"results_sheet.{field}") for field in _Row._fields]
    for_people = Sheet(
        name=name, header=header, rows=_worded(_rows(document), voice, tuple(document["standards"]))
    )
    return Sheet(name=name, header=_Row._fields, rows=_rows(document), in_a_workbook=for_people)


def _rows(document: Json) -> Iterator[_Row]:
    for part in document["parts"]:
        row = partial(_Row, document["lot"]["id"], part["id"], part_verdict=part["verdict"])
        rows = []
        for result in part["results"]:
            figures = {key: result[key] for key in ("value", "unit", "lower", "upper", "verdict")}
            rows.append(row(result["name"], counts="yes" if result.get("counts", True) else "no", **figures))
        for pattern in part["patterns"]:
            name = f"{pattern['name']}.position"
            rows.append(row(name, value=pattern["margin"], unit="mm", lower=0.0, verdict=pattern["verdict"]))
        listed = {own.characteristic for own in rows}
        yield from rows
        yield from (row(name) for name in part["missing"] if name not in listed)


def _worded(rows: Iterator[_Row], voice: Voice, standards: tuple[str, ...]) -> Iterator[tuple[Value, ...]]:
    word = cache(voice)
    heading = cache(partial(peoples_name, voice=voice, standards=standards))
    for row in rows:
        yield row._replace(
            characteristic=heading(row.characteristic),
            unit=voice.unit(row.unit or ""),
            verdict=word(f"verdict.{row.verdict}"),
            counts=word(f"results_sheet.{row.counts}"),
            part_verdict=word(f"verdict.{row.part_verdict}"),
        )
