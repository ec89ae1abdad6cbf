"""Gauge studies, against a regression and against arithmetic by hand."""

import math
import statistics
import tomllib
from pathlib import Path

import numpy as np
import pytest
from scipy import stats

from tests.helpers import pages, sheet
from tests.studies import gauges


@pytest.fixture
def gauge(run, write):
    return lambda content, *flags: run("gauge", write("study.csv", content), "--json", "--dry-run", *flags)


def by_regression(readings):
    """Each sum of squares is what a least-squares fit gains by that factor."""
    p, o, r = readings.shape
    part, operator, _ = np.indices(readings.shape).reshape(3, -1)
    y, columns, left = readings.ravel(), np.ones((readings.size, 1)), []
    for factor in (0 * part, part, operator, part * o + operator):
        columns = np.column_stack([columns, np.eye(factor.max() + 1)[factor]])
        left.append(((y - columns @ np.linalg.lstsq(columns, y, rcond=None)[0]) ** 2).sum())
    ssp, sso, ssi = -np.diff(left)
    dfi, dfe = (p - 1) * (o - 1), p * o * (r - 1)
    msi, mse = ssi / dfi, left[-1] / dfe
    pooled = 1 - stats.f.cdf(msi / mse, dfi, dfe) > 0.05
    if pooled:
        msi = mse = (ssi + left[-1]) / (dfi + dfe)
    operators = max((sso / (o - 1) - msi) / (p * r), 0) + max((msi - mse) / r, 0)
    return pooled, mse, operators, max((ssp / (p - 1) - msi) / (o * r), 0)


@pytest.mark.parametrize("shape", [(10, 3, 3), (3, 2, 2), (5, 4, 2), (20, 2, 5)])
@pytest.mark.parametrize(("operator", "interaction"), [(0, 0), (0.01, 0), (0.003, 0.01), (0, 0.003)])
def test_a_crossed_study_agrees_with_a_regression(gauge, shape, operator, interaction):
    readings = gauges.crossed(7, shape, operator=operator, interaction=interaction)
    pooled, repeatability, reproducibility, parts = by_regression(readings)
    grr = math.sqrt(repeatability + reproducibility)
    ran = gauge(gauges.long(readings), "--tolerance", "0,3")
    expected = {
        "repeatability": math.sqrt(repeatability),
        "reproducibility": math.sqrt(reproducibility),
        "grr": grr,
        "part_variation": math.sqrt(parts),
        "percent_study": 100 * grr / math.sqrt(grr**2 + parts),
        "percent_tolerance": 600 * grr / 0.3,
        "ndc": int(1.41 * math.sqrt(parts) / grr),
    }
    assert (ran.status, ran.json["pooled"]) == (0, pooled)
    assert {key: ran.json[key] for key in expected} == pytest.approx(expected, rel=1e-6, abs=1e-9)


def plain_study(spacing=1.0):
    """Trials of −0.001, 0 and +0.001 about each part. Pooled, the variance is 60 × 0.001² / 78."""
    return (np.arange(1, 11)[:, None, None] * spacing + np.zeros((10, 3, 1)) + [-0.001, 0, 0.001]).round(6)


@pytest.mark.parametrize(
    ("percent", "verdict"), [(9.99, "good"), (10.01, "conditional"), (29.99, "conditional"), (30.01, "unfit")]
)
def test_the_verdict_turns_at_ten_and_thirty_per_cent_of_the_tolerance(gauge, run, percent, verdict):
    tolerance = 600 * 0.001 * math.sqrt(60 / 78) / percent
    assert gauge(gauges.long(plain_study()), "--tolerance", tolerance).json["verdict"] == verdict
    assert f"R&R {percent} %" in run("gauge", "study.csv", "--tolerance", tolerance, "--dry-run").out


def test_without_a_tolerance_the_parts_decide(gauge):
    found = gauge(gauges.long(plain_study())).json
    assert (found["verdict"], found["percent_tolerance"]) == ("good", None)
    assert gauge(gauges.long(plain_study(0.0005))).json["verdict"] == "unfit"


@pytest.mark.parametrize(("spacing", "ndc", "verdict"), [(0.00102, 4, "conditional"), (0.00104, 5, "good")])
def test_a_good_gauge_tells_five_categories(gauge, spacing, ndc, verdict):
    found = gauge(gauges.long(plain_study(spacing)), "--tolerance", 1).json
    assert (found["ndc"], found["verdict"]) == (ndc, verdict)


def test_a_coarse_gauge_that_nearly_always_repeats_itself_is_not_good(gauge):
    readings = (np.arange(10)[:, None, None] * 0.01 + np.full((10, 3, 3), 25.0)).round(2)
    readings[0, 0, 0] = 25.01
    found = gauge(gauges.long(readings), "--tolerance", 0.19).json
    assert (found["percent_tolerance"] < 10, found["verdict"]) == (True, "conditional")
    assert found["uncertainty"] == pytest.approx(2 * 0.01 / math.sqrt(12), rel=0.01)
    assert gauge(gauges.long(readings), "--tolerance", 0.2).json["verdict"] == "good"


def test_it_names_the_operator_who_reads_high_and_the_trial_that_slipped(gauge):
    readings = gauges.crossed(operator=0)
    readings[:, 1] += 0.05
    readings[3, 2, 0] += 0.04
    findings = " ".join(gauge(gauges.long(readings.round(4)), "--tolerance", 0.3).json["findings"])
    assert "operator B reads 0.05" in findings and "for part 4 by operator C." in findings


