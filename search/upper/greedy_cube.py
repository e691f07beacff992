"""A first system and a first bound, each found quickly and with no compiled code.

Each first row cuts off a face of the cube that misses X, and the parallel faces next to it that
miss X too. In terms of z = x ⊕ centre, it has weight 0 along the face, 1 towards those neighbours,
2 in all other directions, and the quota 2. So it cuts off exactly those faces, and the truth tables
from which it is read are its exact check.
"""

from __future__ import annotations

from contextlib import suppress

import numpy as np

from relco.geometry.systems.system import Row
from relco.geometry.truth_tables import Array, closure, coordinates, minimal
from relco.proofs.evidence.covering import Trades
from relco.proofs.stars import Stars
from relco.search.rows.cube import Cube
from relco.support import clock

# The rows that are chosen greedily. The others are more, but take a hundredth of the time each.
_GREEDY_ROWS = 10_000
# The points that the first hiding set is drawn from, and its size. Later searches find larger ones.
_FIRST_CANDIDATES, _FIRST_HIDING_SET = 256, 32


def first_rows(cube: Cube) -> list[Row]:
    """Rows that separate X from Y. They are fewer if there is time before the deadline."""
    if cube.monotone:
        return _veto_rules(cube)
    left, rows = cube.outside.copy(), list[Row]()
    with suppress(clock.OutOfTime):
        y = 0
        while len(rows) < _GREEDY_ROWS and left[y := y + int(left[y:].argmax())]:
            clock.tick()
            rows.append(_greedy_row(cube, y, left))
    for free in reversed(range(cube.n)):
        rows += _aligned_rows(cube, free, left)
    return rows


def hardest_first(cube: Cube) -> Array:
    """The points of Y, those with the most neighbours in X first."""
    neighbours = np.zeros(1 << cube.n, np.int8)
    for i in range(cube.n):
        neighbours += cube.inside.reshape(-1, 2, 1 << i)[:, ::-1].ravel()
    Y = np.flatnonzero(cube.outside)
    return Y[np.argsort(-neighbours[Y], kind="stable")]


def first_hiding_set(stars: Stars, order: Array) -> Trades:
    """A hiding set, taken greedily from the first points of `order` until the deadline."""
    left, chosen = order[:_FIRST_CANDIDATES], list[int]()
    with suppress(clock.OutOfTime):
        while len(left) and len(chosen) < _FIRST_HIDING_SET:
            chosen.append(int(left[0]))
            clock.tick()
            left = left[stars.trade(chosen[-1], left)]
    return Trades(tuple(chosen))


def _greedy_row(cube: Cube, y: int, left: Array) -> Row:
    """A row for a face through y, grown towards `left`, from which its points are removed."""
    weights, face = [2] * cube.n, np.array([y], np.int32)
    while True:
        bits = np.array([i for i, weight in enumerate(weights) if weight], np.int32)
        around = face ^ 1 << bits[:, None]
        free: Array = np.asarray(~cube.inside[around].any(axis=1))
        gains = left[around].sum(axis=1) * free
        best = int(gains.argmax())
        if not gains[best]:
            break
        # Moving in one direction doubles the face, but may block the others.
        wider = (~cube.inside[around ^ 1 << bits[best]].any(axis=1) & free).sum() - 1
        if 2 * (wider + 1) <= free.sum():
            break
        weights[bits[best]], face = 0, np.concatenate([face, around[best]])
    for i in bits[free].tolist():
        weights[i] = 1
    left[face] = left[around[free]] = False
    quota = 2 if free.any() else 1
    return cube.row(y, [min(weight, quota) for weight in weights], quota)


def _aligned_rows(cube: Cube, free: int, left: Array) -> list[Row]:
    """Rows for all faces along the last `free` coordinates that miss X and meet `left`.

    Their points are taken from `left`. The faces are the vertices of a smaller cube, and the rows
    belong to a maximal independent set there. That is found one coset of a Hamming code at a time,
    since the vertices of a coset have no neighbour in common.
    """
    n, faces = cube.n - free, left.reshape(-1, 1 << free)
    if not left.any():
        return []
    blocked = np.asarray(cube.inside.reshape(faces.shape).any(axis=1))
    wanted, done = faces.any(axis=1) & ~blocked, np.zeros(len(faces), bool)
    steps, syndrome = 1 << np.arange(n - 1, -1, -1, dtype=np.int32), np.zeros(1, np.uint8)
    for i in range(n):
        syndrome = np.concatenate([syndrome, syndrome ^ i + 1])
    rows: list[Row] = []
    for coset in range(1 << n.bit_length()):
        centres = np.flatnonzero((syndrome == coset) & wanted & ~done).astype(np.int32)
        around = centres[:, None] ^ steps
        barred = blocked[around]
        done[centres] = done[around[~barred]] = True
        # With no free neighbour, the weights and the quota are all halved.
        quota = 2 - barred.all(axis=1).astype(np.int8)
        weights = np.minimum(barred + np.int8(1), quota[:, None])
        ones = centres[:, None] & steps > 0
        A = np.pad(np.where(ones, weights, -weights), ((0, 0), (0, free)))
        rows += zip(map(tuple, A.tolist()), ((weights * ones).sum(axis=1) - quota).tolist())
    faces[done] = False
    return rows


def _veto_rules(cube: Cube) -> list[Row]:
    """For each maximal losing coalition, the rule that somebody outside it has to agree."""
    absent = np.flatnonzero(minimal(closure(cube.outside[::-1])))
    return [(tuple(a), -1) for a in (-coordinates(absent, cube.n)).tolist()]
