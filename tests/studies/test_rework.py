"""Rework of simulated parts: fed back through the whole judge, and held against a separate solver."""

import numpy as np
import pytest
from scipy.optimize import minimize

from tests.helpers import LENGTH, pages, pattern, sheet
from tests.judge import calipers
from tests.judge.calipers import RECTANGLE, circle, grid, moved
from tests.judge.patterns import at, checks, located, lot, spec

DELTA, LOWER, UPPER = 0.16, 10, 10.2
SIX = circle(6, 80)
FIXED = spec(at(RECTANGLE) + 'datum = "planes"')
BORE = '[[dimension]]\nname = "bore"\nnominal = 20\ntolerance = "+0.1/0"\n'


def guarded(position, diameter):
    return (
        '[acceptance]\nrule = "guarded"\n'
        f'[uncertainty]\n"p.position" = {position}\n"p.*.diameter" = {diameter}\n'
        '"p.*" = 0.001\nbore = 0.001\n'
    )


def sized(diameters):
    return {f"{hole}.diameter": value for hole, value in enumerate(diameters, 1) if value is not None}


def reworked(readings, rework):
    return readings | {f"{hole}.diameter": value for hole, value in (rework or {}).items()}


def fixed_part(error, diameters=(10.02,) * 4):
    """Against two planes hole 2 needs a diameter of 10 + 2 (error - Δ), whatever the others do."""
    return located(moved(RECTANGLE, 2, error * 1j)) | sized(diameters)


def with_bore(parts, bore):
    rows = "".join(f"{number},bore,{bore}\n" for number in range(1, len(parts) + 1))
    return lot(*parts) + rows


def best_margin(points, true, diameters, datum, shift=0.0):
    """By SLSQP, over the margin, the slide and the turn."""
    allowed = DELTA + (np.asarray(diameters) - LOWER) / 2
    slides = {"holes": (1, 1), "plane": (1, 0), "planes": (0, 0), "centre": (shift > 0, shift > 0)}[datum]
    turns = datum in ("holes", "centre")

    def room(v):
        placed = points * np.exp(1j * v[3] * turns / 50) + v[1] * slides[0] + 1j * v[2] * slides[1]
        return allowed - np.abs(placed - true) - v[0]

    rules = [{"type": "ineq", "fun": room}]
    if shift:
        rules.append({"type": "ineq", "fun": lambda v: shift**2 - v[1] ** 2 - v[2] ** 2})
    found = minimize(lambda v: -v[0], [-1, 0, 0, 0], constraints=rules, method="SLSQP", tol=1e-11)
    return float(found.x[0] + room(found.x).min())


@pytest.mark.parametrize(
    ("error", "expected"),
    [
        (0.17, None),  # it passes as it is
        (0.1701, {"2": 10.03}),
        (0.2, {"2": 10.08}),
        (0.2001, {"2": 10.09}),
        (0.26, {"2": 10.2}),
        (0.2601, None),
    ],
)
def test_the_diameter_is_rounded_up_and_never_above_the_limit(judge, error, expected):
    assert pattern(judge(FIXED, lot(fixed_part(error))))["rework"] == expected


@pytest.mark.parametrize(
    ("error", "expected"), [(0.2, {"2": 10.12}), (0.2365, {"2": 10.193}), (0.2366, None)]
)
def test_both_guard_bands_are_kept(judge, error, expected):
    """The axis needs 0.02 more room, and the hole may be 10.193 at most."""
    text, part = FIXED + guarded(0.02, 0.007), fixed_part(error)
    found = judge(text, lot(part))
    assert (pattern(found)["verdict"], pattern(found)["rework"]) == ("fail", expected)
    assert (judge(text, lot(reworked(part, expected)))["verdict"] == "accept") == bool(expected)


def test_a_close_fit_has_a_finer_step(judge):
    text = FIXED.replace("+0.2/0", "+0.015/0")
    assert pattern(judge(text, lot(fixed_part(0.1634, [10.001] * 4))))["rework"] == {"2": 10.008}


def test_each_hole_keeps_to_its_own_limits(judge):
    text = FIXED + '[limits]\n"p.2.diameter" = { lower = 10, upper = 10.1 }\n'
    assert checks(judge(text, lot(fixed_part(0.21), fixed_part(0.211))), "rework") == [{"2": 10.1}, None]


def test_a_second_hole_is_opened_sooner_than_one_to_its_very_limit(judge):
    """Two holes 0.41 too far apart need 0.09 of bonus, and at 0.42 all that one hole can earn."""
    true = np.array([0, 60])
    parts = [located(moved(true, 2, error)) | sized([10, 10]) for error in (0.41, 0.42)]
    one, both = checks(judge(spec(at(true)), lot(*parts)), "rework")
    assert (list(one.values()), both) == ([10.18], {"1": 10.1, "2": 10.1})


