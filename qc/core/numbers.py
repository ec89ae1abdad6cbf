"""Rounding and printing of numbers."""

import math
from decimal import ROUND_HALF_UP, Decimal

NOISE = 1e-9
"""Differences up to this come from binary arithmetic, and decide nothing."""

DIGITS = 10
"""Decimals that are kept of a computed value; those beyond are noise."""

_DIGITS_OF_A_HALF = 9
"""A value that is a half to so many decimals is rounded as one."""


def half_up(value: float, step: float = 0.01) -> float:
    """Round to a multiple of `step`, halves away from zero, as the standards do."""
    unit = Decimal(repr(step))
    steps = Decimal(repr(round(value, _DIGITS_OF_A_HALF))) / unit
    return float(steps.to_integral_value(ROUND_HALF_UP) * unit) + 0.0  # adding 0.0 turns -0.0 into 0.0


def clean(value: float) -> float:
    """Drop binary noise, so that 0.1 + 0.2 is 0.3."""
    return round(value, DIGITS) + 0.0


def plain(value: float, decimals: int = DIGITS) -> str:
    """A number without trailing zeros or an exponent."""
    text = f"{round(value, decimals) + 0.0:.{decimals}f}"
    if not decimals:
        return text
    return text.rstrip("0").rstrip(".")


def signed(value: float) -> str:
    """A deviation as a drawing writes it: +0.1, 0, -0.2."""
    if value > 0:
        return f"+{plain(value)}"
    return plain(value)


def decimals_of(*values: float | None, most: int = 4) -> int:
    """The fewest decimals, up to `most`, that show all the values whole."""
    return max((len(plain(v, most).partition(".")[2]) for v in values if v is not None), default=0)


def decimals_for(value: float, digits: int) -> int:
    """So that this many of its significant digits show."""
    return max(digits - 1 - math.floor(math.log10(max(abs(value), NOISE))), 0)


def decimals_to_tell(value: float, lower: float | None, upper: float | None, decimals: int) -> int:
    """At least `decimals`, and enough that a value beyond a limit does not print as the limit."""
    exceeded = []
    if lower is not None and lower - value > NOISE:
        exceeded.append(lower)
    if upper is not None and value - upper > NOISE:
        exceeded.append(upper)

    for limit in exceeded:
        while decimals < DIGITS and round(value, decimals) == round(limit, decimals):
            decimals += 1
    return decimals
