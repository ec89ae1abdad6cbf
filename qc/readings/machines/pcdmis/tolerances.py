"""The limits of a PC-DMIS line. A setting of the machine writes -TOL either signed or as a magnitude."""

from enum import IntEnum

from qc.readings.machines.pcdmis.line import Line
from qc.readings.sheet.limits import from_deviations, lower_is_magnitude
from qc.readings.table import Stated

_TELLING_SHARE = 0.1
"""OUTTOL tells the two ways apart if it fits one better by more than this share of -TOL."""


class _Vote(IntEnum):
    """What one line shows -TOL to be. The votes are added up."""

    SIGNED = -1
    EITHER = 0
    MAGNITUDE = 1


def stated(line: Line, *, is_magnitude: bool) -> Stated:
    """A line's nominal and absolute limits."""
    nominal, upper, lower = (line.numbers.get(capital) for capital in ("NOMINAL", "+TOL", "-TOL"))
    if line.is_profile and upper and not lower:  # a lone +TOL is the whole zone
        return Stated(nominal=0.0, lower=-upper / 2, upper=upper / 2)
    if not line.is_mirrored or nominal is None:
        return from_deviations(nominal, upper, lower, is_magnitude)
    size = from_deviations(-nominal, upper, lower, is_magnitude)
    return Stated(nominal=nominal, lower=_negated(size.upper), upper=_negated(size.lower))


def _negated(limit: float | None) -> float | None:
    return None if limit is None else -limit


def minus_tol_is_magnitude(lines: list[Line]) -> bool:
    """By which reading of -TOL gives the file's own OUTTOL; failing that, by the signs."""
    if votes := sum(map(_vote, lines)):
        return votes > 0
    pairs = [(line.number("+TOL"), line.number("-TOL")) for line in lines]
    return lower_is_magnitude(pairs, by_heading=True)


def _vote(line: Line) -> _Vote:
    if line.is_profile or line.is_mirrored or not line.has("NOMINAL", "MEAS", "+TOL", "-TOL", "OUTTOL"):
        return _Vote.EITHER
    lower = line.number("-TOL")
    as_magnitude, as_signed = _misfit(line, -lower), _misfit(line, lower)
    if abs(as_magnitude - as_signed) <= abs(lower) * _TELLING_SHARE:
        return _Vote.EITHER
    if as_magnitude < as_signed:
        return _Vote.MAGNITUDE
    return _Vote.SIGNED


def _misfit(line: Line, lower_deviation: float) -> float:
    """How far OUTTOL is from the excess that this lower deviation would give."""
    nominal, value = line.number("NOMINAL"), line.number("MEAS")
    excess = max(value - nominal - line.number("+TOL"), nominal + lower_deviation - value, 0)
    return abs(excess - abs(line.number("OUTTOL")))
