"""What a person puts on record: dispositions, voids, approvals, and merges of suppliers.

`db` is the store's path or URL, and `name` a record's number or a lot's id.
"""

from dataclasses import dataclass

from qc.core.errors import refusal
from qc.core.text import caseless, printable, tidy
from qc.records.history import LotHistory
from qc.records.naming import check_supplier, named_inspection, named_lots, numbered_record
from qc.records.quantities import Quantities, settled
from qc.records.reader import Reader
from qc.records.record import Action, DispositionRecord, InspectionRecord, Record, UnknownRecord, VoidRecord
from qc.records.store import Store
from qc.wording import Message

__all__ = ["Action", "Disposed", "Quantities", "approve", "dispose", "merge_suppliers", "void"]


@dataclass(frozen=True, kw_only=True)
class Disposed:
    """A new disposition, and the inspection that it is about."""

    disposition: DispositionRecord
    inspection: InspectionRecord


def dispose(
    db: str, name: str, action: Action, *, by: str, reason: str, given: Quantities | None = None
) -> Disposed:
    """Record what is to be done with the lot of the named inspection. Its verdict stays."""
    _check_who_and_why(by, reason)
    with Store(db) as store, store.writing() as writer:
        inspection, lot = _unless_void(writer, name)
        quantities = settled(action, given or Quantities(), inspection, lot)
        disposition = writer.add_disposition(inspection, action, by, reason, quantities)
    return Disposed(disposition=disposition, inspection=inspection)


def void(db: str, name: str, *, by: str, reason: str) -> Message:
    """Record that a record was a slip. It stays in the chain, and counts for nothing."""
    _check_who_and_why(by, reason)
    with Store(db) as store, store.writing() as writer:
        record = numbered_record(writer, name) or _only_inspection(writer, name)
        if isinstance(record, VoidRecord | UnknownRecord):
            raise refusal(None, "records.not_voidable", number=record.number)
        if writer.is_void(record):
            raise refusal(None, "records.is_void", number=record.number)
        added = writer.add_void(record, by, reason)
    if isinstance(record, InspectionRecord):
        verdict = Message(f"recorded_verdict.{record.verdict}")
        return Message(
            "record_text.voided_lot",
            number=added.number,
            about=record.number,
            lot=record.lot,
            verdict=verdict,
        )
    return Message("record_text.voided", number=added.number, about=record.number)


def approve(db: str, name: str, *, by: str, reason: str = "") -> Message:
    """Record that somebody who took no part in a lot's inspections approves the latest."""
    with Store(db) as store, store.writing() as writer:
        inspection, lot = _unless_void(writer, name)
        entry = lot.entry(inspection)
        if entry.replaced_by or entry.approval:
            raise refusal(None, "records.not_approvable", number=inspection.number)
        if _has_inspected(by, lot):
            raise refusal(None, "records.own_lot")
        added = writer.add_approval(inspection, by, reason)
    return Message("record_text.approved", number=added.number, about=inspection.number)


def merge_suppliers(db: str, old: str, new: str, *, by: str, reason: str) -> Message:
    """Record that the lots of `old` are those of `new`."""
    _check_who_and_why(by, reason)
    with Store(db) as store, store.writing() as writer:
        check_supplier(writer, old)
        check_supplier(writer, new)
        merged = writer.merged_suppliers()
        if merged.key(old) == merged.key(new):
            raise refusal(None, "records.one_supplier", old=old, new=new)
        added = writer.add_merge(printable(tidy(old)), printable(tidy(new)), by, reason)
    return Message("record_text.merged", number=added.number, old=old, new=merged.name(new))


def _check_who_and_why(by: str, reason: str) -> None:
    if not by.strip() or not reason.strip():
        raise refusal(None, "records.who_and_why")


def _unless_void(reader: Reader, name: str) -> tuple[InspectionRecord, LotHistory]:
    inspection = named_inspection(reader, name)
    lot = reader.history(inspection.first)
    if inspection.number in lot.voids:
        raise refusal(None, "records.is_void", number=inspection.number)
    return inspection, lot


def _has_inspected(person: str, lot: LotHistory) -> bool:
    """A record may name several inspectors, parted by commas."""
    for inspection in lot.all_inspections:
        named = inspection.options.get("inspector") or ""
        if caseless(person) in map(caseless, (named, *named.split(","))):
            return True
    return False


def _only_inspection(reader: Reader, name: str) -> Record:
    """A slip is seldom a lot's latest record, so a lot that has several does not say which is meant."""
    lots = named_lots(reader, name)
    inspections = [inspection for lot in lots for inspection in lot.inspections] or [lots[-1].last]
    if len(inspections) > 1:
        choices = [
            Message(
                "record_text.choice", number=own.number, verdict=Message(f"recorded_verdict.{own.verdict}")
            )
            for own in inspections
        ]
        raise refusal(None, "records.which_record", name=name, choices=choices)
    return inspections[0]
