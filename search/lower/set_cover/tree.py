"""Branch and bound over listed cliques of the stars, which ends in a system or in a `Covering`.

Small stars are listed in full, and large ones are priced when the dual values call for it. A clique
is assumed to be separable until the linear program uses it. Only then is it tested. If it fails,
it is replaced by its parts that avoid the obstacle. So few cliques are ever tested.

It branches on a column. That is weak, but most small problems need no branching at all, and they
are done here sooner than the compiled code of `branch_and_price` could be loaded.
"""

from __future__ import annotations

from collections.abc import Generator, Iterator
from itertools import islice

import numpy as np

from relco.proofs.evidence.covering import Covering, Obstacle, Split, Weights
from relco.proofs.stars import Star, Stars, members
from relco.search.lower.set_cover.master import Column, Master
from relco.search.rows.cube import Cube
from relco.search.rows.exact_rows import obstacle, short_rows
from relco.search.state import SearchState
from relco.search.upper.listed_sets import guess

# The integer weight of a dual value of 1. Rounding loses less at a larger scale.
_SCALE = 1 << 24
# Runs of the local search before the tree takes over, and the swaps in each.
_GUESSES, _SWAPS = 20, 300
# The local search runs again after this many nodes, and then at doubling intervals.
_CASES_BEFORE_GUESS = 12
# Cliques listed for one star and in all: a larger linear program against more rounds of pricing.
_LISTED_PER_STAR, _LISTED = 150, 6000
# The same trade for the columns that one round of pricing adds.
_PRICED_PER_STAR, _PRICED = 3, 150

#: The points left (a bit set over Y), the columns taken, and the sets that each row must meet.
Case = tuple[int, tuple[Column, ...], tuple[int, ...]]


