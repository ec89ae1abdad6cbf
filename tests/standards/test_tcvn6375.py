"""Sprockets of TCVN 6375 clause 4, and those of ISO 606, which share most of its rules."""

import math

import pytest

from qc import InputError
from qc.standards.tables import table
from qc.standards.tcvn6375 import wheel
from qc.standards.tcvn6375.wheel import Wheel
from qc.wording import Message
from tests.helpers import rows_of
from tests.standards.helpers import (
    ATTRIBUTE,
    MAGNITUDE,
    below,
    cos,
    cot,
    errata_of,
    flat,
    it,
    plan_of,
    rounded,
    sin,
    sources,
    span,
    sprocket,
    wanted,
    ways_of_judging,
    width,
)


@pytest.mark.parametrize(
    ("spec", "root", "pins", "tip", "radial"),
    [
        (sprocket("208B", 19), (145.51, 145.81), (162.00, 162.30), (157.97, 161.68), 0.20),
        (sprocket("216A", 12), (180.10, 180.40), (211.86, 212.16), (204.10, 212.15), 0.22),
        (sprocket("212A", 9.5, 'cut = "double"'), (105.18, 105.43), (128.60, 128.85), (122.88, 129.24), 0.16),
        (
            sprocket("C 216A", 10, 'roller = "large"'),
            (135.51, 135.81),
            (192.67, 192.97),
            (159.18, 167.56),
            0.19,
        ),
        (
            sprocket("c216a-L", 10, standard="iso 1275"),
            (135.51, 135.81),
            (192.67, 192.97),
            (159.18, 167.56),
            0.19,
        ),
    ],
)
def test_worked_sprockets(limits, spec, root, pins, tip, radial):
    found = limits(spec)
    assert [span(found[name]) for name in ("root_diameter", "over_pins", "tip_diameter")] == [root, pins, tip]
    assert span(found["radial_runout"]) == (None, radial)


def test_annex_a_agrees_but_for_its_one_misprint():
    rows = rows_of("printed/tcvn6375_annex_a.csv")
    off = [
        row["z"]
        for row in rows
        if abs(Wheel(1, 0, float(row["z"]), 0).d - float(row["unit_pitch_diameter"])) > 0.0003
    ]
    assert (len(rows), off) == (141, ["73.5"])


def test_the_rest_of_clause_4(limits):
    """208B, z 19: p 25.4, d1 8.51, b1 7.75, h2 11.81; worked by hand."""
    found = limits(sprocket("208B", 19, "bore = 25\nfillet = 0.5\nwelded = true"))
    assert {name: span(found[name]) for name in EXPECTED} == EXPECTED
    assert (found["side_relief"]["nominal"], found["side_radius"]["nominal"]) == (1.65, 12.7)


EXPECTED = {
    "tooth_height": (2.90, 4.75),
    "seating_radius": (4.30, 4.44),
    "flank_radius": (21.45, 36.83),
    "seating_angle": (115.26, 135.26),
    "tooth_width": (7.00, 7.36),
    "shroud_diameter": (None, 137.81),
    "axial_runout": (None, 0.25),
    "bore": (25.0, 25.033),
    "pitch_difference": (None, None),
}


def shared_rules(p, d1, z, gaps):
    """The limits that both standards have, as clause 4 states them."""
    d = p / sin(180 / z)
    df = d - d1
    root = 0.25 if rounded(df) <= 127 else 0.30 if rounded(df) <= 250 else it(11, rounded(df))
    return {
        "root_diameter": below(rounded(df), root),
        "over_pins": below(rounded(d * cos(90 / gaps if gaps % 2 else 0) + d1), root),
        "seating_radius": (rounded(0.505 * d1), rounded(0.505 * d1 + 0.069 * d1 ** (1 / 3))),
        "flank_radius": (rounded(0.12 * d1 * (z + 2)), rounded(0.008 * d1 * (z * z + 180))),
        "seating_angle": (rounded(120 - 90 / z), rounded(140 - 90 / z)),
        "radial_runout": (None, rounded(sorted([0.15, 0.0008 * df + 0.08, 0.76])[1])),
        "axial_runout": (None, rounded(min(0.0009 * df + 0.08, 1.14))),
    }


