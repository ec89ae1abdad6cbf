"""The texts and events of a Q-DAS file, entered into the ledger."""

import re
from collections.abc import Iterator, Sequence

from qc.core.place import Place
from qc.readings import ledger
from qc.readings.ledger import Entry, Role
from qc.readings.machines.entries import unread
from qc.readings.machines.qdas.description import Description
from qc.readings.machines.qdas.lines import Key, code
from qc.readings.machines.qdas.record import Note, Record
from qc.wording import Message

_EVENT_NUMBERS = re.compile(r"[\d,; ]+")


def entries(description: Description, records: Sequence[Record], parts: Sequence[int]) -> Iterator[Entry]:
    """Each distinct text of the description, and of each part. Its heading is its key."""
    last_places = {(key, field.text): field.place for key, field in description.remarks}
    for (key, text), place in last_places.items():
        if text:
            yield ledger.single(Role.REMARK, place, text, heading=key)
    for record, part in zip(records, parts, strict=True):
        distinct = {(note.key, note.text): note for note in record.notes}
        for note in distinct.values():
            place = Place(record.file, row=note.line)
            if note.key == Key.EVENTS and _EVENT_NUMBERS.fullmatch(note.text):
                yield from _events(note, place, part, description)
            else:
                yield ledger.single(Role.REMARK, place, note.text, part=part, heading=str(note.key))


def _events(note: Note, place: Place, part: int, description: Description) -> Iterator[Entry]:
    """An event may be a change of tool or a scrapped part. Only its text in the catalogue tells which."""
    heading = str(note.key)
    for event in filter(None, map(code, re.findall(r"\d+", note.text))):
        if text := description.event_texts.get(event):
            yield ledger.single(Role.REMARK, place, text, part=part, heading=heading)
        else:
            yield unread(place, event, Message("qdas.unknown_event", event=event), part=part, heading=heading)
