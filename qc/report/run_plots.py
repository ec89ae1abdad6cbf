"""What the run charts of a lot show."""

from dataclasses import dataclass
from enum import StrEnum

import numpy as np

from qc.core.arrays import Bools, Floats, Ints
from qc.core.numbers import DIGITS
from qc.judge import limits
from qc.report import overview
from qc.report.overview import Row, Shows
from qc.result import FAIL, Measured, Position, Result
from qc.studies.control import ControlChart
from qc.studies.stability import Process, processes

_DECIMALS_OF_A_PATTERN = 3
_MOST_SINGLE_HOLES = 4
"""Of the hole diameters that share a chart, so many that are not stable get one of their own too."""


class Plotted(StrEnum):
    """What a chart's values are, where they are no plain readings. Each is a key of the charts' wording."""

    MARGIN = "margin"
    HOLES = "holes"
    """Each part's smallest and largest hole."""
    ELEMENT = "element"
    """Of each part's element size with the least room, the deviation from its true size."""


@dataclass(frozen=True, kw_only=True)
class RunPlot:
    """One run chart. Its arrays run over the parts that have a value."""

    name: str
    unit: str
    decimals: int
    parts: Ints
    values: Floats
    """A row for each line: one, or each part's smallest and largest hole."""
    failed: Bools
    """As `values`."""
    lower: Floats
    upper: Floats
    """NaN where there is no such limit."""
    guard_band: float = 0.0
    starts_at_zero: bool = False
    shows: Plotted | None = None
    chart: ControlChart | None = None
    unstable: bool = False


def run_plots(result: Result, rows: list[Row]) -> list[RunPlot]:
    """In the order of `rows`."""
    by_name = processes(result)
    sizes = {size.name: size for size in result.measured if not size.pattern and size.name in by_name}
    positions = {position.pattern.position: position for position in result.positions}
    plots = []
    for row in rows:
        name = row.size.name
        if row.shows is Shows.MARGIN:
            if name in by_name:
                plots.append(_of_a_pattern(result, positions[name], by_name[name]))
            plots += _of_an_element_check(result, positions[name])
        elif name in sizes:
            plots.append(_of_a_size(result, row, sizes[name], by_name[name]))
        elif not row.element and len(row.deciding):
            holes = _holes_of(result, row, sizes)
            plots.append(_of_holes(result, row, holes))
            unstable = [hole for hole in holes if by_name[hole.name].signal][:_MOST_SINGLE_HOLES]
            plots += [_of_a_size(result, row, hole, by_name[hole.name]) for hole in unstable]
    return plots


def _of_a_size(result: Result, row: Row, size: Measured, process: Process) -> RunPlot:
    run = process.run
    lower = size.lower[run.parts]
    if size.size.lower_is_natural and size.size.upper is not None:
        lower = limits.repeated(None, len(lower))
    return RunPlot(
        name=size.name,
        unit=run.unit,
        decimals=overview.decimals(row.size, row.values),
        parts=run.parts,
        values=run.values[None],
        failed=size.failed[run.parts][None],
        lower=lower,
        upper=size.upper[run.parts],
        guard_band=_guard_band(result, size.name) if size.size.limited else 0.0,
        starts_at_zero=run.starts_at_zero,
        chart=process.chart,
        unstable=process.signal is not None,
    )


def _of_a_pattern(result: Result, position: Position, process: Process) -> RunPlot:
    run = process.run
    return RunPlot(
        name=run.name,
        unit=run.unit,
        decimals=_DECIMALS_OF_A_PATTERN,
        parts=run.parts,
        values=run.values[None],
        failed=(position.computed[run.parts] == FAIL)[None],
        lower=limits.repeated(0.0, len(run.parts)),
        upper=limits.repeated(None, len(run.parts)),
        guard_band=max(position.widest_band, _guard_band(result, run.name)),
        shows=Plotted.MARGIN,
        chart=process.chart,
        unstable=process.signal is not None,
    )


def _of_an_element_check(result: Result, position: Position) -> list[RunPlot]:
    """A chart for each kind of size, over the parts that the element check decides."""
    by_kind: dict[str, list[Measured]] = {}
    for size in result.measured:
        if size.pattern == position.pattern.name and np.isfinite(_room(size)).any():
            by_kind.setdefault(size.kind, []).append(size)
    return [_of_element_sizes(result, sizes) for sizes in by_kind.values()]


def _room(size: Measured) -> Floats:
    """From each value to its nearer limit. NaN where it has none, or does not count."""
    return np.where(size.counts, limits.room(size.value, size.lower, size.upper), np.nan)


def _of_element_sizes(result: Result, sizes: list[Measured]) -> RunPlot:
    """Each point has the limits of its own size and bonus, so that only what fails lies beyond them."""
    rooms = np.array([_room(size) for size in sizes])
    parts = np.flatnonzero(np.isfinite(rooms).any(axis=0))
    worst = np.nanargmin(rooms[:, parts], axis=0), parts

    first = sizes[0]
    nominal = np.array([size.nominal for size in sizes])[worst]
    value, lower, upper = (
        np.round(np.array(of_each_size)[worst] - nominal, DIGITS)
        for of_each_size in zip(*((size.value, size.lower, size.upper) for size in sizes), strict=True)
    )
    return RunPlot(
        name=first.name if len(sizes) == 1 else f"{first.pattern}.*.{first.kind}",
        unit=first.size.unit,
        decimals=_DECIMALS_OF_A_PATTERN,
        parts=parts,
        values=value[None],
        failed=np.array([size.failed for size in sizes])[worst][None],
        lower=lower,
        upper=upper,
        guard_band=max(_guard_band(result, size.name) for size in sizes),
        shows=Plotted.ELEMENT,
    )


def _holes_of(result: Result, row: Row, sizes: dict[str, Measured]) -> list[Measured]:
    """The hole diameters that share this row."""
    (pattern,) = (own for own in result.plan.patterns if row.size.name == own.any_diameter)
    holes = [sizes[size.name] for size in pattern.diameters if size.name in sizes]
    return [hole for hole in holes if (hole.size.lower, hole.size.upper) == (row.size.lower, row.size.upper)]


def _of_holes(result: Result, row: Row, holes: list[Measured]) -> RunPlot:
    values = np.array([hole.value for hole in holes])
    parts = np.flatnonzero(np.isfinite(values).any(axis=0))
    values, failed = values[:, parts], np.array([hole.failed[parts] for hole in holes])
    extremes = np.array([np.nanargmin(values, axis=0), np.nanargmax(values, axis=0)])
    return RunPlot(
        name=row.size.name,
        unit=row.size.unit,
        decimals=overview.decimals(row.size, row.values),
        parts=parts,
        values=np.take_along_axis(values, extremes, axis=0),
        failed=np.take_along_axis(failed, extremes, axis=0),
        lower=limits.repeated(row.size.lower, len(parts)),
        upper=limits.repeated(row.size.upper, len(parts)),
        guard_band=max(_guard_band(result, hole.name) for hole in holes),
        shows=Plotted.HOLES,
    )


def _guard_band(result: Result, name: str) -> float:
    return limits.guard_band(result.plan, name)
