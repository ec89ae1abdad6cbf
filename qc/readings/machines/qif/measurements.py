"""One measurement of a characteristic on a part: its values, its status, and what else it says."""

import math
from dataclasses import dataclass, field
from xml.etree.ElementTree import Element

from qc.core.text import caseless
from qc.readings import cells, xml
from qc.readings.machines.entries import NO_CLAIM
from qc.readings.machines.qif.account import Account, Owner, Status, unread_doubt
from qc.readings.machines.qif.characteristics import SEGMENTS, Characteristic, segment_of
from qc.readings.machines.qif.document import TRUE, text_of
from qc.readings.machines.qif.notes import enter_notes
from qc.readings.machines.qif.parts import feature_references
from qc.readings.machines.qif.tolerances import Tolerance
from qc.readings.machines.qif.values import Value, ValueReader
from qc.readings.table import GO, NO_GO, Hints, Stated
from qc.wording import Message

_ATTRIBUTE = "UserDefinedAttribute"
_GO_OR_NO_GO_KINDS = (_ATTRIBUTE, "Thread")


@dataclass(kw_only=True)
class Measurement:
    """A characteristic's measurement, or one composite segment of it."""

    element: Element
    characteristic: Characteristic
    tolerance: Tolerance
    owner: Owner
    values: list[Value]
    claim: int
    basic: bool
    """Its values without limits are information."""
    features: list[str]
    """The ids of its feature items."""
    suffix: str = ""
    segments: list["Measurement"] = field(default_factory=list)
    stated_bonus: float | None = None
    bonus: float = 0.0
    above_lower: float = math.nan
    below_upper: float = math.nan
    """How far the size of its feature lies from each limit."""

    @property
    def with_segments(self) -> list["Measurement"]:
        """Itself, and then the lower rows of its composite frame."""
        return [self, *self.segments]


