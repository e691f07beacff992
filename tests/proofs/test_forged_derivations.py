"""A changed proof of a described set is refused, or else its claim is still true."""

import copy
import random

import pytest

import relco
from relco.constructions.calculus import steps
from relco.constructions.calculus.plans import plans
from relco.geometry import descriptions, sets
from relco.geometry.descriptions import Form, Solutions
from relco.proofs import checker
from relco.proofs.certificate import certify
from relco.proofs.check import enumerate_step
from relco.proofs.evidence.theorems import Theorem
from relco.proofs.lemmas.claim import Claim
from relco.proofs.lemmas.derivation import LEMMAS, apply, replay
from relco.proofs.problem import Problem, Rejected


def planned(X, name):
    return next(plan for plan in plans(sets.describe(X)) if name in plan.name).build()


def derivations():
    knapsack, ideal = planned("knapsack:2,3,4:5", "cyclic"), planned("quadric:2", "triangular")
    triangle = steps.enumerated(relco.constructions.simplex(2), relco.geometry.shapes.simplex(2))
    square = steps.prisms(None, 2)
    cut = relco.constructions.absorb(square.system(""), ([1, 1], 1))
    sheared = descriptions.Image(square.claim.set, [Form.of({0: 1, 1: 2}, 1), Form.of({1: 1})])
    return {
        "cyclic": planned("matchings:4", "cyclic"),
        "triangular": ideal,
        "linear-orders": steps.prisms(planned("linear-orders:3", "pair of items"), 1),
        "tight-product": steps.tight_product(triangle, ideal),
        "product": apply("product", triangle, square),
        "prism": steps.prisms(knapsack, 2),
        "join": steps.join(triangle, square),
        "image": steps.image(square, sheared),
        "absorb": steps.derived(cut, None),
    }


def proof_of(derived):
    X = derived.claim.set
    certificate = certify(
        Problem(X), X.affine_dimension + 1, Theorem("dimension"), derived.system("")
    )
    return relco.export_proof(certificate)


def places(data, path=()):
    if isinstance(data, dict | list):
        for key, value in data.items() if isinstance(data, dict) else enumerate(data):
            yield from places(value, (*path, key))
    elif isinstance(data, int):
        yield path


def changed(data, path, step):
    data = holder = copy.deepcopy(data)
    for key in path[:-1]:
        holder = holder[key]
    old = holder[path[-1]]
    holder[path[-1]] = not old if isinstance(old, bool) else old + step
    return data


def is_true(X, system):
    return relco.check(X.listed() or [], relco.System(system.A, system.b, system.C, system.f)).valid


def test_every_lemma_is_tried():
    used = {step["lemma"] for derived in derivations().values() for step in derived.steps}
    assert used == set(LEMMAS) == set(checker.LEMMAS)


@pytest.mark.parametrize("name", derivations())
def test_a_changed_step_proves_nothing_false(name):
    """Whatever relco or the checker still derives after one number is changed is true."""
    proof, refused = proof_of(derivations()[name])["upper"]["derivation"], 0
    paths = [path for path in places(proof) if "tree" not in path]
    for path in random.Random(0).sample(paths, min(len(paths), 70)):
        for step in (1, -1):
            forged = changed(proof, path, step)
            try:
                claim = replay(forged, enumerate_step)
            except Rejected:
                refused += 1
            else:
                assert is_true(claim.set, claim.system()), path
            assert checker_is_right(forged), path
    assert refused


def checker_is_right(derivation):
    """Whether the checker refuses the steps, or else their rows have just the right points."""
    claims = {}
    try:
        for number, step in enumerate(derivation):
            premises = map(claims.pop, checker.integers(step["premises"]))
            claims[number] = checker.LEMMAS[step["lemma"]](step, *premises)
    except (checker.Invalid, LookupError, ValueError, TypeError, StopIteration):
        return True
    X, rows, equations, _ = claims[number]
    claim = Claim(as_description(X), *(tuple(map(as_form, part)) for part in (rows, equations)))
    return is_true(claim.set, claim.system())


def as_description(X):
    kind, _, *parts = X
    if kind == "points":
        return descriptions.Listed(relco.PointSet(parts[0]))
    if kind == "solutions":
        return Solutions(parts[0], map(as_form, parts[1]), map(as_form, parts[2]))
    if kind == "image":
        return descriptions.Image(as_description(parts[0]), map(as_form, parts[1]))
    return (descriptions.Join if kind == "join" else descriptions.Product)(
        *map(as_description, parts)
    )


def as_form(form):
    return Form.of([term for term in form if term[0] >= 0], dict(form).get(-1, 0))


@pytest.mark.parametrize("name", ["cyclic", "prism", "join"])
def test_a_changed_claim_is_refused(name):
    proof = proof_of(derivations()[name])
    paths = [("lower", "bound"), ("upper", "bound")]
    paths += [
        ("upper", "system", key, *path)
        for key in "Ab"
        for path in places(proof["upper"]["system"][key])
    ]
    for path in paths:
        forged = changed(proof, path, 50)
        with pytest.raises(checker.Invalid):
            checker.check(forged)
        assert relco.verify(forged | {"format": "relco-certificate", "version": 3}).valid is False


def test_a_derivation_for_another_set_is_refused():
    proof, other = (proof_of(planned(f"knapsack:2,3,4:{b}", "cyclic")) for b in (5, 6))
    forged = proof | {"upper": other["upper"]}
    with pytest.raises(checker.Invalid, match="another set"):
        checker.check(forged)
    assert (
        "another set" in relco.verify(forged | {"format": "relco-certificate", "version": 3}).reason
    )


@pytest.mark.parametrize("field", ["rational", "real"])
def test_forged_evidence_is_refused(field):
    proof = relco.export_proof(relco.bounds.bounds("matchings:14", field=field).certificate)
    lower = proof["lower"]
    if field == "rational":
        forgeries = [
            {"points": [*lower["points"][1:], lower["points"][1]]},
            {"points": [[1] * 91, *lower["points"][1:]]},
        ]
    else:
        forgeries = [
            {"axes": list(range(len(lower["axes"])))},
            {"point": [1] * 91},
            {"bound": 9},
            {"path": ["left"]},
        ]
    for forgery in forgeries:
        forged = proof | {"lower": lower | forgery}
        assert relco.verify(forged).valid is False
        assert relco.verify(forged | {"format": "relco-certificate", "version": 3}).valid is False
