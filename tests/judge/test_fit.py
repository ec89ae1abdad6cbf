import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from scipy.optimize import minimize

from qc.judge.holes.fit import aligned, fit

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


def planted(datum, count, margins, *, radius=40, centre=0j, bonus=0.2):
    """Parts whose best margin is known, with their true points and zones.

    A few holes are all equally far from their zones' edges. They lie in the directions of forces that balance
    in every freedom of the datum, so no small move of the gauge helps one without harming another.
    """
    random = np.random.default_rng(count)
    arms = radius * random.uniform(0.5, 1, count) * np.exp(2j * np.pi * np.arange(count) / count)
    allowed = 0.2 + random.uniform(0, bonus, (len(margins), count))
    lengths = allowed - np.array(margins)[:, None]
    offsets = lengths * random.uniform(0, 0.98, lengths.shape) * np.exp(7j * random.random(lengths.shape))
    for number in range(len(margins)):
        holes = random.permutation(count)[: sum(FREEDOM[datum]) + 1]
        moves = np.array([np.ones(len(holes)), np.full(len(holes), 1j), 1j * arms[holes]])
        moves = np.hstack([moves.real, moves.imag])[np.flatnonzero(FREEDOM[datum])]
        forces = random.normal(size=2 * len(holes))
        forces -= np.linalg.pinv(moves) @ moves @ forces
        directions = np.exp(1j * np.angle([1, 1j] @ forces.reshape(2, -1)))
        offsets[number, holes] = lengths[number, holes] * directions

    along_x, along_y, turn = (random.uniform(-3, 3, (len(margins), 3)) * FREEDOM[datum]).T[:, :, None]
    measured = (arms + offsets) * np.exp(1j * turn) + centre + 50 * (along_x + 1j * along_y)
    return measured, arms + centre, allowed


@pytest.mark.parametrize("datum", FREEDOM)
@pytest.mark.parametrize(("count", "radius", "bonus"), [(4, 6, 0.2), (9, 900, 0), (40, 60, 1.5)])
def test_a_known_best_placing_is_found(datum, count, radius, bonus):
    margins = np.linspace(-0.1, 0.19, 40)
    measured, nominal, allowed = planted(datum, count, margins, radius=radius, centre=700 - 300j, bonus=bonus)
    found, offsets = fit(measured, nominal, allowed, datum, 700 - 300j)
    assert found == pytest.approx(margins, abs=1e-6)
    placed = offsets + nominal
    assert abs(placed - placed[:, :1]) == pytest.approx(abs(measured - measured[:, :1]), abs=1e-9)


@pytest.mark.parametrize("datum", ["holes", "centre", "plane"])
def test_a_margin_that_decides_the_verdict_is_found_to_within_the_noise(datum):
    margins = [0, 3e-9, -3e-9, 1e-7, -1e-7] * 6
    assert fit(*planted(datum, 7, margins), datum)[0] == pytest.approx(margins, abs=5e-10)


def test_a_lot_too_large_to_fit_at_once():
    margins = np.linspace(-0.1, 0.1, 65)
    assert fit(*planted("centre", 1000, margins), "centre")[0] == pytest.approx(margins, abs=1e-6)


def by_scanning(measured, nominal, allowed, datum):
    """The best of a general solver's placings, from every peak in a scan of the turns."""
    if datum == "holes":
        measured, nominal = measured - measured.mean(), nominal - nominal.mean()
    turned = measured * np.exp(2j * np.pi * np.arange(360) / 360)[:, None]
    margins = (allowed - abs(turned - nominal)).min(axis=1)
    peaks = np.flatnonzero((margins >= np.roll(margins, 1)) & (margins >= np.roll(margins, -1)))
    return max(by_slsqp(turned[peak], nominal, allowed, datum) for peak in peaks)


@pytest.mark.parametrize("datum", ["holes", "centre"])
def test_parts_with_holes_misnumbered_or_far_out_get_their_best_placing_too(datum):
    random = np.random.default_rng(11)
    nominal = np.array([30, 12 + 25j, -20 + 9j, -8 - 28j, 9 - 4j])
    measured = np.array([random.permutation(nominal) for _ in range(10)])
    measured[::2] = nominal + random.normal(0, 1, (5, 5, 2)) @ [1, 1j] * [[0.1], [1], [3], [6], [12]]
    allowed = random.uniform(0.2, 0.6, measured.shape)
    expected = [
        by_scanning(points, nominal, zones, datum) for points, zones in zip(measured, allowed, strict=True)
    ]
    assert fit(measured, nominal, allowed, datum)[0] == pytest.approx(expected, abs=1e-4)


