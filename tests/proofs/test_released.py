"""Files that the commits 018537a and 3d80ebf wrote, and those of the manual, open and verify."""

import json

import pytest

import relco
from relco import formats
from relco.geometry import shapes
from tests.proofs.support import CERTIFICATES, RELEASED, ROOT, certificate, checker_fault

SYSTEMS = {
    "system": (shapes.crosspolytope(3), {}),
    "system-within": (shapes.simplex(4), {}),
    "system-square-roots": (shapes.simplex(5), {}),
    "result": (shapes.cube(2), {}),
    "result-finite": (shapes.simplex(2), {"radius": 1}),
}


def is_part_of(old, new):
    """Whether all that the old data says is in the new. Later releases may add keys."""
    if isinstance(old, dict):
        return all(key in new and is_part_of(old[key], new[key]) for key in old)
    return old == new


def without_words(system):
    """The keys of a system's JSON that say what it is, and not how it came about."""
    keys = ("version", "dimension", "A", "b", "equations", "names", "within", "source")
    return {key: system[key] for key in keys}


@pytest.mark.parametrize("name", CERTIFICATES)
def test_a_released_certificate_opens_whole_and_verifies(name):
    data, stored = certificate(name), formats.read_certificate(CERTIFICATES[name])
    verification = relco.verify(stored)
    assert verification.valid and verification.standalone == (name != "square-roots")
    assert (verification.lower, verification.upper) == (stored.lower, stored.upper)
    if data["upper"]:
        data["upper"]["system"] = without_words(data["upper"]["system"])
    assert is_part_of(data, stored.to_json())


@pytest.mark.parametrize("name", SYSTEMS)
def test_a_released_system_opens_whole_and_is_a_relaxation(name):
    path, (X, options) = RELEASED / "systems" / f"{name}.json", SYSTEMS[name]
    system = formats.read_system(path)
    assert is_part_of(without_words(json.loads(path.read_text())), system.to_json())
    assert relco.check(X, system, **options)


def test_theorem_13_is_not_cited_for_a_hull():
    assert "Theorem 13" in relco.verify(certificate("de-bruijn")).reason
    data = certificate("de-bruijn-hull")
    assert "section" in relco.verify(data).reason
    data["lower"]["bound"] = 6
    assert relco.verify(data).valid is False


def published():
    for path in sorted((ROOT / "docs/certificates").rglob("*.json*")):
        if '"relco-certificate"' in path.read_text():
            yield pytest.param(path, id=path.name)


@pytest.mark.parametrize("path", list(published()))
def test_the_certificates_of_the_manual_pass_the_checker(path):
    text = path.read_text()
    for data in map(json.loads, text.splitlines() if path.suffix == ".jsonl" else [text]):
        verification = relco.verify(data.get("certificate", data))
        if path.name == "simplex-21-eight-rows.json":
            assert verification.valid and "square roots" in verification.reason
        else:
            assert verification.standalone, verification.reason


SECOND = RELEASED / "3d80ebf"
SECOND_SYSTEMS = {
    "small-coefficients": "crosspolytope:4",
    "within-a-box": "simplex:6",
    "lexicographic": "simplex:9",
    "result-equations": "birkhoff:3",
}


@pytest.mark.parametrize("path", sorted((SECOND / "certificates").iterdir()), ids=lambda p: p.stem)
def test_a_certificate_of_the_second_release_and_its_proof_still_verify(path):
    data, stored = json.loads(path.read_text()), formats.read_certificate(path)
    data["upper"]["system"] = without_words(data["upper"]["system"])
    assert is_part_of(data, stored.to_json())
    verification = relco.verify(stored)
    assert verification.valid and verification.lower == data["lower"]["bound"]
    proof = json.loads((SECOND / "proofs" / path.name).read_text())
    assert relco.verify(proof).valid
    if data["problem"]["field"] == "rational":
        assert verification.standalone and checker_fault(proof) is None


@pytest.mark.parametrize("name", SECOND_SYSTEMS)
def test_a_system_of_the_second_release_opens_and_is_a_relaxation(name):
    system = formats.read_system(SECOND / "systems" / f"{name}.json")
    assert relco.check(SECOND_SYSTEMS[name], system)
