"""A role for each cell that no table took: titles, sums, signatures, notes, and sheets without a table."""

import re
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from typing import Any, NamedTuple

import numpy as np

from qc.readings import facts, labels, verdicts, words
from qc.readings.cells import UNCALCULATED, Kind
from qc.readings.ledger import Role
from qc.readings.sheet import derived, legends
from qc.readings.sheet.accounts import Sheet
from qc.readings.sheet.header import At
from qc.readings.sheet.layout import is_known
from qc.readings.sheet.series import stem
from qc.readings.sheet.sides import ANY_NUMBER
from qc.readings.table import GO, NO_GO, Series

_MOST_CELLS = 5000
"""Beyond this many, cells are not looked at one by one. They are unread, and the guard sees their numbers."""
_LINES_TO_SIGN = 8
"""How far under "Người duyệt" a name may stand."""
_WORDS_OF_A_VERDICT = 3
"""A longer text under "Result" may just be the next line of the form."""
_FACT_ROLES = (*labels.FACTS, *labels.DETAILS, *labels.IDS, "unit")
_COUNT_WITH_A_WORD = re.compile(r"\d+ ?[^\W\d]+")
_OF_A_PLAN = re.compile(r"\b(?:AQL|Ac|Re)\b")
_FOREIGN_UNIT = re.compile(r"(?:[%℃]|°C|\((?:%|°C|kg|g|s|h|bar|MPa|USD|VN[DĐ])\)):?$")
_DECIMAL = re.compile(r"(?<![\d.])\d+[.,]\d+(?![\d.])")


class Span(NamedTuple):
    """The lines of a sheet that a table covers, and its series."""

    first_line: int
    last_line: int
    series: Sequence[Series]
    defect_columns: Mapping[int, str] = {}
    """By column number, its headings such as NG."""


class Labels(NamedTuple):
    """The texts that a cell stands beside and under."""

    left: str = ""
    is_next: bool = False
    """Nothing stands between that text and the cell."""
    above: str = ""
    over_left: str = ""
    """The text that the left one stands under."""
    all_left: tuple[str, ...] = ()


def account_for(sheet: Sheet, spans: Sequence[Span]) -> None:
    """`spans` are the sheet's tables. A sheet without any was left out."""
    grid = sheet.grid
    rows, columns = np.nonzero(grid.filled & (grid.roles == 0))
    cells: dict[int, dict[int, str]] = {}
    for row, column in zip(rows[:_MOST_CELLS].tolist(), columns[:_MOST_CELLS].tolist(), strict=True):
        cells.setdefault(row, {})[column] = grid.cell(row, column)
    margin = _Margin(sheet, spans, cells)
    margin.enter_all()
    for column in np.unique(columns[_MOST_CELLS:]).tolist():
        own = rows[_MOST_CELLS:][columns[_MOST_CELLS:] == column]
        names = margin.names_of_line(int(own[0]), column) or margin.known(margin.labels(int(own[0]), column))
        sheet.enter(Role.UNREAD, own, column, names=names, left_out=not spans)