@pytest.mark.parametrize("guard", [0, 0.01])
@pytest.mark.parametrize(
    ("datum", "shift"), [("holes", 0), ("centre", 0), ("centre", 0.03), ("plane", 0), ("planes", 0)]
)
def test_every_rework_passes_and_none_is_missed_or_wasteful(judge, datum, shift, guard):
    random, count = np.random.default_rng(5), 40
    true = grid(3, 2) if "plane" in datum else SIX
    layout = at(true) + f'datum = "{datum}"\n' + "centre = [0, 0]\n" * (datum == "centre")
    text = spec(layout + 'datum_size = "bore"\n' * bool(shift)) + BORE + guarded(guard, guard) * bool(guard)
    points = true + random.normal(size=(count, 6, 2)) @ [1, 1j] * random.uniform(0.07, 0.2, (count, 1))
    sizes = random.uniform(10.01, 10.08, (count, 6)).round(3)
    parts = [located(own) | sized(diameters) for own, diameters in zip(points, sizes.tolist(), strict=True)]
    found = judge(text, with_bore(parts, 20 + 2 * shift + 0.002 * (not shift)))
    reworks = checks(found, "rework")
    after = judge(text, with_bore(list(map(reworked, parts, reworks)), 20 + 2 * shift + 0.002 * (not shift)))

    def passes(part, opened):
        diameters = [opened.get(str(hole), size) for hole, size in enumerate(sizes[part], 1)]
        return best_margin(points[part], true, diameters, datum, shift) >= guard

    widest, holdable = UPPER - guard, UPPER - guard - 0.01
    failed = [part for part, verdict in enumerate(checks(found, "verdict")) if verdict == "fail"]
    assert all(reworks[part] is None for part in set(range(count)) - set(failed))
    assert 5 <= sum(map(bool, reworks)) < len(failed)
    for part in failed:
        rework = reworks[part]
        assert bool(rework) == passes(part, dict.fromkeys("123456", widest))
        if not rework:
            continue
        assert after["parts"][part]["verdict"] == "pass"
        assert all(sizes[part, int(hole) - 1] < value <= round(widest, 3) for hole, value in rework.items())
        assert all(value == round(value, 2) for value in rework.values())
        if len(rework) == 1:
            assert not passes(part, {hole: value - 0.01 for hole, value in rework.items()})
            continue
        assert not any(passes(part, {hole: holdable}) for hole in "123456")
        assert not any(passes(part, dict.fromkeys(set(rework) - {hole}, holdable)) for hole in rework)


@pytest.mark.parametrize("true", [circle(24, 200), grid(10, 10)], ids=["24", "100"])
def test_of_many_holes_only_the_bad_ones_are_opened(judge, true):
    points = moved(moved(true, 5, 0.24j), 17, -0.24j)
    text, part = spec(at(true)), located(points) | sized([10.01] * len(true))
    rework = pattern(judge(text, lot(part)))["rework"]
    assert rework and rework.keys() <= {"5", "17"}
    assert judge(text, lot(reworked(part, rework)))["verdict"] == "accept"


def test_a_part_gets_the_same_answer_alone_and_among_thousands(judge):
    points = calipers.scattered(np.random.default_rng(2), SIX, 8, 0.2) * 1.003
    parts = [located(own) | sized([10.02] * 6) for own in points]
    alone = [pattern(judge(spec(at(SIX)), lot(part)))["rework"] for part in parts]
    assert sum(map(bool, alone)) >= 2
    assert checks(judge(spec(at(SIX)), lot(*parts * 250)), "rework") == alone * 250


def test_a_part_that_was_measured_twice_must_pass_both_runs(judge):
    first, second = located(moved(RECTANGLE, 2, 0.22)), located(moved(RECTANGLE, 3, 0.2j))
    part = {name: [first[name], second[name]] for name in first} | sized([10.02] * 4) | {"1.x": 0}
    reworks = checks(judge(FIXED, lot(fixed_part(0.19), part)), "rework")
    assert reworks == [{"2": 10.06}, {"2": 10.12, "3": 10.08}]
    assert judge(FIXED, lot(reworked(part, reworks[1])))["verdict"] == "accept"


def test_a_machines_positions_are_diameters(judge):
    part = {f"{hole}.position": value for hole, value in enumerate([0.1, 0.4, 0.34, 0.451], 1)}
    part |= sized([10.02] * 4)
    partly_read = {name: value for name, value in part.items() if name != "1.position"}
    reworks = checks(judge(spec(at(RECTANGLE)), lot(part, partly_read)), "rework")
    assert reworks == [{"2": 10.08, "4": 10.14}, None]
    assert judge(spec(at(RECTANGLE)), lot(reworked(part, reworks[0])))["verdict"] == "accept"


