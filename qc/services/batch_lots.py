"""Which lots the tables of a batch make."""

from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass, replace
from pathlib import PurePath

from qc.core.text import caseless
from qc.readings.inputs import unread
from qc.readings.inputs.unreadable import Unreadable
from qc.readings.table import Hints, Table
from qc.services.files import ReadingsFile, RefusedFiles
from qc.services.judging import name_of

_LEVELS_OF_A_PATH_AS_A_NAME = 3
"""Enough for a supplier's folder, a month's and the file."""


@dataclass(frozen=True, kw_only=True)
class BatchLot:
    """One lot of a batch, ready to be judged."""

    number: int
    """Its place in the order of recording, from 0."""
    name: str
    """Its id, or what it goes by if its files state none."""
    given_id: str | None
    """None where it goes by the name that it would have if it were inspected alone."""
    folder: str
    tables: list[Table]


def lots_of(tables: list[Table], files: Sequence[ReadingsFile], supplier: str | None) -> list[BatchLot]:
    """Lots without an id whose files have the same name are told apart by their paths."""
    folders = {file.name: file.folder for file in files}
    lots = []
    for number, group in enumerate(_tables_by_lot(tables, supplier)):
        first = group[0]
        folder = folders[first.sources[0].path]
        name = name_of(first, folder)
        lots.append(
            BatchLot(number=number, name=name, given_id=first.lot or None, folder=folder, tables=group)
        )

    namesakes = Counter(caseless(lot.name) for lot in lots)
    for lot in lots:
        if lot.given_id is None and namesakes[caseless(lot.name)] > 1:
            name = "/".join(PurePath(lot.tables[0].sources[0].path).parts[-_LEVELS_OF_A_PATH_AS_A_NAME:])
            lots[lot.number] = replace(lot, name=name, given_id=name)
    return lots


def held_for(refused: Sequence[RefusedFiles], lots: list[BatchLot], hints: Hints) -> list[BatchLot]:
    """The lots, each with the list of the unreadable files that it may have lost."""
    unreadables = [Unreadable.of(files.names, files.content, hints) for files in refused]
    for lot in lots:
        if not any(table.parts for table in lot.tables):  # cut off before its first reading, perhaps
            unreadables.append(Unreadable(unread.paths_read(lot.tables)))
    held = []
    for lot in lots:
        lost = [file for unreadable in unreadables for file in unreadable.lost_by(lot.tables)]
        held.append(replace(lot, tables=unread.held_for(lost, lot.tables)))
    return held


def _tables_by_lot(tables: list[Table], given_supplier: str | None) -> list[list[Table]]:
    """Tables that name the same lot are one, unless their suppliers differ. One without an id stays alone."""
    suppliers = [caseless(given_supplier or _supplier_of(table)) for table in tables]
    suppliers_of_lot: dict[str, set[str]] = {}
    for table, supplier in zip(tables, suppliers, strict=True):
        if supplier:
            suppliers_of_lot.setdefault(caseless(table.lot), set()).add(supplier)

    groups: dict[object, list[Table]] = {}
    for position, (table, supplier) in enumerate(zip(tables, suppliers, strict=True)):
        lot = caseless(table.lot)
        if not lot:
            groups[position] = [table]
        elif len(suppliers_of_lot.get(lot, ())) > 1:
            groups.setdefault((lot, supplier), []).append(table)
        else:
            groups.setdefault(lot, []).append(table)
    return list(groups.values())


def _supplier_of(table: Table) -> str:
    for fact in table.facts:
        if fact.key == "supplier":
            return fact.text
    return ""
