"""The complex check of a pattern, and its arbitration with the element check (TCVN 3209 1.4)."""

from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np

from qc.core.arrays import Bools, Codes, Floats, Points, chosen
from qc.core.numbers import DIGITS, NOISE
from qc.judge import limits
from qc.judge.holes import fit
from qc.judge.holes.elements import ElementCheck
from qc.judge.holes.hole_readings import HoleReadings, readings_of_holes
from qc.judge.matched import Matched
from qc.plan import Characteristic, Pattern, Plan
from qc.readings.table import GO, NO_GO
from qc.result import FAIL, INCOMPLETE, NONE, PASS, UNDECIDED, Measured, Position
from qc.wording import Message

_FAR_OUT = 4
_NEARLY_FITS = 2
"""In Δ. A part that is far out, and whose mirror image nearly fits, was probably numbered backwards."""


@dataclass(frozen=True, kw_only=True)
class JudgedPattern:
    """A pattern's position, and the sizes that it was judged from."""

    position: Position
    measured: list[Measured]
    located: Bools
    """The parts that have every hole's coordinates."""
    warnings: list[Message]


def judge_pattern(plan: Plan, pattern: Pattern, matched: Matched, ids: list[str]) -> JudgedPattern:
    """The complex check decides where there is one, and otherwise the element check."""
    holes = readings_of_holes(pattern, matched, len(ids))
    fitted_margin, offsets = _fitted_gauge(pattern, holes)
    located = ~np.isnan(fitted_margin)
    true_positions, reported_margin = _true_positions(plan, pattern, holes)
    margin = np.where(located, fitted_margin, reported_margin)

    rule = limits.rule_for(plan, pattern.position, judged=not np.isnan(margin).all())
    computed = np.where(np.isnan(margin), NONE, rule.verdicts(margin)).astype(np.int8)
    gauge = _real_gauge(holes)
    complex_check = _complex_check(pattern, gauge, computed, margin)

    elements = ElementCheck(plan, pattern, holes, decides=complex_check == NONE)
    element_check, element_rows = elements.judge()

    verdict = np.where(complex_check != NONE, complex_check, element_check)
    verdict[verdict == NONE] = INCOMPLETE
    position = Position(
        pattern=pattern,
        gauge=gauge,
        computed=computed,
        complex=complex_check,
        element=element_check,
        verdict=verdict,
        margin=margin,
        offsets=offsets,
        sizes=holes.smallest,
        bonus=holes.bonus,
        uncertainty=rule.uncertainty,
    )
    return JudgedPattern(
        position=position,
        measured=[*true_positions, *element_rows],
        located=located,
        warnings=[*elements.warnings, *_warnings(position, holes, ids)],
    )


def has_two_gauges(position: Position) -> Bools:
    """The parts on which both a real gauge and the computed one have a say."""
    return np.asarray((_binding(position.pattern, position.gauge) != NONE) & (position.computed != NONE))


def _fitted_gauge(pattern: Pattern, holes: HoleReadings) -> tuple[Floats, Points]:
    """Each part's margin and offsets. Of a part that was measured twice, the worse run counts."""
    whole = holes.whole
    parts = holes.runs[whole]
    allowed = pattern.delta + holes.bonus[parts]
    margins, placed = fit.fit(
        holes.points[whole], np.array(pattern.points), allowed, pattern.datum, pattern.centre
    )
    worst = limits.worst(parts, margins)
    offsets = np.full(holes.bonus.shape, np.nan, np.complex128)
    offsets[parts[worst]] = placed[worst]
    margins = np.where(np.abs(margins) <= NOISE, 0.0, np.round(margins, DIGITS))
    return limits.by_part(holes.part_count, parts[worst], margins[worst]), offsets


def _true_positions(plan: Plan, pattern: Pattern, holes: HoleReadings) -> tuple[list[Measured], Floats]:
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


def _real_gauge(holes: HoleReadings) -> Codes:
    """No later go undoes a no-go."""
    gauge = np.zeros(holes.part_count, np.int8)
    for word, verdict in ((GO, PASS), (NO_GO, FAIL)):
        for readings in holes.of_kind("gauge", "position"):
            gauge[readings.parts[readings.words == word]] = verdict
    return gauge


def _binding(pattern: Pattern, gauge: Codes) -> Codes:
    """A real gauge always grants the bonus, so where the pattern has none, its pass decides nothing."""
    if pattern.dependent:
        return gauge
    return np.where(gauge == FAIL, FAIL, NONE).astype(np.int8)


def _complex_check(pattern: Pattern, gauge: Codes, computed: Codes, margin: Floats) -> Codes:
    real = _binding(pattern, gauge)
    if pattern.referee == "gauge":
        of_both = real
    elif pattern.referee == "computed":
        of_both = computed
    else:
        agree = (real == PASS) == (margin >= -NOISE)
        of_both = np.where(agree, real, UNDECIDED).astype(np.int8)
    return np.select([real == NONE, computed == NONE], [computed, real], of_both).astype(np.int8)


def _warnings(position: Position, holes: HoleReadings, ids: list[str]) -> Iterator[Message]:
    pattern = position.pattern
    lacks_a_diameter = np.isnan(holes.diameters).any(axis=1)
    gauges_differ = has_two_gauges(position) & (position.gauge != position.computed)
    cases = {
        "warning.holes_not_sized": lacks_a_diameter
        & (position.gauge == NONE)
        & (position.verdict != INCOMPLETE),
        "warning.gauge_grants_bonus": (position.gauge == PASS) & (not pattern.dependent),
        "warning.refereed": gauges_differ & (pattern.referee is not None),
        "warning.mirrored": _mirrored(position),
    }
    for key, which in cases.items():
        if which.any():
            yield Message(key, name=pattern.name, referee=pattern.referee, parts=chosen(ids, which))
    if limits.is_too_uncertain(position.uncertainty, pattern.delta):
        yield Message(
            "warning.uncertainty", name=pattern.position, u=position.uncertainty, width=pattern.delta
        )


def _mirrored(position: Position) -> Bools:
    pattern = position.pattern
    mirrored = np.zeros(len(position.margin), bool)
    far_out = position.margin < -_FAR_OUT * pattern.delta
    if pattern.datum in ("holes", "centre") and far_out.any():
        true = np.array(pattern.points)
        flipped = fit.aligned(np.conj(position.offsets[far_out] + true), true)
        mirrored[far_out] = np.abs(flipped - true).max(axis=1) < _NEARLY_FITS * pattern.delta
    return mirrored
