"""A figure as SVG."""

import re
from typing import Any

from reportlab.graphics import renderSVG
from reportlab.graphics.shapes import Drawing

from qc.core.text import printable
from qc.report.figures.typeface import BOLD, REGULAR

_FAMILY = "Roboto, Arial, sans-serif"
_FONTS = {REGULAR: {"family": _FAMILY}, BOLD: {"family": _FAMILY, "weight": "bold"}}
_NOT_IN_XML = re.compile("[\ufffe\uffff]")
"""Beside the control characters, which a figure has already spelt out."""


def as_svg(drawing: Drawing, title: str = "") -> str:
    """One `<svg>` element, for a file or inside a page. All its text is escaped.

    `title` is what a screen reader says of it.
    """
    canvas: Any = renderSVG.SVGCanvas(
        (drawing.width, drawing.height), useClip=True, fontHacks=_FONTS, svgAttrs={"role": "img"}
    )
    renderSVG.draw(drawing, canvas)
    root = canvas.svg
    root.getElementsByTagName("title")[0].firstChild.data = printable(title)
    root.removeChild(root.getElementsByTagName("desc")[0])
    for group in root.getElementsByTagName("g"):
        if group.hasAttribute("id"):  # two figures in one page would share it
            group.removeAttribute("id")
    return _NOT_IN_XML.sub("\ufffd", root.toxml())
