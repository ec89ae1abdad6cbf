"""Words of fail outside the tables that give no verdict: a legend, or a choice that is not ticked."""

from collections.abc import Mapping

from qc.readings import labels, words
from qc.readings.grid import Grid
from qc.readings.sheet.header import At
from qc.readings.table import GO, NO_GO

Margin = Mapping[int, Mapping[int, str]]
"""The texts of the cells that no table took, by row and column."""


def legend_cells(grid: Grid, margin: Margin, left_out: bool) -> set[At]:
    """The cells that only name verdicts."""
    found = _definitions(margin)
    for row, cells in margin.items():
        found |= {(row, column) for column in _unticked_choice(grid, cells)}
    if left_out:
        found |= _list_to_pick_from(margin)
    return found


def _definitions(margin: Margin) -> set[At]:
    """ "O: Đạt" with "X: Không đạt", each in one cell or in two. One alone may be a verdict."""
    cells_of: dict[int, set[At]] = {GO: set(), NO_GO: set(), 0: set()}
    for row, cells in margin.items():
        for column, text in cells.items():
            cells_of[words.defined(text)].add((row, column))
        columns = [c for c in cells if labels.title_role(cells[c]) != "note"]
        pairs = list(zip(columns[::2], columns[1::2], strict=False))
        meanings = [_meaning(cells[left], cells[right]) for left, right in pairs]
        if 2 * len(pairs) == len(columns) and all(meanings) and len(set(meanings)) == len(meanings):
            for pair, meaning in zip(pairs, meanings, strict=True):
                cells_of[meaning] |= {(row, column) for column in pair}
    return cells_of[GO] | cells_of[NO_GO] if cells_of[GO] and cells_of[NO_GO] else set()


def _meaning(mark: str, word: str) -> int:
    is_short = len(mark) < 8 and len(word) < 25
    return words.defined(f"{mark.rstrip(':=')}: {word}") if is_short and mark != word else 0


def _unticked_choice(grid: Grid, cells: Mapping[int, str]) -> list[int]:
    """The columns of a row such as Đạt, x, Không đạt, if no tick can belong to the word of fail."""
    said = {column: words.counted(text) for column, text in cells.items() if not _is_tick(text)}
    options = [column for column, verdict in said.items() if verdict]
    ticks = [column for column, text in cells.items() if _is_tick(text)]
    boxes = [column for column, text in cells.items() if _is_tick(text) or words.is_nothing(text)]
    if sorted(said[column] for column in options) != [NO_GO, GO] or not boxes:
        return []
    first, last = options
    if said[first] == GO:
        may_fail = [
            tick
            for tick in ticks
            if tick > last or (first < tick and _has_room_before(grid, cells, first, boxes, last))
        ]
    else:
        may_fail = [tick for tick in ticks if tick < last and not (tick > first and min(boxes) < first)]
    return [] if may_fail else [*options, *boxes]


def _has_room_before(grid: Grid, cells: Mapping[int, str], first: int, boxes: list[int], last: int) -> bool:
    """Whether the boxes may stand before their words. Then one between the words is the second word's."""
    if max(boxes) > last:
        return False
    numbers = grid.column_numbers
    between = next(box for box in boxes if first < box < last)
    if numbers[between] - numbers[first] != numbers[last] - numbers[between]:
        return bool(numbers[between] - numbers[first] > numbers[last] - numbers[between])
    before = [numbers[column] for column in cells if column < first and column not in boxes]
    return bool(numbers[first] - max(before, default=-1) > 1)


def _is_tick(text: str) -> bool:
    return words.is_one_of(text, "ticks", "yes") and text not in ("O", "o", "○")


def _list_to_pick_from(margin: Margin) -> set[At]:
    """On a sheet of its own: a column that has a word of pass and one of fail, each once, and no numbers."""
    columns: dict[int, dict[int, str]] = {}
    for row, cells in margin.items():
        for column, text in cells.items():
            columns.setdefault(column, {})[row] = text
    found = set()
    for column, cells in columns.items():
        said = [words.word(text) for text in cells.values()]
        has_numbers = any(any(map(str.isdigit, text)) for row in cells for text in margin[row].values())
        if (
            said.count(GO) == 1
            and NO_GO in said
            and len(set(cells.values())) == len(cells)
            and not has_numbers
        ):
            found |= {(row, column) for row in cells}
    return found
