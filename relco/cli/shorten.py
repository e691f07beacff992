"""`relco shorten`: a whole model with fewer rows."""

from __future__ import annotations

from typing import Annotated

import typer

import relco
from relco.cli.common.files import require_targets
from relco.cli.common.options import Json
from relco.cli.common.output import INTERRUPTED, show


def shorten(
    model: Annotated[str, typer.Argument(metavar="MODEL", help="An LP or MPS file.")],
    output: Annotated[
        str, typer.Option("--output", "-o", metavar="OUT", help="The new file, in the same format.")
    ],
    rows: Annotated[
        str | None,
        typer.Option(metavar="PATTERN", help="The rows of the blocks, such as 'rest_*'."),
    ] = None,
    time_limit: Annotated[
        float | None,
        typer.Option(metavar="SECONDS", help="For all blocks together; 20 by default."),
    ] = None,
    as_json: Json = False,
) -> None:
    """Replace the integer blocks of a model by fewer rows, and keep everything else."""
    from rich.console import Console
    from rich.progress import Progress

    require_targets([output], [model])
    console = Console(stderr=True)
    with Progress(console=console, transient=True, disable=not console.is_terminal) as bar:
        task = bar.add_task("shortening", total=None)
        report = relco.shorten(
            model,
            output,
            rows=rows,
            time_limit=time_limit,
            progress=lambda done, total: bar.update(task, completed=done, total=total),
        )
    show(report, as_json)
    if report.interrupted:
        raise typer.Exit(INTERRUPTED)
