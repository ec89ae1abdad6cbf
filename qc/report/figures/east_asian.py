"""Fonts for Chinese, Japanese and Korean, which the report's own lacks.

One of the system's is embedded if it has the character. Otherwise the PDF names a standard font, which its
reader supplies.
"""

import os
import re
import threading
from functools import cache
from pathlib import Path
from typing import Any

from reportlab.pdfbase import pdfmetrics
from reportlab.pdfbase.cidfonts import UnicodeCIDFont
from reportlab.pdfbase.ttfonts import TTFError, TTFont

CHARACTER = re.compile("[\u1100-\u11ff\u2e80-\u9fff\uac00-\ud7a3\uf900-\ufaff\ufe30-\ufe4f\uff01-\uffe6]")
ONE_THREAD_AT_A_TIME = threading.Lock()

_WINDOWS = Path(os.environ.get("WINDIR", "C:/Windows"), "Fonts")
_LINUX = Path("/usr/share/fonts/truetype")
_FILES = (
    _WINDOWS / "msyh.ttc",
    _WINDOWS / "malgun.ttf",
    _WINDOWS / "simsun.ttc",
    _WINDOWS / "msgothic.ttc",
    _LINUX / "wqy/wqy-microhei.ttc",
    _LINUX / "wqy/wqy-zenhei.ttc",
    _LINUX / "droid/DroidSansFallbackFull.ttf",
    _LINUX / "nanum/NanumGothic.ttf",
    Path("/System/Library/Fonts/Supplemental/Arial Unicode.ttf"),
)
STANDARD = {"gbk": "STSong-Light", "cp932": "HeiseiKakuGo-W5", "cp949": "HYGothic-Medium"}
"""By the code page whose characters each has."""


class SharedFont(TTFont):
    """reportlab reads glyphs through one position in the font's file, which another thread would move."""

    def addObjects(self, doc: Any) -> None:
        """As reportlab's own."""
        with ONE_THREAD_AT_A_TIME:
            super().addObjects(doc)


@cache
def font_of(character: str) -> str | None:
    """The name of a registered font that has this character, if it is East Asian."""
    if not CHARACTER.fullmatch(character):
        return None
    for file in _FILES:
        font = _embedded(file)
        if font and ord(character) in font.face.charToGlyph:
            return str(font.fontName)
    for code_page, name in STANDARD.items():
        if character.encode(code_page, "ignore"):
            return _standard(name)
    return None


@cache
def _embedded(file: Path) -> Any:
    if not file.is_file():
        return None
    try:
        font = SharedFont(file.stem.replace(" ", ""), str(file))
    except (TTFError, OSError):  # its licence may forbid embedding
        return None
    with ONE_THREAD_AT_A_TIME:
        pdfmetrics.registerFont(font)
    return font


@cache
def _standard(name: str) -> str:
    with ONE_THREAD_AT_A_TIME:
        pdfmetrics.registerFont(UnicodeCIDFont(name))
    return name
