"""Plain text for a terminal."""

import unicodedata
from collections import Counter
from collections.abc import Callable, Iterator, Sequence
from typing import TYPE_CHECKING, Any

from qc.core.text import in_runs, printable, some
from qc.wording import Voice

if TYPE_CHECKING:
    from qc.result import Result

_MOST_ROWS = 40
_MOST_REMARKS = 10
_MOST_NAMES = 30
_SUMMARY_HEADS = ("characteristic", "lower", "upper", "smallest", "largest", "parts", "failed", "result")
_BATCH_HEADS = (
    "label.lot",
    "label.supplier",
    "label.result",
    "label.parts",
    "label.failed",
    "terminal.report",
)


def columns(rows: Sequence[Sequence[str]], align: str) -> Iterator[str]:
    """Rows as lines. `align` has an l or an r for each column."""
    cells = [list(map(printable, row)) for row in rows]
    widths = [max(map(_width, column)) for column in zip(*cells, strict=True)]
    for row in cells:
        yield "  ".join(map(_padded, row, widths, align)).rstrip()


def summary(result: "Result", voice: Voice) -> Iterator[str]:
    """What `qc inspect` prints."""
    from qc.plan.headings import Headings
    from qc.report import diagnosis, sentences

    headings = Headings(result.plan, voice)
    yield voice(
        "summary.headline",
        verdict=voice(f"verdict.{result.verdict}"),
        lot=result.lot.id,
        part=result.plan.part.number,
        inspected=len(result.parts),
        failed=result.nonconforming,
    )
    for reason in sentences.told(result, voice, result.reasons):
        yield f"  - {reason}"
    for finding in diagnosis.sentences(result, voice):
        yield f"  {voice('diagnosis.heading')}: {finding}"
    if result.positions and result.nonconforming:
        from qc.report import rework

        yield from rework.in_brief(result, voice)
    if lists := sentences.sorting(result):
        for key, parts in lists._asdict().items():
            yield f"  {voice(f'sorting.{key}', n=len(parts))}: {some(in_runs(parts), _MOST_NAMES) or '–'}"
    remarks = sentences.remarks(result, voice)
    for remark in remarks[:_MOST_REMARKS]:
        yield f"  {voice('heading.remark')}: {remark}"
    if len(remarks) > _MOST_REMARKS:
        yield f"  … (+{len(remarks) - _MOST_REMARKS})"
    yield from _characteristics(result, headings.in_terminal, voice)
    if result.not_inspected:
        names = some(map(headings.in_terminal, result.not_inspected), _MOST_NAMES)
        yield from ("", f"{voice('heading.not_inspected')}: {names}")


def _characteristics(result: "Result", heading: Callable[[str], str], voice: Voice) -> Iterator[str]:
    """Element sizes only where they count against a part. Of very many rows, those that do not pass."""
    from qc.report import overview

    rows = [row for row in overview.rows(result) if not row.element or (row.decides and row.word != "pass")]
    if len(rows) > _MOST_ROWS:
        rows = [row for row in rows if row.word != "pass"][:_MOST_ROWS]
    if not rows:
        return
    table = [[voice(f"label.{head}") for head in _SUMMARY_HEADS]]
    for row, name in zip(rows, overview.distinct_names(rows, heading), strict=True):
        note = f" ({voice(row.note)})" if row.note else ""
        table.append([name + note, *row.cells(voice)])
    yield ""
    yield from columns(table, "lrrrrrrl")


def batch(outcomes: list[dict[str, Any]], voice: Voice) -> Iterator[str]:
    """What `qc batch` prints."""
    table = [list(map(voice, _BATCH_HEADS))]
    for outcome in outcomes:
        verdict = voice(f"verdict.{outcome['verdict']}")
        figures = [_text(outcome[key]) for key in ("inspected", "nonconforming", "report")]
        table.append([outcome["lot"], _text(outcome["supplier"]), verdict, *figures])
    yield from columns(table, "lllrrl")
    counts = Counter(outcome["verdict"] for outcome in outcomes)
    yield ""
    yield voice("terminal.totals", **{word: counts[word] for word in ("accept", "reject", "hold", "error")})


def _text(value: object) -> str:
    return "" if value is None else str(value)


def _padded(text: str, width: int, side: str) -> str:
    padding = " " * (width - _width(text))
    return text + padding if side == "l" else padding + text


def _width(text: str) -> int:
    """A Chinese or Japanese character takes two places."""
    if text.isascii():
        return len(text)
    return len(text) + sum(unicodedata.east_asian_width(character) in "WF" for character in text)
