import hashlib
import json
import re
from pathlib import Path

import pypdf
import pytest
from PIL import Image

import qc
from qc.report.figures.sprocket import half_gap
from qc.report.figures.typeface import Typesetter
from qc.standards.errata import errata
from qc.standards.tcvn1785.sprocket import sprocket
from qc.wording import catalogue
from tests.helpers import FLANGE, LENGTH, ROOT, SPROCKET, coordinates, pages, sheet


@pytest.fixture
def report(run):
    def report(spec, readings, *options):
        ran = run("inspect", spec, readings, "--lot", "L", "--date", "2026-04-01", *options)
        assert ran.status != 2, ran.err
        return pages("reports/L.pdf")

    return report


def sample(name):
    return ROOT / "specs" / f"{name}.toml", ROOT / "sample_measurements" / f"{name}.csv"


def test_page_one_tells_the_verdict_and_the_report_is_complete(report):
    spec, readings = sample("sprocket-208b")
    text = report(spec, readings, "--inspector", "Inspector 1", "--lab", ROOT / "docs/example-lab.toml")
    for words in (
        "ACCEPT",
        "Supplier A",
        "SP-208B-19",
        "TCVN 6375:1998",
        "162.00 162.30 162.11 162.16",
        "Not inspected: Axial runout",
        "MIL-STD-105E",
        "2026-03-16",
        "2026-04-01",
        "Example QC laboratory",
        "CMM no. 1",
        "Inspector 1",
    ):
        assert words in text[0]
    whole = " ".join(text)
    hashes = [hashlib.sha256(path.read_bytes()).hexdigest() for path in (spec, readings)]
    for words in (
        *hashes,
        f"lotqc {qc.__version__}",
        "3209:1978 1.4",
        "only the items measured",
        "simple acceptance",
        "one time in ten",
        "Authorised by",
        "0.0008 df",
        "Record 1 in the chain",
    ):
        assert words in whole
    assert len(text) <= 4 and "End of report" in text[-1]
    assert all(
        f"Report no. 000001 · Page {number} of {len(text)}" in page for number, page in enumerate(text, 1)
    )
    assert not any(page.images for page in pypdf.PdfReader("reports/L.pdf").pages)


def test_vietnamese(report):
    text = " ".join(report(*sample("sprocket-1785"), "--lang", "vi"))
    for words in (
        "KHÔNG CHẤP NHẬN",
        "Hiệu số các bước",
        "133,31 133,53",
        "vượt giới hạn trên 0,08",
        "01/04/2026",
        "bảng 8",
        "Hết biên bản",
    ):
        assert words in text
    assert not re.search(r"\b(the|of|and|pass|table)\b", text)
    assert "không đạt" in json.loads(Path("reports/L.json").read_bytes())["reasons"][0]


@pytest.mark.parametrize("lang", ["en", "vi"])
@pytest.mark.parametrize("name", ["plate", "chain-c216a", "bearing-6205"])
def test_the_other_samples(report, name, lang):
    word = catalogue(lang)["verdict"]["hold" if name == "plate" else "accept"]
    assert word in report(*sample(name), "--lang", lang)[0]


def test_the_font_has_every_letter_of_both_languages():
    typeset = Typesetter()
    typeset(repr([catalogue(name) for name in ("en", "vi")]) + repr(errata()) + "∛ ≥ ≤ … ′ α √ † •")
    typeset(
        " ".join(
            term[lang]
            for own in catalogue("terms").values()
            for term in own.values()
            for lang in ("en", "vi")
        )
    )
    assert typeset.warnings() == []


def test_a_failure_shows_enough_digits(report, write):
    text = report(write("s.toml", SPROCKET), write("a.csv", "part,over_pins\nA,162.3000004\nB,162.2\n"))
    assert text[0].count("162.3000004") >= 2 and "*162.3000004" in " ".join(text)


def test_a_large_lot_repeats_its_headers_and_loses_nothing(report, write):
    rows = [(f"part-{number:03}-x", f"{9.9 + number / 1000:.3f}") for number in range(200)]
    text = report(write("s.toml", LENGTH), write("a.csv", sheet(("part", "length"), *rows)))
    assert all(f"{name} {value}" in " ".join(text) for name, value in rows)
    assert all("Part Length Result" in page for page in text[2:] if "-x " in page)


