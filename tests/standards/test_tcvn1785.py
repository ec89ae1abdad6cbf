import math

import pytest

from qc import InputError
from qc.standards.tables import table
from qc.standards.tcvn1785 import profiles
from qc.standards.tcvn1785.profiles import Profile, Teeth
from tests.helpers import one_part, rows_of, said

LONG = "pitch = 100\nroller_diameter = 30\ninner_width = 32"


def sprocket(teeth, more, chain='chain = "CL-19.05-25000"'):
    return f'[sprocket]\nstandard = "TCVN 1785"\n{chain}\nteeth = {teeth}\n{more}\n'


def span(row):
    return row and (row["lower"], row["upper"])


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


def test_every_named_chain_in_every_class_and_profile(limits):
    for row in table("tcvn1785/chains"):
        short = float(row["t"]) / float(row["D"]) <= 2
        for more in (
            [f'class = {n}\nprofile = "{p}"' for n, p in enumerate(("concentric", "offset", "arc"), 1)]
            if short
            else [""]
        ):
            found = limits(sprocket(17, more, f'chain = "{row["chain"]}"'))
            assert (
                found["root_chord"]["upper"]
                < found["root_diameter"]["upper"]
                < found["tip_diameter"]["nominal"]
            )
            assert ("rim_width" in found) == (row["strands"] != "1")


def test_arc_profile(limits):
    """Dc = 19.05 / sin 15° = 73.6036; r = 0.505 × 11.91."""
    found = limits(sprocket(12, 'class = 2\nprofile = "arc"'))
    assert (found["root_diameter"]["upper"], found["tip_diameter"]["upper"]) == (61.57, 83.1)


def test_a_chain_by_its_sizes(limits):
    sizes = "pitch = 25.4\nroller_diameter = 15.88\ninner_width = 15.88\nstrands = 2\nstrand_spacing = 29.29"
    found = limits(sprocket(20, 'class = 2\nmaterial = "Cast Iron"', sizes))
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
    ("spec", "words"),
    [
        (sprocket(20, ""), "class = 1, 2 or 3"),
        (sprocket(20, "class = 4"), "not one of 1, 2, 3"),
        (sprocket(20, "class = 2\nstarts = 2"), "t/D of 3"),
        (sprocket(6, "class = 2"), "from 7"),
        (sprocket(20, "class = 2", 'chain = "CL-19.05-2500"'), "CL-19.05-25000"),
    ],
)
def test_refusals(limits, spec, words):
    with pytest.raises(InputError, match=words):
        limits(spec)
