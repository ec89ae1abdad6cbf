"""Which addresses name a store, what a transaction sees, and how a database's failures are told."""

import errno
import sqlite3
from pathlib import Path

import pytest
from sqlalchemy.exc import OperationalError, ProgrammingError

from qc import InputError
from qc.core.place import Place
from qc.records.address import url_of
from qc.records.failures import explained
from qc.records.store import Store
from tests.records.conftest import Ledger

PLACE = Place("the store")


@pytest.mark.parametrize(
    ("address", "driver", "database"),
    [
        ("a/records.db", "sqlite", "a/records.db"),
        ("sqlite:///a/records.db", "sqlite", "a/records.db"),
        ("postgres://me@/lots", "postgresql+psycopg", "lots"),
        ("postgresql://me:a%40b@/lots", "postgresql+psycopg", "lots"),
        ("postgresql+psycopg2://me@/lots", "postgresql+psycopg", "lots"),
    ],
)
def test_addresses(address, driver, database):
    url = url_of(address, PLACE)
    assert (url.drivername, url.database) == (driver, database)


@pytest.mark.parametrize(
    ("address", "key", "place"),
    [
        ("", "store.unsupported", PLACE),
        (":memory:", "store.unsupported", PLACE),
        ("sqlite:///:memory:", "store.unsupported", PLACE),
        ("mysql://me@/lots", "store.unsupported", PLACE),
        # These may hold a password that cannot be told apart, so they are not repeated.
        ("Postgres:me:s3cret", "store.bad_url", None),
        ("host=a password=s3cret", "store.bad_url", None),
        ("postgresql://me:a@s3cret@/lots", "store.at_in_password", None),
    ],
)
def test_addresses_that_name_no_store(address, key, place):
    with pytest.raises(InputError) as raised:
        url_of(address, PLACE)
    assert (raised.value.key, raised.value.place) == (key, place)


def failed(cause, wrapper=OperationalError, **codes):
    """A driver's error as SQLAlchemy hands it on."""
    vars(cause).update(codes)
    return wrapper("SELECT 1", None, cause)


@pytest.mark.parametrize(
    ("error", "key"),
    [
        (OSError(errno.ENOSPC, ""), "full"),
        (OSError(errno.EACCES, ""), "no_rights"),
        (OSError(errno.EPERM, ""), "no_rights"),
        (OSError(errno.EROFS, ""), "no_rights"),
        (OSError(errno.ENOTDIR, ""), "cannot_open"),
        (OSError(errno.EIO, ""), "unusable"),
        (failed(sqlite3.Error(), sqlite_errorcode=sqlite3.SQLITE_FULL), "full"),
        (failed(sqlite3.Error(), sqlite_errorcode=sqlite3.SQLITE_LOCKED_SHAREDCACHE), "busy"),
        (failed(sqlite3.Error(), sqlite_errorcode=sqlite3.SQLITE_PERM), "no_rights"),
        (failed(sqlite3.Error(), sqlite_errorcode=sqlite3.SQLITE_IOERR), "unusable"),
        (failed(sqlite3.Error()), "unusable"),
        # PostgreSQL's codes, from appendix A of its manual.
        (failed(Exception(), sqlstate="55P03"), "busy"),
        (failed(Exception(), sqlstate="53100"), "full"),
        (failed(Exception(), sqlstate="42501"), "no_rights"),
        (failed(Exception(), sqlstate="XX001"), "corrupt"),
        (failed(Exception(), sqlstate="42601"), "unusable"),
        (failed(Exception()), "unreachable"),
        (failed(Exception(), ProgrammingError), "unusable"),
    ],
)
def test_a_failure_is_told_by_its_code(error, key):
    with pytest.raises(InputError) as raised, explained(PLACE, ""):
        raise error
    assert (raised.value.key, raised.value.place) == (f"store.{key}", PLACE)


def test_only_the_first_line_of_the_drivers_words_follows_and_no_password():
    with pytest.raises(InputError) as raised, explained(PLACE, "postgresql://me:s3cret@/lots"):
        raise failed(Exception("\nno way to me:s3cret@/lots\nIs it running?\nAsk."))
    assert raised.value.values == {"detail": "no way to me:***@/lots"}


def test_a_missing_driver_is_told_and_no_other_module_is_taken_for_it():
    with pytest.raises(InputError, match="needs its driver"), explained(PLACE, ""):
        raise ModuleNotFoundError(name="psycopg")
    with pytest.raises(ModuleNotFoundError), explained(PLACE, ""):
        raise ModuleNotFoundError(name="scipy")


def test_a_store_is_made_with_its_folders_but_only_if_asked():
    with pytest.raises(InputError, match=r"^a/b/records\.db: there are no records here"):
        Store("a/b/records.db")
    with Store("a/b/records.db", create=True) as made, made.reading():
        assert Path("a/b/records.db").is_file()


@pytest.mark.parametrize(
    ("statement", "words"),
    [
        ("DROP TABLE lotqc_meta", "has lost their version"),
        ("DELETE FROM lotqc_meta WHERE key = 'version'", "has lost their version"),
        (
            "UPDATE lotqc_meta SET value = '3' WHERE key = 'version'",
            "version 3, and this program knows up to 2;",
        ),
    ],
)
def test_a_store_without_our_version_is_neither_read_nor_written(store, statement, words):
    with Store(store.where, create=True) as opened:
        Ledger(opened).add("A")
        store.execute(statement)
        for begin in (opened.writing, opened.reading):
            with pytest.raises(InputError, match=words) as raised, begin():
                pass
            assert raised.value.place is not None


def test_a_reader_sees_nothing_that_is_added_meanwhile(store):
    if store.engine.name == "sqlite":
        store.execute("PRAGMA journal_mode = WAL")  # or else the writer would wait for the reader
    with Store(store.where, create=True) as writer, Store(store.where) as other:
        Ledger(writer).add("A")
        with other.reading() as reader:
            Ledger(writer).add("B")
            assert reader.head().number == 1
        with other.reading() as reader:
            assert reader.head().number == 2


def test_a_writer_waits_two_minutes_for_the_lock_that_all_versions_take(store):
    with Store(store.where, create=True) as opened, opened.writing() as writer:
        ask = writer._connection.exec_driver_sql
        if store.engine.name == "sqlite":
            assert ask("PRAGMA busy_timeout").scalar() == 120_000
        else:
            assert ask("SHOW lock_timeout").scalar() == "2min"
            held = ask(
                "SELECT classid, objid FROM pg_locks WHERE locktype = 'advisory' AND pid = pg_backend_pid()"
            )
            assert held.all() == [(0x6C, 0x6F747163)]  # "lotqc" in ASCII


@pytest.mark.parametrize(
    ("address", "create"), [("text", False), ("text", True), ("text/a", True), (":memory:", True)]
)
def test_a_store_that_fails_is_named(write, address, create):
    write("text", "not a database" * 99)
    with pytest.raises(InputError) as raised, Store(address, create) as opened, opened.reading():
        pass
    assert raised.value.place == Place(address)
