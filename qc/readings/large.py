"""A large CSV, split by pandas. Its columns of plain decimals are never made text, which saves much time."""

import io
import re
from collections import defaultdict
from itertools import count, pairwise
from typing import TYPE_CHECKING, Any

import numpy as np

from qc.arrays import Floats, Ints
from qc.place import Place
from qc.readings import bounds, labels
from qc.readings.grid import Grid, Pool
from qc.readings.table import Hints

if TYPE_CHECKING:
    from pandas import DataFrame

_EDGE_LINES = 200
"""So many lines at either end are always read as text, since titles, headers and sums stand there."""
_MOST_RAGGED = 4
"""pandas pads each row to the longest, so that may be only so many times the mean."""


def grid(text: str, origin: Place, separator: str, hints: Hints) -> Grid | None:
    """None unless each line of the text is a row, and the rows are of about the same length."""
    data = text.encode(errors="replace") + (b"" if text.endswith("\n") else b"\n")
    lines = _lines(data, separator)
    if lines is None:
        return None
    ends, lengths = lines
    height, width = len(lengths), int(lengths.max())
    if width > _MOST_RAGGED * lengths.mean():
        return None
    bounds.check_size(origin, height, width)

    has_decimal_commas = b'"' in data if separator == "," else b"," in data
    cuts = sorted({0, min(_EDGE_LINES, height), max(height - _EDGE_LINES, 0), height})
    starts, frames = np.append(0, ends + 1), list["DataFrame"]()
    for first, stop in pairwise(cuts):
        is_middle = first > 0 and stop < height and not has_decimal_commas
        decimals = _columns_of_decimals(frames[0], hints) if is_middle else []
        frames.append(_frame(data[starts[first] : starts[stop]], separator, width, decimals))
    if sum(len(frame) for frame in frames) != height + len(frames):
        return None

    pool, codes = _pooled(frames, height, width, separator)
    sheet = Grid(origin, pool, codes, np.arange(1, height + 1), np.arange(width))
    sheet.lengths = lengths[sheet.lines - 1]
    return sheet


def _lines(data: bytes, separator: str) -> tuple[Ints, Ints] | None:
    """Where each line ends, and its number of cells. None if a quote hides a line's end or is astray."""
    octets = np.frombuffer(data, np.uint8)
    ends = np.flatnonzero((octets == ord("\n")) | (octets == ord(separator)))
    if b'"' in data:
        quotes = np.flatnonzero(octets == ord('"'))
        quoted = np.searchsorted(quotes, ends) % 2 == 1
        opens_a_cell = np.isin(octets[quotes[::2] - 1], list(f'\n"{separator}'.encode()))
        if not opens_a_cell.all() or (octets[ends[quoted]] == ord("\n")).any():
            return None
        ends = ends[~quoted]
    line_ends = np.flatnonzero(octets[ends] == ord("\n"))
    return ends[line_ends], np.diff(line_ends, prepend=-1)


def _frame(data: bytes, separator: str, width: int, decimals: list[int]) -> "DataFrame":
    """With an empty first row, from which pandas learns the width."""
    import pandas as pd

    types: Any = {column: float if column in decimals else "category" for column in range(width)}
    try:
        return pd.read_csv(
            io.BytesIO(separator.encode() * (width - 1) + b"\n" + data),
            sep=separator,
            header=None,
            names=list(range(width)),
            dtype=types,
            na_values=[""],
            keep_default_na=False,
            skip_blank_lines=False,
            skipinitialspace=True,
            low_memory=False,
        )
    except ValueError:
        if not decimals:
            raise
        return _frame(data, separator, width, [])


def _columns_of_decimals(top: "DataFrame", hints: Hints) -> list[int]:
    """Readings, by their label. An id or a lot such as 1.10 must stay text."""
    found = []
    for column in range(top.shape[1]):
        texts = [str(text) for text in top[column].cat.categories]
        words = [text for text in texts if not re.fullmatch(r"-?\d+(\.\d*)?", text)]
        roles = {labels.column_role(word, hints) for word in words[:20]}
        is_readings = "value" in roles or any(map(hints.known, words[:20]))
        if is_readings and roles <= {None, "value"} and 2 * len(words) < len(texts):
            found.append(column)
    return found


def _pooled(frames: list["DataFrame"], height: int, width: int, separator: str) -> tuple[Pool, np.ndarray]:
    """One code for each distinct text, and after those one for each decimal."""
    code_of: defaultdict[str, int] = defaultdict(count(1).__next__, {"": 0})
    codes = np.zeros((height, width), np.int32, order="F")
    decimals: list[tuple[np.ndarray, Floats]] = []
    start = 0
    for frame in frames:
        stop = start + len(frame) - 1
        for column in range(width):
            cells, own = frame[column], codes[start:stop, column]
            if cells.dtype == float:
                decimals.append((own, cells.to_numpy()[1:]))
            else:
                by_category = np.array(
                    [*map(code_of.__getitem__, cells.cat.categories.tolist()), 0], np.int32
                )
                own[:] = by_category[cells.cat.codes.to_numpy()[1:]]
        start = stop

    numbers, next_code = [np.zeros(0)], len(code_of)
    for own, values in decimals:
        is_filled = ~np.isnan(values)
        numbers.append(values[is_filled])
        own[is_filled] = np.arange(next_code, next_code + len(numbers[-1]))
        next_code += len(numbers[-1])
    return Pool(list(code_of), separator, np.concatenate(numbers)), codes
