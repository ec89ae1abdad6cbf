import csv
import zipfile
from itertools import dropwhile
from pathlib import Path

import openpyxl
import pytest

from tests.helpers import DATA, FLANGE, LENGTH, ROOT, SPROCKET, sheet, workbook

ANSWERS = {"go/no-go": "go", "yes/no": "no", "đạt/không đạt": "đạt", "có/không": "không"}


FIRST_HEADINGS = ("part", "Part", "Chi tiết số", "Characteristic", "Chỉ tiêu")


def cells(name):
    if name.endswith(".xlsx"):
        rows = openpyxl.load_workbook(name).worksheets[0].values
        return [["" if cell is None else cell for cell in row] for row in rows]
    with Path(name).open(encoding="utf-8-sig", newline="") as file:
        return list(csv.reader(file))


def filled_in(rows):
    """Every reading in the middle of its limits; but no shroud, which these specs give no fillet."""
    top = next(number for number, row in enumerate(rows) if row[:1] in ([word] for word in FIRST_HEADINGS))
    if rows[top][0] in FIRST_HEADINGS[-2:]:
        turned = [
            ["part", *own[1:]] if at == 0 else own
            for at, own in enumerate(map(list, zip(*rows[top:], strict=True)))
        ]
        balloons = [own for own in turned if own[0] in ("Balloon", "Số bóng")]
        turned = filled_in([own for own in turned if own not in balloons])
        turned[0][0], turned[5:5] = rows[top][0], balloons
        return rows[:top] + list(map(list, zip(*turned, strict=True)))
    readings = []
    for unit, *sizes in zip(*(row[1:] for row in rows[top + 1 : top + 5]), strict=True):
        nominal, *ends = (None if size == "" else float(size) for size in sizes)
        lower, upper = ends
        ends = (
            [lower or 0, upper] if upper is not None else [nominal] if lower is None else [lower, 1.2 * lower]
        )
        readings.append(ANSWERS.get(unit) or sum(ends) / len(ends))
    for at, heading in enumerate(rows[top][1:]):
        if heading in ("shroud_diameter", "Shroud diameter", "Đường kính vai"):
            readings[at] = ""
    return rows[: top + 5] + [[row[0], *readings] for row in rows[top + 5 :]]


@pytest.mark.parametrize(
    "options",
    [
        ("t.csv",),
        ("t.csv", "--lang", "vi"),
        ("t.xlsx",),
        ("t.xlsx", "--lang", "vi"),
        ("t.csv", "--element-sizes"),
        ("t.xlsx", "--lang", "vi", "--element-sizes"),
    ],
)
@pytest.mark.parametrize("name", ["sprocket-208b", "sprocket-1785", "plate", "chain-c216a", "bearing-6205"])
def test_a_template_is_read_back_once_filled_in(run, write, name, options):
    spec = ROOT / "specs" / f"{name}.toml"
    assert run("template", spec, "--parts", 3, "--output", *options).status == 0
    assert "no readings" in run("inspect", spec, options[0], "--lot-size", 3).err
    rows = filled_in(cells(options[0]))
    rows[1][1] = "L-5"
    write(options[0], workbook(rows) if options[0].endswith("xlsx") else sheet(*rows))
    ran = run("inspect", spec, options[0], "--lot-size", 3, "--dry-run", "--json")
    assert ran.status == 0, ran
    assert ran.json["remarks"] == []
    assert (ran.json["lot"]["id"], ran.json["lot"]["inspected"], ran.json["supplier_check"]) == ("L-5", 3, [])


@pytest.mark.parametrize("lang", ["en", "vi"])
@pytest.mark.parametrize("name", ["sprocket-208b", "sprocket-1785", "plate", "chain-c216a", "bearing-6205"])
def test_a_template_of_the_first_release_is_read_back(run, write, name, lang):
    rows = filled_in(cells(str(DATA / "templates-v1" / f"{name}-{lang}.csv")))
    spec, readings = DATA / "templates-v1" / f"{name}.toml", write("t.csv", sheet(*rows))
    ran = run("inspect", spec, readings, "--lot-size", 2, "--dry-run", "--json")
    assert (ran.status, ran.json["remarks"]) == (0, [])


