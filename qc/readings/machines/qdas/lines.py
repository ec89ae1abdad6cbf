"""The two kinds of line in a Q-DAS file, and the keys that have a meaning here."""

import re
from enum import StrEnum
from typing import NamedTuple

from qc.core.errors import refusal
from qc.core.place import Place
from qc.readings import bounds
from qc.readings.file import File

BETWEEN_CHARACTERISTICS = "\x0f"
BETWEEN_FIELDS = "\x14"
ALL = 0
"""The index that stands for every characteristic."""

_KEY_LINE = re.compile(r"(K\d{4})((?:/\d{1,9})*)(?:[ \t](.*))?")


class Key(StrEnum):
    """K00xx belong to a value, K1xxx to the part type, and K2xxx to a characteristic."""

    VALUE = "K0001"
    ATTRIBUTE = "K0002"
    DATE = "K0004"
    EVENTS = "K0005"
    BATCH = "K0006"
    OPERATOR = "K0008"
    PART_ID = "K0014"
    SAMPLE_SIZE = "K0020"
    DEFECTS = "K0021"
    SUBGROUP = "K0080"
    CHARACTERISTIC_COUNT = "K0100"
    PART_NUMBER = "K1001"
    PART_NAME = "K1002"
    PART_REMARK = "K1900"
    NUMBER = "K2001"
    NAME = "K2002"
    KIND = "K2004"
    GROUP_KIND = "K2008"
    GROUP = "K2030"
    MEMBER = "K2031"
    NOMINAL = "K2101"
    LOWER_LIMIT = "K2110"
    UPPER_LIMIT = "K2111"
    LOWER_DEVIATION = "K2112"
    UPPER_DEVIATION = "K2113"
    LOWER_KIND = "K2120"
    UPPER_KIND = "K2121"
    UNIT = "K2142"
    REMARK = "K2900"
    EVENT_TEXT = "K4223"
    CHILD_CHARACTERISTIC = "K5102"
    CHILD_NODE = "K5103"
    CHARACTERISTIC_NODE = "K5112"
    SUBGROUP_SIZE = "K8500"
    SUBGROUP_KIND = "K8501"


class KeyLine(NamedTuple):
    """A line `Knnnn[/index[/value number]] text`."""

    number: int
    key: str
    indices: tuple[int, ...]
    text: str

    @property
    def is_of_a_value(self) -> bool:
        """Whether it tells of a measurement, rather than of what is measured."""
        return self.key.startswith("K00")

    def pieces(self) -> list[tuple[int, str]]:
        """Each index with its text. A key without an index lists the characteristics in order."""
        if self.indices:
            return [(self.indices[0], self.text.strip())]
        listed = enumerate(self.text.split(BETWEEN_CHARACTERISTICS), 1)
        return [(index, text.strip()) for index, text in listed if text.strip()]


class ValueLine(NamedTuple):
    """A line without a key: the values of one part."""

    number: int
    text: str


Line = KeyLine | ValueLine


def split(file: File) -> list[Line]:
    """The filled lines of a file."""
    bounds.check_size(Place(file.path), file.text.count("\n"), 1)
    lines: list[Line] = []
    for number, written in enumerate(file.text.split("\n"), 1):
        text = written.strip()
        if text.startswith("K"):
            lines.append(_key_line(file, number, text))
        elif text:
            lines.append(ValueLine(number, text))
    return lines


def _key_line(file: File, number: int, text: str) -> KeyLine:
    match = _KEY_LINE.fullmatch(text)
    if not match:
        raise refusal(file.line(number), "qdas.broken_key", text=text)
    key, indices, content = match.groups("")
    return KeyLine(number, key, tuple(map(int, indices.split("/")[1:])), content)


def code(text: str) -> str:
    """A whole number without the padding that some writers give it, as in 00 or 255.0. Empty for zero."""
    match = re.fullmatch(r"(\d+)(?:[.,]0*)?", text.strip())
    if match:
        return match[1].lstrip("0")
    return text.strip()
