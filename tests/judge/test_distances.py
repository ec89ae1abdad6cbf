"""Hole position from distances alone. Δ is 0.25 unless a test says otherwise."""

import csv
import io

import numpy as np
import pytest
from scipy.optimize import brentq, least_squares

from qc import InputError
from qc.judge.holes.fit import fit
from tests.helpers import coordinates, pages, pattern, results, said, sheet, verdicts
from tests.judge.calipers import (
    RECTANGLE,
    STAGGERED,
    circle,
    distances,
    grid,
    lot,
    moved,
    ring,
    scattered,
    spec,
)

SIX = circle(6)
FLANGE = spec(SIX, on_circle=True)
UNCERTAIN = spec(SIX, "distance_uncertainty = 0.03", on_circle=True)


def test_all_distances_of_a_perfect_bolt_circle_pass_it(judge):
    found = judge(FLANGE, lot(distances(SIX)))
    assert found.verdict == "accept"
    expected = {"complex": None, "decided_by": "element", "computed_from": None, "band": None, "margin": None}
    assert pattern(found).items() >= expected.items()
    assert results(found)["p.2-5.angle"]["value"] == 180
    assert results(found)["p.circle_diameter"]["value"] == pytest.approx(100)


@pytest.mark.parametrize(("diameter", "verdict"), [(100.34, "pass"), (100.36, "fail"), (99.64, "fail")])
def test_sizes_that_nobody_read_are_held_to_their_limits(judge, diameter, verdict):
    found = judge(FLANGE, lot(distances(circle(6, diameter), ring(6, 1, 2))))
    row = results(found)["p.circle_diameter"]
    assert (row["value"], row["verdict"], verdicts(found)["1"]) == (pytest.approx(diameter), verdict, verdict)


@pytest.mark.parametrize(("kind", "sign"), [("inside", -1), ("outside", 1)])
def test_spans_give_what_a_machine_would(judge, kind, sign):
    part, diameters = moved(SIX, 3, 0.2 - 0.1j), [10, 10.2, 10.1, 10.04, 10, 10.3]
    readings = {f"{hole + 1}.diameter": diameter for hole, diameter in enumerate(diameters)}
    for one, other in ring(6, 1, 2):
        two_radii = (diameters[one] + diameters[other]) / 2
        readings[f"{one + 1}-{other + 1}.{kind}"] = abs(part[other] - part[one]) + sign * two_radii
    by_calipers = judge(UNCERTAIN, lot(readings))
    by_machine = judge(FLANGE, coordinates("p", part, diameters=diameters))
    assert pattern(by_calipers)["margin"] == pytest.approx(pattern(by_machine)["margin"], abs=1e-5)
    assert [pattern(found)["computed_from"] for found in (by_calipers, by_machine)] == [
        "distances",
        "coordinates",
    ]
    for name, row in results(by_machine).items():
        assert results(by_calipers)[name]["value"] == pytest.approx(row["value"], abs=1e-6)


def test_the_rebuilt_holes_are_those_of_least_squares(judge):
    random, pairs = np.random.default_rng(1), ring(6, 1, 2)
    parts = [
        {name: value + random.normal(0, 0.02) for name, value in distances(part, pairs).items()}
        for part in (*scattered(random, SIX, 4, 0.3), moved(SIX, 2, 9 - 7j))
    ]

    def by_scipy(readings):
        def residuals(xy):
            return np.subtract(list(distances(xy.view(complex), pairs).values()), list(readings.values()))

        return least_squares(residuals, SIX.view(float), xtol=1e-14, ftol=1e-14, gtol=1e-14).x.view(complex)

    found, expected = judge(UNCERTAIN, lot(*parts)), judge(FLANGE, coordinates("p", *map(by_scipy, parts)))
    for part in range(5):
        assert pattern(found, part)["margin"] == pytest.approx(pattern(expected, part)["margin"], abs=1e-5)


