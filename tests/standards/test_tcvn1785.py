import math

import pytest

from qc import InputError
from qc.plan import LotRule
from qc.standards.tables import table
from qc.standards.tcvn1785 import profiles
from qc.standards.tcvn1785.profiles import Profile, Teeth
from qc.wording import Message
from tests.helpers import one_part, rows_of, said
from tests.standards.helpers import (
    ATTRIBUTE,
    LONG,
    MAGNITUDE,
    below,
    cos,
    cot,
    errata_of,
    flat,
    it,
    notes,
    plan_of,
    rounded,
    sin,
    sources,
    span,
    wanted,
    ways_of_judging,
    width,
)
from tests.standards.helpers import sprocket_1785 as sprocket


def sizes(pitch, roller, more=""):
    return f"pitch = {pitch}\nroller_diameter = {roller}\n{more}"


@pytest.mark.parametrize(
    ("spec", "root", "chord", "pins", "tip", "pitch", "runout"),
    [
        (sprocket(20, "class = 2"), (109.49, 109.71), None, (133.31, 133.53), 130.4, 0.080, 0.25),
        (sprocket(25, "class = 1"), (139.77, 139.93), (139.47, 139.63), (163.29, 163.45), 160.9, 0.032, 0.10),
        (
            sprocket(25, 'class = 3\nprofile = "offset"'),
            (139.53, 139.93),
            (139.19, 139.59),
            (163.01, 163.41),
            160.9,
            0.2,
            0.63,
        ),
    ],
)
def test_worked_sprockets(limits, spec, root, chord, pins, tip, pitch, runout):
    found = limits(spec)
    assert [span(found.get(name)) for name in ("root_diameter", "root_chord", "over_pins")] == [
        root,
        chord,
        pins,
    ]
    assert [found[name]["upper"] for name in ("tip_diameter", "pitch_difference", "radial_runout")] == [
        tip,
        pitch,
        runout,
    ]
    assert (found["over_pins"]["basis"], found["pitch_difference"]["basis"]) == ("inferred", "printed")


def test_annex_4_diameters():
    rows = rows_of("printed/tcvn1785_annex4_diameters.csv")
    assert len(rows) == 1082
    for row in rows:
        for profile in (Profile.CONCENTRIC, Profile.OFFSET):
            teeth = Teeth(float(row["t"]), float(row["D"]), int(row["z"]), profile, 0.5)
            for column, ours, within in (
                ("Dc", teeth.dc, 0.062),
                ("Di", teeth.di, 0.062),
                (f"Lx_{profile}", teeth.lx, 0.062),
                ("De", teeth.de, 0.4),
            ):
                assert not row[column] or abs(float(row[column]) - ours) <= within, (row, column)


def test_annex_4_profiles():
    rows = [row for row in rows_of("printed/tcvn1785_annex4_profile.csv") if not row["misprint"]]
    assert len(rows) > 1000
    for row in rows:
        tooth = profiles.construction(float(row["D"]), int(row["z"]))
        reach = 0.8 * float(row["D"])
        ours = {"r2": tooth.r2, "X1": reach * math.sin(tooth.alpha), "Y1": reach * math.cos(tooth.alpha)}
        for column in ("r2", "X1", "Y1"):
            assert not row[column] or abs(float(row[column]) - ours[column]) <= 0.035, (row, column)


def test_arc_profile(limits):
    """Dc = 19.05 / sin 15° = 73.6036; r = 0.505 × 11.91."""
    found = limits(sprocket(12, 'class = 2\nprofile = "arc"'))
    assert (found["root_diameter"]["upper"], found["tip_diameter"]["upper"]) == (61.57, 83.1)


def test_a_chain_by_its_sizes(limits):
    links = "pitch = 25.4\nroller_diameter = 15.88\ninner_width = 15.88\nstrands = 2\nstrand_spacing = 29.29"
    found = limits(sprocket(20, 'class = 2\nmaterial = "Cast Iron"', links))
    assert (span(found["tooth_width"]), span(found["rim_width"])) == ((14.12, 14.3), (43.05, 43.3))
    assert (span(found["hardness"]), found["hardness"]["unit"], found["hardness_spread"]["upper"]) == (
        (321, 429),
        "HB",
        50,
    )
    assert (
        found["hub_diameter"]["upper"],
        found["case_depth"]["lower"],
        found["side_roughness"]["upper"],
    ) == (127, 2.5, 10)


