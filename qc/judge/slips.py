"""Readings that cannot be what they claim to be. They get an error, never a verdict."""

from typing import NamedTuple

import numpy as np

from qc.core.arrays import Bools, Floats
from qc.core.errors import refusal
from qc.core.numbers import NOISE
from qc.judge.matched import or_zeros
from qc.plan import Characteristic
from qc.plan.names import Target
from qc.readings.table import GO, NO, NO_GO, YES, Series, Stated
from qc.wording import Message

_UNIT_RATIOS = {
    1 / 25.4: "misread.in_inches",
    25.4: "misread.taken_for_inches",
    1000.0: "misread.smaller_unit",
    0.001: "misread.larger_unit",
}
"""The ratio of a reading to its nominal after each slip of units, and the key that words it."""
_ABOUT = 0.15
"""A ratio within this share of one between two units is taken for it."""
_EXACTLY = 0.01
"""Within this share, a slip of units is likelier than any other explanation."""
_LEAST_SLIP = 20
"""No slip of units changes a reading by less than this factor, which spares most lots the search."""
_WIDTHS = 3
"""A deviation lies within so many widths of the tolerance from zero."""
_FINE = 20
"""Only where the nominal is so many times the width can a deviation be told from a size."""
_SMALL = 2
"""A size under this with one limit, such as a roughness, may be as small as it likes."""
_ABSURD = 5
"""A size with one limit cannot be so many times larger or smaller than expected."""
_IN_MICRONS = 50, 3000
"""A runout in µm is this many times its limit in mm, if it is from 5 % to 300 % of the limit."""


class UnitSlip(NamedTuple):
    """The first reading that seems to be in another unit."""

    at: int
    key: str

    def ratio_to(self, expected: Message) -> Message:
        """As in: 25.4 times the expected 10, as if millimetres were taken for inches."""
        return Message(self.key, expected=expected)


def unit_slip(ratios: Floats) -> UnitSlip | None:
    """The first of these ratios, of a reading to its nominal, that is one between two units."""
    if not ((ratios < 1 / _LEAST_SLIP) | (ratios > _LEAST_SLIP)).any():
        return None
    for ratio, key in _UNIT_RATIOS.items():
        slipped = np.abs(ratios / ratio - 1) < _ABOUT
        if slipped.any():
            return UnitSlip(int(slipped.argmax()), key)
    return None


def refuse_slips(target: Target, all_series: list[Series]) -> None:
    """Raise an `InputError` at the first reading that cannot be one of this target."""
    for series in all_series:
        if not target.numeric:
            _refuse_unclear_words(target, series)
            continue
        if target.pattern and series.words is not None:
            _refuse(series, series.words == GO, "misread.word_for_size", gauge=f"{target.pattern.name}.gauge")
        if target.size and _has_fine_tolerance(target.size, series):
            _refuse_other_sign_or_origin(target.size, series)
        if target.size and target.size.basis == "file":
            continue
        _refuse_other_scale(target, series)
        if _is_never_negative(target):
            _refuse(series, series.values < -NOISE, "misread.negative", name=target.name)
            _refuse_microns(target.size, series)


def _has_fine_tolerance(size: Characteristic, series: Series) -> bool:
    """Whether the series is judged by two limits that are close together, as against their nominal."""
    if not size.expected or size.lower is None or size.upper is None:
        return False
    if size.basis == "file" and series.stated != Stated(size.nominal, size.lower, size.upper):
        return False
    return size.upper - size.lower <= abs(size.expected) / _FINE


def _refuse_other_sign_or_origin(size: Characteristic, series: Series) -> None:
    """Readings that are all just the nominal's negative, or all about as small as its tolerance."""
    at = np.flatnonzero(np.isfinite(series.values))
    if not len(at):
        return
    assert size.expected and size.lower is not None and size.upper is not None
    values, nominal = series.values[at], size.expected
    reach = _WIDTHS * (size.upper - size.lower)
    place, first = series.place(int(at[0])), float(values[0])
    if (np.abs(values + nominal) <= reach).all():
        raise refusal(place, "slip.sign", value=first, nominal=nominal)
    in_another_unit = any((np.abs(values / nominal / ratio - 1) < _EXACTLY).all() for ratio in _UNIT_RATIOS)
    if (np.abs(values) <= reach).all() and values.any() and not in_another_unit:
        raise refusal(
            place, "slip.deviations", value=first, name=size.name, nominal=nominal, size=nominal + first
        )


def _refuse_other_scale(target: Target, series: Series) -> None:
    """Readings in another unit. Between two limits any value is believed, but one limit proves little."""
    size, expected = target.size, target.expected
    if not expected:
        return
    ratios = series.values / expected
    within = _within_limits(size, series.values)
    if size is None or (size.lower is None) == (size.upper is None):
        _refuse_unit_slip(series, np.where(within, 1.0, ratios), expected)
    elif size.typical is not None or abs(expected) >= _SMALL:
        _refuse_unit_slip(series, ratios, expected)
        absurd = (ratios < 1 / _ABSURD) | (ratios > _ABSURD)
        _refuse(series, within & absurd, "misread.absurd", expected=float(expected))


def _refuse_unit_slip(series: Series, ratios: Floats, expected: float) -> None:
    if slip := unit_slip(ratios):
        raise refusal(
            series.place(slip.at),
            "misread.reading_in_other_unit",
            value=float(series.values[slip.at]),
            ratio=slip.ratio_to(Message("misread.the_expected", value=round(float(expected), 4))),
            cure=Message("misread.name_the_unit"),
        )


def _within_limits(size: Characteristic | None, values: Floats) -> Bools:
    if size is None or not size.limited:
        return np.zeros(len(values), bool)
    within = np.ones(len(values), bool)
    if size.lower is not None:
        within &= values >= size.lower
    if size.upper is not None:
        within &= values <= size.upper
    return within


def _is_never_negative(target: Target) -> bool:
    if target.size:
        return target.size.kind in ("magnitude", "range", "range_of_means")
    return target.kind == "position"


def _refuse_microns(size: Characteristic | None, series: Series) -> None:
    """Only if all readings but the zeros look so: one alone may be a very bad part."""
    if size is None or not size.upper or size.unit != "mm":
        return
    least, most = _IN_MICRONS
    in_microns = (series.values >= least * size.upper) & (series.values <= most * size.upper)
    if (in_microns | (series.values == 0)).all():
        cure = Message("misread.name_the_unit")
        _refuse(series, in_microns, "misread.microns", limit=float(size.upper), cure=cure)


def _refuse_unclear_words(target: Target, series: Series) -> None:
    words = or_zeros(series.words, series)
    if target.size and target.size.kind == "flag":
        is_answer = np.isin(words, (YES, NO)) | np.isin(series.values, (0, 1))
        _refuse(series, ~is_answer, "misread.no_answer", name=target.name)
    else:
        _refuse(series, ~np.isin(words, (GO, NO_GO)), "misread.no_attribute", name=target.name)


def _refuse(series: Series, wrong: Bools, key: str, **values: object) -> None:
    if wrong.any():
        at = int(wrong.argmax())
        raise refusal(series.place(at), key, value=float(series.values[at]), **values)
