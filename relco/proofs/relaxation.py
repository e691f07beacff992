"""Whether a problem has a meaning, whether it has a relaxation, and whether a system is one."""

from __future__ import annotations

from dataclasses import replace

import numpy as np

from relco.errors import Undecided
from relco.geometry.descriptions import Description, Listed, leaves
from relco.geometry.points import PointSet, format_point
from relco.geometry.polyhedra.hull import facets, missing_point, outline
from relco.geometry.polyhedra.separation import Conflict, separate, support, threshold, uncut
from relco.geometry.systems.system import Row, System, from_rows, integer_rows
from relco.geometry.truth_tables import MAX_BITS, truth_table
from relco.proofs.check import check, enumerate_step
from relco.proofs.games import Rules, difference
from relco.proofs.lemmas.derivation import replay, states
from relco.proofs.problem import Problem, Rejected
from relco.proofs.stars import Stars
from relco.support import clock


def confirm_problem(problem: Problem) -> None:
    """Check that the problem states a quantity, or raise `Rejected`."""
    X, Y = problem.given, problem.against
    if problem.max_coefficient is not None and (problem.epsilon or problem.field == "real"):
        raise Rejected("rows with a largest coefficient are integral, and have no margin")
    shared = None if Y is None else next((point for point in X if point in Y), None)
    if shared is not None:
        raise Rejected(f"the point {format_point(shared)} is in both X and Y")
    if (box := problem.box) is not None:
        is_stated = Y is not None and not problem.hull and box.is_rational and len(box)
        if (
            not is_stated
            or box.dimension != X.dimension
            or not all(x in box for x in (*X, *(Y or ())))
        ):
            raise Rejected("X and Y must lie in the box")
    if problem.game is not None:
        _confirm_coalitions(problem, problem.game)
    elif problem.monotone:
        _confirm_game(problem)
    if problem.hull and Y is not None:
        # X has points that are not listed, and Y must avoid those too.
        any_relaxation(replace(problem, epsilon=None))


def _confirm_coalitions(problem: Problem, game: Rules) -> None:
    """The points of X win by the rules, and those of Y lose."""
    X, Y = problem.points, problem.against
    if not problem.monotone or Y is None or problem.epsilon or problem.hull or problem.box:
        raise Rejected("a game by rules is monotone, and has a Y, no margin, no hull and no box")
    if any(len(rule.weights) != X.dimension for rule in game.rules()):
        raise Rejected("a rule has the wrong number of weights")
    for point in (*X, *Y):
        if not {0, 1}.issuperset(point) or game.wins(point) != (point in X):
            raise Rejected(
                f"{format_point(point)} is no {'winning' if point in X else 'losing'} coalition"
            )


def _confirm_game(problem: Problem) -> None:
    """Every coalition contains one of X, or lies in one of Y, and none does both."""
    X, Y, n = problem.points, problem.against, problem.points.dimension
    if Y is None:
        raise Rejected("a simple game needs its losing coalitions")
    if problem.epsilon or problem.hull:
        raise Rejected("a simple game has no margin, and is not a hull")
    inside, outside = (truth_table(X), truth_table(Y)) if n <= MAX_BITS else (None, None)
    if inside is None or outside is None:
        raise Rejected(f"a simple game lies in {{0,1}}^n, for n up to {MAX_BITS}")
    winning, losing = Stars(inside).beyond(0)[0], Stars(outside).beyond(2**n - 1)[0]
    for vertex in np.flatnonzero(winning == losing)[-1:].tolist():
        coalition = format_point(map(int, f"{vertex:0{n}b}"))
        if winning[vertex]:
            raise Rejected(f"this is no simple game: the coalition {coalition} both wins and loses")
        raise Rejected(f"Y lacks the maximal losing coalition {coalition}")


def has_plain_relaxation(problem: Problem) -> bool:
    """Whether a relaxation exists for a reason that needs no witness.

    A hull is lattice-convex. So is a set of 0/1 points, and every other lattice point is at
    l1-distance 1 or more from its hull.
    """
    X, Y, epsilon = problem.points, problem.against, problem.epsilon
    if problem.hull and Y is None and not epsilon:
        return True
    return (epsilon or 0) <= 1 and all(map({0, 1}.issuperset, X))


