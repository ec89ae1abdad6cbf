"""A bad reading or verdict must not vanish, wherever in a file it stands."""

import pytest

from qc import InputError
from tests.helpers import LENGTH, said, verdicts
from tests.readings import samples

FLAT = "part,characteristic,value,upper\n1,length,10.0,\n2,length,10,\n1,flat,0.01,0.05\n"
ONE_MAY_FAIL = LENGTH + "[acceptance]\nsample_size = 3\naccept = 1\n"


@pytest.mark.parametrize("cell", ["#DIV/0!", ">0.5", "0.O9", "NaN", '"1,200"'])
def test_a_reading_that_borrows_its_limits_must_be_a_number(judge, cell):
    with pytest.raises(InputError, match=r"lot\.csv, line 5"):
        judge(LENGTH, f"{FLAT}2,flat,{cell},\n")
    with pytest.raises(InputError, match=r"lot1\.csv, line 2"):
        judge(LENGTH, FLAT, f"part,flat\n2,{cell}\n")


def test_limits_are_not_borrowed_from_a_file_in_another_unit(judge):
    found = judge(LENGTH, FLAT, "Unit: inch\npart,flat\n2,0.04\n")  # 1.016 mm
    assert (found.verdict, found["unmatched"]) == ("hold", ["flat"])


@pytest.mark.parametrize("name", ["deviation", "range", "max", "hole"])
def test_a_row_with_limits_is_judged_whatever_it_is_called(judge, name):
    found = judge(LENGTH, f"characteristic,upper,1,2\nlength,,10,10\n{name},8,9,8\n")
    assert verdicts(found) == {"1": "fail", "2": "pass"}


@pytest.mark.parametrize("name", ["TB", "CP", "PP", "CA"])
def test_a_lettered_part_is_no_closing_row(judge, name):
    assert verdicts(judge(LENGTH, f"part,length\nAA,10\n{name},11\n")) == {"AA": "pass", name: "fail"}
    assert verdicts(judge(LENGTH, f"part,length\n1,10\n2,10\n{name},10\n")) == {"1": "pass", "2": "pass"}


@pytest.mark.parametrize(
    ("text", "place"),
    [
        ("part,length,result\n1,10,OK\n2,10,Rework\n", "line 3, column 3"),
        ("part,length,kết quả\n1,10,Đạt\n2,10,Hỏng\n", "line 3, column 3"),
        ("part,length,result\n1,10,FAIL - burr\n", "line 2, column 3"),
        ("part,length,result\n1,10,True\n2,10,False\n", "line 3, column 3"),
        ("part,length,note\n1,10,\n2,10,NG\n", "line 3, column 3"),
        ("part,length\n1,10\n2,10\nConclusion,NG\n", "line 4, column 2"),
        ("part,characteristic,value,status,result\n1,length,10,OK,NG\n", "line 2, column 5"),
        ("part,characteristic,value,result\n1,length,10,OK\n1,,,NG\n", "line 3, column 4"),
        ("characteristic,1,2\nlength,10,10\ncheck,OK,NG\n", "line 3, column 3"),
        ("characteristic,1,2\nlength,10,10\nresult,OK,Scrap\n", "line 3, column 3"),
        ("characteristic,1,2,result\nlength,10,10,OK\nvisual,,,NG\n", "line 3, column 4"),
    ],
)
def test_a_verdict_that_may_mean_a_fail_holds_the_lot(judge, text, place):
    found = judge(LENGTH, text)
    assert found.verdict == "hold" and f"lot.csv, {place}" in found["reasons"][0]


def test_a_long_table_keeps_the_ng_of_a_note(judge):
    found = judge(LENGTH, "part,characteristic,value\n1,length,10\n1,note,NG\n")
    assert found.verdict == "hold" and 'line 3, column 3: the file says "NG"' in found["reasons"][0]


@pytest.mark.parametrize(
    "text",
    [
        "part,length,status,inspector\n1,10,OK (retest),Ng\n2,10,Warning,Ng\nInspector:,Ng\n",
        "part,length,status\n1,10,Measured\n2,10,Measured\n",
        "characteristic,1,2,result\nlength,10,10,OK\nConclusion,OK,OK\n",
    ],
)
def test_words_that_fail_nothing_hold_nothing(judge, text):
    assert judge(LENGTH, text).verdict == "accept"


def test_a_doubt_is_settled_by_a_fail_of_its_own_part_or_by_ignore(judge):
    text = "part,length,status\n1,10,OK\n2,11,{}\n3,10,{}\n"
    assert judge(ONE_MAY_FAIL, text.format("Rework", "OK"), lot_size=50).verdict == "accept"
    assert judge(ONE_MAY_FAIL, text.format("NG", "Rework"), lot_size=50).verdict == "hold"
    ignoring = ONE_MAY_FAIL + '[inspection]\nignore = ["status"]'
    assert judge(ignoring, text.format("NG", "Rework"), lot_size=50).verdict == "accept"
    by_column = "characteristic,1,2,3,result\nlength,10,11,10,NG\n"
    assert judge(ONE_MAY_FAIL, by_column, lot_size=50).verdict == "accept"


def test_a_doubt_stays_with_its_lot(judge):
    text = "lot,part,length,note\nA,1,10,\nB,1,10,\nB,2,10,NG\n"
    assert [judge(LENGTH, text, lot=lot).verdict for lot in "AB"] == ["accept", "hold"]


def test_a_machines_fault_holds_the_lot(judge):
    found = judge("", samples.qif(position=0.1, status="SYSERROR"))
    assert found.verdict == "hold" and "SYSERROR" in said(found)


@pytest.mark.parametrize("value", ["1_0", "10 in"])
def test_a_machines_number_is_only_a_number(judge, value):
    with pytest.raises(InputError, match="is not a number"):
        judge(LENGTH, f"K0100 1\nK2002/1 length\n{value}\n")


@pytest.mark.parametrize(
    ("titles", "options", "expected"),
    [
        (("Supplier: A\n", ""), (), ["reject"]),
        (("Supplier: A\n", "Supplier: A Ltd\n"), ("--supplier", "A"), ["reject"]),
        (("Supplier: A\n", "Supplier: B\n"), (), ["reject", "accept"]),
    ],
)
def test_a_batch_does_not_split_a_lot_over_its_supplier(run, write, titles, options, expected):
    for number, (title, value) in enumerate(zip(titles, (11, 10), strict=True)):
        write(f"lots/{number}.csv", f"Lot: L1\n{title}part,length\n{number},{value}\n")
    ran = run("batch", write("s.toml", LENGTH), "lots", "--dry-run", "--json", "--jobs", 1, *options)
    assert [lot["verdict"] for lot in ran.json] == expected
