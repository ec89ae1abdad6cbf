"""Whether a set of distances fixes the holes of a pattern, and how well."""

import math
from collections.abc import Sequence

import numpy as np

from qc.core.arrays import Floats, Points
from qc.judge.holes.geometry import SAME_POINT
from qc.plan import Pattern

Pair = tuple[int, int]
"""The two ends of a distance, counted from 0 and in rising order."""

LARGEST_GAIN = 1.5
"""Beyond this gain, a small error of reading moves a rebuilt hole too far for a verdict."""
RIGID_MOTIONS = 3
"""No distance can tell how a part was slid in x or in y, or turned."""
_SLACK = 1e-9
"""A way of moving the holes whose eigenvalue in JᵀJ is below this changes no distance."""


class Network:
    """The points between which distances are read: a pattern's holes, and last any datum centre.

    J is the matrix that gives the change of each distance from small moves of the points. A move is a vector
    of all x, and then all y.
    """

    def __init__(self, pattern: Pattern) -> None:
        self.hole_count = len(pattern.points)
        self.has_centre = pattern.datum == "centre"
        points = list(pattern.points)
        if self.has_centre:
            points.append(pattern.centre)
        self.points: Points = np.array(points, np.complex128)
        self.freedoms = 2 * len(points) - RIGID_MOTIONS
        """The rank that J must have, and so the least number of distances."""

    @staticmethod
    def suits(pattern: Pattern) -> bool:
        """Whether distances can locate these holes at all. They tell nothing of a datum plane."""
        if pattern.datum == "centre":
            return all(abs(point - pattern.centre) > SAME_POINT for point in pattern.points)
        return pattern.datum == "holes"

    def incidence(self, pairs: Sequence[Pair]) -> Floats:
        """By pair and point: −1 where the pair starts, and +1 where it ends."""
        matrix = np.zeros((len(pairs), len(self.points)))
        for row, (first, second) in enumerate(pairs):
            matrix[row, first], matrix[row, second] = -1, 1
        return matrix

    def jacobian(self, pairs: Sequence[Pair]) -> Floats:
        """J at the true positions."""
        incidence = self.incidence(pairs)
        steps = incidence @ self.points
        directions = (steps / np.abs(steps))[:, None]
        return np.hstack([incidence * directions.real, incidence * directions.imag])

    def rank(self, pairs: Sequence[Pair]) -> int:
        """How many of the freedoms these distances take away."""
        jacobian = self.jacobian(pairs)
        return int((np.linalg.eigvalsh(jacobian.T @ jacobian) > _SLACK).sum())

    def covariance(self, pairs: Sequence[Pair]) -> Floats:
        """Of the points' moves, if each distance has a variance of 1: the pseudo-inverse of JᵀJ."""
        jacobian = self.jacobian(pairs)
        return np.asarray(np.linalg.pinv(jacobian.T @ jacobian, _SLACK, hermitian=True))

    def redundancy(self, pairs: Sequence[Pair]) -> Floats:
        """The share of each distance's error that shows in its own residual."""
        jacobian = self.jacobian(pairs)
        return np.asarray(1 - ((jacobian @ self.covariance(pairs)) * jacobian).sum(axis=1))

    def gain(self, pairs: Sequence[Pair]) -> float:
        """The largest standard deviation of any rebuilt hole in any direction, if each distance has 1.

        It is infinite where the holes can move without changing a distance.
        """
        if len(pairs) < self.freedoms:
            return math.inf
        jacobian = self.jacobian(pairs)
        return float(self.gains((jacobian.T @ jacobian)[None])[0])

    def is_fixed_by(self, pairs: Sequence[Pair]) -> bool:
        """Whether J has its full rank, and the gain is small enough."""
        return self.gain(pairs) <= LARGEST_GAIN

    def gains(self, normals: Floats) -> Floats:
        """The gain of each of a stack of JᵀJ."""
        values, vectors = np.linalg.eigh(normals)
        values, vectors = values[:, RIGID_MOTIONS:], vectors[:, :, RIGID_MOTIONS:]
        # Times its own transpose, this is the pseudo-inverse of JᵀJ.
        root = vectors / np.sqrt(np.maximum(values, _SLACK))[:, None, :]
        x, y = np.split(root, 2, axis=1)
        if self.has_centre:
            x, y = self._seen_from_the_centre(x, y)
        xx, yy, xy = (x * x).sum(axis=2), (y * y).sum(axis=2), (x * y).sum(axis=2)
        largest_variances = (xx + yy) / 2 + np.hypot((xx - yy) / 2, xy)
        return np.where(values[:, 0] > _SLACK, np.sqrt(largest_variances.max(axis=1)), np.inf)

    def _seen_from_the_centre(self, x: Floats, y: Floats) -> tuple[Floats, Floats]:
        """The holes' moves, once the centre is put back and the part is turned to suit them best."""
        moves = x + 1j * y
        moves = moves[:, :-1] - moves[:, -1:]
        arms = (self.points[:-1] - self.points[-1])[None, :, None]
        turn = (moves * np.conj(arms)).imag.sum(axis=1, keepdims=True) / (np.abs(arms) ** 2).sum()
        moves = moves - 1j * turn * arms
        return moves.real, moves.imag
