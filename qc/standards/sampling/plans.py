"""From a lot's size and an AQL to the sample size and the acceptance number."""

from functools import cache

from qc.core.errors import refusal
from qc.standards.tables import neighbours, table

EDITION = "MIL-STD-105E"


def check_aql(aql: float) -> None:
    """Refuse an AQL that the tables do not have."""
    known = sorted({listed for _, _, listed in _plans()})
    if aql not in known:
        below, above = neighbours(known, aql)
        raise refusal(
            None, "mil105.aql", aql=float(aql), first=known[0], last=known[-1], below=below, above=above
        )


def code_letter(lot_size: int, level: str) -> str:
    """The sample size code letter (table I). A lot of one counts with the smallest lots."""
    *closed, largest = table("sampling/code_letters")
    for row in closed:
        if lot_size <= int(row["lot_max"]):
            return row[level]
    return largest[level]


def single_plan(letter: str, aql: float, severity: str) -> tuple[int, int]:
    """The sample size and acceptance number (tables II-A and II-B), with the arrows followed."""
    check_aql(aql)
    return _plans()[severity, letter, aql]


@cache
def _plans() -> dict[tuple[str, str, float], tuple[int, int]]:
    return {
        (row["severity"], row["code_letter"], float(row["aql"])): (int(row["n"]), int(row["ac"]))
        for row in table("sampling/single_plans")
    }
