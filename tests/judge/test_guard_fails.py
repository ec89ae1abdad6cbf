"""A file's own word of fail: what explains it, what silences it, and how it is told."""

import pytest

from tests.helpers import LENGTH, workbook
from tests.readings.samples import qif

GOOD = "part,length\n1,10.02\n2,10.04\n3,10.03\n"
WIDTH = '[[dimension]]\nname = "width"\nnominal = 20\ntolerance = "±0.1"\n'
TWO_MAY_FAIL = "[acceptance]\nsample_size = 3\naccept = 2\n"
CORRECT = "If a part failed, enter that reading or check in the table; if none did, correct the cell."
QDAS = "K0100 1\nK2002/1 length\n10.02\n"


def way_out(name):
    return f' If it does not bear on the lot, add "{name}" to ignore in [inspection].'


@pytest.mark.parametrize(
    ("failed", "footer", "verdict"),
    [
        (1, "NG qty:,1", "accept"),
        (1, "NG qty:,2", "hold"),
        (2, "NG qty:,2", "accept"),
        (2, "NG qty:,3", "hold"),
        (2, "NG qty: 3", "hold"),
        (1, "NG rate:,33.3", "accept"),
        (0, "NG qty:,-1", "hold"),
        (1, "Result:,NG", "accept"),
        (1, "Tỷ lệ đạt,67%", "accept"),
        (1, "Qty accepted,2", "accept"),
        (1, "Qty accepted,1", "hold"),
        (0, "Qty accepted,1\nQty accepted,2", "accept"),
        (0, "Qty inspected,5\nQty inspected,3\nQty accepted,4", "hold"),
        (0, "Qty inspected,2\nQty accepted,2", "hold"),
        (0, "Qty inspected,5", "accept"),
        (0, "Boxes,2", "accept"),
        (0, "Qty inspected,200\nTỷ lệ đạt,100%", "accept"),
        (1, "NG qty:,1.5", "accept"),
        (0, "Qty accepted,3\nBoxes,7", "accept"),
    ],
)
def test_a_count_needs_as_many_failed_parts(judge, failed, footer, verdict):
    content = GOOD.replace("10.0", "10.4", failed) + f"\n{footer}\n"
    assert judge(LENGTH + TWO_MAY_FAIL, content, lot_size=50).verdict == verdict


def test_a_file_counts_only_its_own_parts(judge):
    other = "part,length\n4,10.02\n5,10.03\n\nQty accepted,{}\n"
    found = [judge(LENGTH, GOOD + "\nQty accepted,3\n", other.format(good)).verdict for good in (2, 1)]
    assert found == ["accept", "hold"]


@pytest.mark.parametrize(
    "content",
    ["part,length,Pass\n1,10.02,1\n2,10.03,1\n", "part,length,Pass\n1,10.02,1\n2,10.03,\n"],
)
def test_a_one_under_pass_is_no_count_of_the_lot(judge, content):
    assert judge(LENGTH, content).verdict == "accept"


def test_a_note_of_one_file_is_not_taken_for_that_of_another(judge):
    first, second = "part,length,note\n1,10.02,cleaned\n", "part,length,note\n2,10.03,NG - burr\n"
    assert judge(LENGTH, first, second).verdict == "hold"


def test_a_machines_remark_is_no_status(judge):
    assert judge(LENGTH, QDAS + "K0009/1 cleaned\n").verdict == "accept"


def test_a_size_that_only_the_file_limits_explains_its_own_fail(judge):
    content = "part,size\nUpper limit,10.1\nLower limit,9.9\n1,10.4\n2,10.02\n3,10.03\n\nsize:,one is NG\n"
    assert judge(TWO_MAY_FAIL, content, lot_size=50).verdict == "accept"


def test_a_part_with_several_sizes_is_counted_once(judge):
    assert judge(LENGTH + WIDTH, "part,length,width\n1,10.02,20.01\n\nQty accepted,1\n").verdict == "accept"


