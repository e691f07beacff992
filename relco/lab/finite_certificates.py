"""The algorithm from the proof of Conjecture 10: an optimal relaxation in Z^3, and a finite Y."""

from __future__ import annotations

from relco.bounds.dimension_three import four_facet_certificate
from relco.bounds.width_one import UnderASegment, explicit_rows, thin_directions
from relco.geometry.enumeration.solutions import solutions_outside
from relco.geometry.observer_sets.observers import observers, require_lattice_convex
from relco.geometry.points import Point, PointSet
from relco.geometry.polyhedra.hull import facets, hull_points
from relco.geometry.systems.system import System, from_rows, integer_rows
from relco.proofs.certificate import Certificate
from relco.proofs.problem import Evidence, Problem
from relco.search.solve import solve
from relco.support import clock

# So many observers that a system misses join Y at once.
_NEW_OBSERVERS = 8


def certificate_of(X: PointSet) -> Certificate:
    """For a full-dimensional X in Z^3, a relaxation with k rows and conflicts that need k."""
    require_lattice_convex(X)
    rows = explicit_rows(X)
    known = facets(X) if rows is None else from_rows(rows, 3, source="a set of width one")
    system, evidence = (
        (known, None) if len(known) == 4 else _by_observers(X, known, rows is not None)
    )
    if len(system) == 4:
        evidence = four_facet_certificate(X).evidence
    assert evidence is not None
    return Certificate(Problem(X, field="real"), len(system), evidence, system)


def _by_observers(X: PointSet, known: System, is_optimal: bool) -> tuple[System, Evidence]:
    """Separate X from ever more observers. All but finitely many are far, and then rows change."""
    case = UnderASegment.of(X)
    Y = set(case.near_observers() if case else ())
    if is_optimal:
        # In Case 2 the observers of the polygon suffice.
        (z,) = thin_directions(X)
        polygon = max(([x for x in X if z(x) == t] for t in (0, 1)), key=len)
        Y.update(observers(polygon))
    system = from_rows([], 3)
    while True:
        if Y:
            result = solve(X, sorted(Y), method="colouring").raise_if_interrupted()
            clock.tick()
            assert result.value is not None and result.relaxation is not None
            evidence, rows = result.certificate.evidence, integer_rows(result.relaxation)[0]
            if result.value == len(known):
                return known, evidence
            system = from_rows((case and case.rewritten(rows)) or rows, 3, source="search")
        if not (missed := solutions_outside(X, system, _NEW_OBSERVERS)):
            return system, evidence
        Y.update(_observer(X, point) for point in missed)


def _observer(X: PointSet, point: Point) -> Point:
    """An observer in the hull of X and the point. Valid rows that miss the point miss it too."""
    while others := [p for p in hull_points([*X, point]) if p != point and p not in X]:
        point = min(others, key=lambda p: sum((a - b) ** 2 for a, b in zip(p, X[0])))
    return point
