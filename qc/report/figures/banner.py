"""The lot's verdict, large. Reject is white on dark, accept has a solid frame, and hold a broken one."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass

import numpy as np
from reportlab.graphics.shapes import Drawing
from reportlab.lib.colors import Color

from qc.report.figures import typeface
from qc.report.figures.sketch import WHITE, Anchor, Lettering, Pen, Sketch, rectangle
from qc.report.figures.typeface import BOLD, REGULAR
from qc.result import FAIL, UNDECIDED, Result

HEIGHT = 54.0

_WORD_SIZE = 25
_OF_TOO_FEW_PARTS = ("warning.on_every_part", "warning.on_the_sample")


@dataclass(frozen=True, kw_only=True)
class _Look:
    colour: Color
    sign: tuple[tuple[complex, complex], ...]
    """The strokes of a tick, a cross or a pause."""
    filled: bool = False
    dashes: tuple[float, ...] = ()


_LOOKS = {
    "accept": _Look(colour=Color(0.05, 0.36, 0.2), sign=((16 + 28j, 24 + 19j), (24 + 19j, 39 + 38j))),
    "reject": _Look(
        colour=Color(0.55, 0.06, 0.06), sign=((18 + 19j, 36 + 37j), (18 + 37j, 36 + 19j)), filled=True
    ),
    "hold": _Look(
        colour=Color(0.5, 0.3, 0.0), sign=((22 + 19j, 22 + 37j), (32 + 19j, 32 + 37j)), dashes=(7, 4)
    ),
}


def banner(lettering: Lettering, result: Result, width: float) -> Drawing:
    """The verdict, what it means, and how many parts it rests on."""
    voice = lettering.voice
    counts = voice("verdict.counts", inspected=len(result.parts), failed=result.nonconforming)
    texts = [voice(f"verdict.{result.verdict}"), voice(meaning_of(result)), counts]
    if caveats := [voice(key) for key in caveats_of(result)]:
        texts.append(" ".join(caveats))
    return framed(lettering, result.verdict, texts, width)


def framed(lettering: Lettering, verdict: str, texts: Sequence[str], width: float) -> Drawing:
    """In the look of a lot's verdict: a large word, and beside it a bold line over one or two plain ones."""
    look, (word, meaning, *plain) = _LOOKS[verdict], texts
    sketch = Sketch(lettering, width, HEIGHT)
    fill, ink = None, look.colour
    if look.filled:
        fill, ink = look.colour, WHITE
    frame = rectangle(1.1 + 4j, complex(width - 1.1, HEIGHT - 2))
    sketch.polygons([frame], pen=Pen(2.2, look.colour, look.dashes), fill=fill)
    sketch.lines(look.sign, Pen(4.5, ink, round_ends=True))
    sketch.text(52 + 18.5j, word, _WORD_SIZE, bold=True, colour=ink)
    room = width - 14 - 60 - typeface.width(word, BOLD, _WORD_SIZE)
    top, plain_size, leading = 36.5, 9, 12.5
    if len(plain) == 1:
        top, plain_size, leading = 31, 10, 15
    lines = [(meaning, 12, BOLD)] + [(line, plain_size, REGULAR) for line in plain]
    at = complex(width - 14, top)
    for text, size, font in lines:
        fitting = min(size, room / typeface.width(text, font, 1))
        sketch.text(at, text, fitting, bold=font == BOLD, anchor=Anchor.END, colour=ink)
        at -= 1j * leading
    return sketch.drawing


def meaning_of(result: Result) -> str:
    """The key of what the verdict means. It claims no more than was checked."""
    if result.verdict == "reject" and result.releasable is not None and result.releasable.any():
        return "verdict.reject_but"
    if result.verdict != "accept":
        return f"verdict.{result.verdict}_means"
    if np.isin(result.verdicts, (FAIL, UNDECIDED)).any():
        return "verdict.accept_but"
    if result.lot.size is None:
        return "verdict.accept_measured"
    return "verdict.accept_as_checked" if _has_checks_undone(result) else "verdict.accept_means"


def caveats_of(result: Result) -> Iterator[str]:
    """The keys of what it must say beside that."""
    if result.lot.size is None:
        yield "verdict.no_lot_size"
    if result.verdict == "accept" and _has_checks_undone(result):
        yield "verdict.checks_undone"


def _has_checks_undone(result: Result) -> bool:
    return bool(result.not_inspected) or any(warning.key in _OF_TOO_FEW_PARTS for warning in result.warnings)
