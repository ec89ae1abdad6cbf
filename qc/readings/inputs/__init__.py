"""From the paths that a user names to the files that are read together, and an account of the others."""

from qc.readings.inputs.companions import lots_of_files
from qc.readings.inputs.listing import for_a_batch, for_one_lot

__all__ = ["for_a_batch", "for_one_lot", "lots_of_files"]
