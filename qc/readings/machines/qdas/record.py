"""What was written down of one part."""

from dataclasses import dataclass, field
from typing import NamedTuple

from qc.core.errors import refusal
from qc.core.place import Place
from qc.readings.machines.qdas.lines import ALL, Key, code

_BOOKKEEPING = frozenset(
    ("K0007", "K0010", "K0011", "K0012", "K0015", "K0016", "K0017", "K0053", "K0081", "K0097")
)
"""Cavity, machine, process parameter, gauge, purpose, production number, fixture, order,
place in the subgroup and GUID. They say where a value came from, and nothing of the part's quality."""


class Note(NamedTuple):
    """A text, a list of events, or a field whose meaning the user defines."""

    key: str
    text: str
    line: int


@dataclass(slots=True)
class Record:
    """One measurement of one part. Each dict runs over the indices of the characteristics."""

    file: str
    line: int
    values: dict[int, str] = field(default_factory=dict)
    sample_sizes: dict[int, str] = field(default_factory=dict)
    defects: dict[int, str] = field(default_factory=dict)
    attributes: dict[int, str] = field(default_factory=dict)
    """Only those other than 0."""
    lines: dict[int, int] = field(default_factory=dict)
    """Of the values that have a line of their own."""
    is_one_line: bool = False
    part_id: str = ""
    batches: list[str] = field(default_factory=list)
    """The distinct ones. An empty text ends the batch before it; an empty list says nothing."""
    date: str = ""
    operator: str = ""
    subgroup: str = ""
    notes: list[Note] = field(default_factory=list)

    @property
    def is_empty(self) -> bool:
        """Nothing stands in it yet but additional data."""
        return not (self.is_one_line or self.lines)

    @property
    def is_key_by_key(self) -> bool:
        """It has values, and each stands on a line of its own."""
        return bool(self.lines) and not self.is_one_line

    def has_value_of(self, index: int) -> bool:
        """Whether it has a value or a sample size of a characteristic."""
        return index in self.values or index in self.sample_sizes

    def slot(self, key: str) -> dict[int, str]:
        """Where the texts of K0001, K0020 or K0021 go."""
        if key == Key.VALUE:
            return self.values
        if key == Key.SAMPLE_SIZE:
            return self.sample_sizes
        return self.defects

    def attribute(self, index: int) -> str:
        """The attribute of a value; empty for 0."""
        return self.attributes.get(index) or self.attributes.get(ALL, "")

    def place(self, index: int = ALL, name: str = "") -> Place:
        """The place of a value, or of the whole record."""
        return Place(self.file, row=self.lines.get(index, self.line), name=name)

    def add(self, key: str, index: int, text: str, line: int) -> None:
        """Take in additional data: anything but a value or a count."""
        if key == Key.BATCH:
            self.add_batch(text)
        elif key == Key.PART_ID:
            self._add_id(text, line)
        elif key in _BOOKKEEPING or not code(text):
            return
        elif key == Key.ATTRIBUTE:
            self.attributes[index] = code(text)
        elif key == Key.DATE:
            self.date = self.date or text
        elif key == Key.OPERATOR:
            self.operator = self.operator or code(text)
        elif key == Key.SUBGROUP:
            self.subgroup = self.subgroup or text
        else:
            self.notes.append(Note(key, text, line))

    def add_batch(self, text: str) -> None:
        """A lone # ends a batch. A 0 without # only fills the field."""
        batch = text.lstrip("#").strip()
        if text != "0" and batch not in self.batches:
            self.batches.append(batch)

    def _add_id(self, text: str, line: int) -> None:
        if text and self.part_id not in ("", text):
            raise refusal(Place(self.file, row=line), "qdas.two_ids", first=self.part_id, second=text)
        self.part_id = text or self.part_id
