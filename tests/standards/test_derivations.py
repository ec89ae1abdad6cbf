"""What is shown beside each limit: that its arithmetic is true, and the same in both languages."""

import math
import re

import pytest

from qc.wording import Message, Voice
from tests.helpers import FLANGE
from tests.standards.helpers import (
    LONG,
    chain,
    cos,
    cot,
    english,
    holes,
    plan_of,
    sin,
    sized,
    sprocket,
    sprocket_1785,
    stamped,
)

SPECS = [
    sprocket("208B", 19, "bore = 25"),
    sprocket("208B", 12, "fillet = 0.5\nwelded = true"),
    sprocket("232B", 74.5),
    sprocket("08B-3", 19, standard="ISO 606"),
    chain("C 208A", 'attachments = "K2"\nfastener = "headed pin"'),
    sprocket_1785(25, 'class = 2\nprofile = "offset"\nmaterial = "alloy steel"\nbore = 30'),
    sprocket_1785(12, 'class = 1\nprofile = "arc"', "pitch = 25.4\nroller_diameter = 15.88\nstrands = 2"),
    sprocket_1785(125, "class = 3\ninner_width = 19\nstrand_spacing = 35.8", 'chain = "CL3-31.75-266000"'),
    sprocket_1785(10, "strands = 2", LONG),
    sprocket_1785(11, "", LONG),
    sprocket_1785(20, "starts = 2", LONG),
    stamped("6205-2RS"),
    sized("18", 710),
    FLANGE + "base_hole = 1",
    holes("circle = { diameter = 500, count = 13 }", "delta = 0.19"),
    holes("at = [[0, 0], [10, 10]]", "delta = 0.005"),
    holes("at = [[0, 0], [10, 10]]", 'fastener = 12\njoint = "A"\nclearance_share = 0.6\nround = "nearest"'),
]


def derived(spec):
    """All that has a derivation from a standard."""
    plan = plan_of(spec)
    return [size for size in plan.limits() if size.clause != "drawing"] + list(plan.patterns)


@pytest.mark.parametrize("spec", SPECS, ids=range(len(SPECS)))
def test_vietnamese_shows_the_same_figures_and_no_english(spec):
    for size in derived(spec):
        assert isinstance(size.derivation, Message)
        en, vi = Voice("en")(size.derivation), Voice("vi")(size.derivation)
        assert re.findall(r"\d+(?:\.\d+)?", en) == [
            n.replace(",", ".") for n in re.findall(r"\d+(?:,\d+)?", vi)
        ]
        assert not re.search(r"\b(the|of|at|to|from|with|in|only|class|table|None)\b", vi), vi
        assert not re.search(r"\d, \d", vi), vi
        for keys in re.findall(r"\[limits\.(\w+)\]", en):
            assert keys == size.name


FUNCTIONS = {"sin": sin, "cos": cos, "cot": cot, "cbrt": math.cbrt}


def value_of(formula, symbols):
    """Work a formula out as a reader would."""
    for sign, meant in (("−", "-"), ("×", "*"), ("·", "*"), ("°", ""), ("²", "**2"), ("∛d1", "cbrt(d1)")):
        formula = formula.replace(sign, meant)
    formula = re.sub(r"\b(\d+(?:\.\d+)?)(?=[A-Za-z])", r"\1*", formula)
    formula = re.sub(r"\b(p|t|d1)\(", r"\1*(", formula)
    return eval(formula, {"__builtins__": {}}, FUNCTIONS | symbols)


def equations(derivation):
    """Each chain of equal terms in an English derivation, without the words around it."""
    for phrase in re.split(r"[;:,] | to (?=.* = )", derivation):
        if " = " in phrase:
            yield re.sub(r"^ ?(from|at most|with) | (kN|max)\b", "", phrase).split(" = ")


def double_pitch(p, d1, z, **further):
    d = p / sin(180 / z)
    return {"p": p, "d1": d1, "z": z, "n": z, "d": d, "df": d - d1, **further}


def bush_roller(t, roller, z, r, starts=1, **further):
    dc = t / sin(180 * starts / z)
    return {"t": t, "D": roller, "z": z, "Zn": z, "r": r, "Dc": dc, "Di": dc - 2 * r, **further}


@pytest.mark.parametrize(
    ("spec", "symbols", "count"),
    [
        (SPECS[0], double_pitch(25.4, 8.51, 19, b1=7.75, h2=11.81, ra=0), 20),
        (SPECS[1], double_pitch(25.4, 8.51, 12, b1=7.75, h2=11.81, ra=0.5), 20),
        (SPECS[3], double_pitch(12.7, 8.51, 19, b1=7.75, h2=11.81), 20),
        (SPECS[4], {"b4": 17.8, "b7": 3.9}, 3),
        (SPECS[5], bush_roller(19.05, 11.91, 25, 6.034775, K=0.53), 10),
        (SPECS[6], bush_roller(25.4, 15.88, 12, 8.0194), 9),
        (SPECS[7], bush_roller(31.75, 19.05, 125, 9.622625, K=0.5, Btr=19, A=35.8), 12),
        (SPECS[8], bush_roller(100, 30, 10, 15, K=0.65, Kr=cot(18), Btr=32), 9),
        (SPECS[9], bush_roller(100, 30, 11, 15, K=0.5, Kr=cot(180 / 11), Btr=32), 9),
        (SPECS[10], bush_roller(100, 30, 20, 15, starts=2, K=0.31, Kr=cot(9) / 2, Btr=32), 8),
        (SPECS[16], {"Δ": 0.16}, 2),
    ],
    ids=range(11),
)
def test_a_reader_who_works_the_arithmetic_gets_the_figure_shown(spec, symbols, count):
    worked = 0
    for size in derived(spec):
        if size.name == "gap_offset" or "needs inner_width" in english(size.derivation):
            continue
        for *formulas, result in equations(english(size.derivation)):
            if re.fullmatch(r"[A-Z]\w*|b|bf|h|r3", formulas[0]) and formulas[0] not in symbols:
                del formulas[0]  # the name of what is being worked out
            decimals = {"hub_diameter": 0, "tip_diameter": 1}.get(size.name, len(result.partition(".")[2]))
            for formula in formulas:
                assert abs(value_of(formula, symbols) - float(result)) <= 0.51 / 10**decimals + 1e-4, formula
            worked += 1
    assert worked >= count


