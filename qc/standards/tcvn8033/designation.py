"""Reading a bearing's designation as it is stamped on the ring. This is trade practice, not the standard."""

import re
import unicodedata
from dataclasses import dataclass

from qc.core.errors import InputError
from qc.core.text import nearest, quoted
from qc.standards.tcvn8033.sizes import find_size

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
_CYLINDRICAL = {"10": "10", "2": "02", "3": "03", "4": "04", "22": "22", "23": "23"}

_LEFT_OUT = (
    (
        r"(HR|E)? ?3[0-3]\d(\d\d(?!\d)(?!RS|Z)|/)|(L|LL|LM|M|HM|H|HH|JL|JLM|JM|T\d[A-Z]{2}) ?\d",
        "tapered roller bearings",
    ),
    (r"(UC|UK|UEL|SA|SB|CS|HC|YAR|YAT|YEL|YET)[A-Z]* ?\d", "insert bearings"),
    (r"(R?NA|NK|HK|BK|AXK|K)[A-Z]* ?\d", "needle bearings"),
    (r"(5[1-4][1-4]|29[234]|8[19][1-4])(\d\d(?!\d)(?!RS|Z)|/)", "thrust bearings"),
)
_MAKERS = re.compile(r"\b(SKF|NSK|NTN|FAG|INA|KOYO|NACHI|TIMKEN|ZKL|SNR|KBC|NKE|NMB|EZO)(?![A-Z])")
_CAPS = r"H?RS[A-Z]?\d?|RZ|ZZ[A-Z]?|Z[RS]?|DDU?|DU|VV|LL[UBH]|L[UBH]|NSE\d?|RU|RD|BRS|UU"
_KNOWN = re.compile(rf"2?(?:{_CAPS})|P[06542N]\d?|C[1-5MN]|W33|TN9?|TV[HP]?2?|[ABCDEFJLMPY]+\d?")
_SMALL_BORES = {"00": 10.0, "01": 12.0, "02": 15.0, "03": 17.0}


@dataclass(frozen=True)
class Designation:
    prefix: str
    series: str
    bore: float
    capped: bool
    grade: str | None
    unknown: str
    """Suffixes that mean nothing to us."""


def parse(designation: str) -> Designation:
    text = unicodedata.normalize("NFKC", designation).upper().replace(",", ".")
    text = " ".join(re.sub(r"[_\-\u2010-\u2015\u2212]", " ", _MAKERS.sub(" ", text)).split())
    text = re.sub(r" ?/ ?", "/", text)
    for pattern, kind in _LEFT_OUT:
        if re.match(pattern, text):
            raise InputError(
                f"{quoted(designation)} is one of the {kind}, which TCVN 8033 does not cover; "
                "give its sizes as [[dimension]]"
            )
    match = re.fullmatch(r"(NUP|NU|NJ|NF|N|) ?(\d[\d ]*(?:/\d+(?:\.\d+)?)?)(.*)", text)
    found = _readings(match[1], match[2], match[3]) if match else []
    if len(found) > 1:
        found = [reading for reading in found if find_size(reading[1], reading[2])] or found[:1]
    if len(found) > 1:
        raise InputError(
            f"{quoted(designation)} can be read in two ways; put a dash before the suffix, as in 609-2RS"
        )
    if not found:
        digits = re.sub(r"\D", "", text.partition(" ")[0])
        close = [f'"{prefix}{digits[-2:]}"' for prefix in nearest(digits[:-2], _SERIES, str, 0.4)]
        raise InputError(
            f"{quoted(designation)} is not a bearing number that this program knows: they begin with "
            f"{', '.join(sorted(_SERIES))}, N, NU or NJ; "
            + (f"the nearest are {', '.join(close)}; or " if close else "")
            + "give series and bore"
        )
    prefix, series, bore, suffix = found[0]
    if "K" in suffix:
        raise InputError(
            f"{quoted(designation)} has a tapered bore (K), whose limits differ and are not in this program; "
            "give its sizes as [[dimension]]"
        )
    grade = re.search(r"(?<!TV)P([06542N])", suffix)
    return Designation(
        prefix,
        series,
        bore,
        capped=bool(re.search(_CAPS, suffix)),
        grade=None if grade is None else "Normal" if grade[1] in "0N" else f"P{grade[1]}",
        unknown=" ".join(re.sub(r"[/.]", " ", _KNOWN.sub(" ", suffix)).split()),
    )


def _readings(letters: str, number: str, suffix: str) -> list[tuple[str, str, float, str]]:
    """The ways to part the number from its suffix: a 2 before RS or Z may belong to either."""
    ways = [(number, suffix)]
    if number.endswith("2") and re.match(_CAPS, suffix):
        ways = [(number[:-1], "2" + suffix)] + ([] if number.endswith((" 2", "/2")) else ways)
    found = []
    for digits, rest in ways:
        if size := _size(letters, digits.replace(" ", "").rstrip("/")):
            found.append((*size, rest))
    return found


def _size(letters: str, digits: str) -> tuple[str, str, float] | None:
    """The prefix, dimension series and bore of a number."""
    if "/" in digits:
        prefix, millimetres = digits.split("/")
        bore = float(millimetres)
    elif len(digits) == 3 and not letters:
        prefix, bore = digits[:2], float(digits[2])
        if prefix[0] in "23" or not bore:
            return None
    elif len(digits) >= 3:
        prefix, bore = digits[:-2], _SMALL_BORES.get(digits[-2:]) or 5.0 * int(digits[-2:])
    else:
        return None
    series = (_CYLINDRICAL if letters else _SERIES).get(prefix)
    return (prefix, series, bore) if series else None


def usual_number(series: str, bore: float) -> str | None:
    """The commonest bearing number of a size."""
    if series not in _BY_SERIES:
        return None
    prefix = _BY_SERIES[series].split()[0]
    codes = {size: code for code, size in _SMALL_BORES.items()}
    if bore in codes or (20 <= bore < 500 and bore % 5 == 0):
        return prefix + codes.get(bore, f"{bore / 5:02.0f}")
    return f"{prefix}{bore:g}" if bore < 10 and bore % 1 == 0 and prefix[0] == "6" else f"{prefix}/{bore:g}"
