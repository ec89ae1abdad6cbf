"""Opening a workbook with the library of its format, and refusing one that it cannot read."""

import warnings

from qc.core.errors import InputError, refusal
from qc.core.files import XLSX_START
from qc.core.place import Place
from qc.readings.grid import Grid
from qc.readings.table import Source

# Features that openpyxl drops and warns of, such as data validation, do not bear on a reading.
warnings.filterwarnings("ignore", category=UserWarning, module="openpyxl")


def grids(source: Source) -> list[Grid]:
    """Each sheet, hidden ones too."""
    try:
        return _read(source)
    except (InputError, MemoryError, ImportError):
        raise
    except Exception:  # a damaged file can make the libraries raise anything
        raise refusal(Place(source.path), "file.damaged_workbook") from None


def _read(source: Source) -> list[Grid]:
    """Each library is slow to import, so only the one that is needed is loaded."""
    if source.content.startswith(XLSX_START):
        from qc.readings.workbook import xlsx

        source.format = "xlsx"
        return xlsx.grids(source)

    from qc.readings.workbook import xls

    source.format = "xls"
    return xls.grids(source)
