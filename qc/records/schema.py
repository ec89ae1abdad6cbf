"""The tables of the store, and how a record is hashed. Released stores depend on both, to the byte."""

import json
from collections.abc import Mapping
from typing import Any

from sqlalchemy import Column, ColumnElement, Index, Integer, LargeBinary, MetaData, Table, Text

from qc.core.files import sha256
from qc.core.text import caseless, printable

FIRST_VERSION, VERSION = 1, 2
"""Their tables are alike. A store gets version 2 with its first record that release 1.0.0 would misread."""
GENESIS = "0" * 64
"""What stands before the first record."""

VERSION_KEY = "version"
HEAD_KEY = "head"

metadata = MetaData()

meta = Table(
    "lotqc_meta", metadata, Column("key", Text, primary_key=True), Column("value", Text, nullable=False)
)
"""`version`, and `head`: the number and hash of the last record."""

records = Table(
    "lotqc_records",
    metadata,
    Column("number", Integer, primary_key=True, autoincrement=False),
    Column("kind", Text, nullable=False),  # a value of `Kind`, or one that a later version knows
    Column("recorded_at", Text, nullable=False),
    Column("lot", Text, nullable=False),
    Column("supplier", Text, nullable=False),
    Column("part", Text, nullable=False),
    Column("lot_key", Text, nullable=False),
    Column("supplier_key", Text, nullable=False),
    Column("part_key", Text, nullable=False),
    Column("date", Text, nullable=False),
    Column("verdict", Text, nullable=False),
    Column("first", Integer, nullable=False),  # the lot's first record, which all its records share
    Column("revision", Integer, nullable=False),
    Column("refers_to", Integer),  # the record that an inspection replaces, or that a note is about
    Column("fingerprint", Text, nullable=False),
    Column("details", Text, nullable=False),  # JSON: what the command was given, and what audits add up
    Column("files", Text, nullable=False),  # JSON: each stored file's role, name and SHA-256
    Column("previous", Text, nullable=False),
    Column("hash", Text, nullable=False),
    Index("lotqc_by_lot", "part_key", "lot_key"),
    Index("lotqc_by_supplier", "supplier_key", "part_key"),
    Index("lotqc_by_first", "first"),
)

files = Table(
    "lotqc_files",
    metadata,
    Column("sha256", Text, primary_key=True),
    Column("content", LargeBinary, nullable=False),
)


def key(name: str) -> str:
    """What the `_key` columns hold: a name without its case and spacing."""
    return printable(caseless(name))


def head_value(number: int, digest: str) -> str:
    """How the last record is noted in `meta`."""
    return f"{number} {digest}"


def canonical(value: object) -> str:
    """JSON in the one form that is stored and hashed."""
    return json.dumps(value, sort_keys=True, separators=(",", ":"), default=repr)


def hash_of(row: Mapping[str, Any]) -> str:
    """Over every column but the hash itself; so over the previous record's hash, and each file's."""
    fields = {name: row[name] for name in records.columns.keys() if name != "hash"}  # noqa: SIM118
    return sha256(canonical(fields).encode())


def in_details(name: str, value: object) -> ColumnElement[bool]:
    """Whether a record's details have this entry, at any depth. No user's text can pass for one."""
    return records.c.details.contains(canonical({name: value})[1:-1], autoescape=True)
