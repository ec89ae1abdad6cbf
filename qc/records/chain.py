"""Checking the hash chain. It reads bare rows, so it works on damaged records and on unknown kinds."""

import json
from collections.abc import Iterator, Mapping
from dataclasses import dataclass
from typing import NamedTuple

import sqlalchemy as sql

from qc.core.errors import refusal
from qc.core.files import sha256
from qc.records import schema
from qc.records.record import Role
from qc.records.rows import Row
from qc.records.schema import files, meta, records
from qc.wording import Message

_FILES_AT_ONCE = 20
"""A stored file may have many megabytes."""


class Head(NamedTuple):
    """The end of a chain: its last record, or 0 and the hash that stands before the first."""

    number: int
    hash: str


@dataclass(frozen=True, kw_only=True)
class Check:
    """What a walk along the whole chain found."""

    count: int
    last_hash: str
    problems: tuple[Message, ...]
    hashes: frozenset[str]
    """Each hash that the chain has ended with at some time."""
    reports: Mapping[str, int]
    """The number of each issued PDF, by its SHA-256."""


def trusted_head(connection: sql.Connection) -> Head:
    """The head that the store has noted. If a record lies beyond it, the store was changed from outside."""
    head = _noted_head(connection)
    highest = connection.scalar(sql.select(sql.func.max(records.c.number))) or 0
    if head is None or highest > head.number:
        raise refusal(None, "records.changed_outside")
    return head


def check(connection: sql.Connection) -> Check:
    """Check each record against its hash and the one before it, the last against the head, and each file."""
    last = Head(0, schema.GENESIS)
    count = 0
    problems: list[Message] = []
    hashes = {schema.GENESIS}
    reports: dict[str, int] = {}
    owners: dict[str, tuple[str, int]] = {}
    for row in connection.execute(sql.select(records).order_by(records.c.number)).mappings():
        problems += _record_problems(row, last)
        last = Head(row["number"], row["hash"])
        count += 1
        hashes.add(last.hash)
        for role, digest in _listed_files(row):
            owners.setdefault(digest, (role, last.number))
            if role == Role.PDF:
                reports[digest] = last.number

    problems += _end_problems(last, _noted_head(connection))
    problems += _file_problems(connection, owners)
    return Check(
        count=count, last_hash=last.hash, problems=tuple(problems), hashes=frozenset(hashes), reports=reports
    )


def role_name(role: str) -> Message | str:
    """What a stored file is called in a sentence."""
    if role in list(Role):
        return Message(f"file_role.{role}")
    return role


def _noted_head(connection: sql.Connection) -> Head | None:
    noted = connection.scalar(sql.select(meta.c.value).where(meta.c.key == schema.HEAD_KEY))
    number, _, digest = str(noted).partition(" ")
    if not number.isdecimal():
        return None
    return Head(int(number), digest)


def _record_problems(row: Row, before: Head) -> Iterator[Message]:
    number = row["number"]
    if number <= before.number:
        yield Message("tampering.out_of_order", number=number)
    elif number > before.number + 1:
        yield _removed(before.number + 1, number - 1)
    elif row["previous"] != before.hash:
        yield Message("tampering.does_not_follow", number=number)

    if schema.hash_of(row) != row["hash"]:
        yield Message("tampering.edited", number=number)


def _end_problems(last: Head, noted: Head | None) -> Iterator[Message]:
    if noted is not None and noted.number > last.number:
        yield _removed(last.number + 1, noted.number)
    elif noted != last:
        yield Message("tampering.other_head")


def _removed(first: int, last: int) -> Message:
    if first == last:
        return Message("tampering.removed", number=first)
    return Message("tampering.several_removed", first=first, last=last)


def _listed_files(row: Row) -> list[tuple[str, str]]:
    """Each file's role and digest. A list that cannot be read has been edited, which the hash shows."""
    try:
        return [(str(listed["role"]), str(listed["sha256"])) for listed in json.loads(row["files"])]
    except (ValueError, TypeError, KeyError):
        return []


def _file_problems(connection: sql.Connection, owners: Mapping[str, tuple[str, int]]) -> Iterator[Message]:
    """`owners` has, for each digest, the role and the number of the first record that lists it."""
    unseen = dict(owners)
    strays = 0
    # SQLite lets an editor put text where bytes belong.
    as_bytes = sql.select(files.c.sha256, sql.cast(files.c.content, sql.LargeBinary))
    for digest, content in connection.execute(as_bytes.execution_options(yield_per=_FILES_AT_ONCE)):
        if digest not in unseen:
            strays += 1
            continue
        role, number = unseen.pop(digest)
        if sha256(content) != digest:
            yield Message("tampering.file_edited", role=role_name(role), number=number)

    for role, number in unseen.values():
        yield Message("tampering.file_removed", role=role_name(role), number=number)
    if strays:
        yield Message("tampering.stray_files", n=strays)
