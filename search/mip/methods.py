"""The three models as search methods, and their options."""

from __future__ import annotations

from functools import partial

from relco.search import mip
from relco.search.mip.branch_and_price import BranchAndPrice
from relco.search.mip.compact_model import fits, require_size, solve_compact
from relco.search.mip.instance import Instance
from relco.search.mip.scip_runner import ScipRunner
from relco.search.state import SearchState


def _solve(
    model: str,
    state: SearchState,
    indicators: bool = True,
    sort_rows: bool = True,
    hiding_cuts: bool = True,
    greedy_pricing: bool = True,
) -> None:
    """Solve one model. `docs/paper/models.md` describes the models and their switches."""

    def work(runner: ScipRunner) -> None:
        if model == "column-generation":
            BranchAndPrice(runner, indicators, greedy_pricing).search()
            return
        if model == "hybrid":
            BranchAndPrice(runner, indicators, greedy_pricing).root()
        else:
            require_size(runner)
        if fits(runner):
            solve_compact(runner, indicators, sort_rows)

    instance = Instance(state.problem, state.problem.epsilon or mip.DEFAULT_EPSILON)
    if not (runner := ScipRunner(state, instance, model)).closed:
        if hiding_cuts:
            instance.find_hiding_pairs()
        runner.run(work)


compact = partial(_solve, "compact")
column_generation = partial(_solve, "column-generation")
hybrid = partial(_solve, "hybrid")
