"""The job of saying how many parts to take from a lot."""

from dataclasses import dataclass, replace

from qc.core.errors import refusal
from qc.judge.sampling import plan_for
from qc.plan import Acceptance, Plan
from qc.report.sample import Sample
from qc.services.files import SpecFile
from qc.spec import rules
from qc.wording import Message


@dataclass(frozen=True, kw_only=True)
class Choice:
    """A sampling plan of the user's choice. What it leaves open is as in the spec."""

    aql: float | None = None
    level: str | None = None
    severity: str | None = None
    supplier: str = ""
    db: str = ""
    """Whose records, and where, a spec's "auto" follows."""


def sample(spec: SpecFile | None, lot_size: int, choice: Choice) -> Sample:
    """By the chosen plan, or else the spec's, or else its standard's; without any, every part."""
    plan, lot_rule = None, None
    if spec:
        plan = spec.plan()
        lot_rule = plan.lot_rule
    acceptance = _acceptance(plan, choice)
    if plan and acceptance.severity == "auto" and choice.supplier:
        from qc.services.filing import severity_of_the_next_lot

        acceptance = replace(
            acceptance, severity=severity_of_the_next_lot(choice.db, choice.supplier, plan.part.number)
        )
    sampling = plan_for(acceptance, lot_rule, lot_size)
    if lot_rule and not sampling.named and lot_size > lot_rule.largest_lot:
        raise refusal(
            None, "reason.large_lot", clause=lot_rule.clause, most=lot_rule.largest_lot, size=lot_size
        )
    warnings = []
    if acceptance.severity == "auto":
        warnings.append(Message("warning.no_records_asked"))
    if sampling.sample_size is None:
        warnings.append(Message("terminal.no_plan"))
    return Sample(
        lot_size=lot_size,
        size=sampling.sample_size or lot_size,
        accept=sampling.accept,
        limiting=sampling.limiting,
        basis=sampling.basis,
        warnings=warnings,
    )


def _acceptance(plan: Plan | None, choice: Choice) -> Acceptance:
    given: dict[str, object] = {"aql": choice.aql, "level": choice.level, "severity": choice.severity}
    chosen = {key: value for key, value in given.items() if value is not None}
    if plan is None and choice.aql is None:
        raise refusal(None, "preparing.no_spec_or_aql")
    if plan is None:
        return rules.acceptance(chosen)
    in_the_spec = plan.acceptance
    if not chosen:
        return in_the_spec
    if in_the_spec.aql:
        chosen = {
            "aql": in_the_spec.aql,
            "level": in_the_spec.level,
            "severity": in_the_spec.severity,
        } | chosen
    return rules.acceptance(chosen)
