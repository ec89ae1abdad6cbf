"""The lot's verdict, large. Reject is white on dark, accept has a solid frame, and hold a broken one."""

from dataclasses import dataclass

import numpy as np
from reportlab.graphics.shapes import Drawing
from reportlab.lib.colors import Color

from qc.report.figures.sketch import WHITE, Anchor, Lettering, Pen, Sketch, rectangle
from qc.result import FAIL, UNDECIDED, Result

HEIGHT = 54.0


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
    texts = voice(f"verdict.{result.verdict}"), voice(_meaning(result)), counts
    return framed(lettering, result.verdict, texts, width)


def framed(lettering: Lettering, verdict: str, texts: tuple[str, str, str], width: float) -> Drawing:
    """In the look of a lot's verdict: a large word, and beside it a bold line over a plain one."""
    look, (word, meaning, figures) = _LOOKS[verdict], texts
    sketch = Sketch(lettering, width, HEIGHT)
    fill, ink = None, look.colour
    if look.filled:
        fill, ink = look.colour, WHITE
    frame = rectangle(1.1 + 4j, complex(width - 1.1, HEIGHT - 2))
    sketch.polygons([frame], pen=Pen(2.2, look.colour, look.dashes), fill=fill)
    sketch.lines(look.sign, Pen(4.5, ink, round_ends=True))
    sketch.text(52 + 18.5j, word, 27, bold=True, colour=ink)
    sketch.text(width - 14 + 31j, meaning, 12, bold=True, anchor=Anchor.END, colour=ink)
    sketch.text(width - 14 + 16j, figures, 10, anchor=Anchor.END, colour=ink)
    return sketch.drawing


def _meaning(result: Result) -> str:
    if result.verdict == "accept" and np.isin(result.verdicts, (FAIL, UNDECIDED)).any():
        return "verdict.accept_but"
    return f"verdict.{result.verdict}_means"
