"""Page one stands alone, and the notice has at most two pages."""

import re
from pathlib import Path

import numpy as np
import pypdf
import pytest

from qc.report.figures import east_asian
from qc.wording import LANGUAGES, PAPER, Voice
from qc.wording.voice import catalogue
from tests.helpers import FLANGE, LENGTH, ROOT, SPROCKET, coordinates, pages, sheet

ON_PAPER = ("reason", "warning", "holes", "guard", "identity", "rework", "diagnosis", "unread", "conclusion")


@pytest.fixture
def paper(run, write):
    def paper(spec, content, *flags):
        run("inspect", write("s.toml", spec), write("a.csv", content), *flags)
        return pages("reports/a.pdf")

    return paper


def crowded():
    """Eighty sizes, of which twelve fail, with a remark on every part."""
    spec = "".join(f'[[dimension]]\nname = "size {n}"\nnominal = 10\ntolerance = "±0.1"\n' for n in range(80))
    values = np.random.default_rng(1).normal(10, 0.01, (40, 80)).round(3)
    values[:, -12:] += 0.2
    rows = [(part, *own, f"looked at under lamp {part}") for part, own in enumerate(values.tolist(), 1)]
    return spec, sheet(("part", *(f"size {n}" for n in range(80)), "note"), *rows)


@pytest.mark.parametrize(("lang", "signer"), [("en", "Authorised by"), ("vi", "Người phê duyệt")])
def test_however_much_there_is_to_say_the_signatures_are_on_page_one(paper, run, lang, signer):
    first, *others = paper(*crowded(), "--lang", lang, "--lot-size", 40)
    assert signer in first and "size 79" in first and "lamp 40" in " ".join(others)
    assert run("inspect", "s.toml", "a.csv", "--lang", lang, "--short", "--out", "short").status == 1
    (only,) = pages("short/a.pdf")
    assert signer in only
    assert run("notice", 1, "--lang", lang).status == 0 and len(pages("reports/notice_000001_a.pdf")) == 2


@pytest.mark.parametrize("lang", LANGUAGES)
def test_of_a_sorted_lot_the_parts_to_take_out_come_first_and_are_not_crowded_out(paper, lang):
    ids = [f"HN-2026-0316-{number:04d}" for number in range(1200)]
    bad = ids[::15]
    content = sheet(("part", "length"), *((part, 10.5 if part in bad else 10) for part in ids))
    first, *others = paper(LENGTH, content, "--lot-size", 1200, "--lang", lang)
    withhold, release = Voice(lang)("sorting.withhold", n=80), Voice(lang)("sorting.release", n=1120)
    assert f"{withhold}: {', '.join(bad)} {release}: {ids[1]}," in first
    assert ids[-1] not in first and ids[-1] in " ".join(others)


def test_it_has_the_order_the_remark_balloons_nominals_and_position_as_a_diameter(paper):
    """Hole 4 lies 0.3 mm out, and is 0.06 over its least size: Ø0.6 against Ø0.5 + 0.06."""
    spec = FLANGE + 'datum = "planes"\n[balloons]\nflange = 7\n"flange.diameter" = "8a"\n'
    content = coordinates("flange", [25, 25j, -25, -25.3j], diameters=[9.06] * 4)
    page = paper(spec, content, "--order", "PO-55", "--remark", "Second delivery")[0]
    assert "Order PO-55" in page and "Remark Second delivery" in page
    assert "8a flange – Hole diameter mm 9.00 9.00 9.15" in page
    assert re.search(r"7 flange – Hole position.*Ø0.5 \+ 0.06.* Ø0.560 – Ø0.600 1 1 FAIL", page)


def test_a_machines_position_is_one_row(paper):
    page = paper(FLANGE, "part,flange.position\n1,0.42\n2,0.31\n")[0]
    assert page.count("flange – Hole position") == 1 and "Ø0.500 – Ø0.420 2 0 pass" in page


@pytest.mark.parametrize(
    ("spec", "content", "flags", "claims"),
    [
        (LENGTH, "length\n10\n", ("--lot-size", 1), "Take the lot 1 inspected · 0 nonconforming No part"),
        (LENGTH, "length\n10\n", (), "The parts measured conform 1 inspected · 0 nonconforming No lot size"),
        (
            SPROCKET,
            "over_pins\n162.2\n",
            ("--lot-size", 1),
            "what was checked 1 inspected · 0 nonconforming Some checks were not",
        ),
    ],
)
def test_the_banner_claims_no_more_than_was_checked(paper, spec, content, flags, claims):
    assert claims in re.sub(r"[•\x7f] ", "", paper(spec, content, *flags)[0])


@pytest.mark.parametrize("lang", LANGUAGES)
def test_no_sentence_on_paper_has_advice_on_settings(lang):
    voice = Voice(lang, PAPER)
    templates = [voice._template(f"{name}.{key}") for name in ON_PAPER for key in catalogue(lang)[name]]
    assert [text for text in templates if re.search(r"\[[a-z]|_uncertainty", text)] == []


@pytest.mark.parametrize("lang", LANGUAGES)
@pytest.mark.parametrize("name", [path.stem for path in sorted((ROOT / "specs").glob("*.toml"))])
def test_the_samples_have_no_jargon_and_no_page_that_is_nearly_empty(run, name, lang):
    run("inspect", ROOT / f"specs/{name}.toml", ROOT / f"sample_measurements/{name}.csv", "--lang", lang)
    (pdf,) = Path("reports").glob("*.pdf")
    text = pages(pdf)
    assert not re.search(r"\d \(\+\d|not counted|không tính |[Ee]rrat", " ".join(text[:1]) + text[-1])
    assert min(map(len, text)) > 900


@pytest.mark.parametrize("count", range(20, 90, 7))
def test_the_last_page_is_never_nearly_empty(paper, count):
    paper(LENGTH, sheet(("part", "length"), *((part, 10 + part % 7 / 100) for part in range(count))))
    heights = []
    pypdf.PdfReader("reports/a.pdf").pages[-1].extract_text(
        visitor_text=lambda text, at, *_: "End of report" in text and heights.append(at[5])
    )
    assert 0 < heights[0] < 600  # of 842 points, from the foot


@pytest.mark.parametrize("has_fonts", [True, False])
def test_chinese_japanese_and_korean_names_print_as_themselves(paper, write, monkeypatch, has_fonts):
    if not has_fonts:
        monkeypatch.setattr(east_asian, "_FILES", ())
    east_asian.font_of.cache_clear()
    write("lab.toml", 'name = "株式会社カワダ"\nauthorised_by = "김민수"\n')
    text = " ".join(paper(LENGTH, "part,length\n样品1,10.2\n", "--supplier", "上海链条 Co."))
    east_asian.font_of.cache_clear()
    assert all(name in text for name in ("株式会社カワダ", "김민수", "样品", "上海链条")) and "U+" not in text
