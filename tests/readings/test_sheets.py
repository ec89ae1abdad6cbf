import datetime
import io
import unicodedata
import zipfile

import pytest
import xlwt
from hypothesis import given
from hypothesis import strategies as st

from qc import InputError
from qc.readings import bounds
from tests.helpers import (
    FLANGE,
    LENGTH,
    SPROCKET,
    SPROCKET_1785,
    results,
    said,
    sheet,
    values,
    verdicts,
    workbook,
)

CLEAN = {
    "007": {"over_pins": 162.15, "radial_runout": 0.12},
    "8": {"over_pins": 162.301, "radial_runout": 0.1},
}


def read(found):
    return {part["id"]: {row["name"]: row["value"] for row in part["results"]} for part in found["parts"]}


def cp1258(text):
    """Vietnamese as Windows writes it: the tone is a combining mark after its letter."""
    tones = "\u0300\u0301\u0303\u0309\u0323"
    letters = (unicodedata.normalize("NFD", character) for character in text)
    return "".join(
        unicodedata.normalize("NFC", "".join(c for c in letter if c not in tones))
        + "".join(c for c in letter if c in tones)
        for letter in letters
    ).encode("cp1258")


VIETNAMESE = "STT;Chi tiết;Kích thước qua chốt (mm);Độ đảo hướng kính [µm];Người đo;Ghi chú\n1;007;162,15;120;Hoa;đẹp\n2;8;162,301;100;Hoa;\n;Trung bình;162,2255;110;;\n"
SAME_AS_CLEAN = {
    "long": "part,characteristic,value\n007,over_pins,162.15\n007,radial_runout,0.12\n8,over_pins,162.301\n8,radial_runout,0.1",
    "long, with units": "Part,Name,Value,Unit\n007,MR,16.215,cm\n007,Radial Runout,120,um\n8,MR,162.301,\n8,Radial Runout,0.1,mm\n",
    "long, ids only once": "part,characteristic,value\n007,over_pins,162.15\n,radial_runout,0.12\n8,over_pins,162.301\n,radial_runout,0.1\n",
    "a column a part": "characteristic,007,8,Mean,Min,Max\nover_pins,162.15,162.301,162.2255,162.15,162.301\nradial_runout,0.12,0.1,0.11,0.1,0.12\n",
    "a column a part, bare corner": ",007,8\nOperator,Hoa,Hoa\nover_pins,162.15,162.301\nradial_runout,0.12,0.1\n",
    "a column a part, under Part": "Part,007,8\nover_pins,162.15,162.301\nradial_runout,0.12,0.1\n",
    "a column a part, numbered rows": "No.,Item,Unit,007,8,Note\n1,over_pins,mm,162.15,162.301,\n2,radial_runout,µm,120,100,x\n",
    "a column a part, with requirements": "Item,Spec,Method,Remarks by QC,007,8\nover_pins,162.3,Caliper,fine,162.15,162.301\nradial_runout,max 0.2,Dial,,0.12,0.1\n",
    "a column a part, limits in words": "Item,Nominal,Upper limit,007,8\nover_pins,162.3 0/-0.3,,162.15,162.301\nradial_runout,none at all,≤ 0.2,0.12,0.1\n",
    "long, numbered parts": "No.,characteristic,value\n007,over_pins,162.15\n007,runout,0.12\n8,over_pins,162.301\n8,runout,0.1",
    "long, numbered readings": "part,characteristic,1,2\n007,over_pins,162.15,162.15\n007,radial_runout,0.12,\n8,over_pins,162.2,162.301\n8,radial_runout,0.1,",
    "a mean beside its readings": "part,M_R 1,M_R 2,M_R avg,runout [µm]\n007,162.15,162.15,162.15,120\n8,162.301,162.2,162.2505,100\n",
    "closing rows": "part,over_pins,radial_runout\n007,162.15,0.12\n8,162.301,0.1\n\nMean,162.2,0.11\nMin,162.15,0.1\nMAX:,162.301,0.12\nStd dev,0.1,0.01\n",
    "titles and a footer": "Incoming inspection\nPart:,P-1\nTeeth,19\nBore,25\n\n,,\n,part,over_pins,,radial_runout\n,007,162.15,,0.12\n,8,162.301,,0.1\n\n,Inspector: Hoa\n,,Signature\n",
    "sep line": 'sep=;\r\n"part";"M_R";"radial_runout"\r\n"=""007""";"Ø162,15";0,12\r\n8;162,301;0,1\r\n',
    "units in cells": "part\tOVER_PINS\tradial runout\n007\t162.15 mm\t120µm\n8\t162.301mm\t0.1\n",
    "a row of units": "part,over_pins,radial_runout\n,mm,µm\n007,162.15,120\n8,162.301,100\n",
    "two header rows": "part,Sizes,\n,over_pins,radial_runout\n007,162.15,0.12\n8,162.301,0.1\n",
    "quoted decimal commas": 'part,over_pins,radial_runout\n007,"162,15","0,12"\n8,"162,301","0,1"\n',
    "limits on top": "part,over_pins,radial_runout\nNominal,162.3,0\nUpper,0,0.2\nLower,-0.3,0\n007,162.15,0.12\n8,162.301,0.1\n",
    "a repeated header": "part,over_pins,radial_runout\n007,162.15,0.12\n\npart,radial_runout,over_pins\n8,0.1,162.301\n",
    "two tables": "part,over_pins\n007,162.15\n8,162.301\n\npart,radial_runout\n007,0.12\n8,0.1\n",
    "not measured": "part,over_pins,radial_runout,bore,tip_diameter\n007,162.15,0.12,n/a,\n8,162.301,0.1,-,N/A\n",
    "a product number beside serials": "Part No.,Serial,over_pins,radial_runout\nP-1,007,162.15,0.12\nP-1,8,162.301,0.1\n",
    "a note over two lines": 'part,note,over_pins,radial_runout\n007,"burr,\nsmall",162.15,0.12\n8,5" long,162.301,0.1\n',
    "spaces": "part over_pins radial_runout\n007  162.15 0.12\n  8 162.301  0.1\n",
    "vietnamese": VIETNAMESE,
    "cp1258": cp1258(VIETNAMESE),
    "utf-16": VIETNAMESE.replace(";", "\t").encode("utf-16"),
    "utf-16 without a mark": VIETNAMESE.encode("utf-16-le"),
    "cp1252": "part;over_pins;radial_runout (µm);Prüfer\n007;Ø162,15;120;Jürg\n8;162,301;100;Jürg\n".encode(
        "cp1252"
    ),
    "xlsx": workbook(
        [["Cover"]],
        [[], ["", "part", "over_pins", "radial_runout"], ["", "007", 162.15, "0,12"], ["", 8, 162.301, 0.1]],
    ),
    "two sheets": workbook(
        [["part", "over_pins"], ["007", 162.15], [8, 162.301]],
        [["part", "radial_runout"], [8, 0.1], ["007", 0.12]],
    ),
}


