"""The font, and text made fit to be set in it."""

import re
import unicodedata
from functools import cache, lru_cache
from itertools import groupby
from typing import Any

import font_roboto
from reportlab.pdfbase import pdfmetrics

from qc.core.text import printable
from qc.report.figures import east_asian
from qc.wording import Message

REGULAR, BOLD = "Roboto", "RobotoBold"

_EM = 1000
"""The units in which a font gives its widths."""
_UNKNOWN_WIDTH = 500
_LONGEST_CAPTION = 400
"""No line holds more characters, so the rest need not be measured."""
_UP_TO_PUNCTUATION = re.compile(r"[^._/-]*[._/-]?")


@cache
def _face(font: str) -> Any:
    loaded = east_asian.SharedFont(font, font_roboto.font_files[font])
    with east_asian.ONE_THREAD_AT_A_TIME:
        pdfmetrics.registerFont(loaded)
    return loaded.face


def register() -> None:
    """Make both weights known to ReportLab."""
    _face(REGULAR)
    _face(BOLD)


class Typesetter:
    """Spells out each character that the font lacks, and remembers it."""

    def __init__(self) -> None:
        self._glyphs = _face(REGULAR).charToGlyph.keys() & _face(BOLD).charToGlyph.keys()
        self._lacking: dict[str, None] = {}
        self._rests_on_the_reader = False
        self._known: dict[str, str] = {}

    def __call__(self, text: str) -> str:
        if text.isascii() and text.isprintable():
            return text
        if text not in self._known:
            self._known[text] = self._spelt_out(text)
        return self._known[text]

    def warnings(self) -> list[Message]:
        """One that names the characters lacking so far, if there are any."""
        warnings = [Message("warning.font_not_embedded")] if self._rests_on_the_reader else []
        if not self._lacking:
            return warnings
        codes = ", ".join(f"U+{ord(character):04X}" for character in self._lacking)
        return [*warnings, Message("warning.font", characters=codes)]

    def _spelt_out(self, text: str) -> str:
        text = printable(unicodedata.normalize("NFC", text).replace("∛", "³√"))
        for character in dict.fromkeys(text):
            self._rests_on_the_reader |= east_asian.font_of(character) in east_asian.STANDARD.values()
            if ord(character) not in self._glyphs and not east_asian.font_of(character):
                self._lacking[character] = None
                text = text.replace(character, f"[U+{ord(character):04X}]")
        return text


@lru_cache(maxsize=50_000)
def _width_in_ems(text: str, font: str) -> float:
    widths = _face(font).charWidths
    return float(sum([widths.get(ord(character)) or _other_width(character) for character in text])) / _EM


def _other_width(character: str) -> int:
    if unicodedata.combining(character):
        return 0
    return _EM if east_asian.CHARACTER.match(character) else _UNKNOWN_WIDTH


def runs(text: str, font: str) -> list[tuple[str, str]]:
    """Its pieces, each with the font that sets it."""
    if text.isascii() or not east_asian.CHARACTER.search(text):
        return [(text, font)]
    return [("".join(piece), own or font) for own, piece in groupby(text, east_asian.font_of)]


def draw(canvas: Any, x: float, y: float, text: str, font: str, size: float) -> None:
    """One line, from its left end."""
    for piece, own in runs(text, font):
        canvas.setFont(own, size)
        canvas.drawString(x, y, piece)
        x += width(piece, font, size)
    canvas.setFont(font, size)


def width(text: str, font: str, size: float) -> float:
    """In points."""
    return _width_in_ems(text, font) * size


def wrapped(text: str, font: str, size: float, room: float) -> list[str]:
    """Lines that fit. A word that is too long for one is broken, after its punctuation if it can be."""
    if width(text, font, size) <= room:
        return [text]
    lines = [""]
    for word in text.split(" "):
        joined = f"{lines[-1]} {word}".lstrip()
        if width(joined, font, size) <= room:
            lines[-1] = joined
            continue
        if not lines[-1]:
            lines.pop()
        lines += _broken(word, font, size, room)
    return lines


def _broken(word: str, font: str, size: float, room: float) -> list[str]:
    pieces: list[str] = []
    for piece in _UP_TO_PUNCTUATION.findall(word):
        if width(piece, font, size) <= room:
            pieces.append(piece)
        else:
            pieces.extend(piece)  # letter by letter
    lines = [""]
    for piece in pieces:
        if lines[-1] and width(lines[-1] + piece, font, size) > room:
            lines.append("")
        lines[-1] += piece
    return lines


def first_lines(text: str, font: str, size: float, room: float, most: int) -> list[str]:
    """A caption in at most so many lines, with an ellipsis where it is cut."""
    lines = wrapped(text[:_LONGEST_CAPTION], font, size, room)
    if len(lines) <= most:
        return lines
    last = wrapped(lines[most - 1], font, size, room - size)[0]
    return [*lines[: most - 1], f"{last}…"]


def shortened(text: str, font: str, size: float, room: float) -> str:
    """One line, for a caption whose whole text stands elsewhere."""
    return first_lines(text, font, size, room, most=1)[0]
