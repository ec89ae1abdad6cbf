"""Which characteristic a reading is taken for, and in which unit."""

import pytest

from qc import InputError
from qc.wording import Voice
from tests.helpers import FLANGE, LENGTH, SPROCKET, coordinates, one_part, results, said, sheet

HEADER = ("part", "characteristic", "value", "nominal", "lower", "upper", "unit")
GUARDED = '[acceptance]\nrule = "guarded"\n'
CHAIN = '[chain]\ndesignation = "208B"\npitches = 25\n'
CONDITION = '[[material_condition]]\nname = "length"\n'


@pytest.mark.parametrize(("nominal", "names"), [(10.19, ["length"]), (10.21, ["length", "length_2"])])
def test_a_numbered_name_is_a_repeat_only_with_the_same_nominal(judge, nominal, names):
    rows = [(1, "length", 10, 10, 9.9, 10.1, "mm"), (1, "length_2", 1.02, nominal / 10, 1, 1.03, "cm")]
    found = judge(LENGTH, sheet(HEADER, *rows))
    assert list(results(found)) == names
    assert found.verdict == ("reject" if len(names) == 1 else "accept")


def test_a_files_own_limits_are_converted_with_its_values(judge):
    row = results(judge("", sheet(HEADER, (1, "gap", 1.011, 1, 0.99, 1.01, "in"))))["gap"]
    assert [row[key] for key in ("value", "lower", "upper", "unit")] == [25.6794, 25.146, 25.654, "mm"]
    assert row["verdict"] == "fail"


def test_limits_on_a_names_first_row_hold_for_its_other_rows(judge):
    found = judge("", sheet(HEADER, (1, "gap", 1, 1, 0.9, 1.1, ""), (2, "gap", 1.2, "", "", "", "")))
    assert (results(found, 1)["gap"]["upper"], found.verdict) == (1.1, "reject")


def test_the_specs_unit_holds_for_bare_lengths_only(judge):
    readings = one_part(over_pins=6.385, seating_angle=120, bore="25.01 mm")
    rows = results(judge(SPROCKET + '[inspection]\nunits = "in"', readings))
    assert [rows[name]["value"] for name in ("over_pins", "seating_angle", "bore")] == [162.179, 120, 25.01]


def test_a_vague_name_is_pointed_out(judge):
    assert '"runout" was taken for radial_runout' in said(judge(SPROCKET, one_part(runout=0.1)))


def test_a_check_that_the_spec_lacks_is_named_if_all_parts_pass_it(judge):
    found = judge(LENGTH, sheet(("part", "length", "thread"), (1, 10, "OK")))
    assert (found.verdict, found["unmatched"]) == ("accept", ["thread"])
    assert "passes every part on them: thread" in said(found)
    assert "match nothing in the spec: thread" in said(judge(SPROCKET, one_part(bore=25.01, thread="OK")))


def test_a_files_own_limit_names_the_file(judge):
    (size,) = judge("", sheet(HEADER, (1, "gap", 1, 1, 0.9, 1.1, "")))["characteristics"]
    assert [size[key] for key in ("derivation", "clause", "nominal")] == ["from lot.csv", "file", 1]


@pytest.mark.parametrize(
    ("spec", "readings", "english", "vietnamese"),
    [
        (LENGTH, "part,length\n1,\n", "lot.csv: holds no readings; fill in", "lot.csv: không có số đo nào"),
        (LENGTH + '[inspection]\nignore = ["length"]', "part,length\n1,10\n", 'ignored ("length")', "bỏ qua"),
        (LENGTH, "part,length,result\n1,,PASS\n", "a PASS without a value", "chưa đủ căn cứ"),
        (LENGTH + "[acceptance]\naql = 1.0", one_part(length=10), "spec.toml: [acceptance]", "cỡ lô"),
        (LENGTH + GUARDED, one_part(length=10), 'add "length" = U', 'hãy thêm "length" = U'),
        (LENGTH + CONDITION, one_part(length=10), 'add size = "NAME"', "hãy thêm size"),
        (LENGTH + CONDITION + 'size = "lenght"', one_part(length=10), "two limits", 'có phải là "length"'),
        (LENGTH, one_part(length=254.5), "254.5 is about 25.4 times", "254,5 bằng khoảng 25,4 lần"),
        (LENGTH, one_part(length="10 HRC"), "correct the unit", "hãy sửa đơn vị"),
        (SPROCKET, one_part(axial_runout=-0.5), "which axial_runout cannot be", "-0,5 là số âm"),
        (SPROCKET, one_part(radial_runout=20), "µm; this is a mistake of units", "giới hạn 0,2 mm"),
        (SPROCKET, one_part(marking=1), "marking is an attribute", "chỉ tiêu định tính"),
        (CHAIN, one_part(shackle_break="OK"), "yes or no", "có hoặc không"),
        (CHAIN, one_part(pin_length=3.3), "nowhere near 17", "3,3 tuy thỏa mãn"),
        (
            FLANGE,
            coordinates("flange", [25, 25j, -25, -25j], [1, 1j, -1, -1j]),
            'line 6, "flange.1.x": the pattern measures about 1/25.4 of its true size',
            "nhóm lỗ đo được bằng khoảng 1/25,4",
        ),
    ],
)
def test_each_refusal_is_worded_in_both_languages(judge, spec, readings, english, vietnamese):
    with pytest.raises(InputError) as refused:
        judge(spec, readings)
    assert english in str(refused.value) and "None" not in str(refused.value)
    assert vietnamese in refused.value.worded(Voice("vi"))
