"""How a level changes in the order of measuring: slowly, or at one part."""

import math
from dataclasses import dataclass

import numpy as np

from qc.core.arrays import Bools, Floats

FEWEST_PARTS = 6
_COST_OF_A_STEP = 8
"""In variances. A step may choose its place, so it must explain this much more than a line."""


@dataclass(frozen=True, kw_only=True)
class Change:
    """The line or the step that fits some values best."""

    amount: float
    """From the first part to the last."""
    shape: Floats
    """By part: the share of that amount by which it lies off the mean."""
    stdev: float
    """Of what is left."""
    first_after: int | None = None
    """The first part after a step; None for a line."""

    @property
    def places(self) -> int:
        """How many ways chance had to give it."""
        return 1 if self.first_after is None else len(self.shape)

    def standard_error(self, least_stdev: float, usual: Bools) -> float:
        """Of the amount."""
        return max(self.stdev, least_stdev) / math.sqrt(float((self.shape[usual] ** 2).sum()))


def change_of(values: Floats, usual: Bools) -> Change:
    """Fitted to the `usual` values."""
    line = _fitted(values, usual, np.linspace(-0.5, 0.5, len(values)))
    errors = values[usual] - values[usual].mean()
    count = len(errors)
    before = np.arange(2, count - 1)
    if not len(before):
        return line
    at = int(np.argmax(errors.cumsum()[1:-2] ** 2 / (before * (count - before))))
    first_after = int(np.flatnonzero(usual)[before[at]])
    step = _fitted(values, usual, (np.arange(len(values)) >= first_after).astype(float), first_after)
    if (line.stdev**2 - step.stdev**2) * (count - 2) > _COST_OF_A_STEP * step.stdev**2:
        return step
    return line


def _fitted(values: Floats, usual: Bools, shape: Floats, first_after: int | None = None) -> Change:
    shape = shape - shape[usual].mean()
    own, errors = shape[usual], values[usual] - values[usual].mean()
    amount = float((own * errors).sum() / (own**2).sum())
    stdev = math.sqrt(float(((errors - amount * own) ** 2).sum()) / max(len(errors) - 2, 1))
    return Change(amount=amount, shape=shape, stdev=stdev, first_after=first_after)
