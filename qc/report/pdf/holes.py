"""Hole patterns: the arbitrations, both checks of every part, and the tolerance zones."""

import cmath
from collections.abc import Iterable
from functools import partial

import numpy as np
from reportlab.pdfgen.canvas import Canvas

from qc.core.arrays import Ints
from qc.core.numbers import NOISE
from qc.report.pdf import cells
from qc.report.pdf.charts import mark
from qc.report.pdf.pages import WIDTH, Pages, write
from qc.report.pdf.typeface import BOLD, shortened
from qc.result import NONE, Measured, Position, Result, conformity
from qc.standards.tcvn3209.delta import ARBITRATION

_MOST_PICTURES, _MOST_HOLES, _HEIGHT = 3, 6, 104.0
_COLUMNS = {
    "part": 8,
    "gauge": 11,
    "tightest": 10,
    "allowed": 19,
    "margin": 8,
    "probability": 8,
    "complex": 11,
    "worst_size": 14,
    "value": 9,
    "limits": 18,
    "bonus": 8,
    "element": 11,
    "result": 11,
    "decided_by": 16,
}


def arbitrations(pages: Pages, result: Result) -> None:
    voice = pages.voice
    for position in result.positions:
        parts = np.flatnonzero(position.arbitrated)
        if len(parts):
            pages.heading(f"{voice('heading.arbitration')}: {position.pattern.name}")
            pages.text(voice("text.arbitration", clause=ARBITRATION))
            _checks(pages, result, position, parts.tolist(), by_hole=False)


def zones(pages: Pages, result: Result, position: Position) -> None:
    voice, pattern = pages.voice, position.pattern
    located = np.flatnonzero(~np.isnan(position.offsets[:, 0]))
    pages.heading(voice("heading.position", name=pattern.name), _HEIGHT + 30)
    if not len(located):
        pages.note(voice("text.zones_only"))
        title = pages.typeset(f"{voice('label.part')} {result.parts[0]}")
        pages.picture(_HEIGHT, partial(_zones, pages, position, 0, title))
        return
    # Arbitrated parts first, and among equals the one with the least room.
    shown = located[np.lexsort((position.margin[located], ~position.arbitrated[located]))]
    troubled = int((position.arbitrated | (position.margin < 0))[located].sum())
    pages.note(voice("text.zones"))
    for part in shown[: min(max(troubled, 1), _MOST_PICTURES)].tolist():
        title = voice(
            "text.zone_title",
            part=result.parts[part],
            complex=cells.verdict(voice, position.complex[part]),
            element=cells.verdict(voice, position.element[part]),
            margin=cells.margin(voice, position.margin[part]),
        )
        if len(pattern.points) > _MOST_HOLES:
            title += f" ({voice('text.worst_holes', n=_MOST_HOLES, count=len(pattern.points))})"
        pages.picture(_HEIGHT, partial(_zones, pages, position, part, pages.typeset(title)))


def every_part(pages: Pages, result: Result, position: Position) -> None:
    voice, pattern = pages.voice, position.pattern
    pages.heading(voice("heading.checks", name=pattern.name))
    pages.note(voice("text.position", layout=pattern.layout, delta=pattern.delta))
    _checks(pages, result, position, range(len(result.parts)), by_hole=not np.isnan(position.offsets).all())


def _checks(pages: Pages, result: Result, position: Position, parts: Iterable[int], by_hole: bool) -> None:
    """Both checks of each part; `by_hole`, with the arithmetic of the margin."""
    voice = pages.voice
    sizes = [
        row for row in result.measured if row.pattern == position.pattern.name and row.kind != "position"
    ]
    worst = _worst_sizes(sizes, len(result.parts))
    absent = {"bonus", "decided_by"} if by_hole else {"tightest", "allowed"}
    absent |= {
        key
        for key, used in (("gauge", position.gauge.any()), ("probability", position.uncertainty))
        if not used
    }
    layout = {key: share for key, share in _COLUMNS.items() if key not in absent}
    words = [cells.verdict(voice, code) for code in range(6)]
    deciders = {None: "–", "complex": voice("verdict.complex"), "element": voice("verdict.element")}

    def row(part: int) -> list[str]:
        margin, hole = float(position.margin[part]), int(position.tightest[part])
        found = {key: words[getattr(position, key)[part]] for key in ("gauge", "complex", "element")}
        found |= {
            "part": result.parts[part],
            "margin": cells.margin(voice, margin),
            "probability": cells.percent(voice, conformity(margin, 0.0, None, position.uncertainty)),
            "result": words[position.verdict[part]],
            "decided_by": deciders[position.decided_by(part)],
        }
        if not np.isnan(offset := float(abs(position.offsets[part, hole]))):
            size, bonus = float(position.sizes[part, hole]), float(position.bonus[part, hole])
            found["tightest"] = (
                f"{hole + 1}" if np.isnan(size) else f"{hole + 1}, Ø{voice.number(round(size, 4))}"
            )
            found["allowed"] = (
                f"{voice.number(position.pattern.delta)} + {voice.number(bonus, 4)} −"
                f" {voice.number(offset, 4)}"
            )
        if sizes and (own := sizes[worst[part]]).verdict[part] != NONE:
            found["worst_size"] = own.name_at(part).removeprefix(f"{own.pattern}.")
            found["value"], found["limits"] = cells.value_and_limits(voice, own, part, 4)
            found["bonus"] = voice.number(0.0 if own.bonus is None else float(own.bonus[part]), 4)
        return [found.get(key, "–") for key in layout]

    columns = cells.columns(voice, layout, 1)
    pages.table(columns, map(row, parts), 6.8 if len(layout) < 11 else 6.2)


