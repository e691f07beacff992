"""Simple games as weighted rules such as [3; 2, 1, 1], joined by & and |."""

from __future__ import annotations

import operator
import re
from collections.abc import Callable, Iterator
from fractions import Fraction
from functools import reduce
from itertools import pairwise
from typing import Any, NamedTuple

from lark import Token

from relco.errors import InputError, LimitError
from relco.formats.contents import Request
from relco.formats.typed.grammars import Grammar
from relco.geometry.exact.numbers import as_number
from relco.geometry.exact.surds import format_number
from relco.support.decoding import place
from relco.support.messages import shorten

#: The weights of a rule as they are spelled: a list, or by the names of the players.
Weights = list[str] | dict[str, str]

_MAX_RULES = 1000
_QUOTA = r"[-0-9][0-9.,\/]*(?:[eE][0-9]+)?%?"
_START = rf"[\[{{(<⟨]\s*(?:q\s*=\s*)?{_QUOTA}\s*(?:[;:|]|(?=[\[({{]))"
_BARE_START = rf"(?m:(?<![^\s]){_QUOTA}[ \t]*:(?=[-0-9.,\/ \t]+$))"
_QUOTA_KEY = r"""["']?\b(?i:quota|q|threshold)\b["']?\s*+[:=,]?\s*+["']?(?=[0-9])"""
_WORD = r"""[^\s,;:=\[\](){}<>⟨⟩|&#"']+"""

_GRAMMAR = rf"""
game: TITLE? union
union: intersection (_OR intersection)*
intersection: atom (AND? atom)*
?atom: "(" union ")" | rule
rule: START _weights _CLOSE | BARE
_weights: entries | _OPEN entries _CLOSE

// The same rule in words, or as JSON.
fields: "{{"? (field SEPARATOR?)+ _CLOSE?
field: QUOTA_KEY QUOTA | LIST_KEY _OPEN entries _CLOSE | LIST_KEY | PLAYER ENTRY | ENTRY
entries: (PLAYER? ENTRY SEPARATOR*)+

TITLE: /[^\W\d]\w*\s*:?=/
START.5: /{_START}/
BARE.5: /{_BARE_START}[-0-9.,\/ \t]+/
QUOTA_KEY.4: /{_QUOTA_KEY}/
QUOTA: /[0-9][0-9.\/]*(?:,[0-9]+)*%?["']?/
LIST_KEY.4: /["']?\b(?i:weights|w|votes|seats|players|voters)\b["']?\s*[:=]?/
_OR.3: /\|\|?|[∨∪]|(?i:or)\b/
AND.3: /&&?|[∧∩,]|(?i:and)\b/
PLAYER.2: /(?:"[^"\n]*"|'[^'\n]*'|(?![0-9.,]+\s)[^\s,;:=#\[\]{{}}][^,;:=#\[\]{{}}\n]*)\s*[:=]/
ENTRY: /"[^"\n]*"|'[^'\n]*'|{_WORD}(?:,[0-9][0-9.\/]*(?![0-9.\/]|\s*[:=]))*/
SEPARATOR: /[,;]/
_OPEN: /[\[({{]/
_CLOSE: /[\])}}>⟩]/
%ignore /\s+|#.*/
"""
_PARSER = Grammar(_GRAMMAR, "game", "fields", "entries")
_EXPECTED = "a rule such as [3; 2, 1, 1] or the rest of one"


class Rule(NamedTuple):
    """A quota and weights as they are spelled, and the players if they have a list of their own."""

    quota: str
    weights: Weights
    players: list[str] | None = None


class Formula(NamedTuple):
    """Rules and further formulas, of which all must be met or else one."""

    needs_all: bool
    parts: list[Formula | Rule]

    def rules(self) -> Iterator[Rule]:
        """All rules, from left to right."""
        for part in self.parts:
            yield from [part] if isinstance(part, Rule) else part.rules()

    def value(self, of: Callable[[Rule], Any]) -> Any:
        """The values of the rules, joined by & and |."""
        values = (of(part) if isinstance(part, Rule) else part.value(of) for part in self.parts)
        return reduce(operator.and_ if self.needs_all else operator.or_, values)


def read(text: str, request: Request) -> Formula | None:
    """The rules of a text, where & binds more tightly than |. None if it has no rule.

    >>> [*read("{4: 3, 2, 1}", Request()).rules()] == [*read("q 4, w 3 2 1", Request()).rules()]
    True
    """
    bare = re.sub("#.*", "", text)
    if bare.count("[") > _MAX_RULES:
        raise LimitError(f"a game has at most {_MAX_RULES:,} rules")
    if re.search(_START if re.search(_QUOTA_KEY, bare) else f"{_START}|{_BARE_START}", bare):
        return Formula(True, [_formula(_PARSER.parse(text, "game", _EXPECTED), request)])
    if re.search(rf"(?<![^\s,;{{]){_QUOTA_KEY}", bare) and re.search(r"[^\sqQ0-9;,]", bare):
        return Formula(True, [_in_words(_PARSER.parse(text, "fields", _EXPECTED), request)])
    return None


