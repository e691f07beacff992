"""Relaxation complexity: the fewest linear inequalities whose integer solutions are exactly X.

>>> import relco
>>> result = relco.solve([(0, 0), (1, 0), (0, 1), (1, 1)])
>>> result.lower, result.upper
(3, 3)
"""

from importlib import import_module
from typing import TYPE_CHECKING

from relco.errors import InputError, LimitError, RelcoError

if TYPE_CHECKING:
    from relco.geometry.points import PointSet
    from relco.geometry.system import System
    from relco.proofs.certificate import Certificate
    from relco.proofs.checking import Verdict, check
    from relco.proofs.result import Result
    from relco.proofs.verifying import Verification, verify
    from relco.search.solving import solve

__version__ = "0.1.0"

__all__ = [
    "Certificate",
    "InputError",
    "LimitError",
    "PointSet",
    "RelcoError",
    "Result",
    "System",
    "Verdict",
    "Verification",
    "check",
    "solve",
    "verify",
]

# Loaded on first use, so that `relco --help` and `relco verify` never import a solver.
_HOMES = {
    "Certificate": "proofs.certificate",
    "PointSet": "geometry.points",
    "Result": "proofs.result",
    "System": "geometry.system",
    "Verdict": "proofs.checking",
    "Verification": "proofs.verifying",
    "check": "proofs.checking",
    "solve": "search.solving",
    "verify": "proofs.verifying",
}
_PACKAGES = ("bounds", "constructions", "formats", "geometry", "lab", "plots", "search")

if not TYPE_CHECKING:

    def __getattr__(name: str) -> object:
        if name in _HOMES:
            return getattr(import_module(f"relco.{_HOMES[name]}"), name)
        if name in _PACKAGES:
            return import_module(f"relco.{name}")
        raise AttributeError(f"module 'relco' has no attribute {name!r}")

    def __dir__() -> list[str]:
        return sorted([*__all__, *_PACKAGES])
