import math

import pytest

from qc import InputError
from qc.standards.tables import table
from tests.helpers import FLANGE
from tests.standards.helpers import holes, plan_of

PAIR = "at = [[0, 0], [30, 40]]"
ROW = "at = [[0, 0], [30, 40], [60, 80]]"
GRID = "at = [[0, 0], [30, 0], [60, 0], [0, 30], [30, 30]]"
TO_PLANES = 'at = [[5, 9]]\ndatum = "planes"'
TO_PLANE = 'at = [[0, 9], [30, 9]]\ndatum = "plane"'
RECTANGLE = "at = [[0, 0], [90, 0], [90, 40], [0, 40]]"
STAGGERED = "at = [[0, 0], [200, 0], [100, 20]]"
LONG_ROW = f"at = {[[30 * hole, 0] for hole in range(13)]}"


def circle(diameter, count, datum="holes"):
    return f'circle = {{ diameter = {diameter}, count = {count} }}\ndatum = "{datum}"'


def elements(found):
    return {name[2:]: row for name, row in found.items() if "." in name and not name.endswith(".diameter")}


def widths(found):
    """Half the tolerance of each element size, which must lie evenly about its nominal."""
    halves = {}
    for name, row in elements(found).items():
        halves[name] = None
        if row["upper"] is not None:
            assert row["upper"] + row["lower"] == pytest.approx(2 * row["nominal"])
            halves[name] = round(row["upper"] - row["nominal"], 6)
    return halves


def each(kind, names, limit):
    return {f"{name}.{kind}": limit for name in names.split()}


def test_annex_example_1(limits):
    given = 'fastener = 12\njoint = "A"\nclearance_share = 0.6'
    at = "at = [[0, 0], [80, 0], [80, 50], [0, 50]]"
    assert limits(holes(at, given))["p"]["delta"] == 0.12
    found = limits(holes(at, given + '\nround = "nearest"'))
    assert found["p"]["delta"] == 0.16
    sides = dict.fromkeys(("1-2.distance", "2-3.distance", "3-4.distance", "1-4.distance"), 0.22)
    assert widths(found) == sides | {"1-3.distance": 0.3, "2-4.distance": 0.3}


def test_annex_example_2(limits):
    found = limits(FLANGE)
    assert found["flange"]["delta"] == 0.25
    assert (found["flange.circle_diameter"]["lower"], found["flange.circle_diameter"]["upper"]) == (
        49.65,
        50.35,
    )
    assert found["flange.1-2.angle"]["upper"] == pytest.approx(90 + 50 / 60)
    assert found["flange.1-3.angle"]["lower"] == pytest.approx(180 - 50 / 60)


