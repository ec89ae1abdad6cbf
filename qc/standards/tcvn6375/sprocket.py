"""Limits of a double-pitch sprocket (clause 4)."""

from qc.core.errors import InputError
from qc.core.numbers import half_up, plain
from qc.plan import Characteristic, Subject
from qc.standards import iso286
from qc.standards.tcvn6375 import wheel
from qc.standards.tcvn6375.designation import EDITION, find_chain
from qc.standards.tcvn6375.wheel import Wheel
from qc.wording import Message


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
    wheel.check_teeth(teeth, 0.5, "TCVN 6375")
    if teeth % 1 and cut == "single":
        raise InputError(
            f'teeth = {plain(teeth)} is a half count, which is double cut (4.5); set cut = "double"'
        )
    if width_factor not in (0.95, 0.93):
        raise InputError(
            f"width_factor is 0.95, or 0.93 by agreement (4.1.3.3), not {plain(width_factor)}; "
            "give any other width in [limits.tooth_width]"
        )
    double = cut == "double" or bool(teeth % 1)
    w = Wheel(links["p"], links[links.roller], teeth, round(teeth * (2 if double else 1)))
    tip = tip_diameter(w)
    seat, flank, angle = wheel.gap_form(w)
    relief, side_radius = wheel.side_form(w, 0.065, 0.5)
    radial, axial = wheel.runouts(w, welded)
    by_roller = links.errata(links.roller)
    characteristics = (
        wheel.over_pins(w).resting_on(*by_roller, *(["6375/double-cut"] if double else [])),
        wheel.root_diameter(w).resting_on(*by_roller),
        tip.resting_on(*by_roller),
        wheel.tooth_width(width_factor, links["b1"]),
        radial.resting_on("6375/radial-runout", *by_roller),
        axial.resting_on(*by_roller),
        tooth_height(w).resting_on("6375/tooth-height", *by_roller),
        seat.resting_on("6375/seating-radius", *by_roller),
        flank.resting_on(*by_roller),
        angle,
        shroud_diameter(w, links["h2"], fillet).resting_on(*links.errata("h2")),
        wheel.pitch_diameter(w),
        relief.resting_on("6375/side-relief"),
        side_radius,
        *wheel.general(w, bore),
    )
    details = [
        Message(f"subject.{'double' if double else 'single'}_cut"),
        Message(f"subject.{'large' if links.large_roller else 'small'}_roller"),
    ]
    return Subject(
        Message("subject.sprocket", chain=links.name, teeth=float(teeth), details=details),
        (EDITION, iso286.EDITION),
        characteristics,
        required=("over_pins",),
        interchangeable=("root_diameter", "over_pins"),
        dormant=wheel.UNLIMITED,
        bench=(Message("bench.pins", pin=w.d1, gap=w.gaps // 2 + 1),),
        outline=wheel.outline(w, tip),
    )


def tip_diameter(w: Wheel) -> Characteristic:
    """4.1.2.5."""
    lower = "d + p(0.5 − 0.4/z) − d1", w.d + w.p * (0.5 - 0.4 / w.z) - w.d1
    upper = "d + 0.625p − d1", w.d + 0.625 * w.p - w.d1
    return wheel.between("tip_diameter", "4.1.2.5", lower, upper, w.given)


def tooth_height(w: Wheel) -> Characteristic:
    """Height above the pitch polygon (4.1.2.5)."""
    lower = "p(0.25 + 0.6/z) − d1/2", w.p * (0.25 + 0.6 / w.z) - w.d1 / 2
    upper = "p(0.3125 + 0.8/z) − d1/2", w.p * (0.3125 + 0.8 / w.z) - w.d1 / 2
    return wheel.between("tooth_height", "4.1.2.5", lower, upper, w.given)


def shroud_diameter(w: Wheel, h2: float, fillet: float | None) -> Characteristic:
    """The largest shroud (4.1.3.5). Without the fillet, only a shroud too large for any fillet is judged."""
    ra = fillet or 0.0
    upper = half_up(w.across_flats - 1.05 * h2 - 1 - 2 * ra)
    derivation = (
        f"at most p·cot(180°/z) − 1.05·h2 − 1 − 2·ra = {w.across_flats:.4f} − 1.05 × {plain(h2)} − 1 − "
        f"2 × {plain(ra)} = {upper:.2f}"
    )
    return Characteristic(
        "shroud_diameter",
        f"{EDITION} 4.1.3.5",
        derivation + ("; a pass needs the drawing's fillet in [sprocket]" if fillet is None else ""),
        upper=upper,
        kind="magnitude",
        wants="[sprocket] fillet" if fillet is None else "",
    )
