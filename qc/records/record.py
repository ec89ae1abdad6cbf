"""What the store gives: a frozen class for each kind of record."""

import datetime
from dataclasses import dataclass
from enum import StrEnum
from functools import cached_property

from qc.core.files import Json, sha256
from qc.records.summary import Summary

# The values of these enums are stored, and so must never change.


class Kind(StrEnum):
    """The kinds of record that this version writes and understands."""

    INSPECTION = "inspection"
    DISPOSITION = "disposition"
    VOID = "void"
    APPROVAL = "approval"
    MERGE = "merge"


class Verdict(StrEnum):
    """A lot's verdict. A hold is no decision."""

    ACCEPT = "accept"
    REJECT = "reject"
    HOLD = "hold"


class Action(StrEnum):
    """What a disposition says is to be done with a lot."""

    USE_AS_IS = "use-as-is"
    REWORK = "rework"
    RETURN = "return"
    SORT = "sort"
    SCRAP = "scrap"


class Role(StrEnum):
    """What a stored file is to its record."""

    SPEC = "spec"
    INPUT = "input"
    JSON = "json"
    PDF = "pdf"


@dataclass(frozen=True)
class File:
    """A file on its way into the store, or out of it."""

    role: Role
    name: str
    content: bytes

    @cached_property
    def sha256(self) -> str:
        """The digest under which the content is stored."""
        return sha256(self.content)


@dataclass(frozen=True, kw_only=True)
class ListedFile:
    """A file as its record lists it, without the content."""

    role: Role
    name: str
    sha256: str


@dataclass(frozen=True, kw_only=True)
class Record:
    """A link of the chain."""

    number: int
    recorded_at: datetime.datetime
    previous: str
    """The hash of the record before it."""
    hash: str


@dataclass(frozen=True, kw_only=True)
class InspectionRecord(Record):
    """A lot as it was judged once."""

    lot: str
    supplier: str
    """Empty if none was named."""
    part: str
    date: datetime.date
    """The day that the lot is filed under."""
    verdict: Verdict
    first: int
    """The number of the lot's first record, which all its records share."""
    revision: int
    replaces: int | None
    fingerprint: str
    """The same for two inspections of the same files with the same options."""
    readings_digest: str
    """The same for the same readings and results, from whichever file. Empty in a record of version 1."""
    options: Json
    summary: Summary
    files: tuple[ListedFile, ...]


@dataclass(frozen=True, kw_only=True)
class Note(Record):
    """What a person has put on record of an earlier record. It never alters that one."""

    first: int
    """The number of the lot's first record."""
    about: int
    by: str
    reason: str


@dataclass(frozen=True, kw_only=True)
class DispositionRecord(Note):
    """A decision on what to do with the lot of an inspection."""

    action: Action
    released: int | None
    rejected: int | None
    """How many parts a sorting released and kept back, or how many were scrapped; None if unknown."""


@dataclass(frozen=True, kw_only=True)
class VoidRecord(Note):
    """The record that it is about was a slip, and counts for nothing."""


@dataclass(frozen=True, kw_only=True)
class ApprovalRecord(Note):
    """A second person has approved an inspection."""


@dataclass(frozen=True, kw_only=True)
class MergeRecord(Record):
    """Two names are those of one supplier, who goes by the new one."""

    old: str
    new: str
    by: str
    reason: str


@dataclass(frozen=True, kw_only=True)
class UnknownRecord(Record):
    """A record of a kind that a later version wrote. It is a link of the chain, and says nothing else."""

    kind: str


@dataclass(frozen=True, kw_only=True)
class Entry:
    """An inspection, with what later records say of it."""

    inspection: InspectionRecord
    replaced_by: int | None
    dispositions: tuple[DispositionRecord, ...]
    """It and `approval` leave out what is void."""
    void: VoidRecord | None
    approval: ApprovalRecord | None
