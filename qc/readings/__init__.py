"""Measurement files, told apart by their content and read into one tidy table. It knows no standard."""

from qc.readings.formats import read, refuse_copies

__all__ = ["read", "refuse_copies"]
