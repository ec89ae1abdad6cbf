"""Where a pattern's holes, and their numbers, stand in a figure. All lengths are in points."""

import numpy as np

from qc.core.arrays import Points
from qc.core.numbers import NOISE
from qc.plan import Pattern
from qc.report.figures import typeface
from qc.report.figures.sketch import WHITE, Anchor, Sketch, rectangle
from qc.report.figures.typeface import BOLD

_LARGEST_CELL = 46.0
_CELL_SHARE = 0.47
"""Of the least distance between two holes, so that neighbours' pictures never touch."""
_ROOM_FOR_NUMBERS = 13
_MOST_NUMBERED = 150
"""Among more holes than this, no number could be told from its neighbour's."""
_NORTH_EAST = (1 + 1j) / abs(1 + 1j)


class Plate:
    """The pattern to scale, as large as `width` and `most_height` allow. Each hole has a round cell."""

    def __init__(self, pattern: Pattern, width: float, most_height: float) -> None:
        self._true = np.array(pattern.points)
        x, y = self._true.real, self._true.imag
        self._middle = complex(x.min() + x.max(), y.min() + y.max()) / 2
        self.diameters = np.array([size.nominal or size.lower or 0.0 for size in pattern.diameters])
        cell = _CELL_SHARE * _least_distance(self._true, lone=2 * self.diameters.max())

        spans, rooms = (
            np.array([np.ptp(x), np.ptp(y)]),
            np.array([width, most_height]) - 2 * _ROOM_FOR_NUMBERS,
        )
        with_whole_cells = (rooms / (spans + 2 * cell)).min()
        with_largest_cells = ((rooms - 2 * _LARGEST_CELL) / np.maximum(spans, self.diameters.max())).min()
        hole = self.diameters.max() / 2
        self.scale = float(min(max(with_whole_cells, with_largest_cells), (rooms / (spans + 2 * hole)).min()))
        """Points to the mm."""
        self.scale = min(self.scale, max(_LARGEST_CELL / max(hole, NOISE), 0))
        self.cell = min(self.scale * cell, _LARGEST_CELL)
        """The radius of a cell."""
        self.width = width
        self.height = self.scale * spans[1] + 2 * (max(self.cell, self.scale * hole) + _ROOM_FOR_NUMBERS)

    def centres(self, middle: complex) -> Points:
        """Of the holes, when the plate lies about this point."""
        return np.asarray(middle + self.scale * (self._true - self._middle))

    def number(self, sketch: Sketch, centres: Points, radius: float, named: list[int]) -> None:
        """Beside each hole of this radius, where there is room. The `named` holes get theirs in any case."""
        size = float(np.clip(self.cell / 2, 5, 7.5))
        others = []
        if len(centres) <= _MOST_NUMBERED:
            others = [hole for hole in range(len(centres)) if hole not in named]
        sides = self._sides()
        room = _Room(centres, radius)
        for hole in (*named, *others):
            text = str(hole + 1)
            half = complex(typeface.width(text, BOLD, size), 0.72 * size) / 2
            at = room.beside(hole, complex(sides[hole]), half)
            if at is None and hole in named:
                at = room.over_others(hole, complex(sides[hole]), half)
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

    def __init__(self, centres: Points, radius: float) -> None:
        self._centres, self._radius = centres, radius
        self._taken: list[tuple[complex, complex]] = []

    def beside(self, hole: int, side: complex, half: complex) -> complex | None:
        """On this side of the hole, or else on the other; None if neither is free."""
        for direction in (side, -side):
            at = self._next_to(hole, direction, half)
            apart = self._centres - at
            gaps = np.hypot(
                np.maximum(abs(apart.real) - half.real, 0), np.maximum(abs(apart.imag) - half.imag, 0)
            )
            if gaps.min() >= self._radius and self._is_clear(at, half):
                self._taken.append((at, half))
                return at
        return None

    def over_others(self, hole: int, side: complex, half: complex) -> complex:
        """A place that may cover other holes, but if it can, no number."""
        places = [self._next_to(hole, side * 1j**quarter, half) for quarter in range(4)]
        at = next((place for place in places if self._is_clear(place, half)), places[0])
        self._taken.append((at, half))
        return at

    def _next_to(self, hole: int, side: complex, half: complex) -> complex:
        depth = abs(side.real) * half.real + abs(side.imag) * half.imag
        return complex(self._centres[hole] + side * (self._radius + 1.2 + depth))

    def _is_clear(self, at: complex, half: complex) -> bool:
        for other, other_half in self._taken:
            apart, needed = at - other, half + other_half + (1.5 + 1j)
            if abs(apart.real) < needed.real and abs(apart.imag) < needed.imag:
                return False
        return True
