"""Looking things up in the standards' tables."""

import csv
from collections.abc import Iterable, Mapping
from functools import cache
from pathlib import Path
from typing import TypeVar

Row = Mapping[str, str]
Value = TypeVar("Value")


@cache
def table(name: str) -> tuple[Row, ...]:
    """The rows of a CSV table, named by its path under this package."""
    with (Path(__file__).parent / f"{name}.csv").open(encoding="utf-8", newline="") as file:
        return tuple(csv.DictReader(file))


def in_step(row: Row, size: float, over: str, upto: str) -> bool:
    """A step excludes its lower end and includes its upper. A blank end is open."""
    return float(row[over] or "-inf") < size <= float(row[upto] or "inf")


def step(rows: Iterable[Row], size: float, over: str, upto: str) -> Row | None:
    """The row whose step holds `size`."""
    for row in rows:
        if in_step(row, size, over, upto):
            return row
    return None


def stepped(steps: Mapping[float, Value], size: float) -> Value:
    """The value of a rule that is written as {up to and including: value}, and ends at infinity."""
    return steps[min(upto for upto in steps if size <= upto)]


def neighbours(listed: Iterable[float], wanted: float) -> list[float]:
    """The two listed values that are nearest to one that a table lacks, the smaller first."""
    by_distance = sorted(listed, key=lambda value: abs(value - wanted))
    return sorted(by_distance[:2])


def millimetres(micrometres: str) -> float:
    """A cell in µm, as mm."""
    return float(micrometres) / 1000
