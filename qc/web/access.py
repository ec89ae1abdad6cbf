"""Who gets in. Every request passes here before its body is read."""

import hmac
import ipaddress
import re
from collections.abc import Callable
from typing import Any, TypeVar

from flask import Response, abort, current_app, g, redirect, request, session, url_for
from flask.typing import ResponseReturnValue

from qc.core.files import sha256
from qc.services.web.desk import Account, Role
from qc.web.site import may, site

View = TypeVar("View", bound=Callable[..., Any])

_HOST = re.compile(r"(?:\[(?P<v6>[0-9a-f:.]+)\]|(?P<name>[a-z0-9._-]+))(?::[0-9]{1,5})?")
_OPEN_TO_ALL = ("static", "login.log_in")
"""On a shared server."""
_NO_FRAME = "frame-ancestors 'none'"
_POLICY = (
    "default-src 'none'; script-src 'self'; style-src 'self'; img-src 'self'; connect-src 'self'; "
    "style-src-attr 'unsafe-inline'; "  # the lines of a figure carry their own styles
    f"form-action 'self'; base-uri 'none'; {_NO_FRAME}"
)


def needs(role: Role) -> Callable[[View], View]:
    """Marks a view. One without a mark is for every account."""

    def mark(view: View) -> View:
        vars(view)["role"] = role
        return view

    return mark


def is_loopback(host: str) -> bool:
    """Whether only this computer can reach it."""
    address = _address(host)
    return host == "localhost" or (address is not None and address.is_loopback)


def admit() -> ResponseReturnValue | None:
    """None lets the request go on."""
    if not _is_own_host():
        abort(421)
    if site().is_shared:
        return _admit_by_login()
    return _admit_by_token()


def secured(response: Response) -> Response:
    """A browser's viewer of PDF does not work under the policy of a page."""
    is_pdf = response.mimetype == "application/pdf"
    response.headers["Content-Security-Policy"] = _NO_FRAME if is_pdf else _POLICY
    response.headers["X-Content-Type-Options"] = "nosniff"
    response.headers["Referrer-Policy"] = "same-origin"
    if request.endpoint != "static":
        response.headers["Cache-Control"] = "no-store"
    return response


def _address(host: str) -> ipaddress.IPv4Address | ipaddress.IPv6Address | None:
    try:
        return ipaddress.ip_address(host)
    except ValueError:
        return None


def _is_own_host() -> bool:
    """A foreign name may have been pointed at this computer by a foreign page. A number cannot be."""
    match = _HOST.fullmatch(request.headers.get("Host", "").lower())
    host = (match["v6"] or match["name"]) if match else ""
    if is_loopback(host) or host in site().names:
        return True
    return bool(site().names) and _address(host) is not None


def _admit_by_token() -> ResponseReturnValue | None:
    digest = sha256(site().token.encode())
    if hmac.compare_digest(sha256(request.args.get("token", "").encode()), digest):
        session["token"], session.permanent = digest, True
        return redirect(url_for("home.home"))
    if not hmac.compare_digest(session.get("token", ""), digest):
        abort(403)
    g.account = Account("", Role.MANAGER)
    return None


def _admit_by_login() -> ResponseReturnValue | None:
    g.account = site().accounts.of_login(session.get("login", ""))
    if request.endpoint in _OPEN_TO_ALL:
        return None
    if g.account is None and request.method == "GET" and not request.is_json:
        return redirect(url_for("login.log_in", back=request.full_path.rstrip("?")))
    view = current_app.view_functions.get(request.endpoint or "")
    if not may(getattr(view, "role", Role.INSPECTOR)):
        abort(403)
    return None
