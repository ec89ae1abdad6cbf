import pytest

from qc import InputError
from qc.standards import sampling
from qc.standards.tables import table


@pytest.mark.parametrize(
    ("lot", "aql", "severity", "plan"),
    [
        (500, 0.65, "normal", (80, 1)),
        (1000, 2.5, "normal", (80, 5)),
        (1200, 1.0, "normal", (80, 2)),
        (1201, 1.0, "normal", (125, 3)),
        (1000, 2.5, "tightened", (80, 3)),
        (1000, 0.65, "tightened", (125, 1)),
    ],
)
def test_worked_plans(lot, aql, severity, plan):
    assert sampling.single_plan(sampling.code_letter(lot, "II"), aql, severity) == plan


def test_code_letters_at_both_ends_of_every_step():
    for row in table("sampling/code_letters"):
        for level in ("S-1", "S-2", "S-3", "S-4", "I", "II", "III"):
            for lot in (row["lot_min"], row["lot_max"] or 10**9):
                assert sampling.code_letter(int(lot), level) == row[level]
    assert sampling.code_letter(1, "III") == "B"


def test_every_cell_is_found():
    for row in table("sampling/single_plans"):
        found = sampling.single_plan(row["code_letter"], float(row["aql"]), row["severity"])
        assert found == (int(row["n"]), int(row["ac"]))


def test_an_aql_between_two_is_refused_with_both():
    with pytest.raises(InputError, match=r"AQL 0.9 .* from 0.01 to 10; the nearest are 0.65 and 1$"):
        sampling.single_plan("J", 0.9, "normal")
