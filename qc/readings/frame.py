"""A pandas DataFrame, read like a sheet."""

from collections.abc import Iterator
from numbers import Real

import pandas as pd

from qc.core.place import Place
from qc.readings import labels
from qc.readings.grid import Content, Grid
from qc.readings.lots import by_lot
from qc.readings.sheet.reader import read_sheets
from qc.readings.table import Hints, Source, Table

NAME = "DataFrame"

_NARROW_FLOATS = ("float32", "float16")
_HEADER_ROW = -1
"""So that the rows count as `iloc` does."""

_Column = tuple[str, "pd.Series[float]"]


def read(frame: pd.DataFrame, hints: Hints) -> list[Table]:
    """A table for each lot. An index that has a name, or holds text, is a column too."""
    columns = [(str(name), frame.iloc[:, at]) for at, name in enumerate(frame.columns)]
    with_index = _index_counts(frame, hints)
    if with_index:
        columns = _index_columns(frame) + columns

    as_csv = frame.to_csv(index=with_index, lineterminator="\n").encode(errors="replace")
    table = Table([Source(path=NAME, content=as_csv, format=NAME)])
    grid = Grid.of_cells(Place(NAME, has_lines=False), _filled_cells(columns))
    read_sheets([grid], hints, table)
    return by_lot(table)


def _index_counts(frame: pd.DataFrame, hints: Hints) -> bool:
    """An index of text without a name gives the parts' ids, unless a column does."""
    if any(frame.index.names):
        return True
    has_ids = any(labels.column_role(str(name), hints) in labels.SURE_IDS for name in frame.columns)
    return not has_ids and not pd.api.types.is_numeric_dtype(frame.index)


def _index_columns(frame: pd.DataFrame) -> list[_Column]:
    """The levels of the index that no column repeats."""
    levels = frame.index.to_frame(index=False)
    columns = []
    for at, name in enumerate(frame.index.names):
        if name not in frame.columns:
            columns.append((str(name or ""), levels.iloc[:, at]))
    return columns


def _filled_cells(columns: list[_Column]) -> Iterator[tuple[int, int, Content]]:
    for at, (name, column) in enumerate(columns):
        for row, content in enumerate([name, *_contents(column)], _HEADER_ROW):
            if content != "":
                yield row, at, content


def _contents(column: "pd.Series[float]") -> Iterator[Content]:
    """A whole number goes as text, since it may be an id with more digits than a float holds."""
    for value, is_missing in zip(_values(column), column.isna(), strict=True):
        if is_missing:
            yield ""
        elif isinstance(value, Real) and not isinstance(value, int):
            yield float(value)
        else:
            yield str(value)


def _values(column: "pd.Series[float]") -> list[object]:
    """A float32 goes by its shortest decimals, or 162.3 would turn into 162.300003."""
    if str(column.dtype).lower() in _NARROW_FLOATS:
        return [float(str(value)) for value in column.fillna(0).to_numpy()]
    return list(column)
