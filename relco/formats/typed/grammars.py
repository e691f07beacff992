"""Parsing by a declared grammar: a character that no rule takes is an error with its column."""

from __future__ import annotations

import re
from collections.abc import Callable
from functools import cache
from itertools import accumulate
from typing import Any

from lark import Lark, Token, Transformer, UnexpectedInput

from relco.errors import InputError, LimitError
from relco.support.messages import shorten

MAX_DEPTH = 20


class Grammar:
    """A grammar in lark's notation, with the rules at which a parse may start."""

    def __init__(self, rules: str, *starts: str, actions: Transformer[Token, Any] | None = None):
        self._parser = cache(
            lambda: Lark(rules, parser="lalr", start=[*starts], transformer=actions)
        )

    def parse(self, text: str, start: str, cause: str | Callable[[int], str]) -> Any:
        """The tree, or what the actions make of it. `cause` gives the wording of an error."""
        depths = accumulate(1 if mark in "([{" else -1 for mark in re.findall(r"[][(){}]", text))
        if max(depths, default=0) > MAX_DEPTH:
            raise LimitError(f"brackets nest {MAX_DEPTH} deep at most")
        try:
            return self._parser().parse(text, start)
        except UnexpectedInput as error:
            at_end = getattr(getattr(error, "token", None), "type", "") == "$END"
            at = len(text) if at_end else error.pos_in_stream or 0
        line, column = text.count("\n", 0, at) + 1, at - text.rfind("\n", 0, at)
        where = f"line {line}, column {column}" if "\n" in text.strip() else f"column {column}"
        found = shorten(text[at:].partition("\n")[0]) if at < len(text) else "the end"
        why = cause(at) if callable(cause) else f"expected {cause}, not {found}"
        raise InputError(f"{where}: {why}")
