"""Sets of up to `MOST_POINTS` points, as `WORDS` machine words."""

from __future__ import annotations

import numpy as np

from relco.search.kernels import Array
from relco.search.kernels.jit import kernel

WORDS = 4
MOST_POINTS = 64 * WORDS
#: The word with only bit i set.
BIT = np.left_shift(1, np.arange(64, dtype=np.int64))


@kernel
def size(word: int) -> int:
    """The number of set bits. The compiler knows this formula, and makes it one instruction."""
    word -= (word >> 1) & 0x5555555555555555
    word = (word & 0x3333333333333333) + ((word >> 2) & 0x3333333333333333)
    return (((word + (word >> 4)) & 0x0F0F0F0F0F0F0F0F) * 0x0101010101010101 >> 56) & 0xFF


@kernel
def lowest(word: int) -> int:
    """The index of the lowest set bit."""
    return size((word & -word) - 1)


def unpacked(sets: Array) -> Array:
    """Sets along the last axis, as arrays of booleans."""
    data = np.ascontiguousarray(sets, "<i8").view(np.uint8)
    return np.unpackbits(data, axis=-1, bitorder="little").view(np.bool_)


def packed(members: Array) -> Array:
    """The inverse of `unpacked`."""
    data = np.packbits(np.ascontiguousarray(members), axis=-1, bitorder="little")
    return data.view("<i8").astype(np.int64)
