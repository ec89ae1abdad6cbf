"""The list of parts, and their editor."""

from pathlib import Path

from flask import Blueprint, flash, redirect, render_template, request, url_for
from flask.typing import ResponseReturnValue

from qc.core.errors import InputError
from qc.core.files import Json, safe_name, sha256
from qc.report.part_view import part_view
from qc.services import preparing
from qc.services.files import SpecFile
from qc.services.web import forms, part_fields, parts
from qc.services.web.desk import Role
from qc.services.web.workplace import plan_of
from qc.web import queries
from qc.web.access import needs
from qc.web.site import site, voice

pages = Blueprint("parts", __name__)

_PARTS_ON_A_SHEET = 5


@pages.get("/parts")
def listed() -> str:
    """With the fault of each that has one."""
    return render_template("parts.html", plans=site().workplace.plans())


@pages.get("/part/<name>")
def show(name: str) -> str:
    """Its limits and its drawing."""
    plan = plan_of(site().workplace.spec(name))
    return render_template("part.html", name=name, plan=plan, view=part_view(plan, voice().lang))


@pages.get("/part/<name>/sheet")
def sheet(name: str) -> ResponseReturnValue:
    """A workbook to measure into, away from the browser."""
    asked = preparing.template(
        site().workplace.spec(name), lang=voice().lang, calipers="calipers" in request.args
    )
    file = f"{safe_name(name)}.xlsx"
    content = preparing.blank_sheet(asked, _PARTS_ON_A_SHEET, Path(file))
    return queries.download(file, content)


@pages.route("/parts/new", methods=["GET", "POST"])
@pages.route("/part/<name>/edit", methods=["GET", "POST"])
@needs(Role.ENGINEER)
def edit(name: str = "") -> ResponseReturnValue:
    """Only the button "save" writes. A file that is not even TOML is mended as text."""
    spec, action = _spec(name), request.form.get("action", "")
    try:
        values = parts.values_of(spec, voice()) | {"seen": sha256(spec.content)}
    except InputError:
        return redirect(url_for(".as_text", name=name), 303)
    if request.method == "POST":
        values = forms.after(request.form.to_dict(), action)
    checked = parts.checked(spec.content, values, voice())
    if action != "save":
        return _editor(name, values, checked)
    if checked.plan and not checked.faults:
        try:
            return _saved(name, checked.content, checked.plan.part.number)
        except InputError as error:
            checked.faults[""] = error.worded(voice())
    return _editor(name, values | {"tried": "yes"}, checked), 400


@pages.post("/parts/preview")
@needs(Role.ENGINEER)
def preview() -> Json:
    """The limits, the drawing and the faults of a form as it stands."""
    values = request.form.to_dict()
    checked = parts.checked(_spec(values.get("file", "")).content, values, voice())
    return {"html": _beside_the_form(checked), "faults": _faults_to_show(checked, values)}


@pages.route("/part/<name>/text", methods=["GET", "POST"])
@needs(Role.ENGINEER)
def as_text(name: str) -> ResponseReturnValue:
    """For the keys that the form has no field for."""
    spec, faults = _spec(name), {}
    values = {"text": parts.text_of(spec), "seen": sha256(spec.content)} | request.form.to_dict()
    if request.method == "POST":
        content = values["text"].replace("\r\n", "\n").encode()
        try:
            return _saved(name, content, plan_of(SpecFile(spec.name, content)).part.number)
        except InputError as error:
            faults["text"] = error.worded(voice())
    elif isinstance(fault := site().workplace.plans()[name], InputError):
        faults["text"] = fault.worded(voice())
    status = 400 if request.method == "POST" else 200
    return render_template("part_text.html", name=name, values=values, faults=faults), status


def _spec(name: str) -> SpecFile:
    return site().workplace.spec(name) if name else SpecFile("part.toml", b"")


def _saved(name: str, content: bytes, number: str) -> ResponseReturnValue:
    if name:
        site().workplace.replace_spec(name, content, request.form.get("seen", ""))
    else:
        name = site().workplace.add_spec(number, content)
    flash("page.saved")
    return redirect(url_for(".show", name=name), 303)


def _editor(name: str, values: forms.Values, checked: parts.Checked) -> str:
    return render_template(
        "part_editor.html",
        name=name,
        values=values,
        faults=_faults_to_show(checked, values),
        fields=part_fields,
        kind=part_fields.KINDS.get(values.get("kind", ""), part_fields.KINDS["plain"]),
        entries={key: forms.entries(values, key) for key in (*part_fields.LISTS, "drawn")},
        names=parts.names_in(checked.plan, voice()) if checked.plan else {},
        beside=_beside_the_form(checked),
    )


def _beside_the_form(checked: parts.Checked) -> str:
    return render_template("part_view.html", view=checked.plan and part_view(checked.plan, voice().lang))


def _faults_to_show(checked: parts.Checked, values: forms.Values) -> dict[str, str]:
    """A field that nobody has come to yet is not scolded for being empty, until the form is saved."""
    if values.get("tried"):
        return checked.faults
    return {name: text for name, text in checked.faults.items() if not _is_still_to_come(name, values)}


def _is_still_to_come(name: str, values: forms.Values) -> bool:
    """An empty field of a new part or of a new entry; or a group of fields that are all empty."""
    entry = ".".join(name.split(".")[:2])
    is_new = not values.get("file") or values.get(f"{entry}.was") == ""
    typed = [values.get(name, ""), *forms.within(values, f"{name}.").values()]
    return bool(name) and is_new and not any(map(str.strip, typed))
