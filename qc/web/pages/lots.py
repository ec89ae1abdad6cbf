"""Beginning a lot, changing what was said of it, and giving it up."""

import datetime
from dataclasses import asdict

from flask import Blueprint, abort, redirect, render_template, request, url_for
from flask.typing import ResponseReturnValue

from qc.core.errors import InputError
from qc.core.files import Json
from qc.report import sample
from qc.services import records
from qc.services.web import lots
from qc.services.web.desk import Draft, Role
from qc.web.site import may, person, site, voice

pages = Blueprint("lots", __name__, url_prefix="/lots")

_MORE_PARTS = 5


def onwards(draft: Draft) -> ResponseReturnValue:
    """To where the work on a lot goes on; or to its record, once it is issued."""
    if draft.record:
        return redirect(url_for("records.show", number=draft.record), 303)
    page = "upload.upload" if draft.particulars.method == lots.UPLOAD else "bench.bench"
    return redirect(url_for(page, draft=draft.id), 303)


@pages.route("/new", methods=["GET", "POST"])
def new() -> ResponseReturnValue:
    """The part may come with the address."""
    if request.method != "POST":
        return _form(None, {"spec": request.args.get("spec", ""), "method": lots.METHODS[0]}, [], {})
    typed, instruments = request.form.to_dict(), request.form.getlist("instrument")
    try:
        said = lots.checked(site().workplace, typed, instruments)
        return onwards(site().drafts.begin(said, lots.parts_to_measure(site().workplace, said), person()))
    except lots.FormError as error:
        return _form(None, typed, instruments, error.by_field(voice())), 400


@pages.get("/sample-size")
def sample_size() -> Json:
    """How many parts to measure, in sentences; none while the form lacks something."""
    spec, size = request.args.get("spec", ""), lots.count(request.args.get("size", ""))
    if not spec or not size:
        return {"lines": []}
    try:
        found = lots.sample_of(site().workplace, spec, size, request.args.get("supplier", ""))
    except InputError as error:
        return {"lines": [error.worded(voice())]}
    return {"lines": [*sample.as_text(found, voice()), *map(voice(), found.warnings)]}


@pages.get("/<draft>")
def resume(draft: str) -> ResponseReturnValue:
    """At the bench, or with its files."""
    return onwards(site().drafts.get(draft))


@pages.route("/<draft>/edit", methods=["GET", "POST"])
def edit(draft: str) -> ResponseReturnValue:
    """Its part and its way of measuring stay, since its readings are theirs."""
    own = site().drafts.get(draft)
    before = own.particulars
    if own.record:
        return onwards(own)
    if request.method != "POST":
        return _form(own, asdict(before), list(before.instruments), {})
    typed = request.form.to_dict() | {"spec": before.spec, "method": before.method}
    instruments = request.form.getlist("instrument")
    try:
        said = lots.checked(site().workplace, typed, instruments)
        used = [cell.part for cell in site().drafts.cells(draft) if cell.text]
        site().drafts.revise(
            draft, said, max([lots.parts_to_measure(site().workplace, said), *used]), person()
        )
    except lots.FormError as error:
        return _form(own, typed, instruments, error.by_field(voice())), 400
    return onwards(own)


@pages.post("/<draft>/more")
def more_parts(draft: str) -> ResponseReturnValue:
    """Room for a few more, or for the whole lot, as for sorting it."""
    own = site().drafts.get(draft)
    wanted = own.particulars.size if "all" in request.form else own.parts + _MORE_PARTS
    parts = max(own.parts, min(wanted, own.particulars.size, lots.MOST_PARTS))
    site().drafts.revise(draft, own.particulars, parts, person())
    return onwards(own)


@pages.post("/<draft>/discard")
def discard(draft: str) -> ResponseReturnValue:
    """Only a manager may make readings vanish without a record."""
    drafts = site().drafts
    if not may(Role.MANAGER) and (drafts.cells(drafts.get(draft).id) or drafts.files(draft)):
        abort(403)
    drafts.discard(draft)
    return redirect(url_for("home.home"), 303)


def _form(draft: Draft | None, values: Json, instruments: list[str], faults: dict[str, str]) -> str:
    workplace = site().workplace
    return render_template(
        "lot.html",
        draft=draft,
        values=values,
        faults=faults,
        plans=workplace.titles(),
        today=datetime.date.today(),
        suppliers=records.suppliers(workplace.db),
        methods=lots.METHODS,
        instruments=workplace.lab().calibrated,
        used=instruments,
    )
