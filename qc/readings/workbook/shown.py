"""What a number format makes of a number. Its rounding is not followed: the stored digits are judged."""

import datetime
import re
from functools import lru_cache

from qc.core.numbers import plain
from qc.core.units import unit_named
from qc.readings.grid import Content

_PIECE = re.compile(
    r'"([^"]*)"|\\(.)|\[[^\]]*\]|[_*].|(General|[0#?][0#?.,]*(?:E[+-]0+)?|@)|(.)', re.I | re.S
)
_SIGNS = ("±", "≤", "≥", "<", ">", "<=", ">=")


def shown(value: object, number_format: str = "General") -> Content:
    """A cell's value as a content: 0.003 under 0.00% is "0.3 %", and 0.01 under 0.000 "in" is "0.01 in"."""
    if isinstance(value, bool):
        return str(value).upper()
    if isinstance(value, int | float):
        return float(value) if number_format == "General" else _formatted(float(value), number_format)
    if isinstance(value, datetime.datetime):
        return value.isoformat(" ", "seconds").removesuffix(" 00:00:00")
    return str(value)


def _formatted(value: float, number_format: str) -> Content:
    sections = re.findall(r'((?:"[^"]*"|\\.|[^;])*);', f"{number_format};")
    section = sections[0]
    if value <= 0 and len(sections) > 1 + (value == 0):
        section = sections[1 + (value == 0)]
    before, has_digits, after, is_percent = _literals(section)
    if not has_digits:  # a word in place of the number, as in "OK";;"NG"
        is_conditional = re.search(r"\[[<>=]", number_format)
        return before if before.strip("-– ") and not is_conditional else value
    if is_percent:
        return f"{plain(value * 100)} %"
    if before == "-" and value > 0:
        value = -value
    sign = before if before in _SIGNS else ""
    unit = after if unit_named(after) else ""
    return f"{sign}{plain(value, 15 - len(str(int(abs(value)))))} {unit}".strip() if sign or unit else value


@lru_cache(maxsize=256)
def _literals(section: str) -> tuple[str, bool, str, bool]:
    """The text before the digits, whether there are digits, the text after them, and whether % is there."""
    texts, has_digits, is_percent = ["", ""], False, False
    for quoted, escaped, digits, bare in _PIECE.findall(section):
        has_digits |= bool(digits)
        is_percent |= bare == "%"
        texts[has_digits] += quoted or escaped or bare
    return texts[0].strip(), has_digits, texts[1].strip(" ()"), is_percent
