"""Limits of transmission and conveyor chains (clauses 2 and 3)."""

import math
from dataclasses import replace

from qc.core.errors import refusal
from qc.core.numbers import clean, half_up, plain
from qc.plan import Characteristic, Subject
from qc.standards.derivations import at_most, nominal_only
from qc.standards.tables import table
from qc.standards.tcvn6375.designation import EDITION, Chain, find_chain
from qc.wording import Figure, Message

# The limits of interchangeability (2.3), each with its column in tables 1 and 2.
_MAXIMA = {"pin_diameter": "d2", "plate_depth": "h2", "inner_link_width": "b2", "pin_length": "b4"}
_MINIMA = {
    "inner_width": "b1",
    "bush_bore": "d3",
    "path_depth": "h1",
    "cranked_link": "l1",
    "outer_link_gap": "b3",
}

_FASTENER_ALLOWANCES = {"one end": 1.0, "headed pin": 1.6, "both ends": 2.0}  # times b7 (figure 3)

# The standard's lengths are 24 and 48 inches, rounded; the nearest odd count of pitches is within 2 %.
_ABOUT = 0.98


def chain(
    designation: str, pitches: int | None, roller: str | None, attachments: str | None, fastener: str
) -> Subject:
    """Everything that clauses 2 and 3 ask of one chain."""
    links = find_chain(designation, roller)
    count = pitches or _usual_pitches(links)
    characteristics = [
        length(links, count, with_attachments=bool(attachments)),
        *strength_tests(links),
        *interchangeable_sizes(links),
        overall_width(links, fastener),
        Characteristic.attribute(
            "marking", _clause(links, transmission="2.7", conveyor="3.6"), Message("tcvn6375.chain_marking")
        ),
    ]
    details: list[Message | str] = [links.roller_kind]
    if attachments:
        characteristics += attachment_sizes(links, attachments)
        details.append(attachments)

    return Subject(
        title=Message("subject.chain", chain=links.name, pitches=count, details=details),
        standards=(EDITION,),
        characteristics=tuple(characteristics),
        required=("length",),
        destructive=("tensile_strength",),
        notes=_length_notes(links, count),
        bench=(
            Message("bench.force", force=links["measuring_force_n"], pitches=count),
            Message("bench.proof_load", load=_proof_load(links)),
            Message("bench.tensile"),
        ),
    )


def _clause(links: Chain, *, transmission: str, conveyor: str) -> str:
    return f"{EDITION} {conveyor if links.conveyor else transmission}"


def _standard_length(links: Chain) -> int:
    """The length to measure over, in mm (2.6)."""
    if links["p"] < 38:  # chains 208 and 210
        return 610
    return 1220


def _usual_pitches(links: Chain) -> int:
    """The fewest pitches that reach the standard length. An inner link at each end makes the count odd."""
    count = math.ceil(_standard_length(links) / links["p"])
    if count % 2 == 0:
        return count + 1
    return count


def _length_notes(links: Chain, pitches: int) -> tuple[Message, ...]:
    measured, standard = clean(pitches * links["p"]), _standard_length(links)
    notes = []
    if measured < _ABOUT * standard:
        notes.append(Message("note.short_length", length=measured, standard=standard))
    if pitches % 2 == 0:
        notes.append(Message("note.even_pitches", pitches=pitches, odd=pitches + 1))
    return tuple(notes)


def length(links: Chain, pitches: int, with_attachments: bool) -> Characteristic:
    """The measured length, under the measuring force (2.6, 3.5)."""
    if with_attachments:
        low_percent, high_percent = -0.05, 0.25
    else:
        low_percent, high_percent = 0.0, 0.15
    nominal = pitches * links["p"]
    lower = half_up(nominal * (1 + low_percent / 100))
    upper = half_up(nominal * (1 + high_percent / 100))
    derivation = Message(
        "tcvn6375.length",
        formula=Figure(f"{pitches} × {plain(links['p'])} = {plain(nominal)}"),
        high=high_percent,
        low=low_percent,
        lower=lower,
        upper=upper,
        force=links["measuring_force_n"],
    )
    return Characteristic(
        name="length",
        clause=_clause(links, transmission="2.6", conveyor="3.5"),
        derivation=derivation,
        nominal=half_up(nominal),
        lower=lower,
        upper=upper,
    )


