"""`relco construct`: relaxations in closed form."""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import replace
from functools import partial
from typing import TYPE_CHECKING, Annotated, Any

import typer
from typer.core import TyperGroup

import relco
from relco.cli.common import inputs
from relco.cli.common.files import Destination, require_targets
from relco.cli.common.inputs import require_one_of
from relco.cli.common.options import CertificatePath, Field, Format, Json, Output, Points, To
from relco.cli.common.output import say, say_json, status
from relco.errors import InputError

if TYPE_CHECKING:
    from relco.geometry.systems.system import System


class _Commands(TyperGroup):
    """Arguments that do not start with a subcommand belong to the one for any set."""

    def parse_args(self, ctx: Any, args: list[str]) -> list[str]:
        is_own = not args or args[0] in (*self.commands, *ctx.help_option_names)
        return super().parse_args(ctx, args if is_own else ["X", *args])


app = typer.Typer(
    cls=_Commands,
    no_args_is_help=True,
    help="Build a relaxation in closed form, for any size.",
)

Dimension = Annotated[int, typer.Argument(metavar="D", help="The dimension.")]
MaxCoefficient = Annotated[
    int | None,
    typer.Option(
        "--max-coefficient",
        metavar="C",
        help="The fewest rows that we can prove with integer entries of at most C in size.",
    ),
]
# So that -1 is refused as a size, and not as an option.
_command = app.command(context_settings={"ignore_unknown_options": True})


@app.command("X")
def any_set(
    source: Points,
    field: Field = "rational",
    max_coefficient: MaxCoefficient = None,
    certificate: CertificatePath = None,
    output: Output = None,
    to: To = None,
    as_json: Json = False,
    format: Format = None,
) -> None:
    """Any set, such as matchings:20 or model.lp: the shortest closed form that is known."""
    from relco.bounds.construction import certified

    require_targets([certificate, output], [source])
    X = inputs.load_instance(source, format)

    def build() -> System:
        system = relco.construct(X.given, field=field, max_coefficient=max_coefficient)
        if certificate is not None:
            proof = certified(X.given, system, field, max_coefficient)
            relco.formats.write_certificate(proof, certificate)
        return system if X.names is None else replace(system, names=X.names)

    _deliver(build, Destination(output, to, as_json))


@_command
def box(
    sides: Annotated[
        list[str], typer.Argument(metavar="SIDES...", help="Points per axis: 5 5 2 2, or 5x5x2x2.")
    ],
    offsets: Annotated[
        str | None, typer.Option(metavar="A,B,...", help="The lowest corner. By default 0.")
    ] = None,
    max_coefficient: MaxCoefficient = None,
    output: Output = None,
    to: To = None,
    as_json: Json = False,
) -> None:
    """A box with so many points on each axis (Theorem 23)."""
    from relco.constructions.boxes import fewest_rows

    counts = _integers(" ".join(sides).replace("x", " "), "side")
    corner = None if offsets is None else _integers(offsets, "offset")
    build = partial(relco.constructions.box, counts, offsets=corner)
    destination = Destination(output, to, as_json)
    _deliver_bounded(build, max_coefficient, fewest_rows(counts), destination)


@_command
def cube(
    d: Dimension,
    max_coefficient: MaxCoefficient = None,
    output: Output = None,
    to: To = None,
    as_json: Json = False,
) -> None:
    """The cube {0,1}^D, with D + 1 inequalities (Lemma 22)."""
    build = partial(relco.constructions.cube, d)
    _deliver_bounded(build, max_coefficient, d + 1, Destination(output, to, as_json))


@_command
def crosspolytope(
    d: Dimension,
    field: Field = "rational",
    max_coefficient: MaxCoefficient = None,
    output: Output = None,
    to: To = None,
    as_json: Json = False,
) -> None:
    """The points 0 and ±e_i (Theorem 26).

    With --field real, Lemma 25 uses the paper's irrational constants. For a floating-point solver,
    give --max-coefficient.
    """
    from relco.constructions.crosspolytopes.crosspolytope import fewest_rows

    build = partial(relco.constructions.crosspolytope, d, field=field)
    _deliver_bounded(build, max_coefficient, fewest_rows(d), Destination(output, to, as_json))


