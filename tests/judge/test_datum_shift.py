"""A pattern held to a bore at maximum material. The bore is 30 +0.4/0, and Δ is 0.25."""

import numpy as np
import pytest
from scipy.optimize import minimize

from qc import InputError
from qc.judge.holes.fit import fit
from tests.helpers import SPROCKET, coordinates, one_part, pages, pattern
from tests.judge.calipers import circle, spec

FOUR = circle(4)
BORE = '[[dimension]]\nname = "bore"\nnominal = 30\ntolerance = "+0.4/0"\n'
HOLES = spec(FOUR, 'datum = "centre"\ndatum_size = "bore"', on_circle=True)
SHIFTING = HOLES + BORE + '[inspection]\nrequire = ["p.position"]\n'


def by_slsqp(measured, true, allowed, shift):
    """Over the gauge's slide as shares of the shift, its turn as an arc at a radius of 50, and the margin."""

    def rooms(x, y, arc):
        return allowed - np.abs(measured - true * np.exp(1j * arc / 50) - shift * complex(x, y))

    def from_start(x, y):
        bounds = {"type": "ineq", "fun": lambda v: np.append(rooms(*v[:3]) - v[3], 1 - v[0] ** 2 - v[1] ** 2)}
        start = [x, y, 50 * np.angle((measured * true.conj()).sum()), -1]
        x, y, arc, _ = minimize(lambda v: -v[3], start, constraints=bounds, options={"ftol": 1e-12}).x
        beyond = max(np.hypot(x, y), 1)  # the solver may end a little outside its bounds
        return rooms(x / beyond, y / beyond, arc).min()

    return max(from_start(0, 0), from_start(0.5, -0.5))


@pytest.mark.parametrize("count", [1, 2, 3, 6, 11])
def test_the_margin_agrees_with_a_general_solver_to_a_tenth_of_a_micron(count):
    random = np.random.default_rng(count)
    true = random.uniform(25, 60, count) * np.exp(1j * random.uniform(0, 2 * np.pi, count))
    noise = random.normal(0, 0.1, (12, count, 2)) @ [1, 1j] + random.normal(0, 0.25, (12, 1, 2)) @ [1, 1j]
    measured = (true + noise) * np.exp(1j * random.uniform(0, 6, (12, 1)))
    allowed, shift = 0.25 + random.uniform(0, 0.1, (12, count)), random.choice([0, 0.001, 0.05, 0.1, 0.2], 12)
    margins, _ = fit(measured + 7 - 3j, true + 7 - 3j, allowed, "centre", 7 - 3j, shift)
    expected = [by_slsqp(measured[part], true, allowed[part], shift[part]) for part in range(12)]
    assert margins == pytest.approx(expected, abs=1e-4)


@pytest.mark.parametrize(
    ("bore", "shift"),
    [(30, 0), (30.2, 0.1), ([30.3, 30.2], 0.1), (30.4, 0.2), (30.9, 0.2), (29.9, 0), ([], 0)],
)
def test_the_gauge_shifts_by_the_bonus_of_the_smallest_reading(judge, bore, shift):
    found = pattern(judge(SHIFTING, coordinates("p", FOUR + 0.4j), one_part(bore=bore, p__1__diameter=10)))
    assert (found["datum_shift"], found["margin"]) == pytest.approx((shift, 0.25 + shift - 0.4), abs=1e-5)


@pytest.mark.parametrize(("off", "verdict"), [(0.3499, "accept"), (0.3501, "reject")])
def test_a_shifted_pattern_passes_up_to_delta_and_the_shift(judge, off, verdict):
    assert judge(SHIFTING, coordinates("p", FOUR + off), one_part(bore=30.2)).verdict == verdict


def test_the_shift_is_no_bonus_of_each_hole(judge):
    found = judge(SHIFTING, coordinates("p", circle(4, 100.52)), one_part(bore=30.4))
    assert (found.verdict, pattern(found)["margin"]) == ("reject", pytest.approx(-0.01, abs=1e-5))


def test_a_sprocket_s_bore_and_one_in_inches_serve_too(judge):
    found = judge(SPROCKET + HOLES, coordinates("p", FOUR), one_part(bore=25.02))
    assert pattern(found)["datum_shift"] == 0.01
    inches = '[[dimension]]\nname = "bore"\nlower = 1\nupper = 1.02\nunit = "in"\n'
    assert (
        pattern(judge(HOLES + inches, coordinates("p", FOUR), "part,bore (in)\n1,1.01\n"))["datum_shift"]
        == 0.127
    )


@pytest.mark.parametrize(
    ("drawn", "words"),
    [
        (HOLES, "names no size of this spec"),
        (HOLES.replace('"centre"', '"holes"') + BORE, 'set datum = "centre"'),
        (HOLES + BORE.replace("+0.4/0", "h7"), "not the diameter of a bore"),
        (SPROCKET + HOLES.replace('"bore"', '"tip_diameter"'), "not the diameter of a bore"),
        (HOLES.replace('"bore"', '"p.1.diameter"'), "not the diameter of a bore"),
        (HOLES + '[[dimension]]\nname = "bore"\nlower = 30\n', "needs both its limits"),
    ],
)
def test_a_datum_size_that_gives_no_shift_is_refused(limits, drawn, words):
    with pytest.raises(InputError, match=words):
        limits(drawn)


def test_the_limits_and_the_report_show_the_shift(run, write):
    drawn = write("s.toml", SHIFTING)
    assert "larger than 30 mm, up to 0.2 mm" in run("limits", drawn).out
    run(
        "inspect",
        drawn,
        write("lot.csv", coordinates("p", FOUR + 0.3)),
        write("b.csv", one_part(bore=30.246)),
    )
    assert "0.1230" in " ".join(pages("reports/lot.pdf"))


@pytest.mark.parametrize(("bore", "is_told"), [(30.3, True), (30, False)])
def test_a_part_that_fails_by_a_machines_positions_is_told_that_its_shift_was_not_used(judge, bore, is_told):
    found = judge(SHIFTING, one_part(bore=bore, p__position=0.7))
    assert found.verdict == "reject"
    assert any("datum shift of p was not used" in warning for warning in found["warnings"]) == is_told
