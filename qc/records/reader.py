"""Looking records up."""

import datetime
import json
from collections import defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import replace
from typing import Any

import sqlalchemy as sql

from qc.core.errors import refusal
from qc.core.files import Json, sha256
from qc.records import chain, rows
from qc.records.record import (
    DispositionRecord,
    Entry,
    File,
    InspectionRecord,
    Kind,
    ListedFile,
    Record,
    Role,
    Verdict,
)
from qc.records.schema import files, key, records
from qc.records.selection import Filter, Order, Page, Paging
from qc.records.switching import Decision

_Condition = sql.ColumnElement[bool]
_IS_INSPECTION = records.c.kind == Kind.INSPECTION.value


class Reader:
    """One unchanging view of the store."""

    def __init__(self, connection: sql.Connection) -> None:
        self._connection = connection

    def page(self, kind: Kind | None, wanted: Filter, paging: Paging) -> Page[Record]:
        """A page of the records of one kind; or of every kind, known or not."""
        query = sql.select(records).where(*_conditions(wanted))
        if kind is not None:
            query = query.where(records.c.kind == kind.value)
        # One more than a page tells whether another page follows.
        found = self._connection.execute(_paged(query, paging).limit(paging.size + 1)).mappings().all()
        items = tuple(map(rows.record_of, found[: paging.size]))
        if len(found) <= paging.size:
            return Page(items=items, following=None)
        return Page(items=items, following=replace(paging, after=items[-1].number))

    def entries(self, wanted: Filter, paging: Paging) -> Page[Entry]:
        """A page of inspections, each with its dispositions and the revision that replaced it."""
        page = self.page(Kind.INSPECTION, wanted, paging)
        inspections = [record for record in page.items if isinstance(record, InspectionRecord)]
        return Page(items=tuple(self._entries_of(inspections)), following=page.following)

    def entry(self, inspection: InspectionRecord) -> Entry:
        """An inspection with its dispositions and the revision that replaced it."""
        return next(self._entries_of([inspection]))

    def inspection(self, number: int) -> InspectionRecord | None:
        """The inspection with this number, if there is one."""
        return next(self._inspections(records.c.number == number), None)

    def latest_inspections(self, wanted: Filter) -> list[InspectionRecord]:
        """For each lot, the last of its inspections that the filter finds."""
        by_lot = {inspection.first: inspection for inspection in self._inspections(*_conditions(wanted))}
        return list(by_lot.values())

    def whole_lots(self, wanted: Filter) -> Iterator[Record]:
        """All records, oldest first, of each lot of which the filter finds any."""
        if wanted == Filter():
            return self._records()
        lots = sql.select(records.c.first).where(*_conditions(wanted))
        return self._records(records.c.first.in_(lots))

    def decisions(self, supplier: str, part: str, also_lot: int) -> Iterator[Decision]:
        """Each accept and reject, oldest first, of a supplier's part. Writers wait for it, so it is lean.

        Any record of a lot may name the supplier. `also_lot` is the `first` of a lot that may lack it still.
        """
        named = sql.select(records.c.first).where(*_conditions(Filter(supplier=supplier, part=part)))
        lots = named.union(sql.select(sql.literal(also_lot)))
        query = sql.select(records.c.number, records.c.first, records.c.date, records.c.verdict).where(
            _IS_INSPECTION, records.c.verdict != Verdict.HOLD.value, records.c.first.in_(lots)
        )
        for number, first, date, verdict in self._connection.execute(query.order_by(records.c.number)).all():
            try:
                day = datetime.date.fromisoformat(date)
            except (ValueError, TypeError):
                raise rows.damaged(number) from None
            yield Decision(date=day, first=first, accepted=verdict == Verdict.ACCEPT)

    def suppliers(self) -> list[str]:
        """Every spelling of a supplier's name in the records, sorted."""
        query = sql.select(records.c.supplier).where(records.c.supplier != "").distinct()
        return sorted(self._connection.scalars(query))

    def files(self, inspection: InspectionRecord, *roles: Role) -> list[File]:
        """A record's files in these roles, or else all. One that has been changed is never handed out."""
        wanted = [listed for listed in inspection.files if not roles or listed.role in roles]
        return [self._file(inspection, listed) for listed in wanted]

    def document(self, inspection: InspectionRecord) -> Json:
        """The JSON that was issued with an inspection."""
        stored = self.files(inspection, Role.JSON)
        if not stored:
            raise rows.damaged(inspection.number)
        document: Json = json.loads(stored[0].content)
        return document

    def as_hashed(self, record: Record) -> Json:
        """All that a record's hash covers, and the hash, so that others can work it out again."""
        row = self._row(record)
        return {**row, "details": json.loads(row["details"]), "files": json.loads(row["files"])}

    def head(self) -> chain.Head:
        """The last record that was stored."""
        return chain.trusted_head(self._connection)

    def check_chain(self) -> chain.Check:
        """Whether any record or file was edited, removed or reordered."""
        return chain.check(self._connection)

    def _row(self, record: Record) -> rows.Row:
        query = sql.select(records).where(records.c.number == record.number)
        return self._connection.execute(query).mappings().one()

    def _records(self, *conditions: _Condition) -> Iterator[Record]:
        query = sql.select(records).where(*conditions).order_by(records.c.number)
        return map(rows.record_of, self._connection.execute(query).mappings())

    def _inspections(self, *conditions: _Condition) -> Iterator[InspectionRecord]:
        for record in list(self._records(_IS_INSPECTION, *conditions)):
            assert isinstance(record, InspectionRecord)
            yield record

    def _entries_of(self, inspections: Sequence[InspectionRecord]) -> Iterator[Entry]:
        lots = {inspection.first for inspection in inspections}
        replaced_by: dict[int | None, int] = {}
        dispositions = defaultdict(list)
        for later in self._records(records.c.first.in_(lots), records.c.refers_to.is_not(None)):
            if isinstance(later, InspectionRecord):
                replaced_by[later.replaces] = later.number
            elif isinstance(later, DispositionRecord):
                dispositions[later.about].append(later)
        for inspection in inspections:
            yield Entry(
                inspection=inspection,
                replaced_by=replaced_by.get(inspection.number),
                dispositions=tuple(dispositions[inspection.number]),
            )

    def _file(self, inspection: InspectionRecord, listed: ListedFile) -> File:
        content = self._connection.scalar(sql.select(files.c.content).where(files.c.sha256 == listed.sha256))
        if not isinstance(content, bytes) or sha256(content) != listed.sha256:
            role = chain.role_name(listed.role)
            raise refusal(None, "records.file_changed", number=inspection.number, role=role)
        return File(listed.role, listed.name, content)


def _conditions(wanted: Filter) -> Iterator[_Condition]:
    if wanted.supplier is not None:
        yield records.c.supplier_key == key(wanted.supplier)
    if wanted.part is not None:
        yield records.c.part_key == key(wanted.part)
    if wanted.lot is not None:
        yield records.c.lot_key == key(wanted.lot)
    if wanted.verdict is not None:
        yield records.c.verdict == str(wanted.verdict)
    if wanted.start is not None:
        yield records.c.date >= wanted.start.isoformat()
    if wanted.end is not None:
        yield records.c.date <= wanted.end.isoformat()


def _paged(query: sql.Select[Any], paging: Paging) -> sql.Select[Any]:
    """The query in the page's order, from where the page begins."""
    number = records.c.number
    if paging.order is Order.NEWEST_FIRST:
        if paging.after is not None:
            query = query.where(number < paging.after)
        return query.order_by(number.desc())
    if paging.after is not None:
        query = query.where(number > paging.after)
    return query.order_by(number)
