"""The compiled loops of the look-ahead solver."""

import numpy as np

from relco.search.kernels.colouring import distance
from relco.search.kernels.lookahead import backtracking, triples
from relco.search.kernels.lookahead.backtracking import MOST_POINTS, WORDS


def warm_up() -> None:
    """Call each kernel that Python calls, with the types that it uses."""
    lp = distance.program(np.zeros((1, 1)), 0.0, False, np.zeros(1, np.bool_))
    lp = distance.with_points(lp, 0, np.ones((1, 1)))
    triples.conflicts_through(lp, np.arange(1), 0, np.zeros(1, bool), np.zeros((1, 1), bool))
    edges = np.zeros((MOST_POINTS, MOST_POINTS, WORDS), np.int64)
    backtracking.search(backtracking.tree(edges, edges[0, 0], 1), 1)
