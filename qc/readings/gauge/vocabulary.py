"""What the labels of a gauge study mean."""

import re
import tomllib
import unicodedata
from enum import StrEnum
from functools import cache, lru_cache
from pathlib import Path

from qc.core.text import fold
from qc.core.units import split_unit
from qc.readings import labels


class Meaning(StrEnum):
    """What a label heads, or what kind of thing a heading names."""

    PART = "part"
    OPERATOR = "operator"
    TRIAL = "trial"
    OPERATOR_AND_TRIAL = "operator_and_trial"
    COUNTER = "counter"
    CHARACTERISTIC = "characteristic"
    VALUE = "value"
    UNIT = "unit"
    REFERENCE = "reference"
    TOLERANCE = "tolerance"
    UPPER = "upper"
    LOWER = "lower"
    GAUGE = "gauge"
    STATISTIC = "statistic"
    CONDITION = "condition"
    """Any number that is no reading, such as a nominal or a temperature."""
    DETAIL = "detail"
    """Text, such as a date or a remark."""
    NAME = "name"
    """A heading that does not say what it names, as "Diameter" and "A" do not."""
    NUMBER = "number"
    """The same, of a bare number."""


Levels = dict[Meaning, str]
"""Which part, operator or trial something is of."""

FACTORS = (Meaning.PART, Meaning.OPERATOR, Meaning.TRIAL)
KEYS = (*FACTORS, Meaning.OPERATOR_AND_TRIAL, Meaning.COUNTER)
"""Columns that say which reading a row holds."""
STATED = (Meaning.REFERENCE, Meaning.TOLERANCE, Meaning.UPPER, Meaning.LOWER, Meaning.GAUGE)
"""What a file may state of its study."""

_OF_ANY_SHEET = {
    **dict.fromkeys(("part", "serial", "part_number", "sample"), Meaning.PART),
    **dict.fromkeys(("characteristic", "feature"), Meaning.CHARACTERISTIC),
    **dict.fromkeys(labels.LIMITS, Meaning.CONDITION),
    **dict.fromkeys(labels.STATISTICS, Meaning.STATISTIC),
    "row": Meaning.COUNTER,
    "inspector": Meaning.OPERATOR,
    "repeat": Meaning.TRIAL,
    "value": Meaning.VALUE,
    "unit": Meaning.UNIT,
    "tolerance": Meaning.TOLERANCE,
    "upper": Meaning.UPPER,
    "lower": Meaning.LOWER,
    "instrument": Meaning.GAUGE,
    "condition": Meaning.CONDITION,
}
_LONGEST_LABEL = 80
_MOST_WORDS_OF_A_STATISTIC = 5
_BARS = "\u0304\u0305\u033f"
"""The combining marks over an X or an R that make it a mean."""
_GAP = r"[\s#._:/,–-]"
_NUMBERED = re.compile(rf"(.*?[^\d\s#._:/,–(-]|.*?\d(?={_GAP})){_GAP}*\(?(\d{{1,4}})\)?")
_ORDINAL = re.compile(r"(\d{1,2}) ?(?:st|nd|rd|th)(?: (?:trial|reading|measurement|run))?")
_ROMAN = {"I": "1", "II": "2", "III": "3", "IV": "4", "V": "5"}


@cache
def _lists() -> dict[str, dict[str, list[str]]]:
    return tomllib.loads(Path(__file__).with_name("labels.toml").read_text(encoding="utf-8"))


@cache
def _own_meanings() -> dict[str, Meaning]:
    return {fold(label): Meaning(key) for key, own in _lists()["headings"].items() for label in own}


@cache
def _words(name: str) -> frozenset[str]:
    return frozenset(map(fold, _lists()["words"][name]))


@lru_cache(maxsize=4096)
def meaning(label: str) -> Meaning | None:
    """What a whole label means; None for a name, a number, or one of several as "Trial 2" is."""
    bare = split_unit(label.strip().rstrip(":：= "))[0]
    if len(bare) > _LONGEST_LABEL or bare.casefold() in _lists()["words"]["given_names"]:
        return None
    if _is_statistic(bare):
        return Meaning.STATISTIC
    halves = [_listed(half.strip(" )")) for half in re.split(r"[/\\(]", bare, maxsplit=1)]
    if set(halves) == {Meaning.OPERATOR, Meaning.TRIAL}:
        return Meaning.OPERATOR_AND_TRIAL
    if len(halves) == 2 and (halves[0] == halves[1] or all(half in KEYS for half in halves)):
        return halves[0] or _listed(bare)
    return _listed(bare)


