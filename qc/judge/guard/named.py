"""Numbers that a sentence gives right after the name of a size, as "flatness 120 µm" or "bore +0.05"."""

import re
from collections.abc import Callable, Iterator
from typing import NamedTuple

import numpy as np

from qc.core.arrays import Floats
from qc.judge.guard.expected import ExpectedSize
from qc.judge.guard.written import Numbers

SizeNamed = Callable[[str], ExpectedSize | None]
"""It knows every name that a heading may have."""

SHORTEST_NAME = 3
"""A shorter name, such as "od", is too often a word of a sentence to tie a number to it without a sign."""
_BETWEEN = re.compile(
    r"(?i)(?:\s+(?:(?:of|on|của)\s+)?(?:part|sample|hole|mẫu|chi tiết|lỗ)\s+\w*\d)?"
    r"(?:\s*(?P<equals>[=:])|\s+(?P<verb>was|is|of|measured|measures|reads|là|bằng|đo được))?"
    r"\s*(?P<sign>[+-]?)$"
)
"""What may stand between the name and its number."""
_MORE_OF_ITS_CLAUSE = re.compile(r" *[\w-]")
_WORD = re.compile(r"[\w.]+")
_WORDS_OF_A_NAME = 6
_FRACTION = re.compile(r" */")


class _Lead(NamedTuple):
    """How a sentence leads up to a number."""

    size: ExpectedSize
    is_linked: bool
    """By a sign or a word, unlike the 2 of "bore 2"."""
    sign: str


def given_as_bad(numbers: Numbers, size_named: SizeNamed) -> Iterator[tuple[int, ExpectedSize]]:
    """Each such number that is no good reading of its size."""
    in_own_unit: dict[str, Floats] = {}
    for at in np.flatnonzero(numbers.in_text).tolist():
        before, after = numbers.around[at]
        lead = _lead(before, size_named)
        if lead is None or _FRACTION.match(after):
            continue
        size = lead.size
        if size.name not in in_own_unit:
            in_own_unit[size.name] = np.array(list(numbers.sized(size)))
        values = in_own_unit[size.name][:, at]
        if lead.sign and size.nominal:
            values = size.nominal + float(f"{lead.sign}1") * values
        if np.isnan(values).all() or (size.is_inside(values) | size.is_stated(values)).any():
            continue
        if _is_meant_for_a_reading(lead, values, numbers, at):
            yield at, size


def _lead(before: str, size_named: SizeNamed) -> _Lead | None:
    """The longest name counts: "roller length", and not "length"."""
    between = _BETWEEN.search(before)
    assert between, "all of it is optional"
    named = before[: between.start()]
    words, has_a_sign = _WORD.findall(named)[-_WORDS_OF_A_NAME:], bool(between["equals"] or between["sign"])
    if not words or not named.endswith(words[-1]):
        return None
    for first in range(len(words)):
        name = " ".join(words[first:])
        if (has_a_sign or len(name) >= SHORTEST_NAME) and (size := size_named(name)):
            return _Lead(size, is_linked=has_a_sign or bool(between["verb"]), sign=between["sign"])
    return None


def _is_meant_for_a_reading(lead: _Lead, values: Floats, numbers: Numbers, at: int) -> bool:
    """A whole number may count parts, or number a repeat. A small decimal may be a good deviation."""
    size, has_unit = lead.size, bool(numbers.units[at])
    if numbers.values[at] % 1:
        return bool(lead.sign) or not size.nominal or not size.is_inside(size.nominal + values).any()
    if not (lead.is_linked or has_unit):
        return bool(size.is_near(values).any())
    if size.nominal:
        return bool(size.is_plausible(values).any())
    return (
        has_unit
        or not _MORE_OF_ITS_CLAUSE.match(numbers.around[at][1])
        or bool(size.is_plausible(values).any())
    )
