"""The input of a sweep: a file, a census or any iterable, as numbered lines of JSON.

The input is copied once to a temporary file. So pipes and generators can be counted and
fingerprinted before the work starts, editing the list later does no harm, and memory stays flat.
"""

from __future__ import annotations

import hashlib
import json
import os
import re
import tempfile
from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from dataclasses import dataclass
from typing import IO, Any, NamedTuple

from relco.errors import InputError
from relco.geometry.arguments import as_points
from relco.geometry.exact.numbers import as_integer
from relco.geometry.points import Points
from relco.lab.sweeps.lines import read_pieces
from relco.lab.sweeps.lists import Entry, entries
from relco.support.decoding import label, place
from relco.support.messages import shorten

#: The most characters in one item of a list.
MAX_LINE = 2**24

ItemSource = str | os.PathLike[str] | Iterable[Points]


class Item(NamedTuple):
    """One polytope as text, not yet parsed. `fault` says why it has none, if so."""

    number: int
    line: int
    text: str
    fault: str | None = None


@dataclass(frozen=True)
class Items:
    """All items of a sweep, with the fingerprint by which a results file knows them."""

    count: int
    fingerprint: str
    _copy: IO[bytes]

    def __iter__(self) -> Iterator[Item]:
        self._copy.seek(0)
        return (Item(number, *json.loads(row)) for number, row in enumerate(self._copy))


@contextmanager
def collect(source: ItemSource) -> Iterator[Items]:
    """Read the whole source."""
    digest, count = hashlib.sha256(), 0
    with tempfile.TemporaryFile() as copy:
        for line, text, fault in _entries(source):
            digest.update(json.dumps([text, fault]).encode())
            try:
                copy.write(json.dumps([line, text, fault]).encode() + b"\n")
            except OSError as error:
                raise InputError(f"cannot make a temporary copy of the list: {error}") from None
            count += 1
        if not count:
            name = label(source) if isinstance(source, str | os.PathLike) else "the list"
            raise InputError(f"{name}: there are no polytopes")
        yield Items(count, f"sha256:{digest.hexdigest()[:24]}", copy)


def _entries(source: ItemSource) -> Iterator[Entry]:
    if isinstance(source, str | os.PathLike):
        with place(label(source)):
            named = isinstance(source, str) and re.fullmatch(r"([A-Za-z]+):([^/\\]*)", source)
            if named and not os.path.exists(source):
                yield from _from_values(_census(*named.groups()))
            else:
                yield from entries(read_pieces(source, MAX_LINE), MAX_LINE)
    elif isinstance(source, Iterable) and not isinstance(source, bytes):
        yield from _from_values(source)
    else:
        raise InputError(f"expected a file, a census or a list of polytopes, not {shorten(source)}")


def _from_values(values: Iterable[Points]) -> Iterator[Entry]:
    for line, value in enumerate(values, 1):
        try:
            yield line, json.dumps(as_points(value, "the vertices").points), None
        except InputError as error:
            yield line, "", str(error)


def _census(name: str, sizes: str) -> Iterable[Any]:
    if name not in ("polygons", "polytopes"):
        raise InputError("there is no such file, and the censuses are polygons and polytopes")
    first, dots, last = sizes.partition("..")
    low = as_integer(first, "the start of the range", 0, 1000)
    wanted = range(low, as_integer(last if dots else low, "the end of the range", low, 1000) + 1)
    if name == "polytopes":
        from relco.lab.census.polytopes import polytopes

        return polytopes(wanted)
    from relco.lab.census.polygons import polygons

    return polygons(wanted)