def test_a_type_1_study_agrees_with_arithmetic(gauge):
    values = np.random.default_rng(3).normal(25.0162, 0.0006, 50).round(4).tolist()
    bias, stdev = statistics.fmean(values) - 25.015, statistics.stdev(values)
    found = gauge(gauges.column(values), "--tolerance", 0.033, "--reference", "25,015").json
    expected = {
        "bias": bias,
        "cg": 0.2 * 0.033 / (6 * stdev),
        "cgk": (0.1 * 0.033 - abs(bias)) / (3 * stdev),
        "uncertainty": 2 * math.sqrt(stdev**2 + bias**2 / 3),
    }
    assert {key: found[key] for key in expected} == pytest.approx(expected)


@pytest.mark.parametrize("side", [1, -1])
@pytest.mark.parametrize(("cgk", "verdict"), [(1.329, "unfit"), (1.331, "good")])
def test_cgk_must_reach_its_limit_on_either_side(gauge, side, cgk, verdict):
    values, stdev = [9.999, 10.001] * 25, 0.001 * math.sqrt(50 / 49)
    reference = 10 + side * (0.1 * 0.08 - 3 * stdev * cgk)
    assert (
        gauge(gauges.column(values), "--tolerance", 0.08, "--reference", reference).json["verdict"] == verdict
    )


@pytest.mark.parametrize(("tolerance", "verdict"), [(0.2, "good"), (0.199, "unfit")])
def test_a_step_may_take_a_twentieth_of_the_tolerance(gauge, tolerance, verdict):
    found = gauge(gauges.column([10.01] + [10] * 49), "--tolerance", tolerance, "--reference", 10).json
    assert (found["cgk"] > 4, found["verdict"]) == (True, verdict)


def without(rows, unwanted):
    return sheet(rows[0], *(row for row in rows[1:] if not unwanted(*row[:3])))


ROWS = gauges.long_rows(gauges.crossed())
ONE_PIECE = gauges.column([10.001, 10.002, 10] * 10)
BOTH = ("--tolerance", 0.1, "--reference", 10)


@pytest.mark.parametrize(
    ("content", "flags", "cause"),
    [
        (without(ROWS, lambda *cell: cell == (4, "B", 2)), (), "part 4 by operator B has 2"),
        (without(ROWS, lambda *cell: cell[:2] == (7, "C")), (), "part 7 by operator C has 0"),
        (sheet(*ROWS, (2, "A", 4, 25.01)), (), "part 2 by operator A has 4"),
        (sheet(*ROWS, (2, "A", 3, 25.01)), (), "also stands at"),
        (without(ROWS, lambda part, name, trial: trial > 1), (), "each part once"),
        (without(ROWS, lambda part, name, trial: name != "A"), (), "one operator"),
        (without(ROWS, lambda part, name, trial: part > 2), (), "it has 2 parts"),
        (without(ROWS, lambda part, name, trial: part > 1), (), "it has one part"),
        (gauges.long(gauges.crossed(error=0)), (), "no repeated readings differ"),
        (sheet(*ROWS), ("--reference", 25), "has 10 parts"),
        (sheet(*ROWS), ("--tolerance", 0), "must be above 0"),
        (sheet(*ROWS), ("--tolerance", "nan"), "must be above 0"),
        (ONE_PIECE, BOTH[:2], "--reference"),
        (ONE_PIECE, BOTH[2:], "--tolerance"),
        (ONE_PIECE, ("--tolerance", 0.1, "--reference", 100), "far from the reference"),
        (gauges.column([10.001, 10.002, 10] * 3), BOTH, "it has 9 readings"),
        (gauges.column([10.001] * 30), BOTH, "no repeated readings differ"),
    ],
    ids=range(17),
)
def test_a_study_that_cannot_be_worked_out_is_refused_with_its_cause(gauge, content, flags, cause):
    ran = gauge(content, *flags)
    assert (ran.status, ran.out) == (2, "") and cause in ran.err
    assert "the" not in gauge(content, *flags, "--lang", "vi").err.split()


def test_the_uncertainty_line_is_rounded_up_and_in_millimetres(run, write):
    rows = gauges.long_rows((1000 * plain_study()).round(3), ("part", "operator", "trial", "Độ đảo (µm)"))
    out = run("gauge", write("study.csv", sheet(*rows)), "--dry-run").out
    # 2 × 1 µm × √(60/78) = 1.754 µm
    assert tomllib.loads(out[out.index("[uncertainty]") :]) == {"uncertainty": {"Độ đảo": 0.0018}}
    assert "leaves out calibration" in out and not Path("reports").exists()


@pytest.mark.parametrize(("lang", "title"), [("en", "Gauge study"), ("vi", "Đánh giá hệ thống đo")])
@pytest.mark.parametrize(
    ("content", "flags"),
    [
        (gauges.long(gauges.crossed(shape=(15, 4, 3), interaction=0.02)), ("--tolerance", 0.001)),
        (gauges.long(gauges.crossed(shape=(40, 6, 5))), ()),
        (gauges.long(gauges.crossed(shape=(3, 2, 2))), ()),
        (gauges.column([10.001, 10.002, 10] * 50), BOTH),
    ],
    ids=range(4),
)
def test_the_report_has_two_pages(run, write, lang, title, content, flags):
    assert run("gauge", write("study.csv", content), "--lang", lang, *flags).status == 0
    first, second = pages("reports/gauge_study.pdf")
    assert title in first and "[uncertainty]" in first and "study.csv" in second
