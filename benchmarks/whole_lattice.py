"""Search over the whole lattice, beside the release that enumerated in Python alone.

    python -m benchmarks.whole_lattice speed      sets of dimension 9 and 10, in both versions
    python -m benchmarks.whole_lattice table-4    the paper's Table 4, in both versions
    python -m benchmarks.whole_lattice reach      knapsack sets of growing dimension
    python -m benchmarks.whole_lattice symmetry   larger sets, with and without orbits of rows

Times are CPU seconds of `solve`, with its exact check and without loading the kernels. A run that
is stopped counts with the time that it used. The two versions must agree wherever both close.
"""

import argparse
import random
import statistics
from collections.abc import Iterator
from itertools import count

import networkx as nx

import relco
from benchmarks import baseline, engine
from relco.geometry import shapes
from relco.geometry.arguments import as_points

MEASURE = """
import json, resource, sys, time, warnings
import relco
from relco.search.kernels import jit
warnings.simplefilter("ignore")
instances, limit, groups = json.load(sys.stdin)
for group in groups:
    jit.ready("relco.search." + group)
relco.solve([(0, 0, 0), (1, 0, 0), (0, 1, 0), (0, 0, 1), (1, 1, 1)])
began = time.process_time()
# An earlier release has no such argument, and no theorem for these sets.
alone = {"theorems": False} if hasattr(relco, "construct") else {}
results = [relco.solve(X, Y, time_limit=limit, **alone) for X, Y in instances]
seconds, megabytes = time.process_time() - began, resource.getrusage(0).ru_maxrss // 1024
lower, upper = sum(r.lower for r in results), sum(r.upper for r in results)
print(json.dumps([lower, upper, seconds, megabytes]))
"""
NO_ORBITS = (
    "from relco.search.methods import colouring; colouring.symmetric_systems = lambda _: iter(())"
)
KERNELS = {
    None: ["kernels.colouring", "kernels.lookahead", "kernels.lattice"],
    baseline.RELEASE: ["engine.kernels"],
}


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


def measure(instances: list[tuple], limit: float, commit: str | None, setup: str = "") -> list:
    """The sums of the lower and of the upper bounds, the seconds and the megabytes."""
    data = [(list(X), Y and list(Y)) for X, Y in instances]
    return baseline.run(setup + MEASURE, [data, limit, KERNELS[commit]], commit=commit)


def cell(lower: float, upper: float, seconds: float, megabytes: float) -> str:
    return f"{lower}{f'..{upper}' * (lower < upper)} in {seconds:.2f} s, {megabytes} MB"


def compare(name: str, instances: list[tuple], limit: float) -> float:
    new, old = (measure(instances, limit, commit) for commit in KERNELS)
    assert max(new[0], old[0]) <= min(new[1], old[1])
    print(f"| {name} | {cell(*new)} | {cell(*old)} | {old[2] / new[2]:.1f} |", flush=True)
    return old[2] / new[2]


def reach(limit: float) -> None:
    """Three seeds for each dimension, until none of them closes."""
    for d in count(10):
        runs = [measure([(knapsack(d, seed), None)], limit, None) for seed in range(3)]
        print(f"| {d} | {' | '.join(cell(*run) for run in runs)} |", flush=True)
        if all(lower < upper for lower, upper, *_ in runs):
            return


def symmetry(limit: float) -> None:
    for name in "tours:7", "matchings:6", "cuts:6", "birkhoff:5":
        runs = (measure([(as_points(name), None)], limit, None, code) for code in ("", NO_ORBITS))
        print(f"| {name} | {' | '.join(cell(*run) for run in runs)} |", flush=True)


def main() -> None:
    parser = argparse.ArgumentParser(usage=__doc__)
    parser.add_argument("part", choices=["speed", "table-4", "reach", "symmetry"])
    parser.add_argument("--time-limit", type=float, default=60)
    options = parser.parse_args()
    if options.part == "speed":
        ratios = [compare(name, [(X, None)], options.time_limit) for name, X in sets()]
        print(f"geometric mean: {statistics.geometric_mean(ratios):.1f}")
    elif options.part == "table-4":
        for _ in range(3):
            compare("Table 4", [(X, Y) for _, X, Y in engine.table_4()], options.time_limit)
    elif options.part == "symmetry":
        symmetry(options.time_limit)
    else:
        reach(options.time_limit)


if __name__ == "__main__":
    main()
