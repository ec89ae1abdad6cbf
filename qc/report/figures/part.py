"""A drawing of the part from its plan alone; and the same with one measurement marked on it."""

import cmath
from itertools import pairwise

from reportlab.graphics.shapes import Drawing
from reportlab.lib.colors import Color

from qc.plan import Outline, Pattern, Plan
from qc.plan.names import Target
from qc.report.figures.sketch import WHITE, Anchor, Lettering, Pen, Sketch, grey, rectangle, with_jaws
from qc.report.figures.sprocket import View, diameter_with_pins

_SIZE, _MARGIN = 220.0, 18.0
_MIDDLE = complex(_SIZE / 2, _SIZE / 2)
_BLUE = Color(0.04, 0.33, 0.7)
_EDGE, _CENTRE_LINE, _MARK = Pen(0.8), Pen(0.4, grey(0.4), dashes=(5, 1.5, 1, 1.5)), Pen(2, _BLUE)
_STEEL = grey(0.9)
_MOST_NUMBERED = 24
_OVER_A_GAP = ("over_pins", "root_chord")


def drawing(
    lettering: Lettering, plan: Plan, target: Target | None = None, repeat: int | None = None
) -> Drawing | None:
    """None where the plan has nothing to draw. `repeat` tells which of a sprocket's pitches is meant."""
    sketch = Sketch(lettering, _SIZE, _SIZE)
    outline = plan.outline
    pattern = _pattern_of(plan, target)
    if pattern and (target or outline is None):
        _holes_alone(sketch, pattern, target)
    elif outline:
        _sprocket(sketch, plan, outline, target, repeat)
    elif {"bore", "outside_diameter"} <= plan.characteristics.keys() and plan.subject:
        _bearing(sketch, plan, target)
    elif "proof_test" in plan.characteristics:
        _chain(sketch, target)
    else:
        return None
    return sketch.drawing


def _pattern_of(plan: Plan, target: Target | None) -> Pattern | None:
    for pattern in plan.patterns:
        if target is None or target.name.startswith(f"{pattern.name}."):
            return pattern
    return None


def _between(sketch: Sketch, start: complex, end: complex) -> None:
    sketch.lines(with_jaws(start, end, reach=7), _MARK)


def _number(sketch: Sketch, at: complex, number: int, is_marked: bool) -> None:
    colour = _BLUE if is_marked else grey(0.3)
    sketch.text(
        at - 3j, str(number), 10 if is_marked else 8, bold=is_marked, anchor=Anchor.MIDDLE, colour=colour
    )


