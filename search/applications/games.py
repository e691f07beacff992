"""The dimension of a simple game: the fewest weighted rules that must all be met to win."""

from __future__ import annotations

import time
from collections.abc import Iterable, Mapping
from dataclasses import dataclass, field, replace
from functools import cached_property, partial
from itertools import islice
from math import inf, lcm
from typing import Any, Literal

import numpy as np

from relco.errors import InputError, LimitError
from relco.geometry.exact.numbers import as_integer, as_number
from relco.geometry.exact.surds import Surd
from relco.geometry.points import PointSet
from relco.geometry.systems.system import System, integer_rows
from relco.geometry.truth_tables import MAX_BITS, Array, closure, minimal, point_set, values
from relco.proofs import games
from relco.proofs.games import Rule, Rules
from relco.proofs.problem import Problem
from relco.proofs.result import Result
from relco.search.rows.cube import Cube
from relco.search.solve import solve_problem, solve_state
from relco.search.state import Progress, SearchState
from relco.support import clock
from relco.support.messages import shorten

MAX_PLAYERS = games.MAX_PLAYERS
# From so many players on, a game that has rules is first solved from its rules.
_MANY_PLAYERS = 17
_SECONDS_BEFORE_LISTING = 3.0
# Rules times coalitions.
_MOST_RECHECKED = 1 << 26

Player = int | str
#: A number n for the players 1, ..., n, or their names.
Players = int | Iterable[Player]


@dataclass(frozen=True, eq=False)
class Game:
    """A simple game: which coalitions of the players win. Joining a coalition never makes it lose.

    Build one with `from_coalitions` or `weighted`. In `a & b` a coalition has to win both games,
    and in `a | b` either.

    Attributes:
        players: Their numbers or names, in the order of the variables.

    Examples:
        >>> game = Game.weighted(1, [1, 1, 0, 0]) & Game.weighted(1, [0, 0, 1, 1])
        >>> game.minimal_winning()
        [(1, 3), (1, 4), (2, 3), (2, 4)]
        >>> game.maximal_losing(), game.wins([1, 2, 3])
        ([(1, 2), (3, 4)], True)
    """

    players: tuple[Player, ...]
    _definition: Array | Rules = field(repr=False)

    @cached_property
    def _winning(self) -> Array:
        """For each coalition, whether it wins."""
        if not isinstance(self._definition, Rules):
            return self._definition
        _require_few(self.players)
        return np.asarray(
            self._definition.value(lambda r: values(list(r.weights)) >= r.quota), bool
        )

    @classmethod
    def from_coalitions(
        cls, winning: Iterable[Iterable[Player]], *, players: Players | None = None
    ) -> Game:
        """The game in which a coalition wins if it contains one of `winning`.

        Args:
            winning: Coalitions, each a list of players. They need not be minimal.
            players: Their number or their names. By default, those who occur, in sorted order.

        Returns:
            The game.

        Raises:
            InputError: There is no coalition, one is empty, or one has an unknown player.
        """
        coalitions = [
            [_player(member) for member in _items(coalition, f"coalition {i}")]
            for i, coalition in enumerate(_items(winning, "the winning coalitions"), 1)
        ]
        if not coalitions:
            raise InputError("a game needs at least one winning coalition")
        if [] in coalitions:
            raise InputError(f"coalition {coalitions.index([]) + 1} is empty, and cannot win")
        if players is None:
            players = sorted(set().union(*coalitions), key=lambda p: (isinstance(p, str), p))
        names = _players(players)
        _require_few(names)
        table = np.zeros(1 << len(names), bool)
        for i, coalition in enumerate(coalitions, 1):
            table[_encode(coalition, names, f"coalition {i}")] = True
        return cls(names, closure(table))

    @classmethod
    def weighted(
        cls,
        quota: Any,
        weights: Iterable[Any] | Mapping[Any, Any],
        *,
        players: Players | None = None,
    ) -> Game:
        """The game in which a coalition wins if its weights add up to at least `quota`.

        Args:
            quota: A positive rational number, such as 12 or "13/20".
            weights: Non-negative rational numbers, as a list or by player.
            players: Their number or their names. By default 1, 2, ..., or the keys of `weights`.

        Returns:
            The game.

        Raises:
            InputError: A weight is negative, or the quota is not between 0 and the total weight.
        """
        if isinstance(weights, Mapping):
            names = _players(weights if players is None else players)
            _encode(weights, names, "the weights")
            listed = [weights.get(name, 0) for name in names]
        else:
            listed = _items(weights, "the weights")
            names = _players(len(listed) if players is None else players)
        if len(listed) != len(names):
            raise InputError(f"there are {len(listed)} weights for {len(names)} players")
        exact = [_weight(w, f"the weight of player {name}") for name, w in zip(names, listed)]
        least = _weight(quota, "the quota")
        if not 0 < least <= sum(exact):
            raise InputError(
                f"the quota must be positive and at most the total weight, not {shorten(quota)}"
            )
        scale = lcm(*(number.denominator for number in (least, *exact)))
        rule = Rule(int(least * scale), tuple(int(weight * scale) for weight in exact))
        return cls(names, Rules("all", (rule,)))

    def __and__(self, other: Game) -> Game:
        return self._combined(other, "all") if isinstance(other, Game) else NotImplemented

    def __or__(self, other: Game) -> Game:
        return self._combined(other, "any") if isinstance(other, Game) else NotImplemented

    def __eq__(self, other: object) -> bool:
        if not isinstance(other, Game):
            return NotImplemented
        return self.players == other.players and self.difference(other) is None

    def __hash__(self) -> int:
        return hash(self.players)

    def wins(self, coalition: Iterable[Player]) -> bool:
        """Whether a coalition wins.

        Args:
            coalition: Some of the players.

        Returns:
            True if it wins, and False if it loses.
        """
        members = _items(coalition, "the coalition")
        number = _encode(members, self.players, "the coalition")
        if isinstance(self._definition, Rules):
            return self._definition.wins([player in members for player in self.players])
        return bool(self._winning[number])

    def difference(self, other: Game) -> tuple[Player, ...] | None:
        """A coalition that wins in just one of two games.

        Args:
            other: A game. Whoever plays in only one of the two has no weight in the other.

        Returns:
            The coalition, or None if the games have the same winning coalitions.

        Examples:
            >>> Game.weighted(2, [1, 1, 1]).difference(Game.weighted(3, [2, 1, 1]))
            (2, 3)
        """
        names = _players(dict.fromkeys(self.players + other.players))
        first, second = self._rules_among(names), other._rules_among(names)
        if first and second:
            point = games.difference(first, second, len(names))
        else:
            point = next(iter(point_set(self._among(names) != other._among(names))), None)
        return None if point is None else tuple(p for p, bit in zip(names, point) if bit)

    def minimal_winning(self) -> list[tuple[Player, ...]]:
        """The winning coalitions that lose without any one of their members."""
        return self._coalitions(minimal(self._winning))

    def maximal_losing(self) -> list[tuple[Player, ...]]:
        """The losing coalitions that win with any one more player."""
        return self._coalitions(minimal(~self._winning[::-1])[::-1])

    def _coalitions(self, table: Array) -> list[tuple[Player, ...]]:
        members = reversed(point_set(table))
        return [tuple(p for p, bit in zip(self.players, point) if bit) for point in members]

    def _combined(self, other: Game, kind: Literal["all", "any"]) -> Game:
        names = _players(dict.fromkeys(self.players + other.players))
        first, second = self._rules_among(names), other._rules_among(names)
        if first and second:
            parts = (
                g.parts if g.kind == kind or len(g.parts) == 1 else (g,) for g in (first, second)
            )
            return Game(names, Rules(kind, tuple(part for some in parts for part in some)))
        operation = np.logical_and if kind == "all" else np.logical_or
        return Game(names, operation(self._among(names), other._among(names)))

    def _rules_among(self, names: tuple[Player, ...]) -> Rules | None:
        places = [self.players.index(name) if name in self.players else None for name in names]
        return self._definition.among(places) if isinstance(self._definition, Rules) else None

    def _among(self, names: tuple[Player, ...]) -> Array:
        """The truth table with these players, of whom the new ones are dummies."""
        _require_few(names)
        bits = {name: 1 << i for i, name in enumerate(reversed(self.players))}
        return np.asarray(self._winning[values([bits.get(name, 0) for name in names])])


