"""The signs of a process that is not stable, each with the chance that a stable one would show it.

Only the test for a stray assumes anything of the distribution. The others ask whether the same values in a
random order would look so, which holds for skewed sizes and for coarse readings too.
"""

import math
from collections.abc import Callable
from dataclasses import dataclass
from enum import StrEnum
from functools import cached_property

import numpy as np

from qc.core.arrays import Floats
from qc.core.numbers import NOISE
from qc.studies.control import has_subgroups
from qc.studies.runs import NO_SUBGROUP, Run

_MOST_EVIDENCE = 1000
"""A longer run counts as this many parts, or a tenth of a sigma would be a signal in a very long lot."""
_LARGEST_SAMPLE = 1000
"""The shape of a longer run is taken from so many of its values, which saves sorting them all."""
_SCATTERED = np.arange(_LARGEST_SAMPLE) * (math.sqrt(5) - 1) / 2 % 1
"""Where those are taken. Steps of the golden ratio fall in with no cycle of cavities or spindles."""
_DECILE_Z = 1.281552
"""The normal quantile of 90 %."""
_DECILE_EFFICIENCY = 0.6
"""A sigma from the outer deciles is as sure as a standard deviation from this share of the parts."""
_ERROR_OF_A_SKEW = 1.4
"""Over √n, it is about the standard error of a skew from the deciles."""
_LEAST_ALLOWANCE = 0.1
"""Added to the skew that was seen. Real tails are a little longer than a fitted one."""
_CROWDED = 0.2
"""Values crowd against zero where their standard deviation is over this share of their mean."""
_SKEW_OF_FORM = 0.5
"""Values that crowd against zero are allowed at least the tail of a lognormal with this sigma."""
_OVERSHOOT = 0.5826
"""Siegmund's correction, by which a sum of few steps is held against the limit of a continuous one."""
_PLAIN_STEP = 5
"""In sigmas. So large a step is a signal even near the end, where the order alone proves little."""
_COST_OF_A_STEP = 3
"""In variances. A step may choose its place, so it must explain this much more than a drift."""
_STRETCHES = (4, 8, 16, 64, 256)
"""The lengths of the stretches that are tried, as far as they are at most a quarter of the run."""
_TILTS = np.geomspace(0.1, 30, 24)
"""Over which Chernoff's bound is made least."""
_PLAINLY_CHANCE = 0.1
"""What the normal curve finds likelier than this is not worked out more exactly."""
_TERMS_OF_A_TAIL = 40
"""Further terms of the number of runs add nothing that matters."""


class Kind(StrEnum):
    """How a process is not stable."""

    DRIFT = "drift"
    STEP = "step"
    STRAY = "stray"
    STRETCH = "stretch"
    """Some parts in a row lie apart from the rest."""
    SPREAD = "spread"
    """The scatter changes."""
    SUBGROUPS = "subgroups"
    """They differ more than their own scatter explains."""
    WAVES = "waves"
    """Neighbours are more alike than other parts."""


@dataclass(frozen=True)
class Signal:
    """The strongest sign of one kind."""

    kind: Kind
    chance: float
    first: int = 0
    last: int = 0
    """The first and the last value that it is about, by their places in the run."""
    amount: float = 0.0


