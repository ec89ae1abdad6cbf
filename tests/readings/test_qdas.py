"""Q-DAS transfer files. In the texts below, | stands between fields and ~ between characteristics."""

import pytest

import qc
from qc import InputError
from qc.readings import read
from qc.readings.ledger import Role
from qc.readings.table import Hints, Source
from tests.helpers import results, said, values, verdicts
from tests.readings.samples import DFD, DFX

ONE = "K0100 1\nK2002/1 len\nK2110/1 19.9\nK2111/1 20.1\n"
TWO = ONE.replace("K0100 1", "K0100 2") + "K2002/2 dia\nK2110/2 9.9\nK2111/2 10.1\n"
COUNTED = "K0100 2\nK2002/1 burr\nK2004/1 1\nK2002/2 len\nK2110/2 19.9\nK2111/2 20.1\n"
HOLE = "K0100 3\nK2002 hole~x~y\nK2008/1 2\nK2101 ~10~30\n"
GROUP = "K2030/1 1\nK2031/2 1\nK2031/3 1\n"
CIRCLE = "K2110 ~9.9~29.9\nK2111 ~10.1~30.1\n"
CHECK = '[[dimension]]\nname = "burr"\nattribute = true'
DAY = "09.05.2026/10:00:00"


def dfq(text):
    return text.replace("|", "\x14").replace("~", "\x0f")


def tables(text):
    return read([Source("lot.dfq", dfq(text).encode())], Hints())


def lots(text):
    return {table.lot: table.ids for table in tables(text)}


def spans(found, part=0):
    return {name: (row["value"], row["lower"], row["upper"]) for name, row in results(found, part).items()}


def test_qdas(judge, write):
    whole, paired = (
        judge("", DFD + DFX),
        qc.inspect("spec.toml", (write("a.dfx", DFX), write("a.dfd", DFD))[0]),
    )
    assert whole["parts"] == paired["parts"]
    assert spans(whole) == {"Width": (10.0460948, 9.9, 10.1), "Flatness": (0.02, None, 0.05)}
    assert verdicts(whole) == {"A1": "pass", "A2": "fail", "A3": "incomplete"}
    assert (whole["lot"]["id"], whole["lot"]["date"]) == ("L-7", "2026-03-16") and "attribute 2" in said(
        whole
    )


def test_qdas_files_of_one_part_are_named_by_their_files(judge):
    assert verdicts(judge("", DFD + "1.0\x0f0.001\n", DFD + "1.1\x0f0.001\n")) == {
        "lot": "pass",
        "lot1": "fail",
    }


def test_qdas_values_as_keys(judge):
    text = DFD + "K0001/1 1.0\nK0001/2 0.001\nK0014/0 A\nK0001/1 0\nK0002/1 256\nK0001/2 0.002\nK0014/0 B\n"
    found = judge("", text)
    assert (values(found, "Width"), values(found, "Flatness"), list(verdicts(found))) == (
        [10, None],
        [0.01, 0.02],
        ["A", "B"],
    )


@pytest.mark.parametrize(
    ("text", "words"),
    [
        (DFD.replace("K0100 2", "K0100 3") + DFX, "K0100"),
        (DFD + "K1001/2 P-2\n" + DFX, "several part types"),
        (DFD + "0\x14255\x0f0\x14256\n", "no valid value"),
        (DFD + DFX + "1.0", "middle of a part"),
        (DFD + "1\x0f0\x0f7\n", "characteristic 3"),
        (DFD + "1.x\x0f0\n", "line 12.*not a number"),
        (DFX, ".dfd"),
    ],
)
def test_qdas_refusals(judge, text, words):
    with pytest.raises(InputError, match=words):
        judge("", text)


