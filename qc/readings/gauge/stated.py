"""The tolerance and the reference value that a file states. What is in doubt counts as not stated."""

import re
from collections.abc import Sequence

from qc.core.numbers import clean
from qc.core.text import deviations_in
from qc.core.units import factor, split_unit
from qc.readings import cells
from qc.readings.gauge.model import Statement
from qc.readings.gauge.vocabulary import Meaning

_TWO_LIMITS = re.compile(r"(\d+(?:[.,]\d+)?)\s*(?:~|÷|…|\.\.+|to|đến)\s*(\d+(?:[.,]\d+)?)")
_NOMINAL = re.compile(r"^[Øø⌀]?\s*\d+(?:[.,]\d+)?\s*(?=[±+])")
_USUAL_UNIT = "mm"
"""Of readings that name none."""


def tolerance(statements: Sequence[Statement], unit: str) -> float | None:
    """The whole width, from two limits, from deviations such as ±0.05, or from a number."""
    widths = _values(statements, Meaning.TOLERANCE, unit)
    lower, upper = number(statements, Meaning.LOWER, unit), number(statements, Meaning.UPPER, unit)
    if lower is not None and upper is not None:
        widths.add(clean(upper - lower))
    width = widths.pop() if len(widths) == 1 else None
    return width if width and width > 0 else None


def number(statements: Sequence[Statement], kind: Meaning, unit: str) -> float | None:
    """The one value that is stated, in the unit of the readings."""
    values = _values(statements, kind, unit)
    return values.pop() if len(values) == 1 else None


def _values(statements: Sequence[Statement], kind: Meaning, unit: str) -> set[float | None]:
    return {_value(statement, unit) for statement in set(statements) if statement.meaning == kind}


def _value(statement: Statement, unit: str) -> float | None:
    text, own_unit = split_unit(statement.text)
    cell = cells.parse(text)
    if statement.meaning == Meaning.TOLERANCE and (deviations := _span(text)):
        value = deviations[1] - deviations[0]
    elif cell.kind == cells.Kind.NUMBER and not cell.more:
        value = cell.value
    else:
        return None
    given = own_unit or cell.unit or statement.unit
    times = factor(given, unit or _USUAL_UNIT) if given else 1.0
    return None if times is None else clean(value * times)


def _span(text: str) -> tuple[float, ...] | None:
    """The two ends of "±0.1", "25 +0.1/-0.2" or "24.9 ~ 25.1"."""
    if ends := _TWO_LIMITS.fullmatch(text):
        return tuple(float(end.replace(",", ".")) for end in ends.groups())
    return deviations_in(text) or deviations_in(_NOMINAL.sub("", text))
