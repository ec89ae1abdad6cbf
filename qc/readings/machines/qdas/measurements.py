"""From the records of a Q-DAS file to the series of each characteristic."""

import math
from collections.abc import Sequence

import numpy as np

from qc.core.arrays import Floats
from qc.core.place import Place
from qc.readings import ledger
from qc.readings.grid import plain_numbers
from qc.readings.ledger import Role
from qc.readings.machines.entries import number, unread
from qc.readings.machines.qdas.description import Definition
from qc.readings.machines.qdas.lines import Key, code
from qc.readings.machines.qdas.record import Record
from qc.readings.table import GO, NO_GO, Hints, Series, Table
from qc.wording import Message

NO_VALUE = ("255", "256")
"""Attributes of a field that is only filled to keep its place."""
_INVALID = ("129", "290")
_SAMPLE_OF_ONE = "1000"
"""K0020 is the sample size times 1,000."""
_LARGEST_NUMBER = 1e100
"""Anything larger, or not finite, is parsed with care."""
_CHARACTERS_OF_ZERO = " +-0.,eE"
_NO_WORD = 0


class Measurements:
    """Reads the records of one file. What is no reading goes into the table's ledger."""

    def __init__(self, records: Sequence[Record], parts: Sequence[int], hints: Hints, table: Table) -> None:
        self._records = records
        self._parts = np.array(parts, np.int64)
        self._hints = hints
        self._table = table
        self._origin = Place(records[0].file)
        self._with_attributes = [(at, record) for at, record in enumerate(records) if record.attributes]
        self._with_counts = [
            (at, record) for at, record in enumerate(records) if record.defects or record.sample_sizes
        ]

    def sizes(self, definition: Definition) -> Series | None:
        """The measured values of a characteristic; None if it has counts or classes instead."""
        index, name = definition.index, definition.name
        texts = [record.values.get(index, "") for record in self._records]
        if definition.code(Key.KIND):
            self._hold_classes(definition, texts)
            return None
        if not any(texts) and any(index in record.defects for _, record in self._with_counts):
            return None

        withdrawn = self._apply_attributes(definition, texts)
        values = self._numbers(definition, texts)
        self._account_for_withdrawn(definition, withdrawn, values)
        return Series(
            name=name,
            origin=self._origin,
            parts=self._parts,
            values=values,
            rows=np.array([record.lines.get(index, record.line) for record in self._records]),
            unit=definition.unit,
            stated=definition.stated(),
            also=_other_names(definition),
            basic=definition.has_zero_limits and not definition.stated().limited,
            position="position" in name.casefold(),
        )

    def _numbers(self, definition: Definition, texts: list[str]) -> Floats:
        values = plain_numbers(texts)
        for at in np.flatnonzero(~(np.abs(values) < _LARGEST_NUMBER)).tolist():
            if texts[at]:
                value = number(texts[at], self._place(at, definition))
                values[at] = math.nan if value is None else value
        return values

    def _apply_attributes(self, definition: Definition, texts: list[str]) -> dict[int, str]:
        """Blank the texts that are no readings. Those that were more than a filler are handed back."""
        withdrawn = {}
        flagged = []
        for at, record in self._with_attributes:
            attribute = record.attribute(definition.index)
            if attribute in NO_VALUE + _INVALID:
                if attribute in _INVALID or texts[at].strip(_CHARACTERS_OF_ZERO):
                    withdrawn[at] = texts[at].strip()
                texts[at] = ""
            elif attribute.isdecimal():
                flagged.append(at)
            elif attribute:
                self._hold(at, definition, attribute, Message("qdas.unknown_attribute", text=attribute))
        if flagged:
            self._warn("warning.attribute", definition, flagged)
        return withdrawn

    def _account_for_withdrawn(self, definition: Definition, texts: dict[int, str], values: Floats) -> None:
        """A value that was marked invalid holds the lot, unless its part was measured again."""
        if not texts:
            return
        measured = set(self._parts[~np.isnan(values)].tolist())
        replaced = []
        for at, text in texts.items():
            if self._parts[at] in measured:
                replaced.append(at)
            else:
                attribute = self._records[at].attribute(definition.index)
                self._hold(at, definition, text, Message("qdas.invalid", text=text, attribute=attribute))
        if replaced:
            self._warn("qdas.measured_again", definition, replaced)

    def _hold_classes(self, definition: Definition, texts: list[str]) -> None:
        """The number of a class means something only in a catalogue that the file does not hold."""
        for at, text in enumerate(texts):
            if text.strip() and self._records[at].attribute(definition.index) not in NO_VALUE:
                self._hold(at, definition, text, Message("qdas.classes", kind=definition.text(Key.KIND)))

    def counts(self, definition: Definition) -> Series | None:
        """Counts of defects, as go or no-go, if the spec has such a check. If not, any defect is a status."""
        known = self._hints.known(definition.name)
        is_check = known is not None and not known.numeric
        words = {}
        for at, record in self._with_counts:
            word = self._word(at, record, definition)
            if word and is_check:
                words[at] = word
            elif word == NO_GO:
                status = f"{Key.DEFECTS} = {record.defects[definition.index].strip()}"
                place, part = self._place(at, definition), int(self._parts[at])
                entry = ledger.single(Role.VERDICT, place, status, part=part, heading=definition.name)
                self._table.ledger.append(entry)
        if not words:
            return None
        return Series(
            name=definition.name,
            origin=self._origin,
            parts=self._parts[list(words)],
            values=np.full(len(words), math.nan),
            rows=np.array([self._place(at, definition).row for at in words]),
            words=np.array(list(words.values()), np.int8),
            also=_other_names(definition),
        )

    def _word(self, at: int, record: Record, definition: Definition) -> int:
        """GO for no defects, NO_GO for a defect of this one part, and no word where neither can be said."""
        index = definition.index
        defects, sample_size = record.defects.get(index, "").strip(), record.sample_sizes.get(index, "")
        attribute = record.attribute(index)
        if not defects:
            if definition.is_counted and code(sample_size) and attribute not in NO_VALUE:
                self._hold(at, definition, sample_size, Message("qdas.no_count"))
            return _NO_WORD
        if number(defects, self._place(at, definition)) == 0:
            return GO if _was_checked(sample_size, attribute) else _NO_WORD
        if attribute or code(sample_size) not in ("", _SAMPLE_OF_ONE):
            self._hold(at, definition, defects, Message("qdas.defects_of_sample", defects=defects))
            return _NO_WORD
        return NO_GO

    def _place(self, at: int, definition: Definition) -> Place:
        return self._records[at].place(definition.index, definition.name)

    def _hold(self, at: int, definition: Definition, text: str, doubt: Message) -> None:
        place, part = self._place(at, definition), int(self._parts[at])
        self._table.ledger.append(unread(place, text, doubt, part=part, heading=definition.name))

    def _warn(self, key: str, definition: Definition, which: list[int]) -> None:
        first = self._records[which[0]]
        place, attribute = first.place(definition.index), first.attribute(definition.index)
        self._table.warnings.append(
            Message(key, place=place, name=definition.name, n=len(which), attribute=attribute)
        )


def _was_checked(sample_size: str, attribute: str) -> bool:
    """No defects prove nothing in a sample of 0, or in a count that is withdrawn."""
    is_empty_sample = bool(sample_size) and not code(sample_size)
    return not is_empty_sample and attribute not in NO_VALUE + _INVALID


def _other_names(definition: Definition) -> tuple[str, ...]:
    if own_number := definition.text(Key.NUMBER):
        return (own_number,)
    return ()
