"""The computed gauge: the placing of a pattern that leaves the most room at its worst hole (TCVN 3209 1.4).

Every function takes all parts at once, as arrays by part and hole.
"""

import math
from collections.abc import Callable

import numpy as np

from qc.arrays import Floats, Points
from qc.plan import Datum

_PRECISION = 1e-7
_PRECISION_AT_ZERO = 1e-10
"""Where the margin is so near zero that it decides the verdict."""
_MOST_STEPS = 900
_TURNS = 12
"""Starting angles for a part so far off that least squares may lead to the wrong valley."""
_CELLS_AT_ONCE = 15_000


def fit(
    measured: Points, nominal: Points, allowed: Floats, datum: Datum, centre: complex = 0j
) -> tuple[Floats, Points]:
    """Each part's margin, and where its axes lie from their true positions in the best placing."""
    if datum == "planes":
        offsets = measured - nominal
    elif datum == "plane":
        offsets = _slid(measured - nominal, allowed)
    else:
        start = aligned(measured, nominal, centre if datum == "centre" else None)
        pivot = centre if datum == "centre" else complex(nominal.mean())
        step = max(_CELLS_AT_ONCE // len(nominal), 1)
        solve = _turned if datum == "centre" else _floated
        pieces = [
            _best_of_turns(solve, start[at : at + step] - pivot, nominal - pivot, allowed[at : at + step])
            for at in range(0, len(start), step)
        ]
        offsets = np.concatenate(pieces) if pieces else measured
    return _margin(offsets, allowed), offsets


def aligned(measured: Points, nominal: Points, pivot: complex | None = None) -> Points:
    """The points after the least-squares slide and turn; with a pivot, after the turn about it. NaN is left out."""
    present = ~np.isnan(measured)
    count = np.maximum(present.sum(axis=1, keepdims=True), 1)
    own = np.nansum(measured, axis=1, keepdims=True) / count if pivot is None else pivot
    true = (nominal * present).sum(axis=1, keepdims=True) / count if pivot is None else pivot
    turn = np.angle(np.nansum((nominal - true) * np.conj(measured - own), axis=1, keepdims=True))
    moved: Points = (measured - own) * np.exp(1j * turn) + true
    return moved


def lowest(height: Callable[[Floats], Floats], reach: Floats) -> Floats:
    """Where, within ±reach, each of many one-valley functions is lowest: a golden-section search."""
    share = (math.sqrt(5) - 1) / 2
    low, high = -reach, reach
    left, right = high - share * (high - low), low + share * (high - low)
    at_left, at_right = height(left), height(right)
    for _ in range(64):
        falls = at_left <= at_right
        low, high = np.where(falls, low, left), np.where(falls, right, high)
        new = np.where(falls, high - share * (high - low), low + share * (high - low))
        at_new = height(new)
        left, right = np.where(falls, new, right), np.where(falls, left, new)
        at_left, at_right = np.where(falls, at_new, at_right), np.where(falls, at_left, at_new)
    return (low + high) / 2


def _margin(offsets: Points, allowed: Floats) -> Floats:
    margin: Floats = (allowed - np.abs(offsets)).min(axis=1)
    return margin


def _slid(offsets: Points, allowed: Floats) -> Points:
    offsets = offsets - offsets.real.mean(axis=1, keepdims=True)
    slide = lowest(lambda x: -_margin(offsets + x[:, None], allowed), np.abs(offsets.real).max(axis=1))
    return np.asarray(offsets + slide[:, None])


def _best_of_turns(
    solve: Callable[[Points, Points, Floats], Points], points: Points, true: Points, allowed: Floats
) -> Points:
    offsets = solve(points, true, allowed)
    far = np.flatnonzero(np.abs(points - true).max(axis=1) > 0.15 * _radius(true))
    for turn in range(-_TURNS // 2, _TURNS // 2) if len(far) else ():
        start = points[far] * np.exp(2j * np.pi * turn / _TURNS) if turn else offsets[far] + true
        other = solve(start, true, allowed[far])
        better = _margin(other, allowed[far]) > _margin(offsets[far], allowed[far])
        offsets[far[better]] = other[better]
    return offsets


def _radius(true: Points) -> float:
    return max(float(np.sqrt(np.mean(np.abs(true) ** 2))), 1e-9)


def _reach(points: Points, true: Points, allowed: Floats) -> Floats:
    """No better placing moves the holes further than this from where they are, as a root mean square."""
    slack = allowed - _margin(points - true, allowed)[:, None]
    reach: Floats = np.sqrt(np.mean(slack**2, axis=1)) + np.sqrt(np.mean(np.abs(points - true) ** 2, axis=1))
    return reach


def _turned(points: Points, true: Points, allowed: Floats) -> Points:
    reach = np.minimum(1.2 * _reach(points, true, allowed) / _radius(true), 2 * np.pi / _TURNS)
    turn = lowest(lambda angle: -_margin(points * np.exp(1j * angle)[:, None] - true, allowed), reach)
    return np.asarray(points * np.exp(1j * turn)[:, None] - true)


def _floated(points: Points, true: Points, allowed: Floats) -> Points:
    """The ellipsoid method, on the slide in x and y and on the turn as an arc at the pattern's radius.

    An ellipsoid holds the best placing. The worst hole at its centre shows which half cannot, and a
    smaller ellipsoid is laid round the other, until none of it can be better by more than the precision.
    """
    radius, count = _radius(true), len(points)
    shape = np.eye(3)[:, :, None] * (_reach(points, true, allowed) + 1e-12)
    here, best = np.zeros((3, count)), np.zeros((3, count))
    least, live = np.full(count, np.inf), np.arange(count)
    own, room = points.T.copy(), allowed.T.copy()
    for _ in range(_MOST_STEPS):
        arms = own * np.exp(1j / radius * here[2])
        offsets = arms + (here[0] + 1j * here[1]) - true[:, None]
        excesses = np.sqrt(offsets.real**2 + offsets.imag**2) - room
        at = excesses.argmax(axis=0), np.arange(len(live))
        excess, offset = excesses[at], offsets[at]
        improved = excess < least
        least = np.minimum(least, excess)
        best[:, live[improved]] = here[:, improved]
        outward = offset / np.maximum(np.abs(offset), 1e-300)
        slope = outward.real, outward.imag, (outward * np.conj(arms[at])).imag / radius
        along = shape[0] * slope[0] + shape[1] * slope[1] + shape[2] * slope[2]
        extent = np.sqrt((along**2).sum(axis=0))
        open_ = extent > np.where(np.abs(least) < 10 * _PRECISION, _PRECISION_AT_ZERO, _PRECISION)
        along *= open_ / np.maximum(extent, 1e-300)
        depth = np.minimum(0.9 * (excess - least) / np.maximum(extent, 1e-300), 0.6) * open_
        axis = shape[:, 0] * along[0] + shape[:, 1] * along[1] + shape[:, 2] * along[2]
        here -= (1 + 3 * depth) / 4 * axis
        across = np.where(open_, np.sqrt(9 / 8 * (1 - depth**2)), 1.0)
        shape = across * shape + (0.75 * (1 - depth) - across) * axis[:, None] * along
        if open_.sum() < 0.8 * len(live):
            live, own = live[open_], own.compress(open_, axis=-1)
            least, here, shape, room = (
                array.compress(open_, axis=-1) for array in (least, here, shape, room)
            )
            if not len(live):
                break
    found = points * np.exp(1j / radius * best[2])[:, None] + (best[0] + 1j * best[1])[:, None] - true
    # Where one hole has far less bonus than the rest, the best placing is the one that centres it.
    centred = found - np.take_along_axis(found, allowed.argmin(axis=1)[:, None], axis=1)
    better = _margin(centred, allowed) > _margin(found, allowed)
    return np.asarray(np.where(better[:, None], centred, found))
