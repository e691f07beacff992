"""What one inequality can cut off from {0,1}^n, bounded from above with integers alone.

A point is an integer whose most significant bit is the first coordinate. Every inequality has a
most violated vertex c, its *centre*, and says: the bits in which x differs from c weigh at least
some quota, with weights that are not negative. So it cuts off y only if the subcube between c and y
misses X. Those y are the *star* of c. A point is *behind* y if y lies in the subcube between c and
it, and the *nearest* points of X are those behind no other.

Two points of a star *trade* if their sum is also that of two points outside the star, as in the
theory of threshold functions. Those two meet the quota and weigh the same in all, so the row cannot
cut off both. What a row cuts off is therefore a clique in the graph of the pairs that do not trade.
"""

from __future__ import annotations

from collections.abc import Collection, Container, Iterable, Iterator, Sequence
from dataclasses import dataclass, field, replace
from functools import cached_property

import numpy as np

from relco.geometry.truth_tables import Array
from relco.support import clock

# The entries of one temporary array: memory and the delay of a deadline against overhead.
_BLOCK = 1 << 18


def members(bits: int) -> Iterator[int]:
    """The positions of the ones in an integer, upwards."""
    while bits:
        lowest = bits & -bits
        yield lowest.bit_length() - 1
        bits ^= lowest


def bit_set(flags: Array) -> int:
    """The integer that has a one at each true position."""
    return int.from_bytes(np.packbits(flags, bitorder="little").tobytes(), "little")


def _bit_sets(matrix: Array) -> list[int]:
    """`bit_set` of each row."""
    data, width = (
        np.packbits(matrix, axis=1, bitorder="little").tobytes(),
        (matrix.shape[1] + 7) // 8,
    )
    return [int.from_bytes(data[i * width : (i + 1) * width], "little") for i in range(len(matrix))]


