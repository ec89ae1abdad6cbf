"""Both sides of each element limit. For Δ = 0.16, table 2 of TCVN 3209 gives ±0.11, ±0.22 and ±0.3."""

import numpy as np
import pytest

from qc import InputError
from tests.helpers import coordinates, one_part, pattern, results, said, sheet, verdicts

PAIR = "at = [[0, 0], [30, 0]]"
ROW = "at = [[0, 0], [30, 0], [60, 0]]"
RECTANGLE = "at = [[0, 0], [30, 0], [0, 40], [30, 40]]"
PLANES = 'at = [[10, 20], [40, 20]]\ndatum = "planes"'
PLANE = 'at = [[10, 20], [40, 20]]\ndatum = "plane"'
FIVE = "at = [[0, 0], [30, 0], [60, 0], [0, 40], [30, 40]]"
# For Δ = 0.25: radius ±0.18, diameter ±0.35, angle ±50′.
CIRCLE = "circle = { diameter = 50, count = 3 }"
CENTRED = CIRCLE + '\ndatum = "centre"'
GUARDED = '[acceptance]\nrule = "guarded"\n[uncertainty]\n'

STEPS = {"1-2.dx": 30, "1-3.dx": 60, "1-4.dx": 0, "1-5.dx": 30}
STEPS |= {"1-2.dy": 0, "1-3.dy": 0, "1-4.dy": 40, "1-5.dy": 40}
TRUE_SIZES = {
    PAIR: {"1-2.distance": 30},
    ROW: {"1-2.distance": 30, "1-3.distance": 60, "2-3.distance": 30}
    | {"1.offset": 0, "2.offset": 0, "3.offset": 0},
    RECTANGLE: {"1-2.distance": 30, "3-4.distance": 30, "1-3.distance": 40, "2-4.distance": 40}
    | {"1-4.distance": 50, "2-3.distance": 50},
    PLANE: {"1.y": 20, "2.y": 20, "1-2.dx": 30},
    FIVE: STEPS,
    CENTRED: {"1.radius": 25, "2.radius": 25, "3.radius": 25, "1-2.angle": 120, "2-3.angle": 120},
    CIRCLE: {"circle_diameter": [50, 50, 50], "1-2.angle": 120, "2-3.angle": 120},
}


def spec(layout):
    delta = 0.25 if "circle" in layout else 0.16
    return f'[[holes]]\nname = "p"\ndiameter = 10\ntolerance = "+0.2/0"\ndelta = {delta}\n{layout}\n'


def read(sizes):
    return one_part(**{f"p.{name}": value for name, value in sizes.items()})


@pytest.mark.parametrize(
    ("layout", "name", "limit"),
    [
        (PAIR, "1-2.distance", 0.3),
        (ROW, "1-3.distance", 0.22),
        (ROW, "2.offset", 0.11),
        (RECTANGLE, "2-4.distance", 0.22),
        (RECTANGLE, "2-3.distance", 0.3),
        (PLANE, "2.y", 0.11),
        (PLANE, "1-2.dx", 0.22),
        (FIVE, "1-3.dx", 0.11),
        (FIVE, "1-5.dy", 0.11),
        (CENTRED, "3.radius", 0.18),
        (CIRCLE, "2-3.angle", 50 / 60),
    ],
)
def test_a_size_passes_at_each_limit_fails_past_it_and_is_needed(judge, layout, name, limit):
    true = TRUE_SIZES[layout]
    offs = (limit, -limit, limit + 0.001, -limit - 0.001)
    rows = [
        (part, f"p.{other}", size + (off if other == name else 0))
        for part, off in enumerate((*offs, None))
        for other, sizes in true.items()
        if other != name or off is not None
        for size in np.atleast_1d(sizes)
    ]
    rows += [(part, "p.1.diameter", 10) for part in range(5)]
    if layout == RECTANGLE:  # five of its distances would give the sixth
        rows.remove((4, "p.1-4.distance", 50))
    found = judge(spec(layout), sheet(("part", "characteristic", "value"), *rows))
    assert list(verdicts(found).values()) == ["pass", "pass", "fail", "fail", "incomplete"]
    assert layout == RECTANGLE or f"p.{name}" in said(found).partition("rest of the element sizes")[2]


@pytest.mark.parametrize(("layout", "name"), [(PAIR, "1-2.distance"), (CIRCLE, "1-2.angle"), (PLANE, "1.y")])
def test_ng_in_place_of_an_element_size_fails_the_position(judge, layout, name):
    true = TRUE_SIZES[layout]
    found = judge(spec(layout), read(true | {name: [true[name], "NG"]}))
    assert (pattern(found)["element"], found.verdict) == ("fail", "reject")


