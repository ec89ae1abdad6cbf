"""The formulas of clause 4 that every roller-chain sprocket shares, whatever its pitch."""

import math
from dataclasses import dataclass, replace
from typing import NamedTuple

from qc.core.errors import refusal
from qc.core.numbers import half_up, plain
from qc.plan import Characteristic, Outline
from qc.standards import iso286
from qc.standards.derivations import bore_without_its_key, formula, nominal_only, wants_limits, wants_lower
from qc.standards.tcvn6375.designation import EDITION
from qc.wording import Figure, Message

_FEWEST_TEETH = 5
_MOST_TEETH = 75
_LARGEST_FIT = 3150
"""Where ISO 286 ends, in mm."""

LEFT_OPEN = ("pitch_difference",)
"""To the maker (4.4)."""

_UNLIMITED = (
    Characteristic(name="hardness", clause="drawing", derivation=Message("tcvn6375.no_hardness"), unit="HRC"),
    Characteristic(name="rim_width", clause="drawing", derivation=Message("tcvn6375.no_rim_width")),
    Characteristic(name="hub_diameter", clause="drawing", derivation=Message("tcvn6375.no_hub_diameter")),
)
"""Sizes that a drawing often limits, though clause 4 does not."""


@dataclass(frozen=True)
class Wheel:
    """A sprocket in the standard's symbols: the chain's pitch p and roller d1, in mm, and z teeth."""

    p: float
    d1: float
    z: float
    gaps: int
    """As many as the teeth, or twice that if the sprocket is double cut."""

    @property
    def d(self) -> float:
        """Pitch diameter (4.1.2.1)."""
        return self.p / math.sin(math.pi / self.z)

    @property
    def df(self) -> float:
        """Root diameter (4.1.2.3)."""
        return self.d - self.d1

    @property
    def seat_spacing(self) -> float:
        """The distance between the centres of two neighbouring seats."""
        return self.d * math.sin(math.pi / self.gaps)

    @property
    def least_seat(self) -> float:
        """The smallest seating radius (4.1.3)."""
        return 0.505 * self.d1

    @property
    def least_flank(self) -> float:
        """The smallest flank radius (4.1.3)."""
        return 0.12 * self.d1 * (self.z + 2)

    @property
    def largest_seating_angle(self) -> float:
        """In degrees (4.1.3)."""
        return 140 - 90 / self.z

    @property
    def across_flats(self) -> float:
        """The width of the pitch polygon."""
        return self.p / math.tan(math.pi / self.z)

    @property
    def given(self) -> list[str]:
        """The values of the symbols, for a derivation."""
        return [f"d = {self.d:.4f}", f"p = {plain(self.p)}", f"z = {plain(self.z)}", f"d1 = {plain(self.d1)}"]


class Formula(NamedTuple):
    """A formula as the standard writes it, and what it comes to."""

    text: str
    value: float


