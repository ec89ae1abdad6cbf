"""A pattern's readings, laid out by part and hole."""

from dataclasses import dataclass

import numpy as np

from qc.core.arrays import Bools, Floats, Ints, Points
from qc.core.errors import InputError
from qc.judge import limits, slips
from qc.judge.matching import Gathered, Matched
from qc.plan import Pattern


@dataclass(frozen=True)
class HoleReadings:
    bonus: Floats
    smallest: Floats
    diameters: Floats
    """Midway between each hole's smallest and largest reading."""
    runs: Ints
    """The part of each set of coordinates: a part that was measured twice has two."""
    x: Floats
    y: Floats
    sizes: list[Gathered]
    """All that was read of the pattern, but for its diameters."""

    @property
    def points(self) -> Points:
        return np.where(np.isnan(self.x + self.y), np.nan, self.x + 1j * self.y)

    @property
    def whole(self) -> Bools:
        """The runs that have every hole's x and y."""
        return np.asarray(~np.isnan(self.x + self.y).any(axis=1))

    def of_kind(self, *kinds: str) -> list[Gathered]:
        return [gathered for gathered in self.sizes if gathered.target.kind in kinds]


def gather(pattern: Pattern, matched: Matched, count: int) -> HoleReadings:
    holes = len(pattern.points)
    bonus = np.zeros((count, holes))
    smallest, diameters = np.full((2, count, holes), np.nan)
    for hole, size in enumerate(pattern.diameters):
        if gathered := matched.by_name.get(size.name):
            least, most = limits.extremes(count, gathered.parts, gathered.values)
            smallest[:, hole], diameters[:, hole] = least, (least + most) / 2
            if pattern.dependent and size.lower is not None and size.upper is not None:
                bonus[:, hole] = np.nan_to_num(np.clip(least, size.lower, size.upper) - size.lower) / 2
    sizes = [g for g in matched.by_name.values() if g.target.pattern is pattern and len(g.parts)]
    coordinates = [gathered for gathered in sizes if gathered.target.kind in ("x", "y")]
    repeats = np.zeros(count, np.int64)
    for gathered in coordinates:
        repeats = np.maximum(
            repeats, np.bincount(gathered.parts[np.isfinite(gathered.values)], minlength=count)
        )
    runs = np.repeat(np.arange(count), repeats)
    turn = np.arange(len(runs)) - np.repeat(np.cumsum(repeats) - repeats, repeats)
    x, y = np.full((2, len(runs), holes), np.nan)
    for gathered in coordinates:
        (x if gathered.target.kind == "x" else y)[:, gathered.target.holes[0]] = _by_run(
            gathered, runs, turn, count
        )
    found = HoleReadings(np.round(bonus, 10), smallest, diameters, runs, x, y, sizes)
    _refuse_wrong_scale(pattern, found, coordinates)
    return found


def _by_run(gathered: Gathered, runs: Ints, turn: Ints, count: int) -> Floats:
    """A part's nth reading goes with its nth run, and its last with any further ones."""
    there = np.isfinite(gathered.values)
    parts, values = gathered.parts[there], gathered.values[there]
    counts = np.bincount(parts, minlength=count)
    ordered = np.append(values[np.argsort(parts, kind="stable")], np.nan)
    index = (np.cumsum(counts) - counts)[runs] + np.minimum(turn, counts[runs] - 1)
    return ordered[np.where(counts[runs] > 0, index, -1)]


def _refuse_wrong_scale(pattern: Pattern, found: HoleReadings, coordinates: list[Gathered]) -> None:
    true, points = np.array(pattern.points), found.points[found.whole]
    if len(true) > 1:
        true, points = true - true.mean(), points - points.mean(axis=1, keepdims=True)
    size = np.abs(true).mean()
    if size > 20 * pattern.delta and (slip := slips.unit_slip(np.abs(points).mean(axis=1) / size)):
        part = found.runs[found.whole][slip[0]]
        place = coordinates[0].place(int((coordinates[0].parts == part).argmax()))
        raise InputError(f"{place}: the pattern measures {slip[1].format('its true size')}")
