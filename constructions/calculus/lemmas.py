"""The lemmas of the calculus, for a set of one's own."""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Sequence
from functools import partial
from math import ceil, lcm
from typing import Any

from relco.constructions.calculus import steps
from relco.constructions.calculus.plans import cyclic_plans
from relco.errors import InputError
from relco.geometry import sets
from relco.geometry.descriptions import Description, Form, Image, Listed, Solutions
from relco.geometry.descriptions.forms import combination, to_json, variable
from relco.geometry.enumeration.solutions import solutions
from relco.geometry.linear_programs.revised_simplex import minimize
from relco.geometry.points import Point, Points, PointSet, format_point
from relco.geometry.polyhedra.hull import lattice_points
from relco.geometry.systems.system import (
    System,
    SystemLike,
    as_system,
    from_rows,
    integer_rows,
)
from relco.proofs.lemmas import absorption
from relco.proofs.lemmas.absorption import Pair
from relco.proofs.lemmas.claim import Claim
from relco.proofs.lemmas.derivation import Derived, apply


def absorb(system: SystemLike, row: tuple[Iterable[int], int]) -> System:
    """One more inequality at no cost in rows: each row r >= 0 becomes M r + u >= 0.

    Args:
        system: Integer rows with finitely many integer solutions X. They must be tight: at each
            point of X, one of them holds with equality.
        row: The inequality a·x <= b as (a, b), whose slack is u. Some point of X must satisfy it.

    Returns:
        As many rows as before, for the points of X that satisfy the inequality.

    Raises:
        InputError: If a hypothesis fails. The message has a point that shows it.

    Examples:
        >>> print(absorb(([[-1], [1]], [0, 1]), ([1], 0)))
        -x1 <= 0
        3 x1 <= 2
    """
    base = _premise(system)
    X, rows = base.claim.set, base.claim.rows
    (u,) = _forms(_one_row(row, X.dimension))
    _require_tight(base.claim)
    if base.claim.equations:
        raise InputError("the system has equations; absorb the row in coordinates of their flat")
    if not isinstance(X, Listed | Solutions):
        base = steps.enumerated(base.claim.system(), X.listed())
        X, rows = base.claim.set, base.claim.rows
    point = next((x for x in _some_points(X) if u(x) >= 0), None)
    if point is None:
        raise InputError("no solution of the system satisfies the new row")
    d = X.dimension
    columns = [tuple(-a for a in r.row(d)[0]) for r in rows]
    bound = minimize(columns, u.row(d)[0], [r.constant + 1 for r in rows])
    scale = lcm(*(weight.denominator for weight in bound.weights.values()))
    return apply(
        "absorb",
        base,
        row=u.to_json(),
        M=to_json(1 + ceil(u.constant + bound.value)),
        scale=to_json(scale),
        multipliers=[to_json(int(scale * bound.weights.get(i, 0))) for i in range(len(rows))],
        point=list(map(to_json, point)),
    ).system("absorption")


def triangular(pairs: SystemLike, further: tuple[Iterable[int], int] | None = None) -> System:
    """d + 1 rows for a triangular system in d variables, with one further row at no cost.

    Args:
        pairs: 2d integer rows, in any order. For each j, two of them end in x_j, and bound it from
            below and from above. At each solution of the first j pairs, one row of pair j must hold
            with equality. The last pair need not, unless there is a further row.
        further: An inequality a·x <= b, as (a, b).

    Returns:
        A relaxation of the integer solutions of all these rows.

    Raises:
        InputError: If a hypothesis fails. The message has a point that shows it.

    Examples:
        >>> square = [[-1, 0], [1, 0], [0, -1], [0, 1]], [0, 1, 0, 1]
        >>> print(triangular(square))
        3 x1 + x2 <= 4
        -3 x1 + x2 <= 1
        -x2 <= 0
    """
    system = as_system(pairs)
    d, forms = system.dimension, _forms(system)
    more = [] if further is None else _forms(_one_row(further, d))
    by_side = {(j, a > 0): form for form in forms for j, a in form.terms[-1:]}
    for j, is_lower in ((j, is_lower) for j in range(d) for is_lower in (True, False)):
        if (j, is_lower) not in by_side:
            side = "below" if is_lower else "above"
            raise InputError(f"no row ends in {system.names[j]} and bounds it from {side}")
    if len(forms) > 2 * d or system.C:
        raise InputError(f"a triangular system in {d} variables is exactly {2 * d} inequalities")
    ordered = [(by_side[j, True], by_side[j, False]) for j in range(d)]
    box = absorption.ranges(ordered)
    point = _a_solution(ordered, more)
    doubtful = [j for j in range(d - (not more)) if not absorption.vanishes(ordered[j], box)]
    for j in doubtful:
        earlier = [form for pair in ordered[:j] for form in pair]
        slack = [combination((1, form), constant=-1) for form in ordered[j]]
        for x in solutions(from_rows([form.row(j + 1) for form in (*earlier, *slack)], j + 1)):
            raise InputError(
                f"neither row of pair {j + 1} holds with equality at {format_point(x)}"
            )
    if not doubtful:
        return steps.triangular(ordered, more, point).system("a triangular system")
    # Intervals do not show what the enumeration did, so the step lists the solutions.
    X = Solutions(box, [*forms, *more]).listed()
    rows = [row.row(d) for row in absorption.absorbed_rows(ordered, more)]
    return steps.enumerated(from_rows(rows, d), X).system("a triangular system")


