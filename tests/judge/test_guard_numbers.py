"""Numbers that were not judged: which of them could be bad readings, and of what."""

import pytest

from tests.helpers import FLANGE, LENGTH, SPROCKET, coordinates, one_part, sheet, workbook

GOOD = "part,length\n1,10.02\n2,10.04\n3,10.03\n"
OPTIONAL = '[inspection]\nrequire = ["length"]\n'


def dimension(name, limits):
    return f'[[dimension]]\nname = "{name}"\n{limits}\n'


def lot_of(name, limits, *readings):
    """The spec and the table of one dimension."""
    return dimension(name, limits), sheet(("part", name), *enumerate(readings, 1))


WIDTH = dimension("width", 'nominal = 10.5\ntolerance = "±0.1"')
LOTS = {
    "length": (LENGTH, GOOD),
    "width too": (LENGTH + WIDTH, "part,length,width\n1,10.02,10.52\n2,10.04,10.55\n"),
    "width unread": (LENGTH + WIDTH + OPTIONAL, GOOD),
    "a check too": (dimension("burr", "attribute = true") + LENGTH, "part,burr,length\n1,OK,10.02\n"),
    "alias": (LENGTH + '[aliases]\n"old" = "note"\n"span" = "length"\n', GOOD),
    "drawn": (LENGTH, "part,length (10 ±0.1)\n1,10.02\n"),
    "inches": (LENGTH, "part,length (in)\n1,0.394\n2,0.395\n"),
    "all in inches": (LENGTH + dimension("bore", "lower = 25\nupper = 25.5") + OPTIONAL + 'units = "in"\n',
                      "part,length\n1,0.394\n"),
    "two units": (LENGTH, "part,characteristic,value,unit\n1,length,10.02,mm\n2,length,0.394,in\n"),
    "own limits": (LENGTH, "part,length\nNominal,10.25\nUpper limit,10.6\nLower limit,9.8\n1,10.02\n"),
    "bore too": (LENGTH + dimension("bore", 'nominal = 25\ntolerance = "H7"'),
                 "part,length,bore (25 H7)\n1,10.02,25.01\n"),
    "no spec": ("", "part,size\nUpper limit,10.1\nLower limit,9.9\n1,10.02\n"),
    "runout too": (dimension("flatness", "upper = 0.07") + dimension("runout", "upper = 0.6"),
                   "part,flatness,runout\n1,0.01,0.02\n"),
    "width empty": (LENGTH + WIDTH + OPTIONAL, "part,length,width\n1,10.02,\n"),
    "two lengths": (LENGTH + dimension("roller length", 'nominal = 25\ntolerance = "±0.1"'),
                    "part,length,roller length\n1,10.02,25.01\n"),
    "sprocket": (SPROCKET, "part,over_pins\n1,162.16\n"),
    "flange": (FLANGE, coordinates("flange", [25, 25j, -25, -25j])),
    "runout": lot_of("runout", "upper = 0.125", 0.01),
    "flatness": lot_of("flatness", "upper = 0.07", 0.01, 0.02),
    "hardness": lot_of("hardness", 'lower = 45\nunit = "HRC"', 48, 51),
    "whole": lot_of("height", 'nominal = 100\ntolerance = "±2"', 101),
    "decimal": lot_of("height", 'nominal = 100\ntolerance = "±2"', 101, 100.5),
    "one-sided": lot_of("bore", 'nominal = 20\ntolerance = "+0.3/+0.1"', 20.15),
    "half": lot_of("bore", 'nominal = 20.5\ntolerance = "+0.3/+0.1"', 20.65),
    "od": lot_of("od", 'nominal = 40\ntolerance = "±0.1"', 40.01),
    "gap": lot_of("gap", 'nominal = 40\ntolerance = "±0.1"', 40.01),
    "angle": lot_of("angle", 'nominal = 45\ntolerance = "±0.5"\nunit = "deg"', 45.1),
    "weight": lot_of("weight", 'nominal = 200\ntolerance = "±5"\nunit = "g"', 201.5),
}  # fmt: skip


