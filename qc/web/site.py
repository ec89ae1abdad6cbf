"""What all pages of one server share, and what is known of the request at hand."""

import secrets
import threading
from dataclasses import dataclass, field
from typing import cast

from flask import current_app, g, request

from qc.services.settings import language_of_lab
from qc.services.web.desk import Account, Accounts, Desk, Drafts, Role
from qc.services.web.workplace import Workplace
from qc.web.jobs import Jobs
from qc.wording import LANGUAGES, WEB, Voice

LANGUAGE_COOKIE = "lotqc_lang"


@dataclass(frozen=True, kw_only=True)
class Site:
    """One server."""

    workplace: Workplace
    desk: Desk
    jobs: Jobs = field(default_factory=Jobs)
    is_shared: bool = False
    token: str = field(default_factory=lambda: secrets.token_urlsafe(24))
    """It lets the one person in, where there are no accounts."""
    names: frozenset[str] = frozenset()
    """The host names that it goes by, beside those of loopback."""
    is_behind_tls: bool = False
    lang: str | None = None
    turn_to_type: threading.Lock = field(default_factory=threading.Lock)
    """Cells that arrive together are judged in turn. Sharing one processor, each would wait for them all."""

    @property
    def drafts(self) -> Drafts:
        """The lots in progress."""
        return Drafts(self.desk)

    @property
    def accounts(self) -> Accounts:
        """Of use only where it is shared."""
        return Accounts(self.desk)


def site() -> Site:
    """That which got the request."""
    return cast(Site, current_app.extensions["lotqc"])


def account() -> Account | None:
    """None before anyone is let in. The one person of a server without accounts is a nameless manager."""
    return cast(Account | None, g.get("account"))


def person() -> str:
    """The account's name; empty where there are no accounts."""
    own = account()
    return own.name if own else ""


def may(role: str) -> bool:
    """Whether the account may do what this role may."""
    own = account()
    return own is not None and own.role.covers(Role(role))


def voice() -> Voice:
    """In the language that the person chose; or else that of the server, the laboratory or the browser."""
    if "voice" not in g:
        chosen = (request.args.get("lang"), request.cookies.get(LANGUAGE_COOKIE), site().lang)
        lang = next((own for own in chosen if own in LANGUAGES), None)
        lang = lang or language_of_lab(site().workplace.lab_file)
        g.voice = Voice(lang or request.accept_languages.best_match(LANGUAGES) or LANGUAGES[0], WEB)
    return cast(Voice, g.voice)
