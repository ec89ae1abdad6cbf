"""The figures from which a tooth is drawn, for the check by projector or template (3.4)."""

import math

from qc.core.numbers import half_up, plain
from qc.plan import ProfileSize
from qc.standards.derivations import at_most, formula
from qc.standards.tcvn1785 import long_pitch, profiles
from qc.standards.tcvn1785.profiles import Profile

_HALF_TIP_ANGLE = 18.0  # degrees (table 3)


def of_short_pitch(teeth: profiles.Teeth) -> tuple[ProfileSize, ...]:
    """Table 1, or table 2 for the arc profile."""
    if teeth.profile is Profile.ARC:
        return _of_an_arc(teeth)

    clause, roller = teeth.clause, teeth.roller
    tooth = profiles.construction(roller, teeth.z)
    half_pitch_angle = math.pi / teeth.z
    sizes = [
        _length(clause, "seating_radius", "r = 0.5025·D + 0.05", teeth.r),
        _length(clause, "working_radius", "r1 = 1.3025·D + 0.05", tooth.r1),
        _length(clause, "tip_radius", "r2 = D(1.24·cos φ + 0.8·cos β − 1.3025) − 0.05", tooth.r2),
        _angle(clause, "half_gap_angle", "α = 55° − 60°/z", math.degrees(tooth.alpha)),
        _angle(clause, "working_angle", "β = 18° − 56°/z", math.degrees(tooth.beta)),
        _angle(clause, "half_tooth_angle", "φ = 17° − 64°/z", math.degrees(tooth.phi)),
        _length(clause, "straight", "FG = D(1.24·sin φ − 0.8·sin β)", tooth.fg),
        _length(clause, "centre_distance", "OO2 = 1.24·D", 1.24 * roller),
        _length(clause, "x1", "X1 = 0.8·D·sin α", 0.8 * roller * math.sin(tooth.alpha)),
        _length(clause, "y1", "Y1 = 0.8·D·cos α", 0.8 * roller * math.cos(tooth.alpha)),
        _length(clause, "x2", "X2 = 1.24·D·cos(180°/z)", 1.24 * roller * math.cos(half_pitch_angle)),
        _length(clause, "y2", "Y2 = 1.24·D·sin(180°/z)", 1.24 * roller * math.sin(half_pitch_angle)),
    ]
    if teeth.profile is Profile.OFFSET:
        sizes.append(_length(clause, "gap_offset", "e = 0.03·t", teeth.offset))
    return tuple(sizes)


def _of_an_arc(teeth: profiles.Teeth) -> tuple[ProfileSize, ...]:
    """The copy has lost the gap's angle, and the table has a flank only for some tooth counts."""
    seat = _length(teeth.clause, "seating_radius", "r = 0.505·D", teeth.r)
    if teeth.z not in profiles.ARC_TEETH:
        return (seat,)
    share = profiles.arc_flank_share(teeth.z)
    return seat, _length(teeth.clause, "flank_radius", f"R = {plain(share)}·t", share * teeth.t)


def of_long_pitch(teeth: long_pitch.Teeth) -> tuple[ProfileSize, ...]:
    """Tables 3 to 5. Only table 3, for one start, gives the angle of the tip."""
    radius, offset, gap = half_up(teeth.roller / 2), long_pitch.gap_offset(teeth), long_pitch.gap_angle(teeth)
    seat = at_most(f"D/2 = {radius:.2f}")
    sizes = [
        ProfileSize(name="seating_radius", value=radius, unit="mm", clause=teeth.clause, derivation=seat)
    ]
    for size in (offset, gap):
        assert size.nominal is not None
        sizes.append(
            ProfileSize(
                name=size.name,
                value=size.nominal,
                unit=size.unit,
                clause=size.clause,
                derivation=size.derivation,
            )
        )
    if teeth.starts == 1:
        sizes.append(_angle(teeth.clause, "half_tip_angle", "γ", _HALF_TIP_ANGLE))
    return tuple(sizes)


def _length(clause: str, name: str, rule: str, length: float) -> ProfileSize:
    value = half_up(length)
    derivation = formula(f"{rule} = {value:.2f}")
    return ProfileSize(name=name, value=value, unit="mm", clause=clause, derivation=derivation)


def _angle(clause: str, name: str, rule: str, degrees: float) -> ProfileSize:
    """Also in minutes, which a projector's screen reads."""
    whole, minutes = divmod(int(half_up(degrees * 60, 1)), 60)
    derivation = formula(f"{rule} = {whole}°{minutes:02d}′")
    return ProfileSize(name=name, value=half_up(degrees), unit="deg", clause=clause, derivation=derivation)