def test_long_pitch_gets_nominals_and_invents_no_limit(limits):
    """Dc = 100 / sin 18° = 323.6068."""
    found = limits(sprocket(10, "", LONG))
    assert (span(found["root_diameter"]), span(found["over_pins"])) == ((None, 293.61), (None, 353.61))
    assert (found["tip_diameter"]["nominal"], found["gap_offset"]["nominal"]) == (372.8, 5)
    assert span(found["pitch_difference"]) == span(found["radial_runout"]) == (None, None)
    assert "table 9" in found["pitch_difference"]["derivation"]


def test_two_starts(limits):
    """Dc = 100 / sin 18°; De = 100(0.31 + cot 9° / 2); pitch = Dc·sin 9°."""
    found = limits(sprocket(20, "starts = 2", LONG))
    assert [found[name]["nominal"] for name in ("root_diameter", "tip_diameter", "pitch")] == [
        293.61,
        346.7,
        50.62,
    ]


def test_long_pitch_can_fail_but_not_pass_until_the_drawing_gives_its_limits(judge):
    spec = sprocket(10, "", LONG)
    assert judge(spec, one_part(root_diameter=293.7, pitch_difference=0.1)).verdict == "reject"
    held = judge(spec, one_part(root_diameter=293.5, pitch_difference=0.1))
    assert held.verdict == "hold"
    assert "[limits.root_diameter]" in said(held) and "[limits.pitch_difference]" in said(held)
    spec += "[limits.root_diameter]\nlower = 293\n[limits.pitch_difference]\nupper = 0.3\n"
    assert judge(spec, one_part(over_pins=353.2, pitch_difference=0.1)).verdict == "accept"
    assert judge(spec, one_part(over_pins=352.9, pitch_difference=0.1)).verdict == "reject"


@pytest.mark.parametrize(
    ("grade", "profile", "z", "k"),
    [
        (1, "concentric", 7, 0.58),
        (2, "offset", 17, 0.56),
        (3, "arc", 13, None),
        (1, "offset", 124, 0.5),
        (3, "concentric", 18, 0.53),
    ],
)
def test_tables_1_2_and_8_for_every_pitch_and_roller(limits, grade, profile, z, k):
    root_grade, tip_grade = {1: (10, 11), 2: (11, 12), 3: (12, 14)}[grade]
    for t, d in {(float(row["t"]), float(row["D"])) for row in table("tcvn1785/chains")}:
        dc, r = t / sin(180 / z), 0.505 * d if profile == "arc" else 0.5025 * d + 0.05
        di, cosine = dc - 2 * r, cos((95 if profile == "offset" else 90) / z)
        de = rounded(dc + 0.8 * d if profile == "arc" else t * (k + cot(180 / z)), 1)
        root = it(root_grade, rounded(di))
        expected = {
            "root_diameter": below(rounded(di), root),
            "over_pins": below(rounded((di + d) * cosine + d if z % 2 else di + 2 * d), root),
            "root_chord": below(rounded(dc * cosine - 2 * r), root) if z % 2 else None,
            "tip_diameter": below(de, it(tip_grade, de)),
            "seating_radius": (rounded(r), round(rounded(r) + it(root_grade, rounded(2 * r)) / 2, 6)),
            "tooth_width": below(9, it(tip_grade, 9)),
            "hub_diameter": (None, rounded(dc - 1.4 * t, 0)),
            "fillet_radius": (1.5, 2.5),
        }
        found = limits(
            sprocket(z, f'class = {grade}\nprofile = "{profile}"', sizes(t, d, "inner_width = 10"))
        )
        assert {name: span(found.get(name)) for name in expected} == expected
        nominals = [
            found[name]["nominal"] for name in ("pitch", "pitch_diameter", "side_height", "side_radius")
        ]
        assert nominals == [t, rounded(dc), rounded(0.8 * d, 1), rounded(1.5 * d, 1)]


def test_every_named_chain_has_the_sizes_of_annex_4(limits):
    for row in table("tcvn1785/chains"):
        found = limits(sprocket(20, "class = 2", f'chain = "{row["chain"].lower().replace(".", ",")}"'))
        assert found["pitch"]["nominal"] == float(row["t"])
        assert found["side_radius"]["nominal"] == rounded(1.5 * float(row["D"]), 1)
        assert ("rim_width" in found) == (row["strands"] != "1")
        for name in ("tooth_width", "rim_width"):
            if row[name]:
                assert span(found[name]) == below(float(row[name]), it(12, float(row[name])))


