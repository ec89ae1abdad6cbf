"""A lot's standing, the switching state and an audit's figures, from simulated records without reports."""

from dataclasses import replace
from datetime import date

import pytest
from scipy.stats import binomtest

from qc import InputError
from qc.plan import Grading
from qc.records.audit import Scope, audit_document, interval
from qc.records.quantities import Quantities
from qc.records.record import Action, File, Role
from qc.records.summary import Departure, SizeSummary, Summary, summary_of
from qc.records.switching import last_switch
from qc.standing import Standing
from tests.records.switching import decisions

SPEC, READINGS = File(Role.SPEC, "s.toml", b"spec"), File(Role.INPUT, "a/lot.csv", b"10")


def audited(ledger, **scope):
    with ledger.store.reading() as reader:
        return audit_document(reader, Scope(**scope), Grading())


@pytest.mark.parametrize(
    ("lots", "state", "since"),
    [
        ("", "normal", None),
        ("RR", "tightened", 1),
        ("ARAAAR", "tightened", 5),
        ("RAAAAR", "normal", None),
        ("RRAAAA", "tightened", 1),
        ("RRRAAAAA", "normal", 7),
        ("RRARAAAA", "tightened", 1),
        ("RRAAAAARR", "tightened", 8),
        ("RRRRRR", "tightened", 1),
        ("RRRRRRR", "stop", 6),
        ("RRRRRRRAAAAARR", "stop", 6),
    ],
)
def test_the_lot_that_brings_a_switch_about(lots, state, since):
    assert last_switch(decisions(lots)) == (state, since)


@pytest.mark.parametrize(
    ("inspections", "state"),
    [
        ([("A", "reject", ""), ("A", "accept", "X"), ("B", "reject", "X")], "tightened"),
        ([("B", "reject", "X"), ("A", "reject", ""), ("A", "accept", "X")], "tightened"),
        ([("A", "hold", "X"), ("A", "reject", ""), ("B", "reject", "X")], "tightened"),
        ([("A", "accept", ""), ("A", "reject", "X"), ("B", "reject", "X")], "tightened"),
        ([("A", "reject", ""), ("B", "reject", "X")], "normal"),
        ([("A", "reject", "Y"), ("A", "reject", ""), ("A", "accept", "X"), ("B", "reject", "X")], "normal"),
        ([("A", "hold", "X"), ("B", "reject", "X"), ("C", "hold", "X")], "normal"),
    ],
)
def test_a_reject_counts_for_the_lots_supplier_though_it_named_none(ledger, inspections, state):
    standings = [ledger.add(lot, verdict, supplier=name) for lot, verdict, name in inspections]
    (supplier,) = audited(ledger, supplier="X")["suppliers"]
    assert standings[-1].switching == supplier["switching"][0]["state"] == state


def test_a_lot_counts_once_and_only_for_its_own_part(ledger):
    assert ledger.add("A", "reject").switching == ledger.add("A", "reject").switching == "normal"
    assert ledger.add("A", "reject", part="P-2") == Standing(revision=1, switching="normal")
    assert ledger.add("B", "accept").switching == "normal"
    assert ledger.add("C", "reject").switching == "tightened"


def test_a_lots_last_disposition_is_shown_and_is_no_decision(ledger):
    ledger.add("A", "reject")
    with ledger.store.writing() as writer:
        for action in (Action.RETURN, Action.REWORK):
            writer.add_disposition(writer.record(1), action, "Lan", "Too long", Quantities())
        assert [decision.first for decision in writer.decisions("Acme", "P-1", also_lot=1)] == [1]
    assert audited(ledger, supplier="Acme")["suppliers"][0]["history"][0]["disposition"] == "rework"


@pytest.mark.parametrize(("lot", "state"), [("held", "tightened"), ("new", "normal")])
def test_the_lots_of_a_day_count_in_the_order_of_their_first_records(ledger, lot, state):
    ledger.add("bad", "reject")
    ledger.add("held", "hold")
    for number in range(4):
        ledger.add(f"good {number}")
    assert ledger.add(lot, "reject").switching == state
    assert audited(ledger)["suppliers"][0]["switching"][0]["state"] == state


