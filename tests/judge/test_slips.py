"""Both sides of each line between a bad reading, which is judged, and a slip, which is refused."""

import pytest

from qc import InputError
from qc.readings.table import GO, NO, NO_GO
from tests.helpers import FLANGE, LENGTH, SPROCKET, SPROCKET_1785
from tests.judge.series import judged, series

CHAIN = '[chain]\ndesignation = "208B"\npitches = 25\n'
BEARING = '[bearing]\ndesignation = "6205"\n'
PAIR = '[[holes]]\nname = "p"\ndiameter = 10\ntolerance = "+0.2/0"\ndelta = 0.16\nat = [[0, 0], [30, 0]]\n'


def size(**keys):
    return '[[dimension]]\nname = "a"\n' + "".join(f"{key} = {value}\n" for key, value in keys.items())


FINE = size(nominal=20, lower=19.5, upper=20.5)
"""The coarsest tolerance that is still fine: a twentieth of the nominal. Three widths are 3."""


@pytest.mark.parametrize(
    ("spec", "name", "slip", "bad", "words"),
    [
        (FINE, "a", [3, -3], [3.01, -3], "like deviations"),
        (FINE, "a", [-17, -23], [-16.99, -23], "only in its sign"),
        (size(nominal=-20, lower=-20.5, upper=-19.5), "a", [20], [16], "only in its sign"),
        (FINE, "a", [0, 0.3], [0, 0], "like deviations"),
        (LENGTH, "length", [10, 10 / 25.4 * 0.851], [10, 10 / 25.4 * 0.849], "as if in inches"),
        (LENGTH, "length", [10 * 25.4 * 0.851], [10 * 25.4 * 0.849], "taken for inches"),
        (LENGTH, "length", [11490], [11510], "1,000 times smaller"),
        (LENGTH, "length", [10, 0.00851], [10, 0.00849], "1,000 times larger"),
        (SPROCKET, "pitch", [1], [2], "as if in inches"),
        (FLANGE, "flange.circle_diameter", [50 / 25.4], [5], "as if in inches"),
        (CHAIN, "inner_width", [7.75 / 25.4], [1], "as if in inches"),
        (SPROCKET, "radial_runout", [600], [601], "looks like µm"),
        (SPROCKET, "radial_runout", [10], [9.99], "looks like µm"),
        (FLANGE, "flange.position", [-1e-6], [9], "below zero"),
        (SPROCKET_1785, "pitch_difference", [-0.01], [0.1], "below zero"),
        (BEARING, "bore_mean_variation", [-0.001], [0.01], "below zero"),
    ],
)
def test_a_slip_is_refused_and_a_reading_just_short_of_it_is_judged(spec, name, slip, bad, words):
    with pytest.raises(InputError, match=words):
        judged(spec, series(name, *slip))
    assert judged(spec, series(name, *bad))["lot"]["inspected"] == len(bad)


@pytest.mark.parametrize(
    ("spec", "name", "reading", "words"),
    [
        (size(nominal=2, upper=2.5), "a", 0.39, "nowhere near 2;"),
        (size(nominal=2, lower=1.5), "a", 10.01, "nowhere near 2;"),
        (size(nominal=-2, upper=-1.5), "a", -10.01, "nowhere near -2;"),
        (size(nominal=10, upper=50.1), "a", 50.1, "nowhere near 10;"),
        (size(nominal=10, lower=1.9), "a", 1.9, "nowhere near 10;"),
        (size(nominal=10, upper=11), "a", 10 / 25.4, "as if in inches"),
        (size(lower=33.3333, upper=33.3334), "a", 846, r"the expected 33\.333[34],"),
        (LENGTH, "length", 10 / 25.4 * 1.009, "as if in inches"),
        (LENGTH, "length", 10 / 25.4 * 1.011, "like deviations"),
    ],
)
def test_what_a_lone_reading_is_taken_for(spec, name, reading, words):
    with pytest.raises(InputError, match=words):
        judged(spec, series(name, reading))


