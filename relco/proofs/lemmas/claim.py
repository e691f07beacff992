"""What a step of a derivation proves, and the helpers that all lemmas share."""

from __future__ import annotations

from collections.abc import Mapping
from typing import Any, NamedTuple

from relco.errors import LimitError
from relco.geometry.descriptions import Description, Form, Product, Solutions
from relco.geometry.descriptions.forms import require_within
from relco.geometry.exact.numbers import MAX_DIGITS, as_integer
from relco.geometry.points import Point
from relco.geometry.systems.system import System, from_rows
from relco.proofs.problem import Rejected
from relco.support.messages import shorten

#: All coefficients of one construction together. It keeps the printed system under 200 MB.
MAX_TOTAL_BITS = 600_000_000

#: JSON data with the keys "lemma" and "premises", and the arguments of that lemma.
Step = Mapping[str, Any]


class Claim(NamedTuple):
    """The lattice points at which all rows are >= 0 and all equations are 0 are exactly the set.

    Attributes:
        is_tight: Whether the rows are integer forms, and one of them is 0 at each point of the set.
    """

    set: Description
    rows: tuple[Form, ...]
    equations: tuple[Form, ...] = ()
    is_tight: bool = False

    def system(self, **labels: Any) -> System:
        """The rows as a `System`, with these keyword arguments."""
        d = self.set.dimension
        rows, equations = ([f.row(d) for f in part] for part in (self.rows, self.equations))
        return from_rows(rows, d, equations, **labels)


def hold(hypothesis: object, fault: str) -> None:
    """Reject the step unless the hypothesis holds."""
    if not hypothesis:
        raise Rejected(fault)


def forms_of(data: Any, d: int) -> list[Form]:
    """A list of forms on Z^d, from JSON data."""
    hold(isinstance(data, list), "a list of forms is expected")
    forms = [Form.from_json(item) for item in data]
    require_within(forms, d, "form")
    return forms


def as_point(data: Any, d: int) -> Point:
    """A point of Z^d, from JSON data."""
    hold(isinstance(data, list) and len(data) == d, f"a point with {d} coordinates is expected")
    return tuple(as_integer(value, "a coordinate") for value in data)


def index(value: Any, size: int) -> int:
    """A place in a list of this size, from JSON data."""
    hold(type(value) is int and 0 <= value < size, f"{shorten(value)} is no place in its list")
    return int(value)


def solutions_of(X: Description) -> Solutions:
    """A set of solutions, or a product of such sets, as one set of solutions."""
    if isinstance(X, Product):
        left, right, d = solutions_of(X.left), solutions_of(X.right), X.left.dimension
        rows = [*left.rows, *(row.shifted(d) for row in right.rows)]
        equations = [*left.equations, *(form.shifted(d) for form in right.equations)]
        return Solutions(left.box + right.box, rows, equations)
    if not isinstance(X, Solutions):
        raise Rejected("the set is not given by rows in a box")
    return X


def refuse_long(longest: int, total: int) -> None:
    """Refuse a system, before it is built, by the bits of its longest and of all coefficients."""
    if longest > 3 * MAX_DIGITS:
        raise LimitError(f"a coefficient would need over {3 * MAX_DIGITS:,} bits, the limit")
    if total > MAX_TOTAL_BITS:
        raise LimitError(f"the coefficients would need over {MAX_TOTAL_BITS:,} bits, the limit")
