"""The guard's rules, and the few sentences that it makes of their findings."""

from collections.abc import Iterable, Iterator

from qc.judge.guard import extremes, fails, numbers, repeats
from qc.judge.guard.evidence import Evidence, Hold
from qc.wording import Message

_MOST_OF_A_RULE = 3
"""So many places of one rule are told in full."""


def holds(evidence: Evidence) -> list[Message]:
    """Each reason that the ledger gives not to accept the lot."""
    rules = (
        _not_understood,
        fails.unexplained_fails,
        numbers.possible_readings,
        extremes.measured_extremes,
        numbers.left_out_sheets,
        repeats.ids_used_twice,
    )
    return [message for rule in rules for message in _told(rule(evidence))]


def _not_understood(evidence: Evidence) -> Iterator[Hold]:
    """What the reader itself says that it could not read."""
    for entry in evidence.open_entries:
        if entry.doubt:
            way_out = Message("guard.ignore", heading=entry.heading) if entry.heading else ""
            place = entry.place(0)
            yield Hold(place, Message("guard.doubt", place=place, doubt=entry.doubt, way_out=way_out))


def _told(all_holds: Iterable[Hold]) -> Iterator[Message]:
    """One for each line of a file, and past the first few only their places."""
    by_line: dict[tuple[object, ...], Hold] = {}
    for hold in all_holds:
        by_line.setdefault((hold.place.file, hold.place.sheet, hold.place.row), hold)
    distinct = list(by_line.values())
    yield from (hold.message for hold in distinct[:_MOST_OF_A_RULE])
    if rest := distinct[_MOST_OF_A_RULE:]:
        yield Message("guard.more", n=len(rest), first=rest[0].place)
