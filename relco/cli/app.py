"""The list of commands, and how their errors become messages and exit statuses."""

from __future__ import annotations

import os
import re
import sys
import warnings
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from typing import Annotated, Any

import typer

import relco
from relco.cli import (
    bounds,
    census,
    check,
    compile,
    construct,
    names,
    observers,
    plot,
    process,
    sandwich,
    shorten,
    solve,
    sweep,
    verify,
)
from relco.cli.common.output import BAD_INPUT, FAULT, INTERRUPTED, complain, say, warn
from relco.errors import RelcoError, RelcoWarning

app = typer.Typer(
    add_completion=False,
    no_args_is_help=True,
    # Plain help starts in half the time, since it does not import rich.
    rich_markup_mode=None,
    pretty_exceptions_enable=False,
    context_settings={"help_option_names": ["-h", "--help"], "max_content_width": 100},
)
app.command()(solve.solve)
app.command()(shorten.shorten)
app.command()(check.check)
app.command()(verify.verify)
app.command()(verify.checker)
app.command()(bounds.bounds)
app.command()(names.names)
app.command()(compile.compile)
app.command()(observers.observers)
app.command()(sandwich.sandwich)
app.command()(sweep.sweep)
app.command()(plot.plot)
app.add_typer(construct.app, name="construct")
app.add_typer(census.app, name="census")


def _version(wanted: bool) -> None:
    if wanted:
        say(f"relco {relco.__version__}")
        raise typer.Exit


@app.callback()
def _front(
    version: Annotated[
        bool, typer.Option("--version", callback=_version, is_eager=True, help="Show the version.")
    ] = False,
) -> None:
    """Relaxation complexity: the fewest linear inequalities whose integer solutions are X.

    \b
    Try:  relco construct crosspolytope 7
          relco solve cube:3
          relco solve --sbox C56B90AD3EF84712
    """


def main(arguments: Sequence[str] | None = None) -> int:
    """Run the command line and return its exit status."""
    try:
        with _warnings_as_notes(), process.signals_as_ctrl_c():
            app(args=arguments, prog_name="relco")
    except SystemExit as stop:
        # The argument parser gives the status 1 to a closed pipe and to an unexpected end of file.
        if stop.code == 1 and not isinstance(stop.__context__, typer.Exit):
            return BAD_INPUT if isinstance(stop.__context__, OSError) else FAULT
        return int(stop.code or 0)
    except RelcoError as error:
        complain(str(error))
        return BAD_INPUT
    except MemoryError:
        complain("out of memory")
        return BAD_INPUT
    except KeyboardInterrupt:
        return INTERRUPTED
    except Exception as error:
        words = "failed to map|allocat|memory|thread|load.* shared object"
        if process.has_memory_limit() and re.search(words, f"{error} {error.__context__}", re.I):
            complain("out of memory")
            return BAD_INPUT
        # Python would exit with 1, which scripts read as a mathematical "no".
        sys.excepthook(*sys.exc_info())
        complain("this is a fault in relco, not in the input")
        return FAULT
    return 0


def run() -> int:
    """`main` for a process that does nothing else."""
    # Further threads would only take memory: relco's matrices are small.
    os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")
    process.end_with(BAD_INPUT if process.has_memory_limit() else FAULT)
    status = main()
    process.end_with(status)
    return status


@contextmanager
def _warnings_as_notes() -> Iterator[None]:
    """Show each of relco's warnings once, as one line that names no source file."""
    with warnings.catch_warnings():
        warnings.simplefilter("default", RelcoWarning)
        show_others = warnings.showwarning

        def show(message: Warning | str, category: type[Warning], *rest: Any, **more: Any) -> None:
            if issubclass(category, RelcoWarning):
                warn(str(message))
            else:
                show_others(message, category, *rest, **more)

        warnings.showwarning = show
        yield
