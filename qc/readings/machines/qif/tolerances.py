"""The limits that a characteristic's definition and nominal give."""

from dataclasses import dataclass, field, replace
from enum import StrEnum
from xml.etree.ElementTree import Element

from qc.core.numbers import clean
from qc.core.units import factor
from qc.readings.machines.entries import limit_at
from qc.readings.machines.qif.document import FALSE, TRUE, Document
from qc.readings.machines.qif.units import Scale
from qc.readings.table import Hints, Stated
from qc.wording import Message

POINT_PROFILE = "PointProfile"

_WITHOUT_TOLERANCE = ("BASIC_OR_TED", "BASIC", "REFERENCE_OR_AUXILIARY", "REFERENCE", "SET")


class Condition(StrEnum):
    """A material condition that grants a bonus."""

    MAXIMUM = "MAXIMUM"
    LEAST = "LEAST"


_CONDITIONS = {"MAXIMUM": Condition.MAXIMUM, "LEAST": Condition.LEAST, "REGARDLESS": None, "NONE": None}
"""What MaterialCondition may say."""


@dataclass(frozen=True, kw_only=True)
class Tolerance:
    """Of a characteristic, or of one segment of a composite frame."""

    stated: Stated = field(default_factory=Stated)
    basic: bool = False
    """It has no limits by design."""
    is_set: bool = False
    """Its value is not measured, but set to the nominal."""
    doubt: Message | None = None
    """Why its limits are not known."""
    is_zone: bool = False
    """Its value is the width of a zone, and has no sign."""
    deviations: Stated | None = None
    """The limits of a profile's signed deviations."""
    floats: bool = False
    """A profile's zone may be offset by any amount (OZ)."""
    per_unit: float | None = None
    """The limit of a form over each unit of length or area."""
    condition: Condition | None = None
    most_bonus: float | None = None
    size_definition: Element | None = None


def elsewhere() -> Tolerance:
    """The tolerance of a characteristic that another file defines."""
    return Tolerance(doubt=Message("qif.limits_elsewhere"))


