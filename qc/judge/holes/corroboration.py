"""Whether a part's other readings bear out the holes that its distances give."""

from collections.abc import Iterator

import numpy as np

from qc.core.arrays import Bools, Floats, Points
from qc.core.numbers import NOISE
from qc.judge.holes.geometry import Geometry
from qc.judge.holes.hole_readings import HoleReadings
from qc.judge.matched import MatchedReadings
from qc.plan import Pattern
from qc.plan.pattern import STEPS


def conflicts(pattern: Pattern, holes: HoleReadings) -> dict[str, Bools]:
    """By a reading's name, the parts on which it puts a hole further from its rebuilt place than Δ + b."""
    found: dict[str, Bools] = {}
    if np.isnan(holes.rebuilt).all():
        return found
    allowed = pattern.delta + holes.bonus.min(axis=1) + NOISE
    geometry = Geometry(pattern, holes.bonus)
    points = geometry.placed(holes.rebuilt)

    misses = [
        (readings.target.name, readings.parts, _miss(geometry, readings, points[readings.parts]))
        for readings in holes.of_kind("circle_diameter", "radius", "angle", *STEPS)
    ]
    misses += [(name, holes.runs, miss) for name, miss in _misses_of_coordinates(pattern, holes, points)]
    for name, parts, miss in misses:
        if len(conflicting := parts[miss > allowed[parts]]):
            found[name] = np.isin(np.arange(holes.part_count), conflicting)
    return found


def _miss(geometry: Geometry, readings: MatchedReadings, points: Points) -> Floats:
    """For each reading, how far a rebuilt hole must at least move to give it. `points` are of its part."""
    kind, read = readings.target.kind, np.abs(readings.values)
    if kind == "circle_diameter":
        radii = np.abs(points - geometry.pattern.centre)
        return np.asarray(np.maximum(read / 2 - radii.max(axis=1), radii.min(axis=1) - read / 2))

    holes = readings.target.holes
    first, second = np.array([[holes[0]]]), np.array([[holes[-1]]])
    rebuilt = np.abs(geometry.values(kind, points, first, second)[:, 0])
    if kind == "angle":  # it may be read either way round
        degrees = np.minimum(np.abs(read - rebuilt), np.abs(360 - read - rebuilt))
        return np.asarray(np.radians(degrees) * np.abs(geometry.arms[list(holes)]).min() / 2)
    return np.asarray(np.abs(read - rebuilt) / len(holes))


def _misses_of_coordinates(
    pattern: Pattern, holes: HoleReadings, points: Points
) -> Iterator[tuple[str, Floats]]:
    """By run, of each hole that has its x and y though not all have."""
    read, rebuilt = holes.points, points[holes.runs]
    for hole in np.flatnonzero(~np.isnan(read).all(axis=0)).tolist():
        apart = np.abs(np.abs(read - read[:, [hole]]) - np.abs(rebuilt - rebuilt[:, [hole]]))
        miss = np.fmax.reduce(apart, axis=1) / 2
        if pattern.datum == "centre":
            from_centre = np.abs(read[:, hole] - pattern.centre) - np.abs(rebuilt[:, hole] - pattern.centre)
            miss = np.fmax(miss, np.abs(from_centre))
        yield pattern.size_name("x", (hole,)), miss
