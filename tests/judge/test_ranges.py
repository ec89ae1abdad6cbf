"""Ranges and means, and the readings that can fail or be undecided but cannot pass."""

import pytest

from qc import InputError
from qc.readings.table import GO, NO_GO
from tests.helpers import SPROCKET, SPROCKET_1785, results, said, values, verdicts
from tests.judge.series import judged, series

BEARING = '[bearing]\ndesignation = "6205"\n'
GUARDED = '[acceptance]\nrule = "guarded"\n[uncertainty]\n"*" = 0.01\n'
OPTIONAL = '[inspection]\nrequire = ["over_pins"]\n'
GOOD = series("over_pins", 133.4)


def pitches(difference, count):
    return series("pitch", 19 + difference, *[19] * (count - 1), parts=[1] * count)


def bore(*readings, plane="", part=1):
    return series("bore", *readings, parts=[part] * len(readings), plane=plane)


@pytest.mark.parametrize(
    ("more", "direct", "difference", "count", "value", "row", "lot"),
    [
        ("", None, 0.08, 20, 0.08, "undecided", "hold"),
        ("", None, 0.08, 2, 0.08, "incomplete", "hold"),
        ("", 0.02, 0.08, 2, 0.08, "undecided", "hold"),
        ("", 0.02, 0.07, 2, 0.02, "pass", "accept"),
        ("", 0.02, 0.091, 2, 0.091, "fail", "reject"),
        ("", "OK", 0.07, 20, 0.07, "pass", "accept"),
        ("", "OK", 0.07, 19, 0.07, "incomplete", "hold"),
        ("", "OK", 0.08, 2, 0.08, "incomplete", "hold"),
        ("", "NG", 0.07, 20, None, "fail", "reject"),
        (OPTIONAL, None, 0.07, 2, 0.07, "incomplete", "accept"),
        (OPTIONAL, None, 0.08, 2, 0.08, "undecided", "hold"),
        (OPTIONAL, "OK", 0.08, 20, 0.08, "undecided", "hold"),
    ],
)
def test_nothing_hides_a_range_in_the_guard_band(more, direct, difference, count, value, row, lot):
    """The pitch difference passes up to 0.07 and fails above 0.09. It takes 20 pitches."""
    readings = [GOOD, pitches(difference, count)]
    if direct in ("OK", "NG"):
        readings.append(series("pitch_difference", None, words=[GO if direct == "OK" else NO_GO]))
    elif direct:
        readings.append(series("pitch_difference", direct))
    found = judged(SPROCKET_1785 + more + GUARDED, *readings)
    result = results(found)["pitch_difference"]
    assert (result["value"], result["verdict"], found["verdict"]) == (value, row, lot)


@pytest.mark.parametrize(
    ("reading", "require", "row", "lot"),
    [
        (138.8, "", "incomplete", "hold"),
        (138.82, "", "incomplete", "hold"),
        (138.821, "", "fail", "reject"),
        (138.81, ', "shroud_diameter"', "incomplete", "hold"),
    ],
)
def test_a_limit_that_is_not_complete_keeps_its_guard_band(reading, require, row, lot):
    spec = f'{SPROCKET}[inspection]\nrequire = ["over_pins"{require}]\n{GUARDED}'
    found = judged(spec, series("over_pins", 162.2), series("shroud_diameter", reading))
    assert (results(found)["shroud_diameter"]["verdict"], found["verdict"]) == (row, lot)


def test_each_part_may_give_its_range_in_its_own_way():
    spec = SPROCKET_1785 + "[limits.pitch_difference]\nlower = 0.01"
    direct = series("pitch_difference", 0.02, None, parts=[2, 3], words=[0, GO])
    found = judged(spec, pitches(0.05, 3), direct)
    rows = [results(found, part)["pitch_difference"] for part in range(3)]
    assert [(row["value"], row["lower"], row["upper"], row["verdict"]) for row in rows] == [
        (0.05, 0.01, 0.08, "incomplete"),
        (0.02, 0.01, 0.08, "pass"),
        (None, None, None, "incomplete"),
    ]


def test_a_range_needs_two_numbers():
    assert "pitch_difference" not in results(judged(SPROCKET_1785, series("pitch", None, words=[GO])))
    found = judged(SPROCKET_1785, series("pitch", 19, None, parts=[1, 1], words=[0, GO]))
    assert [size["name"] for size in found["characteristics"]] == ["pitch"]


def test_one_reading_in_a_plane_leaves_the_variation_incomplete():
    found = judged(BEARING, bore(24.995, 24.997, plane="A"), bore(24.996, plane="B"))
    assert results(found)["bore_variation"]["verdict"] == "incomplete"
    assert "only one reading was given (1)" in said(found) and "one plane was assumed" not in said(found)


def test_the_planes_of_each_part_are_its_own():
    found = judged(
        BEARING + '[inspection]\nrequire = ["bore_mean_variation"]',
        bore(24.991, 24.993, plane="A"),
        bore(24.995, 24.999, plane="B"),
        bore(24.996, 24.998, plane="A", part=2),
        bore(24.999, 25, plane="B", part=2),
        series("width", 15, parts=[3]),
    )
    assert values(found, "bore") == [24.992, 24.9995, None]
    assert values(found, "bore_variation") == [0.004, 0.002, None]
    assert values(found, "bore_mean_variation") == [0.005, 0.0025, None]
    assert verdicts(found) == {"1": "pass", "2": "pass", "3": "incomplete"}


def test_a_word_does_not_count_in_a_mean():
    found = judged(BEARING, series("bore", 24.995, None, parts=[1, 1], words=[0, GO]))
    warnings = [warning.partition(" ")[0].rstrip(":") for warning in found["warnings"]]
    assert (values(found, "bore"), warnings) == ([24.995], ["bore", "bore"])


def test_one_judged_reading_needs_an_uncertainty():
    with pytest.raises(InputError, match=r'spec\.toml.*"over_pins" = U'):
        judged(SPROCKET_1785 + '[acceptance]\nrule = "guarded"', GOOD)
