"""Exact linear algebra over the integers, through FLINT."""

from __future__ import annotations

from collections.abc import Sequence

from flint import fmpz_mat


def rank(rows: Sequence[Sequence[int]]) -> int:
    """The rank of an integer matrix."""
    return int(fmpz_mat([list(row) for row in rows]).rank()) if rows else 0
