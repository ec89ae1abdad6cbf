"""Adding to the records. Nothing here changes or removes one."""

import datetime
import json
from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property
from pathlib import PurePath

import sqlalchemy as sql
from sqlalchemy import Connection, RowMapping

from qc.core.errors import InputError
from qc.core.files import Json, sha256
from qc.core.text import caseless, printable
from qc.records import schema, switching
from qc.records.schema import files, meta, records
from qc.result import Place, Standing


@dataclass(frozen=True)
class File:
    role: str
    """One of spec, input, json and pdf."""
    name: str
    content: bytes

    @cached_property
    def sha256(self) -> str:
        return sha256(self.content)


@dataclass(frozen=True)
class Submission:
    """A judged lot on its way into the records."""

    lot: str
    supplier: str
    part: str
    date: datetime.date
    verdict: str
    options: Json
    """All that decides the result, beside the files."""
    files: Sequence[File]

    @cached_property
    def fingerprint(self) -> str:
        named = [(file.role, PurePath(file.name).name, file.sha256) for file in self.files]
        return sha256(schema.canonical([self.options, named]).encode())


def key(name: str) -> str:
    return printable(caseless(name))


def latest(connection: Connection, lot: Submission) -> RowMapping | None:
    """The lot's last inspection. A lot without a supplier may be the same as one with."""
    query = sql.select(records).where(
        records.c.kind == "inspection", records.c.part_key == key(lot.part), records.c.lot_key == key(lot.lot)
    )
    newest = {row["first"]: row for row in connection.execute(query.order_by(records.c.number)).mappings()}
    by_supplier = {row["supplier_key"]: row for row in newest.values()}
    only = next(iter(newest.values())) if len(newest) == 1 and not lot.supplier else None
    return by_supplier.get(key(lot.supplier)) or by_supplier.get("") or only


def standing(connection: Connection, lot: Submission, earlier: RowMapping | None, reason: str) -> Standing:
    state = _switching_with(connection, lot, earlier)
    if earlier is None:
        return Standing(switching=state)
    before = json.loads(earlier["files"])
    changes = [
        name
        for name, role in (("spec", "spec"), ("readings", "input"))
        if sorted(f["sha256"] for f in before if f["role"] == role)
        != sorted(f.sha256 for f in lot.files if f.role == role)
    ]
    changes += ["options"] if not changes or json.loads(earlier["details"])["options"] != lot.options else []
    return Standing(earlier["revision"] + 1, earlier["number"], reason, tuple(changes), state)


def next_place(connection: Connection) -> Place:
    """After the head, so that a removed record leaves a gap for good."""
    head = connection.scalar(sql.select(meta.c.value).where(meta.c.key == "head")) or ""
    number, _, previous = head.partition(" ")
    if not number.isdecimal() or (connection.scalar(sql.select(sql.func.max(records.c.number))) or 0) > int(
        number
    ):
        raise InputError(
            "the records have been changed from outside; run `qc records verify`, and restore a backup"
        )
    return Place(int(number) + 1, previous)


def add_inspection(
    connection: Connection,
    lot: Submission,
    earlier: RowMapping | None,
    place: Place,
    document: Json,
    reports: Sequence[File],
) -> None:
    stored = [*lot.files, *reports]
    for digest, file in {file.sha256: file for file in stored}.items():
        if not connection.scalar(sql.select(files.c.sha256).where(files.c.sha256 == digest)):
            connection.execute(files.insert(), {"sha256": digest, "content": file.content})
    names = {"lot": lot.lot, "supplier": lot.supplier, "part": lot.part}
    row = {
        **{column: printable(name) for column, name in names.items()},
        **{f"{column}_key": key(name) for column, name in names.items()},
        "kind": "inspection",
        "date": lot.date.isoformat(),
        "verdict": lot.verdict,
        "first": earlier["first"] if earlier else place.number,
        "revision": earlier["revision"] + 1 if earlier else 1,
        "refers_to": earlier["number"] if earlier else None,
        "fingerprint": lot.fingerprint,
        "details": schema.canonical({"options": lot.options, "summary": _summary(document)}),
        "files": schema.canonical([{"role": f.role, "name": f.name, "sha256": f.sha256} for f in stored]),
    }
    _append(connection, row, place)


def add_disposition(connection: Connection, about: RowMapping, disposition: str, by: str, reason: str) -> int:
    """The new record's number. It repeats the verdict, and never alters it."""
    place = next_place(connection)
    details = schema.canonical({"disposition": disposition, "by": by, "reason": reason})
    changed = {
        "kind": "disposition",
        "refers_to": about["number"],
        "fingerprint": "",
        "details": details,
        "files": "[]",
    }
    _append(connection, {**about, **changed}, place)
    return place.number


def _append(connection: Connection, row: Json, place: Place) -> None:
    now = datetime.datetime.now(datetime.UTC).isoformat(timespec="seconds")
    row |= {"number": place.number, "previous": place.previous, "recorded_at": now}
    row["hash"] = schema.hash_of(row)
    connection.execute(records.insert(), row)
    connection.execute(
        meta.update().where(meta.c.key == "head").values(value=f"{place.number} {row['hash']}")
    )


def _switching_with(connection: Connection, lot: Submission, earlier: RowMapping | None) -> str:
    """The state once this lot is counted too."""
    if not lot.supplier:
        return "normal"
    query = sql.select(records.c.first, records.c.date, records.c.verdict).where(
        records.c.kind == "inspection",
        records.c.supplier_key == key(lot.supplier),
        records.c.part_key == key(lot.part),
        records.c.verdict != "hold",
    )
    decisions: dict[float, tuple[str, float, str]] = {}
    own = earlier["first"] if earlier else float("inf"), lot.date.isoformat(), lot.verdict
    for first, date, verdict in (*connection.execute(query.order_by(records.c.number)), own):
        if verdict != "hold":
            decisions.setdefault(first, (date, first, verdict))
    return switching.state(verdict == "accept" for _, _, verdict in sorted(decisions.values()))[0]


def _summary(document: Json) -> Json:
    """What audits add up, so that they need not open each record's JSON."""
    sizes = {size["name"]: size for size in document["characteristics"] if not size["element"]}
    patterns = [pattern for part in document["parts"] for pattern in part["patterns"]]
    causes = Counter({name: size["failed"] for name, size in sizes.items() if size["failed"]})
    causes.update(f"{pattern['name']}.position" for pattern in patterns if pattern["verdict"] == "fail")
    checks = Counter((pattern["complex"], pattern["element"]) for pattern in patterns)
    return {
        **{name: document["lot"][name] for name in ("size", "inspected", "nonconforming")},
        "causes": causes,
        "statistics": [
            {name: s[name] for name in ("name", "n", "mean", "ppk")}
            | {name: sizes[s["name"]][name] for name in ("unit", "lower", "upper")}
            for s in document["statistics"]
        ],
        "findings": [[finding["kind"], finding["name"] or ""] for finding in document["supplier_check"]],
        "saved": checks["pass", "fail"],
        "condemned": checks["fail", "pass"],
    }