# At Δ = 0.16 a coordinate has ±0.11, a spacing ±0.22, a pair ±0.3, and an angle on Ø50 has ±30′.
@pytest.mark.parametrize(
    ("more", "layout", "expected", "basis"),
    [
        ('at = [[0, 9]]\ndatum = "plane"', "1", {"1.y": 0.16}, "printed"),
        (TO_PLANE, "1", each("y", "1 2", 0.11) | {"1-2.dx": 0.22}, "inferred"),
        (PAIR, "2", {"1-2.distance": 0.3}, "printed"),
        (circle(50, 2), "2", {"1-2.distance": 0.3}, "printed"),
        (ROW, "3", each("distance", "1-2 1-3 2-3", 0.22) | each("offset", "1 2 3", 0.11), "printed"),
        (
            "at = [[0, 0], [30, 0], [0, 40]]",
            "4",
            each("distance", "1-2 1-3", 0.22) | {"2-3.distance": 0.3},
            "printed",
        ),
        (
            "at = [[10, 5], [40, 45], [32, 51], [2, 11]]",
            "4",
            each("distance", "1-2 2-3 3-4 1-4", 0.22) | each("distance", "1-3 2-4", 0.3),
            "printed",
        ),
        (
            "at = [[0, 0], [50, 0], [20, 30]]",
            "4",
            {"1-2.distance": 0.22} | each("distance", "1-3 2-3", 0.3) | each("dy", "1-3 2-3", 0.22),
            None,
        ),
        (
            "at = [[20, 30], [0, 0], [0, 70]]",
            "4",
            {"2-3.distance": 0.22} | each("distance", "1-2 1-3", 0.3) | each("dx", "1-2 1-3", 0.22),
            None,
        ),
        (
            'at = [[5, 9], [30, 9]]\ndatum = "planes"',
            "5",
            each("x", "1 2", 0.11) | each("y", "1 2", 0.11),
            "printed",
        ),
        (
            GRID,
            "6",
            each("dx", "1-2 1-3 1-4 1-5", 0.11)
            | each("dy", "1-2 1-3 1-4 1-5", 0.11)
            | each("distance", "1-2 1-3 1-4 1-5 2-3 2-4 2-5 3-4 3-5 4-5", 0.3),
            "printed",
        ),
        (circle(50, 1, "centre"), "polar 1", {"1.radius": 0.11}, "printed"),
        (circle(50, 2, "centre"), "polar 1", each("radius", "1 2", 0.11) | {"1-2.angle": 0.5}, "printed"),
        (
            circle(50, 3, "centre"),
            "polar 3",
            each("radius", "1 2 3", 0.11) | each("angle", "1-2 1-3 2-3", 0.5),
            "printed",
        ),
        (
            'at = [[10, 7], [35, 7], [10, 32]]\ncentre = [10, 7]\ndatum = "centre"',
            "polar 3",
            each("radius", "1 2 3", 0.11) | {"2-3.angle": 0.5},
            None,
        ),
        (circle(50, 3), "polar 2", {"circle_diameter": 0.22} | each("angle", "1-2 1-3 2-3", 0.5), None),
    ],
)
def test_every_size_of_every_layout(limits, more, layout, expected, basis):
    found = limits(holes(more))
    assert (found["p"]["layout"], widths(found)) == (layout, expected)
    place = f"table 3, layout {layout[-1]}" if "polar" in layout else f"table 2, layout {layout}"
    for name, row in elements(found).items():
        assert row["clause"] == f"TCVN 3209:1978 3.1, {place}"
        assert row["unit"] == ("deg" if name.endswith("angle") else "mm")
        assert basis in (None, row["basis"])


@pytest.mark.parametrize(
    ("at", "layout"),
    [
        ("[[0, 0], [50, 0.04], [100, 0]]", "3"),  # each is 0.02 from the line y = 0.02
        ("[[0, 0], [50, 0.041], [100, 0]]", "4"),
        ("[[0, 0], [86.6, 50], [173.21, 100]]", "3"),
        ("[[50, 0.02], [0, 0], [25, -0.02], [100, 0], [75, 0.01]]", "3"),
        ("[[0, 0], [30, 0.03], [60, 0.06], [90, 0.06], [120, 0.03], [150, 0]]", "6"),
        ("[[7, 3], [8, 3.001], [507, 3]]", "3"),
        ("[[0, 0], [30, 0], [60, 0], [0, 40]]", "4"),
        ("[[0, 0], [30, 7], [61, 50], [3, 90]]", "6"),
    ],
)
def test_what_counts_as_a_row(limits, at, layout):
    assert limits(holes(f"at = {at}"))["p"]["layout"] == layout


@pytest.mark.parametrize(("height", "layout"), [(0.02, "3"), (0.021, "4")])
def test_a_row_is_never_wider_than_half_of_delta(limits, height, layout):
    assert limits(holes(f"at = [[0, 0], [50, {height}], [100, 0]]", "delta = 0.04"))["p"]["layout"] == layout


