"""The faults of all sizes and patterns of a lot, each with what its correction would gain."""

from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np

from qc.core.arrays import Bools
from qc.result import PASS, Measured, Result
from qc.studies.diagnosis import diameters
from qc.studies.diagnosis.fault import Cause, Fault, Gain
from qc.studies.diagnosis.patterns import of_pattern
from qc.studies.diagnosis.pitches import of_pitches
from qc.studies.diagnosis.sizes import of_size
from qc.studies.kept import kept_on_the_result
from qc.wording import Message

_LEVEL = 0.01
"""For each cause, shared among a lot's sizes and patterns. So under one sound lot in 20 has a finding."""
_OF_PLACES = (Cause.HOLE, Cause.SHIFT, Cause.TURN, Cause.SCALE, Cause.OVAL)


@dataclass(frozen=True, kw_only=True)
class Diagnosis:
    """One finding on a size or a pattern. `figures` are as measured less nominal."""

    name: str
    cause: Cause
    figures: dict[str, float | list[str]]
    message: Message
    has_gain: bool


@kept_on_the_result
def diagnose(result: Result) -> list[Diagnosis]:
    """Empty for a sound lot. The check that the most parts fail comes first."""
    failing = {row.name: int(row.failed.sum()) for row in result.measured if row.failed.any()}
    for position in result.positions:
        failing[position.pattern.name] = int((position.verdict > PASS).sum())

    def parts_at_stake(fault: Fault) -> int:
        if fault.name in failing or fault.gain is None:
            return failing.get(fault.name, 0)
        return int((fault.gain.studied & ~fault.gain.before).sum())

    return [
        Diagnosis(
            name=fault.name,
            cause=fault.cause,
            figures=fault.figures,
            message=_told(result, fault),
            has_gain=bool(fault.gain),
        )
        for fault in sorted(_faults(result), key=lambda fault: -parts_at_stake(fault))
    ]


def _faults(result: Result) -> Iterator[Fault]:
    rows = _sizes(result)
    level = _LEVEL / max(len(rows) + len(result.positions), 1)
    readings = {taken.name: taken for taken in result.taken}
    by_size: dict[str, list[Fault]] = {}
    for row in rows:
        if row.name == "pitch_difference":
            by_size[row.name] = of_pitches(result, row, readings.get(row.size.source or ""), level)
        if not by_size.get(row.name):
            by_size[row.name] = of_size(result, row, readings.get(row.name), level)

    for position in result.positions:
        yield from of_pattern(result, position, level)
        of_diameters = [fault for size in position.pattern.diameters for fault in by_size.pop(size.name, [])]
        yield from diameters.joined(position.pattern, of_diameters, result.parts)
    for faults in by_size.values():
        yield from faults


def _sizes(result: Result) -> list[Measured]:
    """Of element sizes, those that fail parts whose holes were not located."""
    unlocated = {one.pattern.name for one in result.positions if np.isnan(one.points).all()}
    return [
        row
        for row in result.measured
        if row.size.numeric
        and (not row.pattern or (row.pattern in unlocated and not row.names and row.failed.any()))
    ]


def _told(result: Result, fault: Fault) -> Message:
    if fault.gain is None:
        return fault.statement
    return Message("diagnosis.with_gain", fault=fault.statement, gain=_gain(result, fault, fault.gain))


def _gain(result: Result, fault: Fault, gain: Gain) -> Message:
    """It says that a part would pass only if nothing else stands against that part."""
    count, before, after = (int(parts.sum()) for parts in (gain.studied, gain.before, gain.after))
    if before == count:
        key = "no_fail_by_bonus" if fault.share > 1 and fault.cause in _OF_PLACES else "no_fail_yet"
        return Message(f"diagnosis.{key}", share=round(100 * fault.share))
    if gain.by_gauge:
        key = "gauge_would_go"
    elif (gain.after & _needing_the_bonus(result, fault)).any():
        key = "would_lose_bonus"
    elif (gain.after & _held_by_others(result, fault)).any():
        key = "would_pass_the_check"
    else:
        key = "would_pass"
    correction = Message("diagnosis.corrected_too" if gain.follows_another else "diagnosis.corrected")
    return Message(f"diagnosis.{key}", corrected=correction, after=after, n=count, before=before)


def _needing_the_bonus(result: Result, fault: Fault) -> Bools:
    """The parts whose position might fail once this fault of their holes' diameters is corrected."""
    amount = fault.figures.get("amount")
    for position in result.positions:
        pattern = position.pattern
        names = {pattern.any_diameter, *(size.name for size in pattern.diameters)}
        if fault.name in names and isinstance(amount, float) and (amount > 0 or fault.cause is Cause.DRIFT):
            lost = np.minimum(abs(amount) / 2, position.bonus.max(axis=1))
            return np.asarray((lost > 0) & (position.verdict == PASS) & ~(position.margin >= lost))
    return np.zeros(len(result.parts), bool)


def _held_by_others(result: Result, fault: Fault) -> Bools:
    """The parts that lack something, or that another check does not pass."""
    own = {fault.name}
    for pattern in result.plan.patterns:
        if fault.name == pattern.any_diameter:
            own.update(size.name for size in pattern.diameters)
    verdicts = [row.verdict for row in result.measured if not row.pattern and row.name not in own]
    verdicts += [one.verdict for one in result.positions if one.pattern.name not in own]
    held = [*(verdict > PASS for verdict in verdicts), *result.missing.values()]
    return np.asarray(np.any([*held, np.zeros(len(result.parts), bool)], axis=0))
