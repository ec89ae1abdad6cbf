"""A fail may stand in a sheet's name, at the head or foot of its printed pages, or in a text box."""

import io
import struct

import pytest
import xlsxwriter
import xlwt

from tests.helpers import LENGTH

ROWS = [["part", "length"], [1, 10.02], [2, 10.04]]
PAGE_TEXTS = [
    ("&CInspection report&RPage &P of &N", "accept"),
    ("&LForm QC-07 Rev 1.2&R&D &T", "accept"),
    ("&CResult: OK/NG", "accept"),
    ('&C&"Arial,Bold"&14&KFF0000FAIL', "hold"),
    ("&LLot 5&RREJECTED", "hold"),
    ("Kết luận: Không đạt", "hold"),
    ("&CSmith && Co&Rpart 2 was 10.1", "accept"),
    ("&CSmith && Co&Rpart 2 was 10.11", "hold"),
]


def xlsx(*sheets, change=lambda page: None):
    output = io.BytesIO()
    with xlsxwriter.Workbook(output, {"in_memory": True}) as book:
        for name, rows in sheets:
            page = book.add_worksheet(name)
            for number, row in enumerate(rows):
                page.write_row(number, 0, row)
            change(page)
    return output.getvalue()


def xls(change):
    book, output = xlwt.Workbook(), io.BytesIO()
    page = book.add_sheet("lot")
    for number, row in enumerate(ROWS):
        for column, cell in enumerate(row):
            page.write(number, column, cell)
    change(page)
    book.save(output)
    return output.getvalue()


@pytest.mark.filterwarnings("ignore:Cannot parse header or footer")
@pytest.mark.parametrize("where", ["header", "footer"])
@pytest.mark.parametrize(("text", "verdict"), PAGE_TEXTS)
def test_a_pages_header_and_footer_are_weighed_and_are_no_remarks(judge, where, text, verdict):
    new = xlsx(("lot", ROWS), change=lambda page: getattr(page, f"set_{where}")(text))
    old = xls(lambda page: setattr(page, f"_Worksheet__{where}_str", text))
    for content in (new, old):
        found = judge(LENGTH, content)
        assert (found.verdict, found["remarks"]) == (verdict, [])


@pytest.mark.parametrize("name", ["Rejected", "NG parts", "Lot5_NG", "Hàng không đạt", "FAIL", "Phế phẩm"])
def test_a_name_that_says_fail_holds_good_readings_until_it_is_ignored(judge, name):
    found = judge(LENGTH, xlsx((name, ROWS)))
    assert found.verdict == "hold" and "the sheet's name says" in found["reasons"][0]
    assert judge(f'{LENGTH}[inspection]\nignore = ["{name}"]\n', xlsx((name, ROWS))).verdict == "accept"


@pytest.mark.parametrize("name", ["OK-NG", "Lot NG-2024", "Kết quả đo", "Pass-Fail", "Ng", "Đĩa xích loại 1"])
def test_other_names_hold_nothing(judge, name):
    assert judge(LENGTH, xlsx((name, ROWS))).verdict == "accept"


@pytest.mark.parametrize(
    ("rows", "verdict"), [([], "accept"), ([["Serial"]], "accept"), ([["Serial"], ["SN-7"]], "hold")]
)
def test_a_list_of_rejects_holds_the_lot_only_if_it_lists_something(judge, rows, verdict):
    assert judge(LENGTH, xlsx(("Data", ROWS), ("Rejected", rows))).verdict == verdict


def test_a_failed_part_explains_the_name(judge):
    found = judge(LENGTH, xlsx(("Data", ROWS), ("Rejected", [ROWS[0], [3, 10.2]])))
    assert found.verdict == "reject" and "name says" not in str(found["warnings"])


def with_text_box(page, text):
    """A shape and the three records of its text, which xlwt cannot write, before the sheet's last record."""

    def record(code, data):
        return struct.pack("<HH", code, len(data)) + data

    box = record(0x5D, struct.pack("<HHHHH12x4x", 0x15, 18, 6, 1, 0))
    box += record(0x1B6, struct.pack("<HH6sHHHH", 0, 0, b"", len(text), 16, 0, 0))
    box += record(0x3C, b"\x01" + text.encode("utf-16-le"))
    box += record(0x3C, struct.pack("<HH4xHH4x", 0, 0, len(text), 0))
    records = page.get_biff_data
    page.get_biff_data = lambda: records()[:-4] + box + record(0x0A, b"")


@pytest.mark.parametrize(("text", "verdict"), [("oily", "accept"), ("Không đạt", "hold")])
def test_a_text_box_of_the_old_format_is_a_remark(judge, text, verdict):
    found = judge(LENGTH, xls(lambda page: with_text_box(page, text)))
    assert found.verdict == verdict and [remark["text"] for remark in found["remarks"]] == [text]


def test_a_list_of_defect_codes_and_a_legend_of_colours_hold_nothing(judge):
    codes = [["D01", "Scratch"], ["D02", "Dent"]]
    content = xlsx(("Data", [*ROWS, [], ["Red = out of tolerance"]]), ("Defect codes", codes))
    assert judge(LENGTH, content).verdict == "accept"


def test_a_no_go_gauge_that_enters_is_a_fail(judge):
    for note, verdict in (("No-go gauge enters part 2", "hold"), ("No-go gauge is due in May", "accept")):
        assert judge(LENGTH, xlsx(("Data", [*ROWS, [], [note]]))).verdict == verdict


def test_a_hold_for_a_number_in_a_footer_says_where_that_is(judge):
    found = judge(LENGTH, xlsx(("lot", ROWS), change=lambda page: page.set_footer("&Cone was 10.11")))
    assert "in the header or footer of the printed page: 10.11" in found["reasons"][0]
