"""The fewest causes that explain the mean errors of a pattern's holes."""

from collections.abc import Iterator
from dataclasses import dataclass
from enum import Enum, auto
from itertools import combinations

import numpy as np

from qc.core.arrays import Bools, Floats, Points
from qc.plan import Pattern
from qc.plan.pattern import ONE_CIRCLE

_PRICE_OF_A_FREEDOM = 5.0
"""A cause is taken if it lowers χ² by so much for each of its figures. Its own test comes afterwards."""
_MOST_HOLES = 10
"""More holes than this are not at fault one by one."""
_FEWEST_FOR_AN_OVAL = 5
"""Of fewer holes, two that are off would look the same."""
_SUSPECTS = 4
_NEARLY_A_ROW = 0.8
"""Of |Σ arm²| over Σ |arm|², which is 0 for holes evenly round a circle and 1 for a row."""
_NO_RANK = 1e-9


class Motion(Enum):
    """A way in which all holes are off together."""

    SCALE = auto()
    SHIFT = auto()
    TURN = auto()
    OVAL = auto()
    """Drawn out in one direction and pressed in across it, as by a clamp."""


@dataclass(frozen=True)
class Causes:
    """Some motions, and the holes that are off on their own."""

    motions: tuple[Motion, ...]
    holes: tuple[int, ...]


class Motions:
    """How a pattern's holes move with each motion. A move is a complex number for each hole."""

    def __init__(self, pattern: Pattern) -> None:
        self.true: Points = np.array(pattern.points, np.complex128)
        radii = np.abs(self.true - pattern.centre)
        self.is_a_circle = pattern.is_polar and bool(np.ptp(radii) <= ONE_CIRCLE)
        pivot = pattern.centre if pattern.is_polar else self.true.mean()
        self.arms = self.true - pivot
        along_x, along_y, turn = np.ones_like(self.true), np.full_like(self.true, 1j), 1j * self.arms

        free = {"holes": [along_x, along_y, turn], "centre": [turn], "plane": [along_x], "planes": []}
        self.free: list[Points] = free[pattern.datum]
        """What the gauge takes up, so that it is no fault."""
        self.of: dict[Motion, list[Points]] = {}
        """Each motion that can be a fault, with a move for each of its figures."""
        if pattern.datum != "holes":
            self.of[Motion.SHIFT] = [along_y] if pattern.datum == "plane" else [along_x, along_y]
        if len(self.true) > 1:
            self.of[Motion.SCALE] = [self.arms]
        if len(self.true) > 1 and pattern.datum in ("plane", "planes"):
            self.of[Motion.TURN] = [turn]
        if len(self.true) >= _FEWEST_FOR_AN_OVAL and _is_round_enough(self.arms):
            self.of[Motion.OVAL] = [np.conj(self.arms), 1j * np.conj(self.arms)]
        self.most_holes = min(len(self.true) - (2 if pattern.datum == "holes" else 1), _MOST_HOLES)

    def sound_holes(self, causes: Causes) -> Bools:
        """Those that are not off on their own."""
        return np.isin(np.arange(len(self.true)), causes.holes, invert=True)

    def fewest_causes(self, mean_errors: Points, error: float) -> Causes:
        """Each set of motions is tried with its own worst holes. `error` is the standard error of a mean."""
        tried = [self._with_worst_holes(motions, mean_errors / error) for motions in self._sets_of_motions()]
        return min(tried, key=lambda causes: self._price(causes, mean_errors / error))

    def fitted(self, causes: Causes, errors: Points) -> tuple[dict[Motion, Floats], Points]:
        """By least squares on the sound holes: each motion's figures by part, and the errors left."""
        moves = [move for motion in causes.motions for move in self.of[motion]]
        sound, design, left = np.tile(self.sound_holes(causes), 2), _columns(moves, self.true), _flat(errors)
        # What the gauge takes up comes out first, so that no motion is given a share of it.
        free = _columns(self.free, self.true)
        to_free = np.linalg.pinv(free[sound], _NO_RANK)
        design = design - free @ (to_free @ design[sound])
        left = left - (left[:, sound] @ to_free.T) @ free.T

        figures = left[:, sound] @ np.linalg.pinv(design[sound], _NO_RANK).T
        x, y = np.split(left - figures @ design.T, 2, axis=1)
        ends = np.cumsum([len(self.of[motion]) for motion in causes.motions], dtype=int)
        return dict(zip(causes.motions, np.split(figures, ends, axis=1), strict=False)), x + 1j * y

    def _sets_of_motions(self) -> Iterator[tuple[Motion, ...]]:
        for count in range(len(self.of) + 1):
            yield from combinations(self.of, count)

    def _price(self, causes: Causes, errors: Points) -> float:
        """χ² of what is left, and the price of the causes. One of many holes is dearer: chance picks it."""
        _, left = self.fitted(causes, errors[None])
        chi_squared = float((np.abs(left[0, self.sound_holes(causes)]) ** 2).sum())
        figures = sum(len(self.of[motion]) for motion in causes.motions) + 2 * len(causes.holes)
        return (
            chi_squared + _PRICE_OF_A_FREEDOM * figures + 2 * len(causes.holes) * float(np.log(len(errors)))
        )

    def _with_worst_holes(self, motions: tuple[Motion, ...], errors: Points) -> Causes:
        """Holes are added one by one, and then any is dropped that the later ones made needless."""

        def price(holes: tuple[int, ...]) -> float:
            return self._price(Causes(motions, holes), errors)

        holes: tuple[int, ...] = ()
        while len(holes) < self.most_holes:
            more = min(((*holes, hole) for hole in self._suspects(Causes(motions, holes), errors)), key=price)
            if price(more) >= price(holes):
                break
            holes = more
        for hole in holes:
            holes = min(holes, tuple(other for other in holes if other != hole), key=price)
        return Causes(motions, holes)

    def _suspects(self, causes: Causes, errors: Points) -> list[int]:
        """The sound holes with the largest errors left. One far out pulls the fit, so several are tried."""
        left = np.abs(self.fitted(causes, errors[None])[1][0])
        sound = np.flatnonzero(self.sound_holes(causes))
        return list(sound[np.argsort(-left[sound], kind="stable")][:_SUSPECTS].tolist())


def _is_round_enough(arms: Points) -> bool:
    """Along a row, drawing out is the same as scale."""
    return bool(abs((arms**2).sum()) < _NEARLY_A_ROW * (np.abs(arms) ** 2).sum())


def _flat(moves: Points) -> Floats:
    """Each row as all x, and then all y."""
    return np.hstack([moves.real, moves.imag])


def _columns(moves: list[Points], true: Points) -> Floats:
    return _flat(np.array(moves, np.complex128).reshape(len(moves), len(true))).T