@pytest.mark.parametrize("form", SAME_AS_CLEAN)
def test_each_form_gives_what_the_clean_file_gives(judge, form):
    found = judge(SPROCKET, SAME_AS_CLEAN[form])
    assert (read(found), found["unmatched"], verdicts(found)) == (CLEAN, [], {"007": "pass", "8": "fail"})


def test_xls(judge):
    book, output = xlwt.Workbook(), io.BytesIO()
    page = book.add_sheet("Số đo")
    for row, cells in enumerate(
        [["part", "over_pins", "radial_runout"], ["007", 162.15, 0.12], [8, 162.301, 0.1]]
    ):
        for column, cell in enumerate(cells):
            page.write(row, column, cell)
    book.save(output)
    assert read(judge(SPROCKET, output.getvalue())) == CLEAN


@pytest.mark.parametrize(
    "text",
    [
        "Lot: L-118\nNhà cung cấp: Công ty A, B\nNgày: 16/03/2026\nLot size: 1,200 pcs\n\npart,length\n1,10\n",
        'Số lô,L-118,,Supplier:,"Công ty A, B"\nDate,2026-03-16,,Quantity,1200\npart,length\n1,10\n',
        'Lot,Supplier,Lot size\nL-118,"Công ty A, B",1200\nNgày 16 tháng 03 năm 2026\npart,length\n1,10\n',
        "Lot: L-118   Supplier: Công ty A, B   Date: 16 Mar 2026\npart;length\n1;10\nCỡ lô: 1.200\n",
        'lot,supplier,date,lot size,part,length\nL-118,"Công ty A, B",2026-03-15,1200,1,10\n,,2026-03-16,,2,10\n',
        workbook(
            [
                ["Lot", "L-118"],
                ["Supplier", "Công ty A, B"],
                ["Lot size", 1200],
                ["Date", "2026/3/16"],
                ["part", "length"],
                [1, 10],
            ]
        ),
    ],
)
def test_the_lots_facts_come_from_titles_or_columns(judge, text):
    lot = judge(LENGTH, text)["lot"]
    assert [lot[key] for key in ("id", "supplier", "size", "date")] == [
        "L-118",
        "Công ty A, B",
        1200,
        "2026-03-16",
    ]


