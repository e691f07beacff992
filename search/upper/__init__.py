"""Searches for short systems, which give upper bounds."""
