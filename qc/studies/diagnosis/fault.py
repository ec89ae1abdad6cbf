"""A fault of one size or pattern, and what its correction would do."""

import math
from collections.abc import Callable, Iterable, Iterator
from dataclasses import dataclass, replace
from enum import StrEnum
from typing import Generic, TypeVar

import numpy as np

from qc.core.arrays import Bools, Floats, Points
from qc.core.numbers import NOISE, decimals_for
from qc.wording import Message

LARGE_SHARE = 0.25
"""Of the tolerance. A fault that takes more matters, though no part fails by it."""
WAYS_TO_POINT = 4
"""An error is tested along its own direction, which chance may choose. Its level is that much less."""
_MINOR = 0.2
"""Of an error. A sentence leaves out a direction that has less of it."""
_DIGITS_SHOWN = 2
_LEAST_DECIMALS = 2

Values = TypeVar("Values", Floats, Points)


class Cause(StrEnum):
    """The values stand in the JSON."""

    HOLE = "hole"
    SHIFT = "shift"
    TURN = "turn"
    SCALE = "scale"
    OVAL = "oval"
    OFFSET = "offset"
    DRIFT = "drift"
    STRAY = "stray"
    SCATTER = "scatter"
    ECCENTRICITY = "eccentricity"
    TOOTH = "tooth"


@dataclass(frozen=True, kw_only=True)
class Gain:
    """Each array runs over the lot's parts."""

    studied: Bools
    before: Bools
    """The parts that pass this check as they are."""
    after: Bools
    """Those that would, with this fault corrected, and those before it."""
    follows_another: bool = False
    by_gauge: bool = False
    """The gauge was computed for it, though the element check decides these parts."""


@dataclass(frozen=True, kw_only=True)
class Fault:
    """`figures` are as measured less nominal."""

    name: str
    cause: Cause
    figures: dict[str, float | list[str]]
    statement: Message
    share: float
    """How much of the tolerance it takes; 0 where there is no width to take from."""
    gain: Gain | None = None
    """None where no setting corrects it."""


@dataclass(frozen=True)
class Correctable(Generic[Values]):
    """A fault that is beyond chance, and by how much it moves the values of each studied part."""

    fault: Fault
    effect: Values


def that_matter(
    candidates: Iterable[Correctable[Values]], now: Gain, passing_without: Callable[[Values], Bools]
) -> Iterator[Fault]:
    """The largest first, each corrected on top of those before. It matters if it is large or saves a part."""
    effects: list[Values] = []
    passing = now.after
    for candidate in sorted(candidates, key=lambda one: -float(np.abs(one.effect).max())):
        after = passing_without(sum(effects, candidate.effect))
        if candidate.fault.share > LARGE_SHARE or after.sum() > passing.sum():
            follows_another = now.follows_another or bool(effects)
            yield replace(candidate.fault, gain=replace(now, after=after, follows_another=follows_another))
            effects.append(candidate.effect)
            passing = after


def passing_after(corrected: list[Fault], now: Gain) -> Bools:
    """The parts that pass once all the faults that matter are corrected."""
    if corrected and corrected[-1].gain:
        return corrected[-1].gain.after
    return now.after


def of_strays(name: str, parts: list[str], told_as: str) -> Fault:
    """These parts lie apart from the rest. `told_as` is the reading that its sentence names."""
    statement = Message("diagnosis.stray", name=told_as, parts=parts, n=len(parts))
    return Fault(name=name, cause=Cause.STRAY, figures={"parts": [*parts]}, statement=statement, share=0)


def of_the_lot(studied: Bools, marks: Bools) -> Bools:
    """Marks of the studied parts, at their places among all parts."""
    placed = np.zeros(len(studied), bool)
    placed[studied] = marks
    return placed


def shown(amount: float) -> float:
    """Without its sign, and with no more digits than an estimate deserves."""
    size = abs(float(amount))
    return round(size, _decimals(size))


def shown_at_least(amount: float) -> float:
    """As `shown`, but rounded up, so that a correction by this much suffices."""
    scale = 10.0 ** _decimals(amount)
    return math.ceil((amount - NOISE) * scale) / scale


def _decimals(size: float) -> int:
    return max(decimals_for(size, _DIGITS_SHOWN), _LEAST_DECIMALS)


def way(error: complex) -> Message:
    """As "0.36 mm too far in +y"."""
    ways = [
        Message("diagnosis.way", amount=shown(amount), sign="+" if amount > 0 else "−", axis=axis)
        for axis, amount in (("x", error.real), ("y", error.imag))
        if abs(amount) > _MINOR * abs(error)
    ]
    return ways[0] if len(ways) == 1 else Message("diagnosis.both_ways", x=ways[0], y=ways[1])


def signed_key(key: str, amount: float) -> str:
    """The wording for an amount above zero, or for one below."""
    return f"diagnosis.{key}_{'over' if amount > 0 else 'under'}"
