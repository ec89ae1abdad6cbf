"""The faults of a pattern: single holes, its scale, shift and turn, a few strays, or scatter."""

import cmath
import math
from collections.abc import Iterator
from dataclasses import replace

import numpy as np

from qc.core.arrays import Bools, Floats, Points, chosen
from qc.core.numbers import NOISE
from qc.judge import limits
from qc.judge.holes import fit
from qc.result import FAIL, NONE, PASS, Position, Result
from qc.studies import chance
from qc.studies.diagnosis import changes
from qc.studies.diagnosis.fault import (
    LARGE_SHARE,
    WAYS_TO_POINT,
    Cause,
    Correctable,
    Fault,
    Gain,
    of_strays,
    of_the_lot,
    passing_after,
    shown,
    signed_key,
    that_matter,
    way,
)
from qc.studies.motions import Motion
from qc.studies.placing import SOUND_SCATTER, Placed, place
from qc.wording import Message

_WIDEST_SCATTER = 1 / 3
"""Of Δ and the mean bonus: the standard deviation with which one hole in a hundred leaves its zone."""


def of_pattern(result: Result, position: Position, level: float) -> list[Fault]:
    """From the parts whose holes were located, by coordinates or by distances."""
    placed = place(position, level)
    if placed is None:
        return []
    pattern = _Pattern(result, position, placed, level)
    now = pattern.as_it_is()
    change = changes.among_parts(position.pattern, placed, chosen(result.parts, placed.located), level)
    if change is None:
        return list(pattern.faults(now))
    first = next(that_matter([change], now, pattern.passing_without), None)
    if first is None or first.gain is None:
        return list(pattern.faults(now))

    # What all parts share is sought once that change is taken out.

    points = position.points.copy()
    points[placed.located] = placed.motions.true + placed.errors - change.effect
    corrected = place(replace(position, points=points), level)
    assert corrected is not None
    now = replace(first.gain, follows_another=True)
    return [first, *_Pattern(result, position, corrected, level).faults(now)]


