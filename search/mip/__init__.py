"""The three mixed-integer models of Section 6 of the paper, on SCIP.

They compute rc_ε(X, Y). Their rows are checked exactly, and their lower bounds are SCIP's word.
"""

from relco.search.mip.methods import DEFAULT_EPSILON, column_generation, compact, hybrid

__all__ = ["DEFAULT_EPSILON", "column_generation", "compact", "hybrid"]
