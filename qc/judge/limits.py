"""Values against limits, under the simple or the guarded rule (ILAC-G8)."""

from dataclasses import dataclass

import numpy as np

from qc.core.arrays import Codes, Floats, Ints
from qc.core.errors import InputError
from qc.core.numbers import NOISE
from qc.core.text import quoted
from qc.plan import Plan
from qc.result import FAIL, INFO, PASS, UNDECIDED


@dataclass(frozen=True)
class Rule:
    uncertainty: float | None
    guard: float

    def verdicts(self, room: Floats) -> Codes:
        """From the room that each value has to its nearest limit, which is NaN where it has no limit."""
        conditions = [np.isnan(room), room >= self.guard - NOISE, room < -self.guard - NOISE]
        return np.select(conditions, [INFO, PASS, FAIL], UNDECIDED).astype(np.int8)


def rule_for(plan: Plan, name: str, judged: bool = True) -> Rule:
    uncertainty = plan.uncertainty_of(name)
    if plan.acceptance.rule != "guarded":
        return Rule(uncertainty, 0.0)
    if uncertainty is None and judged:
        raise InputError(
            f'{plan.file}: rule = "guarded" needs the uncertainty of every size that is judged; '
            f"add {quoted(name)} = U, or a glob that fits it, under [uncertainty]"
        )
    return Rule(uncertainty, uncertainty or 0.0)


def room(values: Floats, lower: Floats, upper: Floats, natural_lower: bool = False) -> Floats:
    """How far each value is inside its nearest limit. A natural bound counts only if it is crossed."""
    below = values - lower
    if natural_lower:
        below = np.where(below < -NOISE, -np.inf, np.nan)
    found: Floats = np.fmin(below, upper - values)
    return found


def worst(parts: Ints, keys: Floats) -> Ints:
    """For each part that occurs, the index of its smallest key."""
    if not len(parts) or np.bincount(parts).max() == 1:
        return np.arange(len(parts))
    order = np.lexsort((keys, parts))
    return order[np.flatnonzero(np.diff(parts[order], prepend=-1))]


def spread(count: int, parts: Ints, values: Floats) -> Floats:
    """Values by part, with NaN for the other parts."""
    found = np.full(count, np.nan)
    found[parts] = values
    return found


def extremes(count: int, keys: Ints, values: Floats) -> tuple[Floats, Floats]:
    """The smallest and the largest value of each key."""
    least, most = np.full(count, np.nan), np.full(count, np.nan)
    np.fmin.at(least, keys, values)
    np.fmax.at(most, keys, values)
    return least, most
