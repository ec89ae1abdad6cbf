from pathlib import Path

import pytest
from scipy.stats import binomtest

from qc.records import switching
from tests.helpers import ROOT, pages
from tests.records.switching import decisions


@pytest.mark.parametrize(
    ("lots", "state"),
    [
        ("R", "normal"),
        ("RAAAR", "tightened"),
        ("RAAAAR", "normal"),
        ("RRAAAA", "tightened"),
        ("RRAAAAA", "normal"),
        ("RRAAAAAR", "normal"),
        ("RRaaaaaaaa", "tightened"),
        ("RRAAaAA", "tightened"),
        ("RRAAaAAA", "normal"),
        ("RRRARRAR", "tightened"),
        ("RRRARRARR", "stop"),
    ],
)
def test_switching(lots, state):
    assert switching.last_switch(decisions(lots)).state == state


def test_each_lot_counts_once_by_its_first_decision(store, inspect, run):
    inspect("A", 10, 10.01, 10.02)
    inspect("B", 10, 11, 11, date="2026-02-01")
    inspect("B", 10, 10, 10, date="2026-02-09")
    assert inspect("C", 10, "", date="2026-03-01").status == 3
    assert "Tightened inspection is due" in inspect("C", 10, 9, supplier="ACME GEARS", date="2026-03-02").err
    inspect("D", 10, "", date="2026-04-01")
    assert "Tightened" not in inspect("E", 11, supplier="Other").err
    (found,) = run("audit", "--supplier", "acmegears", "--json").json["suppliers"]
    assert [found[key] for key in ("lots", "accepted", "rejected", "held", "inspected", "nonconforming")] == [
        4,
        1,
        2,
        1,
        8,
        3,
    ]
    for key, hits, trials, scale in (("acceptance_rate", 1, 3, 1), ("ppm", 3, 8, 1e6)):
        expected = [hits / trials, *binomtest(hits, trials).proportion_ci()]
        assert list(found[key].values()) == pytest.approx([scale * value for value in expected])
    assert found["causes"] == [{"name": "length", "parts": 3}]
    assert [lot["mean"] for lot in found["trends"][0]["lots"]] == pytest.approx([10.01, 32 / 3, 9.5])
    (later,) = run("audit", "--supplier", "Acme Gears", "--from", "2026-02-05", "--json").json["suppliers"]
    assert (later["lots"], later["switching"]) == (2, [{"part": "P-1", "state": "tightened", "since": "C"}])
    assert [own["name"] for own in run("audit", "--json").json["suppliers"]] == ["Acme Gears", "Other"]
    assert 'did you mean "' in run("audit", "--supplier", "Acme Gear").err


def test_the_sample_history(run):
    assert (
        run(
            "batch", ROOT / "specs/sprocket-208b.toml", ROOT / "sample_measurements/history", "--jobs", 1
        ).status
        == 1
    )
    first, second = run("audit", "--json").json["suppliers"]
    assert (first["arbitrations"], second["departures"][0]) == (
        {"saved": 2, "condemned": 0},
        {"kind": "wider_limit", "name": "over_pins", "lots": 12},
    )
    assert "Comparison of suppliers" in pages(next(Path("reports").glob("audit_all*.pdf")))[0]
    for lang, words in (
        ("en", ("75.0 %", "TIGHTENED", "B-12")),
        ("vi", ("75,0 %", "NGẶT", "Đánh giá nhà cung cấp")),
    ):
        run("audit", "--supplier", "supplier b", "--lang", lang, "--db", "reports/records.db", "--out", lang)
        text = " ".join(pages(next(Path(lang).glob("*.pdf"))))
        assert all(word in text for word in words)


LENGTHS = {"A": (10,), "R": (11,), "H": (10, "")}
"""Readings that give an accept, a reject and a hold."""


def audited(run, *options):
    return run("audit", "--supplier", "Acme Gears", "--json", *options).json["suppliers"][0]


@pytest.mark.parametrize(
    ("lots", "states", "since"),
    [
        # Two rejects in six lots are not two in five. A hold is no lot of the five.
        ("RAAAARAAHAR", "nnnnnnnnnnt", 10),
        # Four accepts are not five, and rejects from before the switch back no longer count.
        ("RRAAAARAAAAAR", "nttttttttttnn", 11),
        # The two rejects that tightened are not among the five that stop, and a stop stays.
        ("RRRARRRRAAAAA", "nttttttssssss", 7),
    ],
)
def test_each_report_and_the_audit_give_the_switching_state(inspect, run, lots, states, since):
    plan = {"acceptance": '[acceptance]\naql = 1.0\nseverity = "auto"\n', "more": ("--lot-size", 2)}
    ran = [inspect(f"L{n}", *(LENGTHS[lot] + (10,))[:2], **plan) for n, lot in enumerate(lots)]
    found = [own.json["record"]["switching"] for own in ran]
    assert "".join(state[0] for state in found) == states
    assert audited(run)["switching"] == [{"part": "P-1", "state": found[-1], "since": f"L{since}"}]


def test_switching_is_kept_apart_by_supplier_and_part_and_counts_a_lot_once(store, inspect, run, dispose):
    def state(*arguments, **options):
        return inspect(*arguments, **options).json["record"]["switching"]

    assert state("A", 11) == "normal"
    dispose(1)
    assert state("A", 12) == state("A", 10) == "normal"
    assert state("B", 11, supplier="Other") == state("C", 11, part="P-2") == "normal"
    assert state("D", 11, supplier="") == state("E", 11, supplier="") == "normal"
    assert state("F", 11) == state("F", 10) == "tightened"
    assert audited(run)["switching"] == [
        {"part": "P-1", "state": "tightened", "since": "F"},
        {"part": "P-2", "state": "normal", "since": None},
    ]


