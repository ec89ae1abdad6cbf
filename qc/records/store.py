"""Opening the store, on SQLite or PostgreSQL, and taking turns to write to it."""

from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import Self

import sqlalchemy as sql

from qc.core.errors import InputError, refusal
from qc.core.place import Place
from qc.core.text import without_password
from qc.records import schema
from qc.records.address import url_of
from qc.records.failures import explained
from qc.records.reader import Reader
from qc.records.writer import Writer

_WAIT_SECONDS = 120
"""How long a writer waits for its turn: long enough for another to store a very large lot."""
_CONNECT_SECONDS = 10
"""A server on the shop's network answers at once, or is down."""
_POSTGRES_LOCK = int.from_bytes(b"lotqc")
"""The key of the advisory lock. All versions must take the same one."""


class Store:
    """The records at one address. Each job opens its own, in a `with` block."""

    def __init__(self, address: str, create: bool = False) -> None:
        """`address` is a path or a URL. Without `create`, the store must be there already."""
        self._address = address
        self._place = Place(without_password(address, address))
        self._create = create
        with explained(self._place, address):
            url = url_of(address, self._place)
            self._is_sqlite = url.get_backend_name() == "sqlite"
            if self._is_sqlite:
                self._find_file(Path(str(url.database)))
                # Without an isolation level, the driver leaves it to us to begin a transaction.
                arguments: dict[str, object] = {"timeout": _WAIT_SECONDS, "isolation_level": None}
            else:
                arguments = {"connect_timeout": _CONNECT_SECONDS, "client_encoding": "utf8"}
            self._engine = sql.create_engine(url, connect_args=arguments, hide_parameters=True)

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *_: object) -> None:
        self._engine.dispose()

    @contextmanager
    def reading(self) -> Iterator[Reader]:
        """One unchanging view of the store. On SQLite a writer cannot finish meanwhile, so keep it short."""
        if self._create:
            with self.writing():  # which makes the tables
                self._create = False
        with explained(self._place, self._address), self._engine.connect() as connection:
            if self._is_sqlite:
                connection.exec_driver_sql("BEGIN")
            else:
                connection.execution_options(isolation_level="REPEATABLE READ")
            self._check_version(connection)
            yield Reader(connection)

    @contextmanager
    def writing(self) -> Iterator[Writer]:
        """The only writer until the block ends. All that it adds is stored, or none."""
        with explained(self._place, self._address), self._engine.begin() as connection:
            if self._is_sqlite:
                connection.exec_driver_sql("BEGIN IMMEDIATE")
            else:
                connection.exec_driver_sql(f"SET LOCAL lock_timeout = '{_WAIT_SECONDS}s'")
                connection.exec_driver_sql(f"SELECT pg_advisory_xact_lock({_POSTGRES_LOCK})")
            if self._create and _is_new(connection):
                _make_tables(connection)
            self._check_version(connection)
            yield Writer(connection)

    def _find_file(self, path: Path) -> None:
        """SQLite would make a file wherever it is pointed, but no folder."""
        if self._create:
            path.parent.mkdir(parents=True, exist_ok=True)
        elif not path.is_file():
            raise refusal(self._place, "store.missing")

    def _check_version(self, connection: sql.Connection) -> None:
        if not sql.inspect(connection).has_table(schema.meta.name):
            raise refusal(self._place, "store.foreign")
        query = sql.select(schema.meta.c.value).where(schema.meta.c.key == schema.VERSION_KEY)
        version = connection.scalar(query)
        if version is None:
            raise refusal(self._place, "store.foreign")
        if version not in map(str, range(schema.FIRST_VERSION, schema.VERSION + 1)):
            raise refusal(self._place, "store.newer", version=version, known=schema.VERSION)


def is_there(address: str) -> bool:
    """Whether any records have been kept at this address. Nothing is made."""
    try:
        with Store(address) as store, store.reading():
            return True
    except InputError as error:
        if error.key in ("store.missing", "store.foreign"):
            return False
        raise


def _is_new(connection: sql.Connection) -> bool:
    """Records that have lost their version and head are no new store."""
    tables = sql.inspect(connection)
    return not tables.has_table(schema.meta.name) and not tables.has_table(schema.records.name)


def _make_tables(connection: sql.Connection) -> None:
    schema.metadata.create_all(connection)
    version = {"key": schema.VERSION_KEY, "value": str(schema.FIRST_VERSION)}
    head = {"key": schema.HEAD_KEY, "value": schema.head_value(0, schema.GENESIS)}
    connection.execute(schema.meta.insert(), [version, head])
