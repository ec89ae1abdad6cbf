"""What a number in a sheet's margin is taken for."""

import re

import numpy as np

from qc.readings import labels, words
from qc.readings.ledger import Role
from qc.readings.sheet import derived
from qc.readings.sheet.margins import counts
from qc.readings.sheet.margins.margin import FACT_ROLES, Cell, Margin, Taken
from qc.readings.sheet.sides import ANY_NUMBER
from qc.readings.table import NO_GO, Series

_FOREIGN_UNIT = re.compile(r"(?:[%℃]|°C|\((?:%|°C|kg|g|s|h|bar|MPa|USD|VN[DĐ])\)):?$")
_ALIKE = 0.1
"""A whole number within this share of a reading may be one."""


def taken_for(margin: Margin, cell: Cell) -> Taken:
    """By the first rule that fits."""
    for rule in (_count, _limit, _derived, _fact):
        if taken := rule(margin, cell):
            return taken
    return _unread(margin, cell)


def _count(margin: Margin, cell: Cell) -> Taken | None:
    """A label of bad parts goes before one of good parts."""
    if own_labels := counts.labels_of(margin, cell):
        counted, label = min((words.counted(label), label) for label in own_labels)
        if counted == NO_GO or _could_be_a_count(cell):
            return Taken(Role.VERDICT, label.rstrip(": "))
    if cell.value and cell.value % 1 == 0 and counts.counts_a_class(margin, cell):
        return Taken(Role.VERDICT, _heading(cell))
    return None


def _limit(margin: Margin, cell: Cell) -> Taken | None:
    return None if set(cell.label_roles).isdisjoint(labels.LIMITS) else Taken(Role.LIMIT)


def _derived(margin: Margin, cell: Cell) -> Taken | None:
    """From the readings of its own column or row, or from all of that characteristic."""
    named = [role for role in cell.label_roles if role in labels.STATISTICS]
    statistic = named[0] if named else labels.statistic_of(cell.left.rstrip(": "), margin.hints)[0]
    for scope in filter(None, _scopes(margin, cell)):
        values = np.concatenate([series.values for series in scope])[None]
        sample = derived.Sample(values, derived.limits_of(scope[0], margin.hints))
        if not derived.is_derived(np.array([cell.value]), statistic, sample)[0]:
            continue
        if not cell.more:
            return Taken(Role.DERIVED)
        if _are_the_rest_derived(cell, statistic, sample):
            return Taken(Role.DERIVED, settled=True)
        return Taken(Role.UNREAD, _heading(cell), margin.names(cell))
    return None


def _are_the_rest_derived(cell: Cell, statistic: str | None, sample: derived.Sample) -> bool:
    """Each further number of a cell is a size such as the maximum, or what its label says, as in "Cp/Cpk"."""
    named = {statistic, *map(labels.row_role, f"{cell.left}/{cell.above}".split("/"))}
    statistics = [one for one in labels.STATISTICS if one in named or one in derived.SIZES]
    found = [derived.is_derived(np.array(cell.more), one, sample) for one in statistics]
    return bool(np.any(found, axis=0).all())


def _scopes(margin: Margin, cell: Cell) -> tuple[list[Series], ...]:
    names = margin.names(cell)
    of_name = margin.series_named(names[0]) if names else []
    on_this_sheet = [series for series in of_name if series.origin == margin.grid.origin]
    return margin.series_in_line(cell.row, cell.column), on_this_sheet, of_name


def _fact(margin: Margin, cell: Cell) -> Taken | None:
    role = labels.title_role(cell.label)
    has_foreign_unit = any(map(_FOREIGN_UNIT.search, (cell.label, cell.above)))
    is_like_a_fact = has_foreign_unit or (role in FACT_ROLES and _could_be_a_count(cell))
    if role in ANY_NUMBER or (is_like_a_fact and not margin.names_by_label(cell)):
        return Taken(Role.FACT, _heading(cell))
    return None


def _unread(margin: Margin, cell: Cell) -> Taken:
    """A whole number belongs to the characteristic of its line only if something speaks for that."""
    names = margin.names_by_label(cell)
    is_called_a_size = not set(cell.label_roles).isdisjoint(derived.SIZES)
    has_decimals = any(value % 1 for value in (cell.value, *cell.more))
    if not names and (has_decimals or is_called_a_size or _stands_like_a_reading(margin, cell)):
        names = margin.names_in_line(cell)
    return Taken(Role.UNREAD, _heading(cell), names)


def _stands_like_a_reading(margin: Margin, cell: Cell) -> bool:
    """Whether it is like the readings of its line, or stands among numbers that are."""
    columns = list(margin.row(cell.row))
    if margin.grid.has_decimals(cell.row, columns):
        return True
    for column in columns:
        in_line = margin.series_in_line(cell.row, column)
        readings = in_line[0].values[np.isfinite(in_line[0].values)] if in_line else np.zeros(0)
        if not len(readings):
            continue
        if abs(margin.grid.values(cell.row, column) - readings[0]) <= _ALIKE * abs(readings[0]):
            return True
        if column == cell.column and not (readings % 1).any():
            return True
    return False


def _could_be_a_count(cell: Cell) -> bool:
    return cell.value % 1 == 0 or cell.text.endswith("%")


def _heading(cell: Cell) -> str:
    """The label by which `ignore` can name a number. A form's title is none."""
    label = cell.left or cell.above
    if labels.is_caption(label) and not labels.title_role(label):
        return ""
    return label.rstrip(": ")
