"""The cells of a sheet that no table took, each with the labels that it stands beside and under."""

import re
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass
from typing import NamedTuple

from qc.readings import drawing, labels, words
from qc.readings.cells import Kind
from qc.readings.ledger import Role
from qc.readings.sheet.accounts import Sheet
from qc.readings.sheet.header import At
from qc.readings.sheet.layout import is_known
from qc.readings.sheet.series import stem
from qc.readings.table import Series

FACT_ROLES = (*labels.FACTS, *labels.DETAILS, *labels.IDS, "unit")
_LINES_TO_SIGN = 8
"""How far under "Người duyệt" a name may stand."""
_FIGURES_IN_BRACKETS = re.compile(r" ?\([^()\d]*\d[^()]*\)")


class Span(NamedTuple):
    """The lines of a sheet that a table covers, and its series."""

    first_line: int
    last_line: int
    series: Sequence[Series]
    defect_columns: Mapping[int, str] = {}
    """By column number, its headings such as NG."""


class Taken(NamedTuple):
    """What a cell is taken for. The fields are those of a ledger entry."""

    role: Role
    heading: str = ""
    names: tuple[str, ...] = ()
    settled: bool = False


@dataclass(frozen=True, kw_only=True)
class Cell:
    """One cell of the margin, and the texts around it."""

    row: int
    column: int
    text: str
    kind: Kind
    value: float
    more: tuple[float, ...]
    """Its further numbers, as in 25.01/25.02."""
    to_the_left: tuple[str, ...]
    """All texts before it in its row."""
    follows_left: bool
    """Nothing stands between the last of those and the cell."""
    is_next_to_left: bool
    """Not even an empty cell does."""
    above: str
    over_left: str
    """The text that the left one stands under."""
    right: str
    """The next filled cell of its row."""

    @property
    def left(self) -> str:
        """The nearest text before it."""
        return self.to_the_left[-1] if self.to_the_left else ""

    @property
    def label(self) -> str:
        """The text right before it, or else the one over it."""
        return self.left if self.follows_left else self.above

    @property
    def label_roles(self) -> tuple[str | None, str | None]:
        """What the texts beside and over it mean."""
        return labels.row_role(self.left), labels.row_role(self.above)


