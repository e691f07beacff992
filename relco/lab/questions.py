"""The paper's open questions as experiments. What they find is evidence, and no general answer."""

from __future__ import annotations

import math
from collections import Counter
from collections.abc import Iterable
from dataclasses import dataclass, field

from relco.errors import InputError, LimitError
from relco.geometry import shapes
from relco.geometry.arguments import as_points
from relco.geometry.exact.numbers import as_integer
from relco.geometry.points import Points, PointSet
from relco.geometry.polyhedra.reduction import reduce
from relco.lab.finite_certificates import certificate_of
from relco.lab.quantities import between, hiding_set, solved
from relco.lab.tables import table
from relco.proofs.certificate import Certificate
from relco.proofs.evidence.conflicts import Conflicts
from relco.proofs.evidence.growth import de_bruijn_bound
from relco.support import clock

__all__ = [
    "Experiment",
    "even_parity",
    "finite_certificate",
    "finite_certificates",
    "hiding_gaps",
    "simplex_growth",
]


@dataclass(frozen=True, repr=False)
class Experiment:
    """A table of findings. A cell such as "4..5" is an interval that was not closed.

    Attributes:
        columns: The headings.
        rows: The cells. `pandas.DataFrame(rows, columns=columns)` takes them.
        certificates: For each row, the certificate of one of its cases, or None.
    """

    columns: tuple[str, ...]
    rows: tuple[tuple[int | str, ...], ...]
    certificates: tuple[Certificate | None, ...] = field(compare=False)

    def __repr__(self) -> str:
        return table(self.columns, self.rows)


def finite_certificate(X: Points, *, time_limit: float | None = None) -> Certificate | None:
    """Conjecture 10 for one three-dimensional X: a finite Y with rc(X, Y) = rc(X).

    The certificate has a relaxation in Z^3 with k inequalities, and conflicts that k - 1 cannot
    resolve. Y is the points of those conflicts: `certificate.evidence.points`.

    Args:
        X: A full-dimensional lattice-convex set in Z^3.
        time_limit: Seconds. By default there is no limit, and the algorithm always ends.

    Returns:
        The certificate, or None if the time ran out.

    Raises:
        InputError: If X is not such a set.

    References:
        Averkov, Hojny and Schymura, Conjecture 10. Its proof, in the manual, is our own and is
        unrefereed.

    Examples:
        >>> len(finite_certificate(shapes.simplex(3)).evidence.points)
        28
    """
    points = _full_dimensional(X)
    try:
        with clock.limit(clock.as_seconds(time_limit)):
            return certificate_of(points)
    except clock.OutOfTime:
        return None


def finite_certificates(sets: Iterable[Points], *, time_limit: float | None = 60) -> Experiment:
    """Conjecture 10 for many sets, such as `all_polytopes(range(1, 9))`, counted by rc.

    Args:
        sets: Full-dimensional lattice-convex sets in Z^3.
        time_limit: Seconds for each search.

    Returns:
        A row for each value of rc, with the certificate that has the largest Y.

    Raises:
        InputError: If one of the sets is not of that kind.

    Examples:
        >>> finite_certificates([shapes.simplex(3)]).rows
        ((4, 1, 28),)
    """
    counts: Counter[int] = Counter()
    largest: dict[int, tuple[int, Certificate]] = {}
    undecided = 0
    for X in sets:
        certificate = finite_certificate(X, time_limit=time_limit)
        if certificate is None:
            undecided += 1
            continue
        assert isinstance(certificate.evidence, Conflicts)
        k, size = certificate.lower, len(certificate.evidence.points)
        counts[k] += 1
        if k not in largest or size > largest[k][0]:
            largest[k] = size, certificate
    rows: list[_Row] = [
        ((k, counts[k], size), proof) for k, (size, proof) in sorted(largest.items())
    ]
    if undecided:
        rows.append((("undecided", undecided, "-"), None))
    return _experiment(("rc", "sets", "largest Y"), rows)


