"""Every reading of the lot, and what was worked out from them."""

import math
from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from qc.core.arrays import Floats, Ints
from qc.core.numbers import NOISE, decimals_to_tell
from qc.plan import Characteristic
from qc.readings.table import GO, NO, NO_GO, YES
from qc.report import overview
from qc.report.pdf import cells
from qc.report.pdf.blocks import JSON_FORM
from qc.report.pdf.pages import Pages
from qc.report.pdf.table import Column, Loud
from qc.result import MOST_PRINTED_PARTS, PASS, Measured, RawReadings, Result
from qc.wording import Voice

_ACROSS = 9
"""The most columns of figures on a page."""
_LONGEST_ID_AS_A_HEADING = 60
_FEW_PARTS, _MANY_LINES = 4, 60
_WORDS = {GO: "verdict.go", NO_GO: "verdict.no_go", YES: "verdict.yes", NO: "verdict.no"}


class _Line(NamedTuple):
    name: str
    texts: dict[int, str]
    """By part."""


def section(pages: Pages, result: Result) -> None:
    """A column a part for a few parts; else a row a part, in bands where one page is too narrow."""
    voice = pages.voice
    verdicts = cells.verdicts(voice)
    results = {part: verdicts[code] for part, code in enumerate(result.verdicts.tolist())}
    for part in np.flatnonzero(result.looked_at & (result.verdicts == PASS)).tolist():
        results[part] = voice("verdict.looked_at")
    lines = [*_as_read(pages, result), *_worked_out(pages, result), _Line(voice("label.result"), results)]
    pages.heading(voice("heading.readings"))
    pages.note(voice("text.readings"))
    if _fits_a_column_a_part(result.parts, lines):
        _a_column_a_part(pages, result.parts, lines)
        return
    bands = math.ceil(len(lines) / _ACROSS)
    width = math.ceil(len(lines) / bands)
    for start in range(0, len(lines), width):
        _a_row_a_part(pages, result.parts, lines[start : start + width])


def left_to_the_json(pages: Pages, result: Result) -> None:
    """In place of the tables, for a large lot."""
    pages.heading(pages.voice("heading.readings"), 40)
    pages.text(pages.voice("text.readings_in_json", n=len(result.parts), most=MOST_PRINTED_PARTS))
    pages.late_line(JSON_FORM)


def _fits_a_column_a_part(parts: list[str], lines: list[_Line]) -> bool:
    if len(parts) >= _ACROSS or max(map(len, parts)) > _LONGEST_ID_AS_A_HEADING:
        return False
    is_long_and_thin = len(parts) < _FEW_PARTS and len(lines) > _MANY_LINES
    return not is_long_and_thin


def _a_column_a_part(pages: Pages, parts: list[str], lines: list[_Line]) -> None:
    columns = [Column(pages.voice("label.characteristic"), 2.8)]
    columns += [Column(name, 1, right=True) for name in parts]
    rows = []
    for line in lines:
        rows.append([line.name, *(line.texts.get(part, "") for part in range(len(parts)))])
    pages.table(columns, rows, size=7)


def _a_row_a_part(pages: Pages, parts: list[str], band: list[_Line]) -> None:
    columns = [Column(pages.voice("label.part"), 0.9)]
    columns += [Column(line.name, 1, right=True) for line in band]
    rows = []
    for part in sorted({part for line in band for part in line.texts}):
        rows.append([parts[part], *[line.texts.get(part, "") for line in band]])
    pages.keep(60)
    pages.table(columns, rows, size=7)


def _as_read(pages: Pages, result: Result) -> Iterator[_Line]:
    """A line for each name, and a further one for each repeat of its readings."""
    # The limits of a mean do not hold for its single readings.
    judged = {own.name: own for own in result.measured if own.size.kind != "mean"}
    for taken in result.taken:
        repeats = _by_repeat(taken.parts, _texts(pages.voice, taken, judged.get(taken.name)))
        name, unit = pages.name(taken.name), ""
        if taken.unit not in ("", "mm"):
            unit = f" ({pages.voice.unit(taken.unit)})"
        if len(repeats) == 1:
            yield _Line(name + unit, repeats[0])
            continue
        for number, texts in enumerate(repeats, 1):
            yield _Line(f"{name} {number}{unit}", texts)


def _by_repeat(parts: Ints, texts: list[str]) -> list[dict[int, str]]:
    """Each part's first text, then each part's second, and so on."""
    repeats: list[dict[int, str]] = []
    seen: dict[int, int] = {}
    for part, text in zip(parts.tolist(), texts, strict=True):
        repeat = seen.get(part, 0)
        seen[part] = repeat + 1
        if repeat == len(repeats):
            repeats.append({})
        repeats[repeat][part] = text
    return repeats


def _worked_out(pages: Pages, result: Result) -> Iterator[_Line]:
    voice = pages.voice
    read = {taken.name for taken in result.taken}
    for measured in result.measured:
        parts = np.flatnonzero(np.isfinite(measured.value))
        if _is_worked_out(measured, parts, read):
            texts = _numbers(voice, measured.size, measured.value[parts])
            _mark_those_beyond(voice, texts, measured, parts, measured.value[parts])
            yield _Line(f"= {pages.name(measured.name)}", dict(zip(parts.tolist(), texts, strict=True)))
        if measured.uncertainty and not measured.pattern and measured.size.limited:
            shares = {part: cells.percent(voice, measured.probability_at(part)) for part in parts.tolist()}
            yield _Line(f"{pages.name(measured.name)}: {voice('label.probability')}", shares)


def _is_worked_out(measured: Measured, parts: Ints, read: set[str]) -> bool:
    """A mean, a range, or an element size that comes from coordinates and decides."""
    size = measured.size
    if size.kind == "mean" or (size.source in read and size.numeric):
        return True
    is_one_element_size = bool(measured.pattern) and measured.names is None
    return is_one_element_size and measured.name not in read and bool(measured.counts[parts].any())


def _texts(voice: Voice, taken: RawReadings, measured: Measured | None) -> list[str]:
    size = measured.size if measured else Characteristic(name="", clause="", derivation="", unit=taken.unit)
    texts = _numbers(voice, size, taken.values)
    for at in np.flatnonzero(taken.words).tolist():
        texts[at] = voice(_WORDS[int(taken.words[at])])
        if taken.words[at] == NO_GO:
            texts[at] = Loud(f"*{texts[at]}")
    if measured:
        _mark_those_beyond(voice, texts, measured, taken.parts, taken.values)
    return texts


def _numbers(voice: Voice, size: Characteristic, values: Floats) -> list[str]:
    """All with the same decimals. They get their decimal sign in one go, which is much quicker."""
    if not len(values):
        return []
    places = overview.decimals(size, values[np.isfinite(values)])
    rounded = (np.round(values, places) + 0.0).tolist()
    return voice.figures(" ".join([f"{value:.{places}f}" for value in rounded])).split(" ")


def _mark_those_beyond(
    voice: Voice, texts: list[str], measured: Measured, parts: Ints, values: Floats
) -> None:
    """With a star, and with enough digits to tell them from their limit."""
    beyond = (values < measured.lower[parts] - NOISE) | (values > measured.upper[parts] + NOISE)
    if not beyond.any():
        return
    places = overview.decimals(measured.size, values[np.isfinite(values)])
    for at in np.flatnonzero(beyond).tolist():
        value = float(values[at])
        enough = decimals_to_tell(value, *measured.limits_at(int(parts[at])), places)
        texts[at] = Loud(f"*{voice.number(value, enough)}")
