"""Words of fail outside the tables that give no verdict: a legend, or a choice that is not ticked."""

from collections.abc import Mapping
from typing import NamedTuple

from qc.readings import labels, words
from qc.readings.grid import Grid
from qc.readings.sheet.header import At
from qc.readings.table import GO, NO_GO

MarginTexts = Mapping[int, Mapping[int, str]]
"""The texts of the cells that no table took, by row and column."""


def legend_cells(grid: Grid, margin: MarginTexts, left_out: bool) -> set[At]:
    """The cells that only name verdicts."""
    found = _definitions(margin)
    for row, cells in margin.items():
        found |= {(row, column) for column in _unticked_choice(grid, cells)}
    if left_out:
        found |= _list_to_pick_from(margin)
    return found


def _definitions(margin: MarginTexts) -> set[At]:
    """Such as "O: Đạt" with "X: Không đạt", each in one cell or in two. One alone may be a verdict."""
    cells_of: dict[int, set[At]] = {GO: set(), NO_GO: set(), 0: set()}
    for row, cells in margin.items():
        for column, text in cells.items():
            cells_of[words.defined(text)].add((row, column))
        for column, meaning in _definitions_in_pairs(cells).items():
            cells_of[meaning].add((row, column))
    if cells_of[GO] and cells_of[NO_GO]:
        return cells_of[GO] | cells_of[NO_GO]
    return set()


def _definitions_in_pairs(cells: Mapping[int, str]) -> dict[int, int]:
    """The meaning of each column, if the row is all pairs of a mark and its word, and none is there twice."""
    columns = [column for column, text in cells.items() if labels.title_role(text) != "note"]
    if len(columns) % 2:
        return {}
    meanings: dict[int, int] = {}
    for mark, word in zip(columns[::2], columns[1::2], strict=True):
        meaning = _meaning(cells[mark], cells[word])
        if not meaning or meaning in meanings.values():
            return {}
        meanings[mark] = meanings[word] = meaning
    return meanings


def _meaning(mark: str, word: str) -> int:
    is_short = len(mark) < 8 and len(word) < 25
    return words.defined(f"{mark.rstrip(':=')}: {word}") if is_short and mark != word else 0


class _Choice(NamedTuple):
    """The columns of a row such as Đạt, x, Không đạt."""

    good: int
    bad: int
    boxes: list[int]
    """Ticked or not."""


def _unticked_choice(grid: Grid, cells: Mapping[int, str]) -> list[int]:
    """The columns of a choice, if no tick can belong to its word of fail."""
    choice = _choice_in(cells)
    if choice is None:
        return []
    ticks = [column for column in choice.boxes if _is_tick(cells[column])]
    if any(_may_tick_the_fail(grid, cells, choice, tick) for tick in ticks):
        return []
    return [choice.good, choice.bad, *choice.boxes]


def _choice_in(cells: Mapping[int, str]) -> _Choice | None:
    columns: dict[int, list[int]] = {GO: [], NO_GO: [], 0: []}
    for column, text in cells.items():
        if not _is_tick(text):
            columns[words.counted(text)].append(column)
    boxes = [column for column, text in cells.items() if _is_tick(text) or words.is_nothing(text)]
    if boxes and len(columns[GO]) == len(columns[NO_GO]) == 1:
        return _Choice(columns[GO][0], columns[NO_GO][0], boxes)
    return None


def _may_tick_the_fail(grid: Grid, cells: Mapping[int, str], choice: _Choice, tick: int) -> bool:
    good, bad, boxes = choice
    if bad < good:
        has_boxes_in_front = min(boxes) < bad
        return tick < good and not (tick > bad and has_boxes_in_front)
    return tick > bad or (tick > good and _may_have_boxes_in_front(grid, cells, choice))


def _may_have_boxes_in_front(grid: Grid, cells: Mapping[int, str], choice: _Choice) -> bool:
    """Then a box between the words is the second word's."""
    first, last, boxes = choice
    if max(boxes) > last:
        return False
    numbers = grid.column_numbers
    between = next(box for box in boxes if first < box < last)
    from_first, to_last = numbers[between] - numbers[first], numbers[last] - numbers[between]
    if from_first != to_last:
        return bool(from_first > to_last)
    before = [numbers[column] for column in cells if column < first and column not in boxes]
    return bool(numbers[first] - max(before, default=-1) > 1)


def _is_tick(text: str) -> bool:
    return words.is_one_of(text, "ticks", "yes") and text not in ("O", "o", "○")


def _list_to_pick_from(margin: MarginTexts) -> set[At]:
    """On a sheet of its own: a column that has a word of pass and one of fail, each once, and no numbers."""
    columns: dict[int, dict[int, str]] = {}
    for row, cells in margin.items():
        for column, text in cells.items():
            columns.setdefault(column, {})[row] = text
    found: set[At] = set()
    for column, cells in columns.items():
        in_its_rows = "".join(text for row in cells for text in margin[row].values())
        if _are_choices(list(cells.values())) and not any(map(str.isdigit, in_its_rows)):
            found.update((row, column) for row in cells)
    return found


def _are_choices(texts: list[str]) -> bool:
    said = [words.word(text) for text in texts]
    return said.count(GO) == 1 and NO_GO in said and len(set(texts)) == len(texts)
