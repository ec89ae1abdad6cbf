"""A gauge study in a machine's file, by way of the reader of its format."""

import math

from qc.core.errors import InputError
from qc.core.numbers import plain
from qc.readings.gauge.model import Contents, Reading, Statement
from qc.readings.gauge.vocabulary import Meaning
from qc.readings.table import Series, Table


def contents_of(table: Table) -> Contents:
    """What would hold a lot, since it was not understood, stops a study."""
    for entry in table.ledger:
        if entry.doubt:
            raise InputError(entry.doubt, entry.place(0))
    if table.unreadable:
        raise next(iter(table.unreadable.values()))

    contents = Contents(warnings=list(table.warnings))
    for series in table.series:
        contents.readings += _readings(table, series)
        for kind, limit in ((Meaning.LOWER, series.stated.lower), (Meaning.UPPER, series.stated.upper)):
            if limit is not None:
                contents.statements.append(
                    Statement(meaning=kind, text=plain(limit), characteristic=series.name)
                )
    return contents


def _readings(table: Table, series: Series) -> list[Reading]:
    ids, readings = table.ids, []
    has_ids = table.rows_numbered < len(ids)
    for at, value in enumerate(series.values.tolist()):
        if math.isnan(value):
            continue
        reading = Reading(
            value=value,
            place=series.place(at),
            part=ids[series.parts[at]] if has_ids else "",
            operator=table.operators[at] if len(table.operators) == len(series.values) else "",
            characteristic=series.name,
            unit=series.unit or series.length_unit or "",
        )
        readings.append(reading)
    return readings
