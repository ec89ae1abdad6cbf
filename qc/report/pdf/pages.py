"""What every report shares: its pages, its letterhead, and the kinds of block that fill it."""

import io
from collections.abc import Callable, Iterable, Sequence
from xml.sax.saxutils import escape

from reportlab import rl_config
from reportlab.lib.pagesizes import A4
from reportlab.lib.styles import ParagraphStyle
from reportlab.lib.utils import ImageReader
from reportlab.pdfgen.canvas import Canvas
from reportlab.platypus import BaseDocTemplate, CondPageBreak, Flowable, Frame, PageTemplate, Paragraph

import qc
from qc.core.errors import InputError
from qc.plan import Lab
from qc.report.pdf.table import Bold, Column, Table
from qc.report.pdf.typeface import BOLD, REGULAR, Typesetter, shortened, wrapped
from qc.wording import Voice

MARGIN = 44.0
WIDTH = A4[0] - 2 * MARGIN

Painter = Callable[[Canvas], None]


class Picture(Flowable):
    """A block that a function paints, with its origin at the lower left."""

    def __init__(self, height: float, paint: Painter) -> None:
        super().__init__()
        self.width, self.height, self._paint = WIDTH, height, paint
        self.spaceAfter = 4

    def draw(self) -> None:
        self._paint(self.canv)


class _OpenCanvas(Canvas):
    def save(self) -> None:
        """Stay open after the last page, for the number and the page count."""


