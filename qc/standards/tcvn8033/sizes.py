"""The general plan of sizes (tables 1 to 8)."""

from dataclasses import dataclass
from functools import cache

from qc.standards.errata import of_cells
from qc.standards.tables import table
from qc.wording import Message

EDITION = "TCVN 8033:2009"


@dataclass(frozen=True)
class Size:
    """A bearing's nominal sizes, in mm."""

    series: str
    """The dimension series: a digit for the width, then one for the diameter."""
    bore: float
    outside: float
    width: float
    chamfer: float

    @property
    def diameter_series(self) -> str:
        """Bearings of one bore and diameter series differ only in their width."""
        return self.series[1]

    @property
    def described(self) -> Message:
        """Its series and main sizes, for a title."""
        return Message(
            "subject.bearing_size", series=self.series, d=self.bore, outside=self.outside, width=self.width
        )

    def errata(self, column: str) -> tuple[str, ...]:
        """The errata of its whole row, and of its cell in this column."""
        return of_cells(
            f"8033/{self.diameter_series}/{self.bore:g}", f"8033/{self.series}/{self.bore:g}/{column}"
        )


@cache
def general_plan() -> dict[tuple[str, float], Size]:
    """Every size, by dimension series and bore."""
    plan = {}
    for row in table("tcvn8033/boundary"):
        size = Size(
            series=row["dimension_series"],
            bore=float(row["d"]),
            outside=float(row["D"]),
            width=float(row["B"]),
            chamfer=float(row["rs_min"]),
        )
        plan[size.series, size.bore] = size
    return plan


def find_size(series: str, bore: float) -> Size | None:
    """The size of this series and bore, if the plan has it."""
    return general_plan().get((series, bore))
