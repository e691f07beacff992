"""The table of docs/paper/families.md, against its certificates.

tests/proofs/test_released.py verifies them with the stand-alone checker.
"""

import json
import re
from pathlib import Path

import pytest

import relco
from relco.geometry import facets
from relco.geometry.arguments import as_points as named_set

PAGE = Path(__file__).parents[2] / "docs" / "paper" / "families.md"
ROWS = re.findall(r"^\| \[`(\S+)`\]\((\S+)\) \| (.*) \|$", PAGE.read_text(), re.MULTILINE)


def test_every_certificate_has_its_row():
    files = (PAGE.parent.parent / "certificates" / "families").iterdir()
    assert {Path(link).name for _, link, _ in ROWS} == {file.name for file in files}
    assert len(ROWS) == 18


@pytest.mark.parametrize(("name", "link", "cells"), ROWS, ids=[row[0] for row in ROWS])
def test_each_row_is_what_its_certificate_claims_and_has_a_simplex(name, link, cells):
    X, data = named_set(name), json.loads((PAGE.parent / link).read_text())
    certificate = relco.Certificate.from_json(data)
    assert (certificate.problem.points, certificate.problem.against) == (X, None)
    assert certificate.problem.quantity == "rc_Q(X)"
    assert certificate.lower == certificate.upper == X.affine_dimension + 1
    largest = max(abs(a) for row in certificate.relaxation.A for a in row)
    found = [len(X), X.affine_dimension, len(facets(X)), certificate.upper, largest]
    assert list(map(int, cells.split("|"))) == found
