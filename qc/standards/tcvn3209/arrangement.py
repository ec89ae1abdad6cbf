"""Which layout of tables 2 and 3 a pattern has, from where its holes lie."""

from collections.abc import Sequence
from dataclasses import dataclass
from enum import StrEnum
from itertools import combinations

from qc.core.errors import refusal
from qc.core.numbers import NOISE
from qc.plan import Datum
from qc.plan.pattern import Holes

_ROUNDING = 0.02
"""Drawings round their coordinates, so holes within this of a line, in mm, are on it."""
_ROUNDING_IN_DELTA = 0.25
"""But no more of Δ than this is put down to rounding, since a row's offsets are measured from one line."""


class Layout(StrEnum):
    """The layouts by their numbers: those of table 2, and the polar ones of table 3."""

    TO_ONE_PLANE = "1"
    PAIR = "2"
    ROW = "3"
    TWO_ROWS = "4"
    TO_TWO_PLANES = "5"
    GRID = "6"
    FEW_ABOUT_A_CENTRE = "polar 1"
    CIRCLE = "polar 2"
    ABOUT_A_CENTRE = "polar 3"

    @property
    def polar(self) -> bool:
        """Whether its sizes are radii and angles."""
        return self in (Layout.FEW_ABOUT_A_CENTRE, Layout.CIRCLE, Layout.ABOUT_A_CENTRE)


@dataclass(frozen=True, kw_only=True)
class TwoRows:
    """Three or four holes in two parallel rows."""

    along: complex
    """The direction of the rows, of length 1."""
    first: Holes
    """The row of hole 1."""
    second: Holes
    sides: tuple[Holes, ...]
    """The pairs that lie along the rows, or square to them."""

    @property
    def across(self) -> tuple[Holes, ...]:
        """The pairs that have a hole in each row."""
        return tuple(
            sorted((min(one, other), max(one, other)) for one in self.first for other in self.second)
        )

    @property
    def staggered(self) -> bool:
        """Whether the sides leave the rows' spacing open. Only in a rectangle or an L do they not."""
        rungs = len(set(self.across) & set(self.sides))
        return rungs < len(self.first) + len(self.second) - 2

    @property
    def linking(self) -> tuple[Holes, ...]:
        """The fewest pairs whose spacings show each hole's height. Of three holes, two are the base line."""
        if len(self.first) + len(self.second) == 3:
            return self.across[:1]
        if len(self.first) == len(self.second):
            return tuple(tuple(sorted(pair)) for pair in zip(self.first, self.second, strict=True))
        return self.across


def layout_of(points: Sequence[complex], on_circle: bool, datum: Datum, delta: float) -> Layout:
    """The layout of holes at these points."""
    if datum == "plane":
        return Layout.TO_ONE_PLANE
    if datum == "planes":
        return Layout.TO_TWO_PLANES
    if datum == "centre":
        return Layout.FEW_ABOUT_A_CENTRE if len(points) <= 2 else Layout.ABOUT_A_CENTRE
    return _among_themselves(points, on_circle, delta)


def _among_themselves(points: Sequence[complex], on_circle: bool, delta: float) -> Layout:
    """The layout of holes that are located only from each other."""
    if len(points) == 1:
        raise refusal(None, "tcvn3209.one_hole")
    if len(points) == 2:
        return Layout.PAIR
    if on_circle:
        return Layout.CIRCLE
    if _is_one_row(points, delta):
        return Layout.ROW
    if two_rows(points, delta):
        return Layout.TWO_ROWS
    return Layout.GRID


def two_rows(points: Sequence[complex], delta: float) -> TwoRows | None:
    """None if the holes are more than four, or not in two rows.

    The rows may run along an axis or through any two holes. The way that gives the most sides counts.
    """
    if len(points) > 4:
        return None
    steps = [second - first for first, second in combinations(points, 2)]
    ways = (_two_rows_along(points, step / abs(step), _row_width(delta)) for step in (1 + 0j, 1j, *steps))
    return max(filter(None, ways), key=lambda rows: len(rows.sides), default=None)


def _row_width(delta: float) -> float:
    """The width of the strip that holds a row."""
    return 2 * min(_ROUNDING, _ROUNDING_IN_DELTA * delta) + NOISE


def _is_one_row(points: Sequence[complex], delta: float) -> bool:
    one_end = max(points, key=lambda point: abs(point - points[0]))
    length = max((point - one_end for point in points), key=abs)
    heights = [(point / length).imag * abs(length) for point in points]
    return max(heights) - min(heights) <= _row_width(delta)


def _two_rows_along(points: Sequence[complex], along: complex, width: float) -> TwoRows | None:
    seen = [point / along for point in points]
    holes = range(len(points))
    first = tuple(hole for hole in holes if abs(seen[hole].imag - seen[0].imag) <= width)
    second = tuple(hole for hole in holes if hole not in first)
    heights = [seen[hole].imag for hole in second]
    if not second or max(heights) - min(heights) > width:
        return None

    sides = []
    for one, other in combinations(holes, 2):
        in_one_row = (one in first) == (other in first)
        if in_one_row or abs(seen[one].real - seen[other].real) <= width:
            sides.append((one, other))
    if heights[0] < seen[0].imag:  # so that the second row lies to the left, and its spacing is positive
        along = -along
    return TwoRows(along=along, first=first, second=second, sides=tuple(sides))
