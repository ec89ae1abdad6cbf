"""Single sampling plans by attributes, from MIL-STD-105E."""

from qc.core.errors import InputError
from qc.core.numbers import plain
from qc.standards.tables import table

EDITION = "MIL-STD-105E"


def check_aql(aql: float) -> None:
    """Refuse an AQL that the tables do not have."""
    known = sorted({float(row["aql"]) for row in table("sampling/single_plans")})
    if aql not in known:
        close = sorted(sorted(known, key=lambda value: abs(value - aql))[:2])
        raise InputError(
            f"AQL {plain(aql)} is not in {EDITION}, which runs from {plain(known[0])} to {plain(known[-1])}; "
            f"the nearest are {plain(close[0])} and {plain(close[1])}"
        )


def code_letter(lot_size: int, level: str) -> str:
    """The sample size code letter (table I). A lot of one counts with the smallest lots."""
    return next(
        row[level] for row in table("sampling/code_letters") if lot_size <= float(row["lot_max"] or "inf")
    )


def single_plan(letter: str, aql: float, severity: str) -> tuple[int, int]:
    """The sample size and acceptance number (tables II-A and II-B), with the arrows followed."""
    check_aql(aql)
    return next(
        (int(row["n"]), int(row["ac"]))
        for row in table("sampling/single_plans")
        if (row["severity"], row["code_letter"], float(row["aql"])) == (severity, letter, aql)
    )
