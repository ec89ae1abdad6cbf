"""Verdicts and numbers as the cells of a table."""

import math
from collections.abc import Mapping

from qc.core.numbers import decimals_of, decimals_to_tell
from qc.report import limits
from qc.report.pdf.table import Bold, Column, Loud
from qc.result import FAIL, INFO, NONE, PASS, WORDS, Measured
from qc.wording import Voice

EMPTY = "–"

_NEARLY_SURE = 0.999


def columns(voice: Voice, shares: Mapping[str, float], left: int | None = None) -> list[Column]:
    """By the key of each heading; a bare key is a label. After the first `left`, they align to the right."""
    found = []
    for at, (key, share) in enumerate(shares.items()):
        heading = voice(key if "." in key else f"label.{key}")
        found.append(Column(heading, share, right=left is not None and at >= left))
    return found


def verdict(voice: Voice, code: int) -> str:
    """The worse it is, the more it stands out."""
    if code == NONE:
        return EMPTY
    word = voice(f"verdict.{WORDS[code]}")
    if code == FAIL:
        return Loud(word)
    if code in (PASS, INFO):
        return word
    return Bold(word)


def verdicts(voice: Voice) -> list[str]:
    """The cell of every verdict, by its code."""
    return [verdict(voice, code) for code in range(len(WORDS))]


def margin(voice: Voice, value: float) -> str:
    """With enough digits to tell it from zero."""
    if math.isnan(value):
        return EMPTY
    return voice.number(value, decimals_to_tell(value, 0.0, None, 4))


def value_and_limits(voice: Voice, row: Measured, part: int, least: int = 0) -> tuple[str, str]:
    """With enough digits to see on which side of its limit the value lies, and at least `least`."""
    value = float(row.value[part])
    if math.isnan(value):
        return voice("verdict.no_go") if row.verdict[part] == FAIL else EMPTY, EMPTY
    lower, upper = row.limits_at(part)
    places = max(least, limits.decimals(row.size), decimals_of(value, lower, upper))
    places = decimals_to_tell(value, lower, upper, places)
    return voice.number(value, places), limits.span(voice, lower, upper, places)


def percent(voice: Voice, share: float | None) -> str:
    """Never 100 %, nor 0 %, for what is only near it."""
    if share is None:
        return EMPTY
    if share > _NEARLY_SURE:
        return f"> {voice.number(100 * _NEARLY_SURE, 1)} %"
    if share < 1 - _NEARLY_SURE:
        return f"< {voice.number(100 * (1 - _NEARLY_SURE), 1)} %"
    return f"{voice.number(100 * share, 1)} %"
