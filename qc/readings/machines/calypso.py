"""Zeiss CALYPSO table files: `_chr` results with their `_hdr` header and `_fet` features. One part a run."""

import math
import re
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import replace
from pathlib import PurePath

from qc.errors import InputError
from qc.figures import clean
from qc.place import Place
from qc.readings.file import File, table_of
from qc.readings.machines.entries import Item, Reading, gather, number
from qc.readings.table import GO, NO_GO, Fact, Hints, Stated, Table
from qc.units import unit_named

FORMAT = "Zeiss CALYPSO"

Row = tuple[int, Mapping[str, str]]


def recognises(file: File) -> bool:
    return _is_header_line(file.text)


def _is_header_line(text: str) -> bool:
    return text.startswith(("planid\tpartnb\t", "planid\tpartnb\n"))


def read(files: Sequence[File], hints: Hints) -> list[Table]:
    """All the table files of a lot, by path. A header belongs to the results of the same plan and run."""
    table = table_of(files, FORMAT)
    tables = {file.path: list(_rows(file.path, file.text)) for file in files}
    measured = {path: [(line, row) for line, row in rows if "id" in row] for path, rows in tables.items()}
    runs = {_run(path, row) for path, rows in measured.items() for _, row in rows}
    headers = {}
    for path, rows in tables.items():
        for line, header in rows if not measured[path] else ():
            _read_header(header, Place(path, row=line), _run(path, header) in runs, table)
            headers[_run(path, header)] = header
    for path, rows in measured.items():
        one_run = len({row["partnb"] for _, row in rows}) == 1
        entries: list[tuple[Item, Reading]] = []
        for line, row in rows:
            header, place = headers.get(_run(path, row), {}), Place(path, row=line)
            name = header.get("partsn") or (_stem(path) if one_run else f"{_stem(path)} {row['partnb']}")
            part, unit = table.part(name, header.get("lotid", "")), unit_named(header.get("lengthunit", ""))
            if "actual" in row:
                entries.append(_result(row, part, line, unit, place))
            else:
                entries += _feature(row, part, line, unit, place, hints)
        table.series += gather(Place(path), entries)
    return [table]


def _read_header(header: Mapping[str, str], place: Place, has_results: bool, table: Table) -> None:
    if header.get("devicegroup", "").casefold() == "simulation":
        raise InputError(
            f"{place}: devicegroup is Simulation, so no part was measured; run it on the machine"
        )
    if not has_results:
        raise InputError(f"{place}: this is only the header of a run; add its _chr file with the results")
    for key, column in (("inspector", "operid"), ("date", "date")):
        if header.get(column):
            table.facts.append(Fact(key, header[column], place, header.get("lotid", "")))


def _stem(path: str) -> str:
    return re.sub(r"(?i)_?_(chr|hdr|fet)$", "", PurePath(path).stem)


def _run(path: str, row: Mapping[str, str]) -> tuple[str, ...]:
    """Run numbers start again when a counter is reset, so files named alike are paired by that name too."""
    named_as_usual = _stem(path) != PurePath(path).stem
    return row["planid"], row["partnb"], str(PurePath(path).parent / _stem(path)) if named_as_usual else ""


def _rows(path: str, text: str) -> Iterator[Row]:
    lines = text.rstrip().split("\n")
    columns = [name.strip() for name in lines[0].split("\t")]
    if lines[-1].strip() != "END" and ("id" in columns or len(lines) < 2):
        raise InputError(
            f"{path}, line {len(lines)}: the last line is not END, so the file is half written; "
            "wait for the run to finish, or copy it again"
        )
    for line, content in enumerate(lines[1:], 2):
        if content.strip() not in ("", "END") and not _is_header_line(content):
            fields = [field.strip() for field in content.split("\t")]
            yield line, dict.fromkeys(columns, "") | dict(zip(columns, fields, strict=False))


def _result(
    row: Mapping[str, str], part: int, line: int, length_unit: str | None, place: Place
) -> tuple[Item, Reading]:
    value, nominal, upper, lower, exceed = (
        number(row.get(column, ""), replace(place, heading=column))
        for column in ("actual", "nominal", "uppertol", "lowertol", "exceed")
    )
    low, high = (
        None if deviation is None else clean((nominal or 0.0) + deviation) for deviation in (lower, upper)
    )
    stated = Stated(
        nominal,
        None if row.get("natlowertolid") == "2" else low,
        None if row.get("natuppertolid") == "2" else high,
    )
    kind, written = row.get("idsymbol", "").casefold(), row.get("unit", "")
    unit = (unit_named(written) or written) if written else "deg" if kind.startswith("angle") else None
    item = Item(row["id"] or f"line {line}", stated, unit, length_unit, position=kind.startswith("gdtpos"))
    claim = 0 if value is None or not stated.limited or "exceed" not in row else NO_GO if exceed else GO
    return item, Reading(part, math.nan if value is None else value, line, claim)


def _feature(
    row: Mapping[str, str], part: int, line: int, unit: str | None, place: Place, hints: Hints
) -> Iterator[tuple[Item, Reading]]:
    """A feature's sizes are no results, so only those count that the spec asks for."""
    for column in ("x", "y", "z", "diameter"):
        name = f"{row['id']}.{column}"
        if (
            hints.known(name)
            and (value := number(row.get(column, ""), replace(place, heading=column))) is not None
        ):
            yield Item(name, length_unit=unit), Reading(part, value, line)