@pytest.mark.parametrize(
    ("number", "name", "words"),
    [
        (0, "over_pins", "19 gaps: .* = 162.30; df over 127 up to 250: 0/-0.3"),
        (0, "tooth_width", ".* = 7.36; h14: 0/-0.36"),
        (0, "bore", r"bore 25; H8: \+0.033/0"),
        (0, "radial_runout", ".*, not under 0.15, not over 0.76: 0.20"),
        (0, "axial_runout", r".*\d, not over 1.14: 0.21"),
        (0, "shroud_diameter", "at most .* = 138.81; a pass needs the drawing's fillet.*"),
        (1, "root_diameter", ".*; df up to 127: 0/-0.25"),
        (2, "root_diameter", ".*; df over 250, h11: 0/-1.1"),
        (4, "length", r"25 × 25.4 = 635, \+0.25 %/-0.05 %: 634.68 to 636.59, under 120 N"),
        (4, "pin_diameter", "d2 of C 208A: at most 3.98"),
        (4, "inner_width", "b1 of C 208A: at least 7.85"),
        (4, "hole_diameter", "K2: 3.3, nominal only"),
        (5, "root_diameter", ".*; class 2, h11 at Di: 0/-0.25"),
        (5, "tooth_width", "b = 11.7, from annex 4 for CL-19.05-25000; class 2, h12: 0/-0.18"),
        (5, "seating_radius", r".*; class 2, half of H11 at 2r: \+0.055/0"),
        (5, "pitch_difference", ".*; class 2, t = 19.05, Dc = 151.99: 80 µm"),
        (5, "axial_runout", "class 2, Dc = 151.99: 250 µm"),
        (5, "hardness", "alloy steel: HRC 55 to 60"),
        (5, "side_roughness", "finish class 4, .* Ra 10 µm .*"),
        (5, "profile_roughness", "finish class 5, .* Ra 5 µm .*"),
        (7, "rim_width", "B3 = .*, from table 6; class 3, h14: 0/-0.87"),
        (8, "gap_offset", "e = 0.005·t·z, at most 5, = 5, nominal only"),
        (10, "gap_offset", "e = 0.001·t·Zn, at most 2.5, = 2, nominal only"),
        (11, "bore", "d = 25 in series 02; mean of .*; Δdmp: 0/-0.01"),
        (11, "width", "B = 15 in series 02; every reading; ΔBs: 0/-0.12"),
        (11, "outside_diameter", "D = 52 .*"),
        (11, "bore_variation", "Vdsp: at most 8 µm"),
        (11, "outside_variation", "VDsp with seals or shields: at most 20 µm"),
        (11, "chamfer_axial", "rs min = 1; rs max, axial = 3; .*"),
        (13, "flange", ".* joint B: .*; not above that in table 1: Δ = 0.25, a radius"),
        (13, "flange.1-2.angle", "true size 90; Δ = 0.25, circle Ø50: ±50′, halved from a base hole: ±25′"),
        (14, "p", "Δ = 0.19 from the drawing.* those of 0.16"),
        (14, "p.circle_diameter", "true size 500; Δ = 0.16: ±0.22"),
        (15, "p", "Δ = 0.005 .* no element limits"),
        (15, "p.1-2.distance", "true size 14.1421; the table has no cell.*"),
        (16, "p", ".*; nearest in table 1: Δ = 0.16, a radius"),
    ],
)
def test_a_derivation_says_which_rule_gave_the_limit(limits, number, name, words):
    assert re.fullmatch(words, limits(SPECS[number])[name]["derivation"])


@pytest.mark.parametrize(
    ("number", "details"),
    [
        (0, ["208B", "19", "single cut", "small roller"]),
        (2, ["232B", "74.5", "double cut"]),
        (3, ["08B", "19", "3 strands"]),
        (4, ["C 208A", "25", "small roller", "K2"]),
        (5, ["CL-19.05-25000", "25", "class 2", "offset", "alloy steel"]),
        (6, ["25.4", "15.88", "12", "class 1", "arc", "2 strands"]),
        (10, ["100", "30", "20", "2 starts"]),
        (11, ["6205-2RS", "02", "25", "52", "15", "Normal"]),
    ],
)
def test_the_title_says_what_was_inspected(number, details):
    title = english(plan_of(SPECS[number]).subject.title)
    assert re.search(".*".join(rf"\b{re.escape(detail)}" for detail in details), title), title
    assert "None" not in title and "1 strand" not in title
