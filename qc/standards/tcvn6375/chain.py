"""Limits of transmission and conveyor chains (clauses 2 and 3)."""

import math

from qc.core.errors import InputError
from qc.core.numbers import clean, half_up, plain
from qc.plan import Characteristic, Subject
from qc.standards.tables import table
from qc.standards.tcvn6375.designation import EDITION, Chain, find_chain
from qc.wording import Message

_MAXIMA = {"pin_diameter": "d2", "plate_depth": "h2", "inner_link_width": "b2", "pin_length": "b4"}
_MINIMA = {
    "inner_width": "b1",
    "bush_bore": "d3",
    "path_depth": "h1",
    "cranked_link": "l1",
    "outer_link_gap": "b3",
}
_FASTENERS = {"one end": 1.0, "headed pin": 1.6, "both ends": 2.0}

# The standard's lengths are 24 and 48 inches, rounded; the nearest odd count of pitches is within 2 %.
_ABOUT = 0.98


def chain(
    designation: str, pitches: int | None, roller: str | None, attachments: str | None, fastener: str
) -> Subject:
    """Everything that clauses 2 and 3 ask of one chain."""
    links = find_chain(designation, roller)
    standard_length = 610 if links["p"] < 38 else 1220
    count = pitches or math.ceil(standard_length / links["p"]) | 1
    measured = length(links, count, bool(attachments))
    strength = links["tensile_kn"]
    proof_load = half_up(strength / 3)
    characteristics = (
        measured,
        Characteristic(
            "tensile_strength",
            f"{EDITION} 2.4",
            f"at least {plain(strength)} kN, on five pitches or more",
            lower=strength,
            unit="kN",
            typical=strength,
        ).resting_on(*links.errata("tensile_kn")),
        Characteristic(
            "shackle_break",
            f"{EDITION} 2.4.2",
            "yes or no: a break at the shackle voids the tensile test",
            unit="",
            kind="flag",
            source="tensile_strength",
        ),
        Characteristic(
            "proof_test",
            f"{EDITION} 2.5",
            f"withstands a third of the tensile strength: {plain(strength)} / 3 = {plain(proof_load)} kN",
            unit="",
            kind="attribute",
        ).resting_on(*links.errata("tensile_kn")),
        _one_sided(links, "roller_diameter", links.roller, most=True),
        *(_one_sided(links, name, column, most=True) for name, column in _MAXIMA.items()),
        *(_one_sided(links, name, column, most=False) for name, column in _MINIMA.items()),
        overall_width(links, fastener),
        Characteristic(
            "marking",
            f"{EDITION} {'3.6' if links.conveyor else '2.7'}",
            "shows the maker and the chain number",
            unit="",
            kind="attribute",
        ),
        *(attachment_sizes(links, attachments) if attachments else ()),
    )
    nominal = clean(count * links["p"])
    short = nominal < _ABOUT * standard_length
    return Subject(
        Message(
            "subject.chain",
            chain=links.name,
            pitches=count,
            details=[Message(f"subject.{'large' if links.large_roller else 'small'}_roller")]
            + ([attachments] if attachments else []),
        ),
        (EDITION,),
        characteristics,
        required=("length",),
        notes=(Message("note.short_length", length=nominal, standard=standard_length),) if short else (),
        bench=(
            Message("bench.force", force=links["measuring_force_n"], pitches=count),
            Message("bench.proof_load", load=proof_load),
            Message("bench.tensile"),
        ),
    )


def length(links: Chain, pitches: int, with_attachments: bool) -> Characteristic:
    """The measured length, under the measuring force (2.6, 3.5)."""
    nominal = pitches * links["p"]
    low, high = (-0.05, 0.25) if with_attachments else (0.0, 0.15)
    lower, upper = (half_up(nominal * (1 + percent / 100)) for percent in (low, high))
    return Characteristic(
        "length",
        f"{EDITION} {'3.5' if links.conveyor else '2.6'}",
        f"{pitches} × {plain(links['p'])} = {plain(nominal)}, +{high} %/{plain(low)} %: {lower:.2f} to"
        f" {upper:.2f}, under {plain(links['measuring_force_n'])} N",
        half_up(nominal),
        lower,
        upper,
    )


def overall_width(links: Chain, fastener: str) -> Characteristic:
    """The width over the pin and its fasteners (figure 3)."""
    share = _FASTENERS[fastener]
    upper = half_up(links["b4"] + share * links["b7"])
    return Characteristic(
        "overall_width",
        f"{EDITION} 2.3, figure 3",
        f"at most b4 + {plain(share)}·b7 = {plain(links['b4'])} + {plain(share)} × {plain(links['b7'])} ="
        f" {plain(upper)}",
        upper=upper,
        typical=upper,
    ).resting_on(*links.errata("b4", "b7"))


def attachment_sizes(links: Chain, kind: str) -> list[Characteristic]:
    """The nominal sizes of K1 and K2 attachments (3.7)."""
    row = next((row for row in table("tcvn6375/attachments") if row["chain"] == links.name), None)
    if row is None:
        raise InputError(
            f"TCVN 6375 gives attachments to the conveyor chains C 208A to C 232A-H, not to {links.name}; "
            "name the conveyor chain, with its C"
        )
    return [
        Characteristic(
            column, f"{EDITION} 3.7, table 3", f"{kind}: {size}, nominal only", float(size)
        ).resting_on(*links.errata(column))
        for column, size in row.items()
        if column != "chain" and (kind == "K2" or column != "longitudinal_hole_distance")
    ]


def _one_sided(links: Chain, name: str, column: str, most: bool) -> Characteristic:
    """A limit of interchangeability (2.3)."""
    size = links[column]
    return Characteristic(
        name,
        f"{EDITION} {'3.4, table 2' if links.conveyor else '2.3, table 1'}",
        f"{column} of {links.name}: at {'most' if most else 'least'} {plain(size)}",
        lower=None if most else size,
        upper=size if most else None,
        typical=size,
    ).resting_on(*links.errata(column))