@pytest.mark.parametrize(("z", "k"), [(11, 0.58), (12, 0.56), (17, 0.56), (18, 0.53), (35, 0.53), (36, 0.50)])
def test_both_sides_of_each_step_of_the_tip_factor(limits, z, k):
    assert limits(sprocket(z, "class = 2"))["tip_diameter"]["upper"] == rounded(19.05 * (k + cot(180 / z)), 1)


@pytest.mark.parametrize(
    ("de", "tolerance"), [(500, 1.55), (500.1, 2.0), (800, 2.0), (800.1, 2.4), (1250, 2.4), (1250.1, 3.0)]
)
def test_both_sides_of_each_step_of_a_large_tip_in_class_3(limits, de, tolerance):
    t = de / (0.5 + cot(180 / 40))
    assert span(limits(sprocket(40, "class = 3", sizes(t, 0.6 * t)))["tip_diameter"]) == below(de, tolerance)


def with_pitch_diameter(dc, grade, near):
    """A sprocket of just this Dc, whose pitch is near the one asked for."""
    z = min(max(round(math.pi * dc / near), 7), 125)
    t = dc * sin(180 / z)
    return sprocket(z, f"class = {grade}", sizes(t, 0.6 * t))


def test_both_ends_of_every_cell_of_the_runouts(limits):
    for row in table("tcvn1785/runout"):
        for dc in (max(float(row["diameter_over"]) + 0.01, 50), float(row["diameter_upto"] or 2000)):
            found = limits(with_pitch_diameter(dc, row["accuracy_class"], near=25))
            assert (
                span(found["radial_runout"])
                == span(found["axial_runout"])
                == (None, int(row["limit_um"]) / 1000)
            )


def test_every_cell_of_the_pitch_difference(limits):
    """Up to 20 mm pitch, 125 teeth do not reach the step over 800."""
    for row in table("tcvn1785/pitch_difference"):
        near = {"0": 16, "20": 30, "35": 45, "55": 70}[row["pitch_over"]]
        dc = max(float(row["diameter_over"]) + 0.01, 2.5 * near)
        if (row["pitch_over"], row["diameter_over"]) != ("0", "800"):
            found = limits(with_pitch_diameter(dc, row["accuracy_class"], near))
            assert span(found["pitch_difference"]) == (None, int(row["limit_um"]) / 1000), row


@pytest.mark.parametrize(
    ("t", "limit"), [(20, 0.08), (20.01, 0.1), (35, 0.1), (35.01, 0.12), (55, 0.12), (55.01, 0.16)]
)
def test_both_sides_of_each_step_of_the_pitch(limits, t, limit):
    z = round(math.pi * 200 / t)
    assert limits(sprocket(z, "class = 2", sizes(t, 0.6 * t)))["pitch_difference"]["upper"] == limit


def test_an_absent_cell_gives_no_limit(limits):
    found = limits(sprocket(125, "class = 2", sizes(35, 20)))["pitch_difference"]
    assert span(found) == (None, None) and "[limits.pitch_difference]" in found["derivation"]


@pytest.mark.parametrize(
    ("material", "hardness", "scale", "spread"),
    [
        ("carbon steel", (40, 50), "HRC", 5),
        ("cast steel", (40, 50), "HRC", 5),
        ("alloy steel", (55, 60), "HRC", 5),
        ("cast iron", (321, 429), "HB", 50),
    ],
)
def test_hardness(limits, material, hardness, scale, spread):
    spec = sprocket(20, f'class = 2\nmaterial = "{material}"')
    found, ways = limits(spec), ways_of_judging(spec)
    assert (span(found["hardness"]), span(found["hardness_spread"])) == (hardness, (None, spread))
    assert (ways["hardness"], ways["hardness_spread"]) == (
        ("size", scale, None, 1),
        ("range", scale, "hardness", 2),
    )


def test_polyamide_is_not_hardened(limits):
    assert not {"hardness", "hardness_spread", "case_depth"} & set(
        limits(sprocket(20, 'class = 2\nmaterial = "polyamide"'))
    )


