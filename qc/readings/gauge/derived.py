"""Refusing a count or an average that stands among the readings without a label that we know."""

from collections.abc import Sequence

import numpy as np

from qc.core.arrays import Floats
from qc.core.errors import refusal
from qc.core.numbers import NOISE, decimals_of
from qc.readings.gauge.columns import Columns
from qc.readings.gauge.sheet import Sheet, counts_up, is_numbering
from qc.readings.gauge.vocabulary import KEYS, Meaning, levels, meaning

_MOST_DECIMALS = 9
_LEAST_AGREEING = 3
"""Fewer readings can equal the mean of those before them by chance."""
_MOST_TRIALS = 10
"""An average is looked for over at most so many columns before it."""
_ROWS_OF_SUMS = 4
"""At the foot of a table: a mean, a range, a standard deviation and one more."""


def refuse_derived(sheet: Sheet, columns: Columns, rows: Sequence[int]) -> None:
    """`rows` are those that are to be read."""
    of_readings = columns.of(Meaning.VALUE)
    table = np.array([[sheet.value(row, column) for column in of_readings] for row in rows])
    for at, column in enumerate(of_readings):
        heading = columns.headings.get(column, "")
        place = sheet.grid.place(rows[0], column)
        is_vouched_for = meaning(heading) == Meaning.VALUE or Meaning.NAME not in levels(heading)
        if _is_a_count(sheet.values_down(rows, column), is_vouched_for):
            raise refusal(place, "gauge_file.count")
        firsts = range(max(at - _MOST_TRIALS, 0), at - 1)
        if not is_vouched_for and any(_sums_up(table[:, at], table[:, first:at].T) for first in firsts):
            raise refusal(place, "gauge_file.average_column")

    for at in range(max(len(rows) - _ROWS_OF_SUMS, 2), len(rows)):
        if not _is_numbered(sheet, columns, rows[at]) and _is_a_row_of_sums(sheet, rows, table, at):
            raise refusal(sheet.grid.place(rows[at]), "gauge_file.average_row")


def _is_a_count(values: list[float], is_vouched_for: bool) -> bool:
    if is_vouched_for:
        return len(values) > _MOST_TRIALS and counts_up(values)
    return counts_up(values) or is_numbering(values)


def _is_numbered(sheet: Sheet, columns: Columns, row: int) -> bool:
    """A row of averages is not."""
    ids = [sheet.text(row, column) for column in columns.of(*KEYS)]
    return any(character.isdecimal() for text in ids for character in text)


def _is_a_row_of_sums(sheet: Sheet, rows: Sequence[int], table: Floats, at: int) -> bool:
    own, above = table[at], table[:at]
    if _sums_up(own, above):
        return True
    numbers, readings = own[~np.isnan(own)], above[~np.isnan(above)]
    if len(numbers) != 1 or len(readings) < _LEAST_AGREEING:
        return False
    is_finer = _decimals(numbers) > _decimals(readings)
    stands_apart = not sheet.grid.follows(rows[at]) and sheet.grid.follows(rows[at - 1])
    return (is_finer or stands_apart) and abs(numbers[0] - readings.mean()) <= _half_a_digit(numbers)


def _sums_up(own: Floats, others: Floats) -> bool:
    """Whether each number of a line is the mean, or each the range, of the lines before it."""
    whole = ~np.isnan(own) & ~np.isnan(others).any(axis=0)
    own, others = own[whole], others[:, whole]
    slack, ranges = _half_a_digit(own), np.ptp(others, axis=0)
    telling = ranges > 2 * slack  # the mean of readings that hardly differ is like any one of them
    if np.count_nonzero(telling) < _LEAST_AGREEING:
        return False
    return any(bool(np.all(np.abs(own - sums) <= slack)) for sums in (others.mean(axis=0), ranges))


def _decimals(values: Floats) -> int:
    return decimals_of(*values.tolist(), most=_MOST_DECIMALS)


def _half_a_digit(values: Floats) -> float:
    return 0.5 * 10.0 ** -_decimals(values) + NOISE