@pytest.mark.parametrize(
    ("text", "key"),
    [
        (TWO + f"20|0|{DAY}|10.4|0|{DAY}|\n", "run_together"),
        (TWO + "20|0|||#A|0|0|0||0|11|0\n", "run_together"),
        (ONE + "20\nK00\n", "broken_key"),
        (ONE + "K2111/1 20.6\n20.5\n", "redefined"),
        (ONE + "20.5\nK2111 20.6\n", "redefined"),
        (ONE + "K1002/2 other\n20\n", "part_types"),
        (ONE.replace("/1", "/2") + "20\n", "wrong_numbering"),
        (ONE + "K0001/1/1 20.5\nK0001/1/1 20\n", "value_twice"),
        (ONE + "K0001/1/0/1/1 20\n", "unknown_index"),
        (ONE + "K0001/1/999999999 20\n", "unknown_index"),
        (ONE + "K0001/1 20\nK0014/0/2 B\n", "no_owner"),
        (ONE + "K0014/0 A\nK0001/1 20\nK0014/0 B\n", "no_owner"),
        (ONE + "K0006 A\n20\nK0006 A\n20.5\nK0006 B\n20\nK0006 B\n", "no_owner"),
        (TWO + "20~10\nK0014/1 A\nK0014/2 B\n", "two_ids"),
        (TWO + "20|0|||#A~10|0|||#B\n", "two_batches"),
    ],
)
def test_what_cannot_be_sorted_out_is_refused(text, key):
    with pytest.raises(InputError) as raised:
        tables(text)
    assert raised.value.key == f"qdas.{key}"


@pytest.mark.parametrize(
    ("keys", "limits"),
    [
        ("K2101/1 20\nK2112/1 -0,1\nK2113/1 0,2\n", (19.9, 20.2)),
        ("K2101/1 20\nK2110/1 0\nK2111/1 0\nK2112/1 -0.1\nK2113/1 0.2\n", (19.9, 20.2)),
        ("K2110/0 19\nK2111/0 21\nK2111/1 22\n", (19, 22)),
        ("K2110/1 19\nK2111/1 21\nK2121/1 2\n", (19, None)),
        ("K2110/1 0\nK2111/1 21\n", (0, 21)),
        ("K2110/1 0\nK2111/1 0\n", (None, None)),
        ("K2101/1 19\nK2112/1 0\nK2113/1 0\n", (None, None)),
    ],
)
def test_limits(judge, keys, limits):
    found = judge("", dfq(f"K2002 a~b\nK2110/2 19\nK2111/2 21\n{keys}20~20\n"))
    assert (found.verdict, spans(found)["a"][1:]) == ("accept", limits)


@pytest.mark.parametrize(
    "text",
    [
        "20.5~10\nK0014/0 A\n20~10.5\nK0014/0 B\n",
        "K0014/0 A\n20.5~10\nK0014/0 B\n20~10.5\n",
        "K0001 20.5~10\nK0014 A\nK0001 20~10.5\nK0014 B\n",
        "K0014/0 A\nK0001/1 20.5\nK0001/2 10\nK0014/0 B\nK0001/1 20\nK0001/2 10.5\n",
        "K0014/1 A\nK0001/1 20.5\nK0014/2 A\nK0001/2 10\nK0014/1 B\nK0001/1 20\nK0014/2 B\nK0001/2 10.5\n",
        "K0001/1 20.5\nK0014/1 A\nK0001/1 20\nK0014/1 B\nK0001/2 10\nK0014/2 A\nK0001/2 10.5\nK0014/2 B\n",
        "K0001/1/1 20.5\nK0001/1/2 20\nK0001/2/2 10.5\nK0001/2/1 10\nK0014/0/1 A\nK0014/0/2 B\n",
        "20.5\nK0001/2 10\nK0014/0 A\n20\nK0001/2 10.5\nK0014/0 B\n",
    ],
)
def test_every_notation_gives_the_same_parts(judge, text):
    found = judge("", dfq(TWO + text))
    assert (list(verdicts(found)), values(found, "len"), values(found, "dia")) == (
        ["A", "B"],
        [20.5, 20],
        [10, 10.5],
    )


