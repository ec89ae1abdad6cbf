import pytest

from qc.readings import words


@pytest.mark.parametrize(
    "text",
    [
        *("NG", "NG - burr", "Result: FAIL", "Part 2 NG", "rejected by QA", "n.i.O.", "Not OK", "scrap"),
        *("Kết luận: Không đạt", "KĐ", "ko đạt", "khong dat", "không đạt - nứt răng", "Loại", "phế phẩm"),
        *(
            "Lô hàng không đảm bảo yêu cầu kỹ thuật",
            "The lot was rejected by QA",
            "Does not meet spec",
            "2NG",
        ),
        *("Khi kiểm tra phát hiện 2 cái không đạt", "Mẫu 3 NG nếu đo ở đáy", "Ko rỉ nhưng NG kích thước"),
        *("Đạt 4/5", "4 of 5 passed", "Pass rate 80%", "All OK except #3", "See NCR-114", "치수 불량 1EA"),
        *("Dưỡng GO không lọt", "If the yield is 80%, tell QA. Result: NG", "Didn't pass", "Từ chối", "特採"),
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
        *(
            "Nếu có 1 mẫu không đạt thì loại cả lô",
            "Nonconforming parts will be replaced",
            "Đạt 5/5",
            "OK 16/3",
        ),
        *("Blanket statements of conformance are unacceptable for any test results.", "Tỷ lệ đạt 100%"),
        *("cracked", "length", "Ngoại quan", "Ngày đo", "bearing", ""),
    ],
)
def test_a_legend_a_rule_a_denial_or_a_name_does_not(text):
    assert not words.says_fail(text)


@pytest.mark.parametrize(
    ("plain", "qualified"),
    [
        ("Đạt", "Đạt một phần"),
        ("Lô hàng đạt yêu cầu kỹ thuật, đồng ý nhập kho", "Đạt có điều kiện"),
        ("Lot L-118 is accepted", "Accepted pending a second check"),
        ("OK (5/5)", "OK (4/5)"),
        ("OK, no defects", "OK, small crack"),
        ("Không phát hiện bất thường", "Có bất thường"),
        ("☑ Nhập kho ☐ Trả hàng", "☐ Nhập kho ☑ Xem xét"),
        ("Đạt ☑ Không đạt ☐", "Đạt ☐ Không đạt ☑"),
    ],
)
def test_a_verdict_is_a_pass_only_if_all_of_it_is_understood(plain, qualified):
    assert [words.clears(text, "Result", of_a_part=False) for text in (plain, qualified)] == [True, False]
