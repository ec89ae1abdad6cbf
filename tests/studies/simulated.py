"""Simulated lots, with and without a planted fault."""

import numpy as np

from tests.helpers import coordinates, sheet
from tests.judge.calipers import circle, grid, spec

DELTA = 0.25
BOLT_CIRCLE = circle(8)
PLATE = grid(3, 2) + (20 + 15j)
DATUMS = ["holes", "centre", "plane", "planes"]


def pattern_spec(true, datum="holes"):
    return spec(true, f'datum = "{datum}"', DELTA, on_circle=true is BOLT_CIRCLE)


def drilled(random, true, count=20, sigma=0.02):
    return true + random.normal(0, sigma, (count, len(true), 2)) @ [1, 1j]


def laid_anywhere(random, parts, datum):
    """As they might lie on the machine's table: moved in every way that the datum leaves free."""
    count = len(parts)
    if datum in ("holes", "centre"):
        parts = parts * np.exp(1j * random.normal(0, 0.003, (count, 1)))
    if datum in ("holes", "plane"):
        parts = parts + random.normal(0, 0.3, (count, 1))
    return parts


def holes_sheet(parts):
    """Every hole at its least size, so that there is no bonus."""
    return coordinates("p", *parts, diameters=[10] * parts.shape[1])


def sizes_sheet(**columns):
    rows = zip(*columns.values(), strict=True)
    return sheet(
        ("part", *columns), *((part, *(f"{v:.5f}" for v in row)) for part, row in enumerate(rows, 1))
    )


def causes(found):
    return [finding["cause"] for finding in found["diagnosis"]]


def passing(found):
    return sum(part["verdict"] == "pass" for part in found["parts"])
