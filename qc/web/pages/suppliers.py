"""Comparing suppliers, the audit of one, and joining two names."""

from flask import Blueprint, flash, redirect, render_template, request, url_for
from flask.typing import ResponseReturnValue

from qc.core.errors import InputError
from qc.report import audit_view
from qc.services import audit, deciding, records
from qc.services.web.desk import Role
from qc.web import queries
from qc.web.access import needs
from qc.web.site import site, voice
from qc.wording import Message

pages = Blueprint("suppliers", __name__, url_prefix="/suppliers")


@pages.get("")
def suppliers() -> str:
    """All of them; or the one that the address names."""
    return _page({})


@pages.get("/audit.pdf")
def pdf() -> ResponseReturnValue:
    """Of the same lots as the page."""
    workplace = site().workplace
    made = site().jobs.run(audit.audit, workplace.db, _scope(), workplace.lab(), voice().lang)
    name = next(name for name in made.files if name.endswith(".pdf"))
    return queries.download(name, made.files[name], is_own_pdf=True)


@pages.post("/merge")
@needs(Role.MANAGER)
def merge() -> ResponseReturnValue:
    """Record that two names are those of one supplier."""
    old, new = request.form.get("old", ""), request.form.get("new", "")
    try:
        deciding.merge_suppliers(site().workplace.db, old, new, **queries.who_and_why())
    except InputError as error:
        return _page({"merge": error.worded(voice())}), 400
    flash("page.recorded")
    return redirect(url_for(".suppliers"), 303)


def _scope() -> audit.Scope:
    start, end, _ = queries.period()
    supplier = (queries.asked("supplier") or "") if "supplier" in request.args else None
    return audit.Scope(supplier=supplier, part=queries.asked("part"), start=start, end=end)


def _page(faults: dict[str, str]) -> str:
    workplace, scope = site().workplace, _scope()
    query = {key: request.args[key] for key in ("supplier", "part", "from", "to") if key in request.args}
    faults, document, warnings = faults | queries.period()[2], None, list[Message]()
    try:
        document, warnings = site().jobs.run(audit.figures, workplace.db, scope, workplace.lab())
    except InputError as error:
        if query or records.suppliers(workplace.db):
            faults[""] = error.worded(voice())
    return render_template(
        "suppliers.html" if scope.supplier is None else "audit.html",
        audit=document,
        warnings=warnings,
        figures=audit_view,
        query=query,
        values=query | request.form.to_dict(),
        faults=faults,
    )
