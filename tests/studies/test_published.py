"""Published results. Their data are not ours to ship: QC_PUBLISHED_STUDIES names a folder that has them."""

import csv
import math
import os
from pathlib import Path

import numpy as np
import pytest

from qc.studies import control
from qc.studies.distributions import Family, fit

FOLDER = Path(os.environ.get("QC_PUBLISHED_STUDIES", "")).resolve()
pytestmark = pytest.mark.skipif(
    not (FOLDER / "grr_aiag.csv").exists(), reason="QC_PUBLISHED_STUDIES is not set"
)


def printed(text):
    """As far as its digits go, and one in the last of them."""
    return pytest.approx(float(text), abs=1.01 * 10 ** -len(text.partition(".")[2]))


def column(name, heading="value"):
    with (FOLDER / f"{name}.csv").open() as file:
        return np.array([float(row[heading]) for row in csv.DictReader(file)])


@pytest.fixture
def gauge(run):
    return lambda name, *flags: run("gauge", FOLDER / f"{name}.csv", "--json", "--dry-run", *flags).json


STUDIES = {
    "grr_aiag": "interaction_f 0.434 repeatability 0.199933 operator 0.226838 grr 0.30237 "
    "part_variation 1.042327 percent_study 27.9 ndc 4.0 percent_study_by_ranges 26.7",
    "grr_sixsigma": "interaction_f 0.974 interaction_p 0.446 repeatability 0.145975 operator 0.023948 "
    "grr 0.147927 part_variation 0.253651 percent_study 50.38 ndc 2.0",
    "grr_vda5": "repeatability 0.000121 operator 0.00107 interaction 0.000218",
    "grr_layer": "repeatability 0.000821 operator 0.000000 part_variation 0.005412 percent_study 14.99",
    "type1_jasp --reference -4 --tolerance 15": "cg 1.19 cgk 1.15 bias_p 0.3677",
    "type1_vda5 --reference 6.002 --tolerance 0.06": "repeatability 0.000995 cg 2.01 cgk 1.64",
}


@pytest.mark.parametrize("study", STUDIES)
def test_gauge_studies(gauge, study):
    found, words = gauge(*study.split()), STUDIES[study].split()
    published = dict(zip(words[::2], map(printed, words[1::2]), strict=True))
    assert {key: found[key] for key in published} == published


def test_the_sums_of_squares_of_the_aiag_manual(gauge):
    squares = [source["squares"] for source in gauge("grr_aiag")["anova"].values()]
    assert squares == list(map(printed, ["88.3619", "3.1673", "0.3590", "2.7589"]))


def test_indices_of_four_sigmas_are_half_as_large_again(gauge):
    found = gauge("type1_layer", "--reference", 0.101, "--tolerance", 0.03)
    assert (1.5 * found["cg"], 1.5 * found["cgk"], found["verdict"]) == (
        printed("2.179"),
        printed("1.932"),
        "unfit",
    )


def test_uncertainties_once_the_calibration_is_added(gauge):
    vda = gauge("type1_vda5", "--reference", 6.002, "--tolerance", 0.06)
    assert math.hypot(vda["uncertainty"], 0.002) / 2 == printed("0.00155")
    layer = gauge("type1_layer", "--reference", 0.101, "--tolerance", 0.03)
    assert 200 * math.hypot(layer["uncertainty"], 0.0002) / 0.03 == printed("9.6371")
    process = math.hypot(gauge("grr_layer")["uncertainty"], 0.0002, 2 * layer["bias"] / math.sqrt(3))
    assert (process, 200 * process / 0.03) == (printed("0.001700"), printed("11.3305"))


def test_the_plates_of_the_sas_manual(judge):
    values = column("capability_plates")
    lognormal = fit(values, Family.LOGNORMAL)
    assert lognormal.upper_index(0.8) == printed("0.124927")
    assert 0.5 / (lognormal.high - lognormal.low) == printed("0.210804")
    assert (lognormal.median - 0.3) / (lognormal.median - lognormal.low) == printed("0.595156")
    rows = "".join(f"{part},{value}\n" for part, value in enumerate(values, 1))
    normal = judge('[[dimension]]\nname = "gap"\nlower = 0.3\nupper = 0.8\n', f"part,gap\n{rows}")[
        "statistics"
    ][0]
    assert (normal["pp"], normal["ppk"]) == (printed("0.237112"), printed("0.157803"))


def test_the_individuals_chart_of_the_nist_handbook():
    level = control.of_individuals(column("imr_nist")).level
    assert (level.lower[0], level.centre[0], level.upper[0]) == tuple(
        map(printed, ["45.8159", "50.81", "55.8041"])
    )


def test_montgomerys_piston_rings():
    chart = control.of_subgroups(column("xbar_pistonrings")[:125], np.arange(125) // 5 + 1)
    found = [chart.level.lower[0], chart.level.upper[0], chart.sigma, chart.spread.upper[0]]
    assert found == list(map(printed, ["73.98805", "74.01430", "0.009785039", "0.048125"]))
