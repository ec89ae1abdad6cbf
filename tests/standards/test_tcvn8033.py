from bisect import bisect

import pytest

from qc import InputError
from qc.standards.tables import table
from qc.standards.tcvn8033.annex_a import proposed_size
from qc.standards.tcvn8033.designation import parse, usual_number
from qc.standards.tcvn8033.sizes import general_plan
from tests.standards.helpers import (
    MAGNITUDE,
    english,
    errata_of,
    notes,
    plan_of,
    rounded,
    sized,
    sources,
    span,
    stamped,
    ways_of_judging,
)


def test_worked_6205(limits):
    found = limits(stamped("6205"))
    spans = [(found[name]["lower"], found[name]["upper"]) for name in ("bore", "outside_diameter", "width")]
    assert spans == [(24.990, 25), (51.987, 52), (14.880, 15)]
    assert (found["chamfer"]["lower"], found["bore"]["basis"]) == (1, "inferred")
    assert "ISO 492" in found["bore"]["clause"]


@pytest.mark.parametrize(
    ("designation", "sizes"),
    [
        ("608-2RS", (8, 22, 7)),
        ("6200ZZ", (10, 30, 9)),
        ("6303 C3", (17, 47, 14)),
        ("62/22", (22, 50, 14)),
        ("618/4", (4, 9, 2.5)),
        ("16004", (20, 42, 8)),
        ("nu 210 m", (50, 90, 20)),
        ("22212", (60, 110, 28)),
        ("2205", (25, 52, 18)),
        ("3205", (25, 52, 20.6)),
        ("7206", (30, 62, 16)),
        ("23024", (120, 180, 46)),
    ],
)
def test_designations_give_the_catalogue_sizes(limits, designation, sizes):
    found = limits(stamped(designation))
    assert tuple(found[name]["nominal"] for name in ("bore", "outside_diameter", "width")) == sizes


def test_suffixes_set_the_class_and_the_capped_variation(limits):
    assert (
        limits(stamped("6205 P5"))["bore"]["lower"]
        == limits(stamped("6205", 'class = "p5"'))["bore"]["lower"]
        == 24.994
    )
    assert [limits(stamped(text))["outside_variation"]["upper"] for text in ("6205", "6205-2RS")] == [
        0.010,
        0.020,
    ]


GROUPS = {"iso_series_7_8_9": "789", "0_1": "01", "2_3_4": "234"}


def row_of(ring, symbol, grade, diameter):
    rows = [row for row in table(f"tcvn8033/iso492_{ring}_um") if row["class"] == grade.removeprefix("P")]
    return next((row for row in rows if diameter <= float(row[f"{symbol}_upto"])), None)


def iso_492(size, inner, outer, capped):
    def under(nominal, cell):
        return round(nominal + float(cell) / 1000, 6), nominal

    group = next(group for group, digits in GROUPS.items() if size.series[1] in digits)
    cells = {
        "bore_variation": inner[f"Vdsp_{group}"],
        "outside_variation": outer["VDsp_capped" if capped else f"VDsp_open_{group}"],
        "bore_mean_variation": inner["Vdmp"],
        "outside_mean_variation": outer["VDmp"],
        "width_variation": inner["VBs"],
        "inner_runout": inner["Kia"],
        "outer_runout": outer["Kea"],
    }
    return {name: (None, float(cell) / 1000 if cell else None) for name, cell in cells.items()} | {
        "bore": under(size.bore, inner["dmp_low"]),
        "outside_diameter": under(size.outside, outer["Dmp_low"]),
        "width": under(size.width, inner["Bs_low"]),
    }


def check_iso_492(limits, size, grade, capped):
    inner, outer = row_of("inner", "d", grade, size.bore), row_of("outer", "D", grade, size.outside)
    spec = sized(size.series, size.bore, f'class = "{grade}"\ncapped = {str(capped).lower()}')
    if inner is None or outer is None:
        with pytest.raises(InputError, match=f"ISO 492 has class {grade}"):
            limits(spec)
        return
    found, expected = limits(spec), iso_492(size, inner, outer, capped)
    assert {name: span(found[name]) for name in expected} == expected, size


