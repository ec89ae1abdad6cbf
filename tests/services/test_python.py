"""`qc.inspect` and what it gives."""

import pickle

import pandas as pd
import pytest

import qc
from tests.helpers import FLANGE, LENGTH, SPROCKET, verdicts


def test_the_public_api_is_small():
    assert sorted(qc.__all__) == ["InputError", "Inspection", "__version__", "inspect"]


@pytest.mark.parametrize(
    "frame",
    [
        pd.DataFrame({"part": ["007", "8", "9"], "over_pins": pd.array([162.3, 162.4, None], "float32")}),
        pd.DataFrame({"over_pins": [162.3, 162.4, None]}, index=["007", "8", "9"]),
        pd.DataFrame(
            {"part": ["007", 8, 9.0], "characteristic": "M_R", "value": ["162,3", 162.4, pd.NA]}
        ).set_index("part"),
        pd.DataFrame({"007": [162.3], "8": [162.4], "9": [None]}, index=["over_pins"]),
    ],
)
def test_a_dataframe(write, frame):
    found = qc.inspect(write("s.toml", SPROCKET), frame)
    assert verdicts(found) == {"007": "pass", "8": "fail", "9": "incomplete"}


@pytest.mark.parametrize("lang", ["en", "vi"])
def test_a_frame_has_a_row_for_each_result_with_its_part(judge, lang):
    spec = LENGTH + LENGTH.replace("length", "width")
    frame = judge(spec, "part,length,width\n007,10.1,10\n8,10.2,9.9\n", lot="L", lang=lang).to_frame()
    assert frame.to_dict("list") == {
        "lot": ["L"] * 4,
        "part": ["007", "007", "8", "8"],
        "characteristic": ["length", "width"] * 2,
        "value": [10.1, 10, 10.2, 9.9],
        "unit": ["mm"] * 4,
        "lower": [9.9] * 4,
        "upper": [10.1] * 4,
        "verdict": ["pass", "pass", "fail", "pass"],
        "counts": [True] * 4,
        "part_verdict": ["pass", "pass", "fail", "fail"],
    }


def test_a_frame_shows_a_failed_position_and_a_missing_reading(judge):
    frame = judge(FLANGE + LENGTH, "part,flange.gauge,length\n1,NG,\n").to_frame().set_index("characteristic")
    assert frame.loc[["flange.position", "length"], "verdict"].tolist() == ["fail", "incomplete"]
    assert frame["value"].dtype == float
    assert frame["value"].isna().all()


@pytest.mark.parametrize(
    ("readings", "options", "text"),
    [
        ("part,length\n1,1O.2\n", {}, "lot.csv, dòng 2"),
        ("length\n10\n", {"date": "soon"}, "không phải là ngày"),
        ("length\n10\n", {"lot_size": 0}, "cỡ lô phải là số nguyên"),
        ("lot,length\nA,10\nB,10\n", {}, "hãy chọn một lô bằng lot="),
    ],
)
def test_an_error_is_in_the_language_asked_for_even_in_another_process(judge, readings, options, text):
    with pytest.raises(qc.InputError, match=text) as raised:
        judge(LENGTH, readings, lang="vi", **options)
    assert text in str(pickle.loads(pickle.dumps(raised.value)))


def test_a_call_in_vietnamese_leaves_the_next_in_english(judge):
    for lang, text in (("vi", "dòng 2"), ("en", "line 2"), ("fr", 'must be "en" or "vi"')):
        with pytest.raises(qc.InputError, match=text):
            judge(LENGTH, "part,length\n1,1O.2\n", lang=lang)


def test_no_readings_at_all_are_refused(judge):
    with pytest.raises(qc.InputError, match="no file of readings was given"):
        judge(LENGTH)