def _listed(label: str) -> Meaning | None:
    if own := _own_meanings().get(fold(label)):
        return own
    if role := labels.built_in(label):
        return _OF_ANY_SHEET.get(role, Meaning.DETAIL)
    return None


def _is_statistic(label: str) -> bool:
    if re.match(f"[XxRr][{_BARS}]", unicodedata.normalize("NFD", label)):
        return True
    folded = fold(label)
    is_short = len(folded.split()) <= _MOST_WORDS_OF_A_STATISTIC
    return is_short and any(f" {word} " in f" {folded} " for word in _words("statistic"))


def could_be_a_person(statistic: str) -> bool:
    """Whether the label of a statistic is also a name, as Max is, or someone's initials."""
    return len(statistic) <= 2 or labels.built_in(statistic) in labels.EXTREMES


def is_last_resort(label: str) -> bool:
    """Whether a label of another meaning may head the readings, as "Result" and "Deviation" may."""
    return fold(split_unit(label)[0]) in _words("last_resort")


def whole_number(text: str) -> str | None:
    """The digits of 7, 07, 7.0, 7. or #7."""
    match = re.fullmatch(r"#?0*(\d{1,15}?)(?:[.,]0*)?", text)
    return match[1] if match else None


def numbered(label: str) -> tuple[str, str] | None:
    """The text and the number of "A-1" or "Trial 2"."""
    match = _NUMBERED.fullmatch(split_unit(label)[0])
    if not match or not any(map(str.isalpha, match[1])):
        return None
    return match[1], str(int(match[2]))


def trial_named(text: str) -> str | None:
    """The number of a trial, from a cell that should hold one."""
    return whole_number(text) or _ROMAN.get(text) or levels(text).get(Meaning.TRIAL)


def operator_named(text: str) -> str | None:
    """The A of "Operator A", and the 1 of "Op1"."""
    cuts = [gap.span() for gap in re.finditer(rf"{_GAP}+|(?<=\D)(?=\d)|(?<=[a-z])(?=[A-Z])", text)]
    for end, start in reversed(cuts):
        if text[start:] and meaning(text[:end]) == Meaning.OPERATOR:
            return text[start:]
    return None


def characteristic_named(text: str) -> Levels:
    """Its name, and its unit if the text has one, as "Bore (mm)" has."""
    name, unit = split_unit(text)
    if unit:
        return {Meaning.CHARACTERISTIC: name, Meaning.UNIT: unit}
    return {Meaning.CHARACTERISTIC: name}


def levels(label: str) -> Levels:
    """What a heading says of its readings. What it does not explain stays a NAME or a NUMBER."""
    text = split_unit(label)[0]
    if number := whole_number(text):
        return {Meaning.NUMBER: number}
    if len(text) > _LONGEST_LABEL or meaning(text):
        return {Meaning.NAME: text}
    if ordinal := _ORDINAL.fullmatch(text.lower()):
        return {Meaning.TRIAL: ordinal[1]}
    if (pair := numbered(text)) and (found := _numbered_levels(*pair)):
        return found
    return named(text)


def named(text: str) -> Levels:
    """An operator, if the text says that it is one; else a mere name."""
    if operator := operator_named(text):
        return {Meaning.OPERATOR: operator}
    return {Meaning.NAME: text}


def _numbered_levels(text: str, number: str) -> Levels:
    if _is_trial_word(text):
        return {Meaning.TRIAL: number}
    if meaning(text) == Meaning.PART or fold(text) in _words("part"):
        return {Meaning.PART: number}
    if meaning(text) == Meaning.OPERATOR:
        return {Meaning.OPERATOR: number}
    for gap in re.finditer(f"{_GAP}+", text):
        if _is_trial_word(text[gap.end() :]):
            return named(text[: gap.start()]) | {Meaning.TRIAL: number}
    if operator := operator_named(text):
        return {Meaning.OPERATOR: operator, Meaning.TRIAL: number}
    return {}


def _is_trial_word(text: str) -> bool:
    return meaning(text) in (Meaning.TRIAL, Meaning.VALUE) or fold(text) in _words("trial")


def factors_in(label: str) -> Levels:
    """Only the parts, operators and trials that a label names beyond doubt."""
    return {kind: name for kind, name in levels(label).items() if kind in FACTORS}
