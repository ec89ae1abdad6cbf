"""The holes to open on parts that fail on position, or why that would not help."""

import math

import numpy as np

from qc.report import rework as words
from qc.report.pdf import cells
from qc.report.pdf.pages import Pages
from qc.result import FAIL, Result
from qc.studies.rework import Rework, reworks
from qc.wording import Voice

_UNBROKEN = str.maketrans(" ", "\u00a0")


def section(pages: Pages, result: Result) -> None:
    """It follows the list of failed parts. A pattern without any rework gets only a line that says why."""
    voice = pages.voice
    found = reworks(result).values()
    for rework in sorted(found, key=lambda own: bool(own.parts())):
        if rework.parts():
            pages.heading(voice("rework.heading", name=rework.position.pattern.name), 70)
            pages.text(" ".join(map(voice, words.gain(rework))))
            pages.note(" ".join(_instructions(voice, rework)))
            _table(pages, result, rework)
        for obstacle in words.obstacles(result, rework):
            pages.text(voice(obstacle), size=8)


def _instructions(voice: Voice, rework: Rework) -> list[str]:
    position, is_opened = rework.position, ~np.isnan(rework.diameters)
    sentences = [voice("rework.how")]
    if (rework.diameters >= rework.widest).any():
        sentences.append(voice("rework.at_the_limit"))
    if np.isnan(position.sizes[is_opened]).any():
        sentences.append(voice("rework.not_sized"))
    if (position.gauge[rework.parts()] == FAIL).any():
        sentences.append(voice("rework.gauge_again"))
    return sentences


def _table(pages: Pages, result: Result, rework: Rework) -> None:
    voice = pages.voice
    rows = []
    for part in rework.parts():
        holes = rework.holes(part)
        afterwards = " ".join(map(voice, words.still_wrong(rework, part))) or voice("rework.passes")
        margin = cells.margin(voice, rework.position.margin[part])
        openings = "; ".join(_opening(voice, rework, part, hole, holes[hole]) for hole in holes)
        rows.append([result.parts[part], margin, openings, afterwards])
    shares = {"part": 10, "rework.margin_now": 11, "rework.holes": 55, "rework.afterwards": 24}
    pages.table(cells.columns(voice, shares), rows)


def _opening(voice: Voice, rework: Rework, part: int, hole: int, least: float) -> str:
    """As "hole 5: Ø9.12 … 9.15 (now 9.03)", on one line. `hole` counts from 1."""
    now, widest = float(rework.position.sizes[part, hole - 1]), float(rework.widest[hole - 1])
    target = words.diameter(voice, least)
    if widest > least:
        target += f" … {words.diameter(voice, widest)}"
    before = "?" if math.isnan(now) else words.diameter(voice, round(now, 4))
    return voice("rework.opening", hole=hole, now=before, target=target).translate(_UNBROKEN)
