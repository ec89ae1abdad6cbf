"""What the labels of a sheet mean. A meaning is a key of labels.toml, or DEFECTS or PASSES."""

import re
import tomllib
import unicodedata
from functools import cache, lru_cache
from pathlib import Path

from qc.core.text import caseless, fold
from qc.core.units import split_unit
from qc.readings import words
from qc.readings.table import GO, NO_GO, Hints

IDS = ("part", "serial", "part_number", "sample", "row")
"""The columns that can name a part, the surest first."""
SURE_IDS = IDS[:2]
"""Those that hardly name anything else."""
NAMES = ("pattern", "hole", "feature", "characteristic", "property")
"""The columns that together name a reading."""
LIMITS = (
    *("nominal", "upper", "lower", "upper_tolerance", "lower_tolerance", "minus_tolerance"),
    *("tolerance", "spec"),
)
FACTS = ("lot", "lot_size", "supplier", "date", "inspector", "instrument", "part_number")
"""What is kept of a lot."""
DETAILS = ("signature", "detail", "repeat", "condition")
"""Facts that are not kept."""
EXTREMES = ("minimum", "maximum")
STATISTICS = (*EXTREMES, "mean", "median", "range", "stdev", "total", "capability", "deviation")
DEFECTS, PASSES = "defects", "passes"
"""Over a count or a tick of bad parts, as NG is; and of good ones."""
VERDICTS = ("result", DEFECTS, PASSES)

_LONGEST = 80
_OF_TEXT = (
    *IDS,
    "characteristic",
    "spec",
    "result",
    "note",
    "instrument",
    "inspector",
    "signature",
    "detail",
)
"""Meanings that one half of a label in two languages is enough for."""
_NUMBERED = {"value": "value", "repeat": "value", **{role: role for role in ("spec", "note", "instrument")}}
"""What a label means with a number after it, as in "Reading 2"."""


@cache
def _labels() -> dict[str, dict[str, list[str]]]:
    return tomllib.loads(Path(__file__).with_name("labels.toml").read_text(encoding="utf-8"))


@cache
def _meanings(section: str) -> dict[str, str]:
    listed = _labels()[section]
    # Accents count only where they tell two labels apart, as lô (lot) and lỗ (hole).
    return {key(label): role for key in (_accented, fold) for role, own in listed.items() for label in own}


def _accented(label: str) -> str:
    return f"={caseless(label)}"


@lru_cache(maxsize=4096)
def built_in(label: str) -> str | None:
    """A label's meaning, whatever the spec."""
    if len(label) > _LONGEST:
        return None
    label = split_unit(label.strip().rstrip(":："))[0]
    label = re.sub(r"^(?:\d{1,2}|[IVX]{1,4})[./)] +", "", label)  # a form may number its fields
    if label in ("#", "№"):
        return "row"
    if label == "±":
        return "tolerance"
    return _listed(label) or {GO: PASSES, NO_GO: DEFECTS}.get(words.counted(label)) or _by_halves(label)


def _listed(label: str) -> str | None:
    signed = re.sub(r"^\(?[-−]|[-−]\)?$", " minus ", re.sub(r"\+/?-", "", label)).replace("+", " plus ")
    meanings = _meanings("headings")
    return meanings.get(_accented(signed)) or meanings.get(fold(signed))


def _by_halves(label: str) -> str | None:
    """Of a label in two languages, as "Lô / Lot"."""
    halves = [_listed(half.strip(" )")) for half in re.split(r"[/(\n]", label, maxsplit=1)]
    if len(halves) < 2:
        return _said_twice(label)
    first, second = halves
    if first == second or (first in _OF_TEXT and second in (None, "spec", "note")):
        return first
    return first if first == "condition" or {first, second} <= {"value", "result"} else None


def _said_twice(label: str) -> str | None:
    """Of a label that had a line in each language, as "STT No."."""
    pieces = label.split()
    for cut in range(1, min(len(pieces), 6)):
        first = _listed(" ".join(pieces[:cut]))
        if first and first == _listed(" ".join(pieces[cut:])):
            return first
    return None


def is_a_place(label: str) -> bool:
    """Whether a sub-heading says where or when a reading was taken: X, V2, "Lần 1", top."""
    return bool(re.fullmatch(r"[A-Za-z]\d?|\D{1,10}\d{1,2}|\d{1,3}°", label)) or fold(label) in _meanings(
        "places"
    )


def column_role(label: str, hints: Hints) -> str | None:
    """What a column is, if it is not one of readings. The spec's own names and aliases go first."""
    if role := hints.role(label):
        return role
    role, known = built_in(label), hints.known(label)
    if role is None:
        return None if known else _numbered(label) or statistic_of(label, hints)[0]
    if known and (known.verbatim or role not in ("part", "characteristic", "value", "hole")):
        return None
    return None if role in ("sample", "condition") and hints.ignores(label) else role


def _numbered(label: str) -> str | None:
    match = re.fullmatch(r"(.*\D)\d{1,2}", split_unit(label)[0])
    return _NUMBERED.get(built_in(match[1]) or "") if match else None


def statistic_of(label: str, hints: Hints) -> tuple[str | None, str]:
    """The statistic and the characteristic of a label such as "bore avg" or "Sai lệch chiều dài"."""
    for gap in list(re.finditer(r"[\s_.(-]+", split_unit(label)[0]))[:8]:
        halves = label[: gap.start()], label[gap.end() :].rstrip(")")
        for name, word in (halves, halves[::-1]):
            role = built_in(word) or {"R": "range"}.get(word)
            if role in (*STATISTICS, "result") and hints.known(name):
                return role, name
    return None, ""


def row_role(label: str) -> str | None:
    """What a row is by its first cell, if it is not a part."""
    role = title_role(label.partition(":")[0])
    if role is None and len(pieces := fold(label).split()) in (2, 3, 4):
        role = built_in(pieces[0]) or built_in(" ".join(pieces[:2]))  # "Mean value", "Max of lot"
        return role if role in STATISTICS and len(label.split()[0]) > 2 else None
    return None if role in (*NAMES, "part", "serial", "sample", "row", "value") else role


def title_role(label: str) -> str | None:
    """What a label means outside a table."""
    return _meanings("titles").get(fold(label)) or built_in(label)


def is_caption(text: str) -> bool:
    """Whether a line is of the form itself, as "PHIẾU KIỂM TRA" or "Page 2"."""
    spaced = " ".join(["", *re.findall(r"\w+", unicodedata.normalize("NFC", text).casefold()), ""])
    listed = _labels()["captions"]["caption"]
    return any(f" {spelt} " in spaced for word in listed for spelt in (word, fold(word)))  # kỹ is not ký


def counts_inspected(label: str) -> bool:
    """Whether a label is that of the number of parts that were inspected."""
    return fold(label) in _meanings("counts")


def is_heading(label: str, hints: Hints) -> bool:
    """Whether a label means anything, to us or to the spec."""
    return bool(label.strip()) and bool(column_role(label, hints) or hints.known(label))