class Signals:
    """Looks at one run, whose values must vary."""

    def __init__(self, run: Run) -> None:
        self._run, self._count = run, len(run.values)
        self._evidence = min(self._count, _MOST_EVIDENCE)
        self._mean = float(run.values.mean())
        self._errors = run.values - self._mean
        self._stdev = _root_mean_square(self._errors)
        self._sums = self._errors.cumsum()

    def tests(self) -> list[Callable[[], Signal]]:
        """Those that say the most come first."""
        tests = [self._change_of_level, self._stray, self._stretch, self._spread, self._waves]
        if self._run.subgroups is not None and has_subgroups(self._run.subgroups):
            tests.insert(-1, self._subgroups)
        return tests

    @cached_property
    def resolution(self) -> float:
        """The smallest step between two readings."""
        return resolution(self._sample)

    @cached_property
    def _sample(self) -> Floats:
        """The errors in rising order; of a long run, some of them and both extremes."""
        errors = self._errors
        if self._count > _LARGEST_SAMPLE:
            some = errors[(_SCATTERED * self._count).astype(np.int64)]
            errors = np.append(some, (errors.min(), errors.max()))
        return np.sort(errors)

    @cached_property
    def _deciles(self) -> list[float]:
        """The first, the fifth and the ninth."""
        count = len(self._sample)
        places = np.array([0.1, 0.5, 0.9]) * count - 0.5
        return list(np.interp(places, np.arange(count), self._sample).tolist())

    def _change_of_level(self) -> Signal:
        """A trend, or the largest cumulative sum. It is named for the one that explains more."""
        count = self._count
        squares_of_order = count * (count**2 - 1) / 12
        slope = -float(self._sums.sum()) / squares_of_order
        correlation = slope * math.sqrt(squares_of_order / count) / self._stdev
        of_trend = 2 * normal_tail(abs(correlation) * math.sqrt(self._evidence - 1))
        of_step, before = self._largest_sum(self._sums, self._stdev)
        chance = 2 * min(of_trend, of_step)

        step = -float(self._sums[before - 1]) * count / (before * (count - before))
        by_step = step**2 * before * (count - before) / count
        left_over = max(self._stdev**2 - by_step / count, 0)
        is_plain = abs(step) > _PLAIN_STEP * math.sqrt(left_over + self.resolution**2 / 12)
        if is_plain and 1 < before < count - 1:
            chance = 0.0
        if by_step > slope**2 * squares_of_order + _COST_OF_A_STEP * left_over:
            return Signal(Kind.STEP, chance, first=before, last=count - 1, amount=step)
        return Signal(Kind.DRIFT, chance, last=count - 1, amount=slope * (count - 1))

    def _spread(self) -> Signal:
        """The largest cumulative sum of the distances from the mean."""
        distances = np.abs(self._errors)
        distances -= distances.mean()
        stdev = _root_mean_square(distances)
        if stdev < NOISE:
            return Signal(Kind.SPREAD, 1.0)
        chance, before = self._largest_sum(distances.cumsum(), stdev)
        return Signal(Kind.SPREAD, chance, first=before, last=self._count - 1)

    def _largest_sum(self, sums: Floats, stdev: float) -> tuple[float, int]:
        """Its chance by Kolmogorov's limit, and how many values it adds up."""
        at = int(np.abs(sums[:-1]).argmax())
        height = abs(float(sums[at])) / (stdev * self._count) * math.sqrt(self._evidence)
        height += _OVERSHOOT / math.sqrt(self._evidence)
        return 2 * math.exp(-2 * height**2), at + 1

    def _stray(self) -> Signal:
        """The farthest value, against a shifted lognormal through the deciles."""
        low, middle, high = self._deciles
        above, below = high - middle + self.resolution / 2, middle - low + self.resolution / 2
        sigma = (above + below) / (2 * _DECILE_Z)
        skew = math.log(above / below) / _DECILE_Z

        strays = []
        for at, tail in zip((self._errors.argmax(), self._errors.argmin()), self._tails(skew), strict=True):
            amount = float(self._errors[at]) - middle
            sigmas = max(abs(amount) - self.resolution / 2, 0) / sigma
            chance = _student_tail(math.log1p(tail * sigmas) / tail, _DECILE_EFFICIENCY * len(self._sample))
            strays.append(Signal(Kind.STRAY, 2 * self._count * chance, int(at), int(at), amount))
        return min(strays, key=lambda stray: stray.chance)

    def _tails(self, skew: float) -> tuple[float, float]:
        """The sigmas of the lognormals that the upper and the lower tail are allowed.

        What is skewed by nature gets the benefit of the doubt. Any other size must show its skew.
        """
        doubt = _ERROR_OF_A_SKEW / math.sqrt(self._count)
        is_crowded = self._mean + self._sample[0] > -NOISE and self._stdev > _CROWDED * self._mean
        if not (is_crowded or self._run.is_margin):
            allowance = _LEAST_ALLOWANCE * math.sqrt(self._evidence / _MOST_EVIDENCE)
            return max(skew - doubt, 0) + allowance, max(-skew - doubt, 0) + allowance

        allowance = max(doubt / 2, _LEAST_ALLOWANCE)
        least = min(self._stdev / self._mean, _SKEW_OF_FORM) if is_crowded else 0.0
        return max(skew, least) + allowance, max(-skew, 0) + allowance

    def _stretch(self) -> Signal:
        """The parts in a row whose mean lies farthest out, such as the last few after a tool broke."""
        sums = np.append(0.0, self._sums)[::-1]  # from the end, so that the last stretch is always tried
        tried, sigmas, first, length, mean = 0, -1.0, 0, 0, 0.0
        for width in _STRETCHES:
            if 4 * width > self._count:
                break
            stride = width // 4
            totals = sums[:-width:stride] - sums[width::stride]
            tried += 2 * len(totals)
            at = int(np.abs(totals).argmax())
            own = abs(float(totals[at])) / (self._stdev * math.sqrt(width))
            if own > sigmas:
                sigmas, first, length = own, self._count - at * stride - width, width
                mean = float(totals[at]) / width

        chance = tried * normal_tail(sigmas)
        if chance < _PLAINLY_CHANCE:
            chance = tried * self._chance_of_a_mean(mean, length)
        return Signal(Kind.STRETCH, chance, first=first, last=first + length - 1, amount=mean)

    def _chance_of_a_mean(self, mean: float, count: int) -> float:
        """Chernoff's bound for so many of the run's own errors, drawn at random."""
        beyond = (self._sample - self._sample.mean() - mean) * math.copysign(1 / self._stdev, mean)
        with np.errstate(over="ignore"):
            least = float(np.exp(np.outer(_TILTS, beyond)).mean(axis=1).min())
        return min(least, 1.0) ** count

    def _subgroups(self) -> Signal:
        """An analysis of variance. Values are cut off at the outer deciles, so that no tail decides it."""
        subgroups = self._run.subgroups
        assert subgroups is not None
        low, _, high = self._deciles
        values = self._errors.clip(low, high)
        if not subgroups.all():
            values, subgroups = values[subgroups != NO_SUBGROUP], subgroups[subgroups != NO_SUBGROUP]
        values -= values.mean()
        sizes = np.bincount(subgroups)
        groups = int(np.count_nonzero(sizes))
        between = float((np.bincount(subgroups, values) ** 2 / np.maximum(sizes, 1)).sum())
        within = (float((values**2).sum()) - between) / (len(values) - groups) + self.resolution**2 / 12
        ratio = between / (groups - 1) / within
        ratio = 1 + (ratio - 1) * math.sqrt(self._evidence / self._count)
        return Signal(Kind.SUBGROUPS, _fisher_tail(ratio, groups - 1, len(values) - groups))

    def _waves(self) -> Signal:
        """Wald and Wolfowitz's test: too few runs above and below the mean."""
        is_above = self._errors > 0
        share = self._evidence / self._count
        above = round(int(np.count_nonzero(is_above)) * share)
        runs = math.ceil((1 + int(np.count_nonzero(is_above[1:] != is_above[:-1]))) * share)
        return Signal(Kind.WAVES, _chance_of_so_few_runs(max(runs, 2), above, self._evidence - above))


