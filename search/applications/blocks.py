"""The blocks of a model: groups of rows in few bounded integer variables."""

from __future__ import annotations

import re
from collections import Counter
from collections.abc import Iterable, Iterator, Mapping, Sequence
from math import prod

from relco.errors import InputError
from relco.geometry.systems.system import Row, System, integer_rows
from relco.geometry.systems.tolerances import LARGE_COEFFICIENT, LARGE_SIDE
from relco.proofs.result import recording
from relco.search.applications.shortening import solve_within_bounds
from relco.support import clock

#: The most points in the box of a block that the model itself sets apart, and of one that we cut.
_LARGEST_BOX = 2**24
_LARGEST_CUT = 2**12
# So many families of rows are tried as the ones that link the blocks.
_FAMILIES = 20


class Blocks:
    """Groups of rows. A row is its number among those given."""

    def __init__(
        self,
        names: Sequence[str],
        variables: Sequence[Sequence[str]],
        box: Mapping[str, tuple[int, int]],
    ) -> None:
        self._families = [re.sub("[0-9]+", "", name) for name in names]
        self._variables, self._box = variables, box

    def connected(self, rows: Iterable[int]) -> list[list[int]]:
        """The groups that share no variable."""
        with_variable: dict[str, list[int]] = {}
        left = dict.fromkeys(rows)
        for row in left:
            for name in self._variables[row]:
                with_variable.setdefault(name, []).append(row)
        groups = []
        while left:
            group = [left.popitem()[0]]
            for row in group:
                clock.tick()
                for other in (
                    o for name in self._variables[row] for o in with_variable.pop(name, ())
                ):
                    if left.pop(other, 0) is None:
                        group.append(other)
            groups.append(sorted(group))
        return sorted(groups)

    def found(self, rows: Iterable[int]) -> Iterator[list[int]]:
        """Small groups. A large one falls apart without the rows that link its parts."""
        for group in self.connected(row for row in rows if self.is_small([row])):
            if self.is_small(group, _LARGEST_CUT):
                yield group
                continue
            families = Counter(self._families[row] for row in group).most_common(_FAMILIES)
            trials = [
                [group],
                *(self.connected(r for r in group if self._families[r] != f) for f, _ in families),
            ]
            small = ([g for g in trial if len(g) > 2 and self.is_small(g)] for trial in trials)
            best = max(small, key=lambda groups: sum(map(len, groups)))
            yield from best if 2 * sum(map(len, best)) >= len(group) else self._cut(group)

    def is_small(self, rows: Iterable[int], most: int = _LARGEST_BOX) -> bool:
        """Whether the box of these rows' variables has at most so many points."""
        names = {name for row in rows for name in self._variables[row]}
        return prod(self._box[name][1] - self._box[name][0] + 1 for name in names) <= most

    def _cut(self, rows: list[int]) -> Iterator[list[int]]:
        """Grow each group by the row that brings the fewest new variables."""
        left, neighbours = dict.fromkeys(rows), dict[str, list[int]]()
        for row in rows:
            for name in self._variables[row]:
                neighbours.setdefault(name, []).append(row)
        while left:
            group, names, near = list[int](), set[str](), {next(iter(left))}
            while near:
                clock.tick()
                row = min(near, key=lambda r: (len(set(self._variables[r]) - names), r))
                if group and not self.is_small([*group, row], _LARGEST_CUT):
                    break
                del left[row]
                group.append(row)
                names.update(self._variables[row])
                near = {r for name in names for r in neighbours[name] if r in left}
            yield sorted(group)


def shorter_rows(block: System, size: int, seconds: float) -> tuple[list[Row] | None, bool]:
    """Fewer than `size` rows that a solver can take, if found, and whether Ctrl-C stopped that."""
    for limit in (None, LARGE_COEFFICIENT // 10):
        try:
            with recording():
                result = solve_within_bounds(block, time_limit=seconds, max_coefficient=limit)
        except InputError:
            break  # The block has no solution, or too many.
        is_interrupted, seconds = result.status == "interrupted", max(0.0, seconds - result.seconds)
        if result.relaxation is None or max(1, len(result.relaxation)) >= size:
            return None, is_interrupted
        rows = integer_rows(result.relaxation)[0] or [((0,) * block.dimension, 0)]
        if all(max(map(abs, a)) < LARGE_COEFFICIENT and abs(b) < LARGE_SIDE for a, b in rows):
            return rows, is_interrupted
        if is_interrupted:
            return None, True
    return None, False
