import pytest

from qc.readings import words


@pytest.mark.parametrize(
    "text",
    [
        *("NG", "NG - burr", "Result: FAIL", "Part 2 NG", "rejected by QA", "n.i.O.", "Not OK", "scrap"),
        *("Kết luận: Không đạt", "KĐ", "ko đạt", "khong dat", "không đạt - nứt răng", "Loại", "phế phẩm"),
        *("不合格", "判定:NG", "불량", "✗", "Result: ×", "Pass: no"),
        *("NG: 1", "Số lượng lỗi: 2", "OK/NG: 3/1", "OK/OK/NG", "☐ Đạt ☑ Không đạt", "Đạt ☐ Không đạt ☒"),
    ],
)
def test_a_text_that_says_fail(text):
    assert words.says_fail(text)


@pytest.mark.parametrize(
    "text",
    [
        *("OK/NG", "Pass / Fail", "Đạt ☐ Không đạt ☐", "☑ Accept ☐ Reject", "O = OK, X = NG", "OK/NG: 4/0"),
        *("NG: 0", "Defects: none", "no defects", "không có lỗi", "Loại: đĩa xích", "lõi thép"),
        *("Nếu không đạt thì báo tổ trưởng", "Reject if cracked", "No-go gauge", "Mr Ng", "Ng Van A"),
        *("cracked", "length", "Ngoại quan", "Ngày đo", "bearing", ""),
    ],
)
def test_a_legend_a_rule_a_denial_or_a_name_does_not(text):
    assert not words.says_fail(text)
