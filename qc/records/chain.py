"""Checking the hash chain."""

import json
from dataclasses import dataclass, field

import sqlalchemy as sql
from sqlalchemy import Connection

from qc.core.files import sha256
from qc.records import schema
from qc.records.schema import files, meta, records


@dataclass
class Check:
    count: int = 0
    head: str = schema.GENESIS
    problems: list[str] = field(default_factory=list)
    hashes: set[str] = field(default_factory=lambda: {schema.GENESIS})
    reports: dict[str, int] = field(default_factory=dict)
    """The number of each issued PDF, by its SHA-256."""


def check(connection: Connection) -> Check:
    found, last = Check(), 0
    wanted: dict[str, str] = {}
    for row in connection.execute(sql.select(records).order_by(records.c.number)).mappings():
        number = row["number"]
        if number != last + 1:
            found.problems.append(
                _gap(last + 1, number - 1) if number > last else f"record {number} is out of order"
            )
        elif row["previous"] != found.head:
            found.problems.append(
                f"record {number} does not follow the one before it: they were reordered or rewritten"
            )
        if schema.hash_of(dict(row)) != row["hash"]:
            found.problems.append(f"record {number} has been edited or moved: it no longer matches its hash")
        for entry in _entries(row["files"]):
            wanted.setdefault(entry["sha256"], f"the {entry['role']} of record {number}")
            if entry["role"] == "pdf":
                found.reports[entry["sha256"]] = number
        found.count, found.head, last = found.count + 1, row["hash"], number
        found.hashes.add(row["hash"])
    head = str(connection.scalar(sql.select(meta.c.value).where(meta.c.key == "head")))
    if head != f"{last} {found.head}":
        number = head.partition(" ")[0]
        beyond = number.isdecimal() and int(number) > last
        found.problems.append(
            _gap(last + 1, int(number)) if beyond else "the last record is not the one that was stored last"
        )
    _check_files(connection, wanted, found)
    return found


def _gap(first: int, last: int) -> str:
    return (
        f"record {first} has been removed"
        if first == last
        else f"records {first} to {last} have been removed"
    )


def _entries(manifest: str) -> list[dict[str, str]]:
    try:
        return [
            {"role": str(entry["role"]), "sha256": str(entry["sha256"])} for entry in json.loads(manifest)
        ]
    except (ValueError, TypeError, KeyError):
        return []


def _check_files(connection: Connection, wanted: dict[str, str], found: Check) -> None:
    strays = 0
    as_bytes = sql.select(files.c.sha256, sql.cast(files.c.content, sql.LargeBinary))
    for digest, content in connection.execute(as_bytes.execution_options(yield_per=20)):
        owner = wanted.pop(digest, None)
        strays += owner is None
        if owner and sha256(content) != digest:
            found.problems.append(f"{owner} has been edited")
    found.problems += [f"{owner} has been removed" for owner in wanted.values()]
    if strays:
        found.problems.append(f"{strays} stored files belong to no record: one has been removed or edited")
