"""Guesses of what the names mean that a file has and the spec lacks."""

import re
from collections import Counter
from collections.abc import Mapping, Sequence

from qc.core.text import nearest
from qc.core.units import split_unit
from qc.plan import Characteristic, Plan
from qc.plan.names import Names
from qc.readings.table import Series
from qc.report.understanding import Match, Reading

_LIKE_IN_SPELLING = 0.7
_LIKE_IN_SIZE = 0.005
"""A first reading within this share of only one size is probably of that size."""


def guessed_aliases(
    plan: Plan, readings: Sequence[Reading], by_name: Mapping[str, list[Series]], taken: set[str]
) -> dict[str, str | None]:
    """For each such name a guess, or None. `taken` are the characteristics that have readings already."""
    unknown = [one for one in readings if one.match in (Match.UNMATCHED, Match.FILE) and one.count]
    free = {name: size for name, size in plan.characteristics.items() if name not in taken}
    counts = Counter(_as_glob(reading.name) for reading in unknown)
    names = Names(plan)

    guesses: dict[str, str | None] = {}
    for reading in unknown:
        glob = _as_glob(reading.name)
        if of_holes := _size_of_holes(plan, names, glob, counts[glob]):
            guesses[glob] = of_holes
            continue
        guess = _by_spelling(reading.name, free) or _by_size(by_name[reading.name][0], free)
        if guess or reading.match == Match.UNMATCHED:
            guesses[reading.name] = guess
    return guesses


def _as_glob(name: str) -> str:
    return re.sub(r"\d+", "*", name, count=1)


def _size_of_holes(plan: Plan, names: Names, glob: str, count: int) -> str | None:
    """CIR_1.X, CIR_2.X and so on may be flange.*.x, best of a pattern with as many holes."""
    if "*" not in glob or count < 2:
        return None
    last_word = re.split(r"[\W_]+", split_unit(glob)[0])[-1]
    fitting = [pattern for pattern in plan.patterns if len(pattern.points) == count]
    for pattern in fitting or plan.patterns:
        if target := names.resolve(f"{pattern.name}.1.{last_word}"):
            return target.name.replace(".1.", ".*.")
    return None


def _by_spelling(name: str, free: Mapping[str, Characteristic]) -> str | None:
    return next(iter(nearest(split_unit(name)[0], free, cutoff=_LIKE_IN_SPELLING)), None)


def _by_size(series: Series, free: Mapping[str, Characteristic]) -> str | None:
    values = series.values[series.taken]
    if not len(values):
        return None
    alike = []
    for name, size in free.items():
        if size.expected and size.limited and abs(values[0] / size.expected - 1) < _LIKE_IN_SIZE:
            alike.append(name)
    return alike[0] if len(alike) == 1 else None
