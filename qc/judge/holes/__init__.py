"""The position of holes: the complex check, the element check, and the arbitration of TCVN 3209 1.4."""

from dataclasses import dataclass

import numpy as np

from qc.core.arrays import Bools, Codes, Floats, Points, chosen
from qc.core.numbers import DIGITS, NOISE
from qc.judge import limits
from qc.judge.holes import fit
from qc.judge.holes.elements import ElementCheck
from qc.judge.holes.gathering import HoleReadings, gather
from qc.judge.matching import Matched
from qc.plan import Characteristic, Pattern, Plan
from qc.readings.table import GO, NO_GO
from qc.result import FAIL, INCOMPLETE, NONE, PASS, UNDECIDED, Measured, Position
from qc.wording import Message


@dataclass(frozen=True)
class Judged:
    position: Position
    measured: list[Measured]
    located: Bools
    """The parts that have every hole's coordinates."""
    warnings: list[Message]


def judge(plan: Plan, pattern: Pattern, matched: Matched, ids: list[str]) -> Judged:
    count = len(ids)
    readings = gather(pattern, matched, count)
    margin, offsets = _fitted(pattern, readings, count)
    located = ~np.isnan(margin)
    true_positions, reported = _true_positions(plan, pattern, readings, ~located)
    margin = np.where(located, margin, reported)
    rule = limits.rule_for(plan, pattern.position, judged=not np.isnan(margin).all())
    computed = np.where(np.isnan(margin), NONE, rule.verdicts(margin)).astype(np.int8)
    gauge = np.zeros(count, np.int8)
    for gathered in readings.of_kind("gauge", "position"):
        gauge[gathered.parts[(gathered.words == GO) & (gauge[gathered.parts] == NONE)]] = PASS
        gauge[gathered.parts[gathered.words == NO_GO]] = FAIL
    complex_ = _complex(pattern, gauge, computed, margin)
    check = ElementCheck(plan, pattern, readings, complex_ == NONE)
    element, sizes = check.judge()
    verdict = np.select([complex_ != NONE, element != NONE], [complex_, element], INCOMPLETE).astype(np.int8)
    position = Position(
        pattern,
        gauge,
        computed,
        complex_,
        element,
        verdict,
        margin,
        offsets,
        readings.smallest,
        readings.bonus,
        rule.uncertainty,
    )
    return Judged(
        position, [*true_positions, *sizes], located, [*check.warnings, *_warnings(position, readings, ids)]
    )


def _fitted(pattern: Pattern, readings: HoleReadings, count: int) -> tuple[Floats, Points]:
    """Of a part that was measured twice, the worse run counts."""
    runs = readings.runs[readings.whole]
    allowed = pattern.delta + readings.bonus[runs]
    margins, placed = fit.fit(
        readings.points[readings.whole], np.array(pattern.points), allowed, pattern.datum, pattern.centre
    )
    at = limits.worst(runs, margins)
    offsets = np.full((count, len(pattern.points)), np.nan, np.complex128)
    offsets[runs[at]] = placed[at]
    margins = np.where(np.abs(margins) <= NOISE, 0.0, np.round(margins, DIGITS))
    return limits.spread(count, runs[at], margins[at]), offsets


def _true_positions(
    plan: Plan, pattern: Pattern, readings: HoleReadings, wanted: Bools
) -> tuple[list[Measured], Floats]:
    """A CMM's positions are diameters. They give a margin once every hole has one, or one fails."""
    count = len(wanted)
    rows, rooms = [], np.full(readings.bonus.shape, np.nan)
    rule = limits.rule_for(plan, pattern.position, judged=False)
    for gathered in readings.of_kind("position"):
        holes = list(gathered.target.holes) or list(range(len(pattern.points)))
        value = limits.extremes(count, gathered.parts, gathered.values)[1]
        bonus = readings.bonus[:, holes].min(axis=1)
        upper = np.round(2 * (pattern.delta + bonus), DIGITS)
        room = (upper - value) / 2
        rooms[:, holes] = np.fmin(rooms[:, holes], room[:, None])
        size = Characteristic(
            gathered.target.name,
            pattern.clause,
            "a diameter: 2(Δ + b)",
            upper=2 * pattern.delta,
            basis=pattern.basis,
            kind="magnitude",
        )
        verdict = np.where(np.isnan(value), NONE, rule.verdicts(room)).astype(np.int8)
        rows.append(
            Measured(
                size,
                value,
                np.full(count, np.nan),
                upper,
                verdict,
                np.zeros(count, bool),
                None,
                bonus,
                pattern.name,
                "position",
            )
        )
    least = np.fmin.reduce(rooms, axis=1)
    usable = wanted & (~np.isnan(rooms).any(axis=1) | (least < -NOISE))
    return rows, np.where(usable, np.round(least, DIGITS), np.nan)


def _complex(pattern: Pattern, gauge: Codes, computed: Codes, margin: Floats) -> Codes:
    """A real gauge always grants the bonus, so without one its pass decides nothing."""
    real = gauge if pattern.dependent else np.where(gauge == FAIL, FAIL, NONE)
    agree = (real == PASS) == (margin >= -NOISE)
    refereed = {"gauge": real, "computed": computed}.get(
        pattern.referee or "", np.where(agree, real, UNDECIDED)
    )
    return np.select([real == NONE, computed == NONE], [computed, real], refereed).astype(np.int8)


def _warnings(position: Position, readings: HoleReadings, ids: list[str]) -> list[Message]:
    pattern = position.pattern
    unsized = (
        np.isnan(readings.diameters).any(axis=1) & (position.gauge == NONE) & (position.verdict != INCOMPLETE)
    )
    both = (
        (position.gauge != NONE)
        & (position.computed != NONE)
        & (pattern.dependent | (position.gauge == FAIL))
    )
    mirrored = np.zeros(len(ids), bool)
    if pattern.datum in ("holes", "centre") and (far := position.margin < -4 * pattern.delta).any():
        true = np.array(pattern.points)
        flipped = fit.aligned(np.conj(position.offsets[far] + true), true)
        mirrored[far] = np.abs(flipped - true).max(axis=1) < 2 * pattern.delta
    cases = {
        "holes_not_sized": unsized,
        "gauge_grants_bonus": (position.gauge == PASS) & (not pattern.dependent),
        "refereed": both & (position.gauge != position.computed) & (pattern.referee is not None),
        "mirrored": mirrored,
    }
    found = [
        Message(
            f"warning.{key}",
            name=pattern.name,
            referee=pattern.referee,
            parts=chosen(ids, which),
        )
        for key, which in cases.items()
        if which.any()
    ]
    if position.uncertainty and position.uncertainty > pattern.delta / 4 + NOISE:
        found.append(
            Message("warning.uncertainty", name=pattern.position, u=position.uncertainty, width=pattern.delta)
        )
    return found
