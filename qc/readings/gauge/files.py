"""All that one file holds of a gauge study: a machine's readings, or those of its sheets together."""

import re
from collections import defaultdict
from dataclasses import replace
from statistics import fmean

from qc.core.text import caseless
from qc.readings import delimited
from qc.readings.file import File
from qc.readings.formats import FORMATS
from qc.readings.gauge import machines
from qc.readings.gauge.model import Contents
from qc.readings.gauge.sheet import counts_up
from qc.readings.gauge.sheets import read_sheet
from qc.readings.gauge.vocabulary import KEYS, factors_in, meaning
from qc.readings.grid import Grid
from qc.readings.table import Hints, Source
from qc.wording import Message

_HINTS = Hints(role=lambda label: "part" if meaning(label) in KEYS or factors_in(label) else None)
"""So that a study's own headings help to tell a text file's separator."""
_DECIMAL_COMMA = re.compile(r"\s*([+-]?\d+)(?:,\d+)?\s*")


def read_file(source: Source, wanted: str, scale: float | None) -> Contents:
    """Of a workbook, only the sheet that `wanted` names, if it names one."""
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
