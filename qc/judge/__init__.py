"""From a plan and a table of readings to a result. Nothing here opens a file or prints."""

from collections.abc import Iterator

import numpy as np

from qc.core.arrays import Bools, Ints
from qc.core.errors import InputError
from qc.core.text import nearest, quoted, some
from qc.judge import capability, guard, holes, required
from qc.judge.lot import Decision, sample
from qc.judge.matching import Matched, match
from qc.judge.remarks import remarks
from qc.judge.sizes import Sizes, attribute
from qc.judge.supplier import SupplierCheck
from qc.plan import Characteristic, Plan
from qc.readings.table import GO, Table
from qc.result import FAIL, INCOMPLETE, NONE, PASS, Input, Lot, Measured, Result, Taken
from qc.wording import Message

FILE_VERDICT = "file_verdict"


def judge(plan: Plan, table: Table, lot: Lot) -> Result:
    ids, matched = table.ids, match(plan, table)
    sizes = Sizes(plan, matched, ids)
    sizes.judge()
    patterns = [holes.judge(plan, pattern, matched, ids) for pattern in plan.patterns]
    positions = [judged.position for judged in patterns]
    measured = [*sizes.measured.values(), *(row for judged in patterns for row in judged.measured)]
    supplier = SupplierCheck(table, matched, {row.name: row for row in measured})
    if (condemned := supplier.unexplained_fails()).any():
        measured.append(_file_verdict(condemned))
    elif not matched.unmatched and not any(len(gathered.parts) for gathered in matched.by_name.values()):
        raise _no_readings(table, matched)

    # An incomplete size only matters if it is required, and an element size only through its pattern.
    counted = [
        *(row.verdict for row in measured if not row.pattern),
        *(position.verdict for position in positions),
    ]
    worst = np.zeros(len(ids), np.int8)
    for verdict in counted:
        worst = np.maximum(worst, np.where(verdict == INCOMPLETE, NONE, verdict).astype(np.int8))
    gaps = required.Gaps(plan, matched, sizes, patterns)
    gaps.find(worst < PASS)
    lacking = np.any([*gaps.missing.values(), worst < PASS], axis=0)
    verdicts = np.where(lacking & (worst != FAIL), INCOMPLETE, worst).astype(np.int8)

    sampling = sample(plan, lot.size, len(ids))
    evidence = guard.Evidence(
        plan=plan,
        table=table,
        matched=matched,
        measured=supplier.measured,
        verdicts=verdicts,
        failing=supplier.failing(),
        accept=sampling.accept,
    )
    incomplete = gaps.reasons if (verdicts == INCOMPLETE).any() else []
    unmatched = list(dict.fromkeys(series.name for series in matched.unmatched))
    # A check that the spec lacks needs no limits: the guard weighs its words. But it may be what is missing.
    unjudged = unmatched if incomplete else _with_numbers(matched)
    decision = Decision(plan, lot.size, sampling, ids, verdicts, measured, positions)
    lot_verdict, reasons, set_aside = decision.decide(
        [*_unmatched(plan, unjudged), *guard.holds(evidence), *sizes.holds, *incomplete]
    )
    findings = supplier.findings(positions, verdicts)
    subgroups = _subgroups(table)
    return Result(
        plan=plan,
        lot=lot,
        inputs=tuple(Input(source.path, source.content, source.format) for source in table.sources),
        parts=ids,
        verdicts=verdicts,
        measured=measured,
        positions=positions,
        missing=gaps.missing,
        taken=[
            Taken(name, g.target.unit, g.parts, g.values, g.words)
            for name, g in matched.by_name.items()
            if len(g.parts)
        ],
        sampling=sampling,
        verdict=lot_verdict,
        reasons=reasons,
        warnings=[
            *_identity(plan, matched),
            *set_aside,
            *(finding.message for finding in findings),
            *table.warnings,
            *matched.warnings,
            *_passed_checks(matched, unjudged),
            *plan.notes,
            *sizes.warnings,
            *(warning for judged in patterns for warning in judged.warnings),
            *required.of_the_lot_rule(plan, lot, sizes.measured, len(ids)),
        ],
        not_inspected=required.not_inspected(plan, sizes.measured, patterns),
        unmatched=unmatched,
        ignored=matched.ignored,
        statistics=[
            found for row in sizes.measured.values() if (found := capability.statistic(row, subgroups))
        ],
        findings=findings,
        remarks=remarks(plan, table),
    )


def _with_numbers(matched: Matched) -> list[str]:
    """The unmatched names that have more than a sheet's words of pass and fail."""
    return list(
        dict.fromkeys(s.name for s in matched.unmatched if np.isfinite(s.values).any() or not s.table_id)
    )


def _passed_checks(matched: Matched, unjudged: list[str]) -> Iterator[Message]:
    failed = {s.name for s in matched.unmatched if s.words is not None and (s.words != GO).any()}
    names = [s.name for s in matched.unmatched if s.name not in failed and s.name not in unjudged]
    if names:
        yield Message("warning.passed_checks", names=list(dict.fromkeys(names)))


def _file_verdict(failed: Bools) -> Measured:
    size = Characteristic(
        FILE_VERDICT, "file", "the file's verdict on the part", basis="file", unit="", kind="attribute"
    )
    return attribute(size, (failed * FAIL).astype(np.int8))


def _no_readings(table: Table, matched: Matched) -> InputError:
    cure = "fill in the measured values"
    if matched.ignored:
        cure = f"all that it has is ignored ({some(map(quoted, matched.ignored))})"
    elif table.part_claims:
        cure = "a PASS without a value proves nothing, so export the measured values"
    return InputError(f"{some(source.path for source in table.sources)}: holds no readings; {cure}")


def _unmatched(plan: Plan, names: list[str]) -> Iterator[Message]:
    if names:
        guesses = [
            f"{name} = {close[0]}"
            for name in names[:8]
            if (close := nearest(name, plan.characteristics, cutoff=0.75))
        ]
        yield Message("reason.unmatched", names=names, n=len(names))
        if guesses:
            yield Message("reason.guesses", guesses=guesses)


def _identity(plan: Plan, matched: Matched) -> Iterator[Message]:
    """What a lot is, when it is far from its designation."""
    if plan.subject and plan.subject.identify:
        numbers = {name: g.values[np.isfinite(g.values)] for name, g in matched.by_name.items()}
        if found := plan.subject.identify(
            {name: float(np.median(v)) for name, v in numbers.items() if len(v)}
        ):
            yield found


def _subgroups(table: Table) -> Ints | None:
    if not table.subgroups:
        return None
    numbers: dict[str, int] = {}
    found = np.full(len(table.parts), -1)
    found[list(table.subgroups)] = [
        numbers.setdefault(name, len(numbers)) for name in table.subgroups.values()
    ]
    return found
