import numpy as np
import pytest
from scipy import stats

from qc import InputError
from qc.judge.sampling import chance_of_accepting, plan_for
from qc.plan import Acceptance
from qc.studies.capability import d2
from tests.helpers import LENGTH, SPROCKET, SPROCKET_1785, one_part, results, rows_of, said, sheet, verdicts


def lengths(*readings):
    return sheet(("part", "length"), *enumerate(readings, 1))


def sprockets(count):
    return sheet(("part", "over_pins", "pitch_difference"), *((n, 133.4, 0.05) for n in range(count)))


def test_without_a_lot_size_the_verdict_covers_the_parts_measured(judge):
    found = judge(LENGTH, lengths(10, 10))
    assert (found.verdict, found["sampling"]["sample_size"]) == ("accept", 2) and "only the 2 parts" in said(
        found
    )
    with pytest.raises(InputError, match="add lot_size="):
        judge(LENGTH + "[acceptance]\naql = 1.0", lengths(10, 10))
    with pytest.raises(InputError, match="lot size is 1"):
        judge(LENGTH, lengths(10, 10), lot_size=1)


def test_a_larger_lot_needs_a_plan(judge):
    found = judge(LENGTH, lengths(10, 10), lot_size=50)
    assert found.verdict == "hold" and "[acceptance]" in said(found)
    assert judge(LENGTH, lengths(10, 11), lot_size=50).verdict == "reject"


@pytest.mark.parametrize(
    ("measured", "size", "more", "verdict"),
    [
        (5, 200, "", "accept"),
        (4, 200, "", "hold"),
        (3, 3, "", "accept"),
        (3, 4, "", "hold"),
        (5, 201, "", "hold"),
        (5, 201, "[acceptance]\nsample_size = 5", "accept"),
        (201, None, "", "hold"),
        (6, 300, "[acceptance]\nsample_size = 6", "accept"),
    ],
)
def test_the_lot_rule_of_tcvn_1785(judge, measured, size, more, verdict):
    found = judge(SPROCKET_1785 + more, sprockets(measured), lot_size=size)
    assert found.verdict == verdict
    assert bool(more) or "TCVN 1785-76 3.1" in found["sampling"]["plan"]
    assert {"appearance", "hardness", "radial_runout"} <= set(
        found["not_inspected"]
    ) and "every sprocket" in said(found)


@pytest.mark.parametrize(
    ("plan", "size", "expected"),
    [
        ("aql = 0.65", 500, (80, 1)),
        ("aql = 2.5", 1000, (80, 5)),
        ('aql = 2.5\nseverity = "tightened"', 1000, (80, 3)),
        ("aql = 0.65", 10, (10, 0)),
    ],
)
def test_worked_plans(judge, plan, size, expected):
    found = judge(f"{LENGTH}[acceptance]\n{plan}", lengths(10), lot_size=size)["sampling"]
    assert (found["sample_size"], found["accept"]) == expected


@pytest.mark.parametrize(
    ("readings", "verdict", "words"),
    [
        ((10, 10, 11), "accept", "Remove from the lot: 3"),
        ((10, 11, 11), "reject", "acceptance number is 1"),
        ((10, 10), "hold", "Measure 1 more"),
        ((11, 11), "reject", "2 of 2"),
        ((10, 10, 10, 10), "accept", "stays 1"),
        ((10, 10, 10, ""), "hold", "not measured"),
        ((10, 10, 10.1), "accept", "Set aside: 3"),
        ((10, 11, 10.1), "hold", "undecided"),
    ],
)
def test_acceptance_number(judge, readings, verdict, words):
    spec = (
        LENGTH + '[acceptance]\nsample_size = 3\naccept = 1\nrule = "guarded"\n[uncertainty]\nlength = 0.01'
    )
    found = judge(spec, lengths(*readings), lot_size=100)
    assert found.verdict == verdict and words in said(found)


