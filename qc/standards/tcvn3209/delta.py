"""Choosing Δ, the radius within which a hole's axis must lie (table 1, annex)."""

from dataclasses import dataclass

from qc.core.errors import refusal
from qc.core.numbers import NOISE, plain
from qc.plan import Basis
from qc.standards.tables import Row, table
from qc.wording import Figure, Message

EDITION = "TCVN 3209:1978"
ARBITRATION = f"{EDITION} 1.4"

# Δ as a share of the clearance. Bolts (A) have clearance in both parts; screws and studs (B) in one.
_JOINT_FACTORS = {"A": 0.5, "B": 0.25}


@dataclass(frozen=True)
class Delta:
    """A Δ in mm, and where it comes from."""

    value: float
    clause: str
    derivation: Message
    basis: Basis
    errata: tuple[str, ...] = ()


def series() -> list[float]:
    """The values of table 1, the smallest first."""
    return [float(row["delta"]) for row in table("tcvn3209/linear")]


def not_above(value: float) -> float | None:
    """The largest Δ of the series that does not exceed `value`."""
    return max((delta for delta in series() if delta <= value + NOISE), default=None)


def _nearest(value: float) -> float:
    """The nearest Δ of the series. Halfway between two, it is the smaller, whatever the binary noise."""
    return min(series(), key=lambda delta: round(abs(delta - value), 9))


def linear_limits(delta: float) -> Row | None:
    """The column of table 2 that holds for a Δ."""
    listed = not_above(delta)
    if listed is None:
        return None
    return table("tcvn3209/linear")[series().index(listed)]


def coordinate(delta: float) -> float | None:
    """The limit on each of a hole's two coordinates."""
    row = linear_limits(delta)
    return float(row["coordinate"]) if row else None


def from_drawing(value: float) -> Delta:
    """Δ as the drawing gives it, in the series or not."""
    listed = not_above(value)
    if listed == value:
        derivation = Message("tcvn3209.drawn", delta=listed)
    elif listed is None:
        derivation = Message("tcvn3209.drawn_too_small", delta=float(value))
    else:
        derivation = Message("tcvn3209.drawn_between", delta=float(value), listed=listed)
    return Delta(value=value, clause=f"{EDITION} 2.1", derivation=derivation, basis="drawing")


def from_fastener(smallest_hole: float, fastener: float, joint: str, share: float, rounding: str) -> Delta:
    """Δ from the clearance that the joint leaves."""
    clearance = smallest_hole - fastener
    if clearance <= NOISE:
        raise refusal(None, "tcvn3209.no_clearance", fastener=plain(fastener), hole=float(smallest_hole))
    factor = _JOINT_FACTORS[joint]
    computed = factor * share * clearance
    below, nearest = not_above(computed), _nearest(computed)
    if below is None:
        raise refusal(None, "tcvn3209.little_clearance", delta=computed)

    if rounding == "nearest":
        value, rounded = nearest, Message("tcvn3209.nearest")
    else:
        value, rounded = below, Message("tcvn3209.not_above")
    derivation = Message(
        "tcvn3209.from_fastener",
        clearance=Figure(f"Z = {plain(smallest_hole)} − {plain(fastener)} = {plain(clearance)}"),
        joint=joint,
        formula=Figure(f"{factor} × {plain(share)} × {plain(clearance)} = {plain(computed)}"),
        rounded=rounded,
        delta=value,
    )
    # The annex's rule rounds down and its example to the nearest, which matters only where they differ.
    errata = ("3209/example-1",) if nearest != below else ()
    return Delta(
        value=value, clause=f"{EDITION} 2.1, annex", derivation=derivation, basis="printed", errata=errata
    )
