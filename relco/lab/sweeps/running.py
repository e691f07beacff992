"""A sweep from start to end: read the list, skip what is done, solve the rest, write it down."""

from __future__ import annotations

import os
import time
from collections.abc import Callable
from contextlib import closing, suppress
from pathlib import Path
from typing import Any

from relco.errors import InputError
from relco.geometry.exact.numbers import as_integer
from relco.lab.sweeps.cluster import run_on_cluster
from relco.lab.sweeps.items import ItemSource, collect
from relco.lab.sweeps.journal import open_journal
from relco.lab.sweeps.local import cores, run_locally
from relco.lab.sweeps.options import DEFAULT_TIME_LIMIT, Options
from relco.lab.sweeps.summary import SweepSummary
from relco.support import atomic
from relco.support.arguments import require_at_most_one
from relco.support.messages import shorten

MAX_WORKERS = 256


def sweep(
    source: ItemSource,
    output: str | os.PathLike[str],
    *,
    workers: int | None = None,
    scheduler: str | None = None,
    time_limit: float = DEFAULT_TIME_LIMIT,
    against: str | None = None,
    radius: int | None = None,
    epsilon: Any = None,
    field: str = "rational",
    method: str = "auto",
    seed: int = 0,
    certificates: str | os.PathLike[str] | None = None,
    progress: Callable[[int, int], None] | None = None,
    max_coefficient: int | None = None,
) -> SweepSummary:
    """Solve the lattice points of many polytopes, and append a line of JSON to `output` for each.

    The same call resumes a sweep that was stopped in any way. A file from other input or options
    is refused. Ctrl-C returns the summary so far.

    Args:
        source: A file, a census such as "polygons:1..3" or "polytopes:1..8", or an iterable of
            vertex lists. The file has a JSON list of vertices on each line, one JSON array of such
            lists, or the matrices of PALP, as the Kreuzer-Skarke lists do.
        output: The results file.
        workers: The number of local processes. By default one for each core.
        scheduler: The address of a trusted Dask scheduler, to use in their place.
        time_limit: Seconds for each item.
        against: "binary" for rc(X, Y) with Y the rest of {0,1}^d.
        radius: Cut off only the lattice points within this l1-distance of each polytope.
        epsilon: The margin by which to separate, as in `relco.solve`.
        field: "rational" or "real", as in `relco.solve`.
        method: One of the methods of `relco.solve`.
        seed: The seed of every search.
        certificates: A folder that receives the certificate of item N as N.json.
        progress: Called with the number of items done and the number of all.
        max_coefficient: Allow only integer rows whose coefficients have at most this size.

    Returns:
        The numbers of items by their outcome. An item with a fault has a record that names it.

    Raises:
        InputError: An argument is wrong, the list cannot be read, or `output` belongs to another
            sweep.
        RelcoError: The workers cannot be started, or the cluster fails.
    """
    start = time.monotonic()
    keep = certificates is not None
    options = Options(
        time_limit, against, radius, epsilon, field, method, seed, keep, max_coefficient
    ).checked()
    require_at_most_one(workers=workers, scheduler=scheduler)
    if scheduler is not None and not (isinstance(scheduler, str) and scheduler.strip()):
        raise InputError(f"the scheduler is an address, not {shorten(scheduler)}")
    if not isinstance(output, str | os.PathLike):
        raise InputError(f"the output is a path, not {shorten(output)}")
    size = cores() if workers is None else as_integer(workers, "workers", 1, MAX_WORKERS)
    report = progress or (lambda done, total: None)

    with collect(source) as items, open_journal(output, items, options) as journal:
        folder = None if certificates is None else _folder(certificates)
        resumed = journal.tally.count
        report(resumed, items.count)
        left = (item for item in items if item.number not in journal)
        if scheduler is None or resumed == items.count:
            records = run_locally(left, options, size)
        else:
            records = run_on_cluster(left, options, scheduler)
        with suppress(KeyboardInterrupt), closing(records):
            for record in records:
                # The certificate goes first, since a record says that its item is finished.
                if folder is not None and "certificate" in record:
                    atomic.write_text(folder / f"{record['index']}.json", record.pop("certificate"))
                journal.append(record)
                report(journal.tally.count, items.count)
        return journal.tally.summary(items.count, resumed, time.monotonic() - start)


def _folder(path: str | os.PathLike[str]) -> Path:
    try:
        os.makedirs(path, exist_ok=True)
    except OSError as error:
        cause = (error.strerror or str(error)).lower()
        raise InputError(f"cannot make the folder {os.fspath(path)}: {cause}") from None
    return Path(path)
