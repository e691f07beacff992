"""A certificate with every witness added: the file that the stand-alone checker reads."""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from fractions import Fraction
from itertools import chain, combinations, islice
from typing import Any

from relco.geometry.descriptions import Description
from relco.geometry.exact.surds import format_number
from relco.geometry.linear_programs.revised_simplex import minimize
from relco.geometry.points import Point, PointSet, dot
from relco.geometry.polyhedra.hull import facets, hull_progressions, outline
from relco.geometry.polyhedra.normaliz import most_facets
from relco.geometry.polyhedra.separation import Conflict, separate, threshold
from relco.geometry.systems.system import Row, System, integer_rows
from relco.proofs.certificate import PROOF_FORMAT, PROOF_VERSION, Certificate
from relco.proofs.evidence.bounded_rows import ListedRows
from relco.proofs.evidence.conflicts import Conflicts
from relco.proofs.evidence.covering import Covering, Trades
from relco.proofs.evidence.sections import AffineSection
from relco.proofs.evidence.theorems import Theorem, interior_weights
from relco.proofs.evidence.winding import Winding
from relco.proofs.export import branching, cliques, effort
from relco.proofs.problem import Problem, Rejected
from relco.proofs.refutation import refutation
from relco.proofs.relaxation import any_relaxation, has_plain_relaxation

# From dimension 3 on, a hull with at most this many lattice points is proved point by point. A
# larger one is proved facet by facet, which costs more where the faces are many.
_MOST_HULL_POINTS = 2000
# The work of finding, writing and checking one learnt clause, in the units of `effort`.
_CONFLICT_COST = 100


