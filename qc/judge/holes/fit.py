"""The computed gauge: the placing of a pattern that leaves the most room at its worst hole (TCVN 3209 1.4).

Every function takes all parts at once, as arrays by part and hole.
"""

import math
from collections.abc import Callable

import numpy as np

from qc.core.arrays import Floats, Points
from qc.plan import Datum

_PRECISION = 5e-7
_PRECISION_AT_ZERO = 1e-10
"""Where the margin is so near zero that it decides the verdict."""
_MOST_STEPS = 900
_TURNS = 12
"""Starting angles for a part so far off that least squares may lead to the wrong valley."""
_FAR_OFF = 0.15
"""A part is so far off if a hole is out by this share of the pattern's radius."""
_CELLS_AT_ONCE = 60000
"""So many holes are fitted together, which keeps the arrays in the processor's cache."""
_GOLDEN_STEPS = 64
"""They narrow a search to 10⁻¹³ of its reach."""
_TURN_ALLOWANCE = 1.2
"""The search for a turn goes a little beyond its bound, which takes an arc for its chord."""
_CUT_SHARE = 0.9
"""Turning bends the problem a little, so each cut stays short of what a straight one would allow."""
_DEEPEST_CUT = 0.8
"""As a share of the ellipsoid's extent. A deeper cut would leave one too flat to compute with."""
_COMPACT_BELOW = 0.8
"""Finished parts are dropped from the arrays once fewer than this share are open."""
_PENALTY = 2
"""For each mm of slide beyond its bound. No slide gains more than its own length."""
_TINY = 1e-300
"""Keeps a divisor from being zero."""

_Slope = tuple[Floats, Floats, Floats]
"""How a hole's excess grows with the slide in x and in y, and with the turn."""
_Solver = Callable[[Points, Points, Floats], Points]
"""From measured points, true points and allowed radii to the offsets in the best placing."""


def fit(
    measured: Points,
    nominal: Points,
    allowed: Floats,
    datum: Datum,
    centre: complex = 0j,
    shift: Floats | None = None,
) -> tuple[Floats, Points]:
    """Each part's margin, and where its axes lie from their true positions in the best placing.

    `shift` is how far each part lets the gauge leave a datum centre.
    """
    if datum == "planes":
        offsets = measured - nominal
    elif datum == "plane":
        offsets = _slid(measured - nominal, allowed)
    elif datum == "centre":
        start = aligned(measured, nominal, centre)
        offsets = _in_pieces(_turned, start - centre, nominal - centre, allowed)
        if shift is not None and shift.any():
            offsets = _shifted(offsets, nominal - centre, allowed, shift)
    else:
        middle = complex(nominal.mean())
        offsets = _in_pieces(_floated, aligned(measured, nominal) - middle, nominal - middle, allowed)
    return _margin(offsets, allowed), offsets


def aligned(measured: Points, nominal: Points, pivot: complex | None = None) -> Points:
    """The points after the least-squares slide and turn, or turn about a pivot. NaN is left out."""
    present = ~np.isnan(measured)
    count = np.maximum(present.sum(axis=1, keepdims=True), 1)
    measured_pivot: Points | complex
    true_pivot: Points | complex
    if pivot is None:
        measured_pivot = np.nansum(measured, axis=1, keepdims=True) / count
        true_pivot = (nominal * present).sum(axis=1, keepdims=True) / count
    else:
        measured_pivot = true_pivot = pivot
    arms = measured - measured_pivot
    turn = np.angle(np.nansum((nominal - true_pivot) * np.conj(arms), axis=1, keepdims=True))
    moved: Points = arms * np.exp(1j * turn) + true_pivot
    return moved


def lowest(height: Callable[[Floats], Floats], reach: Floats) -> Floats:
    """Where, within ±reach, each of many one-valley functions is lowest: a golden-section search."""
    share = (math.sqrt(5) - 1) / 2
    low, high = -reach, reach
    left, right = high - share * (high - low), low + share * (high - low)
    at_left, at_right = height(left), height(right)
    for _ in range(_GOLDEN_STEPS):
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


