"""Values against limits, under the simple or the guarded rule (ILAC-G8)."""

from dataclasses import dataclass

import numpy as np

from qc.core.arrays import Codes, Floats, Ints
from qc.core.errors import refusal
from qc.core.numbers import NOISE
from qc.core.place import Place
from qc.plan import Plan
from qc.result import FAIL, INFO, PASS, UNDECIDED

_UNCERTAINTIES_IN_A_TOLERANCE = 4
"""The usual least ratio of a tolerance's width to the expanded uncertainty."""


@dataclass(frozen=True, kw_only=True)
class DecisionRule:
    """How near a limit a value may pass or fail."""

    uncertainty: float | None
    guard_band: float

    def verdicts(self, room: Floats) -> Codes:
        """From the room that each value has to its nearest limit, which is NaN where it has no limit."""
        verdicts = np.full(len(room), UNDECIDED, np.int8)
        verdicts[room >= self.guard_band - NOISE] = PASS
        verdicts[room < -self.guard_band - NOISE] = FAIL
        verdicts[np.isnan(room)] = INFO
        return verdicts


def rule_for(plan: Plan, name: str, *, judged: bool) -> DecisionRule:
    """The rule of one characteristic. Only one that is `judged` must have an uncertainty to be guarded."""
    uncertainty = plan.uncertainty_of(name)
    if plan.acceptance.rule != "guarded":
        return DecisionRule(uncertainty=uncertainty, guard_band=0.0)
    if uncertainty is None and judged:
        raise refusal(Place(plan.file), "unjudgeable.no_uncertainty", name=name)
    return DecisionRule(uncertainty=uncertainty, guard_band=uncertainty or 0.0)


def guard_band(plan: Plan, name: str) -> float:
    """How far inside its limits a value must be to pass; 0 under the simple rule."""
    return rule_for(plan, name, judged=False).guard_band


def is_too_uncertain(uncertainty: float | None, width: float) -> bool:
    """Whether the uncertainty takes too much of a tolerance of this width."""
    return uncertainty is not None and uncertainty > width / _UNCERTAINTIES_IN_A_TOLERANCE + NOISE


def repeated(limit: float | None, count: int) -> Floats:
    """One limit for each of `count` values; NaN if there is none."""
    return np.full(count, limit, np.float64)


def room(values: Floats, lower: Floats, upper: Floats, natural_lower: bool = False) -> Floats:
    """How far each value is inside its nearest limit. A natural bound counts only if it is crossed."""
    above_lower = values - lower
    if natural_lower:
        above_lower = np.where(above_lower < -NOISE, -np.inf, np.nan)
    least: Floats = np.fmin(above_lower, upper - values)
    return least


def worst(parts: Ints, keys: Floats) -> Ints:
    """For each part that occurs, the index of its smallest key."""
    if not len(parts) or np.bincount(parts).max() == 1:
        return np.arange(len(parts))
    order = np.lexsort((keys, parts))
    return order[np.flatnonzero(np.diff(parts[order], prepend=-1))]


def deciding(parts: Ints, rooms: Floats, deviations: Floats) -> Ints:
    """The index of each part's reading with the least room; without limits, with the largest deviation."""
    return worst(parts, np.where(np.isnan(rooms), -np.abs(deviations), rooms))


def by_part(count: int, parts: Ints, values: Floats) -> Floats:
    """The values at their parts' places, with NaN for the other parts."""
    placed = np.full(count, np.nan)
    placed[parts] = values
    return placed


def extremes(count: int, keys: Ints, values: Floats) -> tuple[Floats, Floats]:
    """The smallest and the largest value of each key."""
    least, most = np.full(count, np.nan), np.full(count, np.nan)
    np.fmin.at(least, keys, values)
    np.fmax.at(most, keys, values)
    return least, most