def nominals(found, *names):
    return [found[name]["nominal"] for name in names]


@pytest.mark.parametrize(("z", "gaps"), [(5, 5), (12, 12), (30.5, 61), (75, 75)])
def test_clause_4_for_every_chain(limits, z, gaps):
    for row in table("tcvn6375/chains"):
        p, d1, b1, h2 = (float(row[column]) for column in ("p", "d1", "b1", "h2"))
        d, bf = p / sin(180 / z), rounded(0.95 * b1)
        expected = shared_rules(p, d1, z, gaps) | {
            "tip_diameter": (rounded(d + p * (0.5 - 0.4 / z) - d1), rounded(d + 0.625 * p - d1)),
            "tooth_height": (
                rounded(p * (0.25 + 0.6 / z) - d1 / 2),
                rounded(p * (0.3125 + 0.8 / z) - d1 / 2),
            ),
            "tooth_width": below(bf, it(14, bf)),
            "shroud_diameter": (None, rounded(p * cot(180 / z) - 1.05 * h2 - 1)),
        }
        found = limits(sprocket(row["chain"], z))
        assert {name: span(size) for name, size in found.items() if size["upper"]} == expected
        assert nominals(found, "pitch", "pitch_diameter", "side_relief", "side_radius") == [
            p,
            rounded(d),
            rounded(0.065 * p),
            rounded(0.5 * p),
        ]


@pytest.mark.parametrize(
    ("df", "tolerance"),
    [(127, 0.25), (127.004, 0.25), (127.01, 0.30), (250, 0.30), (250.01, 0.32), (315.01, 0.36)],
)
def test_both_sides_of_the_steps_of_table_4(df, tolerance):
    """No listed chain gives these roots, so the wheel is made up: six teeth make d twice the pitch."""
    w = Wheel(p=(df + 10) / 2, d1=10, z=6, gaps=6)
    for size in (wheel.root_diameter(w), wheel.over_pins(w)):
        assert (size.lower, size.upper) == below(size.nominal, tolerance)


@pytest.mark.parametrize(("teeth", "tolerance"), [(16, 0.25), (17, 0.30), (31, 0.30), (32, 0.32)])
def test_the_root_and_not_the_size_over_pins_picks_the_step(limits, teeth, tolerance):
    """208B has df 121.69, 129.72, 242.56 and 250.63; the size over pins is some 17 more."""
    found = limits(sprocket("208B", teeth))
    assert width(found["root_diameter"]) == width(found["over_pins"]) == tolerance


def test_welding_raises_only_a_small_axial_runout(limits):
    """df is 145.81 at 19 teeth, and 242.56 at 31."""
    found = [
        limits(sprocket("208B", z, f"welded = {welded}")) for z in (19, 31) for welded in ("false", "true")
    ]
    assert [sizes["axial_runout"]["upper"] for sizes in found] == [0.21, 0.25, 0.30, 0.30]


def test_a_narrower_tooth_by_agreement(limits):
    assert span(limits(sprocket("208B", 19, "width_factor = 0.93"))["tooth_width"]) == (6.85, 7.21)


def test_a_shroud_cannot_pass_without_its_fillet():
    left_to_the_maker = {"pitch_difference": "[limits.pitch_difference]"}
    assert wanted(sprocket("208B", 19)) == {"shroud_diameter": "[sprocket] fillet"} | left_to_the_maker
    assert wanted(sprocket("208B", 19, "fillet = 0")) == left_to_the_maker


def test_a_whole_count_cut_double_has_an_even_number_of_gaps(limits):
    found = limits(sprocket("208B", 19, 'cut = "double"'))
    assert found["over_pins"]["upper"] == rounded(25.4 / sin(180 / 19) + 8.51)
    assert found["over_pins"]["errata"] == ["6375/double-cut"]


