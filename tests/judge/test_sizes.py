import pytest

from qc import InputError
from qc.result import conformity
from tests.helpers import (
    FLANGE,
    LENGTH,
    SPROCKET,
    SPROCKET_1785,
    one_part,
    results,
    rows_of,
    said,
    sheet,
    values,
    verdicts,
)

BEARING = '[bearing]\ndesignation = "6205"\n'
CHAIN = '[chain]\ndesignation = "208B"\npitches = 25\n'
GUARDED = '[acceptance]\nrule = "guarded"\n[uncertainty]\n'


@pytest.mark.parametrize(
    ("reading", "verdict"),
    [
        (162.3, "accept"),
        (162.0, "accept"),
        (162.3001, "reject"),
        (161.9999999, "reject"),
        (162.30000000000004, "accept"),
    ],
)
def test_limits_include_their_ends_and_nothing_is_rounded(judge, reading, verdict):
    assert judge(SPROCKET, one_part(over_pins=reading)).verdict == verdict


def test_the_worst_of_repeated_readings_counts(judge):
    assert (
        results(judge(SPROCKET, one_part(over_pins=[162.15, 161.99, 162.29])))["over_pins"]["value"] == 161.99
    )


def test_any_way_of_measuring_the_root_will_do_but_all_that_are_read_count(judge):
    assert judge(SPROCKET, one_part(root_diameter=145.7)).verdict == "accept"
    assert judge(SPROCKET, one_part(root_diameter=145.7, over_pins=162.4)).verdict == "reject"
    assert verdicts(judge(SPROCKET, one_part(bore=25.01))) == {"1": "incomplete"}


@pytest.mark.parametrize(
    ("more", "pitches", "verdict"),
    [
        ("", [19.01, 19.09] + [19.05] * 18, "pass"),
        ("", [19.01, 19.091] + [19.05] * 18, "fail"),
        ("", [19.05] * 19, "incomplete"),
        ("", [19.0, 19.1], "fail"),
        ("[inspection]\npitches = 4", [19.05] * 4, "pass"),
        ("[inspection]\npitches = 4", [19.05] * 3, "incomplete"),
    ],
)
def test_a_range_from_too_few_readings_can_fail_but_cannot_pass(judge, more, pitches, verdict):
    assert verdicts(judge(SPROCKET_1785 + more, one_part(over_pins=133.4, pitch=pitches))) == {"1": verdict}


@pytest.mark.parametrize(("pitches", "verdict"), [([19.05, 19.06], "pass"), ([19.0, 19.1], "fail")])
def test_a_direct_pitch_difference_does_not_hide_worse_pitches(judge, pitches, verdict):
    assert verdicts(
        judge(SPROCKET_1785, one_part(over_pins=133.4, pitch_difference=0.05, pitch=pitches))
    ) == {"1": verdict}


def test_a_nominal_without_a_limit_is_info_unless_it_is_required(judge):
    readings = one_part(over_pins=162.2, pitch=[25.3, 25.5])
    found = judge(SPROCKET, readings)
    assert (
        found.verdict,
        results(found)["pitch"]["verdict"],
        results(found)["pitch_difference"]["verdict"],
    ) == ("accept", "info", "info")
    found = judge(SPROCKET + '[inspection]\nrequire = ["pitch_difference"]', readings)
    assert found.verdict == "hold" and "[limits.pitch_difference]" in said(found)


def test_hardness_and_its_spread(judge):
    spec = SPROCKET_1785 + 'material = "carbon steel"'
    found = results(judge(spec, one_part(hardness=[42, 48])))
    assert (found["hardness"]["verdict"], found["hardness_spread"]["verdict"]) == ("pass", "fail")
    with pytest.raises(InputError, match=r"HB.*HRC"):
        judge(spec, one_part(hardness="400 HB"))


@pytest.mark.parametrize(
    ("word", "verdict"),
    [("Go", "accept"), ("ĐẠT", "accept"), ("no-go", "reject"), ("Không đạt", "reject"), ("ng", "reject")],
)
def test_attributes(judge, word, verdict):
    assert judge(SPROCKET, one_part(over_pins=162.2, marking=word)).verdict == verdict


@pytest.mark.parametrize("word", ["1", "yes", "so-so"])
def test_an_attribute_takes_only_clear_words(judge, word):
    with pytest.raises(InputError, match=r"line 3.*go/no-go"):
        judge(SPROCKET, one_part(over_pins=162.2, marking=word))


