"""What the standard asks of every sprocket, whatever its teeth (1.5, 1.6, clauses 2 to 4)."""

import math
from dataclasses import replace
from typing import NamedTuple

from qc.core.numbers import half_up, plain
from qc.plan import Characteristic, LotRule
from qc.standards import iso286
from qc.standards.derivations import BOTH_LIMITS, at_most, bore_without_its_key, nominal_only, wants_keys
from qc.standards.tables import stepped
from qc.standards.tcvn1785 import annex
from qc.standards.tcvn1785.chains import EDITION, Chain
from qc.standards.tcvn1785.widths import tooth_width
from qc.wording import Message

TOOTH_COUNTS = (9, 10, 11, 12, 14, 16, 18, 20, 25, 32, 40, 46, 48, 50, 63, 80)
"""The series of 2.1."""

LOT_RULE = LotRule(
    clause=f"{EDITION} 3.1",
    largest_lot=200,
    sample_size=5,
    on_every_part=("appearance",),
    on_the_sample=(  # 2.3 to 2.6, then 3.2 to 3.5
        *("hardness", "case_depth", "side_roughness", "profile_roughness", "bore"),
        *("hardness_spread", "pitch_difference", "profile", "radial_runout", "axial_runout"),
    ),
)


class Hardness(NamedTuple):
    """A material's hardness (2.3), and how far it may spread over one sprocket (3.2)."""

    scale: str
    lowest: float
    highest: float
    spread: float


_HARDNESS = {
    "carbon steel": Hardness(scale="HRC", lowest=40.0, highest=50.0, spread=5.0),
    "cast steel": Hardness(scale="HRC", lowest=40.0, highest=50.0, spread=5.0),
    "alloy steel": Hardness(scale="HRC", lowest=55.0, highest=60.0, spread=5.0),
    "cast iron": Hardness(scale="HB", lowest=321.0, highest=429.0, spread=50.0),
}

_CASE_DEPTHS = {3: 1.0, 6: 1.5, math.inf: 2.5}  # {tooth width up to: depth}, in mm (2.4)


def material_name(material: str) -> Message:
    """What a material of the spec is called."""
    return Message(f"subject.{material.replace(' ', '_')}")


def cross_section(chain: Chain, z: int, dc: float) -> list[Characteristic]:
    """The largest hub, and the form of the tooth's side (tables 6 and 7)."""
    clause = f"{EDITION} table {chain.section_table}"
    sizes = [
        annex.beside_hub(_hub_diameter(clause, chain, dc), chain, z),
        _share_of_roller("side_height", clause, chain, symbol="h", share=0.8),
        _share_of_roller("side_radius", clause, chain, symbol="r3", share=1.5),
        Characteristic(
            name="fillet_radius", clause=clause, derivation=Message("tcvn1785.fillet"), lower=1.5, upper=2.5
        ),
    ]
    if chain.long_pitch:
        return sizes
    return [size.resting_on("1785/table-6-range") for size in sizes]


def _hub_diameter(clause: str, chain: Chain, dc: float) -> Characteristic:
    share = 0.8 if chain.long_pitch else 1.4
    upper = half_up(dc - share * chain.t, 1)
    derivation = at_most(f"Dc − {share}·t = {dc:.4f} − {share} × {plain(chain.t)} = {plain(upper)}")
    return Characteristic(
        name="hub_diameter", clause=clause, derivation=derivation, upper=upper, kind="magnitude"
    )


def _share_of_roller(name: str, clause: str, chain: Chain, *, symbol: str, share: float) -> Characteristic:
    nominal = half_up(share * chain.roller, 0.1)
    derivation = nominal_only(f"{symbol} = {share}·D = {share} × {plain(chain.roller)} = {nominal:.1f}")
    return Characteristic(name=name, clause=clause, derivation=derivation, nominal=nominal)


