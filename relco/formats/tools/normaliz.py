"""The input files of Normaliz, as far as they describe a polyhedron in the lattice Z^d."""

from __future__ import annotations

import re
from collections.abc import Iterator, Sequence
from fractions import Fraction
from operator import mul

from relco.errors import InputError
from relco.formats import contents
from relco.formats.contents import Instance, Matrix, Request
from relco.formats.tools.normaliz_tokens import Tokens
from relco.formats.typed import inequalities
from relco.formats.typed.inequalities import Constraint
from relco.geometry.exact.surds import format_number
from relco.geometry.systems.system import System, integer_rows
from relco.support.decoding import place
from relco.support.messages import shorten

#: For each kind of matrix, its number of columns beyond the dimension.
_MATRICES = {
    **dict.fromkeys(("inhom_inequalities", "inhom_equations", "vertices"), 1),
    **dict.fromkeys(("inequalities", "equations", "strict_inequalities", "cone"), 0),
    "polytope": -1,
}
_VECTORS = ("grading", "signs", "strict_signs")
_CONSTRAINTS = ("constraints", "hom_constraints")
_FLAGS = ("nonnegative", "no_pos_orth_def", "total_degree")
_GENERATORS = {"vertices", "polytope", "cone"}
# The usual goals and options of a computation, which do not change the polyhedron.
_GOALS = re.compile(
    r"(?:Number)?LatticePoints|Deg1Elements|HilbertBasis|ModuleGenerators|(?:Hilbert|Ehrhart)Series"
    r"|SupportHyperplanes|ExtremeRays|VerticesOfPolyhedron|Volume|Multiplicity|FVector|FaceLattice"
    r"|IntegerHull|Triangulation|(?:Default|Dual|Primal)Mode|Projection|BigInt|KeepOrder"
)


def read(text: str, request: Request) -> Instance | System:
    """A system, or the points of `polytope`, `vertices`, or `cone` with a grading."""
    tokens = Tokens(text)
    if not tokens or tokens.take()[1] != "amb_space":
        raise InputError("a Normaliz file begins with 'amb_space d'")
    at, size = tokens.take()
    dimension = None if size == "auto" else contents.dimension_of(size, at)
    items: dict[str, Matrix] = {}
    constraints: list[Constraint] = []
    while tokens:
        at, kind = tokens.take()
        if kind in _MATRICES or kind in _VECTORS:
            extra = _MATRICES.get(kind, 0)
            width = None if dimension is None else dimension + extra
            rows = tokens.vector(width) if kind in _VECTORS else tokens.matrix(width)
            if rows and dimension is None:
                dimension = contents.dimension_of(len(rows[0][1]) - extra, at)
            items.setdefault(kind, []).extend(rows)
        elif kind in _CONSTRAINTS and dimension is not None:
            constraints += _constraints(tokens, dimension, kind == "hom_constraints")
            items[kind] = []
        elif kind in _FLAGS:
            items[kind] = []
        elif not re.fullmatch("[A-Z][A-Za-z0-9]+", kind):
            kinds = ", ".join((*_MATRICES, *_CONSTRAINTS, *_VECTORS))
            raise InputError(f"line {at}: {shorten(kind)} is not read; the kinds are {kinds}")
        elif not _GOALS.fullmatch(kind):
            request.pass_over((at, kind), "a goal of the computation")
    if dimension is None:
        raise InputError("'amb_space auto' needs a matrix in brackets")
    if "total_degree" in items:
        items.setdefault("grading", []).append((at, [1] * dimension))
    if len(items.get("grading", [])) > 1:
        raise InputError("it has two gradings")
    if items.keys() & _GENERATORS:
        return _points(items, dimension, request)
    return _system(items, constraints, dimension, request)


def write(system: System, remarks: Sequence[str]) -> Iterator[str]:
    """An input file that asks for the lattice points."""
    inequalities, equations = integer_rows(system)
    yield f"amb_space {system.dimension}"
    yield from (f"/* {remark.replace('*/', '* /')} */" for remark in remarks)
    # Without any inequality Normaliz would assume the positive orthant, so 0 <= 1 stands in.
    inequalities = inequalities or [((0,) * system.dimension, 1)]
    yield f"inhom_inequalities {len(inequalities)}"
    yield from (" ".join(map(format_number, (*(-v for v in a), b))) for a, b in inequalities)
    if equations:
        yield f"inhom_equations {len(equations)}"
        yield from (" ".join(map(format_number, (*a, -b))) for a, b in equations)
    yield "LatticePoints"