@_command
def simplex(
    d: Dimension,
    field: Field = "rational",
    within: Annotated[
        int | None,
        typer.Option(
            metavar="N",
            help="The irrational projection (Theorem 11, also known as Theorem 13): about D/2 "
            "rows, valid while the last coordinates lie in -N..N.",
        ),
    ] = None,
    box: Annotated[
        int | None,
        typer.Option(
            metavar="T",
            help="The lexicographic construction: about log D / log log D integer rows, valid in "
            "{-T..T}^D. Their entries are too long for a floating-point solver.",
        ),
    ] = None,
    lexicographic: Annotated[
        bool,
        typer.Option("--lexicographic", help="The same rows for all boxes at once, as lists."),
    ] = False,
    trim: Annotated[
        bool,
        typer.Option(
            "--trim",
            help="With --field real, leave out implied rows. The shortest system has none.",
        ),
    ] = False,
    output: Output = None,
    to: To = None,
    as_json: Json = False,
) -> None:
    """The points 0 and e_i. With --field real or --box, far fewer than D + 1 inequalities."""
    require_one_of(within=within, box=box, lexicographic=lexicographic or None)
    destination = Destination(output, to, as_json)
    if lexicographic:
        _deliver_lexicographic(d, destination)
    else:
        build = relco.constructions.simplex
        _deliver(partial(build, d, field=field, within=within, box=box, trim=trim), destination)


def _integers(text: str, name: str) -> list[int]:
    from relco.geometry.exact.numbers import as_integer

    words = text.replace(",", " ").split()
    return [as_integer(word, f"{name} {index}") for index, word in enumerate(words, 1)]


def _deliver_bounded(
    build: Callable[..., System], max_coefficient: int | None, rc: int, destination: Destination
) -> None:
    """Deliver a construction that takes a bound on its entries. Its JSON compares it with rc."""
    from relco.constructions.justification import largest_coefficient

    def comparison(system: System) -> dict[str, Any]:
        if max_coefficient is None:
            return {}
        return {
            "max_coefficient": max_coefficient,
            "largest_coefficient": largest_coefficient(system),
            "rc": rc,
            "extra_rows": len(system) - rc,
        }

    _deliver(partial(build, max_coefficient=max_coefficient), destination, comparison)


def _deliver(
    build: Callable[[], System],
    destination: Destination,
    further_keys: Callable[[System], dict[str, Any]] = lambda system: {},
) -> None:
    from relco.formats.writing import remarks

    require_targets([destination.path])
    with status("building and checking"):
        system = build()
    if destination.path is not None or not destination.as_json:
        destination.send(system)
    if destination.as_json:
        bits = relco.constructions.coefficient_bits(system)
        say_json({**system.to_json(), "bits": bits, **further_keys(system)})
    elif destination.path is not None:
        say("\n".join(remarks(system)))


def _deliver_lexicographic(d: int, destination: Destination) -> None:
    from relco.formats import jsondata
    from relco.support import atomic

    if destination.format not in (None, "text", "json"):
        raise InputError(
            f"lexicographic rows are written as text or json, not as {destination.format}; "
            "--box T gives ordinary rows"
        )
    require_targets([destination.path])
    with status("building and checking"):
        system = relco.constructions.lexicographic_simplex(d)
    remarks = [f"{system.size} ({system.source})", f"established: {system.established}"]
    text = "".join(f"# {remark}\n" for remark in remarks) + str(system)
    if destination.path is not None and destination.format == "json":
        jsondata.write_json(destination.path, system.to_json())
    elif destination.path is not None:
        atomic.write_text(destination.path, text + "\n")
    if destination.as_json:
        say_json(system.to_json())
    else:
        say(text if destination.path is None else "\n".join(remarks))