def check_teeth(teeth: float, step: float, standard: Message | str, most: int = _MOST_TEETH) -> None:
    """Refuse a tooth count outside 4.5, or outside a range that ends at `most`."""
    if _FEWEST_TEETH <= teeth <= most and teeth % step == 0:
        return
    below = min(max(teeth // step * step, _FEWEST_TEETH), most - step)
    raise refusal(
        None,
        "tcvn6375.teeth",
        teeth=plain(teeth),
        standard=standard,
        most=most,
        step=plain(step),
        below=plain(below),
        above=plain(below + step),
    )


def between(name: str, clause: str, lower: Formula, upper: Formula, given: list[str]) -> Characteristic:
    """A size whose two limits each come from a formula."""
    low, high = half_up(lower.value), half_up(upper.value)
    derivation = Message(
        "tcvn6375.between",
        lower=Figure(f"{lower.text} = {low:.2f}"),
        upper=Figure(f"{upper.text} = {high:.2f}"),
        given=[Figure(value) for value in given],
    )
    return Characteristic(
        name=name, clause=f"{EDITION} {clause}", derivation=derivation, lower=low, upper=high
    )


def pitch_diameter(w: Wheel) -> Characteristic:
    """The nominal pitch diameter (4.1.2.1)."""
    return Characteristic(
        name="pitch_diameter",
        clause=f"{EDITION} 4.1.2.1",
        derivation=nominal_only(f"d = p / sin(180°/z) = {plain(w.p)} / sin(180°/{plain(w.z)}) = {w.d:.4f}"),
        nominal=half_up(w.d),
    )


def root_diameter(w: Wheel) -> Characteristic:
    """The root diameter (4.1.2.3)."""
    size = Characteristic(
        name="root_diameter",
        clause=f"{EDITION} 4.1.2.3",
        derivation=formula(f"df = d − d1 = {w.d:.4f} − {plain(w.d1)} = {half_up(w.df):.2f}"),
        nominal=half_up(w.df),
    )
    return _with_root_tolerance(size, w)


def over_pins(w: Wheel) -> Characteristic:
    """The size over two pins in the gaps that lie most nearly opposite (4.1.2.4)."""
    if w.gaps % 2:
        span = w.d * math.cos(math.pi / 2 / w.gaps)
        arithmetic = f"d·cos(90°/n) + d1 = {w.d:.4f} × cos(90°/{w.gaps})"
    else:
        span = w.d
        arithmetic = f"d + d1 = {w.d:.4f}"
    nominal = half_up(span + w.d1)
    size = Characteristic(
        name="over_pins",
        clause=f"{EDITION} 4.1.2.4",
        derivation=Message(
            "tcvn6375.over_pins",
            gaps=w.gaps,
            formula=Figure(f"M_R = {arithmetic} + {plain(w.d1)} = {nominal:.2f}"),
        ),
        nominal=nominal,
    )
    return _with_root_tolerance(size, w)


def _with_root_tolerance(size: Characteristic, w: Wheel) -> Characteristic:
    """Table 4. The root diameter picks the step, for the size over pins too."""
    df = half_up(w.df)
    if df <= 127:
        return size.toleranced(-0.25, 0.0, Message("tcvn6375.small_root"))
    if df <= 250:
        return size.toleranced(-0.30, 0.0, Message("tcvn6375.middle_root"))
    if df <= _LARGEST_FIT:
        return size.toleranced(*iso286.deviations("h11", df), Message("tcvn6375.large_root"))
    derivation = Message("tcvn6375.beyond_fits", size=size.derivation, largest=_LARGEST_FIT, name=size.name)
    return replace(
        size, upper=size.nominal, derivation=derivation, wants=wants_lower(size.name), lacks=("lower",)
    )


def pin_placing(w: Wheel) -> Message:
    """Tells the inspector which pins to take, and where they go."""
    return Message("bench.pins", pin=w.d1, gap=w.gaps // 2 + 1)


def seating_radius(w: Wheel) -> Characteristic:
    """Where the roller sits, from the smallest to the largest tooth gap (4.1.3)."""
    lower = Formula("0.505·d1", w.least_seat)
    upper = Formula("0.505·d1 + 0.069·∛d1", w.least_seat + 0.069 * math.cbrt(w.d1))
    return between("seating_radius", "4.1.3", lower, upper, [f"d1 = {plain(w.d1)}"])


def flank_radius(w: Wheel) -> Characteristic:
    """The flank, from the smallest to the largest tooth gap (4.1.3)."""
    lower = Formula("0.12·d1(z + 2)", w.least_flank)
    upper = Formula("0.008·d1(z² + 180)", 0.008 * w.d1 * (w.z**2 + 180))
    return between("flank_radius", "4.1.3", lower, upper, [f"d1 = {plain(w.d1)}", f"z = {plain(w.z)}"])


def seating_angle(w: Wheel) -> Characteristic:
    """The angle over which the seating radius runs (4.1.3)."""
    lower = Formula("120° − 90°/z", 120 - 90 / w.z)
    upper = Formula("140° − 90°/z", w.largest_seating_angle)
    return replace(between("seating_angle", "4.1.3", lower, upper, [f"z = {plain(w.z)}"]), unit="deg")


def tooth_width(factor: float, b1: float) -> Characteristic:
    """The tooth's width, as a share of the chain's inner width (4.1.3.3)."""
    nominal = half_up(factor * b1)
    size = Characteristic(
        name="tooth_width",
        clause=f"{EDITION} 4.1.3.3",
        derivation=formula(f"bf = {factor}·b1 = {factor} × {plain(b1)} = {nominal:.2f}"),
        nominal=nominal,
    )
    return size.toleranced(*iso286.deviations("h14", nominal), "h14")


def side_relief(w: Wheel, share: float) -> Characteristic:
    """The nominal relief of the tooth's side, as a share of the pitch (4.1.3.4)."""
    return _share_of_pitch("side_relief", "4.1.3.4", w, share)


def side_radius(w: Wheel, share: float) -> Characteristic:
    """The nominal radius of the tooth's side, as a share of the pitch (4.1.3.6)."""
    return _share_of_pitch("side_radius", "4.1.3.6", w, share)


def _share_of_pitch(name: str, clause: str, w: Wheel, share: float) -> Characteristic:
    nominal = half_up(share * w.p)
    derivation = nominal_only(f"{plain(share)}·p = {plain(share)} × {plain(w.p)} = {nominal:.2f}")
    return Characteristic(name=name, clause=f"{EDITION} {clause}", derivation=derivation, nominal=nominal)


def radial_runout(w: Wheel) -> Characteristic:
    """The largest runout of the root circle about the bore (4.2)."""
    return _runout("radial_runout", "4.2", w, share=0.0008, least=0.15, most=0.76)


def axial_runout(w: Wheel, welded: bool) -> Characteristic:
    """The largest runout of the teeth's side (4.3). Only a welded sprocket's limit has a floor."""
    least = 0.25 if welded else 0.0
    return _runout("axial_runout", "4.3", w, share=0.0009, least=least, most=1.14)


def _runout(name: str, clause: str, w: Wheel, *, share: float, least: float, most: float) -> Characteristic:
    unbounded = share * w.df + 0.08
    upper = half_up(min(max(unbounded, least), most))
    arithmetic = Figure(f"{share}·df + 0.08 = {share} × {w.df:.4f} + 0.08 = {unbounded:.4f}")
    if least:
        derivation = Message("tcvn6375.bounded", formula=arithmetic, least=least, most=most, upper=upper)
    else:
        derivation = Message("tcvn6375.capped", formula=arithmetic, most=most, upper=upper)
    return Characteristic(
        name=name, clause=f"{EDITION} {clause}", derivation=derivation, upper=upper, kind="magnitude"
    )


def general(w: Wheel, bore: float | None) -> list[Characteristic]:
    """Pitch (4.4), bore (4.6) and marking (4.7)."""
    pitch = Characteristic(
        name="pitch", clause=f"{EDITION} 4.4", derivation=nominal_only(f"p = {plain(w.p)}"), nominal=w.p
    )
    pitch_difference = Characteristic(
        name="pitch_difference",
        clause=f"{EDITION} 4.4",
        derivation=Message("tcvn6375.pitch_difference"),
        kind="range",
        source="pitch",
        readings=w.gaps,
        wants=wants_limits("pitch_difference"),
    )
    marking = Characteristic.attribute("marking", f"{EDITION} 4.7", Message("tcvn6375.sprocket_marking"))
    if bore is None:
        return [pitch, pitch_difference, marking]
    return [pitch, pitch_difference, _bore(bore), marking]


def dormant(bore: float | None, clause: str = f"{EDITION} 4.6") -> tuple[Characteristic, ...]:
    """The sizes that are no part of the plan. `clause` is that of the bore."""
    if bore is None:
        return *_UNLIMITED, bore_without_its_key(clause)
    return _UNLIMITED


def _bore(nominal: float) -> Characteristic:
    derivation = Message("derivation.bore", bore=float(nominal))
    size = Characteristic(name="bore", clause=f"{EDITION} 4.6", derivation=derivation, nominal=nominal)
    return size.toleranced(*iso286.deviations("H8", nominal), "H8")


def outline(w: Wheel, tip: Characteristic) -> Outline:
    """The smallest gap form of 4.1.3, for the picture."""
    seat = w.least_seat
    half_seating_angle = math.radians(w.largest_seating_angle) / 2
    return Outline(
        gaps=w.gaps,
        pitch_diameter=w.d,
        root_diameter=w.df,
        tip_diameter=tip.expected or w.d,
        pin=w.d1,
        flank=((seat * half_seating_angle, 1 / seat), (w.p, -1 / w.least_flank)),
    )