@pytest.mark.parametrize(("b", "depth"), [(3, 1.0), (3.1, 1.5), (6, 1.5), (6.1, 2.5)])
def test_both_sides_of_each_step_of_the_case_depth(b, depth):
    size = plan_of(sprocket(20, f"class = 2\ninner_width = {b / 0.9}")).characteristics["case_depth"]
    assert (size.lower, size.upper, size.expected) == (depth, None, depth)


def test_bore_and_roughness(limits):
    found = limits(sprocket(20, "class = 2\nbore = 30"))
    assert [span(found[name]) for name in ("bore", "side_roughness", "profile_roughness")] == [
        (30, 30.033),
        (None, 10),
        (None, 5),
    ]


@pytest.mark.parametrize(("strands", "rim"), [(2, 117.0), (3, 144.1)])
def test_rim_widths_of_table_6(limits, strands, rim):
    """0.88 × 100 + 29.04, and 0.86 × 100 + 2 × 29.04."""
    links = sizes(25.4, 15.88, f"inner_width = 100\nstrands = {strands}\nstrand_spacing = 29.04")
    found = limits(sprocket(20, "class = 1", links))["rim_width"]
    assert span(found) == below(rim, it(11, rim))
    assert found["errata"] == ["1785/rim", "1785/fields"]


def test_an_inner_width_beside_a_name_takes_the_place_of_the_annex(limits):
    links = 'chain = "CL2-25.4-114000"\npitch = 25.4\nroller_diameter = 15.88\nstrands = 2'
    found = limits(sprocket(20, "class = 2\ninner_width = 15.88\nstrand_spacing = 29.29", links))
    assert (found["tooth_width"]["upper"], found["rim_width"]["upper"]) == (14.3, 43.3)


@pytest.mark.parametrize(
    ("links", "wants"),
    [
        (
            sizes(25.4, 15.88),
            {"tooth_width": "[sprocket] inner_width", "case_depth": "[sprocket] inner_width"},
        ),
        (
            sizes(25.4, 15.88, "inner_width = 16\nstrands = 2"),
            {"rim_width": "[sprocket] inner_width, strand_spacing"},
        ),
        (
            sizes(25.4, 15.88, "inner_width = 16\nstrands = 4\nstrand_spacing = 30"),
            {"rim_width": "[limits.rim_width]"},
        ),
        ('chain = "CL4N-38.1-600000"', {"rim_width": "[limits.rim_width]"}),
    ],
)
def test_what_the_spec_leaves_open_has_no_limit_and_cannot_pass(limits, links, wants):
    spec = sprocket(20, "class = 2", links)
    assert wanted(spec) == wants | {"hardness": "[sprocket] material"}
    found = limits(spec)
    assert all(span(found[name]) == (None, None) for name in (*wants, "hardness"))
    assert found["case_depth"]["basis"] == "inferred"


def test_a_drawing_may_limit_the_rim_of_one_strand(limits):
    assert limits(sprocket(20, "class = 2") + "[limits.rim_width]\nupper = 12")["rim_width"]["upper"] == 12


def test_the_short_pitch_rules_end_at_a_ratio_of_two(limits):
    assert limits(sprocket(20, "class = 2", sizes(20, 10)))["root_diameter"]["lower"] is not None
    assert limits(sprocket(20, "class = 2", sizes(20.01, 10)))["root_diameter"]["lower"] is None


@pytest.mark.parametrize(
    ("z", "k", "angle"),
    [
        (7, 0.65, 72),
        (10, 0.65, 72),
        (11, 0.5, 72),
        (14, 0.5, 72),
        (15, 0.5, 60),
        (25, 0.5, 60),
        (26, 0.65, 60),
        (32, 0.65, 60),
        (33, 0.65, 48),
        (125, 0.65, 48),
    ],
)
def test_tables_3_5_and_7_at_both_sides_of_each_step(limits, z, k, angle):
    found = limits(sprocket(z, "", sizes(63, 20.5, "inner_width = 23")))
    dc = 63 / sin(180 / z)
    di = dc - 20.5
    measured = {"root_chord": rounded(di * cos(90 / z))} if z % 2 else {"over_pins": rounded(di + 41)}
    assert {name: size["nominal"] for name, size in found.items() if size["nominal"]} == measured | {
        "root_diameter": rounded(di),
        "tip_diameter": rounded(63 * (k + cot(180 / z)), 1),
        "pitch": 63,
        "pitch_diameter": rounded(dc),
        "gap_offset": rounded(min(0.005 * 63 * z, 5)),
        "gap_angle": angle,
        "tooth_width": 20.7,
        "side_height": 16.4,
        "side_radius": 30.8,
    }
    uppers = measured | {
        "root_diameter": rounded(di),
        "seating_radius": 10.25,
        "hub_diameter": rounded(dc - 0.8 * 63, 0),
    }
    assert {name: span(found[name]) for name in uppers} == {
        name: (None, upper) for name, upper in uppers.items()
    }


