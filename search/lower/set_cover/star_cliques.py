"""Columns for a small 0/1 problem: the maximal cliques of its stars.

Small stars are listed in full, and large ones are priced when the dual values call for it. A clique
is assumed to be separable until the linear program uses it. Only then is it tested. If it fails,
it is replaced by its parts that avoid the obstacle. So few cliques are ever tested.

Branching on a column is weak. But most small problems need no branching at all, and they are done
here sooner than the compiled code of `branch_and_price` could be loaded.
"""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Sequence
from itertools import islice

import numpy as np

from relco.proofs.evidence.covering import Covering, Obstacle
from relco.proofs.stars import Star, Stars, bit_set
from relco.search.kernels import Array
from relco.search.lower.set_cover.tree import Tree
from relco.search.rows.cube import Cube
from relco.search.rows.exact_rows import obstacle, short_rows
from relco.search.state import SearchState
from relco.search.upper.listed_sets import guess

# Runs of the local search before the tree takes over, and the swaps in each.
_GUESSES, _SWAPS = 20, 300
# Cliques listed for one star and in all: a larger linear program against more rounds of pricing.
_LISTED_PER_STAR, _LISTED = 150, 6000
# The same trade for the columns that one round of pricing adds.
_PRICED_PER_STAR, _PRICED = 3, 150


class SmallTree(Tree):
    """The set-cover tree on these columns. `largest` is the size of the largest star so far."""

    def __init__(self, state: SearchState, cube: Cube, stars: Stars) -> None:
        super().__init__(state, np.flatnonzero(cube.outside))
        self.cube, self.stars, self.largest = cube, stars, 0
        self._place = {y: i for i, y in enumerate(self.names.tolist())}
        self._columns: list[tuple[Star, int]] = []
        self._by_centre: dict[int, dict[int, int]] = {centre: {} for centre in stars.centres}
        self._unlisted, self._obstacles = list[Star](), list[Obstacle]()
        self._tested, self._guessed = set[int](), list[int]()
        self._random = np.random.default_rng(state.seed)

    def steps(self) -> Iterator[None]:
        """List the cliques, or a sample where they are many, and then search."""
        stars = []
        for centre in self.stars.centres:
            stars.append(self.stars.star(centre, self.cube.outside))
            self.largest = max(self.largest, len(stars[-1].points))
            yield
        for star in sorted(stars, key=lambda star: len(star.points)):
            most = _LISTED_PER_STAR * max(1, 40 // len(stars)) if len(self.master) < _LISTED else 1
            subsets = list(islice(star.heavy([1] * len(star.points), 0), most + 1))
            if len(subsets) > most:
                self._unlisted.append(star)
                subsets = subsets[:: most // 3 or 2]
            self._add(star, subsets)
            yield
        self._submit((yield from self.cover(lambda proof: Covering(proof, (*self._obstacles,)))))

    def guess(self, nodes: int) -> Iterator[None]:
        master, swaps = self.master, _SWAPS * (3 if nodes else 1)
        for _ in range(_GUESSES):
            usable = np.delete(np.arange(len(master)), master.banned)
            start = np.flatnonzero(np.isin(usable, self._guessed)).tolist()
            sets, goal = list(map(master.points, usable.tolist())), self.state.lower
            chosen = yield from guess(sets, master.size, start, goal, swaps, self._random)
            self._guessed = usable[chosen].tolist()
            if len(chosen) >= (self.state.upper or 0):
                return
            yield from self.test(self._guessed)
            if set(self._guessed).isdisjoint(master.banned):
                self._submit(self._guessed)
                return

    def price(self, weights: Array, most: int, must_meet: Sequence[Array]) -> Iterator[None]:
        enough = len(self.master) + _PRICED
        for _ in range(len(self._unlisted)):
            self._unlisted.append(star := self._unlisted.pop(0))
            places = [self._place[y] for y in star.points]
            if weights[places].sum() > most:
                rests = [bit_set(rest[places]) for rest in must_meet]
                heavy = star.heavy(weights[places].tolist(), most)
                self._add(
                    star, islice((s for s in heavy if all(s & r for r in rests)), _PRICED_PER_STAR)
                )
                yield
            if len(self.master) >= enough:
                return

    def test(self, columns: list[int]) -> Iterator[None]:
        for column in (column for column in columns if column not in self._tested):
            yield
            star, subset = self._columns[column]
            if found := obstacle(star.centre, star.nearest, star.named(subset)):
                self._learn(star, found)
            self._tested.add(column)

    def _learn(self, star: Star, found: Obstacle) -> None:
        """Replace the columns that contain an obstacle by their maximal parts that do not."""
        self._obstacles.append(found)
        star.conflicts.append(conflict := star.subset(dict(found.outside)))
        own, parts = self._by_centre[star.centre], set[int]()
        for subset in [subset for subset in own if subset & conflict == conflict]:
            self._tested.add(own[subset])
            self.master.banned.append(own.pop(subset))
            parts.update(star.split(subset, [1] * len(star.points), 0))
        by_size = sorted(parts, key=int.bit_count, reverse=True)
        self._add(star, (part for part in by_size if all(part & other != part for other in own)))

    def _add(self, star: Star, subsets: Iterable[int]) -> None:
        own = self._by_centre[star.centre]
        for subset in subsets:
            if own.setdefault(subset, len(self._columns)) == len(self._columns):
                self._columns.append((star, subset))
                self.master.add(map(self._place.__getitem__, star.named(subset)))

    def _submit(self, columns: list[int]) -> None:
        rows = short_rows(self.cube, [self._columns[column] for column in columns])
        if self.cube.separates(map(self.cube.cut, rows)):
            self.state.keep(rows)
