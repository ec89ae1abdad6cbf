"""The table of each characteristic over the lot."""

import numpy as np

from qc.core.numbers import clean
from qc.report import overview, true_position
from qc.report.overview import Row, Shows
from qc.report.pdf import cells
from qc.report.pdf.pages import Pages
from qc.report.pdf.table import Bold, Loud
from qc.result import NONE, Position, Result
from qc.wording import Message, Voice

_COLUMNS = {
    "balloon": 5,
    "characteristic": 34,
    "unit": 6,
    "nominal": 9,
    "lower": 9,
    "upper": 9,
    "smallest": 9,
    "largest": 9,
    "parts": 6,
    "failed": 9,
    "result": 11.5,
}
_FIGURES = ("lower", "upper", "smallest", "largest", "parts", "failed", "result")
_WORST_FIRST = ("fail", "undecided", "incomplete", "pass", "info")


def table(pages: Pages, result: Result, rows: list[Row], most: int | None = None) -> None:
    """Of more rows than `most`, those that do not pass come first."""
    named = list(zip(rows, overview.distinct_names(rows, pages.name), strict=True))
    if most is not None and len(rows) > most:
        named = sorted(named, key=lambda own: _WORST_FIRST.index(own[0].word))[:most]
    layout = dict(_COLUMNS)
    if not any(result.plan.balloon_of(row.size.name) for row in rows):
        del layout["balloon"]
    lines = []
    for row, name in named:
        texts = _texts(pages.voice, result, row, name)
        lines.append([texts[key] for key in layout])
    pages.table(cells.columns(pages.voice, layout, left=list(layout).index("nominal")), lines)


def _texts(voice: Voice, result: Result, row: Row, name: str) -> dict[str, str]:
    size, note = row.size, row.note
    texts = dict(zip(_FIGURES, row.cells(voice), strict=True))
    texts["balloon"] = _balloon(result, row)
    texts["unit"] = voice.unit(size.unit)
    texts["nominal"] = voice.number(size.nominal, overview.decimals(size, row.values))
    if row.shows is Shows.MARGIN:
        position = next(own for own in result.positions if own.pattern.position == size.name)
        note = _as_a_cmm_prints_it(voice, result, position, texts)
    texts["characteristic"] = f"{name}: {voice(note)}" if note else name

    if row.word == "fail":
        return {key: Bold(text) for key, text in texts.items()} | {"result": Loud(texts["result"])}
    if row.word in ("undecided", "incomplete"):
        texts["result"] = Bold(texts["result"])
    return texts


def _balloon(result: Result, row: Row) -> str:
    """Holes that share a row may each have their own."""
    names = [row.size.name, *(row.size.name.replace("*", hole) for hole in row.members)]
    return ", ".join(dict.fromkeys(filter(None, map(result.plan.balloon_of, names))))


def _as_a_cmm_prints_it(voice: Voice, result: Result, position: Position, texts: dict[str, str]) -> Message:
    """Puts the worst part's diameters into `texts`, and gives the note on them."""
    tolerance = clean(2 * position.pattern.delta)
    texts |= dict.fromkeys(("nominal", "lower", "smallest", "largest"), cells.EMPTY)
    texts["upper"] = f"Ø{voice.number(tolerance)}"
    computed = np.flatnonzero(position.has_gauge_margin & (position.computed != NONE))
    if not len(computed):
        return Message("position_row.by_gauge" if position.gauge.any() else "position_row.by_sizes")

    part = int(computed[position.margin[computed].argmin()])
    found = true_position.of_a_part(position, result.measured, part)
    texts["largest"], texts["upper"] = found.texts(voice)
    bonus = round(found.allowed - tolerance, 4)
    key = "position_row.with_bonus" if bonus else "position_row.worst"
    return Message(key, part=result.parts[part], tolerance=tolerance, bonus=bonus)
