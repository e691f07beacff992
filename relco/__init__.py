"""Relaxation complexity: the fewest linear inequalities whose integer solutions are exactly X.

Examples:
    >>> import relco
    >>> result = relco.solve([(0, 0), (1, 0), (0, 1), (1, 1)])
    >>> result.lower, result.upper
    (3, 3)
"""

from typing import TYPE_CHECKING

from relco.errors import InputError, LimitError, RelcoError, RelcoWarning
from relco.support import lazy

if TYPE_CHECKING:
    from relco.bounds.construction import construct
    from relco.geometry.points import PointSet
    from relco.geometry.systems.system import System
    from relco.lab.models import Shortening, shorten
    from relco.proofs.certificate import Certificate
    from relco.proofs.check import Verdict, check
    from relco.proofs.result import Result
    from relco.proofs.verify import Verification, checker_source, export_proof, verify
    from relco.search.solve import solve

__version__ = "0.1.0"

__all__ = [  # noqa: RUF022 (the manual shows them in this order)
    "solve",
    "construct",
    "shorten",
    "check",
    "verify",
    "export_proof",
    "checker_source",
    "Result",
    "Shortening",
    "System",
    "PointSet",
    "Certificate",
    "Verdict",
    "Verification",
    "RelcoError",
    "InputError",
    "LimitError",
    "RelcoWarning",
]

lazy.export(
    __name__,
    {
        "bounds.construction": ["construct"],
        "geometry.points": ["PointSet"],
        "geometry.systems.system": ["System"],
        "lab.models": ["Shortening", "shorten"],
        "proofs.certificate": ["Certificate"],
        "proofs.check": ["Verdict", "check"],
        "proofs.result": ["Result"],
        "proofs.verify": ["Verification", "checker_source", "export_proof", "verify"],
        "search.solve": ["solve"],
    },
    modules=["bounds", "constructions", "formats", "geometry", "lab", "plots", "search"],
)
