"""Running items on a Dask cluster.

Each thread of a Dask worker hands its items to a `Worker` process, as a local sweep does. So the
time limit is enforced in the same way, and a solver that crashes takes no Dask worker with it.
"""

from __future__ import annotations

import threading
import time
import uuid
from collections import deque
from collections.abc import Generator, Iterator
from contextlib import suppress
from itertools import islice
from queue import Empty, SimpleQueue
from typing import Any

import relco
from relco.errors import InputError, RelcoError
from relco.geometry.numbers import shorten
from relco.lab.sweeps.items import Item
from relco.lab.sweeps.options import Options
from relco.lab.sweeps.records import Record, failure
from relco.lab.sweeps.worker import Worker

CONNECT_SECONDS = 10

# A task costs the scheduler as much as a polygon costs a worker, so quick items travel together.
_BATCH_SECONDS = 0.5
_LARGEST_BATCH = 256
_SECONDS_BETWEEN_LOOKS = 2.0

# On a Dask worker: its processes, with the sweep that each busy one serves.
_idle: list[Worker] = []
_busy: dict[Worker, str] = {}
_lock = threading.Lock()


def run_on_cluster(
    items: Iterator[Item], options: Options, address: str
) -> Generator[Record, None, None]:
    """The records, as they are finished. Workers may join and leave meanwhile."""
    client, name = _connect(address), f"relco-{uuid.uuid4().hex}"
    try:
        yield from _dispatch(client, name, items, options)
    except Exception as error:
        cause = "the scheduler is gone" if client.status != "running" else _cause(error)
        raise RelcoError(f"the cluster at {address} failed: {cause}") from None
    finally:
        with suppress(Exception):
            if client.status == "running":
                client.run(_release, name, on_error="ignore", callback_timeout=CONNECT_SECONDS)
        with suppress(Exception):
            client.close(timeout=CONNECT_SECONDS)


def _connect(address: str) -> Any:
    try:
        from distributed import Client
    except ImportError:
        raise InputError("a scheduler needs Dask: pip install 'relco[cluster]'") from None
    try:
        return Client(address, timeout=CONNECT_SECONDS, set_as_default=False)
    except OSError:
        raise InputError(f"no Dask scheduler answers at {shorten(address, 80)}") from None
    except (ValueError, TypeError, RuntimeError) as error:
        raise InputError(f"cannot use the scheduler {shorten(address, 80)}: {error}") from None


def _dispatch(client: Any, name: str, items: Iterator[Item], options: Options) -> Iterator[Record]:
    from distributed import KilledWorker

    finished: SimpleQueue[Any] = SimpleQueue()
    running: dict[Any, list[Item]] = {}
    again: deque[Item] = deque()
    size, room, looked = 1, 0, -_SECONDS_BETWEEN_LOOKS

    def submit(batch: list[Item]) -> None:
        # Dask searches lists and tuples for tasks, so the batch travels inside a callable.
        future = client.submit(_Batch(name, batch, options), key=f"relco-{uuid.uuid4().hex}")
        running[future] = batch
        future.add_done_callback(finished.put)

    while True:
        if time.monotonic() - looked > _SECONDS_BETWEEN_LOOKS:
            room, looked = 2 * sum(client.nthreads().values()) + 1, time.monotonic()
        while len(running) < room:
            batch = [again.popleft() for _ in range(min(size, len(again)))]
            if not (batch := batch or list(islice(items, size))):
                break
            submit(batch)
        if not running:
            return
        try:
            future = finished.get(timeout=_SECONDS_BETWEEN_LOOKS)
        except Empty:
            continue
        batch = running.pop(future)
        try:
            records, seconds = future.result()
        except KilledWorker:
            # Dask has tried the task on several workers. Alone, only the guilty item fails again.
            if len(batch) == 1:
                yield failure(batch[0], "the worker crashed (Dask lost every worker that tried it)")
            else:
                for item in batch:
                    submit([item])
            continue
        finally:
            future.release()
        again.extend(batch[len(records) :])
        fitting = int(_BATCH_SECONDS * len(records) / max(seconds, 1e-6))
        size = max(1, min(fitting, 2 * size, _LARGEST_BATCH))
        yield from records


def _cause(error: Exception) -> str:
    if isinstance(error, RelcoError):
        return str(error)
    hint = f"Its scheduler and workers must be running, with relco {relco.__version__} installed"
    return f"{error!r:.200}. {hint}"


class _Batch:
    """A task: solve items until the time for a batch is up, and at least one."""

    def __init__(self, name: str, items: list[Item], options: Options) -> None:
        self.name, self.items, self.options = name, items, options
        self.version = relco.__version__

    def __call__(self) -> tuple[list[Record], float]:
        if self.version != relco.__version__:
            raise RelcoError(f"a worker has relco {relco.__version__}, not {self.version}")
        with _lock:
            worker = _idle.pop() if _idle else Worker()
            _busy[worker] = self.name
        records, start = [], time.monotonic()
        try:
            for item in self.items:
                records.append(worker.solve(item, self.options))
                if time.monotonic() - start > 2 * _BATCH_SECONDS:
                    break
        finally:
            with _lock:
                if _busy.pop(worker, None) is None:
                    worker.close()
                else:
                    _idle.append(worker)
        return records, time.monotonic() - start


def _release(name: str) -> None:
    """On a Dask worker: end the idle processes, and those that still work for this sweep."""
    with _lock:
        for worker in [worker for worker, owner in _busy.items() if owner == name]:
            del _busy[worker]
            worker.cancel()
        while _idle:
            _idle.pop().close()
