"""A lot's hole pattern: every hole to scale, with its zone, its axes and their mean, beside a table."""

import math
from collections.abc import Callable
from functools import partial

import numpy as np
from reportlab.graphics.shapes import Drawing

from qc.core.arrays import Points
from qc.core.numbers import NOISE
from qc.report.figures import cloud, typeface
from qc.report.figures.chart import CAPTION_SIZE
from qc.report.figures.cloud import Clouds, Mark
from qc.report.figures.plate import Plate
from qc.report.figures.sketch import Anchor, Lettering, Pen, Sketch, grey, rectangle
from qc.report.figures.typeface import REGULAR
from qc.result import Position

_TABLE_WIDTH, _GAP = 150.0, 10.0
_ROW, _MOST_ROWS, _TABLE_SIZE = 10.0, 24, 7.0
_COLUMN_ENDS = (20, 52, 84, 114, 148)
_HIGHEST_PLATE, _HIGHEST_OF_FEW, _FEW_HOLES = 320.0, 250.0, 8
_SMALLEST_CLOUD, _READABLE_CLOUD = 5.0, 16.0
"""Radii of a hole's cell. Under the first it has only its arrow, and under the second there are close-ups."""
_CLOSE_UPS, _CLOSE_UP_HEIGHT = 5, 92.0
_SCALES_HEIGHT, _LONGEST_BAR = 20.0, 50.0
_KEY_LINE, _KEY_SIGN = 10.0, 16.0
_HOLE = grey(0.9)
_RULE = Pen(0.3, grey(0.72))
_ROUND_FACTORS = (1, 1.2, 1.5, 2, 2.5, 3, 4, 5, 6, 8)

_Sign = Callable[[Sketch, complex], None]
"""Draws a sign of the key about a point."""
_Entry = tuple[float, _Sign | None, str]
"""Of the key: where it starts, its sign and its words."""


def has_axes(errors: Points) -> bool:
    """Whether any part's holes were located. Without that there is no figure."""
    return bool((~np.isnan(errors).any(axis=1)).any())


def pattern_figure(lettering: Lettering, position: Position, errors: Points, width: float) -> Drawing:
    """The whole figure, with its scales and its key. It needs a width of about 450 points or more.

    `errors` are by part and hole, as `qc.studies.placing.hole_errors` gives them, and must have axes.
    """
    clouds = Clouds(position, errors)
    count = len(clouds.means)
    highest = _HIGHEST_OF_FEW if count <= _FEW_HOLES else _HIGHEST_PLATE
    plate = Plate(position.pattern, width - _TABLE_WIDTH - _GAP, highest)
    close_ups = []
    if plate.cell < _READABLE_CLOUD:
        close_ups = sorted(clouds.worst_first[:_CLOSE_UPS])
    key = _key_lines(lettering, clouds, width)

    picture_height = plate.height + _SCALES_HEIGHT
    if close_ups:
        picture_height += _CLOSE_UP_HEIGHT
    table_height = _ROW * (min(count, _MOST_ROWS) + 4)
    height = max(picture_height, table_height) + _KEY_LINE * len(key) + 4
    sketch = Sketch(lettering, width, height)
    _plate(sketch, plate, clouds, close_ups)
    if close_ups:
        _close_ups(sketch, plate, clouds, close_ups, top=height - plate.height - _SCALES_HEIGHT)
    _table(sketch, clouds, complex(width - _TABLE_WIDTH, height))
    _key(sketch, key)
    return sketch.drawing


def _round_down(value: float, factors: tuple[float, ...] = _ROUND_FACTORS) -> float:
    decade = 10.0 ** math.floor(math.log10(value))
    return decade * max(factor for factor in factors if factor * decade <= value * (1 + NOISE))


