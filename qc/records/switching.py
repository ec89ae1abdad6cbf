"""Normal and tightened inspection, by the switching rules of MIL-STD-105E."""

import datetime
import tomllib
from collections.abc import Iterable
from enum import StrEnum
from typing import NamedTuple

from qc.core.files import marked_encoding

_LOTS_IN_VIEW = 5
_REJECTS_TO_TIGHTEN = 2
"""Among the last lots in view under normal inspection, of which there may be fewer."""
_ACCEPTS_TO_RELAX = 5
"""In a row, under tightened inspection."""
_REJECTS_TO_STOP = 5
"""In all, since inspection was tightened."""


class State(StrEnum):
    """How a supplier's lots of one part are to be inspected."""

    NORMAL = "normal"
    TIGHTENED = "tightened"
    STOP = "stop"
    """The advice is to stop buying. No later lot lifts it."""


class Decision(NamedTuple):
    """An accept or a reject. Decisions sort by their day, and then as their lots were first recorded."""

    date: datetime.date
    first: int
    """The number of the lot's first record."""
    accepted: bool
    tightened: bool = False
    """It was judged under the tightened plan."""
    number: int = 0
    """Of its record."""


class Switch(NamedTuple):
    """A state, and how it came about."""

    state: State
    since: int | None
    """The index of the lot that brought it about; None if inspection has always been normal."""


def by_lot(decisions: Iterable[Decision]) -> list[Decision]:
    """Of decisions in the order of their records, each lot's first reject, or else its first accept."""
    counted: dict[int, Decision] = {}
    for decision in decisions:
        earlier = counted.setdefault(decision.first, decision)
        if earlier.accepted and not decision.accepted:
            counted[decision.first] = decision
    return sorted(counted.values())


def last_switch(lots: Iterable[Decision]) -> Switch:
    """The state after these lots of one supplier and part."""
    switch = Switch(State.NORMAL, None)
    since_switch: list[bool] = []
    for index, lot in enumerate(lots):
        if switch.state is State.TIGHTENED and lot.accepted and not lot.tightened:
            continue  # it has passed an easier test than was due
        since_switch.append(lot.accepted)
        state = _next_state(switch.state, since_switch)
        if state is not switch.state:
            switch = Switch(state, index)
            since_switch = []
    return switch


def names_tightened(spec: bytes) -> bool:
    """Of a spec that release 1.0.0 has stored, which was valid TOML in Unicode."""
    try:
        table = tomllib.loads(spec.decode(marked_encoding(spec) or "utf-8"))
    except ValueError:
        return False
    return bool(table.get("acceptance", {}).get("severity") == "tightened")


def _next_state(state: State, accepted: list[bool]) -> State:
    """`accepted` has the lots that were inspected in this state."""
    if state is State.NORMAL and accepted[-_LOTS_IN_VIEW:].count(False) >= _REJECTS_TO_TIGHTEN:
        return State.TIGHTENED
    if state is State.TIGHTENED and accepted.count(False) >= _REJECTS_TO_STOP:
        return State.STOP
    if state is State.TIGHTENED and accepted[-_ACCEPTS_TO_RELAX:].count(True) == _ACCEPTS_TO_RELAX:
        return State.NORMAL
    return state
