"""`relco bounds`, `observers`, `sandwich` and `census`: what is known about sets."""

from __future__ import annotations

import re
from math import prod
from typing import Annotated

import typer

import relco
from relco.cli import inputs
from relco.cli.files import despite_errors, require_targets
from relco.cli.options import (
    Box,
    CertificatePath,
    Field,
    Format,
    Hull,
    Json,
    Points,
    Radius,
    TimeLimit,
)
from relco.cli.output import INTERRUPTED, say, say_json, show, status
from relco.errors import InputError

census = typer.Typer(no_args_is_help=True, help="Tabulate rc over all small polygons or polytopes.")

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
    format: Format = None,
    as_json: Json = False,
) -> None:
    """Gather the bounds that apply to X, each with its basis."""
    require_targets([certificate], [source])
    budget = inputs.Budget(time_limit)
    found = _from_theorems(source, field) if radius is None and inputs.is_name(source) else None
    if found is None:
        with budget.reading():
            X = inputs.load_points(source, format, hull)
        with status("bounding"):
            found = relco.bounds.bounds(
                X, radius=radius, hull=hull, field=field, time_limit=budget.left
            )
    with despite_errors() as attempt:
        attempt(lambda: show(found, as_json))
        if certificate is not None:
            attempt(lambda: relco.formats.write_certificate(found.certificate, certificate))
    if found.interrupted:
        raise typer.Exit(INTERRUPTED)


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


def observers(
    source: Points,
    radius: Radius = None,
    box: Box = None,
    hull: Hull = False,
    format: Format = None,
    as_json: Json = False,
) -> None:
    """List the observers of X.

    A system that holds on X and cuts them all off cuts off every other lattice point too.
    """
    from relco.geometry.display import count
    from relco.geometry.numbers import format_number
    from relco.geometry.observers import observers as find

    inputs.require_one_of(radius=radius, box=box)
    X = inputs.load_points(source, format, hull)
    with status("listing the observers"):
        found = find(X, radius=radius, box=box, hull=hull)
    if as_json:
        say_json(found.to_json())
        return
    state = "complete" if found.complete else "incomplete"
    rows = (" ".join(map(format_number, point)) for point in found.points)
    say("\n".join([f"# {count(len(found), 'observer')}, {state}: {found.reason}", *rows]))


def sandwich(
    source: Points,
    steps: Annotated[int, typer.Option(metavar="N", help="Stop after N steps at most.")] = 10,
    hull: Hull = False,
    time_limit: TimeLimit = None,
    format: Format = None,
    as_json: Json = False,
) -> None:
    """Run the sandwich algorithm of Theorem 5, step by step.

    Step t bounds rc(X) by rc(X, B_t) from below and by rc_eps(X) from above.
    """
    from relco.geometry.system import JSON_VERSION

    budget = inputs.Budget(time_limit)
    with budget.reading():
        X = inputs.load_points(source, format, hull)
    sequence = relco.search.sandwich(X, steps=steps, hull=hull, time_limit=budget.left)
    done: list[relco.search.SandwichStep] = []
    interrupted = False
    if not as_json:
        say(_columns("t", "epsilon", "lower", "upper"))
    try:
        while not interrupted:
            with status(f"step {len(done) + 1}"):
                step = next(sequence, None)
            if step is None:
                break
            done.append(step)
            interrupted = any(r and r.status == "interrupted" for r in (step.below, step.above))
            if not as_json:
                say(_columns(step.t, step.epsilon, step.lower, step.upper or "-"))
    except KeyboardInterrupt:
        interrupted = True
    lower = max((step.lower for step in done), default=0)
    upper = min((step.upper for step in done if step.upper is not None), default=None)
    if as_json:
        rows = [step.to_json() for step in done]
        say_json({"version": JSON_VERSION, "lower": lower, "upper": upper, "steps": rows})
    elif lower == upper:
        say(f"rc(X) = rc_Q(X) = {lower}")
    else:
        say(f"{lower} <= rc(X) <= rc_Q(X)" + ("" if upper is None else f" <= {upper}"))
    if interrupted:
        raise typer.Exit(INTERRUPTED)


@census.command()
def polygons(
    interior: Annotated[
        str, typer.Option(metavar="RANGE", help="Numbers of interior points: 3, 1..12 or 1,4..6.")
    ],
    as_json: Json = False,
) -> None:
    """Lattice polygons by edges, rc and H: the paper's Tables 2 and 3."""
    from relco.lab.polygons import MAX_INTERIOR, polygon_census

    sizes = _sizes(interior, "--interior", MAX_INTERIOR)
    with status("generating the polygons") as rewrite:
        table = polygon_census(sizes, progress=lambda done: rewrite(f"{done:,} polygons"))
    show(table, as_json)


@census.command()
def polytopes(
    volume: Annotated[
        str, typer.Option(metavar="RANGE", help="Normalised volumes: 3, 1..8 or 1,4..6.")
    ],
    as_json: Json = False,
) -> None:
    """Lattice 3-polytopes by normalised volume. relco sweep solves them."""
    from relco.lab.lattice_polytopes import MAX_VOLUME, polytope_census

    sizes = _sizes(volume, "--volume", MAX_VOLUME)
    with status("generating the polytopes"):
        table = polytope_census(sizes)
    show(table, as_json)


def _columns(*cells: object) -> str:
    return "  ".join(str(cell).rjust(width) for cell, width in zip(cells, (2, 8, 5, 5)))


def _sizes(text: str, option: str, most: int) -> list[int]:
    from relco.geometry.numbers import as_integer, shorten

    sizes: set[int] = set()
    for part in text.split(","):
        match = re.fullmatch(r"([0-9]+)(?:\s*(?:\.\.|-)\s*([0-9]+))?", part.strip())
        if match is None:
            raise InputError(f"{option} is a number or a range such as 1..12, not {shorten(text)}")
        first, last = (as_integer(end, option, 0, most) for end in (match[1], match[2] or match[1]))
        if first > last:
            raise InputError(f"{option}: the range {first}..{last} is empty")
        sizes.update(range(first, last + 1))
    return sorted(sizes)
