"""The accounts of a shared server."""

from flask import Blueprint, abort, redirect, render_template, request, url_for
from flask.typing import ResponseReturnValue

from qc.core.errors import InputError, refusal
from qc.core.text import caseless
from qc.services.web.desk import Role
from qc.web.access import needs
from qc.web.site import person, site, voice

pages = Blueprint("accounts", __name__)


@pages.route("/accounts", methods=["GET", "POST"])
@needs(Role.MANAGER)
def accounts() -> ResponseReturnValue:
    """List them, and add one."""
    form, faults = request.form, {}
    if request.method == "POST":
        if form.get("role") not in list(Role):
            abort(400)
        try:
            site().accounts.add(form.get("name", ""), Role(form["role"]), form.get("password", ""))
            return redirect(url_for(".accounts"), 303)
        except InputError as error:
            faults["password" if error.key == "account.password" else "name"] = error.worded(voice())
    values = {key: form.get(key, "") for key in ("name", "role")}
    page = render_template(
        "accounts.html", accounts=site().accounts.all(), roles=Role, values=values, faults=faults
    )
    return page, 400 if faults else 200


@pages.post("/accounts/disable")
@needs(Role.MANAGER)
def disable() -> ResponseReturnValue:
    """Not one's own, so that a manager is always left."""
    if caseless(request.form["name"]) == caseless(person()):
        raise refusal(None, "account.own")
    site().accounts.disable(request.form["name"])
    return redirect(url_for(".accounts"), 303)
