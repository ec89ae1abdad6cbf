"""The holes' coordinates from the distances between them, by least squares, for all parts at once."""

from dataclasses import dataclass, field

import numpy as np

from qc.core.arrays import Bools, Floats, Ints, Points
from qc.core.numbers import NOISE
from qc.judge.holes.distances import Distances, alike
from qc.judge.holes.network import LARGEST_GAIN, Network
from qc.judge.holes.numbering import FAR_OUT
from qc.plan import Pattern

_SETTLED = 1e-9
"""In mm. A part is rebuilt once a step moves no hole further."""
_MOST_STEPS = 400
_CONTRADICTION_IN_U = 2.25
"""4.5 standard deviations, which chance gives to one reading in 150,000."""
_CONTRADICTION_IN_DELTA = 0.5
"""Without an uncertainty: the share of a hole's allowance by which a distance may miss the rebuilt holes."""
_LEAST_REDUNDANCY = 0.01
"""The others hardly check a distance whose redundancy is less, so its residual is only noise."""
_AS_SUSPECT = 0.98
"""Residuals within this share of the largest do not tell their readings apart."""


@dataclass(frozen=True, kw_only=True)
class Rebuilt:
    """By part. `points` and `gain` are NaN unless its distances fix the holes and agree with each other."""

    points: Points
    gain: Floats
    slips: dict[tuple[str, ...], Bools] = field(default_factory=dict)
    """The parts whose distances contradict each other, by the readings of the one that is most likely wrong.

    None is named where several are far out, as when two holes were swapped.
    """

    @property
    def parts(self) -> Bools:
        """Those that were rebuilt."""
        return np.asarray(~np.isnan(self.gain))


def nothing_rebuilt(bonus: Floats) -> Rebuilt:
    """For a lot with this bonus by part and hole."""
    return Rebuilt(points=np.full(bonus.shape, np.nan, np.complex128), gain=np.full(len(bonus), np.nan))


def rebuild(pattern: Pattern, distances: Distances, bonus: Floats, wanted: Bools) -> Rebuilt:
    """The wanted parts. Those that have the same distances are worked out together."""
    network, rebuilt, values = Network(pattern), nothing_rebuilt(bonus), distances.values
    for parts, columns in alike(~np.isnan(values), wanted):
        gain = network.gain([distances.pairs[column] for column in columns])
        if gain > LARGEST_GAIN:
            continue
        adjustment = _Adjustment(network, distances, parts, columns)
        allowed = pattern.delta + bonus[parts].min(axis=1)
        contradicts = adjustment.contradicts(pattern.distance_uncertainty, allowed)

        points = adjustment.points[~contradicts]
        if network.has_centre:
            points = points[:, :-1] - points[:, -1:] + pattern.centre
        rebuilt.points[parts[~contradicts]] = points
        rebuilt.gain[parts[~contradicts]] = gain
        suspects = columns[adjustment.suspects(contradicts)]
        far_out = (np.abs(adjustment.errors(contradicts)) > 2 * FAR_OUT * pattern.delta).sum(axis=1)
        for part, column, count in zip(parts[contradicts], suspects, far_out, strict=True):
            slip = () if count > 1 else distances.names[column]
            rebuilt.slips.setdefault(slip, np.zeros(len(bonus), bool))[part] = True
    return rebuilt


class _Adjustment:
    """The least-squares fit of some parts that have the same distances. Arrays run by part and distance."""

    def __init__(self, network: Network, distances: Distances, parts: Ints, columns: Ints) -> None:
        pairs = [distances.pairs[column] for column in columns]
        cells = np.ix_(parts, columns)
        smallest, largest = distances.smallest[cells], distances.largest[cells]
        self._read, self._spread = (smallest + largest) / 2, largest - smallest
        self._true = network.points
        self._incidence = network.incidence(pairs)
        self._first, self._second = np.array(pairs).T
        self._jacobian = network.jacobian(pairs)
        self._covariance = network.covariance(pairs)
        self._redundancy = np.maximum(network.redundancy(pairs), _LEAST_REDUNDANCY)
        self.points = self._fitted()

    def _steps(self, points: Points) -> Points:
        return points[:, self._second] - points[:, self._first]

    def _fitted(self) -> Points:
        """Gauss-Newton from the true positions. JᵀJ hardly changes on the way, so one inverse serves all."""
        points = np.tile(self._true, (len(self._read), 1))
        live, stride = np.arange(len(points)), np.ones(len(points))
        for _ in range(_MOST_STEPS):
            steps = self._steps(points[live])
            lengths = np.abs(steps)
            residuals = self._read[live] - lengths
            pulls = steps * (residuals / np.maximum(lengths, NOISE))
            gradient = np.hstack([pulls.real @ self._incidence, pulls.imag @ self._incidence])
            x, y = np.split(gradient @ self._covariance * stride[live, None], 2, axis=1)

            moved = points[live] + x + 1j * y
            left = self._read[live] - np.abs(self._steps(moved))
            is_better = (left**2).sum(axis=1) <= (residuals**2).sum(axis=1)
            points[live[is_better]] = moved[is_better]
            stride[live[~is_better]] /= 2
            live = live[np.hypot(x, y).max(axis=1) > _SETTLED]
            if not len(live):
                break
        return points

    def contradicts(self, uncertainty: float | None, allowed: Floats) -> Bools:
        """The parts of which no holes could give these distances.

        Of repeats that differ, the element check takes the worst. The gauge takes their middle, so where it
        may decide, they must agree. An uncertainty beyond the allowance excuses no more than that.
        """
        residuals = np.abs(self._read - np.abs(self._steps(self.points)))
        is_gross = residuals.max(axis=1) > _CONTRADICTION_IN_DELTA * allowed + NOISE
        if uncertainty is None:
            return np.asarray(is_gross)
        misses = np.maximum(residuals / np.sqrt(self._redundancy), self._spread / np.sqrt(2))
        is_beyond_chance = misses.max(axis=1) > _CONTRADICTION_IN_U * uncertainty + NOISE
        return np.asarray(is_beyond_chance | (is_gross & (uncertainty > allowed)))

    def errors(self, which: Bools) -> Floats:
        """These parts' distances, less the true ones."""
        return np.asarray(self._read[which] - np.abs(self._steps(self._true[None])))

    def suspects(self, which: Bools) -> Ints:
        """Each of these parts' distance that the others bear out least; of equals, the farthest from true.

        The residuals are taken about the true positions, since a wild reading bends the fit out of shape.
        """
        errors = self.errors(which)
        residuals = errors - errors @ self._jacobian @ self._covariance @ self._jacobian.T
        misses = np.maximum(np.abs(residuals) / np.sqrt(self._redundancy), self._spread[which])
        is_suspect = misses >= _AS_SUSPECT * misses.max(axis=1, keepdims=True)
        return np.asarray(np.where(is_suspect, np.abs(errors), -1).argmax(axis=1))
