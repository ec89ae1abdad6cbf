"""Plain text for a terminal."""

import unicodedata
from collections import Counter
from collections.abc import Iterator, Sequence
from typing import TYPE_CHECKING, Any

from qc.core.text import printable, some
from qc.wording import Voice

if TYPE_CHECKING:
    from qc.result import Result

_MOST_ROWS = 40
_MOST_REMARKS = 10


def columns(rows: Sequence[Sequence[str]], align: str) -> Iterator[str]:
    """Rows as lines. `align` has an l or an r for each column."""
    cells = [[printable(cell) for cell in row] for row in rows]
    widths = [max(map(_width, column)) for column in zip(*cells, strict=True)]
    for row in cells:
        padding = (" " * (width - _width(cell)) for cell, width in zip(row, widths, strict=True))
        padded = (
            cell + pad if side == "l" else pad + cell
            for cell, pad, side in zip(row, padding, align, strict=True)
        )
        yield "  ".join(padded).rstrip()


def summary(result: "Result", voice: Voice) -> Iterator[str]:
    from qc.report import overview, sentences

    counts = voice("verdict.counts", inspected=len(result.parts), failed=result.nonconforming).replace(
        " · ", ", "
    )
    yield (
        f"{voice(f'verdict.{result.verdict}')}  {voice('label.lot')} {result.lot.id},"
        f" {result.plan.part.number}: {counts}"
    )
    yield from (f"  - {reason}" for reason in sentences.told(result, voice, result.reasons))
    remarks = sentences.remarks(result, voice)
    yield from (f"  {voice('heading.remark')}: {remark}" for remark in remarks[:_MOST_REMARKS])
    if len(remarks) > _MOST_REMARKS:
        yield f"  … (+{len(remarks) - _MOST_REMARKS})"
    rows = [row for row in overview.rows(result) if not row.element or row.word not in ("pass", "overruled")]
    shown = rows if len(rows) <= _MOST_ROWS else [row for row in rows if row.word != "pass"][:_MOST_ROWS]
    if shown:
        heads = ("characteristic", "lower", "upper", "smallest", "largest", "parts", "failed", "result")
        body = [
            [row.size.name + (f" ({voice(row.note)})" if row.note else ""), *row.cells(voice)]
            for row in shown
        ]
        yield ""
        yield from columns([[voice(f"label.{head}") for head in heads], *body], "lrrrrrrl")
    if result.not_inspected:
        yield ""
        yield f"{voice('heading.not_inspected')}: {some(result.not_inspected, 30)}"


def batch(outcomes: list[dict[str, Any]], voice: Voice) -> Iterator[str]:
    heads = [
        voice(key)
        for key in (
            "label.lot",
            "label.supplier",
            "label.result",
            "label.parts",
            "label.failed",
            "terminal.report",
        )
    ]
    rows = [
        [
            o["lot"],
            o["supplier"] or "",
            voice(f"verdict.{o['verdict']}"),
            *(_text(o[key]) for key in ("inspected", "nonconforming", "report")),
        ]
        for o in outcomes
    ]
    yield from columns([heads, *rows], "lllrrl")
    counts = Counter(outcome["verdict"] for outcome in outcomes)
    yield ""
    yield voice("terminal.totals", **{word: counts[word] for word in ("accept", "reject", "hold", "error")})


def records(entries: list[dict[str, Any]]) -> Iterator[str]:
    def remarks(entry: dict[str, Any]) -> str:
        links = (f"{key.replace('_', ' ')} {entry[key]}" for key in ("replaces", "replaced_by") if entry[key])
        return "; ".join((*links, *(disposition["disposition"] for disposition in entry["dispositions"])))

    keys = ("number", "date", "lot", "supplier", "part", "verdict", "inspected", "nonconforming")
    heads = ["No.", "Date", "Lot", "Supplier", "Part", "Verdict", "Parts", "Failed", ""]
    yield from columns(
        [heads, *([*(_text(entry[key]) for key in keys), remarks(entry)] for entry in entries)], "rlllllrrl"
    )


def record(entry: dict[str, Any], document: dict[str, Any]) -> Iterator[str]:
    yield from records([entry])
    yield ""
    yield from (f"  - {reason}" for reason in document["reasons"])
    yield from (f"  warning: {warning}" for warning in document["warnings"])
    yield ""
    for own in entry["dispositions"]:
        yield (
            f"Disposition (record {own['number']}, {own['recorded_at']}): {own['disposition']}, by"
            f" {own['by']}: {own['reason']}"
        )
    yield from (f"{file['sha256']}  {file['name']}" for file in (document["spec"], *document["inputs"]))
    yield f"{entry['hash']}  this record, stored {entry['recorded_at']} by lotqc {document['version']}"


def _text(value: object) -> str:
    return "" if value is None else str(value)


def _width(text: str) -> int:
    return (
        len(text)
        if text.isascii()
        else sum(2 if unicodedata.east_asian_width(c) in "WF" else 1 for c in text)
    )
