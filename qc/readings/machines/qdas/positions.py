"""A Q-DAS position: a group whose coordinates must lie in a circle or an ellipse, not in a square."""

from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from qc.core.arrays import Floats
from qc.core.numbers import DIGITS, NOISE, clean
from qc.core.units import factor
from qc.readings.table import Series, Stated

AXES_BY_GROUP_KIND = {"2": 2, "10": 3}
"""K2008 of a position in a plane and in space, and how many coordinates each has."""

_WHOLE_ZONE = 100.0
_RADIUS_BELOW = 0.75
"""A written position under this share of the worked-out diameter may be a radius, and proves too little."""


def completed(position: Series, axes: Sequence[Series]) -> list[Series] | None:
    """The position, worked out where it was not written; then the share of its zone, if that is an ellipse.

    None if the coordinates do not tell the zone.
    """
    unit = position.unit or axes[0].unit
    scaled = [_in_unit(axis, unit) for axis in axes]
    coordinates = [axis for axis in scaled if axis is not None]
    if len(coordinates) < len(axes) or any(_target(axis.stated) is None for axis in coordinates):
        return None

    is_written = np.nan_to_num(position.values) != 0  # many writers fill the group's own field with 0
    diameters = 2 * _length([axis.values - (_target(axis.stated) or 0.0) for axis in coordinates])
    values = np.where(is_written, position.values, diameters.round(DIGITS))
    whole = replace(position, values=values, unit=unit, position=True)

    if not all(_half_width(axis.stated) > 0 for axis in coordinates):
        is_unclear = not position.stated.limited and any(axis.stated.limited for axis in coordinates)
        return None if is_unclear else [whole]
    radius = _radius([axis.stated for axis in coordinates])
    may_be_radii = (values < _RADIUS_BELOW * diameters).any()
    if radius and position.stated.limited and not may_be_radii:
        return [whole]
    if radius and not is_written.any():
        return [replace(whole, stated=Stated(upper=clean(2 * radius)), basic=False)]
    return [replace(whole, basic=not position.stated.limited), _share_of_zone(position, coordinates)]


def _share_of_zone(position: Series, axes: Sequence[Series]) -> Series:
    """How far each point lies from the middle of the ellipse, where its edge is 100 %."""
    shares = [(axis.values - _middle(axis.stated)) / _half_width(axis.stated) for axis in axes]
    return Series(
        name=f"{position.name}.zone",
        origin=position.origin,
        parts=position.parts,
        values=(_WHOLE_ZONE * _length(shares)).round(DIGITS),
        rows=position.rows,
        unit="%",
        stated=Stated(upper=_WHOLE_ZONE),
    )


def _in_unit(axis: Series, unit: str | None) -> Series | None:
    """None for an axis that is no length like the rest, such as a polar angle."""
    if unit is None or axis.unit is None:
        return axis if axis.unit in (None, "mm") else None
    times = factor(axis.unit, unit)
    if times is None:
        return None
    stated = Stated(*(value and clean(value * times) for value in vars(axis.stated).values()))
    return replace(axis, values=axis.values * times, stated=stated)


def _radius(axes: Sequence[Stated]) -> float | None:
    """Of the circle around the nominal point that the limits enclose, if they do."""
    radius = _half_width(axes[0])
    for axis in axes:
        if abs(_half_width(axis) - radius) > NOISE or abs(_middle(axis) - (_target(axis) or 0.0)) > NOISE:
            return None
    return radius


def _target(stated: Stated) -> float | None:
    if stated.nominal is None and _half_width(stated) > 0:
        return _middle(stated)
    return stated.nominal


def _middle(stated: Stated) -> float:
    return (stated.lower or 0.0) + _half_width(stated)


def _half_width(stated: Stated) -> float:
    if stated.lower is None or stated.upper is None:
        return 0.0
    return (stated.upper - stated.lower) / 2


def _length(components: Sequence[Floats]) -> Floats:
    length: Floats = np.hypot.reduce(np.array(components), axis=0)
    return length
