"""Rework in words, for the PDF and the terminal."""

from collections.abc import Iterator

import numpy as np

from qc.core.numbers import DIGITS, decimals_of
from qc.core.text import printable, some
from qc.report.names import sentence_voice
from qc.result import Result
from qc.studies.rework import Prospect, Rework, reworks
from qc.wording import Message, Voice

_PARTS_IN_A_TERMINAL, _HOLES_IN_A_TERMINAL = 3, 6
_LEAST_DECIMALS = 2
_OBSTACLES = {
    Prospect.INDEPENDENT: "rework.independent",
    Prospect.NO_UPPER_LIMIT: "rework.no_upper_limit",
    Prospect.OVERSIZE: "rework.oversize",
    Prospect.NO_ROOM: "rework.no_room",
    Prospect.REAL_GAUGE: "rework.real_gauge",
    Prospect.NOT_COMPUTED: "rework.not_computed",
}


def gain(rework: Rework) -> list[Message]:
    """How many parts rework would put right, and how many of them need more than that."""
    parts = rework.parts()
    failed = int(np.count_nonzero(rework.prospects))
    messages = [Message("rework.gain", name=rework.position.pattern.name, n=len(parts), failed=failed)]
    if rework.other_faults:
        messages.append(Message("rework.not_enough", n=len(rework.other_faults)))
    return messages


def obstacles(result: Result, rework: Rework) -> Iterator[Message]:
    """Why the other failed parts have no rework."""
    for prospect, key in _OBSTACLES.items():
        if parts := [result.parts[part] for part in rework.parts(prospect)]:
            yield Message(key, name=rework.position.pattern.name, parts=parts, n=len(parts))


def still_wrong(rework: Rework, part: int) -> list[Message]:
    """What keeps a part from passing even after its rework."""
    messages = []
    if names := rework.other_faults.get(part):
        messages.append(Message("rework.other_faults", names=names))
    if rework.lacks_readings[part]:
        messages.append(Message("rework.lacks_readings"))
    return messages


def diameter(voice: Voice, value: float) -> str:
    """With all its digits, since one that is rounded may not pass."""
    return voice.number(value, max(decimals_of(value, most=DIGITS), _LEAST_DECIMALS))


def in_brief(result: Result, voice: Voice) -> Iterator[str]:
    """Lines for a terminal: what rework would gain, and the first parts' diameters."""
    voice = sentence_voice(result.plan, voice)
    for rework in reworks(result).values():
        parts = rework.parts()
        if not parts:
            continue
        yield printable(f"  {voice('rework.title')}: {' '.join(map(voice, gain(rework)))}")
        for part in parts[:_PARTS_IN_A_TERMINAL]:
            yield printable(f"    {_one_part(result, rework, part, voice)}")
        if len(parts) > _PARTS_IN_A_TERMINAL:
            yield f"    … (+{len(parts) - _PARTS_IN_A_TERMINAL})"


def _one_part(result: Result, rework: Rework, part: int, voice: Voice) -> str:
    holes = [
        voice("rework.hole_to", hole=hole, diameter=diameter(voice, value))
        for hole, value in rework.holes(part).items()
    ]
    opened = voice("rework.open", part=result.parts[part], holes=some(holes, _HOLES_IN_A_TERMINAL))
    return " ".join([opened, *map(voice, still_wrong(rework, part))])
