"""Looking records up."""

import datetime
import json
from dataclasses import dataclass

import sqlalchemy as sql
from sqlalchemy import Connection, RowMapping

from qc.core.errors import InputError
from qc.core.files import Json, sha256
from qc.core.text import quoted, some
from qc.records.schema import files, records
from qc.records.store import File, key


@dataclass(frozen=True)
class Filter:
    supplier: str | None = None
    part: str | None = None
    lot: str | None = None
    verdict: str | None = None
    start: datetime.date | None = None
    end: datetime.date | None = None


def listing(connection: Connection, wanted: Filter) -> list[Json]:
    """An entry for each inspection, with its dispositions."""
    names = {"supplier": wanted.supplier, "part": wanted.part, "lot": wanted.lot}
    conditions = [
        records.c[f"{column}_key"] == key(name) for column, name in names.items() if name is not None
    ]
    conditions += [records.c.verdict == wanted.verdict] if wanted.verdict else []
    conditions += [records.c.date >= wanted.start.isoformat()] if wanted.start else []
    conditions += [records.c.date <= wanted.end.isoformat()] if wanted.end else []
    revisions = sql.select(records.c.refers_to, records.c.number).where(
        records.c.kind == "inspection", records.c.revision > 1
    )
    replaced_by = {old: new for old, new in connection.execute(revisions)}  # noqa: C416
    entries: dict[int, Json] = {}
    for row in connection.execute(
        sql.select(records).where(*conditions).order_by(records.c.number)
    ).mappings():
        own = details(row)
        if row["kind"] == "inspection":
            entries[row["number"]] = {
                **{
                    name: row[name]
                    for name in (
                        "number",
                        "lot",
                        "verdict",
                        "part",
                        "date",
                        "revision",
                        "recorded_at",
                        "hash",
                    )
                },
                "supplier": row["supplier"] or None,
                **{name: own["summary"][name] for name in ("inspected", "nonconforming")},
                "replaces": row["refers_to"],
                "replaced_by": replaced_by.get(row["number"]),
                "dispositions": [],
            }
        elif row["refers_to"] in entries:
            entries[row["refers_to"]]["dispositions"].append(
                own | {"number": row["number"], "recorded_at": row["recorded_at"]}
            )
    return list(entries.values())


def details(row: RowMapping) -> Json:
    try:
        found: Json = json.loads(row["details"])
    except (ValueError, TypeError):
        raise InputError(f"record {row['number']} is damaged; run `qc records verify`") from None
    return found


def find(connection: Connection, name: str) -> RowMapping:
    """An inspection by its number, or a lot's latest by its id; lot:7 is the lot, where 7 is both."""
    inspections = sql.select(records).where(records.c.kind == "inspection").order_by(records.c.number)
    of_lot = connection.execute(
        inspections.where(records.c.lot_key == key(name.removeprefix("lot:")))
    ).mappings()
    lots = list({row["first"]: row for row in of_lot}.values())
    if name.isdecimal() and len(name) < 10:
        numbered = connection.execute(inspections.where(records.c.number == int(name))).mappings().first()
        lots = [numbered] if numbered else lots
    if not lots:
        raise InputError(f"there is no inspection record or lot {quoted(name)}; `qc records list` shows them")
    if len(lots) > 1:
        choices = some(f"{row['number']} ({row['part']}, {row['supplier']})" for row in lots)
        raise InputError(f"several lots are called {quoted(name)}; give the record's number: {choices}")
    return lots[0]


def stored(connection: Connection, row: RowMapping, *roles: str) -> list[File]:
    """A record's files; all of them if no role is named. One that has been changed is never handed out."""
    found = []
    for entry in json.loads(row["files"]):
        if not roles or entry["role"] in roles:
            content = connection.scalar(sql.select(files.c.content).where(files.c.sha256 == entry["sha256"]))
            if not isinstance(content, bytes) or sha256(content) != entry["sha256"]:
                raise InputError(
                    f"record {row['number']}: its {entry['role']} has been changed or removed; run `qc"
                    " records verify`"
                )
            found.append(File(entry["role"], entry["name"], content))
    return found


def document(connection: Connection, row: RowMapping) -> Json:
    found: Json = json.loads(stored(connection, row, "json")[0].content)
    return found
