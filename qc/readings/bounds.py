"""How large an input may be. Each bound lies well above real use."""

from qc.core.errors import refusal
from qc.core.place import Place
from qc.wording import Message

FILE_BYTES = 256 * 2**20
UNPACKED_BYTES = 512 * 2**20
ROWS = 3_000_000
COLUMNS = 100_000
CELLS = 40_000_000
XML_DEPTH = 100


def check_size(place: Place, rows: int, columns: int, cells: int = 0) -> None:
    """Refuse a sheet that is past a bound."""
    for count, most, what in (
        (rows, ROWS, "file.rows"),
        (columns, COLUMNS, "file.columns"),
        (max(rows * columns, cells), CELLS, "file.cells"),
    ):
        if count > most:
            raise refusal(place, "file.too_large", most=most, what=Message(what))
