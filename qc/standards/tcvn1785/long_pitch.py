"""Sprockets with t/D > 2, of one start (table 3) or two (table 4).

Table 9, which limits them, has lost its factors in the copy at hand. So these sprockets get their
nominals from the standard and their limits from the drawing.
"""

import math
from dataclasses import dataclass, replace

from qc.core.numbers import half_up, plain
from qc.plan import Basis, Characteristic, Outline
from qc.standards.derivations import at_most, nominal_only, wants_limits, wants_lower
from qc.standards.tables import stepped
from qc.standards.tcvn1785.chains import EDITION, Chain
from qc.standards.tcvn1785.widths import widths
from qc.wording import Figure, Message

# Table 5, by starts: {teeth up to: degrees}.
_GAP_ANGLES: dict[int, dict[float, int]] = {
    1: {14: 72, 32: 60, math.inf: 48},
    2: {14: 72, 65: 60, math.inf: 48},
}


@dataclass(frozen=True)
class Teeth:
    """z teeth for a chain of pitch t. With two starts, each pitch of the chain spans two teeth."""

    t: float
    roller: float
    z: int
    starts: int

    @property
    def dc(self) -> float:
        """Pitch diameter."""
        return self.t / math.sin(self.starts * math.pi / self.z)

    @property
    def di(self) -> float:
        """The largest root diameter."""
        return self.dc - self.roller

    @property
    def k(self) -> float:
        """The factor of the tooth's height."""
        if self.starts == 2:
            return 0.35 - 0.002 * self.z
        if 11 <= self.z <= 25:
            return 0.5
        return 0.65

    @property
    def kr(self) -> float:
        """The factor of the tooth count (annex 3)."""
        return 1 / math.tan(math.pi / self.z) / self.starts

    @property
    def de(self) -> float:
        """Tip diameter."""
        return self.t * (self.k + self.kr)

    @property
    def offset(self) -> float:
        """e, between the two centres of a gap."""
        if self.starts == 1:
            return min(0.005 * self.t * self.z, 5)
        return min(0.001 * self.t * self.z, 2.5)

    @property
    def gap_angle(self) -> int:
        """The angle between the two flanks of a gap, in degrees."""
        return stepped(_GAP_ANGLES[self.starts], self.z)

    @property
    def clause(self) -> str:
        """The table that gives these sizes."""
        if self.starts == 1:
            return f"{EDITION} table 3"
        return f"{EDITION} table 4"


def outline(teeth: Teeth) -> Outline:
    """A sketch of the teeth: a flat bottom, the seat, and a straight flank."""
    r = teeth.roller / 2
    seat = r * math.radians(90 - teeth.gap_angle / 2)
    return Outline(
        gaps=teeth.z,
        pitch_diameter=teeth.dc,
        root_diameter=teeth.di,
        tip_diameter=teeth.de,
        pin=teeth.roller,
        flank=((teeth.offset / 2, 0.0), (seat, 1 / r), (teeth.t, 0.0)),
        schematic=True,
    )


def characteristics(teeth: Teeth, chain: Chain) -> list[Characteristic]:
    """The sizes of the teeth."""
    return [
        *root_sizes(teeth),
        replace(_left_to_the_drawing("pitch_difference"), kind="range", source="pitch", readings=teeth.z),
        _left_to_the_drawing("radial_runout"),
        _left_to_the_drawing("axial_runout"),
        *widths(chain),
        _seating_radius(teeth),
        _tip_diameter(teeth),
        _pitch(teeth),
        _pitch_diameter(teeth),
        gap_offset(teeth),
        gap_angle(teeth),
    ]


