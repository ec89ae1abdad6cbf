"""The limits of sprockets with t/D ≤ 2 (table 8)."""

import math
from dataclasses import replace

from qc.core.numbers import half_up, plain
from qc.plan import Characteristic
from qc.standards import iso286
from qc.standards.derivations import formula, no_cell, nominal_only
from qc.standards.tables import Row, in_step, millimetres, step, stepped, table
from qc.standards.tcvn1785 import annex
from qc.standards.tcvn1785.chains import EDITION, Chain
from qc.standards.tcvn1785.profiles import Profile, Teeth
from qc.standards.tcvn1785.widths import widths
from qc.wording import Figure, Message

_TABLE_8 = f"{EDITION} 2.7, table 8"

# By class of accuracy: the fields of ISO 286 that stand for those of 1963.
_ROOT_FIELDS = {1: "h10", 2: "h11", 3: "h12"}
_TIP_AND_WIDTH_FIELDS = {1: "h11", 2: "h12", 3: "h14"}
_SEAT_FIELDS = {1: "H10", 2: "H11", 3: "H12"}

# Past the end of the 1963 system, class 3 has figures of its own: {tip up to: lower deviation}, in mm.
_LARGE_TIP = 500
_LARGE_TIP_DEVIATIONS = {800: -2.0, 1250: -2.4, math.inf: -3.0}


def characteristics(teeth: Teeth, chain: Chain, grade: int) -> list[Characteristic]:
    """The sizes of the teeth in one class of accuracy."""
    return [
        *root_sizes(teeth, grade),
        pitch_difference(teeth, grade),
        tip_diameter(teeth, grade),
        *(_in_tip_field(width, grade) for width in widths(chain)),
        *runouts(teeth, grade),
        seating_radius(teeth, grade),
        *_nominals(teeth),
    ]


def _in_field(size: Characteristic, low: float, high: float, source: Message) -> Characteristic:
    """With a field of table 8, which stands for one of the 1963 system."""
    size = replace(size, clause=f"{size.clause}; 2.7, table 8", basis="inferred")
    return size.toleranced(low, high, source).resting_on("1785/fields")


def _in_tip_field(size: Characteristic, grade: int) -> Characteristic:
    """With the field that tips and widths share. A width whose nominal is not known stays without."""
    if not size.nominal:
        return size
    field = _TIP_AND_WIDTH_FIELDS[grade]
    source = Message("tcvn1785.field", grade=grade, field=field)
    return _in_field(size, *iso286.deviations(field, size.nominal), source)


def root_sizes(teeth: Teeth, grade: int) -> list[Characteristic]:
    """The root diameter and the ways to measure it (3.6). Di picks the step for all of them."""
    sizes = [_over_pins(teeth), _root_diameter(teeth)]
    if teeth.z % 2:
        sizes.append(_root_chord(teeth))

    field = _ROOT_FIELDS[grade]
    low, high = iso286.deviations(field, half_up(teeth.di))
    source = Message("tcvn1785.root_field", grade=grade, field=field)
    return [_in_field(size, low, high, source).resting_on(*teeth.errata) for size in sizes]


def _root_diameter(teeth: Teeth) -> Characteristic:
    arithmetic = f"Di = Dc − 2r = {teeth.dc:.4f} − 2 × {teeth.r:.4f}"
    return _computed("root_diameter", teeth.clause, arithmetic, teeth.di)


def _root_chord(teeth: Teeth) -> Characteristic:
    cosine = f"cos({teeth.chord_angle}°/{teeth.z})"
    arithmetic = f"Lx = Dc·{cosine} − 2r = {teeth.dc:.4f} × {cosine} − 2 × {teeth.r:.4f}"
    return _computed("root_chord", teeth.clause, arithmetic, teeth.lx)


def _over_pins(teeth: Teeth) -> Characteristic:
    """Pins of the roller's diameter rest on the root, so their centres lie below the pitch circle."""
    di, pin = teeth.di, plain(teeth.roller)
    if teeth.z % 2:
        cosine = f"cos({teeth.chord_angle}°/{teeth.z})"
        arithmetic = f"(Di + D)·{cosine} + D = ({di:.4f} + {pin}) × {cosine} + {pin}"
        size = (di + teeth.roller) * teeth.chord_factor + teeth.roller
    else:
        arithmetic = f"Di + 2D = {di:.4f} + 2 × {pin}"
        size = di + 2 * teeth.roller
    return _computed("over_pins", f"{EDITION} 3.6", arithmetic, size)


def _computed(name: str, clause: str, arithmetic: str, size: float) -> Characteristic:
    nominal = half_up(size)
    derivation = formula(f"{arithmetic} = {nominal:.2f}")
    return Characteristic(name=name, clause=clause, derivation=derivation, nominal=nominal)


