"""Units of measure, their spellings, and the factors between them."""

import math
import re
import unicodedata

# unit: (what it measures, its size, other spellings)
_UNITS: dict[str, tuple[str, float, str]] = {
    "mm": ("length", 1.0, "millimeter millimetre millimeters millimetres milimet milimét 毫米"),
    "cm": ("length", 10.0, "centimeter centimetre centimeters centimetres 厘米"),
    "m": ("length", 1000.0, "meter metre meters metres mét"),
    "µm": ("length", 0.001, "um micron microns micrometer micrometre micromet micrômét 微米"),
    "in": ("length", 25.4, "inch inches \" '' ′′ ” zoll 英寸"),
    "deg": ("angle", 1.0, "° o degree degrees độ grad 度"),
    "arcmin": ("angle", 1 / 60, "' ′ ’ min minute minutes phút"),
    "rad": ("angle", 180 / math.pi, "radian radians"),
    "kN": ("force", 1.0, ""),
    "N": ("force", 0.001, ""),
    "kgf": ("force", 0.00980665, ""),
    "HRC": ("HRC", 1.0, ""),
    "HB": ("HB", 1.0, "hbw"),
    "HV": ("HV", 1.0, ""),
    "%": ("%", 1.0, ""),
}


def _key(text: str) -> str:
    return unicodedata.normalize("NFKC", text).casefold().strip().removesuffix(".")


_SPELLINGS = {_key(word): unit for unit, (_, _, words) in _UNITS.items() for word in (unit, *words.split())}


def unit_named(text: str) -> str | None:
    """The unit that `text` spells, if it is one we know."""
    return _SPELLINGS.get(_key(text))


def split_unit(label: str) -> tuple[str, str | None]:
    """A name and the unit that ends it, as in "runout [µm]", "length, mm" or "bore_mm"."""
    label = label.strip()
    if (match := re.fullmatch(r"(.+)[(\[（]([^()\[\]]{1,14})[)\]）]", label)) and (
        unit := unit_named(match[2])
    ):
        return match[1].strip(), unit
    match = re.fullmatch(r"(.*[^\s,/_])[\s,/_]+([^\s,/_]{2,6}|°)", label)
    if match and (unit := unit_named(match[2])) and match[2].casefold() not in ("min", "độ", "rad"):
        return match[1], unit
    return label, None


def quantity(unit: str) -> str:
    """What a unit measures. A unit we do not know measures only itself."""
    return _UNITS[unit][0] if unit in _UNITS else _key(unit)


def factor(given: str, wanted: str) -> float | None:
    """What turns a value in `given` into `wanted`; None if they measure different things."""
    if quantity(given) != quantity(wanted):
        return None
    return _UNITS[given][1] / _UNITS[wanted][1] if given in _UNITS and wanted in _UNITS else 1.0
