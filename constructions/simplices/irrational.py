"""Δ_d in all of Z^d with O(log d) inequalities, whose coefficients have square roots.

The systems are built in barycentric coordinates λ_0 = 1 - Σ x_j, λ_j = x_j, as rows h
with h·λ <= 0. Such a system is called a block, and a join puts blocks on disjoint sets of vertices
together. docs/beyond/irrational.md and docs/reference/proofs.md have the proofs.
"""

from __future__ import annotations

from collections.abc import Callable, Iterator
from fractions import Fraction
from functools import cache, partial
from itertools import combinations, count, groupby, islice
from math import comb
from typing import Any, NamedTuple

from relco.constructions.justification import deduced, enumerated, require
from relco.constructions.simplices import lifts
from relco.constructions.simplices.lifts import Block, affine, fractional_roots
from relco.geometry import shapes
from relco.geometry.exact.numbers import as_integer
from relco.geometry.exact.surds import components, sqrt
from relco.geometry.linear_programs.tableau import polyhedron
from relco.geometry.shapes import MAX_DIMENSION, unit
from relco.geometry.systems.system import System
from relco.support import clock

# Up to this dimension the result is also checked by enumeration, which is then quick.
_HIGHEST_ENUMERATED = 15
_PRIMES = (2, 3, 5, 7, 11, 13, 17, 19, 23, 29, 31)


class _Kind(NamedTuple):
    """A block: the most vertices that it serves, its rows, and its builder for any size."""

    vertices: int
    rows: int
    name: str
    build: Callable[[int], Block]


def cheapest_join(d: int) -> System:
    """The join of blocks that relaxes Δ_d with the fewest rows."""
    return _joined(cheapest_blocks(d + 1))


def cheapest_blocks(vertices: int) -> list[tuple[_Kind, int]]:
    """Blocks and their sizes, with the fewest rows in all. Ties go to those with fewer roots."""
    kinds = list(_kinds(vertices))
    served = [0]  # The most vertices that a join with so many rows serves.
    while served[-1] < vertices:
        r = len(served)
        served.append(max(k.vertices + served[r - k.rows] for k in kinds if k.rows <= r))
    blocks, left = [], len(served) - 1
    while vertices:
        kind = next(
            k for k in kinds if k.rows <= left and k.vertices + served[left - k.rows] >= vertices
        )
        blocks.append((kind, min(kind.vertices, vertices)))
        vertices, left = vertices - blocks[-1][1], left - kind.rows
    return blocks[::-1]


