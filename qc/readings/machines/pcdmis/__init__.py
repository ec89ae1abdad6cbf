"""PC-DMIS Excel reports: one part a sheet, and a block for each dimension.

`blocks` finds the lines of a sheet, `line` knows what the columns of one mean, and `tolerances` what limits
they give. `reader` fills the table from these.
"""

from qc.readings.machines.pcdmis.reader import FORMAT, read, recognises

__all__ = ["FORMAT", "read", "recognises"]
