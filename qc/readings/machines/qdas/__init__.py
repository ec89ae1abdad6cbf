"""Q-DAS transfer files (AQDEF): a .dfq, or a .dfd that describes the values of a .dfx.

`lines` splits a file into keys and value lines, `description` collects what the keys define, and `records`
what was measured. `reader` fills the table from these, with `parts`, `measurements`, `positions` and
`remarks`.
"""

from qc.readings.machines.qdas.reader import FORMAT, read, recognises

__all__ = ["FORMAT", "read", "recognises"]