def _kinds(vertices: int) -> Iterator[_Kind]:
    yield _Kind(1, 1, "a vertex", lambda size: [[-1]])
    yield _Kind(6, 5, "the 5 inequalities for Δ_5", _six_vertices)
    for lift in lifts.KNOWN_LIFTS:
        yield _Kind(
            lift.vertices, lift.rows, f"the lift for Δ_{lift.vertices - 1}", partial(_lifted, lift)
        )
    for a in count(3):
        size, w = max(((w + 1) * comb(a, w), -w) for w in (a // 2, (a + 1) // 2))
        yield _Kind(size, 2 * a, "pairs of rows", partial(_pairs, a, -w))
        if size >= vertices:
            return


def logarithmic_simplex(d: int, *, trim: bool = False) -> System:
    """A relaxation of Δ_d in all of Z^d with 4k - 2 inequalities, where k = ⌈log2(d + 1)⌉.

    Its coefficients lie in the field of the square roots of the first k - 1 primes.

    Args:
        d: The dimension, at most 2,000.
        trim: Drop the first two rows, which for d > 1 follow from the next four.

    Returns:
        The relaxation.

    Raises:
        InputError: If d is not a positive integer, or is beyond the limit.

    References:
        The order O(log d) is due to Averkov, Keil and Weltge (arXiv:2606.11852). This construction
        is our own and is unrefereed; the manual's page "Proofs of the constructions" proves it.

    Examples:
        >>> print(logarithmic_simplex(3))
        -x1 - x3 <= 0
        x1 + x3 <= 1
        (1 - sqrt(2)) x3 <= 0
        (1 - sqrt(2)) x2 <= 0
        (1 - sqrt(2)) x1 <= 0
        (-1 + sqrt(2)) x1 + (-1 + sqrt(2)) x2 + (-1 + sqrt(2)) x3 <= -1 + sqrt(2)
    """
    d = as_integer(d, "the dimension", 1, MAX_DIMENSION)
    dropped = 2 * (trim and d > 1)
    rows, name = (
        _logarithmic(d + 1)[dropped:],
        f"the {'trimmed ' * bool(dropped)}logarithmic construction",
    )
    return _joined([(_Kind(d + 1, len(rows), name, lambda size: rows), d + 1)])


@cache
def _six_vertices(size: int) -> Block:
    """Δ_5, from Aprile, Averkov, Di Summa and Hojny (doi:10.1007/s10107-023-01994-w)."""
    root = sqrt(2)
    columns = []
    for x1, x2, x3, x4, x5 in ((0,) * 5, *(unit(5, j) for j in range(5))):
        z1, z2, z3, t = x1 + x4, x2 + x5, x3 + x4 + x5, x4 - Fraction(x5, 2) * root
        slanted = Fraction(z1, 8) + z2 + Fraction(7, 8) * (z3 + root * t) * (root - 1)
        fourth = z1 - Fraction(9, 8) * z2 + z3 - t
        columns.append([t - z1, t - z3, -z3 - root * t, fourth - 1, slanted - 1])
    block: Block = [list(row) for row in zip(*columns)]
    enumerated(affine(block), shapes.simplex(5))
    require(polyhedron([(h, 0) for h in block], [((1,) * 6, -1)], 6) is None, "Σ λ >= 0 on Δ_5")
    return [row[:size] for row in block]


def _logarithmic(size: int) -> Block:
    """Column n holds the rows at the vertex n, where v_i is a bit of n and y_i a square root."""
    k = (size - 1).bit_length()
    rows: Block = [[-(n & 1) for n in range(size)], [(n & 1) - 1 for n in range(size)]]
    # y_(i-1) depends on the lowest i - 1 bits of n only, and its last value is U_i.
    y: list[Any] = [1, sqrt(2)]
    for prime in _PRIMES[1:k]:
        clock.tick()
        U, idle = y[-1], [0] * len(y)
        low, high = [1 - value for value in y], [value - U for value in y]
        require(U > 1 and all(v <= 0 for v in low + high), "y lies between 1 and U")
        # Where the bit is set t_i = y_(i-1), and elsewhere t_i = 0.
        for period in (idle + low, idle + high, low + idle, high + idle):
            rows.append([period[n % len(period)] for n in range(size)])
        y += [value * sqrt(prime) for value in y]
    roots = {root for value in y for root in components(value)}
    require(len(roots) == len(y) >= size, "the square roots are linearly independent")
    return rows


def _lifted(lift: lifts.Lift, size: int) -> Block:
    P = lift.points()
    require(len(P) == lift.vertices, "the lift has its points")
    return [row[:size] for row in lifts.lifted_block(P, lift.lower, lift.upper)]


def _pairs(a: int, w: int, size: int) -> Block:
    """The rows 0 <= α_u <= K z_u. A vertex is a set S of w pairs, and one of these or none."""
    K, rows = 4 * w + 1, [[0] * size for _ in range(2 * a)]
    vertices = ((S, i) for S in combinations(range(a), w) for i in (None, *S))
    for n, ((S, i), root) in enumerate(zip(islice(vertices, size), fractional_roots())):
        clock.tick()
        theta = root / (2 * w + 2)
        for u in S:
            value = theta + (1 if i is None else K - 1 if i == u else 3)
            rows[2 * u][n], rows[2 * u + 1][n] = -value, value - K
    return rows


def _joined(blocks: list[tuple[_Kind, int]]) -> System:
    total, start, rows = sum(size for _, size in blocks), 0, []
    for kind, size in blocks:
        rows += [[0] * start + h + [0] * (total - start - size) for h in kind.build(size)]
        start += size
    parts = [(name, len(list(run))) for name, run in groupby(kind.name for kind, _ in blocks)]
    source = " and ".join(name + f" ({times} times)" * (times > 1) for name, times in parts)
    system = affine(rows, source=source if len(blocks) == 1 else f"join of {source}")
    if total - 1 <= _HIGHEST_ENUMERATED:
        return enumerated(system, shapes.simplex(total - 1))
    return deduced(system, source if len(blocks) == 1 else f"joining {source}")
