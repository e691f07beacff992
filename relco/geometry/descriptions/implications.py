"""Pairwise conflicts between 0/1 variables, and all that follows from them.

The literal 2j + v says that x_j = v, so `literal ^ 1` is its opposite. A set of literals is kept as
a bit mask.
"""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Sequence

from relco.geometry.descriptions.forms import Form
from relco.geometry.points import Point
from relco.support import clock

#: Two literals that are not both true, the smaller first. If they are equal, that one is false.
Conflict = tuple[int, int]

_DIGITS = bytes.maketrans(b"01", b"\0\1")


def conflict_row(first: int, second: int) -> Form:
    """The row which says that two literals are not both true.

    >>> conflict_row(1, 3), conflict_row(1, 2)
    (Form(terms=((0, -1), (1, -1)), constant=1), Form(terms=((0, -1), (1, 1)), constant=0))
    """
    if first == second:
        return Form(((first >> 1, -1 if first & 1 else 1),), (first & 1) - 1)
    p, q = min(first, second), max(first, second)
    if p ^ 1 == q:
        return Form(())
    return Form(((p >> 1, 1 - 2 * (p & 1)), (q >> 1, 1 - 2 * (q & 1))), (p & 1) + (q & 1) - 1)


def as_knapsack(row: Form) -> tuple[dict[int, int], int]:
    """A row on 0/1 points as positive weights of literals, and a capacity for the true ones."""
    weights = {2 * j + (a < 0): abs(a) for j, a in row.terms}
    return weights, row.constant + sum([a for _, a in row.terms if a > 0])


def conflicts_of(row: Form) -> list[Conflict] | None:
    """Conflicts that say the same as a row on the 0/1 points, or None if there are none such.

    >>> conflicts_of(Form.from_row([1, 1, 1], 1)), conflicts_of(Form.from_row([1, 1, 1], 2))
    ([(1, 3), (1, 5), (3, 5)], None)
    """
    weights, room = as_knapsack(row)
    if room < 0:
        return None
    light = sorted((p for p in weights if weights[p] <= room), key=lambda p: -weights[p])
    sizes = [weights[p] for p in light]
    # Each literal must fit together with all lighter ones that it has no conflict with.
    found, start, tail = [(p, p) for p in weights if weights[p] > room], len(light), 0
    ends = []
    for i, size in enumerate(sizes):
        while start > i + 1 and size + sizes[start - 1] <= room:
            start -= 1
            tail += sizes[start]
        if start <= i:
            start, tail = start + 1, tail - size
        if size + tail > room:
            return None
        ends.append(start)
    for i, (p, end) in enumerate(zip(light, ends)):
        found += [(p, q) if p < q else (q, p) for q in light[i + 1 : end]]
    return found


def literals(mask: int) -> Iterator[int]:
    """The members of a bit mask, in rising order."""
    while mask:
        low = mask & -mask
        yield low.bit_length() - 1
        mask ^= low


class Implications:
    """The transitive closure of the implication graph of some conflicts (Aspvall, Plass, Tarjan).

    Attributes:
        implied: For each literal, all that it implies, itself included.
        fixed: The literals that are true in every solution.
        is_satisfiable: Whether there is a solution.
    """

    def __init__(self, dimension: int, conflicts: Iterable[Conflict]) -> None:
        self.dimension, self._even = dimension, (4**dimension - 1) // 3
        self.implied = [1 << p for p in range(2 * dimension)]
        for p, q in conflicts:
            self.implied[p] |= 1 << (q ^ 1)
            self.implied[q] |= 1 << (p ^ 1)
        for p in clock.polled(range(2 * dimension)):
            self._close(p)
        self.fixed = 0
        for p, mask in enumerate(self.implied):
            if mask >> (p ^ 1) & 1:
                self.fixed |= self.implied[p ^ 1]
        self.is_satisfiable = not self.fixed & self.opposite(self.fixed)

    def _close(self, p: int) -> None:
        reached, done = self.implied[p], 1 << p
        while waiting := reached & ~done:
            # The literals below p are closed already, so what they imply needs no visit.
            closed = waiting & ((1 << p) - 1)
            q = (closed or waiting).bit_length() - 1
            reached |= self.implied[q]
            done |= self.implied[q] if closed else 1 << q
        self.implied[p] = reached

    def opposite(self, mask: int) -> int:
        """The opposites of some literals."""
        return int((mask & self._even) << 1 | mask >> 1 & self._even)

    def completed(self, true: int, preferred: Iterable[int]) -> int:
        """A solution with the closed set of literals `true`, and greedily the preferred ones."""
        true |= self.fixed
        for p in preferred:
            if not true >> (p & ~1) & 3:
                true |= self.implied[p]
        return true

    def switched(self, solution: int, p: int) -> int:
        """The nearest solution in which a literal is true. Its opposite must not be fixed."""
        return solution & ~self.opposite(self.implied[p]) | self.implied[p]

    def representatives(self) -> list[int]:
        """For each variable that is not fixed, x_j = 1 holds just if the literal given here does.

        It is that of the first equivalent variable. A fixed variable has -1.
        """
        found = []
        for j in range(self.dimension):
            same = self.implied[2 * j + 1] & self.opposite(self.implied[2 * j])
            found.append(-1 if self.fixed >> 2 * j & 3 else next(literals(same)))
        return found

    def point(self, solution: int) -> Point:
        """The 0/1 point at which these literals are true."""
        digits = f"{solution:0{2 * self.dimension}b}"[-2::-2]
        return tuple(digits.encode().translate(_DIGITS))


def true_literals(point: Sequence[int]) -> int:
    """The literals that are true at a 0/1 point."""
    return int("0" + "".join(["10" if value else "01" for value in reversed(point)]), 2)