def test_a_vietnamese_workbook_has_the_standards_terms_for_headings(run, write):
    run("template", write("s.toml", SPROCKET + FLANGE), "--output", "t.xlsx", "--lang", "vi")
    header, units, *_ = zip(*dropwhile(lambda row: row[0] != "Chỉ tiêu", cells("t.xlsx")), strict=True)
    assert "qua chốt" in header[1] and not any("_" in label or "." in label for label in header)
    assert set(units) == {"Đơn vị", "mm", "độ", "đạt/không đạt"}


@pytest.mark.parametrize("lang", ["en", "vi"])
@pytest.mark.parametrize("parts", [1, 5, 30])
@pytest.mark.parametrize("flags", [(), ("--calipers",), ("--element-sizes",)])
def test_the_workbook_itself_is_read_back_with_its_balloons(run, write, lang, parts, flags):
    spec = write("s.toml", SPROCKET + FLANGE + "[balloons]\nover_pins = 3\nflange = 7\nbore = 12\n")
    run("template", spec, "--parts", parts, "--output", "t.xlsx", "--lang", lang, *flags)
    book = openpyxl.load_workbook("t.xlsx")
    for row, values in zip(book.active.iter_rows(), filled_in(cells("t.xlsx")), strict=True):
        for cell, value in zip(row, values, strict=True):
            if cell.value is None and value != "":
                cell.value = value
    book.save("t.xlsx")
    found = run("inspect", spec, "t.xlsx", "--dry-run", "--json").json
    assert [part["id"] for part in found["parts"]] == [str(part) for part in range(1, parts + 1)]
    assert (found["verdict"], found["remarks"], found["supplier_check"]) == ("accept", [], [])


def test_the_workbook_rounds_limits_inwards_colours_by_the_true_ones_and_lists_the_answers(run, write):
    odd = '[[dimension]]\nname = "gap"\nlower = 1.23449\nupper = 1.56789\n'
    run("template", write("s.toml", odd + '[[dimension]]\nname = "burr"\nattribute = true\n'), "-o", "t.xlsx")
    page = openpyxl.load_workbook("t.xlsx").active
    assert next(row[3:5] for row in page.values if row[0] == "gap") == (1.235, 1.567)
    rules = [rule.formula[0] for own in page.conditional_formatting for rule in own.rules]
    assert "<1.234489999" in rules[0] and ">1.567890001" in rules[0] and rules[1].endswith('="NG"')
    assert [own.formula1 for own in page.data_validations.dataValidation] == ['"OK,NG"']


def test_a_template_shows_limits_pin_size_and_measuring_force(run, write):
    text = run("template", write("s.toml", SPROCKET)).out
    assert "Ø8.51" in text and "upper,162.3,145.81" in text
    assert "120 N" in run("template", write("c.toml", '[chain]\ndesignation = "208B"')).out


def test_a_template_overwrites_nothing(run, write):
    assert run("template", write("s.toml", LENGTH), "--output", write("t.csv", "length\n10\n")).status == 2
    assert Path("t.csv").read_text() == "length\n10\n"


@pytest.mark.parametrize(
    ("name", "part", "verdict", "length", "position"),
    [
        ("r.csv", "'=1+1", "verdict", "length", "flange.position"),
        ("r.xlsx", "=1+1", "result", "Length", "flange – Hole position"),
    ],
)
def test_results_have_a_row_for_each_part_and_characteristic_and_no_formula(
    run, write, name, part, verdict, length, position
):
    run(
        "inspect",
        write("s.toml", LENGTH + FLANGE),
        write("a.csv", "part,length,flange.gauge\n=1+1,10.2,go\n007,,go\n"),
        "--export",
        name,
    )
    header, *rows = cells(name)
    found = [dict(zip(map(str.lower, header), row, strict=True)) for row in rows]
    assert [(row["part"], row["characteristic"], row[verdict].lower()) for row in found] == [
        (part, length, "fail"),
        (part, position, "pass"),
        ("007", position, "pass"),
        ("007", length, "incomplete"),
    ]
    assert float(found[0]["value"]) == 10.2
    assert name == "r.csv" or b"<f>" not in zipfile.ZipFile(name).read("xl/worksheets/sheet1.xml")
