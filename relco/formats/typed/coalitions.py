"""The winning coalitions of a simple game, as lists of players or as rows of 0 and 1."""

from __future__ import annotations

import re
from collections import Counter
from collections.abc import Iterator
from itertools import filterfalse
from typing import Any

from lark import Token, Tree

from relco.errors import InputError
from relco.formats.contents import Line, Request
from relco.formats.typed.grammars import Grammar
from relco.support import clock
from relco.support.messages import shorten

Player = int | str

_QUOTED = r""""[^"\n]*"|(?<!\w)'[^'\n]*'"""
_KEY_END = r"""["']?[ \t]*(?::?=|:)"""
_NO_KEY = rf"""(?![ \t]*["']?[^\W\d]\w*{_KEY_END})"""
_PART = rf"""{_QUOTED}|[^,;\n\[\]{{}}()"#]"""
_GRAMMAR = rf"""
game: _item*
_item: players | group | CAPTION | MEMBERS | END | COMMA
players: _PLAYERS (group | ROSTER)
!group: "[" _item* "]" | "{{" _item* "}}" | "(" _item* ")"

_PLAYERS.3: /["']?(?:N|P|players|voters){_KEY_END}/i
CAPTION.2: /["']?[^\W\d][\w ^().-]{{0,200}}?{_KEY_END}/
// Players with spaces or commas between them, up to the next key.
MEMBERS: /(?!\s)(?:{_PART}|,{_NO_KEY})+/
ROSTER: /(?!\s)(?:{_PART}|[,;]{_NO_KEY})+/
COMMA.-1: ","
END: /[;\n]/
%ignore /[^\S\n]+|#.*/
"""
_PARSER = Grammar(_GRAMMAR, "game")
_NAME = re.compile(r"[^\W_][\w ./'\u0300-\u036f-]*|([\"']).*\1")
_JOINT = re.compile(r"[\s,|.]*+(?:(?:or|and)\s*)?")
_WINNING = re.compile(r"W\S*|MWC|.*(?:winning|coalitions).*", re.IGNORECASE)
_OUTCOME = re.compile("wins?|winning|value|outcome|result|passes", re.IGNORECASE)


def read(
    text: str, request: Request, given: list[Player] | None = None
) -> tuple[list[list[Player]], list[Player] | None]:
    """The coalitions, and the players if they are `given`, listed, or have a column each.

    >>> read("1 3; 1, 4", Request()), read('[["a", "b"], ["New York"]]', Request())
    (([[1, 3], [1, 4]], None), ([['a', 'b'], ['New York']], None))
    """
    tree = _PARSER.parse(text, "game", "players, or a bracket that matches")
    listed = (token for found in tree.find_data("players") for token in found.scan_values(bool))
    roster = players(" ".join(token for token in listed if token not in "[]{}()\n"))
    groups = list(_groups(tree, request))
    if len(groups) == 1 and re.fullmatch(r"\w\w?( \w\w?)+(, \w\w?( \w\w?)*)+", groups[0][1]):
        request.note("the commas are taken to divide coalitions, and the spaces players")
        groups = [(groups[0][0], part) for part in groups[0][1].split(",")]
    # Where commas or tabs divide the players, a space may belong to a name.
    has_commas = any(re.search("[,\t]", re.sub(_QUOTED, "", group)) for _, group in groups) or any(
        group in (given or ()) and " " in group for _, group in groups
    )
    words = [(line, _words(group, has_commas, line)) for line, group in groups]
    named = given or roster or None
    if roster and len(named or ()) == 1 and isinstance(size := roster[0], int):
        named = list(range(1, min(size, 1000) + 1))
    if (incidence := _incidence(words, named, request)) is not None:
        return incidence
    found = [_coalition(members, line) for line, members in words]
    if named is None and "{" not in text and "[" not in text:
        widths = list(Counter(line for line, _ in words).values())
        if widths[1:] and min(widths) == max(widths) > 1 and max(map(len, found)) == 1:
            raise InputError("';' may divide players or coalitions; put commas between players")
        _refuse_weights(found, [line for line, _ in words])
    _tell_of_doubts(found, [line for line, _ in words], text, request)
    return found, named


