"""The jobs before measuring: a spec to start from, its limits, and a sheet to fill in."""

from typing import TYPE_CHECKING

from qc.core.errors import refusal
from qc.core.place import Place
from qc.plan import Plan
from qc.services.files import SpecFile
from qc.spec import starter

if TYPE_CHECKING:
    from qc.report.spreadsheet import Sheet


def new(kind: str, lang: str) -> SpecFile:
    """A commented spec that works as it is, or the settings of a laboratory."""
    return SpecFile(name=f"{kind}.toml", content=starter(kind, lang).encode())


def limits(spec: SpecFile) -> Plan:
    """Every limit, with its clause, its basis and its arithmetic."""
    return spec.plan()


def template(
    spec: SpecFile, *, parts: int, lang: str, element_sizes: bool = False, calipers: bool = False
) -> "Sheet":
    """A blank sheet. It asks for the coordinates of holes, or else for their element sizes, or for spans."""
    from qc.report.template import sheet
    from qc.report.template_columns import HolesBy

    plan = spec.plan()
    if not plan.characteristics:
        raise refusal(Place(spec.name), "preparing.nothing_to_measure")
    holes_by = HolesBy.COORDINATES
    if calipers:
        holes_by = HolesBy.CALIPERS
    elif element_sizes:
        holes_by = HolesBy.ELEMENT_SIZES
    return sheet(plan, parts, lang, holes_by)
