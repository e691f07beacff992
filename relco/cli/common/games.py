"""Reading a simple game from the command line."""

from __future__ import annotations

from typing import TYPE_CHECKING, Any

from relco.cli.common import inputs
from relco.cli.common.output import note
from relco.support.messages import count, shorten

if TYPE_CHECKING:
    from relco.formats.contents import Request
    from relco.search import Game


def load_game(source: str, listed: str | None) -> Game:
    """The game of --game, with the players that --players lists. It prints the reader's notes."""
    from relco.formats.contents import Request
    from relco.formats.decoding import place
    from relco.formats.typed import coalitions
    from relco.formats.variables import listing

    with place("--players"):
        names: Any = None if listed is None else coalitions.players(listed)
    if names and len(names) == 1 and isinstance(names[0], int):
        names = names[0]
    request = Request()
    with inputs.text_of(source, "--game") as text:
        game = _game(text, names, request)
    for remark in request.notes:
        note(f"--game: {remark}")
    if inputs.is_file(source):
        players = listing(list(map(str, game.players)))
        note(f"{source}: {count(len(game.players), 'player')} ({players}); {request.understood}")
    return game


def _game(text: str, names: Any, request: Request) -> Game:
    from relco.formats.decoding import place
    from relco.formats.typed import coalitions, games
    from relco.formats.variables import listing
    from relco.search import Game

    formula = games.read(text, request)
    if formula is None:
        given = list(range(1, min(names, 1000) + 1)) if isinstance(names, int) else names
        winning, players = coalitions.read(text, request, given)
        request.understood = count(len(winning), "winning coalition")
        return Game.from_coalitions(winning, players=players)
    # Weights with no names are for the players that the other rules name.
    rules = list(formula.rules())
    spelled = (
        rule.players or (rule.weights if isinstance(rule.weights, dict) else ()) for rule in rules
    )
    named = list(dict.fromkeys(name for found in spelled for name in found))

    def weighted(rule: games.Rule) -> Game:
        players = names
        if players is None and isinstance(rule.weights, list):
            players = named or next(len(r.weights) for r in rules if isinstance(r.weights, list))
            if named and len(named) != len(rule.weights):
                players = (
                    int(named[0])
                    if rule.players and named[0].isdigit() and not named[1:]
                    else named
                )
        with place(f"the rule with the quota {shorten(rule.quota)}"):
            return Game.weighted(rule.quota, rule.weights, players=players)

    combined: Game = formula.value(weighted)
    request.understood = "; ".join(
        f"quota {rule.quota} with the weights "
        + listing([*rule.weights.values()] if isinstance(rule.weights, dict) else rule.weights)
        for rule in rules[:3]
    ) + "; ..." * (len(rules) > 3)
    return combined
