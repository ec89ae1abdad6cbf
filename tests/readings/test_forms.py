"""Inspection forms as people keep them. In each, part 2 has the reading that the test varies."""

import pytest

from tests.helpers import LENGTH, verdicts, workbook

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
        ("No.,length,\n,Actual,Deviation\n1,10.01,0.01\n2,{},\n", ("B1:C1",)),
        ("1. length\nSpecification:,10 ±0.1\nSample,Value,Result\n1,10.01,OK\n2,{},\n", ()),
        ("Item,Value\nSample 1\nlength,10.01\nSample 2\nlength,{}\n", ()),
        ("Serial:,A1,,Serial:,A2\nItem,Value,,Item,Value\nlength,10.01,,length,{}\n", ()),
        ("Item,Spec,Sample,Value\nlength,10 ±0.1,1,10.01\n,,2,{}\n", ()),
        ("Customer,A,,Sample,length\nPO,4500,,1,10.01\n,,,2,{}\n", ()),
        ("Item,1,2,Checked,Failed\nlength,10.01,{},2,0\n", ()),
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


def test_each_block_keeps_the_limits_above_it(judge):
    block = "Spec:,{} ±0.1\nSample,{}\n1,{}\n\n"
    assert judge("", block.format(10, "a", 10.05) + block.format(20, "b", 20.05)).verdict == "accept"


def test_a_sheets_name_may_name_its_part(judge):
    def named(book):
        for number, reading in enumerate((10.01, 10.2), 1):
            page = book.add_worksheet(f"Mẫu {number}")
            page.write_row("A1", ["Item", "Value"]), page.write_row("A2", ["length", reading])

    assert verdicts(judge(LENGTH, workbook(prepare=named))) == {"Mẫu 1": "pass", "Mẫu 2": "fail"}


@pytest.mark.parametrize(("largest", "verdict"), [(10.04, "accept"), (12, "hold"), (37.45, "hold")])
def test_a_summary_sheet_must_agree_with_the_readings(judge, largest, verdict):
    summary = [["Item", "Spec", "Min", "Max"], ["length", "10 ± 0.1", 10.02, largest]]
    assert judge(LENGTH, workbook(summary, [["part", "length"], [1, 10.02], [2, 10.04]])).verdict == verdict


def test_a_heading_may_have_a_unit_that_only_the_spec_knows(judge):
    spec = '[[dimension]]\nname = "weight"\nupper = 122\nunit = "g"\n'
    assert [judge(spec, f"part,weight ({unit})\n1,120\n").verdict for unit in ("g", "kg")] == [
        "accept",
        "hold",
    ]
