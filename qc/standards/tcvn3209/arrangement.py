"""Which layout of tables 2 and 3 a pattern has, from where its holes lie."""

from collections.abc import Sequence
from enum import StrEnum
from itertools import combinations, pairwise

from qc.core.errors import refusal
from qc.plan import Datum
from qc.plan.pattern import Holes

ALIGNED = 0.002
"""Drawings round their coordinates, so holes within this of a line, in mm, are on it."""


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


def layout_of(points: Sequence[complex], on_circle: bool, datum: Datum) -> Layout:
    """The layout of holes at these points."""
    if datum == "plane":
        return Layout.TO_ONE_PLANE
    if datum == "planes":
        return Layout.TO_TWO_PLANES
    if datum == "centre":
        return Layout.FEW_ABOUT_A_CENTRE if len(points) <= 2 else Layout.ABOUT_A_CENTRE
    return _among_themselves(points, on_circle)


def _among_themselves(points: Sequence[complex], on_circle: bool) -> Layout:
    """The layout of holes that are located only from each other."""
    if len(points) == 1:
        raise refusal(None, "tcvn3209.one_hole")
    if len(points) == 2:
        return Layout.PAIR
    if on_circle:
        return Layout.CIRCLE
    longest_step = max((point - points[0] for point in points), key=abs)
    if _row_count(points, longest_step) == 1:
        return Layout.ROW
    if len(points) <= 4 and sides(points):
        return Layout.TWO_ROWS
    return Layout.GRID


def sides(points: Sequence[complex]) -> tuple[Holes, ...]:
    """The pairs that lie along or square to two rows; none if the holes are not in two rows.

    The rows may run along an axis or through any two holes. The way that gives the most sides counts.
    """
    steps = {(i, j): points[j] - points[i] for i, j in combinations(range(len(points)), 2)}
    best: tuple[Holes, ...] = ()
    for direction in (1 + 0j, 1j, *steps.values()):
        if _row_count(points, direction) == 2:
            found = tuple(pair for pair, step in steps.items() if _is_along_or_square(step, direction))
            best = max(best, found, key=len)
    return best


def _row_count(points: Sequence[complex], direction: complex) -> int:
    """How many rows along `direction` the points lie in."""
    heights = sorted(_seen_along(point, direction).imag for point in points)
    return 1 + sum(upper - lower > ALIGNED for lower, upper in pairwise(heights))


def _is_along_or_square(step: complex, direction: complex) -> bool:
    turned = _seen_along(step, direction)
    return min(abs(turned.real), abs(turned.imag)) <= ALIGNED


def _seen_along(point: complex, direction: complex) -> complex:
    """A point in the frame whose x runs along `direction`."""
    return point / direction * abs(direction)
