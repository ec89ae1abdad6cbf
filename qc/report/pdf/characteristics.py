"""The table of each characteristic over the lot."""

from qc.report import characteristics, overview
from qc.report.overview import Row
from qc.report.pdf import cells
from qc.report.pdf.pages import Pages
from qc.report.pdf.table import Bold, Loud
from qc.result import Result

_SHARES = dict(zip(characteristics.COLUMNS, (5, 34, 6, 9, 9, 9, 9, 9, 6, 9, 11.5), strict=True))
_WORST_FIRST = ("fail", "undecided", "incomplete", "pass", "info")


def table(pages: Pages, result: Result, rows: list[Row], most: int | None = None) -> None:
    """Of more rows than `most`, those that do not pass come first."""
    named = list(zip(rows, overview.distinct_names(rows, pages.name), strict=True))
    if most is not None and len(rows) > most:
        named = sorted(named, key=lambda own: _WORST_FIRST.index(own[0].word))[:most]
    keys = characteristics.columns(result, rows)
    lines: list[list[str]] = []
    for row, name in named:
        texts = characteristics.cells(pages.voice, result, row, name)
        *line, word = [texts[key] for key in keys]
        if row.word == "fail":
            lines.append([*map(Bold, line), Loud(word)])
        else:
            lines.append([*line, word if row.word in ("pass", "info") else Bold(word)])
    layout = {key: _SHARES[key] for key in keys}
    pages.table(cells.columns(pages.voice, layout, left=keys.index("nominal")), lines)
