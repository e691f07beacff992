"""`relco sweep`: the speed-up of two workers over one, and memory as the list grows.

    python -m benchmarks.sweep speed [--items N] [--repeats R] [--dimension 3]
    python -m benchmarks.sweep memory [--items N]

Both run the real command on random polygons, which are so quick that the sweep's own work shows
most. `speed` compares wall times, start-up included, so it needs two idle cores. As a yardstick it
also times two separate one-worker sweeps side by side, each on half of the list.
"""

import argparse
import json
import subprocess
import sys
import tempfile
import time
from contextlib import suppress
from pathlib import Path
from random import Random
from statistics import median

import psutil

from relco.search.kernels import colouring as kernels
from relco.search.kernels import jit


def write_shapes(path, count, dimension=2, part=slice(None)):
    random, side = Random(0), 9 if dimension == 2 else 2
    shapes = [
        [[random.randint(0, side) for _ in range(dimension)] for _ in range(6)]
        for _ in range(count)
    ]
    path.write_text("".join(json.dumps(shape) + "\n" for shape in shapes[part]))
    return path


def start(source, workers):
    output = source.with_suffix(".jsonl")
    output.unlink(missing_ok=True)
    command = [sys.executable, "-m", "relco", "sweep", source, "--output", output, "--json"]
    return psutil.Popen([*command, "--workers", str(workers)], stdout=subprocess.PIPE)


def finish(process):
    summary = json.loads(process.communicate()[0])
    if summary["solved"] != summary["count"]:
        sys.exit(f"the sweep did not solve every item: {summary}")


def seconds(sources, workers):
    begin = time.perf_counter()
    for process in [start(source, workers) for source in sources]:
        finish(process)
    return time.perf_counter() - begin


def speed(folder, items, dimension, repeats):
    whole = write_shapes(folder / "whole", items, dimension)
    halves = [
        write_shapes(folder / f"half{i}", items, dimension, slice(i, None, 2)) for i in (0, 1)
    ]
    cases = {"1 worker": ([whole], 1), "2 workers": ([whole], 2), "2 half sweeps": (halves, 1)}
    rounds = [[seconds(*case) for case in cases.values()] for _ in range(repeats)]
    times = [median(column) for column in zip(*rounds)]
    print(f"{items:,} polytopes in Z^{dimension}, median of {repeats}")
    for name, taken in zip(cases, times):
        print(f"{name:>14} {taken:7.1f} s {items / taken:7.0f} items/s {times[0] / taken:5.2f} x")


def peaks(source):
    """The most resident memory of the command and of its worker, in MiB, sampled as it runs."""
    process, command, worker = start(source, 1), 0, 0
    while process.poll() is None:
        with suppress(psutil.Error):
            command = max(command, process.memory_info().rss)
            worker = max([worker, *(child.memory_info().rss for child in process.children())])
        time.sleep(0.05)
    finish(process)
    return command / 2**20, worker / 2**20


def memory(folder, items):
    found = []
    for count in (items, 10 * items):
        found.append(peaks(write_shapes(folder / "list", count)))
        print(f"{count:>9,} items: command {found[-1][0]:.1f} MiB, worker {found[-1][1]:.1f} MiB")
    print(f"ten times the items take {sum(found[1]) / sum(found[0]):.3f} times the memory")


def main():
    parser = argparse.ArgumentParser(description=__doc__.splitlines()[0])
    parser.add_argument("measure", choices=["speed", "memory"])
    parser.add_argument("--items", type=int, help="speed: 50,000, or 5,000 in Z^3; memory: 10,000")
    parser.add_argument("--dimension", type=int, choices=[2, 3], default=2)
    parser.add_argument("--repeats", type=int, default=3)
    arguments = parser.parse_args()
    with tempfile.TemporaryDirectory() as name:
        folder = Path(name)
        # The first run of an installation writes caches.
        jit.ready(kernels.__name__)
        seconds([write_shapes(folder / "warm", 50, arguments.dimension)], 1)
        if arguments.measure == "speed":
            items = arguments.items or (50_000 if arguments.dimension == 2 else 5000)
            speed(folder, items, arguments.dimension, arguments.repeats)
        else:
            memory(folder, arguments.items or 10_000)


if __name__ == "__main__":
    main()
