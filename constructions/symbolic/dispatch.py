"""Letting a construction take symbols in place of numbers."""

from __future__ import annotations

from collections.abc import Callable
from functools import wraps
from typing import Any, TypeVar, cast

_Function = TypeVar("_Function", bound=Callable[..., Any])


def takes_symbols(construction: _Function) -> _Function:
    """If an argument has a sympy symbol, call the function of this name in `closed_forms`."""

    @wraps(construction)
    def call(*arguments: Any, **options: Any) -> Any:
        values = (
            v
            for a in (*arguments, *options.values())
            for v in (a if isinstance(a, list | tuple) else [a])
        )
        if not any(getattr(value, "free_symbols", None) for value in values):
            return construction(*arguments, **options)
        from relco.constructions.symbolic import closed_forms

        return getattr(closed_forms, construction.__name__)(*arguments, **options)

    return cast(_Function, call)
