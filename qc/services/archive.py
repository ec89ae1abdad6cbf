"""Jobs on stored records: judging one again, and handing them out."""

import datetime
import json
from pathlib import Path, PurePosixPath

from sqlalchemy import Connection, RowMapping

from qc import readings, spec
from qc.core.errors import InputError
from qc.core.files import Json, json_bytes, safe_name, write_beside
from qc.judge.matching import hints
from qc.readings.table import Source
from qc.records import queries
from qc.report import spreadsheet
from qc.report.document import document
from qc.services.judging import Options, judge_tables

_COLUMNS = (
    "number",
    "date",
    "lot",
    "supplier",
    "part",
    "verdict",
    "inspected",
    "nonconforming",
    "revision",
    "replaces",
    "replaced_by",
)


def rejudge(connection: Connection, row: RowMapping) -> list[str]:
    """How today's program, given a record's stored spec and inputs, differs from what it says."""
    try:
        then, given = queries.document(connection, row), queries.details(row)["options"]
        stored_spec, *files = queries.stored(connection, row, "spec", "input")
        plan = spec.from_bytes(stored_spec.content, Path(stored_spec.name))
        tables = readings.read([Source(file.name, file.content) for file in files], hints(plan))
        day = datetime.date.fromisoformat(then["lot"]["date"])
        options = Options(
            then["lot"]["id"], given["lot_size"], given["supplier"], given["inspector"], day, given["lang"]
        )
        now = document(judge_tables(plan, tables, options), options.lang)
    except (InputError, KeyError, ValueError) as error:
        return [f"record {row['number']} cannot be judged again: {error}"]
    found = (
        [f"the verdict is {now['verdict']}, not {then['verdict']}"]
        if now["verdict"] != then["verdict"]
        else []
    )
    before, after = _verdicts(then), _verdicts(now)
    found += [
        f"{key} is {after.get(key)}, not {before.get(key)}"
        for key in {**before, **after}
        if before.get(key) != after.get(key)
    ]
    return [f"record {row['number']}, judged again: {difference}" for difference in found[:10]]


def _verdicts(content: Json) -> dict[str, str]:
    parts = {f"part {part['id']}": part for part in content["parts"]}
    rows = {
        f"{name}, {row['name']}": row
        for name, part in parts.items()
        for row in (*part["results"], *part["patterns"])
    }
    return {name: entry["verdict"] for name, entry in (parts | rows).items()}


def index(entries: list[Json]) -> spreadsheet.Sheet:
    rows = (
        [
            *(entry[column] for column in _COLUMNS),
            "; ".join(f"{d['disposition']} ({d['by']}: {d['reason']})" for d in entry["dispositions"]),
            entry["hash"],
        ]
        for entry in entries
    )
    return spreadsheet.Sheet("Records", (*_COLUMNS, "dispositions", "hash"), rows)


def export(connection: Connection, entries: list[Json], out: Path) -> list[Path]:
    """A folder for each record with its stored files, and an index. Nothing is overwritten."""
    folders = []
    for entry in entries:
        row = queries.find(connection, str(entry["number"]))
        folders.append(out / f"{entry['number']:06d}_{safe_name(entry['lot'])}")
        for file in queries.stored(connection, row):
            name = PurePosixPath(file.name)
            suffix = f".{safe_name(name.suffix)}" if name.suffix else ""
            write_beside(
                folders[-1] / ("inputs" if file.role == "input" else ""),
                safe_name(name.stem),
                {suffix: file.content},
            )
        columns = dict(row) | {name: json.loads(row[name]) for name in ("details", "files")}
        write_beside(
            folders[-1], "record", {".json": json_bytes(columns | {"dispositions": entry["dispositions"]})}
        )
    listed, _ = write_beside(
        out, "records", {".csv": spreadsheet.as_bytes(index(entries), Path("records.csv"))}
    )
    return [*folders, *listed]
