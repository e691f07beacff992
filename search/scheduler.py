"""Sharing the processor between searches, by the work that they count and not by the clock.

A search is a generator. Each `yield` ends a step, and may say how much work the step was. The unit
is about a millisecond on a usual machine, and the figures come from profiles of `benchmarks/`. The
clock only stops a run, so one that closes gives the same rows whenever it has the same seed.
"""

from __future__ import annotations

from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager
from contextvars import ContextVar
from dataclasses import dataclass
from math import inf

from relco.search.state import SearchState
from relco.support import clock

Steps = Iterator[float | None]

_budget: ContextVar[list[float] | None] = ContextVar("budget", default=None)


@dataclass
class Task:
    """A search that takes part.

    Attributes:
        share: Its part of all work is in proportion to this.
        usual: The work of a step that yields None.
        spent: Its work so far, divided by its share. A task that starts above 0 starts later.
    """

    steps: Steps
    share: float
    usual: float
    spent: float = 0.0


def run(
    state: SearchState, tasks: Sequence[Task], between: Callable[[], None] = clock.tick
) -> None:
    """Advance the task that is furthest behind its share, until the bounds meet or all end."""
    while not state.closed and (task := min(tasks, key=lambda task: task.spent)).spent < inf:
        work = next(task.steps, inf)
        work = task.usual if work is None else work
        task.spent += work / task.share
        if not state.closed:
            between()
            charge(0 if work == inf else work)


@contextmanager
def budget(work: float) -> Iterator[None]:
    """Stop a search in the block, as the deadline would, once it has done so much work."""
    token = _budget.set([work])
    try:
        yield
    finally:
        _budget.reset(token)


def charge(work: float) -> None:
    """Count work against the `budget`, if there is one."""
    if (left := _budget.get()) is not None:
        left[0] -= work
        if left[0] < 0:
            raise clock.OutOfTime
