"""The files that a command writes: refused before its work, and all attempted after it."""

from __future__ import annotations

import os
from collections.abc import Callable, Iterable, Iterator
from contextlib import contextmanager
from typing import TYPE_CHECKING

from relco.cli.common.output import say
from relco.errors import InputError

if TYPE_CHECKING:
    from relco.geometry.systems.system import System


def require_targets(targets: Iterable[str | None], sources: Iterable[str | None] = ()) -> None:
    """Refuse a path that cannot be written, that is an input, or that is given twice."""
    from relco.support.atomic import require_writable

    taken = {os.path.realpath(s): "an input" for s in sources if s and os.path.isfile(s)}
    for target in targets:
        if target is None:
            continue
        if target in ("", "-"):
            raise InputError(f"{target!r} is not the name of a file to write; try /dev/stdout")
        require_writable(target)
        if (real := os.path.realpath(target)) in taken:
            raise InputError(f"cannot write {target}: it is {taken[real]} of this command")
        if os.path.isfile(real) or not os.path.exists(target):
            taken[real] = "another output"


@contextmanager
def despite_errors() -> Iterator[Callable[[Callable[[], object]], None]]:
    """Yields a function that runs a step and puts off its error, so that no other step is lost."""
    errors: list[InputError] = []

    def attempt(step: Callable[[], object]) -> None:
        try:
            step()
        except InputError as error:
            errors.append(error)

    yield attempt
    if errors:
        raise InputError("; ".join(map(str, errors)))


class Destination:
    """Where --output, --to and --json send a system."""

    def __init__(self, output: str | None, to: str | None, as_json: bool) -> None:
        from relco.formats.writing import format_name, format_of

        self.path = None if output == "-" else output
        self.format = None if to is None else format_name(to)
        if self.path:
            self.format = self.format or format_of(self.path)
        elif as_json and self.format not in (None, "json"):
            raise InputError("--json and --to exclude each other, unless --output is given")
        #: Whether the system takes the place of the command's usual report.
        self.is_printed = self.path is None and self.format not in (None, "json")
        self.as_json = as_json or (self.path is None and self.format == "json")

    def send(self, system: System) -> None:
        """Write the system to its file, or print it if there is none."""
        from relco.formats import format_system, write_system

        if self.path is None:
            say(format_system(system, self.format or "text").removesuffix("\n"))
        else:
            write_system(system, self.path, format=self.format)
