"""Splitting text into cells, many times faster than the csv module can for a million rows."""

import numpy as np
from numpy.typing import NDArray

from qc.arrays import Ints

_WORD = 8
_MOST_WORDS = 4
"""Cells are compared as 64-bit words up to this many, and as text beyond."""
_MASKS = np.array([(1 << 8 * size) - 1 for size in range(_WORD + 1)], np.uint64)


def split(text: str, separator: str) -> tuple[list[str], Ints, Ints]:
    """The distinct cells, the empty one first; each cell's index among them; and each row's length."""
    data = b"\n" + text.removesuffix("\n").encode(errors="replace") + b"\n" + bytes(_WORD)
    octets = np.frombuffer(data, np.uint8)
    ends = np.flatnonzero((octets == 10) | (octets == ord(separator or "\n")))
    starts = np.concatenate([[0], ends[:-1] + 1])
    sizes = ends - starts
    words = np.ndarray((len(data) - _WORD + 1,), "<u8", data, strides=(1,))

    codes, count = _numbered(words[starts] & _MASKS[np.minimum(sizes, _WORD)])
    longer = np.flatnonzero(sizes > _WORD)
    for offset in range(_WORD, _MOST_WORDS * _WORD, _WORD):
        further, _ = _numbered(
            words[starts[longer] + offset] & _MASKS[np.minimum(sizes[longer] - offset, _WORD)]
        )
        both, added = _numbered((codes[longer] << 32 | further).view(np.uint64))
        codes[longer], count = count + both, count + added
        longer = longer[sizes[longer] > offset + _WORD]
    texts: dict[bytes, int] = {}
    spans = zip(starts[longer].tolist(), ends[longer].tolist(), strict=True)
    codes[longer] = [texts.setdefault(data[start:end], count + len(texts)) for start, end in spans]

    # Number them again in the order in which they first appear.
    first = np.full(count + len(texts), len(codes))
    np.minimum.at(first, codes, np.arange(len(codes)))
    examples = np.sort(first[first < len(codes)])
    first[codes[examples]] = np.arange(len(examples))
    spans = zip(starts[examples].tolist(), ends[examples].tolist(), strict=True)
    if data.isascii():
        whole = data.decode()
        cells = [whole[start:end] for start, end in spans]
    else:
        cells = [data[start:end].decode() for start, end in spans]
    return cells, first[codes[1:]], np.diff(np.flatnonzero(octets[ends] == 10))


def _numbered(keys: NDArray[np.uint64]) -> tuple[Ints, int]:
    """Numbers below the count that is returned, equal exactly where the keys are.

    Each key is written to a slot of a hash table. The few that then find another there are sorted.
    """
    bits = min(max(len(keys).bit_length(), 4), 22)
    slots = ((keys * np.uint64(0x9E3779B97F4A7C15)) >> np.uint64(64 - bits)).view(np.int64)
    table = np.zeros(1 << bits, np.uint64)
    table[slots] = keys
    lost = np.flatnonzero(table[slots] != keys)
    if not len(lost):
        return slots, len(table)
    distinct, numbers = np.unique(keys[lost], return_inverse=True)
    slots[lost] = len(table) + numbers
    return slots, len(table) + len(distinct)