@pytest.mark.parametrize(
    ("suppliers", "replaced"),
    [
        (["X", "", "Y", "X"], [None, 1, None, 2]),
        (["", "X", "", ""], [None, 1, 2, 3]),
        (["X", "Y", "", "", "Z"], [None, None, None, 3, 4]),
    ],
)
def test_a_revision_without_a_supplier_leaves_the_lot_with_the_one_it_had(ledger, suppliers, replaced):
    assert [ledger.add("A", supplier=name).replaces for name in suppliers] == replaced


@pytest.mark.parametrize(
    ("again", "changes"),
    [
        ({"files": [replace(SPEC, content=b"other"), READINGS]}, ("spec",)),
        ({"files": [SPEC, replace(READINGS, content=b"11")]}, ("readings",)),
        ({"files": [SPEC, replace(READINGS, name="renamed.csv")]}, ("options",)),
        ({"files": [SPEC], "options": {"lang": "vi"}}, ("readings", "options")),
    ],
)
def test_a_revision_says_what_it_replaces_and_what_changed(ledger, again, changes):
    ledger.add("other", "reject")
    ledger.add("A", "reject", files=[SPEC, READINGS], options={})
    assert replace(
        ledger.add("A", reason="Why", **{"options": {}} | again), history=(), warnings=()
    ) == Standing(revision=2, replaces=2, reason="Why", changes=changes, switching="tightened")


def test_an_audit_adds_up_the_first_decisions(ledger):
    wider, passed = Departure("wider_limit", "bore"), Departure("passed", "")
    ledger.add("A", inspected=10, saved=1, findings=(wider, wider))
    ledger.add("B", "reject", inspected=20, nonconforming=3, causes={"bore": 1, "width": 3}, condemned=1)
    ledger.add("B", inspected=99, saved=99, findings=(passed,))
    ledger.add("C", "reject", inspected=5, nonconforming=1, causes={"bore": 1}, saved=2, condemned=4)
    ledger.add("D", "hold", inspected=7, nonconforming=2, causes={"bore": 2}, findings=(passed, wider))
    assert audited(ledger)["suppliers"] == [
        {
            **{"name": "Acme", "from": "2026-01-05", "to": "2026-01-05"},
            **{"lots": 4, "accepted": 1, "rejected": 2, "held": 1, "judged_again": 1},
            **{"reversed": 1, "voids": 0, "voided": [], "drifts": [], "grade": None},
            **{"inspected": 35, "nonconforming": 4, "arbitrations": {"saved": 3, "condemned": 5}},
            "acceptance_rate": interval(1, 3),
            "ppm": interval(4, 35, 1_000_000),
            "causes": [{"name": "width", "parts": 3}, {"name": "bore", "parts": 2}],
            "departures": [
                {"kind": "wider_limit", "name": "bore", "lots": 2},
                {"kind": "passed", "name": None, "lots": 1},
            ],
            "switching": [{"part": "P-1", "state": "tightened", "since": "C"}],
        }
    ]


@pytest.mark.parametrize(("hits", "trials"), [(0, 4), (1, 4), (3, 4), (4, 4)])
def test_intervals_are_clopper_and_pearsons(hits, trials):
    low, high = binomtest(hits, trials).proportion_ci(0.95, "exact")
    assert interval(hits, trials) == pytest.approx({"value": hits / trials, "low": low, "high": high})


def test_suppliers_are_ranked_within_the_period_and_the_undecided_come_last(ledger):
    ledger.add("old", supplier="Gone", day=1)
    for name, verdict in (("B", "hold"), ("A", "hold"), ("Y", "reject"), ("Z", "accept")):
        ledger.add(f"of {name}", verdict, supplier=name)
    ranked = audited(ledger, start=date(2026, 1, 2))["suppliers"]
    assert [supplier["name"] for supplier in ranked] == ["Z", "Y", "A", "B"]


