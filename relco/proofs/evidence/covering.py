"""Exact lower bounds for X and Y within {0,1}^n. Points are integers, as in `proofs.stars`."""

from __future__ import annotations

from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from typing import Any, ClassVar, Self

import numpy as np

from relco.geometry.exact.numbers import as_integer
from relco.geometry.truth_tables import MAX_BITS, Array, truth_table
from relco.proofs.evidence.star_bound import Case, bound_tree
from relco.proofs.problem import Basis, Problem, Rejected
from relco.proofs.stars import Star, Stars
from relco.support import clock
from relco.support.messages import count

#: Points, each with a positive integer.
Weights = tuple[tuple[int, int], ...]

_Sets = tuple[frozenset[int], ...]

_HEAVIEST = 2**62


@dataclass(frozen=True)
class Trades:
    """Points of Y of which every two have the same sum as two points of X: a hiding set.

    The points of X are not stored, since the checker finds them at once.
    """

    kind: ClassVar[str] = "trades"
    basis: ClassVar[Basis] = "certificate"

    points: tuple[int, ...]

    def describe(self) -> str:
        return f"a hiding set of {count(len(self.points), 'point')}"

    def confirm(self, problem: Problem, bound: int) -> None:
        inside, outside = truth_tables(problem)
        _require(self.points, outside, "Y")
        if bound > len(self.points):
            raise Rejected(f"{count(len(self.points), 'point')} cannot show a bound of {bound}")
        stars, points = Stars(inside, problem.monotone), np.array(self.points, np.int64)
        for i, y in enumerate(self.points):
            found = stars.trade(y, points[:i])
            if not found.all():
                raise Rejected(f"the points {points[found.argmin()]} and {y} do not trade")

    def to_json(self) -> dict[str, Any]:
        return {"points": list(self.points)}

    @classmethod
    def from_json(cls, data: dict[str, Any]) -> Self:
        return cls(tuple(map(_point, data["points"])))


@dataclass(frozen=True)
class Obstacle:
    """Points of Y that no row with this centre cuts off together.

    Counted with their weights, `outside` and `inside` have equally many points, and in no bit do
    more of those in X differ from the centre than of those in Y.
    """

    centre: int
    outside: Weights
    inside: Weights

    def holds(self, n: int) -> bool:
        """Whether the counts are as claimed."""
        signed = [*self.outside, *((x, -weight) for x, weight in self.inside)]
        gaps = [sum(w for p, w in signed if (p ^ self.centre) >> i & 1) for i in range(n)]
        least = min((weight for _, weight in self.outside + self.inside), default=0)
        return least > 0 and sum(w for _, w in signed) == 0 and min(gaps) >= 0


@dataclass(frozen=True)
class Split:
    """Two cases: some row cuts off nothing that is still left but these points, or no row does."""

    points: tuple[int, ...]


@dataclass(frozen=True)
class Together:
    """Two cases, as in Ryan-Foster branching: some row cuts off all these points, or none does."""

    points: tuple[int, ...]


@dataclass(frozen=True)
class Leaf:
    """Weights on points, and a bonus for each set that a row cuts off whole, from the root down."""

    weights: Weights
    bonuses: tuple[int, ...]


#: A node of a tree of cases. Plain weights are a leaf with no bonuses.
Step = Split | Together | Leaf | Weights


