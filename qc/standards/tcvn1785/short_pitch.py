"""Sprockets with t/D ≤ 2: geometry (tables 1, 2 and 6) and limits (table 8)."""

import math
from dataclasses import dataclass, replace

from qc.core.numbers import half_up, plain
from qc.plan import Characteristic, Outline
from qc.standards import iso286
from qc.standards.tables import Row, in_step, millimetres, table
from qc.standards.tcvn1785.chains import EDITION, Chain, widths

_TABLE_8 = f"{EDITION} 2.7, table 8"
_ROOT_FIELDS = {1: "h10", 2: "h11", 3: "h12"}
_TIP_FIELDS = {1: "h11", 2: "h12", 3: "h14"}
_SEAT_GRADES = {1: 10, 2: 11, 3: 12}


@dataclass(frozen=True)
class Teeth:
    t: float
    roller: float
    z: int
    profile: str
    tip_factor: float | None = None

    @property
    def dc(self) -> float:
        """Pitch diameter."""
        return self.t / math.sin(math.pi / self.z)

    @property
    def r(self) -> float:
        """Seating radius."""
        return 0.505 * self.roller if self.profile == "arc" else 0.5025 * self.roller + 0.05

    @property
    def di(self) -> float:
        """Root diameter."""
        return self.dc - 2 * self.r

    @property
    def k(self) -> float:
        return self.tip_factor or least_tip_factor(self.z)

    @property
    def de(self) -> float:
        """Tip diameter."""
        if self.profile == "arc":
            return self.dc + 0.8 * self.roller
        return self.t * (self.k + 1 / math.tan(math.pi / self.z))

    @property
    def chord_angle(self) -> int:
        return 95 if self.profile == "offset" else 90

    @property
    def chord_factor(self) -> float:
        return math.cos(math.radians(self.chord_angle / self.z))


def least_tip_factor(z: int) -> float:
    """K (table 1, note 1)."""
    return 0.58 if z <= 11 else 0.56 if z <= 17 else 0.53 if z <= 35 else 0.50


def construction(roller: float, z: int) -> dict[str, float]:
    """What the drawing of a concentric or offset tooth takes (table 1), with angles in radians."""
    alpha, beta, phi = (math.radians(a - b / z) for a, b in ((55, 60), (18, 56), (17, 64)))
    return {
        "alpha": alpha,
        "beta": beta,
        "r1": 1.3025 * roller + 0.05,
        "r2": roller * (1.24 * math.cos(phi) + 0.8 * math.cos(beta) - 1.3025) - 0.05,
        "fg": roller * (1.24 * math.sin(phi) - 0.8 * math.sin(beta)),
        "x1": 0.8 * roller * math.sin(alpha),
        "y1": 0.8 * roller * math.cos(alpha),
    }


def outline(teeth: Teeth) -> Outline:
    flank: tuple[tuple[float, float], ...]
    if teeth.profile == "arc":
        # The copy has lost this profile's gap angle, so the picture takes 60° and says that it is a sketch.
        flank = (
            (teeth.r * math.radians(60), 1 / teeth.r),
            (teeth.t, -1 / ((1.2 if teeth.z <= 12 else 3) * teeth.t)),
        )
    else:
        c = construction(teeth.roller, teeth.z)
        flank = (
            (0.015 * teeth.t if teeth.profile == "offset" else 0.0, 0.0),
            (teeth.r * c["alpha"], 1 / teeth.r),
            (c["r1"] * c["beta"], 1 / c["r1"]),
            (c["fg"], 0.0),
            (c["r2"], -1 / c["r2"]),
        )
    return Outline(teeth.z, teeth.dc, teeth.di, teeth.de, teeth.roller, flank, teeth.profile == "arc")


def characteristics(teeth: Teeth, chain: Chain, grade: int) -> list[Characteristic]:
    """The sizes of the teeth in one class of accuracy."""
    field = _TIP_FIELDS[grade]
    limited_widths = [
        _in_field(size, iso286.deviations(field, size.nominal), f"class {grade}, {field}")
        if size.nominal
        else size
        for size in widths(chain)
    ]
    return [
        *root_sizes(teeth, grade),
        pitch_difference(teeth, grade),
        tip_diameter(teeth, grade),
        *limited_widths,
        *runouts(teeth, grade),
        seating_radius(teeth, grade),
        Characteristic("pitch", f"{EDITION} 3.3", f"t = {plain(teeth.t)}, nominal only", teeth.t),
        Characteristic(
            "pitch_diameter",
            _geometry(teeth),
            f"Dc = t / sin(180°/z) = {plain(teeth.t)} / sin(180°/{teeth.z}) = {teeth.dc:.4f}, nominal only",
            half_up(teeth.dc),
        ),
    ]


def _geometry(teeth: Teeth) -> str:
    return f"{EDITION} table {2 if teeth.profile == 'arc' else 1}"


def _restored(teeth: Teeth) -> tuple[str, ...]:
    return () if teeth.profile == "arc" else ("1785/formulas",)


