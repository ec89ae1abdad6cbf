"""What several pages read from a request, and the files that they answer with."""

import datetime
import io
from pathlib import PurePath

from flask import Response, request, send_file

from qc.core.dates import parse_date
from qc.core.files import safe_name
from qc.core.text import printable, tidy
from qc.web.site import person, voice


def asked(key: str) -> str | None:
    """A text of the address; None if it is empty."""
    return printable(tidy(request.args.get(key, ""))) or None


def period() -> tuple[datetime.date | None, datetime.date | None, dict[str, str]]:
    """The first day, the last, and the faults of those two fields."""
    days = {key: parse_date(text) for key in ("from", "to") if (text := asked(key))}
    faults = {key: voice()("form.date") for key, day in days.items() if day is None}
    return days.get("from"), days.get("to"), faults


def who_and_why() -> dict[str, str]:
    """An account cannot give another's name."""
    by, reason = (printable(tidy(request.form.get(key, ""))) for key in ("by", "reason"))
    return {"by": person() or by, "reason": reason}


def download(name: str, content: bytes, is_own_pdf: bool = False) -> Response:
    """A browser opens only the PDF that we made. All else is saved, and never run."""
    path = PurePath(name)
    return send_file(
        io.BytesIO(content),
        mimetype="application/pdf" if is_own_pdf else "application/octet-stream",
        as_attachment=not is_own_pdf,
        download_name=safe_name(path.stem) + (f".{safe_name(path.suffix[1:])}" if path.suffix else ""),
    )
