"""The dimension of a game from its rules, without a list of its coalitions.

From above: the strongest players get weights of their own, and the others keep a combination of
the weights that the game's rules give them. That leaves a separation problem in few dimensions. An
exact comparison with the game adds coalitions to it until none is misjudged.

From below: two losing coalitions that can trade players so that both win need different rules. A
graph of such trades, among losing coalitions that are hard to improve, is coloured.
"""

from __future__ import annotations

from collections.abc import Sequence
from contextlib import suppress
from fractions import Fraction
from itertools import product
from random import Random
from typing import Any

import numpy as np

from relco.bounds.hiding.colouring import GraphSearch, edges_among
from relco.bounds.invariants import spaced
from relco.errors import InputError
from relco.geometry.points import Point, PointSet, dot, integer_array
from relco.geometry.polyhedra.separation import Conflict
from relco.geometry.systems.system import Row, from_rows, integer_rows
from relco.proofs.evidence.conflicts import Conflicts
from relco.proofs.games import Comparison, Rule, Rules
from relco.proofs.problem import Problem
from relco.proofs.result import recording
from relco.search.solve import solve_problem
from relco.search.state import SearchState
from relco.support import clock

#: A round adds at most so many misjudged coalitions to the separation problem.
_NEW_COALITIONS = 200
#: Beyond so many players with weights of their own, a separation out of time ends the pass.
_FEW_STRONG = 10
#: A separation or a colouring first gets so many seconds, and each pass doubles them.
_SECONDS = 15.0
#: So many losing coalitions join the graph in each pass, and so many passes are made.
_SAMPLES = 700
_PASSES = 3