@pytest.mark.parametrize(
    ("lot", "form", "harmless", "suspect"),
    [
        ("length", "Spare {} mm", "11.001", "11"),
        ("length", "Spare {} mm", "8.999", "9"),
        ("length", "Spare 0.42 {}", "mm", "inch"),
        ("length", "Spare {} µm", "10100", "10101"),
        ("length", "Spare 10.5 {}", "kg", "pieces"),
        ("length", "Spare 10.5 {}/box", "kg", "mm"),
        ("length", "Spare 10.5 {}", "%", "in the box"),
        ("length", "Spare 10.5 {}", "N", "Min"),
        ("length", "Spare {} mm", "10.1000009", "10.100002"),
        ("length", '"Spare {}"', "10,05", "10,15"),
        ("length", "Spare {}", "10.5" + "0" * 16, "10.5" + "0" * 15),
        ("length", "Spare {}", "10.5.2026", "10.02/10.5"),
        ("length", "Spare {}", "7-10.5.1", "10.02-10.5"),
        ("length", "Spare#{}", "10.05", "10.5"),
        ("length", "Spare:{}", "10.05", "10.5"),
        ("length", "Spare,10.02/{}", "10.05", "10.5"),
        ("length", "Spare,{} in", "0.394", "0.42"),
        ("length", "Max,~{}", "10.05", "55.5"),
        ("length", "Max,{}", "-0.1", "-0.2"),
        ("length", "the length at first was {}", "4.9", "5.1"),
        ("length", "the length at first was {}", "20.01", "19.99"),
        ("length", "the {} was 15.5 at first", "wavelength", "LENGTH"),
        ("length", "length = {}", "20", "19"),
        ("length", "length = {}", "5", "6"),
        ("length", "length = 15{}", "/16", ""),
        ("length", "length = 15 {}", "N", "mm"),
        ("length", "On day 3 LENGTH = {}", "10", "15"),
        ("length", "Box 15 has length = {}", "10", "14"),
        ("length", '"part 3 length -{}"', "0,1", "0,11"),
        ("length", "part 3 length +{} µm", "100", "101"),
        ("length", "the length was 10.02 in box {}", "15", "15.5"),
        ("length", "the length was {} and not 10.1", "10.05", "15.5"),
        ("length", "the length was {} at 55.5", "10.05", "15.5"),
        ("length", "length = 10 and then length = {}", "10", "15"),
        ("length", "Code 12345678901234567890 was {}", "10.05", "10.5"),
        ("length", "{},10.5", "Temperature:", "Spare:"),
        ("width too", "Spare {}", "10.05", "9.3"),
        ("width too", "the length and the width were {}", "4.9", "5.1"),
        ("bore too", "Length:,was {}", "25.01", "25.6"),
        ("bore too", "Max,,{}", "25.01", "55.5"),
        ("no spec", "Max,{}", "10.05", "55.5"),
        ("flatness", "Spare,{}0.5", ",", ""),
        ("width empty", "Spare {}", "10.55", "11.3"),
        ("runout", "runout at first was {}", "2.51", "2.5"),
        ("one-sided", "part 1 bore {}0.2", "+", "-"),
        ("one-sided", "bore = {}", "20", "21"),
        ("one-sided", "Max,{}", "0.3", "0.4"),
        ("half", "Drawn as {} here", "20.5", "20.55"),
        ("width too", "Spare {}", "10.55", "10.3"),
        ("width too", "the length and the rest were {}", "10.55", "12.55"),
        ("width unread", "Spare {}", "10.55", "11.3"),
        ("width unread", "the width at first was {}", "15", "15.5"),
        ("width unread", "Width:,{}", "10.55", "55.5"),
        ("width unread", "Width (10.5 ±0.1),{}", "10.55", "55.5"),
        ("width unread", "Width (10.5 ±0.1),{}", "10.55", "10.05"),
        ("width unread", "Width (10.5),{}", "10.55", "10.05"),
        ("width unread", "Width Ø10.5,{}", "10.55", "10.05"),
        ("width unread", "Max width (10.5 ±0.1),{}", "10.55", "10.05"),
        ("width unread", "Width (10.5 ±0.1) max,{}", "10.55", "10.05"),
        ("width unread", "Width,10.5 ±0.1,{}", "10.55", "55.5"),
        ("flatness", "Min,0.01/{}", "0.02", "0.3"),
        ("flatness", "Min,0.01/{}", "0.07", "0.071"),
        ("flatness", "Min,0.01 {}", "0.02", "0.3"),
        ("flatness", "Min/Max,0.01-{}", "0.02", "0.3"),
        ("flatness", "flatness min,0.01/{}", "0.02", "0.3"),
        ("flatness", "Spare,0/{}", "0.02", "0.3"),
        ("length", "Min/Max,10.02/{}", "10.04", "55.5"),
        ("drawn", "Max,{}", "10.05", "55.5"),
        ("a check too", "the burr and the length were {}", "10.05", "15.5"),
        ("alias", "the old span was {} at first", "10.05", "15.5"),
        ("inches", "Spare {}", "0.396", "0.41"),
        ("inches", "part 2 length +{}", "0.003", "0.005"),
        ("all in inches", "Spare {}", "0.99", "1.05"),
        ("two units", "Spare {}", "0.395", "0.41"),
        ("two units", "length:,{}", "0.395", "0.5"),
        ("two units", "the length was {} at first", "0.395", "0.6"),
        ("own limits", "Spare {}", "10.6", "10.61"),
        ("own limits", "Spare {}", "10.25", "10.26"),
        ("own limits", "the length may be {}", "9.8", "9.79"),
        ("flatness", "flatness was {} at first", "0.069", "0.071"),
        ("flatness", "flatness at first was {}", "1.41", "1.4"),
        ("flatness", "flatness = {}", "0.07", "0.9"),
        ("flatness", "flatness = 1{}", " part", ""),
        ("flatness", "flatness {} µm", "70", "71"),
        ("flatness", "Part 2 flatness {}", ".07", ".08"),
        ("flatness", "Part 2 flatness {} in", ".002", ".003"),
        ("sprocket", '"Độ đảo hướng kính: {} mm"', "0,20", "0,35"),
        ("sprocket", "Runout: {} mm", "0.2", "0.35"),
        ("sprocket", "Runout of part 2: {}", "0.2", "0.35"),
        ("sprocket", '"Độ đảo hướng kính mẫu 2: {}"', "0,2", "0,35"),
        ("flange", "flange.position {} mm", "0.5", "0.51"),
        ("flange", "flange.3.position = {}", "0.5", "0.51"),
        ("flange", "Part 1 position {}", "0.5", "0.51"),
        ("flange", "True position of hole 3: {}", "0.5", "0.51"),
        ("length", "Length at 6 mm and {} mm depth", "15", "10.5"),
        ("length", "{}10.5", "Spare BM-", "Spare "),
        ("length", "{}-10.5", "QT", "PART"),
        ("length", "on the surface table {}", "10.1", "10.11"),
        ("length", "one was {} in", "10.1", "10.11"),
        ("length", "ISO 9001 {} 10.5", "clause", "then"),
        ("length", '"{} 10,5"', "Nhiệt độ", "Đo lại"),
        ("length", "{} Ø10.5 mm", "Setting ring", "Spare ring"),
        ("flatness", "Part 2: flatness {} um", "70", "5000"),
        ("flatness", "flatness of part 2 was {} µm", "70", "71"),
        ("flatness", "flatness 1{}", "", " mm"),
        ("flatness", "flatness {} in", "0.0027", "0.0028"),
        ("flatness", "flatness 0.01 in {}", "all parts", "on part 2"),
        ("flatness", "flatness {} 100 mm", "over", "was"),
        ("flatness", "flatness là {}", "0.07", "2.5"),
        ("length", "length {} in", "0.3976", "0.3977"),
        ("length", "Spare {} in.", "0.3976", "0.3977"),
        ("length", "length {}", "0.1", "0.398"),
        ("length", "length {}", "2", "11"),
        ("length", "the length was {}", "10.1", "104.5"),
        ("length", "gauge length {} mm", "50", "12"),
        ("decimal", "the height was {} at first", "102", "103"),
        ("two lengths", "roller_length {}", "25.1", "25.11"),
        ("flatness", "Max,{}", "0.03", "1.5"),
        ("flatness", "Max,{}", "0.07", "0.08"),
        ("hardness", "Min,{}", "46", "44"),
        ("hardness", "hardness was {} at first", "46", "44"),
        ("hardness", "hardness at first was {}", "22.5", "23"),
        ("hardness", "hardness = {}", "45", "44.9"),
        ("whole", "the height was {} at first", "101", "103"),
        ("decimal", "the height at first was {}", "103", "103.5"),
        ("od", "od {}", "was 55.5", "= 55.5"),
        ("gap", "gap was {}", "40.05", "55.5"),
        ("angle", "Đo lại được {} độ", "45.4", "45.6"),
        ("weight", "Spare 210.5 {}", "°C", "g"),
    ],
)
def test_a_number_below_the_table_holds_the_lot_only_if_it_could_be_a_bad_reading(
    judge, lot, form, harmless, suspect
):
    spec, table = LOTS[lot]
    assert judge(spec, f"{table}\n{form.format(harmless)}\n").verdict == "accept"
    found = judge(spec, f"{table}\n{form.format(suspect)}\n")
    assert found.verdict == "hold" and "was not judged, and could be a reading" in found["reasons"][0]


