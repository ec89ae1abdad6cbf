"""From a sprocket's designation to all that the standard asks of it."""

from dataclasses import dataclass

from qc.core.errors import refusal
from qc.core.numbers import NOISE, half_up, plain
from qc.plan import Characteristic, Outline, ProfileSize, Subject
from qc.standards import iso286
from qc.standards.tcvn1785 import general, long_pitch, profiles, projector, short_pitch
from qc.standards.tcvn1785.chains import EDITION, Chain, find_chain
from qc.standards.tcvn1785.profiles import Profile
from qc.standards.tcvn1785.widths import left_open
from qc.wording import Message

_ROOT_SIZES = ("root_diameter", "over_pins", "root_chord")
_FEWEST_TEETH = 7  # for each start (tables 3 and 4)
_MOST_TEETH = 125  # where annex 4 ends
_MOST_CARBON_STEEL_TEETH = 40  # 2.2.1

_RIM_OF_ONE_STRAND = Characteristic(
    name="rim_width", clause="drawing", derivation=Message("tcvn1785.one_strand")
)


@dataclass(frozen=True)
class _Toothing:
    """All that differs between sprockets for short and for long pitches."""

    sizes: list[Characteristic]
    outline: Outline
    profile: tuple[ProfileSize, ...]
    kind: Message
    checking_roller: float
    """The diameter of the rollers over which the pitch is read (3.3)."""
    notes: tuple[Message, ...] = ()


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
    links = find_chain(
        name=chain,
        pitch=pitch,
        roller_diameter=roller_diameter,
        inner_width=inner_width,
        strands=strands,
        strand_spacing=strand_spacing,
    )
    z = _tooth_count(teeth, links, starts)
    if links.long_pitch:
        _check_long_pitch(grade, profile, tip_factor)
        toothing = _long_pitch_toothing(links, z, starts)
    else:
        toothing = _short_pitch_toothing(links, z, grade, Profile(profile or Profile.CONCENTRIC), tip_factor)

    details = _details(links, toothing, grade, material)
    names = {size.name for size in toothing.sizes}
    return Subject(
        title=Message("subject.sprocket", chain=links.title, teeth=z, details=details),
        standards=(EDITION, iso286.EDITION),
        characteristics=(
            *toothing.sizes,
            *general.cross_section(links, z, toothing.outline.pitch_diameter),
            *general.heat_treatment(links, material),
            *general.finish(bore),
        ),
        required=("root_diameter", "pitch_difference"),
        interchangeable=tuple(name for name in _ROOT_SIZES if name in names),
        dormant=(_RIM_OF_ONE_STRAND, *general.without_their_keys(bore, material)),
        left_open=left_open(links),
        notes=_notes(z, toothing, material),
        bench=(
            Message("bench.check_pins", pin=links.roller, gap=z // 2 + 1),
            Message("bench.pitch_rollers", roller=toothing.checking_roller),
            Message("bench.looked_at", n=general.LOT_RULE.sample_size),
        ),
        outline=toothing.outline,
        profile=toothing.profile,
        lot_rule=general.LOT_RULE,
    )


def _tooth_count(teeth: float, chain: Chain, starts: int) -> int:
    if starts == 2 and chain.ratio < 3 - NOISE:
        raise refusal(None, "tcvn1785.two_starts", ratio=chain.ratio)
    fewest = _FEWEST_TEETH * starts
    if teeth % 1 or not fewest <= teeth <= _MOST_TEETH:
        below = min(max(int(teeth), fewest), _MOST_TEETH - 1)
        raise refusal(
            None,
            "tcvn1785.teeth",
            teeth=plain(teeth),
            fewest=fewest,
            most=_MOST_TEETH,
            below=below,
            above=below + 1,
        )
    return int(teeth)


def _check_long_pitch(grade: int | None, profile: str | None, tip_factor: float | None) -> None:
    if grade == 3:
        raise refusal(None, "tcvn1785.no_class_3")
    if profile is not None:
        raise refusal(None, "tcvn1785.short_pitch_key", name="profile")
    if tip_factor is not None:
        raise refusal(None, "tcvn1785.short_pitch_key", name="tip_factor")


def _long_pitch_toothing(chain: Chain, z: int, starts: int) -> _Toothing:
    teeth = long_pitch.Teeth(t=chain.t, roller=chain.roller, z=z, starts=starts)
    return _Toothing(
        sizes=long_pitch.characteristics(teeth, chain),
        outline=long_pitch.outline(teeth),
        profile=projector.of_long_pitch(teeth),
        kind=Message("subject.starts", n=starts),
        checking_roller=chain.roller,
    )


def _short_pitch_toothing(
    chain: Chain, z: int, grade: int | None, profile: Profile, tip_factor: float | None
) -> _Toothing:
    if grade is None:
        raise refusal(None, "tcvn1785.no_class")
    if profile is Profile.ARC and tip_factor is not None:
        raise refusal(None, "tcvn1785.arc_tip_factor")

    teeth = profiles.Teeth(t=chain.t, roller=chain.roller, z=z, profile=profile, tip_factor=tip_factor)
    notes = []
    if teeth.k < teeth.least_k:
        notes.append(Message("note.tip_factor", factor=teeth.k, least=teeth.least_k))
    if profile is Profile.ARC and z not in profiles.ARC_TEETH:
        notes.append(Message("note.arc_teeth", teeth=z))
    return _Toothing(
        sizes=short_pitch.characteristics(teeth, chain, grade),
        outline=profiles.outline(teeth),
        profile=projector.of_short_pitch(teeth),
        kind=Message(f"subject.{profile}"),
        checking_roller=half_up(2 * teeth.r),
        notes=tuple(notes),
    )


def _details(chain: Chain, toothing: _Toothing, grade: int | None, material: str | None) -> list[Message]:
    """What the title says after the chain and the tooth count."""
    details = []
    if grade:
        details.append(Message("subject.grade", grade=grade))
    details.append(toothing.kind)
    if chain.strands > 1:
        details.append(Message("subject.strands", n=chain.strands))
    if material:
        details.append(general.material_name(material))
    return details


def _notes(z: int, toothing: _Toothing, material: str | None) -> tuple[Message, ...]:
    """Where the design departs from what the standard advises. None of this fails a part."""
    notes = []
    if z not in general.TOOTH_COUNTS:
        notes.append(Message("note.tooth_count", teeth=z))
    notes += toothing.notes
    if material in ("carbon steel", "cast steel") and z > _MOST_CARBON_STEEL_TEETH:
        notes.append(Message("note.carbon_steel", teeth=z))
    return tuple(notes)
