"""The complex check on lots whose parts were measured in different ways, and what is said about it."""

import numpy as np
import pytest

from qc import InputError
from tests.helpers import pattern, results, said
from tests.judge.patterns import at, checks, located, lot, spec

PAIR = at([0, 30])
PLANES = at([10 + 20j, 40 + 20j]) + 'datum = "planes"\n'
SIZED = {"1.diameter": 10, "2.diameter": 10}
GUARDED = '[acceptance]\nrule = "guarded"\n[uncertainty]\n"p.*.diameter" = 0\n'


def warning(found, words):
    (sentence,) = [sentence for sentence in found["warnings"] if words in sentence]
    return sentence


def test_runs_pair_each_coordinate_with_the_one_read_at_the_same_time(judge):
    """Offsets of (0.12, 0) and (0, 0.12) pass, but (0.12, 0.12) does not. The last y goes with further xs."""
    first = {"1.x": 10, "1.y": 20}
    parts = [
        first | {"2.x": [40.12, 40], "2.y": [20, 20.12]},
        first | {"2.x": 40.05, "2.y": 20},
        first | {"2.x": [40, 40, 40.12], "2.y": [20, 20.12]},
        first | {"2.x": [40, 40.1]},
        first | {"2.x": [40.12, 40, 40], "2.y": [20, 20.12]},
        SIZED,
    ]
    found = judge(spec(PLANES), lot(*parts))
    out = 0.16 - np.hypot(0.12, 0.12)
    assert checks(found, "margin") == pytest.approx([0.04, 0.11, out, None, 0.04, None], abs=1e-6)
    assert [pattern(found, part)["tightest_hole"]["offset"] for part in (0, 1)] == [0.12, 0.05]


def test_runs_keep_their_order_when_a_lot_is_measured_over_and_over(judge):
    """On each pass, a part's hole is out either in x or in y."""
    passes = [located([10 + 20j, 40 + 20j + off]) for off in (0.12, 0.12j, 0.12j, 0.12, 0.12j, 0.12)]
    texts = [lot(*[readings] * 12).partition("\n")[2].splitlines() for readings in passes]
    xs = [line for lines in texts for line in lines if ".x" in line]
    ys = [line for lines in texts for line in reversed(lines) if ".y" in line]
    found = judge(spec(PLANES), lot() + "\n".join(xs + ys))
    assert checks(found, "margin") == [0.04] * 12


def test_an_axis_on_the_edge_of_its_zone_passes_and_one_beyond_it_fails(judge):
    distances = (30.32, 30.32 + 1e-9, 30.32 + 1e-8, 29.68)
    found = judge(spec(PAIR), lot(*(located([7, 7 + distance * 1j]) for distance in distances)))
    assert checks(found, "complex") == ["pass", "pass", "fail", "pass"]
    assert checks(found, "margin") == pytest.approx([0] * 4, abs=1e-8)


def test_the_gauge_turns_about_the_drawings_centre(judge):
    true = 100 + 50j + 25 * np.array([1, 1j, -1, -1j])
    text = spec(at(true) + 'centre = [100, 50]\ndatum = "centre"')
    found = judge(text, lot(located(100 + 50j + (true - 100 - 50j + 0.1) * np.exp(1j))))
    assert checks(found, "margin") == [0.06]


def test_each_parts_true_positions_stand_on_their_own(judge):
    """Holes of 10.1 earn 0.05, so they may lie in a circle of 0.42."""
    large = {"1.diameter": 10.1, "2.diameter": 10.1}
    parts = [
        large | {"position": 0.4},
        {"position": 0.4},
        {"1.position": 0.3, "2.position": 0.1},
        {"1.position": 0.3},
        {"1.position": 0.3, "position": 0.1},
        {"1.position": 0.1, "position": 0.3},
    ]
    found = judge(spec(PAIR), lot(*parts))
    assert checks(found, "margin") == [0.01, -0.04, 0.01, None, 0.01, 0.01]
    assert checks(found, "verdict") == ["pass", "fail", "pass", "incomplete", "pass", "pass"]
    row = results(found)["p.position"]
    assert (row["lower"], row["upper"], row["bonus"], row["verdict"]) == (None, 0.42, 0.05, "pass")


