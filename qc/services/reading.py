"""The job of showing how files are understood."""

from dataclasses import dataclass

from qc.readings.table import Table
from qc.report.understanding import Understanding
from qc.services.files import LotFiles, SpecFile
from qc.services.judging import read_tables
from qc.services.understanding import understanding

_NO_SPEC = SpecFile(name="-", content=b'[part]\nnumber = "-"')
"""It names nothing, so that only a file's own limits apply."""


@dataclass(frozen=True, kw_only=True)
class Read:
    """Files that were read, and not judged."""

    understanding: Understanding
    tables: list[Table]
    """With the account of each cell, from which the annotated sheets are made."""


def read(spec: SpecFile | None, lot_files: LotFiles) -> Read:
    """What the files hold, and which of their names the spec knows."""
    plan = (spec or _NO_SPEC).plan()
    tables = read_tables(plan, lot_files)
    return Read(understanding=understanding(plan, tables), tables=tables)
