"""The guard: it holds a lot for what its files hold and nobody judged. It knows no layout."""

from collections.abc import Iterator

from qc.arrays import Codes
from qc.plan import Plan
from qc.plan.names import Names
from qc.readings.ledger import NO_PART, Role
from qc.readings.table import Table
from qc.result import FAIL
from qc.wording import Message


def holds(plan: Plan, table: Table, verdicts: Codes) -> Iterator[Message]:
    names = Names(plan)
    for entry in table.ledger:
        if entry.heading and names.ignores(entry.heading):
            continue
        if entry.doubt:
            key = "guard.doubt_or_ignore" if entry.heading else "guard.doubt"
            yield Message(key, place=entry.place(0), doubt=entry.doubt, heading=entry.heading)
        elif entry.role == Role.VERDICT and entry.text(0).upper() != "PASS":
            own = verdicts if entry.parts[0] == NO_PART else verdicts[entry.parts]
            if not (own == FAIL).any():
                yield Message("guard.says_fail", place=entry.place(0), text=entry.text(0))
