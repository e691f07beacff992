"""Relaxations of the parity sets and the permutahedra, which have exponentially many rows."""

from __future__ import annotations

from itertools import product

from relco.constructions.justification import require
from relco.geometry.systems.system import System, labelled, unscaled
from relco.support import clock


def parity_relaxation(d: int, parity: int) -> System:
    """2^(d-1) rows for the points of {0,1}^d whose number of ones has this parity, for d >= 3.

    Each row cuts off one 0/1 point of the other parity. Together they imply 0 <= x <= 1 at lattice
    points, as docs/paper/open-questions.md proves.
    """
    require(d >= 3, "the dimension is at least 3")
    signs = clock.polled(product((-1, 1), repeat=d))
    rows = [(a, ones - 1) for a in signs if (ones := a.count(1)) % 2 != parity]
    system = unscaled(rows, d, source="the parity inequalities")
    return labelled(system, established="proved by the theorem on parity sets, for d >= 3")


def permutahedron_facets(n: int) -> System:
    """Rado's rows: any k coordinates sum to at least 1 + ... + k, with equality for k = n."""
    subsets = (a for a in product((-1, 0), repeat=n) if 0 < a.count(0) < n)
    rows = [(a, sum(a) * (1 - sum(a)) // 2) for a in subsets]
    total = ((1,) * n, n * (n + 1) // 2)
    system = unscaled(rows, n, [total], source="the facets of the permutahedron")
    return labelled(system, established="proved by Rado's theorem")
