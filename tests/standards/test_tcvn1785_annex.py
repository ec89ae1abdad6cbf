"""TCVN 1785 against its own annex 4: the tip and the hub, and the profile for the projector."""

import pytest

from qc.report.limits import as_json
from qc.standards.errata import errata
from tests.helpers import one_part, pages, results, rows_of, said, sheet, verdicts
from tests.standards.helpers import LONG, cos, cot, plan_of, rounded, sin, sprocket_1785

ANY = "[inspection]\nrequire = []\n"
# Table 1: 19.05 × (0.53 + cot 9°) = 130.4. The annex prints 129.8. Both have h12, which is 0.4.
TIP = sprocket_1785(20, "class = 2")
# Table 6: 48.82 − 1.4 × 9.525 rounds to 35. The annex prints 37.
HUB = sprocket_1785(16, "class = 2", 'chain = "CL-9.525-9000"')


def verdict_of(judge, spec, **readings):
    return verdicts(judge(spec + ANY, one_part(**readings)))["1"]


@pytest.mark.parametrize(
    ("tip", "verdict"),
    [
        (130.41, "fail"),
        (130.4, "pass"),
        (130.0, "pass"),
        (129.99, "fail"),
        (129.81, "fail"),
        (129.8, "undecided"),
        (129.4, "undecided"),
        (129.39, "fail"),
        ([129.5, 129.7], "undecided"),
        ([129.7, 130.2], "fail"),
        ([129.7, "NG"], "fail"),
    ],
)
def test_a_tip_that_meets_only_the_annex_is_undecided(judge, tip, verdict):
    assert verdict_of(judge, TIP, tip_diameter=tip) == verdict


@pytest.mark.parametrize(
    ("hub", "verdict"), [(35, "pass"), (35.01, "undecided"), (37, "undecided"), (37.01, "fail")]
)
def test_a_hub_that_meets_only_the_annex_is_undecided(judge, hub, verdict):
    assert verdict_of(judge, HUB, hub_diameter=hub) == verdict


@pytest.mark.parametrize(("hub", "verdict"), [(127, "pass"), (127.01, "fail")])
def test_a_smaller_hub_in_the_annex_changes_nothing(judge, hub, verdict):
    """Table 6: 162.37 − 35.56 rounds to 127. The annex prints 126."""
    spec = sprocket_1785(20, "class = 2", 'chain = "CL-25.4-50000"')
    assert verdict_of(judge, spec, hub_diameter=hub) == verdict


@pytest.mark.parametrize(
    ("spec", "readings", "verdict"),
    [
        (TIP + "tip_factor = 0.5\n", {"tip_diameter": 129.7}, "pass"),
        (TIP + "tip_factor = 0.5\n", {"tip_diameter": 130.2}, "fail"),
        (TIP + "tip_factor = 0.53\n", {"tip_diameter": 129.7}, "fail"),
        (TIP + "[limits.tip_diameter]\nnominal = 130.4\n", {"tip_diameter": 129.7}, "fail"),
        (TIP + 'profile = "arc"\n', {"tip_diameter": 129.7}, "fail"),
        (TIP + 'profile = "offset"\n', {"tip_diameter": 129.7}, "undecided"),
        (HUB + "[limits.hub_diameter]\nupper = 37\n", {"hub_diameter": 37}, "pass"),
        (HUB + "[limits.hub_diameter]\nupper = 35\n", {"hub_diameter": 37}, "fail"),
        (sprocket_1785(10, "class = 2"), {"tip_diameter": 68.1}, "fail"),  # the annex begins at 11 teeth
    ],
)
def test_the_spec_settles_it(judge, spec, readings, verdict):
    assert verdict_of(judge, spec, **readings) == verdict


@pytest.mark.parametrize(("tip", "verdict"), [(129.38, "undecided"), (129.37, "fail"), (130.01, "undecided")])
def test_the_annex_has_its_guard_band_too(judge, tip, verdict):
    spec = TIP + ANY + '[acceptance]\nrule = "guarded"\n[uncertainty]\ntip_diameter = 0.02'
    found = judge(spec, one_part(tip_diameter=tip))
    assert verdicts(found) == {"1": verdict}
    assert ("annex 4" in said(found), "uncertainty of" in said(found)) == (tip == 129.38, tip == 130.01)


@pytest.mark.parametrize(
    ("spec", "readings", "lang", "words"),
    [
        (
            TIP,
            {"tip_diameter": 129.7},
            "en",
            ["130 to 130.4", "129.4 to 129.8", "tip_factor = 0.5 ", "= 0.53"],
        ),
        (TIP, {"tip_diameter": 129.7}, "vi", ["130 đến 130,4", "129,4 đến 129,8", "tip_factor = 0.5 "]),
        (HUB, {"hub_diameter": 36}, "en", ["at most 35", "at most 37", "[limits.hub_diameter] upper = 37"]),
        (HUB, {"hub_diameter": 36}, "vi", ["hơn 35", "hơn 37", "upper = 37 trong mục [limits.hub_diameter]"]),
    ],
)
def test_the_reason_names_both_limits_and_the_key(judge, spec, readings, lang, words):
    found = judge(spec + ANY, one_part(**readings), lang=lang)
    assert found.verdict == "hold"
    assert [word for word in words if word not in found["reasons"][0]] == []


