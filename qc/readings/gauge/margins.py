"""The cells around a table: titles, captions and sums. A number there needs a label, or it is refused."""

import re
from collections.abc import Iterator
from itertools import takewhile

from qc.core.errors import refusal
from qc.core.units import split_unit, unit_named
from qc.readings.gauge.model import Contents, Statement
from qc.readings.gauge.sheet import Sheet
from qc.readings.gauge.vocabulary import STATED, Levels, Meaning, characteristic_named, factors_in, meaning

_MOST_BESIDE_ANY_LABEL = 2
"""As two limits are. A longer run of numbers may be readings, unless its label says what else."""
_PLUS_MINUS = re.compile(r"±|\+/?-")
_PIECE_OF_A_TOLERANCE = re.compile(r"[-+±/~−–\d.,\s]+")
_OVER_MANY_NUMBERS = (Meaning.STATISTIC, Meaning.CONDITION, *STATED)


class Margins:
    """Reads such cells from the top of a sheet down, into `contents`."""

    def __init__(self, sheet: Sheet, contents: Contents) -> None:
        self._sheet, self._contents = sheet, contents
        self._texts_above: dict[int, str] = {}
        self.captions: Levels = {}
        """The operator, part, trial, characteristic and unit that were last named."""

    def read(self, row: int, columns: list[int]) -> None:
        """Take in some cells of a row."""
        self._account_for_numbers(row, columns)
        texts = [self._sheet.text(row, column) for column in columns]
        if len(texts) == len(self._sheet.rows[row]) and texts:
            self.captions |= factors_in(texts[0])
        for label, text, following in _fields(texts):
            if meaning(label) == Meaning.TOLERANCE:
                text = _whole_tolerance(label, text, following)
            self._note(label, text)
        self._texts_above = {
            column: text for column, text in self._sheet.texts(row).items() if column in columns
        }

    def _account_for_numbers(self, row: int, columns: list[int]) -> None:
        sheet = self._sheet
        is_of_sums = any(meaning(text) == Meaning.STATISTIC for text in sheet.texts(row).values())
        is_of_sums &= len(columns) == len(sheet.rows[row])
        label, count = "", 0
        for column in columns:
            if not sheet.is_number(row, column):
                label, count = sheet.text(row, column), 0
                continue
            count += 1
            if not label and is_of_sums:
                continue  # the number of the part, or of the form's line
            own_label = label or self._texts_above.get(column, "")
            if not _explains(own_label, count if label else 1):
                raise refusal(sheet.grid.place(row, column), "gauge_file.stray", text=sheet.text(row, column))
            if meaning(own_label) not in STATED:
                self._contents.passed_over.append(own_label.rstrip(":= "))

    def _note(self, label: str, text: str) -> None:
        kind = meaning(label)
        if kind == Meaning.OPERATOR and not label.casefold().rstrip(": ").endswith("s"):
            self.captions[kind] = text
        elif kind == Meaning.UNIT and (unit := unit_named(text)):
            self.captions[kind] = unit
        elif kind == Meaning.CHARACTERISTIC:
            self.captions |= characteristic_named(text)
        elif kind in STATED:
            unit = split_unit(label.rstrip(":= "))[1]
            self._contents.statements.append(Statement(meaning=kind, text=text, unit=unit or ""))


def _explains(label: str, count: int) -> bool:
    if not label or meaning(label) == Meaning.VALUE or Meaning.TRIAL in factors_in(label):
        return False
    return count <= _MOST_BESIDE_ANY_LABEL or meaning(label) in _OVER_MANY_NUMBERS


def _fields(texts: list[str]) -> Iterator[tuple[str, str, list[str]]]:
    """Each label, its text in the same cell or the next, and the cells after. A unit is part of the text."""
    for at, cell in enumerate(texts):
        label, _, text = cell.replace("=", ":").partition(":")
        following = texts[at + 1 :]
        if following and not text.strip():
            is_next_a_label = meaning(following[0]) not in (None, Meaning.TRIAL)
            if label != cell or not is_next_a_label:  # after a colon, any cell is the text
                text, *following = following
        if following and unit_named(following[0]):
            text += f" {following[0]}"
        if text.strip() and not text.endswith(":"):
            yield label, text.strip(), following


def _whole_tolerance(label: str, text: str, following: list[str]) -> str:
    """A drawing's "25 +0.1 -0.1" may have a cell for each piece, and its ± may stand in the label."""
    pieces = takewhile(lambda cell: _PIECE_OF_A_TOLERANCE.fullmatch(cell) or unit_named(cell), following)
    whole = text
    for piece in pieces:
        is_its_own_unit = unit_named(piece) and text.endswith(f" {piece}")
        if not is_its_own_unit:
            whole += f" {piece}"
    if _PLUS_MINUS.search(label) and not _PLUS_MINUS.search(whole):
        return f"±{whole}"
    return whole
