"""Limits in one cell, as a drawing writes them: 40 ± 0.1, Ø12 +0.03/0, 25 H7, ≤ 0.05, 4X Ø.201 ±.003."""

import re
from collections.abc import Callable
from typing import NamedTuple

from qc.core.numbers import NOISE, clean
from qc.core.text import deviations_in
from qc.core.units import unit_named
from qc.readings.cells import SIGNS
from qc.readings.table import Stated

Fits = Callable[[float, str], tuple[float, float] | None]

_NUMBER = r"(?:\d+\.?\d*|\.\d+)"
_SIGNED = rf"[+-]?{_NUMBER}"
_COUNT = r"^\d{1,3} ?[xX×] *(?=[ØøΦφ⌀∅R.]| )|^\d{1,3}(?:[xX×] |-(?=[ØøΦφ⌀∅R]))|\(?\d{1,3} ?(?:X|PL|PLCS)\)?$"
_UNIT = re.compile(r"(?<=[\d ])\(?(mm|cm|[µμu]m|inch|in|\"|°|deg|độ|HRC|HB|HV|kN|N|%)\)?(?![^\W\d])", re.I)
_AT_MOST = r"≤|≦|<=|=<|max\.?|maximum|tối đa|không quá|up to"
_AT_LEAST = r"≥|≧|>=|min\.?|minimum|tối thiểu"
_ZONE_FROM_ZERO = r"Ra|Rz|[⏥⏤⌭◯○∥⊥⟂↗⌰◎]"
_JUST_BEYOND = 10 * NOISE
"""What makes < of ≤."""
_ALIKE = 0.8
"""Of two limits of one size, the smaller is at least this share of the larger."""
_LEAST_MICRONS, _WIDEST_SHARE = 4, 0.25
"""A whole deviation of at least so much, and of more than this share of its nominal, is hardly in mm."""
_STARTS = re.compile(rf"(?<![^\s(\[:,])(?=[\d.ØøΦφ⌀∅≤≥≦≧<>(]|R\.?\d|(?i:max|min)\.? ?\d|{_ZONE_FROM_ZERO})")


class Requirement(NamedTuple):
    stated: Stated
    unit: str | None = None
    reference: bool = False
    """It is given for information, as (25) or 25 REF."""


def requirement(text: str, fits: Fits) -> Requirement | None:
    """None unless the whole text is understood."""
    bare = " ".join(text.translate(SIGNS).split())
    if "." in bare and re.search(r"\d,\d{3}\b", bare):  # beside a point, a comma parts the thousands
        bare = re.sub(r"(?<=[1-9]),(?=\d{3}(?!\d))", "", bare)
    units = {unit_named(unit) for unit in _UNIT.findall(bare)}
    if len(units) > 1:
        return None
    bare = re.sub(_COUNT, "", _UNIT.sub(" ", bare.replace(",", ".")).strip())
    bare = " ".join(re.sub(r"[ØøΦφϕ⌀∅]|^S?R(?= ?[\d.])", " ", bare).split())
    unit = next(iter(units), None)
    if reference := re.fullmatch(rf"\(({_SIGNED})\)|({_SIGNED}) ?\(?(?i:ref|basic|bsc)\.?\)?", bare):
        return Requirement(Stated(float(reference[1] or reference[2])), unit, reference=True)
    stated = (
        _one_limit(bare) or _two_limits(bare) or _toleranced(bare, fits if unit in (None, "mm") else None)
    )
    return None if stated is None else Requirement(stated, unit)


def name_and_requirement(label: str, fits: Fits) -> tuple[str, Requirement | None]:
    """A label such as "Length (32 0/-0.2)" in its two parts."""
    for start in list(_STARTS.finditer(label))[:6]:
        name, rest = label[: start.start()], label[start.start() :]
        if name.rstrip().endswith(("(", "[")):
            rest = re.sub(r"[)\]]", "", rest, count=1)
        found = requirement(rest, fits)
        if found and (found.stated.limited or re.match("[ØøΦφ⌀∅]", rest)):
            return name.rstrip(" ([:,"), found
    return label, None


def _one_limit(text: str) -> Stated | None:
    for words, is_upper in ((_AT_MOST, True), (_AT_LEAST, False)):
        pattern = rf"(?:Ra|Rz)? ?(?:(?:{words}) ?:? ?({_SIGNED})|({_SIGNED}) ?(?:{words}))"
        if match := re.fullmatch(pattern, text, re.IGNORECASE):
            limit = float(match[1] or match[2])
            return Stated(upper=limit) if is_upper else Stated(lower=limit)
    if match := re.fullmatch(rf"([<>]) ?({_SIGNED})", text):
        if match[1] == "<":
            return Stated(upper=clean(float(match[2]) - _JUST_BEYOND))
        return Stated(lower=clean(float(match[2]) + _JUST_BEYOND))
    match = re.fullmatch(rf"(?:{_ZONE_FROM_ZERO}) ?({_NUMBER})(?: [A-Z])*", text)
    return Stated(None, 0.0, float(match[1])) if match else None


def _two_limits(text: str) -> Stated | None:
    """25.000-25.033 or 25.033/25.000. But 32-0.2 is a size with one deviation."""
    match = re.fullmatch(rf"(-?{_NUMBER}) ?([-~/÷]|to|đến|\.\.\.?|…) ?({_SIGNED})", text)
    if not match:
        return None
    first, second = float(match[1]), float(match[3])
    if first > second and second < _ALIKE * first:
        return None
    if match[2] == "/" and not 0 < second < first / _ALIKE:
        return None
    return Stated(None, min(first, second), max(first, second))


def _toleranced(text: str, fits: Fits | None) -> Stated | None:
    match = re.fullmatch(rf"(-?{_NUMBER}) ?([A-Za-z]{{1,2}}\d{{1,2}}(?![.\d]))?(?: |(?=[±+(-])|$)(.*)", text)
    if not match:
        return None
    nominal, fit, written = float(match[1]), match[2], match[3].strip(" ()")
    if not fit and not written:
        return Stated(nominal)
    deviations = _deviations(written)
    if fits and not written:
        deviations = fits(nominal, fit)
    if deviations is None or _look_like_microns(nominal, deviations):
        return None
    return Stated(nominal, clean(nominal + deviations[0]), clean(nominal + deviations[1]))


def _look_like_microns(nominal: float, deviations: tuple[float, float]) -> bool:
    """As in 25 +21/0."""
    widest = max(map(abs, deviations))
    return widest >= _LEAST_MICRONS and widest % 1 == 0 and widest > _WIDEST_SHARE * abs(nominal) > 0


def _deviations(text: str) -> tuple[float, float] | None:
    if re.fullmatch(rf"[+-] ?{_NUMBER}", text):  # the other deviation is 0
        deviation = float(text.replace(" ", ""))
        return min(deviation, 0.0), max(deviation, 0.0)
    return deviations_in(re.sub(r"(?<=\d)(?: +|; ?)(?=[\d+-])", "/", text))
