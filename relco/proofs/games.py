"""Simple games that are given by weighted rules, and their exact comparison without a list."""

from __future__ import annotations

from bisect import bisect_left
from collections.abc import Callable, Iterator, Sequence
from functools import reduce
from itertools import accumulate
from operator import and_, or_
from typing import Any, Literal, NamedTuple

from relco.errors import LimitError
from relco.geometry.exact.numbers import as_integer
from relco.geometry.points import Point, dot
from relco.geometry.systems.system import System, integer_rows
from relco.support import clock

MAX_PLAYERS = 32
MAX_RULES = 1000
# The tables of all rules together take at most so many bits.
_TABLE_BITS = 1 << 31


class Rule(NamedTuple):
    """A coalition meets the rule if its weights add up to the quota or more."""

    quota: int
    weights: Point


class Rules(NamedTuple):
    """Rules and further such formulas, of which "all" or "any" must be met."""

    kind: Literal["all", "any"]
    parts: tuple[Rules | Rule, ...]

    @classmethod
    def of_system(cls, system: System) -> Rules:
        """The rows of a rational system without equations."""
        return cls("all", tuple(Rule(-b, tuple(-v for v in a)) for a, b in integer_rows(system)[0]))

    def rules(self) -> list[Rule]:
        """The different rules that occur."""
        found = ([part] if isinstance(part, Rule) else part.rules() for part in self.parts)
        return list(dict.fromkeys(rule for rules in found for rule in rules))

    def value(self, of: Callable[[Rule], Any], true: Any = True) -> Any:
        """The formula, for values of the rules that are truth values, or arrays or sets of bits."""
        values = (of(p) if isinstance(p, Rule) else p.value(of, true) for p in self.parts)
        return reduce(and_, values, true) if self.kind == "all" else reduce(or_, values)

    def wins(self, coalition: Sequence[int]) -> bool:
        """Whether the coalition with this 0/1 vector wins."""
        return bool(self.value(lambda rule: dot(rule.weights, coalition) >= rule.quota))

    def among(self, places: Sequence[int | None]) -> Rules:
        """The game whose player j is player `places[j]` of this one, or has no weight."""
        return Rules(
            self.kind,
            tuple(
                Rule(p.quota, tuple(0 if j is None else p.weights[j] for j in places))
                if isinstance(p, Rule)
                else p.among(places)
                for p in self.parts
            ),
        )

    def to_json(self) -> dict[str, Any]:
        """The formula as JSON data."""
        parts = (
            {"quota": p.quota, "weights": list(p.weights)} if isinstance(p, Rule) else p.to_json()
            for p in self.parts
        )
        return {self.kind: list(parts)}

    @classmethod
    def from_json(cls, data: Any, depth: int = 0) -> Rules:
        """The inverse of `to_json`."""
        ((kind, parts),) = data.items()
        if kind not in ("all", "any") or not parts or depth > 100:
            raise ValueError('a game is "all" or "any" of some rules')
        return cls(
            kind,
            tuple(
                Rule(
                    as_integer(p["quota"], "a quota"),
                    tuple(as_integer(w, "a weight", 0) for w in p["weights"]),
                )
                if "quota" in p
                else cls.from_json(p, depth + 1)
                for p in parts
            ),
        )


def subset_sums(weights: Sequence[int]) -> list[int]:
    """The weight of each coalition. Its number has the first player as the highest bit."""
    return reduce(lambda sums, w: sums + [s + w for s in sums], reversed(weights), [0])


class Comparison:
    """Two games on all coalitions, by meeting in the middle.

    A coalition has a head, which is its first players, and a tail. For each rule the tails are
    sorted by weight, so that those which complete a given head are one precomputed set of bits.

    Attributes:
        tails: The tails in the order of their bits, which is by their weight in `score`.
    """

    def __init__(self, first: Rules, second: Rules, score: Sequence[int]) -> None:
        self.games, self.n = (first, second), len(score)
        self.rules = list(dict.fromkeys(first.rules() + second.rules()))
        if self.n > MAX_PLAYERS or len(self.rules) > 2 * MAX_RULES:
            raise LimitError(f"a game has at most {MAX_PLAYERS} players and {MAX_RULES:,} rules")
        self.low = min(self.n // 2, (_TABLE_BITS // len(self.rules)).bit_length() // 2)
        scores = subset_sums(score[self.n - self.low :])
        self.tails = sorted(range(len(scores)), key=scores.__getitem__)

    def differences(self) -> Iterator[tuple[int, int, int]]:
        """Each head with the tails for which only the first game wins, and only the second."""
        split, tables = self.n - self.low, {}
        for rule in clock.polled(self.rules):
            sums = subset_sums(rule.weights[split:])
            order = sorted(range(len(sums)), key=lambda bit: sums[self.tails[bit]])
            enough = list(accumulate((1 << bit for bit in reversed(order)), or_, initial=0))[::-1]
            tables[rule] = subset_sums(rule.weights[:split]), sorted(sums), enough
        everything = (1 << len(self.tails)) - 1
        for head in clock.polled(range(1 << split)):
            met = {
                rule: enough[bisect_left(sums, rule.quota - heads[head])]
                for rule, (heads, sums, enough) in tables.items()
            }
            first, second = (game.value(met.__getitem__, everything) for game in self.games)
            if first != second:
                yield head, first ^ first & second, second ^ first & second

    def coalition(self, head: int, bit: int) -> Point:
        """The 0/1 vector for a head and the number of a tail's bit."""
        return tuple(map(int, f"{head << self.low | self.tails[bit]:0{self.n}b}"))


def difference(first: Rules, second: Rules, n: int) -> Point | None:
    """A coalition that wins in just one of two games of n players, or None if they are equal."""
    comparison = Comparison(first, second, (0,) * n)
    for head, only_first, only_second in comparison.differences():
        return comparison.coalition(head, (only_first or only_second).bit_length() - 1)
    return None
