"""Readings that match nothing in the spec: which of them hold the lot, and what is said of them."""

from collections.abc import Iterator

import numpy as np

from qc.core.text import nearest
from qc.judge.matched import Matched
from qc.plan import Plan
from qc.readings.table import GO
from qc.wording import Message

_MOST_GUESSES = 8
_LIKENESS = 0.75
"""How much a name must look like one of the spec's to be offered as a misspelling of it."""


def names(matched: Matched) -> list[str]:
    """Each unmatched name once."""
    return list(dict.fromkeys(series.name for series in matched.unmatched))


def holding(matched: Matched, parts_are_incomplete: bool) -> list[str]:
    """The names that hold the lot.

    A sheet's check that has only words of pass and fail needs no limits, since the guard weighs its words.
    But where parts are incomplete, it may be what they lack.
    """
    if parts_are_incomplete:
        return names(matched)
    held = []
    for series in matched.unmatched:
        if np.isfinite(series.values).any() or not series.table_id:
            held.append(series.name)
    return list(dict.fromkeys(held))


def reasons(plan: Plan, holding_names: list[str]) -> Iterator[Message]:
    """That these names hold the lot, and what they may mean."""
    if not holding_names:
        return
    yield Message("reason.unmatched", names=holding_names)
    guesses = []
    for name in holding_names[:_MOST_GUESSES]:
        if close := nearest(name, plan.characteristics, cutoff=_LIKENESS):
            guesses.append(f"{name} = {close[0]}")
    if guesses:
        yield Message("reason.guesses", guesses=guesses)


def passed_checks(matched: Matched, holding_names: list[str]) -> Iterator[Message]:
    """A warning of the checks that the spec lacks, and that the file passes on every part."""
    left_out = set(holding_names)
    for series in matched.unmatched:
        if series.words is not None and (series.words != GO).any():
            left_out.add(series.name)
    if passed := [name for name in names(matched) if name not in left_out]:
        yield Message("warning.passed_checks", names=passed)