def _worst_sizes(sizes: list[Measured], count: int) -> Ints:
    """For each part, the size that uses the largest share of its tolerance."""
    shares = [
        np.where(
            row.verdict == NONE,
            -2,
            np.nan_to_num(
                np.abs(2 * row.value - row.upper - row.lower) / np.maximum(row.upper - row.lower, NOISE),
                nan=-1,
            ),
        )
        for row in sizes
    ]
    return np.argmax(shares, axis=0) if sizes else np.zeros(count, np.int64)


def _zones(pages: Pages, position: Position, part: int, title: str, canvas: Canvas) -> None:
    pattern, voice = position.pattern, pages.voice
    located = not np.isnan(position.offsets[part, 0])
    offsets, allowed = np.nan_to_num(position.offsets[part]), pattern.delta + position.bonus[part]
    holes = np.sort(np.argsort(allowed - np.abs(offsets), kind="stable")[:_MOST_HOLES]).tolist()
    write(canvas, 2, _HEIGHT - 9, shortened(title, BOLD, 7.5, WIDTH), 7.5, BOLD)
    _map(canvas, np.array(pattern.points), holes)
    # An axis that is very far out is drawn at the edge, so that the zones stay visible.
    reach = min(max(allowed[holes].max(), np.abs(offsets[holes]).max()), 2 * allowed[holes].max())
    scale, step = 30 / reach, (WIDTH - 90) / _MOST_HOLES
    for at, hole in enumerate(holes):
        canvas.saveState()
        canvas.translate(90 + step * (at + 0.5), 54)
        if pattern.square:
            side = scale * pattern.square * allowed[hole] / pattern.delta
            canvas.saveState()
            canvas.rotate(
                np.degrees(cmath.phase(pattern.points[hole] - pattern.centre))
                if "polar" in pattern.layout
                else 0
            )
            canvas.setFillGray(0.85)
            canvas.rect(-side, -side, 2 * side, 2 * side, stroke=0, fill=1)
            canvas.restoreState()
        canvas.setLineWidth(0.9)
        canvas.circle(0, 0, scale * allowed[hole])
        canvas.setLineWidth(0.4)
        canvas.lines([(-3, 0, 3, 0), (0, -3, 0, 3)])
        axis = scale * offsets[hole] * min(reach / max(abs(offsets[hole]), NOISE), 1)
        canvas.line(0, 0, axis.real, axis.imag)
        canvas.setDash([2, 1.5])
        canvas.circle(0, 0, scale * pattern.delta)
        canvas.setDash([])
        if located:
            mark(canvas, axis.real, axis.imag, bool(abs(offsets[hole]) > allowed[hole] + NOISE), 2)
        write(canvas, 0, -42, voice("label.hole", hole=hole + 1), 6.5, BOLD, "c")
        write(
            canvas,
            0,
            -50,
            f"{voice.number(abs(offsets[hole]) if located else None, 4)} / {voice.number(allowed[hole], 4)}",
            6.5,
            anchor="c",
        )
        canvas.restoreState()


def _map(canvas: Canvas, points: np.ndarray, numbered: list[int]) -> None:
    """Where the holes lie on the part."""
    middle = complex(points.real.min() + points.real.max(), points.imag.min() + points.imag.max()) / 2
    placed = (points - middle) * 54 / max(np.ptp(points.real), np.ptp(points.imag), NOISE) + complex(42, 48)
    canvas.setLineWidth(0.5)
    for hole, point in enumerate(placed.tolist()):
        canvas.circle(
            point.real,
            point.imag,
            2.6 if len(points) < 30 else 0.6,
            fill=int(hole in numbered and len(points) > _MOST_HOLES),
        )
        if hole in numbered:
            write(canvas, point.real + 3.5, point.imag + 2.5, str(hole + 1), 6)
