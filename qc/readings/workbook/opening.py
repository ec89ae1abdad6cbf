"""Telling a workbook by its first bytes, and refusing one that its library cannot read."""

import warnings

from qc.core.errors import InputError, refusal
from qc.core.place import Place
from qc.readings.grid import Grid
from qc.readings.table import Source

_ZIP, _OLE = b"PK\x03\x04", b"\xd0\xcf\x11\xe0"

# Features that openpyxl drops and warns of, such as data validation, do not bear on a reading.
warnings.filterwarnings("ignore", category=UserWarning, module="openpyxl")


def is_workbook(data: bytes) -> bool:
    """Whether these are the bytes of an xlsx or an xls file."""
    return data.startswith((_ZIP, _OLE))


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
    if source.content.startswith(_ZIP):
        from qc.readings.workbook import xlsx

        source.format = "xlsx"
        return xlsx.grids(source)

    from qc.readings.workbook import xls

    source.format = "xls"
    return xls.grids(source)
