"""Which characteristic each series of a file belongs to, and what a reader may ask about that."""

from collections import Counter
from dataclasses import replace
from functools import partial
from pathlib import PureWindowsPath

import numpy as np

from qc.core.errors import InputError, refusal
from qc.core.text import caseless
from qc.core.units import factor, quantity, split_unit
from qc.judge import slips
from qc.judge.conversion import converted, unit_given
from qc.judge.matched import Matched, MatchedReadings, or_zeros
from qc.plan import Characteristic, Plan
from qc.plan.names import COLUMNS, Names, Target
from qc.plan.pattern import STEPS
from qc.readings.table import NO_GO, Hints, Known, Series, Stated, Table
from qc.standards import iso286
from qc.wording import Message

_SAME_NOMINAL = 0.02
"""Two nominals that differ by less than this share are those of one feature."""
_JUDGED_IN = {"length": "mm", "angle": "deg"}


def hints(plan: Plan) -> Hints:
    """All that a reader may ask of the plan."""
    names = Names(plan)

    def role(written: str) -> str | None:
        alias = names.alias(written)
        return alias if alias in COLUMNS and alias not in plan.characteristics else None

    return Hints(
        known=partial(_known, names),
        role=role,
        ignores=names.ignores,
        fit=_fit,
        patterns=tuple(pattern.name for pattern in plan.patterns),
        has_limits=bool(plan.characteristics or plan.patterns),
        units=plan.units,
        encoding=plan.encoding,
    )


def _known(names: Names, written: str) -> Known | None:
    target = names.resolve(written)
    if target is None:
        return None
    return Known(
        name=target.name,
        numeric=target.numeric,
        unit=target.unit,
        scale=_scale(target),
        verbatim=caseless(target.name) == caseless(written),
        stated=_stated_by_spec(target),
    )


def _scale(target: Target) -> float | None:
    """About how large a reading is."""
    if target.pattern and target.kind in ("x", "y", *STEPS):
        return target.pattern.nominal(target.kind, target.holes) or target.pattern.delta
    if target.size:
        return target.expected or target.size.upper or target.size.lower
    return target.expected or None


def _stated_by_spec(target: Target) -> Stated:
    if target.size:
        return Stated(target.size.nominal, target.size.lower, target.size.upper)
    if target.expected is None:
        return Stated(nominal=_scale(target))
    return Stated(nominal=target.expected)


def _fit(nominal: float, name: str) -> tuple[float, float] | None:
    """The lower and upper deviation of a fit such as H7, in mm; None if our tables lack it."""
    try:
        return iso286.deviations(name, nominal)
    except InputError:
        return None


def match(plan: Plan, table: Table) -> Matched:
    """Give each series to its characteristic, or set it aside as ignored or unmatched."""
    matcher = _Matcher(plan, table)
    for series in table.series:
        matcher.add(series)
    matched = matcher.matched
    for readings in matched.by_name.values():
        slips.refuse_slips(readings.target, readings.series)
    matched.ignored = list(dict.fromkeys(matched.ignored))
    return matched


