"""What each column of a table holds: readings, what tells them apart, or something else."""

from dataclasses import dataclass

from qc.core.errors import refusal
from qc.readings.gauge.blocks import Block
from qc.readings.gauge.sheet import Sheet, counts_up
from qc.readings.gauge.vocabulary import KEYS, Meaning, could_be_a_person, is_last_resort, levels, meaning

_LAN = "Lan"
"""A given name, and "lần" (trial) without its accents."""


@dataclass(frozen=True, kw_only=True)
class Columns:
    """The columns of a table. One that has no meaning here is of the margin."""

    meanings: dict[int, Meaning]
    headings: dict[int, str]
    """The lowest of each column's own."""
    rows: list[int]
    """Those of the body that have numbers and no label of their own, as a row of averages has."""

    def of(self, *meanings: Meaning) -> list[int]:
        """The columns that have one of these meanings."""
        return sorted(column for column, own in self.meanings.items() if own in meanings)

    def beside(self, column: int) -> dict[Meaning, int]:
        """The column of each meaning that belongs to a column of readings: the nearest on its left."""
        found: dict[Meaning, int] = {}
        for other, own in sorted(self.meanings.items()):
            if other < column or own not in found:
                found[own] = other
        return found


def columns_of(sheet: Sheet, block: Block) -> Columns:
    """By their headings, and where those say nothing, by what stands under them."""
    headings: dict[int, str] = {}
    for row in block.header:
        headings |= sheet.rows[row]
    rows = [row for row in block.body if sheet.numbers(row) and not _is_labelled(sheet, row, headings)]
    columns = Columns(meanings={}, headings=headings, rows=rows)

    for column in range(sheet.grid.width):
        own: Meaning | None
        if column in headings:
            own = _by_heading(sheet, block, columns, column)
        else:
            own = _without_heading(sheet, block, columns, column)
        if own:
            columns.meanings[column] = own
    _settle_readings(sheet, columns)
    _drop_drawing_number(sheet, columns)
    return columns


def _is_labelled(sheet: Sheet, row: int, headings: dict[int, str]) -> bool:
    """Whether a row says that it holds something else than readings."""
    for column, text in sheet.texts(row).items():
        heading = meaning(headings.get(column, ""))
        is_leading = column < sheet.numbers(row)[0]
        if heading == Meaning.OPERATOR and _has_own_id(sheet, row, headings):
            if _is_statistic_among_operators(sheet, row, column, headings):
                return True
        elif heading == Meaning.CHARACTERISTIC and _has_own_id(sheet, row, headings):
            continue
        elif (heading in KEYS or is_leading) and _is_label(text):
            return True
    return False


def _is_label(text: str) -> bool:
    """The word for a trial is none, since it may be `_LAN`."""
    return text.endswith((":", "=")) or meaning(text) not in (None, Meaning.VALUE, Meaning.TRIAL)


def _has_own_id(sheet: Sheet, row: int, headings: dict[int, str], *kinds: Meaning) -> bool:
    for column, text in sheet.rows[row].items():
        is_of_ids = meaning(headings.get(column, "")) in (kinds or (Meaning.PART, Meaning.TRIAL))
        if is_of_ids and not _is_label(text):
            return True
    return False


def _is_statistic_among_operators(sheet: Sheet, row: int, column: int, headings: dict[int, str]) -> bool:
    text = sheet.text(row, column)
    if meaning(text) != Meaning.STATISTIC:
        return False
    if not could_be_a_person(text):
        return True
    if _has_own_id(sheet, row, headings, Meaning.TRIAL):
        return False
    raise refusal(sheet.grid.place(row, column), "gauge_file.person_or_statistic", text=text)


