"""Check a proof of bounds on a relaxation complexity:  python checker.py PROOF

`relco verify CERTIFICATE --export PROOF` writes such a proof, and the page "Certificates and
proofs" of relco's manual specifies it. This file needs Python 3.11 and nothing else. It computes
with integers and fractions only, and it does not search: the proof supplies every choice.

Exit status: 0 valid, 1 not valid, 2 bad input, 3 undecided.

A row (a, b) is the inequality a.x <= b with integer entries. It is valid if it holds on X, and
it cuts off the points that violate it.
"""

import json
import re
import sys
from bisect import bisect_left
from collections import Counter, defaultdict
from collections.abc import Callable, Collection, Iterable, Iterator, Sequence
from contextvars import ContextVar
from fractions import Fraction
from functools import cache, partial, reduce
from itertools import accumulate, chain, combinations, compress, count, product, starmap
from math import ceil, comb, factorial, gcd, isqrt, lcm
from operator import and_, ge, gt, mul, or_
from typing import Any, NamedTuple

MAX_BYTES = 2**28
MAX_ENTRIES = 25_000_000  # in any table that the checker builds for itself
MAX_BITS = 20
TICK: ContextVar[Callable[[], None]] = ContextVar("tick", default=lambda: None)
PAPER = "Averkov, Hojny and Schymura"
CITED, OURS = "Averkov and Schymura", "relco's manual (unrefereed)"

Point = tuple[int, ...]
Row = tuple[Point, int]


class Invalid(Exception):
    """The proof does not prove its claim."""


class BadInput(Exception):
    """The input is no proof, or is too large."""


class Undecided(Exception):
    """The claim is of a kind that this file cannot check."""


def tick() -> None:
    TICK.get()()


def require(condition: object, fault: str) -> None:
    if not condition:
        raise Invalid(fault)


def limit(size: int, what: str, most: int = MAX_ENTRIES) -> None:
    if size > most:
        raise BadInput(f"the proof is too large: the limit on {what} is {most:,}")


# Every value from the file passes one of these, so no float, boolean or negative index gets in.


def items(value: Any) -> list[Any]:
    require(type(value) is list, "a list is expected")
    return list(value)


def integer(value: Any, least: int | None = None) -> int:
    require(type(value) is int, "an integer is expected")
    require(least is None or value >= least, f"an integer of at least {least} is expected")
    return int(value)


def integers(value: Any) -> list[int]:
    return [integer(item, 0) for item in items(value)]


def rational(value: Any) -> Fraction:
    if type(value) is not str:
        return Fraction(integer(value))
    limit(max(map(len, value.split("/"))), "the digits of a number", 4000)
    require(re.fullmatch(r"-?[0-9]+(/[0-9]+)?", value), "a rational number is written p or p/q")
    return Fraction(*map(int, value.split("/")))


