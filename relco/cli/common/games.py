"""Reading a simple game from the command line."""

from __future__ import annotations

import os
import re
from contextlib import suppress
from typing import TYPE_CHECKING, Any

import relco
from relco.cli.common import inputs
from relco.cli.common.output import note
from relco.errors import InputError
from relco.support.decoding import read_text
from relco.support.messages import count, shorten

if TYPE_CHECKING:
    from relco.formats.contents import Request
    from relco.search import Game


def load_game(source: str, listed: str | None) -> Game:
    """The game of --game, with the players that --players lists. It prints the reader's notes."""
    from relco.formats.contents import Request
    from relco.formats.typed import coalitions
    from relco.formats.variables import listing
    from relco.support.decoding import place

    with place("--players"):
        names: Any = None if listed is None else coalitions.players(listed)
    if names and len(names) == 1 and isinstance(names[0], int):
        names = names[0]
    request = Request()
    with inputs.text_of(source, "--game") as text:
        game, understood = _game(text, names, request)
    for remark in request.notes:
        note(f"--game: {remark}")
    if inputs.is_file(source):
        players = listing(list(map(str, game.players)))
        note(f"{source}: {count(len(game.players), 'player')} ({players}); {understood}")
    return game


def is_rules(source: str) -> bool:
    """Whether an argument, or its file, begins as a weighted rule does."""
    if os.path.isfile(source):
        with suppress(InputError):
            source = re.sub("#.*", "", read_text(source)[:10_000])
    return bool(re.match(r"[\s(\ufeff]*\[\s*[0-9][0-9./%]*\s*;[^;\]]*[ ,]", source))


def compared(first: str, second: str, time_limit: float | None) -> relco.Verdict:
    """Whether two games are equal. The witness is a coalition, as a 0/1 vector."""
    from relco.support import clock

    one, other = load_game(first, None), load_game(second, None)
    if len(one.players) == len(other.players) and not set(one.players) & set(other.players):
        raise InputError("the two games have no player in common; give both the same names")
    players = dict.fromkeys(one.players + other.players)
    try:
        with clock.limit(clock.as_seconds(time_limit)):
            found = one.difference(other)
    except clock.OutOfTime:
        return relco.Verdict(None, None, "the time limit was reached")
    if found is None:
        return relco.Verdict(True, None, f"the games agree on all {2 ** len(players):,} coalitions")
    where = "first" if one.wins(p for p in found if p in one.players) else "second"
    reason = f"the coalition {{{', '.join(map(str, found))}}} wins only in the {where} game"
    return relco.Verdict(False, tuple(int(p in found) for p in players), reason)


def _game(text: str, names: Any, request: Request) -> tuple[Game, str]:
    """The game, and a few words on what was read."""
    from relco.formats.typed import coalitions, games
    from relco.formats.variables import listing
    from relco.search import Game
    from relco.support.decoding import place

    formula = games.read(text, request)
    if formula is None:
        given = list(range(1, min(names, 1000) + 1)) if isinstance(names, int) else names
        winning, players = coalitions.read(text, request, given)
        game = Game.from_coalitions(winning, players=players)
        return game, count(len(winning), "winning coalition")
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

    return formula.value(weighted), "; ".join(
        f"quota {rule.quota} with the weights "
        + listing([*rule.weights.values()] if isinstance(rule.weights, dict) else rule.weights)
        for rule in rules[:3]
    ) + "; ..." * (len(rules) > 3)
