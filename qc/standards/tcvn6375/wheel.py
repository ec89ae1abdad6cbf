"""The formulas of clause 4 that every roller-chain sprocket shares, whatever its pitch."""

import math
from dataclasses import dataclass, replace

from qc.core.errors import InputError
from qc.core.numbers import half_up, plain
from qc.plan import Characteristic, Outline
from qc.standards import iso286
from qc.standards.tcvn6375.designation import EDITION


@dataclass(frozen=True)
class Wheel:
    p: float
    d1: float
    z: float
    gaps: int

    @property
    def d(self) -> float:
        """Pitch diameter (4.1.2.1)."""
        return self.p / math.sin(math.pi / self.z)

    @property
    def df(self) -> float:
        """Root diameter (4.1.2.3)."""
        return self.d - self.d1

    @property
    def across_flats(self) -> float:
        return self.p / math.tan(math.pi / self.z)

    @property
    def given(self) -> str:
        return f"d = {self.d:.4f}, p = {plain(self.p)}, z = {plain(self.z)}, d1 = {plain(self.d1)}"


def check_teeth(teeth: float, step: float, standard: str) -> None:
    """Refuse a tooth count outside 4.5."""
    if not 5 <= teeth <= 75 or teeth % step:
        below = min(max(teeth // step * step, 5), 75 - step)
        raise InputError(
            f"teeth = {plain(teeth)} is not in {standard}, which has 5 to 75 in steps of {plain(step)}; "
            f"the nearest are {plain(below)} and {plain(below + step)}"
        )


def between(
    name: str, clause: str, lower: tuple[str, float], upper: tuple[str, float], given: str
) -> Characteristic:
    """A size whose two limits each come from a formula."""
    low, high = half_up(lower[1]), half_up(upper[1])
    return Characteristic(
        name,
        f"{EDITION} {clause}",
        f"from {lower[0]} = {low:.2f} to {upper[0]} = {high:.2f}, with {given}",
        lower=low,
        upper=high,
    )


def pitch_diameter(w: Wheel) -> Characteristic:
    derivation = f"d = p / sin(180°/z) = {plain(w.p)} / sin(180°/{plain(w.z)}) = {w.d:.4f}, nominal only"
    return Characteristic("pitch_diameter", f"{EDITION} 4.1.2.1", derivation, half_up(w.d))


def _root_tolerance(w: Wheel) -> tuple[float, float, str]:
    """Table 4."""
    df = half_up(w.df)
    if df <= 127:
        return -0.25, 0.0, "df up to 127"
    if df <= 250:
        return -0.30, 0.0, "df over 127 up to 250"
    return *iso286.deviations("h11", df), "df over 250, h11"


def root_diameter(w: Wheel) -> Characteristic:
    """4.1.2.3."""
    derivation = f"df = d − d1 = {w.d:.4f} − {plain(w.d1)} = {half_up(w.df):.2f}"
    size = Characteristic("root_diameter", f"{EDITION} 4.1.2.3", derivation, half_up(w.df))
    return size.toleranced(*_root_tolerance(w))


def over_pins(w: Wheel) -> Characteristic:
    """The size over two pins in the gaps that lie most nearly opposite (4.1.2.4)."""
    if w.gaps % 2:
        nominal = w.d * math.cos(math.pi / 2 / w.gaps) + w.d1
        formula = f"d·cos(90°/n) + d1 = {w.d:.4f} × cos(90°/{w.gaps})"
    else:
        nominal, formula = w.d + w.d1, f"d + d1 = {w.d:.4f}"
    derivation = f"{w.gaps} gaps: M_R = {formula} + {plain(w.d1)} = {half_up(nominal):.2f}"
    size = Characteristic("over_pins", f"{EDITION} 4.1.2.4", derivation, half_up(nominal))
    return size.toleranced(*_root_tolerance(w))


def gap_form(w: Wheel) -> list[Characteristic]:
    """The smallest and the largest tooth gap (4.1.3)."""
    d1, z = w.d1, w.z
    given = f"d1 = {plain(d1)}, z = {plain(z)}"
    seat = ("0.505·d1", 0.505 * d1), ("0.505·d1 + 0.069·∛d1", 0.505 * d1 + 0.069 * math.cbrt(d1))
    flank = ("0.12·d1(z + 2)", 0.12 * d1 * (z + 2)), ("0.008·d1(z² + 180)", 0.008 * d1 * (z * z + 180))
    angle = ("120° − 90°/z", 120 - 90 / z), ("140° − 90°/z", 140 - 90 / z)
    return [
        between("seating_radius", "4.1.3", *seat, f"d1 = {plain(d1)}"),
        between("flank_radius", "4.1.3", *flank, given),
        replace(between("seating_angle", "4.1.3", *angle, f"z = {plain(z)}"), unit="deg"),
    ]


def tooth_width(factor: float, b1: float) -> Characteristic:
    """4.1.3.3."""
    nominal = half_up(factor * b1)
    derivation = f"bf = {factor}·b1 = {factor} × {plain(b1)} = {nominal:.2f}"
    size = Characteristic("tooth_width", f"{EDITION} 4.1.3.3", derivation, nominal)
    return size.toleranced(*iso286.deviations("h14", nominal), "h14")


def side_form(w: Wheel, relief: float, radius: float) -> list[Characteristic]:
    """The nominal relief and radius of the tooth's side, as shares of the pitch (4.1.3.4, 4.1.3.6)."""
    return [
        Characteristic(
            name,
            f"{EDITION} {clause}",
            f"{plain(share)}·p = {plain(share)} × {plain(w.p)} = {half_up(share * w.p):.2f}, nominal only",
            half_up(share * w.p),
        )
        for name, clause, share in (("side_relief", "4.1.3.4", relief), ("side_radius", "4.1.3.6", radius))
    ]


def runouts(w: Wheel, welded: bool) -> list[Characteristic]:
    """Largest runout of the root circle (4.2) and of the teeth's side (4.3) about the bore."""
    rows = []
    for name, clause, share, least, most in (
        ("radial_runout", "4.2", 0.0008, 0.15, 0.76),
        ("axial_runout", "4.3", 0.0009, 0.25 if welded else 0.0, 1.14),
    ):
        value = share * w.df + 0.08
        upper = half_up(min(max(value, least), most))
        bounds = f"not under {least}, not over {most}" if least else f"not over {most}"
        derivation = f"{share}·df + 0.08 = {share} × {w.df:.4f} + 0.08 = {value:.4f}, {bounds}: {upper:.2f}"
        rows.append(Characteristic(name, f"{EDITION} {clause}", derivation, upper=upper, kind="magnitude"))
    return rows


def general(w: Wheel, bore: float | None) -> list[Characteristic]:
    """Pitch (4.4), bore (4.6) and marking (4.7)."""
    clause = f"{EDITION} 4.4"
    rows = [
        Characteristic("pitch", clause, f"p = {plain(w.p)}, nominal only", w.p),
        Characteristic(
            "pitch_difference",
            clause,
            "largest less smallest pitch; the limit is left to the maker: give it in"
            " [limits.pitch_difference]",
            kind="range",
            source="pitch",
            readings=w.gaps,
        ),
    ]
    if bore is not None:
        size = Characteristic("bore", f"{EDITION} 4.6", f"bore {plain(bore)}", bore)
        rows.append(size.toleranced(*iso286.deviations("H8", bore), "H8"))
    marking = "shows the maker, the tooth count and the chain"
    return [*rows, Characteristic("marking", f"{EDITION} 4.7", marking, unit="", kind="attribute")]


def outline(w: Wheel, tip: Characteristic) -> Outline:
    """The smallest gap form of 4.1.3."""
    seat, flank = 0.505 * w.d1, 0.12 * w.d1 * (w.z + 2)
    pieces = ((seat * math.radians(140 - 90 / w.z) / 2, 1 / seat), (w.p, -1 / flank))
    return Outline(w.gaps, w.d, w.df, tip.expected or w.d, w.d1, pieces)


UNLIMITED = (
    Characteristic("hardness", "drawing", "the standard sets no hardness", unit="HRC"),
    Characteristic("rim_width", "drawing", "the standard sets no rim width"),
    Characteristic("hub_diameter", "drawing", "the standard sets no hub diameter"),
)
"""Sizes that a drawing often limits, though clause 4 does not."""