def test_a_word_in_place_of_a_size_can_fail_but_cannot_pass(judge):
    assert [judge(SPROCKET, one_part(over_pins=word)).verdict for word in ("NG", "OK")] == ["reject", "hold"]


def test_a_bearing_is_judged_by_the_mean_of_its_extremes(judge):
    found = judge(
        BEARING, one_part(bore=[25.002, 24.996, 24.997], outside_diameter=51.99, width=[14.9, 14.93])
    )
    rows = results(found)
    assert (rows["bore"]["value"], rows["bore"]["verdict"], rows["bore_variation"]["value"]) == (
        24.999,
        "pass",
        0.006,
    )
    assert rows["width_variation"]["verdict"] == "fail" and "outside_variation" not in rows
    assert "only one reading" in said(found) and "one plane was assumed" in said(found)


def test_planes_are_kept_apart(judge):
    readings = sheet(
        ("part", "plane", "bore"), (1, "A", 24.991), (1, "A", 24.993), (1, "B", 25.0), (1, "B", 25.002)
    )
    rows = results(judge(BEARING, readings))
    assert (rows["bore"]["value"], rows["bore"]["verdict"], rows["bore_variation"]["value"]) == (
        25.001,
        "fail",
        0.002,
    )


def test_a_lot_far_from_its_designation_is_named(judge):
    found = judge(BEARING, sheet(("part", "d", "D", "B"), (1, 24.995, 61.99, 16.95)))
    assert found.verdict == "reject" and "6305" in said(found)


@pytest.mark.parametrize(
    ("strength", "shackle", "verdict"),
    [
        (17, "no", "fail"),
        (17, "yes", "incomplete"),
        (19, "yes", "incomplete"),
        ([17, 19], ["yes", "no"], "pass"),
        ([17, 19], ["no", "yes"], "fail"),
    ],
)
def test_a_break_at_the_shackle_voids_the_test(judge, strength, shackle, verdict):
    assert verdicts(
        judge(CHAIN, one_part(length=635.5, tensile_strength=strength, shackle_break=shackle))
    ) == {"1": verdict}


def test_a_short_length_is_warned_of(judge):
    assert "610 mm" in said(judge(CHAIN.replace("25", "11"), one_part(length=279.5)))


@pytest.mark.parametrize(
    ("spec", "readings"),
    [
        (SPROCKET, {"over_pins": 6.385}),
        (SPROCKET, {"over_pins": [162.2, 162200]}),
        (SPROCKET, {"over_pins": 162.2, "radial_runout": 120}),
        (CHAIN, {"length": 635.5, "pin_diameter": 0.18}),
        (CHAIN, {"length": 635.5, "tensile_strength": 17000}),
        (CHAIN, {"length": 635.5, "tensile_strength": 1700}),
    ],
)
def test_a_slip_of_units_gets_no_verdict(judge, spec, readings):
    with pytest.raises(InputError, match=r"lot\.csv, line \d.*unit"):
        judge(spec, one_part(**readings))


def test_a_negative_runout_cannot_pass(judge):
    with pytest.raises(InputError, match="below zero"):
        judge(SPROCKET, one_part(over_pins=162.2, radial_runout=-0.5))


@pytest.mark.parametrize(
    ("reading", "part", "lot"),
    [
        (10.08, "pass", "accept"),
        (10.081, "undecided", "hold"),
        (10.12, "undecided", "hold"),
        (10.121, "fail", "reject"),
        (9.91, "undecided", "hold"),
    ],
)
def test_guarded_rule(judge, reading, part, lot):
    found = judge(LENGTH + GUARDED + "length = 0.02", one_part(length=reading))
    assert (verdicts(found), found.verdict) == ({"1": part}, lot)


def test_a_natural_bound_gets_no_guard_band(judge):
    spec = SPROCKET + '[[dimension]]\nname = "flat"\nlower = 0\nupper = 0.2\n' + GUARDED + '"*" = 0.02'
    assert judge(spec, one_part(over_pins=162.2, radial_runout=0.001, flat=0)).verdict == "accept"


def test_guarded_needs_an_uncertainty_for_each_judged_size(judge):
    with pytest.raises(InputError, match=r'spec.toml.*"bore"'):
        judge(SPROCKET + GUARDED + "over_pins = 0.02", one_part(over_pins=162.2, bore=25.01))


