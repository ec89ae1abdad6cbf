"""Whether an effect is beyond chance. A `level` is how often chance alone may be taken for an effect.

SciPy is loaded only for a small sample, and only when the normal distribution leaves the answer open.
"""

import math
from statistics import NormalDist

import numpy as np

from qc.core.arrays import Bools, Floats, Ints

_AS_GOOD_AS_NORMAL = 120
"""Degrees of freedom, beyond which the tables of t and χ² give way to the normal distribution too."""
_ENOUGH_FOR_A_MEDIAN = 1000
_MEDIAN_DEVIATION = 0.6745
"""Of a normal distribution, in standard deviations."""
_SUSPECT = 3
"""In standard deviations. Only a part that is further from the others is tested as a stray."""
PARTS_FOR_A_STRAY = 4
"""Strays are few: at most one part in so many."""


def is_beyond(
    effect: Floats | float,
    error: Floats | float,
    freedoms: Floats | int,
    level: float,
    sound_error: float = 0,
) -> Bools:
    """Student's t test of an effect with this standard error.

    A few parts say little of their scatter. So where it is less than that of a barely sound process,
    `sound_error`, an effect also counts if even that process would not give it.
    """
    size, normal = np.abs(effect), NormalDist().inv_cdf(1 - level / 2)
    is_possible = size > normal * error
    is_sure = is_possible & (np.asarray(freedoms) > _AS_GOOD_AS_NORMAL)
    is_sure |= (error <= sound_error) & (size > normal * sound_error) & (sound_error > 0)
    if not (is_possible & ~is_sure).any():
        return np.asarray(is_sure)

    from scipy.special import stdtrit

    return np.asarray(is_sure | (size > stdtrit(freedoms, 1 - level / 2) * error))


def is_wider(stdev: float, freedoms: int, than: float, level: float) -> bool:
    """The χ² test that a standard deviation exceeds another."""
    if freedoms < 1 or stdev <= than:
        return False
    chi_squared = freedoms * (stdev / than) ** 2
    if freedoms > _AS_GOOD_AS_NORMAL:
        return math.sqrt(2 * chi_squared) - math.sqrt(2 * freedoms - 1) > NormalDist().inv_cdf(1 - level)

    from scipy.special import chdtrc

    return bool(chdtrc(freedoms, chi_squared) < level)


def typical(values: Floats) -> Floats:
    """The median down the rows; in a long lot, of evenly spaced ones."""
    return np.asarray(np.median(values[:: len(values) // _ENOUGH_FOR_A_MEDIAN + 1], axis=0))


def robust_stdev(deviations: Floats) -> float:
    """From deviations about a median, so that a few wild ones do not count."""
    return float(typical(np.abs(deviations)).mean()) / _MEDIAN_DEVIATION


def strays(values: Floats, least_stdev: Floats, sound_stdev: float, level: float) -> Bools:
    """The parts that lie apart from the rest in any column, by Rosner's test for several outliers.

    Each suspect is held against all parts that are nearer the median. From the first that lies too far, the
    rest are strays too. The others' scatter counts as at least each suspect's `least_stdev`.
    """
    count, columns = values.shape
    found = np.zeros(count, bool)
    deviations = values - typical(values)
    suspects = _suspects(np.abs(deviations))
    if not len(suspects):
        return found

    own = deviations[suspects]
    nearer = (count - np.arange(len(suspects), 0, -1.0))[:, None]
    sums = deviations.sum(axis=0) - own[::-1].cumsum(axis=0)[::-1]
    squares = (deviations**2).sum(axis=0) - (own[::-1] ** 2).cumsum(axis=0)[::-1]
    variances = np.maximum(squares - sums**2 / nearer, 0) / (nearer - 1)
    stdevs = np.sqrt(np.maximum(variances, variances.mean(axis=1, keepdims=True)))
    stdevs = np.maximum(stdevs, least_stdev[suspects, None])

    effects = (own - sums / nearer) / np.sqrt(1 + 1 / nearer)
    freedoms = (nearer - 1) * math.ceil(columns / 2)  # the columns of a part go together in part
    is_far = is_beyond(effects, stdevs, freedoms, level / (count * columns), sound_stdev).any(axis=1)
    found[suspects] = np.logical_or.accumulate(is_far)
    return found


def _suspects(distances: Floats) -> Ints:
    """The few parts that are farthest from the median, the nearest of them first."""
    farthest = distances.max(axis=1)
    suspects = np.flatnonzero(farthest > _SUSPECT * robust_stdev(distances))
    farthest_first = suspects[np.argsort(-farthest[suspects], kind="stable")]
    return farthest_first[: len(distances) // PARTS_FOR_A_STRAY][::-1]
