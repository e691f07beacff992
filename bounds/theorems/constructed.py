"""The upper bounds from constructions, for the sets that are recognised by name.

Each rule counts the rows at once. The rows themselves are built only if the witness is asked for.
"""

from __future__ import annotations

from collections.abc import Callable, Iterator
from functools import partial

from relco import constructions
from relco.bounds.bound import OURS, PAPER, Bound, Quantity, Upper, given
from relco.bounds.invariants import Invariants
from relco.constructions import boxes, families
from relco.constructions.crosspolytopes.crosspolytope import fewest_rows
from relco.constructions.crosspolytopes.free_sums import best_parts, bounded_crosspolytope
from relco.constructions.crosspolytopes.small_cases import HIGHEST_DIMENSION
from relco.constructions.simplices.irrational import cheapest_blocks
from relco.constructions.simplices.lexicographic import rows_needed
from relco.geometry.shapes import MAX_DIMENSION
from relco.geometry.systems.system import System

#: A bound on rc_□ has a system for every finite range. Its witness is the one for this range.
WITNESS_RANGE = 10
#: The bound on the entries of the Hadamard construction. It is harmless to a solver, and is large
#: enough to shrink all columns that need it, which gives d + 1 rows for the best dimensions.
SMALL_ENTRY = 32

_APRILE = "Aprile, Averkov, Di Summa and Hojny"
_LOGARITHMIC = f"{OURS}; the order is due to Averkov, Keil and Weltge"


def by_box(X: Invariants) -> Iterator[Upper]:
    """Lemma 22 and Theorem 23."""
    if X.family == "box":
        size, build = boxes.fewest_rows(X.sides), partial(constructions.box, X.sides)
        yield _mapped(X, "rc_Q", size, "the construction for boxes", box_source(X.sides), build)


def box_source(sides: tuple[int, ...]) -> str:
    """The result of the paper that covers a box with these sides."""
    return f"{PAPER}, " + ("Theorem 23" if max(sides) > 2 else "Lemma 22")


def by_lifting(X: Invariants) -> Iterator[Upper]:
    """Theorem 26."""
    if X.family == "crosspolytope":
        k = X.dimension
        reason = "a simplex round the crosspolytope" if k != 2 else "the facets of conv(X)"
        source = f"{PAPER}, Theorem 26" if k != 2 else ""
        build = partial(constructions.crosspolytope, k)
        yield _mapped(X, "rc_Q", fewest_rows(k), reason, source, build)


def by_hadamard_matrices(X: Invariants) -> Iterator[Upper]:
    """A crosspolytope with small entries. It never beats Theorem 26, but a solver can use it.

    The dimensions of the stored small cases are left out, since a search starts from this table.
    """
    if X.family == "crosspolytope" and HIGHEST_DIMENSION < X.dimension <= MAX_DIMENSION:
        parts = best_parts(X.dimension, SMALL_ENTRY)
        size, entry = sum(part.rows for part in parts), max(part.entry for part in parts)
        build = partial(constructions.crosspolytope, X.dimension, max_coefficient=SMALL_ENTRY)
        reason = f"the construction for crosspolytopes with entries of at most {entry}"
        yield _mapped(X, "rc_Q", size, reason, OURS, build)


def by_small_entries(X: Invariants) -> Iterator[Upper]:
    """A box or a crosspolytope, if the entries are bounded."""
    if X.max_coefficient is None or X.family not in ("box", "crosspolytope"):
        return
    if X.sides:
        system = constructions.box(X.sides, max_coefficient=X.max_coefficient)
    else:
        # The small cases are results of the search, which must not be handed its own answer.
        stored = X.dimension > HIGHEST_DIMENSION
        system = bounded_crosspolytope(X.dimension, X.max_coefficient, stored)
    reason = f"the construction with entries of at most {X.max_coefficient}"
    yield _mapped(X, "rc_Q", len(system), reason, OURS, partial(given, system))


def by_simplex_facets(X: Invariants) -> Iterator[Upper]:
    """Δ_d has d + 1 facets."""
    if X.family == "simplex":
        build = partial(constructions.simplex, X.dimension)
        yield _mapped(X, "rc_Q", X.dimension + 1, "the facets of a simplex", "", build)


def by_projection(X: Invariants) -> Iterator[Upper]:
    """Theorem 11, which is also known as Theorem 13."""
    if X.family == "simplex" and (d := X.dimension) >= 4:
        reason = "an irrational projection serves within any finite range"
        build = partial(constructions.simplex, d, field="real", within=WITNESS_RANGE)
        yield _mapped(X, "rc_box", (d + 1) // 2 + 2, reason, f"{PAPER}, Theorem 11", build)


def by_lexicographic_rows(X: Invariants) -> Iterator[Upper]:
    """rc_□(Δ_d) is at most of order log d / log log d."""
    if X.family == "simplex" and (d := X.dimension) >= 4:
        reason = "the lexicographic construction serves within any box"
        build = partial(constructions.simplex, d, box=WITNESS_RANGE)
        yield _mapped(X, "rc_box", rows_needed(d), reason, OURS, build)


def by_square_roots(X: Invariants) -> Iterator[Upper]:
    """rc(Δ_d) is at most of order log d, by the cheapest join of blocks with square roots."""
    if X.family == "simplex" and (d := X.dimension) >= 5:
        blocks = [kind for kind, _ in cheapest_blocks(d + 1)]
        reason = " and ".join(dict.fromkeys(kind.name for kind in blocks)) + ", with square roots"
        source = _APRILE if d == 5 else _LOGARITHMIC if d > 17 else OURS
        build = partial(constructions.simplex, d, field="real")
        yield _mapped(X, "rc", sum(kind.rows for kind in blocks), reason, source, build)


def by_family(X: Invariants) -> Iterator[Upper]:
    """The parity sets and the permutahedra."""
    n = X.points.dimension
    if X.is_parity_class:
        reason = "a row for each 0/1 point of the other parity, and no bounds"
        build = partial(families.parity_relaxation, n, sum(X.points[0]) % 2)
        yield Bound("rc_Q", 2 ** (n - 1), "theorem", reason, OURS, build)
    elif X.is_permutahedron:
        build = partial(families.permutahedron_facets, n)
        yield Bound("rc_Q", 2**n - 2, "theorem", "the facets of the permutahedron", "Rado", build)


def _mapped(
    X: Invariants,
    quantity: Quantity,
    value: int,
    reason: str,
    source: str,
    build: Callable[[], System],
) -> Upper:
    """The bound of a construction for the standard shape. Its witness is mapped onto X."""
    return Bound(quantity, value, "theorem", reason, source, partial(_onto, X, build))


def _onto(X: Invariants, build: Callable[[], System]) -> System:
    system = build()
    assert X.shape is not None
    return X.shape.carry(system)
