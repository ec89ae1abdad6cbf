"""QIF results, versions 2.1 and 3.0."""

import math
from collections.abc import Iterator, Sequence
from pathlib import PurePath
from xml.etree.ElementTree import Element

import numpy as np

from qc.errors import InputError
from qc.figures import clean
from qc.place import Place
from qc.readings import xml
from qc.readings.file import File, table_of
from qc.readings.machines.entries import Item, Reading, distinct_names, gather, number
from qc.readings.table import GO, NO_GO, Doubt, Fact, Hints, Stated, Table
from qc.text import quoted, tidy
from qc.units import unit_named
from qc.wording import Message

FORMAT = "QIF"

_CLAIMS = {"PASS": GO, "FAIL": NO_GO, "REWORK": NO_GO}
_DOUBTFUL = ("SYSERROR", "INDETERMINATE")
_ANGLES = ("Angle", "AngleBetween", "AngleFrom", "AngularCoordinate", "UserDefinedAngular")
_FACTS = {
    "date": ".//InspectionTraceability/InspectionStart|.//ReportPreparationDate",
    "inspector": ".//InspectionOperator/Name",
}


def recognises(file: File) -> bool:
    return file.text[:20_000].lstrip().startswith("<") and "QIFDocument" in file.text[:20_000]


def read(files: Sequence[File], hints: Hints) -> list[Table]:
    tables = [table_of([file], FORMAT) for file in files]
    for file, table in zip(files, tables, strict=True):
        _Document(file.path, xml.parse(file.text, file.path), table).read()
    return tables


def _text(element: Element | None, path: str) -> str:
    return "" if element is None else tidy(element.findtext(path) or "")


def _kind(element: Element) -> str:
    return element.tag.partition("Characteristic")[0]


def _features(measurement: Element) -> list[str]:
    return [
        (i.text or "").strip()
        for tag in ("Actual", "Measurement")
        for i in measurement.findall(f"Feature{tag}Ids/Id")
    ]


