"""Refutations in which every step names the clauses that unit propagation uses, as in LRAT.

CaDiCaL logs each clause that it learns, with those hints. The log is read backwards from the empty
clause, so that only the clauses are kept on which it depends. Nothing here is trusted.
"""

from __future__ import annotations

import os
import threading
from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager
from itertools import count, filterfalse

from relco.errors import LimitError
from relco.proofs.colouring_formula import decide
from relco.support import clock

#: A new clause, and the numbers of the earlier ones that refute its negation, in order.
Step = tuple[list[int], list[int]]

#: The log of more conflicts would be several times larger than what the checker reads.
MAX_CONFLICTS = 3_000_000
_CONFLICTS_A_REPORT = 2000
# CaDiCaL reads its options from the environment, which all threads share.
_ENVIRONMENT_LOCK = threading.Lock()


def refutation(
    cnf: Sequence[Sequence[int]], report: Callable[[int], None] = lambda conflicts: None
) -> list[Step] | None:
    """Steps that end in the empty clause, or None if the clauses can be satisfied.

    Clauses are numbered from 0, the new ones after `cnf`. `report` is told the solver's conflicts
    as they accrue.

    Raises:
        LimitError: If the refutation is too long, or the solver logs none.

    >>> refutation([[1], [-1]])
    [([], [0, 1])]
    """
    if (log := _log(cnf, report)) is None:
        return None
    try:
        return _trimmed(log, len(cnf))
    except (LookupError, ValueError, StopIteration):
        raise LimitError("this version of python-sat does not log a refutation as LRAT") from None


def drat(cnf: Sequence[Sequence[int]]) -> str | None:
    """A DRAT proof that the clauses cannot be satisfied, or None if they can."""
    if (steps := refutation(cnf)) is None:
        return None
    return "".join(" ".join(map(str, (*clause, 0))) + "\n" for clause, _ in steps)


def _log(cnf: Sequence[Sequence[int]], report: Callable[[int], None]) -> list[bytes] | None:
    """The lines of the solver's log, or None if it finds a model."""
    from pysat.solvers import Cadical195

    # The format has to be set before PySAT opens the log, which only the environment can do.
    with _ENVIRONMENT_LOCK, _environment(CADICAL_LRAT="1", CADICAL_BINARY="0"):
        solver = Cadical195(with_proof=True)
    with solver:
        solver.append_formula(cnf)
        for spent in count(0, _CONFLICTS_A_REPORT):
            if (answer := decide(solver, budget=_CONFLICTS_A_REPORT)) is not None:
                break
            report(_CONFLICTS_A_REPORT)
            if spent > MAX_CONFLICTS:
                raise LimitError(f"the refutation takes more than {MAX_CONFLICTS:,} steps")
        # PySAT's `get_proof` expects DRAT, so the file is read directly.
        if answer or (file := getattr(solver, "prfile", None)) is None:
            return None if answer else []
        file.seek(0)
        return list(file)


def _trimmed(log: list[bytes], given: int) -> list[Step]:
    """The steps that the empty clause needs, from lines "NUMBER literals 0 hints 0"."""
    lines = {}
    for line in log:
        number, first, _ = line.split(b" ", 2)
        if first != b"d":
            lines[int(number)] = line
        if first == b"0":
            break
    needed, kept = {max(lines)}, {}
    for old in reversed(lines):
        if old in needed:
            clock.tick()
            kept[old] = lines[old]
            words = lines[old].split()
            needed.update(map(int, words[words.index(b"0") + 1 : -1]))
    # The solver numbers the given clauses too, among those that it derives while it reads them.
    originals = filterfalse(lines.__contains__, count(1))
    places = {b"%d" % old: new for new, old in zip(range(given), originals)}
    steps = []
    for new, line in enumerate(reversed(kept.values()), given):
        clock.tick()
        number, *words, _ = line.split()
        end, places[number] = words.index(b"0"), new
        steps.append((list(map(int, words[:end])), [places[hint] for hint in words[end + 1 :]]))
    if steps[-1][0]:
        raise ValueError("the log does not end in the empty clause")
    return steps


@contextmanager
def _environment(**values: str) -> Iterator[None]:
    """Set variables for native code, and leave `os.environ` as it is."""
    for name, value in values.items():
        os.putenv(name, value)
    try:
        yield
    finally:
        for name in values:
            if name in os.environ:
                os.putenv(name, os.environ[name])
            else:
                os.unsetenv(name)
