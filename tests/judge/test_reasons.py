"""What a result says of itself: each reason and warning, where it is due and where it is not."""

import pytest

from tests.helpers import FLANGE, LENGTH, SPROCKET, SPROCKET_1785, one_part, said, sheet, verdicts

PAIR = '[[holes]]\nname = "p"\ndiameter = 10\ntolerance = "+0.2/0"\ndelta = 0.16\nat = [[0, 0], [30, 0]]\n'
GUARDED = '[acceptance]\nrule = "guarded"\n[uncertainty]\n'
CHAIN = '[chain]\ndesignation = "208B"\npitches = 25\n'
BEARING = '[bearing]\ndesignation = "6205"\n'
GAP = '[[dimension]]\nname = "gap"\nupper = 0.2\n'


def test_causes_name_the_worst_reading_and_come_commonest_first(judge):
    rows = [
        (1, 162.31, 25.01, "OK"),
        (2, 162.2, 24.99, "NG"),
        (3, 162.2, 24.98, "NG"),
        (4, 162.2, 25.04, "OK"),
    ]
    found = judge(SPROCKET, sheet(("part", "over_pins", "bore", "marking"), *rows), lot_size=4)
    count, bore, marking, over_pins, large_bore = found["reasons"]
    assert count == "4 of 4 inspected parts fail, and the acceptance number is 0."
    assert bore.endswith("down to 24.98 mm, below the limit of 25, on 2 parts (2, 3).")
    assert large_bore.endswith("up to 25.04 mm, above the limit of 25.033, on 1 part (4).")
    assert marking.endswith("no-go on 2 parts (2, 3).")
    assert over_pins.endswith("up to 162.31 mm, above the limit of 162.3, on 1 part (1).")


@pytest.mark.parametrize(
    ("spec", "readings", "words"),
    [
        (LENGTH, {"length": 10}, "No part fails, of 1 inspected"),
        (LENGTH, {"length": 10.1000001}, "up to 10.1000001 mm"),
        (LENGTH, {"length": 10.12345678}, "up to 10.123457 mm"),
        (LENGTH, {"length": "NG"}, "the file says FAIL, without a value that shows why, on 1 part (1)"),
        (LENGTH + GUARDED + "length = 0.02", {"length": 10.1}, "length is within the uncertainty of 0.02"),
        (PAIR, {"p.position": 0.34}, "fits 1 part (1); the worst margin is -0.01 mm"),
        (PAIR, {"p.position": 0.32002}, "the worst margin is -0.00001 mm"),
        (PAIR, {"p.gauge": "no-go"}, "the gauge does not go on 1 part (1)"),
        (PAIR, {"p.1-2.distance": 31}, "the element check fails on 1 part (1)"),
        (PAIR, {"p.gauge": "go", "p.1-2.distance": 31}, "part 1 failed the element check but passed"),
        (PAIR, {"p.gauge": "no-go", "p.1-2.distance": 30}, "part 1 passed the element check but failed"),
        (PAIR, {"p.gauge": "go", "p.position": 0.4}, "the computed one disagree on 1 part (1)"),
        (PAIR + GUARDED + '"*" = 0.02', {"p.position": 0.32}, "uncertainty of 0.02 from its limit"),
        (PAIR, {"p.1.diameter": 10.1}, "Give p.gauge, or x and y of every hole"),
        (SPROCKET, {"shroud_diameter": 130}, "cannot pass until the spec has [sprocket] fillet"),
        (SPROCKET, {"bore": 25.01}, "One of root_diameter, over_pins is required"),
        (
            SPROCKET_1785,
            {"over_pins": 133.4},
            "on 1 part (1). Read it directly, or give 20 readings of pitch",
        ),
        (CHAIN, {"pin_diameter": 4.4}, "is required, and was not measured on 1 part (1)."),
        (CHAIN, {"length": 635.5, "tensile_strength": 19, "shackle_break": 1}, "void on 1 part (1)"),
        (SPROCKET + "[inspection]\nrequire = []", {"pitch": 25.4}, "Nothing was judged on 1 part (1)"),
        (LENGTH, {"length": 10, "lenght": 10}, "Perhaps they mean: lenght = length"),
    ],
)
def test_each_reason_is_given_once_and_in_both_languages(judge, spec, readings, words):
    english, vietnamese = (judge(spec, one_part(**readings), lang=lang)["reasons"] for lang in ("en", "vi"))
    assert sum(words in reason for reason in english) == 1
    assert not any("None" in reason for reason in english)
    assert len(english) == len(vietnamese) and not set(english) & set(vietnamese)


