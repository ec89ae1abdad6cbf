import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from scipy.optimize import minimize

from qc.judge.holes.fit import fit

FREEDOM = {"holes": (1, 1, 1), "centre": (0, 0, 1), "plane": (1, 0, 0), "planes": (0, 0, 0)}
seeds, counts, datums = st.integers(0, 10**6), st.integers(2, 12), st.sampled_from(list(FREEDOM))


def part(seed, count):
    random = np.random.default_rng(seed)
    nominal = random.uniform(-1, 1, (count, 2)) @ [1, 1j] * random.choice([8, 60, 900])
    measured = nominal + random.normal(0, random.choice([0.02, 0.15]), (count, 2)) @ [1, 1j]
    return measured, nominal, 0.2 + random.uniform(0, 0.2, count) * random.integers(2)


def margin(measured, nominal, allowed, datum="holes"):
    return fit(measured[None], nominal, allowed[None], datum)[0][0]


def by_slsqp(measured, nominal, allowed, datum):
    radius = np.abs(nominal).max()

    def room(v):
        x, y, arc = v[:3] * FREEDOM[datum]
        return allowed - np.abs(measured * np.exp(1j * arc / radius) + x + 1j * y - nominal)

    constraint = {"type": "ineq", "fun": lambda v: room(v) - v[3]}
    starts = ([0.01, -0.02, 0.03, -1], [-0.05, 0.04, -0.02, -1])
    return max(
        room(minimize(lambda v: -v[3], s, constraints=constraint, method="SLSQP", tol=1e-12).x).min()
        for s in starts
    )


@given(seeds, counts, datums)
def test_the_margin_agrees_with_a_general_solver(seed, count, datum):
    case = part(seed, count)
    assert margin(*case, datum) == pytest.approx(by_slsqp(*case, datum), abs=2e-5)


@given(seeds, counts, st.floats(-np.pi, np.pi), st.complex_numbers(max_magnitude=2000))
def test_a_floating_pattern_may_lie_anyhow_on_the_table(seed, count, angle, shift):
    measured, nominal, allowed = part(seed, count)
    moved = measured * np.exp(1j * angle) + shift
    assert margin(moved, nominal, allowed) == pytest.approx(margin(measured, nominal, allowed), abs=1e-6)


@given(seeds, counts, datums, st.floats(0, 0.1))
def test_the_margin_never_falls_when_a_hole_grows(seed, count, datum, growth):
    measured, nominal, allowed = part(seed, count)
    grown = allowed + growth * (np.arange(count) == seed % count)
    assert margin(measured, nominal, grown, datum) >= margin(measured, nominal, allowed, datum) - 1e-6


def test_all_parts_at_once_give_what_each_gives_alone():
    random = np.random.default_rng(3)
    nominal = 25 * np.exp(2j * np.pi * np.arange(6) / 6)
    measured, allowed = nominal + random.normal(0, 0.13, (30, 6, 2)) @ [1, 1j], np.full((30, 6), 0.25)
    alone = [margin(points, nominal, allowed[0]) for points in measured]
    assert fit(measured, nominal, allowed, "holes")[0] == pytest.approx(alone, abs=1e-6)


def test_a_thousand_holes():
    """Three holes 120° apart, each 0.2 too far out, cannot be helped by any placing."""
    nominal = np.append(900 * np.exp(2j * np.pi * np.arange(999) / 999), 0)
    measured = nominal + np.random.default_rng(4).uniform(-0.1, 0.1, (1000, 2)) @ [1, 1j]
    measured[:999:333] = nominal[:999:333] * (1 + 0.2 / 900)
    assert margin(measured * np.exp(2j) + 77, nominal, np.full(1000, 0.25)) == pytest.approx(0.05, abs=1e-6)


def test_no_mirroring_and_no_scaling():
    nominal, allowed = np.array([0, 80, 80 + 50j]), np.full(3, 0.2)
    assert margin(nominal.conj(), nominal, allowed) < -10
    assert margin(np.array([0, 101 + 0j]), np.array([0, 100 + 0j]), allowed[:2]) == pytest.approx(-0.3)
