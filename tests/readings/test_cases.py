"""Small simulated inputs, each with the verdicts that are right for it in the cases.csv beside it."""

import shlex

import pytest

from tests.helpers import DATA, rows_of

CASES = [
    pytest.param(DATA / "cases" / folder, case, id=case["file"])
    for folder in ("sheets", "machines", "standards")
    for case in rows_of(f"cases/{folder}/cases.csv")
]


@pytest.mark.parametrize(("folder", "case"), CASES)
def test_a_case_gets_a_verdict_that_is_right_for_it(run, folder, case):
    options = ("--dry-run", "--json", *shlex.split(case["options"]))
    ran = run("inspect", folder / case["spec"], folder / case["file"], *options)
    assert "a fault in lotqc" not in ran.err
    found = {"verdict": "refused", "reasons": [], "warnings": []} if ran.status == 2 else ran.json
    assert found["verdict"] in case["right"].split(), case["why"]
    assert case["says"].casefold() in " ".join([ran.err, *found["reasons"], *found["warnings"]]).casefold()
    if case["parts"] and "parts" in found:
        assert len(found["parts"]) == int(case["parts"])
    if case["failing"] and found["verdict"] == "reject":
        assert [part["id"] for part in found["parts"] if part["verdict"] == "fail"] == case["failing"].split(
            ";"
        )
