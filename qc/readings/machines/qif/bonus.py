"""The bonus of a tolerance at maximum or least material, from the measured size of its feature."""

import math
from enum import StrEnum
from typing import NamedTuple
from xml.etree.ElementTree import Element

from qc.core.numbers import clean
from qc.readings.machines.qif.account import Account
from qc.readings.machines.qif.document import Document
from qc.readings.machines.qif.measurements import Measurement
from qc.readings.machines.qif.tolerances import Condition

_SIZE_KINDS = ("Diameter", "SphericalDiameter", "Width")


class _Side(StrEnum):
    """As InternalExternal spells it."""

    HOLE = "INTERNAL"
    SHAFT = "EXTERNAL"


class _Departures(NamedTuple):
    """How near the readings of a size come to each of its limits."""

    above_lower: float
    below_upper: float


class _Sizes:
    """The sizes that were measured on one part."""

    def __init__(self, measurements: list[Measurement]) -> None:
        self._by_feature: dict[str, list[Measurement]] = {}
        self._by_definition: dict[Element | None, list[Measurement]] = {}
        for size in measurements:
            stated = size.tolerance.stated
            if stated.lower is None or stated.upper is None or math.isnan(size.values[0].number):
                continue
            self._by_definition.setdefault(size.characteristic.definition, []).append(size)
            for feature in size.features:
                self._by_feature.setdefault(feature, []).append(size)

    def of(self, zone: Measurement) -> list[Measurement]:
        """The sizes of all the zone's features; none, unless each has one."""
        definition = zone.tolerance.size_definition
        if definition is not None:
            defined = self._by_definition.get(definition, [])
            if not zone.features or not any(size.features for size in defined):
                return defined

        sizes = []
        for feature in zone.features:
            own = [size for size in self._by_feature.get(feature, []) if _is_meant(size, definition)]
            if not own:
                return []
            sizes += own
        return sizes


def _is_meant(size: Measurement, definition: Element | None) -> bool:
    if definition is None:
        return size.characteristic.kind in _SIZE_KINDS
    return size.characteristic.definition is definition


def grant_bonuses(account: Account, measurements: list[Measurement]) -> None:
    """Give each zone among one part's measurements its bonus, and the departures of its feature's size."""
    sizes = _Sizes(measurements)
    for measurement in measurements:
        for zone in measurement.with_segments:
            if not zone.tolerance.is_zone:
                continue
            departures = _departures(sizes.of(zone))
            if departures:
                zone.above_lower, zone.below_upper = departures
            zone.bonus = _bonus(zone, departures, _side(account.document, zone.features))
            _warn_of_withheld_bonus(account, zone, departures)


def _departures(sizes: list[Measurement]) -> _Departures | None:
    """A size beyond a limit counts as one on that limit."""
    above, below = [], []
    for size in sizes:
        for value in size.values:
            lower, upper = value.stated.lower, value.stated.upper
            if lower is not None and upper is not None:
                inside = min(max(value.number, lower), upper)
                above.append(inside - lower)
                below.append(upper - inside)
    return _Departures(min(above), min(below)) if above else None


def _side(document: Document, features: list[str]) -> _Side | None:
    """Whether the features are all holes or all shafts; None if the file does not say so."""
    sides = set()
    for feature in features:
        nominal = document.target(document.find(document.with_id(feature), "FeatureNominalId"))
        definition = document.target(document.find(nominal, "FeatureDefinitionId"))
        sides.add(document.text(definition, "InternalExternal"))
    for side in _Side:
        if sides == {side}:
            return side
    return None


def _bonus(zone: Measurement, departures: _Departures | None, side: _Side | None) -> float:
    """A stated bonus counts as far as the size can give it.

    Without one, a feature that may be a hole or a shaft gets the smaller of the two.
    """
    tolerance = zone.tolerance
    if tolerance.condition is None:
        return 0.0
    if departures is None:
        bonus = zone.stated_bonus or 0.0
    elif zone.stated_bonus is None:
        bonus = min(_possible_bonuses(departures, side, tolerance.condition))
    else:
        bonus = min(zone.stated_bonus, max(_possible_bonuses(departures, side, tolerance.condition)))
    if tolerance.most_bonus is not None:
        bonus = min(bonus, tolerance.most_bonus)
    return clean(max(bonus, 0.0))


def _possible_bonuses(departures: _Departures, side: _Side | None, condition: Condition) -> list[float]:
    """A hole has most material at its lower limit, and a shaft least."""
    if side is None:
        return list(departures)
    if (side, condition) in ((_Side.HOLE, Condition.MAXIMUM), (_Side.SHAFT, Condition.LEAST)):
        return [departures.above_lower]
    return [departures.below_upper]


def _warn_of_withheld_bonus(account: Account, zone: Measurement, departures: _Departures | None) -> None:
    """Only where the zone fails without it."""
    beyond = [value for value in zone.values if value.is_beyond(zone.bonus)]
    name = zone.characteristic.name + zone.suffix
    if zone.stated_bonus is not None:
        if any(not value.is_beyond(zone.stated_bonus) for value in beyond):
            account.warn("qif.bonus_too_large", zone.element, name, stated=zone.stated_bonus, due=zone.bonus)
    elif beyond and zone.tolerance.condition and departures is None:
        account.warn("qif.no_size", zone.element, name)
