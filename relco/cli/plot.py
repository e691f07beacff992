"""`relco plot`: compute what a picture shows, and write it."""

from __future__ import annotations

import os
from dataclasses import replace
from typing import TYPE_CHECKING, Annotated, Any, Literal

import typer

import relco
from relco.cli.common import inputs
from relco.cli.common.files import require_targets
from relco.cli.common.options import X_HELP, Format, Hull
from relco.cli.common.output import INTERRUPTED, note, status
from relco.errors import InputError

if TYPE_CHECKING:
    from matplotlib.figure import Figure

    from relco.formats import Instance
    from relco.geometry.systems.system import System

Kind = Literal["relaxation", "intervals", "graph", "figure-1", "simplex-bounds"]

_SECONDS = 60.0
_LARGEST_SIMPLEX = 10**6
_SAMPLES = 1500
#: The arguments that each kind of picture takes, beyond the file and the title.
_TAKES = {
    "relaxation": ("source", "hull", "format", "system", "time_limit"),
    "intervals": ("source", "hull", "format"),
    "graph": ("source", "hull", "format", "radius", "critical", "time_limit"),
    "figure-1": (),
    "simplex-bounds": ("up_to",),
}


def plot(
    context: typer.Context,
    output: Annotated[
        str, typer.Option("--output", "-o", metavar="FILE", help="A .png, .svg, .pdf or .tex file.")
    ],
    source: Annotated[str | None, typer.Argument(metavar="X", help=X_HELP)] = None,
    kind: Annotated[
        Kind | None,
        typer.Option(
            metavar="NAME",
            help="relaxation (the default if X has dimension 2 or 3), intervals (a polygon as in "
            "Figure 2), graph (the coloured hiding graph; the default otherwise), or without X: "
            "figure-1, simplex-bounds.",
        ),
    ] = None,
    system: Annotated[
        str | None,
        typer.Option("--system", metavar="SYSTEM", help="Draw this system, not a shortest one."),
    ] = None,
    radius: Annotated[
        int | None,
        typer.Option(metavar="R", help="The graph's nodes are the points within l1-distance R."),
    ] = None,
    critical: Annotated[
        bool, typer.Option("--critical", help="Keep only a part that needs as many colours.")
    ] = False,
    up_to: Annotated[
        int | None,
        typer.Option(metavar="D", help="The largest dimension of simplex-bounds (10^6)."),
    ] = None,
    title: Annotated[str | None, typer.Option(metavar="TEXT", help="The picture's title.")] = None,
    time_limit: Annotated[
        float | None,
        typer.Option(metavar="S", help="Draw the best that is found in S seconds (60)."),
    ] = None,
    hull: Hull = False,
    format: Format = None,
) -> None:
    """Draw X in a shortest relaxation, its hiding graph, or a figure of the paper."""
    from relco.plots import canvas
    from relco.support.atomic import write_bytes

    ending = os.path.splitext(output)[1][1:].lower()
    if ending not in canvas.FORMATS:
        raise InputError(f"cannot tell the format of {output}: end it in .png, .svg, .pdf or .tex")
    canvas.require_matplotlib()
    from relco.plots.picture import render

    require_targets([output], [source, system])
    inputs.require_one_stream(source, system)
    budget = inputs.Budget(_SECONDS if time_limit is None else time_limit)
    with budget.reading():
        X = None if source is None else inputs.load_instance(source, format, hull)
        given = None if system is None or X is None else inputs.load_system(system, X)
    if kind is None:
        drawable = X is None or _drawn_dimension(X, given) in (2, 3)
        kind = "relaxation" if drawable and radius is None and not critical else "graph"
    _require_arguments(kind, context.params)

    stopped = False
    with status("computing the picture"):
        if X is None:
            figure = _figure_one(title) if kind == "figure-1" else _simplex_bounds(up_to, title)
        elif kind == "graph":
            figure = _graph(X, hull, radius, critical, budget, title)
        elif kind == "intervals":
            from relco.plots.own_lattice import Coordinates
            from relco.search.plane import solve_polygon

            cover = solve_polygon(Coordinates.of(X.points, 2).points, hull=hull).cover
            figure = relco.plots.intervals(X.points, cover, title=title)
        else:
            figure, stopped = _relaxation(X, hull, given, budget, title)
        contents = render(figure, ending)
    write_bytes(output, contents)
    if stopped:
        raise typer.Exit(INTERRUPTED)


