"""Each characteristic over the lot, as the cells of a table."""

import numpy as np

from qc.core.numbers import clean
from qc.report import overview, true_position
from qc.report.overview import Row, Shows
from qc.result import NONE, Position, Result
from qc.wording import Message, Voice

COLUMNS = (
    "balloon",
    "characteristic",
    "unit",
    "nominal",
    "lower",
    "upper",
    "smallest",
    "largest",
    "parts",
    "failed",
    "result",
)
_FIGURES = COLUMNS[COLUMNS.index("lower") :]


def columns(result: Result, rows: list[Row]) -> tuple[str, ...]:
    """That of the balloons only if there are any."""
    return COLUMNS if any(_balloon(result, row) for row in rows) else COLUMNS[1:]


def cells(voice: Voice, result: Result, row: Row, name: str) -> dict[str, str]:
    """By column."""
    size, note = row.size, row.note
    texts = dict(zip(_FIGURES, row.cells(voice), strict=True))
    texts["balloon"] = _balloon(result, row)
    texts["unit"] = voice.unit(size.unit)
    texts["nominal"] = voice.number(size.nominal, overview.decimals(size, row.values))
    if row.shows is Shows.MARGIN:
        position = next(own for own in result.positions if own.pattern.position == size.name)
        note = _as_a_cmm_prints_it(voice, result, position, texts)
    texts["characteristic"] = f"{name}: {voice(note)}" if note else name
    return texts


def _balloon(result: Result, row: Row) -> str:
    """Holes that share a row may each have their own."""
    names = [row.size.name, *(row.size.name.replace("*", hole) for hole in row.members)]
    return ", ".join(dict.fromkeys(filter(None, map(result.plan.balloon_of, names))))


def _as_a_cmm_prints_it(voice: Voice, result: Result, position: Position, texts: dict[str, str]) -> Message:
    """Puts the worst part's diameters into `texts`, and gives the note on them."""
    tolerance = clean(2 * position.pattern.delta)
    texts |= dict.fromkeys(("nominal", "lower", "smallest", "largest"), voice.number(None))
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
