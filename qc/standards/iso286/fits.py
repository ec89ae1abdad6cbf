"""The deviations of a fit such as H7."""

import re

from qc.core.errors import refusal
from qc.core.numbers import clean
from qc.standards.tables import millimetres, step, table

EDITION = "ISO 286"
FIT = re.compile(r"([A-Za-z]{1,2})\s?(\d{1,2})")

_GRADES = range(5, 19)
_SYMMETRIC = ("js", "JS")
_CLEARANCE_SHAFTS = ("d", "e", "f", "g", "h")
_CLEARANCE_HOLES = ("D", "E", "F", "G", "H")
_TIGHT_SHAFTS = ("k", "m", "n", "p")
_TIGHT_HOLES = {"K": 8, "M": 8, "N": 18, "P": 18}  # each with its coarsest grade
_LETTERS = (*_SYMMETRIC, *_CLEARANCE_SHAFTS, *_CLEARANCE_HOLES, *_TIGHT_SHAFTS, *_TIGHT_HOLES)

_FIRST_STEP = 3
"""Sizes up to this, in mm, have rules of their own for K, M, N and P."""


def grade_width(grade: int, size: float) -> float:
    """The standard tolerance IT`grade`, in mm."""
    if grade not in _GRADES:
        raise refusal(None, "iso286.grade", grade=grade)
    row = step(table("iso286/grades_um"), size, "over_mm", "upto_mm")
    if row is None:
        raise refusal(None, "iso286.size", size=float(size))
    return millimetres(row[f"IT{grade}"])


def deviations(fit: str, size: float) -> tuple[float, float]:
    """The lower and upper deviation of a fit such as H7, in mm."""
    match = FIT.fullmatch(fit)
    if not match or match[1] not in _LETTERS:
        raise refusal(None, "iso286.letter", fit=fit)
    letter, grade = match[1], int(match[2])
    width = grade_width(grade, size)
    if letter in _SYMMETRIC:
        return -width / 2, width / 2

    shaft = _fundamental_deviation(fit, letter.lower(), size)
    if letter in _CLEARANCE_SHAFTS:
        upper = shaft
    elif letter in _CLEARANCE_HOLES:
        upper = -shaft + width
    elif letter == "k" and grade > 7:
        upper = width
    elif letter in _TIGHT_SHAFTS:
        upper = shaft + width
    else:
        upper = _tight_hole_upper(letter, grade, size, shaft)
    return clean(upper - width), clean(upper)


def _fundamental_deviation(fit: str, letter: str, size: float) -> float:
    """The deviation of a shaft that lies nearest to its nominal."""
    if letter == "h":
        return 0.0
    row = step(table("iso286/shaft_deviations_um"), size, "over_mm", "upto_mm")
    if row is None:
        raise refusal(None, "iso286.fit_size", fit=fit, size=float(size))
    return millimetres(row[letter])


def _tight_hole_upper(letter: str, grade: int, size: float, shaft: float) -> float:
    """The upper deviation of K, M, N and P."""
    coarsest = _TIGHT_HOLES[letter]
    if not 6 <= grade <= coarsest:
        raise refusal(None, "iso286.hole_grade", letter=letter, grade=grade, coarsest=coarsest)
    if (letter, grade) == ("M", 6) and 250 < size <= 315:
        return -0.009  # the one exception that the standard prints
    if size <= _FIRST_STEP or (letter == "P" and grade > 7):
        return -shaft
    if grade > 8:  # only N is left
        return 0.0
    # A fine hole is moved so that it fits a shaft of the next finer grade as H fits its own.
    return -shaft + grade_width(grade, size) - grade_width(grade - 1, size)
