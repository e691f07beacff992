"""The tables that cryptanalysts derive from an S-box, each indexed by (input, output).

Every function takes the values S(0), S(1), ... and the number of output bits, and is exact.
"""

from __future__ import annotations

from collections.abc import Sequence

import numpy as np

from relco.errors import InputError
from relco.geometry.truth_tables import Array


def ddt(values: Sequence[int], output_bits: int) -> Array:
    """The difference distribution table, as the autocorrelation of the graph of S."""
    spectrum = _spectrum(values, output_bits)
    # With 18 bits in all, the entries stay below 2^36 on the way.
    return _walsh(spectrum**2) // spectrum.size


def lat(values: Sequence[int], output_bits: int) -> Array:
    """The linear approximation table, which is half the Walsh spectrum."""
    return _spectrum(values, output_bits) // 2


def bct(values: Sequence[int], output_bits: int) -> Array:
    """The boomerang connectivity table of a permutation."""
    _require_permutation(values, output_bits)
    x, forward = np.arange(len(values)), np.array(values)
    # The boomerang returns for (a, b, x) if x and x ⊕ a have the same `moved[:, b]`.
    moved = (np.argsort(forward)[forward[:, None] ^ x] ^ x[:, None]).astype(np.int16)
    return np.array([(moved == moved[x ^ a]).sum(axis=0) for a in x])


def monomial(values: Sequence[int], output_bits: int) -> Array:
    """Entry (u, v) is the coefficient of x^u in the algebraic normal form of S(x)^v."""
    v = np.arange(1 << output_bits)
    table: Array = (np.array(values)[:, None] & v == v).astype(np.int64)
    # The binary Möbius transform turns each column from a truth table into its normal form.
    for i in range(len(values).bit_length() - 1):
        halves = table.reshape(-1, 2, len(v) << i)
        halves[:, 1] ^= halves[:, 0]
    return table


def division(values: Sequence[int], output_bits: int) -> Array:
    """Entry (k, v) is 1 if v is minimal among those for which S(x)^v holds a multiple of x^k."""
    reached = monomial(values, output_bits).astype(bool)
    for i in range(len(values).bit_length() - 1):
        halves = reached.reshape(-1, 2, 1 << output_bits + i)
        halves[:, 0] |= halves[:, 1]
    dominated = np.zeros_like(reached)
    for i in range(output_bits):
        halves = dominated.reshape(-1, 2, 1 << i)
        halves[:, 1] |= halves[:, 0] | reached.reshape(-1, 2, 1 << i)[:, 0]
    return np.asarray(reached & ~dominated, np.int64)


def _require_permutation(values: Sequence[int], output_bits: int) -> None:
    reason = "the BCT needs an invertible S-box"
    if len(values) != 1 << output_bits:
        inputs = len(values).bit_length() - 1
        raise InputError(f"{reason}, but this one maps {inputs} bits to {output_bits}")
    first: dict[int, int] = {}
    for x, y in enumerate(values):
        if first.setdefault(y, x) != x:
            raise InputError(f"{reason}, but S({first[y]}) = S({x}) = {y}")


def _spectrum(values: Sequence[int], output_bits: int) -> Array:
    graph = np.zeros((len(values), 1 << output_bits), np.int64)
    graph[np.arange(len(values)), values] = 1
    return _walsh(graph)


def _walsh(table: Array) -> Array:
    """The Walsh-Hadamard transform over all bits of both indices."""
    found = table.copy()
    for i in range(table.size.bit_length() - 1):
        halves = found.reshape(-1, 2, 1 << i)
        halves[:, 0], halves[:, 1] = halves[:, 0] + halves[:, 1], halves[:, 0] - halves[:, 1]
    return found
