"""Convex hulls and symmetries by Normaliz, under the deadline.

Normaliz cannot be polled, and on long integers it may die. So a task that may be slow, or has such
integers, runs in a process that ends when relco does. This file is that process's whole program,
which is why it imports the package late.
"""

from __future__ import annotations

import os
import pickle
import selectors
import signal
import subprocess
import sys
from collections.abc import Callable, Sequence
from contextlib import suppress
from math import comb
from typing import TypeVar

Table = list[list[int]]
_T = TypeVar("_T")

#: Bytes for one hull, on Linux; macOS has no such limit.
#: The facets can be exponentially many, as those of a crosspolytope are.
MAX_MEMORY = 2 << 30
# Facets times points, by the upper bound theorem. Below this Normaliz needs well under a second.
_QUICK = 3_000_000
# The same for the symmetries of so many points.
_QUICK_FOR_NAUTY = 128


def most_facets(points: int, dimension: int) -> int:
    """McMullen's bound on the number of facets of a polytope with this many vertices."""
    d = min(dimension, points - 1)
    if d < 2:
        return 2
    return comb(points - (d + 1) // 2, d // 2) + comb(points - d // 2 - 1, (d - 1) // 2)


def convex_hull(points: Sequence[Sequence[int]]) -> tuple[Table, Table, Table]:
    """The facets a·x + b >= 0 and the equations a·x + b = 0 as rows (a, b), and the vertices."""
    d = len(points[0])
    is_quick = d <= 30 and most_facets(len(points), d) * len(points) <= _QUICK
    return _run(_hull, points, is_quick)


def automorphisms(points: Sequence[Sequence[int]]) -> Table:
    """Generators of the permutations of the points that extend to affine maps.

    Normaliz finds them with nauty, in a graph with an edge for every two points. The list is empty
    if Normaliz was built without nauty.
    """
    return _run(_automorphisms, points, len(points) <= _QUICK_FOR_NAUTY)


def _run(task: Callable[[Table], _T], points: Sequence[Sequence[int]], is_quick: bool) -> _T:
    """Apply a task to the cone over the points, in a process of its own unless it is quick."""
    from relco.errors import LimitError
    from relco.support import clock

    clock.tick()
    generators = [[*point, 1] for point in points]
    if is_quick and not _is_wide(generators):
        return _on_one_thread(task, generators)
    pipe = subprocess.PIPE
    # The child ends when this pipe is closed, which happens however this process ends.
    watched, held = os.pipe()
    command = [sys.executable, "-P", __file__, str(watched)]
    request = pickle.dumps((sys.path, task.__name__, generators))
    with (
        open(watched, "rb"),
        open(held, "wb") as lifeline,
        subprocess.Popen(
            command, stdin=pipe, stdout=pipe, stderr=pipe, pass_fds=[watched]
        ) as child,
    ):
        try:
            output, errors = child.communicate(request, min(clock.remaining() + is_quick, 1e6))
        except subprocess.TimeoutExpired:
            raise clock.OutOfTime from None
        finally:
            lifeline.close()
    if child.returncode:
        cause = errors.decode(errors="replace").strip().rpartition("\n")[2] or "it was ended"
        raise LimitError(
            f"Normaliz could not compute the {task.__name__[1:]} of {len(points):,} points within "
            f"its limit of {MAX_MEMORY >> 30} GB ({cause})"
        )
    answer: _T = pickle.loads(output)
    return answer


def _on_one_thread(task: Callable[[Table], _T], generators: Table) -> _T:
    import PyNormaliz_cpp as native

    # Its threads spin while they wait, which costs more than they gain on a busy machine.
    threads = native.NmzSetNumberOfNormalizThreads(1)
    try:
        return task(generators)
    finally:
        native.NmzSetNumberOfNormalizThreads(threads)


def _is_wide(generators: Table) -> bool:
    """Whether a minor may exceed a machine integer."""
    bits = max(max(max(row), -min(row)) for row in generators).bit_length()
    return bits > 2 and bits * len(generators[0]) > 56


def _hull(generators: Table) -> tuple[Table, Table, Table]:
    import PyNormaliz_cpp as native

    cone = native.NmzCone(cone=generators)
    # Normaliz tries machine integers first, and its lattice reduction uses floats. Overflows of
    # either end the process.
    wide = ["BigInt", "NoLLL"] if _is_wide(generators) or len(generators[0]) > 28 else []
    native.NmzCompute(cone, ["SupportHyperplanes", "ExtremeRays", *wide])
    facets, equations, rays = (
        native.NmzResult(cone, name) for name in ("SupportHyperplanes", "Equations", "ExtremeRays")
    )
    return facets, equations, [ray[:-1] for ray in rays]


def _automorphisms(generators: Table) -> Table:
    import PyNormaliz_cpp as native

    try:
        cone = native.NmzCone(cone=generators)
        native.NmzCompute(cone, ["InputAutomorphisms", "BigInt"])
        group = native.NmzResult(cone, "InputAutomorphisms")
    except (native.NormalizError, native.NormalizInterfaceError):
        return []
    # The permutations refer to Normaliz's own order of the points, which ends its answer.
    given = {tuple(row): i for i, row in enumerate(generators)}
    order = [given[tuple(row)] for row in group[-1]]
    places = sorted(range(len(order)), key=order.__getitem__)
    return [[order[move[place]] for place in places] for move in group[3][0]]


def _work() -> None:
    import resource

    # Some systems refuse this, and a lower limit that is already in force stays.
    with suppress(ValueError, OSError):
        resource.setrlimit(resource.RLIMIT_AS, (MAX_MEMORY, MAX_MEMORY))
    sys.path[:], name, generators = pickle.load(sys.stdin.buffer)
    pickle.dump(_on_one_thread(globals()[name], generators), sys.stdout.buffer)


def _supervise(lifeline: int) -> None:
    """Work in a further process, since Normaliz lets no thread run. End it if the pipe closes."""
    finished, held = os.pipe()
    if not (worker := os.fork()):
        _work()
        return
    os.close(held)
    signal.signal(signal.SIGINT, signal.SIG_IGN)
    with selectors.PollSelector() as selector:
        for end in (lifeline, finished):
            selector.register(end, selectors.EVENT_READ)
        if any(key.fd == lifeline for key, _ in selector.select()):
            os.kill(worker, signal.SIGKILL)
    os._exit(int(os.waitpid(worker, 0)[1] != 0))


if __name__ == "__main__":
    _supervise(int(sys.argv[1]))
