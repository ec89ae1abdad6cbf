"""Capability at its edges. The limits are 9.9 and 10.1."""

import pytest

from tests.helpers import LENGTH
from tests.judge.series import judged, series


def statistic(*readings):
    (found,) = judged(LENGTH, series("length", *readings))["statistics"]
    return found


def test_two_parts_have_a_moving_range():
    found = statistic(10.02, 9.99)
    assert (found["name"], found["minimum"], found["maximum"]) == ("length", 9.99, 10.02)
    assert found["cp"] == pytest.approx(0.2 / 6 / (0.03 / 1.128))


def test_fewer_than_25_parts_are_rough():
    assert [statistic(*[10] * count)["rough"] for count in (24, 25)] == [True, False]


def test_the_noise_of_arithmetic_is_no_spread():
    found = statistic(10.01, 10.01 + 1e-14)
    assert (found["stdev"], found["pp"], found["cp"]) == (0, None, None)
