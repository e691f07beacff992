"""`relco check` and `relco verify`: the commands that answer yes or no."""

from __future__ import annotations

from typing import TYPE_CHECKING, Annotated

import typer

import relco
from relco.cli import inputs
from relco.cli.files import despite_errors, require_targets
from relco.cli.options import (
    Against,
    AgainstFormat,
    Box,
    Format,
    Hull,
    Json,
    Points,
    Radius,
    TimeLimit,
)
from relco.cli.output import NO, UNDECIDED, note, show, status
from relco.errors import InputError

if TYPE_CHECKING:
    from relco.formats import Instance
    from relco.geometry.points import PointSet


def check(
    source: Points,
    system_source: Annotated[
        str,
        typer.Argument(
            metavar="SYSTEM",
            help="A file, - for standard input, or rows in quotes: 'x, y >= 0; 2x + 3y <= 7'.",
        ),
    ],
    against: Against = None,
    radius: Radius = None,
    box: Box = None,
    hull: Hull = False,
    time_limit: TimeLimit = None,
    format: Format = None,
    against_format: AgainstFormat = None,
    system_format: Annotated[
        str | None, typer.Option(metavar="NAME", help="The format of SYSTEM, as in --format.")
    ] = None,
    as_json: Json = False,
) -> None:
    """Decide whether the integer solutions of SYSTEM are exactly X.

    If they are not, a point shows it. The exit status is 0 for yes, 1 for no and 3 for undecided.
    """
    inputs.require_one_stream(source, system_source, against)
    inputs.require_one_of(against=against, radius=radius, box=box)
    budget = inputs.Budget(time_limit)
    with budget.reading():
        X = inputs.load_instance(source, format, hull)
        system = inputs.load_system(system_source, X, system_format)
        Y = inputs.load_against(against, X, against_format, format)
        if Y is None:
            Y = _surroundings(X, radius, box, hull)
    with status("checking"):
        verdict = relco.check(X.points, system, against=Y, hull=hull, time_limit=budget.left)
    show(verdict, as_json)
    _exit_with(verdict.valid)


def verify(
    source: Annotated[
        str, typer.Argument(metavar="CERTIFICATE", help="A file, or - for standard input.")
    ],
    dimacs: Annotated[
        str | None,
        typer.Option(metavar="FILE", help="Write the claim that fewer rows suffice, as CNF."),
    ] = None,
    drat: Annotated[
        str | None, typer.Option(metavar="FILE", help="Write a DRAT proof that refutes that CNF.")
    ] = None,
    time_limit: TimeLimit = None,
    as_json: Json = False,
) -> None:
    """Recheck both bounds of a certificate.

    This uses exact arithmetic and no search code. The exit status is 0 if it holds, 1 if it does
    not, and 3 if the time limit ends first.
    """
    from relco.formats import atomic, jsondata
    from relco.formats.decoding import label, place
    from relco.geometry import clock

    require_targets([dimacs, drat], [source])
    budget = inputs.Budget(time_limit)
    data = jsondata.read_json(source)
    with status("verifying"), place(label(source)):
        verification = relco.verify(data, time_limit=budget.left)
    show(verification, as_json)
    if verification.valid and (dimacs or drat):
        certificate = relco.Certificate.from_json(data)
        try:
            with clock.limit(budget.left), status("exporting"), despite_errors() as attempt:
                clauses = certificate.dimacs()
                if dimacs:
                    attempt(lambda: atomic.write_text(dimacs, clauses))
                if drat:
                    attempt(lambda: atomic.write_text(drat, certificate.drat()))
        except clock.OutOfTime:
            raise InputError("the time limit ended before the export was complete") from None
    elif dimacs or drat:
        note("nothing is exported, since the certificate was not confirmed")
    _exit_with(verification.valid)


def _surroundings(X: Instance, radius: int | None, box: int | None, hull: bool) -> PointSet | None:
    """The Y that --radius, --box or the file of X gives."""
    from relco.geometry import neighbourhood
    from relco.geometry.hull import hull_points

    if box is not None:
        return neighbourhood.box(X.points, box)
    if radius is not None:
        return neighbourhood.ball(hull_points(X.points) if hull else X.points, radius)
    return X.against


def _exit_with(valid: bool | None) -> None:
    if not valid:
        raise typer.Exit(UNDECIDED if valid is None else NO)
