"""Reading a bearing's designation as it is stamped on the ring. This is trade practice, not the standard."""

import re
import unicodedata
from dataclasses import dataclass
from typing import NamedTuple

from qc.core.errors import InputError, refusal
from qc.core.text import nearest
from qc.standards.tcvn8033.sizes import find_size
from qc.wording import Message

# The digits before the bore code, by dimension series. The commonest comes first.
_BY_SERIES = {
    "00": "160",
    "10": "60 70",
    "02": "62 72 12",
    "03": "63 73 13 213",
    "04": "64",
    "17": "67 617",
    "18": "68 618 718",
    "19": "69 619 719",
    "22": "22 222",
    "23": "23 223",
    "32": "32 232",
    "33": "33",
    "30": "230",
    "31": "231",
    "39": "239",
    "40": "240",
    "41": "241",
}
_SERIES = {prefix: series for series, prefixes in _BY_SERIES.items() for prefix in prefixes.split()}
# The same after N, NU, NJ and their kin.
_CYLINDRICAL = {"10": "10", "2": "02", "3": "03", "4": "04", "22": "22", "23": "23"}

# How the numbers begin of the kinds that TCVN 8033 does not cover.
_LEFT_OUT = {
    "tapered_roller": (
        r"(HR|E)? ?3[0-3]\d(\d\d(?!\d)(?!RS|Z)|/)|(L|LL|LM|M|HM|H|HH|JL|JLM|JM|T\d[A-Z]{2}) ?\d"
    ),
    "insert": r"(UC|UK|UEL|SA|SB|CS|HC|YAR|YAT|YEL|YET)[A-Z]* ?\d",
    "needle": r"(R?NA|NK|HK|BK|AXK|K)[A-Z]* ?\d",
    "thrust": r"(5[1-4][1-4]|29[234]|8[19][1-4])(\d\d(?!\d)(?!RS|Z)|/)",
}
_MAKERS = re.compile(r"\b(SKF|NSK|NTN|FAG|INA|KOYO|NACHI|TIMKEN|ZKL|SNR|KBC|NKE|NMB|EZO)(?![A-Z])")
_DASHES = re.compile(r"[_\-\u2010-\u2015\u2212]")
_STAMP = re.compile(r"(?P<letters>NUP|NU|NJ|NF|N|) ?(?P<digits>\d[\d ]*(?:/\d+(?:\.\d+)?)?)(?P<suffix>.*)")

# Suffixes: seals and shields; the class; and, with those, the clearances and cages that change no limit.
_CAPS = r"H?RS[A-Z]?\d?|RZ|ZZ[A-Z]?|Z[RS]?|DDU?|DU|VV|LL[UBH]|L[UBH]|NSE\d?|RU|RD|BRS|UU"
_CLASS = re.compile(r"(?<!TV)P([06542N])")
_KNOWN = re.compile(rf"2?(?:{_CAPS})|P[06542N]\d?|C[1-5MN]|W33|TN9?|TV[HP]?2?|[ABCDEFJLMPY]+\d?")
_CLASSES = {"0": "Normal", "N": "Normal", "6": "P6", "5": "P5", "4": "P4", "2": "P2"}

_SMALL_BORES = {"00": 10.0, "01": 12.0, "02": 15.0, "03": 17.0}  # from 04, the bore is five times its code


@dataclass(frozen=True)
class Designation:
    """What a stamp says."""

    text: str
    prefix: str
    series: str
    bore: float
    capped: bool
    grade: str | None
    unknown: str
    """Suffixes that mean nothing to us."""


class _Reading(NamedTuple):
    """One way to part a stamp into its number and its suffix."""

    prefix: str
    series: str
    bore: float
    suffix: str


