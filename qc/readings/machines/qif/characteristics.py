"""The characteristics of a QIF file: an item's name, with the tolerance that it leads to."""

from dataclasses import dataclass, field, replace
from xml.etree.ElementTree import Element

from qc.core.text import caseless
from qc.readings.machines.entries import distinct_names
from qc.readings.machines.qif.document import Document, kind_of
from qc.readings.machines.qif.tolerances import Tolerance, ToleranceReader, elsewhere
from qc.readings.machines.qif.units import ANGULAR, Scale, Units, quantity_of
from qc.readings.table import Hints
from qc.wording import Message

SEGMENTS = {2: "SecondCompositeSegment", 3: "ThirdCompositeSegment", 4: "FourthCompositeSegment"}
"""How the tags of the lower rows of a composite frame begin."""


@dataclass(frozen=True, kw_only=True)
class Characteristic:
    """All that the file says of one item, apart from its measurements."""

    name: str
    kind: str
    scale: Scale
    tolerance: Tolerance
    also: tuple[str, ...] = ()
    item: Element | None = None
    definition: Element | None = None
    segments: dict[int, Tolerance] = field(default_factory=dict)
    pass_values: frozenset[str] = frozenset()
    fail_values: frozenset[str] = frozenset()
    unread: tuple[Element, ...] = ()
    """What we do not understand of its item, nominal and definition."""


def segment_of(parent: Element, number: int) -> Element | None:
    """One row of a composite frame, in a definition or in a measurement."""
    return next((child for child in parent if child.tag.startswith(SEGMENTS[number])), None)


class Characteristics:
    """Each is read when its first measurement asks for it."""

    def __init__(self, document: Document, hints: Hints, warnings: list[Message]) -> None:
        self._document = document
        self._hints = hints
        self._warnings = warnings
        self._units = Units(document, hints.units, warnings)
        self._by_item: dict[Element, Characteristic] = {}
        self._items = [item for item in document.root.iter() if item.tag.endswith("CharacteristicItem")]
        self._names = distinct_names({item: self._possible_names(item) for item in self._items})

    def of(self, measurement: Element) -> Characteristic:
        """The characteristic that a measurement is of."""
        item = self._document.follow(measurement, "CharacteristicItemId", "CharacteristicItem")
        if item is None:
            return self._of_another_file(measurement)
        if item not in self._by_item:
            self._by_item[item] = self._read(item, measurement)
        return self._by_item[item]

    def never_measured(self) -> list[str]:
        """The names of the items that no measurement has asked for."""
        return [self._names[item] for item in self._items if item not in self._by_item]

    def _feature_name(self, item: Element) -> str:
        feature = self._document.target(item.find("FeatureItemIds/Id"))
        return self._document.text(feature, "FeatureName")

    def _possible_names(self, item: Element) -> tuple[str, ...]:
        """The best first. The last is sure to be the item's alone."""
        name = self._document.text(item, "Name").replace("-NONE-", "")
        label = name or kind_of(item)
        with_id = f"{label} #{item.get('id')}"
        if feature := self._feature_name(item):
            return name, f"{feature}.{label}", with_id
        return name, with_id

    def _of_another_file(self, measurement: Element) -> Characteristic:
        kind = kind_of(measurement)
        number = measurement.findall("CharacteristicItemId")[0].attrib["xId"]
        scale = self._units.scale(quantity_of(kind), measurement)
        return Characteristic(name=f"{kind} #{number}", kind=kind, scale=scale, tolerance=elsewhere())

    def _read(self, item: Element, measurement: Element) -> Characteristic:
        document, kind = self._document, kind_of(measurement)
        feature = self._feature_name(item)
        named = Characteristic(
            name=self._names[item],
            kind=kind,
            also=(f"{feature}.{kind}",) if feature else (),
            item=item,
            scale=self._units.scale(quantity_of(kind), measurement),
            tolerance=elsewhere(),
        )
        nominal = document.follow(item, "CharacteristicNominalId", "CharacteristicNominal")
        if nominal is None:
            return named
        definition = document.follow(nominal, "CharacteristicDefinitionId", "CharacteristicDefinition")
        if definition is None:
            return named

        scale = self._units.scale(quantity_of(kind), nominal, measurement)
        if scale.quantity == ANGULAR and scale.unit.assumed:
            self._warnings.append(Message("qif.degrees_assumed", place=document.place(item), name=named.name))
        defined = self._with_definition(replace(named, scale=scale), nominal, definition)
        unread = [element for holder in (item, nominal, definition) for element in document.unread(holder)]
        return replace(defined, unread=tuple(unread))

    def _with_definition(
        self, named: Characteristic, nominal: Element, definition: Element
    ) -> Characteristic:
        reader = ToleranceReader(
            document=self._document,
            scale=named.scale,
            hints=self._hints,
            warnings=self._warnings,
            name=named.name,
            kind=named.kind,
        )
        tolerance = reader.read(nominal, definition)
        segments = {}
        for number in SEGMENTS:
            if (segment := segment_of(definition, number)) is not None:
                own = reader.read(nominal, segment)
                segments[number] = replace(own, size_definition=tolerance.size_definition)
        return replace(
            named,
            definition=definition,
            tolerance=tolerance,
            segments=segments,
            pass_values=self._words(nominal, "PassValues/StringValue"),
            fail_values=self._words(nominal, "FailValues/StringValue"),
        )

    def _words(self, nominal: Element, path: str) -> frozenset[str]:
        return frozenset(caseless(word.text or "") for word in self._document.find_all(nominal, path))