@pytest.mark.parametrize(
    ("lot", "heading", "harmless", "suspect"),
    [
        ("flatness", "note", "0.07", "0.071"),
        ("flatness", "note", "1", "1.1"),
        ("flatness", "note", "took 0.5", "0.5"),
        ("flatness", "note", "0.01/0.02", "0.01/0.5"),
        ("runout too", "note", "0.05", "0.5"),
        ("hardness", "note", "30.5", "hardness 30.5"),
        ("length", "note", "15.5", "10.5"),
        ("length", "length avg", "10.1", "0.1"),
        ("length", "length avg", "9.9", "55"),
        ("length", "length avg", "10.02/10.04", "10.02/55.5"),
    ],
)
def test_a_number_in_a_parts_row(judge, lot, heading, harmless, suspect):
    spec, table = LOTS[lot]
    header, first, *rest = table.split()
    for cell, verdict in ((harmless, "accept"), (suspect, "hold")):
        assert (
            judge(spec, "\n".join([f"{header},{heading}", f"{first},{cell}", *rest, ""])).verdict == verdict
        )


@pytest.mark.parametrize(("cell", "verdict"), [("0.02 mm", "accept"), ("0.3 mm", "hold")])
def test_a_true_range_may_be_written_with_its_unit(judge, cell, verdict):
    assert judge(LENGTH, f"characteristic,1,2,Range\nlength,10.02,10.04,{cell}\n").verdict == verdict


