"""From a source to a set or a system: choosing its reader, and matching its variables with X."""

from __future__ import annotations

import gc
import os
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from dataclasses import replace
from importlib import import_module
from pathlib import Path
from typing import TYPE_CHECKING, Any

from relco.errors import InputError, LimitError
from relco.formats import contents, jsondata, variables
from relco.formats.atomic import Source
from relco.formats.contents import Instance, Request
from relco.formats.decoding import label, place, read_text, suffix, tidy
from relco.formats.detection import detect
from relco.formats.tables import coefficients
from relco.formats.tables.points import read_table
from relco.formats.typed import lexicographic
from relco.geometry.points import PointSet
from relco.geometry.systems.system import System
from relco.support.messages import shorten

if TYPE_CHECKING:
    from relco.geometry.systems.lexicographic import LexicographicSystem

MAX_LINES = 5_000_000

#: The module of each format's reader.
_MODULES = {
    **dict.fromkeys(("plain", "counted"), "tables.points"),
    "json": "tools.literals",
    "text": "typed.inequalities",
    **{name: f"tools.{name}" for name in ("cdd", "porta", "normaliz", "pla", "optimodel")},
    **{name: f"models.{name}" for name in ("lp", "mps")},
    **{name: f"tools.{name}" for name in ("palp", "polymake", "panda", "sage", "latte")},
    "latte-vrep": "tools.latte",
    **dict.fromkeys(coefficients.CONVENTIONS, "tables.coefficients"),
}
READ_FORMATS = tuple(_MODULES)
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
    format = None if format is None else format_name(format)
    is_folder = isinstance(source, str | os.PathLike) and source != "-" and os.path.isdir(source)
    given = Path(source) if is_folder else Text.of(source)  # type: ignore[arg-type]
    name = given.name if isinstance(given, Text) else str(source)
    with place(name):
        found, format = _load(given, format, request)
        if isinstance(found, System):
            named = found.names != tuple(f"x{j + 1}" for j in range(found.dimension))
            found = Instance(
                contents.solutions(found, request), None, found.names if named else None
            )
        if request.dimension not in (None, found.given.dimension):
            raise InputError(
                f"its points have dimension {found.given.dimension}, "
                f"but X has dimension {request.dimension}"
            )
        if order := _order(found.names, request):
            found = Instance(PointSet([[p[j] for j in order] for p in found.points], len(order)))
    notes = tuple(f"{name}: {note}" for note in request.notes)
    return Instance(found.given, found.against, found.names, notes, found.format or format)


def load_any_system(
    source: Source | Text, format: str | None, request: Request
) -> System | LexicographicSystem:
    """`read_system` for any request. With a partner, the variables are matched with those of X."""
    format = None if format is None else format_name(format)
    given = Text.of(source)
    if format not in (None, "text", "json") or not lexicographic.recognises(given.text):
        return load_system(given, format, request)
    with place(given.name):
        system = lexicographic.read(given.text, request)
    request.notes[:] = [f"{given.name}: {note}" for note in request.notes]
    return system


def load_system(source: Source | Text, format: str | None, request: Request) -> System:
    """`load_any_system` for a caller that takes no lexicographic system."""
    format = None if format is None else format_name(format)
    given = Text.of(source)
    with place(name := given.name):
        request.wants_system = True
        system, _ = _load(given, format, request)
        if isinstance(system, Instance) and not system.points:
            raise InputError("it is empty")
        if not isinstance(system, System):
            raise coefficients.not_a_system()
        if request.dimension not in (None, system.dimension):
            raise InputError(
                f"the system has dimension {system.dimension}, "
                f"but X has dimension {request.dimension}"
            )
        if order := _order(system.names, request):
            system = _reordered(system, order)
    request.notes[:] = [f"{name}: {note}" for note in request.notes]
    return system


def format_name(format: str) -> str:
    """The entry of `READ_FORMATS` for a name or one of its synonyms."""
    name = str(format).lower().lstrip(".")
    name = _ALIASES.get(name, name)
    if name not in READ_FORMATS:
        raise InputError(
            f"there is no format {shorten(format)}; they are {', '.join(READ_FORMATS)}"
        )
    return name


@contextmanager
def _without_collection() -> Iterator[None]:
    """Readers make many objects and no cycles, so the garbage collector would only rescan them."""
    was_enabled = gc.isenabled()
    gc.disable()
    try:
        yield
    finally:
        if was_enabled:
            gc.enable()


@_without_collection()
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
    module = import_module(f"relco.formats.{_MODULES[format]}")
    reader = module.read_vertices if format == "latte-vrep" else module.read
    return reader(text, request), format


def _format_of_coefficients(text: str, request: Request) -> str:
    """Bare numbers are a system only if each row has one more than X has coordinates."""
    rows = [line.replace(",", " ").split() for _, line in contents.numbered(text)]
    if not rows or request.dimension is None:
        return "table"
    has_header = len(rows) > 1 and rows[0] == [str(len(rows) - 1), str(request.dimension + 1)]
    return "latte" if has_header else "constant-last"


def _order(names: tuple[str, ...] | None, request: Request) -> list[int] | None:
    """Where X's coordinates stand in a file that has the same names in another order."""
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
