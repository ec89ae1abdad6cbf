"""Pairing the table files of CALYPSO runs, and filling a table from them."""

import re
from collections.abc import Iterator, Sequence
from dataclasses import replace

from qc.core.errors import refusal
from qc.core.place import Place
from qc.core.units import unit_named
from qc.readings import ledger
from qc.readings.file import File, table_of
from qc.readings.ledger import Role
from qc.readings.machines.calypso.results import Results
from qc.readings.machines.calypso.rows import Row, Run, is_titles, rows_of, stem
from qc.readings.machines.entries import Item, Reading, gather, unread
from qc.readings.table import Fact, Hints, Table
from qc.wording import Message

FORMAT = "Zeiss CALYPSO"

_FACT_COLUMNS = {"inspector": "operid", "date": "date", "supplier": "supplier"}
_FEATURE_SIZES = ("x", "y", "z", "diameter")
_FREE_TEXT_COLUMN = re.compile("comment|note|remark|status|result", re.IGNORECASE)


def recognises(file: File) -> bool:
    """Every table file begins with the same two titles."""
    return is_titles(file.text)


def read(files: Sequence[File], hints: Hints) -> list[Table]:
    """One table of all the runs. A header belongs to the results of the same plan and run."""
    table = table_of(files, FORMAT)
    rows_by_file = {file.path: rows_of(file) for file in files}
    all_rows = [row for rows in rows_by_file.values() for row in rows]
    headers = _headers(all_rows, table)
    _warn_of_missing_headers(all_rows, headers, table)

    parts: dict[Run, int] = {}
    for path, rows in rows_by_file.items():
        runs = _by_run(rows)
        entries = []
        for run, own in runs.items():
            header = headers.get(run, {})
            name = stem(path) if len(runs) == 1 else f"{stem(path)} {own[0].text('partnb')}"
            parts[run] = table.part(header.get("partsn") or name, header.get("lotid", ""))
            entries += _read_run(own, parts[run], header.get("lengthunit", ""), hints, table)
        table.series += gather(Place(path), entries)
    for row in all_rows:
        table.ledger += _free_text(row, parts[row.run])
    return [table]


def _by_run(rows: Sequence[Row]) -> dict[Run, list[Row]]:
    runs: dict[Run, list[Row]] = {}
    for row in rows:
        if not row.is_header:
            runs.setdefault(row.run, []).append(row)
    return runs


def _headers(rows: Sequence[Row], table: Table) -> dict[Run, dict[str, str]]:
    """The fields of each run's header. Its facts go into the table."""
    measured_runs = _by_run(rows)
    headers: dict[Run, dict[str, str]] = {}
    for row in rows:
        if not row.is_header:
            continue
        if row.text("devicegroup").casefold() == "simulation":
            raise refusal(row.place, "calypso.simulation")
        if row.run not in measured_runs:
            raise refusal(row.place, "calypso.only_header")
        first = headers.setdefault(row.run, row.fields)
        if any(first.get(column, "") != row.text(column) for column in ("partsn", "lotid", "lengthunit")):
            raise refusal(row.place, "calypso.two_headers", run=row.text("partnb"))
        for key, column in _FACT_COLUMNS.items():
            if row.text(column):
                table.facts.append(Fact(key, row.text(column), row.place, row.text("lotid")))
    return headers


def _warn_of_missing_headers(rows: Sequence[Row], headers: dict[Run, dict[str, str]], table: Table) -> None:
    paths = dict.fromkeys(row.file for row in rows if row.run not in headers)
    missing = list(dict.fromkeys(map(_header_name, paths)))
    if missing:
        table.warnings.append(Message("calypso.no_header", files=missing, n=len(missing)))


def _header_name(path: str) -> str:
    underscores = re.search(r"(?i)(_?_)(?:chr|fet)\.\w+$", path)
    if underscores:
        return f"{stem(path)}{underscores[1]}hdr.txt"
    return f"{stem(path)}_hdr.txt"


def _read_run(
    rows: list[Row], part: int, unit: str, hints: Hints, table: Table
) -> list[tuple[Item, Reading]]:
    length_unit = unit_named(unit) or unit or None
    entries = Results(part, length_unit, hints, table).read([row for row in rows if row.is_result])
    for row in rows:
        if not row.is_result:
            entries += _feature(row, part, length_unit, hints, table)
    return entries


def _feature(
    row: Row, part: int, length_unit: str | None, hints: Hints, table: Table
) -> list[tuple[Item, Reading]]:
    """A feature's sizes are what the results were worked out from. Only those count that the spec names."""
    entries = []
    left = []
    for column in filter(row.text, _FEATURE_SIZES):
        name = f"{row.text('id')}.{column}"
        if hints.known(name) and (value := row.number(column)) is not None:
            item = Item(name=name, length_unit=length_unit)
            entries.append((item, Reading(part=part, value=value, row=row.line)))
        else:
            left.append(f"{column} = {row.text(column)}")
    if left:
        entry = ledger.single(Role.UNREAD, row.place, "; ".join(left), part=part, heading=row.text("id"))
        table.ledger.append(replace(entry, settled=True))
    return entries


def _free_text(row: Row, part: int) -> Iterator[ledger.Entry]:
    """A row's comments, and whatever stands under no title."""
    for column, text in row.fields.items():
        if text and _FREE_TEXT_COLUMN.search(column):
            yield ledger.single(
                Role.REMARK, replace(row.place, heading=column), text, part=part, heading=column
            )
    if row.surplus:
        doubt = Message("calypso.surplus", text=row.surplus)
        yield unread(row.place, row.surplus, doubt, part=part, heading=row.text("id"))
