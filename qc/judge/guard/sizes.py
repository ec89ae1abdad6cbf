"""What a reading of each characteristic should be, for comparing numbers that were not judged."""

from dataclasses import dataclass

import numpy as np

from qc.core.arrays import Bools, Floats
from qc.core.numbers import NOISE
from qc.core.units import factor
from qc.judge.guard.evidence import Evidence
from qc.judge.matching import unit_given
from qc.plan.names import Target
from qc.readings.table import Stated

NEAR = 0.1
"""A number within this share of a nominal could be a reading of it."""


@dataclass(frozen=True)
class Size:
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
        if not self.nominal:
            return np.zeros(len(values), bool)
        return np.asarray(np.abs(values - self.nominal) <= NEAR * abs(self.nominal) + NOISE)

    def is_inside(self, values: Floats) -> Bools:
        return np.asarray((values >= self.lower - NOISE) & (values <= self.upper + NOISE))

    def is_stated(self, values: Floats) -> Bools:
        return np.asarray(
            np.isclose(np.abs(values)[:, None], np.abs(self.stated), rtol=0, atol=1e-6).any(axis=1)
        )


def sizes_of(evidence: Evidence) -> dict[str, Size]:
    """Each characteristic that has limits, and each reading of a hole pattern."""
    targets = {name: Target(name, size) for name, size in evidence.plan.characteristics.items()}
    targets |= {name: gathered.target for name, gathered in evidence.matched.by_name.items()}
    found = (_size(evidence, target) for target in targets.values() if target.numeric)
    return {size.name: size for size in found if size}


def _size(evidence: Evidence, target: Target) -> Size | None:
    gathered = evidence.matched.by_name.get(target.name)
    readings = gathered.values[np.isfinite(gathered.values)] if gathered else np.zeros(0)
    if target.size is not None and target.size.limited:
        limits = Stated(target.size.nominal, target.size.lower, target.size.upper)
    elif target.pattern and len(
        readings
    ):  # the gauge judges these together, so only those read are known good
        limits = Stated(target.expected, float(readings.min()), float(readings.max()))
    else:
        return None
    stated = _figures(limits)
    for series in gathered.series if gathered else ():
        stated += _figures(series.stated)
    if target.pattern and target.kind in ("x", "y"):
        stated += (target.pattern.nominal(target.kind, target.holes),)
    units = gathered.units if gathered else {unit_given(None, None, target, evidence.plan)}
    return Size(
        name=target.name,
        unit=target.unit,
        nominal=target.expected,
        lower=-np.inf if limits.lower is None else limits.lower,
        upper=np.inf if limits.upper is None else limits.upper,
        stated=tuple(set(stated)),
        factors=tuple({factor(unit, target.unit) or 1.0 for unit in units} or {1.0}),
        is_whole=bool(len(readings)) and not (readings % 1).any(),
    )


def _figures(stated: Stated) -> tuple[float, ...]:
    limits = [limit for limit in (stated.lower, stated.upper) if limit is not None]
    if stated.nominal is None:
        return tuple(limits)
    return stated.nominal, *limits, *(limit - stated.nominal for limit in limits)
