"""Specs and lots of one pattern, `p`, of holes from 10 to 10.2."""

import numpy as np

from tests.helpers import sheet


def spec(layout, delta=0.16):
    return f'[[holes]]\nname = "p"\ndiameter = 10\ntolerance = "+0.2/0"\ndelta = {delta}\n{layout}\n'


def at(points):
    return f"at = {[[float(point.real), float(point.imag)] for point in points]}\n"


def lot(*parts):
    """A long table, from each part's readings by name. A list is repeated readings."""
    rows = [
        (number, f"p.{name}", value)
        for number, readings in enumerate(parts, 1)
        for name, values in readings.items()
        for value in (values if isinstance(values, list) else [values])
    ]
    return sheet(("part", "characteristic", "value"), *rows)


def located(points):
    """The readings of holes at these points, without the holes that are NaN."""
    readings = {}
    for hole, point in enumerate(np.array(points, complex).tolist(), 1):
        if not np.isnan(point):
            readings |= {f"{hole}.x": point.real, f"{hole}.y": point.imag}
    return readings


def checks(found, which="element"):
    """One entry of the pattern's result, for each part."""
    return [part["patterns"][0][which] for part in found["parts"]]
