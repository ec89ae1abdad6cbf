"""What a judged lot says of one reading, as a bench shows it in its cell."""

import numpy as np

from qc.judge import limits
from qc.plan.names import Target
from qc.result import INCOMPLETE, INFO, NONE, Measured, Result


class SingleReadings:
    """A reading that decides nothing by itself gets the verdict of what is worked out from it."""

    def __init__(self, result: Result) -> None:
        self._plan = result.plan
        self._rows = {row.name: row for row in result.measured if not row.pattern}
        self._ranges = {row.size.source: row for row in self._rows.values() if row.size.kind == "range"}
        self._positions = {position.pattern.name: position for position in result.positions}

    def verdict(self, target: Target, part: int, value: float | None) -> int:
        """`value` is in the target's unit; None for a word."""
        row = self._rows.get(target.name)
        if row is None:
            return int(self._positions[target.pattern.name].verdict[part]) if target.pattern else INCOMPLETE
        verdict = int(row.verdict[part])
        if verdict == INFO and target.name in self._ranges:
            return int(self._ranges[target.name].verdict[part]) or INCOMPLETE
        if value is None or row.size.kind not in ("size", "magnitude") or row.value[part] == value:
            return INCOMPLETE if verdict == NONE else verdict
        return self._of_a_repeat(row, part, value)

    def _of_a_repeat(self, row: Measured, part: int, value: float) -> int:
        """Another reading of the same size is worse, and has decided the part."""
        if row.size.wants or not row.size.limited:
            return INCOMPLETE if row.size.wants else INFO
        own = slice(part, part + 1)
        room = limits.room(np.array([value]), row.lower[own], row.upper[own], row.size.lower_is_natural)
        return int(limits.rule_for(self._plan, row.name, judged=False).verdicts(room)[0])
