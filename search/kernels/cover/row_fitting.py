"""Compiled loops for one row: list a star, and fit weights to some of its points. They propose.

Within a star a point is z = y ⊕ centre, and the *nearest* points are the minimal z within X.
The linear program asks for small weights w and a quota t with w·z >= t on the nearest points and
w·z <= t - 1 on the chosen ones. Its dual has n + 1 equations, and is solved by the revised simplex
method. A further point is a further column of the dual, so points can be tried one after another.
"""

from __future__ import annotations

from typing import NamedTuple

import numpy as np

from relco.search.kernels import Array
from relco.search.kernels.bits import is_behind, trailing_zeros
from relco.search.kernels.jit import leaf

#: What a vertex is, in `Workspace.kind`; a don't-care is 0.
IN_X, IN_Y = 1, 2
#: The entries of `Workspace.state`.
CENTRE, STAMP, POINTS, NEAREST, RANDOM = range(5)

#: A point counts as cut off below this slack. Rounding errors do not carry X that far below 0.
CUT_OFF = -0.25
_TOLERANCE = 1e-7
# Partial pricing looks at this many of the newest chosen points, which are the likeliest to enter.
_RECENT = 24
# A fit ends once it has looked at so many points, so that a huge star does not delay a deadline.
_MOST_WORK = 2_000_000


class Workspace(NamedTuple):
    """The cube, the star that was listed last, and room for the linear program.

    Attributes:
        points: The points z of Y in the star, and `nearest` the minimal ones of X.
        chosen: The points z that the row has to cut off.
        mark: Entry z is `state[STAMP]` if z lies in the star.
        table: Row j <= n is column j of the inverse of the basis, followed by its dual value (w_j,
            or t). Row n + 1 holds the values of the basic variables.
        saved: A copy of `table`, to go back to when a point does not fit.
        step: The entering column, in terms of the basis.
        order: The points that are still to be tried, as a binary heap by `priority`.
        cut: Room for the points that a row cuts off.
    """

    n: int
    kind: Array
    mark: Array
    points: Array
    nearest: Array
    state: Array
    table: Array
    saved: Array
    step: Array
    chosen: Array
    order: Array
    priority: Array
    cut: Array


def workspace(inside: Array, outside: Array, seed: int) -> Workspace:
    """A `Workspace` for the truth tables of X and Y, in which no star has been listed."""
    n, size = len(inside).bit_length() - 1, len(inside)
    kind = (IN_X * inside + IN_Y * outside).astype(np.uint8)
    state = np.array([-1, 0, 0, 0, np.random.default_rng(seed).integers(1, 2**62)], np.int64)
    mark, points, nearest, chosen, order = (np.zeros(2 * size, np.int64) for _ in range(5))
    table, saved, step = np.zeros((n + 2, n + 2)), np.zeros((n + 2, n + 2)), np.zeros(n + 2)
    priority, cut = np.zeros(2 * size), np.zeros(2 * size, np.uint32)
    return Workspace(
        n, kind, mark, points, nearest, state, table, saved, step, chosen, order, priority, cut
    )


@leaf
def uniform(state: Array) -> float:
    """A random number in [0, 1), from a linear congruential generator."""
    state[RANDOM] = state[RANDOM] * 6364136223846793005 + 1442695040888963407
    return ((state[RANDOM] >> 24) & 0xFFFFFFFFFF) / 1099511627776.0  # type: ignore[no-any-return]


@leaf
def list_star(space: Workspace, centre: int) -> None:
    """List the points of Y in a star, and the nearest of X, by breadth-first search."""
    _, kind, mark, points, nearest, state = space[:6]
    if state[CENTRE] == centre:
        return
    stamp = state[STAMP] + 1
    mark[0], points[0] = stamp, 0
    at, size, count = 0, 1, 0
    while at < size:
        z = points[at]
        at += 1
        bit = 1 << space.n - 1
        while bit > z:
            rest = z
            while rest and mark[(z ^ (rest & -rest)) | bit] == stamp:
                rest &= rest - 1
            if rest == 0 and kind[(z | bit) ^ centre] == IN_X:
                nearest[count] = z | bit
                count += 1
            elif rest == 0:
                mark[z | bit], points[size] = stamp, z | bit
                size += 1
            bit >>= 1
    kept = 0
    for at in range(size):
        points[kept] = points[at]
        kept += kind[points[at] ^ centre] == IN_Y
    state[CENTRE], state[STAMP], state[POINTS], state[NEAREST] = centre, stamp, kept, count


@leaf
def _slack(table: Array, z: int) -> float:
    """The slack w·z - t of the current row at z."""
    last = len(table) - 1
    total = -table[last - 1, last]
    while z:
        total += table[trailing_zeros(z), last]
        z &= z - 1
    return total  # type: ignore[no-any-return]


