"""The type 1 study, in which one reference piece is measured again and again."""

import math
from dataclasses import dataclass
from functools import cached_property

from scipy.stats import ttest_1samp

from qc.core.arrays import Floats
from qc.core.numbers import clean
from qc.studies.gauge import fitness
from qc.studies.gauge.fitness import COVERAGE_FACTOR, SIGMAS, Fitness

SHARE = 0.2
"""Of the tolerance, which the gauge's spread may take."""
LEAST_INDEX = 1.33
BIAS_ALPHA = 0.05
"""A bias with a larger p-value may be chance."""


@dataclass(frozen=True, kw_only=True)
class Type1:
    """A study some of whose readings differ."""

    readings: Floats
    reference: float
    tolerance: float

    @property
    def mean(self) -> float:
        """Of the readings."""
        return float(self.readings.mean())

    @property
    def stdev(self) -> float:
        """With n − 1."""
        return float(self.readings.std(ddof=1))

    @property
    def bias(self) -> float:
        """The mean less the reference."""
        return clean(self.mean - self.reference)

    @cached_property
    def bias_p(self) -> float:
        """How often chance alone would give such a bias."""
        return float(ttest_1samp(self.readings - self.reference, 0.0).pvalue)

    @property
    def cg(self) -> float:
        """The index of the scatter alone."""
        return clean(SHARE * self.tolerance / (SIGMAS * self.stdev))

    @property
    def cgk(self) -> float:
        """The index of the scatter and the bias."""
        return clean((SHARE * self.tolerance - 2 * abs(self.bias)) / (SIGMAS * self.stdev))

    @cached_property
    def resolution(self) -> float:
        """As the readings show it."""
        return fitness.resolution(self.readings)

    @property
    def is_too_coarse(self) -> bool:
        """Whether its step takes too much of the tolerance."""
        return fitness.is_too_coarse(self.resolution, self.tolerance)

    @property
    def verdict(self) -> Fitness:
        """Cgk is never above Cg, so it decides for both."""
        if self.cgk < LEAST_INDEX or self.is_too_coarse:
            return Fitness.UNFIT
        return Fitness.GOOD

    @property
    def uncertainty(self) -> float:
        """Expanded, after ISO 22514-7, of what this study can show."""
        repeatability = max(self.stdev, fitness.of_rounding(self.resolution))
        return COVERAGE_FACTOR * math.hypot(repeatability, self.bias / math.sqrt(3))
