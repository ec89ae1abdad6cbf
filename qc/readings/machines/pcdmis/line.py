"""One line of a PC-DMIS report: an axis of a dimension, and what each of its columns means."""

import re
from dataclasses import dataclass

from qc.core.units import quantity
from qc.readings.ledger import Role
from qc.readings.machines.entries import NO_CLAIM
from qc.readings.table import GO, NO_GO

_LIMITS = ("NOMINAL", "+TOL", "-TOL", "BONUS")
CAPITALS = (*_LIMITS, "MEAS", "DEV", "OUTTOL", "MAX", "MIN")
"""The titles of the columns of numbers. They stay English in every language."""

TRUE_POSITION = "TP"
_ANGLES = ("A", "PA")
_PROFILE = re.compile(r"prof|perfil|biên dạng|轮廓|輪郭|윤곽", re.IGNORECASE)
_IN_BRACKETS = re.compile(r"\(([^()]+)\)$")
_ROUNDING = 0.0021
"""A report prints three decimals or more, so a difference of two figures is out by less than this."""


@dataclass(frozen=True, kw_only=True)
class Line:
    """A row under the header of a block."""

    row: int
    columns: dict[str, int]
    """The column of each capital."""
    key: tuple[str, ...]
    """The texts before the numbers: the dimension, its description, its feature and its axis."""
    axis: str
    block_unit: str | None
    numbers: dict[str, float]
    """By capital."""

    def number(self, capital: str) -> float:
        """0 for an empty column."""
        return self.numbers.get(capital, 0.0)

    def has(self, *capitals: str) -> bool:
        """Whether all these columns are filled."""
        return all(capital in self.numbers for capital in capitals)

    @property
    def is_position(self) -> bool:
        """It is the true position itself, and not one of its coordinates."""
        return self.axis == TRUE_POSITION

    @property
    def is_profile(self) -> bool:
        """Its MEAS is a width, so it is judged by MAX and MIN."""
        if not self.has("MAX", "MIN") or self.number("NOMINAL"):
            return False
        return any(map(_PROFILE.search, self.key)) or (self.axis == "M" and self.number("-TOL") != 0)

    @property
    def is_mirrored(self) -> bool:
        """With positive reporting, a negative nominal's tolerances are of its magnitude. DEV shows it."""
        nominal = self.number("NOMINAL")
        return nominal < 0 and self.number("DEV") * (self.number("MEAS") - nominal) < 0

    @property
    def unit(self) -> str | None:
        """An angle is in degrees, though its block names the unit of lengths."""
        if self.axis in _ANGLES and (self.block_unit is None or quantity(self.block_unit) == "length"):
            return "deg"
        return self.block_unit

    @property
    def judged_by(self) -> tuple[str, ...]:
        """The capitals of its readings."""
        if self.is_profile:
            return ("MAX", "MIN")
        return ("MEAS",)

    @property
    def claim(self) -> int:
        """The report's own verdict."""
        if not self.has("OUTTOL", "MEAS"):
            return NO_CLAIM
        return NO_GO if self.number("OUTTOL") else GO

    @property
    def bonus(self) -> float:
        """A size has none. On its row, BONUS is what it gives the position."""
        if self.number("NOMINAL"):
            return 0.0
        return self.number("BONUS")

    @property
    def names(self) -> tuple[str, ...]:
        """From the shortest, CIR_1.X, to the whole key."""
        dimension, *others = [text for text in self.key if text != self.axis] or [self.axis]
        feature = _feature_among(others) or dimension
        return _joined(feature, self.axis), _joined(dimension, feature, self.axis), _joined(*self.key)

    def role(self, capital: str) -> Role:
        """What the ledger takes one of its columns for."""
        if capital in _LIMITS:
            return Role.LIMIT
        if capital == "OUTTOL":
            return Role.VERDICT
        if capital in self.judged_by:
            return Role.READING
        if self._follows_from_readings(capital):
            return Role.DERIVED
        return Role.UNREAD

    def _follows_from_readings(self, capital: str) -> bool:
        value = self.number("MEAS")
        if capital == "DEV":
            return abs(abs(self.number("DEV")) - abs(value - self.number("NOMINAL"))) < _ROUNDING

        # Of a form or a profile, MEAS is the width that MAX and MIN take up.
        most, least = self.number("MAX"), self.number("MIN")
        widths = (most - least, max(most, 0) - min(least, 0), 2 * max(abs(most), abs(least)))
        return any(abs(value - width) < _ROUNDING for width in widths)


def _feature_among(texts: list[str]) -> str:
    """That which a description ends with in brackets; or else the last text that is no segment's number."""
    for text in texts:
        if match := _IN_BRACKETS.search(text):
            return match[1]
    for text in reversed(texts):
        if not text.isdecimal():
            return text
    return ""


def _joined(*pieces: str) -> str:
    return ".".join(dict.fromkeys(filter(None, pieces)))
