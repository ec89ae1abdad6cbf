import pytest

from qc import InputError
from tests.helpers import FLANGE


def holes(more, delta="delta = 0.16"):
    return f'[[holes]]\nname = "p"\ndiameter = 12.5\n{delta}\n{more}\n'


def widths(found):
    """Half the tolerance of each element size."""
    sizes = (row for name, row in found.items() if "." in name and not name.endswith(".diameter"))
    return {row["name"][2:]: row["upper"] and round((row["upper"] - row["lower"]) / 2, 6) for row in sizes}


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


@pytest.mark.parametrize(
    ("more", "layout", "some"),
    [
        ('at = [[0, 9]]\ndatum = "plane"', "1", {"1.y": 0.16}),
        ('at = [[0, 9], [30, 9]]\ndatum = "plane"', "1", {"2.y": 0.11, "1-2.dx": 0.22}),
        ("at = [[0, 0], [30, 40]]", "2", {"1-2.distance": 0.3}),
        ("at = [[0, 0], [30, 40], [60, 80]]", "3", {"1-3.distance": 0.22, "2.offset": 0.11}),
        ("at = [[0, 0], [30, 0], [0, 40]]", "4", {"1-2.distance": 0.22, "2-3.distance": 0.3}),
        ('at = [[5, 9], [30, 9]]\ndatum = "planes"', "5", {"1.x": 0.11, "2.y": 0.11}),
        ("at = [[0, 0], [30, 0], [60, 0], [0, 30], [30, 30]]", "6", {"1-5.dx": 0.11, "2-4.distance": 0.3}),
        ('circle = { diameter = 50, count = 2 }\ndatum = "centre"', "polar 1", {"1.radius": 0.11}),
        ("circle = { diameter = 50, count = 5 }", "polar 2", {"circle_diameter": 0.22}),
        ('circle = { diameter = 50, count = 5 }\ndatum = "centre"', "polar 3", {"5.radius": 0.11}),
    ],
)
def test_layouts(limits, more, layout, some):
    found = limits(holes(more))
    assert found["p"]["layout"] == layout
    assert some.items() <= widths(found).items()


def test_a_delta_outside_the_series_keeps_its_value_but_not_for_the_elements(limits):
    found = limits(holes("at = [[0, 0], [30, 40]]", "delta = 0.19"))
    assert (found["p"]["delta"], found["p"]["basis"], widths(found)) == (
        0.19,
        "drawing",
        {"1-2.distance": 0.3},
    )


def test_angles_from_a_base_hole_get_half(limits):
    found = limits(FLANGE + "base_hole = 1")
    assert found["flange.1-2.angle"]["upper"] == pytest.approx(90 + 25 / 60)
    assert "flange.2-3.angle" not in found


def test_many_holes_are_listed_by_kind(limits):
    assert set(widths(limits(holes("circle = { diameter = 500, count = 13 }")))) == {
        "circle_diameter",
        "*-*.angle",
    }


def test_one_direction_may_widen_if_the_other_narrows(limits):
    spec = holes('at = [[5, 9]]\ndatum = "planes"') + '[limits."p.1.x"]\ntolerance = "±0.14"\n'
    assert widths(limits(spec + '[limits.p.1.y]\ntolerance = "±0.07"')) == {"1.x": 0.14, "1.y": 0.07}
    with pytest.raises(InputError, match=r"3\.2"):
        limits(spec)


@pytest.mark.parametrize(
    ("spec", "words"),
    [
        (holes("at = [[0, 0]]"), "one hole"),
        (holes("at = [[0, 0], [0, 0]]"), "same place"),
        (holes("circle = { diameter = 50, count = 1001 }"), "at most 1000"),
        (holes("at = [[0, 0], [9, 0]]", 'fastener = 13\njoint = "A"'), "no clearance"),
        (holes("at = [[0, 0], [9, 0]]", "fastener = 12"), "joint"),
    ],
)
def test_refusals(limits, spec, words):
    with pytest.raises(InputError, match=words):
        limits(spec)
