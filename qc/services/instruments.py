"""Which of the laboratory's instruments a lot was measured with."""

import re
from collections.abc import Sequence
from typing import NamedTuple

from qc.core.errors import refusal, suggestion
from qc.core.text import caseless, fold
from qc.plan import Instrument
from qc.readings.ledger import Role
from qc.readings.table import Table
from qc.wording import Message


class Used(NamedTuple):
    """The instruments of one lot."""

    calibrated: tuple[Instrument, ...]
    others: tuple[str, ...]
    """What its files name, and the laboratory does not list."""
    warnings: list[Message]


def used(listed: Sequence[Instrument], given: Sequence[str], written: Sequence[str], table: Table) -> Used:
    """`given` are ids, which must be listed. `written` is what the table gives as its instruments."""
    by_id = {caseless(instrument.id): instrument for instrument in listed}
    found = []
    for name in given:
        if caseless(name) not in by_id:
            hint = suggestion(name, [instrument.id for instrument in listed])
            raise refusal(None, "instrument.unknown", id=name, hint=hint)
        found.append(by_id[caseless(name)])

    found += _named_elsewhere([own for own in listed if not own.id.isdecimal()], table)
    others = []
    for text in written:
        named = [instrument for instrument in listed if _names(text, instrument)]
        found += named
        if not named:
            others.append(text)
    warnings = [Message("instrument.not_listed", texts=others)] if others and listed else []
    return Used(tuple(dict.fromkeys(found)), tuple(others), warnings)


def _named_elsewhere(listed: Sequence[Instrument], table: Table) -> list[Instrument]:
    """An id may stand in the next cell, in a remark, or beside a label that we do not know."""
    if not listed:
        return []
    texts: set[str] = set()
    for entry in table.ledger:
        if entry.role in (Role.REMARK, Role.FACT, Role.HEADING, Role.UNREAD):
            texts.update(str(entry.contents[code]) for code in set(entry.codes.tolist()))
    return [own for own in listed if any(_has_the_id(text, own) for text in texts)]


def _names(text: str, instrument: Instrument) -> bool:
    """By its whole name, or by its id among other words. CAL-1 is not in CAL-12, nor 25 in 0-25 mm."""
    if fold(text) in (fold(instrument.name), fold(instrument.id)):
        return True
    if instrument.id.isdecimal():
        set_apart = rf"(^|[,;#(]|\b(no|id|số)\.?:?) *{instrument.id} *($|[,;)])"
        return bool(re.search(set_apart, text, re.IGNORECASE))
    return _has_the_id(text, instrument)


def _has_the_id(text: str, instrument: Instrument) -> bool:
    pieces = re.findall(r"\d+|[^\W\d]+", fold(instrument.id))
    return bool(pieces and re.search(rf"\b{' ?'.join(pieces)}\b", fold(text)))
