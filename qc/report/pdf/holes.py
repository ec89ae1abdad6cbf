"""Hole patterns: the arbitrations, the tolerance zones, and both checks of every part."""

import math
from collections.abc import Iterable

import numpy as np

from qc.core.arrays import Floats, Points
from qc.core.numbers import NOISE
from qc.plan import bench
from qc.report.figures import zones
from qc.report.figures.pattern import has_axes, pattern_figure
from qc.report.names import within_its_pattern
from qc.report.pdf import cells
from qc.report.pdf.pages import WIDTH, Pages
from qc.result import NONE, Measured, Position, Result, conformity
from qc.standards.tcvn3209.delta import ARBITRATION
from qc.studies.placing import hole_errors
from qc.wording import Voice

_COLUMNS = {
    "part": 8,
    "gauge": 11,
    "tightest": 11.5,
    "allowed": 20,
    "datum_shift": 9,
    "margin": 9,
    "band": 8,
    "probability": 8,
    "complex": 12,
    "worst_size": 19,
    "value": 9,
    "limits": 19,
    "bonus": 9,
    "element": 12,
    "result": 12,
    "decided_by": 16,
}
_MOST_COLUMNS_AT_FULL_SIZE = 10
_ROOM_FOR_A_NOTE = 36


def arbitrations(pages: Pages, result: Result) -> None:
    """The parts on which the two checks disagree."""
    voice = pages.voice
    for position in result.positions:
        if parts := np.flatnonzero(position.arbitrated).tolist():
            pages.heading(f"{voice('heading.arbitration')}: {position.pattern.name}")
            pages.text(voice("text.arbitration", clause=ARBITRATION))
            _table(pages, result, position, parts, without={"tightest", "allowed"})


def every_part(pages: Pages, result: Result, position: Position) -> None:
    """Both checks of each part; where its holes were located, with the arithmetic of the margin."""
    voice, pattern = pages.voice, position.pattern
    pages.heading(voice("heading.checks", name=pattern.name))
    pages.note(voice("text.position", layout=pattern.layout, delta=pattern.delta))
    if position.from_distances.any() and not position.widest_band:
        pages.note(voice("holes.only_sizes_decide"))
    if shift := bench.datum_shift(pattern):
        pages.note(voice(shift))
    without = {"bonus", "decided_by"}
    if np.isnan(position.offsets).all():
        without = {"tightest", "allowed"}
    _table(pages, result, position, range(len(result.parts)), without)


def tolerance_zones(pages: Pages, result: Result, position: Position) -> None:
    """The whole pattern with the lot's axes, and then the most telling parts."""
    voice, errors = pages.voice, hole_errors(position)
    if not has_axes(errors):
        return
    figure = pattern_figure(pages.lettering, position, errors, WIDTH)
    pages.heading(voice("heading.position", name=position.pattern.name), figure.height + _ROOM_FOR_A_NOTE)
    about = voice("pattern.about")
    located = int((~np.isnan(errors).any(axis=1)).sum())
    if located < len(result.parts):
        about += f" {voice('pattern.some_parts', n=located, count=len(result.parts))}"
    pages.note(about)
    pages.figures(figure)
    _single_parts(pages, result, position, errors)


def _single_parts(pages: Pages, result: Result, position: Position, errors: Points) -> None:
    """A placing that fits proves that the gauge goes. One that does not would spread a bad hole's error."""
    voice, parts = pages.voice, zones.telling_parts(position)
    if not parts:
        return
    goes = position.margin >= 0
    notes = [voice("pattern.single_parts")]
    if not goes[parts].all():
        notes.append(voice("pattern.own_errors"))
    if goes[parts].any():
        notes.append(voice("pattern.best_placing"))
    pages.keep(zones.HEIGHT + _ROOM_FOR_A_NOTE)
    pages.note(" ".join(notes))
    for part in parts:
        axes = position.offsets[part] if goes[part] else errors[part]
        title = _zones_title(voice, result, position, part)
        pages.figures(zones.zones(pages.lettering, position, part, axes, title, WIDTH))


def _zones_title(voice: Voice, result: Result, position: Position, part: int) -> str:
    title = voice(
        "text.zone_title",
        part=result.parts[part],
        complex=cells.verdict(voice, position.complex[part]),
        element=cells.verdict(voice, position.element[part]),
        margin=cells.margin(voice, position.margin[part]),
    )
    count = len(position.pattern.points)
    if count > zones.MOST_HOLES:
        title += f" ({voice('text.worst_holes', n=zones.MOST_HOLES, count=count)})"
    return title


