"""The numbers that are written in cells and in sentences, with their units."""

import re
from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from qc.core.arrays import Bools, Floats, Ints
from qc.core.units import factor, unit_named
from qc.judge.guard.sizes import Size
from qc.readings import cells
from qc.readings.ledger import Entry, as_text

_IN_TEXT = re.compile(
    r"(?<![\d.,:/#])(?<![\d][-–])(\d+(?:[.,]\d+)?)(?![.,:/]?\d) ?([^\W\d]{1,6}\b|°[CF]?|[%\"℃])?"
)
_RUN = re.compile(r"(?<=\d)[-–/,:](?=\d+[.,]\d)|(?<=[.,]\d\d)[-–/](?=\d)")
"""What parts two decimals, as in 25.01/25.06."""
_FOREIGN = re.compile(r"°[cf]|[℃cghsvwl]|độ|kg|bar|mpa|nm|rpm|rh|pcs|cái", re.IGNORECASE)
"""Units that no reading has."""


class Numbers(NamedTuple):
    """The numbers in an entry's cells and texts."""

    cells: Ints
    values: Floats
    units: np.ndarray
    """The unit written with each, or ""."""
    in_text: Bools

    def sized(self, size: Size) -> Iterator[Floats]:
        """In a size's unit, for each unit that a bare number may have. NaN where the unit is foreign."""
        for bare in size.factors:
            times = np.full(len(self.values), bare)
            for unit in set(self.units.tolist()) - {""}:
                times[self.units == unit] = factor(unit, size.unit) or np.nan
            yield self.values * times


def numbers_in(entry: Entry) -> Numbers:
    """All numbers of an entry."""
    is_bare = ~np.isnan(entry.values)
    found: list[tuple[int, float, str, bool]] = []
    by_code: dict[int, list[tuple[float, str, bool]]] = {}
    for cell, code in enumerate(entry.codes.tolist()):
        if code not in by_code:
            content = entry.contents[code]
            is_plain = not isinstance(content, str) or (
                is_bare[cell] and content.replace(".", "").isdecimal()
            )
            by_code[code] = [] if is_plain else _numbers_of(as_text(content))
        if by_code[code]:
            is_bare[cell] = False
            found += [(cell, *number) for number in by_code[code]]
    bare = np.flatnonzero(is_bare)
    return Numbers(
        cells=np.array([*bare, *(number[0] for number in found)], np.int64),
        values=np.array([*entry.values[bare], *(number[1] for number in found)], np.float64),
        units=np.array([""] * len(bare) + [number[2] for number in found], object),
        in_text=np.array([False] * len(bare) + [number[3] for number in found], bool),
    )


def _numbers_of(text: str) -> list[tuple[float, str, bool]]:
    """Each number, its unit, and whether it stands in a sentence."""
    cell = cells.parse(text)
    if cell.kind == cells.Kind.NUMBER:
        return [(value, cell.unit or "", False) for value in (cell.value, *cell.more)]
    found = []
    for digits, word in _IN_TEXT.findall(_RUN.sub(" ", re.sub(r"(?<=\D)[:,/#]", " ", text))):
        unit = "" if word.casefold() in ("in", "o", "min") else unit_named(word) or ""
        if not _FOREIGN.fullmatch(word) and len(digits) < 20:
            found.append((float(digits.replace(",", ".")), unit, cell.kind != cells.Kind.MANGLED))
    return found
