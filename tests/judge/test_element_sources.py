"""Which readings give which element sizes, and when they cover a layout.

For Δ = 0.16, table 2 of TCVN 3209 gives ±0.11, ±0.22 and ±0.3.
"""

import re

import numpy as np
import pytest

from tests.helpers import results, said, values
from tests.judge.patterns import at, checks, located, lot, spec

ANGLES = '\n[limits."p.angle"]\ntolerance = "±0.1"'
ABOUT_CENTRE = 'centre = [0, 0]\ndatum = "centre"'
ROW = 20j + 30 * np.arange(13)
GRID = np.array([complex(30 * (n % 5), 30 * (n // 5)) for n in range(15)])


def polar(degrees, radius=50):
    return radius * np.exp(1j * np.radians(degrees))


def circle(count):
    return spec(f"circle = {{ diameter = 100, count = {count} }}" + ANGLES)


def neighbours(count, off=0):
    return {f"{hole}-{hole + 1}.angle": 360 / count + off for hole in range(1, count)}


def without(readings, *names):
    return {name: value for name, value in readings.items() if name not in names}


@pytest.mark.parametrize(
    ("true", "more"),
    [
        (GRID, ""),
        (ROW, ""),
        (ROW, 'datum = "plane"'),
        (GRID, 'datum = "planes"'),
        (polar(np.arange(13) * 360 / 13), ABOUT_CENTRE),
        (polar(np.arange(13) * 360 / 13), "centre = [0, 0]"),
    ],
)
def test_coordinates_cover_a_large_pattern_only_if_none_is_missing(judge, true, more):
    whole = located(true)
    found = judge(spec(at(true) + more), lot(without(whole, "7.x"), whole, without(whole, "13.y")))
    assert checks(found) == [None, "pass", None]


def test_against_two_planes_one_coordinate_can_fail_a_part(judge):
    parts = [{"1.x": 10.11}, {"1.x": 10.111}, {"2.y": 19.89}, {"2.y": 19.889}]
    found = judge(spec(at([10 + 20j, 40 + 20j]) + 'datum = "planes"'), lot(*parts))
    assert checks(found) == [None, "fail", None, "fail"]


def test_against_one_plane_two_xs_give_their_step(judge):
    parts = [{"1.x": 5, "3.x": 65.22}, {"1.x": 5, "3.x": 65.221}]
    found = judge(spec(at(ROW[:3]) + 'datum = "plane"'), lot(*parts))
    assert (values(found, "p.1-3.dx"), checks(found)) == ([60.22, 60.221], [None, "fail"])


def test_the_xs_and_the_ys_of_a_large_row_cover_their_sizes_apart(judge):
    """The second part's ys are all read, and its steps all read directly."""
    ys = {f"{hole}.y": 20 for hole in range(1, 14)}
    steps = {f"{i}-{j}.dx": 30 * (j - i) for j in range(1, 14) for i in range(1, j)}
    found = judge(
        spec(at(ROW) + 'datum = "plane"'), lot(located(ROW), ys | steps, ys | without(steps, "2-9.dx"))
    )
    assert checks(found) == ["pass", "pass", None]


@pytest.mark.parametrize("more", ['datum = "plane"', ABOUT_CENTRE, "centre = [0, 0]"])
def test_coordinates_give_no_distance_that_the_layout_does_not_ask_for(judge, more):
    true = polar([0, 120, 240])
    assert not [
        name for name in results(judge(spec(at(true) + more), lot(located(true)))) if "distance" in name
    ]


def test_about_a_datum_centre_some_holes_give_their_radii_and_angles(judge):
    found = judge(
        spec(at(polar([0, 120, 240])) + ABOUT_CENTRE + ANGLES), lot(located(polar([30, 150.6], 50.1)))
    )
    assert {name: (row["value"], row["verdict"]) for name, row in results(found).items()} == {
        "p.1.radius": (50.1, "pass"),
        "p.2.radius": (50.1, "pass"),
        "p.1-2.angle": (120.6, "fail"),
    }


def test_each_parts_span_takes_its_own_diameters(judge):
    parts = [
        {"1.diameter": 10, "2.diameter": 10.1, "1-2.inside": 20},
        {"1.diameter": 10.2, "2.diameter": 10.1, "1-2.inside": 20},
        {"1.diameter": 10.2, "2.diameter": 10.1, "1-2.outside": 40},
        {"1.diameter": 10.2, "1-2.inside": 20},
    ]
    found = judge(spec(at([0, 30])), lot(*parts))
    assert values(found, "p.1-2.distance") == [30.05, 30.15, 29.85, None]
    assert "p.1-2.inside gives no distance" in said(found) and "outside gives" not in said(found)


def test_a_circle_takes_a_diameter_for_each_pair_of_opposite_holes(judge):
    parts = [
        {"circle_diameter": [100] * 3},
        {"circle_diameter": [100] * 2},
        located(polar(np.arange(6) * 60)),
        {"1-4.distance": 100, "2-5.distance": 100, "3-6.distance": 100},
        {"1-4.distance": 100, "2-5.distance": 100, "3-5.distance": 86.6},
    ]
    found = judge(circle(6), lot(*(neighbours(6) | part for part in parts)))
    assert checks(found) == ["pass", None, "pass", "pass", None]


@pytest.mark.parametrize(("first", "third"), [(10, 10.16), (10.16, 10)])
def test_a_diameter_through_opposite_holes_earns_the_mean_of_their_bonuses(judge, first, third):
    """Holes 1 and 3 earn 0 and 0.08, so ±0.22 grows by a quarter."""
    sizes = {"1.diameter": first, "3.diameter": third}
    distances = (100.275, 100.276, 99.725, 99.724)
    found = judge(circle(4), lot(*(sizes | {"1-3.distance": distance} for distance in distances)))
    assert checks(found) == [None, "fail", None, "fail"]


def test_each_parts_circle_diameter_earns_its_own_least_bonus(judge):
    parts = [{f"{hole}.diameter": size for hole in (1, 2, 3)} for size in (10.16, 10)]
    found = judge(circle(3), lot(*(part | {"circle_diameter": 100.33} for part in parts)))
    assert checks(found) == [None, "fail"]


@pytest.mark.parametrize(("off", "opposite"), [(0.0039, True), (0.0041, False)])
def test_holes_are_opposite_but_for_the_drawings_rounding(judge, off, opposite):
    """Their middle may miss the centre by 0.002."""
    text = spec(at([50, 50j, -50 + off * 1j, -50j]) + "centre = [0, 0]" + ANGLES)
    parts = [{"circle_diameter": [100, 100]}, {"1-3.distance": 100, "2-4.distance": 100}]
    found = judge(text, lot(*(neighbours(4) | part for part in parts)))
    assert checks(found) == ["pass" if opposite else None] * 2


def test_an_angle_read_the_long_way_round_or_with_a_sign_is_the_same_angle(judge):
    found = judge(circle(4), lot(*({"1-2.angle": angle} for angle in (90.2, 269.8, -90.2, -269.8))))
    assert values(found, "p.1-2.angle") == [90.2] * 4


def test_a_half_turn_stays_as_it_was_read(judge):
    found = judge(circle(4), lot({"1-3.angle": 180.3}, {"1-3.angle": 179.7}))
    assert values(found, "p.1-3.angle") == [180.3, 179.7]


def test_a_half_turn_from_coordinates_is_counted_anticlockwise(judge):
    text = spec('circle = { diameter = 100, count = 6, start = 10 }\ndatum = "centre"')
    found = judge(text, lot(located(polar([10, 70, 130, 190.1, 250.1, 310.1]))))
    assert [results(found)[f"p.{pair}.angle"]["value"] for pair in ("1-4", "2-5", "3-6")] == [180.1] * 3


@pytest.mark.parametrize(
    "links",
    [
        [(1, 2), (2, 3), (3, 4), (4, 5)],
        [(1, 5), (1, 2), (3, 4), (2, 4)],
        [(1, 3), (2, 3), (4, 5), (2, 5)],
    ],
)
@pytest.mark.parametrize("degrees", [[0, 0.7, 140, 215, 300], [0, -0.7, -100, -170, -265]])
def test_any_angles_that_link_all_holes_give_the_rest(judge, degrees, links):
    turned = np.array(degrees) + np.array([[0, 0.1, -0.15, 0.07, 0.22], [0.2, 0, 0.03, 0.4, -0.2]])

    def angle(part, first, second):
        return abs((turned[part, second - 1] - turned[part, first - 1] + 180) % 360 - 180)

    parts = [{f"{i}-{j}.angle": angle(part, i, j) for i, j in links} for part in (0, 1)]
    broken = dict(list(parts[0].items())[1:])
    text = spec(at(7 + 9j + polar(degrees)) + 'centre = [7, 9]\ndatum = "centre"' + ANGLES)
    found = judge(text, lot(broken, *parts))
    assert len(results(found, 0)) == 3
    for part in (0, 1):
        expected = {f"p.{i}-{j}.angle": angle(part, i, j) for j in range(1, 6) for i in range(1, j)}
        shown = {name: row["value"] for name, row in results(found, part + 1).items()}
        assert shown == pytest.approx(expected)


def test_of_more_angles_than_are_needed_the_smallest_are_added_up(judge):
    """From hole 2 to hole 4 is 89.9° + 90.2°, whatever was read from hole 1 to hole 3."""
    text = spec(at(polar([0, 0.2, 90.1, 180.3])) + ABOUT_CENTRE + ANGLES)
    angles = {"1-3.angle": 90.4, "1-2.angle": 0.2, "2-3.angle": 89.9, "3-4.angle": 90.2}
    assert results(judge(text, lot(angles)))["p.2-4.angle"]["value"] == pytest.approx(360 - 180.1)


def test_of_an_angle_read_twice_the_farther_is_added_up_on_either_side(judge):
    parts = [
        {"1-2.angle": 120, "2-3.angle": twice} for twice in ([119.7, 120.2], [119.8, 120.3], ["NG", 120.1])
    ]
    assert values(judge(circle(3), lot(*parts)), "p.1-3.angle") == pytest.approx([120.3, 119.7, 119.9])


def test_the_angles_of_neighbours_cover_a_large_circle_and_add_up(judge):
    """Twelve steps of 0.008° make 0.096°, and of 0.0085° make 0.102°."""
    diameters = {"circle_diameter": [100] * 13}
    parts = [neighbours(13, 0.008), neighbours(13, 0.0085), without(neighbours(13), "6-7.angle")]
    assert checks(judge(circle(13), lot(*(diameters | part for part in parts)))) == ["pass", "fail", None]


@pytest.mark.parametrize(("radius", "element"), [(0, "pass"), (0.0019, "pass"), (0.0021, None)])
def test_a_hole_at_the_centre_needs_no_angle(judge, radius, element):
    text = spec(at([*polar([0, 120, 240]), radius]) + ABOUT_CENTRE + ANGLES)
    radii = {"1.radius": 50, "2.radius": 50, "3.radius": 50, "4.radius": radius}
    assert checks(judge(text, lot(radii | neighbours(3)))) == [element]


def test_angles_from_a_base_hole_are_all_that_a_large_circle_is_held_to(judge):
    """Holes 5 and 9 are each 0.08° from their places, in opposite directions."""
    text = spec('circle = { diameter = 100, count = 13 }\ndatum = "centre"\nbase_hole = 2' + ANGLES)
    turns = np.zeros((2, 13))
    turns[:, [4, 8]] = [[0.08, -0.08], [0.08, -0.101]]
    found = judge(text, lot(*map(located, polar(np.arange(13) * 360 / 13 + turns))))
    assert checks(found) == ["pass", "fail"] and "p.2-9.angle" in results(found, 1)


def test_steps_cover_a_large_grid_and_give_its_diagonals(judge):
    """Holes 7 and 13 part by 2 × √2 × off: 0.297 or 0.303, against 0.3. The worse of two readings counts."""
    steps = {name.replace(".", ".d"): size for name, size in located(GRID).items()}
    steps = {f"1-{name}": size for name, size in without(steps, "1.dx", "1.dy").items()}

    def parted(off):
        return steps | {
            "1-7.dx": [30.01, 30 - off],
            "1-7.dy": 30 - off,
            "1-13.dx": 60 + off,
            "1-13.dy": 60 + off,
        }

    found = judge(spec(at(GRID)), lot(without(steps, "1-9.dy"), parted(0.105), parted(0.107)))
    assert checks(found) == [None, "pass", "fail"]


def test_each_hole_of_a_large_pattern_has_its_own_bonus_and_its_own_row(judge):
    """Hole 4 is further out than hole 9, but has earned ±0.165."""
    readings = located(GRID) | {"4.diameter": 10.16, "4.x": 90.16, "9.x": 90.111}
    row = results(judge(spec(at(GRID) + 'datum = "planes"'), lot(readings)))["p.9.x"]
    assert (row["value"], row["upper"], row["verdict"]) == (90.111, 90.11, "fail")


def test_without_a_limit_a_large_pattern_shows_its_largest_deviation_and_cannot_pass(judge):
    """Table 3 has no cell for this circle."""
    turns = np.zeros(13)
    turns[[2, 6, 10]] = -0.3, 0.1, 0.2
    text = spec('circle = { diameter = 5, count = 13 }\ndatum = "centre"')
    found = judge(text, lot(located(polar(np.arange(13) * 360 / 13 + turns, 2.5))))
    row = results(found)["p.3-11.angle"]
    assert (row["value"], row["upper"]) == (pytest.approx(360 * 5 / 13 - 0.5), None)
    assert checks(found) == [None]


@pytest.mark.parametrize("along", [1, 1j, (-3 + 4j) / 5])
def test_the_common_line_of_each_part_is_the_best_of_all_lines(judge, along):
    """The narrowest band about some points has an edge through two of them."""
    places = np.array([40, 0, 3, 9, 400])
    across = np.random.default_rng(2).normal(0, 1, (8, 5)) * np.array([[0.01], [0.1], [0.3], [1]] * 2)
    parts = (places + 1j * across) * along + 500 + 200j
    found = judge(spec(at(places * along + 500 + 200j)), lot(*map(located, parts)))
    for number, points in enumerate(parts):
        edges = (points[:, None] - points)[np.triu_indices(5, 1)]
        narrowest = np.ptp((points * (abs(edges) / edges)[:, None]).imag, axis=1).min()
        offsets = [results(found, number)[f"p.{hole}.offset"]["value"] for hole in range(1, 6)]
        assert (min(offsets), max(offsets)) == pytest.approx((-narrowest / 2, narrowest / 2), abs=1e-8)


def test_without_a_limit_the_reading_farthest_from_the_nominal_is_shown(judge):
    found = judge(spec("circle = { diameter = 5, count = 3 }"), lot({"1-2.angle": [120.1, 119.5, 120.2]}))
    assert values(found, "p.1-2.angle") == [119.5]


@pytest.mark.parametrize(
    ("true", "more", "name", "size"),
    [
        (GRID[:7], "", "p.1-7.dy", 30),
        (polar([0, 120, 240]), "centre = [70, 90]", "p.circle_diameter", 100),
        (polar([0, 120, 240]), 'centre = [70, 90]\ndatum = "centre"', "p.2.radius", 50),
    ],
)
def test_sizes_do_not_depend_on_the_drawings_origin(judge, true, more, name, size):
    moved = true + 70 + 90j
    row = results(judge(spec(at(moved) + more), lot(located(moved))))[name]
    assert (row["value"], (row["lower"] + row["upper"]) / 2) == pytest.approx((size, size))


@pytest.mark.parametrize("count", [12, 13, 24])
def test_the_closing_angle_does_not_hide_the_sum_of_the_others(judge, count):
    """Steps of +0.02° add up to more than 0.1° from the sixth on. Steps of +0.004° never do."""
    closing = {f"1-{count}.angle": 360 / count, "circle_diameter": [100] * count}
    found = judge(circle(count), lot(neighbours(count, 0.02) | closing, neighbours(count, 0.004) | closing))
    assert checks(found) == ["fail", "pass"]


def test_a_hole_at_the_centre_of_a_large_pattern_has_no_angle_to_fail(judge):
    true = np.insert(polar(90 + np.arange(13) * 360 / 13), 0, 0)
    found = judge(spec(at(true) + ABOUT_CENTRE + ANGLES), lot(located([0.01 - 0.01j, true[1]])))
    assert checks(found) == [None]


ON_ONE_RAY = spec(at([30, 50, 50j]) + ABOUT_CENTRE + ANGLES)
RADII = {"1.radius": 30, "2.radius": 50, "3.radius": 50}


def test_an_angle_between_holes_on_one_ray_gives_no_other_angle(judge):
    """With 1-3 at 90.09°, holes 2 and 3 are 90.00° or 90.18° apart, by the side on which hole 2 lies."""
    read = RADII | {"1-2.angle": 0.09, "1-3.angle": 90.09}
    parts = [read, read | {"2-3.angle": 90}, read | {"2-3.angle": 90.18}, read | {"1-2.angle": 0}]
    assert checks(judge(ON_ONE_RAY, lot(*parts))) == [None, "pass", "fail", "pass"]


def test_the_sheet_asks_for_angles_that_link_holes_on_one_ray(run, write):
    header = run("template", write("spec.toml", ON_ONE_RAY), "--element-sizes").out
    assert re.findall(r"p\.([\d-]+)\.angle", header) == ["1-3", "2-3"]