@pytest.mark.parametrize("grade", ["Normal", "P6", "P5", "P4", "P2"])
def test_the_last_size_of_every_step_of_iso_492_and_the_first_of_the_next(limits, grade):
    sizes = list(general_plan().values())
    for ring, symbol, main in (("inner", "d", "bore"), ("outer", "D", "outside")):
        sizes.sort(key=lambda size, main=main: getattr(size, main))
        diameters = [getattr(size, main) for size in sizes]
        for row in table(f"tcvn8033/iso492_{ring}_um"):
            if row["class"] == grade.removeprefix("P"):
                first_over = bisect(diameters, float(row[f"{symbol}_upto"]))
                for size in sizes[first_over - 1 : first_over + 1]:
                    check_iso_492(limits, size, grade, capped=False)


@pytest.mark.parametrize("series", ["17", "18", "19", "10", "21", "02", "03", "04"])
def test_each_diameter_series_has_its_column_open_and_capped(limits, series):
    for capped in (False, True):
        check_iso_492(limits, general_plan()[series, 25], "Normal", capped)


def test_the_smallest_and_largest_bore_of_every_step_of_iso_582(limits):
    for row in table("tcvn8033/iso582_chamfer"):
        chamfer, over, upto = float(row["rs_min"]), float(row["d_over"] or 0), float(row["d_upto"] or "inf")
        sizes = sorted(
            (size.bore, size.series)
            for size in general_plan().values()
            if size.chamfer == chamfer and over < size.bore <= upto
        )
        for bore, series in sizes[:1] + sizes[-1:]:
            found = limits(sized(series, bore))
            assert span(found["chamfer"]) == (chamfer, float(row["rs_max_radial"]))
            assert span(found["chamfer_axial"]) == (chamfer, float(row["rs_max_axial"]))


def test_how_a_bearing_is_judged():
    assert ways_of_judging(stamped("6205")) == {
        "bore": ("mean", "mm", None, 2),
        "outside_diameter": ("mean", "mm", None, 2),
        "width": ("size", "mm", None, 2),
        "bore_variation": ("range", "mm", "bore", 2),
        "outside_variation": ("range", "mm", "outside_diameter", 2),
        "width_variation": ("range", "mm", "width", 2),
        "bore_mean_variation": ("range_of_means", "mm", "bore", 2),
        "outside_mean_variation": ("range_of_means", "mm", "outside_diameter", 2),
        "inner_runout": MAGNITUDE,
        "outer_runout": MAGNITUDE,
    }
    plan = plan_of(stamped("6205"))
    assert plan.required == (("bore",), ("outside_diameter",), ("width",))
    assert plan.standards == ("TCVN 8033:2009", "ISO 492", "ISO 582")
    assert [note.key for note in plan.subject.bench] == ["bench.planes"]


def test_each_limit_names_its_standard(limits):
    found = sources(limits(stamped("6205 P6")))
    clauses = dict.fromkeys(found, "ISO 492, class P6")
    clauses |= dict.fromkeys(("bore", "outside_diameter", "width"), "TCVN 8033:2009 4; ISO 492, class P6")
    clauses |= dict.fromkeys(("chamfer", "chamfer_axial"), "TCVN 8033:2009 4; ISO 582")
    assert found == {name: (clause, "inferred") for name, clause in clauses.items()}


def test_a_corrected_cell_or_row_is_named(limits):
    assert errata_of(limits(sized("39", 1600))) == {"width": {"8033/39/1600/B"}}
    assert errata_of(limits(sized("00", 160)))["chamfer"] == {"8033/00/160/rs_min"}
    assert errata_of(limits(sized("18", 32)))["outside_diameter"] == {"8033/8/32"}


@pytest.mark.parametrize(
    ("numbers", "sizes"),
    [
        # The standard names no bearing numbers. These are the trade's, with d, D and B from tables 1 to 8.
        ("6705 61705", (25, 32, 4)),
        ("6805 61805 71805", (25, 37, 7)),
        ("6905 61905 71905", (25, 42, 9)),
        ("23936", (180, 250, 52)),
        ("16005", (25, 47, 8)),
        ("6005 7005 NU1005", (25, 47, 12)),
        ("23024", (120, 180, 46)),
        ("24024", (120, 180, 60)),
        ("23124", (120, 200, 62)),
        ("24124", (120, 200, 80)),
        ("6205 7205 1205 N205 NU205 NJ205 NUP205 NF205", (25, 52, 15)),
        ("2205 22205 NU2205", (25, 52, 18)),
        ("3224 23224", (120, 215, 76)),
        ("6305 7305 1305 N305 NU305 NJ305 21305", (25, 62, 17)),
        ("2308 22308 NU2308", (40, 90, 33)),
        ("3305", (25, 62, 25.4)),
        ("6405 NU405", (25, 80, 21)),
        # The four bore codes that are no fifths, the first and last that are, and millimetres.
        ("6200", (10, 30, 9)),
        ("6201", (12, 32, 10)),
        ("6202 NU202", (15, 35, 11)),
        ("6203", (17, 40, 12)),
        ("6204", (20, 47, 14)),
        ("6096 NU1096", (480, 700, 100)),
        ("60/500 NU10/500", (500, 720, 100)),
    ],
)
def test_each_prefix_and_bore_code_leads_to_its_size_in_the_plan(numbers, sizes):
    for number in numbers.split():
        read = parse(number)
        size = general_plan()[read.series, read.bore]
        assert (size.bore, size.outside, size.width) == sizes, number


