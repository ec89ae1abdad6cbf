"""Judging sizes, ranges and attributes: everything but the position of holes."""

from dataclasses import dataclass, field, replace
from functools import cached_property

import numpy as np

from qc.core.arrays import Bools, Codes, Floats, Ints, chosen
from qc.core.errors import InputError
from qc.core.numbers import DIGITS, NOISE
from qc.core.text import caseless, did_you_mean, glob, quoted
from qc.judge import limits
from qc.judge.matching import Gathered, Matched
from qc.plan import Characteristic, MaterialCondition, Plan
from qc.readings.table import GO, NO_GO, YES
from qc.result import FAIL, INCOMPLETE, INFO, NONE, PASS, UNDECIDED, Measured
from qc.wording import Message


@dataclass
class Sizes:
    plan: Plan
    matched: Matched
    ids: list[str]
    measured: dict[str, Measured] = field(default_factory=dict)
    voided: dict[str, Bools] = field(default_factory=dict)
    """Tests that must be made again, and on which parts."""
    warnings: list[Message] = field(default_factory=list)
    holds: list[Message] = field(default_factory=list)

    def judge(self) -> None:
        own = (
            g.target.size
            for g in self.matched.by_name.values()
            if g.target.size and g.target.size.basis == "file"
        )
        for size in (*self.plan.characteristics.values(), *own):
            found = self._measured(size)
            if found is not None and found.verdict.any():
                self.measured[size.name] = found
                self._warn(size, found)
        by_file = [
            name for name, row in self.measured.items() if row.size.basis == "file" and row.size.limited
        ]
        if by_file and self.plan.characteristics:
            self.warnings.append(Message("warning.by_file", names=by_file))

    @cached_property
    def _flags(self) -> dict[str | None, Gathered]:
        """By the test that each can void."""
        flags = (size for size in self.plan.characteristics.values() if size.kind == "flag")
        return {
            size.source: self.matched.by_name[size.name]
            for size in flags
            if size.name in self.matched.by_name
        }

    def _measured(self, size: Characteristic) -> Measured | None:
        gathered = self.matched.by_name.get(size.name)
        direct = None
        if gathered is not None and len(gathered.parts) and size.kind != "flag":
            direct = (
                self._attribute(size, gathered) if size.kind == "attribute" else self._direct(size, gathered)
            )
        source = self.matched.by_name.get(size.source or "")
        wanted = size.kind == "range" or (size.kind == "range_of_means" and self.plan.requires(size.name))
        if source is None or not wanted or not np.isfinite(source.values).any():
            return direct
        return _worse(direct, self._range(size, source))

    def _attribute(self, size: Characteristic, gathered: Gathered) -> Measured:
        verdict = np.zeros(len(self.ids), np.int8)
        verdict[gathered.parts[gathered.words == GO]] = PASS
        verdict[gathered.parts[gathered.words == NO_GO]] = FAIL
        return attribute(size, verdict)

    def _direct(self, size: Characteristic, gathered: Gathered) -> Measured:
        valid = ~self._void(size, gathered)
        keep = np.isfinite(gathered.values) & valid
        parts, values = gathered.parts[keep], gathered.values[keep]
        if size.basis == "file":
            lower = gathered.each([s.stated.lower for s in gathered.series])[keep]
            upper = gathered.each([s.stated.upper for s in gathered.series])[keep]
        else:
            if size.kind == "mean":
                parts, least, most, counts = self._planes(gathered, keep)
                values = np.round((least + most) / 2, DIGITS)
                self._warn_of_planes(size, gathered, parts[counts < 2])
            lower, upper = (np.full(len(values), limit, np.float64) for limit in (size.lower, size.upper))
        bonus = self._bonus(size, gathered)
        found = self._against(size, parts, values, lower, upper, None if bonus is None else bonus[keep])
        words = gathered.words * valid
        found.verdict[gathered.parts[words == NO_GO]] = FAIL
        unproven = np.unique(gathered.parts[words == GO])
        if len(unproven := unproven[found.verdict[unproven] == NONE]):
            found.verdict[unproven] = INCOMPLETE
            self.warnings.append(
                Message("warning.pass_without_value", name=size.name, parts=[self.ids[p] for p in unproven])
            )
        return found

    def _against(
        self,
        size: Characteristic,
        parts: Ints,
        values: Floats,
        lower: Floats,
        upper: Floats,
        bonus: Floats | None = None,
    ) -> Measured:
        count = len(self.ids)
        rule = limits.rule_for(self.plan, size.name, judged=size.limited and len(parts) > 0)
        upper = upper if bonus is None else np.round(upper + bonus, DIGITS)
        room = limits.room(values, lower, upper, size.lower_is_natural and size.upper is not None)
        at = limits.worst(parts, np.where(np.isnan(room), -np.abs(values - (size.nominal or 0.0)), room))
        verdict = np.zeros(count, np.int8)
        verdict[parts[at]] = rule.verdicts(room[at])
        if size.wants or not size.limited:  # it can fail, but it cannot pass
            unproven = INCOMPLETE if self.plan.requires(size.name) else INFO
            verdict[(verdict == PASS) | (verdict == UNDECIDED)] = unproven
        value, low, high = (limits.spread(count, parts[at], array[at]) for array in (values, lower, upper))
        own_bonus = None if bonus is None else limits.spread(count, parts[at], bonus[at])
        return Measured(size, value, low, high, verdict, np.ones(count, bool), rule.uncertainty, own_bonus)

    def _planes(
        self, gathered: Gathered, keep: Bools, apart: bool = True
    ) -> tuple[Ints, Floats, Floats, Ints]:
        """For each plane of each part: the part, its smallest and largest reading, and how many it has."""
        names = list(dict.fromkeys(caseless(s.plane) if apart else "" for s in gathered.series))
        planes = gathered.each(
            [names.index(caseless(s.plane) if apart else "") for s in gathered.series]
        ).astype(np.int64)
        keys, inverse, counts = np.unique(
            (gathered.parts * len(names) + planes)[keep], return_inverse=True, return_counts=True
        )
        return keys // len(names), *limits.extremes(len(keys), inverse, gathered.values[keep]), counts

    def _range(self, size: Characteristic, source: Gathered) -> Measured:
        assert source.target.size is not None
        parts, least, most, counts = self._planes(
            source, np.isfinite(source.values), source.target.size.kind == "mean"
        )
        if size.kind == "range_of_means":
            counts = np.bincount(parts, minlength=len(self.ids))
            least, most = limits.extremes(len(self.ids), parts, (least + most) / 2)
            parts = np.arange(len(self.ids))
        some = counts >= 2
        lower, upper = (np.full(some.sum(), limit, np.float64) for limit in (size.lower, size.upper))
        found = self._against(size, parts[some], np.round(most - least, DIGITS)[some], lower, upper)
        short = np.zeros(len(self.ids), bool)
        short[parts[counts < size.readings]] = True
        found.verdict[short & ((found.verdict == PASS) | (found.verdict == UNDECIDED))] = INCOMPLETE
        return found

    def _void(self, size: Characteristic, gathered: Gathered) -> Bools:
        """A flag voids the test beside it; or, where they cannot be paired, every test of that part."""
        void = np.zeros(len(gathered.parts), bool)
        flag = self._flags.get(size.name)
        if flag is None:
            return void
        raised = (flag.words == YES) | (flag.values == 1)
        lacking = np.zeros(len(self.ids), bool)
        for part in np.unique(flag.parts[raised]):
            tests, answers = np.flatnonzero(gathered.parts == part), raised[flag.parts == part]
            void[tests] = answers if len(answers) == len(tests) else True
            lacking[part] = void[tests].all()
        self.voided[size.name] = lacking
        return void

    def _bonus(self, size: Characteristic, gathered: Gathered) -> Floats | None:
        written = (
            {caseless(name) for s in gathered.series for name in (size.name, s.name, *s.also)}
            if self.plan.material_conditions
            else ()
        )
        for condition in self.plan.material_conditions:
            if size.kind != "mean" and any(glob(condition.name).match(name) for name in written):
                return np.nan_to_num(self._departures(condition, gathered)).round(DIGITS)
        if size.kind == "mean" or all(s.bonus is None for s in gathered.series):
            return None
        bonus = np.concatenate(
            [np.zeros(len(s.parts)) if s.bonus is None else s.bonus for s in gathered.series]
        )
        return bonus if size.basis == "file" else self._bonus_in_doubt(size, gathered, bonus)

    def _bonus_in_doubt(self, size: Characteristic, gathered: Gathered, bonus: Floats) -> Floats | None:
        """A reading that passes only by a bonus which the spec does not grant holds the lot."""
        if size.upper is None:
            return None
        excess = gathered.values - size.upper
        needs_it = (excess > NOISE) & (excess <= bonus + NOISE)
        if not needs_it.any():
            return None
        place = gathered.place(int(needs_it.argmax()))
        self.holds.append(Message("guard.bonus", place=place, name=size.name))
        return np.where(needs_it, bonus, 0.0)

    def _departures(self, condition: MaterialCondition, gathered: Gathered) -> Floats:
        """How far the feature's size lies from the limit at which the tolerance holds without a bonus."""
        side = 0 if condition.from_lower else 1
        place = f"{self.plan.file}: [[material_condition]] {quoted(condition.name)}"
        if condition.size is None:
            if all(s.departures is None for s in gathered.series):
                raise InputError(
                    f'{place}: the file does not say which size its feature has; add size = "NAME"'
                )
            return np.concatenate(
                [
                    np.zeros(len(s.parts)) if s.departures is None else s.departures[:, side]
                    for s in gathered.series
                ]
            )
        name = self.matched.names.get(condition.size, condition.size)
        feature = self.matched.by_name.get(name)
        size = feature.target.size if feature else self.plan.characteristics.get(name)
        if size is None or size.lower is None or size.upper is None:
            raise InputError(
                f"{place}: size = {quoted(name)} must name a size with two"
                f" limits{did_you_mean(name, self.matched.by_name)}"
            )
        if feature is None:
            return np.zeros(len(gathered.parts))
        least, most = limits.extremes(
            len(self.ids), feature.parts, np.clip(feature.values, size.lower, size.upper)
        )
        return (size.upper - most if side else least - size.lower)[gathered.parts]

    def _warn_of_planes(self, size: Characteristic, gathered: Gathered, single: Ints) -> None:
        if len(single):
            self.warnings.append(
                Message("warning.one_reading", name=size.name, parts=[self.ids[p] for p in np.unique(single)])
            )
        if not any(series.plane for series in gathered.series):
            self.warnings.append(Message("warning.one_plane", name=size.name))

    def _warn(self, size: Characteristic, found: Measured) -> None:
        if size.wants and (found.verdict == INFO).any():
            self.warnings.append(Message("warning.no_limit", name=size.name, wants=size.wants))
        if size.lower is None and (size.upper or 0) > 0 and (found.value < -NOISE).any():
            self.warnings.append(
                Message(
                    "warning.negative",
                    name=size.name,
                    parts=chosen(self.ids, found.value < -NOISE),
                )
            )
        lower = 0.0 if size.lower is None and size.expected is None else size.lower
        if found.uncertainty and lower is not None and size.upper is not None:
            width = size.upper - lower
            if found.uncertainty > width / 4 + NOISE:
                self.warnings.append(
                    Message("warning.uncertainty", name=size.name, u=found.uncertainty, width=round(width, 6))
                )


def attribute(size: Characteristic, verdict: Codes) -> Measured:
    """A row of verdicts without values."""
    nothing = np.full(len(verdict), np.nan)
    return Measured(size, nothing, nothing, nothing, verdict, np.ones(len(verdict), bool))


def _worse(direct: Measured | None, derived: Measured) -> Measured:
    """A range that is both read and worked out. Too few readings count only if they fail."""
    if direct is None:
        return derived
    usable = (derived.verdict != INCOMPLETE) | (direct.verdict == NONE)
    take = usable & (
        (derived.verdict > direct.verdict)
        | ((derived.verdict == direct.verdict) & (derived.value > direct.value))
    )
    fields = {
        name: np.where(take, getattr(derived, name), getattr(direct, name))
        for name in ("value", "lower", "upper", "verdict")
    }
    return replace(direct, **fields)
