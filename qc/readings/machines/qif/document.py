"""A QIF file's tree: its references, and which of its elements have been read."""

from collections.abc import Iterator
from xml.etree.ElementTree import Element

from qc.core.errors import refusal
from qc.core.place import Place
from qc.core.text import tidy
from qc.readings import xml
from qc.readings.machines import entries
from qc.readings.machines.qif.vocabulary import is_descriptive

TRUE = ("true", "1")
FALSE = ("false", "0")

_BOOKKEEPING = {xml.LINE, "n", "id"}
"""Attributes that say nothing of a part."""


def kind_of(element: Element) -> str:
    """Diameter, for a DiameterCharacteristicItem."""
    return element.tag.partition("Characteristic")[0]


def text_of(element: Element) -> str:
    """An element's own text."""
    return tidy(element.text or "")


def is_external(reference: Element) -> bool:
    """With an xId, a reference's text names another file, and not an element of this one."""
    return "xId" in reference.attrib


class Document:
    """Every look-up marks what it finds as read, so that `unread` can name the rest."""

    def __init__(self, file: str, root: Element) -> None:
        self.file = file
        self.root = root
        self._read: set[Element] = set()
        self._by_id: dict[str, list[Element]] = {}
        for element in root.iter():
            if "id" in element.attrib:
                self._by_id.setdefault(element.attrib["id"].strip(), []).append(element)

    def place(self, element: Element) -> Place:
        """The line of an element."""
        return Place(self.file, row=xml.line_of(element))

    def find(self, parent: Element | None, path: str) -> Element | None:
        """The first element at a path. A second one stays unread."""
        if parent is None:
            return None
        found = parent.find(path)
        if found is not None:
            self._read.add(found)
        return found

    def find_all(self, parent: Element, path: str) -> list[Element]:
        """Every element at a path."""
        found = parent.findall(path)
        self._read.update(found)
        return found

    def text(self, parent: Element | None, path: str) -> str:
        """The text at a path; empty if there is none."""
        found = self.find(parent, path)
        return "" if found is None else text_of(found)

    def number(self, element: Element | None) -> float | None:
        """An element's number as it is written, whatever its unit."""
        if element is None:
            return None
        return entries.number(element.text or "", self.place(element))

    def settle(self, element: Element | None) -> None:
        """Mark an element as read, with all that is in it."""
        if element is not None:
            self._read.update(element.iter())

    def was_read(self, element: Element) -> bool:
        """Whether a look-up has found this element."""
        return element in self._read

    def target(self, reference: Element | None) -> Element | None:
        """The one element of this file that a reference names, if there is one."""
        if reference is None or is_external(reference):
            return None
        return self.with_id(text_of(reference))

    def with_id(self, key: str) -> Element | None:
        """The element with this id, unless none has it, or several."""
        found = self._by_id.get(key, [])
        return found[0] if len(found) == 1 else None

    def follow(self, parent: Element, tag: str, ending: str) -> Element | None:
        """Where a reference that is needed leads; None if it leads to another file.

        `ending` is how the tag of its target must end.
        """
        reference = self.find(parent, tag)
        if reference is not None and is_external(reference):
            return None
        found = self.target(reference)
        if found is not None and found.tag.endswith(ending):
            return found
        key = self.text(parent, tag)
        if len(self._by_id.get(key, [])) > 1:
            raise refusal(self.place(parent), "qif.shared_id", tag=tag, id=key)
        raise refusal(self.place(parent), "qif.leads_nowhere", tag=tag, id=key)

    def unread(self, parent: Element) -> Iterator[Element]:
        """The outermost elements under `parent` that say something, and of which nothing was read."""
        for child in parent:
            if is_descriptive(child.tag):
                continue
            if not self._read.isdisjoint(child.iter()):
                yield from self.unread(child)
            elif any(map(_says_something, child.iter())):
                yield child


def _says_something(element: Element) -> bool:
    return bool(text_of(element) or element.attrib.keys() - _BOOKKEEPING)
