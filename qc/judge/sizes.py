"""Judging sizes, ranges and attributes: everything but the position of holes."""

from dataclasses import dataclass, field, replace
from functools import cached_property
from typing import NamedTuple

import numpy as np

from qc.core.arrays import Bools, Codes, Floats, Ints, chosen
from qc.core.numbers import DIGITS, NOISE
from qc.core.text import caseless
from qc.judge import limits
from qc.judge.bonus import bonus_of
from qc.judge.matched import Matched, MatchedReadings
from qc.plan import AnnexLimits, Characteristic, Plan
from qc.plan.names import Names
from qc.readings.table import GO, NO_GO, YES
from qc.result import FAIL, INCOMPLETE, INFO, NONE, PASS, UNDECIDED, Measured
from qc.wording import Message

_ENDS_OF_A_RANGE = 2
"""It takes two readings to have a largest and a smallest."""


class _Planes(NamedTuple):
    """The extremes of a size in each plane of each part."""

    parts: Ints
    least: Floats
    most: Floats
    counts: Ints
    """How many readings each has."""

    @property
    def means(self) -> Floats:
        """Midway between the extremes."""
        return (self.least + self.most) / 2


@dataclass
class SizeCheck:
    """Judges each characteristic that was read, and keeps what it has to say."""

    plan: Plan
    matched: Matched
    ids: list[str]
    measured: dict[str, Measured] = field(default_factory=dict)
    voided: dict[str, Bools] = field(default_factory=dict)
    """Tests that must be made again, and on which parts."""
    warnings: list[Message] = field(default_factory=list)
    holds: list[Message] = field(default_factory=list)

    def judge(self) -> None:
        """The spec's characteristics, then those that only a file knows."""
        limited_by_file = []
        for size in (*self.plan.characteristics.values(), *self._sizes_of_files()):
            row = self._row(size)
            if row is None or not row.verdict.any():
                continue
            self.measured[size.name] = row
            self._warn_of_limits(row)
            self._warn_of_uncertainty(row)
            if size.basis == "file" and size.limited:
                limited_by_file.append(size.name)
        if limited_by_file and self.plan.characteristics:
            self.warnings.append(Message("warning.by_file", names=limited_by_file))

    def _sizes_of_files(self) -> list[Characteristic]:
        sizes = (readings.target.size for readings in self.matched.by_name.values())
        return [size for size in sizes if size and size.basis == "file"]

    def _row(self, size: Characteristic) -> Measured | None:
        read = self._as_read(size)
        derived = self._as_derived(size, read)
        if read and derived:
            return _worse(read, derived)
        return read or derived

    def _as_read(self, size: Characteristic) -> Measured | None:
        readings = self.matched.by_name.get(size.name)
        if readings is None or not len(readings.parts) or size.kind == "flag":
            return None
        if size.kind == "attribute":
            return self._attribute(size, readings)

        valid = ~self._void(size, readings)
        has_value = np.isfinite(readings.values) & valid
        if size.kind == "mean":
            row = self._means(size, readings, has_value)
        else:
            row = self._single_values(size, readings, has_value)
        self._weigh_words(row, readings.parts[valid], readings.words[valid])
        return row

    def _as_derived(self, size: Characteristic, read: Measured | None) -> Measured | None:
        """A range, from the readings of its source. `read` is the same range where it was read directly."""
        source = self.matched.by_name.get(size.source or "")
        wanted = size.kind == "range" or (size.kind == "range_of_means" and self.plan.requires(size.name))
        if source is None or not wanted or not len(source.numbers):
            return None
        if size.wants and Names(self.plan).ignores(size.name):
            return None
        assert source.target.size is not None
        planes = _planes(source, np.isfinite(source.values), apart=source.target.size.kind == "mean")
        if size.kind == "range_of_means":
            planes = _across_planes(planes, len(self.ids))

        has_range = planes.counts >= _ENDS_OF_A_RANGE
        ranges = np.round(planes.most - planes.least, DIGITS)
        row = self._against_limits(size, planes.parts[has_range], ranges[has_range])
        too_few = np.zeros(len(self.ids), bool)
        too_few[planes.parts[planes.counts < size.readings]] = True
        row.verdict[too_few & (row.verdict == PASS)] = INCOMPLETE
        # Incomplete counts only for what a part needs and lacks. Elsewhere it would hide an undecided range.
        if self.plan.requires(size.name):
            lacking = too_few if read is None else too_few & np.isnan(read.value)
            row.verdict[lacking & (row.verdict == UNDECIDED)] = INCOMPLETE
        elif size.wants and self.plan.subject and size.name in self.plan.subject.left_open:
            # A few pitches are only readings of a nominal. With all of them, their difference was measured.
            row.verdict[too_few & (row.verdict == INCOMPLETE)] = INFO
        return row

    def _attribute(self, size: Characteristic, readings: MatchedReadings) -> Measured:
        verdict = np.zeros(len(self.ids), np.int8)
        verdict[readings.parts[readings.words == GO]] = PASS
        verdict[readings.parts[readings.words == NO_GO]] = FAIL
        return attribute_row(size, verdict)

    def _means(self, size: Characteristic, readings: MatchedReadings, has_value: Bools) -> Measured:
        planes = _planes(readings, has_value, apart=True)
        if read_once := self._named(planes.parts[planes.counts < _ENDS_OF_A_RANGE]):
            self.warnings.append(Message("warning.one_reading", name=size.name, parts=read_once))
        if not any(series.plane for series in readings.series):
            self.warnings.append(Message("warning.one_plane", name=size.name))
        return self._against_limits(size, planes.parts, np.round(planes.means, DIGITS))

    def _single_values(self, size: Characteristic, readings: MatchedReadings, has_value: Bools) -> Measured:
        stated = None
        if size.basis == "file":
            lower = readings.per_reading([series.stated.lower for series in readings.series])
            upper = readings.per_reading([series.stated.upper for series in readings.series])
            stated = lower[has_value], upper[has_value]
        amounts = None
        if bonus := bonus_of(size, readings, self.plan, self.matched, len(self.ids)):
            amounts = bonus.amounts[has_value]
            if bonus.doubt:
                self.holds.append(bonus.doubt)
        parts, values = readings.parts[has_value], readings.values[has_value]
        return self._against_limits(size, parts, values, stated=stated, bonus=amounts)

    def _weigh_words(self, row: Measured, parts: Ints, words: Codes) -> None:
        """In place of a number, NG fails and OK proves nothing."""
        row.verdict[parts[words == NO_GO]] = FAIL
        called_good = parts[words == GO]
        unproven = called_good[row.verdict[called_good] == NONE]
        if len(unproven):
            row.verdict[unproven] = INCOMPLETE
            self.warnings.append(
                Message("warning.pass_without_value", name=row.name, parts=self._named(unproven))
            )

    def _against_limits(
        self,
        size: Characteristic,
        parts: Ints,
        values: Floats,
        *,
        stated: tuple[Floats, Floats] | None = None,
        bonus: Floats | None = None,
    ) -> Measured:
        """Each part by its worst value. `stated` are a file's lower and upper limits of each value."""
        count = len(self.ids)
        lower, upper = stated or (
            limits.repeated(size.lower, len(values)),
            limits.repeated(size.upper, len(values)),
        )
        if bonus is not None:
            upper = np.round(upper + bonus, DIGITS)
        room = limits.room(values, lower, upper, size.lower_is_natural and size.upper is not None)
        worst = limits.deciding(parts, room, values - (size.nominal or 0.0))

        rule = limits.rule_for(self.plan, size.name, judged=size.limited and len(parts) > 0)
        verdict = np.zeros(count, np.int8)
        verdict[parts[worst]] = rule.verdicts(room[worst])
        if size.wants:  # it can fail, but it cannot pass until the spec completes its limit
            verdict[(verdict != NONE) & (verdict != FAIL)] = INCOMPLETE
        meets_annex = None
        if size.annex:
            meets_annex = (verdict == FAIL) & ~_fails_annex(size.annex, rule, parts, values, count)
            verdict[meets_annex] = UNDECIDED

        def of_worst(per_value: Floats) -> Floats:
            return limits.by_part(count, parts[worst], per_value[worst])

        return Measured(
            size=size,
            value=of_worst(values),
            lower=of_worst(lower),
            upper=of_worst(upper),
            verdict=verdict,
            counts=np.ones(count, bool),
            meets_annex=meets_annex,
            uncertainty=rule.uncertainty,
            bonus=None if bonus is None else of_worst(bonus),
        )

    @cached_property
    def _flags(self) -> dict[str | None, MatchedReadings]:
        """By the test that each can void."""
        flags = {}
        for size in self.plan.characteristics.values():
            if size.kind == "flag" and size.name in self.matched.by_name:
                flags[size.source] = self.matched.by_name[size.name]
        return flags

    def _void(self, size: Characteristic, readings: MatchedReadings) -> Bools:
        """A flag voids the test beside it; or, where they cannot be paired, every test of that part."""
        void = np.zeros(len(readings.parts), bool)
        flag = self._flags.get(size.name)
        if flag is None:
            return void
        raised = (flag.words == YES) | (flag.values == 1)
        to_test_again = np.zeros(len(self.ids), bool)
        for part in np.unique(flag.parts[raised]):
            tests = np.flatnonzero(readings.parts == part)
            answers = raised[flag.parts == part]
            void[tests] = answers if len(answers) == len(tests) else True
            to_test_again[part] = void[tests].all()
        self.voided[size.name] = to_test_again
        return void

    def _named(self, parts: Ints) -> list[str]:
        return [self.ids[part] for part in np.unique(parts)]

    def _warn_of_limits(self, row: Measured) -> None:
        size = row.size
        only_has_upper = size.lower is None and (size.upper or 0) > 0
        if only_has_upper and (negative := chosen(self.ids, row.value < -NOISE)):
            self.warnings.append(Message("warning.negative", name=size.name, parts=negative))

    def _warn_of_uncertainty(self, row: Measured) -> None:
        size = row.size
        lower = size.lower
        if lower is None and size.expected is None:  # it starts from zero, as a runout does
            lower = 0.0
        if lower is None or size.upper is None:
            return
        width = size.upper - lower
        if limits.is_too_uncertain(row.uncertainty, width):
            self.warnings.append(
                Message("warning.uncertainty", name=size.name, u=row.uncertainty, width=round(width, 6))
            )


