"""The steps of judging a lot, in their order."""

from collections.abc import Iterator

import numpy as np

from qc.core.arrays import Bools, Codes, Ints
from qc.core.errors import InputError, refusal
from qc.core.place import Place
from qc.core.text import some
from qc.judge import guard, required, sorting, typing_slips, unmatched
from qc.judge.holes import JudgedPattern, judge_pattern
from qc.judge.lot import Decision
from qc.judge.lot_rule import Coverage, only_looked_at
from qc.judge.matched import Matched
from qc.judge.matching import match
from qc.judge.remarks import remarks
from qc.judge.sampling import plan_for_lot
from qc.judge.sizes import SizeCheck, attribute_row
from qc.judge.supplier import SupplierCheck
from qc.plan import Characteristic, Plan
from qc.readings.table import Table
from qc.result import FAIL, FILE_VERDICT, INCOMPLETE, NONE, PASS, Input, Lot, Measured, Position, Result
from qc.wording import Message


def judge(plan: Plan, table: Table, lot: Lot) -> Result:
    """Judge each characteristic, then each part, then the lot."""
    ids = table.ids
    matched = match(plan, table)
    sizes = SizeCheck(plan, matched, ids)
    sizes.judge()
    patterns = [judge_pattern(plan, pattern, matched, ids) for pattern in plan.patterns]
    positions = [judged.position for judged in patterns]
    measured = _rows(sizes, patterns)

    supplier = SupplierCheck(table, matched, {row.name: row for row in measured})
    failed_by_file = supplier.unexplained_fails()
    if failed_by_file.any():
        measured.append(_file_verdict(failed_by_file))
    elif matched.is_empty:
        raise _no_readings(table, matched)

    worst = _worst_verdicts(measured, positions, len(ids))
    completeness = required.Completeness(plan, matched, sizes, patterns)
    looked_at = only_looked_at(plan, matched, len(ids))
    completeness.check(unjudged=worst < PASS, looked_at=looked_at)
    lacking = np.any([*completeness.missing.values(), worst < PASS], axis=0)
    verdicts = np.where(lacking & (worst != FAIL), INCOMPLETE, worst).astype(np.int8)
    incomplete = completeness.reasons if (verdicts == INCOMPLETE).any() else []

    sampling = plan_for_lot(plan, lot.size, len(ids), int(looked_at.sum()))
    coverage = Coverage(plan=plan, measured=sizes.measured, lot_size=lot.size or len(ids))
    evidence = guard.Evidence(
        plan=plan,
        table=table,
        matched=matched,
        measured=supplier.measured,
        positions=positions,
        verdicts=verdicts,
        failing=supplier.failing(),
        accept=sampling.accept,
    )
    holding_names = unmatched.holding(matched, parts_are_incomplete=bool(incomplete))
    decision = Decision(
        plan=plan,
        lot_size=lot.size,
        sampling=sampling,
        ids=ids,
        verdicts=verdicts,
        looked_at=looked_at,
        measured=measured,
        positions=positions,
    )
    doubts = [*_overdue(lot), *unmatched.reasons(plan, holding_names), *guard.holds(evidence), *sizes.holds]
    shortfalls = list(coverage.holds(told=completeness.missing if incomplete else ()))
    outcome = decision.decide([*doubts, *incomplete, *shortfalls])
    releasable = None
    if lot.size == len(ids) and not looked_at.any() and (verdicts != PASS).any():
        is_in_doubt = doubts or shortfalls or unmatched.holding(matched, parts_are_incomplete=False)
        is_certain = outcome.verdict != "hold" and not is_in_doubt
        releasable = sorting.releasable(plan, verdicts, measured, positions) & is_certain

    findings = supplier.findings(positions, verdicts)
    warnings = [
        *typing_slips.warnings(matched, ids, verdicts),
        *_other_designation(plan, matched),
        *outcome.moot_holds,
    ]
    warnings += [finding.message for finding in findings]
    warnings += [*table.warnings, *matched.warnings, *unmatched.passed_checks(matched, holding_names)]
    warnings += [*plan.notes, *sizes.warnings]
    for judged in patterns:
        warnings += judged.warnings
    warnings += coverage.warnings(sampling)
    if plan.acceptance.severity == "auto":
        warnings.append(Message("warning.no_records_asked"))

    return Result(
        plan=plan,
        lot=lot,
        inputs=tuple(Input(source.path, source.content, source.format) for source in table.sources),
        parts=ids,
        verdicts=verdicts,
        looked_at=looked_at,
        measured=measured,
        positions=positions,
        missing=completeness.missing,
        subgroups=_subgroups(table),
        taken=matched.raw_readings(),
        sampling=sampling,
        verdict=outcome.verdict,
        reasons=outcome.reasons,
        warnings=warnings,
        not_inspected=required.not_inspected(plan, sizes.measured, positions),
        unmatched=unmatched.names(matched),
        ignored=matched.ignored,
        findings=findings,
        remarks=remarks(plan, table),
        releasable=releasable,
    )


def _overdue(lot: Lot) -> Iterator[Message]:
    for instrument in lot.overdue:
        values = {"id": instrument.id, "name": instrument.name, "due": instrument.calibration_due}
        yield Message("reason.overdue", **values, measured=lot.measured or lot.issued)


def _rows(sizes: SizeCheck, patterns: list[JudgedPattern]) -> list[Measured]:
    rows = list(sizes.measured.values())
    for judged in patterns:
        rows += judged.measured
    return rows


def _subgroups(table: Table) -> Ints | None:
    """The number of each part's subgroup, from 1."""
    if not table.subgroups:
        return None
    numbers: dict[str, int] = {}
    subgroups = np.zeros(len(table.parts), np.intp)
    for part, name in table.subgroups.items():
        subgroups[part] = numbers.setdefault(name, len(numbers) + 1)
    return subgroups


def _worst_verdicts(measured: list[Measured], positions: list[Position], count: int) -> Codes:
    """Each part's worst verdict.

    An element size counts only through its pattern. What is incomplete is left out, since it matters only
    if it is required.
    """
    counted = [row.verdict for row in measured if not row.pattern]
    counted += [position.verdict for position in positions]
    worst = np.zeros(count, np.int8)
    for verdicts in counted:
        worst = np.maximum(worst, np.where(verdicts == INCOMPLETE, NONE, verdicts).astype(np.int8))
    return worst


def _file_verdict(failed: Bools) -> Measured:
    size = Characteristic(
        name=FILE_VERDICT,
        clause="file",
        derivation=Message("judged_by.file_verdict_on_part"),
        basis="file",
        unit="",
        kind="attribute",
    )
    return attribute_row(size, np.where(failed, FAIL, NONE).astype(np.int8))


def _no_readings(table: Table, matched: Matched) -> InputError:
    files = Place(some(source.path for source in table.sources))
    if matched.ignored:
        return refusal(files, "unjudgeable.all_ignored", names=matched.ignored)
    if table.part_claims:
        return refusal(files, "unjudgeable.only_verdicts")
    return refusal(files, "unjudgeable.no_readings")


def _other_designation(plan: Plan, matched: Matched) -> Iterator[Message]:
    """What a lot is, when it is far from its designation."""
    if plan.subject is None or plan.subject.identify is None:
        return
    medians = {}
    for name, readings in matched.by_name.items():
        if len(readings.numbers):
            medians[name] = float(np.median(readings.numbers))
    if warning := plan.subject.identify(medians):
        yield warning
