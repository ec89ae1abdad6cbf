"""Each hole's own error. The gauge's best placing cannot tell it: that spreads one hole's over them all."""

from dataclasses import dataclass

import numpy as np

from qc.core.arrays import Bools, Points
from qc.plan import Pattern
from qc.result import FAIL, Position
from qc.studies import chance
from qc.studies.motions import Causes, Motions

SOUND_SCATTER = 1 / 4
"""In Δ: the standard deviation along x and y with which one hole in 3,000 leaves its zone."""
_SLIGHT = 1 / 40
"""In Δ. Mean errors of this size need no cause, however many parts show them."""
_LEAST_SCATTER = 1 / 10
"""In Δ. Coarse readings may show no scatter at all, which must not make a stray of a part that passes."""
_LEVEL_OF_A_STRAY = 0.01


@dataclass(frozen=True, kw_only=True)
class Placed:
    """The parts whose holes were located, each laid on the drawing by its sound holes."""

    located: Bools
    """Of the lot's parts. The other arrays run over these alone."""
    errors: Points
    """By part and hole, as measured less nominal."""
    strays: Bools
    motions: Motions
    causes: Causes
    """Of the mean errors of the parts that are no strays."""


def hole_errors(position: Position) -> Points:
    """By part and hole, as measured less nominal. NaN for a part whose holes were not located."""
    errors = np.full(position.points.shape, np.nan, np.complex128)
    if placed := place(position):
        errors[placed.located] = placed.errors
    return errors


def place(position: Position, level: float = _LEVEL_OF_A_STRAY) -> Placed | None:
    """None if no part's holes were located."""
    pattern = position.pattern
    located = ~np.isnan(position.points).any(axis=1)
    if not located.any():
        return None
    points, motions = position.points[located], Motions(pattern)
    errors = _errors(pattern, points, np.ones(len(pattern.points), bool))

    least_stdev = pattern.delta * np.where(position.verdict[located] == FAIL, _SLIGHT, _LEAST_SCATTER)
    strays = chance.strays(errors.view(np.float64), least_stdev, pattern.delta * SOUND_SCATTER, level)
    causes = motions.fewest_causes(errors[~strays].mean(axis=0), _standard_error(pattern, errors[~strays]))
    if causes.holes:
        errors = _errors(pattern, points, motions.sound_holes(causes))
    return Placed(located=located, errors=errors, strays=strays, motions=motions, causes=causes)


def _standard_error(pattern: Pattern, errors: Points) -> float:
    """Of a hole's mean error along x or y. One part is taken to scatter as a sound process does."""
    stdev = pattern.delta * SOUND_SCATTER
    if len(errors) > 1:
        stdev = np.sqrt(errors.var(axis=0, ddof=1).mean() / 2)
    return float(np.hypot(stdev / np.sqrt(len(errors)), pattern.delta * _SLIGHT))


def _errors(pattern: Pattern, points: Points, sound: Bools) -> Points:
    """After the least-squares placing of the sound holes, as far as the datum lets a part move."""
    true = np.array(pattern.points)
    if pattern.datum == "plane":
        points = points - (points - true)[:, sound].real.mean(axis=1, keepdims=True)
    elif pattern.datum == "centre":
        points, true = points - pattern.centre, true - pattern.centre
    elif pattern.datum == "holes":
        points, true = points - points[:, sound].mean(axis=1, keepdims=True), true - true[sound].mean()
    if pattern.datum in ("centre", "holes"):
        turns = np.angle(np.conj(points[:, sound]) @ true[sound])
        points = points * np.exp(1j * turns)[:, None]
    return np.ascontiguousarray(points - true)
