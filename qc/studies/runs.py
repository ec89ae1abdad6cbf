"""The lot as runs: one value a part of each characteristic, in the order of measuring."""

from dataclasses import dataclass

import numpy as np

from qc.core.arrays import Floats, Ints
from qc.plan import Characteristic
from qc.result import Measured, Position, Result

NO_SUBGROUP = 0

_FAR_FROM_ZERO = 20
"""In standard deviations. So far from it, zero does not shape a size that merely has no lower limit."""


@dataclass(frozen=True, kw_only=True)
class Run:
    """The values of a size, or the margins of a pattern's gauge. Parts without a value are left out."""

    name: str
    unit: str
    parts: Ints
    """The place of each value's part in the lot."""
    values: Floats
    subgroups: Ints | None
    is_limited: bool
    starts_at_zero: bool = False
    is_margin: bool = False


def runs(result: Result) -> list[Run]:
    """Element sizes have none, since they count only through their pattern."""
    found = [of_a_size(row, result.subgroups) for row in result.measured if not row.pattern]
    found += [of_a_pattern(position, result.subgroups) for position in result.positions]
    return [run for run in found if len(run.values)]


def of_a_size(row: Measured, subgroups: Ints | None) -> Run:
    """Each part's deciding value."""
    parts, values = np.flatnonzero(np.isfinite(row.value)), row.value
    if len(parts) < len(values):
        values = values[parts]
    return Run(
        name=row.name,
        unit=row.size.unit,
        parts=parts,
        values=values,
        subgroups=_of_parts(subgroups, parts),
        is_limited=row.size.limited,
        starts_at_zero=_starts_at_zero(row.size, values),
    )


def of_a_pattern(position: Position, subgroups: Ints | None) -> Run:
    """The margin of each part that has a computed gauge."""
    parts = np.flatnonzero(position.has_gauge_margin)
    return Run(
        name=position.pattern.position,
        unit="mm",
        parts=parts,
        values=position.margin[parts],
        subgroups=_of_parts(subgroups, parts),
        is_limited=True,
        is_margin=True,
    )


def _of_parts(subgroups: Ints | None, parts: Ints) -> Ints | None:
    if subgroups is None or len(parts) == len(subgroups):
        return subgroups
    return subgroups[parts]


def _starts_at_zero(size: Characteristic, values: Floats) -> bool:
    """Its ideal is zero, as a runout's is. A hub's diameter has only a largest value too, but is not so."""
    if size.upper is None or size.upper <= 0 or size.nominal or size.lower:
        return False
    if not len(values) or values.min() < 0:
        return False
    if size.lower_is_natural or size.kind != "size":
        return True
    return bool(values.mean() <= _FAR_FROM_ZERO * values.std())
