"""The sheets of gauge studies: every shape gives the same readings, and what is in doubt is refused."""

import numpy as np
import pytest

from qc.core.errors import InputError
from qc.readings.gauge import read_study
from qc.readings.table import Source
from qc.studies.gauge import analyse
from tests.helpers import sheet, workbook
from tests.studies import gauges

READINGS = gauges.crossed()
ONE_PIECE = np.random.default_rng(2).normal(6.001, 0.001, 30).round(3).tolist()


def read(content, name="study.csv", wanted="", scale=None):
    return read_study(
        Source(name, content if isinstance(content, bytes) else content.encode()), wanted, scale
    )


def cells(readings):
    """Without the order of parts, operators and trials, which a study does not depend on."""
    return sorted(sorted(map(sorted, part)) for part in readings.tolist())


def as_vietnamese_excel(rows):
    commas = [
        [str(cell).replace(".", ",") if isinstance(cell, float) else cell for cell in row] for row in rows
    ]
    return sheet(*commas, separator=";").replace("\n", "\r\n").encode("utf-8-sig")


@pytest.mark.parametrize("shape", gauges.SHAPES)
@pytest.mark.parametrize("saved", ["csv", "semicolons", "xlsx"])
def test_every_shape_gives_the_same_readings(shape, saved):
    rows = shape(READINGS)
    if saved == "xlsx":
        study = read(workbook(rows), "study.xlsx")
    else:
        study = read(sheet(*rows) if saved == "csv" else as_vietnamese_excel(rows))
    found = analyse(study, None, None).readings
    assert found.shape == (10, 3, 3) and cells(found) == cells(READINGS)
    assert sorted(found.mean(axis=(0, 2))) == pytest.approx(sorted(READINGS.mean(axis=(0, 2))), abs=1e-9)


@pytest.mark.parametrize(
    "content",
    [
        gauges.column(ONE_PIECE),
        "\n".join(map(str, ONE_PIECE)) + "\n",
        "Số đo\n" + "\n".join(f"{value:.3f}".replace(".", ",") for value in ONE_PIECE) + "\n",
        sheet(("part", "bore"), *enumerate(ONE_PIECE, 1)),
        sheet(("part", "operator", "trial", "value"), *((1, "A", *row) for row in enumerate(ONE_PIECE, 1))),
        sheet(*(ONE_PIECE[start : start + 5] for start in range(0, 30, 5))),
        sheet(
            ("", *range(1, 11)), *((f"{at + 1}-{at + 10}", *ONE_PIECE[at : at + 10]) for at in (0, 10, 20))
        ),
        sheet(("No.", *range(1, 31)), ("Value", *ONE_PIECE)),
        sheet(("No.", "Value"), *enumerate(ONE_PIECE, 1), ("Mean", 6.0011), ("Range", 0.004)),
    ],
    ids=range(9),
)
def test_every_shape_of_one_piece_gives_the_same_readings(content):
    assert analyse(read(content, scale=6), 0.06, 6).readings.tolist() == ONE_PIECE


def test_a_sheet_for_each_operator_makes_one_study():
    rows = gauges.a_block_each(READINGS)
    study = read(workbook(rows[:12], rows[13:25], rows[26:]), "study.xlsx")
    assert analyse(study, None, None).readings.tolist() == READINGS.tolist()


def test_sheets_that_agree_on_the_parts_are_operators_and_others_are_not():
    rows = gauges.a_block_each(READINGS)
    study = read(workbook(rows[1:12], rows[14:25], rows[27:]), "study.xlsx")
    assert analyse(study, None, None).readings.tolist() == READINGS.tolist() and study.warnings
    with pytest.raises(InputError, match="choose one"):
        read(workbook(rows[1:12], gauges.a_block_each(gauges.crossed(2))[1:12]), "study.xlsx")


def test_q_das_names_its_parts_and_operators():
    lines = ["K0100 1", "K1001 P-1", "K2001/1 1", "K2002/1 bore", "K2110/1 24.9", "K2111/1 25.2"]
    for part, name, _, value in gauges.long_rows(READINGS, names="123")[1:]:
        lines += [f"K0001/1 {value}", f"K0008/1 {name}", f"K0014/1 {part}"]
    found = analyse(read("\r\n".join(lines) + "\r\n", "study.dfq"), None, None)
    assert (found.readings.tolist(), found.tolerance) == (READINGS.tolist(), 0.3)


@pytest.mark.parametrize(
    ("title", "tolerance"),
    [
        ([("Tolerance:", "±0.05")], 0.1),
        ([("Dung sai", "+0.1/-0.2")], 0.3),
        ([("USL", 25.2), ("LSL", 24.9)], 0.3),
        ([("Tolerance (µm)", 40)], 0.04),
        ([("Tolerance", 0.1), ("USL", 25.2), ("LSL", 24.9)], None),
        ([("Tolerance", "H7")], None),
        ([("Tolerance (+/-)", 0.1)], 0.2),
        ([("Tolerance", "±", 0.1, "mm")], 0.2),
        ([("Tolerance", 25, 0.1, -0.1)], None),
        ([("Tolerance", 25)], None),
        ([("Tolerance", 0.1, -0.1)], None),
        ([("Spec: 25 ± 0.1 mm",)], 0.2),
        ([("Dung sai: 24,9 ~ 25,1",)], 0.2),
    ],
)
def test_a_tolerance_is_taken_from_the_title_unless_it_is_in_doubt(title, tolerance):
    assert read(sheet(*title, (), *gauges.long_rows(READINGS))).tolerance == tolerance


def test_one_of_several_characteristics_must_be_chosen():
    head, *rows = gauges.long_rows(READINGS, ("part", "operator", "trial", "bore"))
    content = sheet((*head, "width"), *((*row, round(row[3] - 13, 4)) for row in rows))
    with pytest.raises(InputError, match="choose one with --characteristic"):
        read(content)
    assert analyse(read(content, wanted="Width"), None, None).readings == pytest.approx(READINGS - 13)


def spoilt(shape, row, column, text):
    rows = [list(own) for own in shape(READINGS)]
    rows[row][column] = text
    return sheet(*rows)


def with_unlabelled_means():
    rows = gauges.pairs_across(READINGS)
    return sheet(*rows, ("", *READINGS.mean(axis=0).ravel().round(5).tolist()))


@pytest.mark.parametrize(
    ("content", "cause"),
    [
        (spoilt(gauges.long_rows, 5, 3, "25.0l2"), "line 6.*25.0l2"),
        (spoilt(gauges.pairs_across, 5, 3, "25.01/25.02"), "line 6"),
        (spoilt(gauges.pairs_across, 5, 3, ""), "part 5 by operator A has 2"),
        (spoilt(gauges.long_rows, 5, 3, "0.98 in"), "line 6.*one unit"),
        (spoilt(gauges.long_rows, 5, 2, "25.01"), "line 6.*number of a part or a trial"),
        (with_unlabelled_means(), "line 12"),
        (sheet(("part", "operator", "trial", "value")), "no readings"),
    ],
    ids=range(7),
)
def test_what_is_in_doubt_is_refused_at_its_place(content, cause):
    with pytest.raises(InputError, match=cause):
        analyse(read(content), None, None)