class SmallTree:
    """The search. `steps` pauses often, so that other searches can take turns with it."""

    def __init__(self, state: SearchState, cube: Cube, stars: Stars) -> None:
        self.state, self.cube, self.stars = state, cube, stars
        self.master = Master(np.flatnonzero(cube.outside).tolist())
        self.largest = 0
        self.unlisted: list[Star] = []
        self.obstacles: list[Obstacle] = []
        self.root: Case = ((1 << len(self.master.Y)) - 1, (), ())
        self._guessed: list[Column] = []
        self._random = np.random.default_rng(state.seed)

    def steps(self) -> Iterator[None]:
        """Raise the lower bound one by one until a system of that size turns up."""
        yield from self._list()
        while not self.state.closed:
            rows = self.state.lower
            weights = yield from self._solve(self.root, rows)
            if weights is not None:
                self._claim(rows + 1, [weights])
                continue
            if not (yield from self._search(rows)):
                return

    def _list(self) -> Iterator[None]:
        """Add the maximal cliques of the stars as columns, or a sample where they are many."""
        stars = []
        for centre in self.stars.centres:
            stars.append(self.stars.star(centre, self.cube.outside))
            self.largest = max(self.largest, len(stars[-1].points))
            yield
        for star in sorted(stars, key=lambda star: len(star.points)):
            most = _LISTED_PER_STAR * max(1, 40 // len(stars))
            most = most if len(self.master.columns) < _LISTED else 1
            subsets = list(islice(star.heavy([1] * len(star.points), 0), most + 1))
            if len(subsets) > most:
                self.unlisted.append(star)
                subsets = subsets[:: most // 3 or 2]
            self.master.add(self.master.column(star, subset) for subset in subsets)
            yield

    def _guess(self, swaps: int) -> Iterator[None]:
        """Look for a system of the lower bound's size by local search, which is often quicker."""
        for _ in range(_GUESSES):
            usable = [column for column in self.master.columns if column.separable is not False]
            start = [j for j, column in enumerate(usable) if column in self._guessed]
            sets = [list(members(column.points)) for column in usable]
            chosen = yield from guess(
                sets, len(self.master.Y), start, self.state.lower, swaps, self._random
            )
            self._guessed = taken = [usable[j] for j in chosen]
            if len(taken) >= (self.state.upper or 0):
                return
            if not (yield from self._test(taken)):
                self._submit(tuple(taken))
                return

    def _search(self, rows: int) -> Generator[None, None, bool]:
        """Find a system with so many rows, or prove that there is none. False if it did neither."""
        cases, due = [self.root], 0
        steps: list[Split | Weights] = []
        while cases:
            if len(steps) == due:
                due = 2 * due + _CASES_BEFORE_GUESS
                yield from self._guess(_SWAPS * (3 if steps else 1))
            if self.state.closed or self.state.lower > rows:
                return True
            left, taken, must_meet = case = cases.pop()
            if not left:
                self._submit(taken)
                return self.state.closed
            weights = yield from self._solve(case, rows)
            if weights is not None:
                steps.append(weights)
                continue
            column = next((item for item in self.master.used() if item.points & left), None)
            if column is None:
                return False
            rest = left & ~column.points
            steps.append(Split(tuple(self.master.Y[i] for i in members(left & column.points))))
            cases += [(left, taken, (*must_meet, rest)), (rest, (*taken, column), must_meet)]
        self._claim(rows + 1, steps)
        return True

    def _solve(self, case: Case, rows: int) -> Generator[None, None, Weights | None]:
        """Weights that rule out so many rows in this case, or None with a separable optimum."""
        master = self.master
        left, taken, must_meet = case
        rows -= len(taken)
        if rows <= 0:
            return ((master.Y[left.bit_length() - 1], 1),)
        while True:
            yield
            master.restrict(left, must_meet)
            yield from master.solve()
            weights = master.weights(_SCALE)
            capacity = (sum(weights) - 1) // rows
            if capacity >= master.heaviest(weights):
                if not (yield from self._price(weights, capacity, must_meet)):
                    return tuple((y, w) for y, w in zip(master.Y, weights) if w)
            elif not (yield from self._test(master.used())):
                return None

    def _price(
        self, weights: list[int], capacity: int, must_meet: tuple[int, ...]
    ) -> Generator[None, None, bool]:
        """Add columns of the unlisted stars that weigh more than `capacity`, if there are any."""
        found: list[Column] = []
        for turn, star in enumerate(self.unlisted, 1):
            local = [weights[i] for i in self.master.indices(star)]
            if sum(local) <= capacity:
                continue
            columns = (self.master.column(star, bits) for bits in star.heavy(local, capacity))
            allowed = (item for item in columns if all(item.points & rest for rest in must_meet))
            found += islice(allowed, _PRICED_PER_STAR)
            yield
            if len(found) >= _PRICED:
                self.unlisted = self.unlisted[turn:] + self.unlisted[:turn]
                break
        self.master.add(found)
        return bool(found)

    def _test(self, columns: list[Column]) -> Generator[None, None, bool]:
        """Test the columns, and split those that no row cuts off. Whether there were any."""
        for column in columns:
            if column.separable is None:
                yield
                star = column.star
                found = obstacle(self.cube.n, star.centre, star.nearest, star.named(column.subset))
                if found is None:
                    column.separable = True
                else:
                    self._learn(column.star, found)
        return not all(column.separable for column in columns)

    def _learn(self, star: Star, found: Obstacle) -> None:
        """Replace the columns that contain an obstacle by their maximal parts that do not."""
        conflict = sum(1 << star.points.index(y) for y, _ in found.outside)
        self.obstacles.append(found)
        star.conflicts.append(conflict)
        own = [column for column in self.master.columns if column.star is star]
        parts: set[int] = set()
        for column in own:
            if column.subset & conflict == conflict and column.separable is None:
                column.separable = False
                parts.update(star.split(column.subset, [1] * len(star.points), 0))
        kept = [column.subset for column in own if column.separable is not False]
        new = []
        for part in sorted(parts, key=int.bit_count, reverse=True):
            if all(part & other != part for other in kept):
                kept.append(part)
                new.append(self.master.column(star, part))
        self.master.add(new)

    def _submit(self, taken: tuple[Column, ...]) -> None:
        rows = short_rows(self.cube, [(column.star, column.subset) for column in taken])
        if self.cube.separates(map(self.cube.cut, rows)):
            self.state.keep(rows)

    def _claim(self, bound: int, steps: list[Split | Weights]) -> None:
        self.state.bound(bound, Covering(tuple(steps), tuple(self.obstacles)))