def test_a_true_position_is_listed_with_its_limit_and_its_source(judge, limits):
    own = limits(spec(PAIR))["p"]
    (row,) = judge(spec(PAIR), lot({"2.position": 0.1}))["characteristics"]
    assert (row["name"], row["lower"], row["upper"], row["element"]) == ("p.2.position", None, 0.32, True)
    assert (row["clause"], row["basis"]) == (own["clause"], "drawing") and "2(Δ + b)" in row["derivation"]


def test_a_true_position_has_the_guard_band_of_its_pattern(judge):
    """The band of 0.02 is on the radius."""
    found = judge(
        spec(PAIR) + GUARDED + '"p.position" = 0.02',
        lot(*({"position": size} for size in (0.28, 0.281, 0.36, 0.361))),
    )
    expected = ["pass", "undecided", "undecided", "fail"]
    assert (
        checks(found, "verdict")
        == [results(found, part)["p.position"]["verdict"] for part in range(4)]
        == expected
    )
    assert pattern(found)["uncertainty"] == 0.02


def test_one_part_that_only_its_elements_decide_needs_their_uncertainty(judge):
    parts = lot({"gauge": "go", "1-2.distance": 30}, {"1-2.distance": 30})
    with pytest.raises(InputError, match=r'add "p.1-2.distance" = U'):
        judge(spec(PAIR) + GUARDED, parts)


def test_an_element_size_without_a_limit_needs_no_uncertainty(judge):
    found = judge(spec("circle = { diameter = 5, count = 3 }") + GUARDED, lot({"1-2.angle": 120}))
    assert results(found)["p.1-2.angle"]["verdict"] == "incomplete"


def test_element_sizes_come_in_the_order_of_their_holes_and_count_only_without_a_gauge(judge):
    sizes = {"2-3.distance": 30, "1-3.distance": 60, "1-4.distance": 90, "1-2.distance": 30}
    found = judge(spec(at([0, 30, 60, 90])), lot(sizes, sizes | {"gauge": "go"}))
    assert list(results(found)) == [f"p.{pair}.distance" for pair in ("1-2", "1-3", "1-4", "2-3")]
    assert [results(found, part)["p.1-2.distance"].get("counts", True) for part in (0, 1)] == [True, False]


def test_the_drawings_limits_of_one_size_grow_with_the_bonus(judge):
    """A mean bonus of 0.08 widens +0.1/−0.04 by half. The y of the same hole keeps its own limits."""
    text = spec(PLANES) + '[limits."p.2.x"]\ntolerance = "+0.1/-0.04"'
    rows = results(judge(text, lot(located([10 + 20j, 40 + 20j]) | {"2.diameter": 10.16})))
    shown = [(rows[name]["lower"], rows[name]["upper"]) for name in ("p.1.x", "p.2.x", "p.2.y")]
    assert shown == [(9.89, 10.11), (39.94, 40.15), (19.835, 20.165)]


def test_holes_of_unknown_size_are_pointed_out_where_no_real_gauge_was_used(judge):
    distance = {"1-2.distance": 30}
    parts = [distance | SIZED, distance | {"1.diameter": 10}, {"gauge": "go"}, {"1.diameter": 10}, distance]
    sentence = warning(judge(spec(PAIR), lot(*parts)), "earns no bonus")
    assert "holes of p was" in sentence and sentence.endswith("(2, 5).")


def test_a_gauge_that_decides_nothing_is_pointed_out(judge):
    parts = lot({"gauge": "no-go"}, {"gauge": "go"}, SIZED)
    assert warning(judge(spec(PAIR + "dependent = false"), parts), "decides nothing").endswith("(2).")
    assert "decides nothing" not in said(judge(spec(PAIR), parts))


def test_the_referee_is_named_only_for_the_parts_that_it_decided(judge):
    good = {"position": 0.1}
    parts = lot(good | {"gauge": "go"}, good | {"gauge": "no-go"}, good, {"gauge": "no-go"})
    found = judge(spec(PAIR + 'referee = "computed"'), parts)
    assert warning(found, "referee").endswith('"computed" decided (2).')
    assert checks(found, "verdict") == ["pass", "pass", "pass", "fail"]
    assert "decided" not in said(judge(spec(PAIR), parts))


