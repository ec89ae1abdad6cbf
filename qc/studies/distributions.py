"""Distributions that start at zero, fitted to readings. SciPy has them, but is too slow to load."""

import math
from collections.abc import Callable
from dataclasses import dataclass
from enum import StrEnum

import numpy as np

from qc.core.arrays import Floats
from qc.core.numbers import DIGITS
from qc.studies.signals import normal_tail, resolution

TAIL = normal_tail(3)
"""0.135 %: what lies beyond three sigmas on one side of a normal distribution."""

_CLEARLY_BETTER = 3.0
"""A gain in log-likelihood that makes the readings twenty times as likely."""
_PLAINLY_OFF_CENTRE = 1.353
"""A gain in log-likelihood that a half-normal gives one time in twenty: half of χ² at 90 %."""
_HALVINGS = 32
_ROUNDING = 1e-6
_WEIBULL_SHAPES = (0.05, 1e7)
_LOG_OF_ROOT_TWO_PI = math.log(2 * math.pi) / 2


class Family(StrEnum):
    """As the JSON names it."""

    FOLDED_NORMAL = "folded_normal"
    RAYLEIGH = "rayleigh"
    WEIBULL = "weibull"
    LOGNORMAL = "lognormal"


@dataclass(frozen=True, kw_only=True)
class Fit:
    """A fitted distribution, by its 0.135 %, 50 % and 99.865 % points."""

    family: Family
    low: float
    median: float
    high: float
    log_likelihood: float

    @property
    def leans_upwards(self) -> bool:
        """Its upper tail is no shorter than its lower one. A shorter one would flatter the index."""
        return self.high - self.median >= (self.median - self.low) * (1 - _ROUNDING)

    def upper_index(self, limit: float) -> float:
        """PpU by quantiles (ISO 22514-2)."""
        return (limit - self.median) / (self.high - self.median)


def best_fit(values: Floats, expected: Family) -> Fit:
    """The family that physics expects, unless another fits clearly better. The values must vary."""
    untied = _untied(values)
    fits = [fit(untied, family) for family in Family]
    likelihoods = {
        own.family: own.log_likelihood for own in fits if own.family is expected or own.leans_upwards
    }
    best = max(likelihoods, key=likelihoods.__getitem__)
    if likelihoods[best] - likelihoods[expected] > _CLEARLY_BETTER:
        return fit(values, best)
    return fit(values, expected)


def _untied(values: Floats) -> Floats:
    """Equal readings, spread evenly over the step that they were rounded from. Ties would pick the family."""
    levels, firsts, counts = np.unique(np.sort(values).round(DIGITS), return_index=True, return_counts=True)
    half_step = resolution(levels) / 2
    starts = np.maximum(levels - half_step, 0)
    widths = levels + half_step - starts
    shares = (np.arange(len(values)) - firsts.repeat(counts) + 0.5) / counts.repeat(counts)
    return np.asarray(starts.repeat(counts) + shares * widths.repeat(counts))


def fit(values: Floats, family: Family) -> Fit:
    """By maximum likelihood. A reading of zero stands for up to half a step, and is taken as a quarter."""
    if values.min() <= 0:
        values = np.maximum(values, resolution(np.sort(values)) / 4)
    return _FITTERS[family](values)


def _folded_normal(values: Floats) -> Fit:
    """Of the distance from zero of a normal value.

    Its centre is zero unless the readings show otherwise: one that chance has moved would shorten the tail.
    """
    half_normal = _folded_normal_at(values, 0.0, float((values**2).mean()))
    off_centre = _folded_normal_at(values, *_likeliest_centre_and_variance(values))
    if off_centre.log_likelihood - half_normal.log_likelihood > _PLAINLY_OFF_CENTRE:
        return off_centre
    return half_normal


def _likeliest_centre_and_variance(values: Floats) -> tuple[float, float]:
    """Of a folded normal. The mean square fixes the variance once the centre is known."""
    mean, variance = float(values.mean()), float(values.var())

    def variance_at(centre: float) -> float:
        return variance + (mean - centre) * (mean + centre)

    def excess(centre: float) -> float:
        return centre - float((values * np.tanh(values * (centre / variance_at(centre)))).mean())

    centre = mean
    if excess(mean) > 0:  # else it lies so far from zero that nothing is folded
        centre = _root(excess, 0, mean)
    return centre, variance_at(centre)


def _folded_normal_at(values: Floats, centre: float, variance: float) -> Fit:
    sigma = math.sqrt(variance)

    def point(share: float) -> float:
        def shortfall(sigmas: float) -> float:
            return 1 - normal_tail(sigmas) - normal_tail(sigmas + 2 * centre / sigma) - share

        return centre + sigma * _root(shortfall, max(-centre / sigma, -4), 4)

    halves = np.logaddexp(-(((values - centre) / sigma) ** 2) / 2, -(((values + centre) / sigma) ** 2) / 2)
    return _fitted(Family.FOLDED_NORMAL, point, halves - math.log(sigma) - _LOG_OF_ROOT_TWO_PI)


def _rayleigh(values: Floats) -> Fit:
    """Of the distance from its target of a point that scatters alike in x and y."""
    return _weibull_of_shape(Family.RAYLEIGH, values, 2.0)


def _weibull(values: Floats) -> Fit:
    logs = np.log(values / values.max())
    mean_log = float(logs.mean())

    def score(log_of_shape: float) -> float:
        shape = math.exp(log_of_shape)
        powers = np.exp(shape * logs)
        return float((powers * logs).sum() / powers.sum()) - 1 / shape - mean_log

    least, most = map(math.log, _WEIBULL_SHAPES)
    return _weibull_of_shape(Family.WEIBULL, values, math.exp(_root(score, least, most)))


def _weibull_of_shape(family: Family, values: Floats, shape: float) -> Fit:
    largest = float(values.max())
    scale = largest * float(((values / largest) ** shape).mean()) ** (1 / shape)

    def point(share: float) -> float:
        return float(scale * (-math.log1p(-share)) ** (1 / shape))

    logs = np.log(values / scale)
    return _fitted(family, point, math.log(shape / scale) + (shape - 1) * logs - np.exp(shape * logs))


def _lognormal(values: Floats) -> Fit:
    """The deviation of the logarithms has n − 1, as in published examples."""
    logs = np.log(values)
    centre, sigma = float(logs.mean()), float(logs.std(ddof=1))
    densities = -(((logs - centre) / sigma) ** 2) / 2 - logs - math.log(sigma) - _LOG_OF_ROOT_TWO_PI
    return Fit(
        family=Family.LOGNORMAL,
        low=math.exp(centre - 3 * sigma),
        median=math.exp(centre),
        high=math.exp(centre + 3 * sigma),
        log_likelihood=float(densities.sum()),
    )


def _fitted(family: Family, point: Callable[[float], float], log_densities: Floats) -> Fit:
    return Fit(
        family=family,
        low=point(TAIL),
        median=point(0.5),
        high=point(1 - TAIL),
        log_likelihood=float(log_densities.sum()),
    )


def _root(rising: Callable[[float], float], low: float, high: float) -> float:
    """Where a function turns from negative to positive, by halving."""
    for _ in range(_HALVINGS):
        middle = (low + high) / 2
        if rising(middle) < 0:
            low = middle
        else:
            high = middle
    return (low + high) / 2


_FITTERS: dict[Family, Callable[[Floats], Fit]] = {
    Family.FOLDED_NORMAL: _folded_normal,
    Family.RAYLEIGH: _rayleigh,
    Family.WEIBULL: _weibull,
    Family.LOGNORMAL: _lognormal,
}
