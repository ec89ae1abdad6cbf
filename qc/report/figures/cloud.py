"""One hole of a lot, magnified: its zone, every part's axis in it, and their mean as an arrow."""

from collections.abc import Iterable
from enum import IntEnum

import numpy as np

from qc.core.arrays import Points
from qc.core.numbers import NOISE
from qc.report.figures.sketch import BLACK, WHITE, Pen, Sketch, grey, rectangle
from qc.result import FAIL, PASS, Position

ZONE, DELTA = Pen(0.8), Pen(0.4, dashes=(2, 1.5))

_PASSED = Pen(2.2, grey(0.55), round_ends=True)
_MARK_RADIUS = 1.7
_TRIANGLE = np.exp(1j * np.radians([90, 210, 330]))
_SPARSE, _SMALLEST_MARK = 30, 0.55
"""Marks have their full size up to so many parts, and then shrink to this share of it."""
_FULL_SIZE_CELL = 22
_MOST_ZONES_OUT = 2.5
"""An axis further out than so many zones is drawn at the edge, so that the zones stay visible."""
_SHARE_SHOWN, _STRAYS_ZONES_OUT = 0.99, 1.5
"""The few axes beyond this share widen the picture to no more than so many zones."""
_AIR = 1.1
_DOTS_APART, _SHAPES_APART = 1.5, 4.5
_ARROW_HEAD, _SHORTEST_ARROW = 4.0, 1.0
_BARB = np.exp(1j * np.radians(155))


class Mark(IntEnum):
    """How an axis is drawn. Later ones lie on top."""

    PASSED = 0
    UNSETTLED = 1
    FAILED = 2
    """Its part fails on position, but this axis is in its zone."""
    OUTSIDE = 3


class Clouds:
    """The axes of a lot's located parts, by part and hole, and what they come to by hole. All are in mm."""

    def __init__(self, position: Position, errors: Points) -> None:
        located = ~np.isnan(errors).any(axis=1)
        self.errors, verdicts = errors[located], position.verdict[located, None]
        self.delta = position.pattern.delta
        allowed = self.delta + position.bonus[located]
        self.zones, self.means = allowed.mean(axis=0), self.errors.mean(axis=0)

        is_outside = (verdicts == FAIL) & (np.abs(self.errors) > allowed + NOISE)
        cases = [is_outside, verdicts == FAIL, verdicts == PASS]
        self.marks = np.select(cases, [Mark.OUTSIDE, Mark.FAILED, Mark.PASSED], Mark.UNSETTLED)
        self.outside = is_outside.sum(axis=0)
        self.worst_first: list[int] = np.lexsort((-np.abs(self.means), -self.outside)).tolist()

        widest, distances = float(self.zones.max()), np.abs(self.errors)
        most = float(np.quantile(distances, _SHARE_SHOWN, axis=0, method="higher").max())
        strays = min(float(distances.max()), _STRAYS_ZONES_OUT * widest)
        self.reach = min(_AIR * max(most, strays, widest), _MOST_ZONES_OUT * widest)
        """How far from a true position the picture of a hole goes."""
        self.extents = np.clip(distances.max(axis=0), self.zones, self.reach)
        """How far each hole's own picture goes."""

    @property
    def is_cut_short(self) -> bool:
        """Whether some axis lies beyond the reach."""
        return bool((np.abs(self.errors) > self.reach).any())

    def draw(self, sketch: Sketch, holes: list[int], centres: Points, scale: float) -> None:
        """These holes about these centres, at `scale` points to the mm."""
        size = min(scale * self.reach / _FULL_SIZE_CELL, (_SPARSE / len(self.errors)) ** 0.2, 1)
        size = max(size, _SMALLEST_MARK)
        axes = centres + scale * self.within_reach(self.errors[:, holes])
        for mark in Mark:
            apart = _DOTS_APART if mark == Mark.PASSED else _SHAPES_APART
            draw_marks(sketch, mark, _thinned(axes[self.marks[:, holes] == mark], apart * size), size)
        for centre, zone in zip(centres.tolist(), self.zones[holes].tolist(), strict=True):
            sketch.circle(centre, scale * zone, pen=ZONE)
            if zone > self.delta + NOISE:
                sketch.circle(centre, scale * self.delta, pen=DELTA)
        self.draw_means(sketch, holes, centres, scale)

    def draw_means(self, sketch: Sketch, holes: list[int], centres: Points, scale: float) -> None:
        """Only the arrows."""
        tips = centres + scale * self.within_reach(self.means[holes])
        weight = min(scale * self.reach / _FULL_SIZE_CELL, 1) ** 0.5
        draw_arrows(sketch, zip(centres.tolist(), tips.tolist(), strict=True), weight)

    def within_reach(self, errors: Points) -> Points:
        """Those beyond the reach are drawn in to it."""
        return np.asarray(errors * (self.reach / np.maximum(np.abs(errors), self.reach)))


def _thinned(points: Points, apart: float) -> list[complex]:
    """Of marks that would cover each other, one. So 20,000 parts cost no more ink than fills the zone."""
    _, firsts = np.unique(np.round(points / apart), return_index=True)
    return list(points[firsts].tolist())


def draw_marks(sketch: Sketch, mark: Mark, centres: list[complex], size: float = 1) -> None:
    """Each kind has its own shape, so that they differ in black and white."""
    radius, pen = _MARK_RADIUS * size, Pen(0.5 * size)
    if mark == Mark.PASSED:
        sketch.lines(
            [(at, at) for at in centres], Pen(_PASSED.weight * size, _PASSED.colour, round_ends=True)
        )
    elif mark == Mark.UNSETTLED:
        corner = 0.7 * radius * (1 + 1j)
        sketch.polygons([rectangle(at - corner, at + corner) for at in centres], pen=pen)
    elif mark == Mark.FAILED:
        sketch.polygons((np.array(centres)[:, None] + radius * _TRIANGLE).tolist(), pen=pen)
    else:
        arms = (radius * (1 + 1j), radius * (1 - 1j))
        sketch.lines([(at - arm, at + arm) for at in centres for arm in arms], Pen(0.8 * size))


def draw_arrows(sketch: Sketch, arrows: Iterable[tuple[complex, complex]], weight: float = 1) -> None:
    """Each from its foot to its tip, with a white edge that sets it off from a dense cloud."""
    feet, strokes = [], []
    for foot, tip in arrows:
        feet.append((foot, foot))
        length = abs(tip - foot)
        if length >= _SHORTEST_ARROW:
            head = (tip - foot) / length * min(_ARROW_HEAD * weight, 0.6 * length)
            strokes += [[foot, tip], [tip + head * _BARB, tip, tip + head / _BARB]]
    for colour, edge in ((WHITE, 1.6), (BLACK, 0.0)):
        sketch.lines(feet, Pen((2 + edge) * weight, colour, round_ends=True))
        sketch.lines(strokes, Pen((1.1 + edge) * weight, colour, round_ends=True))