def test_each_part_is_rebuilt_from_the_distances_that_it_has(judge):
    parts = (
        distances(SIX),
        distances(SIX, ring(6, 1, 3)),
        distances(circle(6, 101), ring(6, 1, 2)),
        distances(SIX),
    )
    assert list(verdicts(judge(FLANGE, lot(*parts))).values()) == ["pass", "incomplete", "fail", "pass"]


def test_distances_that_do_not_fix_the_holes_hold_until_the_named_one_is_read(judge):
    """With sides and opposite spans alone, alternate holes can move in and out together."""
    found = judge(UNCERTAIN, lot(distances(SIX, ring(6, 1, 3))))
    assert found.verdict == "hold" and pattern(found)["computed_from"] is None
    assert found["reasons"][0].endswith("do not fix the holes. Measure also: p.1-3.distance.")
    assert judge(UNCERTAIN, lot(distances(SIX, [*ring(6, 1, 3), (0, 2)]))).verdict == "accept"


def test_such_distances_can_still_fail_a_part(judge):
    assert judge(UNCERTAIN, lot(distances(circle(6, 100.4), ring(6, 1, 3)))).verdict == "reject"


def test_spans_are_asked_for_as_spans_with_the_diameters_that_they_lack(judge):
    readings = {"1-2.inside": 80, "2-3.inside": 30, "3-4.inside": 80, "1-4.inside": 30, "2.diameter": 10}
    reason = judge(spec(RECTANGLE), lot(readings | {"3.diameter": 10}))["reasons"][0]
    assert reason.endswith("Measure also: p.1-3.inside, p.1.diameter, p.4.diameter.")


# A circle of diameter 100 + e leaves the gauge 0.25 − e/2. All 15 distances have a gain of 0.5.
@pytest.mark.parametrize(
    ("margin", "complex_check", "verdict"),
    [(0.0151, "pass", "pass"), (0.0149, None, "fail"), (-0.0149, None, "fail"), (-0.0151, "fail", "fail")],
)
def test_beyond_its_band_the_gauge_from_distances_arbitrates(judge, margin, complex_check, verdict):
    found = judge(UNCERTAIN, lot(distances(circle(6, 100.5 - 2 * margin))))
    position = pattern(found)
    assert (position["complex"], position["element"], position["verdict"]) == (complex_check, "fail", verdict)
    assert (position["margin"], position["band"]) == pytest.approx((margin, 0.015), abs=1e-6)
    assert "computed from distances" in said(found) and "±0.015 mm" in said(found)
    assert ("Arbitration" in said(found)) == (verdict == "pass")


def test_without_an_uncertainty_the_element_check_decides_and_the_key_is_named(judge):
    found = judge(FLANGE, lot(distances(circle(6, 100.4))))
    assert found.verdict == "reject" and "distance_uncertainty" in said(found)
    assert "distance_uncertainty" not in said(judge(FLANGE, lot(distances(circle(6, 100.6)))))


@pytest.mark.parametrize(
    ("diameter", "gauge", "verdict"),
    [
        (100, "no-go", "undecided"),
        (101, "go", "undecided"),
        (100.49, "go", "pass"),
        (100.49, "no-go", "fail"),
    ],
)
def test_a_real_gauge_decides_inside_the_band_and_must_agree_beyond_it(judge, diameter, gauge, verdict):
    found = judge(UNCERTAIN, lot(distances(circle(6, diameter)) | {"gauge": gauge}))
    assert pattern(found)["verdict"] == verdict


def test_under_the_guarded_rule_the_band_is_the_guard(judge):
    guarded = UNCERTAIN + '[acceptance]\nrule = "guarded"\n'
    assert judge(guarded, lot(distances(SIX))).verdict == "accept"
    wider = guarded + '[uncertainty]\n"p.position" = 0.05'
    assert pattern(judge(wider, lot(distances(SIX))))["band"] == 0.05


