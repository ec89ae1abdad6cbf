"""A pattern's readings, laid out by part and hole."""

from dataclasses import dataclass

import numpy as np

from qc.core.arrays import Bools, Floats, Ints, Points
from qc.core.errors import refusal
from qc.core.numbers import DIGITS
from qc.core.units import factor
from qc.judge import limits, slips
from qc.judge.matched import Matched, MatchedReadings
from qc.plan import Characteristic, Pattern
from qc.plan.pattern import SPANS
from qc.wording import Message

_LEAST_TO_SCALE = 20
"""In Δ. Of a smaller pattern, a slip of units cannot be told from a bad part."""


@dataclass(frozen=True, kw_only=True)
class HoleReadings:
    """`bonus`, `smallest` and `diameters` are by part and hole; `x` and `y` by run and hole."""

    bonus: Floats
    smallest: Floats
    diameters: Floats
    """Midway between each hole's smallest and largest reading."""
    runs: Ints
    """The part of each set of coordinates: a part that was measured twice has two."""
    x: Floats
    y: Floats
    sizes: list[MatchedReadings]
    """All that was read of the pattern, but for its diameters."""
    datum_shift: Floats
    """By part: how far the gauge's centre may leave the datum."""
    rebuilt: Points
    """By part and hole: the coordinates that its distances give; NaN where they give none."""

    @property
    def part_count(self) -> int:
        """How many parts the lot has."""
        return len(self.bonus)

    @property
    def points(self) -> Points:
        """By run and hole; NaN where either coordinate is missing."""
        return np.where(np.isnan(self.x + self.y), np.nan, self.x + 1j * self.y)

    @property
    def whole(self) -> Bools:
        """The runs that have every hole's x and y."""
        return np.asarray(~np.isnan(self.x + self.y).any(axis=1))

    def of_kind(self, *kinds: str) -> list[MatchedReadings]:
        """The readings of these kinds, such as "angle"."""
        return [readings for readings in self.sizes if readings.target.kind in kinds]

    def between_axes(self, readings: MatchedReadings) -> Floats:
        """A span as a distance, which takes both holes' measured diameters. Any other size as it is."""
        if readings.target.kind not in SPANS:
            return readings.values
        two_radii: Floats = self.diameters[:, list(readings.target.holes)].mean(axis=1)[readings.parts]
        if readings.target.kind == "inside":
            return readings.values + two_radii
        return readings.values - two_radii


def readings_of_holes(pattern: Pattern, matched: Matched, count: int) -> HoleReadings:
    """All readings of a pattern, for a lot of `count` parts."""
    smallest, largest = _diameters(pattern, matched, count)
    sizes = [one for one in matched.by_name.values() if one.target.pattern is pattern and len(one.parts)]
    coordinates = [readings for readings in sizes if readings.target.kind in ("x", "y")]
    runs, x, y = _runs(coordinates, count, len(pattern.points))
    holes = HoleReadings(
        bonus=_bonus(pattern, smallest),
        smallest=smallest,
        diameters=(smallest + largest) / 2,
        runs=runs,
        x=x,
        y=y,
        sizes=sizes,
        datum_shift=_datum_shift(pattern.datum_size, matched, count),
        rebuilt=np.full(smallest.shape, np.nan, np.complex128),
    )
    _refuse_wrong_scale(pattern, holes, coordinates)
    return holes


def _diameters(pattern: Pattern, matched: Matched, count: int) -> tuple[Floats, Floats]:
    """The smallest and the largest reading of each hole."""
    smallest, largest = np.full((2, count, len(pattern.points)), np.nan)
    for hole, size in enumerate(pattern.diameters):
        if readings := matched.by_name.get(size.name):
            smallest[:, hole], largest[:, hole] = limits.extremes(count, readings.parts, readings.values)
    return smallest, largest


def _bonus(pattern: Pattern, smallest: Floats) -> Floats:
    """Half of what a hole is larger than its lower limit, up to its upper limit (TCVN 3209 1.3)."""
    bonus = np.zeros(smallest.shape)
    if not pattern.dependent:
        return bonus
    for hole, size in enumerate(pattern.diameters):
        if size.lower is not None and size.upper is not None:
            bonus[:, hole] = (np.clip(smallest[:, hole], size.lower, size.upper) - size.lower) / 2
    return np.asarray(np.round(np.nan_to_num(bonus), DIGITS))


def _datum_shift(bore: Characteristic | None, matched: Matched, count: int) -> Floats:
    """The bonus of the datum bore, in mm. A part without its reading has none."""
    if bore is None or bore.name not in matched.by_name:
        return np.zeros(count)
    assert bore.lower is not None
    readings = matched.by_name[bore.name]
    smallest, _ = limits.extremes(count, readings.parts, readings.values)
    shift = (np.clip(smallest, bore.lower, bore.upper) - bore.lower) / 2 * (factor(bore.unit, "mm") or 1.0)
    return np.asarray(np.round(np.nan_to_num(shift), DIGITS))


def _runs(coordinates: list[MatchedReadings], count: int, hole_count: int) -> tuple[Ints, Floats, Floats]:
    """The part of each run, and its x and y. A part has as many runs as its most repeated coordinate."""
    repeats = np.zeros(count, np.int64)
    for readings in coordinates:
        times_read = np.bincount(readings.parts[np.isfinite(readings.values)], minlength=count)
        repeats = np.maximum(repeats, times_read)
    runs = np.repeat(np.arange(count), repeats)
    nth = np.arange(len(runs)) - _starts(repeats)[runs]

    x, y = np.full((2, len(runs), hole_count), np.nan)
    for readings in coordinates:
        axis = x if readings.target.kind == "x" else y
        axis[:, readings.target.holes[0]] = _by_run(readings, runs, nth, count)
    return runs, x, y


def _by_run(readings: MatchedReadings, runs: Ints, nth: Ints, count: int) -> Floats:
    """A part's nth reading goes with its nth run, and its last with any further ones."""
    has_value = np.isfinite(readings.values)
    parts, values = readings.parts[has_value], readings.values[has_value]
    counts = np.bincount(parts, minlength=count)
    in_order_then_nan = np.append(values[np.argsort(parts, kind="stable")], np.nan)
    index = _starts(counts)[runs] + np.minimum(nth, counts[runs] - 1)
    return in_order_then_nan[np.where(counts[runs] > 0, index, -1)]


def _starts(lengths: Ints) -> Ints:
    """Where each of these stretches starts, when they are laid end to end."""
    return np.cumsum(lengths) - lengths


def _refuse_wrong_scale(pattern: Pattern, holes: HoleReadings, coordinates: list[MatchedReadings]) -> None:
    true, points = np.array(pattern.points), holes.points[holes.whole]
    if len(true) > 1:
        true = true - true.mean()
        points = points - points.mean(axis=1, keepdims=True)
    true_size = np.abs(true).mean()
    if true_size <= _LEAST_TO_SCALE * pattern.delta:
        return
    if slip := slips.unit_slip(np.abs(points).mean(axis=1) / true_size):
        part = holes.runs[holes.whole][slip.at]
        raise refusal(
            coordinates[0].place(int((coordinates[0].parts == part).argmax())),
            "misread.pattern_in_other_unit",
            ratio=slip.ratio_to(Message("misread.its_true_size")),
            cure=Message("misread.name_the_unit"),
        )
