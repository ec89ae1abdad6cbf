"""The units of a QIF file. Any single number may have a unit of its own."""

import math
from dataclasses import dataclass
from xml.etree.ElementTree import Element

from qc.core.errors import refusal
from qc.core.numbers import clean
from qc.core.units import factor, unit_named
from qc.readings.machines.qif.document import Document
from qc.wording import Message

LINEAR, ANGULAR, USER_DEFINED = "Linear", "Angular", "Unit"
"""Quantities, as QIF's tags spell them."""

_SI_UNITS = {
    LINEAR: "m",
    ANGULAR: "rad",
    "Force": "N",
    "Area": "m²",
    "Mass": "kg",
    "Pressure": "Pa",
    "Speed": "m/s",
    "Temperature": "K",
    "Time": "s",
}
_OUR_UNITS = {LINEAR: "mm", ANGULAR: "deg", "Force": "N"}
"""The quantities that a spec can convert, and what their unusual units are turned into."""

_ANGULAR_KINDS = ("Angle", "AngleBetween", "AngleFrom", "AngularCoordinate")
_SAME_FACTOR = 1e-3
"""Files round their factors, as in 0.01745 for a degree."""


@dataclass(frozen=True)
class Unit:
    """A number in it is (number + offset) × factor in the SI unit."""

    name: str
    factor: float | None = None
    offset: float = 0.0
    assumed: bool = False
    """The file does not state it."""


def quantity_of(kind: str) -> str:
    """What a kind of characteristic measures."""
    if kind in _ANGULAR_KINDS:
        return ANGULAR
    quantity = kind.removeprefix("UserDefined")
    if quantity in _SI_UNITS or quantity == USER_DEFINED:
        return quantity
    return LINEAR


def _known(name: str, quantity: str) -> Unit | None:
    """The unit of a quantity that a name spells. A minute of time is no minute of arc."""
    ours = unit_named(name)
    if ours is None or quantity not in _OUR_UNITS:
        return None
    size = factor(ours, _SI_UNITS[quantity])
    return None if size is None else Unit(ours, size)


def _own_unit(element: Element) -> str:
    """As in linearUnit="inch", or unitName="HRC"."""
    for attribute, name in element.attrib.items():
        if attribute.endswith("Unit") or attribute == "unitName":
            return name.strip()
    return ""


class Units:
    """What FileUnits declares. Without it, lengths are in the spec's unit and angles in degrees."""

    def __init__(self, document: Document, spec_unit: str, warnings: list[Message]) -> None:
        self._document = document
        self._warnings = warnings
        self._declared: dict[tuple[str, str], Unit] = {}
        self._primary: dict[str, Unit] = {}
        for quantity, si_name in _SI_UNITS.items():
            self._primary[quantity] = Unit(si_name, 1.0)
            for element in document.root.findall(f"FileUnits/OtherUnits/{quantity}Unit"):
                self._declare(element, quantity)

        # The schema's defaults are metres and radians, but real files without FileUnits are in millimetres.
        mixed = document.root.find(".//*[@linearUnit]") is not None
        self._primary[LINEAR] = Unit(spec_unit, factor(spec_unit, "m"), assumed=not mixed)
        self._primary[ANGULAR] = Unit("deg", factor("deg", "rad"), assumed=True)

        for quantity in _SI_UNITS:
            for tag in (f"{quantity}Unit", f"PMI{quantity}Unit"):  # the second overrides the first
                for element in document.root.findall(f"FileUnits/PrimaryUnits/{tag}[UnitName]"):
                    self._primary[quantity] = self._declare(element, quantity)

    def _declare(self, element: Element, quantity: str) -> Unit:
        document = self._document
        name = document.text(element, "UnitName")
        size = document.number(element.find("UnitConversion/Factor")) or None
        if size is None and name == document.text(element, "SIUnitName"):
            size = 1.0
        unit = _known(name, quantity)
        if unit is None:
            unit = Unit(name, size, document.number(element.find("UnitConversion/Offset")) or 0.0)
        elif size and not math.isclose(size, unit.factor or 0.0, rel_tol=_SAME_FACTOR):
            self._warnings.append(Message("qif.odd_factor", place=document.place(element), unit=name))
        self._declared[quantity, name] = unit
        return unit

    def scale(self, quantity: str, *holders: Element) -> "Scale":
        """The scale of one characteristic. A user-defined unit is the first that `holders` name."""
        if quantity == USER_DEFINED:
            names = (_own_unit(element) for holder in holders for element in holder)
            unit = self.named(next(filter(None, names), ""), quantity)
            return Scale(self._document, self, quantity, default=unit, unit=unit)
        default = unit = self._primary[quantity]
        if quantity in _OUR_UNITS and default.factor and not _known(default.name, quantity):
            unit = self.named(_OUR_UNITS[quantity], quantity)
        return Scale(self._document, self, quantity, default=default, unit=unit)

    def named(self, name: str, quantity: str) -> Unit:
        """A unit that the file declares or that we know; or else one that converts to no other."""
        if quantity == USER_DEFINED:
            return Unit(unit_named(name) or name)
        return self._declared.get((quantity, name)) or _known(name, quantity) or Unit(name)


@dataclass(frozen=True)
class Scale:
    """Reads all the numbers of a characteristic in one unit."""

    document: Document
    units: Units
    quantity: str
    default: Unit
    """That of a number which names none."""
    unit: Unit
    """That of the results."""

    @property
    def label(self) -> str | None:
        """The unit of the series; None leaves it to the spec."""
        if self.quantity == LINEAR and self.unit.assumed:
            return None
        return self.unit.name or None

    def at(self, parent: Element | None, path: str, *, difference: bool = False) -> float | None:
        """The number at a path, if there is one."""
        element = self.document.find(parent, path)
        return None if element is None else self.of(element, difference=difference)

    def of(self, element: Element, *, difference: bool = False) -> float | None:
        """An element's number. A `difference` of temperatures is converted without the offset."""
        number = self.document.number(element)
        given = self.default
        if name := _own_unit(element):
            given = self.units.named(name, self.quantity)
        if number is None or given.name == self.unit.name:
            return number
        if given.factor is None or self.unit.factor is None:
            place = self.document.place(element)
            raise refusal(place, "qif.unknown_unit", unit=given.name, wanted=self.unit.name)
        if difference:
            return clean(number * given.factor / self.unit.factor)
        return clean((number + given.offset) * given.factor / self.unit.factor - self.unit.offset)
