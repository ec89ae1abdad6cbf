import os
import uuid

import pytest
import sqlalchemy as sql

from tests.helpers import LENGTH


class Store:
    """A store of records, and a way to reach behind the program's back."""

    def __init__(self, where, url):
        self.where, self.engine = where, sql.create_engine(url, poolclass=sql.NullPool)

    def execute(self, *statements):
        with self.engine.begin() as connection:
            for statement in statements:
                connection.execute(sql.text(statement))


@pytest.fixture(params=["sqlite", "postgresql"])
def store(request, tmp_path, monkeypatch):
    """An empty store, which every command of the test uses."""
    if request.param == "sqlite":
        made = Store(str(tmp_path / "records.db"), f"sqlite:///{tmp_path / 'records.db'}")
    elif server := os.environ.get("QC_TEST_POSTGRES"):
        name = f"lotqc_{uuid.uuid4().hex}"
        url = sql.make_url(server).set(drivername="postgresql+psycopg")
        admin = sql.create_engine(url, isolation_level="AUTOCOMMIT", poolclass=sql.NullPool).connect()
        admin.execute(sql.text(f"CREATE DATABASE {name}"))
        request.addfinalizer(
            lambda: (admin.execute(sql.text(f"DROP DATABASE {name} WITH (FORCE)")), admin.close())
        )
        where = url.set(database=name, drivername="postgresql").render_as_string(hide_password=False)
        made = Store(where, url.set(database=name))
    else:
        pytest.skip("QC_TEST_POSTGRES names no PostgreSQL server")
    monkeypatch.setenv("QC_DB", made.where)
    return made


@pytest.fixture
def inspect(run, write):
    """Inspect a lot of these lengths, whose limits are 9.9 and 10.1."""

    def inspect(lot, *lengths, supplier="Acme Gears", date="2026-01-05", more=()):
        readings = write("lot.csv", "part,length\n" + "".join(f"{n},{v}\n" for n, v in enumerate(lengths, 1)))
        return run(
            "inspect",
            write("s.toml", LENGTH),
            readings,
            "--lot",
            lot,
            "--supplier",
            supplier,
            "--date",
            date,
            "--json",
            *more,
        )

    return inspect
