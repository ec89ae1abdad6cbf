"""The form of the teeth for t/D ≤ 2 (tables 1 and 2)."""

import math
from dataclasses import dataclass
from enum import StrEnum

from qc.plan import Outline
from qc.standards.tables import stepped
from qc.standards.tcvn1785.chains import EDITION

ARC_TEETH = range(9, 20)
"""The counts that table 2 gives a flank for."""

_LEAST_TIP_FACTORS = {11: 0.58, 17: 0.56, 35: 0.53, math.inf: 0.50}  # {teeth up to: K} (table 1, note 1)
_ARC_FLANK_RADII = {12: 1.2, math.inf: 3.0}  # {teeth up to: R/t} (table 2)
_SKETCHED_SEAT_ANGLE = 60  # degrees; the copy has lost the arc profile's own

Flank = tuple[tuple[float, float], ...]


class Profile(StrEnum):
    """The three kinds of tooth of 1.1."""

    CONCENTRIC = "concentric"
    OFFSET = "offset"
    ARC = "arc"


@dataclass(frozen=True)
class Teeth:
    """z teeth for a chain of pitch t."""

    t: float
    roller: float
    z: int
    profile: Profile
    tip_factor: float | None = None

    @property
    def dc(self) -> float:
        """Pitch diameter."""
        return self.t / math.sin(math.pi / self.z)

    @property
    def r(self) -> float:
        """Seating radius."""
        if self.profile is Profile.ARC:
            return 0.505 * self.roller
        return 0.5025 * self.roller + 0.05

    @property
    def di(self) -> float:
        """Root diameter."""
        return self.dc - 2 * self.r

    @property
    def least_k(self) -> float:
        """The least factor of the tooth's height that table 1 allows."""
        return stepped(_LEAST_TIP_FACTORS, self.z)

    @property
    def k(self) -> float:
        """The factor of the tooth's height: the drawing's, or else the least."""
        return self.tip_factor or self.least_k

    @property
    def de(self) -> float:
        """Tip diameter."""
        if self.profile is Profile.ARC:
            return self.dc + 0.8 * self.roller
        return self.t * (self.k + 1 / math.tan(math.pi / self.z))

    @property
    def offset(self) -> float:
        """e, between the two centres of a gap."""
        return 0.03 * self.t if self.profile is Profile.OFFSET else 0.0

    @property
    def chord_angle(self) -> int:
        """The angle in cos(angle/z), by which an odd count's gaps fall short of lying opposite."""
        return 95 if self.profile is Profile.OFFSET else 90

    @property
    def chord_factor(self) -> float:
        """The longest chord between two gaps of an odd count, as a share of the diameter."""
        return math.cos(math.radians(self.chord_angle / self.z))

    @property
    def lx(self) -> float:
        """The longest chord between the roots of an odd count."""
        return self.dc * self.chord_factor - 2 * self.r

    @property
    def clause(self) -> str:
        """The table that gives these sizes."""
        if self.profile is Profile.ARC:
            return f"{EDITION} table 2"
        return f"{EDITION} table 1"

    @property
    def errata(self) -> tuple[str, ...]:
        """The errata that its diameters rest on."""
        if self.profile is Profile.ARC:
            return ()
        return ("1785/formulas",)


@dataclass(frozen=True)
class Construction:
    """What the drawing of a concentric or offset tooth takes, in table 1's symbols. Angles are in radians."""

    alpha: float
    """Half the angle of the seat."""
    beta: float
    """The angle of the working arc."""
    phi: float
    """Half the angle of the tooth."""
    r1: float
    """The radius of the working arc."""
    fg: float
    """The straight piece that follows it."""
    r2: float
    """The radius of the tip."""


def construction(roller: float, z: int) -> Construction:
    """Rows 9 to 14 of table 1."""
    beta = math.radians(18 - 56 / z)
    phi = math.radians(17 - 64 / z)
    return Construction(
        alpha=math.radians(55 - 60 / z),
        beta=beta,
        phi=phi,
        r1=1.3025 * roller + 0.05,
        fg=roller * (1.24 * math.sin(phi) - 0.8 * math.sin(beta)),
        r2=roller * (1.24 * math.cos(phi) + 0.8 * math.cos(beta) - 1.3025) - 0.05,
    )


def outline(teeth: Teeth) -> Outline:
    """The teeth, for the picture. That of the arc profile is only a sketch."""
    sketched = teeth.profile is Profile.ARC
    return Outline(
        gaps=teeth.z,
        pitch_diameter=teeth.dc,
        root_diameter=teeth.di,
        tip_diameter=teeth.de,
        pin=teeth.roller,
        flank=_arc_flank(teeth) if sketched else _constructed_flank(teeth),
        schematic=sketched,
    )


def arc_flank_share(z: int) -> float:
    """The radius of the arc profile's flank, as a share of the pitch."""
    return stepped(_ARC_FLANK_RADII, z)


def _arc_flank(teeth: Teeth) -> Flank:
    radius = arc_flank_share(teeth.z) * teeth.t
    return (teeth.r * math.radians(_SKETCHED_SEAT_ANGLE), 1 / teeth.r), (teeth.t, -1 / radius)


def _constructed_flank(teeth: Teeth) -> Flank:
    tooth = construction(teeth.roller, teeth.z)
    return (
        (teeth.offset / 2, 0.0),
        (teeth.r * tooth.alpha, 1 / teeth.r),
        (tooth.r1 * tooth.beta, 1 / tooth.r1),
        (tooth.fg, 0.0),
        (tooth.r2, -1 / tooth.r2),
    )
