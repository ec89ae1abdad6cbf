"""The bench sheet as a workbook to print or type into: a row for each reading, a column for each part."""

import math
from typing import Any

from qc.core.numbers import NOISE, decimals_of, plain
from qc.core.text import printable
from qc.plan import Characteristic
from qc.report import spreadsheet
from qc.report.template import Template, rounded_limits
from qc.report.template_columns import Column

MOST_PARTS = 200
"""More are better typed a row each."""

_HEADINGS = ("characteristic", "unit", "nominal", "lower", "upper")
_WIDTHS, _PART_WIDTH, _BALLOON_WIDTH = (36, 9, 9, 9, 9), 9.5, 8
_MOST_UPRIGHT, _PARTS_A_PAGE = 6, 12
_ROW_HEIGHT, _LINE_HEIGHT = 21, 12.5
_MOST_DECIMALS = 7
_CHOICES = {"attribute": ("ok", "ng"), "flag": ("no", "yes")}
"""The second is the bad one."""


def as_bytes(template: Template, parts: int) -> bytes:
    """With a column for each of so many parts."""
    with spreadsheet.Workbook() as workbook:
        _Page(workbook.book, template, parts).write()
    return workbook.content


class _Page:
    def __init__(self, book: Any, template: Template, parts: int) -> None:
        self._book, self._template, self._voice, self._parts = book, template, template.voice, parts
        self._page = book.add_worksheet(template.voice("bench_sheet.name"))
        self._widths = [*_WIDTHS]
        self._has_balloons = any(template.plan.balloon_of(column.size.name) for column in template.columns)
        if self._has_balloons:
            self._widths.append(_BALLOON_WIDTH)
        self._first, self._last = len(self._widths), len(self._widths) + parts - 1
        self._red = book.add_format({"bg_color": "#FFC7CE", "font_color": "#9C0006", "bold": True})
        self._amber = book.add_format({"bg_color": "#FFEB9C"})

    def write(self) -> None:
        header = self._titles() + 1
        headings = [self._voice(f"bench_sheet.{key}") for key in _HEADINGS]
        if self._has_balloons:
            headings.append(self._voice("bench_sheet.balloon"))
        style = self._style(bold=True, bg_color="#E4E4E4", text_wrap=True, align="center", num_format="@")
        for at, text in enumerate([*headings, *map(str, range(1, self._parts + 1))]):
            self._page.write_string(header, at, text, style)
        self._page.set_row(header, 2 * _LINE_HEIGHT + 4)
        for row, column in enumerate(self._template.columns, header + 1):
            self._reading(row, column)
        self._lay_out(header)

    def _style(self, **properties: object) -> Any:
        return self._book.add_format({"border": 1, "valign": "vcenter", "font_size": 10, **properties})

    def _titles(self) -> int:
        """Write the facts and the notes above the table, and give the number of rows that they take."""
        facts = [*self._template.facts(), (self._voice("bench_sheet.instrument"), "")]
        for row, (label, text) in enumerate(facts):
            self._page.write_string(row, 0, label, self._style(border=0, bold=True))
            line = self._style(border=0, bottom=1, num_format="@")  # or Excel would make a date of a lot's id
            for column in range(1, len(_WIDTHS)):
                self._page.write_blank(row, column, None, line)
            self._page.write_string(row, 1, printable(text), line)

        notes, last = self._template.notes(), min(self._last, self._first + _MOST_UPRIGHT - 1)
        room = sum(self._widths) + _PART_WIDTH * (last - self._first + 1)
        for row, note in enumerate(notes, len(facts)):
            style = self._style(border=0, text_wrap=True, font_size=9)
            self._page.merge_range(row, 0, row, last, "", style)
            self._page.write_string(row, 0, printable(note), style)
            self._page.set_row(row, _LINE_HEIGHT * math.ceil(len(note) / room) + 2)
        return len(facts) + len(notes)

    def _reading(self, row: int, column: Column) -> None:
        page, template, size = self._page, self._template, column.size
        heading, given = template.heading(column), self._style(bg_color="#F4F4F4", text_wrap=True)
        page.set_row(row, max(_ROW_HEIGHT, _LINE_HEIGHT * math.ceil(len(heading) / (_WIDTHS[0] + 4)) + 2))
        page.write_string(row, 0, printable(heading), given)
        page.write_string(
            row,
            1,
            printable(template.unit_word(size, self._voice)),
            self._style(bg_color="#F4F4F4", shrink=True),
        )

        limits = rounded_limits(template.limits(size), template.unit(size))
        digits = "0." + "0" * max(decimals_of(*limits, most=_MOST_DECIMALS), 1)
        for at, limit in enumerate(limits, 2):
            page.write(row, at, limit, self._style(bg_color="#F4F4F4", num_format=digits))
        if self._has_balloons:
            page.write_string(
                row,
                len(_WIDTHS),
                printable(template.plan.balloon_of(size.name)),
                self._style(bg_color="#E4E4E4", bold=True, align="center"),
            )
        ruled = self._style()
        for at in range(self._first, self._last + 1):
            page.write_blank(row, at, None, ruled)
        if size.numeric:
            self._colour_beyond_limits(row, size)
        else:
            self._offer_choices(row, size)

    def _colour_beyond_limits(self, row: int, size: Characteristic) -> None:
        """Amber where that need not fail: an element size may have a bonus, and a mean is of two readings."""
        _, lower, upper = self._template.limits(size)
        cell, beyond = spreadsheet.cell_name(row, self._first), []
        if lower is not None:
            beyond.append(f"{cell}<{plain(lower - NOISE)}")
        if upper is not None:
            beyond.append(f"{cell}>{plain(upper + NOISE)}")
        if beyond:
            is_firm = size.name in self._template.plan.characteristics and size.kind != "mean"
            self._colour(
                row, f"AND(ISNUMBER({cell}),OR({','.join(beyond)}))", self._red if is_firm else self._amber
            )

    def _offer_choices(self, row: int, size: Characteristic) -> None:
        words = [self._voice(f"bench_sheet.{key}") for key in _CHOICES[size.kind]]
        self._page.data_validation(row, self._first, row, self._last, {"validate": "list", "source": words})
        self._colour(row, f'{spreadsheet.cell_name(row, self._first)}="{words[1]}"', self._red)

    def _colour(self, row: int, formula: str, style: Any) -> None:
        rule = {"type": "formula", "criteria": f"={formula}", "format": style}
        self._page.conditional_format(row, self._first, row, self._last, rule)

    def _lay_out(self, header: int) -> None:
        page = self._page
        for at, width in enumerate(self._widths):
            page.set_column(at, at, width)
        page.set_column(self._first, self._last, _PART_WIDTH)
        page.freeze_panes(0, self._first)
        page.repeat_rows(header)
        page.repeat_columns(0, self._first - 1)
        page.set_paper(spreadsheet.A4)
        page.set_margins(0.5, 0.5, 0.5, 0.6)
        page.set_footer("&R&P / &N")
        page.hide_gridlines(2)
        page.fit_to_pages(math.ceil(self._parts / _PARTS_A_PAGE), 0)
        if self._parts > _MOST_UPRIGHT:
            page.set_landscape()