@pytest.mark.parametrize(("margin", "verdict"), [(-0.062, "pass"), (-0.063, "incomplete")])
def test_sizes_pass_no_part_whose_rebuilt_margin_is_below_a_quarter_of_delta(judge, margin, verdict):
    """Two long legs and a short diagonal, each within its limit, make a corner far from square."""
    true = np.array([0, 100, 100j])

    def part(share):
        leg, diagonal = 100 + 0.35 * share, abs(100 - 100j) - 0.5 * share
        return np.array([0, leg, leg * np.exp(2j * np.arcsin(diagonal / 2 / leg))])

    def margin_of(share):
        return fit(part(share)[None], true, np.full((1, 3), 0.25), "holes")[0][0]

    found = judge(spec(true), lot(distances(part(brentq(lambda share: margin_of(share) - margin, 0, 1)))))
    assert pattern(found)["verdict"] == verdict
    assert (f"leave the gauge a margin of {margin} mm" in said(found)) == (verdict == "incomplete")


@pytest.mark.parametrize("slip", [0.5, -1, 10, 777.7])
@pytest.mark.parametrize("drawn", [FLANGE, UNCERTAIN, FLANGE + "[inspection]\nrequire = []"])
def test_a_slip_holds_the_lot_and_is_named(judge, drawn, slip):
    readings = distances(moved(SIX, 5, 0.1j)) | {"1.diameter": 10}
    readings["2-4.distance"] += slip
    found = judge(drawn, lot(distances(SIX), readings))
    assert (found.verdict, verdicts(found)) == ("hold", {"1": "pass", "2": "incomplete"})
    assert "contradict each other. The likely slip is in p.2-4.distance" in found["reasons"][0]
    assert len(found["reasons"]) == 2 + (drawn == UNCERTAIN)


@pytest.mark.parametrize(
    ("more", "slip", "verdict"),
    [
        ("distance_uncertainty = 0.03", 0.134, "pass"),
        ("distance_uncertainty = 0.03", 0.136, "incomplete"),
        ("", 0.49, "pass"),
        ("", 0.51, "incomplete"),
    ],
)
def test_what_counts_as_a_contradiction(judge, more, slip, verdict):
    """A quarter of a diagonal's error stays in its residual. So the bounds are 2.25 U / √¼ and Δ/2 / ¼."""
    readings = distances(RECTANGLE)
    readings["2-4.distance"] += slip
    found = judge(spec(RECTANGLE, more), lot(readings))
    assert verdicts(found)["1"] == verdict
    assert ("slip is in p.2-4.distance" in said(found)) == (verdict == "incomplete")


@pytest.mark.parametrize(("second", "verdict"), [(50.09, "accept"), (50.1, "hold")])
def test_repeats_must_agree_before_the_gauge_takes_their_middle(judge, second, verdict):
    """By 2.25 U √2 = 0.095."""
    drawn = spec(np.array([0, 50]), "distance_uncertainty = 0.03")
    assert judge(drawn, lot({"1-2.distance": 50}), lot({"1-2.distance": second})).verdict == verdict


def test_where_table_3_has_no_angle_only_the_gauge_can_pass(judge):
    true = circle(3, 8)
    found = judge(spec(true, on_circle=True), lot(distances(true)))
    assert found.verdict == "hold" and "distance_uncertainty" in found["reasons"][0]
    uncertain = spec(true, "distance_uncertainty = 0.03", on_circle=True)
    assert judge(uncertain, lot(distances(true))).verdict == "accept"
    assert judge(uncertain, lot(distances(true, [(0, 1)])))["reasons"][0].endswith("p.2-3.distance.")


@pytest.mark.parametrize(
    ("spacings", "verdict"),
    [
        ({}, "hold"),
        ({"1-3.dy": 20.22}, "accept"),
        ({"2-3.dy": 19.78}, "accept"),
        ({"1-3.dy": 20.23}, "reject"),
    ],
)
def test_staggered_rows_pass_only_with_their_spacing(judge, spacings, verdict):
    found = judge(spec(STAGGERED, "distance_uncertainty = 0.03", 0.16), lot(distances(STAGGERED) | spacings))
    assert found.verdict == verdict
    assert found["reasons"][0].endswith("element sizes: p.1-3.dy.") == (verdict == "hold")


