"""A result as a sheet: a row for each part and characteristic."""

from collections.abc import Iterator

from qc.core.files import Json
from qc.report.spreadsheet import Sheet, Value

_HEADER = (
    "lot",
    "part",
    "characteristic",
    "value",
    "unit",
    "lower",
    "upper",
    "verdict",
    "counts",
    "part_verdict",
)


def sheet(document: Json) -> Sheet:
    return Sheet("Results", _HEADER, _rows(document))


def _rows(document: Json) -> Iterator[list[Value]]:
    for part in document["parts"]:
        rows = [
            [
                *(entry[key] for key in ("name", "value", "unit", "lower", "upper", "verdict")),
                entry.get("counts", True),
            ]
            for entry in part["results"]
        ]
        rows += [
            [f"{p['name']}.position", p["margin"], "mm", 0.0, None, p["verdict"], True]
            for p in part["patterns"]
        ]
        listed = {row[0] for row in rows}
        rows += [
            [name, None, None, None, None, "incomplete", True]
            for name in part["missing"]
            if name not in listed
        ]
        for *cells, counts in rows:
            yield [document["lot"]["id"], part["id"], *cells, "yes" if counts else "no", part["verdict"]]
