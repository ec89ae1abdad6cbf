"""The general plan of sizes (tables 1 to 8), and annex A's rule for sizes outside it."""

import math
from dataclasses import dataclass
from functools import cache

from qc.core.numbers import NOISE, half_up
from qc.standards.errata import of_cells
from qc.standards.tables import table

EDITION = "TCVN 8033:2009"

_DIAMETER_FACTORS = dict(zip("78901234", (0.34, 0.45, 0.62, 0.84, 1.12, 1.48, 1.92, 2.56), strict=True))
_WIDTH_FACTORS = dict(zip("01234567", (0.64, 0.88, 1.15, 1.5, 2.0, 2.7, 3.6, 4.8), strict=True))


@dataclass(frozen=True)
class Size:
    series: str
    bore: float
    outside: float
    width: float
    chamfer: float

    def errata(self, column: str) -> tuple[str, ...]:
        return of_cells(f"8033/{self.series[1]}/{self.bore:g}", f"8033/{self.series}/{self.bore:g}/{column}")


@cache
def general_plan() -> dict[tuple[str, float], Size]:
    """Every size, by dimension series and bore."""
    sizes = (
        Size(row["dimension_series"], float(row["d"]), float(row["D"]), float(row["B"]), float(row["rs_min"]))
        for row in table("tcvn8033/boundary")
    )
    return {(size.series, size.bore): size for size in sizes}


def find_size(series: str, bore: float) -> Size | None:
    return general_plan().get((series, bore))


def suggestion(series: str, bore: float) -> Size | None:
    """The size that annex A proposes. It is informative, and nothing is judged by it."""
    if len(series) != 2 or series[0] not in _WIDTH_FACTORS or series[1] not in _DIAMETER_FACTORS:
        return None
    outside = bore + _DIAMETER_FACTORS[series[1]] * bore**0.9
    outside = half_up(outside, 0.5 if outside <= 3 else 1 if outside <= 80 else 5 if outside <= 230 else 10)
    height = (outside - bore) / 2
    if height <= 0:
        return None
    width = _r80(_WIDTH_FACTORS[series[0]] * height)
    width = half_up(width, 0.1 if width <= 3 else 0.5 if width <= 4 else 1 if width <= 500 else 5)
    chamfers = [float(row["rs_min"]) for row in table("tcvn8033/iso582_chamfer")]
    chamfer = max(
        (size for size in chamfers if size <= 0.07 * min(width, height) + NOISE), default=chamfers[0]
    )
    return Size(series, bore, outside, width, chamfer)


def _r80(value: float) -> float:
    """The nearest preferred number of the R80 series (ISO 3)."""
    decade = 10.0 ** math.floor(math.log10(value))
    return min(
        (float(row["r80"]) * decade for row in table("tcvn8033/r80")), key=lambda size: abs(size - value)
    )
