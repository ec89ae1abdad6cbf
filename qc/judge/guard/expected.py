"""What a reading of each characteristic should be, for comparing numbers that were not judged."""

from dataclasses import dataclass

import numpy as np

from qc.core.arrays import Bools, Floats
from qc.core.numbers import NOISE
from qc.core.units import factor
from qc.judge.conversion import unit_given
from qc.judge.guard.evidence import Evidence
from qc.judge.matched import MatchedReadings
from qc.plan import Pattern
from qc.plan.names import Target
from qc.readings.table import Stated

NEAR = 0.1
"""A number within this share of a nominal could be a reading of it."""
_WILDEST = 20
"""In a sentence about a size that starts from zero, a number up to so many times its limit could be it."""
_PLAUSIBLE = 2
"""In a sentence about a size with a nominal or a minimum, a number within this factor of that could be it."""
_SAME_FIGURE = 1e-6
"""A limit that is quoted in another unit comes back only nearly the same."""


@dataclass(frozen=True)
class ExpectedSize:
    """What a reading of one characteristic should be."""

    name: str
    unit: str
    nominal: float | None
    lower: float
    upper: float
    stated: tuple[float, ...]
    """Its nominal and limits as someone might note them: by the spec or the file, whole or as deviations."""
    factors: tuple[float, ...]
    """What turns a bare number of these files into its unit."""
    is_whole: bool
    """All its readings are whole numbers."""

    def is_near(self, values: Floats) -> Bools:
        """Which values are near enough to the nominal to be readings of it."""
        if not self.nominal:
            return np.zeros(len(values), bool)
        return np.asarray(np.abs(values - self.nominal) <= NEAR * abs(self.nominal) + NOISE)

    def is_inside(self, values: Floats) -> Bools:
        """Which values would pass."""
        return np.asarray((values >= self.lower - NOISE) & (values <= self.upper + NOISE))

    def is_plausible(self, values: Floats) -> Bools:
        """Which values of a sentence about this size could be bad readings of it."""
        if self.nominal:
            return np.asarray((values / self.nominal > 1 / _PLAUSIBLE) & (values / self.nominal < _PLAUSIBLE))
        is_short = (values < self.lower) & (values > self.lower / _PLAUSIBLE)
        return np.asarray(is_short | self.is_a_little_over(values))

    def is_a_little_over(self, values: Floats) -> Bools:
        """Which decimals are past the upper limit, but not wildly."""
        return np.asarray((values > self.upper) & (values <= _WILDEST * self.upper) & (values % 1 != 0))

    def is_stated(self, values: Floats) -> Bools:
        """Which values only quote a nominal, a limit or a deviation."""
        return np.asarray(
            np.isclose(np.abs(values)[:, None], np.abs(self.stated), rtol=0, atol=_SAME_FIGURE).any(axis=1)
        )


def expected_sizes(evidence: Evidence) -> dict[str, ExpectedSize]:
    """Each characteristic that has limits, and each reading of a hole pattern."""
    targets = {name: Target(name, size) for name, size in evidence.plan.characteristics.items()}
    targets |= {name: readings.target for name, readings in evidence.matched.by_name.items()}
    sizes = {}
    for target in targets.values():
        if target.numeric and (size := _expected_size(evidence, target)):
            sizes[size.name] = size
    for pattern in evidence.plan.patterns:
        sizes.setdefault(pattern.position, _true_position(pattern))
    return sizes


def _true_position(pattern: Pattern) -> ExpectedSize:
    """As a note would give it: a diameter, before any bonus."""
    zone = 2 * pattern.delta
    return ExpectedSize(
        name=pattern.position,
        unit="mm",
        nominal=None,
        lower=0.0,
        upper=zone,
        stated=(pattern.delta, zone),
        factors=(1.0,),
        is_whole=False,
    )


def _expected_size(evidence: Evidence, target: Target) -> ExpectedSize | None:
    readings = evidence.matched.by_name.get(target.name)
    numbers = readings.numbers if readings else np.zeros(0)
    limits = _known_good(target, numbers)
    if limits is None:
        return None
    units = readings.units if readings else {unit_given(None, None, target, evidence.plan)}
    return ExpectedSize(
        name=target.name,
        unit=target.unit,
        nominal=target.expected,
        lower=-np.inf if limits.lower is None else limits.lower,
        upper=np.inf if limits.upper is None else limits.upper,
        stated=_quotable(target, limits, readings),
        factors=_factors(units, target),
        is_whole=len(numbers) > 0 and not (numbers % 1).any(),
    )


def _known_good(target: Target, numbers: Floats) -> Stated | None:
    """A pattern's readings are judged together, so only those that were read are known to be good."""
    if target.size is not None and target.size.limited:
        return Stated(target.size.nominal, target.size.lower, target.size.upper)
    if target.pattern and len(numbers):
        return Stated(target.expected, float(numbers.min()), float(numbers.max()))
    return None


def _quotable(target: Target, limits: Stated, readings: MatchedReadings | None) -> tuple[float, ...]:
    figures = set(_figures(limits))
    if readings:
        for series in readings.series:
            figures.update(_figures(series.stated))
    if target.pattern and target.kind in ("x", "y"):
        figures.add(target.pattern.nominal(target.kind, target.holes))
    return tuple(figures)


def _factors(units: set[str], target: Target) -> tuple[float, ...]:
    return tuple({factor(unit, target.unit) or 1.0 for unit in units} or {1.0})


def _figures(stated: Stated) -> tuple[float, ...]:
    limits = [limit for limit in (stated.lower, stated.upper) if limit is not None]
    if stated.nominal is None:
        return tuple(limits)
    return stated.nominal, *limits, *(limit - stated.nominal for limit in limits)
