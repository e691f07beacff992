"""The upper bounds of the calculus of constructions, by recursion through a description."""

from __future__ import annotations

from collections.abc import Callable, Iterator
from contextlib import suppress
from functools import partial
from itertools import chain
from math import inf
from typing import NamedTuple

from relco.bounds.bound import OURS, Bound, Quantity, Upper, given
from relco.bounds.invariants import Invariants
from relco.constructions.calculus import steps
from relco.constructions.calculus.plans import plans
from relco.errors import InputError, LimitError
from relco.geometry.descriptions import (
    POINT,
    Description,
    Image,
    Join,
    Listed,
    Product,
    Solutions,
    leaves,
)
from relco.geometry.systems.system import System
from relco.proofs.lemmas.derivation import Derived, apply
from relco.support.arguments import Field

#: From an operand and a field to its shortest known relaxation.
Shortest = Callable[[Invariants, Field], System | None]


class _Found(NamedTuple):
    name: str
    derived: Derived

    @property
    def cost(self) -> tuple[int, int]:
        rows = self.derived.claim.rows
        return len(rows), steps.largest_entry(rows)


def by_calculus(shortest: Shortest, X: Invariants) -> Iterator[Upper]:
    """The shortest derivation for any description of X, and a shorter one with square roots."""
    best: dict[Field, _Found] = {}
    for description in X.descriptions():
        fields: list[Field] = ["rational"]
        operands = (leaf for _, leaf in leaves(description) if isinstance(leaf, Listed))
        if X.max_coefficient is None and any(leaf.dimension >= 5 for leaf in operands):
            fields.append("real")
        for field in fields:
            try:
                found = next(_Calculus(X, field, shortest).derivations(description), None)
            except InputError:
                # The caller has better words for a listed set that is not lattice-convex.
                if description is X.description:
                    raise
                break
            if found is not None and (field not in best or found.cost < best[field].cost):
                best[field] = found
        if (
            "rational" in best
            and best["rational"].cost[0] <= X.dimension + 1
            and description is X.description
        ):
            break
    for field, found in best.items():
        if (
            field == "rational"
            or "rational" not in best
            or found.cost[0] < best["rational"].cost[0]
        ):
            system = found.derived.system(f"{found.name} ({OURS})")
            quantity: Quantity = "rc_Q" if system.is_rational else "rc"
            yield Bound(quantity, len(system), "theorem", found.name, OURS, partial(given, system))


class _Calculus(NamedTuple):
    """The derivations for the parts of X, the best one first, within the bound on the entries."""

    X: Invariants
    field: Field
    shortest: Shortest

    def derivations(self, node: Description) -> Iterator[_Found]:
        limit = self.X.max_coefficient or inf
        return (found for found in self._all(node) if found.cost[1] <= limit)

    def _all(self, node: Description) -> Iterator[_Found]:
        match node:
            case Solutions():
                yield from self._solutions(node)
            case Listed():
                system = self.shortest(self.X.operand(node.points), self.field)
                if system is not None:
                    yield _Found(system.source, steps.enumerated(system, node.points))
            case Image():
                for name, source in self.derivations(node.source):
                    yield _Found(name, steps.image(source, node))
            case Join():
                left = next(self.derivations(node.left), None)
                if left and node.right == POINT:
                    yield _Found("the rows for a pyramid", steps.join(left.derived, None))
                elif left and (right := next(self.derivations(node.right), None)):
                    yield _Found("the rows for a join", steps.join(left.derived, right.derived))
            case Product():
                yield from self._product(node)

    def _solutions(self, node: Solutions) -> Iterator[_Found]:
        refusal = None
        for plan in plans(node, self.X.max_coefficient):
            try:
                yield _Found(plan.name, plan.build())
                refusal = None
            except LimitError as error:
                refusal = refusal or error
        if refusal is not None:
            raise refusal

    def _product(self, node: Product) -> Iterator[_Found]:
        lefts = self.derivations(node.left)
        if (left := next(lefts, None)) is None:
            return
        cube = node.right.dimension
        if node.right == Solutions([(0, 1)] * cube):
            derived = steps.prisms(left.derived, cube, self.X.max_coefficient)
            yield _Found("the rows for a prism", derived)
            return
        rights = self.derivations(node.right)
        if (right := next(rights, None)) is None:
            return
        # Another derivation with as many rows may be tight where the first ones are not.
        pairs = chain(
            [(left, right)],
            ((other, right) for other in _as_short(lefts, left)),
            ((left, other) for other in _as_short(rights, right)),
        )
        for first, second in pairs:
            if (tight := steps.tight_product(first.derived, second.derived)) is not None:
                yield _Found("the tight product", tight)
                break
        yield _Found("the rows of both factors", apply("product", left.derived, right.derived))


def _as_short(others: Iterator[_Found], first: _Found) -> Iterator[_Found]:
    with suppress(LimitError):
        for other in others:
            if other.cost[0] > first.cost[0]:
                return
            yield other
