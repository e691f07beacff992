"""`shorten`: a whole LP or MPS model, with fewer rows in its integer blocks."""

from __future__ import annotations

import fnmatch
import math
import os
import re
import time
from collections.abc import Callable, Sequence
from contextlib import suppress
from dataclasses import dataclass
from fractions import Fraction
from typing import Any, NamedTuple

from relco.errors import InputError
from relco.formats.detection import detect
from relco.formats.models.editing import FileRow, ModelFile, NewRow
from relco.formats.variables import listing
from relco.geometry.systems.system import System, integer_rows
from relco.search.applications.blocks import Blocks, shorter_rows
from relco.support import atomic, clock, decoding
from relco.support.messages import count
from relco.support.messages import shorten as quoted

DEFAULT_SECONDS = 20.0
# A number with more decimal places is probably rounded, and a solver would forgive the difference.
_DENOMINATOR = 10_000

Path = str | os.PathLike[str]


class _Block(NamedTuple):
    rows: list[FileRow]
    variables: list[str]


@dataclass(frozen=True, repr=False)
class Shortening:
    """What `shorten` did.

    Attributes:
        blocks: For each block the names of its rows, and how many rows it has now.
        interrupted: Whether Ctrl-C ended the work. What was done until then has been written.
    """

    blocks: tuple[tuple[tuple[str, ...], int], ...]
    interrupted: bool = False

    @property
    def before(self) -> int:
        """The number of rows that the blocks had."""
        return sum(len(names) for names, _ in self.blocks)

    @property
    def after(self) -> int:
        """The number that they have now."""
        return sum(size for _, size in self.blocks)

    def to_json(self) -> dict[str, Any]:
        """The report as JSON data."""
        blocks = [{"rows": list(rows), "before": len(rows), "after": n} for rows, n in self.blocks]
        return {
            "before": self.before,
            "after": self.after,
            "blocks": blocks,
            "interrupted": self.interrupted,
        }

    def __str__(self) -> str:
        alike: dict[tuple[int, int], list[tuple[str, ...]]] = {}
        for names, size in self.blocks:
            alike.setdefault((len(names), size), []).append(names)
        lines = [
            f"{before} -> {after} rows: {listing(found[0])}"
            + (f", and {count(len(found) - 1, 'more block')}" if found[1:] else "")
            for (before, after), found in alike.items()
        ]
        return "\n".join([repr(self)[len("<Shortening: ") : -1], *lines])

    def __repr__(self) -> str:
        sizes = f"{self.before:,} rows before, {self.after:,} after"
        sizes += " (interrupted)" * self.interrupted
        return f"<Shortening: {count(len(self.blocks), 'block')}, {sizes}>"


def shorten(
    model: Path,
    output: Path,
    *,
    rows: str | None = None,
    time_limit: float | None = None,
    progress: Callable[[int, int], None] | None = None,
) -> Shortening:
    """Write an LP or MPS model again, with fewer rows wherever a block of it allows that.

    A block is a group of linear rows in a few bounded integer variables. It is replaced only by
    fewer rows that have exactly its solutions within the bounds, and whose entries a floating-point
    solver can take. Every other line of the file stays as it is.

    Args:
        model: The file, which is never changed.
        output: The new file, in the same format.
        rows: A pattern such as "rest_*", or a regular expression. Then the blocks are the connected
            groups of the rows with such names.
        time_limit: Seconds for all blocks together: 20 by default, and `math.inf` for no limit.
        progress: A function that is called with the number of different blocks done, and of all.

    Returns:
        The report.

    Raises:
        InputError: If the model cannot be read, the output is the input or has another format, or
            the pattern matches no row that could be replaced.
    """
    end = time.monotonic() + (
        DEFAULT_SECONDS if time_limit is None else clock.as_seconds(time_limit) or time_limit
    )
    file = model_file(model)
    if decoding.suffix(output) in {".lp", ".mps"} - {f".{file.format}"}:
        raise InputError(
            f"the model is kept as text, so the output must be {file.format.upper()} too"
        )
    if os.path.exists(output) and os.path.exists(model) and os.path.samefile(model, output):
        raise InputError("the output is the input, which is never overwritten")
    atomic.require_writable(output)
    alike: dict[tuple[System, Any], list[_Block]] = {}
    for block in _blocks(file, rows):
        system = _system(block, file)
        alike.setdefault((system, (system.bounds, len(block.rows))), []).append(block)
    changes: list[tuple[list[FileRow], list[NewRow]]] = []
    is_interrupted = False
    # The blocks with the most rows in all come first.
    waiting = sorted(alike.items(), key=lambda item: -len(item[1]) * len(item[1][0].rows))
    try:
        for done, ((system, _), blocks) in enumerate(waiting):
            if progress is not None:
                progress(done, len(waiting))
            if is_interrupted or (left := end - time.monotonic()) <= 0:
                break
            share = left / min(len(waiting) - done, 4)
            new, is_interrupted = shorter_rows(system, len(blocks[0].rows), share)
            changes += [
                (b.rows, [(dict(zip(b.variables, a)), c) for a, c in new]) for b in blocks if new
            ]
    except KeyboardInterrupt:
        is_interrupted = True
    atomic.write_text(output, file.replaced(changes))
    sizes = {id(old): len(new) for old, new in changes}
    blocks = [block for _, some in waiting for block in some]
    report = ((tuple(r.name for r in b.rows), sizes.get(id(b.rows), len(b.rows))) for b in blocks)
    return Shortening(tuple(report), is_interrupted)


