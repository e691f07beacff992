"""Models of the support of a DDT, against published sizes and against the general method.

    python -m benchmarks.sboxes                     the S-boxes below, for at most 10 s each
    python -m benchmarks.sboxes --file FILE         tab-separated: name, published, table
    python -m benchmarks.sboxes --bits 4 --baseline also run the method 'colouring'
    python -m benchmarks.sboxes --only AES --limit 600 --verify
    python -m benchmarks.sboxes --weighted lat      weighted models of the DDT or the LAT instead

All times are CPU seconds. The limit is too: a timer interrupts the search as Ctrl-C would. Every
model of a support is rechecked here on all points, with nothing but numpy. A weighted model is
always rechecked by `relco.verify` instead, and has no published size to stop at.
"""

import argparse
import csv
import re
import resource
import signal
import statistics
import time
from collections.abc import Iterator
from pathlib import Path

import numpy as np

import relco
from relco.search import solve_sbox
from relco.search.kernels import jit

Case = tuple[str, int, list[int]]


def _chi(x: int) -> int:
    return x ^ ~(x >> 1 | x << 4) & (x >> 2 | x << 3) & 31


def _aes() -> list[int]:
    powers = [1]
    for _ in range(254):
        x = powers[-1]
        powers.append(x ^ x << 1 ^ (0x11B if x & 0x80 else 0))
    inverse = {x: powers[-i] for i, x in enumerate(powers)} | {0: 0}
    spread = [b ^ b << 1 ^ b << 2 ^ b << 3 ^ b << 4 for b in map(inverse.get, range(256))]
    return [(b ^ b >> 8 ^ 0x63) & 255 for b in spread]


def built_in() -> Iterator[Case]:
    """The sizes are those of Li and Sun, SuperBall, ToSC 2022(3)."""
    yield "PRESENT", 16, [int(digit, 16) for digit in "C56B90AD3EF84712"]
    yield "GIFT", 16, [int(digit, 16) for digit in "1A4C6F392DB7508E"]
    yield "SKINNY_4", 14, [int(digit, 16) for digit in "C6901A2B385D4E7F"]
    yield "PRINCE", 18, [int(digit, 16) for digit in "BF32AC916780E5D4"]
    yield "keccak_chi_5", 26, [_chi(x) for x in range(32)]
    yield "AES", 2425, _aes()


def from_file(path: Path) -> Iterator[Case]:
    with path.open() as lines:
        for row in csv.DictReader(lines, delimiter="\t"):
            yield row["name"], int(row["published"]), list(map(int, row["table"].split(",")))


def is_exact(table: list[int], system: relco.System) -> bool:
    S, n = np.array(table), system.dimension
    x = np.arange(len(S))
    possible = np.zeros((len(S), len(S)), bool)
    possible[x[:, None] ^ x, S[:, None] ^ S] = True
    bits = (np.arange(2**n)[:, None] >> np.arange(n)[::-1] & 1).astype(float)
    allowed = np.ones(2**n, bool)
    for a, b in zip(*system.to_numpy()):
        allowed &= bits @ a <= b
    return bool((allowed == possible.ravel()).all())


def timed(
    table: list[int], method: str, limit: float, published: int, stop: bool, **model: object
) -> tuple[relco.Result, float, float]:
    """The result, the time taken, and the time at which the published size was reached."""
    reached = []

    def progress(lower: int, upper: int | None) -> None:
        if upper is not None and upper <= published and not reached:
            reached.append(time.process_time() - began)
            if stop and lower < upper:
                raise KeyboardInterrupt

    def look_at_the_clock(*_: object) -> None:
        # The timer itself only samples, and drifts on a busy machine.
        if time.process_time() - began >= limit:
            signal.setitimer(signal.ITIMER_PROF, 0)
            raise KeyboardInterrupt

    began = time.process_time()
    signal.signal(signal.SIGPROF, look_at_the_clock)
    signal.setitimer(signal.ITIMER_PROF, 0.05, 0.05)
    result = solve_sbox(table, method=method, progress=progress, **model)
    signal.setitimer(signal.ITIMER_PROF, 0)
    return result, time.process_time() - began, min(reached, default=float("nan"))


def weighted(name: str, table: list[int], kind: str, limit: float) -> None:
    """Print the bounds for a weighted model, and the times to solve and to verify."""
    result, seconds, _ = timed(table, "cover", limit, 0, False, kind=kind, weighted=True)
    began = time.process_time()
    assert relco.verify(result.certificate).valid
    cells = name, result.lower, result.upper, f"{seconds:.1f}", f"{time.process_time() - began:.1f}"
    print(*cells, sep="\t", flush=True)


def main() -> None:
    parser = argparse.ArgumentParser(usage=__doc__)
    parser.add_argument("--file", type=Path)
    parser.add_argument("--only", default="", metavar="REGEX")
    parser.add_argument("--bits", type=int, nargs="+", default=range(10))
    parser.add_argument("--limit", type=float, default=10, metavar="SECONDS")
    parser.add_argument("--stop", action="store_true", help="stop at the published size")
    parser.add_argument("--verify", action="store_true", help="recheck the certificate")
    parser.add_argument("--baseline", action="store_true")
    parser.add_argument("--weighted", choices=["ddt", "lat"])
    arguments = parser.parse_args()
    jit.ready("relco.search.methods.cover_portfolio")
    jit.ready("relco.search.kernels.colouring")
    solve_sbox([0, 1, 3, 6, 7, 4, 5, 2])
    ratios = []
    heading = "name published lower upper largest seconds reached verify baseline seconds"
    print(*("name lower upper seconds verify" if arguments.weighted else heading).split(), sep="\t")
    for name, published, table in from_file(arguments.file) if arguments.file else built_in():
        if not re.search(arguments.only, name) or len(table).bit_length() - 1 not in arguments.bits:
            continue
        if arguments.weighted:
            weighted(name, table, arguments.weighted, arguments.limit)
            continue
        result, seconds, reached = timed(table, "cover", arguments.limit, published, arguments.stop)
        assert result.relaxation is not None and is_exact(table, result.relaxation)
        largest = abs(result.relaxation.to_numpy()[0]).max()
        cells = [name, published, result.lower, result.upper, largest, seconds, reached, ""]
        if arguments.verify:
            began = time.process_time()
            assert relco.verify(result.certificate).valid
            cells[-1] = time.process_time() - began
        if arguments.baseline:
            other, slower, _ = timed(table, "colouring", arguments.limit, published, arguments.stop)
            cells += [f"{other.lower}..{other.upper}", slower]
            ratios.append(slower / seconds)
        print(*(f"{c:.2f}" if isinstance(c, float) else c for c in cells), sep="\t", flush=True)
    if ratios:
        mean = statistics.geometric_mean(ratios)
        print(f"'colouring' takes at least {mean:.1f} times as long (geometric mean)")
    print(f"peak memory: {resource.getrusage(resource.RUSAGE_SELF).ru_maxrss // 1024} MB")


if __name__ == "__main__":
    main()
