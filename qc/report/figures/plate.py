"""Where a pattern's holes, and their numbers, stand in a figure. All lengths are in points."""

import numpy as np

from qc.core.arrays import Floats, Points
from qc.core.numbers import NOISE
from qc.plan import Pattern
from qc.report.figures import typeface
from qc.report.figures.sketch import WHITE, Anchor, Pen, Sketch, rectangle
from qc.report.figures.typeface import BOLD

_LARGEST_CELL = 46.0
_CELL_SHARE = 0.47
"""Of the least distance between two holes, so that neighbours' pictures never touch."""
_ROOM_FOR_NUMBERS = 13
_MOST_NUMBERED, _EVERY_SO_MANY = 150, 100
"""Among more holes, no number could be told from its neighbour's, so only some have one."""
_GAP, _LEADER = 1.8, 7.0
"""From a hole to its number: when that is beside it, and when a line leads to it."""
_NORTH_EAST = (1 + 1j) / abs(1 + 1j)


class Plate:
    """The pattern to scale, as large as `width` and `most_height` allow. Each hole has a round cell."""

    def __init__(self, pattern: Pattern, width: float, most_height: float) -> None:
        self._true = np.array(pattern.points)
        x, y = self._true.real, self._true.imag
        self._middle = complex(x.min() + x.max(), y.min() + y.max()) / 2
        self.diameters = np.array([size.nominal or size.lower or NOISE for size in pattern.diameters])
        cell = _CELL_SHARE * _least_distance(self._true, lone=2 * self.diameters.max())

        spans, rooms = (
            np.array([np.ptp(x), np.ptp(y)]),
            np.array([width, most_height]) - 2 * _ROOM_FOR_NUMBERS,
        )
        hole = self.diameters.max() / 2
        with_whole_cells = (rooms / (spans + 2 * cell)).min()
        with_largest_cells = ((rooms - 2 * _LARGEST_CELL) / np.maximum(spans, NOISE)).min()
        with_whole_holes = min((rooms / (spans + 2 * hole)).min(), _LARGEST_CELL / hole)
        self.scale = float(min(max(with_whole_cells, with_largest_cells), with_whole_holes))
        """Points to the mm."""
        self.cell = min(self.scale * cell, _LARGEST_CELL)
        """The radius of a cell."""
        self.width = width
        self.height = self.scale * spans[1] + 2 * (max(self.cell, self.scale * hole) + _ROOM_FOR_NUMBERS)

    def centres(self, middle: complex) -> Points:
        """Of the holes, when the plate lies about this point."""
        return np.asarray(middle + self.scale * (self._true - self._middle))

    def number(self, sketch: Sketch, centres: Points, radii: Floats, named: list[int]) -> None:
        """Beside each hole, where there is room. The `named` holes get their numbers in any case."""
        size, count = float(np.clip(self.cell / 2, 5, 7.5)), len(centres)
        holes = dict.fromkeys([*named, *range(count)])
        if count > _MOST_NUMBERED:
            holes = dict.fromkeys([*named, *range(_EVERY_SO_MANY - 1, count, _EVERY_SO_MANY)])
        sides, room = self._sides(), _Room(centres, radii)
        for hole in holes:
            text = str(hole + 1)
            half = complex(typeface.width(text, BOLD, size), 0.72 * size) / 2
            at = room.beside(hole, complex(sides[hole]), half)
            if at is None and (hole in named or count > _MOST_NUMBERED):
                at = room.over_others(hole, complex(sides[hole]), half)
                sketch.lines([(centres[hole], at)], Pen(0.5))
                sketch.polygons([rectangle(at - half - (1 + 1j), at + half + (1 + 1j))], fill=WHITE)
            if at is not None:
                sketch.text(at - 1j * half.imag, text, size, bold=True, anchor=Anchor.MIDDLE)

    def _sides(self) -> Points:
        """Where each number would best stand: outside a ring or a single row, and else in a grid's gaps."""
        arms = self._true - self._true.mean()
        radii = np.abs(arms)
        if np.ptp(arms.imag) < NOISE:
            return np.full(len(arms), 1j)
        if np.ptp(arms.real) < NOISE:
            return np.full(len(arms), 1 + 0j)
        if np.ptp(radii) < 0.01 * radii.max():
            return np.asarray(arms / radii)
        return np.full(len(arms), _NORTH_EAST)


def _least_distance(points: Points, lone: float) -> float:
    """Between any two; `lone` if there is only one."""
    if len(points) == 1:
        return lone
    return min(float(np.abs(points[at + 1 :] - point).min()) for at, point in enumerate(points[:-1]))


class _Room:
    """Finds places for numbers that cover no hole and no other number. `half` is half a number's box."""

    def __init__(self, centres: Points, radii: Floats) -> None:
        self._centres, self._radii = centres, radii
        self._taken: list[tuple[complex, complex]] = []

    def beside(self, hole: int, side: complex, half: complex) -> complex | None:
        """On this side of the hole, or else on the other; None if neither is free."""
        for direction in (side, -side):
            at = self._next_to(hole, direction, half, _GAP)
            apart = self._centres - at
            gaps = np.hypot(
                np.maximum(abs(apart.real) - half.real, 0), np.maximum(abs(apart.imag) - half.imag, 0)
            )
            if (gaps >= self._radii).all() and self._is_clear(at, half):
                self._taken.append((at, half))
                return at
        return None

    def over_others(self, hole: int, side: complex, half: complex) -> complex:
        """A place that may cover other holes, but if it can, no number."""
        places = [self._next_to(hole, side * 1j**quarter, half, _LEADER) for quarter in range(4)]
        at = next((place for place in places if self._is_clear(place, half)), places[0])
        self._taken.append((at, half))
        return at

    def _next_to(self, hole: int, side: complex, half: complex, gap: float) -> complex:
        depth = abs(side.real) * half.real + abs(side.imag) * half.imag
        return complex(self._centres[hole] + side * (self._radii[hole] + gap + depth))

    def _is_clear(self, at: complex, half: complex) -> bool:
        for other, other_half in self._taken:
            apart, needed = at - other, half + other_half + (1.5 + 1j)
            if abs(apart.real) < needed.real and abs(apart.imag) < needed.imag:
                return False
        return True
