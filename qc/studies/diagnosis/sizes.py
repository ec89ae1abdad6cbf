"""The faults of a size: a mean off the middle, a drift, a few strays, or scatter too wide for any setting."""

import math
from collections.abc import Iterator

import numpy as np

from qc.core.arrays import Bools, Floats, chosen
from qc.core.numbers import NOISE
from qc.judge import limits
from qc.result import PASS, Measured, RawReadings, Result
from qc.studies import chance
from qc.studies.diagnosis import levels
from qc.studies.diagnosis.fault import (
    LARGE_SHARE,
    Cause,
    Correctable,
    Fault,
    Gain,
    of_strays,
    of_the_lot,
    passing_after,
    shown,
    shown_at_least,
    signed_key,
    that_matter,
)
from qc.wording import Message

_FEWEST_PARTS = 3
_FEWEST_FOR_ONE_TO_TELL = 5
"""Among fewer parts, one that fails may be a stray, and says nothing of the process."""
_FEWEST_FOR_A_ROUGH_LINE = 12
_SIGMAS_IN_A_TOLERANCE = 6
"""Of a barely sound process, with Cp = 1."""
_LEAST_SCATTER, _LEAST_SCATTER_OF_A_FAIL = 1 / 20, 1 / 100
"""Of the tolerance. Coarse readings may show no scatter at all, which must not make a stray of one step."""
_LONG_TAIL = 1.5
"""What starts from zero reaches so many times further, in standard deviations, than what is normal."""


def of_size(result: Result, row: Measured, readings: RawReadings | None, level: float) -> list[Fault]:
    """Empty for an attribute, a size without limits, or too few parts."""
    studied = np.isfinite(row.value) & row.counts & ~(np.isnan(row.lower) & np.isnan(row.upper))
    if row.size.wants or np.count_nonzero(studied) < _FEWEST_PARTS:
        return []
    return list(_Size(result, row, readings, studied, level).faults())


