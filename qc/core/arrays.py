"""Names for the arrays that readings and results are kept in."""

import numpy as np
from numpy.typing import NDArray

Floats = NDArray[np.float64]
Ints = NDArray[np.int64]
Indices = NDArray[np.integer]
"""Of any width. The places of a million cells take much less memory in 32 bits."""
Codes = NDArray[np.int8]
Bools = NDArray[np.bool_]
Points = NDArray[np.complex128]
"""Positions in a plane, as x + iy."""

_SPARSE = 8
"""Where the codes span so many times their number, it is faster to sort them than to count them."""


def chosen(names: list[str], which: Bools) -> list[str]:
    """The names at the places where `which` is true."""
    return [names[at] for at in np.flatnonzero(which)]


def distinct(codes: NDArray[np.integer]) -> Ints:
    """The codes that occur, in order. None is negative."""
    if not codes.size or codes.size * _SPARSE < codes.max():
        return np.unique(codes).astype(np.int64)
    return np.flatnonzero(np.bincount(codes.ravel()))


def groups(*keys: Ints) -> list[Ints]:
    """The indices that share all their keys, in the order in which each group first appears."""
    if not len(keys[0]):
        return []
    varied = [key for key in keys if key.min() != key.max()]
    if not varied:
        return [np.arange(len(keys[0]))]
    order = np.lexsort([_narrowed(key) for key in varied])
    changes = np.any([np.diff(key[order]) != 0 for key in varied], axis=0)
    return sorted(np.split(order, np.flatnonzero(changes) + 1), key=lambda group: int(group[0]))


def _narrowed(key: Ints) -> Indices:
    """NumPy sorts 16 bits by radix, which is several times faster."""
    if key.min() >= 0 and key.max() <= np.iinfo(np.uint16).max:
        return key.astype(np.uint16)
    return key
