"""A large CSV, split by pandas. Its columns of plain decimals are never made text, which saves much time."""

import csv
import io
from collections import defaultdict
from itertools import count, pairwise
from typing import TYPE_CHECKING, Any

import numpy as np

from qc.core.arrays import Floats, Indices
from qc.core.place import Place
from qc.readings import bounds, labels
from qc.readings.grid import Grid, Pool
from qc.readings.table import Hints

if TYPE_CHECKING:
    from pandas import DataFrame

_EDGE_LINES = 200
"""So many lines at either end are always read as text, since titles, headers and sums stand there."""
_PIECE_BYTES = 2**21
"""pandas gets so much at a time. It needs less memory then, and a stray word slows only its piece."""
_MOST_RAGGED = 4
"""pandas pads each row to the longest, so that may be only so many times the mean."""


def grid(data: bytes, origin: Place, separator: str, hints: Hints) -> Grid | None:
    """None unless each line of the text is a row, and the rows are of about the same length."""
    if not data.endswith(b"\n"):
        data += b"\n"
    lengths = _cells_in_lines(data, separator)
    if lengths is None:
        return None
    height, width = len(lengths), int(lengths.max())
    if width > _MOST_RAGGED * lengths.mean():
        return None
    bounds.check_size(origin, height, width)

    has_decimal_commas = b'"' in data if separator == "," else b"," in data
    first_lines, *middle, last_lines = _in_pieces(data, height)
    try:
        top, bottom = _rows(first_lines, separator, width), _rows(last_lines, separator, width)
    except csv.Error:
        return None
    decimals = [] if has_decimal_commas else _columns_of_decimals(top, hints)
    frames = [_frame(piece, separator, width, decimals) for piece in middle]
    if len(top) + sum(map(len, frames)) + len(bottom) != height:
        return None

    pool, codes = _pooled(top, frames, bottom, (height, width), separator)
    sheet = Grid(origin, pool, codes, np.arange(1, height + 1), np.arange(width))
    sheet.lengths = lengths[sheet.lines - 1]
    return sheet


def _cells_in_lines(data: bytes, separator: str) -> Indices | None:
    """None if a quote hides a line's end or is astray."""
    kept = f'\n"{separator}'.encode()
    skeleton = np.frombuffer(data.translate(None, bytes(set(range(256)) - set(kept))), np.uint8)
    if b'"' in data:
        octets = np.frombuffer(data, np.uint8)
        before_opening_quotes = octets[np.flatnonzero(octets == ord('"'))[::2] - 1]
        is_quote = skeleton == ord('"')
        is_quoted = np.logical_xor.accumulate(is_quote)
        if not np.isin(before_opening_quotes, list(kept)).all() or (skeleton[is_quoted] == ord("\n")).any():
            return None
        skeleton = skeleton[~is_quoted & ~is_quote]
    ends = np.flatnonzero(skeleton == ord("\n")).astype(np.int32)
    return np.ediff1d(ends, to_begin=ends[0] + 1)


def _in_pieces(data: bytes, height: int) -> list[memoryview]:
    """The first lines, the pieces of the middle, and the last lines."""
    start, stop = 0, len(data)
    for _ in range(min(_EDGE_LINES, height // 2)):
        start, stop = data.index(b"\n", start) + 1, data.rindex(b"\n", 0, stop - 1) + 1
    cuts = [0, start]
    while cuts[-1] < stop:
        cuts.append(data.index(b"\n", min(cuts[-1] + _PIECE_BYTES, stop - 1)) + 1)
    return [memoryview(data)[first:end] for first, end in pairwise([*cuts, len(data)])]


def _rows(data: memoryview, separator: str, width: int) -> list[list[str]]:
    lines = str(data, "utf-8").split("\n")[:-1]
    rows = csv.reader(lines, delimiter=separator, skipinitialspace=True)
    return [row + [""] * (width - len(row)) for row in rows]


def _frame(data: memoryview, separator: str, width: int, decimals: list[int]) -> "DataFrame":
    """`decimals` are the columns to try as numbers. All others are text."""
    import pandas as pd

    types: Any = {column: float if column in decimals else "category" for column in range(width)}
    # This row gives pandas the width. It also keeps it from taking the id 015 for 15, and TRUE for 1.
    first_row = separator.join("0" if column in decimals else "-" for column in range(width)).encode() + b"\n"
    try:
        frame = pd.read_csv(
            io.BytesIO(first_row + data),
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
    return frame.iloc[1:]


def _columns_of_decimals(top: list[list[str]], hints: Hints) -> list[int]:
    """Readings, by their label. An id or a lot such as 1.10 must stay text."""
    found = []
    for column, cells in enumerate(zip(*top, strict=True)):
        texts = list(dict.fromkeys(filter(None, cells)))
        words = [text for text in texts if not text.lstrip("-").replace(".", "", 1).isdecimal()]
        roles = {labels.column_role(word, hints) for word in words[:20]}
        is_readings = "value" in roles or any(map(hints.known, words[:20]))
        if is_readings and roles <= {None, "value"} and 2 * len(words) < len(texts):
            found.append(column)
    return found


def _pooled(
    top: list[list[str]],
    middle: list["DataFrame"],
    bottom: list[list[str]],
    shape: tuple[int, int],
    separator: str,
) -> tuple[Pool, np.ndarray]:
    """One code for each distinct text, and after those one for each decimal."""
    code_of: defaultdict[str, int] = defaultdict(count(1).__next__, {"": 0})
    codes = np.zeros(shape, np.int32, order="F")
    for row, cells in (*enumerate(top), *enumerate(bottom, len(codes) - len(bottom))):
        codes[row] = [code_of[cell] for cell in cells]

    decimals: list[tuple[np.ndarray, Floats]] = []
    start = len(top)
    for frame in middle:
        for column, (_, series) in enumerate(frame.items()):
            own = codes[start : start + len(frame), column]
            if series.dtype == float:
                decimals.append((own, series.to_numpy()))
            else:
                by_category = [code_of[text] for text in series.cat.categories.tolist()]
                own[:] = np.array([*by_category, 0], np.int32)[series.cat.codes.to_numpy()]
        start += len(frame)

    numbers, next_code = [np.zeros(0)], len(code_of)
    for own, values in decimals:
        is_filled = ~np.isnan(values)
        numbers.append(values[is_filled])
        own[is_filled] = np.arange(next_code, next_code + len(numbers[-1]))
        next_code += len(numbers[-1])
    return Pool(list(code_of), separator, np.concatenate(numbers)), codes