class _Size:
    """Its arrays run over the parts that have a value, in the order of measuring."""

    def __init__(
        self, result: Result, row: Measured, readings: RawReadings | None, studied: Bools, level: float
    ) -> None:
        self.ids, self.size, self.studied, self.level = result.parts, row.size, studied, level
        self.guard_band = limits.guard_band(result.plan, row.name)
        self.lower, self.upper, self.fails = row.lower[studied], row.upper[studied], row.failed[studied]
        self.passes = row.verdict[studied] == PASS
        self.from_zero = _starts_from_zero(row)
        self.width = float((self.upper - self.lower).mean())
        self.has_a_middle = not self.from_zero and self.width > NOISE
        if self.from_zero:
            self.width = float(self.upper.mean())

        self.values = self.least = self.most = row.value[studied]
        if (
            self.has_a_middle
            and row.size.kind == "size"
            and readings
            and len(readings.parts) > len(self.values)
        ):
            self._take_all_readings(readings)
        self.order = np.linspace(-0.5, 0.5, len(self.values))
        self.strays = self._strays()

    def _take_all_readings(self, readings: RawReadings) -> None:
        """The worst of repeated readings jumps from side to side, so a part stands at their mean."""
        count, has_value = len(self.studied), np.isfinite(readings.values)
        parts, values = readings.parts[has_value], readings.values[has_value]
        least, most = limits.extremes(count, parts, values)
        sums, counts = np.bincount(parts, values, count), np.bincount(parts, minlength=count)
        self.values = sums[self.studied] / counts[self.studied]
        self.least, self.most = least[self.studied], most[self.studied]

    @property
    def _tolerance(self) -> float:
        """The width between the limits; 0 where there is only one."""
        return self.width if self.width > NOISE else 0.0

    def _share(self, amount: float) -> float:
        return abs(amount) / self._tolerance if self._tolerance else 0.0

    def _strays(self) -> Bools:
        """Apart from the others' line, and failing; or, between two limits, a large share of them away."""
        values = self.values
        if len(values) >= _FEWEST_FOR_A_ROUGH_LINE:
            third = len(values) // 3
            rise = chance.typical(values[-third:]) - chance.typical(values[:third])
            values = values - self.order * rise / (self.order[-third] - self.order[0])
        apart = values - chance.typical(values)
        least = self._tolerance * np.where(self.fails, _LEAST_SCATTER_OF_A_FAIL, _LEAST_SCATTER)
        if self.from_zero:
            least = np.maximum(least, _LONG_TAIL * chance.robust_stdev(apart))
        is_apart = chance.strays(apart[:, None], least, self._tolerance / _SIGMAS_IN_A_TOLERANCE, self.level)
        matters = self.fails | (self.has_a_middle & (np.abs(apart) > LARGE_SHARE * self.width))
        return np.asarray(is_apart & matters)

    def faults(self) -> Iterator[Fault]:
        """What a setting corrects comes first."""
        usual = ~self.strays
        change = levels.change_of(self.values, usual)
        drift = self._drift(change)
        stdev = change.stdev if drift else float(self.values[usual].std(ddof=1))
        candidates = [one for one in (drift, self._offset(stdev)) if one]

        before = of_the_lot(self.studied, self.passes)
        now = Gain(studied=self.studied, before=before, after=before)
        corrected = list(that_matter(candidates, now, self._passing_without))
        yield from corrected

        if self.strays.any():
            yield self._stray_parts()
        passing = passing_after(corrected, now)
        unexplained = np.count_nonzero(self.fails & usual & ~passing[self.studied])
        may_be_a_stray = unexplained == 1 and len(self.values) < _FEWEST_FOR_ONE_TO_TELL
        if not unexplained or may_be_a_stray:
            return
        if self.has_a_middle:
            yield from self._too_wide(stdev)
        else:
            yield from self._too_near_the_limit(stdev)

    def _passing_without(self, effect: Floats) -> Bools:
        above_lower = np.nan if self.from_zero else self.least - effect - self.lower
        room = np.fmin(above_lower, self.upper - self.most + effect)
        return of_the_lot(self.studied, room >= self.guard_band - NOISE)

    def _fault(self, cause: Cause, key: str, figures: dict[str, float], **values: object) -> Fault:
        name, amount = self.size.name, next(iter(figures.values()))
        statement = Message(key, name=name, amount=shown(amount), unit=self.size.unit, **values)
        return Fault(
            name=name, cause=cause, figures={**figures}, statement=statement, share=self._share(amount)
        )

    def _drift(self, change: levels.Change) -> Correctable[Floats] | None:
        usual, amount = ~self.strays, change.amount
        count = int(np.count_nonzero(usual))
        if count < levels.FEWEST_PARTS or not self._could_matter(amount):
            return None
        error = change.standard_error(self._tolerance * _LEAST_SCATTER_OF_A_FAIL, usual)
        if not chance.is_beyond(amount, error, count - 2, self.level / change.places):
            return None
        key, part = "drift", ""
        if change.first_after is not None:
            key, part = "step", chosen(self.ids, self.studied)[change.first_after]
        fault = self._fault(Cause.DRIFT, signed_key(key, amount), {"amount": amount}, part=part)
        return Correctable(fault, amount * change.shape)

    def _offset(self, stdev: float) -> Correctable[Floats] | None:
        if not self.has_a_middle:
            return None
        off = (self.values - (self.lower + self.upper) / 2)[~self.strays]
        amount, root = float(off.mean()), math.sqrt(len(off))
        sound_error = self.width / _SIGMAS_IN_A_TOLERANCE / root if self.fails.any() else 0
        if not self._could_matter(amount) or self._reads_as_a_gauge():
            return None
        if not chance.is_beyond(amount, stdev / root, len(off) - 1, self.level, sound_error):
            return None
        fault = self._fault(Cause.OFFSET, signed_key("offset", amount), {"amount": amount})
        return Correctable(fault, np.full(len(self.values), amount))

    def _reads_as_a_gauge(self) -> bool:
        """One passing value throughout is a plug's size or a coarse instrument's step, and tells no mean."""
        return bool(self.passes.all() and np.ptp(self.values) <= NOISE)

    def _could_matter(self, amount: float) -> bool:
        return abs(amount) > NOISE and (self._share(amount) > LARGE_SHARE or not self.passes.all())

    def _stray_parts(self) -> Fault:
        parts = chosen(self.ids, of_the_lot(self.studied, self.strays))
        return of_strays(self.size.name, parts, told_as=self.size.name)

    def _too_wide(self, stdev: float) -> Iterator[Fault]:
        sound, freedoms = self.width / _SIGMAS_IN_A_TOLERANCE, int((~self.strays).sum()) - 1
        if chance.is_wider(stdev, freedoms, sound, self.level):
            yield self._fault(Cause.SCATTER, "diagnosis.scatter", {"stdev": stdev}, sound=shown(sound))

    def _too_near_the_limit(self, stdev: float) -> Iterator[Fault]:
        """One limit leaves no middle to aim at: the lot must keep three standard deviations from it."""
        usual = ~self.strays
        side, limit = (1, self.upper) if np.isfinite(self.upper).all() else (-1, self.lower)
        over = side * (self.values - limit)[usual]
        room, mean = -float(over.mean()), float(self.values[usual].mean())
        if not over.max() > NOISE:
            return
        sound = room / (_SIGMAS_IN_A_TOLERANCE / 2)
        if room > NOISE and not chance.is_wider(stdev, len(over) - 1, sound, self.level):
            return
        if self.from_zero and mean <= self.width / 2:
            yield self._fault(Cause.SCATTER, "diagnosis.scatter", {"stdev": stdev}, sound=shown(sound))
            return
        amount = mean - self.width / 2 if self.from_zero and self.size.lower_is_natural else -side * room
        key, needed = signed_key("level", side), shown_at_least(over.max() + self.guard_band)
        mean = math.copysign(shown(mean), mean)
        yield self._fault(Cause.OFFSET, key, {"amount": amount}, mean=mean, needed=needed)


def _starts_from_zero(row: Measured) -> bool:
    """As a runout does. Less of it is always better."""
    size = row.size
    if size.upper is None or size.upper <= 0:
        return False
    return size.lower_is_natural or (size.lower is None and (size.kind != "size" or size.expected is None))
