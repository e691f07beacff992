"""The constructions that have indexed rows, for a symbolic dimension or side."""

from __future__ import annotations

from collections.abc import Sequence
from itertools import islice
from math import isqrt
from typing import Any

from sympy import Eq, Function, Ge, IndexedBase, Integer, Le, Mod, S, Sum, Symbol, ceiling, sqrt

from relco.constructions.justification import is_real, squarefree
from relco.constructions.symbolic.system import SymbolicSystem
from relco.errors import InputError
from relco.geometry.exact.numbers import as_integer

x = IndexedBase("x")


class delta(Function):  # type: ignore[misc]
    """δ_j = √n - ⌊√n⌋, for the j-th squarefree n above 1."""

    @classmethod
    def eval(cls, j: Any) -> Any:
        if not j.is_Integer:
            return None
        n = next(islice(squarefree(), int(j) - 1, None))
        return sqrt(n) - isqrt(n)


def _indices(*parameters: Any) -> list[Any]:
    """Names for three indices that no parameter has."""
    taken = {str(symbol) for parameter in parameters for symbol in S(parameter).free_symbols}
    return [Symbol(name, integer=True) for name in "ijklmpqr" if name not in taken][:3]


def _size(value: Any, name: str) -> Any:
    return value if hasattr(value, "free_symbols") else Integer(as_integer(value, name, 0))


def _refuse(**options: Any) -> None:
    for name, value in options.items():
        if value is not None:
            raise InputError(f"with {name} the rows depend on the numbers, so give no symbol")


def cube(d: Any, max_coefficient: Any = None) -> SymbolicSystem:
    """Lemma 22 with b = 1."""
    _refuse(max_coefficient=max_coefficient)
    return long_box(d - 1, 1)


def long_box(ell: Any, b: Any) -> SymbolicSystem:
    """Lemma 22."""
    ell, b = _size(ell, "ell"), _size(b, "b")
    i, _, k = _indices(ell, b)

    def tail(first: Any) -> Any:
        return Sum(x[i] / (b + 1) ** i, (i, first, ell + 1))

    rows = [(Le(x[k], 1 + tail(k + 1)), (k, 1, ell)), Le(x[ell + 1], b), Ge(x[1] + tail(2), 0)]
    return SymbolicSystem(ell + 1, rows, source="Lemma 22")


def box(sides: Sequence[Any], offsets: Any = None, max_coefficient: Any = None) -> SymbolicSystem:
    """Theorem 23. A symbol counts as a long side, and the first long side takes all short ones."""
    _refuse(offsets=offsets, max_coefficient=max_coefficient)
    sizes = {j: _size(side, f"side {j}") for j, side in enumerate(sides, 1)}
    first, *others = (j for j, size in sizes.items() if size not in (1, 2))
    axes = [*(j for j, size in sizes.items() if size == 2), first]
    terms = [x[j] / sizes[first] ** power for power, j in enumerate(axes, 1)]
    rows = [Le(x[j], 1 + sum(terms[power:])) for power, j in enumerate(axes[:-1], 1)]
    rows += [Le(x[first], sizes[first] - 1), Ge(x[axes[0]] + sum(terms[1:]), 0)]
    rows += [row for j in others for row in (Ge(x[j], 0), Le(x[j], sizes[j] - 1))]
    rows += [Eq(x[j], 0) for j, size in sizes.items() if size == 1]
    return SymbolicSystem(Integer(len(sizes)), rows, source="Theorem 23")


def simplex(
    d: Any, field: str = "rational", within: Any = None, box: Any = None, trim: bool = False
) -> SymbolicSystem:
    """The facets, or with `within` Theorem 11."""
    if within is not None and box is None:
        return projection(d, within, field)
    _refuse(box=box, irrational_rows=is_real(field) or None)
    i = _indices(d)[0]
    rows = [(Ge(x[i], 0), (i, 1, d)), Le(Sum(x[i], (i, 1, d)), 1)]
    return SymbolicSystem(d, rows, source="the facets of the simplex")


def projection(d: Any, N: Any, field: str = "real") -> SymbolicSystem:
    """Theorem 11, for d >= 2."""
    d, N = _size(d, "the dimension"), _size(N, "N")
    (i, j, _), k, epsilon = _indices(d, N), ceiling(d / 2) + 1, 1 / (3 * N)
    small = Sum((delta(j) if is_real(field) else (2 * N + 1) ** -j) * x[k + j], (j, 1, d - k))
    last = Sum(x[j], (j, k, d))
    middle = Sum(x[j], (j, 2, k - 1)) + epsilon * Sum(x[j], (j, k + 1, d))
    rows = [
        Ge(x[1] + small, 0),
        (Ge(x[i + 1] + epsilon * x[k + i], 0), (i, 1, d - k)),
        (Ge(x[i + 1], 0), (i, d - k + 1, k - 2)),
        Le(small, last),
        Le(middle + (1 - epsilon) * (x[1] + last), 1),
    ]
    limits = [(Le(x[j], N), (j, k + 1, d)), (Ge(x[j], -N), (j, k + 1, d))]
    return SymbolicSystem(d, rows, within=limits, source="Theorem 11")


def crosspolytope(*arguments: Any, **options: Any) -> SymbolicSystem:
    """It has no indexed rows."""
    raise InputError(
        "Theorem 26 builds the rows for ◇_d from those for ◇_(d-1) or ◇_(d-2), with constants that "
        "depend on them, so the dimension must be an integer, not a symbol"
    )


def hypersimplex(d: Any, k: Any) -> SymbolicSystem:
    """The cyclic rows."""
    d, k = _size(d, "the dimension"), _size(k, "k")
    i, j, _ = _indices(d, k)
    row = Ge((2 ** (k + 1) - 1) * x[j] + Sum(2 ** (k - i) * (1 - x[j + i]), (i, 1, k)), 0)
    rows = [(row, (j, 1, d)), Eq(Sum(x[i], (i, 1, d)), k, evaluate=False)]
    return SymbolicSystem(d, rows, cyclic=True, source="cyclic rows")


def linear_orders(n: Any) -> SymbolicSystem:
    """Two rows for each pair of items."""
    i, j, k = _indices(n)
    pairs, paths = ((i, 1, n), (j, i + 1, n)), Sum(x[i, k] + x[k, j] - 1, (k, i + 1, j - 1))
    rows = [(Ge((j - i) * x[i, j], paths), *pairs), (Le((j - i) * (x[i, j] - 1), paths), *pairs)]
    return SymbolicSystem((x[i, j], *pairs), rows, source="two rows for each pair of items")


def even_parity(d: Any) -> SymbolicSystem:
    """A row for each odd corner s, for d >= 3."""
    i, s = _indices(d)[0], IndexedBase("s")
    distance = Sum(s[i] * (1 - x[i]) + (1 - s[i]) * x[i], (i, 1, d))
    is_odd = Eq(Mod(Sum(s[i], (i, 1, d)), 2, evaluate=False), 1, evaluate=False)
    return SymbolicSystem(d, [(Ge(distance, 1), (s, d), is_odd)], source="the parity inequalities")
