"""The 0/1 points that avoid some conflicts and satisfy some further rows: all of them, or a few."""

from __future__ import annotations

from collections.abc import Sequence
from itertools import compress

from relco.geometry.points import Point, PointSet, sorted_points
from relco.geometry.sets.forms import Form
from relco.geometry.sets.implications import Implications, as_knapsack, literals, true_literals
from relco.geometry.sets.limits import refuse_large
from relco.support import clock


def satisfies(graph: Implications, point: Point) -> bool:
    """Whether a 0/1 point has no conflict."""
    false = graph.opposite(true_literals(point))
    return not any(graph.implied[2 * j + value] & false for j, value in enumerate(point))


def listed(graph: Implications, rows: Sequence[Form], what: str) -> PointSet | None:
    """All points, found coordinate by coordinate. None if there are several further rows."""
    d = graph.dimension
    if len(rows) > 2:
        return None
    knapsacks = [as_knapsack(row) for row in rows] + [({}, 0)] * (2 - len(rows))
    (first, room), (second, space) = knapsacks
    states = [(graph.fixed, room, space)] if graph.is_satisfiable and min(room, space) >= 0 else []
    for j in range(d):
        clock.tick()
        grown = []
        for p in (2 * j, 2 * j + 1):
            bar, more, a, b = 1 << (p ^ 1), graph.implied[p], first.get(p, 0), second.get(p, 0)
            grown += [
                (true | more, r - a, s - b)
                for true, r, s in states
                if r >= a and s >= b and not true & bar
            ]
        states = grown
        refuse_large([len(states)], d, what)
    return sorted_points(sorted(graph.point(true) for true, _, _ in clock.polled(states)), d)


def samples(graph: Implications, rows: Sequence[Form]) -> tuple[list[Point], int]:
    """Points that are likely to span the set, and a number that dim + 1 does not exceed."""
    if not graph.is_satisfiable:
        return [], 0
    d = graph.dimension
    weights: dict[int, int] = as_knapsack(rows[0])[0] if rows else {}
    order = [p ^ 1 for p in sorted(weights, key=lambda p: -weights[p])]
    base = graph.completed(0, [*order, *range(0, 2 * d, 2)])
    free = list(compress(range(d), (p == 2 * j + 1 for j, p in enumerate(graph.representatives()))))
    switches = [p for p in literals(graph.opposite(base)) if not graph.fixed >> (p & ~1) & 3]
    points = map(graph.point, [base, *(graph.switched(base, p) for p in switches)])
    return [x for x in points if all(row(x) >= 0 for row in rows)], len(free) + 1
