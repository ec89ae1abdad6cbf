from pathlib import Path

import pytest
from scipy.stats import binomtest

from qc.records import switching
from tests.helpers import ROOT, pages


@pytest.mark.parametrize(
    ("lots", "state"),
    [
        ("R", "normal"),
        ("RAAAR", "tightened"),
        ("RAAAAR", "normal"),
        ("RRAAAA", "tightened"),
        ("RRAAAAA", "normal"),
        ("RRAAAAAR", "normal"),
        ("RRRARRAR", "tightened"),
        ("RRRARRARR", "stop"),
    ],
)
def test_switching(lots, state):
    assert switching.state(lot == "A" for lot in lots)[0] == state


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