def _require_arguments(kind: str, given: dict[str, Any]) -> None:
    if "source" in _TAKES[kind] and given["source"] is None:
        raise InputError("give X, or choose --kind figure-1 or --kind simplex-bounds")
    for name in dict.fromkeys(name for names in _TAKES.values() for name in names):
        if given[name] is not None and given[name] is not False and name not in _TAKES[kind]:
            spelled = "X" if name == "source" else f"--{name.replace('_', '-')}"
            raise InputError(f"{spelled} does not go with --kind {kind}")


def _drawn_dimension(X: Instance, system: System | None) -> int:
    """dim X, unless the picture says more in the two or three coordinates that X is given in.

    It does for a set on a line, and for a user's system, which may admit points outside aff(X).
    """
    given, own = X.points.dimension, X.points.affine_dimension
    return given if given in (2, 3) and (own < 2 or system is not None) else own


def _relaxation(
    X: Instance, hull: bool, system: System | None, budget: inputs.Budget, title: str | None
) -> tuple[Figure, bool]:
    """The picture, and whether Ctrl-C ended the search for its system."""
    from relco.plots import plane, space
    from relco.plots.own_lattice import Coordinates
    from relco.plots.scene import Scene
    from relco.search.plane import solve_polygon

    points, stopped, dimension = X.points, False, _drawn_dimension(X, system)
    if dimension not in (2, 3):
        raise InputError(
            f"a relaxation can be drawn in dimensions 2 and 3, and X has dimension "
            f"{dimension}; try --kind graph"
        )
    drawn = Coordinates.of(points, dimension)
    # A set that is too wide to draw is refused before the search, not after it.
    Scene(drawn.points, plane.MAX_WIDTH if dimension == 2 else space.MAX_WIDTH)
    is_polygon = dimension == points.affine_dimension == 2
    solution = solve_polygon(drawn.points, hull=hull) if is_polygon else None
    if system is None:
        if solution is not None and drawn.reduction is None:
            system = solution.relaxation
        else:
            result = relco.solve(points, hull=hull, time_limit=budget.left)
            system, stopped = result.relaxation, result.status == "interrupted"
            if result.value is None:
                note(f"the picture may not show a shortest system: {str(result).splitlines()[0]}")
        if system is not None and X.names is not None:
            system = replace(system, names=X.names)
    if dimension == 3:
        return relco.plots.polytope(points, system, hull=hull, title=title), stopped
    hiding = list(solution.hiding_set) if solution else []
    if drawn.reduction is not None:
        hiding = list(map(drawn.reduction.lift, hiding))
    return relco.plots.polygon(points, system, hiding_set=hiding, hull=hull, title=title), stopped


def _graph(
    X: Instance,
    hull: bool,
    radius: int | None,
    critical: bool,
    budget: inputs.Budget,
    title: str | None,
) -> Figure:
    from relco import bounds
    from relco.errors import LimitError
    from relco.plots.canvas import set_caption
    from relco.plots.graphs import require_drawable
    from relco.plots.own_lattice import Coordinates
    from relco.support import clock

    if len(X.points) == 1:
        raise InputError("X is a single point, so its hiding graph has no nodes")
    drawn = Coordinates.of(X.points, X.points.affine_dimension)
    if radius is None and drawn.points.dimension > 2:
        radius = 1
        note("the nodes are the points within l1-distance 1 of X; --radius takes more")
    try:
        with clock.limit(budget.left):
            graph = bounds.hiding_graph(drawn.points, radius=radius, hull=hull)
            graph = bounds.critical_subgraph(graph) if critical else graph
    except clock.OutOfTime:
        raise LimitError("the time limit ended before there was a graph to draw") from None
    require_drawable(len(graph))
    colouring = bounds.best_colouring(graph, time_limit=budget.left)
    if colouring.value is None:
        note(f"the picture has {colouring.upper} colours, and {colouring.lower} may be enough")
    figure = relco.plots.hiding_graph(graph, colouring.colours, title=title)
    set_caption(figure, drawn.caption)
    return figure


def _figure_one(title: str | None) -> Figure:
    from relco import bounds

    graph = bounds.figure_one()
    return relco.plots.hiding_graph(graph, bounds.best_colouring(graph).colours, title=title)


def _simplex_bounds(up_to: int | None, title: str | None) -> Figure:
    from relco import bounds
    from relco.geometry.exact.numbers import as_integer
    from relco.plots.simplices import MAX_DIMENSION

    top = as_integer(_LARGEST_SIMPLEX if up_to is None else up_to, "--up-to", 2, MAX_DIMENSION)
    # More dimensions than the logarithmic axis has pixels.
    dimensions = {min(top, round(top ** (step / _SAMPLES))) for step in range(_SAMPLES + 1)}
    return relco.plots.simplex_bounds(
        {d: bounds.simplex_bounds(d) for d in dimensions}, title=title
    )
