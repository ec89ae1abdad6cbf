"""Each rule of the guard: what it holds, what it lets pass, and that its cure works."""

import re

import pytest

from tests.helpers import LENGTH, pages, workbook

GOOD = "part,length\n1,10.02\n2,10.04\n3,10.03\n"
ONE_MAY_FAIL = LENGTH + "[acceptance]\nsample_size = 3\naccept = 1\n"


def cured(judge, found, content):
    """The verdict with the `ignore` that the first reason offers."""
    offered = re.search(r'add (".*") to ignore', found["reasons"][0])[1]
    return judge(f"{LENGTH}[inspection]\nignore = [{offered}]", content).verdict


def with_column(heading, *cells):
    return "".join(f"{row},{cell}\n" for row, cell in zip(GOOD.split(), (heading, *cells), strict=True))


@pytest.mark.parametrize(
    ("heading", "good", "bad"),
    [
        ("note", "cleaned", "NG - burr"),
        ("Ghi chú", "không có lỗi", "có lỗi ở răng"),
        ("NG", "-", "x"),
        ("Not OK", "☐", "✓"),
        ("Lỗi", "-", "○"),
        ("Lỗi", "-", "/"),
        ("Pass", "TRUE", "FALSE"),
        ("Defects", "0", "1"),
        ("Out Tol", "0.000", "0.012"),
        ("Result", "OK", "Rework"),
        ("Result", "OK", "see QA"),
    ],
)
def test_a_fail_beside_a_part_holds_the_lot_until_it_is_ignored(judge, heading, good, bad):
    assert judge(LENGTH, with_column(heading, good, good, good)).verdict == "accept"
    content = with_column(heading, good, bad, good)
    found = judge(LENGTH, content)
    assert found.verdict == "hold" and "line 3, column 3" in found["reasons"][0]
    assert cured(judge, found, content) == "accept"


@pytest.mark.parametrize(
    ("good", "bad"),
    [
        ("Kết luận: Đạt", "Kết luận: Không đạt"),
        ("Conclusion:,Accepted", "Conclusion:,Pending"),
        ("NG qty:,0", "NG qty:,1"),
        ("Total,OK,NG\n3,3,0", "Total,OK,NG\n3,2,1"),
        ("Kết luận,Đạt,x,Không đạt", "Kết luận,Đạt,,Không đạt,x"),
        ("☑ Accept ☐ Reject", "☐ Accept ☑ Reject"),
        ("O,OK\nX,NG", "X,NG"),
        ("OK/NG\nNG qty:,0", "OK/NG,NG\nNG qty:,0"),
        ("Loại: bạc lót", "Loại"),
        ("Qty inspected,50,Qty accepted,50", "Qty inspected,50,Qty accepted,49"),
        ("Số lượng đạt,3", "Số lượng đạt,2"),
        ("Tỷ lệ đạt,100%", "Tỷ lệ đạt,75%"),
        ("Critical,0,Major,0", "Critical,0,Major,2"),
        ("AQL,Major,1,Minor,4", "Found,Major,1,Minor,4"),
        ("Loại lỗi,Số lượng\nTrầy xước,0", "Loại lỗi,Số lượng\nTrầy xước,2"),
        ("Any defects?,☐ Yes ☒ No", "Any defects?,☒ Yes ☐ No"),
        ("Meets the drawing:,Yes", "Meets the drawing:,☐ Yes ☒ No"),
        ("III. KẾT LUẬN\nLô hàng đạt yêu cầu kỹ thuật", "III. KẾT LUẬN\nĐề nghị nhà cung cấp xem lại"),
        ("part 3 length +0.1", "part 3 length +0.11"),
        ("length = 10", "length = 11"),
        ("Check,Pass,Fail\nBox,x\nLabel,x", "Check,Pass,Fail\nBox,x\nLabel,,x"),
        ("Each,OK,OK,OK", "Each,OK,X,OK"),
        ("Defect type,Qty\nBurr,0", "Defect type,Qty\nBurr,1"),
        ("Loại: A", "Loại: ✓"),
    ],
)
def test_a_fail_of_the_whole_lot_holds_it_above_or_below_the_table(judge, good, bad):
    for form in ("{}\n\n" + GOOD, GOOD + "\n{}\n"):
        assert [judge(LENGTH, form.format(text)).verdict for text in (good, bad)] == ["accept", "hold"]


def test_under_pass_a_cross_is_a_tick_unless_other_parts_have_another_mark(judge):
    assert judge(LENGTH, with_column("Đạt", "x", "x", "x")).verdict == "accept"
    assert judge(LENGTH, with_column("Đạt", "✓", "×", "✓")).verdict == "hold"


@pytest.mark.parametrize(("total", "verdict"), [("0", "accept"), ("1", "hold"), ("1 pc", "hold")])
def test_a_total_under_ng_counts_defects(judge, total, verdict):
    assert judge(LENGTH, with_column("OK,NG", "x,", "x,", "x,") + f"Total,,3,{total}\n").verdict == verdict


def test_ignoring_one_sentence_silences_no_other(judge):
    content = "INSPECTION REPORT\nNG parts go in the red box\n{}\n" + GOOD
    found = judge(LENGTH, content.format(""))
    assert [cured(judge, found, content.format(more)) for more in ("", "Lot REJECTED")] == ["accept", "hold"]


def test_a_sentence_is_no_caption_for_having_a_word_of_one(judge):
    found = judge(LENGTH, f"INSPECTION REPORT\n{GOOD}\nInspection found a crack\nXem lại bản vẽ kỹ thuật\n")
    assert [remark["text"] for remark in found["remarks"]] == [
        "Inspection found a crack",
        "Xem lại bản vẽ kỹ thuật",
    ]


