"""Pictures of computed data. They need matplotlib, which the `plot` extra installs.

Each function returns a matplotlib `Figure`: `savefig` writes it, and a notebook shows it.

Examples:
    >>> from relco import System, plots
    >>> triangle = System([[-1, 0], [0, -1], [1, 1]], [0, 0, 1])
    >>> figure = plots.polygon([(0, 0), (1, 0), (0, 1)], triangle)
    >>> figure.axes[0].get_title()
    '3 points, 3 edges, 3 inequalities'
"""

from relco.plots.graphs import hiding_graph
from relco.plots.plane import intervals, polygon
from relco.plots.simplices import simplex_bounds
from relco.plots.space import polytope

__all__ = ["hiding_graph", "intervals", "polygon", "polytope", "simplex_bounds"]
