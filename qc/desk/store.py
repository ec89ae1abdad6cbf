"""The desk's tables, and opening them.

On PostgreSQL they stand beside the records. On SQLite they have a file of their own, since there a long
audit or a large report would keep every bench from saving.
"""

import secrets
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path

import sqlalchemy as sql
from sqlalchemy import Column, Float, Integer, LargeBinary, Table, Text

from qc.core.errors import refusal
from qc.core.place import Place
from qc.core.text import without_password
from qc.records.address import url_of
from qc.records.failures import explained

VERSION = "1"

_WAIT_SECONDS = 30
_POSTGRES_LOCK = int.from_bytes(b"qcdesk")

metadata = sql.MetaData()
settings = Table(
    "lotqc_desk", metadata, Column("key", Text, primary_key=True), Column("value", Text, nullable=False)
)
"""`version`, and `secret`, with which cookies are signed."""
drafts = Table(
    "lotqc_drafts",
    metadata,
    Column("id", Text, primary_key=True),
    Column("particulars", Text, nullable=False),  # JSON
    Column("people", Text, nullable=False),  # JSON: the accounts that have worked on it
    Column("parts", Integer, nullable=False),
    Column("touched", Text, nullable=False),
    Column("measured", Text, nullable=False),
    Column("version", Integer, nullable=False),  # it counts the changes
    Column("record", Integer, index=True),  # once it is issued
)
cells = Table(
    "lotqc_cells",
    metadata,
    Column("draft", Text, primary_key=True),
    Column("part", Integer, primary_key=True),
    Column("name", Text, primary_key=True),
    Column("text", Text, nullable=False),
    Column("person", Text, nullable=False),
    Column("version", Integer, nullable=False),
    sql.Index("lotqc_cells_by_version", "draft", "version"),
)
uploads = Table(
    "lotqc_uploads",
    metadata,
    Column("draft", Text, primary_key=True),
    Column("name", Text, primary_key=True),
    Column("content", LargeBinary, nullable=False),
)
accounts = Table(
    "lotqc_accounts",
    metadata,
    Column("key", Text, primary_key=True),
    Column("name", Text, nullable=False),
    Column("role", Text, nullable=False),
    Column("password", Text),  # its scrypt hash; none once the account is disabled
)
logins = Table(
    "lotqc_logins",
    metadata,
    Column("token", Text, primary_key=True),  # its SHA-256
    Column("account", Text, nullable=False),
    Column("expires", Float, nullable=False),
)
failed_logins = Table(
    "lotqc_failed_logins",
    metadata,
    Column("key", Text, primary_key=True),
    Column("tries", Integer, nullable=False),
    Column("last", Float, nullable=False),
)


class Desk:
    """One for a whole server; its threads share it. `address` is that of the records."""

    def __init__(self, address: str) -> None:
        self._address, self._place = address, Place(without_password(address, address))
        with explained(self._place, address):
            self._engine = _engine(url_of(address, self._place))
        with self.transaction() as connection:
            if connection.dialect.name == "sqlite":
                connection.exec_driver_sql("PRAGMA journal_mode = WAL")
                connection.exec_driver_sql("BEGIN IMMEDIATE")
            else:
                connection.exec_driver_sql(f"SELECT pg_advisory_xact_lock({_POSTGRES_LOCK})")
            metadata.create_all(connection)
            stored = {row.key: row.value for row in connection.execute(sql.select(settings))}
            if not stored:
                stored = {"version": VERSION, "secret": secrets.token_hex(32)}
                connection.execute(settings.insert(), [{"key": key, "value": stored[key]} for key in stored])
        if stored["version"] != VERSION:
            raise refusal(self._place, "store.newer", version=stored["version"], known=VERSION)
        self.secret: str = stored["secret"]

    @contextmanager
    def transaction(self) -> Iterator[sql.Connection]:
        """All that it writes is stored, or none."""
        with explained(self._place, self._address), self._engine.begin() as connection:
            yield connection

    def close(self) -> None:
        """Give up its connections."""
        self._engine.dispose()


def _engine(url: sql.URL) -> sql.Engine:
    arguments: dict[str, object] = {"connect_timeout": _WAIT_SECONDS, "client_encoding": "utf8"}
    is_sqlite = url.get_backend_name() == "sqlite"
    if is_sqlite:
        records = Path(str(url.database))
        file = records.with_name(f"{records.stem}-desk.db")
        file.parent.mkdir(parents=True, exist_ok=True)
        file.touch(0o600)  # it holds the secret and the passwords' hashes
        url, arguments = url.set(database=str(file)), {"timeout": _WAIT_SECONDS}
    return sql.create_engine(
        url, connect_args=arguments, hide_parameters=True, max_overflow=-1, pool_pre_ping=not is_sqlite
    )
