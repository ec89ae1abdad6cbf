"""How many parts a lot needs, how many may fail, and what such a sample can miss."""

import math
from bisect import bisect_left
from dataclasses import replace

from qc.core.errors import refusal
from qc.core.place import Place
from qc.plan import Acceptance, LotRule, Plan
from qc.result import Sampling
from qc.standards import sampling
from qc.wording import Message

_CONSUMERS_RISK = 0.1 - 1e-12
"""The chance of acceptance at the limiting quality. A chance of exactly one in ten must reach it."""
_CURVE_REACH = 1.8
"""The acceptance curve runs to so many times the limiting quality, where it is near zero."""
_CURVE_STEPS = 48


def plan_for_lot(plan: Plan, lot_size: int | None, inspected: int, looked_at: int = 0) -> Sampling:
    """The plan for the parts that were measured. Without a lot size, they are the lot."""
    if lot_size is None and plan.acceptance.names_a_plan:
        raise refusal(Place(plan.file), "unjudgeable.no_lot_size")
    if lot_size is not None and lot_size < inspected:
        raise refusal(None, "unjudgeable.lot_too_small", size=lot_size, inspected=inspected)
    size = lot_size or inspected
    chosen = plan_for(plan.acceptance, plan.lot_rule, size)
    if chosen.sample_size is None and size == inspected:
        return replace(chosen, sample_size=inspected, basis=Message("sampling.all"))
    if size == inspected - looked_at:  # nothing was left to chance
        return replace(chosen, limiting=None, curve=())
    return chosen


def plan_for(acceptance: Acceptance, rule: LotRule | None, lot_size: int) -> Sampling:
    """The plan that the spec names, or else its standard's."""
    if acceptance.aql is not None:
        letter = sampling.code_letter(lot_size, acceptance.level)
        severity = "tightened" if acceptance.severity == "tightened" else "normal"
        size, accept = sampling.single_plan(letter, acceptance.aql, severity)
        basis = Message(
            "sampling.aql",
            edition=sampling.EDITION,
            aql=acceptance.aql,
            level=acceptance.level,
            severity=Message(f"sampling.{severity}"),
            letter=letter,
        )
    elif acceptance.sample_size is not None:
        size, accept = acceptance.sample_size, acceptance.accept
        basis = Message("sampling.explicit")
    elif rule is not None:
        size, accept = rule.sample_size, 0
        basis = Message("sampling.standard", clause=rule.clause)
    else:
        return Sampling(sample_size=None, accept=0, basis=Message("sampling.none"))

    plan = Sampling(
        sample_size=min(size, lot_size), accept=accept, basis=basis, named=acceptance.names_a_plan
    )
    if size >= lot_size:
        return plan
    return _with_risk(plan, size, lot_size)


def chance_of_accepting(lot_size: int, nonconforming: int, sample_size: int, accept: int) -> float:
    """Hypergeometric: the sample is drawn without putting parts back."""
    good = lot_size - nonconforming
    chance = 0.0
    for drawn in range(max(sample_size - good, 0), min(accept, nonconforming, sample_size) + 1):
        log_samples = _log_ways(nonconforming, drawn) + _log_ways(good, sample_size - drawn)
        chance += math.exp(log_samples - _log_ways(lot_size, sample_size))
    return min(chance, 1.0)


def _log_ways(total: int, chosen: int) -> float:
    """The logarithm of the binomial coefficient."""
    return math.lgamma(total + 1) - math.lgamma(chosen + 1) - math.lgamma(total - chosen + 1)


def _with_risk(plan: Sampling, sample_size: int, lot_size: int) -> Sampling:
    """With its limiting quality and its acceptance curve."""

    def chance(nonconforming: int) -> float:
        return chance_of_accepting(lot_size, nonconforming, sample_size, plan.accept)

    first_unlikely = bisect_left(range(lot_size + 1), True, key=lambda bad: chance(bad) < _CONSUMERS_RISK)
    end = min(math.ceil(_CURVE_REACH * first_unlikely), lot_size)
    counts = sorted({round(end * step / _CURVE_STEPS) for step in range(_CURVE_STEPS + 1)})
    curve = tuple((bad / lot_size, chance(bad)) for bad in counts)
    return replace(plan, limiting=first_unlikely - 1, curve=curve)
