"""The further rows of a header: sample numbers, units, limits, and words such as Min and Max."""

from typing import NamedTuple

import numpy as np

from qc.core.units import split_unit, unit_named
from qc.readings import drawing, labels
from qc.readings.cells import Kind
from qc.readings.grid import Grid
from qc.readings.sheet.header.model import Header
from qc.readings.table import Hints


class _Label(NamedTuple):
    text: str
    role: str | None


def has_sub_headings(grid: Grid, hints: Hints, header: Header) -> bool:
    """Whether the row under the header still belongs to it."""
    if header.start >= grid.height or not header.labels or ":" in "".join(header.labels.values()):
        return False
    cells = grid.row(header.start)
    if not cells or grid.has_decimals(header.start, list(cells)):
        return False
    if min(cells) < min(header.labels):
        return _is_under_names(grid, hints, header, cells)
    return _leaves_the_first_column_empty(header, cells) and _are_sub_headings(grid, header, cells)


def take_sub_headings(grid: Grid, hints: Hints, header: Header) -> None:
    """Make that row part of the header."""
    row, above = header.start, dict(header.labels)
    cells = grid.row(row)
    for column, text in cells.items():
        top, is_spanned = _label_over(above, cells, column)
        if unit := _unit(text):
            header.units[column] = unit
        elif grid.is_text(row, column) and drawing.requirement(text, hints.fit):
            header.specs[column] = row, column
            continue
        elif not _relabel(header, hints, column, top, text, is_spanned):
            continue
        header.cells.append((row, column))
        if is_spanned:
            header.spanned_by[column] = top
    header.start += 1


def _label_over(above: dict[int, str], cells: dict[int, str], column: int) -> tuple[str, bool]:
    """The label, and whether it stands over several columns."""
    over = max((other for other in above if other <= column), default=-1)
    top = above.get(over, "")
    goes_on = column + 1 in cells and above.get(column + 1, top) == top
    return top, over != column or goes_on


def _leaves_the_first_column_empty(header: Header, cells: dict[int, str]) -> bool:
    return min(header.labels) not in cells and len(header.labels) > 1


def _are_sub_headings(grid: Grid, header: Header, cells: dict[int, str]) -> bool:
    first_role = header.roles.get(min(header.labels))
    starts_with_a_key = first_role in ("part", "serial", "sample", "row", *labels.NAMES)
    if starts_with_a_key or (first_role in (None, "note") and _spans(header, cells)):
        return _fit_under(grid, header, cells)
    return _are_units(cells)


def _spans(header: Header, cells: dict[int, str]) -> bool:
    """Whether a label such as "Results" stands over several of these cells."""
    return any(
        column in cells and column + 1 in cells and column + 1 not in header.labels
        for column in header.columns("value", "result", "sample", "spec")
    )


def _is_under_names(grid: Grid, hints: Hints, header: Header, cells: dict[int, str]) -> bool:
    """The id's label is in the lower row, and only the names of characteristics are in the upper."""
    if header.start != header.row + 1 or labels.built_in(cells[min(cells)]) not in labels.IDS:
        return False
    return grid.follows(header.start) and all(map(hints.known, header.labels.values()))


def _are_units(cells: dict[int, str]) -> bool:
    filled = [text for text in cells.values() if text.strip("-–")]
    return bool(filled) and all(_unit(text) for text in filled)


def _unit(text: str) -> str | None:
    return None if labels.built_in(text) else unit_named(text.strip("()[] "))


def _fit_under(grid: Grid, header: Header, cells: dict[int, str]) -> bool:
    """Sub-headings leave a column of ids or names empty, and are numbers only under a spanning label."""
    spanned = _spanned(header, cells)
    keys = cells.keys() & header.columns(*labels.IDS, *labels.NAMES)
    kinds = {column: grid.kinds[header.start, column] for column in cells}
    if any(key + 1 not in spanned for key in keys) or _are_results(set(kinds.values())):
        return False
    numbered = [column for column in cells if kinds[column] == Kind.NUMBER]
    if numbered:
        return _count_up(grid, header.start, numbered) and not spanned.isdisjoint(numbered)
    return bool(spanned) or labels.row_role(cells[min(cells)]) is None


def _spanned(header: Header, cells: dict[int, str]) -> set[int]:
    """The columns whose label is that of the one before, as in a merged cell."""
    return {
        column for column in cells if header.labels.get(column, "") in ("", header.labels.get(column - 1))
    }


def _are_results(kinds: set[int]) -> bool:
    """OK beside NG heads two columns. Either alone is a result."""
    return (Kind.GO in kinds) != (Kind.NO_GO in kinds) or Kind.MANGLED in kinds


def _count_up(grid: Grid, row: int, columns: list[int]) -> bool:
    """They may start again, under each characteristic."""
    numbers = grid.values(row, columns)
    return bool(((np.diff(numbers) > 0) | np.isin(numbers[1:], (0, 1))).all())


def _relabel(header: Header, hints: Hints, column: int, top: str, text: str, is_spanned: bool) -> bool:
    """Give a column its label from a sub-heading and the label over it. False if it adds nothing."""
    if unit := split_unit(top)[1]:
        header.units.setdefault(column, unit)
    own = _Label(text, labels.column_role(text, hints))
    label: _Label | None
    if hints.known(top):
        label = _under_a_characteristic(hints, column, top, own, is_spanned)
    elif hints.known(text) or not top:
        label = own
    elif _adds_to_a_name(header, hints, top, own):
        label = _Label(f"{split_unit(top)[0]} {text}", None)
    else:
        label = _under_another_label(hints, top, own, is_spanned)
    if label:
        header.labels[column] = label.text
        header.set_role(column, label.role)
    return label is not None


def _under_a_characteristic(
    hints: Hints, column: int, top: str, own: _Label, is_spanned: bool
) -> _Label | None:
    """Under "bore" may stand its repeats, as X, Y or top, bottom; its extremes; or Actual and Deviation."""
    name, is_a_place = split_unit(top)[0], labels.is_a_place(own.text)
    if own.role in labels.LIMITS and is_a_place:
        own = own._replace(role=None)
    if hints.known(own.text):
        return own
    if not is_spanned:
        return None
    if own.role == "value":
        return _Label(name, None)
    if own.role not in (None, *labels.EXTREMES) or labels.column_role(top, hints):
        return _under_another_label(hints, top, own, is_spanned)
    if is_a_place and not hints.known(f"{name} {own.text}"):
        return _Label(f"{name} {column + 1}", None)
    return _Label(f"{name} {own.text}", None)


def _adds_to_a_name(header: Header, hints: Hints, top: str, own: _Label) -> bool:
    """Whether `top` is a name that the spec lacks. Beside a column of names, it stands over parts instead."""
    if labels.column_role(top, hints) or own.role not in (None, "value", *labels.EXTREMES):
        return False
    has_names = (
        header.has("characteristic", "feature", "spec", "nominal") or min(header.labels) not in header.roles
    )
    return header.has("part", "serial") or not has_names


def _under_another_label(hints: Hints, top: str, own: _Label, is_spanned: bool) -> _Label | None:
    if labels.column_role(top, hints) in labels.LIMITS and own.role in labels.EXTREMES:
        return _Label(own.text, "lower" if own.role == "minimum" else "upper")
    if own.role in (None, labels.DEFECTS) and not is_spanned:
        return None
    return _Label(own.text, labels.built_in(f"{top} {own.text}") or own.role)
