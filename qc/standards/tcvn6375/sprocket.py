"""Limits of a double-pitch sprocket (clause 4)."""

from dataclasses import replace

from qc.core.errors import refusal
from qc.core.numbers import half_up, plain
from qc.plan import Characteristic, Subject
from qc.standards import iso286
from qc.standards.derivations import at_most, wants_keys
from qc.standards.tcvn6375 import wheel
from qc.standards.tcvn6375.designation import EDITION, find_chain
from qc.standards.tcvn6375.wheel import Formula, Wheel
from qc.wording import Message

_WIDTH_FACTORS = (0.95, 0.93)  # the second by agreement (4.1.3.3)


def sprocket(
    *,
    chain: str,
    teeth: float,
    bore: float | None = None,
    cut: str | None = None,
    roller: str | None = None,
    welded: bool = False,
    width_factor: float = 0.95,
    fillet: float | None = None,
) -> Subject:
    """Everything that clause 4 asks of one sprocket."""
    links = find_chain(chain, roller)
    gaps = _gap_count(teeth, cut)
    if width_factor not in _WIDTH_FACTORS:
        raise refusal(None, "tcvn6375.width_factor", factor=plain(width_factor))

    w = Wheel(p=links["p"], d1=links[links.roller], z=teeth, gaps=gaps)
    _check_seats(w, links.name)
    by_roller = links.errata(links.roller)
    tip = tip_diameter(w).resting_on(*by_roller)
    over_pins = wheel.over_pins(w).resting_on(*by_roller)
    cutting = Message("subject.single_cut")
    if gaps > teeth:
        over_pins = over_pins.resting_on("6375/double-cut")
        cutting = Message("subject.double_cut")

    characteristics = (
        over_pins,
        wheel.root_diameter(w).resting_on(*by_roller),
        tip,
        wheel.tooth_width(width_factor, links["b1"]),
        wheel.radial_runout(w).resting_on("6375/radial-runout", *by_roller),
        wheel.axial_runout(w, welded).resting_on(*by_roller),
        tooth_height(w).resting_on("6375/tooth-height", *by_roller),
        wheel.seating_radius(w).resting_on("6375/seating-radius", *by_roller),
        wheel.flank_radius(w).resting_on(*by_roller),
        wheel.seating_angle(w),
        shroud_diameter(w, links["h2"], fillet).resting_on(*links.errata("h2")),
        wheel.pitch_diameter(w),
        wheel.side_relief(w, share=0.065).resting_on("6375/side-relief"),
        wheel.side_radius(w, share=0.5),
        *wheel.general(w, bore),
    )
    details = [cutting, links.roller_kind]
    return Subject(
        title=Message("subject.sprocket", chain=links.name, teeth=float(teeth), details=details),
        standards=(EDITION, iso286.EDITION),
        characteristics=characteristics,
        required=("over_pins",),
        interchangeable=("root_diameter", "over_pins"),
        dormant=wheel.dormant(bore),
        left_open=wheel.LEFT_OPEN,
        bench=(wheel.pin_placing(w), Message("bench.shroud")),
        outline=wheel.outline(w, tip),
    )


def _gap_count(teeth: float, cut: str | None) -> int:
    """A double-cut sprocket has two gaps a tooth, and a half count is always double cut (4.5)."""
    wheel.check_teeth(teeth, step=0.5, standard="TCVN 6375")
    half_count = teeth % 1 != 0
    if half_count and cut == "single":
        raise refusal(None, "tcvn6375.half_count", teeth=plain(teeth))
    if half_count or cut == "double":
        return round(2 * teeth)
    return round(teeth)


def _check_seats(w: Wheel, chain: str) -> None:
    """A second set of gaps halves the room for each, which large rollers do not leave."""
    seat = 2 * w.least_seat
    if w.seat_spacing <= seat:
        raise refusal(None, "tcvn6375.seats_overlap", chain=chain, spacing=w.seat_spacing, seat=seat)


def tip_diameter(w: Wheel) -> Characteristic:
    """The tip diameter (4.1.2.5)."""
    lower = Formula("d + p(0.5 − 0.4/z) − d1", w.d + w.p * (0.5 - 0.4 / w.z) - w.d1)
    upper = Formula("d + 0.625p − d1", w.d + 0.625 * w.p - w.d1)
    return wheel.between("tip_diameter", "4.1.2.5", lower, upper, w.given)


def tooth_height(w: Wheel) -> Characteristic:
    """Height above the pitch polygon (4.1.2.5)."""
    lower = Formula("p(0.25 + 0.6/z) − d1/2", w.p * (0.25 + 0.6 / w.z) - w.d1 / 2)
    upper = Formula("p(0.3125 + 0.8/z) − d1/2", w.p * (0.3125 + 0.8 / w.z) - w.d1 / 2)
    return wheel.between("tooth_height", "4.1.2.5", lower, upper, w.given)


def shroud_diameter(w: Wheel, h2: float, fillet: float | None) -> Characteristic:
    """The largest shroud (4.1.3.5). Without the fillet, only a shroud too large for any fillet is judged."""
    ra = fillet or 0.0
    upper = half_up(w.across_flats - 1.05 * h2 - 1 - 2 * ra)
    size = Characteristic(
        name="shroud_diameter",
        clause=f"{EDITION} 4.1.3.5",
        derivation=at_most(
            "p·cot(180°/z) − 1.05·h2 − 1 − 2·ra"
            f" = {w.across_flats:.4f} − 1.05 × {plain(h2)} − 1 − 2 × {plain(ra)} = {upper:.2f}"
        ),
        upper=upper,
        kind="magnitude",
    )
    if fillet is not None:
        return size
    derivation = Message("tcvn6375.without_fillet", limit=size.derivation)
    return replace(size, derivation=derivation, wants=wants_keys("fillet"), lacks=("upper",))
