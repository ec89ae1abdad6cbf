"""Units of measure, their spellings, and the factors between them."""

import math
import re
import unicodedata
from typing import NamedTuple


class _Unit(NamedTuple):
    quantity: str
    size: float
    """In the first unit of its quantity."""
    spellings: str = ""
    """Others than its name, parted by spaces."""


_UNITS = {
    "mm": _Unit("length", 1.0, "millimeter millimetre millimeters millimetres milimet milimét 毫米"),
    "cm": _Unit("length", 10.0, "centimeter centimetre centimeters centimetres 厘米"),
    "m": _Unit("length", 1000.0, "meter metre meters metres mét"),
    "µm": _Unit("length", 0.001, "um micron microns micrometer micrometre micromet micrômét 微米"),
    "in": _Unit("length", 25.4, "inch inches \" '' ′′ ” zoll 英寸"),
    "deg": _Unit("angle", 1.0, "° o degree degrees độ grad 度"),
    "arcmin": _Unit("angle", 1 / 60, "' ′ ’ min minute minutes phút"),
    "rad": _Unit("angle", 180 / math.pi, "radian radians"),
    "kN": _Unit("force", 1.0),
    "N": _Unit("force", 0.001),
    "kgf": _Unit("force", 0.00980665),
    "HRC": _Unit("HRC", 1.0),
    "HB": _Unit("HB", 1.0, "hbw"),
    "HV": _Unit("HV", 1.0),
    "%": _Unit("%", 1.0),
}

_IN_BRACKETS = re.compile(r"(?P<name>.+)[(\[（](?P<unit>[^()\[\]]{1,14})[)\]）]")
_AS_LAST_WORD = re.compile(r"(?P<name>.*[^\s,/_])[\s,/_]+(?P<unit>[^\s,/_]{2,6}|°)")
_ALSO_WORDS = ("min", "độ", "rad")
"""Without brackets these end names, as in "bore min", "cao độ" and "tip rad"."""


def _key(text: str) -> str:
    return unicodedata.normalize("NFKC", text).casefold().strip().removesuffix(".")


_SPELLINGS = {_key(word): name for name, unit in _UNITS.items() for word in (name, *unit.spellings.split())}


def unit_named(text: str) -> str | None:
    """The unit that `text` spells, if it is one we know."""
    return _SPELLINGS.get(_key(text))


def split_unit(label: str) -> tuple[str, str | None]:
    """A name and the unit that ends it, as in "runout [µm]", "length, mm" or "bore_mm"."""
    label = label.strip()
    match = _IN_BRACKETS.fullmatch(label)
    if match and (unit := unit_named(match["unit"])):
        return match["name"].strip(), unit
    match = _AS_LAST_WORD.fullmatch(label)
    if match and (unit := unit_named(match["unit"])) and match["unit"].casefold() not in _ALSO_WORDS:
        return match["name"], unit
    return label, None


def quantity(unit: str) -> str:
    """What a unit measures. A unit we do not know measures only itself."""
    if unit in _UNITS:
        return _UNITS[unit].quantity
    return _key(unit)


def factor(given: str, wanted: str) -> float | None:
    """What turns a value in `given` into `wanted`; None if they measure different things."""
    if quantity(given) != quantity(wanted):
        return None
    if given in _UNITS and wanted in _UNITS:
        return _UNITS[given].size / _UNITS[wanted].size
    return 1.0
