"""What a workbook shows is what counts."""

import io
import tracemalloc

import pytest
import xlwt

from qc import InputError, readings
from qc.readings.table import Hints, Source
from tests.helpers import LENGTH, said, values, verdicts, workbook

ROWS = [["part", "length"], [1, 10.02], [2, 10.04]]


def changed(change, rows=ROWS):
    return workbook(rows, prepare=lambda book: change(book, book.worksheets()[0]))


def formatted(value, **style):
    return changed(lambda book, page: page.write("B3", value, book.add_format(style)))


def test_a_unit_in_the_number_format_counts_and_its_rounding_does_not(judge):
    assert values(judge(LENGTH, formatted(0.395, num_format='0.000 "in"')), "length") == [10.02, 10.033]
    assert judge(LENGTH, formatted(10.104, num_format="0.0")).verdict == "reject"


@pytest.mark.parametrize(("stored", "verdict"), [(0.005, "accept"), (0.0051, "reject")])
def test_a_percentage_is_read_as_shown(judge, stored, verdict):
    spec = '[[dimension]]\nname = "stretch"\nunit = "%"\nupper = 0.5\n'
    content = changed(
        lambda book, page: page.write("B2", stored, book.add_format({"num_format": "0.00%"})),
        [["part", "stretch"], [1]],
    )
    assert judge(spec, content).verdict == verdict


def test_a_fail_that_the_number_format_adds_is_not_lost(judge):
    assert judge(LENGTH, formatted(10.04, num_format='0.00" OK"')).verdict == "accept"
    with pytest.raises(InputError, match=r"10\.04 NG"):
        judge(LENGTH, formatted(10.04, num_format='0.00" NG"'))


def test_what_is_struck_through_is_no_reading_and_is_named(judge):
    found = judge(LENGTH, formatted(10.4, font_strikeout=True))
    assert verdicts(found) == {"1": "pass", "2": "incomplete"}
    assert "cell B3" in said(found) and "10.4" in said(found)

    def corrected(book, page):
        page.write_rich_string("B3", book.add_format({"font_strikeout": True}), "10.4", " 10.04")

    assert values(judge(LENGTH, changed(corrected)), "length") == [10.02, 10.04]


@pytest.mark.parametrize(
    ("text", "verdict"), [("was 10.14", "hold"), ("NG", "hold"), ("was 10.05", "accept"), ("oily", "accept")]
)
def test_comments_and_text_boxes_are_remarks(judge, text, verdict):
    commented = judge(LENGTH, changed(lambda book, page: page.write_comment("B3", text)))
    boxed = judge(LENGTH, changed(lambda book, page: page.insert_textbox("D3", text)))
    assert (commented.verdict, boxed.verdict) == (verdict, verdict)
    assert [(remark["part"], remark["text"]) for remark in commented["remarks"]] == [("2", text)]
    assert [(remark["part"], remark["text"]) for remark in boxed["remarks"]] == [(None, text)]


def test_a_merged_verdict_holds_for_each_part_and_a_merged_reading_for_one(judge):
    rows = [["part", "length", "result"], *ROWS[1:]]
    content = changed(lambda book, page: page.merge_range("C2:C3", "NG"), rows)
    assert verdicts(judge(LENGTH, content)) == {"1": "fail", "2": "fail"}
    content = changed(lambda book, page: page.merge_range("B2:B3", 10.02), [ROWS[0], [1], [2]])
    assert verdicts(judge(LENGTH, content)) == {"1": "pass", "2": "incomplete"}


def test_only_filled_cells_cost_memory(judge):
    def strays(book, page):
        for address in ("AL1048576", "XFD1048576", "XFD1", "A1048575"):
            page.write(address, "checked")

    content = changed(strays)
    assert verdicts(judge(LENGTH, content)) == {"1": "pass", "2": "pass"}
    tracemalloc.start()
    readings.read([Source("lot.xlsx", content)], Hints())
    peak = tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    assert peak < 20 * 2**20


def test_an_error_cell_of_the_old_format_is_refused(judge):
    book, output = xlwt.Workbook(), io.BytesIO()
    page = book.add_sheet("lot")
    for column, cell in enumerate(["part", "length"]):
        page.write(0, column, cell)
    page.write(1, 0, 1), page.write(1, 1, 10.0), page.write(2, 0, 2)
    page.row(2).set_cell_error(1, "#DIV/0!")
    book.save(output)
    with pytest.raises(InputError, match=r"cell B3.*#DIV/0!.*not a number"):
        judge(LENGTH, output.getvalue())


@pytest.mark.parametrize(
    ("error", "quoted"), [("#DIV/0!", "#DIV/0!"), ("#NAME?", "#NAME?"), ("#REF!", "#REF!"), ("#N/A", "####")]
)
def test_an_error_cell_is_refused_without_a_word_of_ours(judge, error, quoted):
    with pytest.raises(InputError, match=r"cell B3.*not a number") as refused:
        judge(LENGTH, changed(lambda book, page: page.write_formula("B3", "=C9", None, error)))
    assert quoted in str(refused.value)
