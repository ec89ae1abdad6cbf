"""Each figure as SVG: well formed, with users' text as text, and with its marks where the values lie."""

import re
from xml.etree import ElementTree

import numpy as np
import pytest

from qc.report.figures import audit, readings
from qc.report.figures.sketch import Lettering
from qc.report.figures.svg import as_svg
from qc.report.pdf.pages import Pages
from qc.report.run_plots import RunPlot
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


def chart_of(values, title="length", ids=None, width=170):
    """Between the limits 9 and 11."""
    values = np.array([values], float)
    plot = RunPlot(
        name="length",
        unit="mm",
        decimals=2,
        parts=np.arange(values.size),
        values=values,
        failed=abs(values - 10) > 1,
        lower=np.full(values.size, 9.0),
        upper=np.full(values.size, 11.0),
    )
    return readings.run_chart(ENGLISH, plot, title, ids or list(map(str, range(values.size))), width)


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
        write(
            "a.csv", sheet(("part", "length"), ("A", 10), ("B", 10.01), ("C", 9.99), ("D", 10), ("E", worst))
        )
        run("inspect", spec, "a.csv", "--lot", day, "--date", f"2026-03-{day}", "--supplier", MARKUP)
    drawn.clear()
    run("audit", "--lang", "vi")
    run("audit", "--lang", "vi", "--supplier", MARKUP)
    assert {MARKUP, "Chiều dài, mm", "Ppk", "02/03/2026"} <= set(texts(*drawn))


def test_users_text_stays_text():
    drawing = chart_of([10], MARKUP, ["齿\x00\uffff"], 300)
    assert {f"{MARKUP}, mm", "齿", "[U+0000]\ufffd"} <= set(texts(drawing))
    assert parsed(drawing, f"</title>{MARKUP}").find(f"{SVG}title").text == f"</title>{MARKUP}"


def test_a_long_title_is_cut_but_keeps_its_unit():
    drawing = chart_of([10], "word " * 40, ["A"], 170)
    assert texts(drawing)[0].endswith("word…, mm")


def test_a_dot_lies_within_the_limits_and_a_cross_beyond():
    root = parsed(chart_of([9.5, 12]))
    lower, upper = np.unique(points_of(root, "stroke-dasharray")[:, 1])

    def value(points):
        return 9 + 2 * (points[:, 1].mean() - lower) / (upper - lower)

    assert value(points_of(root, "stroke-linecap: round")[:2]) == pytest.approx(9.5, abs=0.01)
    assert value(points_of(root, "stroke-width: 1.2")) == pytest.approx(12, abs=0.01)


def test_one_failure_among_thousands_keeps_its_cross_beyond_the_labelled_limit():
    values = np.linspace(9.5, 10.5, 5000).round(2)
    values[1234] = 12
    drawing = chart_of(values)
    root = parsed(drawing)
    cross, limits = points_of(root, "stroke-width: 1.2"), points_of(root, "stroke-dasharray")
    lower, upper = np.unique(limits[:, 1])
    assert len(cross) == 4 and (cross[:, 1].mean() - lower) / (upper - lower) == pytest.approx(1.5, abs=0.01)
    assert {"min 9.00", "max 11.00"} <= set(texts(drawing))


def test_the_causes_beyond_the_eighth_share_a_bar():
    causes = [("first", 11), *((f"cause {number}", 1) for number in range(9))]
    shown = texts(audit.pareto(ENGLISH, causes, 500))
    assert "…" in shown and "cause 6" in shown and "cause 7" not in shown
    assert [text for text in shown if text.endswith("%")][-3:] == ["85 %", "90 %", "100 %"]
