"""optimodel's folders of points to include and exclude, and the systems that it writes."""

from __future__ import annotations

from dataclasses import replace
from pathlib import Path

from relco.errors import InputError, LimitError
from relco.formats.contents import Instance, Request
from relco.formats.tables import coefficients
from relco.formats.tables.points import read_table
from relco.geometry.points import PointSet
from relco.geometry.systems.system import System
from relco.geometry.truth_tables import MAX_BITS, closure, point_set, truth_table
from relco.support.decoding import place, read_text
from relco.support.messages import shorten


def read_folder(folder: Path, request: Request) -> Instance:
    """X from `include` and Y from `exclude`, each closed upwards or downwards if `type` says so."""
    X = _points(folder, "include", None, request)
    Y = _points(folder, "exclude", X, request)
    if X.points.dimension != Y.points.dimension:
        raise InputError("include and exclude have different dimensions")
    with place("type"):
        words = read_text(folder / "type").lower().split() if (folder / "type").exists() else []
        kind = words[0] if words else "explicit"
        if kind not in ("explicit", "upper", "lower"):
            raise InputError(f"expected explicit, upper or lower, not {shorten(kind)}")
        if strays := [word for word in words[1:] if word not in ("binary", "integer")]:
            request.note(f"type: {shorten(' '.join(strays))} is not read")
    if kind == "explicit":
        return Instance(X.points, Y.points)
    return Instance(_closure(X.points, kind == "upper"), _closure(Y.points, kind == "lower"))


def read(text: str, request: Request) -> System:
    """A file ineq.K.opt: the count K, then rows `a c` that mean a·x + c >= 0."""
    return coefficients.read(text, replace(request, is_stated=True))


def _points(folder: Path, stem: str, partner: Instance | None, request: Request) -> Instance:
    names = [stem + end for end in (".txt", ".bz2", ".txt.bz2", ".gz", ".txt.gz")]
    name = next((name for name in names if (folder / name).is_file()), None)
    if name is None:
        raise InputError(f"this is a folder, but not one of optimodel: it has no {stem}.txt")
    inner = Request(partner=partner, is_stated=True)
    with place(name):
        points = read_table(read_text(folder / name), inner, is_counted=True)
    request.notes += [f"{name}: {note}" for note in inner.notes]
    return points


def _closure(points: PointSet, upwards: bool) -> PointSet:
    if points.dimension > MAX_BITS:
        raise LimitError(f"the dimension is {points.dimension}; the limit is {MAX_BITS}")
    if (table := truth_table(points)) is None:
        raise InputError("an upper or lower set must be binary")
    return point_set(closure(table) if upwards else closure(table[::-1])[::-1])
