"""An audit's grade, findings and list of lots."""

import pytest

from qc.plan import Grading
from qc.records.audit import Scope, audit_document
from qc.records.summary import Departure, SizeSummary
from tests.helpers import pages


def audited(ledger, **rule):
    with ledger.store.reading() as reader:
        return audit_document(reader, Scope(supplier="Acme"), Grading(**rule))["suppliers"][0]


@pytest.mark.parametrize(
    ("lots", "rejected", "rule", "grade"),
    [
        (4, 0, {}, None),
        (5, 0, {}, "A"),
        (20, 1, {}, "A"),
        (19, 1, {}, "B"),
        (5, 1, {}, "B"),
        (9, 2, {}, "C"),
        (9, 2, {"grade_b": 75}, "B"),
        (9, 0, {"least_lots": 10}, None),
    ],
)
def test_the_grade(ledger, lots, rejected, rule, grade):
    for lot in range(lots):
        ledger.add(str(lot), "reject" if lot < rejected else "accept")
    ledger.add("held", "hold")
    assert audited(ledger, **rule)["grade"] == grade


def test_a_false_pass_rules_out_an_a(ledger):
    for lot in "ABCDE":
        ledger.add(lot, findings=(Departure("false_pass", "bore"),) * (lot == "A"))
    assert audited(ledger)["grade"] == "B"


@pytest.mark.parametrize(("step", "drifts"), [(0.01, [0.07]), (0.006, []), (0, [])])
def test_a_drift_across_lots_takes_a_quarter_of_the_tolerance(ledger, step, drifts):
    for lot in range(8):
        mean = 9.95 + step * lot + 0.002 * (-1) ** (lot // 2)
        ledger.add(
            str(lot),
            statistics=(SizeSummary(name="length", unit="mm", n=5, mean=mean, ppk=1, lower=9.9, upper=10.1),),
        )
    assert [own["amount"] for own in audited(ledger)["drifts"]] == pytest.approx(drifts, abs=0.005)


def test_the_paper_opens_with_its_conclusion_by_the_labs_rule(inspect, run, write):
    for lot in range(5):
        inspect(f"L{lot}", 10, 10.2 if lot == 0 else 10.01)
    write("lab.toml", "[audit]\ngrade_a = 99\ngrade_b = 90\n")
    found = run("audit", "--supplier", "Acme Gears", "--json").json
    text = " ".join(pages("reports/audit_Acme_Gears_2026-01-05.pdf"))
    assert (
        text.index("Grade C")
        < text.index("What to do")
        < text.index("B from 90 %")
        < text.index("The figures")
    )
    assert f"No. {found['number']} · {found['issued']}" in text and "REJECT Length (1)" in text
    assert [lot["failed"] for lot in found["suppliers"][0]["trends"][0]["lots"]] == [1, 0, 0, 0, 0]
    write("lab.toml", "[audit]\nleast_lots = 4\n")
    assert run("audit").status == 2