class _Matcher:
    def __init__(self, plan: Plan, table: Table) -> None:
        self.plan = plan
        self.table = table
        self.names = Names(plan)
        self.matched = Matched(ignored=list(table.ignored))
        self._bearers: Counter[str] = Counter()
        """How many features go by each second name."""
        for _, second_names in {(series.name, series.also) for series in table.series}:
            self._bearers.update(set(second_names))
        self._limits_of: dict[str, set[tuple[Stated, str | None, str | None]]] = {}
        """The limits that the files give each name, with their units."""
        for series in table.series:
            if series.stated.limited:
                limits = (series.stated, series.unit, series.length_unit)
                self._limits_of.setdefault(series.name, set()).add(limits)
        self._ignored_sheets = {
            caseless(name) for name in plan.ignore if name and not self.names.resolve(name)
        }
        self._sheets_in_inches = {series.origin for series in table.series if series.unit == "in"}

    def add(self, series: Series) -> None:
        """Match one series."""
        spellings = [series.name, *(name for name in series.also if self._bearers[name] == 1)]
        target = self._target_in_spec(series, spellings)
        if self._is_ignored(spellings, target) or (target is None and self._is_on_an_ignored_sheet(series)):
            self.matched.ignored.append(series.name)
            return
        if series.stated.limited and series.name in self.table.unreadable:
            raise self.table.unreadable[series.name]
        series = _with_bare_verdicts(self._with_shared_limits(series))
        target = target or self._target_in_file(series)
        if target is not None:
            self._refuse_unit_left_open(series, target)
            self._assign(series, target)
        elif series.taken.any():
            self.matched.unmatched.append(series.only(series.taken))

    def _refuse_unit_left_open(self, series: Series, target: Target) -> None:
        """A runout in inches would pass if it were taken for mm, and it has no nominal to show the slip."""
        if series.unit or series.length_unit or self.plan.units == "in" or not series.taken.any():
            return
        is_small_length = target.numeric and target.unit == "mm" and not target.expected
        if is_small_length and series.origin in self._sheets_in_inches:
            raise refusal(series.place(0), "misread.unit_among_inches", name=series.name)

    def _target_in_spec(self, series: Series, spellings: list[str]) -> Target | None:
        for name in spellings:
            target = self.names.resolve(name)
            if target and not self._is_another_feature(series, target):
                return target
        return None

    def _is_another_feature(self, series: Series, target: Target) -> bool:
        """A machine's Bore_2 with a nominal of its own is not a second reading of the bore."""
        nominal, expected = series.stated.nominal, target.expected
        if not (target.repeat and series.stated.limited and nominal and expected):
            return False
        given = unit_given(series.unit, series.length_unit, target, self.plan)
        nominal *= factor(given, target.unit) or 1
        return abs(nominal / expected - 1) >= _SAME_NOMINAL

    def _is_ignored(self, spellings: list[str], target: Target | None) -> bool:
        """What the spec knows can be ignored only under a name that the spec knows."""
        if target is not None:
            spellings = [name for name in spellings if self.names.resolve(name)]
        return any(map(self.names.ignores, spellings))

    def _is_on_an_ignored_sheet(self, series: Series) -> bool:
        """By its very name, since a wildcard is meant for readings."""
        return caseless(series.origin.sheet or "") in self._ignored_sheets

    def _with_shared_limits(self, series: Series) -> Series:
        """A table may give limits only on a name's first row."""
        shared = self._limits_of.get(series.name, ())
        if series.stated.limited or len(shared) != 1:
            return series
        ((stated, unit, length_unit),) = shared
        if (unit, length_unit) != (series.unit, series.length_unit):
            return series
        return replace(series, stated=stated)

    def _target_in_file(self, series: Series) -> Target | None:
        """For a reading that the spec lacks, but that the file itself says enough about."""
        name = self._name_without_unit(series)
        is_verdict = _is_only_a_verdict(series)
        if not (is_verdict or series.stated.limited or series.basic):
            return None
        if name in self.matched.by_name:
            return self.matched.by_name[name].target
        if is_verdict:
            return Target(name, _attribute_of_file(name))
        return Target(name, _size_of_file(name, series, self.plan))

    def _name_without_unit(self, series: Series) -> str:
        """Unless it would then be taken for one of the spec's."""
        name, unit = split_unit(series.name)
        if series.unit and unit and name not in self.plan.characteristics:
            return name
        return series.name

    def _assign(self, series: Series, target: Target) -> None:
        matched = self.matched
        readings = matched.by_name.setdefault(target.name, MatchedReadings(target))
        if target.vague:
            matched.warnings.append(Message("warning.vague", written=series.name, name=target.name))
        matched.names[series.name] = target.name
        readings.units.add(unit_given(series.unit, series.length_unit, target, self.plan))
        series = converted(series, target, self.plan)
        readings.with_blanks.append(series)
        readings.series.append(series if series.taken.all() else series.only(series.taken))


def _with_bare_verdicts(series: Series) -> Series:
    """A file's verdict without a value is all that there is of that reading."""
    if series.claims is None:
        return series
    bare = ~series.taken & (series.claims != 0)
    if not bare.any():
        return series
    return replace(series, words=np.where(bare, series.claims, or_zeros(series.words, series)))


def _is_only_a_verdict(series: Series) -> bool:
    """It has neither values nor limits, and says FAIL; or says anything, where it has none by design."""
    if series.stated.limited or series.claims is None or np.isfinite(series.values).any():
        return False
    return bool((series.claims == NO_GO).any() or (series.basic and series.claims.any()))


def _attribute_of_file(name: str) -> Characteristic:
    derivation = Message("judged_by.file_verdict")
    return Characteristic(
        name=name, clause="file", derivation=derivation, basis="file", unit="", kind="attribute"
    )


def _size_of_file(name: str, series: Series, plan: Plan) -> Characteristic:
    given = series.unit or series.length_unit or plan.units
    unit = _JUDGED_IN.get(quantity(given), given)
    stated = series.stated.scaled(factor(given, unit) or 1.0)
    file_name = PureWindowsPath(series.origin.file).name  # it knows both kinds of slash
    return Characteristic(
        name=name,
        clause="file",
        derivation=Message("judged_by.file_limits", file=file_name),
        nominal=stated.nominal,
        lower=stated.lower,
        upper=stated.upper,
        basis="file",
        unit=unit,
    )
