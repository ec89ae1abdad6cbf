"""What the templates may call."""

from collections.abc import Iterable
from typing import Any

from flask import request, url_for
from jinja2 import Environment

import qc
from qc.report import audit, conclusion, history, records
from qc.web.site import account, may, site, voice
from qc.wording import Message


def equip(templates: Environment) -> None:
    """`t` gives the text of a key of the wording."""
    templates.trim_blocks = templates.lstrip_blocks = True
    templates.globals.update(
        t=_text, voice=voice, site=site, account=account, may=may, version=qc.__version__
    )
    templates.globals.update(in_language=_in_language, choice_words=_choice_words)
    templates.globals.update(audit_words=audit, conclusion=conclusion, history=history, record_words=records)
    templates.filters.update(worded=_worded, zip=zip)


def _text(message: Message | str, /, **values: object) -> str:
    return voice()(message, **values)


def _key(section: str, name: object) -> str:
    return f"{section}.{str(name).replace('-', '_').replace(' ', '_')}"


def _worded(name: str, section: str) -> str:
    return voice()(_key(section, name))


def _choice_words(choices: Iterable[object]) -> dict[str, str]:
    """A code, such as P6, needs none."""
    keys = {str(own): _key("field_choice", own) for own in choices}
    return {own: voice()(key) if voice().knows(key) else own for own, key in keys.items()}


def _in_language(lang: str) -> str:
    """The address of this page in another language."""
    if request.method != "GET" or request.endpoint is None:
        return url_for("home.home", lang=lang)
    query: dict[str, Any] = {
        key: text for key, text in request.args.items() if key.isalpha() and key != "endpoint"
    }
    query |= {**(request.view_args or {}), "lang": lang}
    return url_for(request.endpoint, **query)
