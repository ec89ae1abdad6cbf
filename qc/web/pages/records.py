"""Finding records, a lot's history, and what a person adds to it."""

from collections.abc import Callable

from flask import Blueprint, abort, flash, redirect, render_template, request, url_for
from flask.typing import ResponseReturnValue

from qc.core.errors import InputError
from qc.services import deciding, notice, records, verifying
from qc.services.web import lots
from qc.services.web.desk import Role
from qc.web import queries
from qc.web.access import needs
from qc.web.pages.lots import onwards
from qc.web.site import person, site, voice

pages = Blueprint("records", __name__, url_prefix="/records")

_PAGE_SIZE = 50
_LARGEST_NUMBER = 2**31 - 1
_RECORD = f"/<int(max={_LARGEST_NUMBER}):number>"


@pages.get("")
def listed() -> str:
    """The newest first."""
    start, end, faults = queries.period()
    wanted = records.Filter(
        text=queries.asked("text"),
        instrument=queries.asked("instrument"),
        verdict=next((own for own in records.Verdict if own == queries.asked("verdict")), None),
        start=start,
        end=end,
    )
    after = min(max(request.args.get("after", 0, type=int), 0), _LARGEST_NUMBER) or None
    paging = records.Paging(size=_PAGE_SIZE, order=records.Order.NEWEST_FIRST, after=after)
    page = records.list_records(site().workplace.db, wanted, paging)
    values = {
        key: text for key in ("text", "verdict", "instrument", "from", "to") if (text := queries.asked(key))
    }
    return render_template("records.html", page=page, verdicts=records.Verdict, values=values, faults=faults)


@pages.route("/check", methods=["GET", "POST"])
def check() -> str:
    """Whether the records are whole, and whether a PDF is one that was issued."""
    found = None
    if request.method == "POST":
        pdfs = {file.filename: file.read() for file in request.files.getlist("files") if file.filename}
        found = site().jobs.run(verifying.verify, site().workplace.db, pdfs=pdfs)
    return render_template("check.html", found=found, faults={})


@pages.get(_RECORD)
def show(number: int) -> str:
    """With all records of its lot."""
    return _page(number, {})


@pages.get(f"{_RECORD}/files/<int:place>")
def file(number: int, place: int) -> ResponseReturnValue:
    """As it was stored."""
    stored = records.stored_file(site().workplace.db, str(number), place)
    return queries.download(stored.name, stored.content, is_own_pdf=stored.role == "pdf")


@pages.get(f"{_RECORD}/notice")
def notice_of(number: int) -> ResponseReturnValue:
    """For the supplier."""
    workplace = site().workplace
    made = site().jobs.run(notice.notice, workplace.db, str(number), workplace.lab(), voice().lang)
    return queries.download(made.name, made.pdf, is_own_pdf=True)


@pages.post(f"{_RECORD}/again")
def measure_again(number: int) -> ResponseReturnValue:
    """Begin a revision from the readings of this record."""
    return onwards(lots.measure_again(site().workplace, site().drafts, number, person()))


@pages.post(f"{_RECORD}/approve")
@needs(Role.MANAGER)
def approve(number: int) -> ResponseReturnValue:
    """Nobody approves a lot that they inspected."""
    said = queries.who_and_why()
    return _decided(number, "approve", lambda db: deciding.approve(db, str(number), **said), needed=("by",))


@pages.post(f"{_RECORD}/void")
@needs(Role.MANAGER)
def void(number: int) -> ResponseReturnValue:
    """This record, or another of its lot."""
    said, about = queries.who_and_why(), request.form.get("about", number, type=int)
    if about not in [event.number for event in records.show(site().workplace.db, str(number)).history]:
        abort(400)
    return _decided(number, "void", lambda db: deciding.void(db, str(about), **said))


@pages.post(f"{_RECORD}/dispose")
@needs(Role.MANAGER)
def dispose(number: int) -> ResponseReturnValue:
    """Quantities that are not given follow from the report."""
    said, typed = queries.who_and_why(), request.form
    if typed.get("action") not in list(deciding.Action):
        return _page(number, {"dispose.action": voice()("form.missing")}), 400
    counts = {
        key: lots.count(typed[key]) for key in deciding.Quantities._fields if typed.get(key, "").strip()
    }
    if faults := {f"dispose.{key}": voice()("form.count") for key in counts if counts[key] is None}:
        return _page(number, faults), 400
    action, given = deciding.Action(typed["action"]), deciding.Quantities(**counts)
    return _decided(
        number, "dispose", lambda db: deciding.dispose(db, str(number), action, given=given, **said)
    )


def _decided(
    number: int, form: str, record: Callable[[str], object], needed: tuple[str, ...] = ("by", "reason")
) -> ResponseReturnValue:
    said = queries.who_and_why()
    if faults := {f"{form}.{key}": voice()("form.missing") for key in needed if not said[key]}:
        return _page(number, faults), 400
    try:
        record(site().workplace.db)
    except InputError as error:
        return _page(number, {form: error.worded(voice())}), 400
    flash("page.recorded")
    return redirect(url_for(".show", number=number), 303)


def _page(number: int, faults: dict[str, str]) -> str:
    """Its three forms have fields of the same names, so what was typed goes back only to that at fault."""
    shown, form = records.show(site().workplace.db, str(number)), next(iter(faults), "").partition(".")[0]
    values = {f"{form}.{key}": text for key, text in request.form.items()}
    return render_template(
        "record.html", shown=shown, actions=deciding.Action, open_form=form, values=values, faults=faults
    )