def test_ng_in_place_of_a_position_is_the_complex_check(judge):
    found = pattern(judge(spec(PAIR), read({"position": "NG", "1-2.distance": 30})))
    assert (found["gauge"], found["element"], found["verdict"]) == ("fail", "pass", "fail")


@pytest.mark.parametrize("words", [["go", "no-go"], ["no-go", "go"]])
def test_a_gauge_that_once_did_not_go_fails(judge, words):
    assert judge(spec(PAIR), read({"gauge": words})).verdict == "reject"
    assert judge(spec(PAIR), read({"gauge": "no-go"}), read({"gauge": "go"})).verdict == "reject"


@pytest.mark.parametrize("distances", [[30, 30.31, 29.8], [30.2, 29.69, 30]])
def test_the_worst_of_repeated_element_sizes_counts(judge, distances):
    found = judge(spec(PAIR), read({"1-2.distance": distances}))
    assert (results(found)["p.1-2.distance"]["value"], found.verdict) == (distances[1], "reject")


@pytest.mark.parametrize(
    ("second", "verdict"), [(120.3, "accept"), (120.4, "reject"), ([120, 120.4], "reject"), (119.2, "accept")]
)
def test_neighbouring_angles_add_up_in_the_third(judge, second, verdict):
    """120.5° and 120.4° each pass ±50′, but leave 119.1° for the third."""
    sizes = TRUE_SIZES[CIRCLE] | {"1-2.angle": 120.5, "2-3.angle": second}
    assert judge(spec(CIRCLE), read(sizes)).verdict == verdict


@pytest.mark.parametrize(("angle", "third"), [(120.3, 119.2), (239.7, 119.2), (119.7, 119.8)])
def test_an_angle_may_be_read_either_way_round(judge, angle, third):
    found = judge(spec(CIRCLE), read({"1-2.angle": 120.5, "1-3.angle": angle}))
    assert results(found)["p.2-3.angle"]["value"] == pytest.approx(third)


@pytest.mark.parametrize(("off", "verdict"), [(0.1, "accept"), (0.11, "reject")])
def test_steps_that_each_pass_can_fail_in_a_diagonal(judge, off, verdict):
    """Holes 2 and 4 are 50 apart, and part by 2 × off × (3 + 4) / 5: 0.28 or 0.308, against 0.3."""
    sizes = STEPS | {"1-2.dx": 30 + off, "1-2.dy": -off, "1-4.dx": -off, "1-4.dy": 40 + off}
    found = judge(spec(FIVE), read(sizes))
    assert results(found)["p.2-4.distance"]["value"] == pytest.approx(np.hypot(30 + 2 * off, 40 + 2 * off))
    assert found.verdict == verdict


def test_a_step_named_backwards_changes_its_sign(judge):
    assert results(judge(spec(FIVE), read({"3-1.dx": -60.1})))["p.1-3.dx"]["value"] == 60.1


@pytest.mark.parametrize(("count", "bonus"), [(3, 0.02), (4, 0.03)])
def test_a_circle_diameter_that_names_no_holes_gets_the_least_bonus(judge, count, bonus):
    """The holes earn 0.05, 0.02, 0.1 and 0.04. Opposite holes share theirs."""
    diameters = {f"{hole + 1}.diameter": size for hole, size in enumerate((10.1, 10.04, 10.2, 10.08)[:count])}
    found = judge(spec(CIRCLE.replace("3", str(count))), read(diameters | {"circle_diameter": 50}))
    row, limit = results(found)["p.circle_diameter"], 0.35 * (1 + bonus / 0.25)
    assert (row["bonus"], row["lower"], row["upper"]) == pytest.approx((bonus, 50 - limit, 50 + limit))


def test_a_circle_of_three_holes_takes_three_diameters(judge):
    sizes = TRUE_SIZES[CIRCLE]
    assert judge(spec(CIRCLE), read(sizes | {"circle_diameter": [50, 50]})).verdict == "hold"
    assert judge(spec(CIRCLE), read(sizes | {"circle_diameter": [50, 50, 50.36]})).verdict == "reject"


def test_a_span_uses_the_middle_of_each_holes_readings(judge):
    sizes = {"1.diameter": [10.0, 10.2], "2.diameter": [10.02, 10.06], "1-2.inside": 20}
    assert results(judge(spec(PAIR), read(sizes)))["p.1-2.distance"]["value"] == 30.07


def test_the_drawing_sets_the_limits_of_one_size_only(judge):
    narrowed = spec(ROW) + '[limits."p.1-3.distance"]\ntolerance = "+0.1/-0.05"'
    rows = results(judge(narrowed, read(TRUE_SIZES[ROW])))
    found = [
        (rows[f"p.{pair}.distance"]["lower"], rows[f"p.{pair}.distance"]["upper"])
        for pair in ("1-2", "1-3", "2-3")
    ]
    assert found == [(29.78, 30.22), (59.95, 60.1), (29.78, 30.22)]