@pytest.mark.parametrize(
    ("at", "spacings"),
    [
        ("[[0, 0], [90, 0], [90, 40], [0, 40]]", {}),
        ("[[0, 0], [90, 0], [0, 40]]", {}),
        ("[[0, 0], [77.94, 45], [57.94, 79.64], [-20, 34.64]]", {}),  # a rectangle at 30°, rounded
        ("[[0, 0], [200, 0], [100, -20]]", {"1-3.dy": -20, "2-3.dy": -20}),
        ("[[0, 0], [0, 200], [20, 100]]", {"1-3.dx": 20, "2-3.dx": 20}),
        ("[[0, 0], [160, 120], [68, 76]]", {"1-3.spacing": 20, "2-3.spacing": 20}),
        ("[[0, 0], [160, 120], [92, 44]]", {"1-3.spacing": 20, "2-3.spacing": 20}),
        ("[[0, 0], [100, 0], [200, 0], [100, 20]]", {"1-4.dy": 20, "2-4.dy": 20, "3-4.dy": 20}),
        ("[[0, 0], [90, 0], [0, 9], [70, 9]]", {"1-3.dy": 9, "1-4.dy": 9, "2-3.dy": 9, "2-4.dy": 9}),
    ],
)
def test_staggered_rows_are_held_to_their_spacing(limits, at, spacings):
    found = limits(holes(f"at = {at}"))
    rows = {name: row for name, row in elements(found).items() if not name.endswith("distance")}
    assert found["p"]["layout"] == "4"
    assert {name: row["nominal"] for name, row in rows.items()} == pytest.approx(spacings)
    assert all((widths(found)[name], row["basis"]) == (0.22, "inferred") for name, row in rows.items())


def test_nominals_of_each_kind(limits):
    def nominals(more):
        return {name: row["nominal"] for name, row in elements(limits(holes(more))).items()}

    assert nominals(TO_PLANES) == {"1.x": 5, "1.y": 9}
    assert {"1-3.distance": 100, "2.offset": 0}.items() <= nominals(ROW).items()
    assert {"1-3.dx": 60, "1-3.dy": 0, "1-4.dy": 30}.items() <= nominals(GRID).items()
    polar = 'at = [[35, 7], [10, -18]]\ncentre = [10, 7]\ndatum = "centre"'
    assert nominals(polar) == {"1.radius": 25, "2.radius": 25, "1-2.angle": 90}


def test_every_column_of_table_2_and_just_under_it(limits):
    before = dict.fromkeys(("coordinate", "spacing", "pair"))
    for row in table("tcvn3209/linear"):
        column = {key: float(row[key]) for key in before}
        for delta, expected in ((float(row["delta"]), column), (float(row["delta"]) - 0.001, before)):
            in_row, of_pair = (widths(limits(holes(at, f"delta = {delta}"))) for at in (ROW, PAIR))
            assert [in_row["1.offset"], in_row["1-2.distance"], of_pair["1-2.distance"]] == list(
                expected.values()
            )
        before = column


def test_both_ends_of_every_step_of_table_3(limits):
    steps = {}
    for row in table("tcvn3209/angle"):
        steps.setdefault((float(row["circle_over"]) + 0.01, float(row["circle_upto"])), []).append(row)
    for ends, cells in steps.items():
        for diameter, cell in zip((*ends, *ends), (cells[0], cells[0], cells[-1], cells[-1]), strict=True):
            found = widths(limits(holes(circle(diameter, 3), f"delta = {cell['delta']}")))
            assert found["1-2.angle"] == round(float(cell["arcmin"]) / 60, 6), cell


@pytest.mark.parametrize(
    ("diameter", "delta", "errata"),
    [(6, 0.1, []), (2000.01, 1, []), (8, 0.25, []), (50, 0.009, []), (70, 0.01, ["3209/angle/65/0.01"])],
)
def test_an_angle_without_a_cell_has_no_limit(limits, diameter, delta, errata):
    row = limits(holes(circle(diameter, 3), f"delta = {delta}"))["p.1-2.angle"]
    assert (row["lower"], row["upper"], row["errata"]) == (None, None, errata)
    assert "complex check" in row["derivation"] and "table 3" in row["clause"]