class _Document:
    def __init__(self, file: str, root: Element, table: Table) -> None:
        self.file, self.root, self.table = file, root, table
        self.by_id = {element.attrib["id"]: element for element in root.iter() if "id" in element.attrib}
        self.items: dict[Element, Item] = {}
        listed = [element for element in root.iter() if element.tag.endswith("CharacteristicItem")]
        self.names = distinct_names({item: self._names(item) for item in listed})

    def read(self) -> None:
        results = list(self.root.iter("MeasurementResults"))
        if not results:
            raise InputError(
                f"{self.file}: this QIF file holds no MeasurementResults; export the results, not the plan"
            )
        entries: list[tuple[Item, Reading]] = []
        stem = PurePath(self.file).stem
        for count, result in enumerate(results, 1):
            component = self.by_id.get(
                _text(result, "ActualComponentIds/Id") or _text(result, "ActualComponentId")
            )
            name = _text(component, "SerialNumber") or (stem if len(results) == 1 else f"{stem} {count}")
            part = self.table.part(name, _text(component, ".//LotNumber") or _text(result, ".//LotNumber"))
            self.table.claim(part, self._claim(result, "InspectionStatus/*", part), self._place(result))
            entries += self._entries(result, part)
        self.table.series += gather(Place(self.file), entries)
        for key, paths in _FACTS.items():
            if text := next(filter(None, (_text(self.root, path) for path in paths.split("|"))), ""):
                self.table.facts.append(Fact(key, text, Place(self.file)))

    def _place(self, element: Element) -> Place:
        return Place(self.file, row=int(element.attrib["line"]))

    def _follow(self, element: Element, reference: str) -> Element:
        key = _text(element, reference)
        if key not in self.by_id:
            raise InputError(
                f"{self._place(element)}: {reference} {quoted(key)} leads nowhere in this file; "
                "export the results together with their characteristics"
            )
        return self.by_id[key]

    def _number(self, element: Element, path: str) -> float | None:
        found = element.find(path)
        return None if found is None else number(found.text or "", self._place(found))

    def _names(self, item: Element) -> tuple[str, ...]:
        name = _text(item, "Name").replace("-NONE-", "")
        feature = _text(self.by_id.get(_text(item, "FeatureItemIds/Id")), "FeatureName")
        return (
            name,
            f"{feature}.{name or _kind(item)}" if feature else "",
            f"{name or _kind(item)} #{item.get('id')}",
        )

    def _entries(self, result: Element, part: int) -> Iterator[tuple[Item, Reading]]:
        measurements = [
            (element, self._item(element), self._value(element))
            for element in result.iter()
            if element.tag.endswith(("CharacteristicActual", "CharacteristicMeasurement"))
        ]
        sizes: dict[str, tuple[float, float]] = {}
        for element, item, value in measurements:
            lower, upper = item.stated.lower, item.stated.upper
            if (
                _kind(element) in ("Diameter", "Width")
                and value is not None
                and lower is not None
                and upper is not None
            ):
                inside = min(max(value, lower), upper)
                for feature in _features(element):
                    above, below = sizes.get(feature, (math.inf, math.inf))
                    sizes[feature] = min(above, inside - lower), min(below, upper - inside)
        for element, item, value in measurements:
            claim = self._claim(element, "Status/*", part)
            entry = Reading(part, math.nan if value is None else value, int(element.attrib["line"]), claim)
            features = _features(element)
            if item.stated.lower is None and len(features) == 1 and features[0] in sizes:
                above, below = sizes[features[0]]
                entry = entry._replace(
                    bonus=self._bonus(element, above, below), above_lower=above, below_upper=below
                )
            yield item, entry

    def _claim(self, element: Element, path: str, part: int) -> int:
        status = _text(element, path)
        if status in _DOUBTFUL:
            self.table.doubts.append(Doubt(np.array([part]), self._place(element), status))
        return _CLAIMS.get(status, 0)

    def _value(self, measurement: Element) -> float | None:
        if _kind(measurement) == "UserDefinedAttribute":
            return None
        value, written = self._number(measurement, "Value"), measurement.find("Value")
        own = written is not None and (written.get("linearUnit") or written.get("angularUnit"))
        if own and unit_named(own) != self._unit(measurement):
            raise InputError(
                f"{self._place(measurement)}: this value has a unit of its own, {quoted(own)}; export the"
                " file in one unit"
            )
        return value

    def _definition(self, measurement: Element) -> tuple[Element, Element]:
        nominal = self._follow(self._follow(measurement, "CharacteristicItemId"), "CharacteristicNominalId")
        return nominal, self._follow(nominal, "CharacteristicDefinitionId")

    def _bonus(self, measurement: Element, above_lower: float, below_upper: float) -> float:
        """Where the file does not say whether the feature is a hole or a shaft, the smaller of the two."""
        definition = self._definition(measurement)[1]
        condition = _text(definition, "MaterialCondition")
        if not condition.startswith(("MAXIMUM", "LEAST")):
            return 0.0
        feature = self.by_id.get(_features(measurement)[0])
        for reference in ("FeatureItemId", "FeatureNominalId", "FeatureDefinitionId"):
            feature = self.by_id.get(_text(feature, reference))
        side = _text(feature, "InternalExternal")
        bonus = min(above_lower, below_upper)
        if side in ("INTERNAL", "EXTERNAL"):
            bonus = above_lower if (side == "INTERNAL") == condition.startswith("MAXIMUM") else below_upper
        most = self._number(definition, "MaximumToleranceValue")
        return clean(
            bonus
            if most is None
            else min(bonus, max(most - abs(self._number(definition, "ToleranceValue") or 0), 0))
        )

    def _unit(self, measurement: Element) -> str | None:
        tag = "AngularUnit" if _kind(measurement) in _ANGLES else "LinearUnit"
        units = self.root.find("FileUnits/PrimaryUnits")
        name = _text(units, f"PMI{tag}/UnitName") or _text(units, f"{tag}/UnitName")
        return (unit_named(name) or name) if name else "deg" if tag == "AngularUnit" else None

    def _item(self, measurement: Element) -> Item:
        item = self._follow(measurement, "CharacteristicItemId")
        if item not in self.items:
            name = self.names.get(item) or self._names(item)[-1]
            nominal, definition = self._definition(measurement)
            stated = self._stated(name, nominal, definition)
            feature = _text(self.by_id.get(_text(item, "FeatureItemIds/Id")), "FeatureName")
            kind = _kind(measurement)
            self.items[item] = Item(
                name,
                stated,
                self._unit(measurement),
                also=(f"{feature}.{kind}",) if feature else (),
                basic=not stated.limited
                and (
                    definition.find("NonTolerance") is not None
                    or _text(measurement, "Status/*").startswith("BASIC")
                ),
                position=kind == "Position",
            )
        return self.items[item]

    def _stated(self, name: str, nominal: Element, definition: Element) -> Stated:
        target, zone = self._number(nominal, "TargetValue"), self._number(definition, "ToleranceValue")
        if zone is not None:
            if zone < 0:
                self.table.warnings.append(
                    Message("warning.negative_tolerance", place=self._place(definition), name=name, zone=zone)
                )
            zone = abs(zone)
            if _kind(definition) != "PointProfile":
                return Stated(None, None, zone)
            outer = self._number(definition, "OuterDisposition")  # a point's deviation has a sign
            upper = zone / 2 if outer is None else outer
            return Stated(0.0, clean(upper - zone), upper)
        holder = next(
            (
                e
                for e in (definition.find("Tolerance"), definition, nominal)
                if e is not None and e.find("DefinedAsLimit") is not None
            ),
            definition,
        )
        values = self._follow(holder, "DefinitionId") if holder.find("DefinitionId") is not None else holder
        limits = [self._number(values, tag) for tag in ("MinValue", "MaxValue")]
        if _text(holder, "DefinedAsLimit") in ("true", "1"):
            return Stated(target, *limits)
        if target is None:
            return Stated()
        return Stated(target, *(None if limit is None else clean(target + limit) for limit in limits))