@pytest.mark.parametrize(("label", "verdict"), [("Length", "accept"), ("Width", "hold")])
def test_a_fail_of_one_size_is_explained_only_by_that_size(judge, label, verdict):
    content = f"part,length,width\n1,10.4,20.01\n2,10.02,20.02\n3,10.03,20.03\n\n{label}:,one is NG\n"
    assert judge(LENGTH + WIDTH + TWO_MAY_FAIL, content, lot_size=50).verdict == verdict


ONE_TOO_LONG = "part,length,width\n1,10.4,20.01\n2,10.02,20.02\n3,10.03,20.03\n"


@pytest.mark.parametrize(
    ("of_length", "of_width"),
    [
        ("Result,NG,OK", "Result,OK,NG"),
        ("Result,NG,OK", "Result,NG,NG"),
        ("Result,NG,", "Result,,NG"),
        (",NG,OK", ",OK,NG"),
        ("Result,✗,✓", "Result,✓,✗"),
        ("Result,X,O", "Result,O,X"),
        ("Pass,No,Yes", "Pass,Yes,No"),
        ("NG qty,1,0", "NG qty,0,1"),
        ("Note,NG - long,", "Note,,NG - burr"),
        ("Gauge,OK,OK\nResult,NG,OK", "Gauge,OK,OK\nResult,OK,NG"),
        ("\nlength,NG", "\nwidth,NG"),
        ("\nlength: NG", "\nwidth: NG"),
        ("\nlength,OK,NG", "\nwidth,OK,NG"),
        ("\nlength result,NG", "\nwidth result,NG"),
        ("\nLength (10 ±0.1),NG", "\nWidth (20 ±0.1),NG"),
    ],
)
def test_a_fail_under_a_size_or_beside_its_name_is_explained_only_by_that_size(judge, of_length, of_width):
    spec = LENGTH + WIDTH + TWO_MAY_FAIL
    found = [judge(spec, f"{ONE_TOO_LONG}{line}\n", lot_size=50).verdict for line in (of_length, of_width)]
    assert found == ["accept", "hold"]


@pytest.mark.parametrize(("results", "verdict"), [(("NG", "OK"), "accept"), (("OK", "NG"), "hold")])
def test_a_fail_at_the_end_of_a_sizes_row_is_explained_only_by_that_size(judge, results, verdict):
    content = "characteristic,1,2,3,,\nlength,10.4,10.02,10.03,,{}\nwidth,20.01,20.02,20.03,,{}\n"
    assert judge(LENGTH + WIDTH + TWO_MAY_FAIL, content.format(*results), lot_size=50).verdict == verdict


@pytest.mark.parametrize(
    "footer", ["Result,NG", "\nResult,,NG", "NG qty,1", "\nTotal,OK,NG\n3,2,1", "\nResult,NG,Date,today"]
)
def test_a_fail_of_the_whole_lot_is_not_of_the_column_that_it_happens_to_stand_in(judge, footer):
    for row in ("10.4,20.01", "10.04,20.4"):
        content = ONE_TOO_LONG.replace("10.4,20.01", row) + f"{footer}\n"
        assert judge(LENGTH + WIDTH + TWO_MAY_FAIL, content, lot_size=50).verdict == "accept"


def test_a_fail_under_an_ignored_column_may_be_of_the_whole_lot(judge):
    content = "part,length,width\n1,10.02,20.01\nResult,,NG\n"
    assert judge(LENGTH + '[inspection]\nignore = ["width"]', content).verdict == "hold"