@pytest.mark.parametrize(
    ("spec", "due", "not_due", "words"),
    [
        (GAP, {"gap": -0.001}, {"gap": 0}, "gap has only an upper limit, and is negative (1)"),
        (LENGTH, {"length": "OK"}, {"length": ["OK", 10]}, "length is marked as passed without a value"),
        (BEARING, {"bore": 25}, {"bore": [25, 25]}, "only one reading was given (1)"),
        (PAIR, {"p.position": 0.1}, {"p.gauge": "go"}, "holes of p was not checked"),
        (
            PAIR,
            {"p.position": 0.1, "p.1.diameter": 10},
            {"p.position": 0.1, "p.1.diameter": 10, "p.2.diameter": 10},
            "earns no bonus (1)",
        ),
        (PAIR + "dependent = false", {"p.gauge": "go"}, {"p.gauge": "no-go"}, "that decides nothing"),
        (
            PAIR + 'referee = "gauge"',
            {"p.gauge": "go", "p.position": 0.4},
            {"p.gauge": "go", "p.position": 0.3},
            'referee "gauge" decided (1)',
        ),
    ],
)
def test_a_warning_is_given_only_where_it_is_due(judge, spec, due, not_due, words):
    assert words in " ".join(judge(spec, one_part(**due))["warnings"])
    assert words not in said(judge(spec, one_part(**not_due)))


@pytest.mark.parametrize(
    ("spec", "name", "width"), [(LENGTH, "length", 0.2), (GAP, "gap", 0.2), (PAIR, "p.position", 0.16)]
)
def test_an_uncertainty_over_a_quarter_of_the_tolerance_is_warned_of(judge, spec, name, width):
    readings = one_part(**{name: 10 if name == "length" else 0.1})
    at, over = (
        judge(f'{spec}[uncertainty]\n"{name}" = {u}', readings) for u in (width / 4, width / 4 + 0.001)
    )
    assert "quarter" not in said(at) and f"a quarter of the tolerance width {width}." in said(over)
    assert name in said(over) and "None" not in said(over)


def test_what_would_have_held_a_rejected_lot_becomes_a_warning(judge):
    found = judge(LENGTH, one_part(length=11), lot_size=9)
    assert found.verdict == "reject" and found["warnings"][0].startswith("1 of 9 parts were measured")


def test_a_held_lot_still_lists_its_failed_parts(judge):
    found = judge(LENGTH + "[acceptance]\nsample_size = 3\naccept = 1", one_part(length=11), lot_size=9)
    small, remove, cause = found["reasons"]
    assert "a lot of 9 needs 3 parts" in small and "1 was measured. Measure 2 more" in small
    assert (found.verdict, remove[-23:], cause[:16]) == (
        "hold",
        "Remove from the lot: 1.",
        "length: up to 11",
    )


def test_what_was_not_inspected(judge):
    def listed(spec, **readings):
        return judge(spec, one_part(**readings))["not_inspected"]

    assert listed(PAIR, p__gauge="go") == ["p.*.diameter"]
    assert listed(PAIR, p__1__diameter=10.1) == ["p.2.diameter", "p.position"]
    sprocket = set(listed(SPROCKET, over_pins=162.2, bore="OK"))
    assert {"bore", "marking", "pitch_difference", "shroud_diameter", "tip_diameter"} <= sprocket
    assert not {"over_pins", "root_diameter", "pitch_diameter"} & sprocket
    assert {"over_pins", "root_diameter"} <= set(listed(SPROCKET, bore=25.01))
    assert "bore_mean_variation" not in listed(BEARING, width=15)
    assert "bore_mean_variation" in listed(
        BEARING + '[inspection]\nrequire = ["bore_mean_variation"]', width=15
    )


@pytest.mark.parametrize(("checked", "size"), [(4, 5), (5, 5), (5, 6), (3, 3)])
def test_tcvn_1785_wants_appearance_on_every_sprocket_and_runouts_on_five(judge, checked, size):
    header = ("part", "appearance", "hardness", "radial_runout", "axial_runout")
    rows = [(part, "OK", 45, 0.1, 0.1) for part in range(checked)]
    text = said(judge(SPROCKET_1785 + 'material = "carbon steel"', sheet(header, *rows), lot_size=size))
    assert (f"every sprocket; it was checked on {checked} of {size}" in text) == (checked < size)
    assert ("radial_runout; axial_runout." in text) == (checked == 4)


@pytest.mark.parametrize(
    ("spec", "name", "others", "reading"),
    [
        (FLANGE, "flange.gauge", {"flange.position": 0.1}, "go"),
        (FLANGE, "flange.1.diameter", {"flange.gauge": "go"}, 9.1),
        (PAIR, "p.1-2.distance", {"p.gauge": "go"}, 30),
        (CHAIN, "shackle_break", {"length": 635.5}, "no"),
        (CHAIN, "marking", {"length": 635.5}, "OK"),
    ],
)
def test_nothing_else_stands_for_what_is_required(judge, spec, name, others, reading):
    spec += f'[inspection]\nrequire = ["{name}"]'
    rows = [(part, *other) for part in (1, 2) for other in others.items()]
    found = judge(spec, sheet(("part", "characteristic", "value"), *rows, (1, name, reading)))
    assert (verdicts(found), found["parts"][1]["missing"]) == ({"1": "pass", "2": "incomplete"}, [name])


def test_coordinates_stand_for_a_required_element_size_but_not_for_the_gauge(judge):
    readings = one_part(p__1__x=0, p__1__y=0, p__2__x=30, p__2__y=0)
    for name, verdict in (("p.1-2.distance", "accept"), ("p.gauge", "hold")):
        assert judge(f'{PAIR}[inspection]\nrequire = ["{name}"]', readings).verdict == verdict
