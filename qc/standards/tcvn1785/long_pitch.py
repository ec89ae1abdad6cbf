"""Sprockets with t/D > 2, of one start (table 3) or two (table 4).

Table 9, which limits them, has lost its factors in the copy at hand. So these sprockets get their
nominals from the standard and their limits from the drawing.
"""

import math
from dataclasses import dataclass, replace

from qc.core.numbers import half_up, plain
from qc.plan import Characteristic, Outline
from qc.standards.tcvn1785.chains import EDITION, Chain, widths

_LOST = "table 9 has lost the factor of this limit, so the drawing must give it in"


@dataclass(frozen=True)
class Teeth:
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
        if self.starts == 2:
            return 0.35 - 0.002 * self.z
        return 0.5 if 11 <= self.z <= 25 else 0.65

    @property
    def kr(self) -> float:
        return 1 / math.tan(math.pi / self.z) / self.starts

    @property
    def de(self) -> float:
        """Tip diameter."""
        return self.t * (self.k + self.kr)

    @property
    def offset(self) -> float:
        """e, between the two centres of a gap."""
        return min(0.005 * self.t * self.z, 5) if self.starts == 1 else min(0.001 * self.t * self.z, 2.5)

    @property
    def gap_angle(self) -> int:
        """Table 5."""
        return 72 if self.z <= 14 else 60 if self.z <= (32 if self.starts == 1 else 65) else 48

    @property
    def clause(self) -> str:
        return f"{EDITION} table {3 if self.starts == 1 else 4}"


def outline(teeth: Teeth) -> Outline:
    r = teeth.roller / 2
    flank = ((teeth.offset / 2, 0.0), (r * math.radians(90 - teeth.gap_angle / 2), 1 / r), (teeth.t, 0.0))
    return Outline(teeth.z, teeth.dc, teeth.di, teeth.de, teeth.roller, flank, schematic=True)


def characteristics(teeth: Teeth, chain: Chain) -> list[Characteristic]:
    """The sizes of the teeth."""
    t, z, clause = plain(teeth.t), teeth.z, teeth.clause
    de, seat = half_up(teeth.de, 0.1), half_up(teeth.roller / 2)
    if teeth.starts == 1:
        pitch, pitch_formula = teeth.t, "t"
    else:
        pitch, pitch_formula = (
            half_up(teeth.dc * math.sin(math.pi / z)),
            f"Dc·sin(180°/Zn) = {teeth.dc:.4f} × sin(180°/{z})",
        )
    nominals = (
        ("tip_diameter", f"De = t(K + Kr) = {t} × ({plain(teeth.k)} + {teeth.kr:.4f})", de),
        ("pitch", pitch_formula, pitch),
        ("pitch_diameter", f"Dc = {t} / sin({180 * teeth.starts}°/{z})", half_up(teeth.dc)),
        (
            "gap_offset",
            "e = 0.005·t·z, at most 5," if teeth.starts == 1 else "e = 0.001·t·Zn, at most 2.5,",
            half_up(teeth.offset),
        ),
    )
    return [
        *root_sizes(teeth),
        replace(_lost("pitch_difference"), kind="range", source="pitch", readings=z),
        _lost("radial_runout"),
        _lost("axial_runout"),
        *widths(chain),
        Characteristic(
            "seating_radius",
            clause,
            f"at most D/2 = {plain(teeth.roller)} / 2 = {seat:.2f}",
            upper=seat,
            typical=seat,
        ),
        *(
            Characteristic(name, clause, f"{formula} = {plain(size)}, nominal only", size)
            for name, formula, size in nominals
        ),
        Characteristic(
            "gap_angle",
            f"{EDITION} table 5",
            f"{teeth.gap_angle}° at {z} teeth, nominal only",
            float(teeth.gap_angle),
            unit="deg",
        ),
    ]


def _lost(name: str) -> Characteristic:
    return Characteristic(
        name,
        f"{EDITION} 2.7, table 9",
        f"{_LOST} [limits.{name}]",
        kind="magnitude",
        errata=("1785/table-9",),
        wants=f"[limits.{name}]",
    )


def root_sizes(teeth: Teeth) -> list[Characteristic]:
    """The root diameter and the way to measure it (3.6). Only their upper limits are known."""
    di, d = teeth.di, plain(teeth.roller)
    sizes = [("root_diameter", f"Di max = Dc − D = {teeth.dc:.4f} − {d}", di)]
    if teeth.starts == 1 and teeth.z % 2:
        sizes.append(
            (
                "root_chord",
                f"Lx = Di·cos(90°/z) = {di:.4f} × cos(90°/{teeth.z})",
                di * math.cos(math.pi / 2 / teeth.z),
            )
        )
    elif teeth.starts == 1:
        sizes.append(("over_pins", f"Di + 2D = {di:.4f} + 2 × {d}", di + 2 * teeth.roller))
    return [
        Characteristic(
            name,
            teeth.clause,
            f"{formula} = {half_up(size):.2f}; for the lower one, {_LOST} [limits.{name}]",
            half_up(size),
            upper=half_up(size),
            basis="printed" if name == "root_diameter" else "inferred",
            errata=("1785/table-9",),
            wants=f"[limits.{name}] lower",
        )
        for name, formula, size in sizes
    ]
