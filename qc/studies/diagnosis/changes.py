"""The faults of a pattern that its parts do not all share: a hole that is off on some, or a drift."""

import math
from dataclasses import replace

import numpy as np

from qc.core.arrays import Bools, Points, chosen
from qc.plan import Pattern
from qc.studies import chance
from qc.studies.diagnosis import levels
from qc.studies.diagnosis.fault import LARGE_SHARE, WAYS_TO_POINT, Cause, Correctable, Fault, shown, way
from qc.studies.motions import Motion
from qc.studies.placing import Placed
from qc.wording import Message

_SEPARATION = 6
"""In standard deviations. Two groups of parts that lie so far apart are no accident."""
_NEAR_TRUE = 0.25
"""Of the error of the parts that are off. The others' mean error must be less."""
_FEWEST_OFF, _FEWEST_IN_PLACE = 3, 2
_SHARE_OF_STRAYS = 0.25
"""Fewer parts that are off are strays."""
_LEAST_SCATTER = 1 / 40
"""In Δ."""


def among_parts(pattern: Pattern, placed: Placed, ids: list[str], level: float) -> Correctable[Points] | None:
    """Its effect is by part and hole. `ids` are those of the located parts."""
    if len(ids) < _FEWEST_OFF + _FEWEST_IN_PLACE:
        return None
    return _hole_of_some_parts(pattern, placed, ids) or _drift(pattern, placed, ids, level)


def _hole_of_some_parts(pattern: Pattern, placed: Placed, ids: list[str]) -> Correctable[Points] | None:
    """As when a drill bush slips in the middle of a run."""
    variances = placed.errors.var(axis=0)
    hole = int(variances.argmax())
    causes = replace(placed.causes, holes=tuple({*placed.causes.holes, hole}))
    if len(causes.holes) > placed.motions.most_holes:
        return None
    errors = placed.motions.fitted(causes, placed.errors)[1][:, hole]
    is_off = _nearer_the_far_group(errors)
    count = int(is_off.sum())
    if count < _FEWEST_OFF or count <= _SHARE_OF_STRAYS * len(ids) or len(ids) - count < _FEWEST_IN_PLACE:
        return None

    error, others = complex(errors[is_off].mean()), complex(errors[~is_off].mean())
    stdev = math.sqrt(float((np.abs(errors - np.where(is_off, error, others)) ** 2).mean()) / 2)
    is_clear = abs(error) > max(_SEPARATION * stdev, LARGE_SHARE * pattern.delta)
    if not is_clear or abs(others) > _NEAR_TRUE * abs(error):
        return None
    parts = chosen(ids, is_off)
    fault = Fault(
        name=pattern.name,
        cause=Cause.HOLE,
        figures={"hole": hole + 1, "dx": error.real, "dy": error.imag, "parts": [*parts]},
        statement=Message(
            "diagnosis.hole_of_some", name=pattern.name, hole=hole + 1, way=way(error), parts=parts, n=count
        ),
        share=abs(error) / pattern.delta,
    )
    return Correctable(fault, error * np.outer(is_off, np.arange(len(pattern.points)) == hole))


def _nearer_the_far_group(errors: Points) -> Bools:
    """Nearer to the typical one of the largest errors than to none."""
    largest = errors[np.argsort(np.abs(errors))[-max(len(errors) // 4, _FEWEST_OFF) :]]
    far = complex(np.median(largest.real), np.median(largest.imag))
    return np.asarray(np.abs(errors - far) < np.abs(errors))


def _drift(pattern: Pattern, placed: Placed, ids: list[str], level: float) -> Correctable[Points] | None:
    """Of the whole pattern, against its datum."""
    if Motion.SHIFT not in placed.motions.of or len(ids) < levels.FEWEST_PARTS:
        return None
    usual, shifts = ~placed.strays, placed.errors.mean(axis=1)
    trend = complex(np.linspace(-0.5, 0.5, len(shifts))[usual] @ (shifts[usual] - shifts[usual].mean()))
    direction = trend / abs(trend) if trend else 1
    change = levels.change_of((shifts / direction).real, usual)
    if abs(change.amount) <= LARGE_SHARE * pattern.delta:
        return None
    error = change.standard_error(_LEAST_SCATTER * pattern.delta, usual)
    if not chance.is_beyond(
        change.amount, error, int(usual.sum()) - 2, level / WAYS_TO_POINT / change.places
    ):
        return None

    move = change.amount * direction
    key, part = "diagnosis.pattern_drift", ""
    if change.first_after is not None:
        key, part = "diagnosis.pattern_step", ids[change.first_after]
    fault = Fault(
        name=pattern.name,
        cause=Cause.DRIFT,
        figures={"amount": abs(move), "dx": move.real, "dy": move.imag},
        statement=Message(key, name=pattern.name, amount=shown(abs(move)), way=way(move), part=part),
        share=abs(move) / pattern.delta,
    )
    since_the_first = change.shape - change.shape[0]
    return Correctable(fault, np.outer(move * since_the_first, np.ones(len(pattern.points))))
