"""Chains of TCVN 6375, clauses 2 and 3."""

import pytest

from qc import InputError
from qc.standards.tables import table
from qc.wording import Message
from tests.standards.helpers import (
    ATTRIBUTE,
    chain,
    errata_of,
    notes,
    plan_of,
    rounded,
    span,
    ways_of_judging,
)

MAXIMA = {
    "roller_diameter": "d1",
    "pin_diameter": "d2",
    "plate_depth": "h2",
    "inner_link_width": "b2",
    "pin_length": "b4",
}
MINIMA = {
    "inner_width": "b1",
    "bush_bore": "d3",
    "path_depth": "h1",
    "cranked_link": "l1",
    "outer_link_gap": "b3",
}


def test_worked_208b(limits):
    found = limits(chain("208B", "pitches = 25"))
    assert (found["length"]["nominal"], *span(found["length"])) == (635, 635.0, 635.95)
    assert span(found["tensile_strength"]) == (18, None)
    assert (span(found["roller_diameter"]), span(found["inner_width"])) == ((None, 8.51), (7.75, None))


def test_every_chain_has_the_limits_of_its_row(limits):
    for row in table("tcvn6375/chains"):
        length = 101 * float(row["p"])
        expected = {name: (None, float(row[column])) for name, column in MAXIMA.items()}
        expected |= {name: (float(row[column]), None) for name, column in MINIMA.items()}
        expected |= {
            "length": (rounded(length), rounded(length * 1.0015)),
            "tensile_strength": (float(row["tensile_kn"]), None),
            "overall_width": (None, rounded(float(row["b4"]) + float(row["b7"]))),
        }
        found = limits(chain(row["chain"], "pitches = 101"))
        assert {name: span(size) for name, size in found.items() if any(span(size))} == expected


@pytest.mark.parametrize(
    ("fastener", "upper"), [("one end", 20.9), ("headed pin", 23.24), ("both ends", 24.8)]
)
def test_the_overall_width_of_figure_3(limits, fastener, upper):
    """208B has b4 = 17 and b7 = 3.9."""
    assert limits(chain("208B", f'fastener = "{fastener}"'))["overall_width"]["upper"] == upper


@pytest.mark.parametrize(
    ("spec", "roller", "pin"),
    [
        (chain("C 212A"), 11.91, 26.9),
        (chain("c212a-s"), 11.91, 26.9),
        (chain("C 212A-L", 'roller = "large"'), 22.23, 26.9),
        (chain("C 212A", 'roller = "large"'), 22.23, 26.9),
        (chain("C 212A-H-L"), 22.23, 29.6),
        (chain("C 212AL-H"), 22.23, 29.6),
        (chain("C 212A TCVN 6375:1998"), 11.91, 26.9),
    ],
)
def test_marks_for_the_roller_and_for_heavy_plates(limits, spec, roller, pin):
    found = limits(spec)
    assert (found["roller_diameter"]["upper"], found["pin_length"]["upper"]) == (roller, pin)


def test_attachments_widen_the_length_and_bring_table_3(limits):
    found = limits(chain("C 208A", 'pitches = 25\nattachments = "K1"'))
    assert span(found["length"]) == (634.68, 636.59)
    sizes = {name: size["nominal"] for name, size in found.items() if size["clause"].endswith("3.7, table 3")}
    assert sizes == {"platform_height": 9.1, "transverse_hole_distance": 25.4, "hole_diameter": 3.3}
    spacing = limits(chain("C 220A", 'attachments = "K2"'))["longitudinal_hole_distance"]
    assert (spacing["nominal"], spacing["basis"]) == (23.8, "corrected")


def test_only_conveyor_chains_have_attachments(limits):
    with pytest.raises(InputError, match=r"conveyor chains .* not to 208B"):
        limits(chain("208B", 'attachments = "K1"'))


@pytest.mark.parametrize(
    ("name", "length"), [("208B", 635), ("210B", 666.75), ("212B", 1257.3), ("220B", 1333.5)]
)
def test_the_usual_length_is_the_odd_count_that_reaches_610_or_1220(limits, name, length):
    """25, 21, 33 and 21 pitches."""
    assert limits(chain(name))["length"]["nominal"] == length
    assert notes(chain(name)) == {}


def test_an_even_count_of_pitches_is_noted():
    """An inner link at each end makes the count odd (2.6)."""
    assert notes(chain("208B", "pitches = 25")) == notes(chain("208B", "pitches = 27")) == {}
    assert notes(chain("208B")) == notes(chain("C 220A")) == {}
    for name in ("208B", "C 208B"):
        assert notes(chain(name, "pitches = 26")) == {"note.even_pitches": {"pitches": 26, "odd": 27}}
    assert notes(chain("208B", "pitches = 2")).keys() == {"note.short_length", "note.even_pitches"}


def test_a_short_length_is_noted():
    assert "note.short_length" not in notes(chain("208B", "pitches = 24")) | notes(
        chain("212B", "pitches = 32")
    )
    assert notes(chain("208B", "pitches = 23")) == {"note.short_length": {"length": 584.2, "standard": 610}}
    assert notes(chain("212B", "pitches = 31")) == {"note.short_length": {"length": 1181.1, "standard": 1220}}


@pytest.mark.parametrize(
    ("name", "length", "sizes", "marking"),
    [("208A", "2.6", "2.3, table 1", "2.7"), ("C 208A", "3.5", "3.4, table 2", "3.6")],
)
def test_each_limit_names_its_clause(limits, name, length, sizes, marking):
    expected = dict.fromkeys(MAXIMA | MINIMA, sizes) | {"length": length, "marking": marking}
    expected |= {
        "tensile_strength": "2.4",
        "shackle_break": "2.4.2",
        "proof_test": "2.5",
        "overall_width": "2.3, figure 3",
    }
    found = {name: size["clause"] for name, size in limits(chain(name)).items()}
    assert found == {name: f"TCVN 6375:1998 {clause}" for name, clause in expected.items()}


def test_a_corrected_cell_marks_all_that_is_computed_from_it(limits):
    strength, b4, b7 = "6375/C 224B/tensile_kn", "6375/C 210A/b4", "6375/C 224B/b7"
    assert errata_of(limits(chain("C 224B"))) == {
        "tensile_strength": {strength},
        "proof_test": {strength},
        "overall_width": {b7},
    }
    assert errata_of(limits(chain("C 210A"))) == {"pin_length": {b4}, "overall_width": {b4}}


def test_how_a_chain_is_measured_and_judged():
    assert ways_of_judging(chain("208B")) == {
        "tensile_strength": ("size", "kN", None, 1),
        "shackle_break": ("flag", "", "tensile_strength", 1),
        "proof_test": ATTRIBUTE,
        "marking": ATTRIBUTE,
    }
    plan = plan_of(chain("208B"))
    assert (plan.required, plan.standards) == ((("length",),), ("TCVN 6375:1998",))
    assert plan.subject.bench == (
        Message("bench.force", force=120, pitches=25),
        Message("bench.proof_load", load=6),
        Message("bench.tensile"),
    )
    expected = [
        plan.characteristics[name].expected for name in ("tensile_strength", "pin_length", "overall_width")
    ]
    assert expected == [18, 17, 20.9]