CLAUSES = {
    "over_pins": "4.1.2.4",
    "root_diameter": "4.1.2.3",
    "tip_diameter": "4.1.2.5",
    "tooth_width": "4.1.3.3",
    "radial_runout": "4.2",
    "axial_runout": "4.3",
    "tooth_height": "4.1.2.5",
    "seating_radius": "4.1.3",
    "flank_radius": "4.1.3",
    "seating_angle": "4.1.3",
    "shroud_diameter": "4.1.3.5",
    "pitch_diameter": "4.1.2.1",
    "side_relief": "4.1.3.4",
    "side_radius": "4.1.3.6",
    "pitch": "4.4",
    "pitch_difference": "4.4",
    "bore": "4.6",
    "marking": "4.7",
}
ERRATA = {
    "radial_runout": {"6375/radial-runout"},
    "tooth_height": {"6375/tooth-height"},
    "seating_radius": {"6375/seating-radius"},
    "side_relief": {"6375/side-relief"},
}


def test_each_limit_names_its_clause_and_its_errata(limits):
    found = limits(sprocket("208B", 19, "bore = 25"))
    assert errata_of(found) == ERRATA
    assert sources(found) == {
        name: (f"TCVN 6375:1998 {clause}", "corrected" if name in ERRATA else "printed")
        for name, clause in CLAUSES.items()
    }


def test_a_corrected_cell_marks_all_that_is_computed_from_it(limits):
    found = limits(sprocket("208B", 19, 'roller = "large"'))
    assert {name for name, errata in errata_of(found).items() if "6375/208B/d7" in errata} == {
        "over_pins",
        "root_diameter",
        "tip_diameter",
        "radial_runout",
        "axial_runout",
        "tooth_height",
        "seating_radius",
        "flank_radius",
    }
    assert limits(sprocket("C 212A", 19))["shroud_diameter"]["errata"] == ["6375/C 212A/h2"]


@pytest.mark.parametrize(
    ("spec", "pin", "gaps", "opposite"),
    [
        (sprocket("208B", 19), 8.51, 19, 10),
        (sprocket("208B", 19, 'roller = "large"'), 15.88, 19, 10),
        (sprocket("208B", 9.5), 8.51, 19, 10),
        (sprocket("208B", 10, 'cut = "double"'), 8.51, 20, 11),
        (sprocket("08B", 20, standard="ISO 606"), 8.51, 20, 11),
    ],
)
def test_how_a_sprocket_is_measured_and_judged(spec, pin, gaps, opposite):
    assert ways_of_judging(spec) == {
        "radial_runout": MAGNITUDE,
        "axial_runout": MAGNITUDE,
        "shroud_diameter": MAGNITUDE,
        "seating_angle": ("size", "deg", None, 1),
        "pitch_difference": ("range", "mm", "pitch", gaps),
        "marking": ATTRIBUTE,
    }
    plan = plan_of(spec)
    assert [set(group) for group in plan.required] == [{"over_pins", "root_diameter"}]
    assert plan.subject.bench[0] == Message("bench.pins", pin=pin, gap=opposite)
    assert plan.standards[1] == "ISO 286"


@pytest.mark.parametrize("spec", [sprocket("208B", 19), sprocket("08B", 19, standard="ISO 606")])
def test_a_drawing_may_limit_what_the_standard_does_not(limits, spec):
    for name, unit in (("hardness", "HRC"), ("rim_width", "mm"), ("hub_diameter", "mm")):
        found = limits(f"{spec}[limits.{name}]\nlower = 40")[name]
        assert (found["lower"], found["unit"], found["clause"]) == (40, unit, "drawing")


def test_the_picture_has_the_smallest_gap():
    outline = plan_of(sprocket("208B", 19)).subject.outline
    sizes = outline.gaps, outline.pitch_diameter, outline.root_diameter, outline.tip_diameter, outline.pin
    assert sizes == pytest.approx((19, 154.32, 145.81, (157.97 + 161.68) / 2, 8.51), abs=0.005)
    seat = 0.505 * 8.51
    assert flat(outline.flank) == pytest.approx(
        [seat * math.radians(70 - 45 / 19), 1 / seat, 25.4, -1 / 21.4452]
    )
    assert plan_of(sprocket("08B", 19, standard="ISO 606")).subject.outline.tip_diameter == pytest.approx(
        82.4
    )