@dataclass(frozen=True, kw_only=True)
class MeasurementReader:
    """Reads one CharacteristicMeasurement, and accounts for all that is in it."""

    account: Account
    hints: Hints
    element: Element
    characteristic: Characteristic
    owner: Owner

    def read(self) -> Measurement:
        """The measurement, with its composite segments but as yet without a bonus."""
        measurement = self._segment(self.element, self.characteristic.tolerance, "")
        for number in SEGMENTS:
            segment, tolerance = segment_of(self.element, number), self.characteristic.segments.get(number)
            if segment is not None:
                self.account.document.find(self.element, segment.tag)
                measurement.segments.append(
                    self._segment(segment, tolerance or Tolerance(), f".segment{number}")
                )
            elif tolerance is not None:
                self._doubt(self.element, Message("qif.no_segment", number=number))

        self._enter_other_verdicts(measurement.claim)
        self._enter_description()
        enter_notes(self.account, self.element, self.owner, self.characteristic.name)
        self._enter_doubts()
        return measurement

    def _doubt(self, element: Element, doubt: Message) -> None:
        self.account.doubt(element, doubt, self.owner, self.characteristic.name)

    def _verdict(self, element: Element, text: str) -> None:
        self.account.verdict(element, text, self.owner, self.characteristic.name)

    def _segment(self, element: Element, tolerance: Tolerance, suffix: str) -> Measurement:
        characteristic = self.characteristic
        status = self.account.status(element)
        claim = status.claim
        if characteristic.kind == _ATTRIBUTE:
            claim = self._attribute_claim(status)
            values = [Value(math.nan, xml.line_of(element), Stated())]
        else:
            values = ValueReader(
                account=self.account,
                element=element,
                characteristic=characteristic,
                tolerance=tolerance,
                owner=self.owner,
            ).read()

        # A FAIL on a value with limits is a claim, which the supplier check compares with those limits.
        unlimited = all(not value.stated.limited and not math.isnan(value.number) for value in values)
        if status.is_unclear or (claim == NO_GO and unlimited):
            self._verdict(status.element, status.text)

        by_design = tolerance.basic or tolerance.per_unit is not None or status.text.startswith("BASIC")
        return Measurement(
            element=element,
            characteristic=characteristic,
            tolerance=tolerance,
            owner=self.owner,
            values=values,
            claim=claim,
            basic=by_design or characteristic.kind in _GO_OR_NO_GO_KINDS,
            features=self._features(),
            suffix=suffix,
            stated_bonus=self._stated_bonus(element, tolerance),
        )

    def _attribute_claim(self, status: Status) -> int:
        """A word among the FailValues fails, whatever the status says."""
        characteristic = self.characteristic
        text = self.account.document.text(self.element, "Value")
        if not caseless(text):
            if status.claim == NO_CLAIM:
                self._doubt(self.element, Message("qif.no_result"))
            return status.claim

        said = self._meaning_of(text)
        if said == NO_GO and status.claim == GO:
            self.account.warn("qif.passed_fail_value", self.element, characteristic.name, text=text)
        if NO_GO in (said, status.claim):
            return NO_GO
        if said == GO:
            return GO
        if status.claim == GO and not characteristic.pass_values:
            self.account.remark(self.element, text, self.owner, characteristic.name)
            return GO
        self._doubt(self.element, Message("qif.unlisted_word", text=text))
        return status.claim

    def _meaning_of(self, text: str) -> int:
        """By the nominal's lists, or else in plain language. Where it lists PassValues, no other passes."""
        characteristic, word = self.characteristic, caseless(text)
        if word in characteristic.fail_values:
            return NO_GO
        if word in characteristic.pass_values:
            return GO
        plain_meaning = Status(text, self.element).claim
        if plain_meaning == GO and characteristic.pass_values:
            return NO_CLAIM
        return plain_meaning

    def _features(self) -> list[str]:
        """Those that were measured; or else those of the item."""
        document = self.account.document
        references = []
        for reference in feature_references(self.account, self.element):
            to_item = document.find(document.target(reference), "FeatureItemId")
            references.append(reference if to_item is None else to_item)
        if not references and self.characteristic.item is not None:
            references = self.characteristic.item.findall("FeatureItemIds/Id")
        return [f"{text_of(reference)} {reference.get('xId', '')}".strip() for reference in references]

    def _stated_bonus(self, element: Element, tolerance: Tolerance) -> float | None:
        """Of a pattern with a bonus for each feature, the smallest."""
        if not tolerance.is_zone:
            return None
        document = self.account.document
        written = document.find_all(element, "Bonus") + document.find_all(element, "ZoneDataSet/*/Bonus")
        numbers = [self.characteristic.scale.of(bonus) for bonus in written]
        return min((number for number in numbers if number is not None), default=None)

    def _enter_other_verdicts(self, claim: int) -> None:
        """A measurement that is not failed may still name a non-conformance report, or a failed datum."""
        document = self.account.document
        datums = document.find(self.element, "DatumsOk")
        report = document.find(self.element, "NonConformanceDesignator")
        if claim == NO_GO:
            return
        if datums is not None and text_of(datums) not in TRUE:
            self._verdict(datums, f"{datums.tag} {text_of(datums)}")
        if report is not None and _names_a_report(text_of(report)):
            self._verdict(report, f"{report.tag} {text_of(report)}")

    def _enter_description(self) -> None:
        """It is a remark, unless it only repeats what the characteristic is."""
        document, characteristic = self.account.document, self.characteristic
        text = document.text(self.element, "Description")
        if text not in (characteristic.name, document.text(characteristic.item, "Description")):
            self.account.remark(self.element, text, self.owner, characteristic.name)

    def _enter_doubts(self) -> None:
        """Limits that we cannot tell do not matter where the spec has its own."""
        characteristic = self.characteristic
        in_spec = any(map(self.hints.known, (characteristic.name, *characteristic.also)))
        if characteristic.tolerance.doubt and not in_spec:
            self._doubt(self.element, characteristic.tolerance.doubt)
        if characteristic.tolerance.is_set and in_spec:
            self._doubt(self.element, Message("qif.set_not_measured"))
        for element in characteristic.unread:  # another item may share it, so it is not marked as read
            self._doubt(element, unread_doubt(element))
        for element in self.account.document.unread(self.element):
            self.account.unread(element, self.owner, characteristic.name)


def _names_a_report(designator: str) -> bool:
    """Real files write NA or 0 beside a value that conforms."""
    cell = cells.parse(designator)
    return cell.kind not in (cells.Kind.BLANK, cells.Kind.NOT_TAKEN) and cell.value != 0
