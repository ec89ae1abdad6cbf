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
from tests.helpers import values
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


def test_the_last_name_of_a_page_is_no_caption_of_the_next(judge):
    page = "No.,Description,Actual\n{0},bore,25.01{0}\n{0},length,31.9{0}\n{0},flatness,0.0{0}\n"
    found = judge(SPEC, page.format(1) + "\nPage 2\n" + page.format(2))
    assert values(found, "bore") == [25.011, 25.012]
    assert values(found, "flatness") == [0.01, 0.02]


def test_names_in_a_table_go_before_a_name_above_it(judge):
    table = "No.,Description,Actual\n1,length,31.91\n1,bore,25.011\n1,flatness,0.01\n"
    found = judge(SPEC, "Key size: bore\n" + table)
    assert (values(found, "bore"), values(found, "length")) == ([25.011], [31.91])


def test_a_table_without_names_takes_none_from_the_rows_of_the_table_before(judge):
    named = "part,characteristic,value\n1,bore,25.011\n1,length,31.91\n1,flatness,0.01\n"
    found = judge(SPEC, named + "\npart,value\n1,0.06\n")
    assert (found.verdict, values(found, "flatness")) == ("hold", [0.01])