@pytest.mark.parametrize("text", ["62/2RS", "618/2Z", "620 2RS", "620-2Z"])
def test_a_2_that_is_set_apart_before_a_seal_is_never_taken_for_the_bore(text):
    with pytest.raises(InputError, match="not a bearing number"):
        parse(text)


@pytest.mark.parametrize(
    ("text", "bore", "capped", "grade", "unknown"),
    [
        ("62052RS", 25, True, None, ""),
        ("6205 2Z", 25, True, None, ""),
        ("6205/2RS", 25, True, None, ""),
        ("6202RS", 15, True, None, ""),
        ("6202", 15, False, None, ""),
        ("62022RS", 15, True, None, ""),
        ("622ZZ", 2, True, None, ""),
        ("62/22RS", 22, True, None, ""),
        ("618/2", 2, False, None, ""),
        ("618/2-2Z", 2, True, None, ""),
        ("608/2Z", 8, True, None, ""),
        ("609-2RS", 9, True, None, ""),
        ("618/2,5", 2.5, False, None, ""),
        ("skf 62 / 22", 22, False, None, ""),
        ("６２０５–ＺＺ", 25, True, None, ""),
        ("6205 TVP2", 25, False, None, ""),
        ("6205/P0", 25, False, "Normal", ""),
        ("6205 PN", 25, False, "Normal", ""),
        ("6205/P63", 25, False, "P6", ""),
        ("6205 P4", 25, False, "P4", ""),
        ("6205 P2", 25, False, "P2", ""),
        ("6205-2RS1/C3 GX.W", 25, True, None, "GX W"),
    ],
)
def test_stamps(text, bore, capped, grade, unknown):
    read = parse(text)
    assert (read.bore, read.capped, read.grade, read.unknown) == (bore, capped, grade, unknown)


def test_an_unknown_suffix_is_noted():
    assert notes(stamped("6205 GX")) == {"note.suffix": {"suffix": "GX"}}
    assert notes(stamped("6205 C3")) == {}


@pytest.mark.parametrize(
    ("spec", "width", "variation"),
    [
        (stamped("688"), 4, 0.010),
        (stamped("688-2RS", 'series = "28"'), 5, 0.010),
        (stamped("6800-2RS"), 5, 0.012),
        (stamped("6205", "capped = true\nbore = 25"), 15, 0.020),
        (stamped("6205-2RS", "capped = false"), 15, 0.010),
        (stamped("6205 P5", 'class = "P5"'), 15, 0.007),
    ],
)
def test_keys_beside_a_designation(limits, spec, width, variation):
    found = limits(spec)
    assert (found["width"]["nominal"], found["outside_variation"]["upper"]) == (width, variation)


