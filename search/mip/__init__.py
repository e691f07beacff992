"""The three mixed-integer models of Section 6 of the paper, on SCIP.

They compute rc_ε(X, Y). Their rows are checked exactly, and their lower bounds are SCIP's word.
"""

from fractions import Fraction

#: The margin of the authors' code, for rows scaled to ‖a‖∞ <= 1.
DEFAULT_EPSILON = Fraction(1, 1000)