def test_a_margin_from_distances_must_clear_its_band(judge):
    points = moved(RECTANGLE, 3, 0.42 * np.exp(0.4j))
    text, part = (
        spec(at(RECTANGLE) + "distance_uncertainty = 0.01"),
        calipers.distances(points) | sized([10] * 4),
    )
    before = pattern(judge(text, lot(part)))
    after = pattern(judge(text, lot(reworked(part, before["rework"]))))
    assert (before["verdict"], after["verdict"], after["decided_by"]) == ("fail", "pass", "complex")
    diameters = [before["rework"].get(hole, 10) for hole in "1234"]
    assert 0 <= best_margin(points, RECTANGLE, diameters, "holes") - before["band"] < 0.005
    assert pattern(judge(spec(at(RECTANGLE)), lot(part)))["rework"] is None


def test_an_undersize_hole_is_opened_too(judge):
    part = fixed_part(0.2, [9.98, 10.02, 10.02, 10.02])
    rework = pattern(judge(FIXED, lot(part)))["rework"]
    assert rework == {"1": 10, "2": 10.08}
    assert judge(FIXED, lot(reworked(part, rework)))["verdict"] == "accept"


def test_a_hole_at_its_upper_limit_is_not_oversize(judge):
    assert pattern(judge(FIXED, lot(fixed_part(0.2, [10.2, 10, 10, 10]))))["rework"] == {"2": 10.08}


@pytest.mark.parametrize(
    ("text", "part", "why"),
    [
        (FIXED + "dependent = false", fixed_part(0.2), "it is independent"),
        (FIXED.replace('tolerance = "+0.2/0"', ""), fixed_part(0.2), "no upper limit in the spec"),
        (FIXED, fixed_part(0.2, [10.201, 10, 10, 10]), "already oversize"),
        (FIXED, fixed_part(0.2, [[9.9, 10.21], 10, 10, 10]), "already oversize"),
        (FIXED, fixed_part(0.2, ["NG", 10, 10, 10]), "marked NG"),
        (FIXED, fixed_part(0.3), "even with every hole as large"),
        (FIXED, {"gauge": "NG"} | sized([10] * 4), "takes x and y of every hole"),
        (FIXED + 'referee = "gauge"', fixed_part(0.1) | {"gauge": "NG"}, "which hole stops it"),
    ],
)
def test_the_report_says_why_there_is_no_rework(run, write, text, part, why):
    files = write("s.toml", text), write("a.csv", lot(part))
    found = pattern(run("inspect", *files, "--json").json)
    assert (found["verdict"], found["rework"]) == ("fail", None)
    assert why in " ".join(pages("reports/a.pdf"))
    assert "Rework:" not in run("inspect", *files).out + " ".join(pages("reports/a.pdf"))


@pytest.fixture
def files(write):
    """Part 2 is also too long, part 3 has no length, and part 4 has no diameter of hole 2."""
    parts = [fixed_part(0.2)] * 3 + [fixed_part(0.26, [10, None, 10, 10]) | {"gauge": "NG"}, fixed_part(0.3)]
    lengths = sheet(*[(part, "length", value) for part, value in ((1, 10), (2, 10.5), (4, 10), (5, 10))])
    return write("s.toml", FIXED + LENGTH), write("a.csv", lot(*parts) + lengths)


def test_the_terminal_and_the_report_say_what_else_is_wrong(run, files):
    ran = run("inspect", *files)
    assert "would pass on 4 of the 5 parts that fail it. Something else would still be wrong on 1" in ran.out
    assert "Part 1: open hole 2 to Ø10.08.\n" in ran.out
    assert "Part 2: open hole 2 to Ø10.08. Still not passed: length.\n" in ran.out
    assert "Part 3: open hole 2 to Ø10.08. Readings are still missing.\n    … (+1)" in ran.out
    report = " ".join(pages("reports/a.pdf"))
    assert "1 -0.0300 hole 2: Ø10.08 … 10.20 (now 10.02) The part would pass. 2 " in report
    assert "(now 10.02) Still not passed: Length." in report and "hole 2: Ø10.20 (now ?)" in report
    assert all(words in report for words in ("no room for error", "was not measured", "real gauge again"))
    assert (ran.status, ran.err.count("font")) == (1, 0)


def test_vietnamese_has_decimal_commas(run, files):
    assert "doa lỗ 2 tới Ø10,08." in run("inspect", *files, "--lang", "vi").out
    assert "lỗ 2: Ø10,08 … 10,20 (hiện là 10,02)" in " ".join(pages("reports/a.pdf"))


def test_another_pattern_that_fails_is_something_else(run, write):
    both = lot(fixed_part(0.2)) + lot(fixed_part(0.3)).partition("\n")[2].replace("p.", "q.")
    files = write("s.toml", FIXED + FIXED.replace('"p"', '"q"')), write("a.csv", both)
    assert "open hole 2 to Ø10.08. Still not passed: q.position." in run("inspect", *files).out
    patterns = run("inspect", *files, "--json").json["parts"][0]["patterns"]
    assert [own["rework"] for own in patterns] == [{"2": 10.08}, None]