def resolution(rising: Floats) -> float:
    """The smallest step between sorted values."""
    steps = np.diff(rising)
    steps = steps[steps > NOISE]
    return float(steps.min()) if len(steps) else NOISE


def normal_tail(sigmas: float) -> float:
    """The share of a normal distribution that lies above so many sigmas."""
    return math.erfc(sigmas / math.sqrt(2)) / 2


def _root_mean_square(values: Floats) -> float:
    squares = float(np.einsum("i,i", values, values))  # a dot product would wake threads
    return math.sqrt(squares / len(values))


def _student_tail(t: float, freedom: float) -> float:
    """By Wallace's approximation."""
    return normal_tail(math.sqrt((freedom - 0.5) * math.log1p(t**2 / freedom)))


def _fisher_tail(ratio: float, between: float, within: float) -> float:
    """By Paulson's approximation, from the degrees of freedom between and within."""
    root, first, second = math.cbrt(ratio), 2 / (9 * between), 2 / (9 * within)
    return normal_tail(((1 - second) * root - (1 - first)) / math.sqrt(first + second * root**2))


def _chance_of_so_few_runs(runs: int, above: int, below: int) -> float:
    count = above + below
    expected = 1 + 2 * above * below / count
    variance = (expected - 1) * (expected - 2) / (count - 1)
    if variance <= 0 or normal_tail((expected - runs) / math.sqrt(variance)) > _PLAINLY_CHANCE:
        return 1.0

    chance, orders = 0.0, _log_choose(count, above)
    for fewer in range(max(runs - _TERMS_OF_A_TAIL, 2), runs + 1):
        some, others = fewer // 2, (fewer + 1) // 2
        for up, down in ((some, others), (others, some)):
            chance += math.exp(_log_choose(above - 1, up - 1) + _log_choose(below - 1, down - 1) - orders)
    return chance


def _log_choose(count: int, chosen: int) -> float:
    if chosen > count:
        return -math.inf
    return math.lgamma(count + 1) - math.lgamma(chosen + 1) - math.lgamma(count - chosen + 1)
