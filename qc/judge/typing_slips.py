"""Failing readings that are so far off that they were probably mistyped. They fail all the same."""

from collections.abc import Iterator

import numpy as np

from qc.core.arrays import Bools, Codes, Floats
from qc.core.numbers import clean
from qc.judge.matched import Matched
from qc.plan.names import Target
from qc.result import FAIL
from qc.wording import Message

_WIDTHS = 20
"""No process is so many times its tolerance off on one part, and right on the others."""
_TIMES_THE_LIMIT = 10
"""The same of a size with one limit, such as a runout."""
_SHIFTS = (10.0, 0.1, 100.0, 0.01, 1000.0, 0.001)
_MOST_TOLD = 3


def warnings(matched: Matched, ids: list[str], verdicts: Codes) -> Iterator[Message]:
    """Where most readings of a size are far off, it is the wrong part and no slip."""
    if not (verdicts == FAIL).any():
        return
    for name, readings in matched.by_name.items():
        is_wild = wild(readings.target, readings.values) & (verdicts[readings.parts] == FAIL)
        if np.count_nonzero(is_wild) > max(len(is_wild) // 2, 1):
            continue
        for at in np.flatnonzero(is_wild)[:_MOST_TOLD].tolist():
            said = doubt(readings.target, float(readings.values[at]))
            yield Message("typing_slip.on_part", name=name, part=ids[readings.parts[at]], doubt=said)


def wild(target: Target, values: Floats) -> Bools:
    """Which of these readings are wildly off."""
    band = _usual_band(target)
    if band:
        reach = _WIDTHS * (band[1] - band[0])
        is_wild = (values < band[0] - reach) | (values > band[1] + reach)
        return np.asarray(is_wild | _is_a_shift(values, band))
    size = target.size
    limit = size and (size.upper or size.lower)
    if size is None or not limit or limit < 0:
        return np.zeros(len(values), bool)
    if size.upper:
        return np.asarray(values >= _TIMES_THE_LIMIT * limit)
    return np.asarray(values <= 2 * limit / _TIMES_THE_LIMIT)


def doubt(target: Target, value: float, to_own_unit: float = 1.0) -> Message | None:
    """Of a wild reading; with what was probably meant, if moving its decimal sign would mend it."""
    if not wild(target, np.array([value * to_own_unit]))[0]:
        return None
    if band := _usual_band(target):
        for shift in _SHIFTS:
            if band[0] <= value * to_own_unit * shift <= band[1]:
                return Message("typing_slip.perhaps", value=value, meant=clean(value * shift))
    return Message("typing_slip.far_off", value=value)


def _usual_band(target: Target) -> tuple[float, float] | None:
    """A size's two limits. For a length between holes, about as much as its holes may move it."""
    size, pattern = target.size, target.pattern
    if size and size.lower is not None and size.upper is not None and not size.lower_is_natural:
        return (size.lower, size.upper) if size.upper > size.lower else None
    if pattern and target.expected and target.unit == "mm":
        return target.expected - 2 * pattern.delta, target.expected + 2 * pattern.delta
    return None


def _is_a_shift(values: Floats, band: tuple[float, float]) -> Bools:
    """Outside a narrow band, and inside it with the decimal sign elsewhere."""
    lower, upper = band
    if not 0 < upper < 2 * lower:
        return np.zeros(len(values), bool)
    return np.asarray(np.any([(lower <= values * by) & (values * by <= upper) for by in _SHIFTS], axis=0))
