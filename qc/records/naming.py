"""Which record a person means by a number or by a lot's id."""

from qc.core.errors import refusal
from qc.records.reader import Reader
from qc.records.record import InspectionRecord
from qc.records.selection import Filter

_LOT_PREFIX = "lot:"
_MOST_DIGITS = 9
"""Of a record's number. Every database holds that many, and more are a lot's id."""


def named_inspection(reader: Reader, name: str) -> InspectionRecord:
    """An inspection by its number, or a lot's latest by its id; lot:7 is the lot, where 7 is both."""
    is_number = name.isdecimal() and len(name) <= _MOST_DIGITS
    if is_number and (numbered := reader.inspection(int(name))):
        return numbered

    lots = reader.latest_inspections(Filter(lot=name.removeprefix(_LOT_PREFIX)))
    if not lots:
        raise refusal(None, "records.no_such_record", name=name)
    if len(lots) > 1:
        choices = [f"{lot.number} ({lot.part}, {lot.supplier})" for lot in lots]
        raise refusal(None, "records.several_lots", name=name, choices=choices)
    return lots[0]
