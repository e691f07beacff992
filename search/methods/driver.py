"""Starting a method on a problem, and making the best of one that is stopped."""

from __future__ import annotations

from collections.abc import Callable, Mapping
from contextlib import suppress
from dataclasses import replace
from functools import cached_property, partial
from typing import TYPE_CHECKING, Any

from relco.errors import InputError, LimitError
from relco.geometry.descriptions import Description
from relco.geometry.polyhedra.separation import cuts
from relco.geometry.systems.system import System, SystemLike, as_system, integer_rows
from relco.proofs.evidence.conflicts import Conflicts
from relco.proofs.problem import Rejected
from relco.proofs.result import Result
from relco.search.methods import lattice_loop, table, whole_lattice
from relco.search.rows.first_system import MarginError, first_system
from relco.search.state import SearchState
from relco.support import clock

if TYPE_CHECKING:
    from relco.bounds.invariants import Invariants

# Seconds for checking the input, even if the time limit is shorter, and for winding up after it.
# Together they keep a search within a second of its limit.
_SECONDS_TO_BEGIN, _SECONDS_TO_WIND_UP = 0.3, 0.5
# From this dimension on, `auto` tries the theorems first. Below it the search is about as quick,
# and its coefficients are smaller.
_THEOREMS_FROM = 6
# A larger set is worth recognising before its convex hull is computed.
_MANY_POINTS = 10_000


class Search:
    """One method at work on one state. Once `state.method` is not "auto", it says what runs."""

    def __init__(self, state: SearchState, name: str, options: Mapping[str, Any]) -> None:
        self.state, self._options, self._asked = state, options, table.named(name, options)
        self._is_listed = self._has_theorems = False
        state.method = name
        state.bound(0, Conflicts(()))

    def run(self, start: SystemLike | None, solve_problem: Callable[..., Result]) -> None:
        """Search until the method ends. `OutOfTime` and `KeyboardInterrupt` pass through."""
        state, asked, margin = self.state, self._asked, self.state.problem.epsilon
        if isinstance(state.problem.given, Description) and not self._begin_described(start):
            return
        if asked and not asked.applies(state):
            raise InputError(f"the {asked.name} method needs {asked.needs}, and no epsilon")
        if state.problem.max_coefficient is not None:
            from relco.search.methods import small_coefficients

            if asked and asked.is_model:
                raise InputError(f"the method {asked.name} cannot bound the coefficients")
            name, state.method = state.method, "small-coefficients"
            self._begin(start)
            small_coefficients.search(state, name, solve_problem)
            return
        if asked and asked.is_model:
            state.problem = lattice_loop.with_margin(state.problem)
        try:
            if state.problem.against is None:
                self._begin(start)
                self._run_on_lattice()
            else:
                function = self._chosen()
                if self._begin(start):
                    function(state)
        except MarginError as error:
            raise MarginError(
                f"{error}" + ". The default method needs no margin" * (not margin)
            ) from None

    def _chosen(self) -> Callable[[SearchState], None]:
        method = self._asked or table.best(self.state)
        self.state.method, function = method.name, method.function(self._options)
        return partial(lattice_loop.search, function) if method.is_model else function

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
                from relco.search.methods.theorems import apply_hull_theorems

                if state.rows is None:
                    self._list()
                    whole_lattice.any_system(state)
                apply_hull_theorems(state, self._invariants)

    def _begin_described(self, start: SystemLike | None) -> bool:
        """Apply the theorems to a description. Returns whether X is now listed, for a search."""
        state, problem = self.state, self.state.problem
        state.method = "construction"
        with clock.grace(_SECONDS_TO_BEGIN):
            self._invariants.require_lattice_convex()
            self._apply_theorems()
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
        state.method, self._has_theorems = "auto", False
        del self._invariants
        return True

    def _run_on_lattice(self) -> None:
        state, X, margin = self.state, self.state.problem.points, self.state.problem.epsilon
        if not self._asked and X.dimension >= _THEOREMS_FROM and not margin:
            with clock.grace(_SECONDS_TO_BEGIN):
                if self._invariants.dimension >= _THEOREMS_FROM:
                    self._apply_theorems()
            if state.closed:
                state.method = "construction"
                return
        function, k = self._chosen(), X.affine_dimension
        is_simple = state.method == "plane" or (k < 2 and not margin)
        if is_simple or whole_lattice.bound_by_dimension(state) or margin:
            whole_lattice.search(state, function)
            return
        # Here rc may be below rc_Q, and no finite Y need show it. So begin with what is known.
        self._apply_theorems()
        if self._invariants.family == "simplex" and not self._asked:
            from relco.search.methods import lifts

            state.method = "construction" if state.closed else "lifts"
            if state.upper is None:
                state.adopt(self._invariants.facets)
            lifts.search(state, self._invariants)
        elif state.upper is not None and state.upper <= k + 1:
            state.method = "construction"
        else:
            whole_lattice.search_rational_rows(state, function)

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
