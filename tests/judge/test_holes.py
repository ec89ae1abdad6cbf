from itertools import combinations

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

import qc
from tests.helpers import DATA, FLANGE, coordinates, one_part, pattern, results, rows_of, said, sheet

TRUE = np.array([25, 25j, -25, -25j])
SPREAD = TRUE * [1.012, 1, 1.012, 1]
"""Holes 1 and 3 are 0.3 too far out: a margin of −0.05."""


def holes(more, delta=0.16):
    return f'[[holes]]\nname = "p"\ndiameter = 10\ntolerance = "+0.2/0"\ndelta = {delta}\n{more}\n'


def sizes(**readings):
    """`a1_2` stands for p.1-2.angle, and so on."""
    kinds = {
        "a": "angle",
        "d": "distance",
        "i": "inside",
        "o": "outside",
        "h": "diameter",
        "r": "radius",
        "f": "offset",
    }
    return one_part(
        **{
            f"p.{key[1:].replace('_', '-')}.{kinds[key[0]]}" if key[0] in kinds else f"p.{key}": v
            for key, v in readings.items()
        }
    )


def test_the_plate_case():
    found = qc.inspect(DATA / "cases/plate.toml", DATA / "cases/plate.csv")
    expected = rows_of("cases/plate.expected.csv")
    assert len(found["parts"]) == len(expected) == 7
    for part, row in zip(found["parts"], expected, strict=True):
        own = part["patterns"][0]
        assert (part["id"], own["complex"], own["element"], part["verdict"]) == (
            row["part"],
            row["complex"],
            row["element"],
            row["verdict"],
        )
        assert (own["margin"], own["decided_by"]) == (
            pytest.approx(float(row["margin"]), abs=5.1e-5),
            "complex",
        )
    assert "fail" in {row["verdict"] for row in found["parts"][1]["results"]}


@pytest.mark.parametrize(
    ("points", "gauge", "more", "verdict"),
    [
        (None, "go", "", "pass"),
        (None, "no-go", "", "fail"),
        (TRUE, "go", "", "pass"),
        (TRUE, "no-go", "", "undecided"),
        (SPREAD, "go", "", "undecided"),
        (SPREAD, "go", 'referee = "gauge"', "pass"),
        (SPREAD, "go", 'referee = "computed"', "fail"),
        (TRUE, "no-go", 'referee = "gauge"', "fail"),
        (None, "go", "dependent = false", "incomplete"),
        (None, "no-go", "dependent = false", "fail"),
        (SPREAD, "go", 'dependent = false\nreferee = "gauge"', "fail"),
    ],
)
def test_the_real_gauge_and_the_computed_one(judge, points, gauge, more, verdict):
    files = [one_part(flange__gauge=gauge)] + ([] if points is None else [coordinates("flange", points)])
    found = judge(FLANGE + more, *files)
    assert pattern(found)["verdict"] == found["parts"][0]["verdict"] == verdict


@pytest.mark.parametrize(
    ("gauge", "distance", "checks"),
    [("go", 31, ("pass", "fail", "pass")), ("no-go", 30, ("fail", "pass", "fail"))],
)
def test_the_complex_check_overrules_in_either_direction(judge, gauge, distance, checks):
    found = judge(holes("at = [[0, 0], [30, 0]]"), sizes(gauge=gauge, d1_2=distance))
    assert (pattern(found)["complex"], pattern(found)["element"], found["parts"][0]["verdict"]) == checks
    assert "TCVN 3209:1978 1.4" in said(found)


def test_an_element_fail_alone_says_that_a_gauge_can_overrule_it(judge):
    found = judge(holes("at = [[0, 0], [30, 0], [60, 0]]"), sizes(d1_2=30.23))
    assert (found.verdict, pattern(found)["complex"], pattern(found)["decided_by"]) == (
        "reject",
        None,
        "element",
    )
    assert "can overrule" in said(found) and "was not checked" in said(found)


@pytest.mark.parametrize(
    ("diameters", "more", "margin", "verdict"),
    [
        ([9.1] * 4, "", 0.0, "accept"),
        ([9.0998] * 4, "", -0.0001, "reject"),
        ([9.15] * 4, "", 0.025, "accept"),
        ([9.4] * 4, "", 0.025, "reject"),
        ([8.9] * 4, "", -0.05, "reject"),
        ([9.15] * 4, "dependent = false", -0.05, "reject"),
        (None, "", -0.05, "reject"),
    ],
)
def test_the_bonus_is_clamped_and_the_size_always_counts(judge, diameters, more, margin, verdict):
    found = judge(FLANGE + more, coordinates("flange", SPREAD * np.exp(0.7j) + 40, diameters=diameters))
    assert (pattern(found)["margin"], found.verdict) == (pytest.approx(margin, abs=1e-6), verdict)


