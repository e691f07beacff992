"""Recognising a listed set as a product, a join, or the 0/1 solutions of a few rows."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from typing import NamedTuple

import numpy as np

from relco.geometry.descriptions import (
    POINT,
    Description,
    Form,
    Image,
    Join,
    Listed,
    Product,
    Solutions,
    binary_set,
)
from relco.geometry.descriptions.forms import variable
from relco.geometry.points import Point, PointSet
from relco.geometry.polyhedra.separation import Conflict, separate
from relco.geometry.sets.names import all_families
from relco.support import clock

#: Points times dimension. A larger set is not examined.
MOST_ENTRIES = 3_000_000
# The linear program for a further row is tried up to so many entries.
_MOST_SEPARATED = 400_000


class Part(NamedTuple):
    """The section of a set through one of its points, along some coordinate axes."""

    point: Point
    axes: tuple[int, ...]
    points: PointSet


class Composition(NamedTuple):
    """A listed set as the image of a product or a join, and those operands that are sections."""

    whole: Description
    parts: tuple[Part, ...]


def binary_descriptions(X: PointSet, equations: Sequence[Form]) -> Iterator[Description]:
    """X as a member of a named family, or by its conflicts, equations and one further row.

    The equations are those of aff(X). Each description is compared with the list.
    """
    for found in _candidates(X, equations):
        if found is not None and found.dimension == X.dimension and found.few(len(X)) == X:
            yield found


def _candidates(X: PointSet, equations: Sequence[Form]) -> Iterator[Description | None]:
    yield from (family.recognise(X) for family in all_families().values() if family.recognise)
    if not all(map({0, 1}.issuperset, X)):
        return
    d, points = X.dimension, X.to_numpy().astype(np.float32)
    literals = np.stack([1 - points, points], axis=2).reshape(len(X), 2 * d)
    pairs = np.argwhere(np.triu(literals.T @ literals == 0)).tolist()
    closure = binary_set(d, [(p, q) for p, q in pairs if p ^ 1 != q])
    if closure.few(len(X)) is not None:
        yield closure
        return
    if equations:
        yield Solutions(closure.box, closure.rows, equations)
    if len(X) * d <= _MOST_SEPARATED:
        flipped = {(*x[:j], 1 - x[j], *x[j + 1 :]) for x in clock.polled(X) for j in range(d)}
        outside = [y for y in clock.polled(sorted(flipped.difference(X))) if y in closure]
        if outside and not isinstance(row := separate(X, outside), Conflict):
            further = Form.from_row(*row)
            yield Solutions(closure.box, [*closure.rows, further])
            # The conflicts of a threshold set follow from its row, and they lengthen the entries.
            yield Solutions(closure.box, [further])


def composition(X: PointSet) -> Composition | None:
    """X as a product or a join, in its own coordinates up to their order and a shear."""
    columns = list(zip(*X))
    return _product(X, columns) or _join(X, columns)


def _product(X: PointSet, columns: Sequence[tuple[int, ...]]) -> Composition | None:
    blocks = _independent_blocks(columns)
    short = [b[0] for b in blocks if len(b) == 1 and max(columns[b[0]]) - min(columns[b[0]]) == 1]
    right = short if 0 < len(short) < len(blocks) else blocks[-1] if len(blocks) > 1 else []
    if not right:
        return None
    left = sorted(set(range(X.dimension)).difference(right))
    parts = _part(X.points, left), _part(X.points, right)
    if len(parts[0].points) * len(parts[1].points) != len(X):
        return None
    is_prism = right is short
    factor = Solutions([(0, 1)] * len(right)) if is_prism else Listed(parts[1].points)
    forms = {j: variable(i) for i, j in enumerate(left + right)}
    forms |= {j: Form(forms[j].terms, min(columns[j])) for j in right if is_prism}
    whole = Image(Product(Listed(parts[0].points), factor), [forms[j] for j in sorted(forms)])
    return Composition(whole, parts)


def _independent_blocks(columns: Sequence[tuple[int, ...]]) -> list[list[int]]:
    """The coordinates of the prime factors, by counting hashes of projections. It only proposes."""
    random = np.random.default_rng(0)
    blocks: list[tuple[list[int], np.ndarray, int]] = []
    total = np.zeros(len(columns[0]), np.uint64)
    for j, column in enumerate(clock.polled(columns)):
        values = {value: label for label, value in enumerate(set(column))}
        labels = [values[value] for value in column]
        if len(values) == 1:
            continue
        merged, hashes = [j], random.integers(2**64, size=len(values), dtype=np.uint64)[labels]
        total += hashes
        size, kept = len(np.unique(total)), []
        for block in blocks:
            if size % block[2] == 0 and block[2] * len(np.unique(total - block[1])) == size:
                kept.append(block)
            else:
                merged, hashes = merged + block[0], hashes + block[1]
        blocks = [*kept, (sorted(merged), hashes, len(np.unique(hashes)))]
    return [block[0] for block in blocks]


def _join(X: PointSet, columns: Sequence[tuple[int, ...]]) -> Composition | None:
    """A coordinate t has two levels, and each other coordinate is constant on one of them."""
    for t in reversed(range(X.dimension)):
        clock.tick()
        if max(columns[t]) - (low := min(columns[t])) != 1:
            continue
        levels = [[x for x in X if x[t] == value] for value in (low, low + 1)]
        first, second = sorted(levels, key=len, reverse=True)
        left, right = [], []
        for j in (j for j in range(X.dimension) if j != t):
            if all(x[j] == second[0][j] for x in second):
                left.append(j)
            elif all(x[j] == first[0][j] for x in first):
                right.append(j)
            else:
                break
        else:
            if left:
                return _joined(first, second, left, right, t)
    return None


def _joined(
    first: Sequence[Point], second: Sequence[Point], left: list[int], right: list[int], t: int
) -> Composition:
    p, q, last = first[0], second[0], len(left) + len(right)
    forms = {j: Form.of({i: 1, last: q[j]}) for i, j in enumerate(left)}
    forms |= {j: Form.of({i: 1, last: -p[j]}, p[j]) for i, j in enumerate(right, len(left))}
    forms[t] = Form.of({last: q[t] - p[t]}, p[t])
    parts = (_part(first, left), *([_part(second, right)] if right else []))
    join = Join(Listed(parts[0].points), Listed(parts[1].points) if right else POINT)
    return Composition(Image(join, [forms[j] for j in sorted(forms)]), parts)


def _part(points: Sequence[Point], axes: Sequence[int]) -> Part:
    return Part(points[0], tuple(axes), PointSet({tuple([x[j] for j in axes]) for x in points}))
