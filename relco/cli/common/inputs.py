"""Reading an argument: a file, standard input, a name, or the contents typed in its place."""

from __future__ import annotations

import os
import re
import sys
import time
from collections.abc import Iterator, Sequence, Sized
from contextlib import contextmanager
from typing import TYPE_CHECKING, Literal

from relco.cli.common.output import note
from relco.errors import InputError, LimitError
from relco.support.messages import count

if TYPE_CHECKING:
    from relco.formats import Instance
    from relco.formats.reading import Text
    from relco.geometry.points import PointSet
    from relco.geometry.systems.system import System

_LEAST_READING_TIME = 1.0


def load_points(source: str, format: str | None = None, hull: bool = False) -> PointSet:
    """X. With `hull` these are still the input's points: pass `hull` on to the library."""
    return load_instance(source, format, hull).points


def load_instance(
    source: str, format: str | None = None, hull: bool = False, partner: Instance | None = None
) -> Instance:
    """X with whatever else its file holds, or the Y of `partner`. It prints the reader's notes."""
    from relco.formats import reading
    from relco.formats.contents import Request

    if format is not None:
        reading.format_name(format)
    path, _, output = source.rpartition(":")
    if not os.path.exists(source) and (path == "-" or os.path.isfile(path)):
        instance = reading.load_instance(given(path), format, Request(hull, output, partner))
    elif is_name(source):
        instance = _named(source)
    else:
        instance = reading.load_instance(given(source), format, Request(hull, None, partner))
    for text in instance.notes:
        note(text)
    if is_file(source) or is_file(path):
        X = instance.given
        size = count(len(X), "point") if isinstance(X, Sized) else "a set, not listed,"
        note(f"{source}: {size} in {_variables(instance.names, X.dimension)}")
    return instance


def is_file(source: str) -> bool:
    """Whether the argument names a file or standard input. What was read from one is told."""
    return source == "-" or os.path.exists(source)


def tell_of_system(source: str, system: System) -> None:
    """Say what was understood of a file with a system."""
    if is_file(source):
        rows = count(len(system) + len(system.C), "row")
        note(f"{source}: {rows} in {_variables(system.names, system.dimension)}")


def _variables(names: Sequence[str] | None, dimension: int) -> str:
    from relco.formats.variables import listing

    return f"the variables {listing(names)}" if names else f"Z^{dimension}"


def load_against(
    source: str | None, X: Instance, format: str | None, format_of_X: str | None
) -> PointSet | Literal["binary"] | None:
    """The argument of --against. --format holds for it too, if X is a table or a name."""
    if source is None:
        return None
    if source == "binary":
        return "binary"
    if format is None and format_of_X and (X.format in ("plain", "counted") or not X.format):
        format = format_of_X
    return load_instance(source, format, partner=X).points


def load_system(source: str, X: Instance | None, format: str | None = None) -> System:
    """A system, with its variables matched to the coordinates of X."""
    from relco.formats import reading
    from relco.formats.contents import Request

    request = Request(partner=X)
    system = reading.load_system(given(source), format, request)
    for text in request.notes:
        note(text)
    tell_of_system(source, system)
    return system


@contextmanager
def text_of(source: str, option: str) -> Iterator[str]:
    """The file that an option names, or else its own text. Errors in the block get its name."""
    from relco.support.decoding import label, place, read_text, tidy

    looks_like_path = re.fullmatch(r"[\w./~-]*(?:/[\w.-]*|\.[A-Za-z]+)", source)
    is_read = is_file(source) or bool(looks_like_path)
    with place(label(source) if is_read else option):
        yield read_text(source) if is_read else tidy(source)


def is_name(source: str) -> bool:
    """Whether the argument has the form of a name such as cube:3, and no file is called that."""
    from relco.geometry.sets.names import OPERATION, all_families

    name, colon, _ = source.lower().partition(":")
    is_known = OPERATION.match(source) or (colon and name in all_families())
    has_form = is_known or re.fullmatch(r"[A-Za-z_-]+:[^/\\<>=]*", source)
    return bool(has_form) and not os.path.exists(source)


def require_one_stream(*sources: str | None) -> None:
    """Standard input can be read only once."""
    if sources.count("-") > 1:
        raise InputError("only one argument can be standard input")


def require_one_of(**choices: object) -> None:
    """Refuse two options that exclude each other."""
    given = [f"--{name}" for name, value in choices.items() if value is not None]
    if len(given) > 1:
        raise InputError(f"{given[0]} and {given[1]} exclude each other")


class Budget:
    """The time limit of a command, which reading its input already uses."""

    def __init__(self, seconds: float | None) -> None:
        from relco.support import clock

        self._seconds, self._began = clock.as_seconds(seconds), time.monotonic()

    @property
    def left(self) -> float | None:
        """The seconds that remain."""
        spent = time.monotonic() - self._began
        return None if self._seconds is None else max(0.0, self._seconds - spent)

    @contextmanager
    def reading(self) -> Iterator[None]:
        """Listing the lattice points of a system may be slow, and there is no result before it."""
        from relco.support import clock

        left = self.left
        try:
            with clock.limit(None if left is None else left + _LEAST_READING_TIME):
                yield
        except clock.OutOfTime:
            raise LimitError("the time limit ended while the input was being read") from None


def given(source: str) -> str | Text:
    """An argument as the contents that were typed in its place, or else as a path."""
    from relco.formats.reading import Text

    if source == "-" and sys.stdin is not None and sys.stdin.isatty():
        note("reading standard input; end it with Ctrl-D")
    # A bare "d=3" is more likely a file that is missing than an equation.
    typed = re.search(r"^\s*[\[({]|[<>≤≥\n]|[ +].*=|vertex at \(|\w\((?:\w+=)?[\[(]", source)
    return Text(source) if typed and not os.path.exists(source) else source


def _named(source: str) -> Instance:
    from relco.cli.common.sboxes import TABLE_NAMES, named_table
    from relco.formats import Instance
    from relco.geometry.sets.names import OPERATION, all_families, named_set, operation
    from relco.support.decoding import place
    from relco.support.messages import shorten

    if OPERATION.match(source):
        whole = operation(source, lambda operand: load_instance(operand).given)
        return Instance(whole.named(shorten(source)[1:-1]))
    names = (*all_families(), *TABLE_NAMES)
    name, _, size = source.lower().partition(":")
    with place(shorten(source)[1:-1]):
        if name not in names:
            raise InputError(f"there is no such file, and the names are {', '.join(names)}")
        return named_table(name, size) if name in TABLE_NAMES else Instance(named_set(source))
