"""Packages that import a public name on first use, so that a command loads only what it needs."""

from __future__ import annotations

import sys
from collections.abc import Mapping, Sequence
from importlib import import_module
from types import ModuleType


def export(package: str, homes: Mapping[str, Sequence[str]], modules: Sequence[str] = ()) -> None:
    """Give a package the names that `homes` lists for each of its submodules, and `modules`."""
    home_of = {name: home for home, names in homes.items() for name in names}

    class Front(ModuleType):
        def __getattr__(self, name: str) -> object:
            if name in home_of:
                return getattr(import_module(f"{package}.{home_of[name]}"), name)
            if name in modules:
                return import_module(f"{package}.{name}")
            raise AttributeError(f"module {package!r} has no attribute {name!r}")

        def __setattr__(self, name: str, value: object) -> None:
            # Importing a submodule binds it here, which would hide a function of the same name.
            if not (name in home_of and isinstance(value, ModuleType)):
                super().__setattr__(name, value)

        def __dir__(self) -> list[str]:
            return sorted({*vars(self)["__all__"], *modules})

        def __reduce__(self) -> tuple[object, ...]:
            # cloudpickle knows plain modules only, and users send functions that name this one.
            return import_module, (package,)

    sys.modules[package].__class__ = Front
