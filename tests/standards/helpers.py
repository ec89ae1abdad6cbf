"""Specs for each standard, and the few sums that the tests do for themselves."""

import math
from pathlib import Path

from qc import spec as specs
from qc.standards.tables import table
from qc.wording import Voice
from tests.helpers import PART

NAMED = 'chain = "CL-19.05-25000"'
LONG = "pitch = 100\nroller_diameter = 30\ninner_width = 32"


def sprocket(chain, teeth, more="", standard="TCVN 6375"):
    return f'[sprocket]\nstandard = "{standard}"\nchain = "{chain}"\nteeth = {teeth}\n{more}\n'


def sprocket_1785(teeth, more="", chain=NAMED):
    return f'[sprocket]\nstandard = "TCVN 1785"\n{chain}\nteeth = {teeth}\n{more}\n'


def chain(designation, more=""):
    return f'[chain]\ndesignation = "{designation}"\n{more}\n'


def stamped(text, more=""):
    return f'[bearing]\ndesignation = "{text}"\n{more}\n'


def sized(series, bore, more=""):
    return f'[bearing]\nseries = "{series}"\nbore = {bore}\n{more}\n'


def holes(more, delta="delta = 0.16"):
    return f'[[holes]]\nname = "p"\ndiameter = 12.5\n{delta}\n{more}\n'


def plan_of(spec):
    return specs.from_bytes((PART + spec).encode(), Path("spec.toml"))


def notes(spec):
    return {note.key: note.values for note in plan_of(spec).notes}


def english(message):
    return Voice().text(message)


def span(row):
    return row and (row["lower"], row["upper"])


def width(row):
    return round(row["upper"] - row["lower"], 6)


def rounded(value, decimals=2):
    """Halves go up, as in the standards."""
    return math.floor(value * 10**decimals + 0.5 + 1e-7) / 10**decimals


def sin(degrees):
    return math.sin(math.radians(degrees))


def cos(degrees):
    return math.cos(math.radians(degrees))


def cot(degrees):
    return cos(degrees) / sin(degrees)


def it(grade, size):
    """The standard tolerance of ISO 286, in mm."""
    row = next(row for row in table("iso286/grades_um") if size <= float(row["upto_mm"]))
    return float(row[f"IT{grade}"]) / 1000


def below(nominal, tolerance):
    """The limits of an h field."""
    return round(nominal - tolerance, 6), nominal


def sources(found):
    """Each limit's clause and basis."""
    return {name: (row["clause"], row["basis"]) for name, row in found.items()}


def errata_of(found):
    return {name: set(row["errata"]) for name, row in found.items() if row.get("errata")}


def ways_of_judging(spec):
    """Kind, unit, source and count of readings, of all that is not a plain size in mm."""
    ways = {
        name: (size.kind, size.unit, size.source, size.readings)
        for name, size in plan_of(spec).characteristics.items()
    }
    return {name: way for name, way in ways.items() if way != ("size", "mm", None, 1)}


def wanted(spec):
    return {name: english(size.wants) for name, size in plan_of(spec).characteristics.items() if size.wants}


def flat(pieces):
    return [number for piece in pieces for number in piece]


MAGNITUDE = ("magnitude", "mm", None, 1)
ATTRIBUTE = ("attribute", "", None, 1)