def players(text: str) -> list[Player]:
    """Numbers or names, with commas or else with spaces between them."""
    return list(map(_player, _words(text := text.replace(";", ","), "," in text, 1)))


def _groups(tree: Tree[Token], request: Request) -> Iterator[Line]:
    """The text of each coalition. With brackets, those are the innermost ones."""
    items: Any = tree.children
    opening, items = (items[0], items[1:-1]) if tree.data == "group" else (None, items)
    inner = [item for item in items if isinstance(item, Tree) and item.data == "group"]
    for before, item in zip([opening or "\n", *items], items):
        kind = getattr(item, "type", "")
        name = item.strip("\"' \t:=") if kind == "CAPTION" else ""
        if re.search(r"(?i)los|block|^L\b", name):
            raise InputError(f"line {item.line}: a game is given by its winning coalitions")
        is_own_line = before in ("\n", ",", "{") or getattr(before, "data", "") == "players"
        is_unknown = name and not _WINNING.fullmatch(name)
        if is_unknown and is_own_line:
            request.pass_over((item.line, item), "a caption")
        elif is_unknown or (inner and kind == "MEMBERS" and not _JOINT.fullmatch(item)):
            stray = shorten(item.strip(" ,"))
            raise InputError(f"line {item.line}: {stray} stands outside the coalitions")
    if inner:
        yield from (found for group in inner for found in _groups(group, request))
    elif opening:
        parts = " ".join(t for t in items if getattr(t, "type", "") in ("MEMBERS", "END", "COMMA"))
        yield from ((opening.line, part.strip()) for part in parts.replace("\n", " ").split(";"))
    else:
        found = (item for item in items if getattr(item, "type", "") == "MEMBERS")
        yield from ((item.line, item.strip()) for item in found if item.strip(" \t,"))


def _words(group: str, has_commas: bool, line: int) -> list[str]:
    """The players of one coalition as they are spelled, with any quotes."""
    if re.search(r",\s*,", re.sub(_QUOTED, "_", group).rstrip(", ")):
        raise InputError(f"line {line}: a player is missing before a comma")
    words: list[str] = []
    for piece in re.findall(_QUOTED + (r'|[^\s,][^,\t"]*' if has_commas else r"|\S+"), group):
        parts = [piece] if piece[0] in "\"'" else piece.split()
        # Numbers and single letters are no parts of a name, as in "1 2, 3".
        is_name = len(parts) > 1 and any(len(part) > 2 and not part.isdigit() for part in parts)
        words += [" ".join(parts)] if is_name else parts
    for word in filterfalse(str.isdecimal, words):
        if re.fullmatch(r"(?i)and|or|not|[0-9]+[-./]\S*", word) or not _NAME.fullmatch(word):
            raise InputError(
                f"line {line}: {shorten(word)} is not a player; write coalitions as "
                "'1 2; 3 4', rules as '[3; 2, 1, 1]', and unusual names in quotes"
            )
    return words


def _player(word: str) -> Player:
    word = word[1:-1].strip() if word[0] in "\"'" else word
    return int(word) if re.fullmatch("[0-9]{1,9}", word) else word


def _coalition(words: list[str], line: int) -> list[Player]:
    members = list(map(_player, words))
    if "000" in words:
        raise InputError(f"line {line}: '000' may follow a thousands separator; leave those out")
    if len(set(members)) < len(members):
        raise InputError(
            f"line {line}: the coalition {shorten(' '.join(words))} has a player twice; "
            "a weighted rule is written as [3; 2, 1, 1]"
        )
    return members


