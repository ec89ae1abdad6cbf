"""What an audit concludes from its figures: a grade, and the sizes that drift from lot to lot."""

import math
from statistics import correlation, linear_regression

from qc.core.files import Json
from qc.core.numbers import NOISE
from qc.plan import Grading

_FEWEST_LOTS = 5
_LEVEL = 0.01
"""The chance that any steady size of a supplier is said to drift."""
_LARGE_SHARE = 0.25
"""Of the tolerance. A smaller drift does not matter."""


def grade(supplier: Json, grading: Grading) -> str | None:
    """A, B or C; None from too few lots. A false PASS rules out an A; the advice to stop buying is a C."""
    accepted, decided = supplier["accepted"], supplier["accepted"] + supplier["rejected"]
    if decided < grading.least_lots:
        return None
    is_stopped = any(part["state"] == "stop" for part in supplier["switching"])
    if 100 * accepted < grading.grade_b * decided or is_stopped:
        return "C"
    has_false_pass = any(found["kind"] == "false_pass" for found in supplier["departures"])
    if 100 * accepted < grading.grade_a * decided or has_false_pass:
        return "B"
    return "A"


def drifts(trends: list[Json]) -> list[Json]:
    """The sizes whose lot means rise or fall, beyond chance and by a large share of the tolerance."""
    found = []
    for trend in trends:
        amount = _drift(trend["lots"], level=_LEVEL / len(trends))
        if amount is not None:
            size = {key: trend[key] for key in ("part", "name", "unit")}
            found.append(size | {"amount": amount, "lots": len(trend["lots"])})
    return found


def _drift(lots: list[Json], level: float) -> float | None:
    """How far the line through one size's means moves from the first lot to the last, if that matters."""
    means = [lot["mean"] for lot in lots]
    if len(means) < _FEWEST_LOTS or max(means) - min(means) <= NOISE:
        return None
    order = list(range(len(means)))
    amount = linear_regression(order, means).slope * order[-1]

    lower, upper = lots[-1]["lower"], lots[-1]["upper"]
    if upper is None:  # a least value leaves no width, but for the room above it
        upper = max(means)
    is_large = abs(amount) > _LARGE_SHARE * abs(upper - (lower or 0))
    if is_large and _chance(correlation(order, means), len(means)) < level:
        return amount
    return None


def _chance(r: float, count: int) -> float:
    """Of so strong a correlation, by Student's t."""
    from scipy.special import stdtr

    return float(2 * stdtr(count - 2, -abs(r) * math.sqrt((count - 2) / max(1 - r**2, NOISE))))
