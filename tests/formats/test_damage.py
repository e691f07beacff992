"""A damaged file gives an error, a note, or the set that it really describes.

Each format is a template: the lines above the data, the form of one row, and the lines below. So
what a changed file describes is known from its rows, without any reader.
"""

import re
from collections.abc import Callable
from itertools import product
from typing import NamedTuple

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from relco import InputError, System
from relco.cli.common.games import _game
from relco.formats import format_system
from relco.formats.contents import Request
from relco.formats.reading import Instance, Text, load_instance, load_system
from relco.formats.typed import sbox
from relco.geometry.points import PointSet


class Template(NamedTuple):
    """In `above`, {n} is the number of rows."""

    kind: str
    above: str
    row: Callable
    below: str = ""


def spaced(row):
    return " ".join(map(str, row))


def terms(row, name="x{}"):
    return " ".join(f"{value:+} {name.format(j)}" for j, value in enumerate(row[:3], 1))


def first(row):
    return spaced((row[3], *(-value for value in row[:3])))


def last(row):
    return spaced((*(-value for value in row[:3]), row[3]))


def label(point):
    return "p" + "".join(map(str, point))


# A point is (x, y, z), and a row (a1, a2, a3, b) means a·x <= b.
TEMPLATES = {
    "plain": Template("points", "", spaced),
    "csv": Template("points", "x,y,z", lambda p: ",".join(map(str, p))),
    "labelled": Template("points", "name,x,y,z", lambda p: ",".join(map(str, (label(p), *p)))),
    "truth table": Template("points", "a b | c", lambda p: "{} {} | {}".format(*p)),
    "counted": Template("points", "{n} 3", spaced),
    "json": Template("points", '{"points": [', lambda p: f"{list(p)},", "]}"),
    "tuples": Template("points", "", str),
    "ext": Template(
        "points", "V-representation\nbegin\n{n} 4 integer", lambda p: spaced((1, *p)), "end"
    ),
    "poi": Template("points", "DIM = 3\nVALID\n0 0 0\nCONV_SECTION", spaced, "END"),
    "normaliz polytope": Template("points", "amb_space 4\npolytope {n}", spaced, "Volume"),
    "palp": Template("points", "{n} 3  Points of P", spaced),
    "polymake points": Template("points", "_type Polytope\nPOINTS", lambda p: spaced((1, *p))),
    "panda vertices": Template("points", "Names:\nx y z\nVertices:", spaced),
    "sage vertices": Template("points", "", lambda p: f"A vertex at {p}"),
    "pla": Template("bits", ".i 3\n.o 1", lambda p: "{}{}{} 1".format(*p), ".e"),
    "text": Template("rows", "variables: x1 x2 x3", lambda r: f"{terms(r)} <= {r[3]}"),
    "strings": Template("rows", "[", lambda r: f"'{terms(r)} <= {r[3]}',", "]"),
    "coefficients": Template("rows", "", last),
    "ine": Template("rows", "H-representation\nbegin\n{n} 4 integer", first, "end"),
    "ieq": Template(
        "rows", "DIM = 3\nINEQUALITIES_SECTION", lambda r: f"{terms(r)} <= {r[3]}", "END"
    ),
    "normaliz": Template("rows", "amb_space 3\ninhom_inequalities {n}", last, "LatticePoints"),
    "constraints": Template(
        "rows", "amb_space 3\nconstraints {n}", lambda r: f"{spaced(r[:3])} <= {r[3]}"
    ),
    "symbolic": Template(
        "rows", "amb_space 3\nconstraints {n} symbolic", lambda r: f"{terms(r, 'x[{}]')} <= {r[3]};"
    ),
    "polymake": Template("rows", "FACETS", first),
    "panda": Template("rows", "Inequalities:", lambda r: spaced((*r[:3], -r[3]))),
    "latte": Template("rows", "{n} 4", first),
    "sage": Template(
        "rows", "", lambda r: f"An inequality {tuple(-v for v in r[:3])} x + {r[3]} >= 0"
    ),
    "lp": Template(
        "rows",
        "Minimize\n obj: 0 x1\nSubject To",
        lambda r: f" {terms(r)} <= {r[3]}",
        "General\n x1 x2 x3\nEnd",
    ),
    "mps": Template("model", "", None),
    "sbox": Template("table", "", None),
    "game": Template("coalitions", "", lambda p: spaced(value + 1 for value in sorted(set(p)))),
}
JUNK = [
    *("some words", "Inequalities:", "FACETS", "Rays:", "COMMENT", "END", "end", ".e", "begin"),
    *("n/a", "1 n/a 0", "7", "? ? ?", "x1 + x2", "2 1", "linearity", "<html>", "/*", "]", "1,,0,2"),
]
#: Where a row may go on over several lines, or is any list of numbers, these are data.
MEANINGFUL = {"symbolic": {"7", "x1 + x2"}, "lp": {"7", "x1 + x2"}, "game": {"7", "2 1"}}
GRID = list(product(range(4), repeat=3))
SPACE = Instance(PointSet([], 3))

