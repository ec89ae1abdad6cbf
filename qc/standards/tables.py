"""Looking things up in the standards' CSV tables."""

import csv
from collections.abc import Iterable, Mapping
from functools import cache
from pathlib import Path

Row = Mapping[str, str]


@cache
def table(name: str) -> tuple[Row, ...]:
    """The rows of a table, named by its path under this package."""
    with (Path(__file__).parent / f"{name}.csv").open(encoding="utf-8", newline="") as file:
        return tuple(csv.DictReader(file))


def in_step(row: Row, size: float, over: str, upto: str) -> bool:
    """A step excludes its lower end and includes its upper. A blank end is open."""
    return float(row[over] or "-inf") < size <= float(row[upto] or "inf")


def step(rows: Iterable[Row], size: float, over: str, upto: str) -> Row | None:
    """The row whose step holds `size`."""
    return next((row for row in rows if in_step(row, size, over, upto)), None)


def millimetres(micrometres: str) -> float:
    return float(micrometres) / 1000
