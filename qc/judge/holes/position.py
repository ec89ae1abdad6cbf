"""The complex check of a pattern, and its arbitration with the element check (TCVN 3209 1.4)."""

from dataclasses import dataclass

import numpy as np

from qc.core.arrays import Bools, Codes, Floats
from qc.core.numbers import NOISE
from qc.judge import limits
from qc.judge.holes import cautions, computed
from qc.judge.holes.elements import ElementCheck
from qc.judge.holes.hole_readings import HoleReadings
from qc.judge.holes.locating import Located, locate
from qc.judge.matched import Matched
from qc.plan import Pattern, Plan
from qc.readings.table import GO, NO_GO
from qc.result import FAIL, INCOMPLETE, NONE, PASS, UNDECIDED, ComputedFrom, Measured, Position
from qc.wording import Message

_LEAST_REBUILT_MARGIN = -0.25
"""In Δ. Element sizes pass no part whose rebuilt holes leave the gauge less room than this."""


@dataclass(frozen=True, kw_only=True)
class JudgedPattern:
    """A pattern's position, and the sizes that it was judged from."""

    position: Position
    measured: list[Measured]
    located: Located
    doubts: list[tuple[Bools, Message]]
    """Parts whose readings cannot be taken as they stand, and why. They hold the lot, required or not."""
    warnings: list[Message]


def judge_pattern(plan: Plan, pattern: Pattern, matched: Matched, ids: list[str]) -> JudgedPattern:
    """The complex check decides where there is one, and otherwise the element check."""
    located = locate(plan, pattern, matched, len(ids))
    holes, margin = located.holes, located.margin
    from_distances = located.computed_from == ComputedFrom.DISTANCES

    rule = limits.rule_for(plan, pattern.position, judged=not np.isnan(margin[~from_distances]).all())
    band = np.maximum(located.rebuilt.gain * (pattern.distance_uncertainty or np.nan), rule.guard_band)
    by_computing = np.where(np.isnan(margin), NONE, rule.verdicts(margin)).astype(np.int8)
    by_computing[from_distances] = computed.beyond_the_band(margin, band)[from_distances]
    by_computing[located.in_conflict & (by_computing == PASS)] = NONE
    gauge = _real_gauge(holes)
    complex_check = _complex_check(pattern, gauge, by_computing, margin)
    if pattern.referee != "gauge":  # the coordinates may yet contradict a gauge that went
        complex_check[located.has_misnumbered_coordinates & (complex_check == PASS)] = NONE

    elements = ElementCheck(plan, pattern, holes, decides=complex_check == NONE)
    element_check, element_rows = elements.judge(doubted=located.doubted)
    is_too_tight = from_distances & (margin < _LEAST_REBUILT_MARGIN * pattern.delta - NOISE)
    would_pass = (complex_check == NONE) & np.isin(element_check, (PASS, UNDECIDED))
    withheld = is_too_tight & would_pass
    element_check[withheld | (located.in_conflict & would_pass)] = NONE

    verdict = np.where(complex_check != NONE, complex_check, element_check)
    verdict[verdict == NONE] = INCOMPLETE
    position = Position(
        pattern=pattern,
        gauge=gauge,
        computed=by_computing,
        computed_from=located.computed_from,
        complex=complex_check,
        element=element_check,
        verdict=verdict,
        margin=margin,
        band=band,
        points=located.points,
        offsets=located.offsets,
        sizes=holes.smallest,
        bonus=holes.bonus,
        datum_shift=holes.datum_shift,
        uncertainty=rule.uncertainty,
    )
    return JudgedPattern(
        position=position,
        measured=[*located.positions, *element_rows],
        located=located,
        doubts=list(cautions.doubts(position, located, withheld, ids)),
        warnings=[*elements.warnings, *cautions.warnings(position, located, has_two_gauges(position), ids)],
    )


def has_two_gauges(position: Position) -> Bools:
    """The parts on which both a real gauge and the computed one have a say."""
    return np.asarray((_binding(position.pattern, position.gauge) != NONE) & (position.computed != NONE))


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


def _complex_check(pattern: Pattern, gauge: Codes, by_computing: Codes, margin: Floats) -> Codes:
    real = _binding(pattern, gauge)
    if pattern.referee == "gauge":
        of_both = real
    elif pattern.referee == "computed":
        of_both = by_computing
    else:
        agree = (real == PASS) == (margin >= -NOISE)
        of_both = np.where(agree, real, UNDECIDED).astype(np.int8)
    return np.select([real == NONE, by_computing == NONE], [by_computing, real], of_both).astype(np.int8)
