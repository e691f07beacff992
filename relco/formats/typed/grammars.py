"""Parsing by a declared grammar: a character that no rule takes is an error with its column."""

from __future__ import annotations

from collections.abc import Callable
from functools import cache
from typing import Any

from lark import Lark, Token, Transformer, UnexpectedInput

from relco.errors import InputError


def parser(
    grammar: str, actions: type[Transformer[Token, Any]], *starts: str
) -> Callable[[], Lark]:
    """A function that builds the parser on first use."""
    return cache(lambda: Lark(grammar, parser="lalr", start=list(starts), transformer=actions()))


def parse(build: Callable[[], Lark], text: str, start: str, cause: Callable[[int], str]) -> Any:
    """What the actions make of the text. `cause` words the error at a place in the text."""
    try:
        return build().parse(text, start)
    except UnexpectedInput as error:
        at_end = getattr(getattr(error, "token", None), "type", "") == "$END"
        at = len(text) if at_end else error.pos_in_stream or 0
        line, column = text.count("\n", 0, at) + 1, at - text.rfind("\n", 0, at)
        where = f"line {line}, column {column}" if "\n" in text.strip() else f"column {column}"
        raise InputError(f"{where}: {cause(at)}") from None
