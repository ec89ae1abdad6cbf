"""How large an input may be. Each bound lies well above real use."""

from qc.errors import InputError

FILE_BYTES = 256 * 2**20
UNPACKED_BYTES = 512 * 2**20
ROWS = 3_000_000
COLUMNS = 100_000
CELLS = 40_000_000
XML_DEPTH = 100


def check_size(place: str, rows: int, columns: int, cells: int = 0) -> None:
    for count, most, what in (
        (rows, ROWS, "rows"),
        (columns, COLUMNS, "columns"),
        (max(rows * columns, cells), CELLS, "cells"),
    ):
        if count > most:
            raise InputError(
                f"{place}: more than the limit of {most:,} {what}; delete stray cells far from the table, "
                "or split it into several files"
            )
