"""Readings that match nothing in the spec: which of them hold the lot, and what is said of them."""

from collections.abc import Iterator
from dataclasses import replace

import numpy as np

from qc.core.text import nearest
from qc.judge.matched import Matched
from qc.plan import Characteristic, Plan
from qc.plan.names import Names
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
    dormant = _dormant(plan, holding_names)
    for written, size in dormant.items():
        wants = size.wants or Message("derivation.wants_limits", name=size.name)
        yield Message("reason.dormant", written=written, wants=wants)
    for name in holding_names[:_MOST_GUESSES]:
        if name in dormant:
            continue
        if close := nearest(name, plan.characteristics, cutoff=_LIKENESS):
            guesses.append(f"{name} = {close[0]}")
    if guesses:
        yield Message("reason.guesses", guesses=guesses)


def _dormant(plan: Plan, written_names: list[str]) -> dict[str, Characteristic]:
    """By a file's name for it, each size that the plan would have if the spec had one key more."""
    if plan.subject is None:
        return {}
    asleep = {size.name: size for size in plan.subject.dormant if size.name not in plan.characteristics}
    lookup = Names(replace(plan, characteristics={**plan.characteristics, **asleep}))
    first_spellings: dict[str, str] = {}
    for written in written_names:
        target = lookup.resolve(written)
        if target and target.name in asleep:
            first_spellings.setdefault(target.name, written)
    return {written: asleep[name] for name, written in first_spellings.items()}


def passed_checks(matched: Matched, holding_names: list[str]) -> Iterator[Message]:
    """A warning of the checks that the spec lacks, and that the file passes on every part."""
    left_out = set(holding_names)
    for series in matched.unmatched:
        if series.words is not None and (series.words != GO).any():
            left_out.add(series.name)
    if passed := [name for name in names(matched) if name not in left_out]:
        yield Message("warning.passed_checks", names=passed)
