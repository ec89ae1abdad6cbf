"""From a file of any format to the readings of one characteristic."""

import re
from collections import Counter, defaultdict
from dataclasses import replace
from statistics import fmean

from qc.core.errors import refusal
from qc.core.place import Place
from qc.core.text import caseless
from qc.readings import delimited
from qc.readings.file import File
from qc.readings.formats import FORMATS
from qc.readings.gauge import machines, stated
from qc.readings.gauge.model import Contents, Reading, Statement, Study
from qc.readings.gauge.sheet import counts_up
from qc.readings.gauge.sheets import read_sheet
from qc.readings.gauge.vocabulary import KEYS, Meaning, factors_in, meaning
from qc.readings.grid import Grid
from qc.readings.table import Hints, Source
from qc.wording import Message

_HINTS = Hints(role=lambda label: "part" if meaning(label) in KEYS or factors_in(label) else None)
"""So that a study's own headings help to tell a text file's separator."""
_LIMITS = (Meaning.TOLERANCE, Meaning.LOWER, Meaning.UPPER)
_MANY_SPREADS = 10
_A_RANGE_OF_COUNTS = re.compile(r"\d+ ?[-–] ?\d+")
_DECIMAL_COMMA = re.compile(r"\s*([+-]?\d+)(?:,\d+)?\s*")


def read_study(source: Source, wanted: str = "", scale: float | None = None) -> Study:
    """`wanted` names a characteristic or a sheet. `scale`, a reading's rough size, tells 6,001 from 6001."""
    origin = Place(source.path)
    contents = _contents(source, wanted, scale)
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


def _contents(source: Source, wanted: str, scale: float | None) -> Contents:
    file = File(source, Hints())
    for machine in FORMATS[:-1]:  # the last is that of any sheet
        if machine.recognises(file):
            return machines.contents_of(machine.read([file], Hints())[0])

    grids = _grids(file)
    named = [grid for grid in grids if wanted and caseless(grid.origin.sheet or "") == caseless(wanted)]
    sheets, warnings = {}, list(file.warnings)
    for grid in named or grids:
        is_read = bool(named) or not grid.hidden
        own = read_sheet(grid, scale) if is_read and grid.height else Contents()
        if own.readings:
            sheets[grid.origin.sheet or ""] = own
        elif grid.readings.any():
            warnings.append(
                Message("warning.sheet_skipped" if is_read else "warning.sheet_hidden", sheet=grid.origin)
            )
    return _joined(sheets, warnings)


def _grids(file: File) -> list[Grid]:
    if file.is_workbook:
        return file.sheets
    separator = ";" if _is_one_column_with_commas(file.text) else None
    return [delimited.grid(file.text, file.source, _HINTS, separator)]


def _is_one_column_with_commas(text: str) -> bool:
    """Lines such as 6,001 are one reading each, unless they are numbered or stand under two headings."""
    lines = [line for line in text.split("\n") if line.strip()]
    matches = [_DECIMAL_COMMA.fullmatch(line) for line in lines]
    wholes = [float(match[1]) for match in matches if match]
    if 2 * len(wholes) <= len(lines) or counts_up(wholes):
        return False
    first = next(at for at, match in enumerate(matches) if match)
    return first == 0 or not re.search(r"\S,\S", re.sub(r"\d,\d", "", lines[first - 1]))


def _joined(sheets: dict[str, Contents], warnings: list[Message]) -> Contents:
    """Sheets that are each another operator's make one study. Otherwise each is a study of its own."""
    if _are_operators(sheets):
        warnings.append(Message("gauge_file.sheets_as_operators", names=list(sheets)))
        for sheet, own in sheets.items():
            own.readings = [replace(reading, operator=sheet) for reading in own.readings]
    operators = [{reading.operator for reading in own.readings} for own in sheets.values()]
    is_one_study = len(sheets) == 1 or (
        all(len(own) == 1 for own in operators) and len(set().union(*operators) - {""}) == len(sheets)
    )
    joined = Contents(warnings=warnings)
    for sheet, own in sheets.items():
        if not is_one_study:
            own.readings = [replace(reading, characteristic=sheet) for reading in own.readings]
        joined.readings += own.readings
        joined.statements += own.statements
        joined.passed_over += own.passed_over
        joined.warnings += own.warnings
        joined.is_guessed |= own.is_guessed
    return joined


def _are_operators(sheets: dict[str, Contents]) -> bool:
    """Whether they name no operator, and agree on each part much better than the parts agree."""
    means: list[dict[str, float]] = []
    for own in sheets.values():
        by_part = defaultdict(list)
        for reading in own.readings:
            by_part[reading.part].append(reading.value)
        means.append({part: fmean(values) for part, values in by_part.items()})
    readings = [reading for own in sheets.values() for reading in own.readings]
    if len(sheets) < 2 or len({(one.operator, one.characteristic) for one in readings}) > 1:
        return False
    if readings[0].operator or any(own.keys() != means[0].keys() for own in means):
        return False
    between_sheets = max(abs(own[part] - mean) for own in means for part, mean in means[0].items())
    return 2 * between_sheets < max(means[0].values()) - min(means[0].values())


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
