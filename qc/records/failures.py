"""A database's failures, told in our own words."""

import errno
import sqlite3
from collections.abc import Iterator
from contextlib import contextmanager

from sqlalchemy.exc import OperationalError, SQLAlchemyError

from qc.core.errors import refusal
from qc.core.place import Place
from qc.core.text import without_password

_BY_SQLITE_CODE = {
    sqlite3.SQLITE_BUSY: "store.busy",
    sqlite3.SQLITE_LOCKED: "store.busy",
    sqlite3.SQLITE_FULL: "store.full",
    sqlite3.SQLITE_READONLY: "store.no_rights",
    sqlite3.SQLITE_PERM: "store.no_rights",
    sqlite3.SQLITE_CANTOPEN: "store.cannot_open",
    sqlite3.SQLITE_NOTADB: "store.not_a_database",
    sqlite3.SQLITE_CORRUPT: "store.corrupt",
}
_PRIMARY_CODE = 0xFF
"""SQLite's extended codes have the primary one in their lowest byte."""

_BY_SQLSTATE = {
    "55P03": "store.busy",  # lock_not_available
    "53100": "store.full",  # disk_full
    "42501": "store.no_rights",  # insufficient_privilege
    "25006": "store.no_rights",  # read_only_sql_transaction
    "22P05": "store.encoding",  # untranslatable_character
    "XX001": "store.corrupt",  # data_corrupted
}

_BY_ERRNO: dict[int | None, str] = {
    errno.ENOSPC: "store.full",
    errno.EACCES: "store.no_rights",
    errno.EPERM: "store.no_rights",
    errno.EROFS: "store.no_rights",
    errno.EEXIST: "store.cannot_open",
    errno.ENOTDIR: "store.cannot_open",
}

_UNKNOWN = "store.unusable"


@contextmanager
def explained(place: Place, address: str) -> Iterator[None]:
    """Turn a failure of the database at `address` into an error with a cause and a cure, and no password."""
    try:
        yield
    except ModuleNotFoundError as error:
        if error.name != "psycopg":
            raise
        raise refusal(None, "store.no_driver") from None
    except (SQLAlchemyError, sqlite3.Error, OSError) as error:
        cause = getattr(error, "orig", None) or error
        first_line = str(cause).strip().partition("\n")[0]
        raise refusal(
            place, _wording_key(error, cause), detail=without_password(first_line, address)
        ) from None


def _wording_key(error: Exception, cause: Exception) -> str:
    """By the driver's code; its sentences change with its version and its language."""
    if isinstance(cause, OSError):
        return _BY_ERRNO.get(cause.errno, _UNKNOWN)
    if isinstance(cause, sqlite3.Error):
        return _BY_SQLITE_CODE.get(getattr(cause, "sqlite_errorcode", 0) & _PRIMARY_CODE, _UNKNOWN)
    if state := getattr(cause, "sqlstate", None):
        return _BY_SQLSTATE.get(state, _UNKNOWN)
    if isinstance(error, OperationalError):  # PostgreSQL gives no code for a connection that failed
        return "store.unreachable"
    return _UNKNOWN
