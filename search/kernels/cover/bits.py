"""Bit sets in compiled code. A set is an array of 64-bit words, and member i is bit i."""

from __future__ import annotations

from typing import Any

from llvmlite import ir
from numba.extending import intrinsic

from relco.search.kernels import Array
from relco.search.kernels.jit import kernel


def _trailing_zeros(typing_context: Any, word: Any) -> Any:
    def generate(context: Any, builder: Any, signature: Any, arguments: Any) -> Any:
        return builder.cttz(arguments[0], ir.Constant(ir.IntType(1), 0))

    return word(word), generate


#: The index of the lowest one in a word that is not 0, in one machine instruction.
trailing_zeros: Any = intrinsic(_trailing_zeros)


@kernel
def is_behind(z: int, others: Array) -> bool:
    """Whether z has all the bits of one of the others."""
    for other in others:  # noqa: SIM110 (numba compiles no generator expression)
        if other & ~z == 0:
            return True
    return False
