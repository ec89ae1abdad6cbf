"""Each hole's own error. The gauge's best placing cannot tell it: that spreads one hole's over them all."""

import numpy as np

from qc.core.arrays import Points
from qc.judge.holes import fit
from qc.result import Position


def hole_errors(position: Position) -> Points:
    """By part and hole, as measured less nominal. NaN for a part whose holes were not located."""
    pattern, points = position.pattern, position.points
    true = np.array(pattern.points)
    if pattern.datum == "holes":
        points = fit.aligned(points, true)
    return np.asarray(points - true)