@dataclass(frozen=True, kw_only=True)
class ToleranceReader:
    """Reads the definition of one characteristic."""

    document: Document
    scale: Scale
    hints: Hints
    warnings: list[Message]
    name: str
    kind: str

    def read(self, nominal: Element, definition: Element) -> Tolerance:
        """`definition` may be that of a composite segment."""
        if (roughness := self.scale.at(definition, "RoughnessAverage")) is not None:
            return Tolerance(stated=Stated(upper=roughness), is_zone=True)
        width, per_unit = self._width(definition), self.scale.at(definition, "*/ToleranceValuePerUnit")
        if width is not None and "Profile" in self.kind:
            return self._profile(nominal, definition, width)
        if width is not None or per_unit is not None:
            self._settle_zero_target(nominal)
            zone = Tolerance(stated=Stated(upper=width), is_zone=True, per_unit=per_unit)
            return self._with_material_condition(zone, definition)
        return self._dimension(nominal, definition)

    def _width(self, definition: Element) -> float | None:
        width = self.scale.at(definition, "ToleranceValue")
        if width is None:
            return None
        if width < 0:
            place = self.document.place(definition)
            self.warnings.append(
                Message("warning.negative_tolerance", place=place, name=self.name, zone=width)
            )

        # A zone that widens along its feature stays unread. Only a value beyond its wider end surely fails.
        far_end = definition.find("ToPointToleranceValue")
        if far_end is not None:
            return max(abs(width), self.scale.of(far_end) or 0.0)
        return abs(width)

    def _settle_zero_target(self, nominal: Element) -> None:
        """The schema does not say whether another target moves the zone, so that stays unread."""
        target = nominal.find("TargetValue")
        if not self.document.number(target):
            self.document.settle(target)

    def _profile(self, nominal: Element, definition: Element, width: float) -> Tolerance:
        """OuterDisposition is the zone's upper limit (ASME), and UnequallyDisposedZone its middle (ISO)."""
        self._settle_zero_target(nominal)
        upper = self.scale.at(definition, "OuterDisposition")
        if upper is None:
            upper = clean((self.scale.at(definition, "UnequallyDisposedZone") or 0.0) + width / 2)
        deviations = Stated(0.0, clean(upper - width), upper)

        offset_zone = definition.find("OffsetZone")
        floats = offset_zone is not None and (offset_zone.text or "").strip() in TRUE
        if self.kind == POINT_PROFILE and floats:
            return Tolerance(doubt=Message("qif.floating_point"))
        self.document.settle(offset_zone)
        if self.kind == POINT_PROFILE:
            return Tolerance(stated=deviations, deviations=deviations)
        return Tolerance(stated=Stated(upper=width), is_zone=True, deviations=deviations, floats=floats)

    def _with_material_condition(self, zone: Tolerance, definition: Element) -> Tolerance:
        written = definition.find("MaterialCondition")
        condition = (definition.findtext("MaterialCondition") or "").strip().removesuffix("_RPR")
        if condition in _CONDITIONS:
            self.document.settle(written)

        size = self.document.target(self.document.find(definition, "SizeCharacteristicDefinitionId"))
        most = self.scale.at(definition, "MaximumToleranceValue")
        if most is not None:
            most = max(clean(most - (zone.stated.upper or 0.0)), 0.0)
        return replace(zone, condition=_CONDITIONS.get(condition), most_bonus=most, size_definition=size)

    def _dimension(self, nominal: Element, definition: Element) -> Tolerance:
        document = self.document
        target = self.scale.at(nominal, "TargetValue")
        fit = document.find(definition, "LimitsAndFitsSpecification")
        tolerance = document.find(definition, "Tolerance")
        dimension_type = document.text(definition, "DimensionType")
        untoleranced = document.text(definition, "NonTolerance")
        is_set = "SET" in (dimension_type, untoleranced)

        if dimension_type in _WITHOUT_TOLERANCE:
            document.settle(fit)
            document.settle(tolerance)
            return Tolerance(stated=Stated(target), basic=True, is_set=is_set)
        if tolerance is not None:
            document.settle(fit)
            return self._between(tolerance, target)
        if fit is not None:
            return self._fit(fit, target)
        for holder in (definition, nominal):  # a user-defined unit has its limits in the nominal
            if holder.find("DefinedAsLimit") is not None:
                return self._between(holder, target)
        return Tolerance(stated=Stated(target), basic=bool(untoleranced), is_set=is_set)

    def _between(self, holder: Element, target: float | None) -> Tolerance:
        """MinValue and MaxValue are limits if DefinedAsLimit, and otherwise deviations from the target."""
        as_limit = self.document.text(holder, "DefinedAsLimit")
        values: Element | None = holder
        if holder.find("DefinitionId") is not None:
            values = self.document.follow(holder, "DefinitionId", "")
            if values is None:
                return elsewhere()
        lower = self.scale.at(values, "MinValue", difference=as_limit in FALSE)
        upper = self.scale.at(values, "MaxValue", difference=as_limit in FALSE)

        reversed_limits = lower is not None and upper is not None and lower > upper
        if as_limit not in (*TRUE, *FALSE) or reversed_limits or (lower is None and upper is None):
            return Tolerance(stated=Stated(target), doubt=Message("qif.unclear_limits"))
        if as_limit in TRUE:
            return Tolerance(stated=Stated(target, lower, upper))
        return _around(target, lower, upper)

    def _fit(self, fit: Element, target: float | None) -> Tolerance:
        """As in 10 H7. Whether it is a hole or a shaft is told by zoneVariance, not by the letter's case."""
        letters = self.document.text(fit, "FormVariance")
        cased = {"HOLE": letters.upper(), "SHAFT": letters.lower()}.get(fit.get("zoneVariance", ""), letters)
        name = cased + self.document.text(fit, "Grade").removeprefix("IT")
        if target is None:
            return Tolerance(doubt=Message("qif.no_target"))

        millimetres = factor(self.scale.unit.name, "mm")
        deviations = self.hints.fit(clean(target * millimetres), name) if millimetres else None
        if not millimetres or deviations is None:
            return Tolerance(stated=Stated(target), doubt=Message("qif.unknown_fit", fit=name))
        lower, upper = (limit_at(target, deviation / millimetres) for deviation in deviations)
        return Tolerance(stated=Stated(target, lower, upper))


def _around(target: float | None, lower: float | None, upper: float | None) -> Tolerance:
    """Real files also write limits here, such as 1.8 and 2.2 around 2, and call them deviations."""
    if target is None:
        return Tolerance(doubt=Message("qif.no_target"))
    if lower is not None and upper is not None and lower * upper > 0 and lower <= target <= upper:
        doubt = Message("qif.limits_as_deviations", lower=lower, upper=upper, target=target)
        return Tolerance(stated=Stated(target), doubt=doubt)
    return Tolerance(stated=Stated(target, limit_at(target, lower), limit_at(target, upper)))
