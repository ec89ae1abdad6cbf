"""Each lot's life, gathered from its records."""

from collections import defaultdict
from collections.abc import Iterable
from dataclasses import dataclass, replace
from functools import cached_property

from qc.records.record import (
    Action,
    ApprovalRecord,
    DispositionRecord,
    Entry,
    InspectionRecord,
    Note,
    Record,
    Verdict,
    VoidRecord,
)
from qc.standing import Event


@dataclass(frozen=True, kw_only=True)
class LotHistory:
    """All that the records say of one lot."""

    all_inspections: tuple[InspectionRecord, ...]
    notes: tuple[Note, ...]
    """Both are oldest first, and include what is void."""

    @cached_property
    def voids(self) -> dict[int, VoidRecord]:
        """By the number of the record that is void."""
        return {note.about: note for note in self.notes if isinstance(note, VoidRecord)}

    @cached_property
    def inspections(self) -> list[InspectionRecord]:
        """Those that are not void."""
        return [inspection for inspection in self.all_inspections if inspection.number not in self.voids]

    @property
    def last(self) -> InspectionRecord:
        """The inspection that a revision would replace, void or not."""
        return self.all_inspections[-1]

    @property
    def latest(self) -> InspectionRecord:
        """The inspection that stands now. If all are void, the last."""
        return self.inspections[-1] if self.inspections else self.last

    @cached_property
    def counted(self) -> InspectionRecord:
        """The inspection by which the lot counts: its first reject, or else its first accept, or its hold."""
        for verdict in (Verdict.REJECT, Verdict.ACCEPT):
            for inspection in self.inspections:
                if inspection.verdict is verdict:
                    return inspection
        return self.latest

    @property
    def is_decided(self) -> bool:
        """Whether it counts as accepted or rejected."""
        return bool(self.inspections) and self.counted.verdict is not Verdict.HOLD

    @property
    def is_accepted(self) -> bool:
        """Whether it was accepted, and never rejected."""
        return self.is_decided and self.counted.verdict is Verdict.ACCEPT

    @property
    def dispositions(self) -> list[DispositionRecord]:
        """Those that are not void, nor about an inspection that is."""
        return [
            note
            for note in self.notes
            if isinstance(note, DispositionRecord) and self.voids.keys().isdisjoint((note.number, note.about))
        ]

    @property
    def disposition(self) -> Action | None:
        """The last that was recorded."""
        return self.dispositions[-1].action if self.dispositions else None

    @property
    def supplier(self) -> str:
        """The last one that was named; empty if none ever was."""
        named = [own.supplier for own in self.inspections or self.all_inspections if own.supplier]
        return named[-1] if named else ""

    def entry(self, inspection: InspectionRecord) -> Entry:
        """One of its inspections, with what later records say of it."""
        later = [own.number for own in self.inspections if own.number > inspection.number]
        notes = [
            note for note in self.notes if note.about == inspection.number and note.number not in self.voids
        ]
        return Entry(
            inspection=inspection,
            replaced_by=min(later, default=None),
            dispositions=tuple(note for note in notes if isinstance(note, DispositionRecord)),
            void=self.voids.get(inspection.number),
            approval=next((note for note in notes if isinstance(note, ApprovalRecord)), None),
        )

    def events(self) -> tuple[Event, ...]:
        """All its records, oldest first."""
        events = [*map(_of_an_inspection, self.all_inspections), *map(_of_a_note, self.notes)]
        events.sort(key=lambda event: event.number)
        return tuple(replace(event, is_void=event.number in self.voids) for event in events)


def lot_histories(records: Iterable[Record]) -> list[LotHistory]:
    """The lots of these records, which come oldest first, in the order of the days that they count under."""
    inspections, notes = defaultdict(list), defaultdict(list)
    for record in records:
        if isinstance(record, InspectionRecord):
            inspections[record.first].append(record)
        elif isinstance(record, Note):
            notes[record.first].append(record)

    lots = [
        LotHistory(all_inspections=tuple(of_lot), notes=tuple(notes[first]))
        for first, of_lot in inspections.items()
    ]
    return sorted(lots, key=lambda lot: (lot.counted.date, lot.counted.first))


def _of_an_inspection(inspection: InspectionRecord) -> Event:
    return Event(
        number=inspection.number,
        date=inspection.date,
        what=inspection.verdict.value,
        by=inspection.options.get("inspector") or "",
        reason=inspection.options.get("reason") or "",
        inspected=inspection.summary.inspected,
        nonconforming=inspection.summary.nonconforming,
    )


def _of_a_note(note: Note) -> Event:
    day = note.recorded_at.astimezone().date()
    event = Event(number=note.number, date=day, what="void", about=note.about, by=note.by, reason=note.reason)
    if isinstance(note, DispositionRecord):
        return replace(event, what=note.action.value, released=note.released, rejected=note.rejected)
    if isinstance(note, ApprovalRecord):
        return replace(event, what="approval")
    return event
