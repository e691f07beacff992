"""The calculus of constructions, as whole commands: at one size, and at ten times that size.

    python -m benchmarks.calculus

The baseline is the same command with the theorems turned off, on a knapsack that the search
can settle.
"""

import os
import random
import subprocess
import sys
import tempfile
import time
from itertools import combinations
from pathlib import Path

import relco
from relco.geometry import sets


def run(*arguments):
    """The seconds, the peak megabytes and the first line of a command."""
    began = time.perf_counter()
    with tempfile.TemporaryFile("w+") as output:
        process = subprocess.Popen([sys.executable, *arguments], stdout=output, stderr=output)
        usage = os.wait4(process.pid, 0)[2]
        seconds = time.perf_counter() - began
        output.seek(0)
        return seconds, usage.ru_maxrss / 1024, output.readline().strip()[:60]


def weights(d):
    return random.Random(d).choices(range(1, 1000), k=d)


def edges(n, m):
    return random.Random(n).sample(list(combinations(range(1, n + 1), 2)), m)


def knapsack(d):
    return f"knapsack:{','.join(map(str, weights(d)))}:{sum(weights(d)) // 2}"


def model(d):
    load = " + ".join(f"{a} x{j}" for j, a in enumerate(weights(d), 1))
    rows = [f"{load} <= {sum(weights(d)) // 2}", *(f"x{i} + x{j} <= 1" for i, j in edges(d, 2 * d))]
    names = [f"x{j + 1}" for j in range(d)]
    lines = ["Maximize", "x1", "Subject To", *rows, "Binary", *names, "End"]
    Path(f"model{d}.lp").write_text("\n".join(lines))
    return f"model{d}.lp"


def graph(n):
    lines = [f"p edge {n} {6 * n}", *(f"e {i} {j}" for i, j in edges(n, 6 * n))]
    Path(f"graph{n}.col").write_text("\n".join(lines) + "\n")
    return f"stable-sets:graph{n}.col"


def pyramid(d):
    points = sets.pyramid(f"crosspolytope:{d}").listed()
    Path(f"pyramid{d}.txt").write_text("".join(" ".join(map(str, x)) + "\n" for x in points))
    return f"pyramid{d}.txt"


def proof(d):
    run("-m", "relco", "solve", knapsack(d), "--certificate", f"certificate{d}.json")
    return f"certificate{d}.json", "--export", f"proof{d}.json"


def main():
    Path("checker.py").write_text(relco.checker_source())
    command = "-m", "relco"
    cases = [
        ("solve, a knapsack", (100, 1000), lambda d: (*command, "solve", knapsack(d))),
        ("solve, an LP file with conflicts", (100, 1000), lambda d: (*command, "solve", model(d))),
        ("solve matchings", (20, 62), lambda n: (*command, "solve", f"matchings:{n}")),
        ("solve birkhoff", (15, 44), lambda n: (*command, "solve", f"birkhoff:{n}")),
        ("construct stable-sets", (100, 1000), lambda n: (*command, "construct", graph(n))),
        ("bounds, a prism", (20, 200), lambda d: (*command, "bounds", f"prism(crosspolytope:{d})")),
        ("bounds, a listed pyramid", (12, 120), lambda d: (*command, "bounds", pyramid(d))),
        ("verify --export, the knapsack", (100, 1000), lambda d: (*command, "verify", *proof(d))),
        ("the checker", (100, 1000), lambda d: ("checker.py", f"proof{d}.json")),
    ]
    for name, sizes, arguments in cases:
        found = [run(*arguments(size)) for size in sizes]
        for size, (seconds, megabytes, line) in zip(sizes, found):
            print(f"{name}, {size}: {seconds:.1f} s, {megabytes:.0f} MB: {line}", flush=True)
        print(f"  growth: {found[1][0] / found[0][0]:.1f} times")
    solve = *command, "solve", knapsack(12), "--time-limit", "60"
    searched, built = run(*solve, "--no-theorems"), run(*solve)
    print(f"12 items: {searched[0] / built[0]:.0f} times as fast as the search ({searched[2]})")


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as folder:
        os.chdir(folder)
        main()
