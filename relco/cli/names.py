"""`relco names`: the sets that have a name."""

from __future__ import annotations

from relco.cli.common.output import say

_OPERATIONS = {
    "product(X, Y)": "the points (x, y)",
    "join(X, Y)": "the points (x, 0, 0) and (0, y, 1)",
    "prism(X)": "the points (x, 0) and (x, 1)",
    "pyramid(X)": "the points (x, 0), and the apex (0, 1)",
}


def names() -> None:
    """List the names that may stand for X."""
    from relco.geometry.sets.names import all_families

    meanings = {family.example: family.meaning for family in all_families().values()} | _OPERATIONS
    width = max(map(len, meanings))
    say("\n".join(f"{example:{width}}  {meaning}" for example, meaning in meanings.items()))