def _table(pages: Pages, result: Result, position: Position, parts: Iterable[int], without: set[str]) -> None:
    layout = {key: share for key, share in _COLUMNS.items() if key not in without}
    if not position.gauge.any():
        del layout["gauge"]
    if not position.uncertainty:
        del layout["probability"]
    if not position.widest_band:
        del layout["band"]
    if not position.pattern.datum_size:
        del layout["datum_shift"]
    checks = _Checks(pages.voice, result, position)
    rows = []
    for part in parts:
        texts = checks.cells(part)
        rows.append([texts.get(key, cells.EMPTY) for key in layout])
    size = 6.8 if len(layout) <= _MOST_COLUMNS_AT_FULL_SIZE else 6.2
    pages.table(cells.columns(pages.voice, layout, left=1), rows, size=size)


class _Checks:
    """What can be said of each part's two checks, by the key of its column."""

    def __init__(self, voice: Voice, result: Result, position: Position) -> None:
        self._voice, self._parts, self._position = voice, result.parts, position
        self._verdicts = cells.verdicts(voice)
        self._deciders = {check: voice(f"verdict.{check}") for check in ("complex", "element")}
        self._names: dict[str, str] = {}
        sizes = [own for own in result.measured if own.pattern == position.pattern.name]
        self._worst = _worst_sizes([own for own in sizes if own.kind != "position"])

    def cells(self, part: int) -> dict[str, str]:
        voice, position = self._voice, self._position
        margin = float(position.margin[part])
        found = {
            "part": self._parts[part],
            "gauge": self._verdicts[position.gauge[part]],
            "datum_shift": voice.number(float(position.datum_shift[part]), 4),
            "margin": cells.margin(voice, margin),
            "probability": cells.percent(voice, conformity(margin, 0.0, None, position.uncertainty)),
            "complex": self._verdicts[position.complex[part]],
            "element": self._verdicts[position.element[part]],
            "result": self._verdicts[position.verdict[part]],
        }
        if not math.isnan(position.band[part]):
            found["band"] = f"±{voice.number(float(position.band[part]), 4)}"
        if decider := position.decided_by(part):
            found["decided_by"] = self._deciders[decider]
        return found | self._tightest_hole(part) | self._worst_size(part)

    def _tightest_hole(self, part: int) -> dict[str, str]:
        position, number = self._position, self._voice.number
        hole = int(position.tightest[part])
        offset, diameter = float(abs(position.offsets[part, hole])), float(position.sizes[part, hole])
        if math.isnan(offset):
            return {}
        tightest = str(hole + 1)
        if not math.isnan(diameter):
            tightest += f": Ø{number(round(diameter, 4))}"
        bonus = float(position.bonus[part, hole])
        allowed = f"{number(position.pattern.delta)} + {number(bonus, 4)} − {number(offset, 4)}"
        return {"tightest": tightest, "allowed": allowed}

    def _worst_size(self, part: int) -> dict[str, str]:
        if not self._worst or self._worst[part].verdict[part] == NONE:
            return {}
        worst = self._worst[part]
        name = worst.name_at(part)
        if name not in self._names:
            self._names[name] = within_its_pattern(name, self._voice)
        value, limits = cells.value_and_limits(self._voice, worst, part, least=4)
        bonus = 0.0 if worst.bonus is None else float(worst.bonus[part])
        return {
            "worst_size": self._names[name],
            "value": value,
            "limits": limits,
            "bonus": self._voice.number(bonus, 4),
        }


def _worst_sizes(sizes: list[Measured]) -> list[Measured]:
    """For each part, the size that uses the largest share of its tolerance."""
    if not sizes:
        return []
    worst = np.argmax([_share_of_tolerance(size) for size in sizes], axis=0)
    return [sizes[at] for at in worst.tolist()]


def _share_of_tolerance(size: Measured) -> Floats:
    """Below all shares comes a size without limits, and below that one that was not read."""
    off_centre = np.abs(2 * size.value - size.upper - size.lower)
    share = np.nan_to_num(off_centre / np.maximum(size.upper - size.lower, NOISE), nan=-1)
    return np.where(size.verdict == NONE, -2, share)
