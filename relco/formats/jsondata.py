"""JSON with exact numbers: integers of any allowed length, and decimals that are never rounded."""

from __future__ import annotations

import gzip
import json
import re
from collections.abc import Mapping
from typing import Any

from relco.errors import InputError, LimitError
from relco.geometry.exact.numbers import parse_number
from relco.geometry.exact.surds import format_number
from relco.support import atomic
from relco.support.decoding import label, place, read_text
from relco.support.messages import shorten

#: Certificates list Y and every conflict, so they may be larger than other files.
MAX_JSON_BYTES = 512 * 2**20


def loads(text: str) -> Any:
    """JSON data, with each decimal as an exact fraction.

    >>> loads('{"b": [0.1, 1e3]}')
    {'b': [Fraction(1, 10), 1000]}
    """
    if not text.strip():
        raise InputError("it is empty")
    refuse_expansion(text)
    long = re.search(r"(?<![0-9])[0-9]{600}", text)
    try:
        return json.loads(
            text,
            parse_int=parse_number if long else None,
            parse_float=parse_number,
            parse_constant=parse_number,
            object_pairs_hook=_object,
        )
    except json.JSONDecodeError as error:
        cut = error.pos >= len(text.rstrip()) or error.msg.startswith("Unterminated")
        cause = "it is cut short" if cut else error.msg[0].lower() + error.msg[1:]
        where = f"line {error.lineno}, column {error.colno}"
        raise InputError(f"{where}: this is not valid JSON: {cause}") from None
    except RecursionError:
        raise LimitError("the brackets are nested beyond the limit") from None


def dumps(data: Any) -> str:
    """JSON text on one line. Python's own encoder refuses integers of over 4,300 digits."""
    try:
        return json.dumps(data)
    except ValueError:
        return _spelled_out(data)


def read_json(source: atomic.Source) -> Any:
    """The JSON data in a file, or on standard input for "-"."""
    with place(label(source)):
        return loads(read_text(source, MAX_JSON_BYTES, exact=True))


def write_json(path: atomic.Source, data: Mapping[str, Any]) -> None:
    """Write an object atomically, a key a line, and compressed if the name ends in .gz."""
    text = (pretty(data) + "\n").encode()
    atomic.write_bytes(path, gzip.compress(text, mtime=0) if str(path).endswith(".gz") else text)


def pretty(data: Mapping[str, Any]) -> str:
    """An object with one key on each line."""
    return "{\n" + ",\n".join(f" {dumps(key)}: {dumps(data[key])}" for key in data) + "\n}"


def refuse_expansion(text: str) -> None:
    """Refuse a text whose exponents, each of them allowed, would together fill the memory."""
    digits = sum(int(match[1]) for match in re.finditer(r"[eE]\+?0*([1-9][0-9]{1,3})\b", text))
    if digits > 10**8:
        raise LimitError("written out, its numbers have more than 10^8 digits, which is the limit")


def _object(pairs: list[tuple[str, Any]]) -> dict[str, Any]:
    data: dict[str, Any] = {}
    for key, value in pairs:
        if key in data:
            raise InputError(f"the key {shorten(key)} appears twice in one object")
        data[key] = value
    return data


def _spelled_out(data: Any) -> str:
    if type(data) is int:
        return format_number(data)
    if isinstance(data, Mapping):
        return "{" + ", ".join(f"{dumps(str(k))}: {dumps(v)}" for k, v in data.items()) + "}"
    if isinstance(data, list | tuple):
        return "[" + ", ".join(map(dumps, data)) + "]"
    return json.dumps(data)