def test_a_hole_with_far_less_bonus_than_the_rest_is_centred():
    nominal = np.array([0, 50, 50 + 30j, 30j])
    measured = nominal + np.array([[0.1, 0.05j, -0.1, 0.1j], [0.1j, -0.1, 0.1, 0.05], [0, 0.1, 0.1j, -0.1]])
    allowed = np.array([[0.9, 0.2, 0.9, 0.9], [0.9, 0.9, 0.9, 0.1], [0.3, 0.9, 0.9, 0.9]])
    assert fit(measured, nominal, allowed, "holes")[0] == pytest.approx([0.2, 0.1, 0.3], abs=1e-12)


@pytest.mark.parametrize("datum", FREEDOM)
def test_a_perfect_part_has_its_whole_zone_as_margin(datum):
    assert margin(
        np.array([-30, 30 + 0j]), np.array([-30, 30 + 0j]), np.full(2, 0.2), datum
    ) == pytest.approx(0.2)


def test_one_hole_at_the_datum_centre_gains_nothing_by_turning():
    assert margin(np.array([0.09 + 0.12j]), np.array([0j]), np.array([0.2]), "centre") == pytest.approx(0.05)


@pytest.mark.parametrize("pivot", [None, 12 - 7j])
def test_aligning_undoes_a_turn_whichever_holes_are_missing(pivot):
    nominal = np.array([100, 130 + 5j, 120 + 40j, 90 + 30j])
    measured = (nominal - (12 - 7j)) * np.exp([[0.3j], [-2j], [1j], [3j], [0]]) + (12 - 7j)
    missing = np.array([[0, 0, 0, 0], [1, 0, 0, 0], [0, 1, 1, 0], [1, 1, 0, 1], [1, 1, 1, 1]], bool)
    moved = aligned(np.where(missing, np.nan, measured), nominal, pivot)
    assert moved == pytest.approx(np.where(missing, np.nan, nominal), nan_ok=True)


@pytest.mark.parametrize("datum", ["holes", "centre", "plane"])
@pytest.mark.parametrize("error", [0.002, 0.19, 1.5])
def test_many_holes_that_are_off_together_do_not_drag_the_gauge_along(datum, error):
    """Of 40 holes, four are off one way and the rest the other. Least squares would side with the rest."""
    nominal = 60 * np.exp(2j * np.pi * np.arange(40) / 40)
    signs = np.where(np.arange(40) % 10, 1, -1)
    turned, slid = nominal * np.exp(2j * signs * np.arcsin(error / 120)), nominal + signs * error
    measured = np.array({"holes": [turned, slid], "centre": [turned], "plane": [slid]}[datum])
    found, _ = fit(measured, nominal, np.full(measured.shape, 0.2), datum)
    assert found == pytest.approx(0.2 - error, abs=1e-6)


def test_no_turn_of_a_ruined_part_is_better_than_the_one_found():
    random = np.random.default_rng(12)
    nominal = np.array([30, 4 + 5j, -20 + 9j, -3j])
    measured = nominal + random.normal(0, 1, (150, 4, 2)) @ [1, 1j] * random.uniform(1, 30, (150, 1))
    allowed = random.uniform(0.2, 0.6, measured.shape)
    turned = measured * np.exp(2j * np.pi * np.arange(720) / 720)[:, None, None]
    scanned = (allowed - abs(turned - nominal)).min(axis=2).max(axis=0)
    gain = fit(measured, nominal, allowed, "centre")[0] - scanned
    assert gain.min() >= -1e-9 and gain.max() <= 30 * np.pi / 720


def test_a_small_pattern_with_very_unequal_zones_is_placed_at_its_best_on_every_part():
    margins = np.linspace(-0.05, 0.19, 600)
    found, _ = fit(*planted("holes", 6, margins, radius=12, bonus=0.8), "holes")
    assert found == pytest.approx(margins, abs=1e-6)
