"""The methods that `solve` and the command line offer. A new one is a file and a line here."""

from __future__ import annotations

from collections.abc import Callable, Mapping
from functools import partial
from pkgutil import resolve_name
from typing import TYPE_CHECKING, Any, NamedTuple

from relco.errors import InputError
from relco.support.messages import shorten

if TYPE_CHECKING:
    from relco.search.state import SearchState


class Method(NamedTuple):
    """A way to search.

    Attributes:
        searches: Its function of a `SearchState`, as module:name within `relco.search`.
        applies: Whether it can solve a problem. If not, `needs` tells the user why.
        is_best: Whether "auto" takes it where it applies, unless an earlier method is best too.
        options: Its switches, which are keyword arguments of that function.
        is_model: Whether it is one of the paper's models, which need a margin and a finite Y.
    """

    name: str
    searches: str
    applies: Callable[[SearchState], bool] = lambda state: True
    needs: str = ""
    is_best: Callable[[SearchState], bool] = lambda state: True
    options: tuple[str, ...] = ()
    is_model: bool = False

    def function(self, options: Mapping[str, Any]) -> Callable[[SearchState], None]:
        """The search, with these options."""
        return partial(resolve_name(f"relco.search.{self.searches}"), **options)


def _is_planar(state: SearchState) -> bool:
    problem = state.problem
    return problem.against is None and not problem.epsilon and problem.points.affine_dimension <= 2


def _is_binary(state: SearchState) -> bool:
    is_exact = state.problem.against is not None and not state.problem.epsilon
    return is_exact and all(((a == 0) | (a == 1)).all() for a in (state.X, state.Y))


def _fills_cube(state: SearchState) -> bool:
    """`cover` works on the whole cube. A large one is worth that only for many points."""
    d = state.X.shape[1]
    return d <= 16 or (d <= 20 and len(state.X) + len(state.Y) > 2**16)


def _model(name: str, *options: str) -> Method:
    searches = "mip.methods:" + name.replace("-", "_")
    return Method(name, searches, options=("indicators", "hiding_cuts", *options), is_model=True)


TABLE = (
    Method("plane", "plane:plane", _is_planar, "a set of dimension 2 against the whole lattice"),
    Method("cover", "methods.cover:cover", _is_binary, "X and Y within {0,1}^d", _fills_cube),
    Method("colouring", "methods.colouring:colouring"),
    _model("compact", "sort_rows"),
    _model("column-generation", "greedy_pricing"),
    _model("hybrid", "sort_rows", "greedy_pricing"),
)
METHODS = ("auto", *(method.name for method in TABLE))


def named(name: str, options: Mapping[str, Any]) -> Method | None:
    """The method of this name, or None for "auto", provided that it has these options."""
    if name not in METHODS:
        raise InputError(f"there is no method {shorten(name)}; choose from {', '.join(METHODS)}")
    method = next((method for method in TABLE if method.name == name), None)
    known = method.options if method else ()
    for option, value in options.items():
        if option not in known:
            others = f"; it has {', '.join(known)}" * bool(known)
            raise InputError(f"the method {name} has no option {shorten(option)}{others}")
        if not isinstance(value, bool):
            raise InputError(f"the option {option} is true or false, not {shorten(value)}")
    return method


def best(state: SearchState) -> Method:
    """The method that "auto" stands for."""
    return next(method for method in TABLE if method.applies(state) and method.is_best(state))