def confirm_existence(problem: Problem) -> None:
    """Check that some relaxation exists, or raise `Rejected`. Otherwise every bound would hold."""
    if isinstance(problem.given, Description):
        # Every operation keeps a set lattice-convex, and the solutions of rows are so.
        for _, leaf in leaves(problem.given):
            if isinstance(leaf, Listed) and leaf.dimension:
                confirm_existence(Problem(leaf.points))
        return
    if has_plain_relaxation(problem):
        return
    if problem.against is not None:
        any_relaxation(problem)
    elif not problem.hull and (point := missing_point(problem.points)) is not None:
        raise Rejected(f"no relaxation exists: {format_point(point)} lies in conv(X), but not in X")
    elif problem.epsilon:
        try:
            confirm_relaxation(problem, any_relaxation(problem))
        except Rejected:
            raise Rejected("no relaxation exists: the margin is too large") from None


def any_relaxation(problem: Problem) -> System:
    """A system that is a relaxation if there is one at all, with any number and size of rows."""
    X, Y, epsilon = problem.points, problem.against, problem.epsilon
    if Y is None and not epsilon:
        return facets(X)
    corners, d = outline(X), X.dimension
    if Y is None:
        # The facets of X + ε◇ cut off, by the margin, every point that any row does.
        assert epsilon is not None
        p, q = epsilon.numerator, epsilon.denominator
        widened = PointSet(
            tuple(q * value + step * (i == j) for i, value in enumerate(x))
            for x in corners
            for j in range(d)
            for step in (p, -p)
        )
        return from_rows([support(a, corners) for a, _ in integer_rows(facets(widened))[0]], d)
    rows: list[Row] = []
    left = Y.to_numpy()
    while len(left):
        clock.tick()
        y = tuple(left[0].tolist())
        if isinstance(row := separate(corners, [y], epsilon), Conflict):
            how = "is too close to" if epsilon else "lies in"
            raise Rejected(f"no relaxation exists: the point {format_point(y)} of Y {how} conv(X)")
        rows.append(row)
        left = left[uncut([row], left, epsilon)]
    return from_rows(rows, d)


def confirm_relaxation(problem: Problem, system: System) -> None:
    """Check that the system is one of those that the problem counts, or raise `Rejected`.

    Raises:
        Undecided: If `relco.check` cannot decide it.
    """
    X, Y, epsilon = problem.given, problem.against, problem.epsilon
    confirm_form(problem, system)
    if problem.game is not None:
        if (found := difference(problem.game, Rules.of_system(system), X.dimension)) is not None:
            raise Rejected(f"the rules differ from the game on the coalition {format_point(found)}")
        return
    if isinstance(X, Description) and system.derivation is not None and Y is None and not epsilon:
        claim = replay(system.derivation, enumerate_step)
        if claim.set != X or not states(claim, system):
            raise Rejected(
                f"the derivation ends with another {'system' if claim.set == X else 'set'}"
            )
        return
    # The rows alone have to be a relaxation, whatever range the file notes beside them.
    _confirm_solutions(problem, replace(system, bounds=None) if system.bounds else system)
    if problem.box is not None:
        inside = [(row[0], threshold(row, epsilon) - 1) for row in integer_rows(system)[0]]
        whole = from_rows([*inside, *integer_rows(problem.box)[0]], X.dimension)
        _confirm_solutions(Problem(X), whole)
    elif epsilon:
        rows = integer_rows(system)[0]
        if Y is None:
            # The lattice points in the interior of the ε-relaxation.
            widened = [(row[0], threshold(row, epsilon) - 1) for row in rows]
            _confirm_solutions(problem, from_rows(widened, X.dimension))
        elif len(left := uncut(rows, Y.to_numpy(), epsilon)):
            raise Rejected(f"no row cuts off {format_point(Y[int(left[0])])} by the margin")


def confirm_form(problem: Problem, system: System) -> None:
    """Check that the problem allows rows of this kind, or raise `Rejected`."""
    d, epsilon, limit = problem.given.dimension, problem.epsilon, problem.max_coefficient
    if system.dimension != d:
        raise Rejected(f"the system has dimension {system.dimension}, not {d}")
    if system.within is not None:
        raise Rejected("the system is a relaxation only within a range")
    if system.C and (problem.against is not None or epsilon):
        raise Rejected("the system has equations, which are not free here")
    if not system.is_rational and (problem.field == "rational" or epsilon or problem.monotone):
        raise Rejected("the system has irrational coefficients")
    if problem.monotone and any(value > 0 for row in system.A for value in row):
        raise Rejected("the system has a negative weight")
    if limit is not None and not all(-limit <= value <= limit for a in system.A for value in a):
        raise Rejected(f"the system has a coefficient that is no integer of size at most {limit}")


def _confirm_solutions(problem: Problem, system: System) -> None:
    verdict = check(problem.given, system, against=problem.against, hull=problem.hull)
    if verdict.valid is None:
        clock.tick()
        raise Undecided(verdict.reason)
    if not verdict.valid:
        raise Rejected(f"the system is wrong: {verdict.reason}")