def test_the_number_of_an_item_is_no_reading_of_its_row(judge):
    assert judge(LENGTH, "STT,characteristic,1,2\n1.1,length,10.02,10.04\n").verdict == "accept"


@pytest.mark.parametrize("part", ["length 1-2", "length (2)", "Bush Ø25"])
def test_an_id_may_have_the_name_of_a_size_or_a_figure(judge, part):
    assert judge(LENGTH, f"{GOOD}{part},10.4\n").verdict == "reject"


@pytest.mark.parametrize(("number", "verdict"), [(44.36, "accept"), (44.9, "hold")])
def test_a_number_near_a_span_over_two_holes(judge, number, verdict):
    readings = one_part(flange__gauge="go", flange__1__2__outside=44.36)
    assert judge(FLANGE, f"{readings}\nSpare {number}\n").verdict == verdict


def test_a_small_number_is_no_suspect_of_a_size_that_nobody_measured(judge):
    spec = LENGTH + dimension("flatness", "upper = 0.07") + OPTIONAL
    assert judge(spec, "part,length,note\n1,10.02,0.5\n").verdict == "accept"


@pytest.mark.parametrize(
    ("lot", "ids", "verdict"),
    [
        ("length", ("A", "10.5"), "hold"),
        ("length", ("A", "10.05"), "accept"),
        ("length", ("11", "1.2"), "accept"),
        ("length", ("11 mm", "1.2"), "accept"),
        ("flatness", ("1.1", "1.2"), "accept"),
    ],
)
def test_an_id_with_decimals_may_be_a_reading_in_the_wrong_column(judge, lot, ids, verdict):
    reading = {"length": 10.02, "flatness": 0.01}[lot]
    content = sheet(("part", "characteristic", "value"), *((part, lot, reading) for part in ids))
    assert judge(LOTS[lot][0], content).verdict == verdict


