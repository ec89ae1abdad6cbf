"""All that the guard sees, and the cure that it offers for a cell."""

from collections.abc import Mapping
from dataclasses import dataclass, replace
from functools import cached_property
from typing import NamedTuple

import numpy as np

from qc.core.arrays import Bools, Codes
from qc.core.place import Place
from qc.judge.matched import Matched
from qc.plan import Plan, bench
from qc.plan.names import Names
from qc.readings import drawing
from qc.readings.ledger import Entry, Role
from qc.readings.table import Table
from qc.result import Measured, Position
from qc.wording import Message

MOST_OF_AN_ENTRY = 50
"""A rule finds no more holds in one entry, since only a few places are told."""


class Hold(NamedTuple):
    """One reason not to accept a lot."""

    place: Place
    message: Message


def where(entry: Entry, at: int) -> Place | Message:
    """The place of one of an entry's cells; or what it stands in, if that is no cell."""
    place = entry.place(at)
    return Message("guard.standing_in", place=place, where=entry.stands_in) if entry.stands_in else place


@dataclass(frozen=True, kw_only=True)
class Evidence:
    """The ledger, the plan and the parts' verdicts."""

    plan: Plan
    table: Table
    matched: Matched
    measured: Mapping[str, Measured]
    positions: list[Position]
    verdicts: Codes
    failing: Mapping[str, Bools]
    """For each characteristic, the parts that fail it: by our limits, or by the file's own."""
    accept: int
    """The acceptance number."""

    @cached_property
    def names(self) -> Names:
        """The plan's names, and its aliases."""
        return Names(self.plan)

    @cached_property
    def _named_on_purpose(self) -> Names:
        """Without `ignore = ["*"]`, which is meant for a machine's spare readings, not its verdicts."""
        return Names(replace(self.plan, ignore=tuple(name for name in self.plan.ignore if name.strip("*?"))))

    @cached_property
    def open_entries(self) -> list[Entry]:
        """The entries that were not judged, and that the spec does not ignore."""
        return [
            entry
            for entry in self.table.ledger
            if entry.role != Role.READING
            and not (entry.settled or self._is_ignored(entry) or self._is_our_own(entry))
        ]

    @cached_property
    def _bench_notes(self) -> set[str]:
        return bench.texts(self.plan)

    def _is_our_own(self, entry: Entry) -> bool:
        """A bench sheet's notes speak of rollers, of gauges and of scrap."""
        is_a_text = len(entry.codes) == 1 and entry.role in (Role.REMARK, Role.HEADING, Role.FACT)
        return is_a_text and entry.text(0) in self._bench_notes

    def _is_ignored(self, entry: Entry) -> bool:
        if entry.left_out and self._named_on_purpose.ignores(entry.origin.sheet or ""):
            return True
        if entry.names and all(map(self.names.ignores, entry.names)):
            return True
        names = self.names if entry.role == Role.UNREAD or entry.doubt else self._named_on_purpose
        return bool(entry.heading) and names.ignores(entry.heading)

    def our_name(self, written: str) -> str:
        """The characteristic that a file's name stands for, with or without its limits; or else nothing."""
        bare = drawing.name_and_requirement(written, lambda nominal, fit: (0.0, 0.0))[0]
        target = self.names.resolve(written) or self.names.resolve(bare)
        return self.matched.names.get(written, target.name if target else "")

    def no_part(self) -> Bools:
        """False for each part."""
        return np.zeros(len(self.verdicts), bool)

    def way_out(self, entry: Entry) -> Message | str:
        """How the spec can say that these cells do not matter; nothing where no label names them."""
        if entry.left_out:
            return Message("guard.ignore_sheet", sheet=entry.origin.sheet)
        if entry.heading and not self.names.resolve(entry.heading) and entry.heading not in self.measured:
            return Message("guard.ignore", heading=entry.heading)
        return ""