def heat_treatment(chain: Chain, material: str | None) -> list[Characteristic]:
    """Hardness, its spread and the depth of the case. Polyamide is not hardened."""
    if material == "polyamide":
        return []
    return [*_hardness(material), _case_depth(tooth_width(chain).nominal)]


def _hardness(material: str | None) -> list[Characteristic]:
    clause = f"{EDITION} 2.3"
    if material is None:
        unknown = Characteristic(
            name="hardness",
            clause=clause,
            derivation=Message("tcvn1785.hardness_needs_material"),
            unit="HRC",
            wants=wants_keys("material"),
            lacks=BOTH_LIMITS,
        )
        return [unknown]

    scale, lowest, highest, spread = _HARDNESS[material]
    hardness = Characteristic(
        name="hardness",
        clause=clause,
        derivation=Message(
            "tcvn1785.hardness", material=material_name(material), scale=scale, lowest=lowest, highest=highest
        ),
        lower=lowest,
        upper=highest,
        unit=scale,
    )
    derivation = Message("tcvn1785.hardness_spread", spread=spread, scale=scale)
    return [hardness, replace(_hardness_spread(derivation, scale), upper=spread)]


def _hardness_spread(derivation: Message, scale: str) -> Characteristic:
    return Characteristic(
        name="hardness_spread",
        clause=f"{EDITION} 3.2",
        derivation=derivation,
        unit=scale,
        kind="range",
        source="hardness",
        readings=2,  # one on each face
    )


def without_their_keys(bore: float | None, material: str | None) -> list[Characteristic]:
    """The checks that are no part of the plan only because the spec lacks a key."""
    checks = []
    if bore is None:
        checks.append(bore_without_its_key(f"{EDITION} 2.6"))
    if material is None:
        spread = _hardness_spread(Message("tcvn1785.hardness_needs_material"), "HRC")
        checks.append(replace(spread, wants=wants_keys("material")))
    return checks


def _case_depth(width: float | None) -> Characteristic:
    """The depth of the hardened case (2.4), taken as a minimum."""
    clause = f"{EDITION} 2.4"
    if width is None:
        return Characteristic(
            name="case_depth",
            clause=clause,
            derivation=Message("tcvn1785.case_needs_width"),
            basis="inferred",
            wants=wants_keys("inner_width"),
            lacks=("lower",),
        )
    depth = stepped(_CASE_DEPTHS, width)
    return Characteristic(
        name="case_depth",
        clause=clause,
        derivation=Message("tcvn1785.case_depth", width=width, depth=depth),
        lower=depth,
        basis="inferred",
        typical=depth,
    )


def finish(bore: float | None) -> list[Characteristic]:
    """The bore (2.6), roughness (2.5), and the checks by eye and template (3.1, 3.4, 4.1)."""
    checks = [
        _roughness("side_roughness", finish_class=4, ra=10.0),
        _roughness("profile_roughness", finish_class=5, ra=5.0),
        Characteristic.attribute("appearance", f"{EDITION} 3.1", Message("tcvn1785.appearance")),
        Characteristic.attribute("profile", f"{EDITION} 3.4", Message("tcvn1785.profile")),
        Characteristic.attribute("marking", f"{EDITION} 4.1", Message("tcvn1785.marking")),
    ]
    if bore is None:
        return checks
    return [_bore(bore), *checks]


def _bore(nominal: float) -> Characteristic:
    size = Characteristic(
        name="bore",
        clause=f"{EDITION} 2.6",
        derivation=Message("derivation.bore", bore=float(nominal)),
        nominal=nominal,
        basis="inferred",
    )
    return size.toleranced(*iso286.deviations("H8", nominal), Message("tcvn1785.bore_field"))


def _roughness(name: str, *, finish_class: int, ra: float) -> Characteristic:
    return Characteristic(
        name=name,
        clause=f"{EDITION} 2.5",
        derivation=Message("tcvn1785.roughness", finish_class=finish_class, ra=ra),
        upper=ra,
        basis="inferred",
        unit="µm",
        kind="magnitude",
    )
