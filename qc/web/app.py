"""The Flask application: its settings, and its error pages."""

from flask import Flask, Response, current_app, render_template, request
from flask.typing import ResponseReturnValue
from flask_wtf.csrf import CSRFError, CSRFProtect
from werkzeug.exceptions import HTTPException

from qc.core.errors import InputError, as_refusal
from qc.core.text import without_password
from qc.web import access, templating
from qc.web.pages import accounts, bench, home, laboratory, login, lots, parts, result, suppliers, upload
from qc.web.pages import records as record_pages
from qc.web.site import LANGUAGE_COOKIE, Site, account, site, voice
from qc.wording import LANGUAGES

LARGEST_UPLOAD = 64 * 2**20
_LARGEST_FORM, _MOST_FIELDS = 4 * 2**20, 20_000
_YEAR_IN_SECONDS = 365 * 24 * 3600
_PAGES = (home, login, parts, lots, bench, upload, result, record_pages, suppliers, laboratory, accounts)
_NOT_FOUND = ("draft.gone", "draft.no_spec", "page_error.404")


def create_app(own: Site, port: int = 0) -> Flask:
    """Cookies take no heed of ports, so that of the session is named after this one."""
    app = Flask(__package__)
    app.extensions["lotqc"] = own
    app.config.update(
        SECRET_KEY=own.desk.secret,
        SESSION_COOKIE_NAME="lotqc" if own.is_behind_tls else f"lotqc_{port}",
        SESSION_COOKIE_SAMESITE="Lax",
        SESSION_COOKIE_SECURE=own.is_behind_tls,
        SESSION_REFRESH_EACH_REQUEST=False,
        MAX_CONTENT_LENGTH=LARGEST_UPLOAD,
        MAX_FORM_MEMORY_SIZE=_LARGEST_FORM,
        MAX_FORM_PARTS=_MOST_FIELDS,
        WTF_CSRF_TIME_LIMIT=None,  # a bench stays open for a whole shift
    )
    app.before_request(access.admit)
    CSRFProtect(app)
    app.after_request(access.secured)
    app.after_request(_keeping_the_language)
    app.register_error_handler(Exception, _error_page)
    for page in _PAGES:
        app.register_blueprint(page.pages)

    templating.equip(app.jinja_env)
    app.jinja_env.globals.update(largest_upload=LARGEST_UPLOAD)
    return app


def _keeping_the_language(response: Response) -> Response:
    if request.args.get("lang") in LANGUAGES:
        response.set_cookie(LANGUAGE_COOKIE, request.args["lang"], _YEAR_IN_SECONDS, samesite="Lax")
    return response


def _error_page(error: Exception) -> ResponseReturnValue:
    """Nobody sees a traceback, or the password of the database."""
    if isinstance(error, HTTPException):
        status, text = error.code or 500, voice()(_key_of(error), most=LARGEST_UPLOAD // 2**20)
    else:
        refusal = as_refusal(error)
        status = 404 if refusal.key in _NOT_FOUND else 400
        text = without_password(refusal.worded(voice()), site().workplace.db)
        if not isinstance(error, InputError | OSError):
            status = 500
            current_app.logger.error("%s", request.endpoint, exc_info=error)
    if request.is_json or request.accept_mimetypes.best == "application/json":
        return {"error": text}, status
    return render_template("error.html", text=text, status=status), status


def _key_of(error: HTTPException) -> str:
    if isinstance(error, CSRFError):
        return "page_error.stale"
    if error.code == 403:
        if account():
            return "page_error.role"
        return "page_error.login" if site().is_shared else "page_error.token"
    return f"page_error.{error.code}" if voice().knows(f"page_error.{error.code}") else "page_error.400"
