"""Giving each series of a file to its characteristic, in that characteristic's unit."""

from collections import Counter
from dataclasses import dataclass, field, replace
from functools import cached_property

import numpy as np

from qc.core.arrays import Codes, Floats, Ints
from qc.core.errors import InputError
from qc.core.numbers import DIGITS
from qc.core.place import Place
from qc.core.text import caseless, quoted
from qc.core.units import factor, quantity, split_unit
from qc.judge import slips
from qc.plan import Characteristic, Plan
from qc.plan.names import COLUMNS, Names, Target
from qc.readings.table import NO_GO, Hints, Known, Series, Stated, Table
from qc.standards import iso286
from qc.wording import Message


@dataclass
class Gathered:
    """The readings of one name, from all files."""

    target: Target
    series: list[Series] = field(default_factory=list)
    whole: list[Series] = field(default_factory=list)
    """The same, with the entries that have no value."""
    units: set[str] = field(default_factory=set)
    """Those that the files give it in."""

    @cached_property
    def parts(self) -> Ints:
        return np.concatenate([s.parts for s in self.series])

    @cached_property
    def values(self) -> Floats:
        return np.concatenate([s.values for s in self.series])

    @cached_property
    def words(self) -> Codes:
        return np.concatenate(
            [np.zeros(len(s.parts), np.int8) if s.words is None else s.words for s in self.series]
        )

    def each(self, values: list[float | None]) -> Floats:
        """One value a series, spread over its readings."""
        return np.repeat(np.array(values, np.float64), [len(s.parts) for s in self.series])

    def place(self, index: int) -> Place:
        for series in self.series:
            if index < len(series.parts):
                break
            index -= len(series.parts)
        return series.place(index)


@dataclass
class Matched:
    by_name: dict[str, Gathered] = field(default_factory=dict)
    unmatched: list[Series] = field(default_factory=list)
    ignored: list[str] = field(default_factory=list)
    names: dict[str, str] = field(default_factory=dict)
    """Our name for each of the files' names."""
    warnings: list[Message] = field(default_factory=list)


def hints(plan: Plan) -> Hints:
    names = Names(plan)

    def known(written: str) -> Known | None:
        target = names.resolve(written)
        if target is None:
            return None
        scale = target.expected or (target.size.upper or target.size.lower if target.size else None)
        if target.pattern and target.kind in ("x", "y", "dx", "dy"):
            scale = target.pattern.nominal(target.kind, target.holes) or target.pattern.delta
        stated = (
            Stated(target.size.nominal, target.size.lower, target.size.upper) if target.size else Stated()
        )
        if target.pattern and target.size is None and target.kind not in ("gauge", "position", "offset"):
            stated = Stated(target.expected if target.expected is not None else scale)
        return Known(
            name=target.name,
            numeric=target.numeric,
            unit=target.unit,
            scale=scale,
            verbatim=caseless(target.name) == caseless(written),
            stated=stated,
        )

    def role(written: str) -> str | None:
        alias = names.alias(written)
        return alias if alias in COLUMNS and alias not in plan.characteristics else None

    return Hints(
        known=known,
        role=role,
        ignores=names.ignores,
        fit=_fit,
        patterns=tuple(p.name for p in plan.patterns),
        has_limits=bool(plan.characteristics or plan.patterns),
        units=plan.units,
        encoding=plan.encoding,
    )


def _fit(nominal: float, name: str) -> tuple[float, float] | None:
    """The lower and upper deviation of a fit such as H7, in mm; None if our tables lack it."""
    try:
        return iso286.deviations(name, nominal)
    except InputError:
        return None


def match(plan: Plan, table: Table) -> Matched:
    names, matched = Names(plan), Matched(ignored=list(table.ignored))
    owners = Counter(other for _, others in {(s.name, s.also) for s in table.series} for other in set(others))
    limits_of: dict[str, set[tuple[Stated, str | None, str | None]]] = {}
    for series in table.series:
        if series.stated.limited:
            limits_of.setdefault(series.name, set()).add((series.stated, series.unit, series.length_unit))
    for series in table.series:
        written = [series.name, *(other for other in series.also if owners[other] == 1)]
        target = next(
            (t for name in written if (t := names.resolve(name)) and _is_meant(t, series, plan)), None
        )
        if any(
            names.ignores(name) for name in (written if target is None else filter(names.resolve, written))
        ):
            matched.ignored.append(series.name)
            continue
        if series.stated.limited and series.name in table.unreadable:
            raise table.unreadable[series.name]
        if not series.stated.limited and len(shared := limits_of.get(series.name, ())) == 1:
            stated, *units = next(iter(shared))  # a table may give limits only on a name's first row
            series = replace(series, stated=stated) if units == [series.unit, series.length_unit] else series
        series = _with_bare_verdicts(series)
        target = target or _own_target(series, plan, matched)
        if target is None:
            if series.taken.any():
                matched.unmatched.append(series.only(series.taken))
            continue
        gathered = matched.by_name.setdefault(target.name, Gathered(replace(target, reversed=False)))
        if target.vague:
            matched.warnings.append(Message("warning.vague", written=series.name, name=target.name))
        matched.names[series.name] = target.name
        gathered.units.add(unit_given(series.unit, series.length_unit, target, plan))
        series = _converted(series, target, plan)
        gathered.whole.append(series)
        gathered.series.append(series if series.taken.all() else series.only(series.taken))
    for gathered in matched.by_name.values():
        slips.refuse_slips(gathered.target, gathered.series)
    matched.ignored = list(dict.fromkeys(matched.ignored))
    return matched


