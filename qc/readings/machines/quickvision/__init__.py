"""Mitutoyo Quick Vision results, as CSV or as text in columns. A run is one part, without serial or unit."""

from qc.readings.machines.quickvision.layouts import recognises
from qc.readings.machines.quickvision.reader import FORMAT, read

__all__ = ["FORMAT", "read", "recognises"]
