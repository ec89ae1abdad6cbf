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
    DispositionRecord,
    File,
    InspectionRecord,
    Kind,
    ListedFile,
    Record,
    Role,
    UnknownRecord,
    Verdict,
)
from qc.records.submission import Submission
from qc.records.summary import Departure, SizeSummary, Summary

Row = Mapping[Any, Any]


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
        "details": schema.canonical({"options": lot.options, "summary": _stored_summary(summary)}),
        "files": schema.canonical(listed),
    }


def of_disposition(inspection: Row, action: Action, by: str, reason: str) -> Json:
    """A disposition's columns. It repeats its inspection's lot, date and verdict, so a filter finds both."""
    return {
        **inspection,
        "kind": Kind.DISPOSITION.value,
        "refers_to": inspection["number"],
        "fingerprint": "",
        "details": schema.canonical({"disposition": action, "by": by, "reason": reason}),
        "files": schema.canonical([]),
    }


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
        supplier_key=row["supplier_key"],
        part=row["part"],
        date=datetime.date.fromisoformat(row["date"]),
        verdict=Verdict(row["verdict"]),
        first=row["first"],
        revision=row["revision"],
        replaces=row["refers_to"],
        fingerprint=row["fingerprint"],
        options=details["options"],
        summary=_summary(details["summary"]),
        files=tuple(map(_listed_file, json.loads(row["files"]))),
    )


def _listed_file(stored: Json) -> ListedFile:
    return ListedFile(role=Role(stored["role"]), name=stored["name"], sha256=stored["sha256"])


def _stored_summary(summary: Summary) -> Json:
    """As the first release stored it, unless some parts were only looked at."""
    stored = asdict(summary)
    if not summary.only_seen:
        del stored["only_seen"]
    return stored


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
    )


def _disposition(row: Row) -> DispositionRecord:
    details = json.loads(row["details"])
    return DispositionRecord(
        **_link(row),
        first=row["first"],
        about=row["refers_to"],
        action=Action(details["disposition"]),
        by=details["by"],
        reason=details["reason"],
    )


def _unknown(row: Row) -> UnknownRecord:
    return UnknownRecord(**_link(row), kind=row["kind"])


_READERS: Mapping[str, Callable[[Row], Record]] = {
    Kind.INSPECTION: _inspection,
    Kind.DISPOSITION: _disposition,
}
