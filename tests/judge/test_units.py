"""The unit and the direction in which a reading is judged."""

import pytest

from qc import InputError
from tests.helpers import FLANGE, LENGTH, results, said, values
from tests.judge.series import judged, series

INCHES = '[inspection]\nunits = "in"\n'
HOLES = '[[holes]]\nname = "p"\ndiameter = 10\ntolerance = "+0.2/0"\ndelta = 0.16\n'
GRID = HOLES + "at = [[0, 0], [30, 0], [0, 20], [30, 20], [60, 45]]\n"
ROW = HOLES + "at = [[0, 0], [30, 0], [60, 0]]\n"


@pytest.mark.parametrize(
    ("unit", "more", "own", "of_file", "value"),
    [
        ("mm", "", None, None, 2),
        ("mm", INCHES, None, None, 50.8),
        ("mm", INCHES, None, "cm", 20),
        ("mm", INCHES, "µm", "cm", 0.002),
        ("cm", INCHES, None, None, 2),
        ("cm", "", None, "mm", 0.2),
        ("m", "", None, "mm", 0.002),
        ("in", "", None, "cm", 2 / 2.54),
        ("µm", INCHES, None, "mm", 2),  # a roughness is in µm whatever the sizes are in
        ("deg", INCHES, None, "mm", 2),
    ],
)
def test_a_readings_own_unit_goes_before_its_files_and_that_before_the_specs(unit, more, own, of_file, value):
    spec = f'[[dimension]]\nname = "gap"\nupper = 100\nunit = "{unit}"\n{more}'
    row = results(judged(spec, series("gap", 2, unit=own, length_unit=of_file)))["gap"]
    assert (row["value"], row["unit"]) == (pytest.approx(value, abs=1e-10), unit)


@pytest.mark.parametrize(
    ("more", "own", "of_file", "unit", "times"),
    [
        ("", None, None, "mm", 1),
        (INCHES, None, None, "mm", 25.4),
        (INCHES, None, "cm", "mm", 10),
        (INCHES, "m", "cm", "mm", 1000),
        ("", "arcmin", "in", "deg", 1 / 60),
        ("", "N", "in", "N", 1),
        ("", "g", None, "g", 1),
    ],
)
def test_what_only_the_file_limits_is_judged_in_mm_or_degrees(more, own, of_file, unit, times):
    found = judged(more, series("gap", 12, nominal=9, limits=(6, 12), unit=own, length_unit=of_file))
    (size,) = found["characteristics"]
    assert [size[key] / times for key in ("nominal", "lower", "upper")] == pytest.approx([9, 6, 12])
    assert (size["unit"], values(found, "gap"), found["verdict"]) == (
        unit,
        [pytest.approx(12 * times)],
        "accept",
    )


@pytest.mark.parametrize(("reading", "verdict"), [(0.015, "accept"), (0.0151, "reject")])
def test_a_files_bonus_is_converted_with_its_values(reading, verdict):
    found = judged("", series("place", reading, limits=(None, 0.01), bonus=[0.005], unit="in"))
    assert (results(found)["place"]["upper"], found["verdict"]) == (0.381, verdict)


def test_a_features_size_earns_its_bonus_in_mm_and_only_where_the_file_gives_it():
    found = judged(
        '[[material_condition]]\nname = "place"',
        series("place", 0.012, limits=(None, 0.01), departures=[[0.002, 0.007]], unit="in"),
        series("place", 0.012, limits=(None, 0.01), parts=[2], unit="in"),
    )
    rows = [results(found, part)["place"] for part in (0, 1)]
    assert [(row["upper"], row["verdict"]) for row in rows] == [(0.3048, "pass"), (0.254, "fail")]


def test_a_unit_without_a_reading_is_no_fault():
    found = judged(LENGTH, series("length", 10), series("length", None, unit="HRC"))
    assert found["verdict"] == "accept"


def test_a_reading_of_another_quantity_is_refused_at_its_first_line():
    with pytest.raises(
        InputError, match=r'line 7, "length": the reading is in "N", but length is judged in mm'
    ):
        judged(LENGTH, series("length", 10, 10, unit="N", line=7))


@pytest.mark.parametrize(("holes", "kind", "size"), [("1-2", "dx", 30), ("1-3", "dy", 20)])
def test_a_step_between_holes_changes_its_sign_with_their_order(holes, kind, size):
    name = f"p.{holes}.{kind}"
    backwards = series(f"p.{holes[::-1]}.{kind}", -size - 0.01, limits=(-size - 5, -size + 5))
    found = judged(GRID, backwards, series(name, size + 0.02, parts=[2]))
    assert (values(found, name), found["supplier_check"]) == ([size + 0.01, size + 0.02], [])


def test_an_angle_is_the_same_in_either_order():
    assert values(judged(FLANGE, series("flange.2-1.angle", 90.1)), "flange.1-2.angle") == [90.1]


@pytest.mark.parametrize(("spec", "hole", "kind"), [(FLANGE, "flange.1", "radius"), (ROW, "p.2", "offset")])
def test_a_true_position_cannot_stand_for_a_radius_or_an_offset(spec, hole, kind):
    words = rf'line 7.*cannot stand for {hole}\.{kind}; alias it to "{hole}\.position"'
    with pytest.raises(InputError, match=words):
        judged(spec, series(f"{hole}.{kind}", 0.1, 0.1, position=True, line=7))


def test_a_position_with_a_nominal_is_no_true_position():
    found = judged(FLANGE, series("flange.1.radius", 25, nominal=25, position=True))
    assert "true position" not in said(found) and found["unmatched"] == []


@pytest.mark.parametrize(("title", "heading"), [("Unit: inch\n", "length"), ("", "length (in)")])
def test_a_stray_number_is_weighed_in_the_unit_of_the_readings(judge, title, heading):
    """The limits are 0.3898 and 0.3976 inches."""
    content = f"{title}part,{heading}\n1,0.3937\n2,0.3941\n\nRechecked at {{}} today\n"
    assert [judge(LENGTH, content.format(stray)).verdict for stray in (0.3975, 0.3978)] == ["accept", "hold"]
