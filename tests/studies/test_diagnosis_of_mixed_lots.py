"""Faults that only some parts have, and several at once."""

import numpy as np
import pytest

from tests.helpers import LENGTH, SPROCKET_1785, coordinates, sheet
from tests.studies.simulated import (
    BOLT_CIRCLE,
    DATUMS,
    causes,
    drilled,
    holes_sheet,
    pattern_spec,
    sizes_sheet,
)


@pytest.mark.parametrize("datum", DATUMS)
@pytest.mark.parametrize(("off", "count"), [(6, 20), (10, 20), (15, 20), (30, 100)])
def test_a_hole_that_is_off_on_some_parts(judge, datum, off, count):
    parts = drilled(np.random.default_rng(off), BOLT_CIRCLE, count)
    parts[-off:, 2] += 0.7j
    (found,) = judge(pattern_spec(BOLT_CIRCLE, datum), holes_sheet(parts))["diagnosis"]
    assert (found["hole"], found["dy"]) == (3, pytest.approx(0.7, abs=0.03))
    assert found["parts"] == [str(part) for part in range(count - off + 1, count + 1)]
    assert f"{count} of {count} parts would pass" in found["message"]


def test_a_pattern_that_drifts(judge):
    parts = drilled(np.random.default_rng(1), BOLT_CIRCLE, 40) + np.linspace(0, 0.4, 40)[:, None]
    (found,) = judge(pattern_spec(BOLT_CIRCLE, "planes"), holes_sheet(parts))["diagnosis"]
    assert (found["cause"], found["dx"]) == ("drift", pytest.approx(0.4, abs=0.02))
    assert "40 of 40 parts would pass" in found["message"]


@pytest.mark.parametrize("datum", DATUMS)
def test_an_oval_circle(judge, datum):
    oval = BOLT_CIRCLE.real * 0.99 + 1.01j * BOLT_CIRCLE.imag
    (found,) = judge(pattern_spec(BOLT_CIRCLE, datum), holes_sheet(drilled(np.random.default_rng(1), oval)))[
        "diagnosis"
    ]
    assert (found["cause"], found["angle"]) == ("oval", pytest.approx(90, abs=1))
    assert found["amount"] == pytest.approx(0.02 * abs(BOLT_CIRCLE[0]), abs=0.02)


def test_a_step_is_no_wear(judge):
    values = np.random.default_rng(1).normal(9.97, 0.008, 60) + 0.06 * (np.arange(60) >= 28)
    (found,) = judge(LENGTH, sizes_sheet(length=values))["diagnosis"]
    assert found["amount"] == pytest.approx(0.06, abs=0.005) and "at about part 29" in found["message"]


@pytest.mark.parametrize(("shift", "is_promised"), [(0.0, True), (0.32, False)])
def test_smaller_holes_promise_no_pass_where_the_position_needs_their_bonus(judge, shift, is_promised):
    parts = drilled(np.random.default_rng(1), BOLT_CIRCLE, sigma=0.003) + shift
    found = judge(pattern_spec(BOLT_CIRCLE, "planes"), coordinates("p", *parts, diameters=[10.25] * 8))
    message = found["diagnosis"][0]["message"]
    assert ("20 of 20 parts would pass." in message, "less bonus" in message) == (
        is_promised,
        not is_promised,
    )


def test_eccentricity_and_a_tooth_on_the_same_sprockets(judge):
    pitches = (
        19.05 + 0.04 * np.cos(np.arange(20) * np.pi / 10) + np.random.default_rng(1).normal(0, 0.003, (5, 20))
    )
    pitches[:, 6:8] += [0.06, -0.06]
    rows = [(part + 1, "pitch", round(value, 3)) for (part, _), value in np.ndenumerate(pitches)]
    found = judge(SPROCKET_1785, sheet(("part", "characteristic", "value"), *rows))
    assert sorted(causes(found)) == ["eccentricity", "tooth"]
    assert "5 of 5" in found["diagnosis"][1]["message"] and "not like" not in str(found["diagnosis"])
