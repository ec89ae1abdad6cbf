"""The rows of a CALYPSO table file, which all three kinds share."""

import re
from dataclasses import dataclass, replace
from pathlib import PurePath
from typing import NamedTuple

from qc.core.errors import refusal
from qc.core.place import Place
from qc.readings.file import File
from qc.readings.machines.entries import number

_LAST_LINE = "END"


class Run(NamedTuple):
    """What the rows of one measurement of one part have in common."""

    plan: str
    number: str
    shared_name: str
    """The name that its files share."""


@dataclass(frozen=True, kw_only=True)
class Row:
    """One line under the titles. It has a field for each title, though the line may be shorter."""

    file: str
    line: int
    fields: dict[str, str]
    run: Run
    surplus: str
    """What stands beyond the last title."""

    @property
    def place(self) -> Place:
        """Its file and line."""
        return Place(self.file, row=self.line)

    @property
    def is_header(self) -> bool:
        """It tells of the run, as a row of `_hdr` does."""
        return "id" not in self.fields

    @property
    def is_result(self) -> bool:
        """It is a characteristic, as a row of `_chr` is."""
        return not self.is_header and "actual" in self.fields

    def text(self, column: str) -> str:
        """Empty for a column that the file lacks."""
        return self.fields.get(column, "")

    def number(self, column: str) -> float | None:
        """None for an empty field."""
        return number(self.text(column), replace(self.place, heading=column))


def is_titles(text: str) -> bool:
    """Whether a text begins as every table file does."""
    return text.startswith(("planid\tpartnb\t", "planid\tpartnb\n"))


def stem(path: str) -> str:
    """A file's name without `_chr`, `_hdr` or `_fet`."""
    return re.sub(r"(?i)_?_(chr|hdr|fet)$", "", PurePath(path).stem)


def rows_of(file: File) -> list[Row]:
    """A file into which several runs were merged repeats its titles, and may change them."""
    lines = file.text.rstrip().split("\n")
    titles = _fields(lines[0].rstrip())
    if lines[-1].strip() != _LAST_LINE and ("id" in titles or len(lines) < 2):
        raise refusal(file.line(len(lines)), "calypso.half_written")

    shared_name = _shared_name(file.path)
    rows = []
    for line, text in enumerate(lines[1:], 2):
        if is_titles(text):
            titles = _fields(text.rstrip())
        elif text.strip() not in ("", _LAST_LINE):
            written = _fields(text)
            fields = dict.fromkeys(titles, "") | dict(zip(titles, written, strict=False))
            run = Run(plan=fields["planid"], number=fields["partnb"], shared_name=shared_name)
            surplus = " ".join(written[len(titles) :]).strip()
            rows.append(Row(file=file.path, line=line, fields=fields, run=run, surplus=surplus))
    return rows


def _fields(line: str) -> list[str]:
    return [field.strip() for field in line.split("\t")]


def _shared_name(path: str) -> str:
    """Run numbers start again when a counter is reset, so files named alike are paired by that name too."""
    if stem(path) == PurePath(path).stem:
        return ""
    return str(PurePath(path).parent / stem(path))