def test_notes_are_a_check_only_if_they_are_mostly_verdicts(judge):
    assert judge(LENGTH, with_column("Ghi chú", "Tốt", "Đã lau dầu", "Mẫu lưu")).verdict == "accept"
    assert judge(LENGTH, with_column("Ghi chú", "Tốt", "Nứt răng", "Tốt")).verdict == "hold"


def test_a_fail_is_no_name_of_a_check(judge):
    text = "STT,characteristic,1,2\n1,length,10.02,10.04\n2,{},OK,OK\n"
    assert [judge(LENGTH, text.format(name)).verdict for name in ("Rust", "Part 2 NG")] == ["accept", "hold"]


def test_ignoring_everything_does_not_silence_a_fail(judge):
    content = with_column("note", "", "NG", "")
    assert judge(LENGTH + '[inspection]\nignore = ["*"]', content).verdict == "hold"


@pytest.mark.parametrize(
    ("notes", "footer", "verdict"),
    [
        (("", "NG", ""), "NG qty: 1", "accept"),
        (("NG", "", ""), "", "hold"),
        (("", "", ""), "NG qty: 2", "hold"),
    ],
)
def test_a_failed_reading_explains_a_fail_of_its_own_part_only(judge, notes, footer, verdict):
    content = with_column("note", *notes).replace("10.04", "10.4") + footer + "\n"
    assert judge(ONE_MAY_FAIL, content, lot_size=50).verdict == verdict


def test_a_fail_that_the_files_own_limits_contradict_holds_and_a_tighter_limit_is_a_finding(judge):
    text = "part,characteristic,lower,upper,value,result\n1,length,9.9,{},10.05,FAIL\n"
    misread, tighter = judge(LENGTH, text.format(10.1)), judge(LENGTH, text.format(10.02))
    assert misread.verdict == "hold" and "inside its own limits" in misread["reasons"][0]
    assert tighter.verdict == "accept"


def test_limits_that_lie_apart_from_the_specs_explain_no_fail(judge):
    assert judge(LENGTH, "part,length,note\nUpper,0.1\nLower,-0.1\n1,10.02,NG\n").verdict == "hold"


@pytest.mark.parametrize(
    "form",
    [
        GOOD + "Max,{}\n",
        GOOD + "Mean,{}\n",
        "First piece,{}\n" + GOOD,
        GOOD + "\nlength again:,{}\n",
        GOOD + "\nOne part measured {} at first\n",
        with_column("length avg", "10.02", "{}", "10.03"),
        with_column("note", "", "was {}", ""),
    ],
)
def test_a_number_that_was_not_judged_holds_the_lot_just_past_either_limit(judge, form):
    found = [judge(LENGTH, form.format(number)).verdict for number in (9.899, 9.9, 10.1, 10.101)]
    assert found == ["hold", "accept", "accept", "hold"]


@pytest.mark.parametrize(
    ("line", "verdict"),
    [
        ("Spare 10.99", "hold"),
        ("Spare 11.01", "accept"),
        ("Spare 9.01", "hold"),
        ("Spare 8.99", "accept"),
        ("Box 11", "accept"),
        ("Oven at 10.5 °C", "accept"),
        ("Spare 11 mm", "hold"),
        ("Spare,11", "hold"),
        ("Mean,1", "hold"),
        ("Cpk,1.33", "accept"),
        ("Cpk,10.5", "hold"),
    ],
)
def test_how_near_a_number_must_be_to_the_nominal(judge, line, verdict):
    assert judge(LENGTH, f"{GOOD}\n{line}\n").verdict == verdict


def test_true_sums_are_no_readings(judge):
    # Of 10.02, 10.04 and 10.03. The deviation is 0.01, so Cp = 0.2 / 0.06 and Cpk = 0.07 / 0.03.
    sums = "Sum,30.09\nRange,0.02\nStd dev,0.01\nCp,3.33\nCpk,2.33\n"
    assert judge(LENGTH, GOOD + sums).verdict == "accept"
    assert judge(LENGTH, GOOD + "Range,0.3\n").verdict == "hold"


@pytest.mark.parametrize(("number", "verdict"), [(10.03, "hold"), (10.1, "accept"), (55.5, "accept")])
def test_a_sheet_that_was_left_out_holds_the_lot_if_it_may_have_readings(judge, number, verdict):
    rows = [["part", "length"], [1, 10.02]]
    content = workbook(rows, [[number]], prepare=lambda book: book.worksheets()[1].hide())
    found = judge(LENGTH, content)
    assert found.verdict == verdict
    assert verdict == "accept" or cured(judge, found, content) == "accept"


@pytest.mark.parametrize(("second", "verdict"), [("10.4", "hold"), ("10.05", "accept")])
def test_ids_used_twice_hold_the_lot_only_where_that_decides_it(judge, second, verdict):
    content = GOOD.replace("10.04", "10.4") + "\nBox 2\n" + GOOD.replace("10.04", second)
    assert judge(ONE_MAY_FAIL, content, lot_size=50).verdict == verdict


@pytest.mark.parametrize(("lang", "words"), [("en", "line 6, column 1"), ("vi", "dòng 6, cột 1")])
def test_free_text_holds_nothing_and_stands_on_page_one(run, write, lang, words):
    readings = write("lot.csv", with_column("note", "", "cracked <b>", "") + "\nlate delivery\n")
    ran = run("inspect", write("s.toml", LENGTH), readings, "--json", "--lang", lang)
    assert ran.status == 0
    assert [(remark["part"], remark["text"]) for remark in ran.json["remarks"]] == [
        ("2", "cracked <b>"),
        (None, "late delivery"),
    ]
    assert ran.json["remarks"][1]["place"] == f"lot.csv, {words}"
    assert all(text in pages("reports/lot.pdf")[0] for text in ("cracked <b>", "late delivery"))
