"""`relco sweep`: solve a list of polytopes or a census."""

from __future__ import annotations

import math
import time
from collections.abc import Callable
from datetime import timedelta
from typing import Annotated

import typer

from relco.cli.common.options import Field, Json, Radius
from relco.cli.common.output import INTERRUPTED, note, show, status
from relco.errors import InputError


def sweep(
    source: Annotated[
        str,
        typer.Argument(
            metavar="LIST",
            help="A file (a JSON list of vertices a line, a JSON array of them, or a "
            "Kreuzer-Skarke list), - for standard input, or a "
            "census: polygons:1..12 (by interior points) or polytopes:1..8 (3-polytopes, by "
            "normalised volume).",
        ),
    ],
    output: Annotated[
        str,
        typer.Option("--output", "-o", metavar="FILE", help="The JSON Lines to write or resume."),
    ],
    workers: Annotated[
        int | None,
        typer.Option(metavar="N", help="Local processes. By default one for each core."),
    ] = None,
    scheduler: Annotated[
        str | None, typer.Option(metavar="ADDRESS", help="Run on this trusted Dask cluster.")
    ] = None,
    time_limit: Annotated[float, typer.Option(metavar="S", help="Seconds for each item.")] = 60,
    against: Annotated[
        str | None, typer.Option(metavar="binary", help="Only the points of {0,1}^d count.")
    ] = None,
    radius: Radius = None,
    epsilon: Annotated[
        str | None, typer.Option(metavar="E", help="Separate by this margin, such as 1/1000.")
    ] = None,
    field: Field = "rational",
    method: Annotated[str, typer.Option(metavar="NAME", help="As in relco solve.")] = "auto",
    seed: Annotated[int, typer.Option(metavar="N", help="The seed of every search.")] = 0,
    certificates: Annotated[
        str | None,
        typer.Option(metavar="FOLDER", help="Keep the certificate of item N as FOLDER/N.json."),
    ] = None,
    max_coefficient: Annotated[
        int | None, typer.Option(metavar="C", help="Allow only integer rows with |A_ij| <= C.")
    ] = None,
    as_json: Json = False,
) -> None:
    """Solve a list of polytopes, or a census. The same command resumes where it stopped."""
    from relco.lab.sweeps import running

    with status("reading the list") as rewrite:
        summary = running.sweep(
            source,
            output,
            workers=workers,
            scheduler=scheduler,
            time_limit=time_limit,
            against=against,
            radius=radius,
            epsilon=epsilon,
            field=field,
            method=method,
            seed=seed,
            certificates=certificates,
            max_coefficient=max_coefficient,
            progress=_ProgressLine(
                rewrite, "the cluster's workers" if scheduler else "the workers"
            ),
        )
    show(summary, as_json)
    if summary.done < summary.count:
        note("stopped; the same command resumes")
        raise typer.Exit(INTERRUPTED)
    if summary.rows and all(row.status == "error" for row in summary.rows):
        raise InputError("no item has a result")


class _ProgressLine:
    """The progress line. Its rate leaves out the items of earlier runs."""

    def __init__(self, rewrite: Callable[[str], None], awaited: str) -> None:
        self._rewrite, self._awaited = rewrite, awaited
        self._first: tuple[int, float] | None = None
        self._shown = 0, -math.inf

    def __call__(self, done: int, total: int) -> None:
        # Thousands of items may end in a second, and the workers need the processor.
        if done - self._shown[0] < total // 1000 and time.monotonic() - self._shown[1] < 0.1:
            return
        self._shown = done, time.monotonic()
        text = f"{done:,} of {total:,} ({100 * done // total}%)"
        if self._first is None:
            self._first = done, time.monotonic()
            self._rewrite(f"{text}, waiting for {self._awaited}")
            return
        each = (time.monotonic() - self._first[1]) / (done - self._first[0])
        self._rewrite(f"{text}, about {timedelta(seconds=round(each * (total - done)))} left")
