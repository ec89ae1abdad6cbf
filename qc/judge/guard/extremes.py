"""Part of rule 3: a Min or a Max that was not judged, and that could fail a part if it was measured."""

from collections.abc import Iterator
from itertools import islice

import numpy as np

from qc.core.arrays import Bools
from qc.judge.guard.evidence import MOST_OF_AN_ENTRY, Evidence, Hold
from qc.judge.guard.expected import ExpectedSize, expected_sizes
from qc.judge.guard.numbers import fails_already, is_bad_in_line
from qc.judge.guard.written import Numbers, numbers_in
from qc.readings import labels
from qc.readings.ledger import Entry, Role
from qc.wording import Message


def measured_extremes(evidence: Evidence) -> Iterator[Hold]:
    """It is beyond the spec's limits; or within them, where the spec also limits that size's variation."""
    entries = [entry for entry in evidence.open_entries if entry.names and _is_an_extreme(entry)]
    sizes = expected_sizes(evidence) if entries else {}
    for entry in entries:
        name = evidence.our_name(entry.names[0])
        yield from islice(_holds_of(evidence, entry, name, sizes.get(name)), MOST_OF_AN_ENTRY)


def _is_an_extreme(entry: Entry) -> bool:
    if entry.may_be_measured:
        return True
    return (
        entry.role == Role.UNREAD and not entry.left_out and labels.built_in(entry.heading) in labels.EXTREMES
    )


def _holds_of(evidence: Evidence, entry: Entry, name: str, size: ExpectedSize | None) -> Iterator[Hold]:
    numbers = numbers_in(entry)
    is_beyond = is_bad_in_line(entry, numbers, size) if size else np.zeros(len(numbers.cells), bool)
    if size and entry.may_be_measured:  # of any other, `possible_readings` tells
        for cell in numbers.cells[is_beyond].tolist():
            if not fails_already(evidence, size, int(entry.parts[cell])):
                yield _hold("guard.measured_extreme", entry, cell, name)
    if variation := _variation_of(evidence, name):
        for cell in numbers.cells[~is_beyond & ~_is_our_limit(numbers, size)].tolist():
            yield _hold("guard.extreme_of_a_range", entry, cell, variation)


def _variation_of(evidence: Evidence, name: str) -> str | None:
    """The name of a limited range that is worked out from a size's readings."""
    for size in evidence.plan.characteristics.values():
        if size.source == name and size.kind == "range" and size.limited:
            return size.name
    return None


def _is_our_limit(numbers: Numbers, size: ExpectedSize | None) -> Bools:
    if size is None:
        return np.zeros(len(numbers.cells), bool)
    values = np.array(list(numbers.sized(size)))
    return np.asarray(
        (np.isclose(values, size.lower, rtol=0) | np.isclose(values, size.upper, rtol=0)).any(axis=0)
    )


def _hold(key: str, entry: Entry, cell: int, name: str) -> Hold:
    place = entry.place(cell)
    values = {"text": entry.text(cell), "heading": entry.heading, "name": name}
    return Hold(place, Message(key, place=place, cure=Message("guard.head_the_extremes"), **values))
