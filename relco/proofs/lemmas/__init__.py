"""The lemmas from which relaxations are derived. docs/beyond/calculus.md proves them.

A lemma is a function from a step and the claims of its premises to a new claim. It checks each
hypothesis exactly, and raises `Rejected` if one fails.
"""