@pytest.mark.parametrize(
    ("spec", "words"),
    [
        (stamped("30205"), '"30205" is one of the tapered roller'),
        (stamped("UC205"), "insert"),
        (stamped("HK1010"), "needle"),
        (stamped("51105"), "thrust"),
        (stamped("22212 K"), '"22212 K" has a tapered bore'),
        (stamped("689-2RS"), '"689-2RS" with seals.*add its series.*"18" is 4 wide, "28" is 5 wide'),
        (stamped("699ZZ"), "add its series"),
        (stamped("6700ZZ"), 'catalogue: "17" is 3 wide, "37" is 4.5 wide$'),
        (stamped("6092RS"), '"6092RS" can be read in two ways'),
        (stamped("6505 ZZ"), '"6505 ZZ" is not a bearing number.*begin with 12, 13, .*nearest are "6.05"'),
        (stamped("ball"), '"ball" is not a bearing number.*with 12, 13, .* NJ; give series'),
        (stamped("24512 2RS C3"), 'nearest are "24[01]12"'),
        (stamped("NO24512"), 'nearest are "24[01]12"'),
        (stamped("220"), "not a bearing number"),
        (stamped("225"), "not a bearing number"),
        (stamped("335"), "not a bearing number"),
        (stamped("620"), "not a bearing number"),
        (stamped("62"), "not a bearing number"),
        (stamped("6205", "bore = 30"), '"6205" has bore 25, but bore = 30;'),
        (stamped("6205 P5", 'class = "P6"'), '"6205 P5" has class P5, but class = P6;'),
        ('[bearing]\nseries = "02"', "both series and bore"),
        ("[bearing]\nbore = 25", "both series and bore"),
        (sized("18", 500, 'class = "P5"'), "P5 for d up to 400 mm, not 500; .* are Normal, P6$"),
        (sized("99", 25), r'no dimension series "99"; it has 00, 01, [\d, ]+$'),
        (stamped("6499"), "no bore of 495 in series 04"),
        # 26 + 1.48 × 26^0.9 = 53.8; 0.64 × 14 = 8.96; 7 % of 9 is 0.63
        (
            sized("02", 26),
            r"from 3 to 1000 mm; the nearest bores are 25 and 28.*suggests D = 54, B = 9, rs min = 0.6 ",
        ),
    ],
)
def test_refusals(limits, spec, words):
    with pytest.raises(InputError, match=words):
        limits(spec)


def annex_a(bore, f_d, f_b):
    outside = bore + f_d * bore**0.9
    step = 0.5 if outside <= 3 else 1 if outside <= 80 else 5 if outside <= 230 else 10
    outside = rounded(outside / step, 0) * step
    height = (outside - bore) / 2
    r80 = [float(row["r80"]) * 10**power for row in table("tcvn8033/r80") for power in range(-1, 4)]
    width = min(r80, key=lambda number: abs(number - f_b * height))
    step = 0.1 if width <= 3 else 0.5 if width <= 4 else 1 if width <= 500 else 5
    width = rounded(width / step, 0) * step
    chamfers = [float(row["rs_min"]) for row in table("tcvn8033/iso582_chamfer")]
    return outside, width, max([0.05, *(size for size in chamfers if size <= 0.07 * min(width, height))])


def test_annex_a_for_each_factor():
    diameters = zip("78901234", (0.34, 0.45, 0.62, 0.84, 1.12, 1.48, 1.92, 2.56), strict=True)
    widths = zip("01234567", (0.64, 0.88, 1.15, 1.5, 2, 2.7, 3.6, 4.8), strict=True)
    for (diameter, f_d), (width, f_b) in zip(diameters, widths, strict=True):
        for bore in (1.3, 7.3, 11.1, 27.3, 71.3, 133.1, 1234.7):
            size = proposed_size(width + diameter, bore)
            assert (size.outside, size.width, size.chamfer) == pytest.approx(annex_a(bore, f_d, f_b)), size


@pytest.mark.parametrize(("series", "bore"), [("82", 26), ("05", 26), ("021", 26), ("07", 0.5)])
def test_annex_a_proposes_nothing_without_factors_or_without_a_ring(series, bore):
    assert proposed_size(series, bore) is None


@pytest.mark.parametrize(
    ("series", "bore", "number"),
    [
        ("02", 9, "629"),
        ("02", 10, "6200"),
        ("02", 17, "6203"),
        ("02", 20, "6204"),
        ("02", 22, "62/22"),
        ("18", 2.5, "68/2.5"),
        ("18", 480, "6896"),
        ("18", 500, "68/500"),
        ("22", 5, "22/5"),
        ("42", 25, None),
    ],
)
def test_usual_numbers(series, bore, number):
    assert usual_number(series, bore) == number


def test_a_lot_far_from_its_designation_is_named():
    identify = plan_of(stamped("6205")).subject.identify
    assert identify({"bore": 25.37, "outside_diameter": 51.5, "width": 15}) is None
    assert identify({"bore": 25.38, "outside_diameter": 52}).key == "warning.no_such_bearing"
    assert "6206 (series 02: 30 × 62 × 16 mm)" in english(
        identify({"bore": 30, "outside_diameter": 62, "width": 16})
    )
    assert identify({"width": 15.32}) is None and identify({"width": 15.33}) is not None
    other = identify({"bore": 25, "outside_diameter": 47})
    assert [match.values["number"] for match in other.values["matches"]] == [
        "16005",
        "6005",
        "23005",
        "24005",
        "",
        "",
        "",
    ]
    assert "(series 20: 25 × 47 × 14 mm)" in english(other)