@pytest.mark.parametrize(
    ("distance", "verdict"), [(30.25, "pass"), (30.26, "undecided"), (30.35, "undecided"), (30.36, "fail")]
)
def test_the_guard_band_applies_to_element_sizes(judge, distance, verdict):
    found = judge(spec(PAIR) + GUARDED + '"p.*.distance" = 0.05', read({"1-2.distance": distance}))
    assert verdicts(found) == {"1": verdict}
    assert ("uncertainty of 0.05" in said(found)) == (verdict == "undecided")


@pytest.mark.parametrize(
    ("layout", "points", "sizes"),
    [
        (PLANES, [10.05 + 19.9j, 40.1 + 20.02j], {"1.x": 10.05, "1.y": 19.9, "2.x": 40.1, "2.y": 20.02}),
        (PLANE, [15 + 19.9j, 45.1 + 20.02j], {"1.y": 19.9, "2.y": 20.02, "1-2.dx": 30.1}),
        (
            CENTRED,
            [25.1, 25, 24.9] * np.exp(1j * np.radians([10, 130.5, 250.2])),
            {"1.radius": 25.1, "3.radius": 24.9, "1-2.angle": 120.5, "1-3.angle": 119.8, "2-3.angle": 119.7},
        ),
        (CIRCLE, 25.1 * np.exp(1j * np.radians([10, 130, 250])) + 7, {"circle_diameter": 50.2}),
    ],
)
def test_element_sizes_from_coordinates(judge, layout, points, sizes):
    found = judge(spec(layout), coordinates("p", np.array(points)))
    assert {name: results(found)[f"p.{name}"]["value"] for name in sizes} == pytest.approx(sizes)
    assert (pattern(found)["element"], found.verdict) == ("pass", "accept")


@pytest.mark.parametrize(("off", "verdict"), [(0.21, "accept"), (0.2101, "reject")])
def test_the_gauge_takes_the_bonus_from_a_holes_smallest_reading(judge, off, verdict):
    """Hole 2 earns (10.1 − 10) / 2, so its zone is 0.16 + 0.05."""
    sizes = {"1.x": 10, "1.y": 20, "2.x": 40 + off, "2.y": 20, "1.diameter": 10.2, "2.diameter": [10.2, 10.1]}
    found = judge(spec(PLANES), read(sizes))
    assert found.verdict == verdict
    hole = {"hole": 2, "diameter": 10.1, "bonus": 0.05, "allowed": 0.21, "offset": off}
    assert pattern(found)["tightest_hole"] == hole


@pytest.mark.parametrize("xs", [[40, 40.2], [40.2, 40], [40, 40, 40.2]])
def test_a_coordinate_read_again_makes_another_run(judge, xs):
    found = judge(spec(PLANES), read({"1.x": 10, "1.y": 20, "2.x": xs, "2.y": 20}))
    assert (pattern(found)["margin"], found.verdict) == (-0.04, "reject")


@pytest.mark.parametrize(
    ("positions", "margin"),
    [
        ({"1.position": 0.42, "2.position": 0.36}, 0),
        ({"1.position": 0.43, "2.position": 0.1}, -0.005),
        ({"1.position": 0.1, "2.position": [0.1, 0.37]}, -0.005),
        ({"2.position": 0.37}, -0.005),
        ({"2.position": 0.36}, None),
        ({"position": 0.36}, 0),
        ({"position": 0.37}, -0.005),
    ],
)
def test_a_true_position_is_held_to_twice_delta_and_its_holes_bonus(judge, positions, margin):
    """2 × (0.16 + 0.05) for hole 1, and 2 × (0.16 + 0.02) for hole 2 or for the worst of both."""
    found = judge(spec(PAIR), read({"1.diameter": 10.1, "2.diameter": 10.04} | positions))
    verdict = {0: "accept", -0.005: "reject", None: "hold"}[margin]
    assert (pattern(found)["margin"], found.verdict) == (margin, verdict)


def test_coordinates_overrule_a_machines_own_position(judge):
    found = judge(spec(PLANES), read({"1.x": 10, "1.y": 20, "2.x": 40, "2.y": 20, "position": 0.4}))
    row = results(found)["p.position"]
    assert (found.verdict, pattern(found)["margin"]) == ("accept", 0.16)
    assert (row["value"], row["upper"], row["verdict"], row["counts"]) == (0.4, 0.32, "fail", False)