@pytest.mark.parametrize(("z", "angle"), [(14, 72), (15, 60), (65, 60), (66, 48)])
def test_table_4_at_both_sides_of_each_step(limits, z, angle):
    found = limits(sprocket(z, "starts = 2", sizes(63, 21)))
    dc = 63 / sin(360 / z)
    assert [
        found[name]["nominal"] for name in ("root_diameter", "tip_diameter", "gap_offset", "gap_angle")
    ] == [
        rounded(dc - 21),
        rounded(63 * (0.35 - 0.002 * z + cot(180 / z) / 2), 1),
        rounded(min(0.063 * z, 2.5)),
        angle,
    ]
    assert not {"over_pins", "root_chord"} & set(found)
    assert found["pitch"]["clause"] == "TCVN 1785-76 table 4"


def test_what_table_9_has_lost_is_wanted_from_the_drawing():
    spec = sprocket(10, 'material = "cast iron"', LONG + "\nstrands = 2\nstrand_spacing = 50")
    lost = ("pitch_difference", "radial_runout", "axial_runout", "rim_width")
    assert wanted(spec) == {name: f"[limits.{name}]" for name in lost} | {
        name: f"[limits.{name}] lower" for name in ("root_diameter", "over_pins")
    }
    assert "root_diameter" in wanted(spec + "[limits.root_diameter]\nupper = 293.5")
    assert "root_diameter" not in wanted(spec + "[limits.root_diameter]\nlower = 293")


EVERY_SPROCKET = {
    "hardness": ("2.3", "printed"),
    "hardness_spread": ("3.2", "printed"),
    "case_depth": ("2.4", "inferred"),
    "bore": ("2.6", "inferred"),
    "side_roughness": ("2.5", "inferred"),
    "profile_roughness": ("2.5", "inferred"),
    "appearance": ("3.1", "printed"),
    "profile": ("3.4", "printed"),
    "marking": ("4.1", "printed"),
}
SECTION = ("hub_diameter", "side_height", "side_radius", "fillet_radius")
WHOLE = 'class = 2\nbore = 30\nmaterial = "cast iron"\n'


def in_1785(clauses):
    return {name: (f"TCVN 1785-76 {clause}", basis) for name, (clause, basis) in clauses.items()}


@pytest.mark.parametrize(("profile", "number"), [("concentric", 1), ("arc", 2)])
def test_each_short_pitch_limit_names_its_clause_and_its_errata(limits, profile, number):
    found = limits(sprocket(17, f'{WHOLE}profile = "{profile}"', 'chain = "CL2-12.7-32000"'))
    roots, widths = ("root_diameter", "root_chord", "over_pins"), ("tooth_width", "rim_width")
    expected = dict.fromkeys(
        (*roots, "tip_diameter", "seating_radius"), (f"table {number}; 2.7, table 8", "inferred")
    )
    expected |= dict.fromkeys(widths, ("annex 4; 2.7, table 8", "inferred"))
    expected |= dict.fromkeys(
        ("pitch_difference", "radial_runout", "axial_runout"), ("2.7, table 8", "printed")
    )
    expected |= dict.fromkeys(SECTION, ("table 6", "corrected"))
    expected |= {
        "over_pins": ("3.6; 2.7, table 8", "inferred"),
        "pitch": ("3.3", "printed"),
        "pitch_diameter": (f"table {number}", "printed"),
    }
    assert sources(found) == in_1785(expected | EVERY_SPROCKET)

    errata = {name: {"1785/fields"} for name in (*roots, *widths, "tip_diameter", "seating_radius")}
    errata["tooth_width"].add("1785/CL2-12.7-32000/tooth_width")
    if profile != "arc":
        errata |= {name: {"1785/fields", "1785/formulas"} for name in (*roots, "tip_diameter")}
        errata["tip_diameter"].add("1785/tip-factor")
    errata |= {name: {"1785/table-6-range"} for name in SECTION}
    errata["hub_diameter"].add("1785/hub")  # the annex prints 52, where table 6 gives 51
    assert errata_of(found) == errata


