"""Each figure as SVG: well formed, with users' text as text, and with its marks where the values lie."""

import re
from xml.etree import ElementTree

import numpy as np
import pytest

from qc.plan import Characteristic
from qc.report import overview
from qc.report.figures import audit, readings
from qc.report.figures.sketch import Lettering
from qc.report.figures.svg import as_svg
from qc.report.pdf.pages import Pages
from qc.result import FAIL, PASS
from qc.wording import LANGUAGES, Voice
from tests.helpers import LENGTH, ROOT, sheet

SVG = "{http://www.w3.org/2000/svg}"
MARKUP = '<b x="&amp;">]]>'
ENGLISH = Lettering(Voice())


@pytest.fixture
def drawn(monkeypatch):
    """Every drawing that goes into a PDF."""
    drawings, add = [], Pages.figures

    def figures(pages, *these):
        drawings.extend(these)
        add(pages, *these)

    monkeypatch.setattr(Pages, "figures", figures)
    return drawings


def parsed(drawing, title=""):
    root = ElementTree.fromstring(as_svg(drawing, title))
    assert root.tag == f"{SVG}svg"
    assert {element.tag.removeprefix(SVG) for element in root.iter()} <= {
        *("svg", "title", "g", "path", "circle", "text")
    }
    return root


def texts(*drawings):
    return [element.text for drawing in drawings for element in parsed(drawing).iter(f"{SVG}text")]


def row_of(values, lower, upper):
    values = np.array(values, float)
    outside = (values < lower) | (values > upper)
    return overview.Row(
        size=Characteristic(name="length", clause="drawing", derivation="", lower=lower, upper=upper),
        values=values,
        deciding=values,
        outside=outside,
        verdicts=np.where(outside, FAIL, PASS),
    )


def points_of(root, style):
    """Of the one path whose style has this in it."""
    (path,) = [path for path in root.iter(f"{SVG}path") if style in path.get("style")]
    return np.array(re.findall(r"[\d.]+", path.get("d")), float).reshape(-1, 2)


@pytest.mark.parametrize("lang", LANGUAGES)
@pytest.mark.parametrize("name", ["sprocket-208b", "sprocket-1785", "plate", "chain-c216a", "bearing-6205"])
def test_each_figure_of_a_lot_report_is_well_formed_svg(run, drawn, name, lang):
    run("inspect", ROOT / f"specs/{name}.toml", ROOT / f"sample_measurements/{name}.csv", "--lang", lang)
    assert len(drawn) >= 3
    assert all(parsed(drawing).findall(f".//{SVG}path") for drawing in drawn)


def test_each_figure_of_an_audit_is_well_formed_svg(run, write, drawn):
    spec = write("s.toml", LENGTH)
    for day, worst in (("01", 10.05), ("02", 10.2)):
        write("a.csv", sheet(("part", "length"), ("A", 10), ("B", 10.01), ("C", worst)))
        run("inspect", spec, "a.csv", "--lot", day, "--date", f"2026-03-{day}", "--supplier", MARKUP)
    drawn.clear()
    run("audit", "--lang", "vi")
    run("audit", "--lang", "vi", "--supplier", MARKUP)
    assert {MARKUP, "Chiều dài", "Chiều dài, mm", "Ppk", "100 %", "02/03/2026"} <= set(texts(*drawn))


def test_users_text_stays_text():
    drawing = readings.against_limits(ENGLISH, row_of([10], 9, 11), MARKUP, ["齿\x00\uffff"], 300)
    assert {f"{MARKUP}, mm", "齿[U+0000]\ufffd"} <= set(texts(drawing))
    assert parsed(drawing, f"</title>{MARKUP}").find(f"{SVG}title").text == f"</title>{MARKUP}"


def test_a_long_title_is_cut_but_keeps_its_unit():
    drawing = readings.against_limits(ENGLISH, row_of([10], 9, 11), "word " * 40, ["A"], 170)
    assert texts(drawing)[0].endswith("word…, mm")


def test_a_dot_lies_within_the_limits_and_a_cross_beyond():
    root = parsed(readings.against_limits(ENGLISH, row_of([9.5, 12], 9, 11), "length", ["A", "B"], 170))
    lower, upper = np.unique(points_of(root, "stroke-dasharray")[:, 1])

    def value(points):
        return 9 + 2 * (points[:, 1].mean() - lower) / (upper - lower)

    assert value(points_of(root, "stroke-linecap: round")) == pytest.approx(9.5, abs=0.01)
    assert value(points_of(root, "stroke-width: 1.2")) == pytest.approx(12, abs=0.01)


def test_one_failure_among_thousands_has_a_black_bar_beyond_the_limit():
    values = [*np.linspace(9.5, 10.5, 5000).round(2), 12]
    root = parsed(readings.against_limits(ENGLISH, row_of(values, 9, 11), "length", [], 170))
    bar, limits = points_of(root, "fill: rgb(0%,0%,0%)"), points_of(root, "stroke-dasharray")
    assert len(bar) == 4 and bar[:, 0].min() > limits[:, 0].max() and np.ptp(bar[:, 1]) > 1
    assert len(root.findall(f".//{SVG}path")) == 4  # the frame, the bars, the black bars, the limits


def test_the_causes_beyond_the_eighth_share_a_bar():
    causes = [("first", 11), *((f"cause {number}", 1) for number in range(9))]
    shown = texts(audit.pareto(ENGLISH, causes, 500))
    assert "…" in shown and "cause 6" in shown and "cause 7" not in shown
    assert [text for text in shown if text.endswith("%")][-3:] == ["85 %", "90 %", "100 %"]
