"""Each cause is planted in a simulated lot, and must be found alone and at its size."""

import numpy as np
import pytest
from numpy.random import default_rng

from tests.helpers import LENGTH, SPROCKET, SPROCKET_1785, coordinates, pages, sheet
from tests.studies.simulated import PLATE, causes, drilled, passing, pattern_spec, sizes_sheet


@pytest.fixture
def inspect(judge):
    """Lengths of 10 ± 0.1."""
    return lambda values, more="", **options: judge(LENGTH + more, sizes_sheet(length=values), **options)


def only(found, cause):
    assert causes(found) == [cause]
    return found["diagnosis"][0]


@pytest.mark.parametrize("count", [3, 20, 200])
@pytest.mark.parametrize("amount", [0.07, -0.1, 0.15, -2])
def test_an_offset(inspect, count, amount):
    values = default_rng(1).normal(10 + amount, 0.01, count)
    finding = only(inspect(values), "offset")
    assert finding["amount"] == pytest.approx(values.mean() - 10, abs=1e-5)
    assert ("above" if amount > 0 else "below") in finding["message"]


@pytest.mark.parametrize(("amount", "expected"), [(0.049, []), (0.051, ["offset"])])
def test_an_offset_that_fails_no_part_matters_from_a_quarter_of_the_tolerance(inspect, amount, expected):
    found = inspect(10 + amount + np.resize([0.002, -0.002], 30))
    assert (found["verdict"], causes(found)) == ("accept", expected)


@pytest.mark.parametrize(("value", "expected"), [(10.1, []), (10.11, ["offset"])])
def test_one_value_throughout_tells_no_mean_unless_it_fails(inspect, value, expected):
    assert causes(inspect([value] * 20)) == expected


@pytest.mark.parametrize("count", [20, 200])
@pytest.mark.parametrize("amount", [0.07, -0.15, 0.4])
def test_a_drift(inspect, count, amount):
    values = default_rng(2).normal(10, 0.01, count) + np.linspace(-amount / 2, amount / 2, count)
    slope = np.polyfit(np.linspace(0, 1, count), values, 1)[0]
    assert only(inspect(values), "drift")["amount"] == pytest.approx(slope, abs=1e-5)


def test_a_drift_of_26_microns_in_a_bore(judge):
    bores = default_rng(3).normal(0, 0.002, 200) + np.linspace(25.004, 25.030, 200)
    finding = only(judge(SPROCKET, sizes_sheet(bore=bores)), "drift")
    assert (finding["name"], finding["amount"]) == ("bore", pytest.approx(0.026, abs=0.001))


def test_a_drift_from_the_middle_is_an_offset_too(inspect):
    found = inspect(default_rng(4).normal(10, 0.01, 50) + np.linspace(0, 0.3, 50))
    assert sorted(causes(found)) == ["drift", "offset"]
    assert found["diagnosis"][1]["message"].endswith("With that corrected too, 50 of 50 parts would pass.")


@pytest.mark.parametrize("count", [10, 30, 200])
@pytest.mark.parametrize("error", [0.12, 0.3, 90])
def test_strays(inspect, count, error):
    values = default_rng(5).normal(10, 0.01, count)
    values[[2, 8]] += [error, error * 1.1]
    assert only(inspect(values), "stray")["parts"] == ["3", "9"]


@pytest.mark.parametrize("count", [20, 200])
@pytest.mark.parametrize("sigma", [0.07, 0.15, 1])
def test_scatter(inspect, count, sigma):
    values = default_rng(6).normal(10, sigma, count)
    assert only(inspect(values), "scatter")["stdev"] == pytest.approx(values.std(ddof=1), abs=1e-5)


def test_the_gain_is_what_the_corrected_lot_is_judged(inspect):
    values = default_rng(7).normal(10.12, 0.06, 60)
    found = inspect(values)
    after = passing(inspect(values - values.mean() + 10))
    assert causes(found) == ["offset", "scatter"]
    assert found["diagnosis"][0]["message"].endswith(f"With that corrected, {after} of 60 parts would pass.")


def test_a_runout_is_not_asked_to_lie_in_the_middle(judge):
    found = judge(SPROCKET, sizes_sheet(radial_runout=default_rng(8).rayleigh(0.01, 40)))
    assert found["diagnosis"] == []


def test_a_runout_that_is_too_high_throughout(judge):
    values = default_rng(9).normal(0.25, 0.01, 20)
    finding = only(judge(SPROCKET, sizes_sheet(radial_runout=values)), "offset")
    assert f"fall by at least {np.ceil((values.max() - 0.2) * 1000) / 1000} mm" in finding["message"]


def test_one_drill_is_told_once(judge):
    parts = drilled(default_rng(10), PLATE)
    found = judge(pattern_spec(PLATE), coordinates("p", *parts, diameters=[10.26] * 6))
    finding = only(found, "offset")
    assert (finding["name"], finding["amount"]) == ("p.*.diameter", pytest.approx(0.16))
    assert finding["message"].endswith("20 of 20 parts would pass.")


def pitches(errors):
    rows = [(part, "pitch", f"{19.05 + one:.3f}") for part, row in enumerate(errors, 1) for one in row]
    return sheet(("part", "characteristic", "value"), *rows)


@pytest.mark.parametrize("amount", [0.025, 0.05, 0.2])
def test_eccentricity(judge, amount):
    random = default_rng(11)
    wave = amount * np.cos(np.arange(20) * 2 * np.pi / 20 + random.uniform(0, 6, (3, 1)))
    finding = only(judge(SPROCKET_1785, pitches(wave + random.normal(0, 0.004, (3, 20)))), "eccentricity")
    assert (finding["parts"], finding["amount"]) == (["1", "2", "3"], pytest.approx(amount, abs=0.003))


@pytest.mark.parametrize("amount", [0.04, 0.1, 0.4])
@pytest.mark.parametrize("next_pitch", [0, -1])
def test_one_tooth(judge, amount, next_pitch):
    errors = default_rng(12).normal(0, 0.004, (3, 20))
    errors[1, 6:8] += [amount, amount * next_pitch]
    finding = only(judge(SPROCKET_1785, pitches(errors)), "tooth")
    assert (finding["parts"], finding["pitch"]) == (["2"], 7)
    assert finding["amount"] == pytest.approx(amount, rel=0.06, abs=0.008)


def test_some_of_the_pitches_tell_no_shape(judge):
    errors = 0.1 * np.cos(np.arange(19) * 2 * np.pi / 20)
    assert judge(SPROCKET_1785, pitches([errors]))["diagnosis"] == []


@pytest.mark.parametrize(
    ("lang", "told"),
    [("en", "the mean lies 0.15 mm above the middle"), ("vi", "cao hơn tâm miền dung sai 0,15 mm")],
)
def test_it_stands_under_the_verdict_and_on_page_one(run, write, lang, told):
    files = write("spec.toml", LENGTH), write("lot.csv", sizes_sheet(length=[10.14, 10.15, 10.16] * 4))
    ran = run("inspect", *files, "--lang", lang)
    assert ran.status == 1
    assert told in " ".join(ran.out.split())
    assert told in pages("reports/lot.pdf")[0]