def test_a_value_that_a_part_lacks_is_not_taken_from_the_next(judge):
    found = judge("", TWO + "K0001/1 20\nK0014/0 A\nK0001/2 10.5\nK0001/1 20\nK0014/0 B\n")
    assert verdicts(found) == {"A": "incomplete", "B": "fail"}


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        ("20|0|||#A\n20|0|||B\n", {"A": ["1"], "B": ["2"]}),
        ("20|0|||#A\n20\n20|0|||#B\n20\n", {"A": ["1", "2"], "B": ["3", "4"]}),
        ("20|0|||#A\n20|0|||#B\n20|0|||#\n20\n", {"A": ["1"], "B": ["2"], "": ["3", "4"]}),
        ("K0001/1 20\nK0006/1 #A\nK0001/1 20\nK0006/1 B\n", {"A": ["1"], "B": ["2"]}),
        ("K0006/0 A\n20\n20\nK0006/0 B\n20\n", {"A": ["1", "2"], "B": ["3"]}),
        ("20|0|||0\n20|0|||0\n", {"": ["1", "2"]}),
    ],
)
def test_batches(text, expected):
    assert lots(ONE + text) == expected


def test_a_batch_that_carries_on_is_pointed_out(judge):
    found = judge("", dfq(ONE + "20|0|||#A\n20|0|||#B\n20.5\n"), lot="B")
    assert found.verdict == "reject" and "names no batch" in said(found)


@pytest.mark.parametrize(
    ("role", "ids"), [("note", ["1", "2"]), ("part", ["701", "702"]), ("subgroup", ["1", "2"])]
)
def test_a_shot_number_in_the_batch_field_is_aliased(judge, role, ids):
    text = ONE + "20|0|||#701\n20.5|0|||#702\n"
    assert [table.sources[0].lot_label for table in tables(text)] == ["batch", "batch"]
    found = judge(f'[aliases]\n"batch" = "{role}"', dfq(text))
    assert (found.verdict, list(verdicts(found))) == ("reject", ids)


@pytest.mark.parametrize("day", ["09.05.2026", "9.5.26", "05/09/2026", "5/9/26", "2026-05-09", "26-05-09"])
def test_the_separator_tells_the_order_of_a_date(judge, day):
    found = judge("", dfq(ONE + f"20|0|{day}/10:00:00\n"))
    assert (found["lot"]["date"], found["warnings"]) == ("2026-05-09", [])


def test_subgroups():
    (table,) = tables(ONE + "20\nK0080/1 a\n20\nK0080/1 a\n20\nK0080/1 b\n")
    assert table.subgroups == {0: "a", 1: "a", 2: "b"}


@pytest.mark.parametrize("attribute", [129, 290, 255, 256])
def test_a_withdrawn_value_holds_the_lot_until_it_is_measured_again(judge, attribute):
    spec, first = (
        '[[dimension]]\nname = "len"\nnominal = 20\ntolerance = "±0.1"\n',
        f"20~17.5|{attribute}\nK0014/0 A\n",
    )
    held, again = judge(spec, dfq(TWO + first)), judge(spec, dfq(TWO + first + "~10\nK0014/0 A\n"))
    assert held.verdict == "hold" and "17.5" in said(held)
    assert again.verdict == "accept" and f"attribute {attribute}" in said(again)


def test_an_attribute_marks_each_value_that_carries_it(judge):
    found = judge("", dfq(TWO + "20~10\n0|255~0|255.0\n0|256~0|256\n0~0\nK0002/0 255\n"))
    assert list(verdicts(found).values()) == ["pass", "incomplete", "incomplete", "incomplete"]


def test_any_other_attribute_is_judged_and_text_in_its_place_holds(judge):
    assert [judge("", dfq(ONE + line)).verdict for line in ("20.1|2\n", "20.11|2\n", "20|NOK\n")] == [
        "accept",
        "reject",
        "hold",
    ]


@pytest.mark.parametrize(
    "form",
    [
        COUNTED + "1000|{}|0|0|" + DAY + "||#A~20\n",
        COUNTED.replace("K2004/1 1\n", "") + "1000|{}|0|0|" + DAY + "||#A~20\n",
        COUNTED.replace("K2004/1 1\n", "") + "K0020/1 1000\nK0021/1 {}\nK0001/2 20\nK0006/0 A\n",
    ],
)
def test_a_count_of_defects(judge, form):
    good, bad = dfq(form.format(0)), dfq(form.format(1))
    assert (judge("", good).verdict, judge("", good)["lot"]["id"]) == ("accept", "A")
    assert judge("", bad).verdict == "hold" and "K0021 = 1" in said(judge("", bad))
    assert judge('[inspection]\nignore = ["burr"]', bad).verdict == "accept"
    assert [judge(CHECK, text).verdict for text in (good, bad)] == [
        "accept",
        "reject",
    ]


