"""Why parts fail a size, or are undecided on it. Each sentence is true of every part that it lists."""

from collections.abc import Iterator

import numpy as np

from qc.core.arrays import Bools, Floats, chosen
from qc.core.numbers import NOISE
from qc.result import UNDECIDED, Measured
from qc.wording import Message

_VALUE_DECIMALS = 6
"""A reason shows so many decimals, unless that would hide the fault."""


def of_failing(row: Measured, ids: list[str]) -> Iterator[Message]:
    """The parts above their limit, those below it, and those that fail by a word."""
    above = row.failed & (row.value > row.upper + NOISE)
    below = row.failed & (row.value < row.lower - NOISE) & ~above
    if above.any():
        yield _beyond("reason.above", row, ids, above, row.upper)
    if below.any():
        yield _beyond("reason.below", row, ids, below, row.lower)
    if parts := chosen(ids, row.failed & ~above & ~below):
        is_gauged = row.size.basis != "file" and not row.size.numeric
        key = "reason.no_go" if is_gauged else "reason.file_fails"
        yield Message(key, name=row.name, parts=parts, n=len(parts))


def _beyond(key: str, row: Measured, ids: list[str], which: Bools, limits: Floats) -> Message:
    """With the value that is farthest out. A bonus or a file can give each part a limit of its own."""
    worst = int(np.argmax(np.where(which, np.abs(row.value - limits), -np.inf)))
    value, limit = float(row.value[worst]), float(limits[worst])
    if round(value, _VALUE_DECIMALS) != round(limit, _VALUE_DECIMALS):
        value = round(value, _VALUE_DECIMALS)
    parts = chosen(ids, which)
    said = {"name": row.name, "value": value, "limit": limit, "unit": row.size.unit, "n": len(parts)}
    if np.ptp(limits[which]) > NOISE:
        return Message(f"{key}_own", parts=parts, worst=ids[worst], **said)
    return Message(key, parts=parts, **said)


def in_dispute(row: Measured) -> Bools:
    """The parts that are undecided because the standard's table and its annex disagree."""
    if row.meets_annex is None:
        return np.zeros(len(row.verdict), bool)
    return np.asarray(row.meets_annex & (row.verdict == UNDECIDED))


def of_dispute(row: Measured, ids: list[str]) -> Iterator[Message]:
    """With both limits, and what the spec must say to settle it."""
    size, annex = row.size, row.size.annex
    parts = chosen(ids, in_dispute(row))
    if annex is None or not parts:
        return
    yield Message(
        "reason.annex",
        name=size.name,
        parts=parts,
        n=len(parts),
        table=_span(size.lower, size.upper, size.unit),
        annex=_span(annex.lower, annex.upper, size.unit),
        clause=size.clause.partition(";")[0],
        for_annex=annex.for_annex,
        for_table=annex.for_table,
    )


def _span(lower: float | None, upper: float | None, unit: str) -> Message:
    key = "limits_text.at_most" if lower is None else "limits_text.between"
    return Message(key, lower=lower, upper=upper, unit=unit)
