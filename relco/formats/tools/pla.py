"""Espresso's PLA files. X is the ON-set of one output, Y its OFF-set; don't-cares are neither."""

from __future__ import annotations

import re
from typing import Any

import numpy as np

from relco.errors import InputError
from relco.formats import contents
from relco.formats.contents import Instance, Line, Request
from relco.geometry.exact.numbers import as_integer
from relco.geometry.points import format_point
from relco.geometry.truth_tables import MAX_BITS, point_set
from relco.support import clock
from relco.support.decoding import place
from relco.support.messages import count, shorten

_TYPES = ("f", "r", "fd", "fr", "dr", "fdr")
_SYNONYMS = str.maketrans("243", "-1~", " \t|")
_KEYS = (".i", ".o", ".type", ".ilb", ".ob", ".p", ".model", ".name")
# These steer the minimiser, and do not change the function.
_OPTIONS = (".phase", ".pair")
_PART: dict[str, Any] = {"0": 0, "1": 1, "-": slice(None)}


def read(text: str, request: Request) -> Instance:
    """The ON-set and the OFF-set of the output that `request` names."""
    keys, lines = _split(text, request)
    n, m = (_size(keys, key, most) for key, most in ((".i", MAX_BITS), (".o", 10_000)))
    at, kind = keys.get(".type", (0, "fd"))
    if kind not in _TYPES:
        raise InputError(f"line {at}: the type is one of {', '.join(_TYPES)}, not {shorten(kind)}")
    column = _column(request.output, m, keys.get(".ob", (0, ""))[1].split())
    cubes = _cubes(lines, n, m)
    at, announced = keys.get(".p", (0, ""))
    if ".e" not in keys and re.fullmatch("[0-9]{1,9}", announced) and int(announced) > len(cubes):
        raise InputError(f"line {at} announces {announced} rows, and the file is cut short")
    if at and announced != str(len(cubes)):
        request.note(f"line {at} announces {shorten(announced)} rows, but {len(cubes)} are read")
    on, off, free = (np.zeros((2,) * n, dtype=bool) for _ in range(3))
    sets = {mark: s for mark, letter, s in zip("10-", "frd", (on, off, free)) if letter in kind}
    for _, row in cubes:
        clock.tick()
        if row[n + column] in sets:
            sets[row[n + column]][tuple(_PART[mark] for mark in row[:n])] = True
    if both := point_set((on & off & ~free).ravel()):
        raise InputError(f"the point {format_point(both[0])} is both ON and OFF")
    if "f" not in kind:
        on = ~off
    elif "r" not in kind:
        off = ~on
    # `espresso -epos` lists the OFF-set, and says so only in this comment.
    if phase := re.search(r"(?m)^#[ \t]*\.phase[ \t]+(\S*)", text):
        if not re.fullmatch(f"[01]{{{m}}}", phase[1]):
            raise InputError(f"#.phase needs a 0 or a 1 for each of the {m} outputs")
        if phase[1][column] == "0":
            request.note("by the line #.phase, the rows are the OFF-set")
            on, off = off, on
    if not (on & ~free).any() and request.partner is None:
        raise InputError("there are no points: the ON-set is empty")
    names = tuple(keys.get(".ilb", (0, ""))[1].split())
    named = len(names) == len(set(names)) == n
    if names and not named:
        request.note(f"the names after .ilb are not used: they are not {n} different ones")
    X, Y = (point_set((table & ~free).ravel()) for table in (on, off))
    return Instance(X, Y, names if named else None)


def _split(text: str, request: Request) -> tuple[dict[str, Line], list[Line]]:
    """The keywords with what follows each, and the rows."""
    keys: dict[str, Line] = {}
    rows = []
    for number, line in contents.numbered(text):
        key = line.split()[0]
        value = line[len(key) :].strip()
        if ".e" in keys:
            request.pass_over((number, line), "a remark, since it follows .e")
        elif line in (".e", ".end"):
            keys[".e"] = number, ""
        elif key in _KEYS:
            if keys.setdefault(key, (number, value))[1] != value:
                raise InputError(f"line {number}: {key} contradicts line {keys[key][0]}")
        elif key in _OPTIONS:
            request.pass_over((number, line), "an option of the minimiser, and not as a complement")
        elif key.startswith("."):
            raise InputError(f"line {number}: {shorten(line)} is not read; inputs must be binary")
        elif keys or not re.search(r"[^\W\d]", line):
            rows.append((number, line))
        else:
            request.pass_over((number, line), "a title")
    return keys, rows


def _size(keys: dict[str, Line], key: str, most: int) -> int:
    if key not in keys:
        raise InputError(f"a PLA file needs a line '{key} n'")
    with place(f"line {keys[key][0]}"):
        what = "the number of inputs" if key == ".i" else "the number of outputs"
        return as_integer(keys[key][1], what, 1, most)


def _column(output: int | str | None, m: int, names: list[str]) -> int:
    if output is None and m > 1:
        raise InputError(f"it has {m} outputs; choose one, as FILE:1 (in Python, output=1)")
    if output in names[:m]:
        return names.index(str(output))
    if output is not None and str(output) not in map(str, range(1, m + 1)):
        raise InputError(f"it has no output {shorten(output)}; they are numbered 1 to {m}")
    return int(output or 1) - 1


def _cubes(lines: list[Line], n: int, m: int) -> list[Line]:
    """The rows without spaces. A long one may go on in the next lines."""
    cubes: list[Line] = []
    for number, line in lines:
        row = line.translate(_SYNONYMS)
        if cubes and len(cubes[-1][1]) < n + m and len(cubes[-1][1]) + len(row) <= n + m:
            cubes[-1] = cubes[-1][0], cubes[-1][1] + row
        else:
            cubes.append((number, row))
    for number, row in cubes:
        if len(row) != n + m or row[:n].strip("01-") or row[n:].strip("01-~"):
            raise InputError(
                f"line {number}: expected {count(n, 'input')} from 0 1 - "
                f"and {count(m, 'output')} from 0 1 - ~, not {shorten(row)}"
            )
    return cubes