def write_out(certificate: Certificate) -> dict[str, Any]:
    """The proof of a certificate whose problem and lower bound have been confirmed.

    Raises:
        Rejected: If the system turns out to be wrong.
        LimitError: If the proof takes more than the `effort` allowed.
    """
    problem, system = certificate.problem, certificate.relaxation
    if isinstance(problem.given, Description):
        return _described(certificate)
    points, d = len(problem.points) + len(problem.against or ()), problem.points.dimension
    flat = problem.against is None and problem.points.affine_dimension < d
    effort.spend(points * d * (2 + flat * d // 20) + d**3 // 10, "the problem")
    if problem.against is None and not _is_hull(problem) and system is not None:
        # Refuse early: a tree has about as many nodes as X has points.
        effort.require(points * branching.node_cost(len(system), d) // 2, branching.PART)
    lower = _lower(certificate)
    proof = certificate.to_json()
    proof.update(format=PROOF_FORMAT, version=PROOF_VERSION if problem.is_unlisted else 1)
    proof["lower"] |= lower
    if system is not None:
        proof["upper"] |= _upper(problem, system)
    elif not has_plain_relaxation(problem):
        if problem.against is None:
            _allow_facets(problem.points)
        system = any_relaxation(problem)
        stated = {"bound": len(system), "system": system.to_json()}
        proof["any_relaxation"] = stated | _upper(problem, system)
    return proof


def _described(certificate: Certificate) -> dict[str, Any]:
    """The proof for a described set. Of a derivation, only the enumerations need witnesses."""
    proof = certificate.to_json()
    proof.update(format=PROOF_FORMAT, version=PROOF_VERSION)
    proof["lower"] |= _lower(certificate)
    steps = [dict(step) for step in (proof["upper"] or {}).get("derivation", ())]
    for step in steps:
        if step["lemma"] == "enumerated":
            step |= _upper(Problem(PointSet(step["points"])), System.from_json(step["system"]))
    if steps:
        proof["upper"]["derivation"] = steps
    return proof


def _lower(certificate: Certificate) -> dict[str, Any]:
    """The keys that the proof adds to the evidence."""
    problem, evidence, bound = certificate.problem, certificate.evidence, certificate.lower
    match evidence:
        case AffineSection(evidence=inner) if inner is not None:
            added = _lower(Certificate(evidence.section(problem), bound, inner, None))
            return {"evidence": evidence.to_json()["evidence"] | added}
        case Conflicts():
            effort.spend(
                len(evidence.conflicts) * (100 + 10 * problem.points.dimension),
                "the list of conflicts",
            )
            added = _separators(certificate, evidence.points)
            if bound > max(1, len(evidence.clique)):
                order = [list(point) for point in evidence.symmetry_order(bound - 1)]
                added |= {"order": order, "refutation": _refutation(evidence.cnf(bound - 1))}
            return added
        case ListedRows():
            rows = (2 * (problem.max_coefficient or 0) + 1) ** problem.points.dimension
            work = min(rows, 2_000_000) * (len(problem.points) + len(evidence.points)) // 8
            effort.spend(work, "the list of rows")
            return _separators(certificate, evidence.points)
        case Winding():
            points = [view[0] for view in evidence.views]
            return {"axes": _axes(*evidence.views[0])} | _separators(certificate, points)
        case Trades():
            return {"partners": cliques.partners(problem, evidence)}
        case Covering():
            return {"stars": cliques.star_trees(problem, evidence, bound)}
        case Theorem(name="interior-point", point=point) if point is not None:
            weights = interior_weights(point, problem.points) or []
            X = [list(x) for x in problem.points]
            return {"x_points": X, "x_weights": list(map(format_number, weights))}
    return {}


def _refutation(cnf: list[list[int]]) -> list[list[list[int]]]:
    part = "the refutation of the colouring"
    effort.spend(20 * len(cnf), part)
    steps = refutation(cnf, lambda conflicts: effort.spend(conflicts * _CONFLICT_COST, part))
    if steps is None:
        raise Rejected("the conflicts can be coloured")
    return list(map(list, steps))


def _axes(y: Point, u: Point, v: Point) -> list[int]:
    """Two coordinates in which the path from u through y to v turns left."""
    for i, j in combinations(range(len(y)), 2):
        if turn := (y[i] - u[i]) * (v[j] - y[j]) - (y[j] - u[j]) * (v[i] - y[i]):
            return [i, j] if turn > 0 else [j, i]
    raise AssertionError("the tangents of a confirmed winding are not parallel")


def _separators(certificate: Certificate, points: Sequence[Point]) -> dict[str, Any]:
    """Valid rows which show that the points lie outside conv(X), where X is given as a hull."""
    problem, system = certificate.problem, certificate.relaxation
    if problem.against is not None or not _is_hull(problem):
        return {}
    if system is not None and system.is_rational:
        return {"separators": _rows_to_json(integer_rows(system)[0])}
    rows: list[Row] = []
    for y in points:
        effort.spend(20 * len(problem.points) * len(y), "the list of separators")
        if all(dot(a, y) <= b for a, b in rows):
            row = separate(problem.points, [y])
            assert not isinstance(row, Conflict)
            rows.append(row)
    return {"separators": _rows_to_json(rows)}


def _upper(problem: Problem, system: System) -> dict[str, Any]:
    """The keys that the proof adds to a system."""
    X, d = problem.points, problem.points.dimension
    if not system.is_rational:
        return {}
    points = len(X) + len(problem.against or ())
    effort.spend(len(system) * d * (2 + points // 500), "the system")
    if problem.against is not None and problem.box is None:
        return {}
    rows = [(a, threshold((a, b), problem.epsilon) - 1) for a, b in _all_rows(system)]
    rows += integer_rows(problem.box)[0] if problem.box else []
    if not _is_hull(problem):
        return {"tree": branching.tree_of_solutions(rows, X, d)}
    if d > 2:
        lines = hull_progressions(X)
        inside = list(islice(chain.from_iterable(p.points() for p in lines), _MOST_HULL_POINTS + 1))
        if len(inside) <= _MOST_HULL_POINTS:
            added = [_convex_combination(point, X) for point in inside if point not in X]
            return {"hull_points": added, "tree": branching.tree_of_solutions(rows, {*inside}, d)}
    _allow_facets(X)
    # In this order, the edges of a polygon follow one another.
    sides = sorted(_all_rows(facets(X)), key=lambda row: _angle(row[0]))
    effort.spend(len(sides) * (len(X) + 2**X.affine_dimension * len(sides) // 8), "the hull")
    return {"facets": _rows_to_json(sides), "trees": branching.trees_beyond_facets(rows, sides, d)}


def _is_hull(problem: Problem) -> bool:
    """Whether X may have points that are not listed. A set of 0/1 points is lattice-convex."""
    return problem.hull and not all(map({0, 1}.issuperset, problem.points))


def _allow_facets(X: PointSet) -> None:
    """Refuse to compute a hull that may have far too many facets."""
    effort.require(min(most_facets(len(outline(X)), X.dimension), 4**X.dimension), "the hull")


def _all_rows(system: System) -> list[Row]:
    """The inequalities, then each equation as <=, then each as >=."""
    rows, equations = integer_rows(system)
    return [*rows, *equations, *map(branching.opposite, equations)]


def _angle(a: Point) -> tuple[bool, Fraction]:
    """A key that grows with the angle of the first two coordinates."""
    s, t = (*a, 0)[:2]
    return t < 0, Fraction(s if t < 0 else -s, abs(s) + abs(t) or 1)


def _convex_combination(point: Point, X: PointSet) -> dict[str, Any]:
    effort.spend(len(X) * len(point) ** 2, "the hull")
    weights = minimize([(*x, 1) for x in X], (*point, 1)).weights
    return {
        "points": [list(X[j]) for j in weights],
        "weights": list(map(format_number, weights.values())),
    }


def _rows_to_json(rows: Iterable[Row]) -> dict[str, Any]:
    listed = list(rows)
    return {"A": [list(a) for a, _ in listed], "b": [b for _, b in listed]}
