"""The accounts of a shared server."""

from flask import Blueprint, abort, flash, redirect, render_template, request, session, url_for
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


@pages.route("/password", methods=["GET", "POST"])
def password() -> ResponseReturnValue:
    """Change one's own. It is typed twice, since it cannot be seen."""
    if not site().is_shared:
        return redirect(url_for("home.home"))
    form, faults = request.form, {}
    if request.method == "POST" and form.get("new") != form.get("again"):
        faults["again"] = voice()("account.not_the_same")
    elif request.method == "POST":
        try:
            session["login"] = site().accounts.change_password(person(), form["old"], form["new"])
            flash("page.saved")
            return redirect(url_for("home.home"), 303)
        except InputError as error:
            faults["new" if error.key == "account.password" else "old"] = error.worded(voice())
    return render_template("password.html", values={}, faults=faults), 400 if faults else 200
