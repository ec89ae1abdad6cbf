"""What the supplier must correct: the causes that are beyond chance, and that matter."""

from qc.studies.diagnosis.fault import Cause
from qc.studies.diagnosis.lot import Diagnosis, diagnose

__all__ = ["Cause", "Diagnosis", "diagnose"]