def test_the_chance_of_accepting(judge):
    for row in rows_of("printed/acceptance_probability.csv"):
        size = int(row["lot_size"] or 10**7)  # the binomial is the limit of a very large lot
        ours = chance_of_accepting(
            size, round(size * float(row["fraction_nonconforming"])), int(row["n"]), int(row["ac"])
        )
        assert ours == pytest.approx(float(row["p_accept"]), abs=1e-9 if row["lot_size"] else 1e-5)
    worst = judge(LENGTH + "[acceptance]\naql = 0.65", lengths(10), lot_size=500)["sampling"][
        "limiting_nonconforming"
    ]
    assert stats.hypergeom.cdf(1, 500, worst, 80) >= 0.1 > stats.hypergeom.cdf(1, 500, worst + 1, 80)


@pytest.mark.parametrize(
    ("cell", "verdict"),
    [("20.5", "hold"), ("NG", "hold"), ("OK", "accept"), ("20.5 thou", "hold"), ("a bit rusty", "accept")],
)
def test_readings_that_match_nothing_hold_the_lot(judge, cell, verdict):
    readings = sheet(("part", "length", "thickness"), (1, 10, cell))
    assert judge(LENGTH, readings).verdict == verdict
    assert judge(LENGTH + '[inspection]\nignore = ["Thick*"]', readings).verdict == "accept"


def test_a_glob_never_hides_a_reading_that_the_spec_knows(judge):
    readings = one_part(over_pins=162.2, bore=26, other=1)
    assert judge(SPROCKET + '[inspection]\nignore = ["*"]', readings).verdict == "reject"
    found = judge(SPROCKET + '[inspection]\nignore = ["bore", "o*"]', readings)
    assert (found.verdict, found["ignored"]) == ("accept", ["bore", "other"])


def test_require_replaces_the_default_set(judge):
    assert judge(SPROCKET + '[inspection]\nrequire = ["bore"]', one_part(bore=25.01)).verdict == "accept"
    found = judge(
        SPROCKET + '[inspection]\nrequire = ["*runout"]', one_part(over_pins=162.2, radial_runout=0.1)
    )
    assert found["parts"][0]["missing"] == ["axial_runout"]


def test_a_part_of_which_nothing_is_judged_never_passes(judge):
    assert verdicts(judge(SPROCKET + "[inspection]\nrequire = []", one_part(pitch=25.4))) == {
        "1": "incomplete"
    }


def test_files_are_joined_by_part(judge):
    found = judge(
        SPROCKET,
        sheet(("part", "over_pins"), ("007", 162.2), ("7", 162.2)),
        sheet(("part", "bore"), ("7", 26)),
    )
    assert verdicts(found) == {"007": "pass", "7": "fail"} and "bore" not in results(found)


