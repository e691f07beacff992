"""The search beside that of the last release, with the theorems off.

    python -m benchmarks.release                     Table 4, the lattice, coefficients, S-boxes
    python -m benchmarks.release --pairs DIR         also the pairs NAME_X.txt, NAME_Y.txt
    python -m benchmarks.release --sboxes FILE       other S-boxes, as for `benchmarks.sboxes`
    python -m benchmarks.release --only weighted     the cases whose group or name matches

The two versions run at the same time on the same core, since the cores of a shared machine differ.
A time is the mean over the seeds of the CPU seconds of `solve`, also for a run that is stopped.
"""

import argparse
import os
import re
from collections.abc import Iterator
from concurrent.futures import ThreadPoolExecutor
from itertools import groupby
from pathlib import Path
from statistics import geometric_mean, mean
from typing import Any

from benchmarks import baseline, coefficients, engine, sboxes, whole_lattice
from relco.search import SBox

RELEASE = "3d80ebf"

#: A group, a name, and the arguments of `solve`, or of `solve_sbox` if the first is a table.
Case = tuple[str, str, list[Any], dict[str, Any]]

MEASURE = """
import importlib, json, pkgutil, sys, time, warnings
import relco, relco.search
warnings.simplefilter("ignore")
cases, seeds, limit = json.load(sys.stdin)
names = [module.name for module in pkgutil.walk_packages(relco.search.__path__, "relco.search.")]
jit = importlib.import_module(next(name for name in names if name.endswith(".jit")))
for name in names:
    if hasattr(importlib.import_module(name), "warm_up"):
        jit.ready(name)

def run(arguments, options, seed, limit):
    if isinstance(arguments[0][0], int):
        solve = relco.search.solve_sbox
    else:
        solve = relco.solve
        # The release has no such argument. Naming the method keeps it from the theorems.
        options |= {"theorems": False} if hasattr(relco, "construct") else {}
    began = time.process_time()
    result = solve(*arguments, **options, seed=seed, time_limit=limit)
    return result.lower, result.upper, time.process_time() - began

run(*cases[0], 0, 1)
print(json.dumps([[run(*case, seed, limit) for seed in range(seeds)] for case in cases]))
"""


def cases(pairs: Path | None, tables: Path | None) -> Iterator[Case]:
    alone = {"method": "colouring"}
    for name, X, Y in engine.table_4():
        yield "Table 4", name, [list(X), list(Y)], alone
    for name, X, Y in engine.folder(pairs) if pairs else ():
        yield "the authors' pairs", name, [list(X), list(Y)], alone
    for name, X in whole_lattice.sets():
        yield "the whole lattice", name, [list(X)], alone
    # Its other cases do not close, or the release cannot be kept from a construction for them.
    for name, limit, against in coefficients.CASES[:4]:
        X = list(SBox(coefficients.PRESENT).points()) if name == "PRESENT" else name
        yield "small coefficients", f"{name}, C = {limit}", [X, against], {"max_coefficient": limit}
    listed = list(sboxes.from_file(tables) if tables else sboxes.built_in())
    for name, _, table in listed:
        if len(table) <= 32:
            yield "S-boxes", name, [table], {}
    for kind in "ddt", "lat":
        for name, _, table in listed:
            if len(table) == 16:
                yield f"weighted {kind.upper()}s", name, [table], {"kind": kind, "weighted": True}


def compare(group: list[Case], seeds: int, limit: float) -> None:
    """Print the times of each case, and the geometric mean of their ratios."""
    data, ratios, lost = [[case[2:] for case in group], seeds, limit], [], 0
    with ThreadPoolExecutor() as pool:
        now, before = pool.map(lambda at: baseline.run(MEASURE, data, commit=at), (None, RELEASE))
    for (_, name, *_), new, old in zip(group, now, before):
        lower, upper, _ = zip(*new, *old)
        assert max(lower) <= min(upper), f"the bounds for {name} contradict each other"
        times = [mean(run[2] for run in runs) for runs in (new, old)]
        stopped = [sum(run[0] < run[1] for run in runs) for runs in (new, old)]
        ratios.append(times[0] / times[1])
        lost += stopped[0] > stopped[1]
        cells = (f"{t:.2f} s" + f", {n} stopped" * bool(n) for t, n in zip(times, stopped))
        print("", name, *cells, f"{ratios[-1]:.2f}", sep="\t")
    print(
        f"{group[0][0]}: {geometric_mean(ratios):.2f} of the time of {RELEASE}, over "
        f"{len(group)} cases, of which {lost} close less often",
        flush=True,
    )


def main() -> None:
    parser = argparse.ArgumentParser(usage=__doc__)
    parser.add_argument("--pairs", type=Path)
    parser.add_argument("--sboxes", type=Path)
    parser.add_argument("--only", default="", metavar="REGEX")
    parser.add_argument("--seeds", type=int, default=3)
    parser.add_argument("--time-limit", type=float, default=120)
    options = parser.parse_args()
    if hasattr(os, "sched_setaffinity"):
        os.sched_setaffinity(0, [min(os.sched_getaffinity(0))])
    found = cases(options.pairs, options.sboxes)
    chosen = (case for case in found if re.search(options.only, " ".join(case[:2])))
    for _, group in groupby(chosen, lambda case: case[0]):
        compare(list(group), options.seeds, options.time_limit)


if __name__ == "__main__":
    main()
