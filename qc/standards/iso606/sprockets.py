"""The limits of an ISO 606 sprocket.

The rules come from a maker's catalogue that quotes the standard, so every limit is `inferred`.
Most are those of TCVN 6375 clause 4, whose clause each limit names.
"""

import math
import re
from dataclasses import dataclass, replace

from qc.core.errors import refusal, suggestion
from qc.core.numbers import half_up, plain
from qc.core.text import designation_key
from qc.plan import Characteristic, Subject
from qc.standards import iso286
from qc.standards.derivations import at_most, nominal_only
from qc.standards.tables import stepped, table
from qc.standards.tcvn6375 import wheel
from qc.standards.tcvn6375.designation import EDITION as TCVN_6375
from qc.standards.tcvn6375.wheel import Formula, Wheel
from qc.wording import Message

EDITION = "ISO 606"

_MOST_TEETH = 150
"""Our own bound against slips of the pen. It is well past the stock counts of 76, 95 and 114."""

# A tooth's width as a share of the inner width b1, by {pitch up to: {strands up to: share}}.
_WIDTH_FACTORS: dict[float, dict[float, float]] = {
    12.7: {1: 0.93, 3: 0.91, math.inf: 0.88},
    math.inf: {1: 0.95, 3: 0.93, math.inf: 0.90},
}


@dataclass(frozen=True)
class Chain:
    """A short-pitch chain, with its sizes in mm."""

    name: str
    strands: int
    pitch: float
    roller: float
    inner_width: float
    plate_depth: float
    strand_spacing: float


def sprocket(
    *, chain: str, teeth: float, bore: float | None = None, strands: int | None = None, welded: bool = False
) -> Subject:
    """The limits of one sprocket."""
    links = _find_chain(chain, strands)
    wheel.check_teeth(teeth, step=1, standard=Message("iso606.as_we_have_it"), most=_MOST_TEETH)
    w = Wheel(p=links.pitch, d1=links.roller, z=teeth, gaps=round(teeth))
    tip = _tip_diameter(w)
    characteristics = (
        wheel.over_pins(w),
        wheel.root_diameter(w),
        tip,
        *_widths(links),
        wheel.radial_runout(w),
        wheel.axial_runout(w, welded),
        _tooth_height(w),
        wheel.seating_radius(w),
        wheel.flank_radius(w),
        wheel.seating_angle(w),
        _shroud_diameter(w, links.plate_depth),
        wheel.pitch_diameter(w),
        wheel.side_relief(w, share=0.13),
        wheel.side_radius(w, share=1.0),
        *wheel.general(w, bore),
    )
    details = [Message("subject.strands", n=links.strands)]
    return Subject(
        title=Message("subject.sprocket", chain=links.name, teeth=float(teeth), details=details),
        standards=(EDITION, iso286.EDITION),
        characteristics=tuple(map(_inferred, characteristics)),
        required=("over_pins",),
        interchangeable=("root_diameter", "over_pins"),
        dormant=wheel.dormant(bore, clause=f"{EDITION}, cf. {TCVN_6375} 4.6"),
        left_open=wheel.LEFT_OPEN,
        bench=(wheel.pin_placing(w),),
        outline=wheel.outline(w, tip),
    )


def _inferred(size: Characteristic) -> Characteristic:
    return replace(size, basis="inferred", clause=f"{EDITION}, cf. {size.clause}")


def _tip_diameter(w: Wheel) -> Characteristic:
    lower = Formula("d + p(1 − 1.6/z) − d1", w.d + w.p * (1 - 1.6 / w.z) - w.d1)
    upper = Formula("d + 1.25p − d1", w.d + 1.25 * w.p - w.d1)
    return wheel.between("tip_diameter", "4.1.2.5", lower, upper, w.given)


def _tooth_height(w: Wheel) -> Characteristic:
    lower = Formula("(p − d1)/2", (w.p - w.d1) / 2)
    upper = Formula("0.625p − d1/2 + 0.8p/z", 0.625 * w.p - w.d1 / 2 + 0.8 * w.p / w.z)
    return wheel.between("tooth_height", "4.1.2.5", lower, upper, w.given)


def _widths(links: Chain) -> list[Characteristic]:
    """The tooth width and, for several strands, the nominal width over all of them."""
    factor = stepped(stepped(_WIDTH_FACTORS, links.pitch), links.strands)
    tooth = wheel.tooth_width(factor, links.inner_width)
    if links.strands == 1:
        return [tooth]

    spacings = links.strands - 1
    width = half_up(spacings * links.strand_spacing + factor * links.inner_width)
    arithmetic = f"{spacings} × {plain(links.strand_spacing)} + {factor} × {plain(links.inner_width)}"
    rim = Characteristic(
        name="rim_width",
        clause=f"{TCVN_6375} 4.1.3.3",
        derivation=nominal_only(f"{arithmetic} = {width:.2f}"),
        nominal=width,
    )
    return [tooth, rim]


def _shroud_diameter(w: Wheel, h2: float) -> Characteristic:
    upper = half_up(w.across_flats - 1.04 * h2 - 0.76)
    return Characteristic(
        name="shroud_diameter",
        clause=f"{TCVN_6375} 4.1.3.5",
        derivation=at_most(
            f"p·cot(180°/z) − 1.04·h2 − 0.76 = {w.across_flats:.4f} − 1.04 × {plain(h2)} − 0.76 = {upper:.2f}"
        ),
        upper=upper,
        kind="magnitude",
    )


def _find_chain(designation: str, strands: int | None) -> Chain:
    """The chain of a designation, which may name the strands too: 08B-2 has two."""
    rows = {row["chain"]: row for row in table("iso606/chains")}
    match = re.fullmatch(r"(\d{1,2}[AB])([1-9])?", designation_key(designation))
    if not match or match[1].zfill(3) not in rows:
        hint = suggestion(designation, rows, designation_key, cutoff=0.4)
        raise refusal(None, "iso606.unknown_chain", chain=designation, suggestion=hint)
    if match[2] and strands not in (None, int(match[2])):
        raise refusal(None, "iso606.strands", chain=designation, marked=match[2], strands=strands)

    row = rows[match[1].zfill(3)]
    return Chain(
        name=row["chain"],
        strands=int(match[2] or strands or 1),
        pitch=float(row["p"]),
        roller=float(row["d1"]),
        inner_width=float(row["b1"]),
        plate_depth=float(row["h2"]),
        strand_spacing=float(row["pt"]),
    )
