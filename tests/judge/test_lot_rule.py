"""TCVN 1785 3.1: five sprockets are measured and all are looked at. And `complete`, in every standard."""

import csv
import io

import pytest

from tests.helpers import FLANGE, SPROCKET, SPROCKET_1785, pages, said, sheet, verdicts
from tests.standards.helpers import chain, plan_of, sprocket, stamped

MEASURED = {"over_pins": 133.4, "pitch_difference": 0.05, "appearance": "OK"}
SEEN, CRACKED = {"appearance": "OK"}, {"appearance": "NG"}
COMPLETE = "[inspection]\ncomplete = true\n"

STEEL = SPROCKET_1785 + 'material = "carbon steel"\nbore = 30\n'
ALL_OF_1785 = MEASURED | {
    **{"tip_diameter": 130.2, "tooth_width": 11.6, "radial_runout": 0.1, "axial_runout": 0.1},
    **{
        "seating_radius": 6.05,
        "hub_diameter": 90,
        "fillet_radius": 2,
        "hardness": [44, 45],
        "case_depth": 2.6,
    },
    **{"bore": 30.01, "side_roughness": 6, "profile_roughness": 3, "profile": "OK", "marking": "OK"},
}
ALL_OF_6375 = {
    **{
        "over_pins": 162.2,
        "tip_diameter": 160,
        "tooth_width": 7.2,
        "radial_runout": 0.1,
        "axial_runout": 0.1,
    },
    **{"tooth_height": 4, "seating_radius": 4.35, "flank_radius": 25, "seating_angle": 125},
    **{"shroud_diameter": 130, "bore": 25.01, "marking": "OK"},
}
ALL_OF_A_CHAIN = {
    **{
        "length": 635.5,
        "tensile_strength": 19,
        "proof_test": "OK",
        "roller_diameter": 8.5,
        "pin_diameter": 4.4,
    },
    **{
        "plate_depth": 11.8,
        "inner_link_width": 11.2,
        "pin_length": 16.9,
        "inner_width": 7.8,
        "bush_bore": 4.55,
    },
    **{"path_depth": 12.1, "cranked_link": 7, "outer_link_gap": 11.5, "overall_width": 20, "marking": "OK"},
}
ALL_OF_A_BEARING = {
    **{"bore": [24.995, 24.996], "outside_diameter": [51.995, 51.996], "width": [14.95, 14.955]},
    **{"inner_runout": 0.005, "outer_runout": 0.005, "chamfer": 1.2, "chamfer_axial": 1.2},
    **{"bore_mean_variation": 0.002, "outside_mean_variation": 0.002},
}


def lot(*parts):
    rows = []
    for number, readings in enumerate(parts, 1):
        for name, values in readings.items():
            rows += [(number, name, value) for value in (values if isinstance(values, list) else [values])]
    return sheet(("part", "characteristic", "value"), *rows)


def without(readings, name):
    return {other: value for other, value in readings.items() if other != name}


@pytest.mark.parametrize("lot_size", [20, None])
@pytest.mark.parametrize(("measured", "verdict"), [(5, "accept"), (4, "hold"), (0, "hold")])
def test_five_are_measured_and_the_rest_looked_at(judge, measured, verdict, lot_size):
    found = judge(SPROCKET_1785, lot(*[MEASURED] * measured, *[SEEN] * (20 - measured)), lot_size=lot_size)
    assert found.verdict == verdict and set(verdicts(found).values()) == {"pass"}
    assert (f"Measure {5 - measured} more" in said(found)) == (measured < 5)
    assert (found["lot"]["inspected"], found["lot"]["looked_at"]) == (20, 20 - measured)
    assert [part["id"] for part in found["parts"] if "looked_at" not in part] == list("12345"[:measured])
    assert "every sprocket" not in said(found)


def test_the_risk_and_the_statistics_are_those_of_the_five(judge):
    """6 bad parts of 20 escape five draws with 2002 / 15504 = 12.9 %, and 7 with 8.3 %."""
    found = judge(SPROCKET_1785, lot(*[MEASURED] * 5, *[SEEN] * 15), lot_size=20)
    assert (found["sampling"]["sample_size"], found["sampling"]["limiting_nonconforming"]) == (5, 6)
    assert {figures["n"] for figures in found["statistics"]} == {5}


@pytest.mark.parametrize(
    ("parts", "verdict"), [([MEASURED] * 3, "accept"), ([MEASURED, MEASURED, SEEN], "hold")]
)
def test_all_of_a_lot_under_five_are_measured(judge, parts, verdict):
    assert judge(SPROCKET_1785, lot(*parts), lot_size=3).verdict == verdict


@pytest.mark.parametrize(
    ("sixth", "part", "verdict"),
    [
        (CRACKED, "fail", "reject"),
        (SEEN | {"marking": "OK"}, "pass", "accept"),
        (SEEN | {"marking": "NG"}, "fail", "reject"),
        (SEEN | {"over_pins": 133.4}, "incomplete", "hold"),
        (SEEN | {"over_pins": "OK"}, "incomplete", "hold"),
        ({"appearance": ""}, "incomplete", "hold"),
    ],
)
def test_what_a_sixth_part_does_to_the_lot(judge, sixth, part, verdict):
    found = judge(SPROCKET_1785, lot(*[MEASURED] * 5, sixth), lot_size=6)
    assert (verdicts(found)["6"], found.verdict) == (part, verdict)


