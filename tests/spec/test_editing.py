"""A spec is written back with its comments and its order."""

import tomllib
from pathlib import Path

import pytest

from qc import spec
from qc.spec.editing import edited

SPEC = """\
# Bản vẽ 12
[part]
number = "P"   # as stamped

# The flange
[[holes]]
name = "flange"
diameter = 9   # drilled
delta = 0.2
circle = { diameter = 50, count = 4 }

# The cover
[[holes]]
name = "cover"
diameter = 5
# from sheet 2
delta = 0.1
at = [
  [0, 0],
  [30, 0],
]

# Sampling
[acceptance]
aql = 1.0
"""


def after(changes, text=SPEC):
    return edited(text.encode(), changes).decode()


@pytest.mark.parametrize(
    ("field", "value", "old", "new"),
    [
        (("holes", 0, "diameter"), 9.5, "= 9 ", "= 9.5 "),
        (("holes", 0, "circle", "count"), 6, "count = 4", "count = 6"),
        (("holes", 1, "at", 1, 0), 40, "[30, 0]", "[40, 0]"),
        (("part", "number"), 'Đĩa "A"', '"P"', '"Đĩa \\"A\\""'),
        (("part", "name"), "Bush", "stamped\n", 'stamped\nname = "Bush"\n'),
        (("holes", 0, "tolerance"), "H12", "4 }\n", '4 }\ntolerance = "H12"\n'),
        (("holes", 0, "delta"), None, "delta = 0.2\n", ""),
        (("holes", 1, "at"), None, "at = [\n  [0, 0],\n  [30, 0],\n]\n", ""),
        (("holes", 0), None, SPEC[SPEC.index("[[holes]]") : SPEC.index("\n# The cover")], ""),
        (("acceptance",), None, "[acceptance]\naql = 1.0\n", ""),
        (("acceptance", "level"), None, "", ""),
        (("limits", "bore", "upper"), None, "", ""),
    ],
)
def test_nothing_else_changes(field, value, old, new):
    assert after({field: value}) == SPEC.replace(old, new)


def test_tables_are_added_and_the_result_is_a_spec():
    text = after(
        {
            ("holes", 2): {
                "name": "lid",
                "diameter": 7,
                "delta": 0.2,
                "circle": {"diameter": 80, "count": 3},
            },
            ("holes", 1, "at", 2): (60, 0),
            ("holes", 0, "circle", "start"): 45,
            ("dimension", 0, "name"): "length",
            ("dimension", 0, "upper"): 10.5,
            ("limits", "lid.1.diameter", "upper"): 7.2,
            ("aliases", "Size A"): "length",
        }
    )
    plan = spec.from_bytes(text.encode(), Path("spec.toml"))
    assert [len(pattern.points) for pattern in plan.patterns] == [4, 3, 3]
    assert [plan.characteristics[name].upper for name in ("length", "lid.1.diameter")] == [10.5, 7.2]
    assert plan.aliases == {"Size A": "length"}
    assert "[[dimension]]" in text and '[limits."lid.1.diameter"]' in text and "holes.circle" not in text
    assert "# Sampling\n[acceptance]" in text
    assert [line for line in text.split("\n") if "#" in line] == [
        line for line in SPEC.split("\n") if "#" in line
    ]


def test_a_whole_table_is_replaced_and_the_next_keeps_its_comment():
    text = after({("part",): {"number": "Q", "name": "Lid"}, ("holes", 0): {"name": "a"}})
    assert tomllib.loads(text)["part"] == {"number": "Q", "name": "Lid"}
    assert tomllib.loads(text)["holes"][0] == {"name": "a"}
    assert "# The flange\n[[holes]]" in text and "# The cover\n[[holes]]" in text


def test_entries_of_an_inline_table_and_of_a_list_are_removed():
    found = tomllib.loads(after({("holes", 0, "circle", "count"): None, ("holes", 1, "at", 0): None}))
    assert (found["holes"][0]["circle"], found["holes"][1]["at"]) == ({"diameter": 50}, [[30, 0]])


def test_a_spec_is_built_from_nothing():
    text = after({("part", "number"): "P", ("chain",): {"designation": "208B"}}, "")
    assert tomllib.loads(text) == {"part": {"number": "P"}, "chain": {"designation": "208B"}}


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig"])
def test_the_mark_and_the_line_ends_stay(encoding):
    saved = SPEC.replace("\n", "\r\n")
    assert edited(saved.encode(encoding), {("acceptance", "level"): "I"}) == (
        saved + 'level = "I"\r\n'
    ).encode(encoding)


def test_any_other_encoding_becomes_utf_8():
    assert edited(SPEC.encode("utf-16"), {}) == SPEC.encode()


@pytest.mark.parametrize(
    "field", [("holes", 5, "name"), ("holes", -1), ("part", "number", "x"), ("part", 0), ()]
)
def test_a_field_that_nothing_can_hold_is_refused(field):
    with pytest.raises(spec.SpecError) as raised:
        after({field: 1})
    assert [fault.field for fault in raised.value.faults] == [field]


def test_a_file_that_is_not_toml_is_not_rewritten():
    with pytest.raises(spec.SpecError, match=r"write 9\.5"):
        after({("part", "name"): "x"}, SPEC.replace("= 9", "= 9,5"))
