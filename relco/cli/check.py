"""`relco check`: whether the integer solutions of a system are exactly X."""

from __future__ import annotations

import re
from contextlib import suppress
from dataclasses import replace
from typing import TYPE_CHECKING, Annotated, Any, Literal

import typer

import relco
from relco.cli.common import inputs
from relco.cli.common.games import compared, is_rules
from relco.cli.common.options import (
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
from relco.cli.common.output import exit_with, note, show, status
from relco.cli.common.sboxes import TABLE_NAMES
from relco.errors import InputError, LimitError

if TYPE_CHECKING:
    from relco.formats import Instance
    from relco.formats.contents import Request

_FIRST_BITS = {"msb": "most", "lsb": "least"}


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
    bit_order: Annotated[
        Literal["msb", "lsb"] | None,
        typer.Option(
            case_sensitive=False,
            help="For an S-box's table: the system's first variable, such as x0, is the most "
            "significant bit, or the least. By default xi is the bit of value 2^i.",
        ),
    ] = None,
    as_json: Json = False,
    game: Annotated[
        bool, typer.Option("--game", help="X and SYSTEM are simple games, as for solve --game.")
    ] = False,
) -> None:
    """Decide whether the integer solutions of SYSTEM are exactly X.

    If they are not, a point shows it. The exit status is 0 for yes, 1 for no and 3 for undecided.
    """
    from relco.formats.reading import Text, load_any_system

    inputs.require_one_stream(source, system_source, against)
    inputs.require_one_of(against=against, radius=radius, box=box, game=game or None)
    if game or (is_rules(source) and is_rules(system_source)):
        verdict = compared(source, system_source, time_limit)
        show(verdict, as_json)
        exit_with(verdict.valid)
        return
    is_sbox = inputs.is_name(source) and source.lower().partition(":")[0] in TABLE_NAMES
    if bit_order is not None and not is_sbox:
        raise InputError("--bit-order goes with the table of an S-box, such as ddt:TABLE")
    budget = inputs.Budget(time_limit)
    with budget.reading():
        X = inputs.load_instance(source, format, hull)
        text = Text.of(inputs.given(system_source))
        request = _request(X, bit_order)
        system = load_any_system(text, system_format, request)
        for remark in request.notes:
            note(remark)
        if isinstance(system, relco.System):
            inputs.tell_of_system(system_source, system)
        Y = inputs.load_against(against, X, against_format, format)

    def decide(system: Any, order: str | None) -> relco.Verdict:
        listed = _in_order(X, order)
        own = listed.against if radius is None and box is None else None
        with status("checking"):
            return relco.check(
                listed.given,
                system,
                against=own if Y is None else Y,
                radius=radius,
                box=box,
                hull=hull,
                time_limit=budget.left,
            )

    verdict = decide(system, bit_order)
    if (
        verdict.valid is None
        and not isinstance(X.given, relco.PointSet)
        and isinstance(system, relco.System)
    ):
        # Most formats have no place for a derivation, and the rows may be those of `construct`.
        with suppress(InputError, LimitError):
            verdict = decide(replace(system, derivation=relco.construct(X.given).derivation), None)
    show(verdict, as_json)
    for order, bit in _FIRST_BITS.items() if is_sbox and verdict.valid is False else ():
        if (
            order != bit_order
            and decide(load_any_system(text, system_format, _request(X, order)), order).valid
        ):
            note(
                f"the bit order differs: the system is valid if its first variable is the {bit} "
                f"significant bit. Give --bit-order {order}"
            )
            break
    exit_with(verdict.valid)


def _request(X: Instance, bit_order: str | None) -> Request:
    """With a bit order, the system's variables are columns: x0, x1, ..., or as it lists them."""
    from relco.formats.contents import Request

    if bit_order is None:
        return Request(partner=X)
    names = X.names or ()
    rising = tuple(names[j] for j in _reversed_bits(names))
    return Request(partner=replace(X, names=rising), by_position=True)


def _in_order(X: Instance, bit_order: str | None) -> Instance:
    """An S-box's table, which has the most significant bits first, in the given order."""
    if bit_order != "lsb":
        return X
    columns = _reversed_bits(X.names or ())
    points, against = (
        relco.PointSet([[point[j] for j in columns] for point in part or ()], len(columns))
        for part in (X.points, X.against)
    )
    return replace(X, points=points, against=against)


def _reversed_bits(names: tuple[str, ...]) -> list[int]:
    """The columns with the input's bits reversed and the output's too. Any others stay last."""
    inputs, outputs = (
        [j for j, name in enumerate(names) if re.fullmatch(f"{side}[0-9]+", name)] for side in "xy"
    )
    return [*inputs[::-1], *outputs[::-1], *range(len(inputs) + len(outputs), len(names))]
