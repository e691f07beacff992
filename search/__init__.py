"""Searches for short systems. `relco.solve` is the general one; these are the special ones."""

from typing import TYPE_CHECKING

from relco import lazy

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

lazy.export(
    __name__,
    {
        "games": ["Game", "solve_game", "weighted_rules"],
        "modelling": ["add_to_model"],
        "plane": ["PolygonSolution", "solve_polygon"],
        "sandwiching": ["SandwichStep", "sandwich"],
        "sbox": ["SBox", "solve_sbox"],
    },
)
