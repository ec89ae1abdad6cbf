"""The grid that readings are typed into, and what its script asks of the server."""

from contextlib import nullcontext

import msgspec
from flask import Blueprint, abort, render_template, request
from flask.typing import ResponseReturnValue

from qc.core.files import Json
from qc.services.web import bench as service
from qc.services.web import lots
from qc.services.web.desk import Cell, Draft
from qc.services.web.grid import Grid, grid_of
from qc.web.pages.lots import onwards
from qc.web.site import person, site, voice

pages = Blueprint("bench", __name__, url_prefix="/lots/<draft>")

_CELLS_ON_A_PAGE = 10_000
_LEAST_PARTS_ON_A_PAGE = 10


@pages.get("/bench")
def bench(draft: str) -> ResponseReturnValue:
    """A large lot has several pages."""
    own = site().drafts.get(draft)
    if own.record or own.particulars.method == lots.UPLOAD:
        return onwards(own)
    grid = _grid(own)
    step = max(_CELLS_ON_A_PAGE // len(grid.rows) // 10 * 10, _LEAST_PARTS_ON_A_PAGE)
    spans = [range(first, min(first + step, own.parts + 1)) for first in range(1, own.parts + 1, step)]
    parts = next((span for span in spans if request.args.get("part", 1, type=int) in span), spans[0])
    cells = site().drafts.cells(draft, parts)
    used = {cell.name for cell in cells if cell.text}
    return render_template(
        "bench.html",
        draft=own,
        grid=grid,
        rows=[grid.row(name) for name in (*grid.rows, *sorted(used - grid.rows.keys()))],
        used=used,
        parts=parts,
        spans=spans,
        state=_state(own, grid, cells, cells),
    )


@pages.post("/cells")
def save(draft: str) -> Json:
    """Takes a list of entries, each a list of its fields."""
    own = site().drafts.get(draft)
    try:
        entries = msgspec.json.decode(request.get_data(), type=list[service.Entry])
    except (msgspec.DecodeError, ValueError):
        abort(400)
    with site().turn_to_type if len(entries) == 1 else nullcontext():
        replies, marks = service.enter(site().drafts, own, _grid(own), entries, person())
    return {"replies": [reply._asdict() for reply in replies], "marks": _marks(marks)}


@pages.get("/changes")
def changes(draft: str) -> Json:
    """What other benches have stored after a version."""
    drafts = site().drafts
    own = drafts.get(draft)
    since = min(max(request.args.get("since", 0, type=int), 0), own.version)
    changed = drafts.cells(draft, since=since)
    of_their_parts = drafts.cells(draft, {cell.part for cell in changed}) if changed else []
    return _state(own, _grid(own), changed, of_their_parts)


@pages.get("/sketch")
def sketch(draft: str) -> Json:
    """Of what one row measures."""
    grid = _grid(site().drafts.get(draft))
    return {"svg": grid.sketch(grid.row(request.args.get("row", "")))}


def _grid(draft: Draft) -> Grid:
    if draft.particulars.method == lots.UPLOAD:
        abort(404)
    return grid_of(site().workplace.spec(draft.particulars.spec), draft.particulars.method, voice().lang)


def _state(draft: Draft, grid: Grid, cells: list[Cell], of_their_parts: list[Cell]) -> Json:
    return {
        "version": draft.version,
        "is_issued": draft.record is not None,
        "cells": [cell._asdict() | {"shown": grid.shown(grid.row(cell.name), cell.text)} for cell in cells],
        "marks": _marks(service.marks(grid, of_their_parts)),
    }


def _marks(marks: service.Marks) -> Json:
    return {
        "cells": marks.cells,
        "parts": marks.parts,
        "refusals": [[*at, voice().text(error.message)] for at, error in marks.refusals.items()],
        "error": voice().text(marks.error.message) if marks.error else "",
    }
