"""`construct`: the shortest closed form that is known for a set."""

from __future__ import annotations

from relco.bounds.bound import quantity_of
from relco.bounds.invariants import Invariants
from relco.bounds.theorems.known import best_lower
from relco.bounds.theorems.table import Needs, shortest
from relco.constructions.calculus import steps
from relco.errors import InputError, LimitError
from relco.geometry.arguments import as_given
from relco.geometry.exact.numbers import as_integer
from relco.geometry.points import Points
from relco.geometry.systems.system import System, labelled
from relco.proofs.certificate import Certificate, certify
from relco.proofs.problem import Problem
from relco.support.arguments import Field

# A system from outside the calculus carries the list of X as its derivation up to so many entries.
_MOST_ENUMERATED = 20_000


def construct(
    X: Points, *, field: Field = "rational", max_coefficient: int | None = None
) -> System:
    """The shortest relaxation of X that a construction gives, with no search.

    Among equally short ones it has the smallest entries. A described set is not listed unless it is
    small, and a listed one is recognised as a product, a join, a 2-SAT set or a threshold set.
    Where no lemma applies, the answer is the facets of conv(X).

    Args:
        X: A lattice-convex set, as points, a description or a name such as "matchings:20".
        field: "rational", or "real" to allow square roots.
        max_coefficient: Allow only integer coefficients of at most this size.

    Returns:
        The system. Its `derivation` lets `relco.check` confirm it without listing X.

    Raises:
        InputError: If X is malformed or not lattice-convex, or no construction obeys the bound.
        LimitError: If the system would be too large.

    Examples:
        >>> system = construct("knapsack:4,9,5:11")
        >>> len(system), [step["lemma"] for step in system.derivation]
        (4, ['cyclic', 'restate'])
        >>> len(construct("product(matchings:12, cube:40)"))
        107
    """
    quantity_of(field)
    if max_coefficient is not None:
        max_coefficient = as_integer(max_coefficient, "the largest coefficient", 1)
    invariants = Invariants(X, False, max_coefficient)
    system = shortest(invariants, field, Needs.CONVEXITY)
    if system is None and max_coefficient is not None:
        raise InputError(f"no construction for X has entries of at most {max_coefficient}")
    if system is None:
        raise LimitError("every construction for X has too many rows")
    if system.derivation is None and invariants.size * system.dimension <= _MOST_ENUMERATED:
        return labelled(system, derivation=steps.enumerated(system, invariants.points).steps)
    return system


def certified(X: Points, system: System, field: Field, max_coefficient: int | None) -> Certificate:
    """The certificate for a constructed system, with the best lower bound that needs no search."""
    field = field if max_coefficient is None else "rational"
    problem = Problem(as_given(X), field=field, max_coefficient=max_coefficient)
    return certify(problem, *best_lower(problem.given, field), system)
