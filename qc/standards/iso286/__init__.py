"""ISO 286: limits and fits."""

from qc.standards.iso286.fits import EDITION, FIT, deviations, grade_width

__all__ = ["EDITION", "FIT", "deviations", "grade_width"]