def rows_of(data: Any, d: int) -> list[Row]:
    """The rows of A x <= b, each multiplied by the least common denominator of its entries."""
    rows = []
    for a, b in zip(items(data["A"]), items(data["b"]), strict=True):
        values = [*map(rational, items(a)), rational(b)]
        scale = lcm(*(value.denominator for value in values))
        *a, b = (value.numerator * scale // value.denominator for value in values)
        require(len(a) == d, "a point has the wrong dimension")
        rows.append((tuple(a), b))
    return rows


def check_form(system: Any, d: int, is_real: bool) -> None:
    """The keys of a system that are no part of the claim, and whether it has square roots."""
    if integer(system.get("version", 1), 1) > 1:
        raise BadInput("this checker reads systems of format version 1")
    require(system.get("dimension") in (None, d), "the system has the wrong dimension")
    for key in ("names", "objective", "bounds"):
        require(system.get(key) is None or len(items(system[key])) == d, f"the {key} are damaged")
    names = system.get("names") or []
    require(len({name for name in names if name and type(name) is str}) == len(names), "bad names")
    term = r"([0-9]+\*)?(sqrt\([0-9]+\)|[0-9]+)(/[0-9]+)?"
    for part in (system, system.get("equations") or {"A": [], "b": []}):
        for value in chain(*part["A"], part["b"]):
            if "sqrt" in str(value) and re.fullmatch(f"-?{term}( [-+] {term})*", value):
                require(is_real, "the system has irrational coefficients")
                raise Undecided("it cannot compute with square roots")


def weighted(data: Any) -> list[tuple[int, int]]:
    """Pairs of a point's number and a weight."""
    return list(zip(integers(data["points"]), integers(data["weights"]), strict=True))


# Linear algebra


def dot(a: Iterable[int], b: Iterable[int]) -> int:
    return sum(map(mul, a, b))


def minus(a: Point, b: Point) -> Point:
    return tuple(s - t for s, t in zip(a, b))


def opposite(row: Row) -> Row:
    return tuple(-value for value in row[0]), -row[1]


def orthogonal(basis: list[Point], vectors: Iterable[Point]) -> list[Point]:
    """A basis of the part of span(basis) that is orthogonal to the vectors, by elimination."""
    for vector in vectors:
        pairs = [(dot(vector, u), u) for u in basis]
        if pivot := next((pair for pair in pairs if pair[0]), None):
            pairs.remove(pivot)
            rest = [[pivot[0] * p - t * q for p, q in zip(u, pivot[1])] for t, u in pairs]
            basis = [tuple(v // common for v in u) for u in rest for common in [gcd(*u)]]
    return basis


def cut_off(points: Collection[Point], rows: Sequence[Row]) -> list[bool]:
    """For each point, whether some row cuts it off.

    One long integer holds a lane of `width` bytes for each point, so that a row is evaluated at
    all points at once. A lane gets 2^top + a.x - b - 1, whose top bit is set if a.x > b.
    """
    size = max((abs(value) for point in points for value in point), default=0)
    most = max((sum(map(abs, a)) * size + abs(b) + 1 for a, b in rows), default=0)
    width = max(most, size).bit_length() // 8 + 1
    limit(sum(map(len, points)) * width, "the bytes that evaluating rows takes", MAX_BYTES)

    def pack(values: Iterable[int]) -> int:
        return int.from_bytes(b"".join(value.to_bytes(width) for value in values))

    ones, top, found = pack([1] * len(points)), 8 * width - 1, 0
    columns = [pack(value + size for value in column) - size * ones for column in zip(*points)]
    for a, b in rows:
        found |= dot(a, columns) + (2**top - b - 1) * ones
    return [byte >= 128 for byte in found.to_bytes(width * len(points))[::width]]


# The cube {0,1}^n. A vertex is the integer with its bits, and a table has bit v set for vertex v.


def vertices(table: int) -> set[int]:
    return {match.start() for match in re.finditer("1", f"{table:b}"[::-1])}


class Cube:
    """X and Y within {0,1}^n, as tables."""

    def __init__(self, X: set[Point], Y: set[Point], n: int) -> None:
        require(all(map({0, 1}.issuperset, X | Y)), "X and Y must lie in {0,1}^n")
        limit(n, "the dimension of the cube", MAX_BITS)
        self.n, self.all, places = n, 2**2**n - 1, [2**i for i in reversed(range(n))]
        self.X, self.Y = (self.table({dot(p, places) for p in part}) for part in (X, Y))
        self.zeros = [int(("0" * 2**i + "1" * 2**i) * 2 ** (n - i - 1), 2) for i in range(n)]

    def table(self, chosen: set[int]) -> int:
        return int("".join("01"[v in chosen] for v in reversed(range(2**self.n))), 2)

    def step(self, table: int, centre: int, i: int) -> int:
        """The vertices that lie one step further from the centre, along axis i."""
        zeros = self.zeros[i]
        return table >> (1 << i) & zeros if centre >> i & 1 else (table & zeros) << (1 << i)

    def behind(self, table: int, centre: int) -> int:
        """The vertices v such that the subcube between the centre and v meets the table."""
        for i in range(self.n):
            table |= self.step(table, centre, i)
        return table


class Problem:
    """The quantity that is bounded. Each combination of keys has a meaning, or is refused."""

    def __init__(self, data: Any) -> None:
        keys = {"points", "against", "epsilon", "field", "hull", "monotone", "max_coefficient"}
        require(keys.issuperset(set(data) - {"box", "game"}), "the problem has an unknown key")
        self.d = integer(len(data["points"][0]), 1)
        limit(self.d, "the dimension", 2000)
        self.X, self.Y = set(self.points(data["points"])), None
        self.binary = all(map({0, 1}.issuperset, self.X))
        if data["against"] == "binary":
            require(self.binary, "X must lie in {0,1}^n")
            limit(self.d, "the dimension of the cube", MAX_BITS)
            self.Y = set(product((0, 1), repeat=self.d)) - self.X
        elif data["against"] is not None:
            self.Y = set(self.points(data["against"]))
            require(self.X.isdisjoint(self.Y), "a point is in both X and Y")
        self.box = [] if "box" not in data else rows_of(data["box"], self.d)
        inside = self.box and self.Y is not None and not any(cut_off(self.X | self.Y, self.box))
        require("box" not in data or (inside and not data["hull"]), "X and Y must lie in the box")
        self.epsilon = None if data["epsilon"] is None else rational(data["epsilon"])
        C = self.C = data.get("max_coefficient")
        hull, self.monotone, field = data["hull"], data["monotone"], data["field"]
        require(type(hull) is type(self.monotone) is bool, "hull and monotone are true or false")
        require(field in ("rational", "real"), "the field is rational or real")
        require(self.epsilon is None or self.epsilon > 0, "epsilon must be positive")
        # A set of 0/1 points is lattice-convex, so its hull has no further points.
        self.hull, self.rational = hull and not self.binary, field == "rational"
        if C is not None:
            integer(C, 1)
            require(self.rational and not self.epsilon, "bounded rows are rational, with no margin")
        self.game = data.get("game")
        if self.monotone or "game" in data:
            require(self.Y is not None and not self.epsilon and not hull, "this is no simple game")
        if "game" in data:  # X and Y are only the coalitions that the lower bound needs.
            require(self.monotone and not self.box, "this is no simple game")
            for x in self.X.union(self.Y or ()):
                wins = outcome(self.game, partial(meets, x), 1)
                require(
                    {0, 1} >= set(x) and wins == (x in self.X), "a coalition is on the wrong side"
                )
        elif self.monotone:
            cube = self.cube()
            winning, losing = cube.behind(cube.X, 0), cube.behind(cube.Y, 2**self.d - 1)
            require(winning ^ losing == cube.all, "a coalition must either win or lose")
        self.free_equations = self.Y is None and not self.epsilon
        self.axes = [tuple(int(i == j) for j in range(self.d)) for i in range(self.d)]
        self.origin = min(self.X)
        self.normals = orthogonal(self.axes, (minus(x, self.origin) for x in self.X))
        self.k = self.d - len(self.normals)  # dim X
        sets = "X" if self.Y is None else "X, Y"
        name = "rc_eps" if self.epsilon else "rc_Q" if self.Y is None and self.rational else "rc"
        self.name = "dimension" if self.monotone else f"{name}({sets})"
        if C:
            self.name = f"dimension(|A| <= {C})" if self.monotone else f"rc({sets}; |A| <= {C})"

    def points(self, data: Any) -> list[Point]:
        points = [tuple(items(point)) for point in items(data)]
        require(all(len(point) == self.d for point in points), "a point has the wrong dimension")
        require(all(type(v) is int for point in points for v in point), "a point is not integral")
        return points

    def cube(self) -> Cube:
        require(self.Y is not None, "the evidence needs a finite Y")
        return Cube(self.X, self.Y or set(), self.d)

    def mean(self, points: Any, weights: Any, among: Collection[Point]) -> tuple[Point, int]:
        """A convex combination of some points `among` the given ones, as (numerators, divisor)."""
        points, weights = self.points(points), list(map(rational, items(weights)))
        require(all(point in among for point in points), "a mean uses a point that it may not")
        scale = lcm(*(weight.denominator for weight in weights))
        whole = [w.numerator * scale // w.denominator for w, _ in zip(weights, points, strict=True)]
        require(sum(whole) == scale and min(whole) >= 0, "a mean is not a convex combination")
        return tuple(dot(whole, column) for column in zip(*points)), scale

    def in_affine_hull(self, point: Point) -> bool:
        return not any(dot(a, minus(point, self.origin)) for a in self.normals)

    def require_outside(self, points: Sequence[Point], lower: Any) -> None:
        """Every system that the problem counts has to cut off these points by an inequality."""
        if self.Y is not None:
            require(self.Y.issuperset(points), "a point is not in Y")
        require(self.X.isdisjoint(points), "a point of X need not be cut off")
        if self.free_equations:
            require(all(map(self.in_affine_hull, points)), "an equation can cut off a point")
        if self.hull and self.Y is None:
            rows = rows_of(lower["separators"], self.d)
            require(not any(cut_off(self.X, rows)), "a separator is not valid")
            require(all(cut_off(points, rows)), "a point is not shown to be outside conv(X)")


# The upper bound


def check_system(p: Problem, data: Any, C: int | None) -> int:
    """The number of inequalities in a system that is a relaxation."""
    check_form(system := data["system"], p.d, not (p.rational or p.epsilon or p.monotone))
    rows, equations = (
        rows_of(system, p.d),
        rows_of(system.get("equations") or {"A": [], "b": []}, p.d),
    )
    require(integer(data["bound"]) == len(rows), "the bound is not the number of inequalities")
    require(system.get("within") is None, "the system is a relaxation only within a range")
    require(p.free_equations or not equations, "equations are not free here")
    require(not p.monotone or all(max(a) <= 0 for a, _ in rows), "a weight is negative")
    require(not C or all(max(map(abs, a)) <= C for a, _ in rows), "a coefficient is too large")
    rows += [*equations, *map(opposite, equations)]
    require(not any(cut_off(p.X, rows)), "the system cuts off a point of X")
    if p.epsilon:  # Only a point with a.y >= b + epsilon * max|a_j| counts as cut off.
        rows = [(a, b + max(0, ceil(p.epsilon * max(map(abs, a))) - 1)) for a, b in rows]
    if p.game:
        check_game(p.game, rows, p.d)
    elif p.box:  # Y is the rest of the box, and lists only the points that the lower bound needs.
        check_tree(p, rows + p.box, data["tree"], list(p.X))
    elif p.Y is not None:
        require(all(cut_off(p.Y, rows)), "the system does not cut off all of Y")
    elif p.hull and "facets" in data:
        facets = rows_of(data["facets"], p.d)
        check_facets(p, facets)
        for facet, tree in zip(facets, items(data["trees"]), strict=True):
            check_tree(p, [*rows, opposite((facet[0], facet[1] + 1))], tree, [])
    else:
        inside = list(p.X)
        for item in items(data["hull_points"]) if p.hull else ():
            total, scale = p.mean(item["points"], item["weights"], p.X)
            require(all(value % scale == 0 for value in total), "a hull point is not integral")
            inside.append(tuple(value // scale for value in total))
        check_tree(p, rows, data["tree"], inside)
    return int(data["bound"])


def outcome(game: Any, met: Callable[[int, Point], int], everything: int) -> int:
    """A formula of weighted rules, where `met` gives a set of bits for a quota and weights."""
    if "quota" in game:
        return met(integer(game["quota"]), tuple(game["weights"]))
    ((kind, parts),) = game.items()
    values = [outcome(part, met, everything) for part in parts]
    return int(reduce({"all": and_, "any": or_}[kind], values, everything * (kind == "all")))


def meets(x: Point, quota: int, weights: Point) -> int:
    require(len(integers(list(weights))) == len(x), "a rule has the wrong number of weights")
    return dot(weights, x) >= quota


def check_game(game: Any, rows: list[Row], n: int) -> None:
    """The rows have the winning coalitions. For each choice among the first players, all choices
    among the last ones are compared at once, as the bits of one integer."""
    limit(n, "the number of players", 32)
    split = n - min(n // 2, 13)
    limit(len(rows) * 4 ** (n - split), "the bits of the tables", 2**33)

    @cache
    def table(weights: Point) -> tuple[list[int], list[int], list[int]]:
        heads, tails = (reduce(lambda sums, w: sums + [s + w for s in sums], part, [0])
                        for part in (weights[:split], weights[split:]))  # fmt: skip
        order = sorted(range(len(tails)), key=tails.__getitem__, reverse=True)
        return heads, sorted(tails), [*accumulate((1 << i for i in order), or_, initial=0)][::-1]

    def met(head: int, quota: int, weights: Point) -> int:
        heads, tails, enough = table(weights)
        return enough[bisect_left(tails, quota - heads[head])]

    system = {"all": [{"quota": -b, "weights": [-v for v in a]} for a, b in rows]}
    for head in range(2**split):
        tick()
        both = {outcome(g, partial(met, head), (1 << 2 ** (n - split)) - 1) for g in (game, system)}
        require(len(both) == 1, "the rules differ from the game on some coalition")


def check_tree(p: Problem, system: list[Row], tree: Any, allowed: list[Point]) -> None:
    """Every integer solution of the system is one of the allowed points.

    A node bounds an integer form c.x from both sides by Farkas multipliers, and has a child for
    each integer value in between. The equations on a path of length d leave a single point.
    """
    nodes = iter(items(tree))

    def maximum(c: Point, proof: Any, rows: list[Row]) -> int:
        scale, terms = integer(proof[0], 1), [(integer(w, 0), integer(i, 0)) for i, w in proof[1]]
        left = [sum(w * rows[i][0][j] for w, i in terms) for j in range(p.d)]
        require(left == [scale * value for value in c], "some Farkas multipliers are wrong")
        return sum(w * rows[i][1] for w, i in terms) // scale

    def visit(rows: list[Row], directions: list[Point], points: list[Point]) -> None:
        tick()
        if not directions:
            require(points, "the tree ends at a point that is not in X")
            return
        form, below, above = next(nodes)
        (c,) = p.points([form])
        low, high = -maximum(opposite((c, 0))[0], below, rows), maximum(c, above, rows)
        rest, levels = orthogonal(directions, [c]), defaultdict(list)
        require(len(rest) < len(directions), "a node branches on a form that is fixed")
        for point in points:
            levels[dot(c, point)].append(point)
        for level in range(low, high + 1):
            visit([*rows, (c, level), opposite((c, level))], rest, levels[level])

    visit(system, p.axes, allowed)


def check_facets(p: Problem, rows: list[Row]) -> None:
    """The rows describe conv(X): they fix its affine hull, and no facet is missing.

    Every ridge lies in two facets, and the facets are connected through the ridges. So a list of
    facets is complete if it is not empty and has both facets of each ridge that it has at all.
    A face is the bit set of its points. Chains of k + 1 steps show that no dimension is skipped.
    """
    limit(len(rows) * len(p.X), "the incidences of facets")
    require(not any(cut_off(p.X, rows)), "a facet is not valid")
    tight = [sum(1 << i for i, x in enumerate(p.X) if dot(a, x) == b) for a, b in rows]
    equations = [a for a, _ in set(rows).intersection(map(opposite, rows))]
    require(len(orthogonal(p.axes, equations)) == p.k, "an equation of conv(X) is missing")

    @cache
    def facets_of(face: int, dimension: int) -> list[int]:
        tick()
        limit(facets_of.cache_info().misses * len(rows), "the incidences of faces")
        if dimension < 0:
            return []
        parts = {0, *(face & other for other in tight)} - {face}
        found = [f for f in parts if not any(f != g and f & g == f for g in parts)]
        ridges = Counter(ridge for f in found for ridge in facets_of(f, dimension - 1))
        require(found and set(ridges.values()) <= {2}, "a facet of conv(X) is missing")
        return found

    facets_of(2 ** len(p.X) - 1, p.k)


# Lower bounds. Each function confirms that `bound` inequalities are needed.


def check_conflict(p: Problem, conflict: Any, members: set[Point]) -> None:
    """No valid row cuts off all of these points.

    Such a row has a.gap > 0, where gap is a mean of the points minus a mean of points of X. With
    integer a, a.gap >= 1. With a margin, and max|a_j| = 1, a.gap >= epsilon.
    """
    size = p.C or 1
    boxes = [[(-size, 0 if p.monotone else size)] * p.d]
    for step in items(conflict["cases"]) if p.C and "cases" in conflict else [conflict]:
        box = boxes.pop()
        if type(step) is list:  # The cases a_j <= v and a_j > v.
            j, v = integer(step[0], 0), integer(step[1])
            boxes += [[*box[:j], s, *box[j + 1 :]] for s in ((v + 1, box[j][1]), (box[j][0], v))]
            continue
        y, s = p.mean(step["points"], step["weights"], members)
        x, t = p.mean(step["x_points"], step["x_weights"], p.X)
        gap = [t * a - s * b for a, b in zip(y, x)]
        most = sum(max(low * value, high * value) for (low, high), value in zip(box, gap))
        needed = 1 if p.C else p.epsilon or 0
        require(most <= 0 or most < needed * s * t, "the witness of a conflict is wrong")
    require(not boxes, "a case of a conflict is missing")


def check_conflicts(p: Problem, lower: Any, bound: int) -> None:
    """Colour each point by a row that cuts it off. With bound - 1 colours that is impossible."""
    clique = p.points(lower["hiding_set"])
    conflicts = [frozenset(p.points(item["points"])) for item in items(lower["conflicts"])]
    points = sorted(set(clique).union(*conflicts))
    p.require_outside(points, lower)
    for item, conflict in zip(lower["conflicts"], conflicts):
        tick()
        check_conflict(p, item, set(conflict))
    pairs = {conflict for conflict in conflicts if len(conflict) == 2}
    require(all(frozenset(pair) in pairs for pair in combinations(clique, 2)), "no hiding set")
    require(bound <= len(points), "the bound exceeds the number of points")
    if bound <= max(1, len(clique)):
        return
    k, order = bound - 1, p.points(lower["order"])
    limit(k * (len(points) + sum(map(len, conflicts)) + len(order) ** 2), "literals")
    first = {point: k * i + 1 for i, point in enumerate(points)}  # its variable for colour 0
    clauses = [{first[y] + c for c in range(k)} for y in points]
    clauses += [{-first[y] - c for y in conflict} for conflict in conflicts for c in range(k)]
    # Colours can be renamed: the hiding set has the first, and the others appear along `order`.
    clauses += [{first[y] + c} for c, y in enumerate(clique)]
    for i, y in enumerate(order):
        for c in range(len(clique) + 1, k):
            clauses.append({-first[y] - c, *(first[earlier] + c - 1 for earlier in order[:i])})
    # Each new clause follows by unit propagation through the earlier ones that it names (LRAT).
    for literals, hints in items(lower["refutation"]):
        tick()
        false, left = set(map(integer, items(literals))), {0}
        for hint in integers(hints):
            left = clauses[hint] - false
            require(len(left) <= 1, "a step of the refutation is no unit propagation")
            if not left:
                break
            false.add(-min(left))
        require(not left, "a step of the refutation reaches no contradiction")
        clauses.append(set(literals))
    require(not clauses[-1], "the refutation does not end in the empty clause")


def check_winding(p: Problem, lower: Any, bound: int) -> None:
    """The rows that cut off y are parallel to a direction strictly between y - u and v - y.

    If these arcs follow one another q times round the circle, a row cuts off at most q points.
    """
    views = [p.points(view) for view in items(lower["views"])]
    i, j = integers(lower["axes"])
    p.require_outside([y for y, _, _ in views], lower)
    require(p.k == 2 and views, "a winding needs a set of dimension 2, and a point")
    ends = []
    for y, u, v in views:
        require(u in p.X and v in p.X and p.in_affine_hull(y), "a view is not one of X")
        ends += [(y[i] - u[i], y[j] - u[j]), (v[i] - y[i], v[j] - y[j])]
        require(ends[-2][0] * ends[-1][1] > ends[-2][1] * ends[-1][0], "an arc is not positive")
    # This key grows with the angle, from 0 up to 360 degrees.
    keys = [(1, Fraction(s, abs(s) + abs(t))) if (t, s) < (0, 0) else
            (0, Fraction(-s, abs(s) + abs(t))) for s, t in ends]  # fmt: skip
    turns = sum(map(gt, keys, [*keys[1:], keys[0]]))
    require(bound <= ceil(Fraction(len(views), turns)), "the winding shows a smaller bound")


def check_trades(p: Problem, lower: Any, bound: int) -> None:
    """Every two of the points have the same sum as two points at which all valid rows hold."""
    cube, points = p.cube(), integers(lower["points"])
    inside = vertices(cube.behind(cube.X, 0) if p.monotone else cube.X)
    require(vertices(cube.Y).issuperset(points), "a point is not in Y")
    require(bound <= len(points), "the bound exceeds the number of points")
    for i, (y, partners) in enumerate(zip(points, items(lower["partners"]), strict=True)):
        tick()
        for z, x in zip(points[:i], integers(partners), strict=True):
            require(not (x ^ y) & (x ^ z) and {x, x ^ y ^ z} <= inside, "two points do not trade")


class Leaf(NamedTuple):
    """A case in which the rows left cannot cut off all the weight if none exceeds the capacity."""

    weights: dict[int, int]
    bonuses: list[tuple[set[int], int]]  # weights for cutting off the whole of a set
    capacity: int
    meets: list[set[int]]  # each row cuts off a point of each of these sets
    forbidden: list[set[int]]  # no row cuts off the whole of one of these


def leaves(steps: Any, points: set[int], bound: int) -> Iterator[Leaf]:
    """The leaves of a tree of cases about bound - 1 rows that cut off all the points."""
    stack: list[Any] = [(points, bound - 1, [], [], [])]
    limit(len(items(steps)) * (len(points) + len(steps)), "the points of all cases")
    for step in steps:
        left, rows, meets, required, forbidden = stack.pop()
        if "split" in step:  # Some row cuts off nothing else that is left, or no row does.
            rest = left.difference(integers(step["split"]))
            stack.append((left, rows, [*meets, rest], required, forbidden))
            stack.append((rest, rows - 1, meets, [], forbidden))
        elif "together" in step:  # Some row cuts off all of these points, or no row does.
            together = set(integers(step["together"]))
            stack.append((left, rows, meets, required, [*forbidden, together]))
            stack.append((left, rows, meets, [*required, together], forbidden))
        else:
            weights = dict(weighted(step))
            bonuses = list(zip(required, integers(step.get("bonuses", []))))
            total = sum(weights.values()) + sum(bonus for _, bonus in bonuses)
            require(total and left.issuperset(weights), "a case needs weights on points left")
            if rows > 0:
                yield Leaf(weights, bonuses, (total - 1) // rows, meets, forbidden)
    require(not stack, "a case is missing")


def check_covering(p: Problem, lower: Any, bound: int) -> None:
    """At no leaf does a row exceed the capacity, whichever vertex it violates most (its centre)."""
    cube, obstacles = p.cube(), defaultdict(list)
    X, cases = vertices(cube.X), list(leaves(lower["steps"], vertices(cube.Y), bound))
    centres = {0} if p.monotone else vertices(cube.all ^ cube.X)
    limit(len(centres) * (2**p.d + 1000 * len(cases)), "the work on all stars", 2**34)
    for item in items(lower["obstacles"]):  # No row with this centre cuts off all of the ys.
        centre, ys, xs = integer(item["centre"], 0), weighted(item["y"]), weighted(item["x"])
        signed = ys + [(x, -weight) for x, weight in xs]
        gaps = [sum(w for v, w in signed if (v ^ centre) >> i & 1) for i in range(p.d)]
        require(X.issuperset(dict(xs)), "an obstacle uses a point that is not in X")
        balanced = sum(w for _, w in ys) == sum(w for _, w in xs) > 0
        require(balanced and min(gaps) >= 0, "the witness of an obstacle is wrong")
        obstacles[centre].append(set(dict(ys)))
    trees = {(integer(centre), integer(case)): tree for centre, case, tree in lower["stars"]}
    named = [set(c.weights).union(*c.meets, *(part for part, _ in c.bonuses)) for c in cases]
    for centre in centres:
        tick()
        star = Star(cube, centre)
        # A bit that no nearest point of X uses may as well weigh 0, and then be 0 in the centre.
        if not centre & ~reduce(or_, star.nearest):
            for i, leaf in enumerate(cases):
                star.check(trees.get((centre, i), [[]]), leaf, named[i], obstacles[centre])


class Star:
    """The vertices that a valid row with this centre can cut off: those not behind X.

    Such a row says that the bits in which a vertex differs from the centre weigh at least some
    quota, with weights that are not negative.
    """

    def __init__(self, cube: Cube, centre: int) -> None:
        behind = cube.behind(cube.X, centre)
        further = reduce(or_, (cube.step(behind, centre, i) for i in range(cube.n)))
        self.centre, self.points = centre, vertices(cube.all ^ behind)
        self.nearest = [x ^ centre for x in vertices(behind ^ further)]
        self.trade = cache(self._trade)

    def _trade(self, y: int, z: int) -> bool:
        """Whether y + z is the sum of two vertices outside the star, so no row cuts off both."""
        either, both = (y ^ self.centre) | (z ^ self.centre), (y ^ self.centre) & (z ^ self.centre)
        partners = ((either ^ x | both) ^ self.centre for x in self.nearest if x & either == x)
        return not self.points.issuperset(partners)

    def implies(self, cut: Iterable[int], z: int) -> bool:
        """Whether a row that cuts off these points cuts off z, since one of them is behind z."""
        return any(not (z ^ self.centre) & (y ^ z) for y in cut)

    def check(self, tree: Any, leaf: Leaf, named: set[int], obstacles: list[set[int]]) -> None:
        """Branch on whether the row cuts off a point, until what it may cut off is too light."""
        never = [points for points in (*obstacles, *leaf.forbidden) if points <= self.points]

        def impossible(*cut: int) -> bool:
            return any(all(self.implies(cut, z) for z in points) for points in never)

        def apart(y: int, z: int) -> bool:
            return self.trade(y, z) or impossible(y, z)

        stack: list[tuple[list[int], set[int]]] = [([], named & self.points)]
        for step in items(tree):
            cut, may = stack.pop()
            if type(step) is int:
                stack.append((cut, {y for y in may if not self.implies([y], step)}))
                stack.append(([*cut, step], {y for y in may if not apart(y, step)}))
            elif not impossible(*cut) and not any(map(may.isdisjoint, leaf.meets)):
                rest = Counter({y: leaf.weights.get(y, 0) for y in may})
                for points, bonus in leaf.bonuses:
                    rest[min(points)] += bonus * (points <= may)
                total = 0  # A row cuts off at most one point of a group, so one price serves all.
                for price, group in items(step):
                    require(
                        all(starmap(apart, combinations(integers(group), 2))), "a group is wrong"
                    )
                    total += integer(price, 0)
                    rest.subtract(dict.fromkeys(group, price))
                require(total + (+rest).total() <= leaf.capacity, "a row may be too heavy")
        require(not stack, "a case of a star is missing")


def check_listed_rows(p: Problem, lower: Any, bound: int) -> None:
    """As for a covering, but through all rows with coefficients of size at most C."""
    require(p.C, "the evidence needs a largest coefficient")
    points, entries = p.points(lower["points"]), range(-p.C, 1 if p.monotone else p.C + 1)
    p.require_outside(points, lower)
    limit(len(entries) ** p.d * (len(p.X) + len(points)), "values of rows", 6 * MAX_ENTRIES)
    limit(len(entries) ** p.d, "rows", 2_000_000)

    def values(point: Point) -> list[int]:
        """a.point for every a."""
        tick()
        return reduce(lambda sums, v: [s + v * a for a in entries for s in sums], point, [0])

    sides = reduce(lambda most, x: list(map(max, most, values(x))), p.X, values(p.origin))
    patterns = set(map(bytes, zip(*(bytes(map(gt, values(y), sides)) for y in points))))
    cuts = [{i for i, is_cut in enumerate(pattern) if is_cut} for pattern in patterns]
    for leaf in leaves(lower["steps"], set(range(len(points))), bound):
        tick()
        heavy = (cut for cut in cuts if sum(leaf.weights.get(i, 0) for i in cut) > leaf.capacity)
        excused = all(any(map(cut.isdisjoint, leaf.meets)) for cut in heavy)
        require(excused and not leaf.bonuses, "a row is too heavy")


# Theorems. Their hypotheses are checked here, and their proofs are in the literature.


def is_interior(p: Problem, lower: Any) -> bool:
    """Whether a lattice point is a mean, with positive weights, of points that span aff(X)."""
    points, weights = lower["x_points"], lower["x_weights"]
    total, scale = p.mean(points, weights, p.X)
    spokes = [minus(x, tuple(points[0])) for x, w in zip(points, weights) if rational(w)]
    spans = rational(weights[0]) > 0 and len(orthogonal(p.axes, spokes)) == p.d - p.k
    return spans and total == tuple(scale * value for value in p.points([lower["point"]])[0])


def spans_permutahedron(p: Problem) -> bool:
    least = list(accumulate(range(1, p.d + 1)))
    sums = [list(accumulate(sorted(x))) for x in p.X]
    inside = all(s[-1] == least[-1] and all(map(ge, s, least)) for s in sums)
    return p.d >= 2 and inside and sums.count(least) == factorial(p.d)


def has_all_subgraphs(p: Problem, name: str) -> int:
    """n if X is all tours, or all spanning trees, of the complete graph on n nodes. Otherwise 0."""
    n = isqrt(2 * p.d) + 1
    for edges in (list(compress(combinations(range(n), 2), x)) for x in p.X):
        degrees, reached = Counter(node for edge in edges for node in edge), {0}
        for _ in range(n):
            reached.update(*(edge for edge in edges if not reached.isdisjoint(edge)))
        fits = set(degrees.values()) == {2} if name == "tours" else len(edges) == n - 1
        if not fits or len(reached) < n:
            return 0
    size = factorial(n - 1) // 2 if name == "tours" else n ** (n - 2)
    return n * (p.binary and p.d == comb(n, 2) and len(p.X) == size and n >= 3 + (name == "tours"))


def flat_rows(k: int, least: int) -> int:
    """The least r with g(r) > k, for g as in the manual's page on flat rows."""
    r, g = 1, 1
    while g <= k:
        r, old, new = r + 1, max(r, least) if r > 1 else 2, max(r + 1, least)
        g = r + r * g * next(b for b in count() if old**b >= (new - 1) * (old - 1) ** b)
    return r if k else 0


def by_dimension(k: int, is_rational: bool, lower: Any) -> tuple[int, str]:
    """The bound that a theorem gives for every set of dimension k or more, and that in words."""
    full = k + 1 if k else 0
    match lower["kind"], lower["name"]:
        case "theorem", "dimension":
            return (
                full * is_rational,
                "a bounded polyhedron needs one inequality more than its dimension",
            )
        case "theorem", "low-dimension":
            return full * (k <= 4), f"rc = rc_Q up to dimension 4, {CITED}"
        case "growth", "section":
            return 5 * (k >= 4), f"rc >= 5 from dimension 4 on, {CITED}"
        case "growth", "logarithm":
            value = next(m for m in range(k + 2) if k < 4 or k**2**m > 2**k)
            return value, f"rc > log2 dim - log2 log2 dim, {CITED}, Theorem 1.2"
        case "growth", "antichain":
            value = next(r for r in count(1) if r * comb(r - 1, (r - 1) // 2) > k)
            return value * (k >= 4), f"the antichain bound, {OURS}"
        case "flat-rows", "any-set":
            return flat_rows(k, 3), f"flat rows, {OURS}"
    raise Invalid("there is no such theorem")


def theorem(p: Problem, lower: Any) -> tuple[int, str]:
    """The bound that a theorem gives, or 0 if a hypothesis fails, and the theorem in words."""
    k, d, size, parities = p.k, p.d, len(p.X), {tuple(v % 2 for v in x) for x in p.X}
    full = k + 1 if k else 0
    match lower["kind"], lower["name"]:
        case "theorem", "dimension" if p.epsilon:
            return by_dimension(d, True, lower)
        case "theorem", "parity-complete":
            return full * (len(parities) == 2**k), f"rc = rc_Q if X is parity-complete, {CITED}"
        case "theorem", "interior-point":
            return full * is_interior(p, lower), f"rc = rc_Q if X has an interior point, {CITED}"
        case "growth", "de-bruijn":
            value = next(m for m in range(k + 1) if k <= 2**2**m)
            holds = k >= 4 and size == k + 1 and not p.hull
            return value * holds, f"{PAPER}, Theorem 13"
        case "hiding-family", "parity":
            holds = p.binary and d >= 3 and len({sum(x) % 2 for x in p.X}) == 1
            return size * (holds and size == 2 ** (d - 1)), "the other parity is a hiding set"
        case "hiding-family", "permutahedron":
            return comb(d, d // 2) * spans_permutahedron(p), "the permutahedron's hiding set"
        case "hiding-family", "tours":
            return 2 ** (has_all_subgraphs(p, "tours") // 2) // 2, f"a hiding set of tours, {OURS}"
        case "hiding-family", "spanning-trees":
            n = has_all_subgraphs(p, "spanning-trees")
            return comb(n, n // 2 + 1), f"a hiding set of spanning trees, {OURS}"
        case "flat-rows", "simplex":
            return flat_rows(k, 2) * (size == k + 1), f"flat rows for a simplex, {OURS}"
        case "intersecting-families", "simplex":
            value = 1 + sum(n <= k for n in (1, 2, 4, 12, 81, 1464, 55_573, 34_141_544))
            return value * (size == k + 1 > 1), f"intersecting families, {OURS}"
    return by_dimension(k, p.rational, lower)


EVIDENCE = {
    "conflicts": check_conflicts,
    "winding": check_winding,
    "trades": check_trades,
    "covering": check_covering,
    "listed-rows": check_listed_rows,
}


# Described sets. A form is a tuple of pairs (j, a) and stands for the sum of a x_j, where x_-1 = 1.
# As a row it says "form >= 0". A set is a tuple of its kind, its dimension and its parts.

Form = tuple[tuple[int, int], ...]
Box = Sequence[tuple[int, int]]
Claim = tuple[Any, list[Form], list[Form], bool]  # a set, its rows, its equations, and "is tight"
ONE, POINT = ((-1, 1),), ("points", 0, frozenset({()}))


def whole(value: Any, least: int | None = None) -> int:
    require((number := rational(value)).denominator == 1, "an integer is expected")
    return integer(number.numerator, least)


def add(*parts: tuple[int, Iterable[tuple[int, int]]]) -> Form:
    """The sum of some multiples of forms."""
    total: dict[int, int] = defaultdict(int)
    tick()
    for factor, form in parts:
        limit(factor.bit_length(), "the bits of a factor", 40_000)
        for j, a in form:
            total[j] += factor * a
    return tuple(sorted(term for term in total.items() if term[1]))


def forms(data: Any, d: int) -> list[Form]:
    found = [
        [(-1, whole(f[0])), *((integer(j, 0), whole(a)) for j, a in f[1:])] for f in items(data)
    ]
    require(all(j < d for form in found for j, _ in form), "a form has the wrong dimension")
    return [add((1, form)) for form in found]


def after(form: Form, values: Sequence[Form]) -> Form:
    return add(*((a, values[j] if j >= 0 else ONE) for j, a in form))


def shift(form: Form, places: int) -> Form:
    return tuple((j + places * (j >= 0), a) for j, a in form)


def at(form: Form, x: Sequence[int]) -> int:
    return sum(a * (x[j] if j >= 0 else 1) for j, a in form)


def most(form: Form, box: Box, sign: int = 1) -> int:
    """The greatest value of the form on the box, or with the sign -1 the least."""
    return sum(a * (box[j][sign * a > 0] if j >= 0 else 1) for j, a in form)


def both_ways(equations: Iterable[Form]) -> list[Form]:
    return [add((sign, form)) for form in equations for sign in (1, -1)]


def solutions(box: Box, rows: Iterable[Form] = (), equations: Iterable[Form] = ()) -> Any:
    return "solutions", len(box), tuple(box), frozenset(rows), frozenset(equations)


def image_of(X: Any, data: Any) -> Any:
    there = forms(data["forms"], X[1])
    back = forms(data["inverse"], len(there))
    require([after(f, there) for f in back] == [((j, 1),) for j in range(X[1])], "a wrong inverse")
    return "image", len(there), X, tuple(there), tuple(back)


def described(data: Any) -> Any:
    if (kind := data["kind"]) == "points":
        points = frozenset(tuple(map(whole, items(x))) for x in items(data["points"]))
        (d,) = set(map(len, points))
        return kind, d, points
    if kind == "solutions":
        box = [(whole(low), whole(high, whole(low))) for low, high in items(data["box"])]
        return solutions(box, forms(data["rows"], len(box)), forms(data["equations"], len(box)))
    if kind == "image":
        return image_of(described(data["source"]), data)
    require(kind in ("product", "join"), "there is no such kind of set")
    X, Y = described(data["left"]), described(data["right"])
    return kind, X[1] + Y[1] + (kind == "join"), X, Y


def rows_in_box(X: Any) -> tuple[Box, list[Form]]:
    """A set of solutions, or a product of such sets, as a box and rows."""
    if X[0] == "product":
        (box, rows), (other, further) = rows_in_box(X[2]), rows_in_box(X[3])
        return (*box, *other), rows + [shift(row, len(box)) for row in further]
    require(X[0] == "solutions", "a set is not given by rows in a box")
    return X[2], [*X[3], *both_ways(X[4])]


def parts(X: Any, x: Point) -> dict[str, tuple[Any, Point]]:
    """The operands that a point of X lies in, each with the point in its own coordinates."""
    if X[0] == "image":
        y = tuple(at(form, x) for form in X[4])
        require(x == tuple(at(form, y) for form in X[3]), "a point is not in its set")
        return {"source": (X[2], y)}
    found = {"left": (X[2], x[: X[2][1]]), "right": (X[3], x[X[2][1] :][: X[3][1]])}
    if X[0] == "join":
        other = found.pop("left" if x[-1] else "right")
        require(x[-1] in (0, 1) and not any(other[1]), "a point is not in its set")
    return found


def member(X: Any, data: Any) -> Point:
    """A point of X."""
    require(len(x := tuple(map(whole, data))) == X[1], "a point has the wrong dimension")
    if X[0] == "solutions":
        inside = all(low <= v <= high for v, (low, high) in zip(x, X[2]))
        require(inside and all(at(f, x) >= 0 for f in rows_in_box(X)[1]), "a point is no solution")
    elif X[0] == "points":
        require(x in X[2], "a point is not in its set")
    else:
        for part in parts(X, x).values():
            member(*part)
    return x


def greatest(X: Any, form: Form) -> int:
    """A number that the form does not exceed on X."""
    if X[0] in ("points", "solutions"):
        return max(at(form, x) for x in X[2]) if X[0] == "points" else most(form, X[2])
    if X[0] == "image":
        return greatest(X[2], after(form, X[3]))
    d, e, terms = X[2][1], X[3][1], dict(form)
    left = greatest(X[2], tuple((j, a) for j, a in form if 0 <= j < d))
    right = greatest(X[3], tuple((j - d, a) for j, a in form if d <= j < d + e))
    both = left + right if X[0] == "product" else max(left, right + terms.get(d + e, 0))
    return terms.get(-1, 0) + both


def require_implied(box: Box, rows: list[Form], goals: list[Form]) -> None:
    """Each goal holds at all integer solutions in the box: its denial fails by propagation."""

    def fails(now: list[tuple[int, int]], todo: list[Form], *always: Form) -> bool:
        todo = [*always, *todo]
        for row in todo:
            if (slack := most(row, now)) < 0:
                return True
            for j, a in row:
                if j >= 0 and abs(a) * ((high := now[j][1]) - (low := now[j][0])) > slack:
                    now[j] = (high - slack // a, high) if a > 0 else (low, low + slack // -a)
                    tick()
                    todo += [*always, *rows_with[j]]
        return False

    def proves(goal: Form) -> bool:
        denial, now = add((-1, goal), (-1, ONE)), list(units)
        done, terms = fails(now, [], denial), [term for term in goal if term[0] >= 0]
        for j, a in terms:  # Try the value that lowers the goal. If that fails, the other holds.
            if not done and now[j][1] - now[j][0] == 1:
                tried = [*now[:j], (now[j][a < 0],) * 2, *now[j + 1 :]]
                if fails(tried, rows_with[j], denial):
                    now[j] = (now[j][a > 0],) * 2
                    done = fails(now, rows_with[j], denial)
        if done and len(terms) == 1:
            fails(units, [goal])  # This fixes the variable for the goals that follow.
        return done

    rows_with, units = defaultdict(list), list(box)
    for row in rows:
        for j, _ in row:
            rows_with[j].append(row)
    goals = [goal for goal in sorted(set(goals) - set(rows)) if most(goal, box, -1) < 0]
    while goals and not fails(units, rows):
        left = [goal for goal in goals if not proves(goal)]
        require(len(left) < len(goals), "a row is not shown to follow from the others")
        goals = left


# The lemmas, which the page "A calculus of constructions" proves. Each returns the claim that the
# integer solutions of some rows and equations are a set. Tight: a row is 0 at each of its points.


def enumerated(step: Any) -> Claim:
    p = listed(step["points"], "real")
    check_system(p, {**step, "bound": len(step["system"]["b"])}, None)
    rows, equations = stated(step["system"], p.d)
    tight = all(any(not at(row, x) for row in rows) for x in p.X)
    return ("points", p.d, frozenset(p.X)), rows, equations, tight


def absorb(step: Any, claim: Claim) -> Claim:
    X, rows, equations, tight = claim
    (u,), M, scale = forms([step["row"]], X[1]), whole(step["M"], 1), whole(step["scale"], 1)
    weights = [whole(value, 0) for value in items(step["multipliers"])]
    total = dict(add((scale, u), *zip(weights, rows, strict=True)))
    require(total.pop(-1, 0) + sum(weights) <= scale * (M - 1) and not total, "M is too small")
    require(tight and not equations and at(u, member(X, step["point"])) >= 0, "a hypothesis fails")
    if X[0] == "points":
        X = "points", X[1], frozenset(x for x in X[2] if at(u, x) >= 0)
    else:
        X = solutions(rows_in_box(X)[0], [*rows_in_box(X)[1], u])
    return X, [add((M, row), (1, u)) for row in rows], [], False


def triangular(step: Any) -> Claim:
    d = integer(len(step["pairs"]), 1)
    pairs, further = [forms(pair, d) for pair in step["pairs"]], forms(step["further"], d)
    box: list[
        tuple[int, int]
    ] = []  # It holds the solutions, and `wide` all x with each form >= -1.
    wide, vanishing = box[:], []
    for j, (f, g) in enumerate(pairs):
        (i, a), (k, b) = f[-1], g[-1]
        require(i == j == k and a > 0 > b, "a pair does not bound its coordinate")
        box.append((low := -(most(f[:-1], box) // a), high := most(g[:-1], box) // -b))
        wide.append(((-1 - most(f[:-1], wide)) // a, -((1 + most(g[:-1], wide)) // b)))
        limit(max(map(abs, wide[j])).bit_length(), "the bits of a factor", 40_000)
        ends = max(most(f[:-1], box) + a * low, most(g[:-1], box) + b * high)
        vanishing.append(most(add((1, f), (1, g)), box) <= 1 or (high - low <= 1 and ends <= 0))
    member(X := solutions(box, given := [*chain(*pairs), *further]), step["point"])
    if step["absorbed"] is False:
        return X, given, [], any(vanishing)
    require(len(further) < 2 and all(vanishing[: d - 1 + len(further)]), "a pair is not tight")
    tail, weight, rows = *((further[0], 1 + most(further[0], wide)) if further else ((), 1)), []
    for f, g in reversed(pairs):
        rows.append(add((1, tail), (weight, f)))
        tail, weight = add((1, tail), (weight, g)), weight * (1 + most(g, wide))
    return X, [tail, *reversed(rows)], [], vanishing[-1] and not further


def cyclic(step: Any) -> Claim:
    a, b = [whole(value, 0) for value in items(step["weights"])], whole(step["capacity"], 0)
    d, covers = (
        len(a),
        [list(map(integers, cover)) for _, cover in zip(a, step["cliques"], strict=True)],
    )
    near, rows = [set(chain(*cover)) for cover in covers], []
    require(b < sum(a) and all(i != j in near[i] for j in range(d) for i in near[j]), "no graph")
    require(all(set(c) - near[i] == {i} for c in chain(*covers) for i in c), "a part is no clique")
    for k in range(d):
        run, load, terms, w, W = dict[int, None](), 0, [], 1, 1
        while (load := load + a[j := (k + 1 + len(run)) % d]) <= b and run.keys().isdisjoint(
            near[j]
        ):
            run[j] = None
        for j in reversed(run):
            size = max(1, len(covers[j]))
            terms.append((w, [(-1, size), (j, -size), *((i, -1) for i in near[j])]))
            w, W = w * (size + 1), W + w * (2 * size + len(near[j]))
        rows.append(add((W, [(k, 1)]), *terms))
    knapsack = add((b, ONE), (-1, enumerate(a)))
    edges = [((-1, 1), (i, -1), (j, -1)) for j in range(d) for i in near[j] if i < j]
    return solutions([(0, 1)] * d, [*edges, knapsack]), [*rows, knapsack], [], False


def linear_orders(step: Any) -> Claim:
    limit(n := integer(step["n"], 2), "the number of items", 64)
    x, rows, given = {pair: [(j, 1)] for j, pair in enumerate(combinations(range(n), 2))}, [], []
    for i, j in x:
        paths = [add((1, x[i, k]), (1, x[k, j]), (-1, x[i, j])) for k in range(i + 1, j)]
        row = add((1, x[i, j]), (len(paths), ONE), *((-1, path) for path in paths))
        rows += [row, add((j - i, ONE), (-1, row))]
        given += [*paths, *(add((1, ONE), (-1, path)) for path in paths)]
    return solutions([(0, 1)] * len(x), given), rows, [], True


def plain_product(step: Any, left: Claim, right: Claim) -> Claim:
    (X, rows, equations, tight), d = left, left[0][1]
    further, others = ([shift(f, d) for f in part] for part in right[1:3])
    return (
        ("product", d + right[0][1], X, right[0]),
        rows + further,
        equations + others,
        tight or right[3],
    )


def tight_product(step: Any, left: Claim, right: Claim) -> Claim:
    X, rows, equations, _ = plain_product(step, left, right)
    k, size = integer(step["row"], 0), len(left[1])
    require((right if k < size else left)[3], "the rows of the other factor are not tight")
    M = greatest(X, g := rows[k]) + 1
    rows = [r if (i < size) == (k < size) else add((M, r), (1, g)) for i, r in enumerate(rows)]
    return X, rows[:k] + rows[k + 1 :], equations, (left if k < size else right)[3]


def prism(step: Any, base: Claim = (POINT, [], [], False)) -> Claim:
    (X, rows, equations, tight), cube = base, solutions([(0, 1)] * len(items(step["rows"])))
    d, rows, X = X[1], list(rows), cube if X is POINT else ("product", X[1] + cube[1], X, cube)
    for j, chosen in enumerate(step["rows"], d):
        g = () if chosen is None else rows[integer(chosen, 0)]
        M, k = greatest(X, g) + 1, len(rows) if chosen is None else chosen
        rows[k : k + 1], tight = [add((1, g), (M, [(j, 1)]))], tight or not base[1]
        rows.append(add((1, g), (M, [(-1, 1), (j, -1)])))
    return X, rows, equations, tight


def join(step: Any, left: Claim, right: Claim = (POINT, [], [], False)) -> Claim:
    t, rows, equations = left[0][1] + right[0][1], list[Form](), list[Form]()
    sides = (left, ((-1, 1), (t, -1)), 0), (right, ((t, 1),), left[0][1])
    for (part, level, start), points in zip(sides, step["points"], strict=True):
        for found, given in zip((rows, equations), part[1:3]):
            for f in given:
                constant = dict(f).get(-1, 0)
                found.append(add((1, shift(f, start)), (-constant, ONE), (constant, level)))
        rows += [level] * (integer(len({member(part[0], x) for x in points}), 1) == 1)
    return ("join", t + 1, left[0], right[0]), rows, equations, True


def image(step: Any, claim: Claim) -> Claim:
    X = image_of(claim[0], step)
    rows, equations = ([after(f, X[4]) for f in part] for part in claim[1:3])
    flat = [add((1, after(f, X[4])), (-1, [(j, 1)])) for j, f in enumerate(X[3])]
    return X, rows, equations + list(filter(None, flat)), claim[3]


def restate(step: Any, claim: Claim) -> Claim:
    (_, d, _, there, back), rows, equations, tight = image(step, claim)
    X, added = described(step["set"]), forms(step["added"], d)
    require(X[:2] == ("solutions", d), "a set is not given by rows in a box")
    (box, given), (old_box, old), flat = rows_in_box(X), rows_in_box(claim[0]), both_ways(X[4])
    require_implied(box, given, both_ways(equations[len(claim[2]) :]) + added)
    sides = [[add((s, [(j, 1)]), (-s * v, ONE)) for j, ends in enumerate(part)
              for s, v in zip((1, -1), ends)] for part in (box, old_box)]  # fmt: skip
    new, old = [after(row, there) for row in sides[0] + given], sides[1] + old
    require_implied([(most(f, box, -1), most(f, box)) for f in back], new, old)
    require_implied(old_box, old + [after(row, there) for row in added + flat], new)
    kept = [row for row in rows if row not in flat]
    return X, kept + added, [*equations, *X[4]], tight and kept == rows


LEMMAS: dict[str, Callable[..., Claim]] = {"product": plain_product} | {
    lemma.__name__.replace("_", "-"): lemma for lemma in (enumerated, absorb, triangular, cyclic,
    linear_orders, tight_product, prism, join, image, restate)}  # fmt: skip


def listed(points: Any, field: str) -> Problem:
    plain = {"against": None, "epsilon": None, "hull": False, "monotone": False}
    return Problem({"points": points, "field": field, **plain})


def stated(system: Any, d: int) -> list[list[Form]]:
    """The inequalities and the equations of a system."""
    parts = (rows_of(part, d) for part in (system, system.get("equations") or {"A": [], "b": []}))
    return [[add((b, ONE), (-1, enumerate(a))) for a, b in part] for part in parts]


def check_section(X: Any, field: str, lower: Any, bound: int) -> str:
    """A lower bound from independent points of X, or from a section, and what it rests on."""
    if lower["kind"] == "independent-points":
        points, prime = [member(X, x) for x in items(lower["points"])], 2**61 - 1
        pivots: dict[int, Form] = {}
        for form in (add((1, enumerate(minus(x, points[0])))) for x in points[1:]):
            while (form := tuple((j, a % prime) for j, a in form if a % prime)) and (
                    pivot := pivots.get(form[-1][0])):  # fmt: skip
                form = add((pivot[-1][1], form), (-form[-1][1], pivot))
            pivots |= {form[-1][0]: form} if form else {}
        value, words = by_dimension(len(pivots), field == "rational", lower["evidence"])
    else:
        x, axes = member(X, lower["point"]), sorted(set(integers(lower["axes"])))
        for word in items(lower["path"]):
            X, x = parts(X, x)[word]
        if lower["evidence"] is not None:
            require(X[0] == "points", "a section with evidence is listed")
            fixed = set(range(X[1])).difference(axes)
            section = [[y[j] for j in axes] for y in X[2] if all(y[j] == x[j] for j in fixed)]
            return check_lower(listed(section, field), lower["evidence"], bound)
        ranges, rows = rows_in_box(X)
        box = [ranges[j] if j in axes else (v, v) for j, v in enumerate(x)]
        require(all(most(row, box, -1) >= 0 for row in rows), "the section is not a box")
        sides = [min(high - low, 2) for low, high in box]
        value, words = sum(sides) + (max(sides) == 1), f"a section is a box, {PAPER}, Theorem 23"
    require(bound <= value, "the theorem does not give the bound")
    return f"the lower bound rests on a theorem: {words}"


def check_lower(p: Problem, lower: Any, bound: int) -> str:
    """Confirm a lower bound for a listed set, and say what it rests on."""
    if lower["kind"] in EVIDENCE:
        EVIDENCE[lower["kind"]](p, lower, bound)
        return "no theorem is cited"
    if lower["kind"] in ("independent-points", "affine-section"):
        require(p.free_equations and not p.hull, "a section is for a set in all of Z^d")
        return check_section(
            ("points", p.d, p.X), "rational" if p.rational else "real", lower, bound
        )
    value, words = theorem(p, lower)
    require(bound <= (value if p.Y is None else 0), "the theorem does not give the bound")
    return f"the lower bound rests on a theorem: {words}"


def check_described(proof: Any) -> str:
    """Replay a derivation. Its last claim must be the set and the system that the proof states."""
    data, lower, upper = dict(proof["problem"]), proof["lower"], proof["upper"]
    X, field, C = described(data.pop("set")), data.pop("field"), data.pop("max_coefficient", None)
    require(
        data == {"against": None, "epsilon": None, "hull": False, "monotone": False}, "a wrong key"
    )
    require(field == "rational" or (field == "real" and C is None), "the field is wrong")
    limit(X[1], "the dimension", 2000)
    basis = check_section(X, field, lower, bound := integer(lower["bound"], 0))
    if upper is None or "derivation" not in upper:
        raise Undecided("it needs a derivation for a described set")
    check_form(upper["system"], X[1], field == "real")
    claims: dict[int, Claim] = {}
    for number, step in enumerate(items(upper["derivation"])):
        claims[number] = LEMMAS[step["lemma"]](step, *map(claims.pop, integers(step["premises"])))
    Y, rows, equations, _ = claims[len(upper["derivation"]) - 1]
    given, equal = stated(upper["system"], X[1])
    sides = [[(f, gcd(*dict(f).values())) for f in part]
             for part in (rows, given, both_ways(equations), both_ways(equal))]  # fmt: skip
    scaled = [{tuple((j, a // common) for j, a in f) for f, common in side} for side in sides]
    require(
        X == Y and scaled[::2] == scaled[1::2], "the derivation ends with another set or system"
    )
    require(bound <= integer(upper["bound"]) == len(given), "the bounds do not fit the system")
    require(upper["system"].get("within") is None, "the system is a relaxation only within a range")
    size = max((abs(a) for row in given for j, a in row if j >= 0), default=0)
    require(C is None or size <= integer(C, 1), "a coefficient is too large")
    name = f"rc(X; |A| <= {C})" if C else "rc_Q(X)" if field == "rational" else "rc(X)"
    claim = f"{name} = {bound}" if bound == len(given) else f"{bound} <= {name} <= {len(given)}"
    lemmas = ", ".join(dict.fromkeys(step["lemma"] for step in upper["derivation"]))
    return f"{claim}; {basis}; the upper bound rests on lemmas of {OURS}: {lemmas}"


def check_claim(proof: Any) -> str:
    p, upper = Problem(proof["problem"]), proof["upper"]
    basis = check_lower(p, proof["lower"], bound := integer(proof["lower"]["bound"], 0))
    claim = f"{bound} <= {p.name}"
    if upper is not None:
        size = check_system(p, upper, p.C)
        require(bound <= size, "the lower bound exceeds the upper bound")
        claim = f"{p.name} = {size}" if size == bound else f"{claim} <= {size}"
    elif not (p.binary and (p.epsilon or 0) <= 1) and not (p.hull and p.free_equations):
        check_system(p, proof["any_relaxation"], None)  # Without one, every bound would hold.
    claim += ", where Y is the rest of the box" * bool(p.box)
    return f"{claim}{f' with eps = {p.epsilon}' if p.epsilon else ''}; {basis}"


def check(proof: Any, tick: Callable[[], None] = lambda: None) -> str:
    """What a proof shows, in words. `tick` is called often, and may raise to end the check."""
    if type(proof) is not dict or proof.get("format") != "relco-proof":
        raise BadInput("this is no proof: write one with relco verify CERTIFICATE --export PROOF")
    if type(proof.get("version")) is not int or proof["version"] not in (1, 2):
        raise BadInput("this checker reads the format versions 1 and 2")
    TICK.set(tick)
    try:
        is_new = bool({"set", "box", "game"}.intersection(proof["problem"]))
        if is_new != (proof["version"] == 2):
            raise BadInput('format version 2 is for a problem with "set", "box" or "game"')
        return (check_described if "set" in proof["problem"] else check_claim)(proof)
    except KeyError as error:
        raise Invalid(f"the proof is damaged: {error.args[0]!a:.60} is missing") from None
    except (IndexError, StopIteration, TypeError, AttributeError, ValueError, ArithmeticError):
        raise Invalid("the proof is damaged: a value has the wrong type or length") from None


def unique_keys(pairs: list[tuple[str, Any]]) -> dict[str, Any]:
    if len(dict(pairs)) < len(pairs):
        raise BadInput("a key appears twice in one object")
    return dict(pairs)


def main(arguments: Sequence[str]) -> int:
    try:
        if len(arguments) != 1:
            raise BadInput("usage: python checker.py PROOF, or - for standard input")
        with open(0 if arguments[0] == "-" else arguments[0], "rb") as file:
            text = file.read(MAX_BYTES + 1)
        limit(len(text), "bytes", MAX_BYTES)
        print("valid:", check(json.loads(text, object_pairs_hook=unique_keys)))
    except (Invalid, Undecided) as error:
        print("not valid:" if isinstance(error, Invalid) else "undecided:", error)
        return 1 if isinstance(error, Invalid) else 3
    except (BadInput, OSError, ValueError, RecursionError, MemoryError) as error:
        print("error:", str(error) or "out of memory", file=sys.stderr)
        return 2
    return 0


if __name__ == "__main__":
    sys.exit(main(sys.argv[1:]))
