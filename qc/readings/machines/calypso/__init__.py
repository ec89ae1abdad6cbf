"""Zeiss CALYPSO table files: `_chr` results with their `_hdr` header and `_fet` features. One part a run."""

from qc.readings.machines.calypso.reader import FORMAT, read, recognises

__all__ = ["FORMAT", "read", "recognises"]
