"""The bonus of a tolerance that grows with the size of its feature. That of hole patterns is in `holes`."""

from typing import NamedTuple

import numpy as np

from qc.core.arrays import Floats
from qc.core.errors import refusal, suggestion
from qc.core.numbers import DIGITS, NOISE
from qc.core.place import Place
from qc.core.text import caseless, glob
from qc.judge import limits
from qc.judge.matched import Matched, MatchedReadings, file_bonus
from qc.plan import Characteristic, MaterialCondition, Plan
from qc.wording import Message


class Bonus(NamedTuple):
    """What is added to the upper limit of each reading."""

    amounts: Floats
    doubt: Message | None = None
    """Why it holds the lot."""


def bonus_of(
    size: Characteristic, readings: MatchedReadings, plan: Plan, matched: Matched, count: int
) -> Bonus | None:
    """By the spec's material condition, or else as the file grants it. `count` is the number of parts."""
    if condition := _condition_on(size, readings, plan):
        if condition.size is None:
            departures = _departures_in_file(condition, readings, plan)
        else:
            departures = _departures_of_feature(condition, condition.size, plan, matched, count)[
                readings.parts
            ]
        return Bonus(np.nan_to_num(departures).round(DIGITS))

    if all(series.bonus is None for series in readings.series):
        return None
    granted = np.concatenate([file_bonus(series) for series in readings.series])
    if size.basis == "file":
        return Bonus(granted)
    return _in_doubt(size, readings, granted)


def _condition_on(size: Characteristic, readings: MatchedReadings, plan: Plan) -> MaterialCondition | None:
    """The first that names it, as the spec or a file does."""
    if not plan.material_conditions:
        return None
    spellings = {size.name}
    for series in readings.series:
        spellings.update((series.name, *series.also))
    for condition in plan.material_conditions:
        if any(glob(condition.name).match(caseless(name)) for name in spellings):
            return condition
    return None


def _in_doubt(size: Characteristic, readings: MatchedReadings, granted: Floats) -> Bonus | None:
    """A reading that passes only by a bonus which the spec does not grant holds the lot."""
    if size.upper is None:
        return None
    excess = readings.values - size.upper
    needs_it = (excess > NOISE) & (excess <= granted + NOISE)
    if not needs_it.any():
        return None
    doubt = Message("guard.bonus", place=readings.place(int(needs_it.argmax())), name=size.name)
    return Bonus(np.where(needs_it, granted, 0.0), doubt)


def _departures_in_file(condition: MaterialCondition, readings: MatchedReadings, plan: Plan) -> Floats:
    """By reading: how far the file says that its feature lies from the limit that earns no bonus."""
    if all(series.departures is None for series in readings.series):
        raise refusal(Place(plan.file), "unjudgeable.condition_without_size", name=condition.name)
    side = 0 if condition.from_lower else 1
    departures = []
    for series in readings.series:
        if series.departures is None:
            departures.append(np.zeros(len(series.parts)))
        else:
            departures.append(series.departures[:, side])
    return np.concatenate(departures)


def _departures_of_feature(
    condition: MaterialCondition, written: str, plan: Plan, matched: Matched, count: int
) -> Floats:
    """By part: how far the size named `written` lies from the limit that earns no bonus, at its nearest."""
    name = matched.names.get(written, written)
    feature = matched.by_name.get(name)
    size = feature.target.size if feature else plan.characteristics.get(name)
    if size is None or size.lower is None or size.upper is None:
        raise refusal(
            Place(plan.file),
            "unjudgeable.condition_without_limits",
            name=condition.name,
            size=name,
            suggestion=suggestion(name, matched.by_name),
        )
    if feature is None:
        return np.zeros(count)
    least, most = limits.extremes(count, feature.parts, np.clip(feature.values, size.lower, size.upper))
    if condition.from_lower:
        return least - size.lower
    return size.upper - most
