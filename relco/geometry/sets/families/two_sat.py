"""The solutions of a formula with two literals a clause."""

from __future__ import annotations

from collections.abc import Iterable
from typing import Any

from relco.errors import InputError
from relco.geometry.descriptions import Description, binary_set
from relco.geometry.descriptions.limits import as_dimension, as_integers
from relco.geometry.exact.numbers import as_integer
from relco.geometry.points import MAX_DIMENSION
from relco.geometry.sets.family import Family
from relco.geometry.sets.graphs import MAX_EDGES, lines_of
from relco.support.messages import count, shorten


def two_sat(clauses: Iterable[Iterable[int]], variables: int | None = None) -> Description:
    """The solutions of a 2-SAT formula, with 1 for true.

    Args:
        clauses: Each is one or two literals as in DIMACS: j for x_j, and -j for its negation.
        variables: Their number. By default it is the greatest that occurs.

    Returns:
        The set.

    Raises:
        InputError: If a clause is malformed, or the formula has no solution.

    Examples:
        >>> two_sat([(1, 2), (-1, -2)]).listed()
        PointSet([(0, 1), (1, 0)])
    """
    if isinstance(clauses, str) or not isinstance(clauses, Iterable):
        raise InputError(f"expected a list of clauses, not {shorten(clauses)}")
    most = MAX_DIMENSION if variables is None else as_dimension(variables)
    read = [_clause(clause, most, f"clause {i}") for i, clause in enumerate(clauses, 1)]
    d = most if variables else max((abs(p) for clause in read for p in clause), default=0)
    # A clause is a conflict between the negations of its literals.
    false = [[2 * abs(p) - 2 + (p < 0) for p in clause] for clause in read]
    X = binary_set(as_dimension(d), ((clause[0], clause[-1]) for clause in false))
    if not X.implications.is_satisfiable:
        raise InputError("the formula has no solution, so the set is empty")
    return X.named(f"a 2-SAT set in {count(d, 'variable')}")


def _clause(clause: Iterable[Any], d: int, place: str) -> list[int]:
    literals = sorted(set(as_integers(clause, f"{place}: literal", None)))
    if not 1 <= len(literals) <= 2:
        raise InputError(f"{place}: a clause has one or two literals, not {len(literals)}")
    for p in literals:
        if not 1 <= abs(p) <= d:
            raise InputError(f"{place}: the literal {shorten(p)} names none of {d:,} variables")
    return literals


def _parse(path: str) -> Description:
    with lines_of(path) as lines:
        lines = [line for line in lines if not line[1][0].startswith("c")]
        # The files of SATLIB end in the two lines % and 0.
        if [words for _, words in lines[-2:]] == [["%"], ["0"]]:
            del lines[-2:]
        if not lines or lines[0][1][:2] != ["p", "cnf"] or len(lines[0][1]) != 4:
            raise InputError(f"line {lines[0][0] if lines else 1}: expected 'p cnf N CLAUSES'")
        (start, header), *rest = lines
        d = as_integer(header[2], f"line {start}: the number of variables", 1, MAX_DIMENSION)
        m = as_integer(header[3], f"line {start}: the number of clauses", 0, MAX_EDGES)
        clauses: list[list[int]] = []
        pending: list[int] = []
        for number, words in rest:
            for word in words:
                if literal := as_integer(word, f"line {number}: a literal"):
                    pending.append(literal)
                else:
                    clauses.append(_clause(pending, d, f"line {number}"))
                    pending = []
        if pending:
            raise InputError(f"line {rest[-1][0]}: the last clause does not end in 0")
        if m != len(clauses):
            found = f"{len(clauses):,} follow"
            raise InputError(f"line {start} announces {count(m, 'clause')}, but {found}")
        return two_sat(clauses, d)


FAMILIES = [Family("2sat:FILE", "the solutions of a DIMACS CNF with two literals a clause", _parse)]
