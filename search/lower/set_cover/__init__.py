"""Branch and bound for problems with small stars, which needs no compiled code."""
