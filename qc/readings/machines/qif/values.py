"""The numbers of one measurement, each with the limits that hold for it."""

import math
from dataclasses import dataclass
from typing import NamedTuple
from xml.etree.ElementTree import Element

from qc.core.numbers import NOISE, clean
from qc.readings import xml
from qc.readings.machines.qif.account import Account, Owner
from qc.readings.machines.qif.characteristics import Characteristic
from qc.readings.machines.qif.tolerances import POINT_PROFILE, Tolerance
from qc.readings.table import Stated
from qc.wording import Message

DEVIATION, PER_UNIT = ".deviation", ".per_unit"
"""What is added to a characteristic's name for numbers that have limits of their own."""

_EXTREMES = ("MinValue", "MaxValue")
_WORST_DEVIATIONS = ("WorstNegativeDeviation", "WorstPositiveDeviation")


class Value(NamedTuple):
    """One number. NaN stands for a measurement that has none."""

    number: float
    row: int
    stated: Stated
    suffix: str = ""

    def is_beyond(self, bonus: float = 0.0) -> bool:
        """Whether it is outside its limits."""
        lower, upper = self.stated.lower, self.stated.upper
        if lower is not None and self.number < lower - NOISE:
            return True
        return upper is not None and self.number > upper + bonus + NOISE


@dataclass(frozen=True, kw_only=True)
class ValueReader:
    """Reads one measurement, or one of its composite segments."""

    account: Account
    element: Element
    characteristic: Characteristic
    tolerance: Tolerance
    owner: Owner

    def read(self) -> list[Value]:
        """At least one value, if only NaN."""
        if self.tolerance.deviations is not None:
            values = self._profile(self.tolerance.deviations)
        elif self.tolerance.is_zone:
            values = self._zone()
        else:
            values = self._dimension()
        return values or [Value(math.nan, xml.line_of(self.element), self.tolerance.stated)]

    def _at(self, *paths: str) -> list[Value]:
        """The numbers at these paths, under the characteristic's own limits."""
        values = []
        for path in paths:
            for element in self.account.document.find_all(self.element, path):
                if (number := self.characteristic.scale.of(element)) is not None:
                    values.append(Value(number, xml.line_of(element), self.tolerance.stated))
        return values

    def _doubt(self, key: str, **values: object) -> None:
        self.account.doubt(self.element, Message(key, **values), self.owner, self.characteristic.name)

    def _dimension(self) -> list[Value]:
        values = self._at("Value", "RoughnessAverageValue")
        definition = self.characteristic.definition
        if definition is not None and definition.find("DimensionModifiers/SignificanceModifier") is not None:
            return values  # the limits are those of a mean or a range, say, so the extremes stay unread

        least, most = self._at("MinValue"), self._at("MaxValue")
        stated = self.tolerance.stated
        lacks_one = (stated.lower is not None and not least) or (stated.upper is not None and not most)
        if not values and (least or most) and lacks_one:
            self._doubt("qif.one_extreme")
        return values + least + most

    def _zone(self) -> list[Value]:
        """With a tolerance for each unit of length or area, MaxFlatness or its like is the overall form."""
        values = self._dimension()
        overall = self._at(f"Max{self.characteristic.kind}")
        per_unit = self.tolerance.per_unit
        if per_unit is not None:
            if overall:
                values = _under(values, Stated(upper=per_unit), PER_UNIT)
            elif self.tolerance.stated.upper is None:
                values = _under(values, Stated(upper=per_unit))
            if self.tolerance.stated.upper is not None and bool(values) != bool(overall):
                self._doubt("qif.one_of_two_forms")

        for value in overall + values:
            if value._replace(number=-value.number).is_beyond():
                self._doubt("qif.negative_zone")
        return overall + values

    def _profile(self, zone: Stated) -> list[Value]:
        """A point's value is a signed deviation. That of a line or a surface is a width, unless negative."""
        values, extremes = self._at("Value"), self._at(*_EXTREMES)
        worst, points = self._at(*_WORST_DEVIATIONS), self._at("PointDeviations/PointDeviation/Deviation")
        if not values and not points and _lack_an_end(extremes, worst):
            self._doubt("qif.one_extreme")
        if self.characteristic.kind == POINT_PROFILE:
            return values + extremes + worst + points

        widths, signed = _widths_and_deviations(values, extremes, deviations=worst + points)
        if signed and self.tolerance.floats:
            return widths + self._spread(signed)
        if not signed and not self.tolerance.floats:
            self._doubt_unequal_zone(widths, zone)
        return widths + _under(signed, zone, DEVIATION)

    def _spread(self, signed: list[Value]) -> list[Value]:
        """A zone that may be offset limits only how far the deviations lie apart."""
        numbers = [value.number for value in signed]
        if len(numbers) < 2:
            self._doubt("qif.one_extreme")
        return [signed[0]._replace(number=clean(max(numbers) - min(numbers)))]

    def _doubt_unequal_zone(self, widths: list[Value], zone: Stated) -> None:
        """A width does not tell on which side of the nominal the surface lies."""
        if zone.lower is None or zone.upper is None or abs(zone.lower + zone.upper) <= NOISE:
            return
        for width in widths:
            if not width.is_beyond() and width._replace(stated=zone).is_beyond():
                self._doubt("qif.unequal_zone")


def _under(values: list[Value], stated: Stated, suffix: str = "") -> list[Value]:
    return [value._replace(stated=stated, suffix=suffix) for value in values]


def _lack_an_end(extremes: list[Value], worst: list[Value]) -> bool:
    """Each pair tells both ends of a profile. One of a pair alone leaves the other end unknown."""
    return max(len(extremes), len(worst)) == 1


def _widths_and_deviations(
    values: list[Value], extremes: list[Value], *, deviations: list[Value]
) -> tuple[list[Value], list[Value]]:
    """The numbers of a line or a surface, sorted into those without and those with a sign."""
    widths = [value for value in values if value.number >= 0]
    signed = [value for value in values if value.number < 0] + deviations
    if _are_widths(extremes, values):
        return widths + extremes, signed
    return widths, signed + extremes


def _are_widths(extremes: list[Value], values: list[Value]) -> bool:
    """The extremes of a width are not negative, and it does not exceed them. Others are deviations."""
    numbers = [extreme.number for extreme in extremes]
    if any(number < 0 for number in numbers):
        return False
    return len(numbers) < 2 or all(value.number <= max(numbers) + NOISE for value in values)
