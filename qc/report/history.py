"""A lot's past, in words and as JSON."""

from dataclasses import asdict

from qc.core.files import Json
from qc.standing import ChangedReading, Event, Reading, Standing
from qc.wording import Message, Voice

COLUMNS = ("number", "date", "what", "by", "reason")
_VERDICTS = ("accept", "reject", "hold")


def report_number(record: int) -> str:
    """A record's number as its report shows it."""
    return f"{record:06d}"


def action(what: str, released: int | None = None, rejected: int | None = None) -> Message:
    """A disposition, with its quantities."""
    word = Message(f"recorded_action.{what.replace('-', '_')}")
    counts = []
    if released is not None:
        counts.append(Message("history.released", n=released))
    if rejected is not None:
        counts.append(Message("history.scrapped" if what == "scrap" else "history.kept_back", n=rejected))
    return Message("history.with_counts", action=word, counts=counts) if counts else word


def cells(event: Event, voice: Voice) -> list[str]:
    """One for each of `COLUMNS`."""
    if event.what in _VERDICTS:
        verdict = Message(f"verdict.{event.what}")
        what = voice("history.inspection", verdict=verdict, n=event.inspected, failed=event.nonconforming)
    elif event.what in ("void", "approval"):
        what = voice(f"history.{event.what}", number=event.about)
    else:
        what = voice("history.disposition", action=action(event.what, event.released, event.rejected))
    if event.is_void:
        what = voice("history.is_void", what=what)
    return [str(event.number), voice.date(event.date), what, event.by, event.reason]


def replacement(standing: Standing) -> list[Message]:
    """Which report this one replaces, what that said, and why; nothing for a lot's first."""
    earlier = standing.earlier
    if earlier is None:
        return []
    values = {"revision": standing.revision, "number": report_number(earlier.number), "date": earlier.date}
    key = "history.replaces_void" if earlier.is_void else "history.replaces"
    said = [Message(key, **values, verdict=Message(f"verdict.{earlier.what}"))]
    rejects = [event for event in standing.history if event.what == "reject" and not event.is_void]
    if rejects and earlier not in rejects:
        said.append(Message("history.was_rejected", number=report_number(rejects[-1].number)))
    if standing.reason:
        said.append(Message("history.reason", reason=standing.reason.rstrip(".")))
    else:
        said.append(Message("history.no_reason"))
    said.append(Message("history.changed", changes=[Message(f"change.{own}") for own in standing.changes]))
    if standing.added_readings:
        said.append(Message("history.added", n=standing.added_readings))
    return said


def old_and_new(changed: ChangedReading, voice: Voice) -> tuple[str, str]:
    """As they are printed."""
    return _reading(changed.old, voice), _reading(changed.new, voice)


def as_json(standing: Standing) -> Json:
    """The keys of a document's `record` that tell of the lot's past."""
    return {
        "earlier_verdict": standing.earlier.what if standing.earlier else None,
        "changed_readings": [changed._asdict() for changed in standing.changed_readings],
        "history": [asdict(event) | {"date": event.date.isoformat()} for event in standing.history],
    }


def _reading(reading: Reading | None, voice: Voice) -> str:
    if reading is None:
        return voice("history.taken_out")
    return voice(f"verdict.{reading}") if isinstance(reading, str) else voice.number(reading)
