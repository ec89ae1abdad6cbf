"""The figure of a hole pattern, read back from its shapes, and the pictures of single parts."""

import re
from itertools import combinations
from pathlib import Path
from xml.etree import ElementTree

import numpy as np
import pytest
from reportlab.graphics import shapes

from qc.report.figures.pattern import has_axes, pattern_figure
from qc.report.figures.sketch import Lettering
from qc.report.figures.svg import as_svg
from qc.report.pdf.pages import Pages
from qc.services import finding, inspection
from qc.services.files import SpecFile
from qc.services.judging import Options
from qc.studies.placing import hole_errors
from qc.wording import LANGUAGES, Voice
from tests.helpers import coordinates, pages
from tests.judge.calipers import RECTANGLE, circle, grid, moved
from tests.judge.patterns import at, located, lot, spec

WIDTH = 507
SIX = circle(6, 80)


@pytest.fixture
def figure(write):
    """Of holes of 10.04 against two planes: their zones are 0.18, and their errors just as measured."""

    def figure(true, parts, lang="en"):
        spec_file = SpecFile.at(Path(write("s.toml", spec(at(true) + 'datum = "planes"'))))
        readings = Path(write("a.csv", coordinates("p", *parts, diameters=[10.04] * len(true))))
        (position,) = inspection.inspect(
            spec_file, finding.files_of_a_lot([readings]), Options()
        ).result.positions
        return pattern_figure(Lettering(Voice(lang)), position, hole_errors(position), WIDTH)

    return figure


def of_kind(drawing, kind):
    return [shape for shape in drawing.contents if isinstance(shape, kind)]


def texts(drawing):
    return [shape.text for shape in of_kind(drawing, shapes.String)]


def points_of(path):
    return np.array(path.points).reshape(-1, 2) @ [1, 1j]


def zones_of(drawing, count):
    return [shape for shape in of_kind(drawing, shapes.Circle) if not shape.strokeDashArray][:count]


def test_the_holes_are_to_scale_and_the_errors_magnified_as_it_says(figure):
    drawing = figure(RECTANGLE, [moved(RECTANGLE, 3, 0.1 + 0.3j), moved(RECTANGLE, 3, 0.1 + 0.1j)])
    zones = zones_of(drawing, 4)
    centres = np.array([complex(zone.cx, zone.cy) for zone in zones])
    scale = abs(centres[1] - centres[0]) / 90
    assert centres - centres[0] == pytest.approx(scale * RECTANGLE)
    magnified = scale * float(re.search(r"×([\d.]+)", " ".join(texts(drawing)))[1])
    assert [zone.r for zone in zones] == pytest.approx([0.18 * magnified] * 4)

    paths = of_kind(drawing, shapes.Path)
    assert paths[0].strokeWidth == pytest.approx(10 * scale)
    cross = points_of(next(path for path in paths if path.strokeWidth == 0.8))
    assert len(cross) == 4 and (cross.mean() - centres[2]) / magnified == pytest.approx(0.1 + 0.3j, abs=1e-3)
    foot, tip = points_of(next(path for path in paths if path.strokeWidth == 1.1))[:2]
    assert (tip - foot) / magnified == pytest.approx(0.1 + 0.2j, abs=1e-3)
    assert "3 +0.100 +0.200 0.180 1 4 0.000 0.000 0.180 –" in " ".join(texts(drawing))


@pytest.mark.parametrize(("error", "fails"), [(0.18, False), (0.181, True)])
def test_the_key_has_only_the_marks_that_are_drawn(figure, error, fails):
    key = texts(figure(RECTANGLE, [moved(RECTANGLE, 3, error)]))
    assert ("part that fails, axis outside its zone" in key) == fails
    assert ("part that fails, axis in its zone" in key) == fails
    assert ("part that passes on position" in key) != fails


def test_a_wild_axis_is_drawn_at_the_edge_and_the_key_says_so(figure):
    drawing = figure(RECTANGLE, [moved(RECTANGLE, 3, 5)])
    assert "An error over 0.45 mm is drawn as that much." in texts(drawing)
    assert "+5.000" in texts(drawing) and zones_of(drawing, 4)[0].r > 10


@pytest.mark.parametrize("lang", LANGUAGES)
@pytest.mark.parametrize(
    "true",
    [grid(1, 1), grid(2, 1), grid(1, 5), grid(12, 1), SIX, circle(24, 200), circle(100, 600), grid(10, 10)],
    ids=len,
)
def test_every_hole_is_numbered_and_no_text_covers_another(figure, true, lang):
    drawing = figure(true + 20 + 20j, [moved(true, 1, 0.3j) + 20 + 20j] * 2, lang)
    assert {str(hole + 1) for hole in range(len(true))} <= set(texts(drawing)[: len(true)])
    boxes = []
    for text in of_kind(drawing, shapes.String):
        left, _, right, _ = text.getBounds()
        boxes.append((left, text.y, right, text.y + 0.7 * text.fontSize))
        assert 0 <= left < right <= WIDTH and 0 <= text.y <= drawing.height - 0.7 * text.fontSize
    for one, other in combinations(boxes, 2):
        assert one[2] <= other[0] or other[2] <= one[0] or one[3] <= other[1] or other[3] <= one[1]
    assert ElementTree.fromstring(as_svg(drawing)).tag.endswith("svg")


def test_the_one_bad_hole_of_a_thousand_has_a_close_up_and_a_row(figure):
    true = grid(40, 25)
    drawing = figure(true, [moved(true, 617, 0.36j)])
    assert {"617", "Hole 617", "The 24 worst of 1000 holes."} <= set(texts(drawing))
    assert "617 0.000 +0.360 0.180 1" in " ".join(texts(drawing))
    assert len(of_kind(drawing, shapes.Circle)) > 1000 and drawing.height < 500


def test_thousands_of_parts_take_few_marks_and_hide_no_stray(figure):
    parts = SIX + np.random.default_rng(1).normal(0, 0.02, (5000, 6, 2)) @ [1, 1j]
    parts[1234, 1] = SIX[1] + 0.25
    paths = of_kind(figure(SIX, parts), shapes.Path)
    assert sum(len(path.operators) for path in paths) < 5000
    assert [len(path.operators) for path in paths if path.strokeWidth == pytest.approx(0.8 * 0.55)] == [4]


def test_a_lot_without_coordinates_has_no_figure(run, write):
    assert not has_axes(np.full((3, 4), np.nan, complex))
    run("inspect", write("s.toml", spec(at(SIX))), write("a.csv", lot({"gauge": "OK"})))
    assert "Hole position: p" not in " ".join(pages("reports/a.pdf"))


def test_single_parts_show_one_bad_hole_as_one_and_failed_parts_come_first(run, write, monkeypatch):
    """The gauge saves parts 1 to 3, which the element check fails. Part 4 fails both."""
    drawings = []
    monkeypatch.setattr(Pages, "figures", lambda _, *these: drawings.extend(these))
    parts = [located(moved(SIX, 5, error * 1j)) for error in (0.3, 0.31, 0.29, 0.36, 0)]
    run("inspect", write("s.toml", spec(at(SIX))), write("a.csv", lot(*parts)))
    single = [drawing for drawing in drawings if texts(drawing)[0].startswith("Part ")]
    assert [texts(drawing)[0][:26] for drawing in single] == [
        "Part 4: complex check FAIL",
        "Part 2: complex check pass",
    ]
    crosses = [sum(path.strokeWidth == 1.2 for path in of_kind(own, shapes.Path)) for own in single]
    assert crosses == [1, 0]
