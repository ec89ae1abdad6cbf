"""What the labels of a sheet mean, in English and Vietnamese."""

import re
import tomllib
from functools import cache, lru_cache
from pathlib import Path

from qc.readings.table import Hints
from qc.text import caseless, fold
from qc.units import split_unit

IDS = ("part", "serial", "part_number", "sample", "row")
"""The columns that can name a part, the surest first."""
NAMES = ("pattern", "hole", "feature", "characteristic", "property")
"""The columns that together name a reading."""
LIMITS = ("nominal", "upper", "lower", "upper_tolerance", "lower_tolerance", "minus_tolerance", "tolerance")
FACTS = ("lot", "lot_size", "supplier", "date", "inspector", "instrument", "part_number")
STATISTICS = ("minimum", "maximum", "statistic")


@cache
def _roles(section: str) -> dict[str, str]:
    listed = tomllib.loads(Path(__file__).with_name("labels.toml").read_text(encoding="utf-8"))[section]
    # Accents count only where they tell two labels apart, as lô (lot) and lỗ (hole).
    return {key(label): role for key in (_accented, fold) for role, own in listed.items() for label in own}


def _accented(label: str) -> str:
    return f"={caseless(label)}"


@lru_cache(maxsize=4096)
def built_in(label: str) -> str | None:
    """A label's meaning. Of one in two languages, as "Lô / Lot", either half will do."""
    if len(label) > 80:
        return None
    label = split_unit(label.strip().rstrip(":："))[0]
    if label in ("#", "№"):
        return "row"
    signed = re.sub(r"^\(?[-−]|[-−]\)?$", " minus ", re.sub(r"\+/?-", "", label)).replace("+", " plus ")
    roles = _roles("headings")
    if role := roles.get(_accented(signed)) or roles.get(fold(signed)):
        return role
    halves = {roles.get(fold(half)) for half in re.split(r"[/(\n]", label, maxsplit=1)}
    return halves.pop() if len(halves) == 1 else None


def column_role(label: str, hints: Hints) -> str | None:
    """What a column is, if it is not one of readings."""
    if role := hints.role(label):
        return role
    role = built_in(label)
    if role is None:
        mean = re.fullmatch(r"(?i)(.+?)[\s_.-]+(?:avg|average|mean|tb|trung bình)", split_unit(label)[0])
        if mean and hints.known(mean[1]) and not hints.known(label):
            return "derived"
        repeat = re.fullmatch(r"(.*\D)\d{1,2}", label)
        return "value" if repeat and built_in(repeat[1]) == "value" and not hints.known(label) else None
    known = hints.known(label)
    if known and (known.verbatim or role not in ("part", "characteristic", "value", "hole")):
        return None
    return None if role == "sample" and hints.ignores(label) else role


def row_role(label: str) -> str | None:
    """What a row is by its first cell, if it is not a part."""
    role = title_role(label)
    if role is None and len(words := fold(label).split()) in (2, 3) and not re.search(r"\d", label):
        role = built_in(words[0])  # "Mean value", "Max of lot"
        return role if role in STATISTICS and len(words[0]) > 2 else None
    return role if role in (*LIMITS, *FACTS, *STATISTICS, "unit", "note", "result") else None


def title_role(label: str) -> str | None:
    return built_in(label) or _roles("titles").get(fold(label))


def is_heading(label: str, hints: Hints) -> bool:
    return bool(label.strip()) and bool(column_role(label, hints) or hints.known(label))
