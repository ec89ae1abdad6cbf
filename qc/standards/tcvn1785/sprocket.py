"""From a sprocket's designation to all that the standard asks of it."""

from qc.core.errors import InputError
from qc.core.numbers import NOISE, half_up, plain
from qc.plan import Characteristic, Subject
from qc.standards import iso286
from qc.standards.tcvn1785 import general, long_pitch, short_pitch
from qc.standards.tcvn1785.chains import EDITION, Chain, find_chain
from qc.wording import Message

_ROOT_SIZES = ("root_diameter", "over_pins", "root_chord")
_MOST_TEETH = 125  # where annex 4 ends


def sprocket(
    *,
    teeth: float,
    chain: str | None = None,
    bore: float | None = None,
    grade: int | None = None,
    profile: str | None = None,
    material: str | None = None,
    tip_factor: float | None = None,
    pitch: float | None = None,
    roller_diameter: float | None = None,
    inner_width: float | None = None,
    strands: int | None = None,
    strand_spacing: float | None = None,
    starts: int = 1,
) -> Subject:
    """Everything that the standard asks of one sprocket. `grade` is its class of accuracy."""
    links = find_chain(chain, pitch, roller_diameter, inner_width, strands, strand_spacing)
    z = _tooth_count(teeth, links, starts)
    notes = [] if z in general.TOOTH_COUNTS else [Message("note.tooth_count", teeth=z)]
    details = [Message("subject.grade", grade=grade)] if grade else []
    if links.long_pitch:
        _check_long_pitch(grade, profile, tip_factor)
        long = long_pitch.Teeth(links.t, links.roller, z, starts)
        sizes, outline = long_pitch.characteristics(long, links), long_pitch.outline(long)
        details.append(Message("subject.starts", n=starts))
        seat = links.roller
    else:
        if grade is None:
            raise InputError(
                "the limits depend on the class of accuracy; add class = 1, 2 or 3 from the drawing"
            )
        if profile == "arc" and tip_factor is not None:
            raise InputError("the arc profile has De = Dc + 0.8·D and takes no tip_factor; drop it")
        short = short_pitch.Teeth(links.t, links.roller, z, profile or "concentric", tip_factor)
        sizes, outline = short_pitch.characteristics(short, links, grade), short_pitch.outline(short)
        details.append(Message(f"subject.{short.profile}"))
        seat = half_up(2 * short.r)
        if short.k < short_pitch.least_tip_factor(z):
            notes.append(Message("note.tip_factor", factor=short.k, least=short_pitch.least_tip_factor(z)))
        if profile == "arc" and not 9 <= z <= 19:
            notes.append(Message("note.arc_teeth", teeth=z))
    if links.strands > 1:
        details.append(Message("subject.strands", n=links.strands))
    if material:
        details.append(Message(f"subject.{material.replace(' ', '_')}"))
    if material in ("carbon steel", "cast steel") and z > 40:
        notes.append(Message("note.carbon_steel", teeth=z))
    by_name = {size.name: size for size in sizes}
    name = (
        links.listed["chain"]
        if links.listed
        else Message("subject.chain_sizes", t=links.t, roller=links.roller)
    )
    return Subject(
        Message("subject.sprocket", chain=name, teeth=z, details=details),
        (EDITION, iso286.EDITION),
        (
            *sizes,
            *general.hub(links, outline.pitch_diameter),
            *general.hardness(material),
            *([] if material == "polyamide" else [general.case_depth(by_name["tooth_width"].nominal)]),
            *general.finish(bore),
        ),
        required=("root_diameter", "pitch_difference"),
        interchangeable=tuple(name for name in _ROOT_SIZES if name in by_name),
        dormant=(Characteristic("rim_width", "drawing", "the standard sets no rim width for one strand"),),
        notes=tuple(notes),
        bench=(
            Message("bench.check_pins", pin=links.roller, gap=z // 2 + 1),
            Message("bench.pitch_rollers", roller=seat),
        ),
        outline=outline,
        lot_rule=general.LOT_RULE,
    )


def _tooth_count(teeth: float, chain: Chain, starts: int) -> int:
    if starts == 2 and chain.t / chain.roller < 3 - NOISE:
        raise InputError(
            f"two starts need t/D of 3 or more (1.3), and this chain has {chain.t / chain.roller:.2f}; use"
            " starts = 1"
        )
    least = 7 * starts
    if teeth % 1 or not least <= teeth <= _MOST_TEETH:
        below = min(max(int(teeth), least), _MOST_TEETH - 1)
        raise InputError(
            f"teeth = {plain(teeth)} is not in TCVN 1785, which has whole counts from {least} to"
            f" {_MOST_TEETH}; the nearest are {below} and {below + 1}"
        )
    return int(teeth)


def _check_long_pitch(grade: int | None, profile: str | None, tip_factor: float | None) -> None:
    if grade == 3:
        raise InputError("with t/D over 2 the standard has class 1 and class 2 (table 9), not class 3")
    for key, value in (("profile", profile), ("tip_factor", tip_factor)):
        if value is not None:
            raise InputError(f"{key} belongs to chains with t/D up to 2, and this one is over 2; drop it")
