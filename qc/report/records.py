"""Stored records as JSON, as text for a terminal, and as the index of an export."""

from collections.abc import Iterable, Iterator, Sequence

from qc.core.files import Json
from qc.records.record import Action, DispositionRecord, Entry, InspectionRecord, Note, Record
from qc.report import history
from qc.report.spreadsheet import Sheet, Value
from qc.report.terminal import columns
from qc.standing import ChangedReading, Event
from qc.wording import Message, Voice

_TABLE_COLUMNS = ("number", "date", "lot", "supplier", "part", "verdict", "inspected", "nonconforming")
_INDEX_COLUMNS = (*_TABLE_COLUMNS, "revision", "replaces", "replaced_by", "dispositions", "hash")
"""Scripts read the CSV by these."""
_PEOPLE_COLUMNS = ("inspector", "approved_by")
"""The workbook has these too."""


def as_json(entry: Entry) -> Json:
    """An inspection as `qc records list --json` gives it."""
    inspection = entry.inspection
    return {
        "number": inspection.number,
        "lot": inspection.lot,
        "verdict": inspection.verdict.value,
        "part": inspection.part,
        "date": inspection.date.isoformat(),
        "revision": inspection.revision,
        "recorded_at": inspection.recorded_at.isoformat(),
        "hash": inspection.hash,
        "supplier": inspection.supplier or None,
        "inspected": inspection.summary.inspected,
        "nonconforming": inspection.summary.nonconforming,
        "replaces": inspection.replaces,
        "replaced_by": entry.replaced_by,
        "dispositions": [_disposition_json(disposition) for disposition in entry.dispositions],
        "void": entry.void and _note_json(entry.void),
        "approval": entry.approval and _note_json(entry.approval),
    }


def table(entries: Iterable[Entry], voice: Voice) -> Iterator[str]:
    """A line for each inspection, under headings."""
    rows = [[*_headings(_TABLE_COLUMNS, voice), ""]]
    for entry in entries:
        values = _worded_values(entry, voice)
        rows.append([*(str(values[column]) for column in _TABLE_COLUMNS), later_events(entry, voice)])
    return columns(rows, "rlllllrrl")


def in_full(entry: Entry, document: Json, events: Sequence[Event], voice: Voice) -> Iterator[str]:
    """One inspection. Its reasons and warnings are the stored sentences, whatever their language."""
    yield from table([entry], voice)
    yield ""
    if inspector := document["lot"].get("inspector"):
        yield f"  {voice('record_column.inspector')}: {inspector}"
    for reason in document["reasons"]:
        yield f"  - {reason}"
    for warning in document["warnings"]:
        yield f"  {voice('record_text.warning', text=warning)}"
    yield ""
    if len(events) > 1:
        yield f"{voice('history.heading')}:"
        headings = [voice(f"history_column.{name}") for name in history.COLUMNS]
        yield from columns([headings, *(history.cells(event, voice) for event in events)], "rllll")
        yield ""
    for stored in document["record"].get("changed_readings", ()):
        old, new = history.old_and_new(ChangedReading(**stored), voice)
        yield voice("history.changed_reading", part=stored["part"], name=stored["name"], old=old, new=new)
    for file in (document["spec"], *document["inputs"]):
        yield f"{file['sha256']}  {file['name']}"
    stored = voice("record_text.stored", at=_moment(entry.inspection), version=document["version"])
    yield f"{entry.inspection.hash}  {stored}"


def disposed(disposition: DispositionRecord, inspection: InspectionRecord) -> Message:
    """That a disposition has been recorded."""
    return Message(
        "record_text.disposed",
        number=disposition.number,
        action=_action(disposition),
        lot=inspection.lot,
        about=inspection.number,
        verdict=_verdict(inspection),
    )


def index(entries: Sequence[Entry], voice: Voice) -> Sheet:
    """A row for each inspection: in machine values for a CSV, and in the language for a workbook."""
    worded = Sheet(
        name=voice("record_text.sheet"),
        header=_headings((*_INDEX_COLUMNS, *_PEOPLE_COLUMNS), voice),
        rows=[[*_index_row(_worded_values(entry, voice)), *_people(entry)] for entry in entries],
    )
    rows = [_index_row(_machine_values(entry)) for entry in entries]
    return Sheet(name=worded.name, header=_INDEX_COLUMNS, rows=rows, in_a_workbook=worded)


def _note_json(note: Note) -> Json:
    return {
        "by": note.by,
        "reason": note.reason,
        "number": note.number,
        "recorded_at": note.recorded_at.isoformat(),
    }


def _disposition_json(disposition: DispositionRecord) -> Json:
    entry = _note_json(disposition) | {"disposition": disposition.action.value}
    if disposition.action in (Action.SORT, Action.SCRAP):
        entry |= {"released": disposition.released, "rejected": disposition.rejected}
    return entry


def _headings(names: Sequence[str], voice: Voice) -> list[str]:
    return [voice(f"record_column.{name}") for name in names]


def _index_row(values: Json) -> list[Value]:
    return [values[column] for column in _INDEX_COLUMNS]


def _people(entry: Entry) -> list[Value]:
    return [entry.inspection.options.get("inspector"), entry.approval.by if entry.approval else None]


def _machine_values(entry: Entry) -> Json:
    dispositions = [_with_who_and_why(one.action, one) for one in entry.dispositions]
    return as_json(entry) | {"dispositions": "; ".join([*dispositions, *_void(entry, "void")])}


def _worded_values(entry: Entry, voice: Voice) -> Json:
    dispositions = [_with_who_and_why(voice(_action(one)), one) for one in entry.dispositions]
    return as_json(entry) | {
        "date": voice.date(entry.inspection.date),
        "supplier": entry.inspection.supplier,
        "verdict": voice(_verdict(entry.inspection)),
        "dispositions": "; ".join([*dispositions, *_void(entry, voice("record_column.void"))]),
    }


def _void(entry: Entry, word: str) -> list[str]:
    return [_with_who_and_why(word, entry.void)] if entry.void else []


def _with_who_and_why(action: str, note: Note) -> str:
    return f"{action} ({note.by}: {note.reason})"


def later_events(entry: Entry, voice: Voice) -> str:
    """Its ties to other revisions, and its dispositions."""
    events = []
    if entry.void:
        events.append(voice("record_text.void", number=entry.void.number))
    if entry.approval:
        events.append(voice("record_text.approval", by=entry.approval.by))
    if entry.inspection.replaces:
        events.append(voice("record_text.replaces", number=entry.inspection.replaces))
    if entry.replaced_by:
        events.append(voice("record_text.replaced_by", number=entry.replaced_by))
    events += [voice(_action(disposition)) for disposition in entry.dispositions]
    return "; ".join(events)


def _verdict(inspection: InspectionRecord) -> Message:
    return Message(f"recorded_verdict.{inspection.verdict}")


def _action(disposition: DispositionRecord) -> Message:
    return history.action(disposition.action.value, disposition.released, disposition.rejected)


def _moment(record: Record) -> Message:
    at = record.recorded_at
    return Message("record_text.moment", year=at.year, month=at.month, day=at.day, time=f"{at:%H:%M:%S}")