@dataclass
class _Margin:
    sheet: Sheet
    spans: Sequence[Span]
    cells: dict[int, dict[int, str]]

    def __post_init__(self) -> None:
        self._grid, self._hints = self.sheet.grid, self.sheet.hints
        self._above: dict[int, tuple[int, str]] = {}
        """By column, the last label that was met, and its row."""

    def enter_all(self) -> None:
        for row, column in legends.legend_cells(self._grid, self.cells, left_out=not self.spans):
            self._enter(Role.HEADING, (row, column), settled=True)
        for row, cells in self.cells.items():
            for column, text in cells.items():
                if self._grid.kinds[row, column] == Kind.NUMBER:
                    self._enter_number((row, column), self.labels(row, column))
                else:
                    self._enter_text((row, column), text, self.labels(row, column))
            self._note_labels(row)

    def labels(self, row: int, column: int) -> Labels:
        before = [c for c in self.cells.get(row, ()) if c < column]
        texts = [c for c in before if self._is_label(row, c)]
        above_row, above = self._above.get(column, (row, ""))
        if self._grid.roles[above_row:row, column].tolist().count(Role.READING):
            above = ""
        if not texts:
            return Labels(above=above)
        return Labels(
            left=self.cells[row][texts[-1]],
            is_next=texts[-1] == before[-1],
            above=above,
            over_left=self._above.get(texts[-1], (row, ""))[1],
            all_left=tuple(self.cells[row][at] for at in texts),
        )

    def known(self, found: Labels) -> tuple[str, ...]:
        """The characteristic that a cell's labels name."""
        is_a_sum = labels.row_role(found.above) in labels.STATISTICS
        for label in (found.left.rstrip(": "), found.above, *(found.all_left if is_a_sum else ())):
            name = labels.statistic_of(label, self._hints)[1] or label
            if name and (is_known(name, self._hints) or self._series_named(name)):
                return (name,)
        return ()

    def names_of_line(self, row: int, column: int) -> tuple[str, ...]:
        """The characteristic of the nearest table in whose column or row a cell stands."""
        return tuple(series.name for series in self._series_in_line(row, column)[:1])

    def _series_in_line(self, row: int, column: int) -> list[Series]:
        line, number = int(self._grid.lines[row]), int(self._grid.column_numbers[column])
        above = [span for span in reversed(self.spans) if span.first_line <= line]
        for span in [*above, *self.spans[len(above) :]]:
            if found := [series for series in span.series if _is_in_line(series, line, number)]:
                return found
        return []

    def _series_named(self, name: str) -> list[Series]:
        wanted = stem(name, self._hints)
        return [series for series in self.sheet.table.series if stem(series.name, self._hints) == wanted]

    def _is_label(self, row: int, column: int) -> bool:
        return self._grid.kinds[row, column] in (Kind.TEXT, Kind.GO, Kind.NO_GO)

    def _note_labels(self, row: int) -> None:
        """A row of labels without numbers heads the cells under it, until an empty line."""
        cells = self.cells[row]
        has_values = any(
            self._grid.kinds[row, column] == Kind.NUMBER
            or self._grid.roles[row, column] == Role.FACT
            or words.is_one_of(text, "ticks")
            or (self._grid.roles[row, column] == Role.VERDICT and column != min(cells) and len(cells) == 2)
            for column, text in cells.items()
        )
        for column, text in cells.items():
            if has_values or not self._is_label(row, column):
                if self._grid.is_text(row, column) and not _is_a_mark(text) and column != min(cells):
                    self._above.pop(column, None)
            elif re.search(words.BOX, text):  # a choice heads nothing
                self._above.pop(column, None)
            elif ":" not in text or (text.endswith(":") and column == max(cells)):
                self._above[column] = row, text
        if not self._grid.follows(row + 1) or row + 1 not in self.cells:
            self._above = {c: one for c, one in self._above.items() if self._is_to_sign(row + 1, *one)}

    def _is_to_sign(self, row: int, label_row: int, label: str) -> bool:
        lines = self._grid.lines
        if row >= len(lines) or lines[row] - lines[label_row] > _LINES_TO_SIGN:
            return False
        return labels.title_role(label) in ("inspector", "signature") or labels.is_caption(label)

    def _enter(self, role: Role, at: At, **context: Any) -> None:
        self.sheet.enter(role, *at, left_out=not self.spans, **context)

    def _enter_number(self, at: At, found: Labels) -> None:
        value = float(self._grid.values(*at))
        roles = [labels.row_role(found.left), labels.row_role(found.above)]
        is_count = value % 1 == 0 or self._grid.cell(*at).endswith("%")
        counted = sorted((words.counted(label), label) for label in self._count_labels(at, found))
        names = self.known(found) or self.names_of_line(*at)
        if counted and (is_count or counted[0][0] == NO_GO):
            self._enter(Role.VERDICT, at, heading=counted[0][1].rstrip(": "))
        elif value and value % 1 == 0 and self._counts_a_class(at, found):
            self._enter(Role.VERDICT, at, heading=_heading(found))
        elif any(role in labels.LIMITS for role in roles):
            self._enter(Role.LIMIT, at)
        elif self._is_derived(at, found, next((role for role in roles if role in labels.STATISTICS), None)):
            self._enter(Role.DERIVED, at)
        elif self._is_fact(found, is_count):
            self._enter(Role.FACT, at, heading=_heading(found))
        else:
            is_a_size = any(role in derived.SIZES for role in roles)
            if value % 1 == 0 and not (is_a_size or self.known(found) or self._may_be_a_reading(at)):
                names = ()
            self._enter(Role.UNREAD, at, heading=_heading(found), names=names)

    def _count_labels(self, at: At, found: Labels) -> list[str]:
        """Those that make a number a count of good or bad parts: beside it, over it, or over its table."""
        own = [label for label in (found.left, found.above) if words.counted(label)]
        left_role = labels.row_role(found.left) if found.is_next else None
        if own or left_role not in (None, *labels.STATISTICS):
            return own
        if found.is_next and words.counted(found.over_left) == NO_GO:  # a list of the kinds of defect
            return [found.over_left]
        line, number = self._grid.lines[at[0]], int(self._grid.column_numbers[at[1]])
        spans = [span for span in self.spans if span.first_line < line <= span.last_line and not found.above]
        return [span.defect_columns[number] for span in spans if number in span.defect_columns]

    def _counts_a_class(self, at: At, found: Labels) -> bool:
        """As "Major, 2" does, where no row nearby is about the sampling plan."""
        if not words.is_one_of((found.left if found.is_next else found.above).rstrip(": "), "classes"):
            return False
        nearby = [text for row in range(at[0] - 3, at[0] + 2) for text in self.cells.get(row, {}).values()]
        return not any(_OF_A_PLAN.search(text) for text in nearby)

    def _is_fact(self, found: Labels, is_whole: bool) -> bool:
        label = found.left if found.is_next else found.above
        if any(map(_FOREIGN_UNIT.search, (label, found.above))) and not self.known(found):
            return True
        role = labels.title_role(label)
        return role in ANY_NUMBER or (is_whole and role in _FACT_ROLES and not self.known(found))

    def _may_be_a_reading(self, at: At) -> bool:
        """Whether a whole number in a characteristic's line is like its readings, or stands among such."""
        row = at[0]
        if self._grid.has_decimals(row, list(self.cells[row])):
            return True
        for column in self.cells[row]:
            for series in self._series_in_line(row, column)[:1]:
                readings = series.values[np.isfinite(series.values)]
                value = float(self._grid.values(row, column))
                if len(readings) and abs(value - readings[0]) <= abs(readings[0]) / 10:
                    return True
                if len(readings) and column == at[1] and not (readings % 1).any():
                    return True
        return False

    def _is_derived(self, at: At, found: Labels, statistic: str | None) -> bool:
        """Of its own column or row, or of all readings of that characteristic."""
        statistic = statistic or labels.statistic_of(found.left.rstrip(": "), self._hints)[0]
        in_line = self._series_in_line(*at)
        names = self.known(found) or tuple(series.name for series in in_line[:1])
        of_name = self._series_named(names[0]) if names else []
        on_this_sheet = [series for series in of_name if series.origin == self._grid.origin]
        cell = np.array([self._grid.values(*at)])
        for scope in filter(None, (in_line, on_this_sheet, of_name)):
            values = np.concatenate([series.values for series in scope])[None]
            sample = derived.Sample(values, derived.limits_of(scope[0], self._hints))
            if derived.is_derived(cell, statistic, sample)[0]:
                return True
        return False

    def _enter_text(self, at: At, text: str, found: Labels) -> None:
        label = found.left if found.is_next else found.above
        heading = label.rstrip(": ")
        if self._labels_a_count(at, text) or self._is_a_question(at, text):
            self._enter(Role.HEADING, at, settled=True)
        elif _COUNT_WITH_A_WORD.fullmatch(text) and (counted := self._count_labels(at, found)):
            self._enter(Role.VERDICT, at, heading=counted[0].rstrip(": "))
        elif _COUNT_WITH_A_WORD.fullmatch(text) and text[0] != "0" and self._counts_a_class(at, found):
            self._enter(Role.VERDICT, at, heading=heading)
        elif _is_a_tick(text) and words.counted(found.above) == NO_GO:
            self._enter(Role.VERDICT, at, heading=found.above)
        elif self._is_a_cross_among_passes(at, text):
            self._enter(Role.VERDICT, at)
        elif self._is_a_verdict(at, text, label):
            self._enter(Role.VERDICT, at, heading=heading)
        elif own_label := self._gives_a_verdict(text):
            self._enter(Role.VERDICT, at, heading=own_label)
        elif text == UNCALCULATED or self._grid.kinds[at] in (Kind.NOT_TAKEN, Kind.MANGLED):
            self._enter(Role.UNREAD, at, names=self.known(found) or self.names_of_line(*at))
        elif labels.row_role(found.left) in labels.LIMITS or labels.row_role(found.above) in labels.LIMITS:
            self._enter(Role.LIMIT, at)
        elif facts.are_all_in(text) or _is_value_of_a_fact(text, label):
            self._enter(Role.FACT, at)
        elif self._is_a_heading(at, text, label):
            self._enter(Role.HEADING, at)
        else:
            # Where no true label names it, `ignore` can name the text itself, and so silences no other.
            is_labelled = label.endswith(":") or labels.title_role(label) or self.known(found)
            self._enter(Role.REMARK, at, heading=heading if is_labelled else text, names=self.known(found))

    def _is_a_cross_among_passes(self, at: At, text: str) -> bool:
        row, column = at
        in_row = list(self.cells[row].values())
        in_column = [self.cells.get(other, {}).get(column, "") for other in (row - 1, row + 1)]
        are_passes = (
            sum(words.word(own) == GO or own == "O" for own in line) for line in (in_row, in_column)
        )
        return words.is_one_of(text, "crosses") and max(are_passes) > 1

    def _is_a_question(self, at: At, text: str) -> bool:
        """As "Any defects?" with yes or no beside it."""
        after = next((own for column, own in self.cells[at[0]].items() if column > at[1]), "")
        return bool(verdicts.answer_in(after) and verdicts.asks_of(text))

    def _labels_a_count(self, at: At, text: str) -> bool:
        """A word such as NG with a number, a tick or "none" beside or under it; or "Loại" before a type."""
        row, column = at
        if words.counted(text) != NO_GO or self._is_value_of_a_result(at):
            return False
        after = next((own for c, own in self.cells[row].items() if c > column), "")
        if words.is_one_of(text.rstrip(":"), "fail_alone") and after and ":" not in after:
            return text.istitle() and labels.title_role(after) is None and not labels.is_caption(after)
        if after and (after[0].isdigit() or words.is_one_of(after, "ticks") or words.is_nothing(after)):
            return True
        if "FAIL" not in words.outline_of(text) and labels.title_role(after) in ("lot_size", "total"):
            return True  # "Defect, Qty" heads a list
        return text.endswith(":") or self._heads_a_count(at)

    def _heads_a_count(self, at: At) -> bool:
        """As in "Total, OK, NG", with the counts or a tick in the next row."""
        row, column = at
        below = self.cells.get(row + 1, {}) if self._grid.follows(row + 1) else {}
        if any(":" in text or words.counted(text) for text in below.values() if not _is_a_mark(text)):
            return False  # those numbers have labels of their own
        marked = {c for c, text in below.items() if _is_a_mark(text)}
        roles = {c: labels.title_role(text) for c, text in self.cells[row].items()}
        if any(self._grid.kinds[row, c] == Kind.NUMBER or ":" in self.cells[row][c] for c in roles):
            return False
        if column in marked:
            return sum(map(bool, roles.values())) > 1
        is_alone = list(roles.values()).count(labels.DEFECTS) == 1
        return is_alone and any(roles.get(c) == labels.PASSES for c in marked & {column - 1, column + 1})

    def _is_value_of_a_result(self, at: At) -> bool:
        found = self.labels(*at)
        is_one_of_two = sum(bool(words.counted(text)) for text in self.cells[at[0]].values()) > 1
        return found.is_next and labels.title_role(found.left) == "result" and not is_one_of_two

    def _is_a_verdict(self, at: At, text: str, label: str) -> bool:
        if verdicts.answer_in(text) and verdicts.asks_of(label):
            return True
        if self._grid.kinds[at] in (Kind.GO, Kind.NO_GO):
            return labels.title_role(label) not in _FACT_ROLES
        if labels.title_role(text.partition(":")[0]) and not words.counted(text):
            return False
        is_mark = words.is_one_of(text, "ticks", "crosses")
        if words.is_one_of(label.rstrip(":"), "fail_alone"):
            return is_mark
        known = self._hints.known(label.rstrip(": "))
        if labels.title_role(label) in ("result", labels.DEFECTS) or (known and not known.numeric):
            is_under = label != self.labels(*at).left
            if is_under and words.counted(label) and self._heads_a_number(at):
                return False  # a kind of defect, with its count
            is_its_section = len(self.cells.get(at[0] - 1, {})) == len(self.cells[at[0]]) == 1
            is_long = len(text.split()) > _WORDS_OF_A_VERDICT
            if _is_a_title(text) or (is_under and is_long and not is_its_section):
                return False
            return label.casefold().rstrip(": ") != "test"
        if labels.title_role(label) == labels.PASSES:
            return is_mark or self._grid.kinds[at] in (Kind.YES, Kind.NO)
        return (
            is_mark
            and (len(self.cells[at[0]]) == 1 or labels.title_role(label) == "note")
            and not text.isspace()
        )

    def _gives_a_verdict(self, text: str) -> str:
        """The label of "Kết luận: ...", if something follows it."""
        label, _, rest = text.replace("：", ":").partition(":")
        is_result = labels.title_role(label) == "result" and label.casefold() != "test"
        return label.strip() if is_result and rest.strip(" ._…") else ""

    def _heads_a_number(self, at: At) -> bool:
        row, column = at
        return bool(self._grid.kinds[row, column + 1 : column + 2].tolist() == [Kind.NUMBER])

    def _is_a_heading(self, at: At, text: str, label: str) -> bool:
        if _DECIMAL.search(text) or re.search(r"= *\d", text) or labels.title_role(label) == "note":
            return False
        before, _, after = text.partition(":")
        if labels.title_role(before) == "note" and after.strip(" ._…"):
            return False
        is_label = not after.strip(" ._…") and (
            ":" in text or labels.title_role(text) or is_known(text, self._hints)
        )
        is_rule = not any(map(str.isalnum, text))
        return bool(is_label or self._heads_a_number(at) or is_rule or _is_a_title(text))


