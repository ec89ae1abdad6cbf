"""Dates as people and machines write them."""

import datetime

import pytest

from qc.core.dates import parse_date, reads_either_way


@pytest.mark.parametrize(
    "text",
    [
        "2026-03-16",
        "2026-03-16T10:30:00",
        "20260316",
        "16/03/2026",
        "16.3.26",
        "3/16/2026",
        "16-Mar-26",
        "March 16, 2026",
        "16 Mar 2026 10.30.00",
        "ngày 16 tháng 3 năm 2026",
        "16.03.2026/10:30:00",
    ],
)
def test_the_usual_forms(text):
    assert parse_date(text) == datetime.date(2026, 3, 16)


@pytest.mark.parametrize(
    "text",
    [
        "10:30 16/03/2026",
        "10:05:00 16/03/26",
        "10h30 ngày 16 tháng 3 năm 2026",
        "Mon Mar 16 10:30:00 2026",
        "Ca 1, 16/03/2026",
        "16/03/2026, máy 2",
    ],
)
def test_a_time_a_shift_or_a_machine_is_no_part_of_the_date(text):
    assert parse_date(text) == datetime.date(2026, 3, 16)


@pytest.mark.parametrize("text", ["", "16/03", "16/03 10:30", "10:05:26", "30/02/2026", "16/03/1026"])
def test_what_is_no_whole_date(text):
    assert parse_date(text) is None


@pytest.mark.parametrize(
    ("text", "either_way"),
    [
        ("03/04/2026", True),
        ("12/04/26", True),
        ("10:30 03/04/2026", True),
        ("13/04/2026", False),
        ("04/04/2026", False),
        ("2026-03-04", False),
    ],
)
def test_day_and_month_that_could_change_places(text, either_way):
    assert reads_either_way(text) is either_way
