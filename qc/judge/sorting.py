"""Which parts may be released from a lot that has bad ones, when every part was measured."""

import numpy as np

from qc.core.arrays import Bools, Codes
from qc.judge.required import is_judged
from qc.plan import Plan
from qc.result import FAIL, FILE_VERDICT, PASS, Measured, Position


def releasable(plan: Plan, verdicts: Codes, measured: list[Measured], positions: list[Position]) -> Bools:
    """Those that pass, and were checked for everything that another part fails. A test piece is scrap."""
    good = verdicts == PASS
    for row in measured:
        if plan.subject and row.name in plan.subject.destructive:
            good &= ~is_judged(row)
        if row.failed.any() and not row.pattern and row.name != FILE_VERDICT:
            good &= row.verdict == PASS
    for position in positions:
        if (position.verdict == FAIL).any():
            good &= position.verdict == PASS
    return np.asarray(good)
