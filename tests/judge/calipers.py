"""Simulated parts, and the sheets that calipers would give of them."""

from itertools import combinations

import numpy as np

from tests.helpers import sheet

RECTANGLE = np.array([0, 90, 90 + 40j, 40j])
STAGGERED = np.array([0, 200, 100 + 20j])


def circle(count, diameter=100):
    return diameter / 2 * np.exp(2j * np.pi * np.arange(count) / count)


def grid(across, up, pitch=30):
    return np.array([pitch * complex(x, y) for y in range(up) for x in range(across)])


def spec(true, more="", delta=0.25, on_circle=False):
    """Holes of 10 +0.2/0."""
    at = f"at = {[[float(point.real), float(point.imag)] for point in true]}"
    if on_circle:
        at = f"circle = {{ diameter = {2 * abs(true[0])}, count = {len(true)} }}"
    return f'[[holes]]\nname = "p"\ndiameter = 10\ntolerance = "+0.2/0"\ndelta = {delta}\n{at}\n{more}\n'


def every_pair(points):
    return list(combinations(range(len(points)), 2))


def ring(count, *steps):
    """Each hole of a circle to the ones so many further on."""
    return sorted({tuple(sorted((hole, (hole + step) % count))) for hole in range(count) for step in steps})


def distances(points, pairs=None):
    pairs = every_pair(points) if pairs is None else pairs
    return {f"{one + 1}-{other + 1}.distance": abs(points[other] - points[one]) for one, other in pairs}


def lot(*parts):
    """A long table, from each part's readings by their names within the pattern."""
    rows = [
        (number, f"p.{name}", value if isinstance(value, str) else repr(float(value)))
        for number, part in enumerate(parts, 1)
        for name, value in part.items()
    ]
    return sheet(("part", "characteristic", "value"), *rows)


def moved(points, hole, by):
    """`hole` counts from 1."""
    points = np.array(points, complex)
    points[hole - 1] += by
    return points


def scattered(random, true, count, sigma):
    """Each part has its own standard deviation, up to `sigma`."""
    noise = random.normal(size=(count, len(true), 2)) @ [1, 1j]
    return true + noise * random.uniform(0, sigma, (count, 1))