@pytest.mark.parametrize(("notes", "verdict"), [(("", "was 10.5"), "accept"), (("was 10.5", ""), "hold")])
def test_a_bad_number_adds_nothing_to_a_part_that_fails_that_size_already(judge, notes, verdict):
    spec = LENGTH + "[acceptance]\nsample_size = 2\naccept = 1\n"
    content = "part,length,note\n1,10.02,{}\n2,10.4,{}\n".format(*notes)
    assert judge(spec, content, lot_size=50).verdict == verdict


def test_a_failed_part_explains_no_number_of_the_whole_lot(judge):
    spec = LENGTH + "[acceptance]\nsample_size = 2\naccept = 1\n"
    assert judge(spec, "part,length\n1,10.02\n2,10.4\n\nSpare 10.5\n", lot_size=50).verdict == "hold"


def test_a_caption_may_quote_a_nominal_that_has_no_limits(judge, limits):
    spec = SPROCKET + '[inspection]\nrequire = ["over_pins"]\n'
    nominal = limits(spec)["pitch_diameter"]["nominal"]
    lines = f"Drawn as {nominal}", f"Drawn as {nominal + 1}", f"Spare,,{nominal}"
    found = [judge(spec, f"part,over_pins\n1,162.1\n\n{line}\n").verdict for line in lines]
    assert found == ["accept", "hold", "hold"]


def test_a_size_without_limits_has_no_bad_readings(judge):
    spec = SPROCKET + '[inspection]\nrequire = ["radial_runout"]\n'
    content = "part,radial_runout,pitch_diameter\n1,0.1,154.3\n\npitch_diameter:,55.5\n"
    assert judge(spec, content).verdict == "accept"


def test_many_numbers_of_a_failed_part_hide_none_of_another_part(judge):
    spec = LENGTH + "[acceptance]\nsample_size = 2\naccept = 1\n"
    content = f"part,length,note\n1,10.4,{'then 10.4 ' * 60}\n2,10.02,was 10.5\n"
    assert judge(spec, content, lot_size=50).verdict == "hold"


@pytest.mark.parametrize(
    ("line", "verdict"),
    [
        ("Spare 25.01", "accept"),
        ("Spare 25.03", "accept"),
        ("Spare 25.04", "hold"),
        ("Spare 25.005", "hold"),
        ("Spare 25 mm", "accept"),
    ],
)
def test_of_a_hole_pattern_only_the_span_of_its_readings_is_known_to_be_good(judge, line, verdict):
    readings = one_part(flange__gauge="go", flange__1__radius=[25.01, 25.03])
    assert judge(FLANGE, f"{readings}\n{line}\n").verdict == verdict


