"""A tolerance that grows with the size of its feature. The feature is 9.9 to 10.1, the tolerance 0.25."""

import pytest

from qc import InputError
from tests.helpers import LENGTH, one_part, results, sheet, verdicts, workbook

PLACE = '[[dimension]]\nname = "place"\nupper = 0.25\n'
CONDITION = '[[material_condition]]\nname = "place"\n'
SPEC = LENGTH + PLACE + CONDITION + 'size = "length"\n'


@pytest.mark.parametrize(
    ("more", "lengths", "bonus"),
    [
        ("", [9.93, 10.08], 0.03),  # a hole's smallest reading, from its lower limit
        ('feature = "shaft"', [9.93, 10.08], 0.02),  # a shaft's largest, from its upper
        ('condition = "least"', [9.93, 10.08], 0.02),
        ('feature = "shaft"\ncondition = "least"', [9.93, 10.08], 0.03),
        ("", [10.5], 0.2),
        ("", [9.5], 0),
        ('feature = "shaft"', [9.5], 0.2),
        ('feature = "shaft"', [10.5], 0),
    ],
)
def test_the_bonus_is_that_of_the_least_favourable_reading_within_the_limits(judge, more, lengths, bonus):
    upper = round(0.25 + bonus, 6)
    for place, verdict in ((upper, "pass"), (upper + 0.0001, "fail")):
        row = results(judge(SPEC + more, one_part(length=lengths, place=place)))["place"]
        assert (row["bonus"], row["upper"], row["verdict"]) == (bonus, upper, verdict)


def test_each_part_earns_its_own_bonus_and_none_without_its_size(judge):
    found = judge(SPEC, sheet(("part", "length", "place"), (1, 10, 0.3), (2, 9.92, 0.3), (3, "", 0.3)))
    assert verdicts(found) == {"1": "pass", "2": "fail", "3": "fail"}
    assert judge(SPEC, one_part(place=0.26)).verdict == "reject"


def test_a_condition_widens_only_what_it_names(judge):
    assert judge(SPEC, one_part(length=10.15, place=0.1)).verdict == "reject"


def test_a_condition_may_use_the_files_own_names(judge):
    spec = LENGTH + PLACE + '[aliases]\nTP = "place"\nL1 = "length"\n'
    spec += '[[material_condition]]\nname = "tp"\nsize = "L1"\n'
    assert results(judge(spec, one_part(L1=10, TP=0.3)))["place"]["upper"] == 0.35


@pytest.mark.parametrize(
    ("size", "words"),
    [
        ("", 'spec.toml.*"place".*add size = "NAME"'),
        ('size = "lenght"', 'spec.toml.*"lenght" must name a size with two limits.*"length"'),
        ('size = "place"', "two limits"),
    ],
)
def test_a_condition_needs_a_size_with_two_limits(judge, size, words):
    with pytest.raises(InputError, match=words):
        judge(LENGTH + PLACE + CONDITION + size, one_part(length=10, place=0.1))


def test_a_bonus_that_only_the_file_grants_holds_the_lot(judge):
    def judged(*places):
        rows = [(part, "place", place, 0.25, 0.1) for part, place in enumerate(places, 1)]
        return judge(PLACE, sheet(("part", "characteristic", "value", "upper", "bonus"), *rows))

    found = [judged(place).verdict for place in (0.25, 0.251, 0.35, 0.351)]
    assert found == ["accept", "hold", "hold", "reject"]
    assert 'line 3, "place": place' in judged(0.2, 0.3)["reasons"][0]
    assert results(judged(0.2, 0.3))["place"]["upper"] == 0.25


@pytest.mark.parametrize(("place", "verdict"), [(0.35, "accept"), (0.351, "reject")])
def test_a_files_bonus_counts_under_its_own_limits(judge, place, verdict):
    readings = sheet(("part", "characteristic", "value", "upper", "bonus"), (1, "gap", place, 0.25, 0.1))
    assert judge("", readings).verdict == verdict


@pytest.mark.parametrize("size", ["", 'size = "CYL1.DIAMETER1"'])
@pytest.mark.parametrize(("feature", "upper"), [("hole", 0.35), ("shaft", 0.75)])
def test_the_feature_may_be_a_size_that_only_the_file_limits(judge, size, feature, upper):
    """A simulated CheckMate report. The diameter is 0.1 above its lower limit and 0.5 below its upper."""
    rows = [
        ["Features", "Specification", "A01", "Upper Tolerance", "Nominal", "Lower Tolerance", "XBAR"],
        ["CYL1", "", " "],
        ["DIAMETER1", "?", 4.3, 0.3, 4.5, -0.3, 4.3],
        ["POSITION1", "?", 0.3, 0.25, 0, "", 0.3],
    ]
    spec = f'[[material_condition]]\nname = "POSITION1"\nfeature = "{feature}"\n{size}'
    found = judge(spec, workbook([["CheckMate Capability Report"]], rows))
    assert [row["upper"] for row in results(found).values()] == [4.8, upper]
