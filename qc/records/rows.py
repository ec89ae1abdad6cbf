"""Between typed records and the rows of the store."""

import datetime
import json
from collections.abc import Callable, Mapping, Sequence
from dataclasses import asdict
from typing import Any

from qc.core.errors import InputError, refusal
from qc.core.files import Json
from qc.core.text import printable
from qc.records import schema
from qc.records.record import (
    Action,
    ApprovalRecord,
    DispositionRecord,
    File,
    InspectionRecord,
    Kind,
    ListedFile,
    MergeRecord,
    Record,
    Role,
    UnknownRecord,
    Verdict,
    VoidRecord,
)
from qc.records.submission import Submission
from qc.records.summary import Departure, SizeSummary, Summary

Row = Mapping[Any, Any]

INSTRUMENT = "instrument_key"
"""In an inspection's details, by which its lots are found."""


def record_of(row: Row) -> Record:
    """The record in a row, of the class that its kind names."""
    read = _READERS.get(row["kind"], _unknown)
    try:
        return read(row)
    except (ValueError, TypeError, KeyError):
        raise damaged(row["number"]) from None


def damaged(number: int) -> InputError:
    """The error for a record that cannot be read."""
    return refusal(None, "records.damaged", number=number)


def of_inspection(lot: Submission, summary: Summary, files: Sequence[File]) -> Json:
    """An inspection's columns, but for those that tie it to other records."""
    details = {
        "options": lot.options,
        "summary": asdict(summary),
        "readings": lot.readings_digest,
        "used": [{INSTRUMENT: schema.key(name)} for name in lot.instruments],
    }
    listed = [{"role": file.role, "name": file.name, "sha256": file.sha256} for file in files]
    return {
        "kind": Kind.INSPECTION.value,
        "lot": printable(lot.lot),
        "supplier": printable(lot.supplier),
        "part": printable(lot.part),
        "lot_key": schema.key(lot.lot),
        "supplier_key": schema.key(lot.supplier),
        "part_key": schema.key(lot.part),
        "date": lot.date.isoformat(),
        "verdict": lot.verdict.value,
        "fingerprint": lot.fingerprint,
        "details": schema.canonical(details),
        "files": schema.canonical(listed),
    }


def of_note(kind: Kind, about: Row, details: Json) -> Json:
    """A note's columns. It repeats the lot, date and verdict of what it is about, so a filter finds both."""
    return {**about, **_without_files(kind, details), "refers_to": about["number"]}


def of_merge(number: int, today: datetime.date, details: Json) -> Json:
    """A merge's columns. It is of no lot and no part, by which the index of lots finds it."""
    empty = dict.fromkeys(("lot", "supplier", "part", "lot_key", "supplier_key", "part_key", "verdict"), "")
    own = {"date": today.isoformat(), "first": number, "revision": 0, "refers_to": None}
    return empty | own | _without_files(Kind.MERGE, details)


def _without_files(kind: Kind, details: Json) -> Json:
    return {"kind": kind.value, "fingerprint": "", "details": schema.canonical(details), "files": "[]"}


def _link(row: Row) -> Json:
    """The fields that records of all kinds have."""
    return {
        "number": row["number"],
        "recorded_at": datetime.datetime.fromisoformat(row["recorded_at"]),
        "previous": row["previous"],
        "hash": row["hash"],
    }


def _inspection(row: Row) -> InspectionRecord:
    details = json.loads(row["details"])
    return InspectionRecord(
        **_link(row),
        lot=row["lot"],
        supplier=row["supplier"],
        part=row["part"],
        date=datetime.date.fromisoformat(row["date"]),
        verdict=Verdict(row["verdict"]),
        first=row["first"],
        revision=row["revision"],
        replaces=row["refers_to"],
        fingerprint=row["fingerprint"],
        readings_digest=details.get("readings", ""),
        options=details["options"],
        summary=_summary(details["summary"]),
        files=tuple(map(_listed_file, json.loads(row["files"]))),
    )


def _listed_file(stored: Json) -> ListedFile:
    return ListedFile(role=Role(stored["role"]), name=stored["name"], sha256=stored["sha256"])


def _summary(stored: Json) -> Summary:
    return Summary(
        size=stored["size"],
        inspected=stored["inspected"],
        nonconforming=stored["nonconforming"],
        causes=stored["causes"],
        statistics=tuple(SizeSummary(**size) for size in stored["statistics"]),
        findings=tuple(map(Departure._make, stored["findings"])),
        saved=stored["saved"],
        condemned=stored["condemned"],
        only_seen=stored.get("only_seen", 0),
        severity=stored.get("severity"),
        releasable=stored.get("releasable"),
    )


def _note(row: Row) -> Json:
    """The fields that all notes have."""
    details = json.loads(row["details"])
    own = {"first": row["first"], "about": row["refers_to"], "by": details["by"], "reason": details["reason"]}
    return _link(row) | own


def _disposition(row: Row) -> DispositionRecord:
    details = json.loads(row["details"])
    return DispositionRecord(
        **_note(row),
        action=Action(details["disposition"]),
        released=details.get("released"),
        rejected=details.get("rejected"),
    )


def _unknown(row: Row) -> UnknownRecord:
    return UnknownRecord(**_link(row), kind=row["kind"])


_READERS: Mapping[str, Callable[[Row], Record]] = {
    Kind.INSPECTION: _inspection,
    Kind.DISPOSITION: _disposition,
    Kind.VOID: lambda row: VoidRecord(**_note(row)),
    Kind.APPROVAL: lambda row: ApprovalRecord(**_note(row)),
    Kind.MERGE: lambda row: MergeRecord(**_link(row), **json.loads(row["details"])),
}
