"""The numbers that are written in cells and in sentences, with their units."""

import re
from collections.abc import Iterator
from functools import cache
from typing import NamedTuple

import numpy as np

from qc.core.arrays import Bools, Floats, Ints, distinct
from qc.core.units import factor, unit_named
from qc.judge.guard.expected import ExpectedSize
from qc.readings import cells, words
from qc.readings.ledger import Entry, as_text

_IN_TEXT = re.compile(
    r"(?<![\d.,:/#])(?<![\d][-–])(\d+(?:[.,]\d+)?|(?<!\w)\.\d+)(?![.,:/]?\d) ?([^\W\d]{1,6}\b|°[CF]?|[%\"℃])?"
)
_RUN = re.compile(r"(?<=\d)[-–/,:](?=\d+[.,]\d)|(?<=[.,]\d\d)[-–/](?=\d)")
"""What parts two decimals, as in 25.01/25.06."""
_OTHER_UNITS = re.compile(r"°[cf]|[℃cghsvwl]|kg|bar|mpa|nm|rpm|rh|pcs|cái", re.IGNORECASE)
"""Units that we cannot convert. A number in one can only be a reading of a size in that very unit."""
_PLAIN_WORDS = ("in", "o", "min")
"""In a sentence these are words, not units."""
_AFTER_INCHES = re.compile(
    r"(?i) *(?:$|[^\w (]|(?:on|at|for|after|before|when|and|but|was|is|over|under|trên|ở|tại|sau|khi)\b)"
)
"""What shows that "in" was a unit: "0.79 in on part 3", unlike "0.79 in box 3"."""
_CONTEXT = 100
"""So many characters before and after a number are kept."""
_LONGEST_NUMBER = 19
"""More digits are a code."""


class _Number(NamedTuple):
    value: float
    unit: str
    in_text: bool
    """It stands in a sentence."""
    before: str = ""
    after: str = ""


class Numbers(NamedTuple):
    """The numbers in an entry's cells and texts."""

    cells: Ints
    values: Floats
    units: np.ndarray
    """The unit written with each, or ""."""
    in_text: Bools
    around: list[tuple[str, str]]
    """The text of its sentence before each, and after its digits."""

    @property
    def is_like_a_reading(self) -> Bools:
        """Which have decimals or a unit, unlike a count or an item's number."""
        return np.asarray((self.values % 1 != 0) | (self.units != ""))

    @property
    def are_of_something_else(self) -> Bools:
        """Which follow a word that says so, as "clause 8.6" and "BM-8.6" do."""
        return np.array(
            [bool(before and _leads_elsewhere().search(before)) for before, _ in self.around], bool
        )

    def has_decimals_as(self, size: ExpectedSize) -> Bools:
        """Which have, as written or in a size's unit: 120 µm, but not 30 mm."""
        return np.asarray(np.any([values % 1 > 0 for values in (self.values, *self.sized(size))], axis=0))

    def sized(self, size: ExpectedSize) -> Iterator[Floats]:
        """In a size's unit, for each unit that a bare number may have. NaN where the unit is foreign."""
        for bare in size.factors:
            times = np.full(len(self.values), bare)
            for unit in set(self.units.tolist()) - {""}:
                times[self.units == unit] = factor(unit, size.unit) or np.nan
            yield self.values * times


@cache
def _leads_elsewhere() -> re.Pattern[str]:
    return re.compile(rf"{words.any_of('other_numbers')}[ .:=Ø-]*$", re.IGNORECASE)


def numbers_in(entry: Entry) -> Numbers:
    """All numbers of an entry."""
    is_bare = ~np.isnan(entry.values)
    written_cells: list[int] = []
    written: list[_Number] = []
    by_code = {}
    for code in distinct(entry.codes).tolist():
        if numbers := _written_in(entry.contents[code], is_number=not np.isnan(entry.numbers[code])):
            by_code[code] = numbers
    for cell in np.flatnonzero(np.isin(entry.codes, list(by_code))).tolist():
        numbers = by_code[int(entry.codes[cell])]
        is_bare[cell] = False
        written_cells += [cell] * len(numbers)
        written += numbers
    bare = np.flatnonzero(is_bare)
    return Numbers(
        cells=np.array([*bare, *written_cells], np.int64),
        values=np.array([*entry.values[bare], *(number.value for number in written)], np.float64),
        units=np.array([""] * len(bare) + [number.unit for number in written], object),
        in_text=np.array([False] * len(bare) + [number.in_text for number in written], bool),
        around=[("", "")] * len(bare) + [(number.before, number.after) for number in written],
    )


def has_several_numbers(entry: Entry) -> Bools:
    """Which cells hold more than one, as "25.01/25.02" does."""
    codes = distinct(entry.codes).tolist()
    several = [code for code in codes if len(_written_in(entry.contents[code], is_number=True)) > 1]
    return np.isin(entry.codes, several)


def _written_in(content: object, is_number: bool) -> list[_Number]:
    """The numbers of a cell; none if it is a plain number, whose value the entry has already."""
    if not isinstance(content, str) or (is_number and content.replace(".", "").isdecimal()):
        return []
    return _numbers_of(as_text(content))


def _numbers_of(text: str) -> list[_Number]:
    cell = cells.parse(text)
    if cell.kind == cells.Kind.NUMBER:
        return [_Number(value, cell.unit or "", in_text=False) for value in (cell.value, *cell.more)]
    spaced = _RUN.sub(" ", re.sub(r"(?<=\D)[:,/#]", " ", text))
    numbers = []
    for match in _IN_TEXT.finditer(spaced):
        if len(match[1]) > _LONGEST_NUMBER:
            continue
        start, end = match.span(1)
        number = _Number(
            value=float(match[1].replace(",", ".")),
            unit=_unit_of(match[2] or "", text[match.end() : match.end() + _CONTEXT]),
            in_text=cell.kind != cells.Kind.MANGLED,
            before=text[max(start - _CONTEXT, 0) : start],
            after=text[end : end + _CONTEXT],
        )
        numbers.append(number)
        if number.unit == "in" and match[2].casefold() in _PLAIN_WORDS:  # it may be the word after all
            numbers.append(_Number(number.value, "", number.in_text))
    return numbers


def _unit_of(word: str, following: str) -> str:
    """The unit that the word after a number is; or else nothing."""
    if word.casefold() == "in" and _AFTER_INCHES.match(following):
        return "in"
    if word.casefold() in _PLAIN_WORDS:
        return ""
    if _OTHER_UNITS.fullmatch(word):
        return word
    return unit_named(word) or ""
