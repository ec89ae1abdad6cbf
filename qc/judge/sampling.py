"""How many parts a lot needs, how many may fail, and what such a sample can miss."""

import math
from bisect import bisect_left
from dataclasses import replace

from qc.plan import Acceptance, LotRule
from qc.result import Sampling
from qc.standards import sampling
from qc.wording import Message


def plan_for(acceptance: Acceptance, rule: LotRule | None, lot_size: int) -> Sampling:
    """The plan that the spec names, or else its standard's."""
    if acceptance.aql is not None:
        letter = sampling.code_letter(lot_size, acceptance.level)
        size, accept = sampling.single_plan(letter, acceptance.aql, acceptance.severity)
        severity = Message(f"sampling.{acceptance.severity}")
        basis = Message(
            "sampling.aql",
            edition=sampling.EDITION,
            aql=acceptance.aql,
            level=acceptance.level,
            severity=severity,
            letter=letter,
        )
        found = Sampling(size, accept, basis, named=True)
    elif acceptance.sample_size is not None:
        found = Sampling(acceptance.sample_size, acceptance.accept, Message("sampling.explicit"), named=True)
    elif rule is not None:
        found = Sampling(rule.sample_size, 0, Message("sampling.standard", clause=rule.clause))
    else:
        return Sampling(None, 0, Message("sampling.none"))
    assert found.sample_size is not None
    return _with_risk(replace(found, sample_size=min(found.sample_size, lot_size)), lot_size)


def chance_of_accepting(lot_size: int, nonconforming: int, sample_size: int, accept: int) -> float:
    """Hypergeometric: the sample is drawn without putting parts back."""

    def log_ways(total: int, chosen: int) -> float:
        return math.lgamma(total + 1) - math.lgamma(chosen + 1) - math.lgamma(total - chosen + 1)

    good = lot_size - nonconforming
    found = range(max(sample_size - good, 0), min(accept, nonconforming, sample_size) + 1)
    logs = (
        log_ways(nonconforming, k) + log_ways(good, sample_size - k) - log_ways(lot_size, sample_size)
        for k in found
    )
    return min(sum(map(math.exp, logs)), 1.0)


def _with_risk(plan: Sampling, lot_size: int) -> Sampling:
    size = plan.sample_size
    if size is None or size >= lot_size:
        return plan

    def chance(nonconforming: int) -> float:
        return chance_of_accepting(lot_size, nonconforming, size, plan.accept)

    limiting = bisect_left(range(lot_size + 1), True, key=lambda bad: chance(bad) < 0.1 - 1e-12) - 1
    end = min(math.ceil(1.8 * (limiting + 1)), lot_size)
    counts = sorted({round(end * step / 48) for step in range(49)})
    return replace(plan, limiting=limiting, curve=tuple((bad / lot_size, chance(bad)) for bad in counts))