def solve_game(
    game: Game | Iterable[Iterable[Player]],
    *,
    method: str = "auto",
    time_limit: float | None = None,
    seed: int = 0,
    progress: Progress | None = None,
    max_coefficient: int | None = None,
) -> Result:
    """The dimension of a simple game, with weighted rules whose intersection is the game.

    Each row of the result is -weights·x <= -quota; `weighted_rules` reads them off.

    Args:
        game: A `Game`, or its minimal winning coalitions.
        method: "cover", which is also "auto", or "colouring".
        time_limit: Seconds after which the result is an interval. By default there is no limit.
        seed: The seed of the search.
        progress: Called with both bounds whenever one improves.
        max_coefficient: Allow only integer weights of at most this size. The quotas are free.

    Returns:
        The bounds on the dimension, the rules, and a certificate in which X is the minimal winning
        coalitions and Y the maximal losing ones.

    Raises:
        InputError: The coalitions are no game, or the method is unknown.

    Examples:
        >>> solve_game([(1, 2), (3, 4)]).value
        2
    """
    if method not in ("auto", "cover", "colouring"):
        raise InputError(f"the method for a game is cover or colouring, not {shorten(method)}")
    if not isinstance(game, Game):
        game = Game.from_coalitions(game)
    if max_coefficient is not None:
        max_coefficient = as_integer(max_coefficient, "the largest coefficient", 1)
    n, names = len(game.players), [_variable(player) for player in game.players]
    rules, start = game._rules_among(game.players), None
    suits_rules = n > MAX_BITS or (n >= _MANY_PLAYERS and method == "auto")
    if rules and suits_rules and max_coefficient is None:
        seconds = clock.as_seconds(time_limit)
        result = _by_rules(rules, names, seconds, seed, progress)
        # Where the coalitions can be listed, that search goes on with the time that is left.
        start = result.relaxation
        time_limit = None if seconds is None else max(0.0, seconds - result.seconds)
        is_final = n > MAX_BITS or result.status in ("optimal", "interrupted")
        if is_final or (start and time_limit == 0):
            return result
    winning = game._winning
    # With non-negative weights, a rule that is right on these coalitions is right on all.
    X, Y = point_set(minimal(winning)), point_set(minimal(~winning[::-1])[::-1])
    result = solve_problem(
        Problem(X, Y, monotone=True, max_coefficient=max_coefficient),
        method="cover" if method == "auto" else method,
        time_limit=time_limit,
        seed=seed,
        progress=progress,
        start=start,
        names=names,
    )
    if result.relaxation is None:
        return result
    # The search has checked X and Y, which implies this. It is repeated where that is quick.
    if len(result.relaxation) << n <= _MOST_RECHECKED:
        cube = Cube(n, winning, ~winning)
        assert cube.separates(map(cube.cut, integer_rows(result.relaxation)[0]))
    return replace(result, relaxation=_as_game(result.relaxation))