def test_switching_goes_by_the_lots_dates(inspect, run):
    inspect("first", 11, date="2026-01-10")
    for day in range(11, 15):
        inspect(f"L{day}", 10, date=f"2026-01-{day}")
    assert inspect("late", 11, date="2026-01-12").json["record"]["switching"] == "tightened"
    assert [lot["lot"] for lot in audited(run)["history"]] == ["first", "L11", "L12", "late", "L13", "L14"]


def test_the_period_includes_both_its_days(store, inspect, run):
    for lot, length, date in (("A", 11, "2026-01-31"), ("B", 10, "2026-02-01"), ("C", 11, "2026-02-02")):
        inspect(lot, length, date=date)
    inspect("D", 10, part="P-2", date="2026-02-03")
    for options, lots, state, period in (
        (("--to", "2026-02-01"), "AB", "normal", ["2026-01-31", "2026-02-01"]),
        (("--to", "2026-02-02", "--from", "2026-01-01"), "ABC", "tightened", ["2026-01-01", "2026-02-02"]),
        (("--from", "2026-02-02"), "CD", "tightened", ["2026-02-02", "2026-02-03"]),
        (("--part", "p-2", "--to", "2026-12-31"), "D", "normal", ["2026-02-03", "2026-12-31"]),
    ):
        found = run("audit", "--supplier", "Acme Gears", "--json", *options).json
        (supplier,) = found["suppliers"]
        assert "".join(lot["lot"] for lot in supplier["history"]) == lots
        assert (supplier["switching"][0]["state"], [found["from"], found["to"]]) == (state, period)
    assert found["records"] == {"last": 4, "hash": store.rows()[-1]["hash"]}
    assert Path("reports/audit_Acme_Gears_2026-12-31.pdf").is_file()
    for options in (("--to", "2026-01-30"), ("--from", "2026-02-04", "--supplier", "acme gears")):
        ran = run("audit", *options)
        assert ran.status == 2 and "no such lots" in ran.err and "--from" in ran.err


def test_intervals_at_none_and_all_and_the_order_of_suppliers(inspect, run):
    for supplier, lots in (("Held", "H"), ("Bad", "RRR"), ("Good", "AA"), ("Also good", "A")):
        for n, lot in enumerate(lots):
            inspect(f"L{n}", *LENGTHS[lot], supplier=supplier, date=f"2026-01-0{n + 1}")
    found = run("audit", "--json").json
    assert (found["format"], found["supplier"], found["from"], found["to"]) == (
        1,
        None,
        "2026-01-01",
        "2026-01-03",
    )
    assert [supplier["name"] for supplier in found["suppliers"]] == ["Also good", "Good", "Bad", "Held"]
    one, good, bad, held = found["suppliers"]
    # With all of n, Clopper and Pearson's lower bound is the n-th root of 2.5 %; with none, its mirror.
    assert one["acceptance_rate"] == pytest.approx({"value": 1, "low": 0.025, "high": 1})
    assert good["acceptance_rate"] == pytest.approx({"value": 1, "low": 0.025 ** (1 / 2), "high": 1})
    assert bad["acceptance_rate"] == pytest.approx({"value": 0, "low": 0, "high": 1 - 0.025 ** (1 / 3)})
    assert good["ppm"] == pytest.approx({"value": 0, "low": 0, "high": 1e6 * (1 - 0.025 ** (1 / 2))})
    assert (held["acceptance_rate"], held["ppm"], held["held"], held["inspected"]) == (None, None, 1, 0)
    assert "history" not in good


def test_a_lot_keeps_its_first_decision_and_shows_its_latest(store, inspect, run, dispose):
    inspect("A", 10, 11, supplier="")
    dispose(1, "return")
    dispose(1, "rework")
    inspect("A", 10, 10, 10, date="2026-02-01")
    inspect("B", 10, "", date="2026-03-01")
    inspect("B", 10.02, 10.04, date="2026-03-02")
    inspect("C", 10, "", date="2026-04-01")
    found = audited(run)
    assert [list(lot.values()) for lot in found["history"]] == [
        [1, "A", "P-1", "2026-01-05", "reject", "accept", 2, 1, {"length": 1}, "rework", None],
        [6, "B", "P-1", "2026-03-02", "accept", "accept", 2, 0, {}, None, None],
        [7, "C", "P-1", "2026-04-01", "hold", "hold", 2, 0, {}, None, None],
    ]
    assert (found["judged_again"], found["from"], found["to"]) == (2, "2026-01-05", "2026-04-01")
    (trend,) = found["trends"]
    assert (trend["part"], trend["name"], trend["unit"], len(trend["lots"])) == ("P-1", "length", "mm", 2)
    ppk = (10.1 - 10.03) / (3 * 0.02 / 2**0.5)
    assert trend["lots"][1] == pytest.approx(
        {"lot": "B", "date": "2026-03-02", "verdict": "accept", "n": 2, "mean": 10.03, "ppk": ppk}
        | {"lower": 9.9, "upper": 10.1, "failed": 0},
        abs=1e-3,
    )