def test_options_go_before_the_files_facts_and_say_so(judge):
    found = judge(
        LENGTH,
        "Lot: A\nLot size: 9\npart,length\n1,10\n",
        lot="B",
        lot_size=1,
        date=datetime.date(2026, 1, 2),
    )
    assert (found["lot"]["id"], found["lot"]["size"], found["lot"]["date"]) == ("B", 1, "2026-01-02")
    assert 'lot size as "9"' in said(found)


@pytest.mark.parametrize(
    "text", ["lot,part,length\nA,1,10\nB,1,11\n", "Lot: A\npart,length\n1,10\nLot: B\npart,length\n1,11\n"]
)
def test_several_lots_are_never_mixed(judge, text):
    with pytest.raises(InputError, match=r"2 lots.*qc batch"):
        judge(LENGTH, text)
    assert [judge(LENGTH, text, lot=lot).verdict for lot in "aB"] == ["accept", "reject"]


def test_repeats_and_names_that_only_look_like_them(judge):
    found = judge(
        SPROCKET_1785,
        "part,pitch,pitch,pitch_3,Pitch.4,Bước răng 5,pitch6\n1,19.05,19.06,19.04,19.0,19.05,19.1\n",
    )
    assert results(found)["pitch_difference"]["value"] == 0.1
    found = judge(
        LENGTH + LENGTH.replace("length", "length_2").replace("10", "20"),
        "length,length_1,length_2,length3\n10,10.1,20,5\n",
    )
    assert (read(found), found["unmatched"]) == ({"1": {"length": 10.1, "length_2": 20}}, ["length3"])


def test_a_name_of_the_spec_is_neither_a_unit_nor_a_label(judge):
    spec = "".join(LENGTH.replace("length", name) for name in ("gap_in", "max", "D", "d"))
    assert read(judge(spec, "gap_in,max,d,D\n10.01,10.02,10.03,10.04\n")) == {
        "1": {"gap_in": 10.01, "max": 10.02, "d": 10.03, "D": 10.04}
    }


@pytest.mark.parametrize(
    "text",
    [
        "part,length (in)\n1,0.395\n",
        'part,length\n1,0.395"\n',
        "Units: inch\npart,length\n1,0.395\n",
        "part,length_in\n1,0.395\n",
    ],
)
def test_inches(judge, text):
    assert values(judge(LENGTH, text), "length") == [10.033]


@pytest.mark.parametrize(
    ("cell", "degrees"), [("89°45'", 89.75), ("89° 45′ 36″", 89.76), ("89,75°", 89.75), ("5385'", 89.75)]
)
def test_degrees_and_minutes(judge, cell, degrees):
    assert values(judge(FLANGE, f"part;flange.1-2.angle\n1;{cell}\n"), "flange.1-2.angle") == [
        pytest.approx(degrees)
    ]


@pytest.mark.parametrize(
    ("nominal", "cells", "expected"),
    [
        (1.15, ["1,15"], [1.15]),
        (162.3, ["162,301"], [162.301]),
        (1270, ["1,270", "1,270.5"], [1270, 1270.5]),
        (1270, ["1.270", "1.270,5"], [1270, 1270.5]),
        (1270, ["1 270,5"], [1270.5]),
        (-5, ["−5,1"], [-5.1]),
    ],
)
def test_decimals_and_thousands(judge, nominal, cells, expected):
    spec = f'[[dimension]]\nname = "a"\nnominal = {nominal}\ntolerance = "±1"'
    assert values(judge(spec, sheet(["part", "a"], *enumerate(cells))), "a") == expected