@pytest.mark.parametrize(
    ("spec", "reading", "verdict"),
    [
        (size(nominal=20, lower=19.5, upper=20.51), 3, "reject"),  # too coarse to tell a deviation
        (size(nominal=20, lower=19.5, upper=20.51), -20, "reject"),
        (size(nominal=2, upper=2.5), 0.4, "accept"),
        (size(nominal=2, lower=1.5), 10, "accept"),
        (size(nominal=2, upper=2.5), 11, "reject"),
        (size(nominal=2, lower=1.5), 0.3, "reject"),
        (size(nominal=1.99, upper=2.5), 0.002, "accept"),  # as small as it likes
        (size(nominal=10, lower=0.1, upper=300), 254, "accept"),  # between two limits any value is believed
        (size(nominal=10, lower=0.4, upper=254), 254, "accept"),
        (size(nominal=10, lower=0.4, upper=254), 0.4, "accept"),
        (size(upper=0.2), 10, "reject"),  # nothing says that it is a runout
        (size(upper=0.2), -1, "accept"),
    ],
)
def test_a_reading_that_is_believed(spec, reading, verdict):
    assert judged(spec, series("a", reading))["verdict"] == verdict


def test_a_roughness_is_in_microns_already():
    assert judged(SPROCKET_1785, series("side_roughness", 600))["verdict"] == "reject"


def test_a_runout_of_zero_is_no_slip():
    assert judged(SPROCKET, series("over_pins", 162.2), series("radial_runout", 0))["verdict"] == "accept"


@pytest.mark.parametrize(
    ("spec", "name", "readings", "words"),
    [
        (LENGTH, "length", [10, 10, 254], "line 3.*: 254 is about 25.4 times the expected 10,.*put the unit"),
        (SPROCKET, "radial_runout", [0, 20, 30], "line 2.*: 20 against a limit of 0.2 mm.*put the unit"),
        (SPROCKET, "axial_runout", [0, -0.1], r"line 2.*: -0.1 is below zero, which axial_runout cannot"),
        (LENGTH, "length", [-10.01, -10], "line 1.*: -10.01 differs from the nominal 10 only"),
        (
            LENGTH,
            "length",
            [0.05, 0],
            "line 1.*: 0.05 and the other readings of length .* nominal 10,.* 10.05$",
        ),
    ],
)
def test_a_refusal_names_the_first_reading_at_fault(spec, name, readings, words):
    with pytest.raises(InputError, match=words):
        judged(spec, series(name, *readings))


def test_a_word_among_deviations_does_not_hide_them():
    with pytest.raises(InputError, match=r"line 2.*like deviations"):
        judged(LENGTH, series("length", None, 0.05, words=[GO, 0]))


def test_under_a_files_own_limits_only_deviations_and_signs_are_slips():
    def gap(reading, **more):
        return series("gap", reading, **({"nominal": 10, "limits": (9.9, 10.1)} | more))

    assert judged("", gap(254))["verdict"] == "reject"
    assert judged("", gap(10), gap(0.05, nominal=0, limits=(-0.1, 0.1)))["verdict"] == "accept"
    with pytest.raises(InputError, match="like deviations"):
        judged("", gap(10), gap(0.05))


def test_every_series_of_a_name_is_searched_for_slips():
    with pytest.raises(InputError, match="is an attribute"):
        judged(SPROCKET, series("marking", None, words=[GO]), series("marking", 1))


@pytest.mark.parametrize(("value", "word"), [(0, 0), (None, NO)])
def test_zero_is_no_to_a_break_at_the_shackle(value, word):
    tests = series("length", 635.5), series("tensile_strength", 19)
    assert judged(CHAIN, *tests, series("shackle_break", value, words=[word]))["verdict"] == "accept"


def test_ng_in_place_of_an_element_size_fails():
    assert judged(PAIR, series("p.1-2.distance", None, words=[NO_GO]))["verdict"] == "reject"
