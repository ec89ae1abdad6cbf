"""All that one sheet holds of a gauge study."""

import re

from qc.core.errors import refusal
from qc.readings.gauge.blocks import Block, headed_blocks, plain_block
from qc.readings.gauge.body import Body
from qc.readings.gauge.columns import Columns, columns_of
from qc.readings.gauge.derived import refuse_derived
from qc.readings.gauge.margins import Margins
from qc.readings.gauge.model import Contents
from qc.readings.gauge.sheet import Sheet
from qc.readings.gauge.vocabulary import KEYS, STATED, Meaning
from qc.readings.grid import Grid
from qc.wording import Message

_MOST_CELLS = 100_000
"""Ten parts, three operators and three trials of fifty sizes, a reading a row, take a quarter of this."""
_LEAST_READINGS = 3
"""Fewer numbers under a heading are the fields of a title."""
_SPOILT = re.compile(r"(?!\d+([./-])\d+\1\d+\b)\S{0,3}\d\S*(?: \S+)?")
"""One or two words with a digit near the start, and no date."""


def read_sheet(grid: Grid, scale: float | None) -> Contents:
    """It has no readings if the sheet has no table of them."""
    if grid.filled.sum() > _MOST_CELLS:
        raise refusal(grid.origin, "gauge_file.too_large", most=_MOST_CELLS)
    sheet, contents = Sheet(grid), Contents()
    tables = _tables(sheet, headed_blocks(sheet))
    if not tables and (block := plain_block(sheet)):
        tables = _tables(sheet, [block])
    if not tables:
        return contents

    margins, done = Margins(sheet, contents), 0
    for block, columns in tables:
        for row in range(done, block.header.start):
            margins.read(row, list(sheet.rows[row]))
        _read_table(sheet, block, columns, Body(sheet, block, columns, scale), margins, contents)
        done = block.body.stop
    for row in range(done, grid.height):
        margins.read(row, list(sheet.rows[row]))

    if struck := [aside.text for aside in grid.asides if aside.struck]:
        contents.warnings.append(Message("gauge_file.struck", place=grid.origin, texts=struck))
    return contents


def _tables(sheet: Sheet, blocks: list[Block]) -> list[tuple[Block, Columns]]:
    tables = []
    for block in blocks:
        columns = columns_of(sheet, block)
        count = sum(len(sheet.values_down(columns.rows, column)) for column in columns.of(Meaning.VALUE))
        if count >= _LEAST_READINGS or (count and len(columns.of(*KEYS)) > 1):
            tables.append((block, columns))
    return tables


def _read_table(
    sheet: Sheet, block: Block, columns: Columns, body: Body, margins: Margins, contents: Contents
) -> None:
    refuse_derived(sheet, columns, body.rows)
    with_readings = set(body.rows)
    for row in block.body:
        if row in with_readings:
            contents.readings += body.readings(row, margins.captions)
            margins.read(row, [column for column in sheet.rows[row] if column not in columns.meanings])
        elif not _is_left_blank(sheet, columns, row):
            _refuse_spoilt_reading(sheet, columns, row)
            margins.read(row, list(sheet.rows[row]))
        else:
            body.readings(row, margins.captions)  # for the part or operator that it names

    for column, kind in columns.meanings.items():
        is_used = kind in (Meaning.VALUE, Meaning.CHARACTERISTIC, *KEYS, *STATED)
        if not is_used and sheet.values_down(body.rows, column):
            contents.passed_over.append(columns.headings.get(column, ""))
    contents.statements += body.statements
    contents.is_guessed |= body.is_guessed


def _is_left_blank(sheet: Sheet, columns: Columns, row: int) -> bool:
    """Whether a row of the form has its numbers, and no reading."""
    is_unread = all(sheet.is_empty(row, column) for column in columns.of(Meaning.VALUE))
    is_within = sheet.rows[row].keys() <= columns.meanings.keys()
    return row in columns.rows and is_unread and is_within


def _refuse_spoilt_reading(sheet: Sheet, columns: Columns, row: int) -> None:
    """A slip such as 25.0l2 makes a row of readings look like one of text."""
    for column in columns.of(Meaning.VALUE):
        text = sheet.text(row, column)
        if not sheet.numbers(row) and _SPOILT.fullmatch(text):
            raise refusal(sheet.grid.place(row, column), "gauge_file.no_reading", text=text)
