import math

import pytest

from qc import InputError
from qc.standards.tables import table
from qc.standards.tcvn6375.wheel import Wheel
from tests.helpers import rows_of

CHAINS = table("tcvn6375/chains")


def sprocket(chain, teeth, more="", standard="TCVN 6375"):
    return f'[sprocket]\nstandard = "{standard}"\nchain = "{chain}"\nteeth = {teeth}\n{more}\n'


def span(row):
    return row["lower"], row["upper"]


@pytest.mark.parametrize(
    ("spec", "root", "pins", "tip", "radial"),
    [
        (sprocket("208B", 19), (145.51, 145.81), (162.00, 162.30), (157.97, 161.68), 0.20),
        (sprocket("216A", 12), (180.10, 180.40), (211.86, 212.16), (204.10, 212.15), 0.22),
        (sprocket("212A", 9.5, 'cut = "double"'), (105.18, 105.43), (128.60, 128.85), (122.88, 129.24), 0.16),
        (
            sprocket("C 216A", 10, 'roller = "large"'),
            (135.51, 135.81),
            (192.67, 192.97),
            (159.18, 167.56),
            0.19,
        ),
        (
            sprocket("c216a-L", 10, standard="iso 1275"),
            (135.51, 135.81),
            (192.67, 192.97),
            (159.18, 167.56),
            0.19,
        ),
    ],
)
def test_worked_sprockets(limits, spec, root, pins, tip, radial):
    found = limits(spec)
    assert [span(found[name]) for name in ("root_diameter", "over_pins", "tip_diameter")] == [root, pins, tip]
    assert span(found["radial_runout"]) == (None, radial)


def test_annex_a_agrees_but_for_its_one_misprint():
    rows = rows_of("printed/tcvn6375_annex_a.csv")
    off = [
        row["z"]
        for row in rows
        if abs(Wheel(1, 0, float(row["z"]), 0).d - float(row["unit_pitch_diameter"])) > 0.0003
    ]
    assert (len(rows), off) == (141, ["73.5"])


def test_the_rest_of_clause_4(limits):
    """208B, z 19: p 25.4, d1 8.51, b1 7.75, h2 11.81; worked by hand."""
    found = limits(sprocket("208B", 19, "bore = 25\nfillet = 0.5\nwelded = true"))
    assert {name: span(found[name]) for name in EXPECTED} == EXPECTED
    assert (found["side_relief"]["nominal"], found["side_radius"]["nominal"]) == (1.65, 12.7)


EXPECTED = {
    "tooth_height": (2.90, 4.75),
    "seating_radius": (4.30, 4.44),
    "flank_radius": (21.45, 36.83),
    "seating_angle": (115.26, 135.26),
    "tooth_width": (7.00, 7.36),
    "shroud_diameter": (None, 137.81),
    "axial_runout": (None, 0.25),
    "bore": (25.0, 25.033),
    "pitch_difference": (None, None),
}


def test_a_large_root_has_h11_and_runouts_are_capped(limits):
    found = limits(sprocket("232B", 75))
    assert found["root_diameter"]["upper"] - found["root_diameter"]["lower"] == pytest.approx(1.1)
    assert (found["radial_runout"]["upper"], found["axial_runout"]["upper"]) == (0.76, 1.14)


def test_a_whole_count_cut_double_has_an_even_number_of_gaps(limits):
    assert limits(sprocket("208B", 19, 'cut = "double"'))["over_pins"]["upper"] == round(
        25.4 / math.sin(math.pi / 19) + 8.51, 2
    )


@pytest.mark.parametrize(
    ("spec", "words"),
    [
        (sprocket("208C", 19), 'did you mean "208'),
        (sprocket("208B", 4), "5 to 75.*nearest are 5"),
        (sprocket("208B", 9.3), "nearest are 9 and 9.5"),
        (sprocket("208B", 9.5, 'cut = "single"'), "double cut"),
        (sprocket("08B", 9.5, standard="ISO 606"), "nearest are 9 and 10"),
        (sprocket("208B", 19, "class = 2"), "class means nothing under TCVN 6375"),
        ('[chain]\ndesignation = "208B"\nattachments = "K1"', "conveyor"),
    ],
)
def test_refusals(limits, spec, words):
    with pytest.raises(InputError, match=words):
        limits(spec)


def test_chain_limits(limits):
    found = limits('[chain]\ndesignation = "208B"\npitches = 25\nfastener = "both ends"')
    assert span(found["length"]) == (635.0, 635.95)
    assert span(found["tensile_strength"]) == (18, None)
    assert (span(found["roller_diameter"]), span(found["inner_width"])) == ((None, 8.51), (7.75, None))
    assert found["overall_width"]["upper"] == 24.8


def test_attachments_widen_the_length(limits):
    found = limits('[chain]\ndesignation = "C 208A"\npitches = 25\nattachments = "K1"')
    assert span(found["length"]) == (634.68, 636.59)
    assert found["platform_height"]["nominal"] == 9.1
    assert "longitudinal_hole_distance" not in found


def test_every_chain_yields_a_plan_and_a_sprocket(limits):
    assert len(CHAINS) == 31
    for row in CHAINS:
        sizes = {column: float(text) for column, text in row.items() if column != "chain" and text}
        assert sizes["d2"] < sizes["d3"] < sizes["d1"] < sizes.get("d7", sizes["p"] - 1) < sizes["p"]
        assert sizes["h2"] < sizes["h1"] and sizes["b1"] < sizes["b2"] < sizes["b3"] < sizes["b4"]
        specs = [
            f'[chain]\ndesignation = "{row["chain"]}"',
            *(sprocket(row["chain"], z) for z in (5, 30.5, 75)),
        ]
        for found in map(limits, specs):
            assert all(size["clause"] and size["derivation"] for size in found.values())
            assert all(
                low < high for low, high in map(span, found.values()) if low is not None and high is not None
            )


def test_iso_606(limits):
    """08B-2, z 19: p 12.7, d1 8.51, b1 7.75, h2 11.81; d = 77.1593."""
    found = limits(sprocket("08B-2", 19, standard="ISO 606"))
    assert span(found["tip_diameter"]) == (80.28, 84.52)
    assert span(found["root_diameter"]) == (68.40, 68.65)
    assert (found["tooth_width"]["upper"], found["shroud_diameter"]["upper"]) == (7.05, 63.06)
    assert {size["basis"] for size in found.values()} == {"inferred"}
    for row in table("iso606/chains"):
        assert limits(sprocket(row["chain"], 17, standard="ISO 606"))["over_pins"]["upper"] > 5 * float(
            row["p"]
        )
