"""The 0/1 points that avoid some conflicts and satisfy some further rows: all of them, or a few."""

from __future__ import annotations

from collections.abc import Sequence
from itertools import compress

from relco.geometry.descriptions.forms import Form
from relco.geometry.descriptions.implications import (
    Conflict,
    Implications,
    as_knapsack,
    literals,
    true_literals,
)
from relco.geometry.descriptions.limits import most_points, refuse_large
from relco.geometry.points import Point, PointSet, sorted_points
from relco.support import clock


def satisfies(graph: Implications, point: Point) -> bool:
    """Whether a 0/1 point has no conflict."""
    false = graph.opposite(true_literals(point))
    return not any(graph.implied[2 * j + value] & false for j, value in enumerate(point))


def closure(d: int, conflicts: Sequence[Conflict], rows: Sequence[Form]) -> Implications:
    """The implications of the conflicts, with each literal false that weighs too much in a row.

    The weight of a literal includes that of all that it implies.
    """
    knapsacks, found = [as_knapsack(row) for row in rows], list(conflicts)
    while True:
        graph = Implications(d, found)
        heavy = {
            p
            for weights, room in knapsacks
            for p in clock.polled(range(2 * d))
            if not graph.fixed >> (p & ~1) & 3
            and sum(weights.get(q, 0) for q in literals(graph.implied[p] | graph.fixed)) > room
        }
        if not heavy:
            return graph
        found += [(p, p) for p in heavy]


def exchanges(equation: Form, d: int) -> list[Point]:
    """Points that may span the 0/1 solutions of an equation: a greedy one, and its exchanges."""
    weights, room = as_knapsack(equation)
    true = set()
    for p in sorted(weights, key=lambda p: -weights[p]):
        if weights[p] <= room:
            true.add(p)
            room -= weights[p]
    base = [int(2 * j + 1 in true or (2 * j in weights and 2 * j not in true)) for j in range(d)]
    partner = {(weights[p], p in true): p >> 1 for p in weights}
    moves = [{p >> 1, partner.get((weights[p], p not in true), p >> 1)} for p in weights]
    moves += [{j} for j in set(range(d)).difference(p >> 1 for p in weights)]
    return [tuple(v ^ (j in move) for j, v in enumerate(base)) for move in (set(), *moves)]


def listed(graph: Implications, rows: Sequence[Form], what: str) -> PointSet | None:
    """All points, found coordinate by coordinate. None where that is a poor way to list them."""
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
        if len(rows) == 2 and len(states) > most_points(d) and len(set(first.values())) > 1:
            return None  # With two rows, most of these states may lead to no point.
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