def _plate(sketch: Sketch, plate: Plate, clouds: Clouds, close_ups: list[int]) -> None:
    centres = plate.centres(complex(plate.width / 2, sketch.height - plate.height / 2))
    for diameter in np.unique(plate.diameters).tolist():
        alike = centres[plate.diameters == diameter].tolist()
        sketch.lines([(at, at) for at in alike], Pen(max(plate.scale * diameter, 1), _HOLE, round_ends=True))

    times = _round_down(plate.cell / clouds.reach / plate.scale)
    scale, every_hole = times * plate.scale, list(range(len(centres)))
    if plate.cell >= _SMALLEST_CLOUD:
        clouds.draw(sketch, every_hole, centres, scale)
    else:
        _crowded(sketch, clouds, centres, scale)
    radii = np.maximum(scale * clouds.extents, plate.scale * plate.diameters / 2)
    plate.number(sketch, centres, radii, named=[*close_ups, 0])
    _scales(sketch, plate, times, sketch.height - plate.height - _SCALES_HEIGHT / 2)


def _crowded(sketch: Sketch, clouds: Clouds, centres: Points, scale: float) -> None:
    """Holes too close for their clouds have their zones and arrows, and a cross if an axis is outside."""
    for centre, zone in zip(centres.tolist(), clouds.zones.tolist(), strict=True):
        sketch.circle(centre, scale * zone, pen=Pen(0.25))
    clouds.draw_means(sketch, list(range(len(centres))), centres, scale)
    farthest = np.abs(np.where(clouds.marks == Mark.OUTSIDE, clouds.errors, 0)).argmax(axis=0)
    axes = centres + scale * clouds.within_reach(clouds.errors[farthest, np.arange(len(centres))])
    crosses = axes[clouds.outside > 0].tolist()
    cloud.draw_marks(sketch, Mark.OUTSIDE, crosses, 0.5 if len(crosses) > _MOST_ROWS else 1.2)


def _scales(sketch: Sketch, plate: Plate, times: float, height: float) -> None:
    """The directions of x and y, and a bar for each of the two scales."""
    voice, origin = sketch.voice, complex(3, height - 3)
    cloud.draw_arrows(sketch, [(origin, origin + 13), (origin, origin + 13j)], 0.5)
    sketch.text(origin + 15 - 2j, "x", CAPTION_SIZE)
    sketch.text(origin + 3 + 10j, "y", CAPTION_SIZE)
    at = _bar(sketch, origin + 30, plate.scale, partial(voice, "pattern.scale"))
    _bar(sketch, at + 12, plate.scale * times, partial(voice, "pattern.magnified", times=times))


def _bar(sketch: Sketch, start: complex, scale: float, caption: Callable[..., str]) -> complex:
    """A round length at this scale, and its caption. Gives where that ends."""
    length = _round_down(_LONGEST_BAR / scale, (1, 2, 5))
    end, text = start + scale * length, caption(length=length)
    sketch.lines([(start + 2j, start, end, end + 2j)], Pen(0.6))
    sketch.text(end + 3 - 1j, text, CAPTION_SIZE)
    return end + 3 + typeface.width(text, REGULAR, CAPTION_SIZE)


def _close_ups(sketch: Sketch, plate: Plate, clouds: Clouds, holes: list[int], top: float) -> None:
    voice, step = sketch.voice, plate.width / _CLOSE_UPS
    radius = min(step / 2 - 2, _CLOSE_UP_HEIGHT / 2 - 13)
    times = _round_down(radius / clouds.reach / plate.scale)
    centres = step * (np.arange(len(holes)) + 0.5) + 1j * (top - 13 - radius)
    sketch.lines([(1j * top, plate.width + 1j * top)], _RULE)
    _bar(sketch, complex(3, top - 9), plate.scale * times, partial(voice, "pattern.close_ups", times=times))
    clouds.draw(sketch, holes, centres, plate.scale * times)
    for hole, centre in zip(holes, centres.tolist(), strict=True):
        name = voice("label.hole", hole=hole + 1)
        sketch.text(centre - 1j * (radius + 7), name, CAPTION_SIZE, bold=True, anchor=Anchor.MIDDLE)


