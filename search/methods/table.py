"""Choosing the method for a problem, starting it, and making the best of one that is stopped."""

from __future__ import annotations

import inspect
from collections.abc import Callable
from contextlib import suppress
from dataclasses import replace
from functools import cached_property, partial
from importlib import import_module
from typing import TYPE_CHECKING, Any

from relco.errors import InputError, LimitError
from relco.geometry.descriptions import Description
from relco.geometry.polyhedra.separation import cuts
from relco.geometry.systems.system import System, SystemLike, as_system, integer_rows
from relco.proofs.evidence.conflicts import Conflicts
from relco.proofs.problem import Problem, Rejected
from relco.proofs.result import Result
from relco.proofs.stars import MAX_BITS
from relco.search.rows.first_system import MarginError, first_system
from relco.search.state import SearchState
from relco.support import clock
from relco.support.messages import shorten

if TYPE_CHECKING:
    from relco.bounds.invariants import Invariants

_MODELS = ("compact", "column-generation", "hybrid")
METHODS = ("auto", "colouring", "cover", "plane", *_MODELS)
_COVER_ONLY = "the cover method needs X and Y within {0,1}^d, and no epsilon"
_PLANE_ONLY = "the plane algorithm works over all of Z^2, and with no epsilon"

# Seconds for checking the input, even if the time limit is shorter, and for winding up after it.
# Together they keep a search within a second of its limit.
_SECONDS_TO_BEGIN = 0.3
_SECONDS_TO_WIND_UP = 0.5
# From this dimension on, `auto` tries the theorems first. Below it the search is about as quick,
# and its coefficients are smaller.
_THEOREMS_FROM = 6
# A larger set is worth recognising before its convex hull is computed.
_MANY_POINTS = 10_000


class Search:
    """One method at work on one state.

    Attributes:
        name: The method. Once it is known, this is the one that "auto" stands for.
    """

    def __init__(self, state: SearchState, name: str, options: dict[str, Any]) -> None:
        if name not in METHODS:
            raise InputError(
                f"there is no method {shorten(name)}; choose from {', '.join(METHODS)}"
            )
        self.state, self.name, self._options = state, name, options
        self._is_listed = self._has_theorems = False
        state.bound(0, Conflicts(()))

    def run(self, start: SystemLike | None, solve_problem: Callable[..., Result]) -> None:
        """Search until the method ends. `OutOfTime` and `KeyboardInterrupt` pass through."""
        state = self.state
        if isinstance(state.problem.given, Description) and not self._begin_described(start):
            return
        if state.problem.max_coefficient is not None:
            from relco.search.methods import small_coefficients

            name, self.name = self.name, "small-coefficients"
            self._begin(start)
            small_coefficients.search(state, name, self._options, solve_problem)
        elif self.name in _MODELS:
            self._run_model(start)
        elif state.problem.against is None:
            self._run_on_lattice(start)
        else:
            self._run_on_finite_set(start)

    def wind_up(self) -> None:
        """After a stop, take a moment for what the theorems give, and for any system at all."""
        state = self.state
        problem = state.problem
        if state.closed or problem.max_coefficient or isinstance(problem.given, Description):
            return
        with (
            suppress(clock.OutOfTime, KeyboardInterrupt, LimitError),
            clock.grace(_SECONDS_TO_WIND_UP),
            clock.limit(_SECONDS_TO_WIND_UP),
        ):
            # A failure to recognise X before the deadline is remembered, and must not count now.
            if self._invariants.failures or self._invariants.points is not state.problem.points:
                del self._invariants
            if not state.problem.hull:
                self._list()
            self._apply_theorems()
            if state.problem.against is not None:
                first_system(state)
            elif not state.closed:
                from relco.search.methods import theorems, whole_lattice

                if state.rows is None:
                    self._list()
                    whole_lattice.any_system(state)
                theorems.apply_hull_theorems(state, self._invariants)

    def _begin_described(self, start: SystemLike | None) -> bool:
        """Apply the theorems to a description. Returns whether X is now listed, for a search."""
        from relco.search.methods.theorems import apply_theorems

        state, problem = self.state, self.state.problem
        _method(self.name, self._options)
        self.name = "construction"
        with clock.grace(_SECONDS_TO_BEGIN):
            self._invariants.require_lattice_convex()
            apply_theorems(state, self._invariants)
        if state.closed and start is None:
            return False
        try:
            state.problem = replace(problem, points=problem.points)
        except LimitError:
            if state.upper is None:
                raise
            return False
        if not self._invariants.size:
            # That bound may name a part of the description, which the listed problem lacks.
            state.lower, state.evidence, state.proved = 0, Conflicts(()), (0, Conflicts(()))
        self.name = "auto"
        del self._invariants
        return True

    def _run_on_finite_set(self, start: SystemLike | None) -> None:
        problem = self.state.problem
        if self.name == "plane":
            raise InputError(_PLANE_ONLY)
        if self.name == "cover" and not _is_binary(self.state):
            raise InputError(_COVER_ONLY)
        if self.name == "auto":
            self.name = "cover" if _fills_cube(problem) and _is_binary(self.state) else "colouring"
        method = _method(self.name, self._options)
        if self._begin(start):
            method(self.state)

    def _run_on_lattice(self, start: SystemLike | None) -> None:
        from relco.search.methods import whole_lattice

        state, name = self.state, self.name
        if name == "cover":
            raise InputError(_COVER_ONLY)
        if name == "plane" and state.problem.epsilon:
            raise InputError(_PLANE_ONLY)
        method = _method(name, self._options)
        self._begin(start)
        problem = state.problem
        if name == "auto" and problem.points.dimension >= _THEOREMS_FROM and not problem.epsilon:
            with clock.grace(_SECONDS_TO_BEGIN):
                if self._invariants.dimension >= _THEOREMS_FROM:
                    self._apply_theorems()
            if state.closed:
                self.name = "construction"
                return
        whole_lattice.search(state, method, partial(setattr, self, "name"), name)

    def _run_model(self, start: SystemLike | None) -> None:
        from relco.search.methods import lattice_loop, whole_lattice
        from relco.search.mip import DEFAULT_EPSILON

        state, model = self.state, _method(self.name, self._options)
        asked = state.problem.epsilon
        margin = asked or DEFAULT_EPSILON
        state.problem = lattice_loop.with_margin(state.problem, margin)
        try:
            if not self._begin(start):
                return
            if state.problem.against is None:
                method = lattice_loop.iterated(model, margin)
                whole_lattice.search(state, method, partial(setattr, self, "name"), self.name)
            else:
                first_system(state)
                model(state)
        except MarginError as error:
            if asked:
                raise
            raise MarginError(f"{error}. The default method needs no margin") from None

    def _begin(self, start: SystemLike | None) -> bool:
        """Check X and the starting system. Returns whether any point has to be cut off."""
        state, Y = self.state, self.state.problem.against
        with clock.grace(_SECONDS_TO_BEGIN):
            self._list()
            _begin_with(state, start)
        if Y is None:
            return True
        if Y:
            state.bound(1, Conflicts((), (Y[0],)))
        else:
            state.keep([])
        return bool(Y)

    def _list(self) -> None:
        """Over all of Z^d, check that X is lattice-convex, or list it if it is a hull."""
        problem = self.state.problem
        if problem.against is not None or self._is_listed:
            return
        from relco.search.methods import whole_lattice

        X = problem.points
        if (X.dimension >= _THEOREMS_FROM or len(X) > _MANY_POINTS) and not problem.hull:
            # A set that is recognised needs no convex hull for this.
            self._invariants.require_lattice_convex()
        else:
            self.state.problem = whole_lattice.listed(problem)
        self._is_listed = True

    @cached_property
    def _invariants(self) -> Invariants:
        from relco.bounds.invariants import Invariants

        problem = self.state.problem
        return Invariants(problem.given, problem.hull, problem.max_coefficient)

    def _apply_theorems(self) -> None:
        from relco.search.methods.theorems import apply_theorems

        if not self._has_theorems:
            apply_theorems(self.state, self._invariants)
            self._has_theorems = True