@pytest.mark.parametrize(
    ("heading", "harmless", "fail"),
    [
        ("Inspector", "Ng", "NG"),
        ("Lot", "NG-2024", "L-7 NG"),
        ("Lot", "L-7 NG-2 A-2", "L-7 NG A-2"),
        ("Inspector", "Tran NG Minh", "NG"),
        ("note", "cleaned", "burr NG here"),
    ],
)
def test_a_name_or_a_code_is_no_word_of_fail(judge, heading, harmless, fail):
    found = [judge(LENGTH, f"part,length,{heading}\n1,10.02,{cell}\n").verdict for cell in (harmless, fail)]
    assert found == ["accept", "hold"]


@pytest.mark.parametrize(
    ("part", "note", "verdict"),
    [("NG1", "", "accept"), ("NG 1", "", "hold"), ("2NG", "", "accept"), ("1", "NG1", "hold")],
)
def test_a_code_is_harmless_only_as_an_id(judge, part, note, verdict):
    assert judge(LENGTH, f"part,length,note\n{part},10.02,{note}\n").verdict == verdict


@pytest.mark.parametrize(
    "content",
    [
        "part,length,OK,NG\n1,10.02,x,\n2,10.03,,x\n",
        "part,length,Defects,Pass\n1,10.02,0,0\n2,10.03,0,1\n",
        "part,length,Inspector,note\n1,10.02,Ng,Ng\n",
        "part,length,Inspector,note\n1,10.02,NG-2,NG-2\n",
        "burr NG here\n\npart,length,note\n1,10.02,burr NG here\n",
    ],
)
def test_the_same_text_is_weighed_again_where_it_stands_otherwise(judge, content):
    assert judge(LENGTH, content).verdict == "hold"


def test_within_a_sentence_about_no_part_a_word_of_fail_says_nothing(judge):
    assert judge(LENGTH, GOOD + "\nburr NG here\n").verdict == "accept"


@pytest.mark.parametrize(
    ("ignore", "content", "verdict"),
    [
        ("*", GOOD + "\nSpare,10.5\n", "accept"),
        ("*", GOOD + "\nSpare 10.5\n", "hold"),
        ("*", GOOD + "\n,10.5\n", "hold"),
        ("width", "characteristic,1,2,note\nlength,10.02,10.03,\nwidth,20.01,20.02,NG - burr\n", "accept"),
        ("X", "part,length,X\n1,10.02,NG - burr\n", "accept"),
        ("Sheet1", workbook([["part", "length", "note"], [1, 10.02, "NG"]], [["Cover"]]), "hold"),
    ],
    ids=["spare number", "sentence", "no label", "ignored size", "short name", "sheet that was read"],
)
def test_what_ignore_silences(judge, ignore, content, verdict):
    assert judge(f'{LENGTH}[inspection]\nignore = ["{ignore}"]', content).verdict == verdict


def test_the_notes_of_our_own_bench_sheet_hold_nothing(judge):
    spec = LENGTH + '[[dimension]]\nname = "reject"\nattribute = true\n'
    note = "Required of every part are length; reject. Leave empty what was not measured."
    table = "part,length,reject\n1,10.02,OK\n"
    found = [judge(spec, f"{text}\n\n{table}").verdict for text in (note, note.replace("Leave", "Keep"))]
    assert found == ["accept", "hold"]


def test_a_note_of_our_bench_sheet_silences_no_other_in_its_column(judge):
    note = "Required of every part are length. Leave empty what was not measured."
    assert judge(LENGTH, f"part,length,note\n1,10.02,{note}\n2,10.03,NG - burr\n").verdict == "hold"


