"""Which records a filter or a name finds, and which lot a new inspection belongs to."""

import csv
import json
from pathlib import Path

import pytest

from tests.records.conftest import hash_of

FILTERS = [
    ((), "ABCD"),
    (("--supplier", " acme GEARS"), "AB"),
    (("--supplier", "Acme"), ""),
    (("--supplier", "x' OR '1'='1"), "C"),
    (("--supplier", "%"), ""),
    (("--supplier", ""), "D"),
    (("--part", "p-1"), "ABC"),
    (("--part", "P-2"), "D"),
    (("--lot", "b"), "B"),
    (("--verdict", "accept"), "AC"),
    (("--verdict", "REJECT"), "B"),
    (("--verdict", "hold"), "D"),
    (("--verdict", "accept", "--supplier", "Acme Gears"), "A"),
    (("--from", "2026-02-01"), "BCD"),
    (("--from", "2026-02-02"), "CD"),
    (("--to", "2026-02-01"), "AB"),
    (("--to", "31/01/2026"), "A"),
    (("--from", "2026-02-01", "--to", "2026-02-01"), "B"),
]


def test_each_filter_takes_what_fits_and_leaves_the_rest(store, inspect, run, listed):
    inspect("A", 10, date="2026-01-31")
    inspect("B", 11, date="2026-02-01")
    inspect("C", 10, supplier="x' OR '1'='1", date="2026-02-02")
    inspect("D", 10, "", supplier="", part="P-2", date="2026-03-01")
    for number, (options, lots) in enumerate(FILTERS):
        assert "".join(record["lot"] for record in listed(*options)) == lots, options
        assert run("records", "export", "--out", number, *options).status == (0 if lots else 2)
        assert "".join(sorted(folder.name[-1] for folder in Path(str(number)).glob("0*"))) == lots, options
    assert run("records", "export", "C", "2", "A", "1", "--verdict", "accept").status == 0
    assert sorted(folder.name for folder in Path("export").glob("0*")) == ["000001_A", "000003_C"]


def test_the_list_and_the_export_say_all_of_a_record(store, inspect, run, listed, dispose):
    inspect("A", 10, 11, 11, supplier="")
    dispose(1, "rework", by="Lan", reason="Grind")
    inspect("A", 10, 10, date="2026-01-09", more=("--reason", "Ground"))
    dispose(1, "return")
    rows = store.rows()
    dispositions = [
        {
            "disposition": action,
            "by": by,
            "reason": why,
            "number": n,
            "recorded_at": rows[n - 1]["recorded_at"],
        }
        for n, action, by, why in ((2, "rework", "Lan", "Grind"), (4, "return", "Manager", "Too long"))
    ]
    first, second = listed()
    assert first == {
        **{"number": 1, "lot": "A", "part": "P-1", "supplier": None, "date": "2026-01-05"},
        **{"verdict": "reject", "inspected": 3, "nonconforming": 2, "dispositions": dispositions},
        **{"revision": 1, "replaces": None, "replaced_by": 3, "void": None, "approval": None},
        **{"recorded_at": rows[0]["recorded_at"], "hash": rows[0]["hash"]},
    }
    links = ("revision", "replaces", "replaced_by", "dispositions")
    assert [second[key] for key in links] == [2, 1, None, []]
    assert listed("--verdict", "reject") == [first]

    run("records", "export")
    with Path("export/records.csv").open(encoding="utf-8-sig") as file:
        header, line, _ = (",".join(row) for row in csv.reader(file))
    assert header == (
        "number,date,lot,supplier,part,verdict,inspected,nonconforming,revision,replaces,replaced_by,"
        "dispositions,hash"
    )
    assert line == (
        f"1,2026-01-05,A,,P-1,reject,3,2,1,,3,rework (Lan: Grind); return (Manager: Too long),{first['hash']}"
    )
    exported = json.loads(Path("export/000001_A/record.json").read_bytes())
    assert [exported.pop(key) for key in ("dispositions", "void", "approval")] == [dispositions, None, None]
    for name in ("details", "files"):
        exported[name] = json.dumps(exported[name], sort_keys=True, separators=(",", ":"))
    assert hash_of(exported) == first["hash"]


def test_a_record_is_named_by_its_number_or_by_its_lot(store, inspect, run, dispose):
    inspect("2", 11)
    inspect("A", 11)
    inspect("A", 10)
    dispose(1)
    inspect("4", 10)
    inspect("12345678901", 10)
    numbers = {"1": 1, "2": 2, "lot:2": 1, "a": 3, "4": 5, "12345678901": 6}
    for name, number in numbers.items():
        assert run("records", "show", name, "--json").json["record"]["number"] == number
    for name in ("7", "lot:1", "B"):
        assert "there is no inspection record or lot" in run("records", "show", name).err
    inspect("A", 10, part="P-2")
    ran = run("records", "show", "A")
    assert ran.status == 2 and "3 (P-1, Acme Gears), 7 (P-2, Acme Gears)" in ran.err


@pytest.mark.parametrize(
    ("suppliers", "replaced"),
    [
        (["X", "x ", "X"], [None, 1, 2]),
        (["X", "Y", "X", "Y"], [None, None, 1, 2]),
        (["", "X", "Y"], [None, 1, None]),
        (["X", ""], [None, 1]),
        (["X", "Y", "", "X"], [None, None, None, 1]),
        (["Hà", "Ha"], [None, None]),
    ],
)
def test_a_lot_is_known_by_its_supplier_unless_one_has_none(inspect, suppliers, replaced):
    records = [inspect("A", 10, f"10.0{n}", supplier=name).json["record"] for n, name in enumerate(suppliers)]
    assert [record["replaces"] for record in records] == replaced


def test_another_part_is_another_lot_and_only_the_latest_inspection_counts_as_repeated(inspect, listed):
    for length, part in ((11, "P-1"), (11, "P-2"), (10, "P-1"), (11, "P-1"), (11, "P-1")):
        inspect("A", length, part=part)
    assert [(r["revision"], r["replaces"]) for r in listed()] == [(1, None), (1, None), (2, 1), (3, 3)]


def test_a_disposition_needs_a_name_and_a_reason(store, inspect, dispose):
    inspect("A", 11)
    for ran in (dispose(1, by=" "), dispose(1, reason=" ")):
        assert ran.status == 2 and "--by" in ran.err and "--reason" in ran.err
    assert dispose(1).out == "Recorded as no. 2: return for lot A (record 1). Its verdict stays reject.\n"
    assert dispose(2).status == 2 and len(store.rows()) == 2
