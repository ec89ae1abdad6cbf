"""Starting the web application, and keeping its accounts."""

import os
import sys
import threading
import webbrowser
from pathlib import Path
from typing import TYPE_CHECKING

import click

from qc.cli import console, options
from qc.core.errors import refusal
from qc.wording import LANGUAGES, Voice

if TYPE_CHECKING:
    from qc.services.web.desk import Accounts

_PORT = 8033
_ROLES = ("inspector", "engineer", "manager")


@click.command()
@click.option("--port", type=click.IntRange(0, 65535), default=_PORT, metavar="N")
@click.option("--no-browser", is_flag=True)
@click.option("--specs", type=options.PATH, default=".", metavar="DIR")
@options.out
@options.db
@options.lab
@click.option("--shared", is_flag=True)
@click.option("--host", default="127.0.0.1", metavar="NAME")
@click.option("--lang", type=click.Choice(LANGUAGES, case_sensitive=False))
@click.pass_context
def serve(
    context: click.Context,
    /,
    port: int,
    no_browser: bool,
    specs: Path,
    out: Path,
    db: str | None,
    lab: Path | None,
    shared: bool,
    host: str,
    lang: str | None,
) -> None:
    """Serve the web application until it is interrupted."""
    from qc.services.web.workplace import Workplace
    from qc.web.server import Server

    workplace = Workplace(specs=specs, out=out, db=options.store_of(db, out), named_lab=lab)
    voice = Voice(options.language_of(context))
    server = Server(
        workplace,
        host=host,
        port=port,
        is_shared=shared,
        lang=voice.lang if lang or os.environ.get("QC_LANG") else None,
        public_url=os.environ.get("QC_PUBLIC_URL", ""),
    )
    console.say([voice("serve.open", address=server.address), voice("serve.stop")])
    if not no_browser:
        threading.Thread(target=webbrowser.open, args=(server.address,), daemon=True).start()
    server.run()


@click.group()
def users() -> None:
    """Keep the accounts of a shared server."""


@users.command()
@click.argument("name")
@click.option("--role", type=click.Choice(_ROLES, case_sensitive=False), default=_ROLES[0])
@options.db_or_default
@options.lang
def add(name: str, role: str, db: str, lang: str) -> None:
    """The password is asked for, or read from a pipe; an option would leave it in the shell's history."""
    from qc.services.web.desk import Role

    voice = Voice(lang)
    account = _accounts(db).add(name, Role(role), _password(voice))
    console.say(voice("account.added", name=account.name, role=voice(f"account_role.{account.role}")))


@users.command("list")
@options.db_or_default
@options.lang
def list_(db: str, lang: str) -> None:
    """A line for each account."""
    voice = Voice(lang)
    for account in _accounts(db).all():
        key = "account.disabled" if account.is_disabled else f"account_role.{account.role}"
        console.say(f"{account.name}: {voice(key)}")


@users.command()
@click.argument("name")
@options.db_or_default
@options.lang
def disable(name: str, db: str, lang: str) -> None:
    """Its logins end at once. Its records stay."""
    _accounts(db).disable(name)
    console.say(f"{name}: {Voice(lang)('account.disabled')}")


def _accounts(db: str) -> "Accounts":
    from qc.services.web.desk import Accounts, Desk

    return Accounts(Desk(db))


def _password(voice: Voice) -> str:
    if not sys.stdin.isatty():
        return sys.stdin.readline().rstrip("\r\n")
    first, second = (click.prompt(voice(key), hide_input=True) for key in ("field.password", "account.again"))
    if first != second:
        raise refusal(None, "account.differ")
    return str(first)
