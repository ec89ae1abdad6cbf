"""Whole jobs, from files to reports and records. The commands and the Python API both call these."""