def _is_meant(target: Target, series: Series, plan: Plan) -> bool:
    """A machine's Bore_2 with a nominal of its own is another feature, not a second reading of the bore."""
    nominal, expected = series.stated.nominal, target.expected
    if not (target.repeat and series.stated.limited and nominal and expected):
        return True
    return (
        abs(
            nominal
            * (factor(unit_given(series.unit, series.length_unit, target, plan), target.unit) or 1)
            / expected
            - 1
        )
        < 0.02
    )


def _with_bare_verdicts(series: Series) -> Series:
    """A file's verdict without a value is all that there is of that reading."""
    if series.claims is None:
        return series
    bare = ~series.taken & (series.claims != 0)
    return (
        replace(series, words=np.where(bare, series.claims, 0 if series.words is None else series.words))
        if bare.any()
        else series
    )


def _own_target(series: Series, plan: Plan, matched: Matched) -> Target | None:
    """For a reading that the spec lacks but the file itself says enough about."""
    name = split_unit(series.name)[0] if series.unit and split_unit(series.name)[1] else series.name
    name = series.name if name in plan.characteristics else name
    earlier = matched.by_name.get(name)
    stated = series.stated
    wordless = not np.isfinite(series.values).any()
    claims = np.zeros(0) if series.claims is None or not wordless else series.claims
    if not stated.limited and ((claims == NO_GO).any() or (series.basic and claims.any())):
        size = Characteristic(name, "file", "the file's verdict", basis="file", unit="", kind="attribute")
        return earlier.target if earlier else Target(name, size)
    if not stated.limited and not series.basic:
        return None
    if earlier:
        return earlier.target
    given = series.unit or series.length_unit or plan.units
    unit = {"length": "mm", "angle": "deg"}.get(quantity(given), given)
    own = stated.scaled(factor(given, unit) or 1.0)
    derivation = f"from {series.origin.file.replace(chr(92), '/').rpartition('/')[2]}"
    return Target(
        name, Characteristic(name, "file", derivation, own.nominal, own.lower, own.upper, "file", unit)
    )


def unit_given(unit: str | None, length_unit: str | None, target: Target, plan: Plan) -> str:
    """The unit of a bare number: its own, its file's if it is a length, or else the spec's."""
    if unit:
        return unit
    if target.unit in ("cm", "m", "in") and length_unit:
        return length_unit
    return (length_unit or plan.units) if target.unit == "mm" else target.unit


def _converted(series: Series, target: Target, plan: Plan) -> Series:
    if not target.numeric or not series.taken.any():
        return series
    given = unit_given(series.unit, series.length_unit, target, plan)
    times = factor(given, target.unit)
    if times is None:
        raise InputError(
            f"{series.place(0)}: the reading is in {quoted(given)}, but {target.name} is judged in "
            f"{target.unit}; correct the unit, or the name"
        )
    if (
        series.position
        and target.pattern
        and target.kind in ("offset", "radius")
        and not series.stated.nominal
    ):
        raise InputError(
            f"{series.place(0)}: a true position is a diameter and cannot stand for {target.name}; "
            f'alias it to "{target.name.rpartition(".")[0]}.position"'
        )
    if target.reversed and target.kind in ("dx", "dy"):
        series = replace(series, values=-series.values, stated=Stated())
    if times == 1:
        return replace(series, unit=target.unit)
    values, bonus, departures = (
        None if array is None else np.round(array * times, DIGITS)
        for array in (series.values, series.bonus, series.departures)
    )
    assert values is not None
    return replace(
        series,
        values=values,
        unit=target.unit,
        stated=series.stated.scaled(times),
        bonus=bonus,
        departures=departures,
    )
