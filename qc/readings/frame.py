"""A pandas DataFrame, read like a sheet."""

from numbers import Real

import pandas as pd

from qc.core.place import Place
from qc.readings import labels
from qc.readings.grid import Content, Grid
from qc.readings.lots import by_lot
from qc.readings.sheet.reader import read_sheets
from qc.readings.table import Hints, Source, Table

NAME = "DataFrame"


def read(frame: pd.DataFrame, hints: Hints) -> list[Table]:
    """An index that has a name, or holds text, is a column too."""
    has_ids = any(labels.column_role(str(name), hints) in labels.IDS[:2] for name in frame.columns)
    indexed = any(frame.index.names) or not (pd.api.types.is_numeric_dtype(frame.index) or has_ids)
    columns = [(str(name), frame.iloc[:, at]) for at, name in enumerate(frame.columns)]
    if indexed:
        levels = frame.index.to_frame(index=False)
        named = enumerate(frame.index.names)
        columns[:0] = [
            (str(name or ""), levels.iloc[:, at]) for at, name in named if name not in frame.columns
        ]
    filled = (
        (line, at, content)
        for at, (name, column) in enumerate(columns)
        for line, content in enumerate([name, *_contents(column)], -1)  # rows count as iloc does
        if content != ""
    )
    table = Table(
        [Source(NAME, frame.to_csv(index=indexed, lineterminator="\n").encode(errors="replace"), NAME)]
    )
    origin = Place(NAME, has_lines=False)
    read_sheets([Grid.of_cells(origin, filled)], hints, table)
    return by_lot(table)


def _contents(column: "pd.Series[float]") -> list[Content]:
    """A float32 goes by its shortest decimals, or 162.3 would turn into 162.300003."""
    narrow = str(column.dtype).lower() in ("float32", "float16")
    values: list[object] = (
        [float(str(value)) for value in column.fillna(0).to_numpy()] if narrow else list(column)
    )
    return [
        ""
        if missing
        else float(value)
        if isinstance(value, Real) and not isinstance(value, int)
        else str(value)
        for value, missing in zip(values, column.isna(), strict=True)
    ]
