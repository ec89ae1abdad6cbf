"""Min and Max may be limits, or may have been measured. The length may be 9.9 to 10.1."""

import pytest

from qc import InputError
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


def table(header, cells, parts):
    return "\n".join([f"part,characteristic,{header}", *(f"{n},length,{cells}" for n in range(parts)), ""])


@pytest.mark.parametrize(
    ("header", "cells", "parts"),
    [
        ("Actual,Min,Max", "10.04,10.01,{}", 1),
        ("Actual,Min,Max", "10.04,10.01,{}", 20),
        ("Actual,Max", "10.04,{}", 1),
        ("Nominal,Actual,Min,Max", "10,10.04,10.01,{}", 1),
        ("Min,Max,Actual", "10.01,{},10.04", 2),
        ("Nominal,Min,Max,Result", "10,10.01,{},10.04", 1),
        ("Nominal,Min,Max,Result", "10,10.05,{},10.04", 1),
    ],
)
def test_one_beyond_the_limit_holds_the_lot_unless_it_is_surely_a_limit(judge, header, cells, parts):
    assert judge(LENGTH, table(header, cells.format(10.1), parts)).verdict == "accept"
    found = judge(LENGTH, table(header, cells.format(10.11), parts))
    assert found.verdict == "hold" and '10.11 under "Max"' in found["reasons"][0]


def test_a_smallest_value_holds_it_too(judge):
    assert judge(LENGTH, table("Actual,Min,Max", "10.04,9.9,10.05", 1)).verdict == "accept"
    assert judge(LENGTH, table("Actual,Min,Max", "10.04,9.89,10.05", 1)).verdict == "hold"


@pytest.mark.parametrize(
    ("header", "cells", "parts"),
    [
        ("Min,Max,Actual", "9.8,10.2,10.04", 3),
        ("Nominal,Actual,Min,Max", "10,10.04,-0.2,0.2", 1),
        ("Actual,Lower limit,Upper limit", "10.04,9.8,10.2", 1),
        ("Số đo,Giới hạn dưới,Giới hạn trên", "10.04,9.8,10.2", 1),
    ],
)
def test_what_is_surely_a_wider_limit_is_only_a_finding(judge, header, cells, parts):
    found = judge(LENGTH, table(header, cells, parts))
    assert found.verdict == "accept" and "10.2" in " ".join(found["warnings"])


@pytest.mark.parametrize("header", ["Actual,Value 1,Value 2", "Số đo,Số đo 1,Số đo 2", "Avg,Value 1,Value 2"])
def test_headed_as_the_hold_advises_they_are_judged(judge, header):
    assert judge(LENGTH, table(header, "10.06,10.01,10.11", 1)).verdict == "reject"


def test_a_table_of_statistics_alone_is_refused_as_such(judge):
    with pytest.raises(InputError, match="line 1: the table has Min, Max, Avg, but no column of readings"):
        judge(LENGTH, table("Min,Max,Avg", "10.01,10.07,10.04", 2))


@pytest.mark.parametrize(
    ("widths", "verdict"),
    [
        (["14.94,14.88,15"], "accept"),
        (["14.94,14.925,14.955"], "hold"),
        (["14.94,14.90,14.98", "14.94,14.93,14.95"], "hold"),
    ],
)
def test_where_the_variation_is_limited_only_the_specs_own_limits_are_let_pass(judge, widths, verdict):
    """ISO 492: the width of a 6205 is 14.88 to 15, and varies by at most 0.02."""
    spec = '[bearing]\ndesignation = "6205"\n[inspection]\nrequire = ["width"]\n'
    rows = [f"{part},width,{cells}" for part, cells in enumerate(widths, 1)]
    found = judge(spec, "\n".join(["part,characteristic,Actual,Min,Max", *rows, ""]))
    assert found.verdict == verdict and ("it counts towards" in found["reasons"][0]) == (verdict == "hold")
