"""Capability by quantiles, against SciPy's distributions."""

import numpy as np
import pytest
from scipy import stats

from qc.studies.distributions import Family, fit
from tests.helpers import FLANGE, LENGTH, coordinates, pages, sheet
from tests.judge.calipers import circle

POINTS = [stats.norm.cdf(-3), 0.5, stats.norm.cdf(3)]


def spec(name, upper):
    return f'[[dimension]]\nname = "{name}"\nlower = 0\nupper = {upper}\n'


def lot_of(name, values):
    return sheet(("part", name), *enumerate(np.round(values, 5).tolist(), 1))


def evenly(distribution, count=400):
    return distribution.ppf((np.random.default_rng(0).permutation(count) + 0.5) / count)


@pytest.mark.parametrize("seed", range(3))
@pytest.mark.parametrize(
    ("family", "scipys", "shapes"),
    [
        (Family.RAYLEIGH, stats.rayleigh, ()),
        (Family.WEIBULL, stats.weibull_min, (0.8,)),
        (Family.WEIBULL, stats.weibull_min, (4,)),
        (Family.FOLDED_NORMAL, stats.foldnorm, (1.8,)),
    ],
)
def test_a_fit_agrees_with_scipys(family, scipys, shapes, seed):
    values = scipys.rvs(*shapes, scale=0.02, size=150, random_state=seed)
    ours = fit(values, family)
    theirs = scipys.ppf(POINTS, *scipys.fit(values, *shapes, floc=0, scale=0.02))
    assert [ours.low, ours.median, ours.high] == pytest.approx(theirs, rel=5e-3)


@pytest.mark.parametrize(
    ("name", "distribution", "named", "true_index"),
    [("runout", stats.halfnorm, "folded_normal", 1.00), ("concentricity", stats.rayleigh, "rayleigh", 1.10)],
)
def test_a_normal_index_of_1_33_is_really_less(judge, name, distribution, named, true_index):
    process = distribution(scale=0.02)
    upper = round(process.mean() + 4 * process.std(), 4)
    found = judge(spec(name, upper), lot_of(name, evenly(process)))["statistics"][0]
    assert (found["ppk"], found["quantile_ppk"]) == pytest.approx((1.33, true_index), abs=0.01)
    assert found["distribution"] == named


def test_a_long_tail_gets_another_distribution(judge):
    process = stats.lognorm(0.7, scale=0.02)
    found = judge(spec("runout", 0.3), lot_of("runout", evenly(process)))["statistics"][0]
    expected = (0.3 - process.median()) / (process.ppf(POINTS[2]) - process.median())
    assert (found["distribution"], found["quantile_ppk"]) == ("lognormal", pytest.approx(expected, rel=0.01))


def test_a_short_upper_tail_does_not_flatter_the_index(judge):
    values = evenly(stats.weibull_min(10, scale=0.026), 60)
    found = judge(spec("concentricity", 0.05), lot_of("concentricity", values))["statistics"][0]
    assert found["quantile_ppk"] == pytest.approx(found["ppk"], rel=0.02)


def test_a_size_between_two_limits_has_no_index_by_quantiles(judge):
    found = judge(LENGTH, lot_of("length", evenly(stats.norm(10, 0.02))))["statistics"][0]
    assert (found["distribution"], found["quantile_ppk"]) == (None, None)


def test_the_position_of_holes_is_rayleigh(judge):
    """Against two planes and without a bonus, the index is (Δ − 1.177 σ) / (3.635 σ − 1.177 σ)."""
    random = np.random.default_rng(1)
    parts = np.array(circle(4, 50)) + random.normal(0, 0.04, (200, 4)) + 1j * random.normal(0, 0.04, (200, 4))
    found = judge(FLANGE + 'datum = "planes"\n', coordinates("flange", *parts, diameters=[9] * 4))
    (position,) = found["position_statistics"]
    expected = (0.25 - 1.17741 * 0.04) / ((3.63529 - 1.17741) * 0.04)
    assert (position["distribution"], position["quantile_ppk"]) == (
        "rayleigh",
        pytest.approx(expected, rel=0.05),
    )


@pytest.mark.parametrize(("count", "is_printed"), [(4, False), (5, True)])
def test_the_report_prints_no_index_from_fewer_than_five_parts(run, write, count, is_printed):
    files = (
        write("s.toml", spec("runout", 0.2)),
        write("a.csv", lot_of("runout", evenly(stats.halfnorm(0, 0.02), count))),
    )
    assert run("inspect", *files, "--json").json["statistics"][0]["ppk"] is not None
    text = " ".join(pages("reports/a.pdf"))
    assert ("Ppk" in text, "folded normal" in text) == (is_printed, is_printed)
