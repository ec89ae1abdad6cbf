"""The computed gauge of each part: from its coordinates, a machine's positions, or its distances."""

from dataclasses import dataclass

import numpy as np

from qc.core.arrays import Codes, Floats, Ints, Points
from qc.core.numbers import DIGITS, NOISE
from qc.judge import limits
from qc.judge.holes import fit
from qc.judge.holes.hole_readings import HoleReadings
from qc.plan import Characteristic, Pattern, Plan
from qc.result import FAIL, NONE, PASS, Measured
from qc.wording import Message


@dataclass(frozen=True, kw_only=True)
class Fitted:
    """The gauge's best placing on each part; NaN where the holes were not located."""

    margin: Floats
    points: Points
    offsets: Points


def fitted_gauge(pattern: Pattern, holes: HoleReadings, parts: Ints, points: Points) -> Fitted:
    """`points` has a row for each of `parts`. Of a part that was measured twice, the worse run counts."""
    true, allowed = np.array(pattern.points), pattern.delta + holes.bonus[parts]
    margins, placed = fit.fit(points, true, allowed, pattern.datum, pattern.centre, holes.datum_shift[parts])
    worst = limits.worst(parts, margins)
    offsets = np.full(holes.bonus.shape, np.nan, np.complex128)
    offsets[parts[worst]] = placed[worst]
    deciding = np.full_like(offsets, np.nan)
    deciding[parts[worst]] = points[worst]
    margins = np.where(np.abs(margins) <= NOISE, 0.0, np.round(margins, DIGITS))
    margin = limits.by_part(holes.part_count, parts[worst], margins[worst])
    return Fitted(margin=margin, points=deciding, offsets=offsets)


def beyond_the_band(margin: Floats, band: Floats) -> Codes:
    """The verdict of the gauge on rebuilt holes. Inside its band, or without one, it has no say."""
    return np.select([margin >= band - NOISE, margin <= NOISE - band], [PASS, FAIL], NONE).astype(np.int8)


def true_positions(plan: Plan, pattern: Pattern, holes: HoleReadings) -> tuple[list[Measured], Floats]:
    """A CMM's positions are diameters. They give a margin once every hole has one, or one fails."""
    count = holes.part_count
    rule = limits.rule_for(plan, pattern.position, judged=False)
    rows = []
    room_of_hole = np.full(holes.bonus.shape, np.nan)
    for readings in holes.of_kind("position"):
        named = list(readings.target.holes or range(len(pattern.points)))
        _, largest = limits.extremes(count, readings.parts, readings.values)
        bonus = holes.bonus[:, named].min(axis=1)
        upper = np.round(2 * (pattern.delta + bonus), DIGITS)
        room = (upper - largest) / 2
        room_of_hole[:, named] = np.fmin(room_of_hole[:, named], room[:, None])
        size = Characteristic(
            name=readings.target.name,
            clause=pattern.clause,
            derivation=Message("judged_by.true_position"),
            upper=2 * pattern.delta,
            basis=pattern.basis,
            kind="magnitude",
        )
        row = Measured(
            size=size,
            value=largest,
            lower=limits.repeated(None, count),
            upper=upper,
            verdict=np.where(np.isnan(largest), NONE, rule.verdicts(room)).astype(np.int8),
            counts=np.zeros(count, bool),
            bonus=bonus,
            pattern=pattern.name,
            kind="position",
        )
        rows.append(row)

    least = np.fmin.reduce(room_of_hole, axis=1)
    is_settled = ~np.isnan(room_of_hole).any(axis=1) | (least < -NOISE)
    return rows, np.where(is_settled, np.round(least, DIGITS), np.nan)
