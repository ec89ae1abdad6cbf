"""Where each limit comes from: its clause, its basis and its arithmetic, and the errata that it rests on."""

from functools import partial

from qc.report.overview import Row, distinct_names
from qc.report.pdf import cells
from qc.report.pdf.pages import Pages
from qc.result import Result
from qc.standards.errata import errata, in_language
from qc.wording import Message

_SIZE = 6.8
_COLUMNS = {"characteristic": 22, "clause": 22, "basis": 9, "uncertainty": 6, "derivation": 50}
_ERRATA_COLUMNS = {"standard": 10, "place": 26, "printed": 32, "used": 32}


def of_limits(pages: Pages, result: Result, rows: list[Row]) -> None:
    """A row for each row of page one."""
    voice = pages.voice
    layout = dict(_COLUMNS)
    if all(result.plan.uncertainty_of(row.size.name) is None for row in rows):
        del layout["uncertainty"]
    lines = []
    for row, name in zip(rows, distinct_names(rows, partial(_name, pages)), strict=True):
        size = row.size
        texts = {
            "characteristic": name,
            "clause": voice.clause(size.clause),
            "basis": voice(f"basis.{size.basis}"),
            "uncertainty": voice.number(result.plan.uncertainty_of(size.name)),
            "derivation": voice.text(_arithmetic(row)),
        }
        lines.append([texts[key] for key in layout])
    pages.heading(voice("heading.limits"))
    pages.note(voice("text.basis"))
    pages.table(cells.columns(voice, layout), lines, size=_SIZE)


def _name(pages: Pages, name: str) -> str:
    """The spec's name is English, so only the English report gives it too."""
    shown = pages.name(name)
    if pages.voice.lang != "en" or shown.lower() == name.lower():
        return shown
    return f"{shown} ({name})"


def _arithmetic(row: Row) -> Message | str:
    """A row of deviations stands for several true sizes, so it shows only the rule that they share."""
    derivation = row.size.derivation
    if row.element and isinstance(derivation, Message) and derivation.key == "derivation.element":
        rule = derivation.values["rule"]
        assert isinstance(rule, Message | str)
        return rule
    return derivation


def errata_used(pages: Pages, result: Result) -> None:
    """Only those that touch this lot's limits."""
    voice = pages.voice
    lines = []
    for erratum in errata(result.errata):
        texts = in_language(erratum, voice.lang)
        lines.append([texts[key] for key in _ERRATA_COLUMNS])
    if lines:
        pages.heading(voice("heading.errata"), 50)
        pages.note(voice("text.errata"))
        pages.table(cells.columns(voice, _ERRATA_COLUMNS), lines, size=_SIZE)