def parse(designation: str) -> Designation:
    """Read a designation, whatever its case, dashes and maker's name."""
    text = _normalised(designation)
    for kind, beginning in _LEFT_OUT.items():
        if re.match(beginning, text):
            raise refusal(None, "tcvn8033.left_out", number=designation, kind=Message(f"tcvn8033.{kind}"))

    reading = _only_reading(designation, text)
    if "K" in reading.suffix:
        raise refusal(None, "tcvn8033.tapered_bore", number=designation)
    marked_class = _CLASS.search(reading.suffix)
    unknown = re.sub(r"[/.]", " ", _KNOWN.sub(" ", reading.suffix))
    return Designation(
        text=designation,
        prefix=reading.prefix,
        series=reading.series,
        bore=reading.bore,
        capped=bool(re.search(_CAPS, reading.suffix)),
        grade=_CLASSES[marked_class[1]] if marked_class else None,
        unknown=" ".join(unknown.split()),
    )


def _normalised(designation: str) -> str:
    text = unicodedata.normalize("NFKC", designation).upper().replace(",", ".")
    text = _DASHES.sub(" ", _MAKERS.sub(" ", text))
    return re.sub(r" ?/ ?", "/", " ".join(text.split()))


def _only_reading(designation: str, text: str) -> _Reading:
    """Where a stamp can be parted in two ways, the way that gives a size of the plan."""
    readings = _readings(text)
    if not readings:
        raise _unknown_number(designation, text)
    in_plan = [reading for reading in readings if find_size(reading.series, reading.bore)]
    if len(in_plan) > 1:
        raise refusal(None, "tcvn8033.two_readings", number=designation)
    return (in_plan or readings)[0]


def _unknown_number(designation: str, text: str) -> InputError:
    digits = re.sub(r"\D", "", text.partition(" ")[0])
    prefix, bore_code = digits[:-2], digits[-2:]
    prefixes = ", ".join(sorted(_SERIES))
    close = [known + bore_code for known in nearest(prefix, _SERIES, str, cutoff=0.4)]
    if close:
        return refusal(None, "tcvn8033.near_number", number=designation, prefixes=prefixes, close=close)
    return refusal(None, "tcvn8033.unknown_number", number=designation, prefixes=prefixes)


def _readings(text: str) -> list[_Reading]:
    """The ways to part the number from its suffix: a 2 before RS or Z may belong to either."""
    stamp = _STAMP.fullmatch(text)
    if not stamp:
        return []
    letters, digits, suffix = stamp.groups()
    partings = []
    shared_two = digits.endswith("2") and re.match(_CAPS, suffix)
    if shared_two:
        partings.append((digits[:-1], "2" + suffix))
    if not (shared_two and digits.endswith((" 2", "/2"))):  # set apart, the 2 can only be the suffix's
        partings.append((digits, suffix))

    series_of = _CYLINDRICAL if letters else _SERIES
    readings = []
    for number, rest in partings:
        prefix, bore = _prefix_and_bore(number.replace(" ", "").rstrip("/"), cylindrical=bool(letters))
        if bore is not None and prefix in series_of:
            readings.append(_Reading(prefix=prefix, series=series_of[prefix], bore=bore, suffix=rest))
    return readings


def _prefix_and_bore(digits: str, cylindrical: bool) -> tuple[str, float | None]:
    """A number's two parts. The bore is None where the digits cannot be a bearing's."""
    if "/" in digits:  # 62/22
        prefix, millimetres = digits.split("/")
        return prefix, float(millimetres)
    if len(digits) < 3:
        return digits, None
    if len(digits) == 3 and not cylindrical:  # 608; but 220 or 330 is a number that lost a digit
        prefix, last = digits[:2], digits[2]
        if prefix[0] in "23" or last == "0":
            return prefix, None
        return prefix, float(last)
    prefix, code = digits[:-2], digits[-2:]  # 6205
    return prefix, _SMALL_BORES.get(code, 5.0 * int(code))


def usual_number(series: str, bore: float) -> str | None:
    """The commonest bearing number of a size."""
    if series not in _BY_SERIES:
        return None
    prefix = _BY_SERIES[series].split()[0]
    for code, small_bore in _SMALL_BORES.items():
        if bore == small_bore:
            return prefix + code
    if 20 <= bore < 500 and bore % 5 == 0:
        return f"{prefix}{bore / 5:02.0f}"
    if bore in range(10) and prefix.startswith("6"):
        return f"{prefix}{bore:g}"
    return f"{prefix}/{bore:g}"