class Margin:
    """`rows` has the texts of its cells, by row and column. Labels are noted as the rows are gone through."""

    def __init__(self, sheet: Sheet, spans: Sequence[Span], places: Iterable[At]) -> None:
        self.grid, self.hints, self.spans = sheet.grid, sheet.hints, spans
        self._table = sheet.table
        self.rows: dict[int, dict[int, str]] = {}
        for row, column in places:
            self.rows.setdefault(row, {})[column] = self.grid.cell(row, column)
        self._labels_above: dict[int, tuple[int, str]] = {}
        """By column, the last label that was met, and its row."""

    def row(self, row: int) -> dict[int, str]:
        """Empty where a row has no cell of the margin."""
        return self.rows.get(row, {})

    def cell(self, row: int, column: int) -> Cell:
        """With the labels that were noted so far."""
        texts = self.row(row)
        before = [other for other in texts if other < column]
        label_columns = [other for other in before if self._is_label(row, other)]
        left = label_columns[-1] if label_columns else -1
        return Cell(
            row=row,
            column=column,
            text=self.grid.cell(row, column),
            kind=Kind(self.grid.kinds[row, column]),
            value=float(self.grid.values(row, column)),
            more=self.grid.pool.more.get(int(self.grid.codes[row, column]), ()),
            to_the_left=tuple(texts[other] for other in label_columns),
            follows_left=before[-1:] == [left],
            is_next_to_left=left == column - 1,
            above=self._label_over(row, column),
            over_left=self._labels_above.get(left, (row, ""))[1],
            right=self._text_after(row, column),
        )

    def names_by_label(self, cell: Cell) -> tuple[str, ...]:
        """The characteristic that a cell's labels name. That of a sum may stand far to its left."""
        candidates = [cell.left, self._label_of_row(cell), cell.above]
        if labels.row_role(cell.above) in labels.STATISTICS:
            candidates += cell.to_the_left
        return next(filter(None, map(self.names_in, candidates)), ())

    def names_in(self, label: str) -> tuple[str, ...]:
        """The characteristic that a label names, with or without a statistic and its limits."""
        label = label.rstrip(": ")
        bare = drawing.name_and_requirement(label, self.hints.fit)[0]
        for text in (label, bare, _FIGURES_IN_BRACKETS.sub("", label)):
            name = labels.statistic_of(text, self.hints)[1] or text
            if name and (is_known(name, self.hints) or self.series_named(name)):
                return (name,)
        return ()

    def names_in_line(self, cell: Cell) -> tuple[str, ...]:
        """The characteristic of the nearest table in whose column or row a cell stands."""
        return tuple(series.name for series in self.series_in_line(cell.row, cell.column)[:1])

    def names(self, cell: Cell) -> tuple[str, ...]:
        """By its label, or else by its line."""
        return self.names_by_label(cell) or self.names_in_line(cell)

    def series_in_line(self, row: int, column: int) -> list[Series]:
        """Of the nearest table above that has any there, or else of one below."""
        line, number = int(self.grid.lines[row]), int(self.grid.column_numbers[column])
        above = [span for span in reversed(self.spans) if span.first_line <= line]
        for span in [*above, *self.spans[len(above) :]]:
            if found := [series for series in span.series if _is_in_line(series, line, number)]:
                return found
        return []

    def series_named(self, name: str) -> list[Series]:
        """On any sheet, with their repeats."""
        wanted = stem(name, self.hints)
        return [series for series in self._table.series if stem(series.name, self.hints) == wanted]

    def note_labels(self, row: int) -> None:
        """A row of labels without values heads the cells under it, until an empty line."""
        has_values = self._has_values(row)
        for column, text in self.rows[row].items():
            if has_values or not self._is_label(row, column):
                self._end_label_at_a_text(row, column)
            elif re.search(words.BOX, text):  # a choice heads nothing
                self._labels_above.pop(column, None)
            elif ":" not in text or (text.endswith(":") and column == max(self.rows[row])):
                self._labels_above[column] = row, text
        if not self.grid.follows(row + 1) or row + 1 not in self.rows:
            self._keep_only_labels_to_sign_under(row + 1)

    def _label_of_row(self, cell: Cell) -> str:
        """The nearest text before a cell that is neither a verdict nor limits."""
        for text in reversed(cell.to_the_left):
            if not words.word(text) and not drawing.requirement(text, self.hints.fit):
                return text
        return ""

    def _text_after(self, row: int, column: int) -> str:
        return next((text for other, text in self.row(row).items() if other > column), "")

    def _label_over(self, row: int, column: int) -> str:
        label_row, label = self._labels_above.get(column, (row, ""))
        has_readings_between = Role.READING in self.grid.roles[label_row:row, column].tolist()
        return "" if has_readings_between else label

    def _is_label(self, row: int, column: int) -> bool:
        return self.grid.kinds[row, column] in (Kind.TEXT, Kind.GO, Kind.NO_GO)

    def _has_values(self, row: int) -> bool:
        texts = self.rows[row]
        if len(texts) == 2 and self.grid.roles[row, max(texts)] == Role.VERDICT:
            return True
        for column, text in texts.items():
            is_value = (
                self.grid.kinds[row, column] == Kind.NUMBER or self.grid.roles[row, column] == Role.FACT
            )
            if is_value or words.is_one_of(text, "ticks"):
                return True
        return False

    def _end_label_at_a_text(self, row: int, column: int) -> None:
        """Numbers, marks and the names down the first column go on under their label."""
        texts = self.rows[row]
        if self.grid.is_text(row, column) and not is_count_or_tick(texts[column]) and column != min(texts):
            self._labels_above.pop(column, None)

    def _keep_only_labels_to_sign_under(self, row: int) -> None:
        lines = self.grid.lines
        for column, (label_row, label) in list(self._labels_above.items()):
            is_near = row < len(lines) and lines[row] - lines[label_row] <= _LINES_TO_SIGN
            is_to_sign = labels.title_role(label) in ("inspector", "signature") or labels.is_caption(label)
            if not (is_near and is_to_sign):
                del self._labels_above[column]


def is_count_or_tick(text: str) -> bool:
    """What may stand under a label such as NG."""
    return text[:1].isdigit() or words.is_one_of(text, "ticks")


def _is_in_line(series: Series, line: int, column_number: int) -> bool:
    """Whether a cell lies in the one column, or the one row, that a series stands in."""
    if series.columns is None or not len(series.rows):
        return False
    if series.runs_down:
        return bool(series.columns[0] == column_number)
    return bool((series.rows == line).any())