@pytest.mark.parametrize(
    ("spec", "name", "basis", "errata"),
    [
        (holes(PAIR, "delta = 0.01"), "1-2.distance", "corrected", ["3209/first-delta"]),
        (holes(circle(50, 3), "delta = 0.01"), "circle_diameter", "corrected", ["3209/circle"]),
        (holes(circle(8, 3), "delta = 0.06"), "1-2.angle", "corrected", ["3209/angle/6/0.06"]),
        (
            holes(circle(8, 3) + "\nbase_hole = 1", "delta = 0.06"),
            "1-2.angle",
            "corrected",
            ["3209/angle/6/0.06", "3209/base-hole"],
        ),
        (holes('at = [[25, 0], [0, 24.9805]]\ndatum = "centre"'), "1-2.angle", "printed", []),
        (holes('at = [[25, 0], [0, 24.9795]]\ndatum = "centre"'), "1-2.angle", "inferred", []),
    ],
)
def test_the_basis_of_an_element_limit(limits, spec, name, basis, errata):
    row = limits(spec)[f"p.{name}"]
    assert (row["basis"], row["errata"]) == (basis, errata)


def test_holes_on_several_circles_take_the_angle_of_the_largest(limits):
    assert widths(limits(holes('at = [[25, 0], [0, 5]]\ndatum = "centre"')))["1-2.angle"] == 0.5


def test_a_circle_a_hair_over_a_step_stays_in_it(limits):
    assert widths(limits(holes(circle(50.004, 3))))["1-2.angle"] == 0.5


@pytest.mark.parametrize(
    ("fastener", "more", "delta", "by_example"),
    [
        (12, 'joint = "A"', 0.25, False),
        (12.001, 'joint = "A"', 0.2, True),
        (12, 'joint = "B"', 0.12, False),
        (11.5, 'joint = "B"', 0.25, False),
        (11.501, 'joint = "B"', 0.2, True),
        (12.48, 'joint = "A"', 0.01, False),
        (12.3, 'joint = "A"', 0.1, False),
        (12.22, 'joint = "A"\nround = "nearest"', 0.12, False),
        (12.219, 'joint = "A"\nround = "nearest"', 0.16, True),
    ],
)
def test_delta_from_the_clearance_in_a_hole_of_12_5(fastener, more, delta, by_example):
    (pattern,) = plan_of(holes(PAIR, f"fastener = {fastener}\n{more}")).patterns
    assert (pattern.delta, pattern.clause, pattern.basis) == (delta, "TCVN 3209:1978 2.1, annex", "printed")
    assert pattern.errata == (("3209/example-1",) if by_example else ())


def test_a_delta_outside_the_series_keeps_its_value_but_not_for_the_elements(limits):
    found = limits(holes(PAIR, "delta = 0.19"))
    assert (found["p"]["delta"], found["p"]["basis"], found["p"]["clause"]) == (
        0.19,
        "drawing",
        "TCVN 3209:1978 2.1",
    )
    assert widths(found) == {"1-2.distance": 0.3}


def test_angles_from_a_base_hole_get_half(limits):
    found = widths(limits(holes(circle(50, 4) + "\nbase_hole = 2")))
    assert found == {"circle_diameter": 0.22} | each("angle", "1-2 2-3 2-4", 0.25)


def test_a_distance_that_the_layout_does_not_ask_for_is_held_like_a_pair():
    for more in (TO_PLANE, circle(50, 4)):
        rule = plan_of(holes(more)).patterns[0].rule_for("distance", (0, 1))
        assert (rule.deviations, rule.basis, rule.in_layout) == ((-0.3, 0.3), "inferred", False)
        assert rule.clause.endswith("table 2, layout 2")
    for more, kinds in ((TO_PLANES, ["x", "y"]), (PAIR, ["distance"]), (circle(50, 1, "centre"), ["radius"])):
        assert [rule.kind for rule in plan_of(holes(more)).patterns[0].rules] == kinds


