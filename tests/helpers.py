"""What the tests share: specs, sheets and ways to look into a result."""

import csv
import io
import subprocess
import sys
from pathlib import Path

import pypdf
import xlsxwriter

ROOT = Path(__file__).parent.parent
DATA = ROOT / "tests" / "data"

PART = '[part]\nnumber = "P-1"\n'
# Over pins 162.00 to 162.30, root 145.51 to 145.81, radial runout up to 0.20, bore 25.000 to 25.033.
SPROCKET = '[sprocket]\nstandard = "TCVN 6375"\nchain = "208B"\nteeth = 19\nbore = 25\n'
# Over pins 133.31 to 133.53, pitch difference up to 0.080.
SPROCKET_1785 = '[sprocket]\nstandard = "TCVN 1785"\nchain = "CL-19.05-25000"\nteeth = 20\nclass = 2\n'
# Δ = 0.25; holes 9.00 to 9.15; circle ±0.35, angles ±50′.
FLANGE = """
[[holes]]
name = "flange"
diameter = 9
tolerance = "H12"
fastener = 8
joint = "B"
circle = { diameter = 50, count = 4 }
"""
LENGTH = '[[dimension]]\nname = "length"\nnominal = 10\ntolerance = "±0.1"\n'


def rows_of(name):
    with (DATA / name).open(encoding="utf-8") as file:
        return list(csv.DictReader(file))


def sheet(*rows, separator=","):
    text = io.StringIO()
    csv.writer(text, delimiter=separator, lineterminator="\n").writerows(rows)
    return text.getvalue()


def one_part(**readings):
    """A long table of part 1. Two underscores in a name stand for a dot; a list is repeated readings."""
    rows = [
        ("1", name.replace("__", "."), value)
        for name, values in readings.items()
        for value in (values if isinstance(values, list) else [values])
    ]
    return sheet(("part", "characteristic", "value"), *rows)


def coordinates(name, *parts, diameters=None):
    """A row a hole, from each part's points as complex numbers."""
    rows = [
        (
            part,
            name,
            hole + 1,
            repr(float(point.real)),
            repr(float(point.imag)),
            diameters[hole] if diameters else "",
        )
        for part, points in enumerate(parts, 1)
        for hole, point in enumerate(points)
    ]
    return sheet(("part", "pattern", "hole", "x", "y", "diameter"), *rows)


def workbook(*sheets, prepare=None):
    output = io.BytesIO()
    with xlsxwriter.Workbook(output, {"in_memory": True}) as book:
        for rows in sheets:
            page = book.add_worksheet()
            for number, row in enumerate(rows):
                page.write_row(number, 0, row)
        if prepare:
            prepare(book)
    return output.getvalue()


def results(found, part=0):
    return {row["name"]: row for row in found["parts"][part]["results"]}


def values(found, name):
    return [results(found, part).get(name, {}).get("value") for part in range(len(found["parts"]))]


def verdicts(found):
    return {part["id"]: part["verdict"] for part in found["parts"]}


def pattern(found, part=0):
    return found["parts"][part]["patterns"][0]


def said(found):
    return " ".join(found["reasons"] + found["warnings"])


def pages(path):
    return [" ".join(page.extract_text().split()) for page in pypdf.PdfReader(path).pages]


def process(*arguments, **options):
    """The command in a process of its own."""
    return subprocess.run(
        [sys.executable, "-m", "qc", *map(str, arguments)], capture_output=True, check=False, **options
    )
