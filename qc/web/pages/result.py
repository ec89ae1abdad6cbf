"""A lot's verdict before it is recorded, and issuing its report."""

from flask import Blueprint, flash, redirect, render_template, request, url_for
from flask.typing import ResponseReturnValue

from qc.core.errors import InputError
from qc.core.text import printable, tidy
from qc.services.web import lots, results
from qc.services.web.desk import Draft
from qc.web.pages.lots import onwards
from qc.web.site import person, site, voice

pages = Blueprint("result", __name__, url_prefix="/lots/<draft>")


@pages.route("/result", methods=["GET", "POST"])
def result(draft: str) -> ResponseReturnValue:
    """What is issued is what was shown: a lot that has changed since is shown again."""
    own = site().drafts.get(draft)
    if own.record:
        return onwards(own)
    work = lots.work_of(site().workplace, site().drafts, own, person(), voice().lang)
    claim = results.Claim(
        reason=printable(tidy(request.form.get("reason", ""))), is_new="new" in request.args
    )
    if request.method != "POST":
        return _page(own, work, claim, {})
    if request.form.get("digest") != work.digest:
        return _page(own, work, claim, {"": voice()("result.changed")}), 409
    if claim.is_new and not claim.reason:
        return _page(own, work, claim, {"reason": voice()("form.missing")}), 400
    try:
        number = site().jobs.run(results.issue, work, claim, "short" in request.form)
    except InputError as error:
        field = "reason" if error.key == "records.reversal_needs_reason" else ""
        return _page(own, work, claim, {field: error.worded(voice())}), 400
    site().drafts.close(own, number)
    flash("result.issued")
    return redirect(url_for("records.show", number=number), 303)


def _page(draft: Draft, work: lots.Work, claim: results.Claim, faults: dict[str, str]) -> str:
    preview = None
    if not work.files.files:
        faults = {"": voice()("result.no_readings")}
    else:
        try:
            preview = site().jobs.run(results.result, work, claim)
        except InputError as error:
            faults = {"": error.worded(voice())}
    return render_template(
        "result.html",
        draft=draft,
        preview=preview,
        digest=work.digest,
        claim=claim,
        values=request.form,
        faults=faults,
    )
