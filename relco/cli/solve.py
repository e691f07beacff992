"""`relco solve`: the fewest inequalities for a point set, an S-box or a simple game."""

from __future__ import annotations

import os
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from dataclasses import replace
from typing import TYPE_CHECKING, Annotated, Any

import typer

import relco
from relco.cli.common import inputs, sboxes
from relco.cli.common.files import Destination, despite_errors, require_targets
from relco.cli.common.games import load_game
from relco.cli.common.options import (
    X_HELP,
    Against,
    AgainstFormat,
    Box,
    CertificatePath,
    Field,
    Format,
    Hull,
    Json,
    Output,
    Radius,
    TimeLimit,
    To,
)
from relco.cli.common.output import INTERRUPTED, note, say, say_json, status
from relco.errors import InputError
from relco.search.methods.table import METHODS, TABLE, named
from relco.support.messages import count

if TYPE_CHECKING:
    from relco.formats import Instance
    from relco.geometry.systems.system import System
    from relco.proofs.result import Result

_SWITCHES = dict.fromkeys(option for method in TABLE for option in method.options)
_FLAGS = ("hull", "keep_bounds", "no_theorems")
#: The options that belong to one kind of input only.
_OWN = {
    "X": (
        "radius",
        "box",
        "keep_bounds",
        "hull",
        "no_theorems",
        "symmetry",
        "epsilon",
        "format",
        "against_format",
        *_SWITCHES,
    ),
    "--sbox": sboxes.SBOX_OPTIONS,
    "--game": ("players",),
}


def _switch(name: str, text: str) -> Any:
    return typer.Option(f"--{name}/--no-{name}", help=f"The paper's models: {text}")


