"""What is written around the measurements: events, errors, user attributes, and the statistics' verdicts."""

from xml.etree.ElementTree import Element

from qc.core.text import tidy
from qc.readings.machines.qif.account import Account, Owner
from qc.readings.machines.qif.document import text_of
from qc.wording import Message

STATISTICS = "Statistics"

_IDENTIFIERS = ("AttributeQPId", "AttributeTime")
_COUNTS_OF_FAILS = (
    "NumberOutOfTolerance",
    "NumberOverUpperTolerance",
    "NumberUnderLowerTolerance",
    "NumberFailures",
    "FailurePercentage",
)


def enter_notes(account: Account, holder: Element, owner: Owner, heading: str = "") -> None:
    """Those of a measurement, a component, one run, or all runs."""
    _enter_own_notes(account, holder, owner, heading)
    for tag in ("InspectionTraceability", "Traceability"):
        for traceability in holder.findall(tag):
            _enter_own_notes(account, traceability, owner, heading)


def _enter_own_notes(account: Account, holder: Element, owner: Owner, heading: str) -> None:
    document = account.document
    for child in holder:
        if child.tag == "Attributes":
            for attribute in child:
                account.remark(attribute, _attribute_text(attribute), owner, heading)
        elif child.tag == "NotedEventIds":
            for event in map(document.target, child):
                _enter_event(account, event, owner, heading)
        elif child.tag == "Errors":
            for error in child:
                doubt = Message("qif.error", text=_all_text(error))
                account.doubt(error, doubt, owner, child.tag)
        elif child.tag == "AdditionalChanges":
            document.settle(child)
            account.remark(child, text_of(child), owner, heading)


def enter_other_events(account: Account, holder: Element, owner: Owner) -> None:
    """The events under `holder` that no measurement or component has referred to."""
    for event in holder.iter("NotedEvent"):
        if not account.document.was_read(event):
            _enter_event(account, event, owner, "")


def _enter_event(account: Account, event: Element | None, owner: Owner, heading: str) -> None:
    if event is not None and event.tag == "NotedEvent":
        account.document.settle(event)
        account.remark(event, account.document.text(event, "Description"), owner, heading)


def _all_text(element: Element) -> str:
    return tidy(" ".join(element.itertext()))


def _attribute_text(attribute: Element) -> str:
    value = tidy(attribute.get("value", "")) or _all_text(attribute)
    if not value or attribute.tag in _IDENTIFIERS:
        return ""
    return f"{tidy(attribute.get('name', attribute.tag))}: {value}"


def enter_statistics(account: Account) -> None:
    """Their figures are worked out again from the readings. Their verdicts and counts of fails are kept."""
    for element in account.document.root.iterfind(f"{STATISTICS}//*"):
        if element.find("Status") is not None:
            status = account.status(element)
            if status.may_be_a_fail:
                account.verdict(status.element, status.text, Owner(), STATISTICS)
        if element.tag in _COUNTS_OF_FAILS:
            count = text_of(element) or account.document.text(element, "Value")
            if count.strip("0."):
                account.verdict(element, f"{element.tag} {count}", Owner(), STATISTICS)
