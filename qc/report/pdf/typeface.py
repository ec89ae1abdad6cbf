"""The font, and text made fit to be set in it."""

import re
import threading
import unicodedata
from functools import cache, lru_cache
from typing import Any

import font_roboto
from reportlab.pdfbase import pdfmetrics
from reportlab.pdfbase.ttfonts import TTFont

from qc.core.text import printable
from qc.wording import Message

REGULAR, BOLD = "Roboto", "RobotoBold"

_ONE_THREAD_AT_A_TIME = threading.Lock()


class _SharedFont(TTFont):
    """reportlab reads glyphs through one position in the font's file, which another thread would move."""

    def addObjects(self, doc: Any) -> None:
        with _ONE_THREAD_AT_A_TIME:
            super().addObjects(doc)


@cache
def _face(font: str) -> Any:
    loaded = _SharedFont(font, font_roboto.font_files[font])
    with _ONE_THREAD_AT_A_TIME:
        pdfmetrics.registerFont(loaded)
    return loaded.face


class Typesetter:
    """Spells out each character that the font lacks, and remembers it."""

    def __init__(self) -> None:
        self._glyphs = _face(REGULAR).charToGlyph.keys() & _face(BOLD).charToGlyph.keys()
        self._lacking: dict[str, None] = {}

    def __call__(self, text: str) -> str:
        if text.isascii() and text.isprintable():
            return text
        text = printable(unicodedata.normalize("NFC", text).replace("∛", "³√"))
        absent = [character for character in dict.fromkeys(text) if ord(character) not in self._glyphs]
        self._lacking |= dict.fromkeys(absent)
        return text.translate({ord(character): f"[U+{ord(character):04X}]" for character in absent})

    def warnings(self) -> list[Message]:
        codes = ", ".join(f"U+{ord(character):04X}" for character in self._lacking)
        return [Message("warning.font", characters=codes)] if codes else []


@lru_cache(maxsize=50_000)
def _width(text: str, font: str) -> float:
    widths = _face(font).charWidths
    return float(sum([widths.get(ord(character), 500) for character in text])) / 1000


def width(text: str, font: str, size: float) -> float:
    return _width(text, font) * size


def wrapped(text: str, font: str, size: float, room: float) -> list[str]:
    """Lines that fit. A word that is too long for one is broken, after its punctuation if it can be."""
    if width(text, font, size) <= room:
        return [text]
    lines = [""]
    for word in text.split(" "):
        if width(joined := f"{lines[-1]} {word}".lstrip(), font, size) <= room:
            lines[-1] = joined
            continue
        lines += [""] if lines[-1] else []
        for piece in re.findall(r"[^._/-]*[._/-]?", word):
            for bit in [piece] if width(piece, font, size) <= room else piece:
                if lines[-1] and width(lines[-1] + bit, font, size) > room:
                    lines.append("")
                lines[-1] += bit
    return lines


def shortened(text: str, font: str, size: float, room: float) -> str:
    """For a caption whose whole text stands elsewhere."""
    lines = wrapped(text[:400], font, size, room - size)
    return lines[0] + ("…" if len(lines) > 1 else "")