def _by_rules(
    rules: Rules, names: list[str], seconds: float | None, seed: int, progress: Progress | None
) -> Result:
    """The search that lists no coalitions. It is short if the other search can follow it."""
    from relco.search.applications import large_games

    n = len(names)
    problem = Problem(PointSet([(1,) * n]), PointSet([(0,) * n]), monotone=True, game=rules)
    state = SearchState(problem, as_integer(seed, "the seed", 0), progress)
    if n <= MAX_BITS:
        seconds = min(_SECONDS_BEFORE_LISTING, (inf if seconds is None else seconds) + 0.5)
    run = partial(large_games.search, state, rules, n)
    state.method = "rules"
    result = solve_state(state, run, time.perf_counter(), seconds, names)
    if result.relaxation is None:
        return result
    system = replace(result.relaxation, against=None, partial=False)
    return replace(result, relaxation=_as_game(system))


def _as_game(system: System) -> System:
    return replace(
        system,
        source="a simple game: a variable is 1 if its player is in the coalition",
        established=f"checked exactly on all {1 << system.dimension:,} coalitions",
    )


def weighted_rules(found: Result | System) -> list[tuple[int, tuple[int, ...]]]:
    """The weighted rules that `solve_game` found.

    Args:
        found: Its result, or the system in it.

    Returns:
        Each rule as (quota, weights), in non-negative integers.

    Raises:
        InputError: There is no system, or its rows are not weighted rules.

    Examples:
        >>> weighted_rules(solve_game([(1, 2)]))
        [(2, (1, 1))]
    """
    system = found.relaxation if isinstance(found, Result) else found
    if not isinstance(system, System):
        raise InputError("there is no system to read the rules from")
    rows, equations = integer_rows(system)
    if equations or any(value > 0 for a, b in rows for value in (*a, b)):
        raise InputError("the system is not a list of weighted rules")
    return [(-b, tuple(-value for value in a)) for a, b in rows]


def _variable(player: Player) -> str:
    return player if isinstance(player, str) else f"x{player}"


def _items(data: Any, what: str) -> list[Any]:
    if isinstance(data, str | bytes | Mapping) or not isinstance(data, Iterable):
        raise InputError(f"{what} must be a list, not {shorten(data)}")
    items = list(islice(data, (1 << MAX_BITS) + 1))
    if len(items) > 1 << MAX_BITS:
        raise LimitError(f"{what}: the limit is {1 << MAX_BITS:,} entries")
    return items


def _player(name: Any) -> Player:
    return name if isinstance(name, str) and name else as_integer(name, "a player", 0)


def _players(players: Any) -> tuple[Player, ...]:
    if isinstance(players, str) or not isinstance(players, Iterable):
        size = as_integer(players, "the number of players", 1, MAX_PLAYERS)
        return tuple(range(1, size + 1))
    names = tuple(map(_player, _items(iter(players), "the players")))
    as_integer(len(names), "the number of players", 1, MAX_PLAYERS)
    variables = list(map(_variable, names))
    for name in names:
        if variables.count(_variable(name)) > 1:
            raise InputError(f"two players are called {shorten(name)}")
    return names


def _require_few(players: tuple[Player, ...]) -> None:
    if len(players) > MAX_BITS:
        raise LimitError(
            f"the coalitions of {len(players)} players cannot be listed; the limit is {MAX_BITS}"
        )


def _encode(coalition: Iterable[Any], players: tuple[Player, ...], what: str) -> int:
    point = 0
    for member in coalition:
        if member not in players:
            raise InputError(f"{what}: {shorten(member)} is not one of the players")
        point |= 1 << len(players) - 1 - players.index(member)
    return point


def _weight(value: Any, what: str) -> Any:
    try:
        number = as_number(value)
    except InputError as error:
        raise type(error)(f"{what}: {error}") from None
    if isinstance(number, Surd) or number < 0:
        raise InputError(f"{what} must be a non-negative rational number, not {shorten(value)}")
    return number
