"""Putting a system into a user's own PySCIPOpt model."""

from __future__ import annotations

import math
import warnings
from collections.abc import Iterable, Mapping
from itertools import chain
from numbers import Real
from typing import Any

from relco.errors import InputError, LimitError, RelcoWarning
from relco.geometry.systems import domain, tolerances
from relco.geometry.systems.system import (
    Row,
    System,
    SystemLike,
    as_system,
    from_rows,
    integer_rows,
)
from relco.support.messages import shorten

#: A solver's doubles hold every integer up to this size.
MAX_COEFFICIENT = 2**53
#: SCIP reports a missing bound as this number.
_INFINITY = 1e20


class ModelRows(list[Any]):
    """The list of the constraints that `add_to_model` has added.

    Attributes:
        objective: The system's objective as an expression in the model's variables, to be
            minimised. It is 0 if the system has none. The model's own objective is not changed,
            so that the objectives of many S-boxes can be summed.
    """

    def __init__(self, constraints: Iterable[Any], objective: Any) -> None:
        super().__init__(constraints)
        self.objective = objective


def add_to_model(
    model: Any,
    system: SystemLike,
    variables: Iterable[Any] | Mapping[str, Any],
    *,
    name: str = "relco",
    when: Any = None,
) -> ModelRows:
    """Add a system to a PySCIPOpt model, with the bounds or the range on which its rows depend.

    Those become constraints too, unless the bounds of the model's variables imply them. If
    anything is wrong with the arguments, nothing is added.

    Args:
        model: A `pyscipopt.Model`.
        system: A rational `System`, a `Result` that has one, or a pair (A, b) for A x <= b.
        variables: For each variable of the system a variable of the model, a linear expression or
            a constant; as a list in the system's order, or as a dictionary by its names. They must
            take integer values.
        name: The rows are called name_1, name_2, ..., and those of the range name_range_1, ...
        when: A binary variable. The rows then hold only where it is 1, with the least big-M that
            is valid for 0/1 values. All variables must be binary.

    Returns:
        The new constraints as a list. Its attribute `objective` is that of a weighted model.

    Raises:
        InputError: If the variables do not match the system, or if the system was found for
            {0,1}^n and a variable has wider bounds.
        LimitError: If an entry is above 2^53.

    Warns:
        RelcoWarning: If the coefficients are too large for a floating-point solver, or the rows
            were checked against a set Y that is not the rest of a box.

    Examples:
        >>> from pyscipopt import Model
        >>> model = Model()
        >>> bits = [model.addVar(vtype="B") for _ in range(2)]
        >>> add_to_model(model, System([[1, 1]], [1]), bits, name="nand")
        [nand_1]
    """
    import pyscipopt

    if not isinstance(model, pyscipopt.Model):
        raise InputError(f"expected a pyscipopt.Model, not {shorten(model)}")
    if system is None:
        raise InputError("expected a system or a result that has one, not None")
    found = as_system(system)
    rows, equations = integer_rows(found)
    if when is not None:
        rows += [*equations, *((tuple(-v for v in a), -b) for a, b in equations)]
        equations = []
    terms = _terms(found, variables)
    # A system that was checked on the cube says nothing about other values.
    binary = when is not None or _is_for_the_cube(found)
    for label, term in zip(found.names, terms):
        _check(term, f"variable {label}", binary)
    if when is not None:
        _check(when, "the condition", True)
    products = (p for term in [*terms, when] for p in getattr(term, "terms", ()))
    loose = {v.name for p in products for v in p.vartuple if v.vtype() == "CONTINUOUS"}
    if loose:
        listed = ", ".join(sorted(loose)[:5])
        message = (
            f"the rows are right for integers only, and these variables are continuous: {listed}"
        )
        warnings.warn(message, RelcoWarning, stacklevel=2)
    limits = _missing_range(found, terms)
    if any(abs(v) > MAX_COEFFICIENT for a, b in rows + equations + limits for v in (*a, b)):
        raise LimitError("a coefficient is above 2^53, so the solver would round it")
    tolerances.warn_if_partial(found, stacklevel=2)
    tolerances.warn_if_large(found, stacklevel=2)

    def linear(a: Iterable[float]) -> Any:
        return pyscipopt.quicksum(v * term for v, term in zip(a, terms) if v)

    def excess(row: Row) -> Any:
        a, b = row
        big_m = max(0, sum(v for v in a if v > 0) - b)
        return linear(a) - b if when is None else linear(a) - b - big_m * (1 - when)

    relations = [excess(row) <= 0 for row in rows] + [excess(row) == 0 for row in equations]
    named = {f"{name}_{i}": relation for i, relation in enumerate(relations, 1)}
    named |= {f"{name}_range_{i}": excess(row) <= 0 for i, row in enumerate(limits, 1)}
    constraints = [model.addCons(relation, name=label) for label, relation in named.items()]
    return ModelRows(constraints, linear(found.objective or ()))


def _missing_range(system: System, terms: list[Any]) -> list[Row]:
    """The rows of the system's bounds and range that the model's own bounds do not imply."""
    limits = domain.range_rows(system)
    intervals = [_interval(term) for term in terms] if limits else []
    rows, _ = integer_rows(from_rows(limits, system.dimension))  # type: ignore[arg-type]
    return [
        (a, b) for a, b in rows if sum(v * ends[v > 0] for v, ends in zip(a, intervals) if v) > b
    ]


def _interval(term: Any) -> tuple[float, float]:
    """The least and the greatest value that the bounds of its variables allow a linear term."""
    if isinstance(term, Real):
        return float(term), float(term)
    low = high = 0.0
    for product, factor in term.terms.items():
        ends = [1.0]
        for variable in product.vartuple:
            bounds = variable.getLbOriginal(), variable.getUbOriginal()
            ends = [end if abs(end) < _INFINITY else math.copysign(math.inf, end) for end in bounds]
        if factor:
            low += min(factor * end for end in ends)
            high += max(factor * end for end in ends)
    return low, high


def _terms(system: System, variables: Any) -> list[Any]:
    import pyscipopt

    if isinstance(variables, Mapping):
        for label in system.names:
            if label not in variables:
                raise InputError(f"there is no entry for the variable {label}")
        return [variables[label] for label in system.names]
    listed = hasattr(variables, "__len__") or hasattr(variables, "__next__")
    if isinstance(variables, str | set | frozenset | pyscipopt.Expr) or not listed:
        raise InputError(f"expected a list of variables, not {shorten(variables)}")
    terms = list(variables)
    if len(terms) != system.dimension:
        raise InputError(f"the system has {system.dimension} variables, not {len(terms)}")
    return terms


def _is_for_the_cube(system: System) -> bool:
    if system.against is None or system.bounds is None:
        return bool(system.against) and {0, 1}.issuperset(chain.from_iterable(system.against or ()))
    return {0, 1}.issuperset(chain.from_iterable(system.bounds))


def _check(term: Any, what: str, binary: bool) -> None:
    import pyscipopt

    if isinstance(term, pyscipopt.Variable):
        if binary and (term.getLbOriginal() < 0 or term.getUbOriginal() > 1):
            raise InputError(f"{what} must lie between 0 and 1, but {term.name} has wider bounds")
    elif isinstance(term, Real):
        if binary and term not in (0, 1):
            raise InputError(f"{what} must be 0 or 1, not {shorten(term)}")
    elif not isinstance(term, pyscipopt.Expr) or term.degree() > 1:
        raise InputError(f"{what} must be a variable, a linear expression or a number")