def _formula(tree: Any, request: Request) -> Any:
    if tree.data == "rule":
        start, entries = tree.children[0], tree.children[-1]
        if start.type == "BARE":
            entries = _PARSER.parse(start.partition(":")[2], "entries", _EXPECTED)
        if start[0] in "{(" and start[-1] == ";":
            request.note(f"{shorten(start)} is taken to begin a weighted rule, not as coalitions")
        with place(f"the rule at {shorten(start)}"):
            return _rule(re.findall(_QUOTA, start)[0].rstrip(","), entries.children, request)
    parts = [part for part in tree.children if not isinstance(part, Token)]
    joints = [part for part in tree.children if isinstance(part, Token) and part != ","]
    if tree.data == "intersection" and len(joints) < len(parts) - 1:
        request.note("rules with no & or | between them must all be met")
    return Formula(tree.data == "intersection", [_formula(p, request) for p in parts])


def _in_words(tree: Any, request: Request) -> Rule:
    """A rule whose quota, weights and players have keys, or whose weights have names."""
    lists: dict[str, list[Token]] = {}
    current: list[Token] | None = None
    for token in tree.scan_values(lambda value: True):
        is_key = token.type.endswith("KEY")
        if is_key or (current is None and token.type != "SEPARATOR"):
            is_players = token.type == "LIST_KEY" and re.search("(?i)players|voters", token)
            key = "quota" if token.type == "QUOTA_KEY" else "players" if is_players else "weights"
            if key in lists and is_key:
                raise InputError(f"line {token.line}: the {key} are given twice")
            current = lists.setdefault(key, [])
        if current is not None and not is_key:
            current.append(token)
        current = None if token.type == "QUOTA" else current
    weights = lists.get("weights", [])
    if "quota" not in lists or not weights:
        raise InputError("a rule needs a quota and weights")
    if not any(token.type == "PLAYER" for token in weights) and not weights[0][0].isdigit():
        raise InputError(
            f"line {weights[0].line}: this looks like a player with a weight; write a rule as "
            "[51; A: 40, B: 35, C: 25]"
        )
    players = [_unquoted(token) for token in lists.get("players", ()) if token.type == "ENTRY"]
    return _rule(_unquoted(lists["quota"][0]), weights, request)._replace(players=players or None)


def _rule(quota: str, entries: list[Token], request: Request) -> Rule:
    weights = _weights(entries, request)
    return Rule(_quota(_decimal(quota), weights, request), weights)


def _unquoted(text: str) -> str:
    return text.strip(" \t\n\"':=")


def _quota(quota: str, weights: Weights, request: Request) -> str:
    """The quota as a number. A percentage is a share of all the weights."""
    values = list(weights.values() if isinstance(weights, dict) else weights)
    dotted = [n for n in (quota, *values) if re.fullmatch(r"[1-9][0-9]{0,2}\.[0-9]{3}", n)]
    if dotted and any(re.fullmatch("[0-9]{3}", n) for n in (quota, *values)):
        request.note(f"the point in {dotted[0]} is taken as a decimal point, not for thousands")
    if not quota.endswith("%"):
        return quota
    share = format_number(as_number(quota[:-1]) * sum(map(as_number, values)) * Fraction(1, 100))
    request.note(f"{quota} of the weights is taken as the quota {share}, which is enough to win")
    return share


def _weights(tokens: list[Token], request: Request) -> Weights:
    """The weights of a rule. A comma is a decimal point where something else divides them."""
    parts = [_unquoted(token) for token in tokens if token.type == "ENTRY"]
    if players := [_unquoted(token) for token in tokens if token.type == "PLAYER"]:
        if not len(set(players)) == len(players) == len(parts):
            raise InputError("expected each player once with a weight, as 'A: 3, B: 2'")
        return dict(zip(players, map(_decimal, parts)))
    marks = "".join(token if token.type == "SEPARATOR" else "w" for token in tokens).rstrip(",;")
    if ",," in marks:
        raise InputError("a weight is missing before a comma")
    for before, token in pairwise(tokens):
        is_group = before.line == token.line and re.match(r"[0-9]{3}\b", token)
        if is_group and set(marks) != {"w"} and re.fullmatch("[0-9]{1,3}", before):
            raise InputError(f"{shorten(token)} may follow a thousands separator; leave those out")
    commas = [part.count(",") for part in parts]
    if len(parts) > 1 and any(commas):
        decimals = list(map(_decimal, parts))
        if max(commas) == 1 and (";" in marks or "," not in marks):
            request.note(f"commas are taken as decimal points, so there are {len(parts)} weights")
            return decimals
        request.note("every comma is taken to divide weights; write a decimal as 1.5")
    weights = [weight for part in parts for weight in part.split(",")]
    if padded := next((weight for weight in weights if re.fullmatch("0[0-9]{2}", weight)), None):
        raise InputError(f"{shorten(padded)} may follow a thousands separator; leave those out")
    return weights


def _decimal(number: str) -> str:
    """A number with a point for its decimal comma."""
    if re.fullmatch(r"[1-9][0-9]{0,2}(,[0-9]{3})+", number):
        raise InputError(f"{shorten(number)} may have decimals or a thousands separator")
    return number.replace(",", ".")
