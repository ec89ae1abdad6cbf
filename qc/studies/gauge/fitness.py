"""What both kinds of study share: the verdict's words, and the gauge's resolution."""

import math
from enum import StrEnum

import numpy as np

from qc.core.arrays import Floats
from qc.core.numbers import NOISE, clean, decimals_of

SIGMAS = 6
"""The width of a spread, in standard deviations. Older forms take 5.15, and some type 1 studies 4."""
COVERAGE_FACTOR = 2
COARSEST_RESOLUTION = 0.05
"""Of the tolerance (VDA 5)."""

_MOST_DECIMALS = 8


class Fitness(StrEnum):
    """The verdict on a gauge."""

    GOOD = "good"
    CONDITIONAL = "conditional"
    UNFIT = "unfit"


def resolution(readings: Floats) -> float:
    """The largest step of which all differences between the readings are multiples."""
    levels = np.unique(readings)
    decimals = decimals_of(*levels.tolist(), most=_MOST_DECIMALS)
    steps = [round(step * 10**decimals) for step in np.diff(levels).tolist()]
    return clean(math.gcd(*steps) / 10**decimals)


def is_too_coarse(step: float, tolerance: float | None) -> bool:
    """Whether a resolution takes too much of the tolerance."""
    return tolerance is not None and step > COARSEST_RESOLUTION * tolerance + NOISE


def of_rounding(step: float) -> float:
    """The standard uncertainty of a reading that is rounded to this step."""
    return step / math.sqrt(12)
