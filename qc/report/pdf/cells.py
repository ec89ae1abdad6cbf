"""Verdicts, names and numbers as the cells of a table."""

import math
from collections.abc import Mapping

from qc.core.numbers import decimals_to_tell
from qc.report import limits
from qc.report.pdf.table import Bold, Column, Loud
from qc.result import FAIL, INFO, NONE, PASS, WORDS, Measured
from qc.wording import Voice


def columns(voice: Voice, shares: Mapping[str, float], left: int | None = None) -> list[Column]:
    """By the key of each heading; a bare key is a label. After the first `left`, they align to the right."""
    return [
        Column(voice(key if "." in key else f"label.{key}"), share, left is not None and at >= left)
        for at, (key, share) in enumerate(shares.items())
    ]


def verdict(voice: Voice, code: int) -> str:
    if code == NONE:
        return "–"
    word = voice(f"verdict.{WORDS[code]}")
    return Loud(word) if code == FAIL else word if code in (PASS, INFO) else Bold(word)


def name(voice: Voice, reading: str) -> str:
    return voice.format_field(reading, "term")


def margin(voice: Voice, value: float) -> str:
    return "–" if math.isnan(value) else voice.number(value, decimals_to_tell(value, 0.0, None, 4))


def value_and_limits(voice: Voice, row: Measured, part: int, least: int = 0) -> tuple[str, str]:
    """With enough digits to see on which side of its limit the value lies."""
    value, (lower, upper) = float(row.value[part]), row.limits_at(part)
    if math.isnan(value):
        return voice("verdict.no_go") if row.verdict[part] == FAIL else "–", "–"
    places = max(
        least,
        limits.decimals(row.size),
        *(len(f"{v:.4f}".rstrip("0").partition(".")[2]) for v in (value, lower or 0, upper or 0)),
    )
    places = decimals_to_tell(value, lower, upper, places)
    shown, low, high = (voice.number(number, places) for number in (value, lower, upper))
    if lower is None or upper is None:
        return shown, f"≥ {low}" if lower is not None else f"≤ {high}" if upper is not None else "–"
    return shown, f"{low} … {high}"


def percent(voice: Voice, share: float | None) -> str:
    """Never 100 %, nor 0 %, for what is only near it."""
    if share is None:
        return "–"
    bounded = min(max(100 * share, 0.1), 99.9)
    return f"{'> ' if share > 0.999 else '< ' if share < 0.001 else ''}{voice.number(bounded, 1)} %"
