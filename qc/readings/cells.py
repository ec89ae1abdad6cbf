"""What one cell holds: a number as people write it, a go/no-go word, or text."""

import math
import re
from enum import IntEnum
from typing import NamedTuple

import numpy as np

from qc.core.arrays import Bools, Codes
from qc.core.units import unit_named
from qc.readings import table, words


class Kind(IntEnum):
    """The words have the codes that they have in a series."""

    NO = table.NO
    NO_GO = table.NO_GO
    BLANK = 0
    GO = table.GO
    YES = table.YES
    NOT_TAKEN = 3
    NUMBER = 4
    MANGLED = 5
    """It looks meant for a reading, but is none."""
    TEXT = 6


UNCALCULATED = "#UNCALCULATED!"
"""Stands in a grid for a formula that has no result."""

SIGNS = str.maketrans("\u2212\u2013\u2014\u2010\u2011\u2012－＋，．′’″”º˚～〜", "-------+,.''\"\"°°~~")
_LONGEST = 60
_ALIKE = 0.2
"""Readings of one size lie within this share of each other."""
_NUMBER = re.compile(
    r"(?:[Øø⌀∅ΦφϕФф]|R(?=\s?\d))?\s*([+-]?)\s*((?:\d{1,3}(?:[\s'](?=\d{3}\b)\d{3})+|\d*)[\d.,]*)([eE][+-]?\d+)?\s*(.*)"
)
_ANGLE = re.compile(
    r"([+-]?)(\d+)\s*(?:°|độ)\s*(\d+(?:[.,]\d+)?)\s*(?:(?:'|phút)\s*(?:(\d+(?:[.,]\d+)?)\s*(?:\"|''))?)?"
)
_THOUSAND = re.compile(r"\s*[+-]?[1-9]\d{0,2}[.,]\d{3}\s*")
_MANGLED = re.compile(r"[<>~≈≤≥(]?\s*[+-]?\d+[.,]\d+\s*\D*|#[A-Z/0]+[!?]|#+|[+-]?(?i:nan|inf|infinity)")
_BETWEEN_READINGS = re.compile(r"\s*[/;~÷]\s*|(?<=\d)\s*-\s*(?=[\d.])| to |, ")


class Cell(NamedTuple):
    """One content, as it was read."""

    kind: Kind
    value: float = math.nan
    unit: str | None = None
    sign: str = ""
    """The decimal sign that it was read with."""
    thousand: bool = False
    """That sign could also part the thousands."""
    more: tuple[float, ...] = ()
    """The further readings of a cell such as 25.01/25.02."""


TEXT = Cell(Kind.TEXT)


def parse(text: str) -> Cell:
    """Read one cell."""
    if _is_an_id(text):
        return TEXT
    bare = text.translate(SIGNS).strip().strip("\u200b\ufeff").removeprefix("'")
    if not bare:
        return Cell(Kind.BLANK)
    if len(bare) > _LONGEST:
        return TEXT
    cell = _figures(bare) if any(map(str.isdecimal, bare)) else _word(bare)
    if cell is None and _MANGLED.fullmatch(bare):
        return Cell(Kind.MANGLED)
    return cell or TEXT


def _is_an_id(text: str) -> bool:
    """A quick look, for the commonest text of a large file. R5 is a radius."""
    return text[-1:].isdigit() and text[0].isalpha() and text[0].isascii() and text[0] != "R"


def are_of(kinds: Codes, *wanted: Kind) -> Bools:
    """Which cells are of one of these kinds."""
    found = np.zeros_like(kinds, bool)
    for kind in wanted:
        found |= kinds == kind.value
    return found


def could_be_thousand(text: str) -> bool:
    """As 1,250 could."""
    return bool(_THOUSAND.fullmatch(text))


def _word(text: str) -> Cell | None:
    if not text.strip("-._ ") or words.is_one_of(text, "not_taken"):
        return Cell(Kind.NOT_TAKEN)
    code = words.word(text)
    return Cell(Kind(code)) if code else None


def _figures(text: str) -> Cell | None:
    return _angle(text) or _number(text) or _several(text)


def _angle(text: str) -> Cell | None:
    if not (match := _ANGLE.fullmatch(text)):
        return None
    minutes, seconds = (float((part or "0").replace(",", ".")) for part in match.group(3, 4))
    if max(minutes, seconds) >= 60:
        return None
    degrees = int(match[2]) + minutes / 60 + seconds / 3600
    return Cell(Kind.NUMBER, -degrees if match[1] == "-" else degrees, "deg")


def _number(text: str) -> Cell | None:
    match = _NUMBER.fullmatch(text)
    if not match or not match[2]:
        return None
    unit = unit_named(match[4])
    if match[4] and (unit is None or match[4] in "oO"):  # 25.1O is a slip for 25.10, not degrees
        return None
    digits = _without_thousands(re.sub(r"[\s']", "", match[2]))
    try:
        value = float(match[1] + digits.replace(",", ".") + (match[3] or ""))
    except ValueError:
        return None
    if not abs(value) < 1e100:
        return Cell(Kind.MANGLED)
    sign = "".join(re.findall("[.,]", digits))
    return Cell(Kind.NUMBER, value, unit, sign, not match[3] and could_be_thousand(digits))


def _without_thousands(digits: str) -> str:
    """1,270.5 as 1270.5."""
    grouped = re.fullmatch(r"([1-9]\d{0,2}([.,])\d{3}(?:\2\d{3})*)((?!\2)[.,]\d+)", digits)
    return grouped[1].replace(grouped[2], "") + grouped[3] if grouped else digits


def _several(text: str) -> Cell | None:
    """Readings in one cell, as 5.02-5.12. A date, a tolerance (25-0.1) and a rate (0.02/100) are none."""
    if text.startswith("+") or not re.search(r"\d[.,]\d|^\.\d", text):
        return None
    numbers = _numbers_of_one_unit(_BETWEEN_READINGS.split(text))
    if len(numbers) < 2 or not _could_be_of_one_size(numbers, has_dash="-" in text[1:]):
        return None
    first, *others = numbers
    return Cell(
        Kind.NUMBER, first.value, others[-1].unit or first.unit, more=tuple(one.value for one in others)
    )


def _numbers_of_one_unit(texts: list[str]) -> list[Cell]:
    """None unless all are such."""
    numbers = []
    for text in texts:
        number = _number(text)
        if number is None or number.kind != Kind.NUMBER:
            return []
        numbers.append(number)
    return numbers if len({number.unit for number in numbers} - {None}) < 2 else []


def _could_be_of_one_size(numbers: list[Cell], has_dash: bool) -> bool:
    values = [number.value for number in numbers]
    largest, do_rise = max(map(abs, values)), values == sorted(values)
    if max(values) - min(values) <= _ALIKE * largest:
        return True
    if largest < 1 and not has_dash:  # as of a runout
        return True
    return do_rise and (largest < 1 or all(number.sign for number in numbers))
