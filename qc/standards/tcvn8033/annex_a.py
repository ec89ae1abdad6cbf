"""Annex A's rule for sizes outside the plan. It is informative, and nothing is judged by it."""

import math

from qc.core.numbers import NOISE, half_up
from qc.standards.tables import stepped, table
from qc.standards.tcvn8033.sizes import Size

# fD by diameter series, and fB by width series.
_DIAMETER_FACTORS = {"7": 0.34, "8": 0.45, "9": 0.62, "0": 0.84, "1": 1.12, "2": 1.48, "3": 1.92, "4": 2.56}
_WIDTH_FACTORS = {"0": 0.64, "1": 0.88, "2": 1.15, "3": 1.5, "4": 2.0, "5": 2.7, "6": 3.6, "7": 4.8}

# {size up to: what it is rounded to}, in mm.
_DIAMETER_ROUNDING = {3: 0.5, 80: 1, 230: 5, math.inf: 10}
_WIDTH_ROUNDING = {3: 0.1, 4: 0.5, 500: 1, math.inf: 5}

_CHAMFER_SHARE = 0.07  # of the width, or of the section's height if that is smaller


def proposed_size(series: str, bore: float) -> Size | None:
    """The size that the annex proposes, if it has factors for the series."""
    if len(series) != 2 or series[0] not in _WIDTH_FACTORS or series[1] not in _DIAMETER_FACTORS:
        return None
    outside = bore + _DIAMETER_FACTORS[series[1]] * bore**0.9
    outside = half_up(outside, stepped(_DIAMETER_ROUNDING, outside))
    height = (outside - bore) / 2
    if height <= 0:
        return None

    width = _r80(_WIDTH_FACTORS[series[0]] * height)
    width = half_up(width, stepped(_WIDTH_ROUNDING, width))
    chamfer = _chamfer(_CHAMFER_SHARE * min(width, height))
    return Size(series=series, bore=bore, outside=outside, width=width, chamfer=chamfer)


def _r80(value: float) -> float:
    """The nearest preferred number of the R80 series (ISO 3)."""
    decade = 10.0 ** math.floor(math.log10(value))
    preferred = [float(row["r80"]) * decade for row in table("tcvn8033/r80")]
    return min(preferred, key=lambda number: abs(number - value))


def _chamfer(most: float) -> float:
    """The largest chamfer that does not exceed `most`, or else the smallest of all."""
    chamfers = [float(row["rs_min"]) for row in table("tcvn8033/iso582_chamfer")]
    return max((size for size in chamfers if size <= most + NOISE), default=chamfers[0])
