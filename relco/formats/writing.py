"""Writing systems and certificates."""

from __future__ import annotations

import os
import textwrap
from dataclasses import replace
from pathlib import PurePath
from pkgutil import resolve_name
from typing import TYPE_CHECKING

from relco.errors import InputError
from relco.formats import jsondata, variables
from relco.geometry.systems import display, domain, latex, tolerances
from relco.geometry.systems.system import System, SystemLike, as_system
from relco.support import atomic
from relco.support.atomic import Source
from relco.support.messages import count, printable, shorten

if TYPE_CHECKING:
    from relco.proofs.certificate import Certificate

WRITE_FORMATS = ("text", "json", "latex", "lp", "mps", "ine", "ieq", "normaliz")
"""The names of the formats that a system can be written in."""

_ALIASES = {"txt": "text", "tex": "latex", "in": "normaliz", "cdd": "ine", "porta": "ieq"}
#: The function that writes each format, given a system and lines of comment.
_WRITERS = {
    "text": "typed.inequalities:write",
    "lp": "models.export:write_lp",
    "mps": "models.export:write_mps",
    "ine": "tools.cdd:write",
    "ieq": "tools.porta:write",
    "normaliz": "tools.normaliz:write",
}
#: The readers of other tools have short buffers, so a longer comment is split.
_REMARK_WIDTH = 200
_MODELS = ("lp", "mps")


def format_system(system: SystemLike, format: str = "text") -> str:
    """A system as the text of a file, with the bounds or the range on which its rows depend.

    Args:
        system: A `System`, a `Result`, a pair (A, b) for A x <= b, or sympy inequalities.
        format: One of `WRITE_FORMATS`.

    Returns:
        The text. Nothing in the system is rounded.

    Raises:
        InputError: If the format cannot hold the system exactly.

    Warns:
        RelcoWarning: If the rows may admit points that they were not checked against, or if an LP
            or MPS model has coefficients that are too large for a floating-point solver.

    Examples:
        >>> print(format_system(System([[2, 3]], [7], names=["x", "y"])), end="")
        # 1 inequality in 2 variables
        variables: x y
        2 x + 3 y <= 7
    """
    system, format = as_system(system), format_name(format)
    text = _text(system, format)
    _warn(system, format)
    return text


def write_system(system: SystemLike, path: Source, *, format: str | None = None) -> None:
    """Write the text of `format_system` to a file, which is replaced in one step or not at all.

    Args:
        system: A `System`, a `Result`, a pair (A, b) for A x <= b, or sympy inequalities.
        path: The file.
        format: One of `WRITE_FORMATS`. By default the extension decides.

    Raises:
        InputError: If the format cannot hold the system exactly, or the file cannot be written.

    Warns:
        RelcoWarning: As `format_system` does.
    """
    system, format = as_system(system), format_name(format or format_of(path))
    atomic.write_text(path, _text(system, format))
    _warn(system, format)


def write_certificate(certificate: Certificate, path: Source) -> None:
    """Write a certificate as JSON. The file is replaced in one step or not at all.

    Args:
        certificate: The certificate of a result.
        path: The file. It is compressed if its name ends in .gz.

    Raises:
        InputError: If the file cannot be written.
    """
    jsondata.write_json(path, certificate.to_json())


def format_name(format: str) -> str:
    """The entry of `WRITE_FORMATS` for a name or an extension."""
    name = str(format).lower().lstrip(".")
    if _ALIASES.get(name, name) not in WRITE_FORMATS:
        known = ", ".join(WRITE_FORMATS)
        raise InputError(f"systems are not written as {shorten(format)}; the formats are {known}")
    return _ALIASES.get(name, name)


def format_of(path: Source) -> str:
    """The format that a path's extension stands for. Text if it has none."""
    try:
        return format_name(PurePath(path).suffix or "text")
    except InputError:
        raise InputError(
            f"cannot tell a format from the name {os.fspath(path)}; end it in .txt, .json, .tex, "
            ".lp, .mps, .ine, .ieq or .in, or give the format (--to)"
        ) from None


def remarks(system: System) -> list[str]:
    """What the rows alone do not say: their source, where they hold, and how that is known."""
    lines = [display.size(system) + (f" ({system.source})" if system.source else "")]
    if system.within is not None or system.against is not None or system.partial:
        lines.append(f"valid only for {system.domain}")
    elif system.established:
        lines.append(f"a relaxation in {system.domain}")
    if system.bounds is not None:
        lines.append(f"with the bounds {display.bounds(system.bounds, system.names)}")
    if system.established:
        lines.append(f"established: {system.established}")
    if system.objective is not None:
        lines.append(display.objective(system.objective, system.names))
    if (size := tolerances.excessive_coefficient(system)) is not None:
        bits = size.bit_length()
        lines.append(f"entries have up to {bits:,} bits, too many for a solver's tolerances")
    return lines


def _text(system: System, format: str) -> str:
    if format == "json":
        return jsondata.pretty(system.to_json()) + "\n"
    comments = _comments(system, format)
    if format == "latex":
        # TeX turns ^^M into a line end before it looks for comments.
        comments = [f"% {comment.replace('^^', '^ ^')}" for comment in comments]
        return "\n".join([*comments, *latex.displayed(system)]) + "\n"
    if format != "text" and not (system.is_rational and (system.within or system).is_rational):
        raise InputError(
            f"the system has irrational coefficients, which {format} cannot hold exactly; "
            "the formats text, json and latex can"
        )
    if format not in _MODELS and (rows := domain.range_rows(system)):
        A, b = zip(*rows)
        if format == "text" and system.bounds is not None:
            system = replace(system, within=System(A, b))
        elif format != "text":
            system = replace(system, A=(*system.A, *A), b=(*system.b, *b), within=None)
            comments.append(f"the last {count(len(rows), 'inequality')}: the bounds or the range")
    write = resolve_name(f"relco.formats.{_WRITERS[format]}")
    return "\n".join(write(system, comments)) + "\n"


def _warn(system: System, format: str) -> None:
    """Warn the caller of the public function. JSON records for itself where the rows hold."""
    if format != "json":
        tolerances.warn_if_partial(system, stacklevel=3)
    if format in _MODELS:
        tolerances.warn_if_large(system, stacklevel=3)


def _comments(system: System, format: str) -> list[str]:
    """The remarks and the names that were changed, as lines that are safe inside a comment."""
    if format == "latex":
        names = latex.replaced_names(system.names)
    elif format in ("text", *_MODELS):
        names = list(zip(variables.identifiers(system.names), system.names))
    else:
        names = [(f"x{j}", name) for j, name in enumerate(system.names, 1)]
    renamed = [f"{new} stands for {old}" for new, old in names if new != old]
    lines = map(printable, remarks(system) + renamed)
    if format == "text":
        return list(lines)
    return [part for line in lines for part in textwrap.wrap(line, _REMARK_WIDTH)]
