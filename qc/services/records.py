"""Listing and showing records, and adding a disposition. `db` is the store's path or URL."""

from dataclasses import dataclass

from qc.core.errors import refusal
from qc.core.files import Json
from qc.records.naming import named_inspection
from qc.records.record import Action, DispositionRecord, Entry, InspectionRecord, Verdict
from qc.records.selection import Filter, Order, Page, Paging, all_pages
from qc.records.store import Store

__all__ = [
    "Action",
    "Disposed",
    "Filter",
    "Order",
    "Page",
    "Paging",
    "Shown",
    "Verdict",
    "all_pages",
    "dispose",
    "list_records",
    "show",
]


@dataclass(frozen=True, kw_only=True)
class Shown:
    """One inspection in full."""

    entry: Entry
    document: Json
    """As it was issued, and so in the language that it was issued in."""


@dataclass(frozen=True, kw_only=True)
class Disposed:
    """A new disposition, and the inspection that it is about."""

    disposition: DispositionRecord
    inspection: InspectionRecord


def list_records(db: str, wanted: Filter, paging: Paging) -> Page[Entry]:
    """A page of the inspections that the filter finds."""
    with Store(db) as store, store.reading() as reader:
        return reader.entries(wanted, paging)


def show(db: str, name: str) -> Shown:
    """The inspection that has this number, or the latest of the lot that has this id."""
    with Store(db) as store, store.reading() as reader:
        inspection = named_inspection(reader, name)
        return Shown(entry=reader.entry(inspection), document=reader.document(inspection))


def dispose(db: str, name: str, action: Action, *, by: str, reason: str) -> Disposed:
    """Record what is to be done with the lot of the named inspection. Its verdict stays."""
    if not by.strip() or not reason.strip():
        raise refusal(None, "records.who_and_why")
    with Store(db) as store, store.writing() as writer:
        inspection = named_inspection(writer, name)
        disposition = writer.add_disposition(inspection, action, by, reason)
    return Disposed(disposition=disposition, inspection=inspection)
