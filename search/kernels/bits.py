"""Bit sets and random numbers. A set is an array of 64-bit words, and member i is bit i."""

from __future__ import annotations

import numpy as np

from relco.search.kernels import Array
from relco.search.kernels.jit import leaf

#: The word with only bit i set.
BIT = np.left_shift(1, np.arange(64, dtype=np.int64))
_MULTIPLIER, _MODULUS = 48271, 2**31 - 1


@leaf
def size(word: int) -> int:
    """The number of ones. The compiler knows this formula, and makes it one instruction."""
    word -= (word >> 1) & 0x5555555555555555
    word = (word & 0x3333333333333333) + ((word >> 2) & 0x3333333333333333)
    return (((word + (word >> 4)) & 0x0F0F0F0F0F0F0F0F) * 0x0101010101010101 >> 56) & 0xFF


@leaf
def trailing_zeros(word: int) -> int:
    """The index of the lowest one."""
    return size(~word & word - 1)


@leaf
def is_behind(z: int, others: Array) -> bool:
    """Whether z has all the bits of one of the others."""
    for other in others:  # noqa: SIM110 (numba compiles no generator expression)
        if other & ~z == 0:
            return True
    return False


def unpacked(sets: Array) -> Array:
    """Sets along the last axis, as arrays of booleans."""
    return np.unpackbits(np.ascontiguousarray(sets).view(np.uint8), -1, None, "little").view(bool)


def packed(members: Array) -> Array:
    """The inverse of `unpacked`."""
    return np.packbits(np.ascontiguousarray(members), -1, "little").view(np.int64)


def generator(seed: int, stream: int = 0) -> Array:
    """The state of Lehmer's generator, which gives the same numbers compiled or not."""
    return np.array([(seed * 7919 + stream) % (_MODULUS - 1) + 1])


@leaf
def random_below(state: Array, below: int) -> int:
    """A random integer in range(below)."""
    state[0] = state[0] * _MULTIPLIER % _MODULUS
    return int(state[0] % below)
