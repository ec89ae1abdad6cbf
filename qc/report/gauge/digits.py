"""How many digits a gauge study shows."""

import math

from qc.core.numbers import NOISE, clean, decimals_for, decimals_to_tell
from qc.wording import Figure

_SMALLEST_P = 0.001


def rounded_up(value: float, digits: int) -> float:
    """To this many significant digits."""
    scale = 10 ** decimals_for(value, digits)
    return clean(math.ceil(value * scale - NOISE) / scale)


def beside_limits(value: float, decimals: int, *limits: float) -> Figure:
    """With enough decimals to see on which side of each limit it lies."""
    for limit in limits:
        decimals = decimals_to_tell(value, limit, limit, decimals)
    return Figure(f"{value:.{decimals}f}")


def p_value(p: float, alpha: float) -> Figure:
    """With its sign of equality, or of less."""
    if p < _SMALLEST_P:
        return Figure(f"< {_SMALLEST_P}")
    return Figure(f"= {beside_limits(p, 3, alpha).text}")