def test_a_gauged_pattern_is_no_mere_look(judge):
    parts = [MEASURED | {"flange.gauge": "go"}] * 5
    assert judge(SPROCKET_1785 + FLANGE, lot(*parts, SEEN)).verdict == "accept"
    assert judge(SPROCKET_1785 + FLANGE, lot(*parts, SEEN | {"flange.gauge": "go"})).verdict == "hold"


def test_another_standard_knows_no_part_that_is_only_looked_at(judge):
    found = judge(SPROCKET, lot(*[{"over_pins": 162.2}] * 5, {"marking": "OK"}))
    assert (verdicts(found)["6"], found["lot"]["looked_at"]) == ("incomplete", 0)


@pytest.mark.parametrize(
    ("measured", "cracked", "verdict"),
    [(8, 0, "accept"), (7, 0, "hold"), (7, 1, "hold"), (8, 1, "accept"), (8, 2, "reject")],
)
def test_a_look_fills_no_named_sample_but_its_failure_counts(judge, measured, cracked, verdict):
    parts = [*[MEASURED] * measured, *[CRACKED] * cracked, *[SEEN] * (20 - measured - cracked)]
    found = judge(SPROCKET_1785 + "[acceptance]\nsample_size = 8\naccept = 1", lot(*parts), lot_size=20)
    assert found.verdict == verdict and "the acceptance number stays" not in said(found)


@pytest.mark.parametrize(("plan", "verdict"), [("", "hold"), ("[acceptance]\nsample_size = 8", "accept")])
def test_only_a_plan_of_its_own_lets_a_spec_sample_by_eye(judge, plan, verdict):
    spec = f'{SPROCKET_1785}[inspection]\nrequire = ["appearance"]\n{plan}'
    assert judge(spec, lot(*[SEEN] * 8), lot_size=20).verdict == verdict


@pytest.mark.parametrize(
    ("n", "accept", "weaker"), [(4, 0, True), (5, 0, False), (5, 1, True), (8, 1, True), (13, 1, False)]
)
def test_a_plan_that_is_weaker_than_the_standards_is_warned_of(judge, n, accept, weaker):
    """One time in ten, five of 120 pass 36 % of bad parts; 8 with Ac = 1 pass 39 %, and 13 pass 25 %."""
    spec = f"{SPROCKET_1785}[acceptance]\nsample_size = {n}\naccept = {accept}"
    assert ("is weaker than" in said(judge(spec, lot(MEASURED), lot_size=120))) == weaker


def test_hardness_on_one_face_is_named_as_not_done(judge):
    assert "not done" not in said(judge(STEEL, lot(*[ALL_OF_1785] * 5)))
    assert "not done: hardness_spread." in said(judge(STEEL, lot(*[ALL_OF_1785 | {"hardness": 45}] * 5)))


def test_the_report_and_the_audit_tell_a_look_from_a_measurement(run, write):
    readings = write("a.csv", lot(*[MEASURED] * 5, CRACKED, *[SEEN] * 14))
    assert run("inspect", write("s.toml", SPROCKET_1785), readings, "--supplier", "S").status == 1
    text = " ".join(pages("reports/a.pdf"))
    assert "5 parts were measured, and 15 only looked at" in text and "20 go looked at" in text
    assert run("records", "verify", "--rejudge", 1).status == 0
    (supplier,) = run("audit", "--json").json["suppliers"]
    assert (supplier["inspected"], supplier["nonconforming"]) == (6, 1)


@pytest.mark.parametrize(
    ("spec", "readings", "count"),
    [
        (STEEL, ALL_OF_1785, 5),
        (SPROCKET + "fillet = 1\n", ALL_OF_6375, 1),
        (chain("208B", "pitches = 25"), ALL_OF_A_CHAIN, 1),
        (stamped("6205"), ALL_OF_A_BEARING, 1),
    ],
    ids=["1785", "6375", "chain", "bearing"],
)
def test_complete_requires_each_check_of_a_standard(judge, spec, readings, count):
    assert judge(spec + COMPLETE, lot(*[readings] * count)).verdict == "accept"
    for name in readings:
        found = judge(spec + COMPLETE, lot(*[readings] * (count - 1), without(readings, name)))
        assert found.verdict == "hold" and name in " ".join(found["reasons"]), name


def test_complete_asks_the_same_of_iso_606_as_of_tcvn_6375():
    iso = plan_of(sprocket("08B", 19, "bore = 25", standard="ISO 606") + COMPLETE)
    assert iso.required == plan_of(SPROCKET + COMPLETE).required