@pytest.mark.parametrize(
    ("position", "gauge", "verdict"),
    [(0.32, "go", "pass"), (0.32, "no-go", "undecided"), (0.33, "go", "undecided"), (0.33, "no-go", "fail")],
)
def test_in_the_guard_band_a_real_gauge_decides_if_it_agrees_with_the_margin(judge, position, gauge, verdict):
    found = judge(spec(PAIR) + GUARDED + '"p.position" = 0.02', read({"position": position, "gauge": gauge}))
    assert verdicts(found) == {"1": verdict}


def test_a_diameter_through_two_opposite_holes_counts_for_each_once(judge):
    angles = {"1-2.angle": 90, "2-3.angle": 90, "3-4.angle": 90}
    four = spec(CIRCLE.replace("3", "4"))
    assert judge(four, read(angles | {"1-3.distance": 50, "1.radius": 25, "3.radius": 25})).verdict == "hold"
    assert (
        judge(four, read(angles | {"1-3.distance": 50, "2.radius": 25, "4.radius": 25})).verdict == "accept"
    )
    three_radii = {"2.radius": 25, "3.radius": 25, "4.radius": 25}
    assert judge(four, read(angles | three_radii | {"circle_diameter": 50})).verdict == "hold"


@pytest.mark.parametrize(("distance", "verdict"), [(30.3, "hold"), (30.301, "reject")])
def test_a_distance_that_the_layout_does_not_ask_for_can_only_fail(judge, distance, verdict):
    assert judge(spec(PLANES), read({"1-2.distance": distance})).verdict == verdict


@pytest.mark.parametrize(("bend", "element"), [(0.2749, "pass"), (0.2751, "fail")])
def test_the_common_line_of_a_slanting_row_favours_the_hole_without_a_bonus(judge, bend, element):
    """The ends may lie 0.11 to one side, and the middle hole 0.11 × (1 + 0.08 / 0.16) to the other."""
    along = (3 + 4j) / 5
    points = 100 + 5j + np.array([0, 30 + bend * 1j, 60]) * along
    found = judge(
        spec("at = [[100, 5], [118, 29], [136, 53]]"), coordinates("p", points, diameters=[10, 10.16, 10])
    )
    assert pattern(found)["element"] == element


@pytest.mark.parametrize("name", ["position", "1-2.distance"])
def test_the_guarded_rule_needs_the_uncertainty_of_the_check_that_decides(judge, name):
    readings = read({name: 0.1 if name == "position" else 30})
    with pytest.raises(InputError, match=f'add "p.{name}" = U'):
        judge(spec(PAIR) + GUARDED + '"p.1.diameter" = 0.01', readings)


def test_an_element_size_that_is_overruled_needs_no_uncertainty(judge):
    found = judge(spec(PAIR) + GUARDED + '"p.1.diameter" = 0.01', read({"gauge": "go", "1-2.distance": 30}))
    assert found.verdict == "accept" and "Arbitration" not in said(found)


def test_a_true_position_is_shown_only_for_the_parts_that_have_one(judge):
    found = judge(spec(PAIR), sheet(("part", "p.position", "p.gauge"), (1, 0.1, ""), (2, "", "go")))
    assert [list(results(found, part)) for part in (0, 1)] == [["p.position"], []]


def test_one_part_with_a_missing_coordinate_leaves_the_others_covered(judge):
    header = ("part", "p.1.y", "p.2.y", "p.1-2.dx")
    found = judge(spec(PLANE), sheet(header, (1, 20, 20, 30), (2, 20, "", 30)))
    assert verdicts(found) == {"1": "pass", "2": "incomplete"}


@pytest.mark.parametrize("angles", [[120.4, 120], [120, 120.4]])
def test_of_an_angle_read_twice_the_farther_is_added_up(judge, angles):
    found = judge(spec(CIRCLE), read({"1-2.angle": 120.5, "2-3.angle": angles}))
    assert results(found)["p.1-3.angle"]["value"] == pytest.approx(119.1)


def test_an_angle_that_was_read_is_not_replaced_by_the_sum_of_the_others(judge):
    angles = {"1-2.angle": 120.5, "2-3.angle": 120.5, "1-3.angle": 119.3}  # the sum would leave 119°
    assert judge(spec(CIRCLE), read(TRUE_SIZES[CIRCLE] | angles)).verdict == "accept"


def test_all_diameters_of_a_circle_make_one_row(judge):
    found = judge(spec(CIRCLE), read({"1.radius": 25.1, "2.radius": 24.8}))
    assert [(row["name"], row["value"]) for row in found["parts"][0]["results"]] == [
        ("p.circle_diameter", 49.6)
    ]


def test_the_common_line_of_a_row_that_runs_backwards(judge):
    found = judge(spec("at = [[60, 0], [30, 0], [0, 0]]"), coordinates("p", np.array([60, 30 + 0.2j, 0])))
    assert abs(results(found)["p.2.offset"]["value"]) == pytest.approx(0.1, abs=1e-6)