def _in_pieces(solve: _Solver, points: Points, true: Points, allowed: Floats) -> Points:
    offsets = np.empty(points.shape, np.complex128)
    step = max(_CELLS_AT_ONCE // len(true), 1)
    for start in range(0, len(points), step):
        piece = slice(start, start + step)
        offsets[piece] = _best_of_turns(solve, points[piece], true, allowed[piece])
    return offsets


def _best_of_turns(solve: _Solver, points: Points, true: Points, allowed: Floats) -> Points:
    offsets = solve(points, true, allowed)
    far = np.flatnonzero(np.abs(points - true).max(axis=1) > _FAR_OFF * _radius(true))
    if not len(far):
        return offsets
    for turn in range(-_TURNS // 2, _TURNS // 2):
        start = points[far] * np.exp(2j * np.pi * turn / _TURNS)
        if turn == 0:  # that was the first start, so go on from the best placing yet
            start = offsets[far] + true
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
    reach = np.minimum(_TURN_ALLOWANCE * _reach(points, true, allowed) / _radius(true), 2 * np.pi / _TURNS)
    turn = lowest(lambda angle: -_margin(points * np.exp(1j * angle)[:, None] - true, allowed), reach)
    return np.asarray(points * np.exp(1j * turn)[:, None] - true)


def _shifted(turned: Points, true: Points, allowed: Floats, shift: Floats) -> Points:
    """From the offsets after the best turn about the centre, those when the gauge may also shift."""
    may = shift > 0
    points, allowed, shift = turned[may] + true, allowed[may], shift[may]
    reach = np.hypot(shift, _TURN_ALLOWANCE * (_reach(points, true, allowed) + shift))
    slide, turn = _best_placing(points, true, allowed, reach, shift)
    slide *= np.minimum(1, shift / (np.abs(slide) + _TINY))
    offsets = turned.copy()
    offsets[may] = points * turn[:, None] + slide[:, None] - true
    return offsets


def _floated(points: Points, true: Points, allowed: Floats) -> Points:
    slide, turn = _best_placing(points, true, allowed, _reach(points, true, allowed))
    offsets = points * turn[:, None] + slide[:, None] - true
    # Where one hole has far less bonus than the rest, the best placing is the one that centres it.
    centred = offsets - np.take_along_axis(offsets, allowed.argmin(axis=1)[:, None], axis=1)
    better = _margin(centred, allowed) > _margin(offsets, allowed)
    return np.asarray(np.where(better[:, None], centred, offsets))


def _best_placing(
    points: Points, true: Points, allowed: Floats, reach: Floats, longest_slide: Floats | None = None
) -> tuple[Points, Points]:
    """The slide and the turn, by the ellipsoid method. It takes the turn as an arc at the pattern's radius.

    An ellipsoid holds the best placing. The worst hole at its centre shows which half cannot, and a
    smaller ellipsoid is laid round the other, until none of it can be better by more than the precision.
    """
    radius, count = _radius(true), len(points)
    shape = np.eye(3)[:, :, None] * (reach + 1e-12)
    here, best = np.zeros((3, count)), np.zeros((3, count))
    least, live = np.full(count, np.inf), np.arange(count)
    x, y, room = (np.ascontiguousarray(array.T) for array in (points.real, points.imag, allowed))
    for _ in range(_MOST_STEPS):
        excess, slope = _worst_hole(x, y, true, room, here, radius)
        if longest_slide is not None:
            excess, slope = _with_penalty(excess, slope, here, longest_slide[live])
        improved = np.flatnonzero(excess < least)
        least = np.minimum(least, excess)
        best[:, live[improved]] = here[:, improved]
        along = shape[0] * slope[0] + shape[1] * slope[1] + shape[2] * slope[2]
        extent = np.sqrt(along[0] ** 2 + along[1] ** 2 + along[2] ** 2) + _TINY
        cut = _CUT_SHARE * (excess - least)
        open_ = extent - cut > np.where(np.abs(least) < 10 * _PRECISION, _PRECISION_AT_ZERO, _PRECISION)
        along *= open_ / extent
        depth = np.minimum(cut, _DEEPEST_CUT * extent) / extent * open_
        axis = shape[:, 0] * along[0] + shape[:, 1] * along[1] + shape[:, 2] * along[2]
        # The smallest ellipsoid round what a deep cut leaves, in three dimensions.
        here -= (1 + 3 * depth) / 4 * axis
        across = np.where(open_, np.sqrt(9 / 8 * (1 - depth**2)), 1.0)
        shape *= across
        shape += ((0.75 * (1 - depth) - across) * axis)[:, None] * along
        if np.count_nonzero(open_) < _COMPACT_BELOW * len(live):
            live = live[open_]
            least, here, shape, x, y, room = (
                a.compress(open_, axis=-1) for a in (least, here, shape, x, y, room)
            )
            if not len(live):
                break
    return best[0] + 1j * best[1], np.exp(1j / radius * best[2])


def _with_penalty(excess: Floats, slope: _Slope, placing: Floats, longest: Floats) -> tuple[Floats, _Slope]:
    """A slide beyond its bound costs more than it can gain, so the best placing keeps within the bound."""
    length = np.hypot(placing[0], placing[1]) + _TINY
    weight = _PENALTY * (length > longest)
    steeper = slope[0] + weight * placing[0] / length, slope[1] + weight * placing[1] / length, slope[2]
    return excess + weight * (length - longest), steeper


def _worst_hole(
    x: Floats, y: Floats, true: Points, room: Floats, placing: Floats, radius: float
) -> tuple[Floats, _Slope]:
    """How far each part's worst hole is beyond its zone, and how that grows with the placing."""
    turn = placing[2] / radius
    cos, sin = np.cos(turn), np.sin(turn)
    off_x, off_y = x * cos, x * sin
    off_x -= y * sin
    off_y += y * cos
    off_x += placing[0] - true.real[:, None]
    off_y += placing[1] - true.imag[:, None]
    distances = np.sqrt(off_x * off_x + off_y * off_y)
    excesses = distances - room
    excess = excesses.max(axis=0)
    # As argmax(axis=0), which is slow across rows.
    hole = ((excesses == excess) * np.arange(len(true), dtype=np.int16)[:, None]).max(axis=0).astype(np.intp)
    at = hole * len(turn) + np.arange(len(turn))
    distance = distances.take(at) + _TINY
    out_x, out_y = off_x.take(at) / distance, off_y.take(at) / distance
    by_turning = out_y * (true.real.take(hole) - placing[0]) - out_x * (true.imag.take(hole) - placing[1])
    return excess, (out_x, out_y, by_turning / radius)