def _sprocket(
    sketch: Sketch, plan: Plan, outline: Outline, target: Target | None, repeat: int | None
) -> None:
    scale = (_SIZE - 2 * _MARGIN) / diameter_with_pins(outline)
    view = View(outline=outline, centre=_MIDDLE, scale=scale)
    sketch.polygons([view.edge(range(outline.gaps))], pen=_EDGE, fill=_STEEL)
    sketch.circle(_MIDDLE, scale * outline.pitch_diameter / 2, pen=_CENTRE_LINE)
    bore = plan.characteristics["bore"].nominal if "bore" in plan.characteristics else None
    if bore:
        sketch.circle(_MIDDLE, scale * bore / 2, pen=_EDGE, fill=WHITE)
    for pattern in plan.patterns:
        points = [_MIDDLE + scale * (point - pattern.centre) for point in pattern.points]
        _holes(sketch, pattern, points, scale, marked=())
    if target is None:
        return

    diameters = {"bore": bore, "tip_diameter": outline.tip_diameter, "root_diameter": outline.root_diameter}
    if diameter := diameters.get(target.name):
        _between(sketch, _MIDDLE - 0.5j * scale * diameter, _MIDDLE + 0.5j * scale * diameter)
    elif target.name in _OVER_A_GAP:
        _over_gaps(sketch, view, (0, outline.gaps // 2), has_pins=target.name == "over_pins")
    elif target.name in ("pitch", "pitch_difference"):
        _over_gaps(sketch, view, ((repeat or 1) - 1, (repeat or 1) % outline.gaps), has_pins=True)
    elif target.name.endswith("runout"):
        sketch.circle(_MIDDLE, scale * outline.root_diameter / 2, pen=_MARK)


def _over_gaps(sketch: Sketch, view: View, gaps: tuple[int, int], has_pins: bool) -> None:
    outline = view.outline
    ends = [view.placed(outline.root_diameter / 2, gap) for gap in gaps]
    if has_pins:
        first, second = (view.draw_pin(sketch, gap) for gap in gaps)
        radius = cmath.rect(view.scale * outline.pin / 2, cmath.phase(second - first))
        ends = [first - radius, second + radius]
    _between(sketch, *ends)
    for gap in gaps:
        _number(
            sketch,
            view.placed(diameter_with_pins(outline) / 2 + 10 / view.scale, gap),
            gap + 1,
            is_marked=True,
        )


def _holes(
    sketch: Sketch, pattern: Pattern, points: list[complex], scale: float, marked: tuple[int, ...]
) -> None:
    radius = _radius(pattern, scale)
    for hole, point in enumerate(points):
        sketch.circle(point, radius, pen=_MARK if hole in marked else _EDGE, fill=WHITE)
        if hole in marked or len(points) <= _MOST_NUMBERED:
            _number(
                sketch,
                point + cmath.rect(radius + 8, cmath.phase(point - _MIDDLE) + 0.6),
                hole + 1,
                hole in marked,
            )


def _radius(pattern: Pattern, scale: float) -> float:
    return max(scale * (pattern.diameters[0].nominal or 0) / 2, 1.5)


def _holes_alone(sketch: Sketch, pattern: Pattern, target: Target | None) -> None:
    xs, ys = [point.real for point in pattern.points], [point.imag for point in pattern.points]
    middle = pattern.centre if pattern.is_polar else complex(min(xs) + max(xs), min(ys) + max(ys)) / 2
    reach = max(max(abs(x - middle.real), abs(y - middle.imag)) for x, y in zip(xs, ys, strict=True))
    scale = (_SIZE / 2 - 1.6 * _MARGIN) / (reach + (pattern.diameters[0].nominal or 1) / 2)
    points = [_MIDDLE + scale * (point - middle) for point in pattern.points]
    sketch.polygons([rectangle(2 + 2j, complex(_SIZE - 2, _SIZE - 2))], fill=_STEEL)
    if pattern.is_polar:
        sketch.circle(_MIDDLE, abs(points[0] - _MIDDLE), pen=_CENTRE_LINE)

    names = [size.name for size in pattern.diameters]
    holes = target.holes if target else ()
    if target and target.name in names:
        holes = (names.index(target.name),)
    _holes(sketch, pattern, points, scale, marked=holes)
    if target and holes:
        kind = "diameter" if target.name in names else target.kind
        _mark(sketch, kind, [points[hole] for hole in holes], _radius(pattern, scale))


def _mark(sketch: Sketch, kind: str, points: list[complex], radius: float) -> None:
    first, last = points[0], points[-1]
    along = (last - first) / abs(last - first) if last != first else 1
    if kind == "angle":
        sketch.lines([(_MIDDLE, point) for point in points], _MARK)
    elif kind in ("x", "y"):
        direction = 1 if kind == "x" else 1j
        _between(sketch, first - 2.5 * radius * direction - 10 * direction, first)
    elif kind == "radius":
        _between(sketch, _MIDDLE, first)
    elif kind in ("dx", "dy"):
        _between(
            sketch, first, complex(last.real, first.imag) if kind == "dx" else complex(first.real, last.imag)
        )
    elif kind == "diameter" or len(points) > 1:
        beyond = {"outside": radius, "diameter": radius, "inside": -radius}.get(kind, 0)
        _between(sketch, first - beyond * along, last + beyond * along)


def _bearing(sketch: Sketch, plan: Plan, target: Target | None) -> None:
    outer = _SIZE / 2 - _MARGIN
    inner = (
        outer
        * (plan.characteristics["bore"].nominal or 1)
        / (plan.characteristics["outside_diameter"].nominal or 2)
    )
    wall = (outer - inner) / 4
    for radius, fill in ((outer, _STEEL), (outer - wall, WHITE), (inner + wall, _STEEL), (inner, WHITE)):
        sketch.circle(_MIDDLE, radius, pen=_EDGE, fill=fill)
    for ball in range(9):
        sketch.circle(
            _MIDDLE + cmath.rect(inner + 2 * wall, ball * cmath.tau / 9), wall, pen=_EDGE, fill=grey(0.75)
        )
    if target and target.name in ("bore", "outside_diameter"):
        radius = inner if target.name == "bore" else outer
        _between(sketch, _MIDDLE - radius, _MIDDLE + radius)


def _chain(sketch: Sketch, target: Target | None) -> None:
    pins = [_MIDDLE + 36 * (at - 2.5) for at in range(6)]
    for at, (first, second) in enumerate(pairwise(pins)):
        sketch.lines(
            [(first, second)], Pen(26 if at % 2 else 30, grey(0.6 if at % 2 else 0.82), round_ends=True)
        )
    for pin in pins:
        sketch.circle(pin, 5, pen=_EDGE, fill=WHITE)
    if target and target.name == "length":
        _between(sketch, pins[0] - 34j, pins[-1] - 34j)