@pytest.mark.parametrize(
    ("text", "words"),
    [
        ("part,over_pins\n1,162.2\n2,162.2.1\n", 'line 3, column "over_pins": "162.2.1" is not a number'),
        ('part,note,over_pins\n1,"two\nlines",162.2\n2,,16x\n', "line 4"),
        ("part,over_pins\n1,NaN\n", "not a number"),
        ("part,over_pins\n1,16_2.2\n", "not a number"),
        ("part,over_pins\n1,162.1O\n", "not a number"),
        ("part,over_pins\n1,162,35\n", "decimal commas"),
        ("part,over_pins,note\n1,162,35\n", "one number"),
        ("part,over_pins,bore\n1,162,35,\n", "one number"),
        ('part,radial_runout,pitch_difference\n1,0.1,"1,250"\n', "cannot be told"),
        ("part,over_pins\n1,162.2\n,162.4\n3,162.2\n", "line 3.*names no part"),
        ("part,over_pins,bore\n1,162.2,25.01\n2,162.2,25.01\n3,162.", "line 4.*cut off"),
        ('part,over_pins,note\n1,162.2,"open\n2,162.4,x\n3,162.2,"y"\n', "line 2.*quote"),
        ('part,over_pins\n1,162.2\n2,"162.1', "cut off"),
        ("part,over_pins\n1,162.2\n\0\0\0", "line 3.*NUL"),
        ("part,over_pins\n1,162.2\n\n2,16x\n", "line 4.*not a number"),
        ("part,over_pins\nP09,162.2\nPage 2\nP10,cracked\n", "line 4.*not a number"),
        ('over_pins,note\n162.2,"two\nlines"\n16x,\n', "line 4.*not a number"),
        ("part,characteristic,value,unit\n1,over_pins,162.2,mils\n", "mils"),
        ("Lot size: many\npart,over_pins\n1,162.2\n", "line 1.*lot size"),
        ("part,supplier,over_pins\n1,A,162.2\n2,B,162.2\n", "line 3.*supplier"),
        ("part,characteristic,value\n1,over_pins,162.2\n1,162.4\n", "line 3.*where a name belongs"),
        ("part,over_pins\n", "no readings"),
        ("", "empty"),
        ("162.2\n162.1\n", "header"),
        (
            workbook(
                [["part", "over_pins", "bore"], [1, 162.2, 25]],
                prepare=lambda book: book.worksheets()[0].write_formula("C2", "=1/0", None, "#DIV/0!"),
            ),
            "cell C2.*#DIV/0!",
        ),
        (
            workbook(
                [["part", "over_pins", "bore"], [1, 162.2, 25]],
                prepare=lambda book: book.worksheets()[0].write_formula("C2", "=A2", None, ""),
            ),
            "cell C2.*formula",
        ),
        (workbook([["part", "over_pins"], [1, 162.2]])[:-200], "cut off"),
    ],
)
def test_what_is_unreadable_or_ambiguous_is_refused_with_its_place(judge, text, words):
    with pytest.raises(InputError, match=rf"^lot\.csv.*{words}"):
        judge(SPROCKET, text)


def test_a_part_without_readings_is_incomplete_but_an_empty_numbered_row_is_no_part(judge):
    assert verdicts(judge(LENGTH, "part,length\nA,10\nB,\nC,-\n")) == {
        "A": "pass",
        "B": "incomplete",
        "C": "incomplete",
    }
    assert verdicts(judge(LENGTH, "STT,length\n1,10\n2,\n")) == {"1": "pass"}


def test_a_part_or_a_size_is_not_lost_for_being_named_like_a_label(judge):
    assert verdicts(judge(LENGTH, "part,length\nBZ,10.01\nCA,10.2\nLO,10.3\nR,10.4\n")) == {
        "BZ": "pass",
        "CA": "fail",
        "LO": "fail",
        "R": "fail",
    }
    for text in (
        "part,length,ID\n1,10,8.5\n",
        "part,length,hole\n1,10,8.5\n",
        "part,length,result\n1,10,8.5\n",
        "characteristic,1\nlength,10\nhole,8.5\n",
    ):
        assert len(judge(LENGTH, text)["unmatched"]) == 1


