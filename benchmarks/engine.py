"""The default engine on the paper's instances, and against `hybrid`.

python -m benchmarks.engine                       the 32 instances of Table 4
python -m benchmarks.engine --folder DIR          pairs NAME_X.txt, NAME_Y.txt
python -m benchmarks.engine --hybrid 60           also run `hybrid`, for at most 60 s each
"""

import argparse
import re
import resource
import statistics
import threading
import time
from collections.abc import Iterator
from pathlib import Path

import relco
from relco.formats import read_points
from relco.geometry import shapes
from relco.geometry.neighbourhood import ball
from relco.search.kernels import colouring as kernels
from relco.search.kernels import jit

Instance = tuple[str, relco.PointSet, relco.PointSet]

TABLE_4 = [("simplex", 3, 9), ("simplex", 4, 9), ("crosspolytope", 4, 7), ("crosspolytope", 5, 7)]
HARD_FOR_HYBRID = 5.0


def table_4() -> Iterator[Instance]:
    for shape, d, most in TABLE_4:
        X = getattr(shapes, shape)(d)
        for radius in range(1, most + 1):
            yield f"{shape}_d{d}_r{radius}", X, ball(X, radius)


def folder(path: Path) -> Iterator[Instance]:
    for inside in sorted(path.glob("*_X.txt")):
        name = inside.name.removesuffix("_X.txt")
        yield name, read_points(inside), read_points(inside.with_name(f"{name}_Y.txt"))


def main() -> None:
    parser = argparse.ArgumentParser(usage=__doc__)
    parser.add_argument("--folder", type=Path)
    parser.add_argument("--hybrid", type=float, metavar="SECONDS")
    parser.add_argument("--only", default="", metavar="REGEX")
    parser.add_argument("--time-limit", type=float, default=60)
    arguments = parser.parse_args()
    jit.ready(kernels.__name__)
    relco.verify(relco.solve(shapes.simplex(2), radius=2).certificate)
    solving, total, ratios, closed = [], [], [], 0
    print("instance\t|Y|\tlower\tupper\tsolve s\tverify s\thybrid\thybrid s")
    for name, X, Y in folder(arguments.folder) if arguments.folder else table_4():
        if not re.search(arguments.only, name):
            continue
        result = relco.solve(X, Y, method="colouring", time_limit=arguments.time_limit)
        began = time.perf_counter()
        verified = relco.verify(result.certificate)
        verifying = time.perf_counter() - began
        closed += bool(verified) and verified.lower == verified.upper
        solving.append(result.seconds)
        total.append(result.seconds + verifying)
        line = [name, len(Y), result.lower, result.upper, f"{solving[-1]:.3f}", f"{verifying:.3f}"]
        if arguments.hybrid:
            other = relco.solve(X, Y, method="hybrid", time_limit=arguments.hybrid)
            for thread in threading.enumerate():
                if thread.name == "relco-scip":  # A stopped SCIP may still be inside an LP.
                    thread.join()
            line += [other.value or f"{other.lower}..{other.upper}", f"{other.seconds:.2f}"]
            if other.seconds > HARD_FOR_HYBRID:
                ratios.append((other.seconds / result.seconds, other.value is None))
        print(*line, sep="\t", flush=True)
    print(f"closed with a verified certificate: {closed} of {len(total)}")
    for label, times in (("solving", solving), ("solving and verifying", total)):
        middle = statistics.median(times)
        print(f"{label}: median {middle:.3f} s, most {max(times):.3f} s, sum {sum(times):.2f} s")
    print(f"peak memory: {resource.getrusage(resource.RUSAGE_SELF).ru_maxrss // 1024} MB")
    if ratios:
        mean = statistics.geometric_mean(ratio for ratio, _ in ratios)
        stopped = sum(unfinished for _, unfinished in ratios)
        print(
            f"hybrid / engine: {mean:.0f} (geometric mean over the {len(ratios)} instances that "
            f"took hybrid over {HARD_FOR_HYBRID:g} s; it was stopped on {stopped} of them)"
        )


if __name__ == "__main__":
    main()
