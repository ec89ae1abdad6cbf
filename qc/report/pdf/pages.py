"""What every report shares: its pages, and the ways to add a block to them."""

import io
import math
from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from contextlib import contextmanager
from itertools import pairwise
from typing import TypeVar
from xml.sax.saxutils import escape

from reportlab import rl_config
from reportlab.graphics.shapes import Drawing
from reportlab.lib.enums import TA_CENTER
from reportlab.lib.pagesizes import A4
from reportlab.lib.styles import ParagraphStyle
from reportlab.pdfgen.canvas import Canvas
from reportlab.platypus import (
    BaseDocTemplate,
    CondPageBreak,
    Flowable,
    Frame,
    KeepInFrame,
    PageBreak,
    PageTemplate,
    Paragraph,
)

import qc
from qc.plan import Lab
from qc.plan.headings import peoples_name
from qc.report import names
from qc.report.figures import typeface
from qc.report.figures.sketch import Lettering
from qc.report.figures.typeface import BOLD, REGULAR, Typesetter
from qc.report.pdf.blocks import NUMBER_FORM, Blank, Figures, LateLine, Letterhead, SignOff
from qc.report.pdf.table import Bold, Column, Table
from qc.wording import Voice

MARGIN = 44.0
WIDTH = A4[0] - 2 * MARGIN

_TOP, _BOTTOM = 38, 46
_HEIGHT = A4[1] - _TOP - _BOTTOM
_LEAST_ON_THE_LAST_PAGE, _LEAST_OF_A_TABLE, _SLACK = 230, 80, 12
_FOOT_RULE, _FOOT_TEXT = 38, 28
_SMALL = 7
_HEADING = ParagraphStyle("heading", fontName=BOLD, fontSize=10, leading=12.5, spaceBefore=8, spaceAfter=3)
_HEADING_HEIGHT = 24
_END = ParagraphStyle("end", fontName=BOLD, fontSize=8.5, leading=11, alignment=TA_CENTER)

Choice = TypeVar("Choice")


class _OpenCanvas(Canvas):
    def save(self) -> None:
        """Stay open after the last page, for the number and the page count."""


