"""Dates as people write them."""

import datetime
import re

from qc.core.text import fold

_MONTHS = ("jan", "feb", "mar", "apr", "may", "jun", "jul", "aug", "sep", "oct", "nov", "dec")
_PLAUSIBLE_YEARS = range(1901, 2200)
_CENTURY = 2000
"""Of a year that is written with two digits."""
_YEAR_DIGITS = 4

_ISO_TIME = re.compile(r"(?<=\d)T\d.*")
_CLOCK_TIME = re.compile(r"(?<![\d:])\d\d?[:h]\d\d(?::\d\d(?:\.\d+)?)?(?![\d:])")
"""As in 10:30, 10:30:05 or 10h30. Vietnamese puts it before the date."""
_IN_FULL = re.compile(r"(?<!\d)(?:\d{4}([./-])\d\d?\1\d\d?|\d\d?([./-])\d\d?\2\d{4})(?!\d)")
"""As in 16/03/2026 or 2026-03-16. Any number or word around it is no part of the date."""
_WITHOUT_SEPARATORS = re.compile(r"((?:19|20)\d\d)(\d\d)(\d\d)")


def parse_date(text: str) -> datetime.date | None:
    """A date with its year first or else its day first; month first only where nothing else is possible."""
    numbers = _numbers(text)
    if len(numbers) < 3:
        return None
    year, month, day = _year_month_day(*numbers[:3])
    if year not in _PLAUSIBLE_YEARS:
        return None
    try:
        return datetime.date(year, month, day)
    except ValueError:
        return None


def _date_alone(text: str) -> str:
    """Without the time of day, and without all else where the date stands out."""
    text = _CLOCK_TIME.sub(" ", _ISO_TIME.sub("", text))
    if match := _IN_FULL.search(text):
        return match[0]
    return text.strip()


def _numbers(text: str) -> list[str]:
    """The numbers of a date as they are written. A month that is named takes the second place."""
    words = re.findall(r"\d+|[a-z]+", fold(_date_alone(text)))
    if len(words) == 1 and (match := _WITHOUT_SEPARATORS.fullmatch(words[0])):
        return list(match.groups())
    numbers = [word for word in words if word.isdecimal() and len(word) <= _YEAR_DIGITS]
    if month := _named_month(words):
        numbers.insert(1, str(month))
    return numbers


def _named_month(words: list[str]) -> int | None:
    for word in words:
        if word[:3] in _MONTHS:
            return _MONTHS.index(word[:3]) + 1
    return None


def _year_month_day(first: str, second: str, third: str) -> tuple[int, int, int]:
    if len(first) == _YEAR_DIGITS:
        return int(first), int(second), int(third)
    year = int(third)
    if len(third) == 2:
        year += _CENTURY
    if int(second) > len(_MONTHS):
        return year, int(first), int(second)
    return year, int(second), int(first)


def reads_either_way(text: str) -> bool:
    """Whether day and month could change places, as in 03/04/2026."""
    match = re.match(r"(\d\d?)[/-](\d\d?)[/-]\d", _date_alone(text))
    if match is None:
        return False
    first, second = int(match[1]), int(match[2])
    return first != second and max(first, second) <= len(_MONTHS)
