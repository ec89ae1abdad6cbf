"""Seeded sheets from `layouts.py`. QC_LAYOUTS sets how many, for a longer run."""

import csv
import io
import os
from collections import Counter
from pathlib import Path
from random import Random

import openpyxl
import pytest

from qc import InputError, readings, spec
from qc.judge.matching import hints
from qc.readings.table import Source
from tests.readings.layouts import SPEC, compose, spoilt

SEEDS = range(int(os.environ.get("QC_LAYOUTS", "80")))


@pytest.mark.parametrize("seed", SEEDS)
def test_a_good_lot_is_accepted_and_with_one_cell_spoilt_it_is_not(judge, seed):
    random = Random(seed)
    layout = compose(random)
    found = judge(SPEC, layout.content())
    assert (found.verdict, len(found["parts"])) == ("accept", layout.parts), layout.habits

    for place, value in spoilt(layout, random, most=3):
        try:
            verdict = judge(SPEC, layout.content(place, value)).verdict
        except InputError:
            continue
        assert verdict != "accept", (place, value, layout.habits)


def filled_cells(layout):
    """The sheet, row and column of each, by a reading of its own."""
    content = layout.content()
    if layout.container == "xlsx":
        pages = {page.title: page.values for page in openpyxl.load_workbook(io.BytesIO(content))}
    else:
        pages = {None: csv.reader(io.StringIO(content.decode(layout.encoding)), delimiter=layout.container)}
    return {
        (name, row, column)
        for name, rows in pages.items()
        for row, cells in enumerate(rows, 1)
        for column, cell in enumerate(cells)
        if cell not in (None, "")
    }


@pytest.mark.parametrize("seed", SEEDS)
def test_every_filled_cell_has_exactly_one_role(write, seed):
    layout = compose(Random(seed))
    plan = spec.load(Path(write("spec.toml", SPEC)))
    (table,) = readings.read([Source("lot", layout.content())], hints(plan))
    entered = Counter(
        (entry.origin.sheet, row, column)
        for entry in table.ledger
        if not entry.is_aside
        for row, column in zip(entry.rows.tolist(), entry.columns.tolist(), strict=True)
    )
    assert entered == dict.fromkeys(filled_cells(layout), 1)