def _in_field(size: Characteristic, deviations: tuple[float, float], source: str) -> Characteristic:
    """With a field of table 8, which stands for one of the 1963 system."""
    size = replace(size, clause=f"{size.clause}; 2.7, table 8", basis="inferred")
    return size.toleranced(*deviations, source).resting_on("1785/fields")


def root_sizes(teeth: Teeth, grade: int) -> list[Characteristic]:
    """The root diameter and the two ways to measure it (3.6), all stepped by Di."""
    di, d, clause = teeth.di, plain(teeth.roller), _geometry(teeth)
    cosine = f"cos({teeth.chord_angle}°/{teeth.z})"
    seat = f"2 × {teeth.r:.4f}"
    sizes = [("root_diameter", clause, f"Di = Dc − 2r = {teeth.dc:.4f} − {seat}", di)]
    if teeth.z % 2:
        pins = f"(Di + D)·{cosine} + D = ({di:.4f} + {d}) × {cosine} + {d}"
        sizes.insert(
            0, ("over_pins", f"{EDITION} 3.6", pins, (di + teeth.roller) * teeth.chord_factor + teeth.roller)
        )
        chord = f"Lx = Dc·{cosine} − 2r = {teeth.dc:.4f} × {cosine} − {seat}"
        sizes.append(("root_chord", clause, chord, teeth.dc * teeth.chord_factor - 2 * teeth.r))
    else:
        sizes.insert(
            0, ("over_pins", f"{EDITION} 3.6", f"Di + 2D = {di:.4f} + 2 × {d}", di + 2 * teeth.roller)
        )
    field = _ROOT_FIELDS[grade]
    return [
        _in_field(
            Characteristic(name, source, f"{formula} = {half_up(value):.2f}", half_up(value)),
            iso286.deviations(field, half_up(di)),
            f"class {grade}, {field} at Di",
        ).resting_on(*_restored(teeth))
        for name, source, formula, value in sizes
    ]


def tip_diameter(teeth: Teeth, grade: int) -> Characteristic:
    de = half_up(teeth.de, 0.1)
    errata: tuple[str, ...]
    if teeth.profile == "arc":
        formula, errata = f"Dc + 0.8·D = {teeth.dc:.4f} + 0.8 × {plain(teeth.roller)}", ()
    else:
        formula = f"t(K + cot(180°/z)) = {plain(teeth.t)} × ({teeth.k} + cot(180°/{teeth.z}))"
        errata = (*_restored(teeth), "1785/tip-factor")
    size = Characteristic("tip_diameter", _geometry(teeth), f"De = {formula} = {de:.1f}", de)
    if grade == 3 and de > 500:
        low = -2.0 if de <= 800 else -2.4 if de <= 1250 else -3.0
        return _in_field(size, (low, 0.0), "class 3, over 500").resting_on(*errata)
    field = _TIP_FIELDS[grade]
    return _in_field(size, iso286.deviations(field, de), f"class {grade}, {field}").resting_on(*errata)


def seating_radius(teeth: Teeth, grade: int) -> Characteristic:
    """The table limits 2r, so r may grow by half of that."""
    r, d = half_up(teeth.r), plain(teeth.roller)
    formula = f"0.505·D = 0.505 × {d}" if teeth.profile == "arc" else f"0.5025·D + 0.05 = 0.5025 × {d} + 0.05"
    size = Characteristic("seating_radius", _geometry(teeth), f"r = {formula} = {r:.2f}", r)
    width = iso286.grade_width(_SEAT_GRADES[grade], half_up(2 * teeth.r))
    return _in_field(size, (0.0, width / 2), f"class {grade}, half of H{_SEAT_GRADES[grade]} at 2r")


def _cells(name: str, teeth: Teeth, grade: int) -> list[Row]:
    """The cells of table 8 for a class, with the pitch diameter as the sprocket's diameter."""
    return [
        row
        for row in table(f"tcvn1785/{name}")
        if int(row["accuracy_class"]) == grade
        and in_step(row, half_up(teeth.dc), "diameter_over", "diameter_upto")
    ]


def pitch_difference(teeth: Teeth, grade: int) -> Characteristic:
    """The largest less the smallest pitch of one sprocket."""
    cells = _cells("pitch_difference", teeth, grade)
    cell = next((row["limit_um"] for row in cells if in_step(row, teeth.t, "pitch_over", "pitch_upto")), None)
    limit = f"{cell} µm" if cell else "the table has no cell; give the limit in [limits.pitch_difference]"
    return Characteristic(
        "pitch_difference",
        _TABLE_8,
        f"largest less smallest pitch; class {grade}, t = {plain(teeth.t)}, Dc = {teeth.dc:.2f}: {limit}",
        upper=millimetres(cell) if cell else None,
        kind="range",
        source="pitch",
        readings=teeth.z,
    )


def runouts(teeth: Teeth, grade: int) -> list[Characteristic]:
    (cell,) = _cells("runout", teeth, grade)
    derivation = f"class {grade}, Dc = {teeth.dc:.2f}: {cell['limit_um']} µm"
    return [
        Characteristic(name, _TABLE_8, derivation, upper=millimetres(cell["limit_um"]), kind="magnitude")
        for name in ("radial_runout", "axial_runout")
    ]