def test_the_bonus_comes_from_the_smallest_reading_and_needs_a_tolerance(judge):
    readings = sizes(d1_2=30.4, h1=[10.2, 10.04], h2=10.12)
    assert (
        results(judge(holes("at = [[0, 0], [30, 0]]"), readings))["p.1-2.distance"]["upper"] == 30.375
    )  # 0.3 × (1 + 0.04/0.16)
    bare = holes("at = [[0, 0], [30, 0]]").replace('tolerance = "+0.2/0"\n', "")
    assert results(judge(bare, readings))["p.1-2.distance"]["upper"] == 30.3


def test_spans_use_the_measured_diameters(judge):
    spec = holes("at = [[0, 0], [30, 0]]")
    for span in ({"i1_2": 20.0}, {"o2_1": 40.3}):
        assert results(judge(spec, sizes(h1=10.1, h2=10.2, **span)))["p.1-2.distance"]["value"] == 30.15
    found = judge(spec, sizes(h1=10.1, i1_2=20.0))
    assert found.verdict == "hold" and "both holes" in said(found)


@pytest.mark.parametrize(
    ("readings", "element"),
    [
        ({"circle_diameter": [50.3, 49.7], "a1_2": 90.3, "a2_3": 89.7, "a3_4": 90}, "pass"),
        ({"d1_3": 50.3, "d2_4": 49.7, "a1_2": 90.3, "a2_3": 89.7, "a4_1": 90}, "pass"),
        ({"r1": 25, "r2": 25, "r3": 25, "r4": 25.17, "a1_2": "90°30'", "a2_3": 90, "a1_4": 270}, "pass"),
        ({"circle_diameter": [50, 50], "a1_2": 90.5, "a2_3": 90.5, "a3_4": 89.5}, "fail"),
        ({"d1_3": 50.36}, "fail"),
        ({"circle_diameter": 50, "a1_2": 90, "a2_3": 90, "a3_4": 90}, None),
        ({"d1_3": [50, 50], "a1_2": 90, "a2_3": 90, "a3_4": 90}, None),
        ({"circle_diameter": [50, 50], "a1_2": 90, "a3_4": 90}, None),
    ],
)
def test_a_circle_passes_only_when_the_readings_cover_it(judge, readings, element):
    found = judge(holes("circle = { diameter = 50, count = 4 }", 0.25), sizes(**readings))
    assert (pattern(found)["element"], found["parts"][0]["verdict"]) == (element, element or "incomplete")


def test_where_the_angle_table_has_no_cell_the_elements_cannot_pass(judge):
    spec, readings = (
        holes("circle = { diameter = 5, count = 3 }"),
        sizes(circle_diameter=[5] * 3, a1_2=120, a2_3=120),
    )
    found = judge(spec, readings)
    assert found.verdict == "hold" and "[limits]" in said(found)
    assert judge(spec + '[limits."p.angle"]\ntolerance = "±1"', readings).verdict == "accept"


@pytest.mark.parametrize(
    ("datum", "moved", "margin"),
    [
        ("holes", 0.3 + 0.4j, 0.25),
        ("planes", 0.3 + 0.4j, -0.25),
        ("plane", 0.3 + 0.4j, -0.15),
        ("centre", 0.3, -0.05),
    ],
)
def test_what_each_datum_lets_the_gauge_do(judge, datum, moved, margin):
    turn = np.exp(1j) if datum in ("holes", "centre") else 1
    found = judge(f'{FLANGE}datum = "{datum}"', coordinates("flange", (TRUE + moved) * turn))
    assert pattern(found)["margin"] == pytest.approx(margin, abs=1e-6)


def test_one_hole_to_one_plane_needs_only_its_y(judge):
    spec = holes('at = [[0, 20]]\ndatum = "plane"')
    assert [judge(spec, one_part(p__1__y=y)).verdict for y in (20.16, 20.17)] == ["accept", "reject"]


