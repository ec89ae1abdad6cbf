"""Numbers that a sentence gives right after the name of a size, as "flatness 120 µm" or "bore +0.05"."""

import re
from collections.abc import Iterator, Mapping
from typing import NamedTuple

import numpy as np

from qc.core.text import fold
from qc.judge.guard.expected import ExpectedSize
from qc.judge.guard.written import Numbers

SHORTEST_NAME = 3
"""A shorter name, such as "od", is too often a word of a sentence to tie a number to it without a sign."""
_BETWEEN = re.compile(
    r"(?i)(?:\s*(?P<equals>[=:])|\s+(?P<verb>was|is|of|at|measured|measures|reads|là|bằng|đo được))?"
    r"\s*(?P<sign>[+-]?)$"
)
"""What may stand between the name and its number."""
_MORE_OF_ITS_CLAUSE = re.compile(r" *[\w-]")
_FRACTION = re.compile(r" */")


class _Lead(NamedTuple):
    """How a sentence leads up to a number."""

    size: ExpectedSize
    is_linked: bool
    """By a sign or a word, unlike the 2 of "bore 2"."""
    sign: str


def given_as_bad(
    numbers: Numbers, spellings: Mapping[str, ExpectedSize]
) -> Iterator[tuple[int, ExpectedSize]]:
    """Each such number that is no good reading of its size. `spellings` are the folded names of the sizes."""
    in_own_unit = {size.name: np.array(list(numbers.sized(size))) for size in spellings.values()}
    for at in np.flatnonzero(numbers.in_text).tolist():
        before, after = numbers.around[at]
        lead = _lead(before, spellings)
        if lead is None or _FRACTION.match(after):
            continue
        size, values = lead.size, in_own_unit[lead.size.name][:, at]
        if lead.sign and size.nominal:
            values = size.nominal + float(f"{lead.sign}1") * values
        if np.isnan(values).all() or (size.is_inside(values) | size.is_stated(values)).any():
            continue
        if _is_meant_for_a_reading(lead, values, numbers, at):
            yield at, size


def _lead(before: str, spellings: Mapping[str, ExpectedSize]) -> _Lead | None:
    """The longest name counts: "roller length", and not "length"."""
    between = _BETWEEN.search(before)
    assert between, "all of it is optional"
    named = before[: between.start()]
    if not named[-1:].isalnum() or (named == before and not named[-1].isalpha()):
        return None
    words, has_a_sign = fold(named).split(), bool(between["equals"] or between["sign"])
    for first in range(len(words)):
        name = " ".join(words[first:])
        if name in spellings and (has_a_sign or len(name) >= SHORTEST_NAME):
            return _Lead(spellings[name], is_linked=has_a_sign or bool(between["verb"]), sign=between["sign"])
    return None


def _is_meant_for_a_reading(lead: _Lead, values: np.ndarray, numbers: Numbers, at: int) -> bool:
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