def root_sizes(teeth: Teeth) -> list[Characteristic]:
    """The root diameter and, for one start, the way to measure it (3.6)."""
    di, roller = teeth.di, plain(teeth.roller)
    root = _upper_only(teeth, "root_diameter", f"Di max = Dc − D = {teeth.dc:.4f} − {roller}", di, "printed")
    if teeth.starts == 2:
        return [root]
    if teeth.z % 2:
        chord = di * math.cos(math.pi / 2 / teeth.z)
        arithmetic = f"Lx = Di·cos(90°/z) = {di:.4f} × cos(90°/{teeth.z})"
        return [root, _upper_only(teeth, "root_chord", arithmetic, chord, "inferred")]
    arithmetic = f"Di + 2D = {di:.4f} + 2 × {roller}"
    return [root, _upper_only(teeth, "over_pins", arithmetic, di + 2 * teeth.roller, "inferred")]


def _upper_only(teeth: Teeth, name: str, arithmetic: str, size: float, basis: Basis) -> Characteristic:
    """A size whose lower limit was in table 9."""
    upper = half_up(size)
    return Characteristic(
        name=name,
        clause=teeth.clause,
        derivation=Message("tcvn1785.lower_lost", formula=Figure(f"{arithmetic} = {upper:.2f}"), name=name),
        nominal=upper,
        upper=upper,
        basis=basis,
        errata=("1785/table-9",),
        wants=wants_lower(name),
        lacks=("lower",),
    )


def _left_to_the_drawing(name: str) -> Characteristic:
    return Characteristic(
        name=name,
        clause=f"{EDITION} 2.7, table 9",
        derivation=Message("tcvn1785.limit_lost", name=name),
        kind="magnitude",
        errata=("1785/table-9",),
        wants=wants_limits(name),
    )


def _seating_radius(teeth: Teeth) -> Characteristic:
    upper = half_up(teeth.roller / 2)
    derivation = at_most(f"D/2 = {plain(teeth.roller)} / 2 = {upper:.2f}")
    return Characteristic(
        name="seating_radius", clause=teeth.clause, derivation=derivation, upper=upper, typical=upper
    )


def _tip_diameter(teeth: Teeth) -> Characteristic:
    arithmetic = f"De = t(K + Kr) = {plain(teeth.t)} × ({plain(teeth.k)} + {teeth.kr:.4f})"
    return _nominal(teeth, "tip_diameter", arithmetic, half_up(teeth.de, 0.1))


def _pitch(teeth: Teeth) -> Characteristic:
    if teeth.starts == 1:
        return _nominal(teeth, "pitch", "t", teeth.t)
    arithmetic = f"Dc·sin(180°/Zn) = {teeth.dc:.4f} × sin(180°/{teeth.z})"
    return _nominal(teeth, "pitch", arithmetic, half_up(teeth.dc * math.sin(math.pi / teeth.z)))


def _pitch_diameter(teeth: Teeth) -> Characteristic:
    arithmetic = f"Dc = {plain(teeth.t)} / sin({180 * teeth.starts}°/{teeth.z})"
    return _nominal(teeth, "pitch_diameter", arithmetic, half_up(teeth.dc))


def _nominal(teeth: Teeth, name: str, arithmetic: str, nominal: float) -> Characteristic:
    derivation = nominal_only(f"{arithmetic} = {plain(nominal)}")
    return Characteristic(name=name, clause=teeth.clause, derivation=derivation, nominal=nominal)


def gap_offset(teeth: Teeth) -> Characteristic:
    """The nominal distance between the two centres of a gap."""
    nominal = half_up(teeth.offset)
    derivation = Message(f"tcvn1785.gap_offset_{teeth.starts}", offset=nominal)
    return Characteristic(name="gap_offset", clause=teeth.clause, derivation=derivation, nominal=nominal)


def gap_angle(teeth: Teeth) -> Characteristic:
    """The nominal angle between the two flanks of a gap."""
    return Characteristic(
        name="gap_angle",
        clause=f"{EDITION} table 5",
        derivation=Message("tcvn1785.gap_angle", angle=teeth.gap_angle, teeth=teeth.z),
        nominal=float(teeth.gap_angle),
        unit="deg",
    )
