"""Where a store is: the path of a SQLite file, or the URL of a PostgreSQL database."""

import re
from pathlib import Path

import sqlalchemy as sql
from sqlalchemy.exc import SQLAlchemyError

from qc.core.errors import refusal
from qc.core.files import with_home
from qc.core.place import Place

_MEANT_AS_URL = re.compile(
    r"://|^postgres(ql)?[:+]|(^|[\s;])(host|hostaddr|port|dbname|user|password|service|sslmode|server|pwd)\s*=",
    re.IGNORECASE,
)
"""A mistyped URL, or a server named by keywords, must not become a file that has the password in its name."""


def url_of(address: str, place: Place) -> sql.URL:
    """The URL for the driver. `place` names the address in an error, without its password."""
    if not _MEANT_AS_URL.search(address):
        return _sqlite(address, place)

    # Where a URL is malformed its password cannot be told apart, so these errors do not repeat it.
    try:
        url = sql.make_url(address)
    except (SQLAlchemyError, ValueError):
        raise refusal(None, "store.bad_url") from None
    if url.get_backend_name() in ("postgres", "postgresql"):
        if "@" in f"{url.host}{url.database}":
            raise refusal(None, "store.at_in_password")
        return url.set(drivername="postgresql+psycopg")

    if url.get_backend_name() == "sqlite":
        return _sqlite(url.database, place)
    raise refusal(place, "store.unsupported")


def _sqlite(path: str | None, place: Place) -> sql.URL:
    if not path or path == ":memory:":
        raise refusal(place, "store.unsupported")
    return sql.URL.create("sqlite", database=str(with_home(Path(path))))
