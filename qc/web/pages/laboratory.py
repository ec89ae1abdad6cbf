"""The laboratory's settings."""

from flask import Blueprint, flash, redirect, render_template, request, url_for
from flask.typing import ResponseReturnValue

from qc.core.errors import InputError
from qc.services.web import forms, laboratory
from qc.services.web.desk import Role
from qc.services.web.lots import FormError
from qc.web.access import needs
from qc.web.site import site, voice

pages = Blueprint("laboratory", __name__)


@pages.route("/laboratory", methods=["GET", "POST"])
@needs(Role.MANAGER)
def settings() -> ResponseReturnValue:
    """A button that adds or removes an instrument saves nothing yet."""
    workplace, action = site().workplace, request.form.get("action", "")
    if request.method != "POST":
        return _page(laboratory.values_of(workplace, voice()), {})
    values = forms.after(request.form.to_dict(), action)
    if action != "save":
        return _page(values, {})
    try:
        logo = request.files["logo"].read() if "logo" in request.files else b""
        laboratory.save(workplace, values, logo, voice())
    except FormError as error:
        return _page(values, error.by_field(voice())), 400
    flash("page.saved")
    return redirect(url_for(".settings"), 303)


def _page(values: forms.Values, faults: dict[str, str]) -> str:
    try:
        has_logo = site().workplace.lab().logo is not None
    except InputError:
        has_logo = True
    instruments = forms.entries(values, "instrument")
    return render_template(
        "laboratory.html",
        values=values,
        faults=faults,
        inputs=laboratory,
        instruments=instruments,
        has_logo=has_logo,
    )
