"""Text of a sheet that is no cell's content: comments, text boxes, what is struck through, and its name."""

import re
from dataclasses import replace

import numpy as np

from qc.core.text import tidy
from qc.readings import words
from qc.readings.grid import Aside
from qc.readings.ledger import NO_PART, Role, single
from qc.readings.sheet.accounts import Sheet
from qc.readings.sheet.layout import is_known
from qc.wording import Message

_LEAST_ROWS = 2
"""A sheet with fewer has at most a header."""


def account_for(sheet: Sheet, left_out: bool) -> None:
    """A comment is a remark on its cell's part and characteristic. What is struck through is only named."""
    origin, table = sheet.grid.origin, sheet.table
    struck = []
    for aside in sheet.grid.asides:
        place = replace(origin, row=aside.line, column=aside.column_number)
        if aside.struck:
            struck.append((place, aside.text))
            table.ledger.append(replace(single(Role.UNREAD, place, aside.text), settled=True, is_aside=True))
        elif aside.text.strip():
            part, names = _owner(sheet, aside)
            text = "; ".join(filter(None, map(tidy, aside.text.splitlines()))).replace(":;", ":")
            table.ledger.append(
                replace(
                    single(Role.REMARK, place, text, part=part, names=names), left_out=left_out, is_aside=True
                )
            )
    if struck:
        texts = [text for _, text in struck]
        table.warnings.append(Message("warning.struck", place=struck[0][0], n=len(struck), texts=texts))
    _account_for_name_and_pages(sheet, left_out)


def _account_for_name_and_pages(sheet: Sheet, left_out: bool) -> None:
    """The guard weighs these, but they are no remarks. A blank form may well be called "Rejects"."""
    grid = sheet.grid
    if grid.height < _LEAST_ROWS and left_out:
        return
    entries = [
        replace(single(Role.UNREAD, grid.origin, text, heading=text), stands_in=Message("guard.page_text"))
        for text in dict.fromkeys(grid.page_texts)
    ]
    name = grid.origin.sheet or ""
    if name and not (left_out and re.search(words.any_of("lookups"), name.casefold())):
        entry = single(Role.FACT, grid.origin, name.replace("_", " "), heading=name)
        entries.append(replace(entry, stands_in=Message("guard.sheet_name")))
    sheet.table.ledger += [replace(entry, left_out=left_out, is_aside=True) for entry in entries]


def _owner(sheet: Sheet, aside: Aside) -> tuple[int, tuple[str, ...]]:
    for entry in sheet.table.ledger:
        if entry.origin == sheet.grid.origin and entry.columns is not None and entry.rows is not None:
            is_its_cell = (entry.rows == aside.line) & (entry.columns == aside.column_number)
            for at in np.flatnonzero(is_its_cell).tolist():
                is_a_name = entry.role == Role.HEADING and is_known(entry.text(at), sheet.hints)
                return int(entry.parts[at]), (entry.text(at),) if is_a_name else entry.names
    return NO_PART, ()
