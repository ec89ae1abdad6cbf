"""What one cell holds: a number as people write it, a go/no-go word, or text."""

import math
import re
import unicodedata
from typing import NamedTuple

from qc.readings.table import GO, NO, NO_GO, YES
from qc.units import unit_named

BLANK, NOT_TAKEN, NUMBER, MANGLED, TEXT = 0, 3, 4, 5, 6
"""Kinds of cell, beside the four words. MANGLED looks meant for a reading but is none."""

_WORDS = {
    word: kind
    for kind, words in {
        GO: "go|pass|passed|ok|đạt|dat|lọt|accept|accepted|good|conform|✓|✔|合格|io",
        NO_GO: (
            "nogo|fail|failed|ng|nok|notok|khôngđạt|khongdat|khônglọt|kđạt|kđ|kođạt|reject|rejected|bad|✗|✘|不合格|nio"
        ),
        YES: "yes|true|có",
        NO: "no|false|không",
        NOT_TAKEN: "|n/a|na|#n/a|notmeasured|khôngđo|chưađo|none|null",
    }.items()
    for word in words.split("|")
}
_SIGNS = str.maketrans("\u2212\u2013\u2014\u2010\u2011\u2012－＋，．′’″”º˚", "-------+,.''\"\"°°")
_NUMBER = re.compile(
    r"(?:[Øø⌀∅ΦφϕФф]|R(?=\s?\d))?\s*([+-]?)\s*((?:\d{1,3}(?:[\s'](?=\d{3}\b)\d{3})+|\d*)[\d.,]*)([eE][+-]?\d+)?\s*(.*)"
)
_ANGLE = re.compile(
    r"([+-]?)(\d+)\s*(?:°|độ)\s*(\d+(?:[.,]\d+)?)\s*(?:(?:'|phút)\s*(?:(\d+(?:[.,]\d+)?)\s*(?:\"|''))?)?"
)
_THOUSAND = re.compile(r"\s*[+-]?[1-9]\d{0,2}[.,]\d{3}\s*")
_MANGLED = re.compile(r"[<>~≈≤≥(]?\s*[+-]?\d+[.,]\d+\s*\D*|#[A-Z/0]+[!?]|#+|[+-]?(?i:nan|inf|infinity)")


class Cell(NamedTuple):
    kind: int
    value: float = math.nan
    unit: str | None = None
    sign: str = ""
    """The decimal sign that it was read with."""
    thousand: bool = False
    """That sign could also part the thousands."""


_AN_ID = Cell(TEXT)


def parse(text: str) -> Cell:
    if text[-1:].isdigit() and text[0].isalpha() and text[0].isascii() and text[0] != "R":
        return _AN_ID
    bare = text.translate(_SIGNS).strip().strip("\u200b\ufeff").removeprefix("'")
    if not bare:
        return Cell(BLANK)
    if len(bare) > 60:
        return Cell(TEXT)
    if not any(map(str.isdecimal, bare)):
        word = re.sub(r"[\s_.-]", "", unicodedata.normalize("NFKC", bare).casefold())
        return Cell(_WORDS.get(word, MANGLED if _MANGLED.fullmatch(bare) else TEXT))
    return _angle(bare) or _number(bare) or Cell(MANGLED if _MANGLED.fullmatch(bare) else TEXT)


def could_be_thousand(text: str) -> bool:
    return bool(_THOUSAND.fullmatch(text))


def _angle(text: str) -> Cell | None:
    if not (match := _ANGLE.fullmatch(text)):
        return None
    minutes, seconds = (float((part or "0").replace(",", ".")) for part in match.group(3, 4))
    if max(minutes, seconds) >= 60:
        return None
    degrees = int(match[2]) + minutes / 60 + seconds / 3600
    return Cell(NUMBER, -degrees if match[1] == "-" else degrees, "deg")


def _number(text: str) -> Cell | None:
    match = _NUMBER.fullmatch(text)
    if not match or not match[2]:
        return None
    unit = unit_named(match[4]) if match[4] else None
    if match[4] and (unit is None or match[4] in "oO"):  # 25.1O is a slip for 25.10, not degrees
        return None
    digits = re.sub(r"[\s']", "", match[2])
    signs = re.findall("[.,]", digits)
    if len(signs) > 1:
        grouped = re.fullmatch(r"([1-9]\d{0,2}(?:([.,])\d{3})+)((?!\2)[.,]\d+)", digits)
        if not grouped or len(set(signs[:-1])) > 1:
            return None
        digits = grouped[1].replace(grouped[2], "") + grouped[3]
    try:
        value = float(match[1] + digits.replace(",", ".") + (match[3] or ""))
    except ValueError:
        return None
    if not abs(value) < 1e100:
        return Cell(MANGLED)
    return Cell(NUMBER, value, unit, signs[-1] if signs else "", not match[3] and could_be_thousand(digits))