@pytest.mark.parametrize(("z", "measured"), [(10, "over_pins"), (11, "root_chord")])
def test_each_long_pitch_limit_names_its_clause_and_its_errata(limits, z, measured):
    found = limits(sprocket(z, WHOLE + "strands = 2", LONG))
    lost = ("pitch_difference", "radial_runout", "axial_runout")
    of_table_3 = ("root_diameter", "seating_radius", "tip_diameter", "pitch", "pitch_diameter", "gap_offset")
    expected = dict.fromkeys(of_table_3, ("table 3", "printed"))
    expected |= dict.fromkeys(lost, ("2.7, table 9", "printed"))
    expected |= dict.fromkeys((*SECTION, "tooth_width"), ("table 7", "printed"))
    expected |= {
        measured: ("table 3", "inferred"),
        "gap_angle": ("table 5", "printed"),
        "rim_width": ("table 6", "printed"),
    }
    assert sources(found) == in_1785(expected | EVERY_SPROCKET)
    assert errata_of(found) == {name: {"1785/table-9"} for name in (*lost, "root_diameter", measured)}


@pytest.mark.parametrize(
    ("spec", "further", "roots", "pin", "roller"),
    [
        (sprocket(21, "class = 2"), {}, {"over_pins", "root_chord"}, 11.91, 12.07),
        (sprocket(21, "", LONG), {"gap_angle": ("size", "deg", None, 1)}, {"root_chord"}, 30, 30),
    ],
)
def test_how_a_sprocket_is_measured_and_judged(spec, further, roots, pin, roller):
    assert ways_of_judging(spec) == {
        "pitch_difference": ("range", "mm", "pitch", 21),
        "hardness": ("size", "HRC", None, 1),
        **dict.fromkeys(("radial_runout", "axial_runout", "hub_diameter"), MAGNITUDE),
        **dict.fromkeys(("side_roughness", "profile_roughness"), ("magnitude", "µm", None, 1)),
        **dict.fromkeys(("appearance", "profile", "marking"), ATTRIBUTE),
        **further,
    }
    plan = plan_of(spec)
    assert [set(group) for group in plan.required] == [{"root_diameter", *roots}, {"pitch_difference"}]
    assert plan.subject.bench == (
        Message("bench.check_pins", pin=pin, gap=11),
        Message("bench.pitch_rollers", roller=roller),
        Message("bench.looked_at", n=5),
    )
    of_clause_2 = ("hardness", "case_depth", "side_roughness", "profile_roughness", "bore")
    of_clause_3 = ("hardness_spread", "pitch_difference", "profile", "radial_runout", "axial_runout")
    assert plan.lot_rule == LotRule("TCVN 1785-76 3.1", 200, 5, ("appearance",), of_clause_2 + of_clause_3)
    assert plan.characteristics["seating_radius"].expected == pytest.approx(roller / 2, abs=0.01)


def test_only_counts_outside_the_series_are_noted():
    silent = [
        z for z in range(7, 82) if notes(sprocket(z, "class = 2")) != {"note.tooth_count": {"teeth": z}}
    ]
    assert silent == [9, 10, 11, 12, 14, 16, 18, 20, 25, 32, 40, 46, 48, 50, 63, 80]


@pytest.mark.parametrize(
    ("z", "more", "key", "values"),
    [
        (8, 'profile = "arc"', "note.arc_teeth", {"teeth": 8}),
        (9, 'profile = "arc"', "note.arc_teeth", None),
        (19, 'profile = "arc"', "note.arc_teeth", None),
        (20, 'profile = "arc"', "note.arc_teeth", {"teeth": 20}),
        (40, 'material = "carbon steel"', "note.carbon_steel", None),
        (41, 'material = "carbon steel"', "note.carbon_steel", {"teeth": 41}),
        (41, 'material = "cast steel"', "note.carbon_steel", {"teeth": 41}),
        (41, 'material = "alloy steel"', "note.carbon_steel", None),
        (20, "tip_factor = 0.53", "note.tip_factor", None),
        (20, "tip_factor = 0.52", "note.tip_factor", {"factor": 0.52, "least": 0.53}),
    ],
)
def test_departures_from_the_standards_advice_are_noted(z, more, key, values):
    assert notes(sprocket(z, f"class = 2\n{more}")).get(key) == values