@pytest.mark.parametrize(
    ("spec", "words"),
    [
        (sprocket("208C", 19), 'chain "208C" is not in TCVN 6375.*did you mean "208'),
        (sprocket("208B", 4.5), "teeth = 4.5 is not in TCVN 6375.*steps of 0.5; the nearest are 5 and 5.5"),
        (sprocket("208B", 75.5), "nearest are 74.5 and 75"),
        (sprocket("208B", 9.3), "nearest are 9 and 9.5"),
        (sprocket("208B", 9.5, 'cut = "single"'), "teeth = 9.5 .*double cut"),
        (sprocket("208B", 19, "width_factor = 0.94"), "not 0.94"),
        (sprocket("C 216A-L", 19, 'roller = "small"'), '"C 216A-L" has large rollers, but roller = "small"'),
        (sprocket("C 216A-S", 19, 'roller = "large"'), "has small rollers"),
        (sprocket("228B", 19, 'roller = "large"'), "228B no large roller"),
        (sprocket("208B", 19, "class = 2"), "class means nothing under TCVN 6375"),
        (sprocket("08B", 9.5, standard="ISO 606"), "not in ISO 606.*nearest are 9 and 10"),
        (sprocket("16c", 19, standard="ISO 606"), '"16c" is not in ISO 606.*did you mean "16[AB]"'),
        (sprocket("chain", 19, standard="ISO 606"), "not in ISO 606"),
        (sprocket("08B-2", 19, "strands = 3", "ISO 606"), '"08B-2" has 2 strands, but strands = 3'),
    ],
)
def test_refusals(limits, spec, words):
    with pytest.raises(InputError, match=words):
        limits(spec)


def test_iso_606(limits):
    """08B-2, z 19: p 12.7, d1 8.51, b1 7.75, h2 11.81, strands 13.92 apart; d = 77.1593."""
    found = limits(sprocket("8b-2", 19, "bore = 20\nstrands = 2\nwelded = true", "ISO 606"))
    assert span(found["tip_diameter"]) == (80.28, 84.52)
    assert span(found["root_diameter"]) == (68.40, 68.65)
    assert (found["tooth_width"]["upper"], found["shroud_diameter"]["upper"]) == (7.05, 63.06)
    assert (found["rim_width"]["nominal"], found["axial_runout"]["upper"]) == (20.97, 0.25)
    assert sources(found) == {
        name: (f"ISO 606, cf. TCVN 6375:1998 {clause}", "inferred")
        for name, clause in (CLAUSES | {"rim_width": "4.1.3.3"}).items()
    }


@pytest.mark.parametrize("z", [5, 38])
def test_iso_606_for_every_chain(limits, z):
    for row in table("iso606/chains"):
        p, d1, b1, h2 = (float(row[column]) for column in ("p", "d1", "b1", "h2"))
        d, bf = p / sin(180 / z), rounded((0.93 if p <= 12.7 else 0.95) * b1)
        expected = shared_rules(p, d1, z, z) | {
            "tip_diameter": (rounded(d + p * (1 - 1.6 / z) - d1), rounded(d + 1.25 * p - d1)),
            "tooth_height": (rounded((p - d1) / 2), rounded(0.625 * p - d1 / 2 + 0.8 * p / z)),
            "tooth_width": below(bf, it(14, bf)),
            "shroud_diameter": (None, rounded(p * cot(180 / z) - 1.04 * h2 - 0.76)),
        }
        found = limits(sprocket(row["chain"], z, standard="ISO 606"))
        assert {name: span(size) for name, size in found.items() if size["upper"]} == expected
        assert nominals(found, "side_relief", "side_radius") == [rounded(0.13 * p), rounded(p)]
        assert "rim_width" not in found


@pytest.mark.parametrize(
    ("chain", "b1", "spacing", "factors"),
    [("08B", 7.75, 13.92, (0.91, 0.91, 0.88)), ("10B", 9.65, 16.59, (0.93, 0.93, 0.90))],
)
def test_iso_606_teeth_narrow_with_more_strands(limits, chain, b1, spacing, factors):
    for strands, factor in zip((2, 3, 4), factors, strict=True):
        found = limits(sprocket(chain, 19, f"strands = {strands}", "ISO 606"))
        rim = rounded((strands - 1) * spacing + factor * b1)
        assert nominals(found, "tooth_width", "rim_width") == [rounded(factor * b1), rim]