class Stars:
    """The stars that a set X leaves in the cube."""

    def __init__(self, inside: Array, monotone: bool = False) -> None:
        self.size = len(inside)
        self._inside = bit_set(inside)
        self._zeros = [
            bit_set(np.arange(self.size) >> i & 1 == 0) for i in range(self.size.bit_length() - 1)
        ]
        #: With non-negative weights the empty coalition is the only centre.
        self.centres: list[int] = np.flatnonzero(~inside[: 1 if monotone else None]).tolist()
        #: The points at which every valid row holds.
        self.valid = self.beyond(0)[0] if monotone else inside

    def beyond(self, centre: int) -> tuple[Array, Array]:
        """The truth table of what is not in the star, and its points nearest to the centre."""
        excluded, inner = self._inside, 0
        for i in range(len(self._zeros)):
            excluded |= self._step(excluded, centre, i)
        for i in range(len(self._zeros)):
            inner |= self._step(excluded, centre, i)
        return self._table(excluded), np.flatnonzero(self._table(excluded ^ inner))

    def star(self, centre: int, among: Array, beyond: tuple[Array, Array] | None = None) -> Star:
        """The points of a truth table that lie in the star, and which pairs of them trade.

        `beyond` is the result of `beyond(centre)`, if that is at hand.
        """
        excluded, nearest = beyond or self.beyond(centre)
        z = np.flatnonzero(among > excluded) ^ centre
        z.sort()
        minimal = (nearest ^ centre).astype(np.int32)[:, None, None]
        adjacent = np.ones((len(z), len(z)), bool)
        step = max(1, _BLOCK // max(1, len(z) * len(minimal)))
        for at in range(0, len(z), step):
            clock.tick()
            block = z[at : at + step, None]
            either, both = (block | z).astype(np.int32), block & z
            k, i, j = np.nonzero(minimal & ~either == 0)
            partner = either[i, j] & ~minimal[k, 0, 0] | both[i, j]
            trades = excluded[partner ^ centre]
            adjacent[at + i[trades], j[trades]] = False
        np.fill_diagonal(adjacent, False)
        return Star(centre, (z ^ centre).tolist(), nearest.tolist(), _bit_sets(adjacent))

    def trade(self, y: int, others: Array) -> Array:
        """For each of `others`, whether its sum with y is that of two points where rows hold.

        Then no row cuts off both, whatever its centre.
        """
        return self.partners(y, others) >= 0

    def partners(self, y: int, others: Array) -> Array:
        """For each of `others`, one of the two points of its `trade` with y, or -1 for none."""
        away = np.flatnonzero(self.valid) ^ y
        # The points nearest to y lie in the most subcubes, so they settle most pairs at once.
        distance = sum(away >> i & 1 for i in range(len(self._zeros)))
        away = away[np.argsort(np.asarray(distance, np.uint8), kind="stable")]
        found, at, step = np.full(len(others), -1), 0, 16
        while at < len(away) and len(left := np.flatnonzero(found < 0)):
            clock.tick()
            block, far = away[at : at + step], others[left, None]
            fits = (block & ~(far ^ y) == 0) & self.valid[far ^ block]
            found[left] = np.where(fits.any(axis=1), block[fits.argmax(axis=1)] ^ y, -1)
            at, step = at + step, min(4 * step, max(16, 16 * _BLOCK // len(left)))
        return found

    def _step(self, table: int, centre: int, i: int) -> int:
        """The points that are one step, in bit i, further from the centre than one of `table`."""
        if centre >> i & 1:
            return table >> (1 << i) & self._zeros[i]
        return (table & self._zeros[i]) << (1 << i)

    def _table(self, bits: int) -> Array:
        packed = np.frombuffer(bits.to_bytes((self.size + 7) // 8, "little"), np.uint8)
        return np.unpackbits(packed, count=self.size, bitorder="little").view(bool)


@dataclass
class Star:
    """Points that a row with this centre may cut off. A subset is a bit set over `points`.

    Attributes:
        nearest: The points of X nearest to the centre. A row that holds on them holds on X.
        neighbours: For each point, those with which it does not trade.
        conflicts: Further subsets, of any size, that no row with this centre cuts off.
    """

    centre: int
    points: list[int]
    nearest: list[int]
    neighbours: list[int]
    conflicts: list[int] = field(default_factory=list)

    def named(self, subset: int) -> list[int]:
        """The points of a subset."""
        return [self.points[i] for i in members(subset)]

    @cached_property
    def place(self) -> dict[int, int]:
        """The index of each point."""
        return {y: i for i, y in enumerate(self.points)}

    def subset(self, points: Container[int]) -> int:
        """The subset of the points that are among these."""
        return sum(1 << i for i, y in enumerate(self.points) if y in points)

    def forbidding(self, sets: Iterable[Collection[int]]) -> Star:
        """The star for rows that cut off none of these sets whole. A pair also removes edges."""
        inside = [[self.place[y] for y in s] for s in sets if all(y in self.place for y in s)]
        if not inside:
            return self
        neighbours = self.neighbours[:]
        for pair in (indices for indices in inside if len(indices) == 2):
            for first, second in (pair, pair[::-1]):
                for i in members(self.behind[first]):
                    neighbours[i] &= ~self.behind[second]
        conflicts = [*self.conflicts, *(sum(1 << i for i in indices) for indices in inside)]
        star = replace(self, neighbours=neighbours, conflicts=conflicts)
        vars(star).update(place=self.place, behind=self.behind)
        return star

    def heavy(self, weights: Sequence[int], capacity: int) -> Iterator[int]:
        """Subsets that weigh more than `capacity`. Each such set that a row cuts off is in one."""
        neighbours = self.neighbours
        positive = sum(1 << i for i, weight in enumerate(weights) if weight)
        # Bron and Kerbosch's search for maximal cliques: (clique, weight, candidates, excluded).
        stack = [(0, 0, (1 << len(neighbours)) - 1, 0)]
        while stack:
            clock.tick()
            chosen, weight, candidates, excluded = stack.pop()
            for i in members(candidates):
                if candidates & ~neighbours[i] == 1 << i:
                    chosen, weight = chosen | 1 << i, weight + weights[i]
                    candidates, excluded = candidates ^ 1 << i, excluded & neighbours[i]
            if weight <= capacity:
                branches = self.uncoloured(candidates & positive, weights, capacity - weight)
            elif candidates:
                pivot = max(
                    members(candidates | excluded),
                    key=lambda i: (neighbours[i] & candidates).bit_count(),
                )
                branches = candidates & ~neighbours[pivot]
            else:
                if not excluded:
                    yield from self.split(chosen, weights, capacity)
                continue
            for i in members(branches):
                near = neighbours[i]
                stack.append(
                    (chosen | 1 << i, weight + weights[i], candidates & near, excluded & near)
                )
                candidates, excluded = candidates ^ 1 << i, excluded | 1 << i

    def split(self, subset: int, weights: Sequence[int], capacity: int) -> Iterator[int]:
        """The heavy parts of a subset that hold none of the conflicts."""
        stack, seen = [(subset, sum(weights[i] for i in members(subset)))], {subset}
        while stack:
            clock.tick()
            part, weight = stack.pop()
            conflict = next((bits for bits in self.conflicts if bits & part == bits), 0)
            if not conflict:
                yield part
            for i in members(conflict):
                gone = part & self.behind[i]
                if part ^ gone not in seen:
                    seen.add(part ^ gone)
                    if (rest := weight - sum(weights[j] for j in members(gone))) > capacity:
                        stack.append((part ^ gone, rest))

    @cached_property
    def behind(self) -> list[int]:
        """For each point, itself and those behind it. A row that cuts off one cuts it off too."""
        away = np.array(self.points, np.int64) ^ self.centre
        return _bit_sets(away & away[:, None] == away[:, None])

    def uncoloured(
        self,
        candidates: int,
        weights: Sequence[int],
        budget: int,
        classes: list[tuple[int, list[int]]] | None = None,
    ) -> int:
        """Points of which a clique that weighs more than `budget` must have one.

        This is the weighted colouring bound. A clique has at most one point of a colour class,
        whose points trade in pairs, so a price on the class covers that much of each point's
        weight. The prices add up to at most the budget, and the points not fully covered are
        returned. The classes are appended to `classes`, each after its price.
        """
        residual = list(weights)
        while candidates and budget:
            group, free = [], candidates
            while free:
                lowest = free & -free
                group.append(lowest.bit_length() - 1)
                free &= ~(self.neighbours[group[-1]] | lowest)
            price = min(budget, *[residual[i] for i in group])
            budget -= price
            if classes is not None:
                classes.append((price, group))
            for i in group:
                residual[i] -= price
                if not residual[i]:
                    candidates ^= 1 << i
        return candidates