@leaf
def _optimize(table: Array, step: Array, nearest: Array, chosen: Array) -> bool:
    """Pivot on from the current basis, and say whether a row seems to cut off all chosen points.

    The entering column is a bound (`sign` 2), a nearest point (1) or a chosen one (-1): the most
    violated of the first kind that has any.
    """
    n = len(table) - 2
    recent = max(0, len(chosen) - _RECENT)
    for _ in range(30 * n + 100):
        gain, z, sign = _TOLERANCE, 0, 0.0
        for j in range(n + 1):
            if -table[j, n + 1] > gain:
                gain, z, sign = -table[j, n + 1], j, 2.0
        if sign == 0:
            for near in nearest:
                slack = -_slack(table, near)
                if slack > gain:
                    gain, z, sign = slack, near, 1.0
        if sign == 0:
            for at in range(len(chosen) - 1, -1, -1):
                slack = 1 + _slack(table, chosen[at])
                if slack > gain:
                    gain, z, sign = slack, chosen[at], -1.0
                if at <= recent and sign != 0:
                    break
        if sign == 0:
            return True
        for i in range(n + 1):
            step[i] = table[z, i] if sign == 2 else -sign * table[n, i]
        while z and sign != 2:
            j = trailing_zeros(z)
            for i in range(n + 1):
                step[i] += sign * table[j, i]
            z &= z - 1
        step[n + 1] = -gain
        leaving, ratio = -1, np.inf
        for i in range(n + 1):
            if step[i] > _TOLERANCE and table[n + 1, i] < ratio * step[i]:
                leaving, ratio = i, table[n + 1, i] / step[i]
        if leaving < 0:
            return False
        for j in range(n + 2):
            if table[j, leaving] != 0:
                factor = table[j, leaving] / step[leaving]
                for i in range(n + 2):
                    table[j, i] -= factor * step[i]
                table[j, leaving] = factor
    return False


@leaf
def _reset(table: Array, state: Array) -> None:
    """Start from the slack basis, where all weights are 0."""
    size = len(table)
    for j in range(size):
        for i in range(size):
            table[j, i] = 1.0 if i == j else 0.0
    # Slightly uneven costs keep the simplex method from stalling.
    for i in range(size - 1):
        table[size - 1, i] = 1 + uniform(state) / 64


@leaf
def _copy(source: Array, target: Array) -> None:
    for j in range(len(source)):
        for i in range(len(source)):
            target[j, i] = source[j, i]


@leaf
def _sift(order: Array, priority: Array, at: int, size: int) -> None:
    """Restore the heap by moving an entry down."""
    z, key = order[at], priority[at]
    while 2 * at + 1 < size:
        child = 2 * at + 1
        child += child + 1 < size and priority[child + 1] > priority[child]
        if priority[child] <= key:
            break
        order[at], priority[at] = order[child], priority[child]
        at = child
    order[at], priority[at] = z, key


@leaf
def is_separable(space: Workspace, size: int) -> bool:
    """Whether one row seems to cut off the first `size` points of `space.chosen`."""
    _reset(space.table, space.state)
    nearest = space.nearest[: space.state[NEAREST]]
    return _optimize(space.table, space.step, nearest, space.chosen[:size])


@leaf
def fit_row(space: Workspace, failures: int, out: Array) -> int:
    """Choose the star's points greedily by falling `priority`, until `failures` did not fit.

    Writes the points of Y that the resulting row cuts off to `out`, and returns their number.
    """
    table, chosen, order, priority = space.table, space.chosen, space.order, space.priority
    points, nearest = space.points[: space.state[POINTS]], space.nearest[: space.state[NEAREST]]
    _reset(table, space.state)
    for at in range(len(points)):
        order[at] = points[at]
    for at in range(len(points) // 2 - 1, -1, -1):
        _sift(order, priority, at, len(points))
    size = failed = work = 0
    for left in range(len(points) - 1, -1, -1):
        z = order[0]
        order[0], priority[0] = order[left], priority[left]
        _sift(order, priority, np.int64(0), left)  # type: ignore[arg-type]
        chosen[size] = z
        if _slack(table, z) < _TOLERANCE - 1:
            size += 1
            continue
        # The points that failed are kept at the far end of `chosen`. A row that cut off a point
        # farther from the centre would cut off one of them too.
        if is_behind(z, chosen[len(chosen) - failed :]):
            continue
        work += size + len(nearest)
        if work > _MOST_WORK:
            break
        _copy(table, space.saved)
        if _optimize(table, space.step, nearest, chosen[: size + 1]):
            size += 1
            continue
        _copy(space.saved, table)
        failed += 1
        chosen[len(chosen) - failed] = z
        if failed == failures:
            break
    size = 0
    for z in points:
        if _slack(table, z) < CUT_OFF:
            out[size] = z ^ space.state[CENTRE]
            size += 1
    return size


@leaf
def integer_row(space: Workspace, centre: int, needed: Array, row: Array) -> bool:
    """Write small integer weights that cut off `needed`, and then their quota, to `row`.

    The fractional optimum is scaled by 1, 3/2, 2, ... and rounded until it separates. Returns False
    if floating-point errors prevent that.
    """
    list_star(space, centre)
    n, table, rounded = space.n, space.table, space.saved
    nearest, chosen = space.nearest[: space.state[NEAREST]], space.chosen[: len(needed)]
    for at in range(len(needed)):
        chosen[at] = needed[at] ^ centre
    if not is_separable(space, len(needed)):
        return False
    rounded[n, n + 1] = 0.0
    for halves in range(2, 2 * n + 5):
        for j in range(n):
            rounded[j, n + 1] = int(table[j, n + 1] * halves / 2 + 0.5)
        quota, top = np.inf, 0.0
        for near in nearest:
            quota = min(quota, _slack(rounded, near))
        for z in chosen:
            top = max(top, _slack(rounded, z))
        if top < quota:
            for j in range(n):
                row[j] = min(rounded[j, n + 1], quota)
            row[n] = quota
            return True
    return False
