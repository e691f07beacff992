"""From one item to its record. Whatever goes wrong with the item is part of the record."""

from __future__ import annotations

import json
from dataclasses import asdict
from typing import Any

import relco
from relco.errors import InputError, RelcoError
from relco.geometry.numbers import shorten
from relco.geometry.points import PointSet, as_points
from relco.lab.sweeps.items import Item
from relco.lab.sweeps.options import Options

Record = dict[str, Any]

_ALWAYS = ("vertices", "dimension", "lower", "upper", "lower_basis", "A", "b", "equations")


def solve_item(item: Item, options: Options) -> Record:
    """The keys of `Result.to_json` for the lattice points of one polytope, or an error."""
    known: Record = {}
    try:
        vertices = _parse(item)
        known = {"vertices": _portable(vertices), "dimension": vertices.dimension}
        arguments = asdict(options)
        certificates = arguments.pop("certificates")
        result = relco.solve(vertices, hull=True, **arguments)
        if result.status == "interrupted":
            return failure(item, "the worker was interrupted") | known
        proof = {"certificate": json.dumps(result.certificate.to_json())} if certificates else {}
        return _blank(item) | known | result.to_json() | proof
    except RelcoError as error:
        return failure(item, str(error)) | known
    except MemoryError:
        return failure(item, "out of memory") | known
    except Exception as error:
        return failure(item, f"a fault in relco: {error!r:.300}") | known


def failure(item: Item, cause: str) -> Record:
    """The record of an item that has no result."""
    return _blank(item) | {"status": "error", "error": f"line {item.line}: {cause}"}


def _blank(item: Item) -> Record:
    return {"index": item.number, "line": item.line, **dict.fromkeys((*_ALWAYS, "error"))}


def _parse(item: Item) -> PointSet:
    if item.fault is not None:
        raise InputError(item.fault)
    try:
        # Decimals stay text, so that none is rounded to an integer.
        data = json.loads(item.text, parse_float=str)
    except (ValueError, RecursionError):
        raise InputError(f"expected a JSON list of vertices, not {shorten(item.text)}") from None
    if isinstance(data, dict) and "vertices" in data:
        data = data["vertices"]
    return as_points(data, "the vertices")


def _portable(vertices: PointSet) -> list[list[int | str]]:
    """pandas refuses a whole file for one integer beyond 64 bits, and jq rounds beyond 53."""
    return [[v if abs(v) < 2**53 else str(v) for v in point] for point in vertices]