def test_an_uncertainty_of_more_than_a_quarter_of_delta_is_pointed_out(judge):
    text, part = spec(PAIR) + '[uncertainty]\n"p.position" = ', lot(SIZED | {"position": 0.1})
    assert "quarter" not in said(judge(text + "0.04", part))
    sentence = warning(judge(text + "0.041", part), "quarter")
    assert "p.position" in sentence and "0.041" in sentence and "0.16" in sentence


@pytest.mark.parametrize(
    ("true", "more"),
    [([1000 + 500j, 1030 + 500j], ""), ([3.21], 'datum = "planes"'), ([100, 106.42], "")],
)
def test_one_part_in_inches_is_refused_at_its_own_line(judge, true, more):
    inches = np.array(true) / 25.4 + (0 if more else 300)
    parts = lot({"1.x": true[0].real}, located(true), located(inches), located(true))
    line = 3 + 2 * len(true)
    with pytest.raises(
        InputError, match=rf"line {line},.*1/25.4 of its true size.*put the unit in the heading"
    ):
        judge(spec(at(true) + more), parts)


def test_a_pattern_within_twenty_deltas_of_its_middle_is_just_a_bad_part(judge):
    assert judge(spec(at([0, 10]), 0.25), lot(located([0, 10 / 25.4]))).verdict == "reject"


def test_coordinates_stand_for_a_required_element_size(judge):
    text = spec(PLANES) + '[inspection]\nrequire = ["p.1-2.distance"]'
    found = judge(text, lot(located([10 + 20j, 40 + 20j]), {"gauge": "go"}))
    assert [part["missing"] for part in found["parts"]] == [[], ["p.1-2.distance"]]


def test_a_circle_read_only_once_is_asked_for_again(judge):
    found = judge(
        spec("circle = { diameter = 50, count = 3 }"), lot({"circle_diameter": 50, "1-2.angle": 120})
    )
    asked = said(found).partition("rest of the element sizes")[2]
    assert "p.circle_diameter" in asked and "p.1-2.angle" not in asked


def test_the_summary_pools_element_sizes_of_a_kind_as_deviations(write, run):
    files = (
        write("spec.toml", spec(at([0, 30, 60]))),
        write("lot.csv", lot({"1-2.distance": 30.25, "1-3.distance": 59.93})),
    )
    (line,) = [
        line for line in run("inspect", *files, "--dry-run").out.splitlines() if "p.*.distance" in line
    ]
    assert "0.25" in line and "0.07" in line and "30.25" not in line


def test_an_element_size_shows_its_uncertainty_and_its_bonus(judge):
    text = spec(PAIR) + '[uncertainty]\n"p.*.distance" = 0.01'
    row = results(judge(text, lot({"1.diameter": 10.2, "1-2.distance": 30})))["p.1-2.distance"]
    assert (row["uncertainty"], row["bonus"]) == (0.01, 0.05)


def test_two_patterns_do_not_share_their_readings(judge):
    text = spec(PAIR) + spec(PAIR).replace('"p"', '"q"')
    found = judge(text, lot({"gauge": "go"}) + "1,q.1-2.distance,30.31\n")
    shown = [(own["gauge"], own["element"], own["verdict"]) for own in found["parts"][0]["patterns"]]
    assert shown == [("pass", None, "pass"), (None, "fail", "fail")]


@pytest.mark.parametrize(("step", "true"), [("1-5.dx", 30), ("1-5.dy", 40)])
def test_a_step_earns_the_bonus_of_the_hole_that_it_locates(judge, step, true):
    """A bonus of 0.08 makes ±0.11 into ±0.165."""
    parts = [{"5.diameter": 10.16, step: true + 0.165}, {"1.diameter": 10.16, step: true + 0.111}]
    assert checks(judge(spec(at([0, 30, 60, 40j, 30 + 40j])), lot(*parts))) == [None, "fail"]


def test_the_worse_run_of_every_part_counts_whether_it_came_first_or_last(judge):
    others = {"1.x": 10, "1.y": 20, "2.y": 20}
    parts = [others | {"2.x": xs} for xs in ([40, 40.2], [40.2, 40], [40.2, 40, 40])]
    assert checks(judge(spec(PLANES), lot(*parts)), "margin") == [-0.04] * 3
