"""The steps of reading a QIF file, in their order."""

from collections.abc import Sequence
from xml.etree.ElementTree import Element

from qc.core.errors import refusal
from qc.core.place import Place
from qc.readings import xml
from qc.readings.file import File, table_of
from qc.readings.machines.qif import notes
from qc.readings.machines.qif.account import Account, Owner
from qc.readings.machines.qif.bonus import grant_bonuses
from qc.readings.machines.qif.characteristics import Characteristics
from qc.readings.machines.qif.document import Document
from qc.readings.machines.qif.measurements import Measurement, MeasurementReader
from qc.readings.machines.qif.parts import Parts
from qc.readings.machines.qif.series import series_of
from qc.readings.machines.qif.vocabulary import MEASUREMENTS
from qc.readings.table import Fact, Hints, Table
from qc.wording import Message

FORMAT = "QIF"

_HEAD = 20_000
"""The root element opens within so many characters."""
_RESULTS = ("Results", "MeasurementsResults")
_COUNTED_LISTS = ("MeasurementResultsSet", "CharacteristicMeasurements", "CharacteristicActuals")
_FACTS = {
    "date": (".//InspectionTraceability/InspectionStart", ".//ReportPreparationDate"),
    "inspector": (".//InspectionOperator/Name",),
}


def recognises(file: File) -> bool:
    """Whether a file is XML with a QIFDocument."""
    head = file.text[:_HEAD]
    return head.lstrip().startswith("<") and "QIFDocument" in head


def read(files: Sequence[File], hints: Hints) -> list[Table]:
    """A table for each file."""
    return [_read_file(file, hints) for file in files]


def _read_file(file: File, hints: Hints) -> Table:
    document = Document(file.path, xml.parse(file.text, file.path))
    runs = list(document.root.iter("MeasurementResults"))
    if not runs:
        raise refusal(Place(file.path), "qif.no_results")

    table = table_of([file], FORMAT)
    account = Account(document, table)
    characteristics = Characteristics(document, hints, table.warnings)
    parts = Parts(account, runs)
    measurements = []
    for run in runs:
        measurements += _read_run(account, run, parts, characteristics, hints)
    table.series += series_of(file.path, measurements, hints)

    parts.enter_unmeasured()
    notes.enter_statistics(account)
    _enter_the_rest(account)
    _warn_of_gaps(account, [name for name in characteristics.never_measured() if not hints.ignores(name)])
    table.facts += _facts(document)
    return table


def _read_run(
    account: Account, run: Element, parts: Parts, characteristics: Characteristics, hints: Hints
) -> list[Measurement]:
    """One MeasurementResults."""
    elements = [element for element in run.iter() if element.tag.endswith(MEASUREMENTS)]
    whole, owners = parts.of_run(run, elements)
    by_part: dict[Owner, list[Measurement]] = {}
    for element, owner in zip(elements, owners, strict=True):
        characteristic = characteristics.of(element)
        reader = MeasurementReader(
            account=account, hints=hints, element=element, characteristic=characteristic, owner=owner
        )
        by_part.setdefault(owner, []).append(reader.read())
    measurements = []
    for of_one_part in by_part.values():
        grant_bonuses(account, of_one_part)
        measurements += of_one_part
    _enter_rest_of_run(account, run, whole)
    return measurements


def _enter_rest_of_run(account: Account, run: Element, owner: Owner) -> None:
    """The verdicts on its groups of characteristics, and whatever no measurement has read."""
    for group in run.iter("CharacteristicGroupStatus"):
        status = account.status(group)
        if status.may_be_a_fail:
            account.verdict(status.element, status.text, owner, group.tag)
    _enter_notes_and_unread(account, run, owner)


def _enter_notes_and_unread(account: Account, holder: Element, owner: Owner) -> None:
    notes.enter_notes(account, holder, owner)
    notes.enter_other_events(account, holder, owner)
    for element in account.document.unread(holder):
        account.unread(element, owner)


def _enter_the_rest(account: Account) -> None:
    """What stands in the results but in no run, and any measurement that stands elsewhere."""
    document = account.document
    for results in document.root:
        if results.tag in _RESULTS:
            _enter_notes_and_unread(account, results, Owner())
    for element in document.root.iter():
        if element.tag.endswith(MEASUREMENTS) and not any(map(document.was_read, element)):
            account.unread(element, Owner())


def _warn_of_gaps(account: Account, never_measured: list[str]) -> None:
    """Characteristics without a measurement, and lists that are shorter than they say."""
    document = account.document
    if never_measured:
        warning = Message("qif.never_measured", place=Place(document.file), names=never_measured)
        account.table.warnings.append(warning)
    for tag in _COUNTED_LISTS:
        for element in document.root.iter(tag):
            count = element.get("n", "")
            if count.isdecimal() and float(count) > len(element):
                account.warn("qif.short_list", element, tag, stated=count, found=len(element))


def _facts(document: Document) -> list[Fact]:
    facts = []
    for key, paths in _FACTS.items():
        texts = (document.text(document.root, path) for path in paths)
        if text := next(filter(None, texts), ""):
            facts.append(Fact(key, text, Place(document.file)))
    return facts
