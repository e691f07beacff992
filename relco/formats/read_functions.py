"""The public functions that read point sets, systems and certificates, whatever their format."""

from __future__ import annotations

from typing import TYPE_CHECKING

from relco.formats import contents, jsondata
from relco.formats.contents import Instance, Request
from relco.formats.reading import Text, load_any_system, load_instance
from relco.geometry.points import PointSet
from relco.geometry.systems.lexicographic import LexicographicSystem
from relco.geometry.systems.system import System
from relco.support.atomic import Source
from relco.support.decoding import label, place

if TYPE_CHECKING:
    from relco.proofs.certificate import Certificate


def read_instance(
    source: Source,
    *,
    format: str | None = None,
    hull: bool = False,
    output: int | str | None = None,
) -> Instance:
    """X from a file, with whatever else the file holds. A system means its lattice points.

    Args:
        source: A path, or "-" for standard input.
        format: One of `READ_FORMATS`. By default the contents decide.
        hull: The caller will take all lattice points of the convex hull. The points returned need
            not be all of those, and a vertex description may then have fractions.
        output: The number (from 1) or name of an output, for a PLA file with several.

    Returns:
        The points, any Y and names, and in `notes` each choice that the reader had to make.

    Raises:
        InputError: The file cannot be read, or has a line that is no part of its format.
    """
    return load_instance(source, format, Request(hull, output))


def read_points(source: Source, *, format: str | None = None, hull: bool = False) -> PointSet:
    """The points in a file. A system means its lattice points.

    Args:
        source: A path, or "-" for standard input.
        format: One of `READ_FORMATS`. By default the contents decide.
        hull: Take all lattice points of the convex hull of those in the file.

    Returns:
        The set X.

    Raises:
        InputError: The file cannot be read, or has a line that is no part of its format.

    Warns:
        RelcoWarning: A line was left out, or the file has a second reading.
    """
    instance = read_instance(source, format=format, hull=hull)
    contents.warn(instance.notes)
    if not hull:
        return instance.points
    from relco.geometry.polyhedra.hull import hull_points

    return hull_points(instance.points)


def read_system(source: Source, *, format: str | None = None) -> System | LexicographicSystem:
    """The system of inequalities and equations in a file.

    Args:
        source: A path, or "-" for standard input.
        format: One of `READ_FORMATS`. By default the contents decide.

    Returns:
        The system, with the names that the file gives its variables. It is lexicographic only if
        the file has vectors as rows, such as `(x + y, -x) >= 0`.

    Raises:
        InputError: The file cannot be read, holds points, or has a line that is no part of its
            format.

    Warns:
        RelcoWarning: A line was left out, or the file has a second reading.
    """
    system = load_any_system(source, format, request := Request())
    contents.warn(request.notes)
    return system


def parse_points(text: str, *, format: str | None = None) -> PointSet:
    """The points in a text, with the errors and warnings of `read_points`.

    Args:
        text: The contents of a file.
        format: One of `READ_FORMATS`. By default the contents decide.

    Returns:
        The set X.

    Examples:
        >>> parse_points("x, y >= 0; 2x + 3y <= 3")
        PointSet([(0, 0), (0, 1), (1, 0)])
    """
    instance = load_instance(Text(text), format, Request())
    contents.warn(instance.notes)
    return instance.points


def parse_system(text: str, *, format: str | None = None) -> System | LexicographicSystem:
    """The system in a text, with the errors and warnings of `read_system`.

    Args:
        text: The contents of a file.
        format: One of `READ_FORMATS`. By default the contents decide.

    Returns:
        The system.

    Examples:
        >>> print(parse_system("0 <= x <= y/2"))
        -x <= 0
        2 x - y <= 0
    """
    system = load_any_system(Text(text), format, request := Request())
    contents.warn(request.notes)
    return system


def read_certificate(source: Source) -> Certificate:
    """The certificate in a file. This checks its form; `relco.verify` checks its claims.

    Args:
        source: A path, or "-" for standard input.

    Returns:
        The certificate.

    Raises:
        InputError: The file cannot be read, or is no certificate.
    """
    from relco.proofs.certificate import Certificate

    data = jsondata.read_json(source)
    with place(label(source)):
        return Certificate.from_json(data)
