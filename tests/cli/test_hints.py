"""Slips on the command line get a message that leads to the cure."""

from tests.helpers import LENGTH, workbook


def test_a_workbook_in_the_specs_place_is_told_to_come_second(run, write):
    ran = run("inspect", write("a.xlsx", workbook([["length"], [10]])), write("s.toml", LENGTH))
    assert ran.status == 2 and "the spec is named first" in ran.err


def test_vietnamese_says_what_each_choice_means(run):
    assert "sprocket (đĩa xích), holes (nhóm lỗ)" in run("new", "đĩa", "--lang", "vi").err
    assert "sprocket, holes" in run("new", "wheel").err
