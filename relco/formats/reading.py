"""From a source to a set or a system: choosing its reader, and matching its variables with X."""

from __future__ import annotations

import gc
import os
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from dataclasses import replace
from pathlib import Path
from pkgutil import resolve_name
from typing import Any

from relco.errors import InputError, LimitError
from relco.formats import contents, jsondata, variables
from relco.formats.contents import Instance, Request
from relco.formats.detection import detect
from relco.formats.tables import coefficients
from relco.formats.tables.points import read_table
from relco.formats.typed import lexicographic
from relco.geometry.points import PointSet
from relco.geometry.systems.lexicographic import LexicographicSystem
from relco.geometry.systems.system import System
from relco.support.atomic import Source
from relco.support.decoding import label, place, read_text, suffix, tidy
from relco.support.messages import shorten

MAX_LINES = 5_000_000

#: The function that reads each format. Tables take further arguments.
_READERS = {
    **dict.fromkeys(("plain", "counted"), ""),
    "json": "tools.literals:read",
    "text": "typed.inequalities:read",
    **{name: f"tools.{name}:read" for name in ("cdd", "porta", "normaliz", "pla", "optimodel")},
    **{name: f"models.{name}:read" for name in ("lp", "mps")},
    **{name: f"tools.{name}:read" for name in ("palp", "polymake", "panda", "sage", "latte")},
    "latte-vrep": "tools.latte:read_vertices",
    **dict.fromkeys(coefficients.CONVENTIONS, ""),
}
READ_FORMATS = tuple(_READERS)
"""The names of the formats that can be read."""
_ALIASES = {
    **dict.fromkeys(("csv", "tsv", "txt", "numpy"), "plain"),
    **dict.fromkeys(("computerc", "4ti2"), "counted"),
    **dict.fromkeys(("ine", "ext", "lrs"), "cdd"),
    **dict.fromkeys(("poi", "ieq"), "porta"),
    "python": "json",
    "espresso": "pla",
    "in": "normaliz",
    "kreuzer-skarke": "palp",
    "coefficients": "constant-last",
}


class Text:
    """Contents that are given directly, where a path could stand."""

    def __init__(self, text: str) -> None:
        if not isinstance(text, str):
            raise InputError(f"expected text, not {type(text).__name__}")
        self.text, self.suffix = tidy(text), ""
        self.name = shorten(" ".join(self.text[:100].split()), 30)

    @classmethod
    def of(cls, source: Source | Text) -> Text:
        """The contents of a file under its name. Standard input can then be parsed twice."""
        if isinstance(source, Text):
            return source
        found = cls("")
        with place(label(source)):
            found.text, found.name, found.suffix = read_text(source), label(source), suffix(source)
        return found


def load_instance(source: Source | Text, format: str | None, request: Request) -> Instance:
    """`read_instance` for any request. With a partner, this is the Y of that X."""
    format = format_name(format)
    is_folder = isinstance(source, str | os.PathLike) and source != "-" and os.path.isdir(source)
    given = Path(source) if is_folder else Text.of(source)  # type: ignore[arg-type]
    with _naming(given.name if isinstance(given, Text) else str(source), request):
        found, format = _load(given, format, request)
        if isinstance(found, System):
            is_named = found.names != tuple(f"x{j + 1}" for j in range(found.dimension))
            names = found.names if is_named else None
            found = Instance(contents.solutions(found, request), None, names)
        if order := _order(found.names, found.given.dimension, "its points have", request):
            found = Instance(PointSet([[p[j] for j in order] for p in found.points], len(order)))
    notes = tuple(request.notes)
    return Instance(found.given, found.against, found.names, notes, found.format or format)


def load_any_system(
    source: Source | Text, format: str | None, request: Request
) -> System | LexicographicSystem:
    """`read_system` for any request. With a partner, the variables are matched with those of X."""
    format, given = format_name(format), Text.of(source)
    if format not in (None, "text", "json") or not lexicographic.recognises(given.text):
        return load_system(given, format, request)
    with _naming(given.name, request):
        return lexicographic.read(given.text, request)