def solve(
    context: typer.Context,
    source: Annotated[str | None, typer.Argument(metavar="X", help=X_HELP)] = None,
    against: Against = None,
    radius: Radius = None,
    box: Box = None,
    keep_bounds: Annotated[
        bool,
        typer.Option(
            "--keep-bounds",
            help="X is a model, whose bounds on the variables stay and cost no row.",
        ),
    ] = False,
    hull: Hull = False,
    epsilon: Annotated[
        str | None, typer.Option(metavar="E", help="Separate by this margin, such as 1/1000.")
    ] = None,
    max_coefficient: Annotated[
        int | None,
        typer.Option(
            metavar="C",
            help="Allow only integer coefficients of size at most C. Right-hand sides are free.",
        ),
    ] = None,
    field: Field = "rational",
    method: Annotated[
        str, typer.Option(metavar="NAME", help=f"One of {', '.join(METHODS)}.")
    ] = "auto",
    time_limit: TimeLimit = None,
    start: Annotated[
        str | None, typer.Option(metavar="SYSTEM", help="A relaxation to begin with.")
    ] = None,
    seed: Annotated[int, typer.Option(metavar="N", help="The seed of the search.")] = 0,
    symmetry: Annotated[
        str | None,
        typer.Option(
            metavar="CYCLES",
            help="Only systems that these permutations of the coordinates keep: '(1 2 3), (4 5)'.",
        ),
    ] = None,
    no_theorems: Annotated[
        bool,
        typer.Option("--no-theorems", help="Search with no construction, to measure or to check."),
    ] = False,
    certificate: CertificatePath = None,
    output: Output = None,
    to: To = None,
    as_json: Json = False,
    format: Format = None,
    against_format: AgainstFormat = None,
    sbox: sboxes.SBoxText = None,
    output_bits: sboxes.OutputBits = None,
    table: sboxes.Table = None,
    value: sboxes.Value = None,
    weighted: sboxes.Weighted = None,
    bit_order: sboxes.BitOrder = None,
    game: Annotated[
        str | None,
        typer.Option(
            "--game",
            metavar="GAME",
            help="In place of X: weighted rules as '[3; 2,1,1] & [2; 0,1,1]', winning coalitions "
            "as '1 3; 2 3', or a file with either.",
        ),
    ] = None,
    players: Annotated[
        str | None, typer.Option(metavar="N|A,B,...", help="The game's players: a number or names.")
    ] = None,
    indicators: Annotated[bool | None, _switch("indicators", "indicators, not big-M.")] = None,
    sort_rows: Annotated[bool | None, _switch("sort-rows", "sorted inequalities.")] = None,
    hiding_cuts: Annotated[bool | None, _switch("hiding-cuts", "cuts from hiding sets.")] = None,
    greedy_pricing: Annotated[bool | None, _switch("greedy-pricing", "greedy columns.")] = None,
) -> None:
    """Find the fewest inequalities for X, with a proof.

    By default they cut off all other points of Z^d, and equations are free. With --against,
    --radius, --box or --keep-bounds they cut off a finite set Y. At the time limit or on Ctrl-C,
    the answer is an interval with the best system so far.
    """
    given = context.params
    _require_one_kind({"X": source, "--sbox": sbox, "--game": game}, given)
    keeps = {"keep-bounds": keep_bounds or None}
    inputs.require_one_of(against=against, radius=radius, box=box, **keeps)
    inputs.require_one_of(hull=hull or None, **keeps)
    inputs.require_one_of(symmetry=symmetry, **keeps)
    inputs.require_one_stream(source, against, start, sbox, game)
    destination = Destination(output, to, as_json)
    require_targets([destination.path, certificate], [source, against, sbox, game])
    named(method, {})
    budget = inputs.Budget(time_limit)
    names: tuple[str, ...] | None = None
    search: Callable[..., Result]
    arguments: dict[str, Any]
    with budget.reading():
        if source is not None and keep_bounds:
            model, X = _load_model(source, format)
            search, arguments = relco.search.solve_within_bounds, {"model": model}
        elif source is not None:
            X = inputs.load_instance(source, format, hull)
            Y = inputs.load_against(against, X, against_format, format)
            if Y is None and radius is None and box is None:
                Y = X.against
            search, names = relco.solve, X.names
            arguments = {"X": X.given, "against": Y, "radius": radius, "box": box, "hull": hull}
        elif sbox is not None:
            with inputs.text_of(sbox, "--sbox") as text:
                arguments = sboxes.load_sbox(text, given)
            search, X = relco.search.solve_sbox, sboxes.sbox_variables(arguments)
        else:
            search, arguments = relco.search.solve_game, {"game": load_game(game or "", players)}
        if start is not None:
            arguments["start"] = inputs.load_system(start, X)
    if source is not None:
        switches = {key: given[key] for key in _SWITCHES if given[key] is not None}
        arguments |= {"epsilon": epsilon, "field": field, "options": switches}
        arguments |= {} if keep_bounds else {"theorems": not no_theorems, "symmetry": symmetry}
    if max_coefficient is not None:
        arguments["max_coefficient"] = max_coefficient
    with _live_bounds() as progress:
        result = search(
            **arguments, method=method, time_limit=budget.left, seed=seed, progress=progress
        )
    if names is not None and result.relaxation is not None:
        result = replace(result, relaxation=replace(result.relaxation, names=names))
    size = None if source is None else _size(result, X)
    _deliver(result, size, destination, certificate, source if keep_bounds else None)


def _load_model(source: str, format: str | None) -> tuple[System, Instance]:
    """The model of --keep-bounds, and an empty set to whose variables --start is matched."""
    if inputs.is_name(source) and not os.path.isfile(source.rpartition(":")[0]):
        raise InputError(f"--keep-bounds needs a model with inequalities, and {source} is a name")
    model = inputs.load_system(source, None, format)
    return model, relco.formats.Instance(relco.PointSet([], model.dimension), names=model.names)


def _size(result: Result, X: Instance) -> str:
    """How many points were read, and in which dimension."""
    space, size = f"Z^{X.given.dimension}", result.points
    if not isinstance(X.given, relco.PointSet):
        return (
            f"X has {count(size, 'point')} in {space}"
            if size
            else f"X is a set in {space}, and was not listed"
        )
    read = len(X.given)
    if size is None:
        return f"X is the hull of {count(read, 'point')} in {space}"
    hull = f", the hull of the {read:,} read" * (0 < read < size)
    return f"X has {count(size, 'point')} in {space}{hull}"


