"""Who may use a shared server, and in which role."""

import math
import secrets
import time
import unicodedata
from enum import StrEnum
from functools import cache
from typing import NamedTuple

import sqlalchemy as sql
from werkzeug.security import check_password_hash, generate_password_hash

from qc.core.errors import refusal
from qc.core.files import sha256
from qc.core.text import caseless, printable, tidy
from qc.desk.store import Desk, accounts, failed_logins, logins

LOGIN_SECONDS = 12 * 3600
"""A long shift."""
SHORTEST_PASSWORD = 8

_LONGEST_NAME = 60
_FREE_TRIES = 3
_LONGEST_WAIT = 300
_FORGOTTEN_AFTER = 24 * 3600


class Role(StrEnum):
    """Each may do all that those before it may."""

    INSPECTOR = "inspector"
    ENGINEER = "engineer"
    MANAGER = "manager"

    def covers(self, other: "Role") -> bool:
        """Whether it may do what the other may."""
        return list(Role).index(self) >= list(Role).index(other)


class Account(NamedTuple):
    """Records carry its name."""

    name: str
    role: Role
    is_disabled: bool = False


class Accounts:
    """Names match whatever their case and spacing."""

    def __init__(self, desk: Desk) -> None:
        self._desk = desk

    def add(self, name: str, role: Role, password: str) -> Account:
        """One that was disabled gets the new role and password."""
        name = tidy(name)
        if not name or len(name) > _LONGEST_NAME or "," in name or printable(name) != name:
            raise refusal(None, "account.name", most=_LONGEST_NAME)
        _refuse_if_short(password)
        row = {"key": caseless(name), "name": name, "role": role.value, "password": _hashed(password)}
        own = accounts.c.key == row["key"]
        with self._desk.transaction() as connection:
            connection.execute(accounts.delete().where(own, accounts.c.password.is_(None)))
            if connection.scalar(sql.select(accounts.c.key).where(own)):
                raise refusal(None, "account.taken", name=name)
            connection.execute(accounts.insert(), row)
        return Account(name, role)

    def all(self) -> list[Account]:
        """By name."""
        with self._desk.transaction() as connection:
            rows = connection.execute(sql.select(accounts).order_by(accounts.c.key))
            return [Account(row.name, Role(row.role), is_disabled=row.password is None) for row in rows]

    def disable(self, name: str) -> None:
        """Its logins end at once."""
        with self._desk.transaction() as connection:
            own = accounts.update().where(accounts.c.key == _key(name))
            if not connection.execute(own.values(password=None)).rowcount:
                raise refusal(None, "account.unknown", name=name)
            connection.execute(logins.delete().where(logins.c.account == _key(name)))

    def log_in(self, name: str, password: str) -> str:
        """Gives the token of a new login. A name that does not exist is treated as one that does."""
        key = _key(name)
        self._count_a_try(key)
        with self._desk.transaction() as connection:
            stored = connection.scalar(sql.select(accounts.c.password).where(accounts.c.key == key))
        if not check_password_hash(stored or _decoy(), _composed(password)) or not stored:
            raise refusal(None, "account.wrong")
        token = secrets.token_urlsafe(32)
        with self._desk.transaction() as connection:
            connection.execute(failed_logins.delete().where(failed_logins.c.key == key))
            connection.execute(logins.delete().where(logins.c.expires < time.time()))
            login = {"token": sha256(token.encode()), "account": key, "expires": time.time() + LOGIN_SECONDS}
            connection.execute(logins.insert(), login)
        return token

    def change_password(self, name: str, old: str, new: str) -> str:
        """It ends the account's other logins, and gives the token of a new one."""
        _refuse_if_short(new)
        token = self.log_in(name, old)
        own = accounts.update().where(accounts.c.key == _key(name), accounts.c.password.is_not(None))
        others = logins.delete().where(
            logins.c.account == _key(name), logins.c.token != sha256(token.encode())
        )
        hashed = _hashed(new)
        with self._desk.transaction() as connection:
            connection.execute(own.values(password=hashed))
            connection.execute(others)
        return token

    def log_out(self, token: str) -> None:
        """The token is of no further use."""
        with self._desk.transaction() as connection:
            connection.execute(logins.delete().where(logins.c.token == sha256(token.encode())))

    def of_login(self, token: str) -> Account | None:
        """None once it has ended."""
        query = sql.select(accounts.c.name, accounts.c.role).where(
            accounts.c.key == logins.c.account,
            accounts.c.password.is_not(None),
            logins.c.token == sha256(token.encode()),
            logins.c.expires > time.time(),
        )
        with self._desk.transaction() as connection:
            row = connection.execute(query).first()
        return Account(row.name, Role(row.role)) if row else None

    def _count_a_try(self, key: str) -> None:
        """It counts as failed until it succeeds, so tries at once gain nothing. Each doubles the wait."""
        now, own = time.time(), failed_logins.c.key == key
        with self._desk.transaction() as connection:
            connection.execute(failed_logins.delete().where(failed_logins.c.last < now - _FORGOTTEN_AFTER))
            row = connection.execute(sql.select(failed_logins).where(own).with_for_update()).first()
            if row is None:
                connection.execute(failed_logins.insert(), {"key": key, "tries": 1, "last": now})
                return
            wait = row.last + min(2 ** (row.tries - _FREE_TRIES + 1), _LONGEST_WAIT) - now
            if row.tries >= _FREE_TRIES and wait > 0:
                raise refusal(None, "account.wait", seconds=math.ceil(wait))
            connection.execute(failed_logins.update().where(own).values(tries=row.tries + 1, last=now))


def _refuse_if_short(password: str) -> None:
    if len(password) < SHORTEST_PASSWORD:
        raise refusal(None, "account.password", least=SHORTEST_PASSWORD)


def _key(name: str) -> str:
    return printable(caseless(name[: 2 * _LONGEST_NAME]))


def _composed(password: str) -> str:
    """Vietnamese keyboards write one letter in several ways."""
    return unicodedata.normalize("NFC", password)


def _hashed(password: str) -> str:
    return generate_password_hash(_composed(password), method="scrypt")


@cache
def _decoy() -> str:
    return _hashed(secrets.token_hex())