@pytest.mark.parametrize(
    ("read", "verdict"), [("1-3 2-4", "accept"), ("1-4 2-3", "accept"), ("1-3 1-4", "hold")]
)
def test_the_spacings_of_four_staggered_holes_must_take_in_each(judge, read, verdict):
    true = np.array([0, 200, 100 + 20j, 300 + 20j])
    assert (
        judge(spec(true), lot(distances(true) | {f"{pair}.dy": 20 for pair in read.split()})).verdict
        == verdict
    )


@pytest.mark.parametrize(
    ("height", "read", "verdict"), [(-20, 20, "accept"), (-1, 1, "reject"), (-1, -1, "accept")]
)
def test_a_spacing_needs_its_sign_only_between_rows_that_lie_close(judge, height, read, verdict):
    true = np.array([0, 200, 100 + height * 1j])
    assert judge(spec(true), lot(distances(true) | {"1-3.dy": read})).verdict == verdict


@pytest.mark.parametrize(("off", "verdict"), [(0.34, "pass"), (0.36, "fail")])
def test_slanted_rows_have_their_spacing_worked_out_from_coordinates(judge, off, verdict):
    slant = 0.8 + 0.6j
    found = judge(spec(STAGGERED * slant), coordinates("p", moved(STAGGERED, 3, off * 1j) * np.exp(2j)))
    row = results(found)["p.2-3.spacing"]
    assert (row["value"], row["verdict"]) == (pytest.approx(20 + off), verdict)


@pytest.mark.parametrize(("shift", "verdict"), [(0.17, "accept"), (0.19, "reject")])
def test_about_a_centre_it_takes_the_radii_as_well(judge, shift, verdict):
    drawn, part = spec(SIX, 'datum = "centre"', on_circle=True), SIX + shift
    alone = judge(drawn, lot(distances(part)))
    assert alone.verdict == "hold" and ".radius" in alone["reasons"][0] and "angle" not in alone["reasons"][0]
    radii = {f"{hole + 1}.radius": abs(point) for hole, point in enumerate(part)}
    assert judge(drawn, lot(distances(part, ring(6, 1)) | radii)).verdict == verdict


@pytest.mark.parametrize("datum", ["plane", "planes"])
def test_distances_tell_nothing_of_a_datum_plane(judge, datum):
    assert judge(spec(RECTANGLE, f'datum = "{datum}"'), lot(distances(RECTANGLE))).verdict == "hold"
    with pytest.raises(InputError, match="distance_uncertainty is for holes that are located only"):
        judge(spec(RECTANGLE, f'datum = "{datum}"\ndistance_uncertainty = 0.03'), lot(distances(RECTANGLE)))


@pytest.mark.parametrize("lang", ["en", "vi"])
@pytest.mark.parametrize(
    "drawn",
    [
        FLANGE,
        spec(circle(5), 'datum = "centre"', on_circle=True),
        spec(circle(14), on_circle=True),
        spec(RECTANGLE),
        spec(STAGGERED),
        spec(STAGGERED * (0.8 + 0.6j)),
        spec(grid(3, 1)),
        spec(grid(3, 3)),
        spec(moved(grid(5, 1), 2, 1j)),
        spec(RECTANGLE, 'datum = "planes"'),
    ],
    ids=range(10),
)
def test_a_caliper_sheet_asks_for_no_angle_and_settles_the_position(run, write, judge, drawn, lang):
    blank = run("template", write("s.toml", drawn), "--calipers", "--parts", 1, "--lang", lang).out
    rows = list(csv.reader(io.StringIO(blank.lstrip("\ufeff"))))
    header, nominals = (next(row for row in rows if row[:1] == [label]) for label in ("part", "nominal"))
    assert not any("angle" in name for name in header)
    found = judge(drawn, sheet(*rows[:-1], ["1", *nominals[1:]]))
    assert (found.verdict, found["warnings"]) == ("accept", [])