def _proof_load(links: Chain) -> float:
    """A third of the tensile strength, in kN (2.5)."""
    return half_up(links["tensile_kn"] / 3)


def strength_tests(links: Chain) -> list[Characteristic]:
    """The tensile test, the break that voids it (2.4), and the proof test (2.5)."""
    strength, errata = links["tensile_kn"], links.errata("tensile_kn")
    tensile = Characteristic(
        name="tensile_strength",
        clause=f"{EDITION} 2.4",
        derivation=Message("tcvn6375.tensile_strength", strength=strength),
        lower=strength,
        unit="kN",
        typical=strength,
    )
    shackle_break = Characteristic(
        name="shackle_break",
        clause=f"{EDITION} 2.4.2",
        derivation=Message("tcvn6375.shackle_break"),
        unit="",
        kind="flag",
        source="tensile_strength",
    )
    proof = Characteristic.attribute(
        "proof_test",
        f"{EDITION} 2.5",
        Message("tcvn6375.proof_test", strength=strength, load=_proof_load(links)),
    )
    return [tensile.resting_on(*errata), shackle_break, proof.resting_on(*errata)]


def interchangeable_sizes(links: Chain) -> list[Characteristic]:
    """The sizes of tables 1 and 2, each limited on one side (2.3)."""
    sizes = []
    for name, column in {"roller_diameter": links.roller, **_MAXIMA}.items():
        sizes.append(replace(_from_table(links, name, column, "tcvn6375.at_most"), upper=links[column]))
    for name, column in _MINIMA.items():
        sizes.append(replace(_from_table(links, name, column, "tcvn6375.at_least"), lower=links[column]))
    return sizes


def _from_table(links: Chain, name: str, column: str, wording: str) -> Characteristic:
    return Characteristic(
        name=name,
        clause=_clause(links, transmission="2.3, table 1", conveyor="3.4, table 2"),
        derivation=Message(wording, symbol=column, chain=links.name, size=links[column]),
        typical=links[column],
    ).resting_on(*links.errata(column))


def overall_width(links: Chain, fastener: str) -> Characteristic:
    """The width over the pin and its fasteners (figure 3)."""
    times, b4, b7 = _FASTENER_ALLOWANCES[fastener], links["b4"], links["b7"]
    upper = half_up(b4 + times * b7)
    return Characteristic(
        name="overall_width",
        clause=f"{EDITION} 2.3, figure 3",
        derivation=at_most(
            f"b4 + {plain(times)}·b7 = {plain(b4)} + {plain(times)} × {plain(b7)} = {plain(upper)}"
        ),
        upper=upper,
        typical=upper,
    ).resting_on(*links.errata("b4", "b7"))


def attachment_sizes(links: Chain, kind: str) -> list[Characteristic]:
    """The nominal sizes of K1 and K2 attachments (3.7)."""
    rows = {row["chain"]: row for row in table("tcvn6375/attachments")}
    if links.name not in rows:
        raise refusal(None, "tcvn6375.no_attachments", chain=links.name)

    names = ["platform_height", "transverse_hole_distance", "hole_diameter"]
    if kind == "K2":  # K1 has one hole a side
        names.append("longitudinal_hole_distance")
    sizes = []
    for name in names:
        cell = rows[links.name][name]
        size = Characteristic(
            name=name,
            clause=f"{EDITION} 3.7, table 3",
            derivation=nominal_only(f"{kind}: {cell}"),
            nominal=float(cell),
        )
        sizes.append(size.resting_on(*links.errata(name)))
    return sizes
