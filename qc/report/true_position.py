"""Hole position as a CMM prints it: a diameter, against the diameter that is allowed."""

from typing import NamedTuple

import numpy as np

from qc.core.numbers import decimals_to_tell
from qc.result import Measured, Position
from qc.wording import Voice

_DECIMALS = 3


class TruePosition(NamedTuple):
    """Of one part's hole with the least room."""

    value: float
    allowed: float
    """With its bonus."""

    def texts(self, voice: Voice) -> tuple[str, str]:
        """With enough digits to tell which is larger."""
        places = decimals_to_tell(self.value, None, self.allowed, _DECIMALS)
        return f"Ø{voice.number(self.value, places)}", f"Ø{voice.number(self.allowed, places)}"


def of_a_part(position: Position, measured: list[Measured], part: int) -> TruePosition:
    """The part must have a gauge margin."""
    allowed = 2 * (position.pattern.delta + float(position.bonus[part, position.tightest[part]]))
    if np.isnan(position.offsets[part]).all():  # a machine has worked it out
        rows = [own for own in measured if own.pattern == position.pattern.name and own.kind == "position"]
        rooms = [own.upper[part] - own.value[part] for own in rows]
        allowed = float(rows[int(np.nanargmin(rooms))].upper[part])
    return TruePosition(value=allowed - 2 * float(position.margin[part]), allowed=allowed)