def cyclic(X: Points) -> System:
    """The cyclic rows: d + 1 rows with short entries, for a knapsack set with conflicts.

    Args:
        X: A described 0/1 set, or its name, with pairwise conflicts and one further row. After
            complementing some variables, every coefficient must be positive.

    Returns:
        The relaxation. If the further row is an equation, it has d rows.

    Raises:
        InputError: If the set is not of this kind.

    Examples:
        >>> print(cyclic("knapsack:1,1,1:1"))
        -3 x1 + x2 <= 1
        -3 x2 + x3 <= 1
        x1 - 3 x3 <= 1
        x1 + x2 + x3 <= 1
    """
    described = sets.describe(X)
    if not isinstance(described, Solutions) or described.split is None:
        raise InputError(
            "the set must be given by rows in 0/1 variables: see sets.binary_solutions"
        )
    for plan in sorted(cyclic_plans(described), key=lambda plan: plan[:2]):
        return plan.build().system(plan.name)
    raise InputError("the set has no row, or some variable occurs in its rows with both signs")


def tight_product(first: SystemLike, second: SystemLike) -> System:
    """A relaxation of X × Y with one row fewer than its factors have together.

    Args:
        first: A relaxation of X.
        second: A relaxation of Y. One of the two must be tight: its rows are integer rows, and at
            each of its solutions one of them holds with equality.

    Returns:
        The relaxation.

    Raises:
        InputError: If neither is tight. The message has a point that shows it.

    Examples:
        >>> from relco.constructions import crosspolytope, simplex
        >>> len(tight_product(crosspolytope(5), simplex(3)))
        9
    """
    left, right = _premise(first), _premise(second)
    if not left.claim.is_tight:
        _require_tight(right.claim)
    return (steps.tight_product(left, right) or apply("product", left, right)).system("a product")


def prism(system: SystemLike) -> System:
    """A relaxation of X × {0, 1} with one more row than one of X.

    Args:
        system: A relaxation of X, which may have square roots.

    Returns:
        The relaxation, with the new coordinate last.

    Raises:
        InputError: If the system has no integer solution, or infinitely many.

    Examples:
        >>> print(prism(([[-1], [1]], [0, 4])))
        -x1 - 5 x2 <= 0
        x1 <= 4
        -x1 + 5 x2 <= 5
    """
    return steps.prisms(_premise(system), 1).system("a prism")


def pyramid(system: SystemLike, apex: Iterable[int] | None = None) -> System:
    """A relaxation of X × {0} with the apex (v, 1), with one more row than one of X.

    Args:
        system: A relaxation of X, which may have square roots.
        apex: The point v. By default it is 0.

    Returns:
        The relaxation, with the new coordinate last.

    Raises:
        InputError: If the system has no integer solution, or infinitely many.

    Examples:
        >>> print(pyramid(([[-1], [1]], [0, 4])))
        -x1 <= 0
        x1 + 4 x2 <= 4
        -x2 <= 0
    """
    whole = steps.join(_premise(system), None)
    if apex is not None:
        d = whole.claim.set.dimension - 1
        (v,) = PointSet([apex], d)
        forms = [*(Form.of({j: 1, d: v[j]}) for j in range(d)), variable(d)]
        whole = steps.image(whole, Image(whole.claim.set, forms))
    return whole.system("a pyramid")


def join(first: SystemLike, second: SystemLike) -> System:
    """A relaxation of the points (x, 0, 0) and (0, y, 1), with the rows of both sets and no more.

    Args:
        first: A relaxation of X, which may have square roots.
        second: A relaxation of Y. A set of a single point costs one row.

    Returns:
        The relaxation.

    Raises:
        InputError: If a system has no integer solution, or infinitely many.

    Examples:
        >>> from relco.constructions import simplex
        >>> len(join(simplex(5, field="real"), simplex(5, field="real")))
        10
    """
    return steps.join(_premise(first), _premise(second)).system("a join")


def _premise(given: SystemLike) -> Derived:
    """A system with its derivation. Without one, X is the list of its integer solutions."""
    system = as_system(given)
    if system.within is not None or system.against is not None or system.partial:
        raise InputError("the lemma needs a relaxation in all of Z^d, and this one has a range")
    return steps.derived(system, partial(_solutions, system))


def _solutions(system: System) -> PointSet:
    if not (X := lattice_points(system)):
        raise InputError("the system has no integer solution")
    return X


def _some_points(X: Description) -> Iterator[Point]:
    yield from X.independent_points()
    yield from X.listed()


def _require_tight(claim: Claim) -> None:
    if claim.is_tight:
        return
    if not claim.system().is_rational:
        raise InputError("tight rows are integer rows, and these have square roots")
    for x in _some_points(claim.set):
        if all(row(x) for row in claim.rows):
            raise InputError(
                f"the rows are not tight: none holds with equality at {format_point(x)}"
            )
    raise InputError("the derivation does not show that the rows are tight: pass them as (A, b)")


def _a_solution(pairs: Sequence[Pair], further: Sequence[Form]) -> Point:
    """The greedy solution if there is one, and otherwise one from an enumeration."""
    rows, x = [*(form for pair in pairs for form in pair), *further], [0] * len(pairs)
    for j, (low, _) in enumerate(pairs):
        x[j] = -(low(x) // low.terms[-1][1])
    if all(row(x) >= 0 for row in rows):
        return tuple(x)
    for point in solutions(from_rows([row.row(len(x)) for row in rows], len(x))):
        return point
    raise InputError("the rows have no integer solution")


def _one_row(row: Any, d: int) -> System:
    if not isinstance(row, tuple | list) or len(row) != 2:
        raise InputError("an inequality a·x <= b is given as the pair (a, b)")
    return System([row[0]], [row[1]], dimension=d)


def _forms(system: System) -> list[Form]:
    return [Form.from_row(a, b) for a, b in integer_rows(system)[0]]