def test_closing_rows_never_swell_the_sample(judge):
    text = "part,length\n1,10.02\n2,10.04\nAverage value,10.03\nMax. of lot,10.04\nX̄,10.03\nR,0.02\nσ,0.014\n"
    for each in (
        text,
        "length\n10.02\n10.04\n\nMean\n10.03\n",
        "length,\n10.02,\n10.04,\n10.03,mean\n10.04,max\n",
    ):
        assert verdicts(judge(LENGTH, each)) == {"1": "pass", "2": "pass"}
    assert verdicts(judge(LENGTH, "length,note\n10.02,\n10.4,max\n")) == {"1": "pass", "2": "fail"}


def test_a_vague_name_is_read_with_a_warning_and_a_bearings_extremes_give_its_mean(judge):
    assert "taken for radial_runout" in said(judge(SPROCKET, "over_pins,Runout\n162.2,0.1\n"))
    extremes = "bore min,bore_max\n24.994,24.996\n"
    assert values(judge('[bearing]\ndesignation = "6205"', extremes), "bore") == [24.995]
    assert values(judge(SPROCKET, extremes), "bore") == [24.994]


def test_a_closing_row_gives_away_a_part_that_was_deleted(judge):
    text = "part,length\n1,10.02\n2,10.046\nMin,10.02\nMax,"
    assert [judge(LENGTH, text + largest).verdict for largest in ("10.046", "10.14")] == ["accept", "hold"]


def test_a_hole_is_not_a_lot_in_vietnamese(judge):
    text = "Lô;Chi tiết;Lỗ;x;y\nA;1;1;25;0\nA;1;2;0;25\nA;1;3;-25;0\nA;1;4;0;-25\n"
    found = judge(FLANGE, text)
    assert (found.verdict, found["lot"]["id"]) == ("accept", "A")


def test_a_unit_column_beside_many_sizes_holds_for_the_lengths(judge):
    found = judge(SPROCKET, "part,unit,over_pins,seating_angle\n1,in,6.385,120\n")
    assert read(found) == {"1": {"over_pins": 162.179, "seating_angle": 120}}


def test_merged_ids_and_hidden_sheets(judge):
    def prepare(book):
        book.worksheets()[0].merge_range("A2:A3", "A")
        book.worksheets()[1].hide()

    found = judge(
        LENGTH,
        workbook([["part", "length"], ["", 10], ["", 10.2], ["B", 10]], [["length"], [5]], prepare=prepare),
    )
    assert verdicts(found) == {"A": "fail", "B": "pass"} and "hidden" in said(found)


def test_a_row_a_hole_needs_a_pattern_column_only_for_several_patterns(judge):
    text = "part,hole,x,y,Ø\n1,1,25,0,9.1\n1,2,0,25,9.1\n1,3,-25,0,9.1\n1,4,0,-25,9.1\n"
    assert judge(FLANGE, text).verdict == "accept"
    with pytest.raises(InputError, match='column "pattern"'):
        judge(FLANGE + FLANGE.replace("flange", "rim"), text)


@pytest.mark.parametrize(
    ("text", "limits"),
    [
        ("Name,Control,Nom,Meas,Tol,Dev,Test,Out Tol\nc,D,10,10.01,±2.000,0.01,Pass,\n", (8, 12)),
        (
            "Name,Control,Nom,Meas,Tol,Dev,Test,Out Tol\nc,D,10,10.01,+0.035/-0.020,0.01,Pass,\n",
            (9.98, 10.035),
        ),
        ("Name,Control,Nom,Meas,Tol,Dev,Test,Out Tol\nc,D,,0.01,0.5,0.01,Pass,\n", (0, 0.5)),
        ("Element,Property,Nominal,Actual,Tol -,Tol +,Dev\nc,D,10,10.01,-0.1,0.2,0.01\n", (9.9, 10.2)),
        ("Element,Property,Nominal,Actual,Tol -,Tol +,Dev\nc,D,10,10.01,0.1,0.2,0.01\n", (9.9, 10.2)),
        ("name,nominal,value,lower tol,upper tol\nc.D,10,10.15,0.1,0.2\n", (10.1, 10.2)),
        ("name,nominal,value,lower tol,upper tol\nc.D,10,10.15,9.9,10.2\n", (9.9, 10.2)),
        ("name,value,LSL,USL\nc.D,10.01,9.9,10.2\n", (9.9, 10.2)),
        ("No.,c.D\nNominal,10\nUpper limit,0.2\nLower limit,-0.1\n1,10.01\n", (9.9, 10.2)),
        (",c.D\nNominal,10\nUpper,10.2\nLower,9.9\n1,10.01\n", (9.9, 10.2)),
        ("characteristic,min,max,001\nc.D,9.9,10.2,10.01\n", (9.9, 10.2)),
    ],
)
def test_plain_tables_bring_their_own_limits(judge, text, limits):
    found = judge("", text)
    assert (found.verdict, (results(found)["c.D"]["lower"], results(found)["c.D"]["upper"])) == (
        "accept",
        limits,
    )


