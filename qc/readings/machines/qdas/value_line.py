"""A line without keys: the characteristics of one part side by side, each with its fields."""

import re

from qc.core.errors import refusal
from qc.readings.machines.qdas.description import Definition
from qc.readings.machines.qdas.lines import BETWEEN_CHARACTERISTICS, BETWEEN_FIELDS, Key
from qc.readings.machines.qdas.record import Record

_ADDITIONAL_FIELDS = 9
"""Attribute, date, events, batch, cavity, operator, machine, process parameter and gauge."""
_BATCH_AT = 3
_OPERATOR_AT = 5
_PROCESS_PARAMETER_AT = 7
_COUNT_FIELDS = 2
"""An attributive characteristic has its defects and a fixed 0 between the sample size and the attribute."""
_NOTHING = ("", "0")

_DECIMAL = re.compile(r"\s*[+-]?\d*\.\d+(?:[eE][+-]?\d+)?\s*")
_COUNT = re.compile(r"[1-9]\d*000\x14\d+\x140?\x14\d+(?:\x14|$)")
"""A sample size times 1,000, the defects, the fixed 0 where a date would be, and the attribute."""


class ValueLines:
    """Reads the value lines of one description."""

    def __init__(self, definitions: dict[int, Definition]) -> None:
        self._defined = len(definitions)
        self._counted: set[int] = set()
        self._maybe_counted: set[int] = set()
        """Those without a kind or limits. Only the fields of a value tell."""
        for index, definition in definitions.items():
            if definition.is_counted:
                self._counted.add(index)
            elif not definition.text(Key.KIND) and not definition.stated().limited:
                self._maybe_counted.add(index)

    def fill(self, record: Record, text: str) -> None:
        """Put the values of a line, and their additional data, into a record."""
        record.is_one_line = True
        cells = text.split(BETWEEN_CHARACTERISTICS)
        if len(cells) < self._defined:
            _refuse_stray_values(record, cells)

        unremarkable = ""  # most values repeat the additional data of the one before, which is read once
        for index, cell in enumerate(cells, 1):
            value, _, additional = cell.partition(BETWEEN_FIELDS)
            if index in self._counted or (index in self._maybe_counted and _COUNT.match(cell)):
                _add_count(record, index, cell)
                continue
            if value:
                record.values[index] = value
            if additional != unremarkable:
                _add_fields(record, index, additional.split(BETWEEN_FIELDS))
                if index not in record.attributes:
                    unremarkable = additional


def _add_count(record: Record, index: int, cell: str) -> None:
    sample_size, *fields = cell.split(BETWEEN_FIELDS)
    if sample_size.strip():
        record.sample_sizes[index] = sample_size
    if fields and fields[0].strip():
        record.defects[index] = fields[0]
    _add_fields(record, index, fields[_COUNT_FIELDS:])


def _add_fields(record: Record, index: int, fields: list[str]) -> None:
    if len(fields) > _ADDITIONAL_FIELDS and "".join(fields[_ADDITIONAL_FIELDS:]).strip(" 0"):
        raise refusal(record.place(), "qdas.run_together", index=index)
    if len(fields) <= _BATCH_AT:
        fields += [""] * (_BATCH_AT + 1)
    attribute, date, events, batch = fields[: _BATCH_AT + 1]
    if attribute not in _NOTHING:
        record.add(Key.ATTRIBUTE, index, attribute, record.line)
    if not record.date:
        record.add(Key.DATE, index, date.strip(), record.line)
    if events not in _NOTHING:
        record.add(Key.EVENTS, index, events.strip(), record.line)
    if batch := batch.strip():
        record.add_batch(batch)
    if len(fields) > _OPERATOR_AT and not record.operator and fields[_OPERATOR_AT] not in _NOTHING:
        record.add(Key.OPERATOR, index, fields[_OPERATOR_AT], record.line)


def _refuse_stray_values(record: Record, cells: list[str]) -> None:
    """A line that lacks a separator has a value where a code or a date belongs."""
    for index, cell in enumerate(cells, 1):
        for at, text in enumerate(cell.split(BETWEEN_FIELDS)[1:]):
            if at not in (_BATCH_AT, _PROCESS_PARAMETER_AT) and _DECIMAL.fullmatch(text) and float(text) % 1:
                raise refusal(record.place(), "qdas.run_together", index=index)
