"""Inspection forms as people keep them. In each, part 2 has the reading that the test varies."""

import pytest

from tests.helpers import LENGTH, workbook

SPEC = LENGTH + '[aliases]\n"Lỗ" = "length"\n'


def merged(text, *areas):
    def merge(book):
        for area in areas:
            book.worksheets()[0].merge_range(area, "")

    rows = [line.split(",") for line in text.splitlines()]
    return workbook(rows, prepare=merge)


@pytest.mark.parametrize(
    ("text", "areas"),
    [
        ("Hạng mục,Quy cách,X1,X2,Kết quả\nLỗ,9.9 ~ 10.1,10.01,{},O\nNgoại quan,,OK,OK,O\n", ()),
        ("Item,Dimension,Limits,Data,,OK,NOT OK\n1,length,10 ± 0.1,10.01,{},X\n", ("D1:E1",)),
        ("STT,Hạng mục,Kết quả đo,,KL\n1,length,10.01,{},OK\n", ()),
        ("No.,length,,Result\n,0°,90°\n1,10.01,10.02,OK\n2,10.03,{},OK\n", ("B1:C1",)),
        ("No.,length,\n1,10.01,10.02\n2,10.03,{}\n", ("B1:C1",)),
        ("Chỉ tiêu,ĐVT,Kết quả,\n,,M1,M2\n(1),(2),(3),(4)\nlength,mm,10.01,{}\n", ("C1:D1",)),
        ("Vị trí,length,Đánh giá\nKích thước,10\nDung sai,±0.1\n1,10.01,OK\n2,{},OK\n", ()),
        ("Khối lượng (kg),10.6\nĐơn giá,9.5\nSTT,length\n1,10.01\n2,{}\n", ()),
        ("Sample,length 1,length 2,Mean,R\n1,10.01,10.03,10.02,0.02\n2,10.1,{},,\n", ()),
    ],
)
def test_a_form_is_read_with_its_two_parts(judge, text, areas):
    for reading, verdict in (("10.1", "pass"), ("10.11", "fail")):
        content = text.format(reading)
        found = judge(SPEC, merged(content, *areas) if areas else content)
        assert [part["verdict"] for part in found["parts"]] == ["pass", verdict]
        assert found.verdict == {"pass": "accept", "fail": "reject"}[verdict]
        assert "wider_limit" not in [finding["kind"] for finding in found["supplier_check"]]


def test_a_heading_may_have_a_unit_that_only_the_spec_knows(judge):
    spec = '[[dimension]]\nname = "weight"\nupper = 122\nunit = "g"\n'
    assert [judge(spec, f"part,weight ({unit})\n1,120\n").verdict for unit in ("g", "kg")] == [
        "accept",
        "hold",
    ]
