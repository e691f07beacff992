"""Reading the JSON form of a description."""

from __future__ import annotations

from collections.abc import Mapping
from typing import Any

from relco.errors import InputError, LimitError
from relco.geometry.descriptions.description import Description, Listed
from relco.geometry.descriptions.forms import Form
from relco.geometry.descriptions.limits import MAX_DEPTH
from relco.geometry.descriptions.operations import Image, Join, Product
from relco.geometry.descriptions.solutions import Solutions
from relco.geometry.points import PointSet
from relco.support.messages import shorten


def from_json(data: Any, depth: int = 0) -> Description:
    """The description that `to_json` wrote. Damaged data raises `InputError`."""
    if depth > MAX_DEPTH:
        raise LimitError(f"the set is nested more than {MAX_DEPTH} deep, which is the limit")
    if not isinstance(data, Mapping):
        raise InputError(f'a described set is an object with the key "kind", not {shorten(data)}')
    match kind := data.get("kind"):
        case Listed.kind:
            return Listed(PointSet(_list(data, "points")))
        case Solutions.kind:
            box = _list(data, "box")
            if not all(isinstance(ends, list) and len(ends) == 2 for ends in box):
                raise InputError('"box" is a list of pairs [least, greatest]')
            return Solutions(box, _forms(data, "rows"), _forms(data, "equations"))
        case Product.kind | Join.kind:
            left, right = (from_json(data.get(key), depth + 1) for key in ("left", "right"))
            return Product(left, right) if kind == Product.kind else Join(left, right)
        case Image.kind:
            source = from_json(data.get("source"), depth + 1)
            return Image(source, _forms(data, "forms"), _forms(data, "inverse"))
    raise InputError(f"no described set is of the kind {shorten(kind)}")


def _list(data: Mapping[str, Any], key: str) -> list[Any]:
    if not isinstance(found := data.get(key), list):
        raise InputError(f'a set of the kind "{data["kind"]}" needs a list "{key}"')
    return found


def _forms(data: Mapping[str, Any], key: str) -> list[Form]:
    return [Form.from_json(form) for form in _list(data, key)]
