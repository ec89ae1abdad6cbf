"""Choosing Δ, the radius within which a hole's axis must lie (table 1, annex)."""

from dataclasses import dataclass

from qc.core.errors import InputError
from qc.core.numbers import NOISE, plain
from qc.plan import Basis
from qc.standards.tables import Row, table

EDITION = "TCVN 3209:1978"
ARBITRATION = f"{EDITION} 1.4"


@dataclass(frozen=True)
class Delta:
    value: float
    clause: str
    derivation: str
    basis: Basis
    errata: tuple[str, ...] = ()


def series() -> list[float]:
    return [float(row["delta"]) for row in table("tcvn3209/linear")]


def not_above(value: float) -> float | None:
    """The largest Δ of the series that does not exceed `value`."""
    return max((delta for delta in series() if delta <= value + NOISE), default=None)


def linear_limits(delta: float) -> Row | None:
    """The column of table 2 that holds for a Δ."""
    listed = not_above(delta)
    return next((row for row in table("tcvn3209/linear") if float(row["delta"]) == listed), None)


def coordinate(delta: float) -> float | None:
    """The limit on each of a hole's two coordinates."""
    row = linear_limits(delta)
    return float(row["coordinate"]) if row else None


def from_drawing(value: float) -> Delta:
    derivation = f"Δ = {plain(value)} from the drawing, a radius"
    if (listed := not_above(value)) != value:
        derivation += "; it is not in table 1, so " + (
            f"the element limits are those of {plain(listed)}" if listed else "there are no element limits"
        )
    return Delta(value, f"{EDITION} 2.1", derivation, "drawing")


def from_fastener(smallest_hole: float, fastener: float, joint: str, share: float, rounding: str) -> Delta:
    """Δ from the clearance that the joint leaves."""
    clearance = smallest_hole - fastener
    if clearance <= NOISE:
        raise InputError(
            f"fastener = {plain(fastener)} leaves no clearance in a hole of {plain(smallest_hole)}; "
            "check both sizes, or give delta from the drawing"
        )
    factor = {"A": 0.5, "B": 0.25}[joint]
    computed = factor * share * clearance
    below = not_above(computed)
    closest = min(series(), key=lambda delta: round(abs(delta - computed), 9))
    if below is None:
        raise InputError(
            f"the clearance gives Δ = {plain(computed)}, and table 1 runs from 0.01 to 8; "
            "enlarge the hole, or give delta from the drawing"
        )
    value = closest if rounding == "nearest" else below
    derivation = (
        f"Z = {plain(smallest_hole)} − {plain(fastener)} = {plain(clearance)}; joint {joint}: "
        f"{factor} × {plain(share)} × {plain(clearance)} = {plain(computed)}; "
        f"{'nearest' if rounding == 'nearest' else 'not above that'} in table 1: Δ = {plain(value)}, a radius"
    )
    errata = ("3209/example-1",) if closest != below else ()
    return Delta(value, f"{EDITION} 2.1, annex", derivation, "printed", errata)
