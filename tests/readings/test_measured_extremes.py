"""Min and Max that differ from part to part were measured. The length may be 9.9 to 10.1."""

import pytest

from tests.helpers import LENGTH


@pytest.mark.parametrize("header", ["value,min,max", "min,max,value"])
@pytest.mark.parametrize(("largest", "verdict"), [("10.10", "accept"), ("10.11", "hold")])
def test_a_largest_value_beyond_the_limit_is_not_taken_for_a_limit(judge, header, largest, verdict):
    parts = [
        {"value": "10.04", "min": "9.98", "max": largest},
        {"value": "10.01", "min": "9.97", "max": "10.03"},
    ]
    rows = [
        f"{n},length," + ",".join(part[key] for key in header.split(",")) for n, part in enumerate(parts, 1)
    ]
    assert judge(LENGTH, "\n".join([f"part,characteristic,{header}", *rows, ""])).verdict == verdict


def test_those_that_are_the_same_for_every_part_are_still_limits(judge):
    assert (
        judge("", "part,characteristic,value,min,max\n1,a,5.3,4.8,5.2\n2,a,5.1,4.80,5.20\n").verdict
        == "reject"
    )
