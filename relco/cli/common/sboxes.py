"""S-boxes on the command line: the options of `solve --sbox`, and names such as ddt:TABLE."""

from __future__ import annotations

import os
from collections.abc import Mapping
from typing import TYPE_CHECKING, Annotated, Any, Literal

import typer

from relco.cli.common.output import note

if TYPE_CHECKING:
    from relco.formats import Instance

#: The options that only go with --sbox.
SBOX_OPTIONS = ("output_bits", "table", "value", "weighted", "bit_order")
#: The sets that can be named as NAME:TABLE.
TABLE_NAMES = (
    *("ddt", "lat", "bct", "division", "monomial"),
    *("weighted-ddt", "weighted-lat", "weighted-bct"),
)

SBoxText = Annotated[
    str | None,
    typer.Option(metavar="TABLE", help="In place of X: an S-box as 12,5,6,..., in hex, or a file."),
]
OutputBits = Annotated[
    int | None, typer.Option(metavar="M", help="The S-box's output width, if it is not square.")
]
Table = Annotated[
    Literal["ddt", "lat", "bct", "division", "monomial"] | None,
    typer.Option(
        case_sensitive=False,
        metavar="KIND",
        help="The S-box's table to model: ddt (the default), lat, bct, division or monomial.",
    ),
]
Value = Annotated[
    int | None, typer.Option(metavar="V", help="Model the table's entries of value V only.")
]
Weighted = Annotated[
    bool | None,
    typer.Option("--weighted", help="Add a 0/1 variable for each value, and an objective."),
]
BitOrder = Annotated[
    Literal["msb", "lsb"] | None,
    typer.Option(
        case_sensitive=False,
        help="List the S-box's most significant bits first (the default), or its least.",
    ),
]


def load_sbox(text: str, given: Mapping[str, Any]) -> dict[str, Any]:
    """The arguments of `solve_sbox` for the text of --sbox and the command's other options."""
    from relco.formats import parse_sbox
    from relco.search import SBox

    order: Any = (given["bit_order"] or "msb").lower()
    table = parse_sbox(text)
    if given["sbox"] == "-" or os.path.exists(given["sbox"]):
        first = ", ".join(map(str, table[:8])) + ", ..." * (len(table) > 8)
        note(f"{given['sbox']}: an S-box with {len(table):,} values: {first}")
    return {
        "table": SBox(table, output_bits=given["output_bits"], bit_order=order),
        "kind": (given["table"] or "ddt").lower(),
        "value": given["value"],
        "weighted": bool(given["weighted"]),
    }


def sbox_variables(arguments: Mapping[str, Any]) -> Instance:
    """An empty set with the model's variables, to which those of --start are matched."""
    from relco.formats import Instance
    from relco.geometry.points import PointSet
    from relco.search.applications.sboxes import transitions

    kind, value, weighted = (arguments[key] for key in ("kind", "value", "weighted"))
    names = transitions(arguments["table"], kind, value, weighted).names
    return Instance(PointSet([], len(names)), names=names)


def named_table(name: str, text: str, bit_order: Literal["msb", "lsb"] = "msb") -> Instance:
    """The set NAME:TABLE for a name in `TABLE_NAMES`, with the rest of the cube as its Y."""
    from relco.formats import Instance, parse_sbox
    from relco.geometry.truth_tables import point_set
    from relco.search.applications.sboxes import SBox, transitions

    kind = name.removeprefix("weighted-")
    found = transitions(SBox(parse_sbox(text), bit_order=bit_order), kind, None, kind != name)
    return Instance(point_set(found.possible), point_set(~found.possible), found.names)
