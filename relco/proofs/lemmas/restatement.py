"""From one list of rows for a set to another, by propagating the bounds of variables."""

from __future__ import annotations

from collections.abc import Iterable, Sequence

from relco.geometry import descriptions
from relco.geometry.descriptions import Form, Image, Solutions
from relco.geometry.descriptions.forms import Box, combination, sides
from relco.proofs.lemmas.claim import Claim, Step, forms_of, hold, solutions_of
from relco.proofs.lemmas.operations import image
from relco.proofs.problem import Rejected
from relco.support import clock

_Bounds = dict[int, tuple[int, int]]


def restate(step: Step, claim: Claim) -> Claim:
    """The image of the premise, with the `added` rows and the equations of `set`, is `set`.

    A row that is one of those equations is dropped.
    """
    moved, X = image(step, claim), descriptions.from_json(step["set"])
    embedding, S = moved.set, solutions_of(claim.set)
    assert isinstance(embedding, Image)
    if not isinstance(X, Solutions) or X.dimension != embedding.dimension:
        raise Rejected("the set is not given by rows in a box of the same dimension")
    added, forms = forms_of(step["added"], X.dimension), embedding.forms
    flat = _both_ways(X.equations)
    _require_implied(X.box, [*X.rows, *flat], [*_both_ways(embedding.equations), *added])
    # From here on all is in the coordinates of the premise.
    new = [row.after(forms) for row in (*sides(X.box), *X.rows, *flat)]
    old = [*sides(S.box), *S.rows, *_both_ways(S.equations)]
    box = tuple((form.least(X.box), form.greatest(X.box)) for form in embedding.inverse)
    _require_implied(box, new, old)
    _require_implied(S.box, [*old, *(row.after(forms) for row in (*added, *flat))], new)
    rows = [row for row in moved.rows if row not in flat]
    is_tight = claim.is_tight and len(rows) == len(moved.rows)
    return Claim(X, (*rows, *added), (*moved.equations, *X.equations), is_tight)


def _both_ways(equations: Iterable[Form]) -> list[Form]:
    return [form for equation in equations for form in (equation, -equation)]


def _require_implied(box: Box, rows: Sequence[Form], goals: Sequence[Form]) -> None:
    """Reject unless each goal is shown to hold at all integer solutions of the rows in the box."""
    known = set(rows)
    waiting = [goal for goal in goals if goal not in known and goal.least(box) < 0]
    propagation = _Propagation(box, rows if waiting else ())
    while waiting:
        left = [goal for goal in waiting if not propagation.proves(goal)]
        hold(len(left) < len(waiting), "a row is not shown to follow from the others")
        waiting = left


class _Propagation:
    """Propagation on linear rows: a variable loses each value at which a row must fail."""

    def __init__(self, box: Box, rows: Iterable[Form]) -> None:
        self.box = list(box)
        self.rows_of: list[list[Form]] = [[] for _ in box]
        self.units: _Bounds = {}
        rows = sorted((row for row in rows if row.least(box) < 0), key=lambda row: len(row.terms))
        for row in rows:
            for j, _ in row.terms:
                self.rows_of[j].append(row)
        self.is_empty = self._fails(self.units, rows)

    def proves(self, goal: Form) -> bool:
        """Whether "goal <= -1" fails, if need be after trying the values that lower the goal."""
        clock.tick()
        denial, fixed = combination((-1, goal), constant=-1), dict(self.units)
        is_proved = self.is_empty or self._fails(fixed, [], denial)
        for j, a in goal.terms:
            low, high = fixed.get(j, self.box[j])
            if is_proved or high - low != 1:
                continue
            tried, other = (high, low) if a < 0 else (low, high)
            if self._fails(fixed | {j: (tried, tried)}, self.rows_of[j], denial):
                fixed[j] = other, other
                is_proved = self._fails(fixed, self.rows_of[j], denial)
        if is_proved and len(goal.terms) == 1:
            self.is_empty |= self._fails(self.units, [goal])
        return is_proved

    def _fails(self, fixed: _Bounds, rows: Sequence[Form], *always: Form) -> bool:
        """Extend `fixed` by all that these rows force. Return whether some row is violated."""
        box = self.box
        rows = [*always, *rows]

        def slack_of(row: Form) -> int:
            return row.constant + sum([a * fixed.get(j, box[j])[a > 0] for j, a in row.terms])

        while rows:
            clock.tick()
            woken: dict[int, Form] = {}
            # Looking for a violated row first saves most of the work, since that ends the search.
            if any(slack_of(row) < 0 for row in rows):
                return True
            for row in rows:
                if (slack := slack_of(row)) < 0:
                    return True
                for j, a in row.terms:
                    low, high = fixed.get(j, box[j])
                    if abs(a) * (high - low) > slack:
                        fixed[j] = (high - slack // a, high) if a > 0 else (low, low + slack // -a)
                        woken.update((id(other), other) for other in (*always, *self.rows_of[j]))
            rows = list(woken.values())
        return False