def test_bounds(judge, monkeypatch):
    with pytest.raises(InputError, match="100,000 columns"):
        judge(LENGTH, "length" + "," * 100_001 + "\n10\n")
    packed = io.BytesIO()
    with zipfile.ZipFile(packed, "w", zipfile.ZIP_DEFLATED) as archive:
        archive.writestr("xl/workbook.xml", b" " * 3 * 2**20)
    for name, most, content, words in (
        ("UNPACKED_BYTES", 2**20, packed.getvalue(), "unpacks"),
        ("ROWS", 5, "length\n" + "10\n" * 9, "5 rows"),
        ("FILE_BYTES", 5, "length\n10\n", "larger than"),
    ):
        monkeypatch.setattr(bounds, name, most)
        with pytest.raises(InputError, match=words):
            judge(LENGTH, content)


def test_a_copy_of_a_file_would_count_twice(judge):
    with pytest.raises(InputError, match="copy"):
        judge(LENGTH, "length\n10\n", "length\n10\n")


@given(
    st.lists(st.tuples(st.integers(161_950, 162_350), st.integers(0, 230)), min_size=1, max_size=6),
    st.sampled_from(["long", "rows", "columns"]),
    st.sampled_from([",", ";", "\t", "xlsx"]),
    st.sampled_from([".", ","]),
    st.sampled_from(["utf-8", "utf-8-sig", "utf-16", "cp1258"]),
    st.sampled_from(
        [
            ("over_pins", "radial_runout"),
            ("M_R (mm)", "RADIAL RUNOUT"),
            ("Kích thước qua chốt", "Độ đảo hướng kính"),
        ]
    ),
    st.booleans(),
)
def test_a_lot_gives_the_same_verdicts_however_it_is_written(
    judge, lot, shape, separator, sign, encoding, names, titled
):
    ids = [f"{number:03}" for number in range(1, len(lot) + 1)]
    cells = [[f"{micrometres / 1000:g}".replace(".", sign) for micrometres in part] for part in lot]
    rows = [["part", *names], *([name, *own] for name, own in zip(ids, cells, strict=True))]
    if shape == "columns":
        rows = [["characteristic", *ids], *list(zip(*rows, strict=True))[1:]]
    elif shape == "long":
        rows = [
            ["part", "characteristic", "value"],
            *([row[0], name, cell] for row in rows[1:] for name, cell in zip(names, row[1:], strict=True)),
        ]
    rows = [["Phiếu kiểm tra"], ["Số lô: L-1"], [], *rows] if titled else rows
    if separator == "xlsx":
        content = workbook(rows)
    else:
        text = sheet(*rows, separator=separator)
        content = cp1258(text) if encoding == "cp1258" else text.encode(encoding)
    expected = ["pass" if 162_000 <= pins <= 162_300 and runout <= 200 else "fail" for pins, runout in lot]
    assert verdicts(judge(SPROCKET, content)) == dict(zip(ids, expected, strict=True))


@pytest.mark.parametrize(("end", "verdict"), [("10.0", "hold"), ("10.0\n", "accept"), ("10.05", "accept")])
def test_a_file_that_may_be_cut_in_its_last_number_is_held(judge, end, verdict):
    assert judge(LENGTH, f"part,length\n1,10.02\n2,10.04\n3,10.03\n4,{end}").verdict == verdict


@pytest.mark.parametrize("text", ["01,02,Chỉ tiêu\n10,10.2,length\n", "01,Chỉ tiêu,02\n10,length,10.2\n"])
def test_the_column_of_names_may_stand_among_or_after_the_parts(judge, text):
    assert verdicts(judge(LENGTH, text)) == {"01": "pass", "02": "fail"}