def _constraints(tokens: Tokens, dimension: int, is_homogeneous: bool) -> Iterator[Constraint]:
    """Rows `a relation b`, or symbolic ones. In `hom_constraints`, b is a last coefficient."""
    size, names = tokens.count(dimension), [f"x[{j + 1}]" for j in range(dimension)]
    is_symbolic = tokens.skip("symbolic")
    for _ in range(size):
        if is_symbolic:
            line, text = tokens.until(";")
            with place(f"line {line}"):
                yield from inequalities.parse_row(text, names)
            continue
        a = [tokens.number() for _ in range(len(names) - is_homogeneous)]
        line, relation = tokens.take()
        if relation not in ("<=", ">=", "=", "<", ">"):
            raise InputError(f"line {line}: expected <=, >=, =, < or >, not {shorten(relation)}")
        yield dict(zip([*names, ""], [*a, -tokens.number()])), relation


def _points(items: dict[str, Matrix], dimension: int, request: Request) -> Instance:
    kinds = items.keys() - {"grading", "total_degree", "no_pos_orth_def"}
    if kinds == {"vertices", "cone"}:
        contents.refuse_rays(items["cone"])
    elif len(kinds) > 1 or ("polytope" in kinds and "grading" in items):
        raise InputError("it mixes points with other input; give one kind")
    if "polytope" in kinds:
        return contents.polytope(items["polytope"], dimension - 1, request)
    if "vertices" in kinds:
        for line, row in items["vertices"]:
            if row[-1] <= 0:
                raise InputError(f"line {line}: a vertex ends with a positive denominator")
        rows = [(line, [row[-1], *row[:-1]]) for line, row in items["vertices"]]
        return contents.homogeneous_polytope(rows, dimension, request)
    if "grading" not in items:
        raise InputError("a cone is unbounded; with a grading it stands for its points of degree 1")
    request.note("the cone stands for its points of degree 1")
    ((_, grading),) = items["grading"]
    rows = [(line, [sum(map(mul, grading, row)), *row]) for line, row in items["cone"]]
    return contents.homogeneous_polytope(rows, dimension, request)


def _system(
    items: dict[str, Matrix], constraints: list[Constraint], dimension: int, request: Request
) -> System:
    *names, _ = keys = [*(f"x[{j + 1}]" for j in range(dimension)), ""]
    is_homogeneous = not any(kind.startswith(("inhom", "strict")) for kind in items) and not any(
        form.get("") or relation in "<>" for form, relation in constraints
    )
    for form, relation in constraints:
        if relation in "<>" and not all(isinstance(value, int) for value in form.values()):
            raise InputError("a strict constraint with fractions means another set to Normaliz")
    has_inequalities = any(relation != "=" for _, relation in constraints) or any(
        kind.endswith(("inequalities", "signs", "no_pos_orth_def")) for kind in items
    )
    if "nonnegative" in items or not has_inequalities:
        items.setdefault("signs", []).append((0, [1] * dimension))
    for kind, matrix in items.items():
        constant: list[int | Fraction] = [-1] if kind.startswith("strict") else []
        for line, row in matrix:
            if kind.endswith("signs"):
                if not {-1, 0, 1}.issuperset(row):
                    raise InputError(f"line {line}: a sign is -1, 0 or 1")
                signs = [(name, sign) for name, sign in zip(names, row) if sign]
                constraints += [({name: sign, "": sum(constant)}, ">=") for name, sign in signs]
            elif kind != "grading":
                relation = "=" if kind.endswith("equations") else ">="
                constraints.append((dict(zip(keys, row + constant)), relation))
            elif is_homogeneous:
                request.note("the cone stands for its points of degree 1")
                constraints.append((dict(zip(keys, [*row, -1])), "="))
    system = inequalities.assemble(constraints, names)
    return System(system.A, system.b, system.C, system.f, dimension=dimension)
