"""The rows of a bench's grid, and its cells as a file that `qc inspect` reads."""

import re
from collections.abc import Iterable, Sequence
from dataclasses import dataclass, replace
from functools import lru_cache

from qc.core.errors import refusal
from qc.core.numbers import plain
from qc.core.text import fold, printable, tidy
from qc.core.units import factor
from qc.desk.drafts import Cell
from qc.plan.names import Names, Target
from qc.readings import cells
from qc.report import limits
from qc.report.figures import part
from qc.report.figures.sketch import Lettering
from qc.report.figures.svg import as_svg
from qc.report.spreadsheet import Sheet, Value, as_csv
from qc.report.template import Template, rounded_limits
from qc.report.template_columns import Column, HolesBy
from qc.services.files import SpecFile
from qc.services.web.workplace import plan_of
from qc.wording import WEB, Voice

NOTE = "note"
"""The row of free text."""

_PLAIN_NUMBER = re.compile(r"([+-]?)0*([0-9]{0,9}?)(?:[.,]([0-9]{0,10}))?")
_WORDS = {
    "attribute": {cells.Kind.GO: "OK", cells.Kind.NO_GO: "NG"},
    "flag": {cells.Kind.NO: "no", cells.Kind.YES: "yes"},
}
"""As they are stored; the good one first."""
_LONGEST_NOTE = 300


@dataclass(frozen=True, kw_only=True)
class Row:
    """One reading of each part."""

    name: str
    """Its heading in the file."""
    heading: str
    kind: str
    """Either "number", "attribute", "flag" or "note"."""
    target: Target | None = None
    repeat: int | None = None
    unit: str = ""
    to_own_unit: float = 1.0
    """From the unit in which it is typed to that in which it is judged."""
    limits: str = ""
    balloon: str = ""
    is_required: bool = False


class Grid:
    """What the bench asks of one spec, in one language."""

    def __init__(self, spec: SpecFile, method: str, lang: str) -> None:
        self.plan, self.voice = plan_of(spec), Voice(lang, WEB)
        self._template = Template(self.plan, self.voice, HolesBy[method.upper()])
        self._names = Names(self.plan)
        self.rows = {column.name: self._row(column) for column in self._template.columns}
        if NOTE not in self.rows:
            self.rows[NOTE] = Row(name=NOTE, heading=self.voice("label.remark"), kind="note")
        self.notes = self._template.notes()

    def row(self, name: str) -> Row:
        """One that the spec no longer has keeps its readings, so that none is lost unseen."""
        return self.rows.get(name) or Row(
            name=name, heading=name, kind="note", target=self._names.resolve(name)
        )

    def words(self, row: Row) -> list[str]:
        """The good answer and the bad one, of a row that takes no number."""
        return [self.shown(row, stored) for stored in _WORDS.get(row.kind, {}).values()]

    def answers(self, row: Row) -> dict[str, str]:
        """Those words, by the one letter that may be typed for each."""
        return {fold(word)[0].upper(): word for word in self.words(row)}

    def stored(self, row: Row, typed: str) -> str:
        """A point and a comma are both a decimal sign."""
        text = tidy(typed)
        if not text or row.kind == "note":
            return printable(text[:_LONGEST_NOTE])
        if row.kind == "number":
            return self._number(row, text)
        if word := _WORDS[row.kind].get(cells.parse(self.answers(row).get(_letter(text), text)).kind):
            return word
        raise refusal(None, "bench_page.no_word", text=text, words=self.words(row))

    def shown(self, row: Row, stored: str) -> str:
        """In the language."""
        if stored and row.kind in _WORDS:
            return self.voice(f"bench_sheet.{stored.lower()}")
        return self.voice.figures(stored) if row.kind == "number" else stored

    def sketch(self, row: Row) -> str | None:
        """What is being measured, as SVG."""
        figure = part.drawing(Lettering(self.voice), self.plan, row.target, row.repeat)
        return None if figure is None else as_svg(figure, row.heading)

    def as_file(self, filled: Iterable[Cell], titles: Sequence[tuple[str, str]] = ()) -> "File":
        """A row for each part that has a reading."""
        texts = {(cell.part, cell.name): cell.text for cell in filled if cell.text}
        used = {name for _, name in texts}
        names = [name for name in self.rows if name in used] + sorted(used - self.rows.keys())
        parts = sorted({number for number, _ in texts})
        rows: list[list[Value]] = [
            [number, *(_value(texts.get((number, name))) for name in names)] for number in parts
        ]
        sheet = Sheet(name="", titles=titles, header=["part", *names], rows=rows)
        return File(content=as_csv(sheet).encode("utf-8-sig"), parts=parts, names=names)

    def _row(self, column: Column) -> Row:
        size, template, plan = column.size, self._template, self.plan
        nominal, lower, upper = rounded_limits(template.limits(size), template.unit(size))
        shown = replace(size, nominal=nominal, lower=lower, upper=upper, unit=template.unit(size))
        return Row(
            name=column.name,
            heading=template.heading(column),
            kind="number" if size.numeric else size.kind,
            target=self._names.resolve(column.name),
            repeat=column.repeat,
            unit=template.unit(size),
            to_own_unit=factor(template.unit(size), size.unit) or 1.0,
            limits=limits.in_brief(shown, self.voice) if size.numeric else "",
            balloon=plan.balloon_of(size.name),
            is_required=self._is_required(size.name),
        )

    def _is_required(self, name: str) -> bool:
        """Of readings that can stand for each other, only the first is."""
        plan, asked = self.plan, [column.size.name for column in self._template.columns]
        if any(name.startswith(f"{own.name}.") and plan.asks_for(own.position) for own in plan.patterns):
            return True
        groups = [*plan.required, *(quota.names for quota in plan.quotas)]
        for group in groups:
            sources = {plan.characteristics[own].source for own in group if own in plan.characteristics}
            fitting = [own for own in asked if own in group] or [own for own in asked if own in sources]
            if fitting[:1] == [name]:
                return True
        return False

    def _number(self, row: Row, text: str) -> str:
        if (match := _PLAIN_NUMBER.fullmatch(text.translate(cells.SIGNS))) and any(map(str.isdigit, text)):
            sign, whole, decimals = match.groups()
            return sign.strip("+") + (whole or "0") + (f".{decimals}" if decimals else "")
        cell = cells.parse(text)
        if (
            cell.kind is cells.Kind.NUMBER
            and cell.unit
            and not cell.more
            and (times := factor(cell.unit, row.unit))
        ):
            return plain(cell.value * times)
        raise refusal(None, "bench_page.no_number", text=text)


@dataclass(frozen=True, kw_only=True)
class File:
    """A bench's readings as CSV."""

    content: bytes
    parts: list[int]
    names: list[str]
    """Of its rows, and of its columns after the first."""


@lru_cache(maxsize=64)
def grid_of(spec: SpecFile, method: str, lang: str) -> Grid:
    """It is asked for with each cell."""
    return Grid(spec, method, lang)


def _letter(text: str) -> str:
    """As it stands on its key; empty for any longer text."""
    return fold(text).upper() if len(text) == 1 else ""


def _value(text: str | None) -> Value:
    """A minus sign would make text of it."""
    if text and text.startswith("-") and _PLAIN_NUMBER.fullmatch(text) and any(map(str.isdigit, text)):
        return float(text.replace(",", "."))
    return text
