"""The cyclic rows for knapsacks with conflicts, and the rows for linear orders."""

from __future__ import annotations

from collections.abc import Sequence
from itertools import chain, combinations
from math import isqrt

from relco.geometry.descriptions import Form, Solutions, binary_set
from relco.geometry.descriptions.forms import combination
from relco.geometry.exact.numbers import as_integer
from relco.geometry.points import MAX_DIMENSION
from relco.proofs.lemmas.claim import Claim, Step, hold, index, refuse_long
from relco.support import clock


def cyclic(step: Step) -> Claim:
    """d rows and the knapsack row, for the stable sets of a graph that fit a knapsack.

    For each vertex the step splits its neighbours into cliques, so no stable set of them is larger
    than the number of these.
    """
    weights = [as_integer(value, "a weight", 0) for value in step["weights"]]
    d = as_integer(len(weights), "the number of weights", 1, MAX_DIMENSION)
    capacity = as_integer(step["capacity"], "the capacity", 0)
    hold(capacity < sum(weights), "all items fit together")
    hold(len(step["cliques"]) == d, "each vertex needs its list of cliques")
    covers = [[[index(i, d) for i in part] for part in cover] for cover in step["cliques"]]
    neighbours = [sorted(set(chain.from_iterable(cover))) for cover in covers]
    masks = [sum(1 << i for i in adjacent) for adjacent in neighbours]
    for j, cover in enumerate(clock.polled(covers)):
        hold(all(i != j and masks[i] >> j & 1 for i in neighbours[j]), "an edge has only one end")
        for part in cover:
            whole = sum(1 << i for i in set(part))
            hold(all(whole & ~masks[i] == 1 << i for i in part), "a part is no clique")
    sizes = [max(1, len(cover)) for cover in covers]
    lengths = run_lengths(weights, capacity, masks)
    bits = max(lengths) * max(sizes).bit_length()
    refuse_long(bits, sum(length * length for length in lengths) * max(sizes).bit_length() // 2)
    rows = []
    for k, length in enumerate(lengths):
        clock.tick()
        terms, constant, w, W = [], 0, 1, 1
        for j in ((k + i) % d for i in range(length, 0, -1)):
            terms += [(j, -w * sizes[j]), *((i, -w) for i in neighbours[j])]
            constant += w * sizes[j]
            W += w * (2 * sizes[j] + len(neighbours[j]))
            w *= sizes[j] + 1
        rows.append(Form.of([(k, W), *terms], constant))
    knapsack = Form.from_row(weights, capacity)
    edges = ((2 * i + 1, 2 * j + 1) for j in range(d) for i in neighbours[j] if i < j)
    return Claim(binary_set(d, edges, [knapsack]), (*rows, knapsack))


def run_lengths(weights: Sequence[int], capacity: int, masks: Sequence[int]) -> list[int]:
    """For each k, the greatest L such that k + 1, ..., k + L (modulo d) is stable and fits.

    `masks[j]` has the neighbours of j as its bits. All items together must not fit.
    """
    d, lengths, end, load, run = len(weights), [], 1, 0, 0
    for k in range(d):
        while load + weights[end % d] <= capacity and not masks[end % d] & run:
            load, run, end = load + weights[end % d], run | 1 << end % d, end + 1
        lengths.append(end - k - 1)
        if lengths[-1]:
            load, run = load - weights[(k + 1) % d], run ^ 1 << (k + 1) % d
        else:
            end += 1
    return lengths


def linear_orders(step: Step) -> Claim:
    """Two rows for each pair of items, in place of two for each triple."""
    n = as_integer(step["n"], "the number of items", 2, isqrt(2 * MAX_DIMENSION))
    place = {pair: j for j, pair in enumerate(combinations(range(n), 2))}
    triangles = []
    for i, k, j in combinations(range(n), 3):
        path = {place[i, k]: 1, place[k, j]: 1, place[i, j]: -1}
        triangles += [Form.of(path), -Form.of(path, -1)]
    rows = []
    for (i, j), x in place.items():
        between = range(i + 1, j)
        K = len(between) + 1
        paths = [(place[pair], -1) for k in between for pair in ((i, k), (k, j))]
        row = Form.of([(x, K), *paths], len(between))
        rows += [row, combination((-1, row), constant=K)]
    return Claim(Solutions([(0, 1)] * len(place), triangles), tuple(rows), (), True)
