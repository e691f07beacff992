"""Branch and bound on a set cover problem, with two sources of columns and no compiled code."""
