"""Searches for lower bounds. One that cannot raise its bound ends with an optimal system."""
