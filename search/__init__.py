"""Searches for short systems. `relco.solve` is the general one; these are the special ones."""

from importlib import import_module
from typing import TYPE_CHECKING

if TYPE_CHECKING:
    from relco.search.games import Game, solve_game, weighted_rules
    from relco.search.modelling import add_to_model
    from relco.search.plane import PolygonSolution, solve_polygon
    from relco.search.sandwiching import SandwichStep, sandwich
    from relco.search.sbox import SBox, solve_sbox

__all__ = [
    "Game",
    "PolygonSolution",
    "SBox",
    "SandwichStep",
    "add_to_model",
    "sandwich",
    "solve_game",
    "solve_polygon",
    "solve_sbox",
    "weighted_rules",
]

# Loaded on first use, so that one search does not import the solvers of the others.
_HOMES = {
    "Game": "games",
    "PolygonSolution": "plane",
    "SBox": "sbox",
    "SandwichStep": "sandwiching",
    "add_to_model": "modelling",
    "sandwich": "sandwiching",
    "solve_game": "games",
    "solve_polygon": "plane",
    "solve_sbox": "sbox",
    "weighted_rules": "games",
}

if not TYPE_CHECKING:

    def __getattr__(name: str) -> object:
        if name in _HOMES:
            return getattr(import_module(f"relco.search.{_HOMES[name]}"), name)
        raise AttributeError(f"module 'relco.search' has no attribute {name!r}")