def test_over_twelve_holes_are_listed_by_kind(limits):
    assert len(widths(limits(holes(circle(50, 12))))) == 1 + 66
    assert widths(limits(holes(circle(50, 13)))) == {"circle_diameter": 0.22, "*-*.angle": 0.5}
    found = limits(holes(circle(50, 13, "centre")))
    assert (found["p.*.radius"]["lower"], found["p.*.radius"]["upper"]) == (-0.11, 0.11)


# On Ø50, a tenth of a millimetre along the circle.
ARC = math.degrees(0.1 / 25)


@pytest.mark.parametrize(
    ("more", "narrowed", "widened", "share"),
    [
        (TO_PLANES, ("1.y", 0.1), "1.x", 1),
        (TO_PLANES, ("1.x", 0.1), "1.y", 1),
        (TO_PLANE, ("y", 0.1), "dx", 2),
        (ROW, ("offset", 0.1), "1-3.distance", 2),
        (ROW, ("distance", 0.2), "3.offset", 1),
        (GRID, ("1-2.dy", 0.1), "1-2.dx", 1),
        (STAGGERED, ("dy", 0.2), "1-2.distance", 2),
        (STAGGERED, ("1-2.distance", 0.2), "2-3.dy", 2),
        (LONG_ROW, ("offset", 0.1), "2-9.distance", 2),
        (LONG_ROW, ("distance", 0.2), "13.offset", 1),
        ('at = [[0, 0], [25, 0], [0, 25]]\ndatum = "centre"', ("angle", 2 * ARC), "2.radius", 1),
        (circle(50, 2, "centre"), ("angle", 2 * ARC), "2.radius", 1),
        (circle(50, 3, "centre"), ("angle", 2 * ARC), "radius", 1),
        (circle(50, 4), ("angle", 2 * ARC), "circle_diameter", 2),
        (
            "circle = { diameter = 50, count = 4, centre = [9, 9] }\nbase_hole = 1",
            ("angle", ARC),
            "circle_diameter",
            2,
        ),
        (circle(50, 13), ("circle_diameter", 0.2), "2-9.angle", 2 * ARC / 0.1),
        (circle(50, 13), ("circle_diameter", 0.2), "angle", 2 * ARC / 0.1),
    ],
)
def test_one_direction_may_widen_until_the_axis_would_leave_delta(limits, more, narrowed, widened, share):
    """With one direction at 0.1, Δ = 0.16 leaves the other √(0.16² − 0.1²) = 0.1249."""

    def drawn(reach):
        sizes = (narrowed, (widened, reach * share))
        return holes(more) + "".join(
            f'[limits."p.{name}"]\ntolerance = "±{limit:.6f}"\n' for name, limit in sizes
        )

    assert round(0.124 * share, 6) in widths(limits(drawn(0.124))).values()
    with pytest.raises(InputError, match=r"beyond Δ = 0.16 \(TCVN 3209 3.2\)"):
        limits(drawn(0.126))


def test_a_refused_trade_shows_its_arithmetic(limits):
    words = r'of x and y let hole 1 of "p" lie √\(0.14² \+ 0.11²\) = 0.1780 from'
    for tolerance in ("+0.14/-0.01", "+0.01/-0.14"):
        with pytest.raises(InputError, match=words):
            limits(holes(TO_PLANES) + f'[limits."p.1.x"]\ntolerance = "{tolerance}"')


