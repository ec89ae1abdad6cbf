import hashlib
import itertools
import json
import os
import uuid
from dataclasses import replace
from datetime import date

import pytest
import sqlalchemy as sql

from qc.records import store as stores
from qc.records.identity import Comparison, identify
from qc.records.record import Verdict
from qc.records.standing import standing_of
from qc.records.submission import Submission
from qc.records.summary import Summary
from qc.standing import Claim
from tests.helpers import LENGTH

ONE_GOOD_PART = Summary(
    size=None, inspected=1, nonconforming=0, causes={}, statistics=(), findings=(), saved=0, condemned=0
)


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


def same_readings(reader, earlier):
    return Comparison(keeps_half=True)


class Ledger:
    """Records simulated lots without judging them or making reports, which is far quicker."""

    def __init__(self, store):
        self.store, self.count = store, itertools.count()

    def add(self, lot, verdict="accept", supplier="Acme", part="P-1", day=5, **more):
        """Record a lot and give its standing. `more` has files, options, a reason and summary figures."""
        submission = Submission(
            lot=lot,
            supplier=supplier,
            part=part,
            date=date(2026, 1, day),
            verdict=Verdict(verdict),
            options=more.pop("options", {"nth": next(self.count)}),
            is_tightened=more.get("severity") == "tightened",
            files=more.pop("files", []),
        )
        with self.store.writing() as writer:
            claim = Claim(reason=more.pop("reason", ""))
            identity = identify(writer, submission, claim, same_readings)
            standing = standing_of(writer, submission, identity, claim.reason, same_readings)
            earlier = identity.revises and identity.revises.latest
            writer.add_inspection(submission, replace(ONE_GOOD_PART, **more), [], earlier)
        return standing


@pytest.fixture
def ledger():
    """A new SQLite store, `records.db`."""
    with stores.Store("records.db", create=True) as opened:
        yield Ledger(opened)


@pytest.fixture
def inspect(run, write):
    """Inspect a lot of these lengths, whose limits are 9.9 and 10.1."""

    def inspect(lot, *lengths, supplier="Acme Gears", date="2026-01-05", part="P-1", more=(), acceptance=""):
        readings = write("lot.csv", "part,length\n" + "".join(f"{n},{v}\n" for n, v in enumerate(lengths, 1)))
        return run(
            "inspect",
            write("s.toml", f'[part]\nnumber = "{part}"\n{LENGTH}{acceptance}'),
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
