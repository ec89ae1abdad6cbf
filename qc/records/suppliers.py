"""Which names are those of one supplier."""

from collections.abc import Iterable

from qc.core.text import fold
from qc.records.record import MergeRecord
from qc.records.schema import key


class Suppliers:
    """Names that differ in case or spacing are always one. Others are if a record has merged them."""

    def __init__(self, merges: Iterable[MergeRecord]) -> None:
        self._names: dict[str, str] = {}
        for merge in merges:
            new = self.name(merge.new)
            self._names |= dict.fromkeys(self.keys(merge.old), new)

    def name(self, name: str) -> str:
        """That by which the supplier goes."""
        return self._names.get(key(name), name)

    def key(self, name: str) -> str:
        """The same for all names of a supplier."""
        return key(self.name(name))

    def keys(self, name: str) -> list[str]:
        """Those under which its records were stored."""
        own = self.key(name)
        return [own, *(old for old, new in self._names.items() if key(new) == own)]

    def look_alike(self, name: str, other: str) -> bool:
        """Whether two suppliers' names differ only in accents or punctuation."""
        return self.key(name) != self.key(other) and _bare(name) == _bare(other) != ""


def _bare(name: str) -> str:
    return fold(name).replace(" ", "")
