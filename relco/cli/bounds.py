"""`relco bounds`: the bounds that apply to a set."""

from __future__ import annotations

import re
from math import inf, prod
from typing import TYPE_CHECKING, Annotated

import typer

import relco
from relco.cli.common import inputs
from relco.cli.common.files import despite_errors, require_targets
from relco.cli.common.options import (
    CertificatePath,
    Field,
    Format,
    Hull,
    Json,
    Points,
    TimeLimit,
)
from relco.cli.common.output import INTERRUPTED, exit_with, show, status

if TYPE_CHECKING:
    import relco.bounds

# A named box with more points than this is bounded from its sides alone, without a hiding graph.
_LISTED_BOX = 100_000


def bounds(
    source: Points,
    radius: Annotated[
        int | None,
        typer.Option(metavar="R", help="Look for hiding sets within l1-distance R of X."),
    ] = None,
    hull: Hull = False,
    field: Field = "rational",
    time_limit: TimeLimit = None,
    certificate: CertificatePath = None,
    refute: Annotated[
        str | None,
        typer.Option(
            metavar="SYSTEM",
            help="Run the proof by flat rows on a system with too few rows: print a point outside "
            "X that it fails to cut off. The exit status is 1 if one is found, and otherwise 3.",
        ),
    ] = None,
    format: Format = None,
    as_json: Json = False,
) -> None:
    """List the bounds that apply to X, each with its basis."""
    require_targets([certificate], [source])
    budget = inputs.Budget(time_limit)
    if refute is not None:
        inputs.require_one_of(refute=refute, radius=radius, certificate=certificate)
        inputs.require_one_stream(source, refute)
        with budget.reading():
            instance = inputs.load_instance(source, format, hull)
            system = inputs.load_system(refute, instance)
        verdict = _refutation(instance.points, system, hull, budget.left)
        show(verdict, as_json)
        exit_with(verdict.valid)
    found = _from_theorems(source, field) if radius is None and inputs.is_name(source) else None
    if found is None:
        with budget.reading():
            X = inputs.load_instance(source, format, hull).given
        # To the library, no time limit means the default one.
        seconds = inf if time_limit == inf else budget.left
        with status("bounding"):
            found = relco.bounds.bounds(
                X, radius=radius, hull=hull, field=field, time_limit=seconds
            )
    with despite_errors() as attempt:
        attempt(lambda: show(found, as_json))
        if certificate is not None:
            attempt(lambda: relco.formats.write_certificate(found.certificate, certificate))
    if found.interrupted:
        raise typer.Exit(INTERRUPTED)


def _refutation(
    X: relco.PointSet, system: relco.System, hull: bool, seconds: float | None
) -> relco.Verdict:
    """The outcome of the proof by flat rows, worded as `relco check` words its own."""
    from relco.geometry.points import format_point
    from relco.support import clock

    try:
        with clock.limit(seconds), status("refuting"):
            point = relco.bounds.flat_rows_refutation(system, X, hull=hull)
    except clock.OutOfTime:
        return relco.Verdict(None, None, "the time limit was reached")
    if point is None:
        reason = "the system has too many rows for the proof by flat rows; relco check decides it"
        return relco.Verdict(None, None, reason)
    return relco.Verdict(
        False, point, f"{format_point(point)} satisfies the system but is not in X"
    )


def _from_theorems(name: str, field: Field) -> relco.bounds.Bounds | None:
    """The bounds for a large simplex or box. Only theorems matter there, and they list no point."""
    if simplex := re.fullmatch(r"simplex:([1-9][0-9]{2,100})", name):
        return relco.bounds.simplex_bounds(int(simplex[1]), field=field)
    if cube := re.fullmatch(r"cube:([0-9]{1,3})", name):
        sides = [2] * int(cube[1])
    elif re.fullmatch(r"box:[0-9]{1,100}(x[0-9]{1,100}){0,999}", name):
        sides = list(map(int, name.removeprefix("box:").split("x")))
    else:
        return None
    return relco.bounds.box_bounds(sides, field=field) if prod(sides) > _LISTED_BOX else None
