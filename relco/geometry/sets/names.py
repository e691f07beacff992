"""From a spelling such as "prism(knapsack:4,9,5:11)" to the set, and the operations on sets."""

from __future__ import annotations

import pkgutil
import re
from collections.abc import Callable
from functools import cache, reduce
from importlib import import_module

from relco.errors import InputError, LimitError
from relco.geometry.descriptions import POINT, Description, Join, Listed, Product, Solutions
from relco.geometry.descriptions.limits import MAX_DEPTH
from relco.geometry.points import Points, PointSet
from relco.geometry.sets import families
from relco.geometry.sets.family import Family
from relco.support.messages import count, shorten

#: The start of an operation, with its name.
OPERATION = re.compile(r"\s*(product|join|prism|pyramid)\s*\(", re.IGNORECASE)
# A comma before a bare number belongs to a list of weights or sides.
_MARKS = re.compile(r"[(\[{]|[)\]}]|,(?!\s*[+-]?\d+\s*(?:[,:x×)]|$))")

Operand = Callable[[str], Description | PointSet]


@cache
def all_families() -> dict[str, Family]:
    """The families by name. Each file in `families/` lists its own in `FAMILIES`."""
    files = (f"{families.__name__}.{file.name}" for file in pkgutil.iter_modules(families.__path__))
    found = [family for file in files for family in import_module(file).FAMILIES]
    return {family.name: family for family in sorted(found, key=lambda family: family.name)}


def named_set(text: str) -> Description | PointSet:
    """The set that a name stands for. It is listed only if its family has no short definition."""
    if OPERATION.match(text):
        return operation(text, named_set)
    name, _, rest = text.strip().partition(":")
    if (family := all_families().get(name.lower())) is None:
        names = ", ".join(all_families())
        raise InputError(f"no set is called {shorten(text)}; the names are {names}")
    if not rest.strip():
        what = "file" if "FILE" in family.example else "size"
        raise InputError(f"give the {what} after a colon, as in {family.example}")
    X = family.parse(rest.strip())
    return X.named(_title(text)) if isinstance(X, Description) else X


def operation(text: str, operand: Operand) -> Description:
    """The set for text that starts with an operation. `operand` reads the innermost spellings."""
    start = OPERATION.match(text)
    assert start is not None
    parts, depth, begin = [], 1, start.end()
    for mark in _MARKS.finditer(text, begin):
        depth += (mark[0] in "([{") - (mark[0] in ")]}")
        if depth > MAX_DEPTH // 2:
            raise LimitError(f"operations are nested more than {MAX_DEPTH // 2} deep, the limit")
        if depth == 0 or (depth == 1 and mark[0] == ","):
            parts.append(text[begin : mark.start()].strip())
            begin = mark.end()
            if depth == 0:
                break
    name = start[1].lower()
    if depth:
        raise InputError(f"the bracket after {name} is never closed")
    if rest := text[begin:].strip():
        raise InputError(f"{shorten(rest)} stands after the closing bracket of {name}")
    if name in ("prism", "pyramid") and len(parts) != 1:
        raise InputError(f"{name} takes one set, not {len(parts)}")
    sets = []
    for place, part in enumerate(parts, 1):
        try:
            if not part:
                raise InputError("it is missing")
            sets.append(operation(part, operand) if OPERATION.match(part) else operand(part))
        except InputError as error:
            inner = OPERATION.match(part)
            raise error if inner else type(error)(f"set {place} of {name}: {error}") from None
    build: Callable[..., Description] = _OPERATIONS[name]
    return build(*sets)


def describe(X: Points) -> Description:
    """The description of a set, from its name or its points.

    Args:
        X: A name such as "pyramid(cube:50)", a list of points, or a description.

    Returns:
        The description.

    Raises:
        InputError: If the name or a point is malformed.
        LimitError: If the set has more than 2,000 coordinates.

    Examples:
        >>> describe("product(hypersimplex:4:2, quadric:3)")
        <product(hypersimplex:4:2, quadric:3) in Z^10>
    """
    name = _title(X) if isinstance(X, str) else ""
    found = named_set(X) if isinstance(X, str) else X
    if isinstance(found, Description):
        return found
    points = found if isinstance(found, PointSet) else PointSet(found)
    if not points:
        raise InputError("there are no points")
    return Listed(points).named(name or count(len(points), "point"), prefers_list=True)


def product(*sets: Points) -> Description:
    """X × Y × ..., with the coordinates of X first.

    Args:
        *sets: Two or more sets, each as points, a name or a description.

    Returns:
        The product.

    Examples:
        >>> product("simplex:1", [(5,)]).listed()
        PointSet([(0, 5), (1, 5)])
    """
    return _folded("product", Product, sets)


def join(*sets: Points) -> Description:
    """The points (x, 0, 0) and (0, y, 1), for x in X and y in Y.

    Args:
        *sets: Two or more sets, each as points, a name or a description. They are joined from the
            left.

    Returns:
        The join.

    Examples:
        >>> join([(1,), (2,)], [(7,)]).listed()
        PointSet([(0, 7, 1), (1, 0, 0), (2, 0, 0)])
    """
    return _folded("join", Join, sets)


def prism(X: Points) -> Description:
    """X × {0, 1}.

    Args:
        X: Points, a name or a description.

    Returns:
        The prism, with the new coordinate last.

    Examples:
        >>> prism([(3,)]).listed()
        PointSet([(3, 0), (3, 1)])
    """
    base = describe(X)
    return Product(base, Solutions([(0, 1)])).named(_title(f"prism({base})"))


def pyramid(X: Points) -> Description:
    """X × {0} with the last unit vector as its apex.

    Args:
        X: Points, a name or a description.

    Returns:
        The pyramid.

    Examples:
        >>> pyramid("cube:1").listed()
        PointSet([(0, 0), (0, 1), (1, 0)])
    """
    base = describe(X)
    return Join(base, POINT).named(_title(f"pyramid({base})"))


_OPERATIONS: dict[str, Callable[..., Description]] = {
    "product": product,
    "join": join,
    "prism": prism,
    "pyramid": pyramid,
}


def _folded(name: str, pair: type[Product | Join], sets: tuple[Points, ...]) -> Description:
    if not 2 <= len(sets) <= MAX_DEPTH // 2:
        raise InputError(f"{name} takes from 2 to {MAX_DEPTH // 2} sets, not {len(sets)}")
    parts = list(map(describe, sets))
    return reduce(pair, parts).named(_title(f"{name}({', '.join(map(str, parts))})"))


def _title(text: str) -> str:
    return text.strip() if len(text) <= 60 else f"{text[:57]}..."
