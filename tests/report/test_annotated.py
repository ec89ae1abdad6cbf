from pathlib import Path

import openpyxl

from tests.helpers import LENGTH

QDAS = "K0100 1\nK2002/1 length\nK2110/1 9.9\nK2111/1 10.1\n10.02\n"
SHEET = """Lot:,L-1
part,length,result,note
Spec,10 ±0.1
1,10.02,OK,=1+1
2,10.04,OK
Mean,10.03
Max,10.4
"""


def roles(name):
    """Each coloured cell of the first sheet, and the legend's name for its colour."""
    book = openpyxl.load_workbook(name)
    legend = {cell.fill.fgColor.rgb: cell.value for cell in book.worksheets[-1]["A"][1:]}
    assert len(legend) == 9
    cells = [cell for row in book.worksheets[0] for cell in row if cell.fill.fgColor.rgb in legend]
    return {cell.coordinate: legend[cell.fill.fgColor.rgb] for cell in cells}, book.worksheets[0]


def test_each_cell_keeps_its_place_and_text_and_gets_the_colour_of_its_role(run, write):
    assert run("read", write("s.toml", LENGTH), write("lot.csv", SHEET), "--annotate", "out.xlsx").status == 0
    found, page = roles("out.xlsx")
    expected = {
        "Heading": "A1 A2 B2 C2 D2 A3 A6 A7",
        "Fact": "B1",
        "Limit": "B3",
        "Part id": "A4 A5",
        "Reading": "B4 B5",
        "Verdict": "C4 C5",
        "Remark": "D4",
        "Derived": "B6",
        "Unread": "B7",
    }
    assert found == {cell: role for role, cells in expected.items() for cell in cells.split()}
    assert (page["D4"].value, page["D4"].data_type) == ("=1+1", "s")


def test_the_legend_is_in_the_users_language_and_no_file_is_overwritten(run, write):
    write("out.xlsx", "mine")
    run("read", write("s.toml", LENGTH), write("lot.csv", SHEET), "--annotate", "out.xlsx", "--lang", "vi")
    assert Path("out.xlsx").read_text() == "mine"
    assert roles("out_2.xlsx")[0]["B4"] == "Số đo"


def test_a_machines_text_is_coloured_by_the_line(run, write):
    assert run("read", write("a.dfq", QDAS), "--annotate", "out.xlsx").status == 0
    found, page = roles("out.xlsx")
    assert (found["A5"], page["A5"].value) == ("Reading", "10.02")
