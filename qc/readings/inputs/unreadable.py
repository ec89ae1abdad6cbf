"""Which lots of a batch a file that cannot be read may be of."""

import re
import unicodedata
from collections.abc import Sequence
from dataclasses import dataclass
from pathlib import Path, PurePosixPath
from typing import Self

from qc.core.errors import InputError
from qc.core.text import printable
from qc.readings import labels
from qc.readings.file import File
from qc.readings.inputs import companions
from qc.readings.inputs.unread import Cause, Unread, paths_read
from qc.readings.table import Hints, Source, Table

_MOST_BYTES = 2**20
"""A larger file is not searched, since that is done once for each lot. It may be of any."""
_TITLE_LINES = 50
"""How far down a sheet's header is looked for."""


@dataclass(frozen=True)
class Unreadable:
    """Files that were refused together, or a path that led to none."""

    paths: Sequence[str]
    text: str | None = None
    """If it is known, they are of no lot but those that it mentions."""

    @classmethod
    def of(cls, paths: Sequence[str], content: bytes | None, hints: Hints) -> Self:
        """With what can still be seen of them. `content` is that of a single file."""
        if len(paths) > 1 or content is None or len(content) > _MOST_BYTES:
            return cls(paths)
        return cls(paths, _text_of_a_whole_sheet(Path(paths[0]), content, hints))

    def lost_by(self, tables: Sequence[Table]) -> list[Unread]:
        """Its files, if they may be of the lot of these tables."""
        if not self._may_be_of(tables):
            return []
        names = [str(PurePosixPath(path.parent.name, path.name)) for path in map(Path, self.paths)]
        return [Unread(Cause.UNREADABLE, printable(name)) for name in names]

    def _may_be_of(self, tables: Sequence[Table]) -> bool:
        strays = [Path(path) for path in self.paths]
        if any(companions.may_complete(strays, Path(path)) for path in paths_read(tables)):
            return True
        lot = tables[0].lot
        if not lot:  # it goes by the name of its own file, and is joined to no other
            return False
        return self.text is None or _mentions(self.text, lot)


def _text_of_a_whole_sheet(path: Path, content: bytes, hints: Hints) -> str | None:
    """Its name and text. Once mended, it would be joined to no lot that these do not mention."""
    try:
        text = File(Source(str(path), content), hints).text
    except InputError:
        return None
    if not text.endswith("\n"):  # it may be cut off, and the rest of it be of any lot
        return None
    if not any(_heads_a_sheet(line, hints) for line in text.split("\n")[:_TITLE_LINES]):
        return None
    return _comparable(f"{path.name}\n{text}")


def _heads_a_sheet(line: str, hints: Hints) -> bool:
    """Whether it is a title that gives the lot, or a header with the lot or a name of the spec."""
    cells = [cell.strip('" ') for cell in re.split("[,;:：\t]", line)]
    filled = [cell for cell in cells if cell]
    if any(hints.known(cell) for cell in filled):
        return True
    return len(filled) > 1 and any((hints.role(cell) or labels.title_role(cell)) == "lot" for cell in filled)


def _mentions(text: str, lot: str) -> bool:
    """Whether the id stands anywhere in the text, however it is spaced or punctuated. L10 is not L1."""
    characters = re.findall(r"[^\W_]", _comparable(lot))
    return re.search(r"[\W_]*".join(characters) + r"(?!\d)", text) is not None


def _comparable(text: str) -> str:
    return unicodedata.normalize("NFKC", text).casefold()
