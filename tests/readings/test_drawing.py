"""Limits in one cell."""

import pytest

from qc.readings import drawing
from tests.helpers import sheet


@pytest.mark.parametrize(
    ("written", "lower", "upper"),
    [
        ("40 ± 0.1", 39.9, 40.1),
        ("40 +/-0,1 mm", 39.9, 40.1),
        ("Ø12 +0.03/0", 12, 12.03),
        ("Ø12 +0.03/+0.01", 12.01, 12.03),
        ("32 0/-0.2", 31.8, 32),
        ("32-0.2", 31.8, 32),
        ("25 H7", 25, 25.021),  # ISO 286: IT7 is 21 µm from 18 to 30 mm
        ("25 h6", 24.987, 25),
        ("25.000-25.033", 25, 25.033),
        ("25.033/25.000", 25, 25.033),
        ("31.8~32.0", 31.8, 32),
        ("≤ 0.05", None, 0.05),
        ("0.05 max", None, 0.05),
        ("tối thiểu 40", 40, None),
        ("4X Ø.201 ±.003", 0.198, 0.204),
    ],
)
def test_both_sides_of_each_limit(judge, written, lower, upper):
    inside = [limit for limit in (lower, upper) if limit is not None]
    outside = [
        round(limit + step, 6) for limit, step in ((lower, -0.001), (upper, 0.001)) if limit is not None
    ]
    readings = [*inside, *outside]
    header = ("Characteristic", "Specification", *range(1, len(readings) + 1))
    found = judge("", sheet(header, ("size", written, *readings)))
    assert [part["verdict"] for part in found["parts"]] == ["pass"] * len(inside) + ["fail"] * len(outside)


@pytest.mark.parametrize("written", ["25 +21/0", "M8x1.25-6H", "see drawing", "0.02/100", "25 mm ±0.1 in"])
def test_what_is_not_wholly_understood_gives_no_limits(written):
    assert drawing.requirement(written, lambda nominal, fit: None) is None


def test_limits_that_are_not_understood_hold_the_lot(judge):
    found = judge("", "Characteristic,Specification,1\nlength,40 ±0.1,40\nbore,25 +21/0,25.5\n")
    assert found.verdict == "hold" and '"25 +21/0"' in " ".join(found["reasons"])
