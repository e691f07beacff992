"""Many subsets of the cube in a few flat arrays, as the compiled loops take them."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from relco.search.kernels import Array


@dataclass(frozen=True)
class Sets:
    """Non-empty sets, one after another in `points`, each with a label such as its centre."""

    labels: Array
    sizes: Array
    points: Array

    @classmethod
    def joined(cls, parts: Sequence[Sets] = ()) -> Sets:
        """The sets of all the parts."""
        return cls(
            np.concatenate([np.zeros(0, np.int64), *(part.labels for part in parts)]),
            np.concatenate([np.zeros(0, np.int64), *(part.sizes for part in parts)]),
            np.concatenate([np.zeros(0, np.uint32), *(part.points for part in parts)]),
        )

    @classmethod
    def of(cls, labels: Array, tables: Array) -> Sets:
        """The sets with these truth tables, but for empty ones."""
        sizes = np.count_nonzero(tables, axis=1)
        points = np.flatnonzero(tables) & tables.shape[1] - 1
        return cls(labels[sizes > 0], sizes[sizes > 0], points.astype(np.uint32))

    @classmethod
    def gathered(cls, labels: Array, start: Array, sizes: Array, points: Array) -> Sets:
        """Copies of the slices of `points` that begin at `start`."""
        shift = np.repeat(start - (np.cumsum(sizes) - sizes), sizes)
        return cls(labels, sizes, points[shift + np.arange(len(shift))])

    def __len__(self) -> int:
        return len(self.sizes)

    @cached_property
    def start(self) -> Array:
        """Where each set begins, and where the last one ends."""
        return np.concatenate([[0], np.cumsum(self.sizes)])

    def only(self, kept: Array) -> Sets:
        """The sets at which a Boolean array holds."""
        return Sets(self.labels[kept], self.sizes[kept], self.points[np.repeat(kept, self.sizes)])

    def totals(self, values: Array) -> Array:
        """For each set, the sum of `values` over its points."""
        return np.add.reduceat(values[self.points], self.start[:-1]) if len(self) else values[:0]

    def distinct(self, cube_size: int) -> Array:
        """Which sets are not a repeat of an earlier one, judged by Zobrist hashing."""
        keys = np.random.default_rng(0).integers(0, 2**64, cube_size, np.uint64)
        kept = np.zeros(len(self), bool)
        kept[np.unique(self.totals(keys), return_index=True)[1]] = True
        return kept