def _require_one_kind(kinds: dict[str, str | None], given: dict[str, Any]) -> None:
    chosen = [kind for kind, value in kinds.items() if value is not None]
    if len(chosen) != 1:
        raise InputError("give exactly one of X, --sbox and --game; see relco solve --help")
    foreign = [name for kind, names in _OWN.items() if kind != chosen[0] for name in names]
    foreign += ["against"] * (chosen != ["X"] and given["against"] != "binary")
    foreign += ["start"] * (chosen == ["--game"])
    for name in foreign:
        if given[name] is not None and (name not in _FLAGS or given[name]):
            raise InputError(f"--{name.replace('_', '-')} does not go with {chosen[0]}")


@contextmanager
def _live_bounds() -> Iterator[Callable[[int, int | None], None]]:
    with status("searching") as rewrite:
        yield lambda lower, upper: rewrite(
            f"at least {lower}, "
            + ("no system yet" if upper is None else f"at most {upper}")
            + " (Ctrl-C stops, and keeps the best)"
        )


def _deliver(
    result: Result,
    size: str | None,
    destination: Destination,
    certificate: str | None,
    model: str | None,
) -> None:
    from relco.formats import jsondata, write_certificate

    system = result.relaxation
    with despite_errors() as attempt:
        if certificate is not None:
            attempt(lambda: write_certificate(result.certificate, certificate))
            if result.certificate.lower < result.lower:
                note(
                    f"the certificate proves {result.certificate.lower} from below; "
                    f"{result.lower} rests on a solver's word"
                )
        if (path := destination.path) is not None:
            if system is None:
                note(f"there is no system yet, so {path} is not written")
            elif destination.format == "json":
                attempt(lambda: jsondata.write_json(path, _as_json(result)))
            else:
                attempt(lambda: _write(system, destination, model))
        if destination.is_printed and system is not None:
            try:
                destination.send(system)
                note(str(result).partition("\n")[0] + (f"; {size}" if size else ""))
            except InputError:
                say(_as_text(result, size))
                raise
        elif destination.as_json:
            say_json(_as_json(result))
        else:
            say(_as_text(result, size))
    if result.status == "interrupted":
        raise typer.Exit(INTERRUPTED)


def _write(system: System, destination: Destination, model: str | None) -> None:
    """Write the system. Into a model of the same format it goes in place of that model's rows."""
    if model is not None and destination.path is not None and destination.format in ("lp", "mps"):
        from relco.geometry.systems.tolerances import warn_if_large
        from relco.lab.models import model_file, with_rows
        from relco.support import atomic

        try:
            file = model_file(model) if os.path.isfile(model) else None
        except InputError:
            file = None
        if file and file.format == destination.format and (text := with_rows(file, system)):
            warn_if_large(system, 1)
            atomic.write_text(destination.path, text)
            return
        if file or model == "-":
            note(
                "the objective is written as a linear one to be minimised, without any constant or "
                "quadratic part; relco shorten keeps it as it is"
            )
    destination.send(system)


def _as_json(result: Result) -> dict[str, Any]:
    data = result.to_json()
    if rules := _rules(result):
        data["rules"] = [{"quota": quota, "weights": list(weights)} for quota, weights in rules]
    return data


def _as_text(result: Result, size: str | None) -> str:
    """The result, and as comments what else a user needs in order to read its rows."""
    from relco.geometry.systems import display

    lines, system = [str(result)], result.relaxation
    if system is not None and not system.source.startswith("search") and system.against is not None:
        lines.append(f"# {system.source}")
    if system is not None and system.bounds is not None and size is not None:
        lines.append(f"# with the bounds {display.bounds(system.bounds, system.names)}")
    if system is not None and system.objective is not None:
        lines.append(f"# {display.objective(system.objective, system.names)}")
    if rules := [f"[{quota}; {', '.join(map(str, weights))}]" for quota, weights in _rules(result)]:
        lines.append(f"# as weighted rules: {' & '.join(rules)}")
    return "\n".join(lines if size is None else [*lines, f"# {size}"])


def _rules(result: Result) -> list[tuple[int, tuple[int, ...]]]:
    is_game = result.certificate.problem.monotone and result.relaxation is not None
    return relco.search.weighted_rules(result) if is_game else []
