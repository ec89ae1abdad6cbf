from pathlib import Path

import pytest

from qc import InputError, spec
from tests.helpers import FLANGE, LENGTH, PART, SPROCKET


def span(row):
    return row["nominal"], row["lower"], row["upper"]


@pytest.mark.parametrize(
    ("tolerance", "lower", "upper"),
    [
        ("±0.1", 31.9, 32.1),
        ("+-0,1", 31.9, 32.1),
        ("0/-0.2", 31.8, 32),
        ("−0.1 / +0.3", 31.9, 32.3),
        ("+0.3/+0.1", 32.1, 32.3),
        ("h11", 31.84, 32),
        ("H11", 32, 32.16),
    ],
)
def test_tolerances(limits, tolerance, lower, upper):
    found = limits(f'[[dimension]]\nname = "a"\nnominal = 32\ntolerance = "{tolerance}"')["a"]
    assert (found["lower"], found["upper"], found["basis"]) == (lower, upper, "drawing")


@pytest.mark.parametrize(
    ("override", "pins", "root"),
    [
        ("[limits.over_pins]\nlower = 162.1", (162.3, 162.1, 162.3), (145.81, 145.61, 145.81)),
        ("[limits.root_diameter]\nnominal = 145.71", (162.2, 161.9, 162.2), (145.71, 145.41, 145.71)),
        ('[limits.over_pins]\ntolerance = "+0.1/-0.1"', (162.3, 162.2, 162.4), (145.81, 145.71, 145.91)),
        (
            "[limits.over_pins]\nlower = 162.1\n[limits.root_diameter]\nupper = 145.76",
            (162.3, 162.1, 162.25),
            (145.81, 145.61, 145.76),
        ),
    ],
)
def test_an_override_carries_to_the_other_ways_of_measuring_the_root(limits, override, pins, root):
    found = limits(SPROCKET + override)
    assert (span(found["over_pins"]), span(found["root_diameter"])) == (pins, root)
    assert [found[name]["basis"] for name in ("over_pins", "root_diameter", "tip_diameter")] == [
        "drawing",
        "drawing",
        "printed",
    ]


@pytest.mark.parametrize("tolerance", ["±0.5", "±0.5°", "+30′/-30′", "±30'"])
def test_angles_take_degrees_or_minutes(limits, tolerance):
    found = limits(f'[[dimension]]\nname = "a"\nunit = "deg"\nnominal = 45\ntolerance = "{tolerance}"')
    assert span(found["a"]) == (45, 44.5, 45.5)


def test_a_drawing_can_limit_what_the_standard_leaves_open(limits):
    found = limits(
        SPROCKET + 'bore_tolerance = "H7"\n[limits.hardness]\nlower = 200\nunit ='
        ' "HB"\n[limits.pitch_difference]\nupper = 0.1'
    )
    assert (found["bore"]["upper"], found["hardness"]["unit"], found["pitch_difference"]["upper"]) == (
        25.021,
        "HB",
        0.1,
    )


def test_the_arithmetic_has_its_numbers_filled_in(limits):
    assert "154.3186 × cos(90°/19) + 8.51 = 162.30" in limits(SPROCKET)["over_pins"]["derivation"]


@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16"])
def test_a_spec_from_notepad(encoding):
    text = (PART + 'name = "Đĩa xích"\n' + SPROCKET).replace("\n", "\r\n")
    assert spec.from_bytes(text.encode(encoding), Path("s.toml")).part.name == "Đĩa xích"


@pytest.mark.parametrize(
    ("text", "words"),
    [
        (SPROCKET + "teth = 3", r'\[sprocket\]: unknown key "teth"; did you mean "teeth"'),
        ("[sproket]", 'did you mean "sprocket"'),
        (SPROCKET.replace("19", '"many"'), "teeth.* must be a number"),
        (SPROCKET.replace("19", "nan"), "teeth"),
        (SPROCKET.replace("25", "25,5"), "write 25.5"),
        (SPROCKET + '[chain]\ndesignation = "208B"', "one part"),
        (FLANGE.replace("[[holes]]", "[holes]"), "double brackets"),
        (FLANGE + FLANGE, "name of its own"),
        (FLANGE.replace("count", "cuont"), 'did you mean "count"'),
        (FLANGE + "delta = 0.2", "drop one"),
        (FLANGE + '[limits."flange.position"]\nupper = 0.5', "a radius"),
        (LENGTH.replace("±0.1", "0.1"), "sign on each"),
        (LENGTH.replace('tolerance = "±0.1"', "lower = -0.1\nupper = 0.1"), "looks like a deviation"),
        ('[[dimension]]\nname = "a"\nlower = 2\nupper = 1', "above the upper"),
        (SPROCKET + '[[dimension]]\nname = "bore"\nupper = 1', r"\[limits.bore\]"),
        (SPROCKET + "[limits.overpin]\nupper = 162", 'did you mean "over_pins"'),
        (SPROCKET + "[limits.over_pins]\nlower = 163", "above the upper"),
        (SPROCKET + '[inspection]\nrequire = ["boar"]', 'did you mean "bore"'),
        (SPROCKET + '[inspection]\nunits = "kg"', "unit of length"),
        (SPROCKET + '[aliases]\nover_pins = "size"', "goes on the left"),
        (SPROCKET + "[uncertainty]\nover_pin = 0.1", 'did you mean "over_pins"'),
        (SPROCKET + "[uncertainty]\nbore = -1", "0 or more"),
        ("[acceptance]\naql = 1.2", "nearest are 1 and 1.5"),
        ("[acceptance]\naql = 1.0\nsample_size = 5", "not both"),
        ("[acceptance]\nsample_size = 2\naccept = 2", "larger"),
    ],
)
def test_errors_name_the_file_the_place_and_the_cure(limits, text, words):
    with pytest.raises(InputError, match=rf"^spec\.toml, line \d+: [^\n]*{words}[^\n]*$"):
        limits(text)


@pytest.mark.parametrize(
    "twice",
    [
        '[limits."flange.diameter"]\ntolerance = "+0.05/0"\n[limits.flange.diameter]\ntolerance = "+0.5/0"',
        '[uncertainty]\n"flange.position" = 0.05\nflange.position = 0.001',
        '[aliases]\n"C1.D" = "flange.1.diameter"\nC1.D = "flange.2.diameter"',
        '[balloons]\n"flange.position" = 1\nflange.position = 2',
    ],
)
def test_a_name_with_and_without_quotes_cannot_have_two_values(limits, twice):
    with pytest.raises(InputError, match=r"^spec\.toml, line \d+: [^\n]*is given twice[^\n]*$"):
        limits(FLANGE + twice)


def test_a_name_with_and_without_quotes_may_repeat_its_value(limits):
    tables = '[limits."flange.diameter"]\nupper = 11.5\n[limits.flange.diameter]\nupper = 11.5'
    assert limits(FLANGE + tables)["flange.1.diameter"]["upper"] == 11.5
