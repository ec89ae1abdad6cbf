"""What the records say of a lot, as its report needs it."""

import datetime
from dataclasses import dataclass
from typing import NamedTuple

from qc.wording import Message

Reading = float | str
"""A number; or "go", "no_go", "yes" or "no"."""


@dataclass(frozen=True, kw_only=True)
class Claim:
    """What the user says of a lot's past."""

    reason: str = ""
    """Why it is judged again."""
    is_new: bool = False
    """It is another lot, though an earlier one had its id."""


class ChangedReading(NamedTuple):
    """A reading of the earlier record that a revision no longer has."""

    part: str
    name: str
    old: Reading
    new: Reading | None
    """None if it was taken out."""


@dataclass(frozen=True, kw_only=True)
class Event:
    """One record in a lot's life."""

    number: int
    date: datetime.date
    what: str
    """An inspection's verdict, a disposition's action, "void" or "approval"."""
    about: int | None = None
    """The record that it is about; None for an inspection."""
    by: str = ""
    reason: str = ""
    is_void: bool = False
    inspected: int | None = None
    nonconforming: int | None = None
    released: int | None = None
    rejected: int | None = None


@dataclass(frozen=True, kw_only=True)
class Standing:
    """What the records say of a lot before it is recorded."""

    revision: int = 1
    replaces: int | None = None
    reason: str = ""
    changes: tuple[str, ...] = ()
    """What differs from the record that it replaces: "spec", "readings" or "options"."""
    changed_readings: tuple[ChangedReading, ...] = ()
    added_readings: int = 0
    history: tuple[Event, ...] = ()
    """The lot's earlier records, oldest first."""
    switching: str = "normal"
    warnings: tuple[Message, ...] = ()

    @property
    def earlier(self) -> Event | None:
        """The inspection that this one replaces."""
        return next((event for event in self.history if event.number == self.replaces), None)

    def is_reversed_by(self, verdict: str) -> bool:
        """Whether an accept or a reject that is not void says otherwise."""
        decided = {event.what for event in self.history if not event.is_void} & {"accept", "reject"}
        return bool(decided - {verdict})


class Link(NamedTuple):
    """A record's place in the chain."""

    number: int
    previous: str
    """The hash of the record before it."""
