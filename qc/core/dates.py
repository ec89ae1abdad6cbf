"""Dates as people write them."""

import datetime
import re

from qc.core.text import fold

_MONTHS = ("jan", "feb", "mar", "apr", "may", "jun", "jul", "aug", "sep", "oct", "nov", "dec")


def parse_date(text: str) -> datetime.date | None:
    """A date with its year first or else its day first; month first only where nothing else is possible."""
    words = re.findall(r"\d+|[a-z]+", fold(re.sub(r"(?<=\d)T\d.*", "", text)))
    if len(words) == 1 and re.fullmatch(r"(19|20)\d{6}", words[0]):
        words = [words[0][:4], words[0][4:6], words[0][6:]]
    month = next((_MONTHS.index(word[:3]) + 1 for word in words if word[:3] in _MONTHS), None)
    numbers = [word for word in words if word.isdecimal() and len(word) < 5]
    if month and len(numbers) >= 2:
        numbers.insert(1, str(month))
    if len(numbers) < 3:
        return None
    first, second, third = map(int, numbers[:3])
    if len(numbers[0]) == 4:
        year, month, day = first, second, third
    else:
        year = third + 2000 if len(numbers[2]) == 2 else third
        day, month = (second, first) if second > 12 else (first, second)
    try:
        return datetime.date(year, month, day) if 1900 < year < 2200 else None
    except ValueError:
        return None


def reads_either_way(text: str) -> bool:
    """Whether day and month could change places, as in 03/04/2026."""
    match = re.match(r"(\d\d?)[/-](\d\d?)[/-]\d", text)
    return match is not None and int(match[1]) != int(match[2]) and max(int(match[1]), int(match[2])) <= 12
