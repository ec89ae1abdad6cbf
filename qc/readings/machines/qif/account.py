"""What a QIF file says beside its readings, entered in the ledger: statuses, remarks and doubts."""

from dataclasses import dataclass, field
from typing import NamedTuple
from xml.etree.ElementTree import Element

from qc.readings import cells, ledger
from qc.readings.ledger import NO_PART, Role
from qc.readings.machines.entries import NO_CLAIM
from qc.readings.machines.qif.document import Document, text_of
from qc.readings.table import GO, NO_GO, Table
from qc.wording import Message

_CLAIMS = {"PASS": GO, "FAIL": NO_GO, "REWORK": NO_GO}
_NO_VERDICT = (
    "",
    "BASIC",
    "BASIC_OR_TED",
    "INFORMATIONAL",
    "NOT_ANALYZED",
    "NOT_CALCULATED",
    "UNDEFINED",
    "UNKNOWN",
)
"""The machine did not judge. That leaves the values to us, and holds nothing."""


class Owner(NamedTuple):
    """Whom something is said of: a part, a lot, or by default every lot of the file."""

    part: int = NO_PART
    lot: str = ""


class Status(NamedTuple):
    """A status as the file writes it."""

    text: str
    element: Element

    @property
    def claim(self) -> int:
        """GO or NO_GO for a clear verdict, which may be free text such as OK."""
        if self.text in _CLAIMS:
            return _CLAIMS[self.text]
        word = cells.parse(self.text).kind
        return word if word in (GO, NO_GO) else NO_CLAIM

    @property
    def may_be_a_fail(self) -> bool:
        """It is a fail, or is unclear."""
        return self.claim == NO_GO or self.is_unclear

    @property
    def is_unclear(self) -> bool:
        """It may mean a fail, as SYSERROR and most free text do."""
        return self.claim == NO_CLAIM and self.text not in _NO_VERDICT


def unread_doubt(element: Element) -> Message:
    """The doubt that names an element which we do not understand."""
    return Message("qif.unread", tag=element.tag)


@dataclass
class Account:
    """Writes a file's ledger. What many parts of a lot repeat is entered once."""

    document: Document
    table: Table
    _entered: set[tuple[object, ...]] = field(default_factory=set)

    def status(self, holder: Element, tag: str = "Status") -> Status:
        """The status under `tag`, be it one of the schema's words or free text."""
        element = self.document.find(holder, f"{tag}/*")
        if element is None:
            element = self.document.find(holder, tag)
        if element is None:
            return Status("", holder)
        return Status(text_of(element), element)

    def verdict(self, element: Element, text: str, owner: Owner, heading: str = "") -> None:
        """A status that is no pass. A failed reading must explain it."""
        if self._is_new(Role.VERDICT, owner, heading, text):
            self._enter(Role.VERDICT, element, text, owner, heading)

    def remark(self, element: Element, text: str, owner: Owner, heading: str = "") -> None:
        """Free text, for page one."""
        if text and self._is_new(Role.REMARK, owner, heading, text):
            self._enter(Role.REMARK, element, text, owner, heading)

    def doubt(self, element: Element, doubt: Message, owner: Owner, heading: str) -> None:
        """Something that we cannot judge. It holds the lot, unless the spec ignores `heading`."""
        if self._is_new(Role.UNREAD, owner.lot, heading, repr(doubt)):
            self._enter(Role.UNREAD, element, text_of(element) or element.tag, owner, heading, doubt)

    def unread(self, element: Element, owner: Owner, heading: str = "") -> None:
        """An element that no step has read. It is named only this once."""
        self.document.settle(element)
        self.doubt(element, unread_doubt(element), owner, heading or element.tag)

    def warn(self, key: str, element: Element, name: str, **values: object) -> None:
        """A warning on a characteristic, at the first place that calls for it."""
        if self._is_new(key, name):
            self.table.warnings.append(Message(key, place=self.document.place(element), name=name, **values))

    def _is_new(self, *key: object) -> bool:
        is_new = key not in self._entered
        self._entered.add(key)
        return is_new

    def _enter(
        self,
        role: Role,
        element: Element,
        text: str,
        owner: Owner,
        heading: str,
        doubt: Message | None = None,
    ) -> None:
        place = self.document.place(element)
        self.table.ledger.append(
            ledger.single(role, place, text, part=owner.part, lot=owner.lot, heading=heading, doubt=doubt)
        )