class _Pattern:
    """Its arrays run over the parts whose holes were located."""

    def __init__(self, result: Result, position: Position, placed: Placed, level: float) -> None:
        self.ids, self.position, self.pattern = result.parts, position, position.pattern
        self.placed, self.motions, self.level = placed, placed.motions, level
        self.fails = position.verdict[placed.located] == FAIL
        self.allowed = self.pattern.delta + position.bonus[placed.located]
        guard_band = limits.guard_band(result.plan, self.pattern.position)
        self.needed = np.fmax(position.band[placed.located], guard_band)

    def as_it_is(self) -> Gain:
        """The parts that pass without any correction."""
        located = self.placed.located
        before = (self.position.verdict == PASS) & located
        by_gauge = bool((self.position.complex[located] == NONE).any())
        return Gain(studied=located, before=before, after=before, by_gauge=by_gauge)

    def faults(self, now: Gain) -> Iterator[Fault]:
        """What a setting corrects comes first."""
        located, usual = self.placed.located, ~self.placed.strays
        figures, left = self.motions.fitted(self.placed.causes, self.placed.errors[usual])
        candidates = [self._motion(motion, by_part) for motion, by_part in figures.items()]
        candidates += [self._hole(hole, left[:, hole]) for hole in self.placed.causes.holes]

        corrected = list(that_matter(filter(None, candidates), now, self.passing_without))
        yield from corrected

        yield from self._stray_parts()
        passing = passing_after(corrected, now)
        if (self.fails & usual & ~passing[located]).any():
            yield from self._scatter()

    def passing_without(self, effect: Points) -> Bools:
        """By the gauge. It need not be fitted to a part whose holes lie in their zones as they are."""
        pattern, true = self.pattern, self.motions.true
        errors = self.placed.errors - effect
        margins = (self.allowed - np.abs(errors)).min(axis=1)
        if (doubtful := margins < self.needed).any():
            shift = self.position.datum_shift[self.placed.located][doubtful]
            points, allowed = true + errors[doubtful], self.allowed[doubtful]
            margins[doubtful], _ = fit.fit(points, true, allowed, pattern.datum, pattern.centre, shift)
        return of_the_lot(self.placed.located, margins >= self.needed - NOISE)

    def _is_real(self, moves: Points, level: float) -> bool:
        """Whether the mean of these moves, one of each part, is beyond chance."""
        mean, count = complex(moves.mean()), len(moves)
        if abs(mean) <= NOISE or (abs(mean) <= LARGE_SHARE * self.pattern.delta and not self.fails.any()):
            return False
        sound = self.pattern.delta * SOUND_SCATTER
        stdev = (moves * abs(mean) / mean).real.std(ddof=1) if count > 1 else sound
        root = math.sqrt(count)
        return bool(chance.is_beyond(abs(mean), stdev / root, count - 1, level, sound / root))

    def _correctable(
        self, cause: Cause, figures: dict[str, float], statement: Message, effect: Points
    ) -> Correctable[Points]:
        share = float(np.abs(effect).max()) / self.pattern.delta
        name = self.pattern.name
        return Correctable(
            Fault(name=name, cause=cause, figures={**figures}, statement=statement, share=share), effect
        )

    def _hole(self, hole: int, errors: Points) -> Correctable[Points] | None:
        count = len(self.pattern.points)
        if not self._is_real(errors, self.level / count / WAYS_TO_POINT):
            return None
        error = complex(errors.mean())
        statement = Message("diagnosis.hole", name=self.pattern.name, hole=hole + 1, way=way(error))
        figures = {"hole": hole + 1, "dx": error.real, "dy": error.imag}
        return self._correctable(Cause.HOLE, figures, statement, error * (np.arange(count) == hole))

    def _motion(self, motion: Motion, by_part: Floats) -> Correctable[Points] | None:
        moves = np.array(self.motions.of[motion])
        effect = by_part.mean(axis=0) @ moves
        if not self._is_real(by_part @ moves[:, np.abs(effect).argmax()], self.level / len(moves) ** 2):
            return None
        name, figure = self.pattern.name, float(by_part.mean())
        if motion is Motion.SHIFT:
            shift = complex(effect[0])
            statement = Message("diagnosis.shift", name=name, way=way(shift))
            return self._correctable(Cause.SHIFT, {"dx": shift.real, "dy": shift.imag}, statement, effect)
        if motion is Motion.TURN:
            angle = math.degrees(figure)
            statement = Message(signed_key("turn", angle), name=name, angle=shown(angle))
            return self._correctable(Cause.TURN, {"angle": angle}, statement, effect)
        key, length = self._what_scales()
        if motion is Motion.OVAL:
            return self._oval(complex(*by_part.mean(axis=0)), length, effect)
        statement = Message(
            signed_key(key, figure), name=name, amount=shown(figure * length), of=round(length, 2)
        )
        return self._correctable(Cause.SCALE, {"amount": figure * length}, statement, effect)

    def _oval(self, stretch: complex, length: float, effect: Points) -> Correctable[Points]:
        """`stretch` has the share by which it is drawn out, and twice the angle of that direction."""
        amount, angle = abs(stretch) * length, round(math.degrees(cmath.phase(stretch)) / 2) % 180
        statement = Message(
            "diagnosis.oval", name=self.pattern.name, amount=shown(amount), of=round(length, 2), angle=angle
        )
        return self._correctable(Cause.OVAL, {"amount": amount, "angle": angle}, statement, effect)

    def _what_scales(self) -> tuple[str, float]:
        if self.motions.is_a_circle:
            return "circle", 2 * float(np.abs(self.motions.arms).mean())
        return "span", float(np.abs(self.motions.true[:, None] - self.motions.true).max())

    def _stray_parts(self) -> Iterator[Fault]:
        errors, strays = self.placed.errors, self.placed.strays
        apart = np.abs(errors - errors[~strays].mean(axis=0)).max(axis=1)
        matter = strays & (self.fails | (apart > LARGE_SHARE * self.pattern.delta))
        if parts := chosen(self.ids, of_the_lot(self.placed.located, matter)):
            yield of_strays(self.pattern.name, parts, told_as=self.pattern.position)

    def _scatter(self) -> Iterator[Fault]:
        """From part to part, along x or y, and allowing for what the placing of each part took out."""
        if len(self.placed.errors) < chance.PARTS_FOR_A_STRAY:  # one odd part would be taken for scatter
            return
        errors = self.placed.errors[~self.placed.strays]
        freedoms = (len(errors) - 1) * (2 * len(self.pattern.points) - len(self.motions.free))
        if freedoms < 1:
            return
        stdev = math.sqrt(float((np.abs(errors - errors.mean(axis=0)) ** 2).sum()) / freedoms)
        if chance.is_wider(stdev, freedoms, _WIDEST_SCATTER * float(self.allowed.mean()), self.level):
            name, sound = self.pattern.name, SOUND_SCATTER * float(self.allowed.mean())
            statement = Message("diagnosis.holes_scatter", name=name, amount=shown(stdev), sound=shown(sound))
            yield Fault(
                name=name, cause=Cause.SCATTER, figures={"stdev": stdev}, statement=statement, share=0
            )