@pytest.mark.parametrize(
    ("text", "words"),
    [
        (COUNTED + "5000|3|0|0~20\n", "count of defects is 3"),
        (COUNTED + "1000~20\n", "without its count"),
        (COUNTED + "K0001/1 1\nK0001/2 20\n", "K2004 = 1"),
        (COUNTED.replace("K2004/1 1", "K2004/1 3") + "2~20\n", "K2004 = 3"),
    ],
)
def test_counts_and_classes_that_are_not_one_parts_result_hold_the_lot(judge, text, words):
    found = judge("", dfq(text))
    assert found.verdict == "hold" and words in said(found)
    assert judge('[inspection]\nignore = ["burr"]', dfq(text)).verdict == "accept"


def test_texts_and_events_are_remarks():
    (table,) = tables(
        ONE
        + "K1900 first run\nK4223/3 new tool\n20|0||0\n20|0||3\nK0009/0 burr\nK0054/0 NOK\nK0053/0 order 7\n"
    )
    assert [(entry.role, entry.text(0), entry.parts[0]) for entry in table.ledger] == [
        (Role.REMARK, "first run", -1),
        (Role.REMARK, "new tool", 1),
        (Role.REMARK, "burr", 1),
        (Role.REMARK, "NOK", 1),
    ]


def test_an_event_without_its_text_holds_the_lot(judge):
    text = dfq(ONE + "20|0||4\n")
    assert judge("", text).verdict == "hold" and '"K0005"' in said(judge("", text))
    assert judge('[inspection]\nignore = ["K0005"]', text).verdict == "accept"


@pytest.mark.parametrize("group", [GROUP, "K2030 1~1~1\nK2031 0~1~2\n", "K5112/2 1\nK5102/2 2\nK5102/2 3\n"])
@pytest.mark.parametrize("limits", [CIRCLE, "K2111/1 0.2\n", CIRCLE + "K2111/1 0.2\n"])
@pytest.mark.parametrize("own", ["0|256", "0"])
def test_the_zone_of_a_position_is_a_circle(judge, group, limits, own):
    """0.06 and 0.08 lie 0.1 from the centre."""
    edge, beyond = (judge("", dfq(f"{HOLE}{group}{limits}{own}~10.06~{y}\n")) for y in (29.92, 29.919))
    assert (edge.verdict, spans(edge)["hole"], beyond.verdict) == ("accept", (0.2, None, 0.2), "reject")


def test_the_zone_of_a_position_may_be_an_ellipse(judge):
    """(0.06 / 0.1)² + (0.16 / 0.2)² = 1."""
    keys = HOLE + GROUP + "K2110 ~9.9~29.8\nK2111 ~10.1~30.2\n"
    edge, beyond = (judge("", dfq(f"{keys}~10.06~{y}\n")) for y in (30.16, 30.161))
    assert (edge.verdict, spans(edge)["hole.zone"], beyond.verdict) == ("accept", (100, None, 100), "reject")


def test_a_position_in_space_and_in_another_unit(judge):
    """0.02, 0.04 and 0.04 lie 0.06 from the centre."""
    keys = (
        "K2002 hole~x~y~z\nK2008/1 10\nK2030/1 1\nK2031 ~1~1~1\nK2101/0 0\nK2111/1 120\nK2142 µm~mm~mm~mm\n"
    )
    assert [judge("", dfq(f"{keys}~0.02~0.04~{z}\n")).verdict for z in (0.04, 0.041)] == ["accept", "reject"]


def test_a_written_position_is_judged_but_a_radius_hides_nothing(judge):
    keys = HOLE + GROUP + CIRCLE + "K2111/1 0.2\n"
    lines = ("0.2~10.06~30.08\n", "0.21~10.06~30.08\n", "0.127~10.09~30.09\n")
    assert [judge("", dfq(keys + line)).verdict for line in lines] == ["accept", "reject", "reject"]


def test_a_position_without_its_coordinates_holds_the_lot(judge):
    found = judge("", dfq(HOLE + CIRCLE + "~10.09~30.09\n"))
    assert found.verdict == "hold" and "its zone" in said(found)
