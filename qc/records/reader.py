"""Looking records up."""

import datetime
import json
from collections.abc import Iterator, Sequence
from dataclasses import replace
from typing import Any

import sqlalchemy as sql

from qc.core.errors import refusal
from qc.core.files import Json, sha256
from qc.records import chain, rows
from qc.records.history import LotHistory, lot_histories
from qc.records.record import (
    Entry,
    File,
    InspectionRecord,
    Kind,
    ListedFile,
    MergeRecord,
    Record,
    Role,
    Verdict,
    VoidRecord,
)
from qc.records.schema import files, in_details, key, records
from qc.records.selection import Filter, Order, Page, Paging
from qc.records.suppliers import Suppliers
from qc.records.switching import Decision, names_tightened

_Condition = sql.ColumnElement[bool]
_IS_INSPECTION = records.c.kind == Kind.INSPECTION.value
_IS_VOID = records.c.kind == Kind.VOID.value


class Reader:
    """One unchanging view of the store."""

    def __init__(self, connection: sql.Connection) -> None:
        self._connection = connection
        self._tightening: dict[str, bool] = {}

    def page(self, kind: Kind | None, wanted: Filter, paging: Paging) -> Page[Record]:
        """A page of the records of one kind; or of every kind, known or not."""
        query = sql.select(records).where(*self._conditions(wanted))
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

    def record(self, number: int) -> Record | None:
        """The record with this number, if there is one."""
        found = list(self._records(records.c.number == number))
        return found[0] if found else None

    def history(self, first: int) -> LotHistory:
        """Of the lot whose first record has this number."""
        return lot_histories(self._records(records.c.first == first))[0]

    def is_void(self, record: Record) -> bool:
        """Whether a later record voids it."""
        first = self._row(record)["first"]
        voids = list(self._records(_IS_VOID, records.c.first == first, records.c.refers_to == record.number))
        return bool(voids)

    def whole_lots(self, wanted: Filter) -> Iterator[Record]:
        """All records, oldest first, of each lot of which the filter finds any."""
        if wanted == Filter():
            return self._records()
        lots = sql.select(records.c.first).where(*self._conditions(wanted))
        return self._records(records.c.first.in_(lots))

    def decisions(self, supplier: str, part: str, also_lot: int) -> Iterator[Decision]:
        """Each accept and reject that is not void, oldest first, of a supplier's part.

        Any record of a lot may name the supplier. `also_lot` is the `first` of a lot that may lack it still.
        Writers wait for this, so it parses no details.
        """
        named = sql.select(records.c.first).where(*self._conditions(Filter(supplier=supplier, part=part)))
        of_the_lots = records.c.first.in_(named.union(sql.select(sql.literal(also_lot))))
        void = set(self._connection.scalars(sql.select(records.c.refers_to).where(_IS_VOID, of_the_lots)))
        # A record of version 1 states no severity, so its spec must tell.
        files_if_old = sql.case((records.c.details.contains('"severity":'), ""), else_=records.c.files)
        query = sql.select(
            records.c.number,
            records.c.first,
            records.c.date,
            records.c.verdict,
            in_details("severity", "tightened"),
            files_if_old,
        ).where(_IS_INSPECTION, records.c.verdict != Verdict.HOLD.value, of_the_lots)
        for row in self._connection.execute(query.order_by(records.c.number)).all():
            number, first, date, verdict, is_tightened, old_files = row
            try:
                day = datetime.date.fromisoformat(date)
                is_tightened = is_tightened or (old_files and self._tightens(json.loads(old_files)))
            except (ValueError, TypeError, KeyError):
                raise rows.damaged(number) from None
            if number not in void:
                yield Decision(
                    day,
                    first,
                    accepted=verdict == Verdict.ACCEPT,
                    tightened=bool(is_tightened),
                    number=number,
                )

    def was_tightened(self, inspection: InspectionRecord) -> bool:
        """Whether it was judged under the tightened plan."""
        if inspection.summary.severity is None:
            return self._tightens([vars(listed) for listed in inspection.files])
        return inspection.summary.severity == "tightened"

    def merged_suppliers(self) -> Suppliers:
        """By the merges that are not void."""
        found = list(self._records(records.c.part_key == "", records.c.lot_key == ""))
        void = {record.about for record in found if isinstance(record, VoidRecord)}
        return Suppliers(own for own in found if isinstance(own, MergeRecord) and own.number not in void)

    def suppliers(self) -> list[str]:
        """The first spelling of each supplier's name in the records, sorted."""
        firsts = sql.select(sql.func.min(records.c.number)).group_by(records.c.supplier_key)
        query = sql.select(records.c.supplier).where(records.c.number.in_(firsts), records.c.supplier != "")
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

    def _entries_of(self, inspections: Sequence[InspectionRecord]) -> Iterator[Entry]:
        firsts = {inspection.first for inspection in inspections}
        lots = {lot.last.first: lot for lot in lot_histories(self._records(records.c.first.in_(firsts)))}
        return (lots[inspection.first].entry(inspection) for inspection in inspections)

    def _tightens(self, listed_files: list[Json]) -> bool:
        """Whether the spec among a record's files names the tightened plan."""
        digest = next((listed["sha256"] for listed in listed_files if listed["role"] == Role.SPEC), None)
        if digest is None:
            return False
        if digest not in self._tightening:
            content = self._content(digest)
            self._tightening[digest] = content is not None and names_tightened(content)
        return self._tightening[digest]

    def _content(self, digest: str) -> bytes | None:
        """None if the file was removed, or an editor has put text in its place."""
        content = self._connection.scalar(sql.select(files.c.content).where(files.c.sha256 == digest))
        return content if isinstance(content, bytes) else None

    def _file(self, inspection: InspectionRecord, listed: ListedFile) -> File:
        content = self._content(listed.sha256)
        if content is None or sha256(content) != listed.sha256:
            role = chain.role_name(listed.role)
            raise refusal(None, "records.file_changed", number=inspection.number, role=role)
        return File(listed.role, listed.name, content)

    def _conditions(self, wanted: Filter) -> Iterator[_Condition]:
        if wanted.supplier is not None:
            yield records.c.supplier_key.in_(self.merged_suppliers().keys(wanted.supplier))
        if wanted.part is not None:
            yield records.c.part_key == key(wanted.part)
        if wanted.lot is not None:
            yield records.c.lot_key == key(wanted.lot)
        if wanted.verdict is not None:
            yield records.c.verdict == str(wanted.verdict)
        if wanted.text is not None:
            keys = records.c["lot_key", "supplier_key", "part_key"]
            yield sql.or_(*(column.contains(key(wanted.text), autoescape=True) for column in keys))
        if wanted.instrument is not None:
            yield in_details(rows.INSTRUMENT, key(wanted.instrument))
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