def _is_binary(state: SearchState) -> bool:
    sets = state.X, state.Y
    return not state.problem.epsilon and all(((a == 0) | (a == 1)).all() for a in sets)


def _fills_cube(problem: Problem) -> bool:
    """`cover` works on the whole cube. A large one is worth that only for many points."""
    d, size = problem.points.dimension, len(problem.points) + len(problem.against or ())
    return d <= 16 or (d <= MAX_BITS and size > 2**16)


def _method(name: str, options: dict[str, Any]) -> Any:
    """The function of a method with its options bound, or None for "auto" and "plane"."""
    home = (
        "mip" if name in _MODELS else f"methods.{name}" if name in ("colouring", "cover") else None
    )
    function = home and getattr(import_module(f"relco.search.{home}"), name.replace("-", "_"))
    known = list(inspect.signature(function).parameters)[1:] if function else []
    for option in options:
        if option not in known:
            others = f"; it has {', '.join(known)}" if known else ""
            raise InputError(f"the method {name} has no option {shorten(option)}{others}")
    return partial(function, **options) if function else None


def _begin_with(state: SearchState, given: SystemLike | None) -> None:
    """Check the user's starting system, and make it the incumbent."""
    if given is None:
        return
    from relco.proofs.relaxation import confirm_relaxation

    problem = state.problem
    try:
        start = as_system(given, problem.points.dimension)
        start = replace(start, within=None, against=None, bounds=None, partial=False)
        if start.is_rational and (problem.against is not None or problem.epsilon):
            A, b = start.to_numpy()
            start = System(A, b, dimension=start.dimension)
        confirm_relaxation(problem, start)
    except (InputError, Rejected) as error:
        raise InputError(f"the starting system cannot be used: {error}") from None
    if not start.is_rational:
        state.adopt(replace(start, established="checked exactly"))
        return
    rows, state.equations = integer_rows(start)
    if problem.against is not None:
        # A model file states the bounds of its variables as rows, which cut off nothing of Y.
        rows = [row for row in rows if cuts([row], state.Y, problem.epsilon).any()]
    state.keep(rows)
