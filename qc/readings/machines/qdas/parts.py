"""The parts that Q-DAS records stand for: their ids, lots, subgroups and dates."""

import datetime
import re
from collections.abc import Sequence
from pathlib import PurePath

from qc.core.errors import refusal
from qc.readings.machines.qdas.lines import ALL, Key
from qc.readings.machines.qdas.record import Note, Record
from qc.readings.table import Fact, Hints, Table
from qc.wording import Message

BATCH_LABEL = "batch"
"""What an alias calls the batch field, which has no heading."""

_DAY = re.compile(r"\d+([./-])\d+\1\d+")
_DAY_ORDERS = {".": ("%d.%m.%Y", "%d.%m.%y"), "/": ("%m/%d/%Y", "%m/%d/%y"), "-": ("%Y-%m-%d", "%y-%m-%d")}


def enter(records: Sequence[Record], subgroup_size: int, hints: Hints, table: Table) -> list[int]:
    """Enter each record's part into the table, and give its index."""
    role = hints.role(BATCH_LABEL) or "lot"
    if role == "lot":
        lots = _lots(records, table)
    else:
        lots = [""] * len(records)
        for record in records:
            _use_batch_as(role, record)

    parts = []
    days: dict[tuple[str, str], Record] = {}
    for number, (record, lot) in enumerate(zip(records, lots, strict=True), 1):
        part = table.part(_part_id(record, number, len(records), table), lot)
        parts.append(part)
        if record.subgroup:
            table.subgroups[part] = record.subgroup
        if record.date:
            days[_day_of(record.date), lot] = record
    table.facts += [Fact("date", _iso_day(day), record.place(), lot) for (day, lot), record in days.items()]
    if subgroup_size > 1 and not table.subgroups:
        _count_off_subgroups(parts, lots, subgroup_size, records[0].file, table)
    return parts


def _count_off_subgroups(parts: list[int], lots: list[str], size: int, file: str, table: Table) -> None:
    """Each lot from its first part. One that does not fill a subgroup, as a file a part, gets none."""
    by_lot: dict[str, list[int]] = {}
    for part, lot in dict(zip(parts, lots, strict=True)).items():
        by_lot.setdefault(lot, []).append(part)
    for lot, members in by_lot.items():
        if len(members) >= size:
            table.subgroups |= {part: f"{file} {lot} {at // size}" for at, part in enumerate(members)}


def _part_id(record: Record, number: int, count: int, table: Table) -> str:
    if record.part_id:
        return record.part_id
    if count == 1:
        return PurePath(record.file).stem
    table.rows_numbered += 1
    return str(number)


def _lots(records: Sequence[Record], table: Table) -> list[str]:
    """A batch holds until its file names another, or ends it."""
    lots = []
    carried: list[Record] = []
    lot = file = ""
    for record in records:
        if record.batches or record.file != file:
            lot, file = _only_batch(record), record.file
        elif lot:
            carried.append(record)
        lots.append(lot)
    if carried and len(set(lots) - {""}) > 1:
        table.warnings.append(Message("qdas.batch_carried", place=carried[0].place(), n=len(carried)))
    return lots


def _only_batch(record: Record) -> str:
    named = [batch for batch in record.batches if batch]
    if len(named) > 1:
        raise refusal(record.place(), "qdas.two_batches", first=named[0], second=named[1])
    return named[0] if named else ""


def _use_batch_as(role: str, record: Record) -> None:
    """Follow the spec's alias. A mere counter, such as a shot number, is not worth a remark."""
    for batch in filter(None, record.batches):
        if role == "part":
            record.add(Key.PART_ID, ALL, batch, record.line)
        elif role == "subgroup":
            record.subgroup = batch
        elif not batch.isdecimal():
            record.notes.append(Note(Key.BATCH, batch, record.line))


def _day_of(date_and_time: str) -> str:
    match = _DAY.match(date_and_time)
    if match:
        return match[0]
    return date_and_time


def _iso_day(day: str) -> str:
    """The separator tells the order of day, month and year. What fits none is handed on as it is."""
    match = _DAY.fullmatch(day)
    if not match:
        return day
    for order in _DAY_ORDERS[match[1]]:
        try:
            return datetime.datetime.strptime(day, order).date().isoformat()
        except ValueError:
            continue
    return day