@pytest.mark.parametrize("axis", ["x", "y"])
def test_a_note_may_quote_the_true_coordinate_of_a_hole(judge, axis):
    hole = {"x": 1, "y": 2}[axis]
    readings = coordinates("flange", [25.01, 25.01j, -25, -25j], diameters=[9.05] * 4)
    found = [judge(FLANGE, f"{readings}\nflange.{hole}.{axis}:,{number}\n").verdict for number in (25, 25.4)]
    assert found == ["accept", "hold"]


def test_a_hold_names_the_cell_the_number_and_the_size_that_it_is_surest_of(judge):
    spec, table = LOTS["width too"]
    assert judge(spec, f"{table}\nAt 3 pm the length was 10.3\n", lot_size=2)["reasons"] == [
        "lot.csv, line 5, column 1: 10.3 was not judged, and could be a reading of length outside its limits."
        " If it is a reading, put it in the table under its part; if it is wrong, correct or delete it."
        ' If it does not bear on the lot, add "At 3 pm the length was 10.3" to ignore in [inspection].'
    ]


def with_hidden_sheets(lot, *sheets):
    def hide(book):
        for page in book.worksheets()[1:]:
            page.hide()

    spec, table = LOTS[lot]
    return spec, workbook([line.split(",") for line in table.splitlines()], *sheets, prepare=hide)


@pytest.mark.parametrize(
    ("lot", "row", "verdict"),
    [
        ("length", [11], "accept"),
        ("length", ["length", 55], "hold"),
        ("length", ["length", 10.1], "accept"),
        ("length", ["10.1/55.5"], "accept"),
        ("length", ["10.1/10.03"], "hold"),
        ("width unread", [11], "accept"),
        ("bore too", ["Bore (25 H7)", 55.5], "hold"),
        ("whole", [101], "hold"),
        ("whole", [55], "accept"),
        ("width too", [10.6], "accept"),
        ("two units", [0.395], "hold"),
    ],
)
def test_what_looks_like_a_reading_on_a_hidden_sheet(judge, lot, row, verdict):
    assert judge(*with_hidden_sheets(lot, [row])).verdict == verdict


@pytest.mark.parametrize(
    "rows",
    [
        [["part", "flatness"], [3, "{}"]],
        [["part", "flatness"], ["", "mm"], [], [3, "{}"]],
        [["part", "flatness 1"], [3, "x"], [4, "{}"]],
        [["characteristic", "unit", "SN"], ["flatness", "mm", "{}"]],
        [["part", "characteristic", "note", "value"], [3, "flatness", "again", "{}"]],
    ],
)
@pytest.mark.parametrize(("value", "verdict"), [(0.07, "accept"), (0.3, "hold"), (1, "hold"), (0.01, "hold")])
def test_any_number_but_a_limit_under_or_after_a_name_on_a_hidden_sheet(judge, rows, value, verdict):
    sheet = [[value if cell == "{}" else cell for cell in row] for row in rows]
    assert judge(*with_hidden_sheets("flatness", sheet)).verdict == verdict


def test_another_sizes_nominal_under_a_name_on_a_hidden_sheet_is_no_quoted_limit(judge):
    for value, verdict in ((10, "accept"), (10.5, "hold")):
        assert judge(*with_hidden_sheets("width too", [["part", "length"], ["A", value]])).verdict == verdict


@pytest.mark.parametrize(("value", "verdict"), [(0.07, "accept"), (0, "accept"), (0.08, "hold")])
def test_a_sheet_without_a_table_is_of_the_size_that_it_is_named_after(judge, value, verdict):
    spec, table = LOTS["flatness"]
    rows = [line.split(",") for line in table.splitlines()]
    content = workbook(
        rows, prepare=lambda book: book.add_worksheet("Flatness").write_row(0, 0, ["C", value])
    )
    assert judge(spec, content).verdict == verdict