def _incidence(
    words: list[tuple[int, list[str]]], named: list[Player] | None, request: Request
) -> tuple[list[list[Player]], list[Player]] | None:
    """The coalitions of rows that have a 0 or 1 for each player, perhaps below their names."""
    if len(words) > 1 and not any(word[0].isdigit() for word in words[0][1]):
        named, words = named or _coalition(words[0][1], words[0][0]), words[1:]
    rows = [(line, list(row[0]) if len(row) == 1 else row) for line, row in words]
    if not rows or not all({"0", "1"}.issuperset(row) for _, row in rows):
        return None
    # With the players 0 and 1 alone, a coalition has each of them once at most.
    if all(len(set(row)) == len(row) for _, row in rows) and (len(rows) < 2 or len(rows[0][1]) < 2):
        return None
    named = named or list(range(1, len(rows[0][1]) + 1))
    for line, row in rows:
        if len(row) != len(named):
            raise InputError(f"line {line}: this row has {len(row)} entries, not {len(named)}")
    if _OUTCOME.fullmatch(str(named[-1])):
        request.note(f"the rows with a 1 under {shorten(named[-1])} are the winning coalitions")
        rows, named = _winning(rows), named[:-1]
    else:
        request.note(f"each row is a winning coalition, with a 1 for each of {len(named)} players")
    return [[name for name, bit in zip(named, row) if bit == "1"] for _, row in rows], named


def _winning(rows: list[tuple[int, list[str]]]) -> list[tuple[int, list[str]]]:
    """The rows of a truth table that end in 1, if no other row contradicts them."""
    winning = [(line, row) for line, row in rows if row[-1] == "1"]
    masks = {int("".join(row), 2) - 1: line for line, row in winning}
    is_complete = len({tuple(row[:-1]) for _, row in rows}) == 2 ** (len(rows[0][1]) - 1)
    for line, row in rows:
        clock.tick()
        mask = int("".join(row), 2)
        # In a complete table, any contradiction shows between rows that differ in one player.
        parts = [mask & ~(1 << j) for j in range(len(row))] if is_complete else masks
        others = (masks[part] for part in parts if part & mask == part and part in masks)
        if row[-1] == "0" and (other := next(others, 0)):
            raise InputError(f"line {line}: this coalition loses, but that of line {other} wins")
    return winning


def _refuse_weights(found: list[list[Player]], lines: list[int]) -> None:
    """Refuse a table of names and numbers, which would pass for coalitions of two."""
    body = found[1:] if len(found) > 2 and all(isinstance(m, str) for m in found[0]) else found
    is_table = len(set(lines)) == len(lines) > 1 and all(
        len(row) > 1 and isinstance(row[-1], int) and all(isinstance(m, str) for m in row[:-1])
        for row in body
    )
    if is_table and len({tuple(row[:-1]) for row in body}) == len(body):
        raise InputError(
            f"line {lines[-len(body)]}: this looks like a player with a weight; write a rule as "
            "[51; A: 40, B: 35, C: 25], or else each coalition in braces"
        )


def _tell_of_doubts(
    found: list[list[Player]], lines: list[int], text: str, request: Request
) -> None:
    """Refuse a title that would pass for a coalition, and note what has a second reading."""
    kinds = [{isinstance(member, int) for member in members} for members in found]
    if {True} in kinds and (index := next((i for i, k in enumerate(kinds) if False in k), -1)) >= 0:
        word = next(member for member in found[index] if isinstance(member, str))
        request.note(f"line {lines[index]}: {shorten(word)} is taken as a player")
    elif len(set(lines)) > 1 and kinds[0] == {False} and len(found[0]) == 1 < len(found[1]):
        request.note(f"line {lines[0]} is taken as a coalition; a title may begin with #")
    names = [str(member) for members in found for member in members]
    if names and all(re.fullmatch("[0-9]{2,}|[A-Z]{2,}|[a-h]{2,}", name) for name in names):
        if all(len(members) == 1 for members in found) or len(found) == 1:
            request.note(f"{shorten(names[0])} is taken as one player; put spaces between several")
    elif spaced := next((name for name in names if " " in name and f'"{name}"' not in text), None):
        request.note(f"{shorten(spaced)} is taken as one player, since commas divide the players")
    elif "," not in text and any(len(c) > 1 and len(str(c[0])) > 2 for c in found):
        request.note("each word is taken as a player; with commas between them, names keep spaces")
    if kinds == [{True}] and len(found[0]) > 2 and max(map(int, found[0])) > len(found[0]):
        request.note("this is taken as one coalition; a weighted rule is written as [3; 2, 1, 1]")
    if len(found) == 2 and len(found[0]) == 1 < len(found[1]) and kinds == [{True}, {True}]:
        request.note("these are taken as two coalitions; a weighted rule stands in [ ]")
