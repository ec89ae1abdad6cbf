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
    coordinates = _coordinates(axes, unit)
    if coordinates is None:
        return None

    is_written = np.nan_to_num(position.values) != 0  # many writers fill the group's own field with 0
    diameters = _diameters(coordinates)
    values = np.where(is_written, position.values, diameters.round(DIGITS))
    whole = replace(position, values=values, unit=unit, position=True)

    limits = [axis.stated for axis in coordinates]
    if not _enclose_a_zone(limits):
        return [whole] if _needs_no_zone(position.stated, limits) else None
    if radius := _radius(limits):
        may_be_radii = (values < _RADIUS_BELOW * diameters).any()
        if position.stated.limited and not may_be_radii:
            return [whole]
        if not is_written.any():
            return [replace(whole, stated=Stated(upper=clean(2 * radius)), basic=False)]
    return [replace(whole, basic=not position.stated.limited), _share_of_zone(position, coordinates)]


def _coordinates(axes: Sequence[Series], unit: str | None) -> list[Series] | None:
    """The axes in the position's unit. None unless each is a length with a nominal point."""
    coordinates = []
    for axis in axes:
        scaled = _in_unit(axis, unit)
        if scaled is None or _target(scaled.stated) is None:
            return None
        coordinates.append(scaled)
    return coordinates


def _diameters(coordinates: Sequence[Series]) -> Floats:
    """Twice each point's distance from the nominal point."""
    return 2 * _length([axis.values - (_target(axis.stated) or 0.0) for axis in coordinates])


def _enclose_a_zone(axes: Sequence[Stated]) -> bool:
    return all(_half_width(axis) > 0 for axis in axes)


def _needs_no_zone(position: Stated, axes: Sequence[Stated]) -> bool:
    """The position has a limit of its own, or else nothing has one."""
    return position.limited or not any(axis.limited for axis in axes)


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
    return replace(axis, values=axis.values * times, stated=axis.stated.scaled(times))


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
