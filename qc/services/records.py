"""Listing and showing records. `db` is the store's path or URL."""

from dataclasses import dataclass

from qc.core.errors import refusal
from qc.core.files import Json
from qc.records.naming import named_inspection
from qc.records.record import Entry, File, Verdict
from qc.records.selection import Filter, Order, Page, Paging, all_pages
from qc.records.store import Store
from qc.standing import Event

__all__ = ["Filter", "Order", "Page", "Paging", "Shown", "Verdict", "all_pages", "list_records", "show"]


@dataclass(frozen=True, kw_only=True)
class Shown:
    """One inspection in full."""

    entry: Entry
    document: Json
    """As it was issued, and so in the language that it was issued in."""
    history: tuple[Event, ...]
    """All records of its lot."""


def list_records(db: str, wanted: Filter, paging: Paging) -> Page[Entry]:
    """A page of the inspections that the filter finds."""
    with Store(db) as store, store.reading() as reader:
        return reader.entries(wanted, paging)


def show(db: str, name: str) -> Shown:
    """The inspection that has this number, or the latest of the lot that has this id."""
    with Store(db) as store, store.reading() as reader:
        inspection = named_inspection(reader, name)
        lot = reader.history(inspection.first)
        return Shown(entry=lot.entry(inspection), document=reader.document(inspection), history=lot.events())


def stored_file(db: str, name: str, place: int) -> File:
    """One of those that a record lists, counted from 0."""
    with Store(db) as store, store.reading() as reader:
        files = reader.files(named_inspection(reader, name))
    if not 0 <= place < len(files):
        raise refusal(None, "page_error.404")
    return files[place]


def waiting(db: str) -> tuple[list[Entry], list[Entry]]:
    """Of the latest lots, those that are on hold, and those that are decided but not yet approved."""
    latest = Paging(order=Order.NEWEST_FIRST)
    with Store(db) as store, store.reading() as reader:
        held = reader.entries(Filter(verdict=Verdict.HOLD), latest).items
        recent = reader.entries(Filter(), latest).items
    unapproved = [own for own in recent if not own.approval and own.inspection.verdict is not Verdict.HOLD]
    return (
        [own for own in held if not (own.replaced_by or own.void or own.dispositions)],
        [own for own in unapproved if not (own.replaced_by or own.void)],
    )


def suppliers(db: str) -> list[str]:
    """The names that they go by."""
    with Store(db) as store, store.reading() as reader:
        return sorted(set(map(reader.merged_suppliers().name, reader.suppliers())))


def make_store(db: str) -> None:
    """Unless it is there."""
    with Store(db, create=True) as store, store.reading():
        pass