def search(state: SearchState, game: Rules, n: int) -> None:
    """Bound the dimension. The state's problem gets the coalitions that the lower bound needs."""
    rules, random = game.rules(), Random(state.seed)
    strength = [sum(Fraction(r.weights[j], sum(r.weights)) for r in rules) for j in range(n)]
    order = sorted(range(n), key=strength.__getitem__, reverse=True)
    back, ranked = sorted(range(n), key=order.__getitem__), game.among(order)
    state.bound(1, Conflicts((), ((0,) * n,)))
    if _is_intersection(game):
        state.keep([(tuple(-w for w in rule.weights), -rule.quota) for rule in rules])
    losing: dict[Point, None] = {}
    settled: set[int] = set()
    for turn in range(_PASSES):
        for strong in range(n + 1):
            if state.closed:
                return
            if strong not in settled:
                with suppress(clock.OutOfTime), clock.limit(_SECONDS * 2**turn):
                    if rows := _rules_for(ranked, n, strong, state.upper):
                        state.keep([(tuple(a[j] for j in back), b) for a, b in rows])
                    settled.add(strong)
            clock.tick()
            losing |= dict.fromkeys(
                _losing(ranked, n, strong, random) for _ in range(_SAMPLES // _FEW_STRONG)
            )
            is_last = strong == n or (strong >= _FEW_STRONG and strong not in settled)
            if state.upper is not None or is_last:
                _bound_by_trades(state, ranked, list(losing), back, _SECONDS * 2**turn)
            if is_last:
                break


def _is_intersection(game: Rules | Rule) -> bool:
    if isinstance(game, Rule):
        return True
    return (game.kind == "all" or len(game.parts) == 1) and all(map(_is_intersection, game.parts))


def _rules_for(game: Rules, n: int, strong: int, upper: int | None) -> list[Row] | None:
    """The fewest rules in which only the first players have free weights, if fewer than `upper`."""
    shared = dict.fromkeys((0,) * strong + rule.weights[strong:] for rule in game.rules())
    features = [
        *(tuple(int(i == j) for j in range(n)) for i in range(strong)),
        *filter(any, shared),
    ]
    score = max((rule.weights for rule in game.rules()), key=lambda weights: len(set(weights)))
    sides: tuple[set[Point], set[Point]] = {(1,) * n}, {(0,) * n}
    while True:
        X, Y = (PointSet([[dot(f, x) for f in features] for x in side]) for side in sides)
        try:
            with recording():
                result = solve_problem(Problem(X, Y, monotone=True), method="colouring")
        except InputError:
            return None  # Some losing coalition is a mean of winning ones, in these features.
        result.raise_if_interrupted()
        clock.tick()
        if result.relaxation is None or result.lower >= (upper or 2**n):
            return None
        found = integer_rows(result.relaxation)[0]
        rows = [(tuple(dot(a, column) for column in zip(*features)), b) for a, b in found]
        # For each choice among the strong players, take the most misjudged coalition of each kind.
        comparison = Comparison(game, Rules.of_system(from_rows(rows, n)), score)
        worst: dict[tuple[int, Point], tuple[int, Point]] = {}
        for head, winning, losing in comparison.differences():
            for side, bits in enumerate((winning & -winning, losing)):
                if bits:
                    x = comparison.coalition(head, bits.bit_length() - 1)
                    candidate = dot(score, x) * (2 * side - 1), x
                    worst[side, x[:strong]] = max(
                        worst.get((side, x[:strong]), candidate), candidate
                    )
        if not worst:
            return rows
        for (side, _), (_, x) in spaced(list(worst.items()), _NEW_COALITIONS):
            sides[side].add(x)


def _losing(game: Rules, n: int, strong: int, random: Random) -> Point:
    """A random losing coalition in which no player can be added, or replace a weaker one."""
    x = [*(random.randrange(2) for _ in range(strong)), *[1] * (n - strong)]
    bias = random.choice([-1, -0.2, 0, 0.2, 1])
    leaving = sorted(range(strong, n), key=lambda j: bias * j + random.gauss(0, 3))
    for j in [*leaving, *range(strong)]:
        x[j] *= not game.wins(x)
    moves = [(i, j) for i, j in product(range(n), repeat=2) if i == j or strong <= i < j]
    for i, j in sorted(moves, key=lambda move: (move[0] != move[1], random.random())) * 2:
        if not x[i] and (x[j] or i == j):
            y = list(x)
            y[j], y[i] = 0, 1
            x = x if game.wins(y) else y
    return tuple(x)


def _bound_by_trades(
    state: SearchState, game: Rules, losing: list[Point], back: Sequence[int], seconds: float
) -> None:
    points, n = np.array(losing, bool), len(back)
    # Of the players in which two coalitions differ, a mask says who goes to the first in a trade.
    masks = np.vstack(
        [
            np.tri(n, dtype=bool),
            np.arange(n) % 2 == 0,
            np.random.default_rng(state.seed).random((8, n)) < 0.5,
        ]
    )
    weights = {
        rule: integer_array([rule.weights, [sum(rule.weights)] * n], n)[0] for rule in game.rules()
    }
    if max(sum(rule.weights) for rule in weights) < 2**53:
        weights = {rule: row.astype(float) for rule, row in weights.items()}

    def wins(both: Any, either: Any, taken: Any) -> Any:
        return game.value(
            lambda r: (both @ weights[r])[:, None] + either @ (taken * weights[r]).T >= r.quota
        )

    trades = np.full((len(losing),) * 2, -1)
    for i, y in enumerate(clock.polled(points)):
        both, either = points[:i] & y, points[:i] ^ y
        works = wins(both, either, masks) & wins(both, either, ~masks)
        trades[i, :i] = trades[:i, i] = np.where(works.any(axis=1), works.argmax(axis=1), -1)
    colouring = GraphSearch(trades >= 0, ceiling=state.upper)
    with suppress(clock.OutOfTime), clock.limit(seconds):
        colouring.simplify()
        colouring.minimise_colours()
    if colouring.lower <= state.lower:
        return

    def mean(*coalitions: Any) -> Any:
        return tuple(
            (tuple(x[list(back)].astype(int).tolist()), Fraction(1, 2)) for x in coalitions
        )

    conflicts = []
    for i, j in edges_among(colouring.graph, colouring.obstacle):
        y, z, mask = points[i], points[j], masks[trades[i, j]]
        winners = (y & z | (y ^ z) & taken for taken in (mask, ~mask))
        conflicts.append(Conflict(mean(y, z), mean(*winners)))
    X, Y = (
        PointSet(x for c in conflicts for x, _ in getattr(c, side))
        for side in ("inside", "outside")
    )
    state.problem = Problem(X, Y, monotone=True, game=state.problem.game)
    state.bound(colouring.lower, Conflicts(tuple(conflicts)))
