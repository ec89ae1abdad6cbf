"""A series in the unit and the direction of its characteristic."""

from dataclasses import replace

import numpy as np

from qc.core.arrays import Floats
from qc.core.errors import refusal
from qc.core.numbers import DIGITS
from qc.core.units import factor
from qc.plan import Plan
from qc.plan.names import Target
from qc.plan.pattern import STEPS
from qc.readings.table import Series, Stated


def unit_given(unit: str | None, length_unit: str | None, target: Target, plan: Plan) -> str:
    """The unit of a bare number: its own, its file's if it is a length, or else the spec's."""
    if unit:
        return unit
    if target.unit == "mm":
        return length_unit or plan.units
    if target.unit in ("cm", "m", "in"):
        return length_unit or target.unit
    return target.unit


def converted(series: Series, target: Target, plan: Plan) -> Series:
    """The series as its target is judged. One that measures something else is refused."""
    if not target.numeric or not series.taken.any():
        return series
    given = unit_given(series.unit, series.length_unit, target, plan)
    times = factor(given, target.unit)
    if times is None:
        raise refusal(series.place(0), "misread.other_unit", given=given, name=target.name, unit=target.unit)
    _refuse_diameter_for_radius(series, target)
    if target.reversed and target.kind in STEPS:
        series = replace(series, values=-series.values, stated=Stated())
    if times == 1:
        return replace(series, unit=target.unit)
    return replace(
        series,
        values=np.round(series.values * times, DIGITS),
        unit=target.unit,
        stated=series.stated.scaled(times),
        bonus=_scaled(series.bonus, times),
        departures=_scaled(series.departures, times),
    )


def _refuse_diameter_for_radius(series: Series, target: Target) -> None:
    is_true_position = series.position and not series.stated.nominal
    if is_true_position and target.pattern and target.kind in ("offset", "radius"):
        hole = target.name.rpartition(".")[0]
        raise refusal(series.place(0), "misread.true_position", name=target.name, alias=f"{hole}.position")


def _scaled(lengths: Floats | None, times: float) -> Floats | None:
    return None if lengths is None else np.round(lengths * times, DIGITS)
