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
    if 100 * accepted < grading.grade_b * decided or any(
        part["state"] == "stop" for part in supplier["switching"]
    ):
        return "C"
    has_false_pass = any(found["kind"] == "false_pass" for found in supplier["departures"])
    if 100 * accepted < grading.grade_a * decided or has_false_pass:
        return "B"
    return "A"


def drifts(trends: list[Json]) -> list[Json]:
    """The sizes whose lot means rise or fall, beyond chance and by a large share of the tolerance."""
    found = []
    for trend in trends:
        means, last = [lot["mean"] for lot in trend["lots"]], trend["lots"][-1]
        if len(means) < _FEWEST_LOTS or max(means) - min(means) <= NOISE:
            continue
        order = list(range(len(means)))
        amount = linear_regression(order, means).slope * order[-1]
        width = abs((last["upper"] or 0) - (last["lower"] or 0))
        if last["upper"] is None:  # a least value leaves no width, but for the room above it
            width = abs(max(means) - last["lower"])
        if abs(amount) > _LARGE_SHARE * width and _chance(
            correlation(order, means), len(means)
        ) < _LEVEL / len(trends):
            found.append(
                {key: trend[key] for key in ("part", "name", "unit")} | {"amount": amount, "lots": len(means)}
            )
    return found


def _chance(r: float, count: int) -> float:
    """Of so strong a correlation, by Student's t."""
    from scipy.special import stdtr

    return float(2 * stdtr(count - 2, -abs(r) * math.sqrt((count - 2) / max(1 - r**2, NOISE))))