@pytest.mark.parametrize(("seen", "verdict"), [(15, "accept"), (14, "hold")])
def test_complete_requires_the_appearance_of_the_whole_lot(judge, seen, verdict):
    parts = lot(*[ALL_OF_1785] * 5, *[SEEN] * seen)
    found = judge(STEEL + COMPLETE, parts, lot_size=20)
    assert found.verdict == verdict
    assert ("on 20 parts, and has them on 19: appearance." in said(found)) == (verdict == "hold")
    assert judge(STEEL, parts, lot_size=20).verdict == "accept"


@pytest.mark.parametrize(("whole", "verdict"), [(5, "accept"), (4, "hold")])
@pytest.mark.parametrize("plan", ["", "[acceptance]\nsample_size = 8", "[acceptance]\nsample_size = 2"])
def test_complete_requires_the_rest_on_five_however_many_were_measured(judge, whole, verdict, plan):
    parts = lot(*[ALL_OF_1785] * whole, *[MEASURED] * (8 - whole))
    assert judge(STEEL + COMPLETE + plan, parts, lot_size=8).verdict == verdict


def test_one_tensile_test_will_do_but_every_chain_takes_the_proof_load(judge):
    spec, untested = chain("208B", "pitches = 25") + COMPLETE, without(ALL_OF_A_CHAIN, "tensile_strength")
    assert judge(spec, lot(ALL_OF_A_CHAIN, untested)).verdict == "accept"
    assert judge(spec, lot(untested, untested)).verdict == "hold"
    assert judge(spec, lot(ALL_OF_A_CHAIN, without(untested, "proof_test"))).verdict == "hold"


@pytest.mark.parametrize(
    ("spec", "keys"), [(SPROCKET_1785, ["material", "bore"]), (sprocket("208B", 19), ["fillet", "bore"])]
)
def test_complete_names_the_keys_that_the_spec_lacks(judge, spec, keys):
    found = judge(spec + COMPLETE, lot({"marking": "OK", "radial_runout": 0.1}))
    assert [key for key in keys if f"Add [sprocket] {key}" not in said(found)] == []


def test_a_key_is_asked_for_once(judge):
    found = judge(SPROCKET_1785 + 'material = "carbon steel"\n' + COMPLETE, lot(*[ALL_OF_1785] * 5))
    assert found.verdict == "hold" and said(found).count("[sprocket] bore") == 1


def test_complete_adds_to_require(judge):
    spec = STEEL + COMPLETE + 'require = ["case_depth"]'
    assert judge(spec, lot(*[ALL_OF_1785] * 5, {"case_depth": 3} | SEEN)).verdict == "accept"
    assert judge(spec, lot(*[ALL_OF_1785] * 5, MEASURED)).verdict == "hold"
    assert judge(spec, lot(*[without(ALL_OF_1785, "over_pins")] * 5)).verdict == "hold"
    assert ("flange.position",) in plan_of(FLANGE + COMPLETE + "require = []").required


def test_complete_leaves_out_what_is_ignored_and_what_polyamide_lacks(judge):
    spec = SPROCKET_1785 + f'material = "polyamide"\nbore = 30\n{COMPLETE}'
    plate = without(without(without(ALL_OF_1785, "hardness"), "case_depth"), "hub_diameter")
    assert judge(spec, lot(*[plate] * 5)).verdict == "hold"
    assert judge(spec + 'ignore = ["hub_diameter"]', lot(*[plate] * 5)).verdict == "accept"


def test_complete_does_not_hide_a_spread_in_the_guard_band(judge):
    guarded = '[acceptance]\nrule = "guarded"\n[uncertainty]\n"hard*" = 1\n"*" = 0.001'
    parts = lot(*[ALL_OF_1785] * 5, MEASURED | {"hardness": [42, 47]})
    assert verdicts(judge(STEEL + COMPLETE + guarded, parts))["6"] == "undecided"


def test_qc_limits_says_what_complete_requires(run, write):
    spec = write("s.toml", STEEL + COMPLETE)
    text, quotas = run("limits", spec).out, run("limits", spec, "--json").json["required_of_lot"]
    assert "Required of at least 5 parts of the lot are" in text and "measured or not, is appearance." in text
    assert {"names": ["appearance"], "parts": None} in quotas and {"names": ["bore"], "parts": 5} in quotas


@pytest.mark.parametrize("lang", ["en", "vi"])
def test_a_complete_bench_sheet_is_read_back(run, write, lang):
    spec = write("s.toml", STEEL + COMPLETE)
    rows = list(
        csv.reader(io.StringIO(run("template", spec, "--parts", 7, "--lang", lang).out.lstrip("\ufeff")))
    )
    header = next(row for row in rows if row[:1] == ["part"])
    readings = ALL_OF_1785 | {"hardness_1": 44, "hardness_2": 45}
    for row in rows[-7:]:
        row[1:] = [(readings if int(row[0]) <= 5 else SEEN).get(name, "") for name in header[1:]]
    found = run("inspect", spec, write("t.csv", sheet(*rows)), "--lot-size", 7, "--dry-run", "--json").json
    assert (found["verdict"], found["remarks"], found["not_inspected"]) == ("accept", [], [])