def test_users_text_stays_text(run, write):
    write("a.csv", sheet(("part", "length"), ("=1+1", 10), ("<i>ก" + "x" * 3000 + "2", 11)))
    ran = run(
        "inspect",
        write("s.toml", LENGTH),
        "a.csv",
        "--supplier",
        "<b>&amp; Co",
        "--lot",
        "../L/1",
        "--out",
        "deep/out",
        "--json",
    )
    (pdf,) = Path().rglob("*.pdf")
    text = " ".join(pages(pdf))
    assert (ran.status, pdf.parent) == (1, Path("deep/out"))
    assert all(words in text for words in ("<b>&amp; Co", "../L/1", "=1+1", "<i>[U+0E01]"))
    assert "U+0E01" in ran.err and "U+0E01" in ran.json["warnings"][-1]


def test_the_same_inputs_and_date_give_the_same_bytes(run, write):
    for folder in "ab":
        readings = write(
            f"{folder}/lot.csv", "Date: 01/02/2026\n" + coordinates("flange", [25, 25j, -25, -25.2j])
        )
        run("inspect", write(f"{folder}/s.toml", FLANGE), readings, "--date", "2026-04-01", "--out", folder)
    assert all(
        Path("a", name).read_bytes() == Path("b", name).read_bytes() for name in ("lot.pdf", "lot.json")
    )


def test_the_labs_logo(run, write, report):
    Image.new("RGBA", (60, 20), "navy").save("logo.png")
    write("lab.toml", 'name = "Phòng đo lường"\nlogo = "logo.png"\nauthorised_by = "Head of lab"')
    text = report(write("s.toml", LENGTH), write("a.csv", "length\n10\n"))
    assert "Phòng đo lường" in text[0] and "Head of lab" in text[0]
    assert len(pypdf.PdfReader("reports/L.pdf").pages[0].images) == 1
    write("logo.png", Path("logo.png").read_bytes()[:40])
    ran = run("inspect", "s.toml", "a.csv")
    assert ran.status == 2 and "logo" in ran.err


def test_the_report_says_where_the_drawing_overrides_the_standard(report, write):
    text = report(
        write("s.toml", SPROCKET + "[limits.over_pins]\nupper = 162.4"), write("a.csv", "over_pins\n162.35\n")
    )
    assert "The drawing sets the limits of Size over pins, Root diameter" in text[0]


def test_the_outline_runs_from_the_root_circle_to_the_tip_circle():
    flank = half_gap(sprocket(chain="CL-19.05-25000", teeth=20, grade=2).outline)
    assert [2 * abs(flank[0]), 2 * abs(flank[-1])] == [
        pytest.approx(109.71, abs=0.005),
        pytest.approx(130.4, abs=0.7),
    ]


ENGLISH_LEFT = r"\b(the|of|and|or|with|from|pass|table|class|drawing|Normal|deg|[a-z]{3,}_[a-z]{3,})\b"


@pytest.mark.parametrize("name", ["sprocket-208b", "sprocket-1785", "plate", "chain-c216a", "bearing-6205"])
def test_a_vietnamese_report_has_no_english_of_ours(report, name):
    text = " ".join(report(*sample(name), "--lang", "vi"))
    assert set(re.findall(ENGLISH_LEFT, text)) <= {
        "tip_factor",
        "distance_uncertainty",
    }  # a key to type, which an erratum names
    assert "Cách tính" in text


def test_the_vietnamese_report_has_the_arithmetic_and_the_json_keeps_its_names(report):
    text = " ".join(report(*sample("sprocket-208b"), "--lang", "vi"))
    # TCVN 6375 4.1.3.3: bf = 0.95 b1, and b1 of chain 208B is 7.75.
    assert "0,95 × 7,75 = 7,36" in text and "TCVN 6375:1998, điều 4.1.3.3" in text
    document = json.loads(Path("reports/L.json").read_bytes())
    (width,) = [size for size in document["characteristics"] if size["name"] == "tooth_width"]
    assert "0,95 × 7,75" in width["derivation"] and width["clause"] == "TCVN 6375:1998 4.1.3.3"


def test_vietnamese_part_numbers_do_not_look_like_a_decimal(report, write):
    readings = write("a.csv", sheet(("part", "length"), (1, 10), (2, 10.2), (3, 10), (4, 10.3)))
    text = report(write("s.toml", LENGTH), readings, "--lang", "vi")[0]
    assert "Chiều dài: lớn nhất 10,3 mm, vượt giới hạn trên 10,1 mm, ở 2 chi tiết (số 2; 4)." in text


@pytest.mark.parametrize(
    ("lang", "finding"),
    [("en", "The file says PASS for Length, but"), ("vi", "Tệp ghi ĐẠT cho Chiều dài, nhưng")],
)
def test_the_supplier_check_has_a_section(report, write, lang, finding):
    readings = sheet(("part", "characteristic", "value", "result"), ("A", "length", 10.2, "PASS"))
    assert finding in " ".join(report(write("s.toml", LENGTH), write("a.csv", readings), "--lang", lang))
