"""The experiments, and the certificates that the manual keeps of their findings."""

import json
from itertools import product
from pathlib import Path

import networkx as nx
import numpy as np
import pytest

import relco
from relco.errors import InputError
from relco.geometry import shapes
from relco.geometry.neighbourhood import ball
from relco.geometry.observer_sets.observers import observers
from relco.geometry.polyhedra.hull import facets, hull_points
from relco.geometry.polyhedra.segments import hiding_edges
from relco.lab import all_polytopes, questions
from tests.lab.sweeps.support import HARD

KEPT = Path(__file__).parents[2] / "docs" / "certificates"


def kept(name):
    return json.loads((KEPT / name).read_text())


def proved(certificate):
    verdict = relco.verify(certificate)
    assert verdict.valid and verdict.lower == verdict.upper
    return verdict.lower


@pytest.mark.parametrize("X", [*all_polytopes([1, 2]), shapes.box([3, 3, 2])])
def test_a_finite_certificate_needs_as_many_inequalities_as_the_lattice(X):
    certificate = questions.finite_certificate(X)
    assert relco.solve(X, certificate.evidence.points).value == proved(certificate.to_json())


def test_what_is_not_closed_in_time_is_shown_as_open():
    assert questions.finite_certificates(
        [hull_points([(0, 0, 0), (3, 0, 0), (0, 3, 0), (1, 1, 3), (2, 2, -2)])], time_limit=0
    ).rows == (("undecided", 1, "-"),)
    (row,) = questions.hiding_gaps([HARD], time_limit=0).rows
    assert all(".." in cell for cell in row[:3])


def test_conjecture_10_is_not_asked_of_other_sets():
    with pytest.raises(InputError, match="X is flat"):
        questions.finite_certificate([(0, 0, 0), (1, 0, 0)])
    with pytest.raises(InputError, match="2 coordinates, not 3"):
        questions.finite_certificate([(0, 0)])


def test_the_kept_set_for_question_21_has_a_gap_of_one():
    certificate = kept("question-21.json")
    X = relco.PointSet(certificate["problem"]["points"])
    nodes = observers(X)
    graph = nx.from_numpy_array(hiding_edges(facets(X), nodes.points))
    assert nodes.complete
    assert (proved(certificate), nx.max_weight_clique(graph, None)[1]) == (4, 3)


@pytest.mark.parametrize("d, radius", [(5, 12), (6, 4)])
def test_the_kept_simplices_need_four_inequalities_and_no_more(d, radius):
    X, certificate = shapes.simplex(d), kept(f"simplex-{d}-radius-2.json")
    problem = relco.Certificate.from_json(certificate).problem
    assert (problem.points, problem.against, proved(certificate)) == (X, ball(X, 2), 4)
    A, b = relco.System.from_json(kept(f"simplex-{d}-radius-{radius}-system.json")).to_numpy()
    assert len(b) == 4
    assert np.all(X.to_numpy() @ A.T <= b)
    assert np.all(np.any(ball(X, radius).to_numpy() @ A.T > b, axis=1))


def test_the_kept_parity_certificate_is_valid():
    certificate = kept("even-parity-5.json")
    assert relco.PointSet(certificate["problem"]["points"]) == shapes.even_parity(5)
    assert proved(certificate) == 16


@pytest.mark.parametrize("d", [2, 3, 4, 5])
def test_the_odd_set_inequalities_alone_are_a_relaxation_from_dimension_three_on(d):
    odd = [v for v in product((0, 1), repeat=d) if sum(v) % 2]
    system = [[2 * bit - 1 for bit in v] for v in odd], [sum(v) - 1 for v in odd]
    assert relco.check(shapes.even_parity(d), system).valid == (d >= 3)
