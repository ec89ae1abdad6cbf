"""The list of the files that were not read, though they may hold readings of a lot.

The verdict rests on that list, so it is an input of the lot like any other, and is stored with its record.
The same readings without it are then another inspection, and not a repeat of the one that was held.
"""

from collections.abc import Sequence
from dataclasses import replace
from enum import StrEnum
from pathlib import PurePosixPath
from typing import NamedTuple

from qc.core.errors import refusal
from qc.core.place import Place
from qc.core.text import caseless, some
from qc.readings import ledger
from qc.readings.file import File
from qc.readings.table import Hints, Source, Table
from qc.wording import Message

FORMAT = "list of unread files"

_NAME = "unread-files.txt"
_FIRST_LINE = "lotqc: unread files\n"


class Cause(StrEnum):
    """Why a file was not read. Each is a key of the wording, and stands in stored records."""

    SUBFOLDER = "subfolder"
    CLOSED = "closed"
    LEFTOVER = "leftover"
    UNREADABLE = "unreadable"


class Unread(NamedTuple):
    """A file, or a folder that cannot be opened."""

    cause: Cause
    path: str
    """As it is shown: printable, and with forward slashes."""


def held_for(unread: Sequence[Unread], tables: Sequence[Table]) -> list[Table]:
    """The tables, with the list added to the last one of each lot."""
    held = list(tables)
    if not unread:
        return held
    lines = [f"{file.cause}\t{file.path}\n" for file in dict.fromkeys(unread)]
    account = _table(Source(_NAME, "".join([_FIRST_LINE, *lines]).encode()))
    last_of_lot = {caseless(table.lot): at for at, table in enumerate(tables)}
    for at in last_of_lot.values():
        held[at] = replace(
            tables[at],
            sources=[*tables[at].sources, *account.sources],
            ledger=[*tables[at].ledger, *account.ledger],
            warnings=[*tables[at].warnings, *account.warnings],
        )
    return held


def paths_read(tables: Sequence[Table]) -> list[str]:
    """The user's own files that the tables came from."""
    paths = [source.path for table in tables for source in table.sources if source.format != FORMAT]
    return list(dict.fromkeys(paths))


def recognises(file: File) -> bool:
    """Whether it is the list that a record has stored."""
    return file.source.content.startswith(_FIRST_LINE.encode())


def read(files: Sequence[File], hints: Hints) -> list[Table]:
    """A table without readings for each list. It holds the lot that it is joined to."""
    return [_table(file.source) for file in files]


def _table(source: Source) -> Table:
    source.format = FORMAT
    table = Table([source])
    for cause, paths in _paths_by_cause(source).items():
        folders = list(dict.fromkeys(str(PurePosixPath(path).parent) for path in paths))
        doubt = Message(f"unread.{cause}", n=len(paths), folders=folders)
        table.ledger.append(ledger.single(ledger.Role.UNREAD, Place(some(paths)), some(paths), doubt=doubt))
        table.warnings.append(Message("unread.not_read", files=paths, n=len(paths)))
    return table


def _paths_by_cause(source: Source) -> dict[Cause, list[str]]:
    found: dict[Cause, list[str]] = {}
    lines = source.content.decode(errors="replace").rstrip("\n").split("\n")
    for number, line in enumerate(lines[1:], 2):
        cause, _, path = line.partition("\t")
        if cause not in list(Cause):
            raise refusal(Place(source.path, row=number), "unread.damaged_list")
        found.setdefault(Cause(cause), []).append(path)
    return found
