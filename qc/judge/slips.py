"""Readings that cannot be what they claim to be. They get an error, never a verdict."""

import numpy as np

from qc.core.arrays import Bools, Floats
from qc.core.errors import InputError, refusal
from qc.core.numbers import NOISE, plain
from qc.plan.names import Target
from qc.readings.table import Series, Stated

_UNIT_RATIOS = {
    1 / 25.4: "1/25.4 of {}, as if in inches",
    25.4: "25.4 times {}, as if millimetres were taken for inches",
    1000.0: "1,000 times {}, as if in a unit 1,000 times smaller",
    0.001: "1/1,000 of {}, as if in a unit 1,000 times larger",
}
_WIDTHS = 3
"""A deviation lies within so many widths of the tolerance from zero."""
_FINE = 20
"""Only where the nominal is so many times the width can a deviation be told from a size."""
_CURE = (
    'this is a mistake of units: put the unit in the heading, as in "bore (in)", or set [inspection] units'
)


def unit_slip(ratios: Floats) -> tuple[int, str] | None:
    """The first of these ratios, of a reading to its nominal, that is one between two units."""
    if not len(ratios) or not ((ratios < 0.05) | (ratios > 20)).any():
        return None
    for ratio, words in _UNIT_RATIOS.items():
        found = np.flatnonzero(np.abs(ratios / ratio - 1) < 0.15)
        if len(found):
            return int(found[0]), f"about {words}; {_CURE}"
    return None


def refuse_slips(target: Target, all_series: list[Series]) -> None:
    for series in all_series:
        if not target.numeric:
            _refuse_in_attribute(target, series)
            continue
        if target.pattern and series.words is not None:
            _refuse(
                series,
                series.words == 1,
                f'a go/no-go word is no size; a gauge\'s result goes in "{target.pattern.name}.gauge"',
            )
        size = target.size
        _refuse_other_sign_or_origin(target, series)
        if size and size.basis == "file":
            continue
        expected, values = target.expected, series.values
        within = _within(target, values)
        one_sided = size is not None and (size.lower is None) != (size.upper is None)
        if size and one_sided and size.typical is None and abs(expected or 0) < 2:
            expected = None  # a small size with one limit, such as a roughness, may be as small as it likes
        if expected and (slip := unit_slip(np.where(within & (not one_sided), 1.0, values / expected))):
            raise InputError(
                f"{series.place(slip[0])}: {plain(values[slip[0]])} is"
                f" {slip[1].format(f'the expected {plain(expected, 4)}')}"
            )
        if expected and one_sided:
            absurd = within & ((values / expected < 0.2) | (values / expected > 5))
            _refuse(
                series,
                absurd,
                f"{{}} would pass its one limit, but is nowhere near {plain(expected)}; check the number and"
                " its unit",
            )
        never_negative = (
            size.kind in ("magnitude", "range", "range_of_means") if size else target.kind == "position"
        )
        if never_negative:
            _refuse(
                series,
                values < -NOISE,
                f"{{}} is below zero, which {target.name} cannot be; write its size without a sign",
            )
        if never_negative and size and size.upper and size.unit == "mm" and len(values):
            in_microns = (values >= 50 * size.upper) & (values <= 3000 * size.upper)
            if (in_microns | (values == 0)).all():
                _refuse(
                    series,
                    in_microns,
                    f"{{}} against a limit of {plain(size.upper)} mm looks like µm; {_CURE}",
                )


def _refuse_other_sign_or_origin(target: Target, series: Series) -> None:
    """Readings that are all just the nominal's negative, or all about as small as its tolerance."""
    size, at = target.size, np.flatnonzero(np.isfinite(series.values))
    if size is None or not size.expected or size.lower is None or size.upper is None or not len(at):
        return
    values, nominal, width = series.values[at], size.expected, size.upper - size.lower
    if size.basis == "file" and series.stated != Stated(size.nominal, size.lower, size.upper):
        return
    if width > abs(nominal) / _FINE:
        return
    place, first = series.place(int(at[0])), float(values[0])
    if (np.abs(values + nominal) <= _WIDTHS * width).all():
        raise refusal(place, "slip.sign", value=first, nominal=nominal)
    in_another_unit = any((np.abs(values / nominal / ratio - 1) < 0.01).all() for ratio in _UNIT_RATIOS)
    if (np.abs(values) <= _WIDTHS * width).all() and values.any() and not in_another_unit:
        raise refusal(
            place, "slip.deviations", value=first, name=target.name, nominal=nominal, size=nominal + first
        )


def _within(target: Target, values: Floats) -> Bools:
    size = target.size
    if size is None or not size.limited:
        return np.zeros(len(values), bool)
    found: Bools = (values >= (-np.inf if size.lower is None else size.lower)) & (
        values <= (np.inf if size.upper is None else size.upper)
    )
    return found


def _refuse_in_attribute(target: Target, series: Series) -> None:
    words = np.zeros(len(series.parts), np.int8) if series.words is None else series.words
    if target.size and target.size.kind == "flag":
        _refuse(
            series,
            (np.abs(words) != 2) & ~np.isin(series.values, (0, 1)),
            f"{target.name} is answered with yes or no",
        )
    else:
        _refuse(
            series,
            np.abs(words) != 1,
            f"{target.name} is an attribute; write go/no-go, pass/fail, OK/NG or đạt/không đạt",
        )


def _refuse(series: Series, wrong: Bools, problem: str) -> None:
    if wrong.any():
        at = int(wrong.argmax())
        raise InputError(f"{series.place(at)}: " + problem.replace("{}", plain(series.values[at]), 1))