def load_system(source: Source | Text, format: str | None, request: Request) -> System:
    """`load_any_system` for a caller that takes no lexicographic system."""
    format, given, request.wants_system = format_name(format), Text.of(source), True
    with _naming(given.name, request):
        system, _ = _load(given, format, request)
        if not isinstance(system, System):
            raise coefficients.not_a_system() if system.points else InputError("it is empty")
        order = _order(system.names, system.dimension, "the system has", request)
        return _reordered(system, order) if order else system


def format_name(format: str | None) -> str | None:
    """The entry of `READ_FORMATS` for a name or one of its synonyms."""
    name = str(format).lower().lstrip(".")
    if format is not None and _ALIASES.get(name, name) not in READ_FORMATS:
        raise InputError(
            f"there is no format {shorten(format)}; they are {', '.join(READ_FORMATS)}"
        )
    return format and _ALIASES.get(name, name)


@contextmanager
def _naming(name: str, request: Request) -> Iterator[None]:
    """Put a file's name in front of the errors and notes of a block that reads it."""
    # Readers make many objects and no cycles, so the garbage collector would only rescan them.
    resume = gc.enable if gc.isenabled() else gc.disable
    gc.disable()
    try:
        with place(name):
            yield
    finally:
        resume()
    request.notes[:] = [f"{name}: {note}" for note in request.notes]


def _load(
    given: Text | Path, format: str | None, request: Request
) -> tuple[Instance | System, str]:
    """What a text or a folder holds, and the name of its format."""
    request.is_stated = format is not None
    if isinstance(given, Path):
        from relco.formats.tools.optimodel import read_folder

        return read_folder(given, request), "optimodel"
    text = given.text
    if not text.strip():
        if request.partner is None:
            raise InputError("it is empty")
        request.note("it is empty")
        format = "plain"
    if text.count("\n") > MAX_LINES:
        raise LimitError(f"it has more than {MAX_LINES:,} lines, which is the limit")
    jsondata.refuse_expansion(text)
    format = format or detect(text, given.suffix)
    if format in ("text", "json") and lexicographic.recognises(text):
        raise InputError("this is a lexicographic system, which only `relco check` takes")
    if request.output is not None and format != "pla":
        raise InputError("only a PLA file has outputs to choose from")
    if format == "table" and request.wants_system:
        format = _format_of_coefficients(text, request)
    if format in ("table", "plain", "counted"):
        is_counted = None if format == "table" else format == "counted"
        return read_table(text, request, is_counted), "plain"
    if format in coefficients.CONVENTIONS:
        return coefficients.read(text, request, format), format
    return resolve_name(f"relco.formats.{_READERS[format]}")(text, request), format


def _format_of_coefficients(text: str, request: Request) -> str:
    """Bare numbers are a system only if each row has one more than X has coordinates."""
    rows = [line.replace(",", " ").split() for _, line in contents.numbered(text)]
    if not rows or request.dimension is None:
        return "table"
    has_header = len(rows) > 1 and rows[0] == [str(len(rows) - 1), str(request.dimension + 1)]
    return "latte" if has_header else "constant-last"


def _order(names: Sequence[str] | None, d: int, subject: str, request: Request) -> list[int] | None:
    """Where X's coordinates stand in a file of dimension d, if it has them in another order."""
    if request.dimension not in (None, d):
        raise InputError(f"{subject} dimension {d}, but X has dimension {request.dimension}")
    wanted = request.partner.names if request.partner and not request.by_position else None
    for spelling in (list(wanted), variables.identifiers(wanted)) if names and wanted else ():
        if names and sorted(spelling) == sorted(names) and spelling != list(names):
            request.note("its coordinates are matched with those of X by name")
            return [names.index(name) for name in spelling]
    return None


def _reordered(system: System, order: list[int]) -> System:
    def permuted(row: Sequence[Any] | None) -> Any:
        return None if row is None else [row[j] for j in order]

    changes: dict[str, Any] = {key: list(map(permuted, getattr(system, key))) for key in "AC"}
    changes |= {key: permuted(getattr(system, key)) for key in ("names", "bounds", "objective")}
    return replace(system, **changes, within=system.within and _reordered(system.within, order))
