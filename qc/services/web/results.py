"""The long jobs on a lot in progress. Each takes and gives only what can pass between processes."""

from dataclasses import dataclass
from functools import partial
from pathlib import PurePath

from qc.core.errors import InputError
from qc.core.place import column_letters
from qc.core.text import caseless, glob, printable
from qc.readings.table import Table
from qc.records.store import Store
from qc.report import annotated
from qc.report.preview import Preview, preview
from qc.report.understanding import Match, Understanding
from qc.services import inspection
from qc.services.filing import Filing
from qc.services.issuing import Destination
from qc.services.judging import judge_tables, read_tables
from qc.services.severity import Past, as_due
from qc.services.understanding import understanding
from qc.services.web.lots import Work
from qc.standing import Claim
from qc.wording import WEB, Voice

__all__ = ["Claim", "Seen", "issue", "look_at", "result"]

_MOST_ROWS, _MOST_COLUMNS, _MOST_SHEETS = 200, 60, 12


@dataclass(frozen=True, kw_only=True)
class SheetView:
    """The top of a sheet. Each cell has its text, and the name of its role."""

    title: str
    columns: list[str]
    rows: dict[int, list[tuple[str, str]]]
    is_cut: bool


@dataclass(frozen=True, kw_only=True)
class Seen:
    """How a lot's files are understood."""

    sheets: list[SheetView]
    parts: int = 0
    readings: int = 0
    unknown: dict[str, str | None]
    """The names that the spec lacks, each with a guess."""
    by_own_limits: frozenset[str] = frozenset()
    """Those of them that bring limits, by which they can be judged."""
    warnings: list[str]
    error: str = ""


def result(work: Work, claim: Claim) -> Preview:
    """Judge it, and record nothing."""
    plan, db = work.spec.plan(), work.workplace.db
    judge = partial(judge_tables, plan, read_tables(plan, work.files))
    judged, options = as_due(judge, work.options, Past(db=db, claim=claim))
    filing = Filing(judged, options, work.workplace.lab(), claim)
    with Store(db) as store, store.reading() as reader:
        standing = filing.standing(reader, filing.identity(reader))
    return preview(judged, standing, options.lang)


def issue(work: Work, claim: Claim, is_short: bool) -> int:
    """Gives the number of its record."""
    place = work.workplace
    to = Destination(place.out, place.db, place.lab(), claim, is_short=is_short, demands_reason=True)
    issued = inspection.inspect(work.spec, work.files, work.options, to).issued
    assert issued is not None
    return int(issued.outline["record"]["number"])


def look_at(work: Work) -> Seen:
    """Files that can be read but not matched still show their sheets."""
    voice, plan, sheets = Voice(work.options.lang, WEB), work.spec.plan(), []
    try:
        tables = read_tables(plan, work.files)
        sheets = _sheets(tables, voice)
        found = understanding(plan, tables)
    except InputError as error:
        return Seen(sheets=sheets, unknown={}, warnings=[], error=error.worded(voice))
    return Seen(
        sheets=sheets,
        parts=len(found.parts),
        readings=found.count,
        unknown=_unknown(found),
        by_own_limits=frozenset(own.name for own in found.readings if own.match is Match.FILE),
        warnings=list(dict.fromkeys(filter(None, map(voice, found.warnings)))),
    )


def _unknown(found: Understanding) -> dict[str, str | None]:
    """A name that brings limits is offered too, unless the spec has nothing that it could be."""
    unknown = dict(found.aliases)
    globs = [glob(name) for name in unknown]
    for reading in found.readings:
        is_offered = any(pattern.match(caseless(reading.name)) for pattern in globs)
        if reading.match is Match.FILE and reading.count and found.plan.characteristics and not is_offered:
            unknown[reading.name] = None
    return unknown


def _sheets(tables: list[Table], voice: Voice) -> list[SheetView]:
    views = []
    for origin, page in list(annotated.pages_of(tables).items())[:_MOST_SHEETS]:
        rows = sorted({row for row, _ in page.cells})[:_MOST_ROWS]
        width = min(max((column for _, column in page.cells), default=0) + 1, _MOST_COLUMNS)
        lines = {row + 1: [_cell(page, (row, column), voice) for column in range(width)] for row in rows}
        views.append(
            SheetView(
                title=" · ".join(filter(None, (PurePath(origin.file).name, origin.sheet))),
                columns=[column_letters(column) for column in range(width)],
                rows=lines,
                is_cut=any(row + 1 not in lines or column >= width for row, column in page.cells),
            )
        )
    return views


def _cell(page: annotated.Page, at: annotated.At, voice: Voice) -> tuple[str, str]:
    content, role = page.cells.get(at, ("", None))
    text = printable(" ".join(content.splitlines())) if isinstance(content, str) else voice.number(content)
    return text, role.name.lower() if role else ""
