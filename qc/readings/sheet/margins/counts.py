"""Counts of good and bad parts in a sheet's margin, and their labels."""

import re

from qc.readings import labels, words
from qc.readings.cells import Kind
from qc.readings.sheet.margins.margin import Cell, Margin, is_count_or_tick
from qc.readings.table import NO_GO

_OF_A_PLAN = re.compile(r"\b(?:AQL|Ac|Re)\b")
_ROWS_OF_A_PLAN = range(-3, 2)
"""Where, from a row, the heading of a sampling plan may stand."""


def labels_of(margin: Margin, cell: Cell) -> list[str]:
    """Those that make a cell a count of good or bad parts: beside it, over it, or over its table."""
    own = [label for label in (cell.left, cell.above) if words.counted(label)]
    if own or (cell.follows_left and labels.row_role(cell.left) not in (None, *labels.STATISTICS)):
        return own
    if cell.follows_left and words.counted(cell.over_left) == NO_GO:  # a list of the kinds of defect
        return [cell.over_left]
    return [] if cell.above else _headings_of_defects_over(margin, cell)


def counts_a_class(margin: Margin, cell: Cell) -> bool:
    """As "Major, 2" does, where no row nearby is about the sampling plan."""
    if not words.is_one_of(cell.label.rstrip(": "), "classes"):
        return False
    nearby = [text for offset in _ROWS_OF_A_PLAN for text in margin.row(cell.row + offset).values()]
    return not any(_OF_A_PLAN.search(text) for text in nearby)


def is_label_of_a_count(margin: Margin, cell: Cell) -> bool:
    """A word such as NG with a number, a tick or "none" beside or under it; or "Loại" before a type."""
    if words.counted(cell.text) != NO_GO or _is_value_of_a_result(margin, cell):
        return False
    if words.is_one_of(cell.text.rstrip(":"), "fail_alone") and cell.right and ":" not in cell.right:
        return _names_a_type(cell)
    return _has_its_count_beside(cell) or cell.text.endswith(":") or _has_its_count_below(margin, cell)


def _headings_of_defects_over(margin: Margin, cell: Cell) -> list[str]:
    line, number = margin.grid.lines[cell.row], int(margin.grid.column_numbers[cell.column])
    spans = [span for span in margin.spans if span.first_line < line <= span.last_line]
    return [span.defect_columns[number] for span in spans if number in span.defect_columns]


def _is_value_of_a_result(margin: Margin, cell: Cell) -> bool:
    is_one_of_two = sum(bool(words.counted(text)) for text in margin.row(cell.row).values()) > 1
    return cell.follows_left and labels.title_role(cell.left) == "result" and not is_one_of_two


def _names_a_type(cell: Cell) -> bool:
    return cell.text.istitle() and labels.title_role(cell.right) is None and not labels.is_caption(cell.right)


def _has_its_count_beside(cell: Cell) -> bool:
    if cell.right and (is_count_or_tick(cell.right) or words.is_nothing(cell.right)):
        return True
    heads_a_list = labels.title_role(cell.right) in ("lot_size", "total")  # as "Defect, Qty" does
    return heads_a_list and "FAIL" not in words.outline_of(cell.text)


def _has_its_count_below(margin: Margin, cell: Cell) -> bool:
    """As in "Total, OK, NG", with the counts or a tick in the next row."""
    marked = _marked_columns_below(margin, cell.row)
    roles = {column: labels.title_role(text) for column, text in margin.row(cell.row).items()}
    if cell.column in marked:
        return sum(map(bool, roles.values())) > 1
    is_alone = list(roles.values()).count(labels.DEFECTS) == 1
    marked_beside = marked & {cell.column - 1, cell.column + 1}
    return is_alone and labels.PASSES in map(roles.get, marked_beside)


def _marked_columns_below(margin: Margin, row: int) -> set[int]:
    """None unless this row has only labels, and the next has no labels of its own."""
    if not margin.grid.follows(row + 1):
        return set()
    for column, text in margin.row(row).items():
        if margin.grid.kinds[row, column] == Kind.NUMBER or ":" in text:
            return set()
    marked = set()
    for column, text in margin.row(row + 1).items():
        if is_count_or_tick(text):
            marked.add(column)
        elif ":" in text or words.counted(text):
            return set()
    return marked
