"""Blocks of a page that are not text or tables: the letterhead, a row of figures, the places to sign."""

import io
from collections.abc import Sequence
from typing import NamedTuple

from reportlab.graphics import renderPDF
from reportlab.graphics.shapes import Drawing
from reportlab.lib.utils import ImageReader
from reportlab.platypus import Flowable

from qc.core.errors import refusal
from qc.plan import Lab
from qc.report.figures import typeface
from qc.report.figures.sketch import Lettering
from qc.report.figures.typeface import BOLD, REGULAR

NUMBER_FORM, CHAIN_FORM, JSON_FORM = "number", "late", "json"
"""PDF forms: a page can show one before its text is known."""

_LOGO_HEIGHT, _WIDEST_LOGO = 36, 110
_TITLE_SIZE, _NAME_SIZE, _ADDRESS_SIZE, _LEADING = 14, 10.5, 8.0, 1.25
_NARROWEST_TITLE = 190
"""The report's number, or an audit's period, stands under it."""
_MOST_LETTERHEAD_LINES, _MOST_SIGNER_LINES = 20, 8


class _Block(Flowable):
    def __init__(self, width: float, height: float) -> None:
        super().__init__()
        self.width, self.height = width, height
        self.spaceAfter = 4


class Figures(_Block):
    """Drawings side by side."""

    def __init__(self, drawings: Sequence[Drawing], width: float) -> None:
        super().__init__(width, max(drawing.height for drawing in drawings))
        self._drawings = drawings

    def draw(self) -> None:
        left = 0.0
        for drawing in self._drawings:
            renderPDF.draw(drawing, self.canv, left, 0)
            left += drawing.width


class LateLine(_Block):
    """A line whose text is only known when the report is finished."""

    def __init__(self, width: float, form: str) -> None:
        super().__init__(width, 11)
        self._form = form

    def draw(self) -> None:
        self.canv.doForm(self._form)


class _Line(NamedTuple):
    text: str
    font: str
    size: float


class Letterhead(_Block):
    """The laboratory at the left; the title and the number at the right."""

    def __init__(self, lettering: Lettering, lab: Lab, title: str, width: float) -> None:
        self._title, self._logo = title, _logo(lab.logo)
        self._logo_width = self._left = 0.0
        if self._logo:
            across, down = self._logo.getSize()
            self._logo_width = min(_LOGO_HEIGHT * across / down, _WIDEST_LOGO)
            self._left = self._logo_width + 8
        title_width = max(typeface.width(title, BOLD, _TITLE_SIZE), _NARROWEST_TITLE)
        self._lines = _name_and_address(lettering, lab, room=width - self._left - title_width - 12)
        if len(self._lines) > _MOST_LETTERHEAD_LINES:
            raise refusal(None, "letterhead.too_long")
        super().__init__(width, max(sum(line.size * _LEADING for line in self._lines) + 8, _LOGO_HEIGHT + 6))

    def draw(self) -> None:
        canvas, y = self.canv, self.height
        if self._logo:
            canvas.drawImage(
                self._logo,
                0,
                y - _LOGO_HEIGHT,
                self._logo_width,
                _LOGO_HEIGHT,
                "auto",
                preserveAspectRatio=True,
            )
        for line in self._lines:
            y -= line.size * _LEADING
            typeface.draw(canvas, self._left, y, line.text, line.font, line.size)
        canvas.setFont(BOLD, _TITLE_SIZE)
        canvas.drawRightString(self.width, self.height - _TITLE_SIZE, self._title)
        canvas.translate(0, self.height - 32)
        canvas.doForm(NUMBER_FORM)


def _name_and_address(lettering: Lettering, lab: Lab, room: float) -> list[_Line]:
    paragraphs = [_Line(lab.name or lettering.voice("label.no_lab"), BOLD, _NAME_SIZE)]
    paragraphs += [_Line(text, REGULAR, _ADDRESS_SIZE) for text in lab.address.splitlines()]
    lines = []
    for text, font, size in paragraphs:
        for line in typeface.wrapped(lettering.typeset(text), font, size, room):
            lines.append(_Line(line, font, size))
    return lines


def _logo(content: bytes | None) -> ImageReader | None:
    if content is None:
        return None
    try:
        logo = ImageReader(io.BytesIO(content))
        logo.getRGBData()  # type: ignore[no-untyped-call]
    except Exception as error:  # Pillow raises many kinds
        raise refusal(None, "letterhead.logo", kind=type(error).__name__) from None
    return logo


class SignOff(_Block):
    """A place to sign for each of two roles and names at most."""

    _SIZE, _LINE, _RULE_HEIGHT = 8.5, 10.5, 11

    def __init__(self, lettering: Lettering, signers: Sequence[tuple[str, str]], width: float) -> None:
        self._voice, self._room = lettering.voice, width / 2 - 24
        self._signers = []
        for role, name in signers:
            lines = typeface.wrapped(lettering.typeset(name), REGULAR, self._SIZE, self._room)
            self._signers.append((role, lines[:_MOST_SIGNER_LINES]))
        super().__init__(width, 50 + self._LINE * max(len(lines) for _, lines in self._signers))

    def draw(self) -> None:
        canvas = self.canv
        canvas.setLineWidth(0.5)
        for column, (role, lines) in enumerate(self._signers):
            left = column * self.width / 2
            canvas.setFont(BOLD, self._SIZE)
            canvas.drawString(left, self.height - 14, role)
            for row, line in enumerate(lines):
                typeface.draw(canvas, left, self.height - 25 - self._LINE * row, line, REGULAR, self._SIZE)
            canvas.line(left, self._RULE_HEIGHT, left + self._room, self._RULE_HEIGHT)
            canvas.setFont(REGULAR, 7)
            canvas.drawString(left, self._RULE_HEIGHT - 8, self._voice("label.sign"))


class Blank(_Block):
    """A box to write in, under its label."""

    def __init__(self, label: str, height: float, width: float) -> None:
        super().__init__(width, height)
        self._label = label

    def draw(self) -> None:
        self.canv.setLineWidth(0.5)
        self.canv.rect(0, 0, self.width, self.height)
        typeface.draw(self.canv, 4, self.height - 11, self._label, BOLD, 8.5)
