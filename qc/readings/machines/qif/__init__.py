"""QIF results, versions 2.1 and 3.0.

A measurement leads by id to its item (the name), its nominal and its definition (the tolerance). Each step
marks the elements that it has read. Whatever is left, and is not listed in `vocabulary`, holds the lot.
"""

from qc.readings.machines.qif.reader import read, recognises

__all__ = ["read", "recognises"]
