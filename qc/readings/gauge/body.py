"""Taking the readings from the rows of a table."""

from collections import Counter
from dataclasses import replace

import numpy as np

from qc.core.errors import refusal
from qc.core.place import Place
from qc.core.units import split_unit, unit_named
from qc.readings.cells import Kind
from qc.readings.gauge import tiers
from qc.readings.gauge.blocks import Block
from qc.readings.gauge.columns import Columns
from qc.readings.gauge.model import Reading, Statement
from qc.readings.gauge.sheet import Sheet
from qc.readings.gauge.vocabulary import (
    KEYS,
    STATED,
    Levels,
    Meaning,
    characteristic_named,
    levels,
    meaning,
    named,
    numbered,
    operator_named,
    trial_named,
    whole_number,
)

_CARRIED_DOWN = (Meaning.PART, Meaning.OPERATOR, Meaning.CHARACTERISTIC, Meaning.UNIT)
"""A form writes these once for several rows."""


class Body:
    """The rows of one table that hold readings. `scale` is about how large a reading is, if that is known."""

    def __init__(self, sheet: Sheet, block: Block, columns: Columns, scale: float | None) -> None:
        self._sheet, self._columns, self._scale = sheet, columns, scale
        self._across = tiers.across(sheet, block, columns)
        self._beside = {column: columns.beside(column) for column in self._across.levels}
        self._carried: dict[int, Levels] = {column: {} for column in self._across.levels}
        self._repeats = Counter[tuple[str, str, str]]()
        self._counter_is = self._what_the_counter_counts()
        self.is_guessed = self._across.is_guessed or self._counter_is == Meaning.PART
        self.rows = [row for row in columns.rows if self._holds_readings(row)]
        self.statements: list[Statement] = []
        self._note_units(block)
        self._refuse_unknown_groups()

    def readings(self, row: int, captions: Levels) -> list[Reading]:
        """Those of one row; rows must be asked for in order. `captions` fill what the table leaves open."""
        found = []
        for column, of_column in self._across.levels.items():
            own = captions | self._of_row(row, column) | of_column
            if not self._sheet.is_empty(row, column):
                found.append(self._with_trial(self._reading(row, column, own)))
                self._note_statements(row, column, found[-1].characteristic)
        return found

    def _holds_readings(self, row: int) -> bool:
        """Text where a reading belongs counts too, if the row has an id, so that it is refused."""
        sheet = self._sheet
        filled = [column for column in self._across.levels if not sheet.is_empty(row, column)]
        has_id = any(sheet.is_number(row, column) for column in self._columns.of(*KEYS))
        return any(has_id or sheet.is_number(row, column) for column in filled)

    def _given(self) -> set[Meaning]:
        return {*self._columns.meanings.values(), *next(iter(self._across.levels.values()))}

    def _what_the_counter_counts(self) -> Meaning | None:
        """A column "No." stands for the parts, or in a plain list for the trials, if nothing else does."""
        given = self._given()
        if Meaning.COUNTER not in given or Meaning.PART in given:
            return None
        is_a_list = len(self._columns.of(Meaning.COUNTER)) == len(self._across.levels)
        if is_a_list and given.isdisjoint({Meaning.OPERATOR, Meaning.TRIAL, Meaning.OPERATOR_AND_TRIAL}):
            return Meaning.TRIAL
        return Meaning.PART

    def _note_units(self, block: Block) -> None:
        """From a row of units under the headings."""
        for row in range(block.body.start, min(self.rows, default=0)):
            for column, own in self._across.levels.items():
                if unit := unit_named(self._sheet.text(row, column).strip("()[]")):
                    own[Meaning.UNIT] = unit

    def _refuse_unknown_groups(self) -> None:
        """Text under an unknown heading may name the operators, or the characteristics."""
        if self._given() >= {Meaning.OPERATOR, Meaning.TRIAL}:
            return  # a group that was overlooked would show as a trial that stands twice
        for column in self._columns.of(Meaning.NAME):
            texts = [self._sheet.text(row, column) for row in self.rows]
            if all(texts) and 1 < len(set(texts)) < len(texts):
                heading = self._columns.headings[column]
                raise refusal(self._place(self.rows[0], column), "gauge_file.heading", text=heading)

    def _of_row(self, row: int, column: int) -> Levels:
        """What the cells beside a reading say of it, and those above them where they are empty."""
        own: Levels = {}
        for other in self._columns.of(Meaning.OPERATOR_AND_TRIAL):
            own |= self._operator_and_trial(row, other)
        for kind, other in self._beside[column].items():
            own |= self._key(row, other, kind)
        if not self._sheet.is_empty(row, column):
            self._refuse_without_id(row, column, own)
        self._carried[column] |= {kind: own[kind] for kind in _CARRIED_DOWN if kind in own}
        return self._carried[column] | own

    def _key(self, row: int, column: int, kind: Meaning) -> Levels:
        text = self._sheet.text(row, column)
        if kind == Meaning.COUNTER and self._counter_is:
            kind = self._counter_is
        if not text or kind not in (*_CARRIED_DOWN, Meaning.TRIAL) or meaning(text) == Meaning.VALUE:
            return {}
        if kind == Meaning.UNIT:
            return {kind: unit_named(text) or text}
        if kind == Meaning.CHARACTERISTIC:
            return characteristic_named(text)

        name = trial_named(text) if kind == Meaning.TRIAL else whole_number(text)
        if name is None and (kind == Meaning.TRIAL or self._sheet.value(row, column) % 1 > 0):
            raise refusal(self._place(row, column), "gauge_file.no_id", text=text)
        if kind == Meaning.OPERATOR:
            name = name or operator_named(text)
        return {kind: name or text}

    def _operator_and_trial(self, row: int, column: int) -> Levels:
        """From "A", "2", "Trial 2" or "A 2"."""
        text = self._sheet.text(row, column)
        if not text:
            return {}
        if trial := whole_number(text):
            return {Meaning.TRIAL: trial}
        return _name_and_trial(text)

    def _refuse_without_id(self, row: int, column: int, own: Levels) -> None:
        """A row that says nothing of itself may be one of averages."""
        beside = self._beside[column]
        keys = [beside[kind] for kind in KEYS if kind in beside]
        has_trials = Meaning.TRIAL in beside and Meaning.TRIAL not in self._across.levels[column]
        if has_trials and Meaning.TRIAL not in own:
            keys = [beside[Meaning.TRIAL]]
        elif any(kind in own for kind in KEYS):
            return
        sheet = self._sheet
        if keys and not any(sheet.text(row, key) or sheet.is_merged_from_above(row, key) for key in keys):
            raise refusal(self._place(row, column), "gauge_file.no_owner", text=sheet.text(row, column))

    def _reading(self, row: int, column: int, own: Levels) -> Reading:
        grid, place = self._sheet.grid, self._place(row, column)
        code, text = int(grid.codes[row, column]), self._sheet.text(row, column)
        if grid.kinds[row, column] != Kind.NUMBER or code in grid.pool.more:
            raise refusal(place, "gauge_file.no_reading", text=text)
        if grid.may_be_cut and (row, column) == (grid.height - 1, max(self._sheet.rows[-1])):
            raise refusal(place, "file.may_be_cut", text=text)
        value = grid.numbers(np.array([row]), np.array([column]), self._scale, place.heading)[0]
        return Reading(
            value=float(value),
            place=place,
            part=own.get(Meaning.PART, ""),
            operator=own.get(Meaning.OPERATOR, ""),
            trial=own.get(Meaning.TRIAL, ""),
            characteristic=own.get(Meaning.CHARACTERISTIC, ""),
            unit=grid.pool.units.get(code) or own.get(Meaning.UNIT, ""),
        )

    def _with_trial(self, reading: Reading) -> Reading:
        """Trials without numbers are counted, so that a second table of the same parts adds none."""
        if reading.trial or not reading.part:
            return reading
        key = reading.characteristic, reading.part, reading.operator
        self._repeats[key] += 1
        return replace(reading, trial=str(self._repeats[key]))

    def _note_statements(self, row: int, column: int, characteristic: str) -> None:
        """A column of limits is of no one characteristic where several stand side by side."""
        if len({own.get(Meaning.CHARACTERISTIC) for own in self._across.levels.values()}) > 1:
            return
        for kind, other in self._beside[column].items():
            if kind in STATED and (text := self._sheet.text(row, other)):
                unit = split_unit(self._columns.headings[other])[1] or ""
                self.statements.append(
                    Statement(meaning=kind, text=text, unit=unit, characteristic=characteristic)
                )

    def _place(self, row: int, column: int) -> Place:
        return self._sheet.grid.place(row, column)


def _name_and_trial(text: str) -> Levels:
    own = levels(text)
    if list(own) == [Meaning.NAME] and (pair := numbered(text)):
        own = named(pair[0]) | {Meaning.TRIAL: pair[1]}
    if Meaning.NAME in own:
        own[Meaning.OPERATOR] = own.pop(Meaning.NAME)
    return own