def tip_diameter(teeth: Teeth, grade: int) -> Characteristic:
    """The tip diameter, whose nominal is rounded to 0.1 mm (table 1, note 2)."""
    errata = teeth.errata
    if teeth.profile is Profile.ARC:
        arithmetic = f"Dc + 0.8·D = {teeth.dc:.4f} + 0.8 × {plain(teeth.roller)}"
    else:
        arithmetic = f"t(K + cot(180°/z)) = {plain(teeth.t)} × ({teeth.k} + cot(180°/{teeth.z}))"
        errata += ("1785/tip-factor",)
    de = half_up(teeth.de, 0.1)
    size = Characteristic(
        name="tip_diameter",
        clause=teeth.clause,
        derivation=formula(f"De = {arithmetic} = {de:.1f}"),
        nominal=de,
    )
    size = _with_tip_tolerance(size, grade).resting_on(*errata)
    if printed := annex.other_tip(teeth):
        return annex.beside_tip(size, _with_tip_tolerance(replace(size, nominal=printed), grade), teeth)
    return size


def _with_tip_tolerance(size: Characteristic, grade: int) -> Characteristic:
    """A tip diameter with the limits that table 8 gives its nominal."""
    assert size.nominal is not None
    if grade == 3 and size.nominal > _LARGE_TIP:
        low = stepped(_LARGE_TIP_DEVIATIONS, size.nominal)
        return _in_field(size, low, 0.0, Message("tcvn1785.large_tip"))
    return _in_tip_field(size, grade)


def seating_radius(teeth: Teeth, grade: int) -> Characteristic:
    """The table limits 2r, so r may grow by half of that."""
    if teeth.profile is Profile.ARC:
        arithmetic = f"r = 0.505·D = 0.505 × {plain(teeth.roller)}"
    else:
        arithmetic = f"r = 0.5025·D + 0.05 = 0.5025 × {plain(teeth.roller)} + 0.05"
    size = _computed("seating_radius", teeth.clause, arithmetic, teeth.r)

    field = _SEAT_FIELDS[grade]
    _, growth = iso286.deviations(field, half_up(2 * teeth.r))
    return _in_field(size, 0.0, growth / 2, Message("tcvn1785.seat_field", grade=grade, field=field))


def _cells(name: str, teeth: Teeth, grade: int) -> list[Row]:
    """The cells of table 8 for a class, with the pitch diameter as the sprocket's diameter."""
    diameter = half_up(teeth.dc)
    return [
        row
        for row in table(f"tcvn1785/{name}")
        if int(row["accuracy_class"]) == grade and in_step(row, diameter, "diameter_over", "diameter_upto")
    ]


def pitch_difference(teeth: Teeth, grade: int) -> Characteristic:
    """The largest less the smallest pitch of one sprocket."""
    cell = step(_cells("pitch_difference", teeth, grade), teeth.t, "pitch_over", "pitch_upto")
    if cell:
        upper, limit = millimetres(cell["limit_um"]), formula(f"{cell['limit_um']} µm")
    else:
        upper, limit = None, no_cell("pitch_difference")
    return Characteristic(
        name="pitch_difference",
        clause=_TABLE_8,
        derivation=Message("tcvn1785.pitch_difference", grade=grade, t=teeth.t, dc=teeth.dc, limit=limit),
        upper=upper,
        kind="range",
        source="pitch",
        readings=teeth.z,
    )


def runouts(teeth: Teeth, grade: int) -> list[Characteristic]:
    """The radial and the axial runout, which share a limit."""
    (cell,) = _cells("runout", teeth, grade)
    radial = Characteristic(
        name="radial_runout",
        clause=_TABLE_8,
        derivation=Message("tcvn1785.runout", grade=grade, dc=teeth.dc, limit=Figure(cell["limit_um"])),
        upper=millimetres(cell["limit_um"]),
        kind="magnitude",
    )
    return [radial, replace(radial, name="axial_runout")]


def _nominals(teeth: Teeth) -> list[Characteristic]:
    t = plain(teeth.t)
    pitch = Characteristic(
        name="pitch", clause=f"{EDITION} 3.3", derivation=nominal_only(f"t = {t}"), nominal=teeth.t
    )
    pitch_diameter = Characteristic(
        name="pitch_diameter",
        clause=teeth.clause,
        derivation=nominal_only(f"Dc = t / sin(180°/z) = {t} / sin(180°/{teeth.z}) = {teeth.dc:.4f}"),
        nominal=half_up(teeth.dc),
    )
    return [pitch, pitch_diameter]