def hiding_gaps(
    sets: Iterable[Points], *, radius: int = 3, time_limit: float | None = 60
) -> Experiment:
    """Question 21: lattice-convex sets counted by rc, H and their difference.

    H is exact where the observers are known to be finite. Elsewhere it is at least the size of the
    largest hiding set within `radius`, and at most rc.

    Args:
        sets: Lattice-convex sets.
        radius: The l1-distance from a set within which hiding sets are sought.
        time_limit: Seconds for rc of each set, and again for H.

    Returns:
        A row for each pair of rc and H, with the certificate of rc for its smallest set.

    Raises:
        InputError: If one of the sets is not lattice-convex.

    References:
        Averkov, Hojny and Schymura, Question 21.

    Examples:
        >>> hiding_gaps([shapes.cube(2), shapes.simplex(3)])
        rc     H  rc - H  sets
         3     2       1     1
         4  3..4    0..1     1
    """
    radius, seconds = as_integer(radius, "the radius", 1), clock.as_seconds(time_limit)
    counts: Counter[tuple[float, ...]] = Counter()
    smallest: dict[tuple[float, ...], Certificate] = {}
    key: tuple[float, ...]
    for X in map(as_points, sets):
        result = solved(X, time_limit=seconds)
        most = math.inf if result.upper is None else result.upper
        try:
            with clock.limit(seconds):
                found, largest = hiding_set(X, radius)
            key = (result.lower, most, len(found), len(found) if largest else most)
        except (clock.OutOfTime, LimitError):
            key = (result.lower, most, 0, most)
        counts[key] += 1
        if key not in smallest or len(X) < len(smallest[key].problem.points):
            smallest[key] = result.certificate
    rows: list[_Row] = []
    for key in sorted(counts):
        low, high, least, most = key
        gap = _cell(max(0, low - most), high - least)
        rows.append(((_cell(low, high), _cell(least, most), gap, counts[key]), smallest[key]))
    return _experiment(("rc", "H", "rc - H", "sets"), rows)


def simplex_growth(d: int, radii: Iterable[int], *, time_limit: float | None = 60) -> Experiment:
    """rc(Δ_d, Y) for the points Y within each l1-radius, between Theorems 13 and 11.

    Their limit rc_□(Δ_d) is at least the bound of Theorem 13 and at most that of Theorem 11.

    Args:
        d: The dimension.
        radii: The radii to try.
        time_limit: Seconds for each search.

    Returns:
        A row for each radius, with its certificate.

    Raises:
        InputError: If the dimension or a radius is out of range.

    References:
        Averkov, Hojny and Schymura, Theorems 11 and 13.

    Examples:
        >>> simplex_growth(3, [2, 3])
        radius  points of Y  rc(X, Y)  Theorem 13  Theorem 11
             2           49         3           1           4
             3          110         4           1           4
    """
    X = shapes.simplex(d)
    theorems = de_bruijn_bound(X.dimension), (X.dimension + 1) // 2 + 2
    rows: list[_Row] = []
    for radius in radii:
        result = solved(X, radius=radius, time_limit=time_limit)
        size = len(result.certificate.problem.against or ())
        cells = (radius, size, _cell(result.lower, result.upper), *theorems)
        rows.append((cells, result.certificate))
    return _experiment(("radius", "points of Y", "rc(X, Y)", "Theorem 13", "Theorem 11"), rows)


def even_parity(dimensions: Iterable[int], *, time_limit: float | None = 60) -> Experiment:
    """rc_Q of the even points of {0,1}^d in all of Z^d, beside Jeroslow's 2^(d-1) within the cube.

    Args:
        dimensions: The values of d.
        time_limit: Seconds for each search.

    Returns:
        A row for each dimension, with its certificate.

    Raises:
        InputError: If a dimension is out of range.

    Examples:
        >>> even_parity([3])
        d  rc_Q(X)  2^(d-1)
        3        4        4
    """
    rows: list[_Row] = []
    for X in map(shapes.even_parity, dimensions):
        result = solved(X, time_limit=time_limit)
        rows.append(((X.dimension, _cell(result.lower, result.upper), len(X)), result.certificate))
    return _experiment(("d", "rc_Q(X)", "2^(d-1)"), rows)


_Row = tuple[tuple[int | str, ...], Certificate | None]


def _experiment(columns: tuple[str, ...], rows: list[_Row]) -> Experiment:
    return Experiment(columns, tuple(row for row, _ in rows), tuple(proof for _, proof in rows))


def _cell(lower: float, upper: float | None) -> int | str:
    value = between(lower, upper)
    return value if isinstance(value, int) else repr(value)


def _full_dimensional(X: Points) -> PointSet:
    X = as_points(X, "X", 3)
    if not X or reduce(X).equations:
        raise InputError("Conjecture 10 is about full-dimensional sets in Z^3, and X is flat")
    return X