@pytest.mark.parametrize(
    ("more", "delta", "name", "allowed"),
    [
        (TO_PLANES, 0.25, "1.x", 0.18),  # √2 × 0.18 = 0.2546
        (circle(40, 4), 0.25, "circle_diameter", 0.35),  # with ±70′ the table itself reaches 0.268
        (circle(50, 4), 0.25, "circle_diameter", 0.356),  # with ±50′, up to √2 × 0.18
    ],
)
def test_what_the_tables_allow_is_never_refused(limits, more, delta, name, allowed):
    spec = holes(more, f"delta = {delta}") + f'[limits."p.{name}"]\n'
    assert widths(limits(f'{spec}tolerance = "±{allowed}"'))[name] == allowed
    with pytest.raises(InputError, match=r"3\.2"):
        limits(f'{spec}tolerance = "±{allowed + 0.002}"')


@pytest.mark.parametrize(
    ("spec", "name", "widest"),
    [
        (holes(PAIR), "1-2.distance", 0.32),  # each hole Δ = 0.16 from its place
        (holes(RECTANGLE), "1-3.distance", 0.32),
        (holes('at = [[5, 9]]\ndatum = "plane"'), "1.y", 0.16),
        (holes(circle(50, 1, "centre")), "1.radius", 0.16),
        (holes(TO_PLANES, "delta = 0.005"), "1.x", 0.005),
        # Table 3 has no cell. The diameter's ±0.35 leaves √(0.2546² − 0.175²) = 0.1849 on a radius of 4.
        (holes(circle(8, 3), "delta = 0.25"), "1-2.angle", 5.295),
    ],
)
def test_no_size_of_any_layout_may_let_an_axis_leave_delta(limits, spec, name, widest):
    spec += f'[limits."p.{name}"]\n'
    assert widths(limits(f'{spec}tolerance = "±{widest}"'))[name] == widest
    with pytest.raises(InputError, match=r"3\.2"):
        limits(f'{spec}tolerance = "±{widest + 0.002:.3f}"')


@pytest.mark.parametrize(("long_side", "allowed"), [(0.248, True), (0.252, False)])
def test_a_rectangle_may_widen_its_long_sides_at_the_cost_of_its_short_ones(limits, long_side, allowed):
    sides = {"1-2": long_side, "3-4": long_side, "1-4": 0.2, "2-3": 0.2}
    spec = holes(RECTANGLE)
    spec += "".join(
        f'[limits."p.{pair}.distance"]\ntolerance = "±{limit}"\n' for pair, limit in sides.items()
    )
    if allowed:
        assert widths(limits(spec))["1-2.distance"] == long_side
    else:
        with pytest.raises(InputError, match=r"along and across the rows .* √\(0.126² \+ 0.1²\)"):
            limits(spec)


def test_a_grid_may_widen_a_distance_since_its_steps_hold_every_hole(limits):
    assert widths(limits(holes(GRID) + '[limits."p.distance"]\ntolerance = "±1"'))["2-5.distance"] == 1


@pytest.mark.parametrize(
    ("spec", "words"),
    [
        (holes("at = [[0, 0]]"), "one hole"),
        (holes("at = [[0, 0], [0, 0]]"), "same place"),
        (holes("circle = { diameter = 50, count = 1001 }"), "at most 1000"),
        (
            holes(PAIR, 'fastener = 12.5\njoint = "A"'),
            "fastener = 12.5 leaves no clearance in a hole of 12.5",
        ),
        (holes(PAIR, 'fastener = 12.482\njoint = "A"'), "gives Δ = 0.009,"),
        (holes(PAIR, "fastener = 12"), "joint"),
        (holes(ROW + "\nbase_hole = 1"), "has layout 3"),
    ],
)
def test_refusals(limits, spec, words):
    with pytest.raises(InputError, match=words):
        limits(spec)


def test_of_two_ways_to_see_two_rows_that_along_an_axis_counts(limits):
    found = widths(limits(holes("at = [[20, 30], [0, 0], [50, 0]]")))
    assert found == {"2-3.distance": 0.22} | each("distance", "1-2 1-3", 0.3) | each("dy", "1-2 1-3", 0.22)
