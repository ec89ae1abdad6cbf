"""`datum_size`: the bore by whose bonus a pattern's gauge may shift."""

from collections.abc import Mapping
from dataclasses import dataclass, replace

from qc.core.errors import suggestion
from qc.core.text import tidy
from qc.plan import Characteristic, Pattern, Subject
from qc.spec import drawing, model
from qc.spec.faults import Faults
from qc.spec.naming import LostNames
from qc.wording import Message


@dataclass(frozen=True, kw_only=True)
class DatumBores:
    """The sizes of a spec, among which `datum_size` names one."""

    document: model.Document
    subject: Subject | None
    sizes: Mapping[str, Characteristic]
    lost: LostNames

    def with_bore(self, pattern: Pattern, table: model.Table, faults: Faults) -> Pattern:
        """The pattern with its bore, if this is its `[[holes]]` and names one."""
        if "datum_size" not in table or not faults.sound() or tidy(table["name"]) != pattern.name:
            return pattern
        name = tidy(table["datum_size"])
        if name not in self.sizes and self.lost.may_include(name):
            return pattern
        if fault := self._fault(name, pattern):
            faults.at("datum_size").add(fault)
            return pattern
        return replace(pattern, datum_size=self.sizes[name])

    def _fault(self, name: str, pattern: Pattern) -> Message | None:
        size = self.sizes.get(name)
        if size is None:
            return Message("spec_holes.no_such_datum_size", name=name, hint=suggestion(name, self.sizes))
        if size in pattern.diameters or self._is_no_bore(size):
            return Message("spec_holes.datum_size_is_no_bore", name=name)
        if size.lower is None or size.upper is None:
            return Message("spec_holes.datum_size_without_limits", name=name)
        return None

    def _is_no_bore(self, size: Characteristic) -> bool:
        """A shaft has its maximum material at the upper limit, so its shift would run the wrong way."""
        if size.unit not in ("mm", "in"):
            return True
        if self.subject and any(own.name == size.name for own in self.subject.characteristics):
            return size.name != "bore"
        for table in self.document.dimension:
            if tidy(str(table.get("name"))) == size.name and drawing.is_fit(table.get("tolerance")):
                return tidy(table["tolerance"])[0].islower()
        return False