class Pages:
    """A report under way. It is laid out first, and gets its number only when it is finished."""

    def __init__(self, voice: Voice, lab: Lab, *, title: str, subject: str) -> None:
        self.voice, self.typeset = voice, Typesetter()
        self.lettering = Lettering(voice, self.typeset)
        self._author, self._title, self._subject = lab.name, title, subject
        self._story: list[Flowable] = [Letterhead(self.lettering, lab, title, WIDTH)]
        self._page_start = 0
        self._output = io.BytesIO()
        self._canvas: Canvas | None = None

    def name(self, reading: str) -> str:
        """People's name for a reading."""
        if isinstance(self.voice, names.PlanVoice):
            return self.voice.name(reading)
        return peoples_name(reading, self.voice)

    def heading(self, text: str, room: float = 60) -> None:
        """`room` is what must fit under it on the same page."""
        self.keep(room + _HEADING_HEIGHT)
        self._story.append(Paragraph(self._markup(text, BOLD), _HEADING))

    def text(self, text: str, *, size: float = 8.5, lead: str = "", bullet: bool = False) -> None:
        """A paragraph. `lead` goes first, in bold."""
        style = ParagraphStyle("text", fontName=REGULAR, fontSize=size, leading=size * 1.28, spaceAfter=2.5)
        style.bulletFontName, style.bulletFontSize = REGULAR, size
        markup = self._markup(text, REGULAR)
        if lead:
            markup = f'<font name="{BOLD}">{self._markup(lead, BOLD)}</font> {markup}'
        if bullet:
            style.leftIndent = 10
            self._story.append(Paragraph(markup, style, bulletText="•"))
        else:
            self._story.append(Paragraph(markup, style))

    def bold(self, text: str, *, size: float = 8.5) -> None:
        """A paragraph all in bold."""
        self.text("", size=size, lead=text)

    def note(self, text: str) -> None:
        """A paragraph in small print."""
        self.text(text, size=_SMALL)

    def table(self, columns: Sequence[Column], rows: Iterable[Sequence[str]], *, size: float = 7.5) -> None:
        """It runs over as many pages as it needs."""
        self._story.append(Table(self.typeset, columns, rows, WIDTH, size))

    def facts(self, rows: Iterable[tuple[str, str]], label_share: float) -> None:
        """Labels in bold, each with its text."""
        columns = [Column("", label_share), Column("", 1 - label_share)]
        self.table(columns, [[Bold(label), text] for label, text in rows], size=8.5)

    def figures(self, *drawings: Drawing) -> None:
        """Side by side, from the left."""
        self._story.append(Figures(drawings, WIDTH))

    def keep(self, room: float) -> None:
        """Start a new page unless there is this much room."""
        self._story.append(CondPageBreak(room))

    def new_page(self) -> None:
        """Go on at the top of the next."""
        self._story.append(PageBreak())
        self._page_start = len(self._story)

    def join(self) -> None:
        """Leave no space after the last block."""
        self._story[-1].spaceAfter = 0

    def late_line(self, form: str) -> None:
        """Keep a place for the line that `finish` is given under this name."""
        self._story.append(LateLine(WIDTH, form))

    def sign_off(self, signers: Sequence[tuple[str, str]]) -> None:
        """A place to sign for each role and name."""
        self._story.append(SignOff(self.lettering, signers, WIDTH))

    def blank(self, label: str, height: float) -> None:
        """A box to write in."""
        self._story.append(Blank(label, height, WIDTH))

    def end(self) -> None:
        """Mark the end, and see that the last page is not nearly empty."""
        self._story.append(Paragraph(f"— {self.voice('label.end')} —", _END))
        following = 0.0
        for at in range(len(self._story) - 1, self._page_start, -1):
            block = self._story[at]
            height, lacking = _height(block), _LEAST_ON_THE_LAST_PAGE - following
            if isinstance(block, Table) and height > max(lacking, 0) + _LEAST_OF_A_TABLE:
                block.followed_by, block.least_rest = following + _SLACK, max(lacking, 0)
                return
            following += height
            if following >= _LEAST_ON_THE_LAST_PAGE and isinstance(block, CondPageBreak):
                self._story[at] = CondPageBreak(min(following + _SLACK, _HEIGHT))
                return

    def on_one_page(
        self, fill: Callable[[Choice], None], choices: Sequence[Choice], *, must: bool = True
    ) -> Choice | None:
        """Fill the rest of this page by the first choice that fits.

        If none does, the last is set smaller; or, unless it `must`, nothing is added.
        """
        before = len(self._story)
        room = _HEIGHT - _height_of_all(self._story[self._page_start :])
        for choice in choices:
            del self._story[before:]
            fill(choice)
            self._story[before:] = [own for own in self._story[before:] if not isinstance(own, CondPageBreak)]
            if _height_of_all(self._story[before:]) <= room:
                return choice
        blocks, self._story[before:] = self._story[before:], []
        if not must:
            return None
        self._story.append(KeepInFrame(WIDTH, room, blocks, mode="shrink", fakeWidth=False))
        return choices[-1]

    def _markup(self, text: str, font: str) -> str:
        pieces = []
        for piece, own in typeface.runs(self.typeset(text), font):
            pieces.append(escape(piece) if own == font else f'<font name="{own}">{escape(piece)}</font>')
        return "".join(pieces)

    def lay_out(self) -> None:
        """Fill the pages, once every block is added."""
        rl_config.useA85 = 0  # it would only make the file larger, and slowly
        document = BaseDocTemplate(
            self._output,
            pagesize=A4,
            invariant=1,
            title=f"{self._title}: {self.typeset(self._subject)}",
            author=self._author,
            subject="",
            creator=f"lotqc {qc.__version__}",
            lang=self.voice.lang,
            initialFontName=REGULAR,
        )
        frame = Frame(
            MARGIN, _BOTTOM, WIDTH, _HEIGHT, leftPadding=0, bottomPadding=0, rightPadding=0, topPadding=0
        )
        document.addPageTemplates(PageTemplate(frames=[frame], onPageEnd=_show_foot))
        document.build(self._story, canvasmaker=_OpenCanvas)
        self._canvas = document.canv

    def finish(self, number: str, late_lines: Mapping[str, str] | None = None) -> bytes:
        """The PDF, with the number and "page x of y" on every page."""
        canvas = self._canvas
        assert canvas is not None
        with _form(canvas, NUMBER_FORM, 9.5):
            canvas.drawRightString(WIDTH, 3, number)
        for form, line in (late_lines or {}).items():
            with _form(canvas, form, _SMALL):
                canvas.drawString(2.5, 3, line)

        count = canvas.getPageNumber() - 1
        subject = self.typeset(f"{self._title} · {self._subject}")
        subject = typeface.shortened(subject, REGULAR, _SMALL, WIDTH - 200)
        for page in range(1, count + 1):
            paging = self.voice("label.page", page=page, pages=count)
            with _form(canvas, _foot(page), _SMALL):
                canvas.setLineWidth(0.4)
                canvas.line(MARGIN, _FOOT_RULE, MARGIN + WIDTH, _FOOT_RULE)
                typeface.draw(canvas, MARGIN, _FOOT_TEXT, subject, REGULAR, _SMALL)
                canvas.drawRightString(MARGIN + WIDTH, _FOOT_TEXT, f"{number} · {paging}")
        Canvas.save(canvas)
        return self._output.getvalue()


def _height(block: Flowable) -> float:
    if isinstance(block, CondPageBreak | PageBreak):
        return 0.0
    return float(block.wrap(WIDTH, math.inf)[1] + block.getSpaceBefore() + block.getSpaceAfter())


def _height_of_all(blocks: list[Flowable]) -> float:
    """Of the space after one block and that before the next, only the larger is left."""
    overlaps = [min(one.getSpaceAfter(), following.getSpaceBefore()) for one, following in pairwise(blocks)]
    return float(sum(map(_height, blocks)) - sum(overlaps))


def _foot(page: int) -> str:
    """The name of the form that holds a page's foot."""
    return f"foot{page}"


def _show_foot(canvas: Canvas, _: BaseDocTemplate) -> None:
    canvas.doForm(_foot(canvas.getPageNumber()))


@contextmanager
def _form(canvas: Canvas, name: str, font_size: float) -> Iterator[None]:
    canvas.beginForm(name)
    canvas.setFont(REGULAR, font_size)
    yield
    canvas.endForm()