def test_probability_of_conformity(judge):
    for row in rows_of("printed/conformance_probability.csv"):
        lower, upper = (float(row[side]) if row[side] else None for side in ("lower", "upper"))
        assert conformity(float(row["value"]), lower, upper, 2 * float(row["u"])) == pytest.approx(
            float(row["published_pc"]), abs=0.005
        )
    found = judge(LENGTH + "[uncertainty]\nlength = 0.06", one_part(length=10.07))
    assert results(found)["length"]["probability"] == pytest.approx(0.8413, abs=1e-4)  # one u inside
    assert found.verdict == "accept" and "quarter" in said(found)


def test_the_spec_can_state_a_material_condition(judge):
    spec = LENGTH + (
        '[[dimension]]\nname = "place"\nupper = 0.25\n[[material_condition]]\nname = "place"\nsize ='
        ' "length"\n'
    )
    for more, upper in (("", 0.4), ('feature = "shaft"', 0.3)):
        assert results(judge(spec + more, one_part(length=10.05, place=0.35)))["place"]["upper"] == upper


@pytest.mark.parametrize(
    ("reading", "verdict"), [(9.92, "pass"), (9.919, "undecided"), (9.88, "undecided"), (9.879, "fail")]
)
def test_the_guard_band_of_a_lower_limit(judge, reading, verdict):
    assert verdicts(judge(LENGTH + GUARDED + "length = 0.02", one_part(length=reading))) == {"1": verdict}


def test_a_natural_bound_fails_as_soon_as_it_is_crossed(judge):
    spec = '[[dimension]]\nname = "flat"\nlower = 0\nupper = 0.2\n' + GUARDED + "flat = 0.02"
    assert judge(spec, one_part(flat=-0.001)).verdict == "reject"


def test_a_lower_limit_of_zero_alone_keeps_its_guard_band(judge):
    spec = '[[dimension]]\nname = "play"\nlower = 0\n' + GUARDED + "play = 0.02"
    assert [judge(spec, one_part(play=play)).verdict for play in (0.019, 0.02)] == ["hold", "accept"]


def test_guarded_needs_no_uncertainty_for_what_is_not_judged(judge):
    readings = one_part(over_pins=162.2, pitch_diameter=154.3, bore="OK")
    assert judge(SPROCKET + GUARDED + "over_pins = 0.02", readings).verdict == "accept"


def test_each_part_is_judged_by_its_own_worst_reading(judge):
    rows = [("A", 10), ("B", 10.2), ("C", 9.95), ("A", 9.8), ("B", 10), ("C", 10.01)]
    found = judge(LENGTH, sheet(("part", "length"), *rows))
    assert values(found, "length") == [9.8, 10.2, 9.95]
    assert verdicts(found) == {"A": "fail", "B": "fail", "C": "pass"}


def test_without_a_limit_the_reading_farthest_from_the_nominal_is_shown(judge):
    assert values(judge(SPROCKET, one_part(pitch=[25.45, 25.3, 25.4])), "pitch") == [25.3]


@pytest.mark.parametrize("readings", [{"marking": ["OK", "NG", "OK"]}, {"bore": [25.01, "NG", "OK"]}])
def test_no_good_reading_undoes_an_ng(judge, readings):
    assert judge(SPROCKET, one_part(over_pins=162.2, **readings)).verdict == "reject"


@pytest.mark.parametrize(
    ("reading", "require", "verdict"),
    [(138.81, "", "incomplete"), (138.82, "", "fail"), (138.81, '"shroud_diameter"', "incomplete")],
)
def test_a_limit_that_is_not_complete_can_fail_but_cannot_pass(judge, reading, require, verdict):
    found = judge(f"{SPROCKET}[inspection]\nrequire = [{require}]", one_part(shroud_diameter=reading))
    assert results(found)["shroud_diameter"]["verdict"] == verdict


@pytest.mark.parametrize(
    ("direct", "pitches", "value", "verdict"),
    [
        (0.09, [19.05] * 20, 0.09, "fail"),
        (0.02, [19.0] + [19.05] * 19, 0.05, "pass"),
        (0.06, [19.0] + [19.05] * 19, 0.06, "pass"),
        (0.02, [19.0, 19.05], 0.02, "pass"),
    ],
)
def test_of_a_range_that_is_read_and_worked_out_the_worse_counts(judge, direct, pitches, value, verdict):
    row = results(judge(SPROCKET_1785, one_part(pitch_difference=direct, pitch=pitches)))["pitch_difference"]
    assert (row["value"], row["upper"], row["verdict"]) == (value, 0.08, verdict)


