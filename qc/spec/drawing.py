"""Limits that a drawing gives: its own dimensions, and those that override a standard."""

import re
import unicodedata
from collections.abc import Mapping, Sequence
from dataclasses import replace

from qc.core.errors import InputError, located
from qc.core.numbers import clean, plain
from qc.core.text import deviations_in, quoted, tidy
from qc.core.units import unit_named
from qc.plan import Characteristic
from qc.spec import model
from qc.standards import iso286
from qc.wording import Voice


def deviations(tolerance: str, nominal: float, unit: str = "mm") -> tuple[float, float]:
    """The lower and upper deviation of "±0.1", "0/-0.2" or a fit."""
    text = unicodedata.normalize("NFKC", tolerance).strip()
    if iso286.FIT.fullmatch(text):
        if unit != "mm":
            raise InputError(
                f"a fit such as {quoted(text)} is for sizes in mm; give the deviations as numbers"
            )
        return iso286.deviations(text, nominal)
    per_unit = 1
    if unit == "deg" and (sign := text[-1:]) in ("°", "′", "'"):
        text, per_unit = re.sub(rf"{sign}(?=\s*/|$)", "", text), 1 if sign == "°" else 60
    if (found := deviations_in(text)) and found[0] < found[1]:
        return found[0] / per_unit, found[1] / per_unit
    raise InputError(
        f'tolerance = {quoted(tolerance)} is not understood; write it as "±0.1", "+0.1/-0.05", "0/-0.2" '
        'or a fit such as "H7", with a sign on each deviation'
    )


def dimension(given: model.Dimension) -> Characteristic:
    """A `[[dimension]]`."""
    name = tidy(given.name)
    sized = any(value is not None for value in (given.nominal, given.tolerance, given.lower, given.upper))
    if given.attribute:
        if sized:
            raise InputError(
                "an attribute is go or no-go and has no nominal or limits; drop one or the other"
            )
        return Characteristic(name, "drawing", "go or no-go", basis="drawing", unit="", kind="attribute")
    if not sized:
        raise InputError("give nominal and tolerance, or lower and/or upper")
    blank = Characteristic(name, "drawing", "", basis="drawing", unit=_unit(given.unit or "mm"))
    return checked(_changed(blank, given))


def override(size: Characteristic, given: model.Limit) -> Characteristic:
    """A characteristic as `[limits.NAME]` leaves it."""
    if not size.numeric:
        raise InputError(f"{size.name} is an attribute, which takes no limits")
    if given == model.Limit():
        raise InputError("give lower, upper, tolerance or nominal")
    if given.unit is not None and _unit(given.unit) != size.unit:
        if size.limited or size.nominal is not None or size.unit == "mm":
            raise InputError(f"the limits of {size.name} are in {size.unit}; drop unit and give them so")
        size = replace(size, unit=_unit(given.unit))
    if given.nominal is not None and size.nominal is None and given == model.Limit(nominal=given.nominal):
        raise InputError(f"{size.name} has no nominal to move; add tolerance, or give lower and upper")
    return _in_place_of(size, _changed(size, given))


def with_overrides(
    sizes: Mapping[str, Characteristic], limits: Mapping[str, model.Limit], linked: Sequence[str]
) -> dict[str, Characteristic]:
    """Apply `[limits]`. A change to one of the `linked` sizes carries to the others."""
    result = dict(sizes)
    for name, given in limits.items():
        if name in linked:
            with located(f"[limits.{name}]"):
                drawn = override(sizes[name], given)
            for other in linked:
                if other != name:
                    result[other] = _carried(result[other], sizes[other], sizes[name], drawn)
    for name, given in limits.items():
        with located(f"[limits.{name}]"):
            result[name] = checked(override(result[name], given))
    return result


def checked(size: Characteristic) -> Characteristic:
    if size.lower is not None and size.upper is not None and size.lower > size.upper:
        raise InputError(
            f"the lower limit {plain(size.lower)} lies above the upper limit {plain(size.upper)}; "
            "lower and upper are absolute sizes, and deviations go in tolerance"
        )
    return size


def _unit(text: str) -> str:
    return unit_named(text) or tidy(text)


def _changed(size: Characteristic, given: model.Limit) -> Characteristic:
    nominal, lower, upper, words = size.nominal, size.lower, size.upper, []
    if given.nominal is not None:
        if nominal is not None:
            shift = given.nominal - nominal
            lower, upper = (None if limit is None else clean(limit + shift) for limit in (lower, upper))
        nominal = given.nominal
        words.append(f"nominal {plain(nominal)}")
    if given.tolerance is not None:
        if given.lower is not None or given.upper is not None:
            raise InputError("give either tolerance, or lower and upper, not both")
        if nominal is None:
            raise InputError("a tolerance needs a nominal; add nominal, or give lower and upper")
        lower, upper = (clean(nominal + d) for d in deviations(given.tolerance, nominal, size.unit))
        words.append(f"{plain(nominal)} {tidy(given.tolerance)} = {plain(lower)} to {plain(upper)}")
    for word, limit in (("lower", given.lower), ("upper", given.upper)):
        if limit is not None:
            _refuse_deviation(word, limit, nominal)
            words.append(f"{word} limit {plain(limit)}")
    lower = lower if given.lower is None else given.lower
    upper = upper if given.upper is None else given.upper
    words = words[1:] if given.tolerance is not None and given.nominal is not None else words
    return replace(size, nominal=nominal, lower=lower, upper=upper, derivation="drawing: " + ", ".join(words))


def _refuse_deviation(word: str, limit: float, nominal: float | None) -> None:
    """`lower = -0.2` beside a nominal of 32 would let every undersize part through."""
    if nominal is not None and nominal > 0 and (limit < 0 or (word == "upper" and limit < nominal / 2)):
        raise InputError(
            f"{word} = {plain(limit)} looks like a deviation from the nominal {plain(nominal)}, but lower and"
            ' upper are absolute sizes; write the size itself, or use tolerance = "+0.1/-0.2"'
        )


def _in_place_of(standard: Characteristic, drawn: Characteristic) -> Characteristic:
    still_wanted = drawn.lower is None if standard.wants_lower else not drawn.limited
    standard_said = standard.clause != "drawing"
    return replace(
        drawn,
        basis="drawing",
        clause=(
            f"drawing; {standard.clause}"
            if standard.basis != "drawing" and standard_said
            else standard.clause
        ),
        derivation=Voice().text(drawn.derivation)
        + (f"; in place of: {Voice().text(standard.derivation)}" if standard_said else ""),
        wants=standard.wants if still_wanted else "",
        overridden=True,
    )


def _carried(
    size: Characteristic, standard: Characteristic, source: Characteristic, drawn: Characteristic
) -> Characteristic:
    """`size`, moved as the drawing moved `source`. Linked sizes share their deviations."""
    assert standard.nominal is not None and source.nominal is not None
    step = standard.nominal - source.nominal
    nominal, lower, upper = (
        own if new is None or new == old else clean(new + step)
        for own, old, new in (
            (size.nominal, source.nominal, drawn.nominal),
            (size.lower, source.lower, drawn.lower),
            (size.upper, source.upper, drawn.upper),
        )
    )
    derivation = f"drawing: the change to {source.name}, carried over"
    return _in_place_of(size, replace(size, nominal=nominal, lower=lower, upper=upper, derivation=derivation))