@pytest.mark.parametrize(
    ("content", "reason"),
    [
        (
            "part,length,note\n1,10.02,burr NG here\n",
            'line 2, column 3: the file says "burr NG here" for "note", and no failed reading explains it. '
            + CORRECT
            + way_out("note"),
        ),
        (
            "part,length,Defects\n1,10.02,2\n",
            'line 2, column 3: the file says "2" for "Defects", and no failed reading explains it. '
            + CORRECT
            + way_out("Defects"),
        ),
        (
            GOOD + "\nResult: Pending\n",
            'line 6, column 1: the file says "Result: Pending", which is no clear pass. '
            + CORRECT
            + way_out("Result"),
        ),
        (
            GOOD + "\nLength:,NG\n",
            'line 6, column 2: the file says "NG" for "Length", and no failed reading explains it. '
            + CORRECT,
        ),
        (
            GOOD + "\nQty accepted,2\n",
            "line 6, column 2: the file counts only 2 of 3 parts as good, and no failed reading explains it. "
            + CORRECT
            + way_out("Qty accepted"),
        ),
    ],
    ids=["word", "count", "no pass", "label of a size", "too few"],
)
def test_a_hold_names_its_cell_its_cause_and_its_cure(judge, content, reason):
    assert judge(LENGTH, content)["reasons"][0] == f"lot.csv, {reason}"


def test_a_fail_on_a_good_reading_names_it(judge):
    content = "part,characteristic,value,result\n1,length,10.02,OK\n2,length,10.05,FAIL\n"
    reason = judge(LENGTH, content)["reasons"][0]
    assert reason.startswith("lot.csv, line 3") and "FAIL, but 10.05 meets the spec" in reason


def test_a_fail_inside_the_files_own_limits_names_the_size_of_any_file(judge):
    claims = "part,characteristic,lower,upper,value,result\n4,length,9.9,10.1,10.05,FAIL\n"
    reason = judge(LENGTH, GOOD, claims)["reasons"][0]
    assert "10.05 is inside its own limits" in reason and 'give "length" its limits' in reason


@pytest.mark.parametrize(("ignore", "verdict"), [("", "hold"), ('"Spare"', "accept"), ('"*"', "accept")])
def test_what_a_reader_did_not_understand_holds_the_lot_until_it_is_ignored(judge, ignore, verdict):
    content = qif(position=0.1).replace("<InspectionStatus>", "<Spare>NG 5.3</Spare><InspectionStatus>")
    spec = '[[dimension]]\nname = "Diameter"\nnominal = 5\ntolerance = "±0.1"\n'
    found = judge(f'{spec}[inspection]\nignore = ["Flatness", {ignore}]', content)
    assert found.verdict == verdict
    holds = [reason for reason in found["reasons"] if "Spare" in reason]
    assert all(hold.startswith("lot.csv") and hold.endswith(way_out("Spare")) for hold in holds)
    assert len(holds) == (verdict == "hold")


def test_a_doubt_without_a_label_has_no_way_out(judge):
    reason = judge(LENGTH, "part,length\n1,10.021\n2,10.042\n3,10.033\n4,10.024\n5,10.0")["reasons"][0]
    assert reason.startswith("lot.csv, line 6, column 2: ") and '"10.0"' in reason
    assert reason.endswith(".") and "ignore" not in reason


def test_a_machines_file_is_exported_again_and_not_corrected(judge):
    reasons = judge(LENGTH, QDAS + "K0009/1 NG, was 10.5\n", lot_size=1)["reasons"]
    assert [("export the file again" in reason) for reason in reasons] == [True, True]


@pytest.mark.parametrize(("lines", "more"), [(3, []), (4, ["1 more place is"]), (60, ["47 more places are"])])
def test_three_lines_are_told_in_full_and_at_most_fifty_of_a_column_are_counted(judge, lines, more):
    rows = "".join(f"{part},10.02,NG\n" for part in range(lines))
    reasons = judge(LENGTH, "part,length,note\n" + rows, lot_size=lines)["reasons"]
    assert [reason.split(",")[1] for reason in reasons[:3]] == [" line 2", " line 3", " line 4"]
    assert [reason.split(" like that, from lot.csv, line 5")[0] for reason in reasons[3:]] == more


def test_a_line_is_told_once(judge):
    assert len(judge(LENGTH, "part,length,note,Defects\n1,10.02,NG,1\n", lot_size=1)["reasons"]) == 1
