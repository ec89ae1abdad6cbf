"""Control limits against the usual tables, and the warning of a process that is not stable."""

import os
import re

import numpy as np
import pytest

from tests.helpers import LENGTH, pages, sheet

LOTS = int(os.environ.get("QC_SOUND_LOTS", "40"))
RUNOUT = '[[dimension]]\nname = "runout"\nlower = 0\nupper = 0.2\n'


def lot_of(values, name="length"):
    return sheet(("part", name), *enumerate(np.round(values, 4).tolist(), 1))


def noise(count, seed=0, sigma=0.01):
    return np.random.default_rng(seed).normal(10, sigma, count).round(4)


def warned(found):
    return [text for text in found["warnings"] if "not stable" in text]


def test_the_limits_of_individuals(judge):
    values = noise(25)
    mean_range = np.abs(np.diff(values)).mean()
    found = judge(LENGTH, lot_of(values))["statistics"][0]
    expected = [values.mean() - 2.66 * mean_range, values.mean() + 2.66 * mean_range, 3.267 * mean_range]
    assert [found[key] for key in ("lcl", "ucl", "range_ucl")] == pytest.approx(expected, abs=3e-5)
    assert (found["control_chart"], found["stable"]) == ("individuals", True)
    assert judge(LENGTH, lot_of(values[:24]))["statistics"][0]["ucl"] is None


@pytest.mark.parametrize(
    ("size", "a2", "d3", "d4"), [(2, 1.880, 0, 3.267), (5, 0.577, 0, 2.114), (10, 0.308, 0.223, 1.777)]
)
def test_the_limits_of_subgroups(judge, size, a2, d3, d4):
    values = noise(60)
    rows = [(at + 1, at // size + 1, value) for at, value in enumerate(values.tolist())]
    found = judge(LENGTH, sheet(("part", "subgroup", "length"), *rows))["statistics"][0]
    mean_range = np.ptp(values.reshape(-1, size), axis=1).mean()
    expected = [values.mean() + a2 * mean_range, d3 * mean_range, d4 * mean_range]
    assert [found[key] for key in ("ucl", "range_lcl", "range_ucl")] == pytest.approx(expected, abs=3e-5)
    assert (found["control_chart"], found["subgroup_size"]) == ("xbar_r", size)


def test_q_das_gives_the_size_of_its_subgroups(run, write):
    head = ["K0100 1", "K1001 P-1", "K2001/1 1", "K2002/1 length", "K8500/1 5", "K8501/1 0"]
    lines = [*head, *(f"K0001/1 {value}" for value in noise(50))]
    files = write("s.toml", LENGTH), write("a.dfq", "\r\n".join(lines) + "\r\n")
    assert run("inspect", *files, "--json").json["statistics"][0]["subgroup_size"] == 5
    assert "Ranges of its subgroups" in " ".join(pages("reports/a.pdf"))


def planted(kind, count, seed):
    values, order = noise(count, seed), np.arange(count)
    return {
        "drift": values + 0.06 * order / count,
        "step": values + 0.04 * (order >= count // 2),
        "stray": values + 0.08 * (order == 11),
        "spread": 10 + (values - 10) * np.where(order < count // 2, 0.1, 2),
    }[kind]


@pytest.mark.parametrize("count", [50, 200, 2000])
@pytest.mark.parametrize("kind", ["drift", "step", "stray", "spread"])
def test_what_is_planted_gets_a_warning_and_changes_no_verdict(judge, kind, count):
    found = judge(LENGTH, lot_of(planted(kind, count, seed=count)))
    assert (found["verdict"], len(warned(found)), found["statistics"][0]["stable"]) == ("accept", 1, False)
    if kind != "spread":
        assert found["statistics"][0]["signal"] == kind


def test_a_drift_of_26_microns_through_200_parts_is_told(judge):
    (warning,) = warned(judge(LENGTH, lot_of(noise(200) + np.linspace(0, 0.026, 200))))
    assert float(re.search(r"drift by (\S+) mm from part 1 to part 200", warning)[1]) == pytest.approx(
        0.026, abs=0.005
    )


@pytest.mark.parametrize("count", [25, 200, 3000])
@pytest.mark.parametrize("kind", ["normal", "coarse", "runout"])
def test_at_most_one_stable_lot_in_twenty_gets_a_warning(judge, kind, count):
    alarms = 0
    for seed in range(LOTS):
        values = noise(count, seed)
        if kind == "runout":
            found = judge(RUNOUT, lot_of(np.abs(values - 10), "runout"))
        else:
            found = judge(LENGTH, lot_of(values.round(2) if kind == "coarse" else values))
        alarms += bool(warned(found))
        if count > 1000 and seed > LOTS // 4:
            break
    print(kind, count, alarms, seed + 1)
    assert alarms <= max(0.05 * (seed + 1), 1) + 1  # one more, for the chance of so few lots


def test_the_report_labels_the_control_limits_and_the_guard_band(run, write):
    spec = write("s.toml", LENGTH + '[acceptance]\nrule = "guarded"\n[uncertainty]\nlength = 0.01\n')
    run("inspect", spec, write("a.csv", lot_of(planted("step", 40, 1))))
    text = " ".join(pages("reports/a.pdf"))
    assert all(words in text for words in ("UCL 10.0", "LCL 9.9", "max 10.1", "NOT STABLE", "guard band"))
