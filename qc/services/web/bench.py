"""Saving what is typed at a bench, and judging it. Only the parts that changed are judged."""

from collections.abc import Sequence
from dataclasses import dataclass, field
from typing import NamedTuple

from qc.core.errors import InputError, refusal
from qc.desk.drafts import Cell, Draft, Drafts
from qc.judge import typing_slips
from qc.judge.single import SingleReadings
from qc.result import WORDS, Result
from qc.services.files import LotFiles, ReadingsFile
from qc.services.judging import Options, judge_tables, read_tables
from qc.services.web.grid import File, Grid, Row
from qc.wording import Message

_MOST_REFUSED = 50
"""Each cell that the judge refuses costs one more judging."""


class Entry(NamedTuple):
    """What was typed into a cell."""

    part: int
    name: str
    typed: str
    seen: str
    """What its sender takes to be stored there."""
    is_confirmed: bool = False
    """It was questioned, and is to be kept."""


class Reply(NamedTuple):
    """What became of an entry."""

    part: int
    name: str
    state: str
    """Either "saved", "refused", "questioned" or "overtaken"."""
    stored: str
    shown: str
    message: str = ""


@dataclass
class Marks:
    """What the judge says of some parts, by their numbers."""

    cells: dict[int, dict[str, str]] = field(default_factory=dict)
    """Each filled cell's verdict, or "refused"."""
    parts: dict[int, str] = field(default_factory=dict)
    refusals: dict[tuple[int, str], InputError] = field(default_factory=dict)
    error: InputError | None = None
    """Why nothing could be judged."""


def enter(
    drafts: Drafts, draft: Draft, grid: Grid, entries: Sequence[Entry], person: str
) -> tuple[list[Reply], Marks]:
    """Keep each entry that is a reading, unless it is wildly off or somebody else has changed its cell."""
    replies, fresh = _read(draft, grid, entries)
    parts = {entry.part for entry in entries if 1 <= entry.part <= draft.parts}
    known = {cell[:2]: cell for cell in drafts.cells(draft.id, parts)}
    tried = list((known | {cell[:2]: cell for cell in fresh}).values())
    found = marks(grid, tried)

    for cell, entry in list(fresh.items()):
        doubt = _doubt(grid.row(cell.name), cell, found)
        if doubt and not entry.is_confirmed:
            message = grid.voice(doubt)
            replies.append(Reply(cell.part, cell.name, "questioned", entry.seen, entry.typed, message))
            del fresh[cell]
    overtaken = (
        drafts.save(draft.id, {cell: entry.seen for cell, entry in fresh.items()}, person) if fresh else []
    )
    replies += _after_saving(grid, list(fresh), overtaken)

    now = drafts.cells(draft.id, parts)
    if {cell[:3] for cell in now} != {cell[:3] for cell in tried}:
        found = marks(grid, now)
    return replies, found


def marks(grid: Grid, cells: Sequence[Cell]) -> Marks:
    """The judge reads them as it will read the stored file. A cell that it refuses is left out."""
    found = Marks(cells={cell.part: {} for cell in cells})
    left = {cell[:2]: cell for cell in cells if cell.text}
    while any(grid.row(name).target for _, name in left) and len(found.refusals) < _MOST_REFUSED:
        file = grid.as_file(left.values())
        try:
            _mark(found, grid, _judged(grid, file), list(left.values()))
            break
        except InputError as error:
            culprit = _cell_at(file, error)
            if culprit not in left:
                found.error = error
                break
            found.refusals[culprit] = error
            found.cells[culprit[0]][culprit[1]] = "refused"
            del left[culprit]
            if len(found.refusals) == _MOST_REFUSED:
                found.error = refusal(None, "bench_page.many_refused", n=_MOST_REFUSED)
    return found


def _read(draft: Draft, grid: Grid, entries: Sequence[Entry]) -> tuple[list[Reply], dict[Cell, Entry]]:
    refused, fresh = [], {}
    for entry in {entry[:2]: entry for entry in entries}.values():
        try:
            if not 1 <= entry.part <= draft.parts or (entry.name not in grid.rows and entry.typed.strip()):
                raise refusal(None, "bench_page.no_such_cell")
            fresh[Cell(entry.part, entry.name, grid.stored(grid.row(entry.name), entry.typed))] = entry
        except InputError as error:
            refused.append(
                Reply(entry.part, entry.name, "refused", entry.seen, entry.typed, error.worded(grid.voice))
            )
    return refused, fresh


def _doubt(row: Row, cell: Cell, found: Marks) -> Message | None:
    if not cell.text or row.kind != "number" or row.target is None:
        return None
    if doubt := typing_slips.doubt(row.target, float(cell.text), row.to_own_unit):
        return doubt
    if cell[:2] in found.refusals:
        return Message("typing_slip.far_off", value=float(cell.text))
    return None


def _after_saving(grid: Grid, sent: list[Cell], overtaken: list[Cell]) -> list[Reply]:
    others, replies = {cell[:2]: cell for cell in overtaken}, []
    for cell in sent:
        row, other = grid.row(cell.name), others.get(cell[:2])
        if other is None:
            replies.append(Reply(cell.part, cell.name, "saved", cell.text, grid.shown(row, cell.text)))
            continue
        who = other.person or grid.voice("bench_page.somebody")
        message = grid.voice("bench_page.overtaken", who=who, theirs=grid.shown(row, other.text))
        replies.append(
            Reply(cell.part, cell.name, "overtaken", other.text, grid.shown(row, cell.text), message)
        )
    return replies


def _judged(grid: Grid, file: File) -> Result:
    tables = read_tables(grid.plan, LotFiles([ReadingsFile("bench.csv", file.content)]))
    return judge_tables(grid.plan, tables, Options(lot_size=len(file.parts)))


def _cell_at(file: File, error: InputError) -> tuple[int, str]:
    """That of an error in the file, whose first row and column are its headings; or else no cell."""
    place = error.place
    if place and place.row and place.column and 1 < place.row <= len(file.parts) + 1:
        return file.parts[place.row - 2], file.names[min(place.column, len(file.names)) - 1]
    return 0, ""


def _mark(found: Marks, grid: Grid, result: Result, cells: list[Cell]) -> None:
    places = {int(name): at for at, name in enumerate(result.parts)}
    single = SingleReadings(result)
    for cell in cells:
        row = grid.row(cell.name)
        if row.target and cell.part in places:
            value = float(cell.text) * row.to_own_unit if row.kind == "number" else None
            found.cells[cell.part][cell.name] = (
                WORDS[single.verdict(row.target, places[cell.part], value)] or "info"
            )
    found.parts = {part: WORDS[result.verdicts[at]] or "incomplete" for part, at in places.items()}