@pytest.mark.parametrize(("second", "verdict"), [(24.999, "accept"), (24.9992, "reject")])
def test_the_variation_of_the_planes_means(judge, second, verdict):
    """At most 8 µm. Plane A has the mean 24.991."""
    rows = [(1, "A", 24.99), (1, "a", 24.992), (1, "B", second), (1, "B", second)]
    spec = BEARING + '[inspection]\nrequire = ["bore_mean_variation"]'
    assert judge(spec, sheet(("part", "plane", "bore"), *rows)).verdict == verdict
    assert judge(spec, sheet(("part", "plane", "bore"), *rows[:2])).verdict == "hold"


def test_the_variation_of_a_width_spans_all_planes(judge):
    found = judge(
        BEARING, sheet(("part", "plane", "width"), (1, "A", 14.9), (1, "B", 14.921), (2, "A", 14.9))
    )
    assert (values(found, "width_variation"), found.verdict) == ([0.021, None], "reject")


def test_a_break_that_cannot_be_paired_voids_all_tests_of_its_own_part_only(judge):
    rows = [(part, *row) for part in "AB" for row in (("length", 635.5), *[("tensile_strength", 19)] * 2)]
    rows += [("A", "shackle_break", "yes"), ("B", "shackle_break", "no")]
    found = judge(CHAIN, sheet(("part", "characteristic", "value"), *rows))
    assert verdicts(found) == {"A": "incomplete", "B": "pass"}


@pytest.mark.parametrize(
    ("spec", "readings", "words"),
    [
        (LENGTH, {"length": [10, 10 / 25.4 * 1.14]}, "about 1/25.4 of the expected 10, as if in inches"),
        (LENGTH, {"length": 254}, "254 is about 25.4 times the expected 10"),
        (LENGTH, {"length": 10020}, "1,000 times the expected 10"),
        (LENGTH, {"length": 0.01}, "1/1,000 of the expected 10"),
        (LENGTH, {"length": -10.02}, "only in its sign"),
        (LENGTH, {"length": [0.05, -0.02]}, "look like deviations"),
        (LENGTH, {"length": "10 HRC"}, 'in "HRC", but length is judged in mm'),
        (CHAIN, {"tensile_strength": 91}, "91 would pass its one limit, but is nowhere near 18"),
        (CHAIN, {"pin_length": 3.3}, "nowhere near 17"),
        (CHAIN, {"shackle_break": 2}, "shackle_break is answered with yes or no"),
        (SPROCKET, {"radial_runout": [0, 10]}, "10 against a limit of 0.2 mm looks like µm"),
        (FLANGE, {"flange.1-2.angle": "OK"}, 'goes in "flange.gauge"'),
        (FLANGE, {"flange.position": -0.1}, "-0.1 is below zero"),
    ],
)
def test_each_slip_is_named_with_its_place(judge, spec, readings, words):
    with pytest.raises(InputError, match=r"lot\.csv, line \d") as refused:
        judge(spec, one_part(**readings))
    assert words in str(refused.value)


@pytest.mark.parametrize(
    ("spec", "readings", "verdict"),
    [
        (LENGTH, {"length": [10, 10 / 25.4 * 1.16]}, "fail"),
        (LENGTH, {"length": [10, -10]}, "fail"),
        (LENGTH, {"length": 0}, "fail"),
        (CHAIN, {"tensile_strength": 90}, "pass"),
        (CHAIN, {"pin_length": 3.5}, "pass"),
        (SPROCKET, {"radial_runout": 9.9}, "fail"),
        (SPROCKET, {"radial_runout": [0.1, 10]}, "fail"),
    ],
)
def test_a_reading_just_short_of_a_slip_is_judged(judge, spec, readings, verdict):
    (name,) = readings
    assert results(judge(spec, one_part(**readings)))[name]["verdict"] == verdict


def test_repeated_readings_count_where_the_first_part_has_none(judge):
    rows = [("A", 162.2, ""), ("B", 162.2, 25.01), ("B", "", 26), ("C", 162.2, 25.01)]
    found = judge(SPROCKET, sheet(("part", "over_pins", "bore"), *rows))
    assert verdicts(found) == {"A": "pass", "B": "fail", "C": "pass"}


def test_the_variation_of_the_planes_means_counts_only_if_it_is_required(judge):
    rows = [(1, plane, bore) for plane, bore in (("A", 24.99), ("B", 25.0)) for _ in range(2)]
    found = judge(BEARING + '[inspection]\nrequire = ["bore"]', sheet(("part", "plane", "bore"), *rows))
    assert found.verdict == "accept" and "bore_mean_variation" not in results(found)
