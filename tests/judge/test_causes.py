"""Each part is listed only under a sentence that is true of it."""

import re

from hypothesis import given
from hypothesis import strategies as st

from tests.helpers import LENGTH, SPROCKET_1785, one_part, said, sheet

FLATNESS = '[[dimension]]\nname = "flatness"\nlower = 0\nupper = 0.05\n'
POSITION = """
[[dimension]]
name = "hole"
lower = 10
upper = 10.2
[[dimension]]
name = "place"
upper = 0.1
[[material_condition]]
name = "place"
size = "hole"
"""


def lengths(*parts):
    rows = [(part, "length", value) for part, values in enumerate(parts, 1) for value in values]
    return sheet(("part", "characteristic", "value"), *rows)


def listed(found, words):
    lists = [re.search(r"parts? \((.*?)\)", reason)[1] for reason in found["reasons"] if words in reason]
    return {int(part) for parts in lists for part in parts.split(", ")}


def test_both_sides_and_a_word_each_have_their_sentence(judge):
    found = judge(LENGTH, lengths([10.3], [9.85], [10.2], ["NG"], [10, "NG"], [10.1], [9.9]))
    assert found["reasons"][1:4] == [
        "length: up to 10.3 mm, above the limit of 10.1, on 2 parts (1, 3).",
        "length: the file says FAIL, without a value that shows why, on 2 parts (4, 5).",
        "length: down to 9.85 mm, below the limit of 9.9, on 1 part (2).",
    ]


@given(
    st.lists(
        st.lists(st.sampled_from([9.7, 9.89, 9.9, 10, 10.1, 10.11, 10.4, "NG"]), min_size=1, max_size=3),
        min_size=1,
        max_size=8,
    ),
    st.sampled_from([0, 0.02]),
)
def test_every_failed_part_is_listed_and_only_truly(judge, parts, band):
    found = judge(f'{LENGTH}[acceptance]\nrule = "guarded"\n[uncertainty]\nlength = {band}', lengths(*parts))
    numbers = {part: [value for value in values if value != "NG"] for part, values in enumerate(parts, 1)}
    above, below, by_word = (listed(found, words) for words in ("above the", "below the", "says FAIL"))
    assert all(max(numbers[part]) > 10.1 for part in above)
    assert all(min(numbers[part]) < 9.9 for part in below)
    assert all(
        "NG" in parts[part - 1] and all(9.9 <= value <= 10.1 for value in numbers[part]) for part in by_word
    )
    assert above | below | by_word == {
        int(part["id"]) for part in found["parts"] if part["verdict"] == "fail"
    }


def test_a_natural_bound_that_is_crossed_is_not_above_the_limit(judge):
    found = judge(FLATNESS, sheet(("part", "flatness"), (1, 0.3), (2, -0.01), (3, 0)))
    assert (listed(found, "above the limit of 0.05"), listed(found, "below the limit of 0,")) == ({1}, {2})


def test_a_bonus_gives_each_part_its_own_limit(judge):
    """Part 1 is under part 2's limit, and part 3 passes with more than either."""
    readings = sheet(("part", "hole", "place"), (1, 10, 0.12), (2, 10.1, 0.25), (3, 10.2, 0.3))
    assert judge(POSITION, readings)["reasons"][1] == (
        "place: above each part's own limit on 2 parts (1, 2);"
        " farthest out is part 2, with 0.25 mm against 0.2."
    )
    assert "chi tiết số 2, với 0,25 mm so với 0,2 mm" in said(judge(POSITION, readings, lang="vi"))


def test_a_file_may_give_each_part_its_own_limit(judge):
    rows = [(1, "gap", 4.7, 5, 6), (2, "gap", 5.4, 5.5, 6)]
    found = judge("", sheet(("part", "characteristic", "value", "lower", "upper"), *rows))
    assert "below each part's own limit on 2 parts (1, 2); farthest out is part 1, with 4.7 mm" in said(found)


def test_pitches_show_why_a_difference_is_called_bad(judge):
    found = judge(SPROCKET_1785, one_part(over_pins=133.4, pitch_difference="NG", pitch=[19, 19.1]))
    assert "up to 0.1 mm, above the limit of 0.08" in said(found) and "without a value" not in said(found)
