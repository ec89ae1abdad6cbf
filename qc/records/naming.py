"""Which record a person means by a number or by a lot's id, and which supplier by a name."""

from qc.core.errors import refusal, suggestion
from qc.records.history import LotHistory, lot_histories
from qc.records.reader import Reader
from qc.records.record import InspectionRecord, Record
from qc.records.schema import key
from qc.records.selection import Filter

_LOT_PREFIX = "lot:"
_MOST_DIGITS = 9
"""Of a record's number. Every database holds that many, and more are a lot's id."""


def numbered_record(reader: Reader, name: str) -> Record | None:
    """The record of any kind that has this number, if the name is one."""
    if name.isdecimal() and len(name) <= _MOST_DIGITS:
        return reader.record(int(name))
    return None


def named_inspection(reader: Reader, name: str) -> InspectionRecord:
    """An inspection by its number, or a lot's latest by its id; lot:7 is the lot, where 7 is both."""
    numbered = numbered_record(reader, name)
    if isinstance(numbered, InspectionRecord):
        return numbered
    return named_lots(reader, name)[-1].latest


def named_lots(reader: Reader, name: str) -> list[LotHistory]:
    """The lots that have this id, the newest last. They must be of one part, and not of several suppliers."""
    lots = lot_histories(reader.whole_lots(Filter(lot=name.removeprefix(_LOT_PREFIX))))
    if not lots:
        raise refusal(None, "records.no_such_record", name=name)
    lots.sort(key=lambda lot: (bool(lot.inspections), lot.latest.number))
    merged = reader.merged_suppliers()
    parts = {key(lot.latest.part) for lot in lots}
    suppliers = {merged.key(lot.supplier) for lot in lots if lot.supplier}
    if len(parts) > 1 or len(suppliers) > 1:
        choices = [f"{lot.latest.number} ({lot.latest.part}, {lot.supplier})" for lot in lots]
        raise refusal(None, "records.several_lots", name=name, choices=choices)
    return lots


def check_supplier(reader: Reader, name: str) -> None:
    """Refuse a supplier's name that no record has."""
    known = reader.suppliers()
    if key(name) not in map(key, known):
        raise refusal(None, "records.no_such_supplier", name=name, suggestion=suggestion(name, known))
