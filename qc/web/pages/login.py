"""Logging in to a shared server, and out."""

import re

from flask import Blueprint, redirect, render_template, request, session, url_for
from flask.typing import ResponseReturnValue

from qc.core.errors import InputError
from qc.web.site import site, voice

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
