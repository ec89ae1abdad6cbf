"""Limits that a drawing gives: its own dimensions, and those that override a standard."""

import re
import unicodedata
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass, replace

from qc.core.errors import InputError
from qc.core.numbers import clean, plain
from qc.core.text import deviations_in, tidy
from qc.core.units import unit_named
from qc.plan import Characteristic
from qc.spec import model
from qc.spec.faults import Faults, FieldError, about
from qc.standards import iso286
from qc.wording import Figure, Message

DRAWING = "drawing"
"""The clause of a limit that no standard gives."""

_PER_DEGREE = {"°": 1, "′": 60, "'": 60}
_NARROW = 0.2
"""A size whose upper limit is within this share of its nominal hardly has a tolerance down to zero."""
_LIMIT_KEYS = ("nominal", "tolerance", "lower", "upper")


@dataclass(frozen=True, kw_only=True)
class Override:
    """A `[limits.NAME]`."""

    name: str
    given: model.Limit
    faults: Faults
    """The view from its table."""


def is_fit(tolerance: object) -> bool:
    """Whether a tolerance is one of ISO 286, such as H7."""
    return isinstance(tolerance, str) and bool(iso286.FIT.fullmatch(_normal(tolerance)))


def deviations(tolerance: str, nominal: float, unit: str = "mm") -> tuple[float, float]:
    """The lower and upper deviation of "±0.1", "0/-0.2" or a fit."""
    text = _normal(tolerance)
    if is_fit(text):
        if unit != "mm":
            raise FieldError("tolerance", Message("spec_limit.fit_unit", fit=text))
        with about("tolerance"):
            return iso286.deviations(text, nominal)

    per_unit = 1
    if unit == "deg" and text[-1:] in _PER_DEGREE:
        per_unit = _PER_DEGREE[text[-1]]
        text = re.sub(rf"{text[-1]}(?=\s*/|$)", "", text)
    found = deviations_in(text)
    if found is None or found[0] >= found[1]:
        raise FieldError("tolerance", Message("spec_limit.tolerance", text=tolerance))
    return found[0] / per_unit, found[1] / per_unit


def dimension(given: model.Dimension) -> Characteristic:
    """A `[[dimension]]`."""
    blank = Characteristic(name=tidy(given.name or ""), clause=DRAWING, derivation="", basis="drawing")
    has_limits = any(getattr(given, key) is not None for key in _LIMIT_KEYS)
    if given.attribute:
        if has_limits:
            raise FieldError("attribute", Message("spec_limit.attribute_with_limits"))
        return replace(blank, derivation=Message("drawn.attribute"), unit="", kind="attribute")
    if not has_limits:
        raise InputError(Message("spec_limit.no_limits"))
    return checked(changed(replace(blank, unit=_unit(given.unit or "mm")), given))


def override(size: Characteristic, given: model.Limit) -> Characteristic:
    """A characteristic as `[limits.NAME]` leaves it."""
    if not size.numeric:
        raise InputError(Message("spec_limit.is_attribute", name=size.name))
    if given == model.Limit():
        raise InputError(Message("spec_limit.empty"))
    if given.unit is not None:
        size = _in_unit(size, _unit(given.unit))
    if given.nominal is not None and size.nominal is None and given == model.Limit(nominal=given.nominal):
        raise FieldError("nominal", Message("spec_limit.no_nominal_to_move", name=size.name))
    return _in_place_of(size, changed(size, given))


def with_overrides(
    sizes: dict[str, Characteristic], overrides: Sequence[Override], linked: Sequence[str]
) -> dict[str, Characteristic]:
    """Apply `[limits]`. A change to one of the `linked` sizes first carries to the others."""
    result = dict(sizes)

    def carry(source: Override) -> None:
        drawn = source.faults.attempt(lambda: override(sizes[source.name], source.given))
        for other in linked:
            if drawn and other != source.name:
                result[other] = _carried(result[other], sizes[other], sizes[source.name], drawn)

    def apply(own: Override) -> None:
        if drawn := own.faults.attempt(lambda: checked(override(result[own.name], own.given))):
            result[own.name] = drawn

    for entry in overrides:
        if entry.name in linked:
            carry(entry)
    for entry in overrides:
        if entry.faults.sound():
            apply(entry)
    return result


def checked(size: Characteristic) -> Characteristic:
    """The same, unless its limits are crossed."""
    if size.lower is not None and size.upper is not None and size.lower > size.upper:
        raise InputError(Message("spec_limit.crossed", lower=size.lower, upper=size.upper))
    return size


def doubtful_zeros(sizes: Iterable[Characteristic]) -> Iterator[Message]:
    """`lower = 0` beside a nominal of 32 and an upper limit of 32.2 was probably meant as a deviation."""
    for size in sizes:
        if size.lower != 0 or not size.nominal or size.nominal < 0:
            continue
        if size.upper is None or size.upper - size.nominal < _NARROW * size.nominal:
            yield Message("spec_limit.doubtful_zero", name=size.name, nominal=size.nominal)