def test_capability_against_a_separate_calculation(judge):
    readings = np.random.default_rng(1).normal(10.02, 0.02, 50).round(3)
    mean, s = readings.mean(), readings.std(ddof=1)
    for subgroups, sigma, estimator in (
        ([""] * 50, np.abs(np.diff(readings)).mean() / 1.128, "moving_range"),
        (np.arange(50) // 5, np.ptp(readings.reshape(10, 5), axis=1).mean() / 2.326, "subgroup_range"),
    ):
        (found,) = judge(LENGTH, sheet(("length", "subgroup"), *zip(readings, subgroups, strict=True)))[
            "statistics"
        ]
        expected = [mean, s, 0.2 / 6 / s, (10.1 - mean) / 3 / s, 0.2 / 6 / sigma, (10.1 - mean) / 3 / sigma]
        assert [found[key] for key in ("mean", "stdev", "pp", "ppk", "cp", "cpk")] == pytest.approx(expected)
        assert (found["estimator"], found["rough"], found["n"]) == (estimator, False, 50)
    half = stats.norm.ppf(0.975) * np.sqrt(1 / 450 + expected[3] ** 2 / 98)
    assert found["ppk_interval"] == pytest.approx([expected[3] - half, expected[3] + half])


def test_the_piston_ring_indices_of_montgomery(judge):
    """25 simulated subgroups of 5 with the published mean 74.001176, range 0.02276 and s 0.01007."""
    within = np.array([-0.5, -0.2, 0, 0.2, 0.5]) * 0.02276
    between = np.linspace(-1, 1, 25)
    between *= np.sqrt((124 * 0.01007**2 - 25 * (within**2).sum()) / (5 * (between**2).sum()))
    rows = [(74.001176 + shift + step, group) for group, shift in enumerate(between) for step in within]
    spec = '[[dimension]]\nname = "diameter"\nlower = 73.95\nupper = 74.05'
    (found,) = judge(spec, sheet(("diameter", "subgroup"), *rows))["statistics"]
    assert [round(found[key], 3) for key in ("cp", "cpk", "pp", "ppk")] == [1.703, 1.663, 1.655, 1.616]


def test_indices_are_null_where_undefined(judge):
    readings = sheet(("over_pins", "radial_runout"), (162.2, 0.1), (162.2, 0.12))
    constant, one_sided = judge(SPROCKET, readings)["statistics"]
    assert (constant["stdev"], constant["ppk"], one_sided["pp"], one_sided["rough"]) == (0, None, None, True)
    assert one_sided["ppk"] == pytest.approx(0.09 / 3 / np.std([0.1, 0.12], ddof=1))
    assert [d2(n) for n in (2, 3, 5, 10, 25)] == [1.128, 1.693, 2.326, 3.078, 3.931]


@pytest.mark.parametrize(("failing", "verdict"), [(5, "accept"), (6, "reject")])
def test_plan_j_at_aql_2_5_accepts_on_five_and_rejects_on_six(judge, failing, verdict):
    readings = lengths(*[11] * failing, *[10] * (80 - failing))
    found = judge(LENGTH + "[acceptance]\naql = 2.5", readings, lot_size=1000)
    assert found.verdict == verdict and "stays" not in said(found)
    assert all(word in found["sampling"]["plan"] for word in ("105E", "2.5", "II", "normal", "J"))


@pytest.mark.parametrize(("size", "sample", "accept"), [(10, 9, 0), (10, 1, 0), (60, 13, 2), (500, 80, 1)])
def test_the_acceptance_curve_is_hypergeometric(size, sample, accept):
    plan = plan_for(Acceptance(sample_size=sample, accept=accept), None, size)
    chances = stats.hypergeom.cdf(accept, size, np.arange(size + 1), sample)
    assert plan.limiting == np.flatnonzero(chances >= 0.1 - 1e-9).max()
    shares, ours = np.array(plan.curve).T
    assert ours == pytest.approx(chances[np.round(shares * size).astype(int)])
    assert shares[0] == 0 and ours[-1] < 0.1


def test_a_lot_that_is_inspected_whole_has_no_sampling_risk():
    plan = plan_for(Acceptance(sample_size=20), None, 10)
    assert (plan.sample_size, plan.limiting, plan.curve) == (10, None, ())


def test_a_part_that_fails_counts_as_failed_though_it_is_incomplete(judge):
    spec = SPROCKET + "[acceptance]\nsample_size = 1\naccept = 0"
    assert verdicts(judge(spec, one_part(bore=26), lot_size=9)) == {"1": "fail"}


def test_an_incomplete_part_is_worse_than_an_undecided_one(judge):
    spec = SPROCKET + '[acceptance]\nrule = "guarded"\n[uncertainty]\nbore = 0.002'
    assert verdicts(judge(spec, one_part(bore=25))) == {"1": "incomplete"}


def test_an_aql_replaces_the_largest_lot_of_tcvn_1785(judge):
    """A lot of 300 at level II has the letter H: 50 parts."""
    assert judge(SPROCKET_1785 + "[acceptance]\naql = 1.0", sprockets(50), lot_size=300).verdict == "accept"


def test_only_the_sizes_and_parts_that_are_undecided_are_named(judge):
    spec = SPROCKET + '[acceptance]\nrule = "guarded"\n[uncertainty]\n"*" = 0.002'
    found = judge(spec, sheet(("part", "over_pins", "bore"), (1, 162.2, 25.01), (2, 162.2, 25)), lot_size=2)
    (reason,) = found["reasons"]
    assert "bore is within the uncertainty of 0.002" in reason and reason.endswith("1 part (2).")


def test_subgroups_of_two_have_a_range_and_one_of_one_has_none(judge):
    rows = [(10.0, "a"), (10.02, "a"), (10.01, "b"), (10.05, "b"), (9.95, "c")]
    (found,) = judge(LENGTH, sheet(("length", "subgroup"), *rows))["statistics"]
    assert found["cp"] == pytest.approx(0.2 / 6 / (0.03 / 1.128))
