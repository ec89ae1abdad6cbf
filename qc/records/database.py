"""Opening the store, on SQLite or PostgreSQL, and taking turns to write to it."""

import re
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import Self

import sqlalchemy as sql
from sqlalchemy import Connection
from sqlalchemy.exc import SQLAlchemyError

from qc.core.errors import InputError
from qc.core.text import without_password
from qc.records import schema

_WAIT_SECONDS = 120
_POSTGRES_LOCK = 0x6C6F747163
"""The key of the advisory lock: "lotqc"."""


class Database:
    def __init__(self, where: str, create: bool = False) -> None:
        """`where` is a path or a URL."""
        self._where, self.name = where, without_password(where, where)
        self._create = create
        with self._explained():
            url = self._url()
            self._sqlite = url.get_backend_name() == "sqlite"
            arguments = (
                {"timeout": _WAIT_SECONDS, "isolation_level": None}
                if self._sqlite
                else {"connect_timeout": 10}
            )
            self._engine = sql.create_engine(url, connect_args=arguments, hide_parameters=True)

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *_: object) -> None:
        self._engine.dispose()

    @contextmanager
    def reading(self) -> Iterator[Connection]:
        """One unchanging view of the store."""
        if self._create:
            with self.writing():
                self._create = False
        with self._explained(), self._engine.connect() as connection:
            if self._sqlite:
                connection.exec_driver_sql("BEGIN")
            else:
                connection.execution_options(isolation_level="REPEATABLE READ")
            self._check_version(connection, create=False)
            yield connection

    @contextmanager
    def writing(self) -> Iterator[Connection]:
        """The only writer until the block ends. All of it is stored, or none."""
        with self._explained(), self._engine.begin() as connection:
            if self._sqlite:
                connection.exec_driver_sql("BEGIN IMMEDIATE")
            else:
                connection.exec_driver_sql(f"SET LOCAL lock_timeout = '{_WAIT_SECONDS}s'")
                connection.exec_driver_sql(f"SELECT pg_advisory_xact_lock({_POSTGRES_LOCK})")
            self._check_version(connection, self._create)
            yield connection

    def _url(self) -> sql.URL:
        path: str | None = self._where
        if "://" in self._where or re.match(r"(?i)postgres(ql)?[:+]|host=", self._where):
            try:
                url = sql.make_url(self._where)
            except (SQLAlchemyError, ValueError):
                raise InputError(
                    "--db is no valid URL; write it as postgresql://user:password@host/database"
                ) from None
            if url.get_backend_name() in ("postgres", "postgresql"):
                if "@" in f"{url.host}{url.database}":
                    raise InputError("--db is no valid URL; write an @ in the password as %40")
                return url.set(drivername="postgresql+psycopg")
            path = url.database if url.get_backend_name() == "sqlite" else None
        if not path or path == ":memory:":
            raise InputError(
                f"{self.name}: records are kept in a SQLite file or in PostgreSQL; give a path or a"
                " postgresql:// URL"
            )
        if not self._create and not Path(path).is_file():
            raise InputError(f"{self.name}: there are no records here; name the store with --db or QC_DB")
        Path(path).parent.mkdir(parents=True, exist_ok=True)
        return sql.URL.create("sqlite", database=path)

    def _check_version(self, connection: Connection, create: bool) -> None:
        if not sql.inspect(connection).has_table(schema.meta.name):
            if not create or sql.inspect(connection).has_table(schema.records.name):
                raise InputError(
                    f"{self.name}: holds no records of this program, or has lost their version; check --db"
                )
            schema.metadata.create_all(connection)
            entries = {"version": str(schema.VERSION), "head": f"0 {schema.GENESIS}"}
            connection.execute(
                schema.meta.insert(), [{"key": key, "value": value} for key, value in entries.items()]
            )
        version = connection.scalar(sql.select(schema.meta.c.value).where(schema.meta.c.key == "version"))
        if version != str(schema.VERSION):
            raise InputError(
                f"{self.name}: the records have version {version}, and this program knows up to"
                f" {schema.VERSION}; they were made by a newer lotqc, so upgrade it"
            )

    @contextmanager
    def _explained(self) -> Iterator[None]:
        try:
            yield
        except ModuleNotFoundError:
            raise InputError(
                'PostgreSQL needs its driver; install lotqc with its extra, as in pip install ".[postgres]"'
            ) from None
        except (SQLAlchemyError, OSError) as error:
            cause = str(getattr(error, "orig", None) or error).strip().partition("\n")[0]
            raise InputError(
                f"{self.name}: the records cannot be used ({without_password(cause, self._where)}); "
                "check the address, the free space and your rights"
            ) from None
