"""Derivations: flat lists of steps, whose premises are the numbers of earlier steps."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from typing import Any, NamedTuple

from relco.errors import InputError, LimitError
from relco.geometry.descriptions import Form, Listed
from relco.geometry.points import PointSet
from relco.geometry.systems.system import System
from relco.proofs.lemmas import absorption, cyclic, operations, restatement
from relco.proofs.lemmas.claim import Claim, Step, hold, index
from relco.proofs.problem import Rejected
from relco.support import clock
from relco.support.messages import shorten

MAX_STEPS = 1000

#: It is given the points and the rows of an `enumerated` step, and raises if they do not match.
Enumeration = Callable[[PointSet, System], None]


def enumerated(step: Step) -> Claim:
    """A system for a listed set. The caller of `replay` decides that it is one."""
    X, system = Listed(PointSet(step["points"])), System.from_json(step["system"])
    hold(system.dimension == X.dimension and system.within is None, "the rows are not for this set")
    rows: Any = tuple(map(Form.from_row, system.A, system.b))  # type: ignore[arg-type]
    equations: Any = tuple(map(Form.from_row, system.C, system.f))  # type: ignore[arg-type]
    is_tight = system.is_rational and all(any(not row(x) for row in rows) for x in X.points)
    return Claim(X, rows, equations, is_tight)


LEMMAS: dict[str, Callable[..., Claim]] = {
    "enumerated": enumerated,
    "absorb": absorption.absorb,
    "triangular": absorption.triangular,
    "cyclic": cyclic.cyclic,
    "linear-orders": cyclic.linear_orders,
    "restate": restatement.restate,
    "product": operations.product,
    "tight-product": operations.tight_product,
    "prism": operations.prism,
    "join": operations.join,
    "image": operations.image,
}


class Derived(NamedTuple):
    """A claim with the steps that prove it."""

    steps: tuple[Step, ...]
    claim: Claim

    def system(self, source: str) -> System:
        """The rows, as a system that carries the steps."""
        lemmas = ", ".join(dict.fromkeys(step["lemma"] for step in self.steps))
        established = f"proved by a derivation ({lemmas}), with the hypotheses checked exactly"
        return self.claim.system(source=source, established=established, derivation=self.steps)


def apply(lemma: str, *premises: Derived, **arguments: Any) -> Derived:
    """One more step. The arguments are JSON data, as a certificate stores them."""
    steps: list[Step] = []
    last = []
    for premise in premises:
        start = len(steps)
        steps += [{**s, "premises": [start + i for i in s["premises"]]} for s in premise.steps]
        last.append(len(steps) - 1)
    step = {"lemma": lemma, "premises": last, **arguments}
    return Derived((*steps, step), LEMMAS[lemma](step, *(premise.claim for premise in premises)))


def replay(steps: Sequence[Step], enumerate_with: Enumeration | None) -> Claim:
    """The claim of the last step, or `Rejected` with the first step that fails.

    Without `enumerate_with`, the `enumerated` steps are taken on trust.
    """
    hold(steps, "the derivation is empty")
    if len(steps) > MAX_STEPS:
        raise LimitError(f"the derivation has more than {MAX_STEPS:,} steps, which is the limit")
    claims: list[Claim] = []
    used: set[int] = set()
    for number, step in enumerate(steps):
        clock.tick()
        try:
            hold(step["lemma"] in LEMMAS, f"there is no lemma called {shorten(step['lemma'])}")
            premises = [index(i, number) for i in step["premises"]]
            # With a premise that is used twice, a short derivation could describe a huge tree.
            hold(len(used.union(premises)) == len(used) + len(premises), "a premise is used twice")
            used.update(premises)
            claims.append(LEMMAS[step["lemma"]](step, *(claims[i] for i in premises)))
            if step["lemma"] == "enumerated" and enumerate_with is not None:
                enumerate_with(claims[-1].set.listed(), claims[-1].system())
        except LimitError:
            raise
        except (Rejected, InputError) as error:
            raise Rejected(f"step {number} of the derivation fails: {error}") from None
        except (LookupError, TypeError, ValueError, AttributeError):
            raise Rejected(f"step {number} of the derivation is damaged") from None
    return claims[-1]


def states(claim: Claim, system: System) -> bool:
    """Whether the system has the rows and equations of the claim, in any order and scale."""
    own = claim.system()
    parts = [({*zip(s.A, s.b)}, {*zip(s.C, s.f)}) for s in (own, system)]
    return own.dimension == system.dimension and parts[0] == parts[1]
