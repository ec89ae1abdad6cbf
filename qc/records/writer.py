"""Adding to the records. Nothing here changes or removes one."""

import datetime
import sqlite3
from collections.abc import Sequence

import sqlalchemy as sql

from qc.core.files import Json
from qc.records import rows, schema
from qc.records.quantities import Quantities
from qc.records.reader import Reader
from qc.records.record import Action, DispositionRecord, File, InspectionRecord, Kind, Record
from qc.records.schema import files, meta, records
from qc.records.submission import Submission
from qc.records.summary import Summary


class Writer(Reader):
    """The store's only writer for the time being. It sees what it has added."""

    def add_inspection(
        self, lot: Submission, summary: Summary, reports: Sequence[File], replaces: InspectionRecord | None
    ) -> InspectionRecord:
        """Record a judged lot with its spec, its inputs and its reports."""
        stored = [*lot.files, *reports]
        for file in stored:
            self._keep(file)
        row = rows.of_inspection(lot, summary, stored) | self._next_link()
        if replaces is None:
            row |= {"first": row["number"], "revision": 1, "refers_to": None}
        else:
            row |= {
                "first": replaces.first,
                "revision": self.history(replaces.first).last.revision + 1,
                "refers_to": replaces.number,
            }
        added = self._append(row)
        assert isinstance(added, InspectionRecord)
        return added

    def add_disposition(
        self, about: InspectionRecord, action: Action, by: str, reason: str, quantities: Quantities
    ) -> DispositionRecord:
        """Record what is to be done with the lot of an inspection."""
        details: Json = {"disposition": action, "by": by, "reason": reason}
        if action in (Action.SORT, Action.SCRAP):
            details |= quantities._asdict()
            self._raise_version()
        added = self._add_note(Kind.DISPOSITION, about, details)
        assert isinstance(added, DispositionRecord)
        return added

    def add_void(self, about: Record, by: str, reason: str) -> Record:
        """Record that an earlier record was a slip."""
        self._raise_version()
        return self._add_note(Kind.VOID, about, {"by": by, "reason": reason})

    def add_approval(self, about: InspectionRecord, by: str, reason: str) -> Record:
        """Record that a second person has approved an inspection."""
        self._raise_version()
        return self._add_note(Kind.APPROVAL, about, {"by": by, "reason": reason})

    def add_merge(self, old: str, new: str, by: str, reason: str) -> Record:
        """Record that two names are those of one supplier."""
        self._raise_version()
        link, details = self._next_link(), {"old": old, "new": new, "by": by, "reason": reason}
        return self._append(rows.of_merge(link["number"], datetime.date.today(), details) | link)

    def _add_note(self, kind: Kind, about: Record, details: Json) -> Record:
        return self._append(rows.of_note(kind, self._row(about), details) | self._next_link())

    def _raise_version(self) -> None:
        """So that release 1.0.0 refuses the store, and does not misread it."""
        version = meta.update().where(meta.c.key == schema.VERSION_KEY)
        self._connection.execute(version.values(value=str(schema.VERSION)))

    def _keep(self, file: File) -> None:
        """Each content is stored once, however many records list it."""
        if self._connection.scalar(sql.select(files.c.sha256).where(files.c.sha256 == file.sha256)):
            return
        driver = self._connection.connection.driver_connection
        if not isinstance(driver, sqlite3.Connection):
            self._connection.execute(files.insert(), {"sha256": file.sha256, "content": file.content})
            return
        # Given the content as a parameter, SQLite would hold three more copies of a large lot's JSON.
        empty = files.insert().values(sha256=file.sha256, content=sql.func.zeroblob(len(file.content)))
        row = self._connection.execute(empty).lastrowid
        with driver.blobopen(files.name, files.c.content.name, row) as content:
            content.write(file.content)

    def _next_link(self) -> Json:
        """After the head, not after the last record that is there: a removed one leaves a gap for good."""
        head = self.head()
        now = datetime.datetime.now(datetime.UTC).isoformat(timespec="seconds")
        return {"number": head.number + 1, "previous": head.hash, "recorded_at": now}

    def _append(self, row: Json) -> Record:
        row = row | {"hash": schema.hash_of(row)}
        self._connection.execute(records.insert(), row)
        head = schema.head_value(row["number"], row["hash"])
        self._connection.execute(meta.update().where(meta.c.key == schema.HEAD_KEY).values(value=head))
        return rows.record_of(row)