def test_a_caliper_sheet_says_when_it_takes_a_gauge(run, write):
    blank = run("template", write("s.toml", spec(circle(2), 'datum = "centre"')), "--calipers").out
    assert "p.gauge" in blank and "Check it with a gauge too" in blank and "angle" not in blank


def test_the_report_says_that_the_gauge_came_from_distances(run, write):
    run("inspect", write("s.toml", UNCERTAIN), write("lot.csv", lot(distances(circle(6, 100.4)))))
    first, *others = pages("reports/lot.pdf")
    assert "computed from distances" in first and "±0.0150" in " ".join(others)


# A perfect circle of 100 by its distances. A reading may move a hole by Δ = 0.25, or two holes by 0.25 each.
@pytest.mark.parametrize(
    ("other", "verdict"),
    [
        ({"circle_diameter": 100.49}, "accept"),
        ({"circle_diameter": 100.51}, "reject"),
        ({"circle_diameter": 99.49}, "reject"),
        ({"2.radius": 50.24}, "accept"),
        ({"2.radius": 50.26}, "reject"),
        ({"1-2.angle": 60 + np.degrees(0.49 / 50)}, "accept"),
        ({"1-2.angle": 300 + np.degrees(0.49 / 50)}, "accept"),
        ({"1-2.angle": 60 + np.degrees(0.51 / 50)}, "reject"),
        ({"1.x": 50.49, "1.y": 0, "4.x": -50, "4.y": 0}, "accept"),
        ({"1.x": 50.51, "1.y": 0, "4.x": -50, "4.y": 0}, "hold"),
    ],
)
def test_distances_pass_no_part_whose_other_readings_contradict_them(judge, other, verdict):
    found = judge(UNCERTAIN, lot(distances(SIX) | other))
    assert found.verdict == verdict
    assert ("cannot both be right" in said(found)) == (verdict == "hold")
    assert ("do not overrule the element check" in said(found)) == (verdict == "reject")


def test_some_coordinates_withhold_the_element_checks_pass_too(judge):
    found = judge(FLANGE, lot(distances(SIX) | {"1.x": 55, "1.y": 0, "4.x": -50, "4.y": 0}))
    assert found.verdict == "hold"
    assert "the distances and p.1.x, p.4.x cannot both be right" in said(found)


def test_spans_that_stand_as_distances_are_not_blamed_on_one_reading(judge):
    found = judge(UNCERTAIN, lot({name: value + 10 for name, value in distances(SIX).items()}))
    assert found.verdict == "hold"
    assert "several are far from their true sizes" in said(found)
    assert "likely slip" not in said(found)


def test_a_slip_names_every_column_of_its_distance(judge):
    readings = distances(SIX) | {"1.diameter": 10, "2.diameter": 10, "1-2.outside": 63}
    assert "slip is in p.1-2.distance, p.1-2.outside" in said(judge(UNCERTAIN, lot(readings)))


def test_an_uncertainty_in_micrometres_hides_no_slip(judge):
    readings = distances(SIX)
    readings["1-2.distance"] += 0.4
    found = judge(spec(SIX, "distance_uncertainty = 30", on_circle=True), lot(readings))
    assert found.verdict == "hold"
    assert "the uncertainty 30 is more than a quarter" in said(found)


def test_the_sheet_of_three_staggered_holes_asks_for_both_spacings(run, write):
    ran = run("template", write("spec.toml", spec([0, 60 + 5j, 120])), "--calipers")
    assert {"p.1-2.dy", "p.2-3.dy"} <= set(ran.out.replace("\n", ",").replace("\r", ",").split(","))
    assert "not from an edge of the part" in ran.out
