"""What a person sees of a cell: what its number format makes of it, and what is not struck through.

A format's rounding is not followed: the stored digits are judged.
"""

import datetime
import re
from collections.abc import Iterable
from functools import lru_cache
from typing import NamedTuple

from qc.core.numbers import plain
from qc.core.units import unit_named
from qc.readings import cells, words
from qc.readings.grid import Content

_SECTION = re.compile(r'((?:"[^"]*"|\\.|[^;])*);')
_CONDITION = re.compile(r"\[[<>=]")
_PIECE = re.compile(
    r"""
      "([^"]*)"                                   # quoted text
    | \\(.)                                       # an escaped character
    | \[[^\]]*\] | [_*].                          # a colour, a condition or padding, which show no text
    | (General|[0#?][0#?.,]*(?:E[+-]0+)?|@)       # the digits
    | (.)                                         # a bare character
    """,
    re.IGNORECASE | re.DOTALL | re.VERBOSE,
)
_SIGNS = ("±", "≤", "≥", "<", ">", "<=", ">=")
_NO_VALUE_TO_SHOW = "####"
_SIGNIFICANT_DIGITS = 15
"""As many as Excel keeps."""


class _Section(NamedTuple):
    """What one section of a number format shows beside the digits."""

    before: str
    has_digits: bool
    after: str
    is_percent: bool


def shown(value: object, number_format: str = "General") -> Content:
    """A cell's value as a content: 0.003 under 0.00% is "0.3 %", and 0.01 under 0.000 "in" is "0.01 in"."""
    if isinstance(value, bool):
        return str(value).upper()
    if isinstance(value, int | float):
        return _formatted(float(value), number_format)
    if isinstance(value, datetime.datetime):
        return value.isoformat(" ", "seconds").removesuffix(" 00:00:00")
    return str(value)


def _formatted(value: float, number_format: str) -> Content:
    if number_format == "General":
        return value
    section = _section_for(value, number_format)
    if not section.has_digits:
        is_word = section.before.strip("-– ") and not _CONDITION.search(number_format)
        return section.before if is_word else value  # a word in place of the number, as in "OK";;"NG"
    if words.says_fail(section.after) and not _CONDITION.search(number_format):
        return f"{plain(value)} {section.after}"
    if section.is_percent:
        return f"{plain(value * 100)} %"
    if section.before == "-" and value > 0:
        value = -value
    return _with_sign_and_unit(value, section)


def _with_sign_and_unit(value: float, section: _Section) -> Content:
    """Any other text around the digits says nothing of the number."""
    sign = section.before if section.before in _SIGNS else ""
    unit = section.after if unit_named(section.after) else ""
    if not sign and not unit:
        return value
    decimals = _SIGNIFICANT_DIGITS - len(str(int(abs(value))))
    return f"{sign}{plain(value, decimals)} {unit}".strip()


def _section_for(value: float, number_format: str) -> _Section:
    """The second section is for negative numbers, and the third for zero. The first is for all else."""
    sections = _sections(number_format)
    if value < 0 and len(sections) > 1:
        return sections[1]
    if value == 0 and len(sections) > 2:
        return sections[2]
    return sections[0]


@lru_cache(maxsize=256)
def _sections(number_format: str) -> list[_Section]:
    return [_parsed(text) for text in _SECTION.findall(f"{number_format};")]


def _parsed(section: str) -> _Section:
    before = after = ""
    has_digits = is_percent = False
    for quoted, escaped, digits, bare in _PIECE.findall(section):
        has_digits |= bool(digits)
        is_percent |= bare == "%"
        if has_digits:
            after += quoted or escaped or bare
        else:
            before += quoted or escaped or bare
    return _Section(
        before=before.strip(), has_digits=has_digits, after=after.strip(" ()"), is_percent=is_percent
    )


def shown_error(error: str) -> str:
    """An error in the workbook's own words, unless those would pass for a reading not taken, as #N/A does."""
    if cells.parse(error).kind == cells.Kind.MANGLED:
        return error
    return _NO_VALUE_TO_SHOW


def by_strike(runs: Iterable[tuple[str, bool]]) -> tuple[str, str]:
    """What stands of a text, and what is struck through; from its runs, and whether each is struck."""
    standing = struck = ""
    for text, is_struck in runs:
        if is_struck:
            struck += text
        else:
            standing += text
    if struck:
        standing = standing.strip(" /")  # what parted a correction from the old value
    return standing, struck
