"""Whether the pitches of a sprocket are off as by eccentricity, or by one tooth."""

import math
from collections.abc import Iterator
from dataclasses import replace
from typing import NamedTuple

import numpy as np

from qc.core.arrays import Bools, Floats, Ints, chosen
from qc.core.numbers import NOISE
from qc.judge import limits
from qc.result import PASS, Measured, RawReadings, Result
from qc.studies import chance
from qc.studies.diagnosis.fault import Cause, Correctable, Fault, Gain, of_the_lot, shown, that_matter
from qc.wording import Message

_FEWEST_PITCHES = 6
_FIGURES_OF_ONE, _FIGURES_OF_BOTH = 3, 5
"""What a fit takes from the degrees of freedom: the mean, and each shape's size and place."""
_ROUNDS = 4
_LEAST_SCATTER = 1 / 20
"""Of the limit. Coarse readings may show no scatter at all, which must not make a bad tooth of one step."""


class _Shape(NamedTuple):
    """One shape of error, fitted to the pitches of each part."""

    effect: Floats
    """By part and pitch."""
    place: Ints
    """The pitch at which it starts."""


def of_pitches(result: Result, row: Measured, pitches: RawReadings | None, level: float) -> list[Fault]:
    """From the parts whose every pitch was read once. They are taken to be in order round the sprocket."""
    outline = result.plan.outline
    if pitches is None or outline is None or outline.gaps < _FEWEST_PITCHES or row.size.upper is None:
        return []
    has_value = np.isfinite(pitches.values)
    studied = np.bincount(pitches.parts[has_value], minlength=len(result.parts)) == outline.gaps
    if not studied.any():
        return []
    taken = has_value & studied[pitches.parts]
    values = pitches.values[taken][np.argsort(pitches.parts[taken], kind="stable")].reshape(-1, outline.gaps)
    errors = values - values.mean(axis=1, keepdims=True)
    limit = row.size.upper - limits.guard_band(result.plan, row.name)

    def passing_without(effect: Floats) -> Bools:
        return of_the_lot(studied, np.ptp(errors - effect, axis=1) <= limit + NOISE)

    before = (row.verdict == PASS) & studied
    ids = chosen(result.parts, studied)
    candidates = _candidates(row, row.size.upper, errors, ids, level / len(ids))
    return list(that_matter(candidates, Gain(studied=studied, before=before, after=before), passing_without))


def _candidates(
    row: Measured, limit: float, errors: Floats, ids: list[str], level: float
) -> Iterator[Correctable[Floats]]:
    """Each shape counts on the parts on which it is beyond chance."""
    wave, tooth = _wave(errors), _one_tooth(errors)
    is_a_wave = (wave.effect**2).sum(axis=1) >= (tooth.effect**2).sum(axis=1)
    larger = np.where(is_a_wave[:, None], wave.effect, tooth.effect)
    is_real = _is_real(larger, errors - larger, _FIGURES_OF_ONE, limit, level)

    wave_of_both, tooth_of_both = _both(errors)
    left = errors - wave_of_both.effect - tooth_of_both.effect
    has_both = _is_real(wave_of_both.effect, left, _FIGURES_OF_BOTH, limit, level)
    has_both &= _is_real(tooth_of_both.effect, left, _FIGURES_OF_BOTH, limit, level)
    places_of_teeth = np.where(has_both, tooth_of_both.place, tooth.place)

    shapes = ((Cause.ECCENTRICITY, is_a_wave, wave_of_both), (Cause.TOOTH, ~is_a_wave, tooth_of_both))
    for cause, is_the_larger, of_both in shapes:
        which = has_both | (is_real & is_the_larger)
        if not which.any():
            continue
        effect = np.where(has_both[:, None], of_both.effect, larger)
        parts, amount = chosen(ids, which), float(np.abs(effect[which]).max(axis=1).mean())
        said = {"name": row.name, "parts": parts, "n": len(parts), "amount": shown(amount)}
        said["alone"] = "" if has_both.any() else Message(f"diagnosis.only_{cause}")
        fault = Fault(
            name=row.name,
            cause=cause,
            figures={"amount": amount, "parts": [*parts]},
            statement=Message(f"diagnosis.{cause}", **said),
            share=float(np.ptp(effect[which], axis=1).mean()) / limit,
        )
        places = set(places_of_teeth[which].tolist())
        if cause is Cause.TOOTH and len(places) == 1:
            pitch = places.pop() + 1
            statement = Message("diagnosis.tooth_at", pitch=pitch, **said)
            fault = replace(fault, figures={**fault.figures, "pitch": pitch}, statement=statement)
        yield Correctable(fault, effect * which[:, None])


def _is_real(effect: Floats, left: Floats, figures: int, limit: float, level: float) -> Bools:
    """By part. `left` is what remains once so many figures were fitted."""
    count = effect.shape[1]
    stdev = np.maximum(np.sqrt((left**2).sum(axis=1) / (count - figures)), _LEAST_SCATTER * limit)
    return chance.is_beyond(np.sqrt((effect**2).sum(axis=1)), stdev, count - figures, level / (2 * count))


def _both(errors: Floats) -> tuple[_Shape, _Shape]:
    """A wave and a tooth together, each fitted in turn to what the other leaves."""
    wave = _wave(errors)
    for _ in range(_ROUNDS):
        tooth = _one_tooth(errors - wave.effect)
        wave = _wave(errors - tooth.effect)
    return wave, tooth


def _wave(errors: Floats) -> _Shape:
    """One rise and fall in a turn: the first harmonic."""
    count = errors.shape[1]
    turn = np.exp(2j * math.pi * np.arange(count) / count)
    amplitude = errors @ np.conj(turn) * 2 / count
    effect = (amplitude[:, None] * turn).real
    return _Shape(effect, effect.argmax(axis=1))


def _one_tooth(errors: Floats) -> _Shape:
    """A tooth out of place lengthens one pitch and shortens the next. A thick or thin one alters one."""
    count = errors.shape[1]
    alone = np.eye(count) - 1 / count
    shapes = np.vstack([alone, alone - np.roll(alone, 1, axis=1)])
    shapes /= np.linalg.norm(shapes, axis=1, keepdims=True)
    amounts = errors @ shapes.T
    best = np.abs(amounts).argmax(axis=1)
    return _Shape(np.take_along_axis(amounts, best[:, None], axis=1) * shapes[best], best % count)
