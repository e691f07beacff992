"""Running items on processes of this machine."""

from __future__ import annotations

import os
from collections.abc import Generator, Iterator
from concurrent.futures import Future, ThreadPoolExecutor
from itertools import islice
from queue import LifoQueue, SimpleQueue

from relco.lab.sweeps.items import Item
from relco.lab.sweeps.options import Options
from relco.lab.sweeps.records import Record
from relco.lab.sweeps.worker import Worker


def cores() -> int:
    """The number of cores that this process may use."""
    if hasattr(os, "sched_getaffinity"):
        return len(os.sched_getaffinity(0))
    return os.cpu_count() or 1


def run_locally(
    items: Iterator[Item], options: Options, size: int
) -> Generator[Record, None, None]:
    """The records, as they are finished. A thread waits on each worker process."""
    workers = [Worker() for _ in range(size)]
    idle: LifoQueue[Worker] = LifoQueue()
    finished: SimpleQueue[Future[Record]] = SimpleQueue()
    for worker in workers:
        idle.put(worker)

    def solve(item: Item) -> Record:
        worker = idle.get()
        try:
            return worker.solve(item, options)
        finally:
            idle.put(worker)

    threads, pending = ThreadPoolExecutor(size), 0
    try:
        while True:
            # A few items wait their turn, so that no worker waits for the file to be written.
            for item in islice(items, 4 * size - pending):
                threads.submit(solve, item).add_done_callback(finished.put)
                pending += 1
            if not pending:
                return
            yield finished.get().result()
            pending -= 1
    finally:
        threads.shutdown(wait=False, cancel_futures=True)
        for worker in workers:
            worker.cancel()
        threads.shutdown()
        for worker in workers:
            worker.close()