coordinates = st.integers(0, 3)
DATA = {
    "points": st.tuples(coordinates, coordinates, coordinates),
    "bits": st.tuples(*[st.integers(0, 1)] * 3),
    "rows": st.tuples(st.sampled_from([-2, -1, 1, 2]), *[st.integers(-2, 2)] * 2, coordinates),
}
DATA |= {"model": DATA["rows"], "table": DATA["points"], "coalitions": DATA["points"]}


def described(kind, rows):
    if kind in ("rows", "model"):
        return {p for p in GRID if all(sum(map(int.__mul__, r, p)) <= r[3] for r in rows)}
    if kind == "coalitions":
        return {frozenset(v + 1 for v in p) for p in rows if not any({*q} < {*p} for q in rows)}
    return [value for row in rows[:4] for value in (*row, 7)] if kind == "table" else set(rows)


def read(kind, lines):
    """What the lines are read as, and the notes without their numbers."""
    text, request = "".join(line + "\n" for line, _ in lines), Request()
    if kind in ("rows", "model"):
        request.partner = SPACE
        system = load_system(Text(text), None, request)
        found = {point for point in GRID if point in system}
    elif kind == "table":
        found = sbox.read(text, request)
    elif kind == "coalitions":
        found = set(map(frozenset, _game(text, None, request)[0].minimal_winning()))
    else:
        found = set(load_instance(Text(text), None, request).points)
    return found, {re.sub(r"^['\"].*?['\"]: |[0-9]+", "", note) for note in request.notes}


def written(template, rows):
    """The lines of a valid file, each with the row that it holds, if any."""
    if template.kind == "model":
        system = System([row[:3] for row in rows], [row[3] for row in rows])
        return [(line, None) for line in format_system(system, "mps").splitlines()]
    if template.kind == "table":
        return [(spaced((*row, 7)), None) for row in rows[:4]]
    above, below = (
        [(line.replace("{n}", str(len(rows))), None) for line in part.splitlines()]
        for part in (template.above, template.below)
    )
    return [*above, *((template.row(row), row) for row in rows), *below]


def changes(template, lines, at, new, junk, token):
    """Files that differ from a valid one at one line."""
    before, (line, row), after = lines[:at], lines[at], lines[at + 1 :]
    yield [*before, (junk, None), (line, row), *after]
    numbers = list(re.finditer(r"(?<![\w\[])[0-9]+", line))
    if numbers:
        spot = numbers[token % len(numbers)]
        for damage in ("?", "n/a", "1..2"):
            yield [*before, (line[: spot.start()] + damage + line[spot.end() :], row), *after]
    if template.row is not None:
        yield [*before, (template.row(new), new), (line, row), *after]
        yield [*lines, (template.row(new), new)]
        yield [*before, *after]
        for mark in ("*", "% ", "- - "):
            yield [*before, (mark + line, row), *after]


@pytest.mark.parametrize("name", TEMPLATES)
@settings(max_examples=12)
@given(data=st.data(), junk=st.sampled_from(JUNK), token=st.integers(0, 3), at=st.integers(0, 99))
def test_a_changed_line_never_gives_another_set_in_silence(name, data, junk, token, at):
    template = TEMPLATES[name]
    kind = template.kind
    junk = JUNK[0] if junk in MEANINGFUL.get(name, ()) else junk
    new, *rows = data.draw(st.lists(DATA[kind], min_size=5, max_size=6, unique=True))
    lines = written(template, rows)
    found, usual = read(kind, lines)
    assert found == described(kind, rows)
    for changed in changes(template, lines, at % len(lines), new, junk, token):
        try:
            found, notes = read(kind, changed)
        except InputError:
            continue
        left = [row for _, row in changed if row is not None] if template.row else rows
        assert notes - usual or found == described(kind, left), "\n".join(x for x, _ in changed)
