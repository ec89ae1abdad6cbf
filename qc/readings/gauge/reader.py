"""From a file of any format to the readings of one characteristic."""

import re
from collections import Counter
from dataclasses import replace

from qc.core.errors import refusal
from qc.core.place import Place
from qc.core.text import caseless
from qc.readings.gauge import stated
from qc.readings.gauge.files import read_file
from qc.readings.gauge.model import Contents, Reading, Statement, Study
from qc.readings.gauge.vocabulary import Meaning
from qc.readings.table import Source

_LIMITS = (Meaning.TOLERANCE, Meaning.LOWER, Meaning.UPPER)
_MANY_SPREADS = 10
"""Readings hardly differ if a stated number is so many times their range."""
_A_RANGE_OF_COUNTS = re.compile(r"\d+ ?[-–] ?\d+")


def read_study(source: Source, wanted: str = "", scale: float | None = None) -> Study:
    """`wanted` names a characteristic or a sheet. `scale`, a reading's rough size, tells 6,001 from 6001."""
    origin = Place(source.path)
    contents = read_file(source, wanted, scale)
    if not contents.readings:
        raise refusal(origin, "gauge_file.no_table")

    names = list(dict.fromkeys(reading.characteristic for reading in contents.readings))
    name = _chosen(names, wanted, origin, contents)
    readings = [reading for reading in contents.readings if reading.characteristic == name]
    readings = _spelt_alike(_without_counts(readings))
    _refuse_gaps_and_doubles(readings)
    _refuse_odd_part(readings)
    unit = _unit(readings)
    statements = [one for one in contents.statements if one.characteristic == name or len(names) == 1]
    tolerance = _tolerance(statements, unit, readings)
    return Study(
        origin=origin,
        readings=tuple(readings),
        characteristic=name or wanted,
        unit=unit,
        gauge=", ".join(dict.fromkeys(one.text for one in statements if one.meaning == Meaning.GAUGE)),
        tolerance=tolerance,
        unread_tolerances=tuple(one.text for one in statements if one.meaning in _LIMITS and not tolerance),
        reference=stated.number(statements, Meaning.REFERENCE, unit),
        is_guessed=contents.is_guessed,
        passed_over=tuple(dict.fromkeys(filter(None, contents.passed_over))),
        warnings=tuple(contents.warnings),
    )


def _tolerance(statements: list[Statement], unit: str, readings: list[Reading]) -> float | None:
    """A number that is about as large as readings which hardly differ is their nominal."""
    width, values = stated.tolerance(statements, unit), [reading.value for reading in readings]
    spread = max(values) - min(values)
    if width and width > _MANY_SPREADS * spread and abs(width - values[0]) < width / 2:
        return None
    return width


def _without_counts(readings: list[Reading]) -> list[Reading]:
    """Rows headed 1-10, 11-20 and so on hold the readings of one piece."""
    if all(_A_RANGE_OF_COUNTS.fullmatch(reading.operator) for reading in readings):
        return [replace(reading, part="", operator="", trial="") for reading in readings]
    return readings


def _chosen(names: list[str], wanted: str, origin: Place, contents: Contents) -> str:
    fitting = [name for name in names if wanted and caseless(name) == caseless(wanted)]
    if len(fitting) == 1:
        return fitting[0]
    is_a_sheet = caseless(contents.readings[0].place.sheet or "") == caseless(wanted)
    if len(names) == 1 and (not wanted or not names[0] or is_a_sheet):
        return names[0]
    if wanted and not is_a_sheet:
        raise refusal(origin, "gauge_file.no_such_characteristic", text=wanted, names=names)
    raise refusal(origin, "gauge_file.several", names=names)


def _spelt_alike(readings: list[Reading]) -> list[Reading]:
    """Operator "a" is operator "A". The first spelling stands."""
    parts: dict[str, str] = {}
    operators: dict[str, str] = {}
    alike = []
    for reading in readings:
        part = parts.setdefault(caseless(reading.part), reading.part)
        operator = operators.setdefault(caseless(reading.operator), reading.operator)
        alike.append(replace(reading, part=part, operator=operator))
    return alike


def _refuse_gaps_and_doubles(readings: list[Reading]) -> None:
    has_parts = any(reading.part for reading in readings)
    has_operators = any(reading.operator for reading in readings)
    first: dict[tuple[str, str, str], Reading] = {}
    for reading in readings:
        if (has_parts and not reading.part) or (has_operators and not reading.operator):
            raise refusal(reading.place, "gauge_file.no_owner", text=reading.value)
        earlier = first.setdefault((reading.part, reading.operator, reading.trial), reading)
        if reading.trial and earlier is not reading:
            part, operator = reading.part or "–", reading.operator or "–"
            raise refusal(
                reading.place,
                "gauge_file.twice",
                part=part,
                operator=operator,
                trial=reading.trial,
                earlier=earlier.place,
            )


def _refuse_odd_part(readings: list[Reading]) -> None:
    """Among numbered parts, a word is more likely the label of a sum than a part."""
    first = {reading.part: reading for reading in reversed(readings)}
    words = [part for part in first if not any(map(str.isdecimal, part))]
    if words and 2 * len(words) < len(first):
        raise refusal(first[words[-1]].place, "gauge_file.odd_part", text=words[-1])


def _unit(readings: list[Reading]) -> str:
    """The tolerance is given without a unit, so the readings must have only one."""
    counts = Counter(reading.unit for reading in readings)
    usual = counts.most_common(1)[0][0] or ("mm" if "mm" in counts else "")
    for reading in readings:
        if reading.unit not in ("", usual):
            raise refusal(reading.place, "gauge_file.units", unit=reading.unit)
    return usual