def test_a_lot_that_got_a_supplier_is_no_longer_among_those_without(ledger):
    ledger.add("A", supplier="")
    ledger.add("B", supplier="")
    ledger.add("A", supplier="Acme")
    for name, lot in (("", "B"), ("Acme", "A")):
        found = audited(ledger, supplier=name)
        assert (found["supplier"], [line["lot"] for line in found["suppliers"][0]["history"]]) == (
            name,
            [lot],
        )


def test_a_trend_is_of_one_part_and_one_characteristic_that_has_a_limit(ledger):
    def size(name, lower, upper):
        return SizeSummary(name=name, unit="mm", n=2, mean=5, ppk=None, lower=lower, upper=upper)

    ledger.add("A", statistics=(size("free", None, None), size("runout", None, 6), size("wall", 4, None)))
    ledger.add("B", part="P-2", statistics=(size("wall", 4, 6),))
    ledger.add("C", statistics=(size("wall", 4, None),))
    ledger.add("D", "hold", statistics=(size("wall", 4, None),))
    (found,) = audited(ledger, supplier="Acme")["suppliers"]
    assert [(t["part"], t["name"], [point["lot"] for point in t["lots"]]) for t in found["trends"]] == [
        ("P-1", "runout", ["A"]),
        ("P-1", "wall", ["A", "C"]),
        ("P-2", "wall", ["B"]),
    ]


def test_a_line_of_the_history_names_its_figures(ledger):
    ledger.add("A", "reject", inspected=3, nonconforming=2)
    ledger.add("A", day=9)
    assert audited(ledger, supplier="Acme")["suppliers"][0]["history"] == [
        {"record": 1, "lot": "A", "part": "P-1", "date": "2026-01-05", "verdict": "reject"}
        | {"latest": "accept", "inspected": 3, "nonconforming": 2, "disposition": None}
        | {"causes": {}, "released": None}
    ]


def test_an_unknown_supplier_is_told_with_those_that_are_known(ledger):
    for lot, name in (("A", "Zed"), ("B", ""), ("C", "Acme"), ("D", "Zed")):
        ledger.add(lot, supplier=name)
    with pytest.raises(InputError, match=r'"Nobody".* Acme, Zed$'):
        audited(ledger, supplier="Nobody")
    with ledger.store.reading() as reader:
        assert reader.suppliers() == ["Acme", "Zed"]


def test_a_summary_takes_its_figures_from_the_json():
    def size(name, failed, element=False):
        return {"name": name, "unit": "mm", "lower": 1, "upper": 2, "failed": failed, "element": element}

    def part(by_complex, by_elements):
        checks = {"verdict": by_complex, "complex": by_complex, "element": by_elements}
        return {"patterns": [{"name": "flange", **checks}]}

    document = {
        "sampling": {"severity": "tightened"},
        "sorting": {"release": ["1"], "withhold": []},
        "lot": {"size": 50, "inspected": 5, "nonconforming": 4},
        "characteristics": [size("bore", 3), size("width", 0), size("flange.angle", 2, element=True)],
        "parts": [part("pass", "fail")] * 2
        + [part("fail", "pass"), part("fail", "fail"), part("pass", "pass")],
        "statistics": [{"name": "bore", "n": 5, "mean": 1.5, "ppk": 0.2}],
        "supplier_check": [{"kind": "wider_limit", "name": "bore"}, {"kind": "passed", "name": None}],
    }
    assert summary_of(document) == Summary(
        size=50,
        inspected=5,
        nonconforming=4,
        causes={"bore": 3, "flange.position": 2},
        statistics=(SizeSummary(name="bore", unit="mm", n=5, mean=1.5, ppk=0.2, lower=1, upper=2),),
        findings=(("wider_limit", "bore"), ("passed", "")),
        saved=2,
        condemned=1,
        severity="tightened",
        releasable=1,
    )
