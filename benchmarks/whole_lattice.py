"""Search over the whole lattice, with the theorems off.

    python -m benchmarks.whole_lattice speed      sets of dimension 9 and 10
    python -m benchmarks.whole_lattice reach      knapsack sets of growing dimension
    python -m benchmarks.whole_lattice symmetry   larger sets, with and without orbits of rows

Times are CPU seconds of `solve`, with its exact check and without loading the kernels. A run that
is stopped counts with the time that it used.
"""

import argparse
import random
from collections.abc import Iterator
from itertools import count

import networkx as nx

import relco
from benchmarks import baseline
from relco.geometry import shapes
from relco.geometry.arguments import as_points

MEASURE = """
import json, resource, sys, time, warnings
import relco
from relco.search.kernels import jit
warnings.simplefilter("ignore")
X, limit = json.load(sys.stdin)
for group in jit.GROUPS:
    jit.ready(group)
relco.solve([(0, 0, 0), (1, 0, 0), (0, 1, 0), (0, 0, 1), (1, 1, 1)])
began = time.process_time()
result = relco.solve(X, time_limit=limit, theorems=False)
seconds, megabytes = time.process_time() - began, resource.getrusage(0).ru_maxrss // 1024
print(json.dumps([result.lower, result.upper, seconds, megabytes]))
"""
NO_ORBITS = (
    "from relco.search.methods import colouring; colouring.symmetric_systems = lambda _: iter(())"
)


def knapsack(d: int, seed: int) -> relco.PointSet:
    """Weights from 10 to 99, and half of their sum as the capacity."""
    weights = random.Random(seed).choices(range(10, 100), k=d)
    return shapes.knapsack(weights, sum(weights) // 2)


def sets() -> Iterator[tuple[str, relco.PointSet]]:
    for name in "spanning-trees:5", "tours:6", "cuts:5", "birkhoff:4", "matchings:5":
        yield name, as_points(name)
    for d in 9, 10:
        yield f"knapsack, d = {d}", knapsack(d, 0)
        yield f"stable sets of C_{d}", shapes.stable_sets(nx.cycle_graph(d))
        yield f"stable sets of G({d}, 0.3)", shapes.stable_sets(nx.gnp_random_graph(d, 0.3, seed=0))


def measure(X: relco.PointSet, limit: float, setup: str = "") -> list:
    """The two bounds, the seconds and the megabytes, from a process of its own."""
    return baseline.run(setup + MEASURE, [list(X), limit])


def cell(lower: float, upper: float, seconds: float, megabytes: float) -> str:
    return f"{lower}{f'..{upper}' * (lower < upper)} in {seconds:.2f} s, {megabytes} MB"


def reach(limit: float) -> None:
    """Three seeds for each dimension, until none of them closes."""
    for d in count(10):
        runs = [measure(knapsack(d, seed), limit) for seed in range(3)]
        print(f"| {d} | {' | '.join(cell(*run) for run in runs)} |", flush=True)
        if all(lower < upper for lower, upper, *_ in runs):
            return


def symmetry(limit: float) -> None:
    for name in "tours:7", "matchings:6", "cuts:6", "birkhoff:5":
        runs = (measure(as_points(name), limit, code) for code in ("", NO_ORBITS))
        print(f"| {name} | {' | '.join(cell(*run) for run in runs)} |", flush=True)


def main() -> None:
    parser = argparse.ArgumentParser(usage=__doc__)
    parser.add_argument("part", choices=["speed", "reach", "symmetry"])
    parser.add_argument("--time-limit", type=float, default=60)
    options = parser.parse_args()
    if options.part == "speed":
        for name, X in sets():
            print(f"| {name} | {cell(*measure(X, options.time_limit))} |", flush=True)
    elif options.part == "symmetry":
        symmetry(options.time_limit)
    else:
        reach(options.time_limit)


if __name__ == "__main__":
    main()