@dataclass(frozen=True)
class Covering:
    """A tree of cases, each of which ends in weights on Y that are too heavy for the rows left.

    `steps` is the tree in preorder. In the first case of a `Split` its points and one row are
    spent. At a leaf, no row that the case allows may cut off its share of the weight, whichever
    its centre is.
    """

    kind: ClassVar[str] = "covering"
    basis: ClassVar[Basis] = "certificate"

    steps: tuple[Step, ...]
    obstacles: tuple[Obstacle, ...] = ()

    def describe(self) -> str:
        leaves = [step for step in self.steps if not isinstance(step, Split | Together)]
        if len(leaves) == 1 and isinstance(leaves[0], tuple):
            return f"weights on {count(len(leaves[0]), 'point')}, too heavy for fewer rows"
        return f"weights that are too heavy for fewer rows, in each of {len(leaves):,} cases"

    def confirm(self, problem: Problem, bound: int) -> None:
        inside, outside = truth_tables(problem)
        for number, obstacle in enumerate(self.obstacles, 1):
            _require((y for y, _ in obstacle.outside), outside, "Y")
            _require((x for x, _ in obstacle.inside), inside, "X")
            if not obstacle.holds(problem.points.dimension):
                raise Rejected(f"the witness of obstacle {number} is wrong")
        for star, _, case in self.heavy_stars(problem, bound):
            for _ in bound_tree(star, case):
                clock.tick()

    def heavy_stars(self, problem: Problem, bound: int) -> Iterator[tuple[Star, int, Case]]:
        """Each star with each case, and its index, in which the whole star exceeds the capacity."""
        inside, outside = truth_tables(problem)
        stars = Stars(inside, problem.monotone)
        Y = frozenset(np.flatnonzero(outside).tolist())
        leaves = list(cases(self.steps, Y, bound, together=True))
        obstacles: dict[int, list[set[int]]] = {}
        for obstacle in self.obstacles:
            obstacles.setdefault(obstacle.centre, []).append({y for y, _ in obstacle.outside})
        weighted = [_most_weight(case) for case in leaves]
        for centre in stars.centres:
            clock.tick()
            excluded, nearest = beyond = stars.beyond(centre)
            # A bit that no nearest point uses may as well weigh 0, and then be 0 in the centre.
            if centre & ~np.bitwise_or.reduce(nearest ^ centre):
                continue
            heavy, named = [], np.zeros(len(outside), bool)
            for index, (case, (points, weights)) in enumerate(zip(leaves, weighted)):
                if weights[~excluded[points]].sum() > case.capacity:
                    heavy.append(index)
                    named[points] = True
                    named |= outside if case.must_meet else False
            if heavy:
                own = obstacles.get(centre, [])
                named[[y for points in own for y in points]] = True
                star = stars.star(centre, named, beyond).forbidding(own)
                yield from ((star, index, leaves[index]) for index in heavy)

    def to_json(self) -> dict[str, Any]:
        return {
            "steps": steps_to_json(self.steps),
            "obstacles": [
                {"centre": item.centre, "y": _to_json(item.outside), "x": _to_json(item.inside)}
                for item in self.obstacles
            ],
        }

    @classmethod
    def from_json(cls, data: dict[str, Any]) -> Self:
        obstacles = (
            Obstacle(_point(item["centre"]), _from_json(item["y"]), _from_json(item["x"]))
            for item in data["obstacles"]
        )
        return cls(steps_from_json(data["steps"]), tuple(obstacles))


