"""Lots in progress, with their typed readings and their files. A change is stored before it returns."""

import datetime
import json
import secrets
from collections.abc import Collection, Iterator, Mapping, Sequence
from contextlib import contextmanager
from dataclasses import asdict, dataclass
from itertools import chain, count
from pathlib import PurePosixPath
from typing import Any, NamedTuple

import sqlalchemy as sql

from qc.core.errors import refusal
from qc.desk.store import Desk, cells, drafts, uploads


@dataclass(frozen=True, kw_only=True)
class Particulars:
    """What was said of a lot when it was begun. The names of these fields are stored."""

    spec: str
    """The name of its file, without the suffix."""
    lot: str
    supplier: str
    size: int
    method: str
    """Either "upload", or how the bench measures holes: "calipers", "coordinates" or "element_sizes"."""
    inspector: str = ""
    order: str = ""
    remark: str = ""
    instruments: Sequence[str] = ()


@dataclass(frozen=True, kw_only=True)
class Draft:
    """A lot in progress."""

    id: str
    particulars: Particulars
    people: Sequence[str]
    parts: int
    """How many the bench has room for."""
    measured: datetime.date
    """The day of its last reading."""
    version: int
    record: int | None
    """Once it is issued, after which it no longer changes."""


class Cell(NamedTuple):
    """One reading of one part, counted from 1. It is empty once it was cleared."""

    part: int
    name: str
    text: str
    person: str = ""


class Drafts:
    """`person` is an account's name, or empty where there are none."""

    def __init__(self, desk: Desk) -> None:
        self._desk = desk

    def begin(self, particulars: Particulars, parts: int, person: str) -> Draft:
        """A new one, without readings."""
        row = {"id": secrets.token_hex(8), "particulars": json.dumps(asdict(particulars)), "parts": parts}
        row |= {"people": json.dumps([person] if person else []), "version": 0, "record": None}
        row |= {"touched": _now(), "measured": datetime.date.today().isoformat()}
        with self._desk.transaction() as connection:
            connection.execute(drafts.insert(), row)
        return _draft(row)

    def get(self, draft: str) -> Draft:
        """Whether it is issued or not."""
        found = self._where(drafts.c.id == draft)
        if not found:
            raise refusal(None, "draft.gone")
        return found[0]

    def in_progress(self) -> list[Draft]:
        """The one that was last worked on comes first."""
        return self._where(drafts.c.record.is_(None))

    def of_record(self, record: int) -> Draft | None:
        """That from which a record was issued."""
        return next(iter(self._where(drafts.c.record == record)), None)

    def cells(self, draft: str, parts: Collection[int] | None = None, since: int | None = None) -> list[Cell]:
        """All; or those of some parts, or those that changed after a version."""
        query = sql.select(*cells.c["part", "name", "text", "person"]).where(cells.c.draft == draft)
        if parts is not None:
            query = query.where(cells.c.part.in_(parts))
        if since is not None:
            query = query.where(cells.c.version > since)
        with self._desk.transaction() as connection:
            return [Cell(*row) for row in connection.execute(query)]

    def files(self, draft: str) -> dict[str, bytes]:
        """By name, in its order."""
        query = sql.select(uploads.c.name, uploads.c.content).where(uploads.c.draft == draft)
        with self._desk.transaction() as connection:
            return dict(sorted((name, content) for name, content in connection.execute(query)))

    def save(self, draft: str, changes: Mapping[Cell, str], person: str) -> list[Cell]:
        """Store each cell that still has the text that its sender saw. Gives the others, as they are."""
        overtaken = []
        with self._changing(draft, person, measured=datetime.date.today().isoformat()) as (
            connection,
            version,
        ):
            for cell, seen in changes.items():
                own = (cells.c.draft == draft, cells.c.part == cell.part, cells.c.name == cell.name)
                stored = connection.execute(sql.select(cells.c.text, cells.c.person).where(*own)).first()
                if stored and stored.text not in (seen, cell.text):
                    overtaken.append(cell._replace(text=stored.text, person=stored.person))
                    continue
                row = cell._asdict() | {"draft": draft, "person": person, "version": version}
                connection.execute((cells.update().where(*own) if stored else cells.insert()).values(row))
        return overtaken

    def add_file(self, draft: str, name: str, content: bytes, person: str) -> None:
        """It never takes another's place, since a machine may give every file one name. It gets a number."""
        query = sql.select(uploads.c.name, uploads.c.content).where(uploads.c.draft == draft)
        path = PurePosixPath(name)
        with self._changing(draft, person) as (connection, _):
            stored = {row.name: row.content for row in connection.execute(query)}
            names = chain([name], (f"{path.stem} ({number}){path.suffix}" for number in count(2)))
            free = next(own for own in names if stored.get(own, content) == content)
            if free not in stored:
                connection.execute(uploads.insert(), {"draft": draft, "name": free, "content": content})

    def remove_file(self, draft: str, name: str, person: str) -> None:
        """If it is there."""
        with self._changing(draft, person) as (connection, _):
            connection.execute(uploads.delete().where(uploads.c.draft == draft, uploads.c.name == name))

    def revise(self, draft: str, particulars: Particulars, parts: int, person: str) -> None:
        """Change what was said of it."""
        with self._changing(draft, person, particulars=json.dumps(asdict(particulars)), parts=parts):
            pass

    def close(self, draft: Draft, record: int) -> None:
        """Unless it has changed since it was read; it then stays open, so that no reading is lost."""
        unchanged = drafts.update().where(drafts.c.id == draft.id, drafts.c.version == draft.version)
        with self._desk.transaction() as connection:
            if connection.execute(unchanged.values(record=record)).rowcount:
                connection.execute(uploads.delete().where(uploads.c.draft == draft.id))  # the record has them

    def discard(self, draft: str) -> None:
        """With its readings and files."""
        with self._changing(draft, "") as (connection, _):
            for table in (cells, uploads):
                connection.execute(table.delete().where(table.c.draft == draft))
            connection.execute(drafts.delete().where(drafts.c.id == draft))

    @contextmanager
    def _changing(self, draft: str, person: str, **values: object) -> Iterator[tuple[sql.Connection, int]]:
        """Counting the change locks the draft's row, so that two changes take turns."""
        own = drafts.c.id == draft
        change = drafts.update().where(own, drafts.c.record.is_(None))
        with self._desk.transaction() as connection:
            if not connection.execute(
                change.values(version=drafts.c.version + 1, touched=_now(), **values)
            ).rowcount:
                raise refusal(None, "draft.closed")
            version, people = connection.execute(
                sql.select(drafts.c.version, drafts.c.people).where(own)
            ).one()
            if person and person not in json.loads(people):
                connection.execute(change.values(people=json.dumps([*json.loads(people), person])))
            yield connection, version

    def _where(self, condition: sql.ColumnElement[bool]) -> list[Draft]:
        query = sql.select(drafts).where(condition).order_by(drafts.c.touched.desc())
        with self._desk.transaction() as connection:
            return [_draft(row) for row in connection.execute(query).mappings()]


def _now() -> str:
    return datetime.datetime.now(datetime.UTC).isoformat()


def _draft(row: Mapping[Any, Any]) -> Draft:
    return Draft(
        id=row["id"],
        particulars=Particulars(**json.loads(row["particulars"])),
        people=json.loads(row["people"]),
        parts=row["parts"],
        measured=datetime.date.fromisoformat(row["measured"]),
        version=row["version"],
        record=row["record"],
    )