def test_a_part_that_is_set_aside_is_still_explained(judge):
    spec = HUB + ANY + "[acceptance]\nsample_size = 2\naccept = 1"
    found = judge(spec, sheet(("part", "hub_diameter"), (1, 35), (2, 36)), lot_size=9)
    assert found.verdict == "accept" and "Set aside: 2" in said(found) and "upper = 37" in said(found)
    assert results(found, 1)["hub_diameter"]["verdict"] == "undecided"


def test_the_report_shows_the_part_undecided_beside_both_limits(run, write):
    assert run("inspect", write("s.toml", HUB + ANY), write("a.csv", one_part(hub_diameter=36))).status == 3
    text = " ".join(pages("reports/a.pdf"))
    assert "36.00 ≤ 35.00 (annex 4: ≤ 37.00) undecided" in text
    assert "Table 6, Dm, and annex 4" in text


def test_each_contradiction_is_in_the_errata():
    assert len(errata(["1785/tip-factor", "1785/hub", "1785/side-radius"])) == 3


def test_the_printed_tip_and_hub_never_fail_and_the_named_key_passes_them():
    for row in rows_of("printed/tcvn1785_annex4_diameters.csv")[::7]:
        t, z, tip, hub = float(row["t"]), int(row["z"]), float(row["De"]), float(row["Dm"])
        spec = sprocket_1785(z, "class = 3", f"pitch = {t}\nroller_diameter = {row['D']}")
        sizes = plan_of(spec).characteristics
        annex = sizes["hub_diameter"].annex
        assert (annex and annex.upper) == (hub if hub > rounded(t / sin(180 / z) - 1.4 * t, 0) else None)
        annex = sizes["tip_diameter"].annex
        assert (annex or sizes["tip_diameter"]).upper == tip
        if annex:
            by_factor = rounded(t * (0.5 + cot(180 / z)), 1) == tip
            cure = annex.for_annex.values
            assert (cure["key"], float(cure["value"])) == (
                ("tip_factor", 0.5) if by_factor else ("nominal", tip)
            )


def profile(spec):
    return {size["name"]: size["value"] for size in as_json(plan_of(spec))["profile"]}


def test_the_profile_of_table_1():
    alpha, beta, phi, roller = 55 - 60 / 20, 18 - 56 / 20, 17 - 64 / 20, 11.91
    expected = {
        "seating_radius": 0.5025 * roller + 0.05,
        "working_radius": 1.3025 * roller + 0.05,
        "tip_radius": roller * (1.24 * cos(phi) + 0.8 * cos(beta) - 1.3025) - 0.05,
        "half_gap_angle": alpha,
        "working_angle": beta,
        "half_tooth_angle": phi,
        "straight": roller * (1.24 * sin(phi) - 0.8 * sin(beta)),
        "centre_distance": 1.24 * roller,
        "x1": 0.8 * roller * sin(alpha),
        "y1": 0.8 * roller * cos(alpha),
        "x2": 1.24 * roller * cos(9),
        "y2": 1.24 * roller * sin(9),
    }
    expected = {name: rounded(value) for name, value in expected.items()}
    assert profile(TIP) == expected
    assert profile(TIP + 'profile = "offset"') == expected | {"gap_offset": 0.57}


def test_the_profile_agrees_with_the_annex():
    rows = [row for row in rows_of("printed/tcvn1785_annex4_profile.csv") if not row["misprint"]]
    for row in rows[::5]:
        chain = f"pitch = {1.6 * float(row['D'])}\nroller_diameter = {row['D']}"
        found = profile(sprocket_1785(row["z"], "class = 3", chain))
        printed = [float(row[column]) for column in ("r2", "X1", "Y1")]
        assert [found["tip_radius"], found["x1"], found["y1"]] == pytest.approx(printed, abs=0.041)


@pytest.mark.parametrize(
    ("z", "flank"), [(8, None), (9, 22.86), (12, 22.86), (13, 57.15), (19, 57.15), (20, None)]
)
def test_the_arc_profile_has_a_flank_only_where_table_2_gives_one(z, flank):
    found = profile(sprocket_1785(z, 'class = 2\nprofile = "arc"'))
    assert (found["seating_radius"], found.get("flank_radius")) == (6.01, flank)


def test_the_profile_of_a_long_pitch():
    one = {"seating_radius": 15, "gap_offset": 4.5, "gap_angle": 72, "half_tip_angle": 18}
    assert profile(sprocket_1785(9, "", LONG)) == one
    assert profile(sprocket_1785(20, "starts = 2", LONG)) == {
        "seating_radius": 15,
        "gap_offset": 2,
        "gap_angle": 60,
    }


@pytest.mark.parametrize(
    ("lang", "line"),
    [
        ("en", "Working angle: β = 18° − 56°/z = 15°12′"),
        ("vi", "Bán kính ăn khớp: r1 = 1,3025·D + 0,05 = 15,56"),
    ],
)
def test_qc_limits_prints_the_profile(run, write, lang, line):
    assert line in run("limits", write("s.toml", TIP), "--lang", lang).out