def changed(size: Characteristic, given: model.Limit) -> Characteristic:
    """With the drawing's nominal and limits, and a derivation that states only these."""
    steps = []
    if given.nominal is not None:
        size = _moved(size, given.nominal)
        steps.append(Message("drawn.nominal", value=given.nominal))
    if given.tolerance is not None:
        return _toleranced(size, given.tolerance, given)
    if given.lower is not None:
        _refuse_deviation("lower", given.lower, size.nominal)
        size = replace(size, lower=given.lower)
        steps.append(Message("drawn.lower", value=given.lower))
    if given.upper is not None:
        _refuse_deviation("upper", given.upper, size.nominal)
        size = replace(size, upper=given.upper)
        steps.append(Message("drawn.upper", value=given.upper))
    return replace(size, derivation=Message("drawn.stated", steps=steps))


def _normal(tolerance: str) -> str:
    """A word processor turns the sign for minutes into a curly quote."""
    return unicodedata.normalize("NFKC", tolerance).strip().replace("’", "′")


def _unit(text: str) -> str:
    return unit_named(text) or tidy(text)


def _in_unit(size: Characteristic, unit: str) -> Characteristic:
    """Only a size of which the standard says nothing, such as a hardness, can change its unit."""
    if unit != size.unit and (size.limited or size.nominal is not None or size.unit == "mm"):
        raise FieldError("unit", Message("spec_limit.unit", name=size.name, unit=size.unit))
    return replace(size, unit=unit)


def _moved(size: Characteristic, nominal: float) -> Characteristic:
    """The limits move with the nominal."""
    if size.nominal is not None:
        shift = nominal - size.nominal
        if size.lower is not None:
            size = replace(size, lower=clean(size.lower + shift))
        if size.upper is not None:
            size = replace(size, upper=clean(size.upper + shift))
    return replace(size, nominal=nominal)


def _toleranced(size: Characteristic, tolerance: str, given: model.Limit) -> Characteristic:
    if given.lower is not None or given.upper is not None:
        raise FieldError("tolerance", Message("spec_limit.both"))
    if size.nominal is None:
        raise FieldError("nominal", Message("spec_limit.needs_nominal"))
    low, high = deviations(tolerance, size.nominal, size.unit)
    lower, upper = clean(size.nominal + low), clean(size.nominal + high)
    derivation = Message(
        "drawn.toleranced", nominal=size.nominal, tolerance=Figure(tidy(tolerance)), lower=lower, upper=upper
    )
    return replace(size, lower=lower, upper=upper, derivation=derivation)


def _refuse_deviation(key: str, limit: float, nominal: float | None) -> None:
    """`lower = -0.2` beside a nominal of 32 would let every undersize part through."""
    if nominal is None or nominal <= 0:
        return
    if limit < 0 or (key == "upper" and limit < nominal / 2):
        raise FieldError(key, Message("spec_limit.deviation", key=key, limit=plain(limit), nominal=nominal))


def _in_place_of(standard: Characteristic, drawn: Characteristic) -> Characteristic:
    """`drawn`, with a clause and a derivation that also say what it replaces."""
    clause, derivation = standard.clause, drawn.derivation
    if standard.clause != DRAWING:
        derivation = Message("drawn.in_place_of", drawn=derivation, standard=standard.derivation)
        if standard.basis != "drawing":
            clause = f"{DRAWING}; {clause}"
    wants = standard.wants if _still_wanting(standard, drawn) else ""
    drawn = replace(drawn, wants=wants, annex=None)
    return replace(drawn, basis="drawing", clause=clause, derivation=derivation, overridden=True)


def _still_wanting(standard: Characteristic, drawn: Characteristic) -> bool:
    """Whether the drawing leaves open what the standard could not give."""
    if standard.lacks:
        return any(getattr(drawn, side) == getattr(standard, side) for side in standard.lacks)
    return not drawn.limited


def _carried(
    size: Characteristic, standard: Characteristic, source: Characteristic, drawn: Characteristic
) -> Characteristic:
    """`size`, moved as the drawing moved `source` to `drawn`. Linked sizes share their deviations."""
    assert standard.nominal is not None and source.nominal is not None
    step = standard.nominal - source.nominal

    def following(own: float | None, old: float | None, new: float | None) -> float | None:
        if new is None or new == old:
            return own
        return clean(new + step)

    moved = replace(
        size,
        nominal=following(size.nominal, source.nominal, drawn.nominal),
        lower=following(size.lower, source.lower, drawn.lower),
        upper=following(size.upper, source.upper, drawn.upper),
        derivation=Message("drawn.carried", name=source.name),
    )
    return _in_place_of(size, moved)
