"""Verdicts in a sheet that no reading carries, and that may mean a part is bad."""

import re

import numpy as np

from qc.arrays import Bools, Ints
from qc.readings import cells, labels
from qc.readings.cells import BLANK, NOT_TAKEN
from qc.readings.grid import Grid
from qc.readings.sheet.body import Body
from qc.readings.sheet.header import COLUMN_A_PART, LONG, Header
from qc.readings.sheet.series import Cells
from qc.readings.table import GO, NO, NO_GO, YES, Doubt, Hints, Table
from qc.wording import Message


def note_doubts(
    grid: Grid, header: Header, body: Body, found: list[Cells], hints: Hints, table: Table
) -> None:
    """Each is of the part in whose row or column it stands; or else of any part of the table."""
    doubtful = _unread_fails(grid, header, body, found) | _unclear_results(grid, header, body, table)
    doubtful[:, [column for column, label in header.labels.items() if hints.ignores(label)]] = False
    if not found or not doubtful.any():
        return
    axis = int(header.shape == COLUMN_A_PART)
    owners = np.full(doubtful.shape[axis], -1)
    for own in found:
        owners[own.columns if axis else own.rows] = own.parts
    places = np.argwhere(doubtful)
    for part, first in zip(*np.unique(owners[places[:, axis]], return_index=True), strict=True):
        row, column = places[first].tolist()
        parts: Ints = np.unique(owners[owners >= 0]) if part < 0 else np.array([part])
        table.doubts.append(Doubt(parts, grid.place(row, column), grid.cell(row, column)))


def _unread_fails(grid: Grid, header: Header, body: Body, found: list[Cells]) -> Bools:
    """An NG in a note, in a closing row, or in a row without a name."""
    unread: Bools = grid.kinds == NO_GO
    unread[: header.row + 1] = unread[header.end :] = False
    if not unread.any():
        return unread
    for own in found:
        unread[own.rows, own.columns] = False
        if own.result_column is not None:
            unread[own.rows, own.result_column] = False
    if header.shape == COLUMN_A_PART:
        unread[list(body.labelled.values())] = False
    elif header.shape != LONG:
        unread[body.rows[:, None], header.columns("result")] = False
    # Ng is also a surname, and at the start of a row it heads a count.
    unread[:, header.columns(*labels.IDS, *labels.FACTS, *labels.NAMES)] = False
    unread[[row for row, _ in body.facts]] = False
    unread[np.arange(len(unread)), grid.filled.argmax(axis=1)] = False
    return unread


def _unclear_results(grid: Grid, header: Header, body: Body, table: Table) -> Bools:
    """Results such as "Rework". One that every row has, such as "Measured", tells no part from another."""
    unclear = np.zeros(grid.codes.shape, bool, order="F")
    lines: list[tuple[Ints | int, list[int] | int]] = [(body.rows, c) for c in header.columns("result")]
    if header.shape == COLUMN_A_PART and "result" in body.labelled:
        lines.append((body.labelled["result"], header.others))
    for line in lines:
        codes = grid.codes[line]
        used = np.flatnonzero(np.bincount(codes)).tolist()
        for code in (code for code in used if grid.kind[code] not in (BLANK, NOT_TAKEN, GO, NO_GO)):
            meaning = _meaning(grid.text(code))
            if meaning in (GO, YES):
                continue
            if len(used) > 1 or meaning in (NO_GO, NO):
                unclear[line] |= codes == code
            else:
                table.warnings.append(
                    Message("warning.result_unread", file=str(grid.origin), text=grid.text(code))
                )
    return unclear


def _meaning(text: str) -> int:
    """By its first word. A machine's warning is of a value that is still inside its limits."""
    word = re.split(r"[\W_]+", text)[0]
    return GO if word.casefold() in ("warn", "warning") else cells.parse(word).kind
