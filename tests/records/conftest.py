import hashlib
import json
import os
import uuid

import pytest
import sqlalchemy as sql

from tests.helpers import LENGTH


def hash_of(row):
    """A record's hash as version 1 defines it, worked out apart from the program."""
    fields = {name: value for name, value in row.items() if name != "hash"}
    return hashlib.sha256(json.dumps(fields, sort_keys=True, separators=(",", ":")).encode()).hexdigest()


class Store:
    """A store of records, and a way to reach behind the program's back."""

    def __init__(self, where, url):
        self.where, self.engine = where, sql.create_engine(url, poolclass=sql.NullPool)

    def execute(self, *statements):
        with self.engine.begin() as connection:
            for statement in statements:
                connection.execute(sql.text(statement))

    def rows(self):
        with self.engine.connect() as connection:
            found = connection.execute(sql.text("SELECT * FROM lotqc_records ORDER BY number"))
            return [dict(row) for row in found.mappings()]

    def forge(self, number, /, **changes):
        """Change a record, and give it the hash that then fits. The last one stays the head."""
        rows = self.rows()
        row = rows[number - 1] | changes
        row["hash"] = hash_of(row)
        assignments = ", ".join(f'"{name}" = :{name}' for name in row)
        with self.engine.begin() as connection:
            connection.execute(
                sql.text(f"UPDATE lotqc_records SET {assignments} WHERE number = :number"), row
            )
        if number == len(rows):
            self.execute(f"UPDATE lotqc_meta SET value = '{number} {row['hash']}' WHERE key = 'head'")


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

    def inspect(lot, *lengths, supplier="Acme Gears", date="2026-01-05", part="P-1", more=()):
        readings = write("lot.csv", "part,length\n" + "".join(f"{n},{v}\n" for n, v in enumerate(lengths, 1)))
        return run(
            "inspect",
            write("s.toml", f'[part]\nnumber = "{part}"\n{LENGTH}'),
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


@pytest.fixture
def listed(run):
    """What `records list` gives as JSON."""
    return lambda *options: run("records", "list", "--json", *options).json


@pytest.fixture
def dispose(run):
    def dispose(record, action="return", by="Manager", reason="Too long", more=()):
        return run("records", "dispose", record, action, "--by", by, "--reason", reason, *more)

    return dispose