def _table(sketch: Sketch, clouds: Clouds, corner: complex) -> None:
    """From its upper left corner. Of many holes, the worst. A mean outside its zone is bold."""
    voice, count = sketch.voice, len(clouds.means)
    holes = sorted(clouds.worst_first[:_MOST_ROWS])
    title = voice("pattern.table", n=len(clouds.errors))
    sketch.text(corner - 8j, title, _TABLE_SIZE, bold=True, room=_TABLE_WIDTH)

    at = corner - 1j * (_ROW + 2)
    sketch.polygons([rectangle(at, at + _TABLE_WIDTH - 1j * _ROW)], fill=grey(0.88))
    _row(
        sketch, at, [voice("pattern.hole"), "dx", "dy", voice("pattern.zone"), voice("pattern.outside")], True
    )
    rules = []
    for hole in holes:
        at -= 1j * _ROW
        mean, zone = complex(clouds.means[hole]), float(clouds.zones[hole])
        texts = [str(hole + 1), _signed(sketch, mean.real), _signed(sketch, mean.imag), voice.number(zone, 3)]
        _row(sketch, at, [*texts, str(clouds.outside[hole] or "–")], bold=abs(mean) > zone)
        rules.append((at - 1j * _ROW, at - 1j * _ROW + _TABLE_WIDTH))
    sketch.lines(rules, _RULE)
    if count > len(holes):
        note = voice("pattern.worst_holes", n=len(holes), count=count)
        sketch.text(at - 1j * (_ROW + 8), note, CAPTION_SIZE, room=_TABLE_WIDTH)


def _row(sketch: Sketch, corner: complex, texts: list[str], bold: bool) -> None:
    for text, end in zip(texts, _COLUMN_ENDS, strict=True):
        sketch.text(corner + end - 7.5j, text, _TABLE_SIZE, bold=bold, anchor=Anchor.END)


def _signed(sketch: Sketch, value: float) -> str:
    text = sketch.voice.number(value, 3)
    return f"+{text}" if round(value, 3) > 0 else text


def _signs(clouds: Clouds) -> dict[str, _Sign]:
    """By the key of its words, each sign that the figure uses."""
    signs: dict[str, _Sign] = {"pattern.hole_to_scale": lambda sketch, at: sketch.circle(at, 4, fill=_HOLE)}
    if (clouds.zones > clouds.delta + NOISE).any():
        signs["pattern.zone_with_bonus"] = lambda sketch, at: sketch.circle(at, 4, pen=cloud.ZONE)
        signs["pattern.delta"] = lambda sketch, at: sketch.circle(at, 4, pen=cloud.DELTA)
    else:
        signs["pattern.zone_without_bonus"] = lambda sketch, at: sketch.circle(at, 4, pen=cloud.ZONE)
    signs["pattern.mean"] = lambda sketch, at: cloud.draw_arrows(sketch, [(at - 5, at + 5)])
    for mark in Mark:
        if (clouds.marks == mark).any():
            signs[f"pattern.{mark.name.lower()}_axis"] = partial(_mark, mark)
    return signs


def _mark(mark: Mark, sketch: Sketch, at: complex) -> None:
    cloud.draw_marks(sketch, mark, [at], 1.2)


def _key_lines(lettering: Lettering, clouds: Clouds, width: float) -> list[list[_Entry]]:
    """The key, broken into lines."""
    entries: dict[str, _Sign | None] = dict(_signs(clouds))
    if clouds.is_cut_short:
        entries["pattern.cut_short"] = None
    lines: list[list[_Entry]] = [[]]
    left = 0.0
    for key, sign in entries.items():
        text = lettering.voice(key, delta=clouds.delta, reach=round(clouds.reach, 3))
        needed = _KEY_SIGN + typeface.width(text, REGULAR, CAPTION_SIZE)
        if left + needed > width:
            lines.append([])
            left = 0.0
        lines[-1].append((left, sign, text))
        left += needed + 8
    return lines


def _key(sketch: Sketch, lines: list[list[_Entry]]) -> None:
    for from_below, line in enumerate(reversed(lines)):
        for left, sign, text in line:
            at = complex(left, _KEY_LINE * (from_below + 0.5))
            if sign:
                sign(sketch, at + _KEY_SIGN / 2 - 1)
                at += _KEY_SIGN
            sketch.text(at - 2.3j, text, CAPTION_SIZE)