@pytest.mark.parametrize(("value", "verdict"), [(0.07, "accept"), (0.08, "hold")])
def test_a_comment_on_a_heading_is_of_that_size(judge, value, verdict):
    spec, table = LOTS["flatness"]
    rows = [line.split(",") for line in table.splitlines()]
    content = workbook(
        rows, prepare=lambda book: book.worksheets()[0].write_comment("B1", f"part 2: {value}")
    )
    assert judge(spec, content).verdict == verdict


@pytest.mark.parametrize(("value", "verdict"), [(2, "accept"), (0.08, "hold")])
@pytest.mark.parametrize(("name", "title"), [("Flatness again", "Spare"), ("Spare", "Re-check of flatness")])
def test_so_are_its_decimals_if_its_name_or_title_speaks_of_a_size(judge, name, title, value, verdict):
    spec, table = LOTS["flatness"]
    rows = [line.split(",") for line in table.splitlines()]

    def add_hidden_sheet(book):
        page = book.add_worksheet(name)
        page.write_column(0, 0, [title, value])
        page.hide()

    assert judge(spec, workbook(rows, prepare=add_hidden_sheet)).verdict == verdict


@pytest.mark.parametrize(
    "note",
    [
        "Part 3: length 0.02 over the upper limit",
        "Length 0.02 too large",
        "Length 0.02 above max",
        "Lỗ lớn hơn giới hạn trên 0.02",
        "Accepted under concession DEV-12",
        "Chấp nhận đặc biệt",
    ],
)
def test_a_note_may_say_in_words_that_a_limit_was_passed(judge, note):
    assert judge(LENGTH, f"{GOOD}\n{note}\n").verdict == "hold"


def test_a_colour_is_no_legend_in_a_note_on_one_part(judge):
    assert judge(LENGTH, f"{GOOD}\nPart 2 red = out of tolerance\n").verdict == "hold"


def test_a_zero_on_a_hidden_sheet_is_no_bound_of_a_size_with_a_nominal(judge):
    assert judge(*with_hidden_sheets("length", [["part", "length"], ["A", 0]])).verdict == "hold"


def test_an_aql_beside_each_size_is_no_reading(judge):
    assert judge(LENGTH, "characteristic,AQL,1,2\nlength,2.5,10.02,10.04\n").verdict == "accept"


@pytest.mark.parametrize(
    ("ignore", "last", "verdict"),
    [("Sheet2", 10.1, "accept"), ("Sheet2", 10.11, "reject"), ("Sheet*", 10.1, "hold")],
)
def test_ignoring_a_sheet_that_has_a_table_leaves_out_only_what_the_spec_lacks(judge, ignore, last, verdict):
    other = [["part", "A2", "length"], [1, 1.88, last]]
    content = workbook([["part", "length"], [1, 10.02]], other)
    assert judge(f'{LENGTH}[inspection]\nignore = ["{ignore}"]\n', content).verdict == verdict


def test_each_hidden_sheet_is_told_once(judge):
    found = judge(*with_hidden_sheets("length", [[55.5, 10.03], [10.04]], [[10.05]]), lot_size=3)
    assert found["reasons"] == [
        f'lot.csv, sheet "{name}", cell {cell}: this sheet was not read, and "{text}" looks like a reading of'
        " length. If it has readings, it must be visible and have a header row with their names;"
        " if not, delete it."
        f' If the sheet does not bear on the lot, add "{name}" to ignore in [inspection].'
        for name, cell, text in (("Sheet2", "B1", 10.03), ("Sheet3", "A1", 10.05))
    ]


@pytest.mark.parametrize(("ignore", "verdict"), [("*", "hold"), ("?*", "hold"), ("Sheet*", "accept")])
def test_a_hidden_sheet_is_ignored_only_by_its_name(judge, ignore, verdict):
    spec, content = with_hidden_sheets("length", [[10.03]])
    assert judge(f'{spec}[inspection]\nignore = ["{ignore}"]', content).verdict == verdict
