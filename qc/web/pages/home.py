"""What is waiting for somebody."""

import datetime

from flask import Blueprint, redirect, render_template, url_for
from flask.typing import ResponseReturnValue

from qc.core.errors import InputError
from qc.services import records
from qc.services.web import lots
from qc.services.web.desk import Role
from qc.web.access import needs
from qc.web.site import person, site, voice

pages = Blueprint("home", __name__)

_NOTICE_OF_CALIBRATION = datetime.timedelta(days=30)


@pages.get("/")
def home() -> str:
    """It opens even if the laboratory's settings have a fault."""
    workplace, today = site().workplace, datetime.date.today()
    held, unapproved = records.waiting(workplace.db)
    try:
        instruments, fault = workplace.lab().calibrated, ""
    except InputError as error:
        instruments, fault = (), error.worded(voice())
    due = [own for own in instruments if own.calibration_due <= today + _NOTICE_OF_CALIBRATION]
    return render_template(
        "home.html",
        has_parts=bool(workplace.plans()),
        drafts=site().drafts.in_progress(),
        held=held,
        unapproved=unapproved,
        due=sorted(due, key=lambda own: own.calibration_due),
        today=today,
        faults={"": fault},
    )


@pages.post("/sample")
@needs(Role.ENGINEER)
def sample() -> ResponseReturnValue:
    """Make a part and a lot to try things on."""
    draft = lots.try_a_sample(site().workplace, site().drafts, person(), voice().lang)
    return redirect(url_for("bench.bench", draft=draft.id), 303)
