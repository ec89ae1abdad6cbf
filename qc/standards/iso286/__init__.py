"""ISO 286: limits and fits."""

import re

from qc.core.errors import InputError
from qc.core.numbers import clean, plain
from qc.core.text import quoted
from qc.standards.tables import millimetres, step, table

EDITION = "ISO 286"
FIT = re.compile(r"([A-Za-z]{1,2})\s?(\d{1,2})")
_AS_NUMBERS = 'give the deviations as numbers, such as "+0.05/-0.02"'


def grade_width(grade: int, size: float) -> float:
    """The standard tolerance IT`grade`, in mm."""
    if not 5 <= grade <= 18:
        raise InputError(f"the ISO 286 table here has IT5 to IT18, not IT{grade}; {_AS_NUMBERS}")
    row = step(table("iso286/grades_um"), size, "over_mm", "upto_mm")
    if row is None:
        raise InputError(f"ISO 286 covers sizes over 0 up to 3150 mm, not {plain(size)}; {_AS_NUMBERS}")
    return millimetres(row[f"IT{grade}"])


def deviations(fit: str, size: float) -> tuple[float, float]:
    """The lower and upper deviation of a fit such as H7, in mm."""
    match = FIT.fullmatch(fit)
    if not match or match[1] not in {"js", "JS", *"defghkmnp", *"DEFGHKMNP"}:
        raise InputError(
            f"the fit {quoted(fit)} is not one of d, e, f, g, h, js, k, m, n, p or their capitals;"
            f" {_AS_NUMBERS}"
        )
    letter, grade = match[1], int(match[2])
    width = grade_width(grade, size)
    if letter in ("js", "JS"):
        return -width / 2, width / 2
    shaft = 0.0 if letter in "hH" else _shaft_deviation(fit, letter.lower(), size)
    if letter in "defgh":
        upper = shaft
    elif letter in "DEFGH":
        upper = -shaft + width
    elif letter in "kmnp":
        upper = (0.0 if letter == "k" and grade > 7 else shaft) + width
    else:
        upper = _hole_upper(letter, grade, size, shaft)
    return clean(upper - width), clean(upper)


def _shaft_deviation(fit: str, letter: str, size: float) -> float:
    row = step(table("iso286/shaft_deviations_um"), size, "over_mm", "upto_mm")
    if row is None:
        raise InputError(f"{fit} is known up to 500 mm, not at {plain(size)}; {_AS_NUMBERS}")
    return millimetres(row[letter])


def _hole_upper(letter: str, grade: int, size: float, shaft: float) -> float:
    """The upper deviation of K, M, N and P."""
    if letter == "M" and grade == 6 and 250 < size <= 315:
        return -0.009
    if 6 <= grade <= (7 if letter == "P" else 8):
        return -shaft + (grade_width(grade, size) - grade_width(grade - 1, size) if size > 3 else 0)
    if letter == "N" and grade > 8:
        return 0.0 if size > 3 else -0.004
    if letter == "P" and grade > 7:
        return -shaft
    grades = "IT6 to IT8" if letter in "KM" else "IT6 to IT18"
    raise InputError(f"{letter} is known in {grades}, not as {letter}{grade}; {_AS_NUMBERS}")
