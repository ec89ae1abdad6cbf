"""Which part each value of a Q-DAS file belongs to."""

from collections.abc import Sequence

from qc.core.errors import refusal
from qc.readings.file import File
from qc.readings.machines.qdas.description import Definition
from qc.readings.machines.qdas.lines import (
    ALL,
    BETWEEN_CHARACTERISTICS,
    BETWEEN_FIELDS,
    Key,
    KeyLine,
    Line,
    ValueLine,
)
from qc.readings.machines.qdas.record import Record
from qc.readings.machines.qdas.value_line import ValueLines

_MEASURED_KEYS = (Key.VALUE, Key.SAMPLE_SIZE, Key.DEFECTS)
_NAMING_KEYS = (Key.PART_ID, Key.BATCH)


def records_of(file: File, lines: Sequence[Line], definitions: dict[int, Definition]) -> list[Record]:
    """The measurements of one file, in order."""
    sorter = _Sorter(file, most_records=len(lines))
    value_lines = ValueLines(definitions)
    for line in lines:
        if isinstance(line, ValueLine):
            value_lines.fill(sorter.record_for_line(line.number), line.text)
        elif line.is_of_a_value:
            sorter.add(line)

    _refuse_cut_off(file, lines, len(definitions))
    for record in sorter.records:
        _refuse_undefined(record, len(definitions))
    return _filled(sorter.records)


class _Sorter:
    """A value line is a part, and a characteristic's nth K0001 is of the nth part.

    Any other key belongs to the value before it. But where an id or a batch stands before the file's first
    value, that key is taken to stand before its values throughout.
    """

    def __init__(self, file: File, *, most_records: int) -> None:
        self.records: list[Record] = []
        self._file = file
        self._most_records = most_records
        self._first_open = 0
        """Records before this one take no more values."""
        self._next: dict[tuple[str, int], int] = {}
        """The record after the last that was filled, by key and characteristic."""
        self._latest: dict[int, int] = {}
        """The record of each characteristic's latest value."""
        self._leading_keys: set[str] = set()
        self._has_values = False

    def record_for_line(self, line: int) -> Record:
        """The record that a value line fills."""
        self._has_values = True
        record = self._open(line)
        record.line = line
        return record

    def add(self, line: KeyLine) -> None:
        """Take in a K00xx line."""
        for index, text in line.pieces():
            if line.key in _MEASURED_KEYS:
                self._add_value(line, index, text)
            else:
                self._owner(line, index, text).add(line.key, index, text, line.number)

    def _add_value(self, line: KeyLine, index: int, text: str) -> None:
        at = self._position_of_value(line, index)
        record = self._reach(at, line.number)
        slot = record.slot(line.key)
        if index in slot:
            raise refusal(self._file.line(line.number), "qdas.value_twice", index=index, number=at + 1)
        slot[index] = text
        record.lines[index] = line.number
        self._latest[index] = self._latest[ALL] = at
        self._next[line.key, index] = max(at + 1, self._next.get((line.key, index), 0))
        self._has_values = True

    def _position_of_value(self, line: KeyLine, index: int) -> int:
        if len(line.indices) > 1:
            return self._named_position(line)
        latest = self._latest.get(index)
        if line.key != Key.VALUE and latest is not None and index not in self.records[latest].slot(line.key):
            return latest
        at = max(self._first_open, self._next.get((line.key, index), 0))
        if at < len(self.records) and index in self.records[at].slot(line.key):
            return at + 1
        return at

    def _owner(self, line: KeyLine, index: int, text: str) -> Record:
        """The record that additional data belongs to."""
        if len(line.indices) > 1:
            return self._reach(self._named_position(line), line.number)
        if not self._has_values:
            return self._first_owner(line, text)

        at = self._latest.get(index, self._latest[ALL])
        record = self.records[at]
        if line.key in self._leading_keys:
            if index == ALL or record.has_value_of(index):
                return self._open(line.number)
        elif line.key in _NAMING_KEYS and index == ALL and record.is_key_by_key:
            self._first_open = at + 1  # a value that this part lacks is not taken from the next
        return record

    def _first_owner(self, line: KeyLine, text: str) -> Record:
        """What stands before the file's first value is of the first part, and shows which keys lead."""
        if line.key in _NAMING_KEYS and text.strip("#"):
            self._leading_keys.add(line.key)
        return self._open(line.number)

    def _named_position(self, line: KeyLine) -> int:
        """Further indices are those of a gauge study, whose values are no lot."""
        _, number, *further = line.indices
        if further or not 0 < number <= self._most_records:
            indices = "/".join(map(str, line.indices))
            raise refusal(self._file.line(line.number), "qdas.unknown_index", key=f"{line.key}/{indices}")
        return number - 1

    def _open(self, line: int) -> Record:
        """Begin the next part, unless the last has no values yet."""
        at = len(self.records)
        if self.records and self.records[-1].is_empty:
            at -= 1
        record = self._reach(at, line)
        self._first_open = at
        self._latest = {ALL: at}
        return record

    def _reach(self, at: int, line: int) -> Record:
        while len(self.records) <= at:
            self.records.append(Record(self._file.path, line))
            self._latest = {ALL: at}
        return self.records[at]


def _filled(records: list[Record]) -> list[Record]:
    """The records that have values. The last of them takes the notes of the others."""
    filled = [record for record in records if not record.is_empty]
    if len(filled) in (0, len(records)):
        return filled
    has_several_batches = len(_batches(records)) > 1
    for record in records:
        if record.is_empty:
            _refuse_lost_values(record, has_several_batches=has_several_batches)
            filled[-1].notes += record.notes
    return filled


def _batches(records: list[Record]) -> set[str]:
    return {batch for record in records for batch in record.batches if batch}


def _refuse_lost_values(empty: Record, *, has_several_batches: bool) -> None:
    """A record without values may only repeat what is known, or else it lost them."""
    if empty.part_id or empty.attributes or (empty.batches and has_several_batches):
        raise refusal(empty.place(), "qdas.no_owner")


def _refuse_undefined(record: Record, defined: int) -> None:
    for slot in (record.values, record.defects):
        if not slot or (min(slot) > ALL and max(slot) <= defined):
            continue
        for index, text in slot.items():
            if text.strip() and not ALL < index <= defined:
                raise refusal(record.place(index), "qdas.undefined", index=index, defined=defined)


def _refuse_cut_off(file: File, lines: Sequence[Line], defined: int) -> None:
    """A last line without a line end is whole only if it is as long as it should be."""
    if not lines or not isinstance(lines[-1], ValueLine) or not file.text.rpartition("\n")[2].strip():
        return
    *earlier, last = (line for line in lines if isinstance(line, ValueLine))
    lacks_values = last.text.count(BETWEEN_CHARACTERISTICS) + 1 < defined
    lacks_fields = earlier and last.text.count(BETWEEN_FIELDS) < earlier[-1].text.count(BETWEEN_FIELDS)
    if lacks_values or lacks_fields:
        raise refusal(file.line(last.number), "qdas.cut_off")