def attribute_row(size: Characteristic, verdict: Codes) -> Measured:
    """A row of verdicts without values."""
    nothing = np.full(len(verdict), np.nan)
    counts = np.ones(len(verdict), bool)
    return Measured(size=size, value=nothing, lower=nothing, upper=nothing, verdict=verdict, counts=counts)


def _fails_annex(
    annex: AnnexLimits, rule: limits.DecisionRule, parts: Ints, values: Floats, count: int
) -> Bools:
    """By part. One whose readings lie some by the table and some by the annex fails both."""
    lower, upper = limits.repeated(annex.lower, len(values)), limits.repeated(annex.upper, len(values))
    room = limits.room(values, lower, upper)
    fails = np.zeros(count, bool)
    fails[parts[rule.verdicts(room) == FAIL]] = True
    return fails


def _planes(readings: MatchedReadings, has_value: Bools, *, apart: bool) -> _Planes:
    """Unless the planes are kept `apart`, all readings of a part are in one."""
    labels = [caseless(series.plane) if apart else "" for series in readings.series]
    distinct = list(dict.fromkeys(labels))
    plane = readings.per_reading([distinct.index(label) for label in labels]).astype(np.int64)
    part_and_plane = (readings.parts * len(distinct) + plane)[has_value]
    keys, key_of_reading, counts = np.unique(part_and_plane, return_inverse=True, return_counts=True)
    least, most = limits.extremes(len(keys), key_of_reading, readings.values[has_value])
    return _Planes(parts=keys // len(distinct), least=least, most=most, counts=counts)


def _across_planes(planes: _Planes, count: int) -> _Planes:
    """Each part as one plane, whose readings are the means of its planes."""
    least, most = limits.extremes(count, planes.parts, planes.means)
    counts = np.bincount(planes.parts, minlength=count)
    return _Planes(parts=np.arange(count), least=least, most=most, counts=counts)


def _worse(read: Measured, derived: Measured) -> Measured:
    """A range that is both read and worked out. Neither a bare OK nor too few readings hide the other."""
    is_unread = np.isnan(read.value) & (read.verdict != FAIL)
    is_larger = (derived.verdict == read.verdict) & ((derived.value > read.value) | np.isnan(read.value))
    is_worse = (derived.verdict != INCOMPLETE) & ((derived.verdict > read.verdict) | is_larger)
    is_worse |= is_unread & (derived.verdict != NONE)
    return replace(
        read,
        value=np.where(is_worse, derived.value, read.value),
        lower=np.where(is_worse, derived.lower, read.lower),
        upper=np.where(is_worse, derived.upper, read.upper),
        verdict=np.where(is_worse, derived.verdict, read.verdict),
    )
