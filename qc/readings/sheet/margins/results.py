"""Which characteristic a verdict in a sheet's margin is of. Only a failed reading of that one explains it."""

from qc.readings import labels, words
from qc.readings.cells import Kind
from qc.readings.ledger import Role
from qc.readings.sheet.margins.margin import Cell, Margin, Taken
from qc.readings.table import GO


def with_its_characteristic(margin: Margin, cell: Cell, taken: Taken) -> Taken:
    """By its label, or by its line. A verdict that has neither stays one of the whole lot."""
    if taken.names or taken.settled or not _may_say_fail(cell, taken):
        return taken
    names = margin.names_by_label(cell) or margin.names_in(cell.text.partition(":")[0])
    if not names and is_of_its_line(margin, cell):
        names = margin.names_in_line(cell)
    if any(map(margin.hints.ignores, names)):  # it may yet be of the whole lot, so it is not silenced
        return taken
    return taken._replace(names=names)


def is_of_its_line(margin: Margin, cell: Cell) -> bool:
    """It stands in a characteristic's own row, or in a row that has a result under each column."""
    in_line = margin.series_in_line(cell.row, cell.column)
    if not in_line:
        return False
    if not in_line[0].runs_down:
        return True
    if words.counted(cell.above) and not cell.left:  # the counts under "Total, OK, NG"
        return False
    columns = [column for column in margin.row(cell.row) if margin.series_in_line(cell.row, column)]
    if len(columns) == 1:
        return bool(cell.left) and not cell.is_next_to_left and margin.grid.follows(cell.row)
    others = [column for column in columns if column != cell.column]
    return all(_is_a_result(margin, cell, column) for column in others)


def _may_say_fail(cell: Cell, taken: Taken) -> bool:
    """The counts of good parts are added up for the whole lot."""
    if taken.role == Role.VERDICT:
        return cell.kind != Kind.NUMBER or words.counted(taken.heading) != GO
    return taken.role in (Role.REMARK, Role.HEADING) and words.says_fail(cell.text)


def _is_a_result(margin: Margin, cell: Cell, column: int) -> bool:
    """Of another cell of the row: it is like this one, and no label of it."""
    text, kind = margin.row(cell.row)[column], margin.grid.kinds[cell.row, column]
    if cell.kind == Kind.NUMBER:
        return bool(kind == Kind.NUMBER) or words.is_nothing(text)
    is_a_label = labels.title_role(text) not in (None, labels.DEFECTS, labels.PASSES) or text.endswith(":")
    return bool(words.word(text)) or not (is_a_label or kind == Kind.NUMBER)