def _by_heading(sheet: Sheet, block: Block, columns: Columns, column: int) -> Meaning:
    heading = columns.headings[column]
    own, values = meaning(heading), sheet.values_down(columns.rows, column)
    if _is_under_a_statistic(sheet, block, column):
        return Meaning.STATISTIC
    if heading == _LAN and not all(value.is_integer() for value in values):
        return Meaning.VALUE
    if own in KEYS and _labels_its_row(sheet, block, columns, column):
        return Meaning.COUNTER if values else Meaning.DETAIL
    if own is None and not values and Meaning.NAME in levels(heading):
        return Meaning.NAME
    return own or Meaning.VALUE


def _is_under_a_statistic(sheet: Sheet, block: Block, column: int) -> bool:
    """As A, B and C may stand under "Average"."""
    for row in block.header[:-1]:
        spanning = max((left for left in sheet.rows[row] if left <= column), default=column)
        label = sheet.text(row, spanning)
        if meaning(label) == Meaning.STATISTIC and not could_be_a_person(label):
            return spanning == column or spanning in sheet.rows[block.header[-1]]
    return False


def _labels_its_row(sheet: Sheet, block: Block, columns: Columns, column: int) -> bool:
    """Whether "Trial" is said of the numbers beside it, and not of the column under it."""
    last = block.header[-1]
    if column not in sheet.rows[last] or column + 1 not in sheet.numbers(last):
        return False
    if all(meaning(sheet.text(row, column)) == Meaning.VALUE for row in columns.rows):
        return True
    stack = [meaning(sheet.text(row, column)) for row in block.header]
    return stack[-2:] == [Meaning.OPERATOR, Meaning.TRIAL]


def _without_heading(sheet: Sheet, block: Block, columns: Columns, column: int) -> Meaning | None:
    cells = [row for row in columns.rows if column in sheet.rows[row]]
    values = sheet.values_down(cells, column)
    are_whole = all(value.is_integer() for value in values)
    if not cells:
        return None
    if counts_up(values):
        return Meaning.COUNTER
    if block.header and not columns.of(Meaning.VALUE):
        return Meaning.OPERATOR_AND_TRIAL if are_whole else None
    is_full = 2 * len(values) >= len(columns.rows)
    if is_full and _goes_on(sheet, block, columns, column):
        return Meaning.VALUE
    return None


def _goes_on(sheet: Sheet, block: Block, columns: Columns, column: int) -> bool:
    """Whether a column is a further one of a block of readings, or under the heading to its left."""
    grid = sheet.grid
    if not block.header:
        return True
    if len(block.header) > 1 or columns.meanings.get(column - 1) != Meaning.VALUE:
        return False
    cells_of_header = grid.lengths[block.header[0]]
    is_past_the_header = 0 < cells_of_header <= grid.column_numbers[column]
    is_adjacent = grid.column_numbers[column] == grid.column_numbers[column - 1] + 1
    return bool(is_adjacent and not is_past_the_header)


def _settle_readings(sheet: Sheet, columns: Columns) -> None:
    """A column "Reading" may count the readings, and a column "Result" may hold them."""
    for column in columns.of(Meaning.VALUE):
        is_plain = meaning(columns.headings.get(column, "")) == Meaning.VALUE or len(columns.headings) == 2
        has_others = len(columns.of(Meaning.VALUE)) > 1
        if is_plain and has_others and counts_up(sheet.values_down(columns.rows, column)):
            columns.meanings[column] = Meaning.COUNTER
    if columns.of(Meaning.VALUE):
        return
    for column, heading in columns.headings.items():
        if is_last_resort(heading) and sheet.values_down(columns.rows, column):
            columns.meanings[column] = Meaning.VALUE


def _drop_drawing_number(sheet: Sheet, columns: Columns) -> None:
    """Beside a column of samples, a "Part no." that never changes names none of them."""
    for column in columns.of(Meaning.PART):
        ids = {sheet.text(row, column) for row in columns.rows} - {""}
        if len(ids) <= 1 < len(columns.of(Meaning.PART)):
            columns.meanings[column] = Meaning.DETAIL