def _heading(found: Labels) -> str:
    """The label by which `ignore` can name a number. A form's title is none."""
    label = found.left or found.above
    return "" if labels.is_caption(label) and not labels.title_role(label) else label.rstrip(": ")


def _is_a_title(text: str) -> bool:
    """A caption, unlike a sentence that only has such a word as "inspection" in it."""
    is_sentence = len(text.split()) > _WORDS_OF_A_VERDICT and not (text.isupper() or text.istitle())
    starts_a_form = labels.is_caption(" ".join(text.split()[:2])) and not text.isascii()
    return labels.is_caption(text) and (starts_a_form or not is_sentence)


def _is_a_tick(text: str) -> bool:
    return words.is_one_of(text, "ticks", "yes")


def _is_a_mark(text: str) -> bool:
    """A count or a tick."""
    return text[0].isdigit() or words.is_one_of(text, "ticks")


def _is_value_of_a_fact(text: str, label: str) -> bool:
    return labels.title_role(label) in _FACT_ROLES and labels.title_role(text) in (None, labels.DEFECTS)


def _is_in_line(series: Series, line: int, column_number: int) -> bool:
    """Whether a cell lies in the one column, or the one row, that a series stands in."""
    if series.columns is None or not len(series.rows):
        return False
    if series.runs_down:
        return bool(series.columns[0] == column_number)
    return bool((series.rows == line).any())