class Pages:
    """A report under way. It is laid out first, and gets its number only when it is finished."""

    def __init__(self, voice: Voice, lab: Lab, title: str, subject: str) -> None:
        self.voice, self.typeset = voice, Typesetter()
        self._lab, self._title, self._subject = lab, title, subject
        self._story: list[Flowable] = []
        self._output = io.BytesIO()
        self._canvas: Canvas | None = None
        self._letterhead()

    def heading(self, text: str, room: float = 60) -> None:
        """`room` is what must fit under it on the same page."""
        style = ParagraphStyle(
            "heading", fontName=BOLD, fontSize=10, leading=12.5, spaceBefore=8, spaceAfter=3
        )
        self._story += [CondPageBreak(room + 24), Paragraph(escape(self.typeset(text)), style)]

    def text(self, text: str, size: float = 8.5, lead: str = "", bullet: bool = False) -> None:
        """`lead` goes first, in bold."""
        style = ParagraphStyle(
            "text",
            fontName=REGULAR,
            fontSize=size,
            leading=size * 1.28,
            spaceAfter=2.5,
            leftIndent=10 * bullet,
            bulletFontName=REGULAR,
            bulletFontSize=size,
        )
        start = f'<font name="{BOLD}">{escape(self.typeset(lead))}</font> ' if lead else ""
        self._story.append(Paragraph(start + escape(self.typeset(text)), style, "•" if bullet else None))

    def note(self, text: str) -> None:
        self.text(text, 7)

    def table(self, columns: Sequence[Column], rows: Iterable[Sequence[str]], size: float = 7.5) -> None:
        self._story.append(Table(self.typeset, columns, rows, WIDTH, size))

    def facts(self, rows: Iterable[tuple[str, str]], share: float = 0.17, size: float = 8.5) -> None:
        self.table(
            [Column("", share), Column("", 1 - share)], ([Bold(label), text] for label, text in rows), size
        )
        self._story[-1].spaceAfter = 0

    def picture(self, height: float, paint: Painter) -> None:
        self._story.append(Picture(height, paint))

    def keep(self, room: float) -> None:
        """Start a new page unless there is this much room."""
        self._story.append(CondPageBreak(room))

    def join(self) -> None:
        """Leave no space after the last block."""
        self._story[-1].spaceAfter = 0

    def late_line(self) -> None:
        """A line whose text is only known when the report is finished."""
        self.picture(11, lambda canvas: canvas.doForm("late"))

    def sign_off(self, signers: Sequence[tuple[str, str]]) -> None:
        """A place to sign for each role and name, and the marked end."""
        room = WIDTH / 2 - 24
        boxes = [(role, wrapped(self.typeset(name), REGULAR, 8.5, room)[:8]) for role, name in signers]
        height = 72 + 10.5 * max(len(lines) for _, lines in boxes)

        def paint(canvas: Canvas) -> None:
            canvas.setLineWidth(0.5)
            for at, (role, lines) in enumerate(boxes):
                x = at * WIDTH / 2
                write(canvas, x, height - 14, role, 8.5, BOLD)
                for row, line in enumerate(lines):
                    write(canvas, x, height - 25 - 10.5 * row, line, 8.5)
                canvas.line(x, 28, x + room, 28)
                write(canvas, x, 20, self.voice("label.sign"), 7)
            write(canvas, WIDTH / 2, 2, f"— {self.voice('label.end')} —", 8.5, BOLD, "c")

        self.picture(height, paint)

    def lay_out(self) -> None:
        rl_config.useA85 = 0
        document = BaseDocTemplate(
            self._output,
            pagesize=A4,
            invariant=1,
            title=f"{self._title}: {self.typeset(self._subject)}",
            author=self._lab.name,
            subject="",
            creator=f"lotqc {qc.__version__}",
            lang=self.voice.lang,
            initialFontName=REGULAR,
        )
        frame = Frame(MARGIN, 46, WIDTH, A4[1] - 46 - 38, 0, 0, 0, 0)
        document.addPageTemplates(
            PageTemplate(
                frames=[frame], onPageEnd=lambda canvas, _: canvas.doForm(f"foot{canvas.getPageNumber()}")
            )
        )
        document.build(self._story, canvasmaker=_OpenCanvas)
        self._canvas = document.canv

    def finish(self, number: str, late_line: str = "") -> bytes:
        """Print the number and "page x of y" on every page."""
        canvas = self._canvas
        assert canvas is not None
        count = canvas.getPageNumber() - 1
        subject = shortened(self.typeset(f"{self._title} · {self._subject}"), REGULAR, 7, WIDTH - 230)
        forms: dict[str, Painter] = {
            "number": lambda c: write(c, WIDTH, 3, number, 9.5, REGULAR, "r"),
            "late": lambda c: write(c, 2.5, 3, late_line, 7),
        }
        for name, paint in forms.items():
            canvas.beginForm(name)
            paint(canvas)
            canvas.endForm()
        for page in range(1, count + 1):
            canvas.beginForm(f"foot{page}")
            canvas.setLineWidth(0.4)
            canvas.line(MARGIN, 38, MARGIN + WIDTH, 38)
            write(canvas, MARGIN, 28, subject, 7)
            write(
                canvas,
                MARGIN + WIDTH,
                28,
                f"{number} · {self.voice('label.page', page=page, pages=count)}",
                7,
                REGULAR,
                "r",
            )
            canvas.endForm()
        Canvas.save(canvas)
        return self._output.getvalue()

    def _letterhead(self) -> None:
        logo, logo_width = _logo(self._lab.logo)
        left = logo_width + 8 if logo else 0.0
        room = WIDTH - 205 - left
        lines = [
            (line, BOLD, 10.5)
            for line in wrapped(self.typeset(self._lab.name or self.voice("label.no_lab")), BOLD, 10.5, room)
        ]
        for address in self._lab.address.splitlines():
            lines += [(line, REGULAR, 8.0) for line in wrapped(self.typeset(address), REGULAR, 8, room)]
        if len(lines) > 20:
            raise InputError("the laboratory's name and address do not fit a letterhead; shorten them")
        height = max(sum(size * 1.25 for _, _, size in lines) + 8, 42)

        def paint(canvas: Canvas) -> None:
            if logo:
                canvas.drawImage(logo, 0, height - 36, logo_width, 36, "auto", preserveAspectRatio=True)
            y = height
            for line, font, size in lines:
                y -= size * 1.25
                write(canvas, left, y, line, size, font)
            write(canvas, WIDTH, height - 14, self._title, 15, BOLD, "r")
            canvas.translate(0, height - 32)
            canvas.doForm("number")

        self.picture(height, paint)


def write(
    canvas: Canvas, x: float, y: float, text: str, size: float, font: str = REGULAR, anchor: str = "l"
) -> None:
    canvas.setFont(font, size)
    {"l": canvas.drawString, "c": canvas.drawCentredString, "r": canvas.drawRightString}[anchor](x, y, text)


def _logo(content: bytes | None) -> tuple[ImageReader | None, float]:
    if content is None:
        return None, 0.0
    try:
        logo = ImageReader(io.BytesIO(content))
        logo.getRGBData()  # type: ignore[no-untyped-call]
        across, down = logo.getSize()
    except Exception as error:  # Pillow raises many kinds
        raise InputError(
            f"the laboratory's logo cannot be read ({type(error).__name__}); save it again as PNG"
        ) from None
    return logo, min(36 * across / down, 110)