def test_the_common_line_is_placed_at_its_best(judge):
    points = np.array([0, 30 + 0.2j, 60, 90]) * np.exp(0.4j)
    found = results(judge(holes("at = [[0, 0], [30, 0], [60, 0], [90, 0]]"), coordinates("p", points)))
    assert [abs(found[f"p.{hole}.offset"]["value"]) for hole in (1, 2, 3)] == pytest.approx(
        [0.1] * 3, abs=1e-6
    )


def test_steps_are_taken_after_turning_and_get_the_located_holes_bonus(judge):
    true = np.array([0, 30, 60, 30j, 30 + 30j])
    spec = holes("at = [[0, 0], [30, 0], [60, 0], [0, 30], [30, 30]]")
    found = results(judge(spec, coordinates("p", true * np.exp(2j) + 5, diameters=[10.2, 10, 10.16, 10, 10])))
    assert [(found[name]["value"], found[name]["upper"]) for name in ("p.1-2.dx", "p.1-3.dx")] == [
        (30, 30.11),
        (60, 60.165),
    ]


def test_a_missing_hole_never_passes_and_a_second_run_counts(judge):
    assert judge(FLANGE, coordinates("flange", TRUE[:3])).verdict == "hold"
    assert pattern(judge(FLANGE, coordinates("flange", TRUE), coordinates("flange", SPREAD * 1j + 9)))[
        "margin"
    ] == pytest.approx(-0.05)


def test_coordinates_in_inches_get_no_verdict(judge):
    with pytest.raises(qc.InputError, match="mistake of units"):
        judge(FLANGE, coordinates("flange", TRUE / 25.4))
    assert (
        judge(FLANGE + '[inspection]\nunits = "in"', coordinates("flange", TRUE / 25.4)).verdict == "accept"
    )


@pytest.mark.parametrize(
    ("positions", "verdict"),
    [([0.5, 0.4, 0.3, 0], "accept"), ([0.51, 0, 0, 0], "reject"), ([0.4] * 3, "hold")],
)
def test_a_cmm_position_is_a_diameter(judge, positions, verdict):
    readings = sheet([f"TP{hole + 1}" for hole in range(len(positions))], positions)
    assert judge(FLANGE + '[aliases]\n"TP*" = "flange.*.position"', readings).verdict == verdict


@pytest.mark.parametrize(
    ("stretch", "verdict"), [(1.008, "pass"), (1.009, "undecided"), (1.011, "undecided"), (1.0121, "fail")]
)
def test_the_guard_band_applies_to_the_margin(judge, stretch, verdict):
    spec = FLANGE + '[acceptance]\nrule = "guarded"\n[uncertainty]\n"flange.position" = 0.05'
    assert judge(spec, coordinates("flange", TRUE * stretch))["parts"][0]["verdict"] == verdict


@given(st.integers(0, 10**6), st.sampled_from(["distance", "angle"]))
def test_a_large_pattern_reports_the_worst_pair_that_trying_all_would_find(judge, seed, kind):
    random = np.random.default_rng(seed)
    if kind == "angle":
        true, spec = (
            100 * np.exp(2j * np.pi * np.arange(17) / 17),
            holes("circle = { diameter = 200, count = 17 }"),
        )
    else:
        true = np.array([complex(30 * (n % 5), 30 * (n // 5)) for n in range(20)])
        spec = holes(f"at = {[[float(p.real), float(p.imag)] for p in true]}")
    points = true + random.normal(0, 0.08, (len(true), 2)) @ [1, 1j]
    diameters = (10 + random.uniform(0, 0.2, len(true))).round(3).tolist()
    (row,) = [
        r
        for name, r in results(judge(spec, coordinates("p", points, diameters=diameters))).items()
        if name.endswith(f".{kind}")
    ]
    limit = (row["upper"] - row["lower"]) / 2 / (1 + row["bonus"] / 0.16)
    turned = np.degrees(np.angle((points - points.mean()) / np.where(true == 0, 1, true)))

    def room(i, j):
        off = (
            turned[j] - turned[i] if kind == "angle" else abs(points[j] - points[i]) - abs(true[j] - true[i])
        )
        return limit * (1 + (diameters[i] + diameters[j] - 20) / 4 / 0.16) - abs(off)

    first, second = min(combinations(range(len(true)), 2), key=lambda pair: room(*pair))
    assert row["name"] == f"p.{first + 1}-{second + 1}.{kind}"