def constructed(offset):
    """Table 1 for D = 11.91 and 20 teeth: α = 52°, β = 15.2°, φ = 13.8°."""
    r, r1 = 0.5025 * 11.91 + 0.05, 1.3025 * 11.91 + 0.05
    r2 = 11.91 * (1.24 * cos(13.8) + 0.8 * cos(15.2) - 1.3025) - 0.05
    fg = 11.91 * (1.24 * sin(13.8) - 0.8 * sin(15.2))
    return [offset / 2, 0, r * math.radians(52), 1 / r, r1 * math.radians(15.2), 1 / r1, fg, 0, r2, -1 / r2]


@pytest.mark.parametrize(
    ("spec", "pin", "flank", "sketch"),
    [
        (sprocket(20, "class = 2"), 11.91, constructed(0), False),
        (sprocket(20, 'class = 2\nprofile = "offset"'), 11.91, constructed(0.03 * 19.05), False),
        (
            sprocket(12, 'class = 2\nprofile = "arc"', sizes(30, 20)),
            20,
            [10.1 * math.pi / 3, 1 / 10.1, 30, -1 / 36],
            True,
        ),
        (
            sprocket(13, 'class = 2\nprofile = "arc"', sizes(30, 20)),
            20,
            [10.1 * math.pi / 3, 1 / 10.1, 30, -1 / 90],
            True,
        ),
        (sprocket(10, "", LONG), 30, [2.5, 0, 15 * math.radians(54), 1 / 15, 100, 0], True),
    ],
)
def test_the_picture_follows_the_profile(spec, pin, flank, sketch):
    plan = plan_of(spec)
    outline, rows = plan.subject.outline, plan.characteristics
    assert flat(outline.flank) == pytest.approx(flank)
    assert (outline.gaps, outline.pin, outline.schematic) == (rows["pitch_difference"].readings, pin, sketch)
    for name in ("pitch_diameter", "root_diameter", "tip_diameter"):
        assert getattr(outline, name) == pytest.approx(rows[name].nominal, abs=0.05)


@pytest.mark.parametrize(
    ("spec", "words"),
    [
        (sprocket(20, ""), "class = 1, 2 or 3"),
        (sprocket(20, "class = 4"), "not one of 1, 2, 3"),
        (sprocket(20, "starts = 2", sizes(29.9, 10)), "t/D of 3.*has 2.99"),
        (sprocket(6, "class = 2"), "teeth = 6 .*from 7 to 125; the nearest are 7 and 8"),
        (sprocket(126, "class = 2"), "nearest are 124 and 125"),
        (sprocket(20.5, "class = 2"), "nearest are 20 and 21"),
        (sprocket(13, "starts = 2", LONG), "from 14"),
        (
            sprocket(20, "class = 2", 'chain = "CL-19.05-2500"'),
            '"CL-19.05-2500" is not.*mean "CL-19.05-25000"',
        ),
        (sprocket(20, "class = 2", "pitch = 20"), "both pitch and roller_diameter"),
        (sprocket(20, "class = 2", "roller_diameter = 20"), "both pitch and roller_diameter"),
        (sprocket(20, "class = 2", sizes(20, 20)), "roller_diameter = 20 must be less than pitch = 20"),
        (sprocket(20, "class = 2\npitch = 19"), "CL-19.05-25000 has pitch = 19.05, not 19;"),
        (sprocket(20, "class = 2\nroller_diameter = 12"), "has roller_diameter = 11.91, not 12;"),
        (sprocket(20, "class = 2\nstrands = 2"), "has strands = 1, not 2;"),
        (sprocket(12, 'class = 2\nprofile = "arc"\ntip_factor = 0.5'), "takes no tip_factor"),
        (sprocket(20, "class = 3", LONG), "not class 3"),
        (sprocket(20, 'profile = "arc"', LONG), "profile belongs to"),
        (sprocket(20, "tip_factor = 0.5", LONG), "tip_factor belongs to"),
    ],
)
def test_refusals(limits, spec, words):
    with pytest.raises(InputError, match=words):
        limits(spec)


def test_the_drawings_tip_factor_sets_the_tip(limits):
    """19.05 × (0.5 + cot 9°), in h12."""
    found = limits(sprocket(20, "class = 2\ntip_factor = 0.5"))["tip_diameter"]
    assert (found["upper"], width(found)) == (129.8, 0.4)
