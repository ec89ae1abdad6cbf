"""Logging in to a shared server, and out; and changing one's password."""

import re

from flask import Blueprint, flash, redirect, render_template, request, session, url_for
from flask.typing import ResponseReturnValue

from qc.core.errors import InputError
from qc.web.site import person, site, voice

pages = Blueprint("login", __name__)

_OWN_PATH = re.compile(r"/(?![/\\])[^\x00-\x20\\]*")


@pages.route("/login", methods=["GET", "POST"])
def log_in() -> ResponseReturnValue:
    """It leads back to the page that was asked for, if that is one of ours."""
    if not site().is_shared:
        return redirect(url_for("home.home"))
    if request.method != "POST":
        return render_template("login.html", values={}, faults={})
    name, back = request.form.get("name", ""), request.args.get("back", "")
    try:
        session["login"] = site().accounts.log_in(name, request.form.get("password", ""))
    except InputError as error:
        return render_template(
            "login.html", values={"name": name}, faults={"password": error.worded(voice())}
        ), 400
    return redirect(back if _OWN_PATH.fullmatch(back) else url_for("home.home"), 303)


@pages.post("/logout")
def log_out() -> ResponseReturnValue:
    """The login ends on the server too."""
    site().accounts.log_out(session.pop("login", ""))
    return redirect(url_for("home.home"), 303)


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