def cases(
    steps: Iterable[Step], left: frozenset[int], bound: int, *, together: bool = False
) -> Iterator[Case]:
    """The leaves that still have a row, when `bound` - 1 rows are to cut off the points `left`.

    `Together` is allowed only with `together`, since the caller then has to count the bonuses.

    Raises:
        Rejected: If the steps are not a whole tree, or a leaf weighs a point that is not left.
    """
    Y = left
    stack: list[tuple[frozenset[int], int, _Sets, _Sets, _Sets]] = [(Y, bound - 1, (), (), ())]
    for number, step in enumerate(steps, 1):
        clock.tick()
        if not stack:
            raise Rejected(f"step {number} belongs to no case")
        left, rows, must_meet, required, forbidden = stack.pop()
        if isinstance(step, Split):
            rest = left.difference(step.points)
            stack.append((left, rows, (*must_meet, rest), required, forbidden))
            # The row that is spent may be the one that cuts off a required set.
            stack.append((rest, rows - 1, must_meet, (), forbidden))
        elif isinstance(step, Together):
            points = frozenset(step.points)
            if not together:
                raise Rejected(f"step {number} is not one of this kind of evidence")
            if not points or not points <= Y:
                raise Rejected(f"step {number} needs points of Y")
            stack.append((left, rows, must_meet, required, (*forbidden, points)))
            stack.append((left, rows, must_meet, (*required, points), forbidden))
        else:
            leaf = step if isinstance(step, Leaf) else Leaf(step, ())
            if len(leaf.bonuses) > len(required) or min(leaf.bonuses, default=0) < 0:
                raise Rejected(f"the bonuses of step {number} do not fit its required sets")
            weights = dict(leaf.weights)
            total = sum(weights.values()) + sum(leaf.bonuses)
            if not total or not left.issuperset(weights) or min(weights.values(), default=1) < 1:
                raise Rejected(f"step {number} needs positive weights on points that are left")
            if rows > 0:
                bonuses = tuple(pair for pair in zip(required, leaf.bonuses) if pair[1])
                capacity = (total - 1) // rows
                yield Case(number, weights, capacity, rows, must_meet, bonuses, forbidden)
    if stack:
        raise Rejected("a case is missing")


def steps_to_json(steps: Iterable[Step]) -> list[dict[str, Any]]:
    """A tree of cases as a certificate stores it."""
    return list(map(_step_to_json, steps))


def steps_from_json(data: Iterable[dict[str, Any]]) -> tuple[Step, ...]:
    """The inverse of `steps_to_json`."""
    return tuple(map(_step_from_json, data))


def _step_to_json(step: Step) -> dict[str, Any]:
    if isinstance(step, Split | Together):
        return {"split" if isinstance(step, Split) else "together": list(step.points)}
    if isinstance(step, Leaf):
        return {**_to_json(step.weights), "bonuses": list(step.bonuses)}
    return _to_json(step)


def _step_from_json(data: dict[str, Any]) -> Step:
    if "split" in data:
        return Split(tuple(map(_point, data["split"])))
    if "together" in data:
        return Together(tuple(map(_point, data["together"])))
    if "bonuses" in data:
        bonuses = (as_integer(bonus, "a bonus", 0, _HEAVIEST) for bonus in data["bonuses"])
        return Leaf(_from_json(data), tuple(bonuses))
    return _from_json(data)


def _most_weight(case: Case) -> tuple[Array, Array]:
    """The points that a case weighs or branches on, each with the most that it can earn a row."""
    weights = dict.fromkeys(set().union(*case.forbidden, *(s for s, _ in case.bonuses)), 0)
    weights |= case.weights
    for points, bonus in case.bonuses:
        weights[min(points)] += bonus
    kind = np.int64 if sum(weights.values()) < _HEAVIEST else object
    return np.array(list(weights), np.int64), np.array(list(weights.values()), kind)


def truth_tables(problem: Problem) -> tuple[Array, Array]:
    """For each vertex of the cube, whether it is in X, and whether it is in Y."""
    if problem.against is not None and problem.points.dimension <= MAX_BITS:
        inside, outside = truth_table(problem.points), truth_table(problem.against)
        if inside is not None and outside is not None:
            return inside, outside
    raise Rejected(f"this evidence is about X and Y within {{0,1}}^n, for n up to {MAX_BITS}")


def _require(points: Iterable[int], table: Array, name: str) -> None:
    for point in points:
        if not (0 <= point < len(table) and table[point]):
            raise Rejected(f"the point {point} is not in {name}")


def _point(data: Any) -> int:
    return as_integer(data, "a point", 0, (1 << MAX_BITS) - 1)


def _to_json(weights: Weights) -> dict[str, Any]:
    return {"points": [p for p, _ in weights], "weights": [w for _, w in weights]}


def _from_json(data: dict[str, Any]) -> Weights:
    pairs = zip(data["points"], data["weights"], strict=True)
    return tuple((_point(p), as_integer(w, "a weight", 1, _HEAVIEST)) for p, w in pairs)
