"""Each lot's life, gathered from its records."""

from collections import defaultdict
from collections.abc import Iterable
from dataclasses import dataclass

from qc.records.record import Action, DispositionRecord, InspectionRecord, Record, Verdict


@dataclass(frozen=True, kw_only=True)
class LotHistory:
    """All that the records say of one lot."""

    inspections: tuple[InspectionRecord, ...]
    """Oldest first."""
    disposition: Action | None
    """The last that was recorded."""

    @property
    def latest(self) -> InspectionRecord:
        """The inspection that stands now."""
        return self.inspections[-1]

    @property
    def counted(self) -> InspectionRecord:
        """The inspection by which the lot counts: its first accept or reject, or else its latest hold."""
        for inspection in self.inspections:
            if inspection.verdict is not Verdict.HOLD:
                return inspection
        return self.latest

    @property
    def is_decided(self) -> bool:
        """Whether it was ever accepted or rejected."""
        return self.counted.verdict is not Verdict.HOLD

    @property
    def is_accepted(self) -> bool:
        """Whether its first decision was an accept."""
        return self.counted.verdict is Verdict.ACCEPT

    @property
    def supplier(self) -> str:
        """The last one that was named; empty if none ever was."""
        return self._last_with_supplier.supplier

    @property
    def supplier_key(self) -> str:
        """The same for all spellings of that name."""
        return self._last_with_supplier.supplier_key

    @property
    def _last_with_supplier(self) -> InspectionRecord:
        for inspection in reversed(self.inspections):
            if inspection.supplier:
                return inspection
        return self.latest


def lot_histories(records: Iterable[Record]) -> list[LotHistory]:
    """The lots of these records, which come oldest first, in the order of the days that they count under."""
    inspections = defaultdict(list)
    dispositions = {}
    for record in records:
        if isinstance(record, InspectionRecord):
            inspections[record.first].append(record)
        elif isinstance(record, DispositionRecord):
            dispositions[record.first] = record.action

    lots = [
        LotHistory(inspections=tuple(of_lot), disposition=dispositions.get(first))
        for first, of_lot in inspections.items()
    ]
    return sorted(lots, key=lambda lot: (lot.counted.date, lot.counted.first))
