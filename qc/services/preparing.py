"""The jobs before measuring: a spec to start from, its limits, and a sheet to fill in."""

from pathlib import Path
from typing import TYPE_CHECKING

from qc.core.errors import refusal
from qc.core.place import Place
from qc.plan import Plan
from qc.services.files import SpecFile
from qc.spec import starter
from qc.wording import Voice

if TYPE_CHECKING:
    from qc.report.template import Template


def new(kind: str, lang: str) -> SpecFile:
    """A commented spec that works as it is, or the settings of a laboratory."""
    return SpecFile(name=f"{kind}.toml", content=starter(kind, lang).encode())


def limits(spec: SpecFile) -> Plan:
    """Every limit, with its clause, its basis and its arithmetic."""
    return spec.plan()


def template(spec: SpecFile, *, lang: str, element_sizes: bool = False, calipers: bool = False) -> "Template":
    """What to measure. Of holes it asks for coordinates, or else for element sizes, or for spans."""
    from qc.report.template import Template
    from qc.report.template_columns import HolesBy

    plan = spec.plan()
    if not plan.characteristics:
        raise refusal(Place(spec.name), "preparing.nothing_to_measure")
    holes_by = HolesBy.COORDINATES
    if calipers:
        holes_by = HolesBy.CALIPERS
    elif element_sizes:
        holes_by = HolesBy.ELEMENT_SIZES
    return Template(plan, Voice(lang), holes_by)


def blank_sheet(asked: "Template", parts: int, name: Path) -> bytes:
    """In the format that the name's end asks for."""
    from qc.report import bench_workbook, spreadsheet

    if name.suffix.lower() == ".xlsx" and parts <= bench_workbook.MOST_PARTS:
        return bench_workbook.as_bytes(asked, parts)
    return spreadsheet.as_bytes(asked.a_row_a_part(parts), name)
