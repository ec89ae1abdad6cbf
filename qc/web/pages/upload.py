"""A lot's files: how they are understood, and what their unknown names mean."""

import re

from flask import Blueprint, redirect, render_template, request, url_for
from flask.typing import ResponseReturnValue

from qc.core.errors import InputError
from qc.core.files import sha256
from qc.core.text import printable
from qc.services.web import lots, parts, results
from qc.services.web.desk import Draft, Role
from qc.services.web.workplace import plan_of
from qc.web.access import needs
from qc.web.pages.lots import onwards
from qc.web.site import person, site, voice

pages = Blueprint("upload", __name__, url_prefix="/lots/<draft>")

_LONGEST_NAME = 150


@pages.route("/files", methods=["GET", "POST"])
def upload(draft: str) -> ResponseReturnValue:
    """Show the files, add some, or remove one."""
    own = site().drafts.get(draft)
    if own.record or own.particulars.method != lots.UPLOAD:
        return onwards(own)
    if request.method != "POST":
        return _page(own, {})
    if removed := request.form.getlist("remove"):
        site().drafts.remove_file(draft, printable(removed[0]), person())
    for file in request.files.getlist("files"):
        if name := printable(re.split(r"[/\\]", file.filename or "")[-1])[-_LONGEST_NAME:]:
            site().drafts.add_file(draft, name, file.read(), person())
    return onwards(own)


@pages.post("/names")
@needs(Role.ENGINEER)
def names(draft: str) -> ResponseReturnValue:
    """What they mean is saved in the part's spec, for every later lot."""
    own, workplace = site().drafts.get(draft), site().workplace
    try:
        content = parts.with_names(workplace.spec(own.particulars.spec), _chosen_meanings())
        workplace.replace_spec(own.particulars.spec, content, request.form.get("seen", ""))
    except InputError as error:
        return _page(own, {"names": error.worded(voice())}), 400
    return redirect(url_for(".upload", draft=draft), 303)


def _chosen_meanings() -> dict[str, str]:
    pairs = zip(request.form.getlist("name"), request.form.getlist("meaning"), strict=False)
    return {name: meant for name, meant in pairs if meant}


def _page(draft: Draft, faults: dict[str, str]) -> str:
    work = lots.work_of(site().workplace, site().drafts, draft, person(), voice().lang)
    return render_template(
        "upload.html",
        draft=draft,
        files=work.files.files,
        seen=site().jobs.run(results.look_at, work) if work.files.files else None,
        spec_digest=sha256(work.spec.content),
        meanings=parts.names_in(plan_of(work.spec), voice(), of_each_hole=True),
        chosen=_chosen_meanings(),
        ignore=parts.IGNORE,
        faults=faults,
    )
