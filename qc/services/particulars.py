"""What a lot's files say of it: its id, supplier, size, inspectors and days."""

import datetime

from qc.core.dates import parse_date, reads_either_way
from qc.core.errors import refusal
from qc.core.place import Place
from qc.core.text import caseless, designation_key, tidy
from qc.readings import facts
from qc.readings.table import Fact, Table
from qc.wording import Message

LARGEST_LOT = 10**9


class Particulars:
    """Settles each particular of a lot between its files and the user, whose word goes first."""

    def __init__(self, table: Table) -> None:
        self.warnings: list[Message] = []
        self._facts: dict[str, list[Fact]] = {}
        for fact in table.facts:
            self._facts.setdefault(fact.key, []).append(fact)
        if table.lot:
            self._facts.setdefault("lot", []).append(Fact("lot", table.lot, Place(table.sources[0].path)))

    def text(self, key: str, given: str | None) -> str:
        """A particular of which a lot has only one. Empty if nobody names it."""
        stated = self._stated(key)
        if text := tidy(str(given or "")):
            self._warn_of_overruled(stated, text)
            return text
        return _agreed(stated)

    def all_texts(self, key: str) -> tuple[str, ...]:
        """A particular of which a lot may have several."""
        return tuple(dict.fromkeys(fact.text for fact in self._stated(key)))

    def lot_size(self, given: int | None) -> int | None:
        """How many parts the lot has."""
        stated = self._stated("lot_size")
        if given is not None:
            self._warn_of_overruled(stated, str(given))
            return given
        if not stated:
            return None
        return int(_agreed([_counted(fact) for fact in stated]))

    def check_part_number(self, number: str) -> None:
        """Warn if the files seem to be of another part than the spec's."""
        for fact in self._stated("part_number"):
            if designation_key(number) not in designation_key(fact.text):
                self._warn("warning.other_part", fact, number=number)
                return

    def last_day_measured(self) -> datetime.date | None:
        """A date that cannot be read, or that reads either way, gets a warning."""
        days, unreadable, ambiguous = [], [], []
        for fact in self._stated("date"):
            day = parse_date(fact.text)
            if day is None:
                unreadable.append(fact)
                continue
            days.append(day)
            if reads_either_way(fact.text):
                ambiguous.append(fact)
        if unreadable:
            self._warn("warning.date_unread", unreadable[0])
        if ambiguous:
            self._warn("warning.day_first", ambiguous[0])
        return max(days, default=None)

    def _stated(self, key: str) -> list[Fact]:
        return self._facts.get(key, [])

    def _warn_of_overruled(self, stated: list[Fact], given: str) -> None:
        for fact in _distinct(stated):
            if caseless(fact.text) != caseless(given) and str(facts.count(fact.text)) != given:
                self._warn("warning.overruled", fact, key=Message(f"key.{fact.key}"), used=given)

    def _warn(self, key: str, fact: Fact, /, **values: object) -> None:
        self.warnings.append(Message(key, place=fact.place, text=fact.text, **values))


def _agreed(stated: list[Fact]) -> str:
    """What all the files say. Where they differ, the user must choose."""
    if not stated:
        return ""
    first, *others = _distinct(stated)
    if not others:
        return first.text
    raise refusal(
        others[0].place,
        "lots.facts_differ",
        fact=Message(f"key.{first.key}"),
        text=others[0].text,
        other_place=first.place,
        other_text=first.text,
        option=Message(f"lots.control_of_{first.key}"),
    )


def _distinct(stated: list[Fact]) -> list[Fact]:
    first_of_text: dict[str, Fact] = {}
    for fact in stated:
        first_of_text.setdefault(caseless(fact.text), fact)
    return list(first_of_text.values())


def _counted(fact: Fact) -> Fact:
    """With only the number of a text such as "200 pcs"."""
    count = facts.count(fact.text)
    if not count or count > LARGEST_LOT:
        raise refusal(fact.place, "lots.size_unread", text=fact.text)
    return fact._replace(text=str(count))
