"""Simulated lots of any size, for the benchmark."""

import datetime
import json
from pathlib import Path

import numpy as np

from qc import spec
from qc.records.record import File, Role, Verdict
from qc.records.store import Store
from qc.records.submission import Submission
from qc.records.summary import summary_of
from qc.report.document import document
from qc.services.finding import files_of_a_lot
from qc.services.judging import Options, judge_tables, read_tables
from tests import helpers

PART = '[part]\nnumber = "SP-208B-19"\n'
SPROCKET = '[sprocket]\nstandard = "TCVN 6375"\nchain = "208B"\nteeth = 19\nbore = 25\n'
SIZES = {
    "over_pins": (162.15, 0.03),
    "tip_diameter": (160, 0.2),
    "radial_runout": (0.1, 0.015),
    "bore": (25.016, 0.003),
}


def sprockets(folder, parts, holes=6):
    """A row a part: four sizes, and each hole's x, y and diameter."""
    random, circle = np.random.default_rng(1), max(50, min(4 * holes, 1900))
    pattern = (
        '[[holes]]\nname = "f"\ndiameter = 9\ntolerance = "H12"\ndelta = 0.25\ncircle = { diameter ='
        f" {circle}, count = {holes} }}\n"
    )
    columns = {name: random.normal(*spread, parts) for name, spread in SIZES.items()}
    for hole, point in enumerate(circle / 2 * np.exp(2j * np.pi * np.arange(holes) / holes), 1):
        for name, middle, sigma in (
            ("x", point.real, 0.06),
            ("y", point.imag, 0.06),
            ("diameter", 9.07, 0.015),
        ):
            columns[f"f.{hole}.{name}"] = random.normal(middle, sigma, parts)
    return _written(folder, f"sprockets-{parts}-{holes}", PART + SPROCKET + pattern, _wide(columns))


def failing_sprockets(folder, parts):
    """The same readings, under a position tolerance that nearly every part fails."""
    spec_path, readings = sprockets(folder, parts)
    tighter = spec_path.with_stem("tighter")
    text = spec_path.read_text(encoding="utf-8").replace("delta = 0.25", "delta = 0.03")
    tighter.write_text(text, encoding="utf-8")
    return tighter, readings


def sizes(folder, parts, long, decimals):
    """Fifty sizes a part."""
    random = np.random.default_rng(2)
    columns = {f"size{n}": random.normal(10 + n, 0.02, parts) for n in range(50)}
    text = "".join(
        f'[[dimension]]\nname = "size{n}"\nnominal = {10 + n}\ntolerance = "±0.1"\n' for n in range(50)
    )
    rows = (
        f"P{part:05},{name},{values[part]:.{decimals}f}\n"
        for part in range(parts)
        for name, values in columns.items()
    )
    return _written(
        folder,
        f"sizes-{parts}-{long}",
        PART + text,
        "part,characteristic,value\n" + "".join(rows) if long else _wide(columns),
    )


def workbook(folder):
    """2,000 parts of fifty sizes, a row a part."""
    spec_path, readings = sizes(folder, 2000, long=False, decimals=4)
    header, *rows = (line.split(",") for line in readings.read_text(encoding="utf-8").splitlines())
    path = readings.with_suffix(".xlsx")
    path.write_bytes(helpers.workbook([header, *([part, *map(float, values)] for part, *values in rows)]))
    return spec_path, path


def qdas(folder):
    """5,000 parts of 20 characteristics."""
    keys = "".join(
        f"K2001/{n} {n}\nK2002/{n} size{n}\nK2101/{n} 10\nK2110/{n} 9.9\nK2111/{n} 10.1\nK2142/{n} mm\n"
        for n in range(1, 21)
    )
    fields = "\x140\x1417.05.2026/15:38:08\x14\x14#L1\x140\x1450\x140\x14\x140"
    rows = (
        "\x0f".join(f"{value:.8E}{fields}" for value in part) + "\n"
        for part in np.random.default_rng(3).normal(10, 0.02, (5000, 20))
    )
    path = Path(folder, "values.dfq")
    path.write_text("K0100 20\nK1001/1 P\n" + keys + "".join(rows), encoding="ascii")
    return path


def records(folder, lots):
    """A store of 20 suppliers. Its lots are one judged lot, filed under many ids and dates."""
    spec_path, readings = sprockets(folder, 5)
    plan = spec.load(spec_path)
    content = document(judge_tables(plan, read_tables(plan, files_of_a_lot([readings])), Options()), "en")
    path = Path(folder, f"records-{lots}.db")
    if path.exists():
        return path
    with Store(str(path), create=True) as store, store.writing() as writer:
        for number in range(lots):
            lot = Submission(
                lot=f"L{number}",
                supplier=f"Supplier {number % 20}",
                part="SP",
                date=datetime.date(2020, 1, 1) + datetime.timedelta(number // 5),
                verdict=Verdict.REJECT if number % 37 == 0 else Verdict.ACCEPT,
                options={},
                files=[],
            )
            stored = [File(Role.JSON, "lot.json", json.dumps(content | {"record": number}).encode())]
            writer.add_inspection(lot, summary_of(content), stored, replaces=None)
    return path


def _wide(columns):
    rows = (
        f"P{part:05}," + ",".join(f"{value:.4f}" for value in row) + "\n"
        for part, row in enumerate(zip(*columns.values(), strict=True))
    )
    return f"part,{','.join(columns)}\n" + "".join(rows)


def _written(folder, name, spec_text, readings):
    paths = Path(folder, f"{name}.toml"), Path(folder, f"{name}.csv")
    for path, text in zip(paths, (spec_text, readings), strict=True):
        path.write_text(text, encoding="utf-8")
    return paths