def model_file(source: Path) -> ModelFile:
    """An LP or MPS file, for editing."""
    with decoding.place(decoding.label(source)):
        text = decoding.read_text(source, exact=True).replace("\r\n", "\n")
        suffix = decoding.suffix(source)
        if (format := suffix[1:] if suffix in (".lp", ".mps") else detect(text, suffix)) not in (
            "lp",
            "mps",
        ):
            raise InputError("this is no LP or MPS model")
        return ModelFile(text, format)


def with_rows(file: ModelFile, system: System) -> str | None:
    """The model with a system in place of its rows in integer variables alone.

    None if the file does not state the system's variables as integers with its bounds.
    """
    old = [row for row in file.rows if set(row.constraint.terms) <= set(system.names)]
    if not old or tuple(map(file.box.get, system.names)) != system.bounds or not system.is_rational:
        return None
    rows = integer_rows(system)[0] or [((0,) * system.dimension, 0)]
    if any(abs(value) >= 2**53 for a, b in rows for value in (*a, b)):
        return None
    return file.replaced([(old, [(dict(zip(system.names, a)), b) for a, b in rows])])


def _blocks(file: ModelFile, pattern: str | None) -> list[_Block]:
    rows = [
        row
        for row in file.rows
        if _is_exact(row) and all(name in file.box for name in row.constraint.terms)
    ]
    if pattern is not None:
        chosen = [row for row in rows if fnmatch.fnmatchcase(row.name, pattern)]
        with suppress(re.error):
            chosen = chosen or [row for row in rows if re.match(pattern, row.name)]
        if not (rows := chosen):
            raise InputError(
                f"no linear row in bounded integer variables is called {quoted(pattern)}"
            )
    terms = [list(row.constraint.terms) for row in rows]
    finder, numbers = Blocks([row.name for row in rows], terms, file.box), range(len(rows))
    groups = finder.found(numbers) if pattern is None else finder.connected(numbers)
    return [
        _Block(
            [rows[i] for i in group], list(dict.fromkeys(name for i in group for name in terms[i]))
        )
        for group in groups
        if len(group) > 1
    ]


def _is_exact(row: FileRow) -> bool:
    terms, sides = row.constraint.terms, (row.constraint.low, row.constraint.high)
    numbers = [*terms.values(), *(side for side in sides if not isinstance(side, float))]
    return bool(terms) and all(_DENOMINATOR % Fraction(value).denominator == 0 for value in numbers)


def _system(block: _Block, file: ModelFile) -> System:
    rows: list[tuple[Sequence[Any], Any]] = []
    for row in block.rows:
        a = [row.constraint.terms.get(name, 0) for name in block.variables]
        rows += [(a, row.constraint.high), ([-value for value in a], -row.constraint.low)]
    rows = [row for row in rows if row[1] < math.inf]
    box = tuple(file.box[name] for name in block.variables)
    return System([a for a, _ in rows], [b for _, b in rows], dimension=len(box), bounds=box)
