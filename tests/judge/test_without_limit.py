"""A size that was measured, and whose limit the spec has yet to complete, holds the lot and names the key."""

import pytest

from tests.helpers import SPROCKET, SPROCKET_1785, one_part, pages, results, said
from tests.standards.helpers import LONG, sprocket, sprocket_1785, stamped

BY_SIZES = sprocket_1785(20, "class = 2\nstrands = 2", "pitch = 19.05\nroller_diameter = 11.91")
TABLE_9 = sprocket_1785(12, "", LONG)
ISO_606 = sprocket("08B", 19, standard="ISO 606")
MARKED = '[inspection]\nrequire = ["marking"]\n'
SAMPLE = "[acceptance]\nsample_size = 1\n"
STEEL = 'material = "carbon steel"\n'
WIDTHS = "inner_width = 12.7\nstrand_spacing = 22.78\n"


def judged(judge, spec, more="", **readings):
    return judge(spec + SAMPLE + MARKED + more, one_part(marking="OK", **readings), lot_size=1)


@pytest.mark.parametrize(
    ("spec", "name", "good", "bad", "key", "cure"),
    [
        (SPROCKET_1785, "hardness", 40, 12, "[sprocket] material", STEEL),
        (SPROCKET_1785, "hardness_spread", 5, 5.1, "[sprocket] material", STEEL),
        (SPROCKET_1785, "bore", 30.033, 30.034, "[sprocket] bore", "bore = 30\n"),
        (BY_SIZES, "case_depth", 2.5, 2.49, "[sprocket] inner_width", WIDTHS),
        (BY_SIZES, "tooth_width", 11.4, 11.41, "[sprocket] inner_width", WIDTHS),
        (BY_SIZES, "rim_width", 34, 34.01, "[sprocket] inner_width, strand_spacing", WIDTHS),
        (TABLE_9, "radial_runout", 0.5, 5, "[limits.radial_runout]", "[limits.radial_runout]\nupper = 0.5\n"),
        (TABLE_9, "axial_runout", 0.5, 5, "[limits.axial_runout]", "[limits.axial_runout]\nupper = 0.5\n"),
        (TABLE_9, "pitch_difference", 0.3, 3, "[limits.pitch_d", "[limits.pitch_difference]\nupper = 0.3\n"),
        (TABLE_9, "root_diameter", 356, 350, "diameter] lower", "[limits.root_diameter]\nlower = 356\n"),
        (TABLE_9, "over_pins", 416, 410, "[limits.over_pins] lower", "[limits.over_pins]\nlower = 416\n"),
        (SPROCKET, "shroud_diameter", 136.81, 136.82, "[sprocket] fillet", "fillet = 1\n"),
        (SPROCKET, "pitch_difference", 0.1, 3, "[limits.pitch_d", "[limits.pitch_difference]\nupper = 0.1\n"),
        (SPROCKET, "hardness", 40, 12, "[limits.hardness]", "[limits.hardness]\nlower = 40\n"),
        (sprocket("208B", 19), "bore", 25.033, 25.034, "[sprocket] bore", "bore = 25\n"),
        (ISO_606, "bore", 25.033, 25.034, "[sprocket] bore", "bore = 25\n"),
        (ISO_606, "pitch_difference", 0.1, 3, "[limits.pitch_d", "[limits.pitch_difference]\nupper = 0.1\n"),
    ],
)
def test_it_holds_the_lot_until_the_spec_has_the_key_or_ignores_it(judge, spec, name, good, bad, key, cure):
    for reading in (good, bad):
        found = judged(judge, spec, **{name: reading})
        assert found.verdict == "hold" and sum(key in reason for reason in found["reasons"]) == 1
    assert judged(judge, spec + cure, **{name: good}).verdict == "accept"
    assert judged(judge, spec + cure, **{name: bad}).verdict == "reject"
    assert judged(judge, spec, f'ignore = ["{name}"]', **{name: bad}).verdict == "accept"
    assert judged(judge, spec).verdict == "accept"


@pytest.mark.parametrize(
    ("spec", "readings"),
    [
        (SPROCKET, {"pitch_diameter": 150, "side_relief": 2, "pitch": [25, 26]}),
        (TABLE_9, {"tip_diameter": 420, "tooth_width": 25, "gap_angle": 70}),
        (sprocket_1785(12, "", "pitch = 100\nroller_diameter = 30"), {"tooth_width": 25}),
    ],
)
def test_what_the_standard_gives_only_as_a_nominal_is_information(judge, spec, readings):
    found = judged(judge, spec, **readings)
    assert found.verdict == "accept"
    assert {results(found)[name]["verdict"] for name in readings} == {"info"}


def test_a_cell_that_iso_492_leaves_empty_holds_nothing(judge):
    """Class 5 sets no limit on the variation of a capped bearing's outside diameter."""
    found = judge(
        stamped("6206-2RS", 'class = "P5"'),
        one_part(bore=[30, 29.999], outside_diameter=[62, 61.999], width=16),
    )
    assert found.verdict == "accept"


@pytest.mark.parametrize(
    ("count", "more", "verdict"),
    [
        (19, "", "hold"),
        (18, "", "accept"),
        (4, "pitches = 4", "hold"),
        (19, 'ignore = ["pitch_difference"]', "accept"),
        (19, 'ignore = ["pitch"]', "accept"),
    ],
)
def test_all_pitches_of_a_sprocket_measure_their_difference(judge, count, more, verdict):
    assert judged(judge, SPROCKET, more, pitch=[25.4] * (count - 1) + [26]).verdict == verdict


@pytest.mark.parametrize(
    ("limits", "hardness", "verdict"),
    [
        ("lower = 40\nupper = 50\n", 45, "accept"),
        ("upper = 50\n", 12, "hold"),
        ("lower = 40\n", 70, "hold"),
        ("lower = 40\nupper = 50\n", [41, 49], "hold"),
        ("lower = 40\nupper = 50\n[limits.hardness_spread]\nupper = 8\n", [41, 49], "accept"),
        ("lower = 40\nupper = 50\n[limits.hardness_spread]\nupper = 7.9\n", [41, 49], "reject"),
    ],
)
def test_the_drawing_stands_for_the_material_only_as_far_as_it_goes(judge, limits, hardness, verdict):
    found = judged(judge, f"{SPROCKET_1785}[limits.hardness]\n{limits}", hardness=hardness)
    assert found.verdict == verdict and ("[sprocket] material" in said(found)) == (verdict == "hold")


@pytest.mark.parametrize(("limit", "verdict"), [("lower = 100", "hold"), ("upper = 137", "accept")])
def test_only_an_upper_limit_stands_for_the_fillet(judge, limit, verdict):
    spec = f"{SPROCKET}[limits.shroud_diameter]\n{limit}\n"
    assert judged(judge, spec, shroud_diameter=136).verdict == verdict


def test_the_key_is_named_for_a_vietnamese_heading(judge):
    found = judge(SPROCKET_1785, "part,over_pins,Đường kính lỗ lắp trục\n1,133.4,30\n", lang="vi")
    assert "khóa bore của mục [sprocket]" in said(found)


def test_the_report_shows_the_reading_and_that_its_limit_is_missing(run, write):
    readings = one_part(over_pins=133.4, pitch_difference=0.05, hardness=12)
    assert run("inspect", write("s.toml", SPROCKET_1785), write("a.csv", readings)).status == 3
    assert "1 Hardness 12 missing incomplete" in " ".join(pages("reports/a.pdf"))
