"""A search for irrational relaxations of a simplex, among the lifts of subsets of a cube.

Each point of P has one lower and one upper form that meet there, and each other lattice point has
a pair of forms that cross there. A linear program measures how far such an assignment is from
holding, and simulated annealing changes it. `lifted_block` has the last word.
"""

from __future__ import annotations

from collections.abc import Iterator
from itertools import count, product
from math import exp, inf
from random import Random
from typing import NamedTuple

import numpy as np
from flint import fmpz_mat
from highspy import Highs

from relco.bounds.invariants import Invariants
from relco.constructions.simplices.lifts import Lift, between, lifted_simplex
from relco.geometry.enumeration.solutions import solutions_outside
from relco.geometry.exact.linear_algebra import entries, rank
from relco.geometry.points import Point, PointSet
from relco.search.state import SearchState
from relco.support import clock

_MOST_ROWS = 10
# An attempt ends after so many moves, and without a time limit so many attempts are made.
_MOVES, _ATTEMPTS = 4000, 12
# A higher temperature leaves local optima sooner, and finds fewer of them.
_TEMPERATURE = 0.35


def search(state: SearchState, X: Invariants) -> None:
    """Lower the upper bound for a unimodular simplex, for as long as a lift may have fewer rows."""
    assert X.shape is not None
    random, n = Random(state.seed), X.size
    for _ in range(_ATTEMPTS) if clock.remaining() == inf else count():
        k = min((state.upper or n) - 1, _MOST_ROWS)
        if k < max(state.lower, 5) or n > min(k // 2 * (k - 1), 2 ** (k - 2)):
            return
        if (lift := find_lift(n, k, random)) is not None:
            state.adopt(X.shape.carry(lifted_simplex(lift.points(), lift.lower, lift.upper)))


class _Role(NamedTuple):
    is_inside: bool
    lower: int
    upper: int


def find_lift(n: int, k: int, random: Random) -> Lift | None:
    """One attempt at a lift with k forms for n points of {0,1}^(k-2)."""
    program = _Program(k)
    cube = random.sample(list(product((0, 1), repeat=k - 2)), 2 ** (k - 2))
    for p in cube:
        program.add(p)
        roles = (_Role(True, *pair) for pair in random.sample(program.pairs, len(program.pairs)))
        if len(program.inside()) < n:
            any(program.allows({p: role}) and program.assign({p: role}) for role in roles)
    if len(program.inside()) < n:
        return None
    cost = program.solve()
    for _ in range(_MOVES):
        clock.tick()
        if cost < 1e-7 and (lift := program.rounded()) is not None:
            P = PointSet(program.inside())
            if not (others := solutions_outside(P, between(lift.lower, lift.upper), 3)):
                return lift
            for point in set(others).difference(program.roles):
                program.add(point)
            cost = program.solve()
        move = next(move for move in program.moves(random) if program.allows(move))
        undo, values = program.assign(move), program.values
        if (new := program.solve()) <= cost or random.random() < exp((cost - new) / _TEMPERATURE):
            cost = new
        else:
            program.assign(undo)
            program.values = values
    return None


class _Program:
    """The variables are k forms, and for each point a height h and the errors of its k rows."""

    def __init__(self, k: int) -> None:
        self.k, self.s, self.width = k, k // 2, k - 1
        self.pairs = list(product(range(self.s), range(self.s, k)))
        self.roles: dict[Point, _Role] = {}
        self.start: dict[Point, int] = {}
        self.highs = Highs()  # type: ignore[no-untyped-call]
        self.highs.silent()
        for j in range(k * self.width):
            # The first form is 0, since adding one form to all changes nothing.
            self.highs.addVar(*((0, 0) if j < self.width else (-inf, inf)))
        self.values = np.zeros(k * self.width)

    def inside(self) -> list[Point]:
        return [p for p, role in self.roles.items() if role.is_inside]

    def add(self, p: Point) -> None:
        """A further point, outside P, for the pair of forms that comes nearest to crossing."""
        highs, height, self.start[p] = self.highs, self.highs.getNumCol(), self.highs.getNumRow()
        highs.addVar(-inf, inf)
        for i in range(self.k):
            error, sign = highs.getNumCol(), 1 if i < self.s else -1
            for _ in range(2):
                highs.addCol(1, 0, inf, 0, np.array([]), np.array([]))
            columns = [*range(i * self.width, (i + 1) * self.width), height, error, error + 1]
            factors = [*(-sign * v for v in (1, *p)), sign, 1, -1]
            highs.addRow(-inf, inf, len(columns), np.array(columns), np.array(factors, float))
        at = self._forms() @ (1, *p)
        lower, upper = int(at[: self.s].argmax()), self.s + int(at[self.s :].argmin())
        self.roles[p] = _Role(False, lower, upper)
        self.assign({p: self.roles[p]})

    def assign(self, roles: dict[Point, _Role]) -> dict[Point, _Role]:
        """Change the roles, and return the former ones."""
        former = {p: self.roles[p] for p in roles}
        self.roles |= roles
        for (p, role), i in product(roles.items(), range(self.k)):
            ends: tuple[float, float] = (0, 0) if i in role[1:] else (1, inf)
            if not role.is_inside:
                ends = (-inf, -0.5 if i in role[1:] else inf)
            self.highs.changeRowBounds(self.start[p] + i, *ends)
        return former

    def allows(self, move: dict[Point, _Role]) -> bool:
        """Whether each form would still meet h at affinely independent points."""
        roles = [(p, role) for p, role in (self.roles | move).items() if role.is_inside]
        forms = {i for role in move.values() if role.is_inside for i in role[1:]}
        classes = ([(1, *p) for p, role in roles if i in role[1:]] for i in forms)
        return all(len(rows) <= self.width and rank(rows) == len(rows) for rows in classes)

    def moves(self, random: Random) -> Iterator[dict[Point, _Role]]:
        """Random moves: a new form for one point, or an exchange between two points of the cube."""
        points, cube = list(self.roles), 2 ** (self.k - 2)
        while True:
            p, q = random.choice(points), points[random.randrange(cube)]
            mine, theirs, side = self.roles[p], self.roles[q], random.choice(["lower", "upper"])
            fresh = _Role(mine.is_inside, *random.choice(self.pairs))
            if random.random() < 0.5 or not mine.is_inside:
                move = {p: mine._replace(**{side: getattr(fresh, side)})}
            elif theirs.is_inside:
                move = {
                    p: mine._replace(**{side: getattr(theirs, side)}),
                    q: theirs._replace(**{side: getattr(mine, side)}),
                }
            else:
                move = {p: mine._replace(is_inside=False), q: theirs._replace(is_inside=True)}
            if move[p] != mine:
                yield move

    def solve(self) -> float:
        """The least sum of errors."""
        self.highs.run()
        self.values = np.array(self.highs.getSolution().col_value[: self.k * self.width])
        return float(self.highs.getObjectiveValue())

    def rounded(self) -> Lift | None:
        """Integer forms near a multiple of the solution, which meet and cross as assigned."""
        size = self.k * self.width
        equations = np.eye(self.width, size, dtype=int).tolist()
        for p in self.inside():
            row = np.zeros((self.k, self.width), int)
            row[self.roles[p].lower], row[self.roles[p].upper] = (1, *p), np.negative((1, *p))
            equations.append(row.ravel().tolist())
        # With heavy weights on the equations, LLL finds a basis of their integer solutions.
        lattice = fmpz_mat(np.c_[np.eye(size, dtype=int), 10**9 * np.transpose(equations)].tolist())
        basis = np.array([v[:size] for v in entries(lattice.lll()) if not any(v[size:])])
        weights = np.linalg.lstsq(basis.T.astype(float), self.values, rcond=None)[0]
        for scale in np.geomspace(0.25, 1000, 60):
            forms = (np.rint(scale * weights).astype(int) @ basis).reshape(self.k, self.width)
            if all(self._holds(forms @ (1, *p), role) for p, role in self.roles.items()):
                return Lift(len(self.inside()), forms[: self.s].tolist(), forms[self.s :].tolist())
        return None

    def _holds(self, at: np.ndarray, role: _Role) -> bool:
        h = at[role.lower]
        if not role.is_inside:
            return bool(at[: self.s].max() > at[self.s :].min())
        return bool((at[: self.s] < h).sum() + (at[self.s :] > h).sum() == self.k - 2)

    def _forms(self) -> np.ndarray:
        return self.values.reshape(self.k, self.width)
