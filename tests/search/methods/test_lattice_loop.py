from fractions import Fraction

import pytest

import relco

# Three rows leave exactly this strip, but only if they are steeper than the margin allows.
STRIP = [(0, 0), (1, 0), (0, 30), (1, 30)]


@pytest.fixture(autouse=True)
def wide_margin(monkeypatch):
    monkeypatch.setattr("relco.search.mip.DEFAULT_EPSILON", Fraction(1, 10))


@pytest.mark.parametrize("method", ["column-generation", "hybrid"])
def test_a_bound_found_with_a_margin_is_on_rc_eps_everywhere(method):
    result = relco.solve(STRIP, hull=True, method=method)
    assert str(result).startswith("rc_eps(X) = 4 with eps = 1/10")
    assert (result.to_json()["quantity"], result.to_json()["epsilon"]) == ("rc_eps(X)", "1/10")
    verdict = relco.verify(result.certificate.to_json())
    assert verdict.valid and "rc_Q" not in verdict.reason


@pytest.mark.parametrize("move", [lambda x, y: (x, y, x), lambda x, y: (x + 50 * y, y)])
def test_in_other_coordinates_the_margin_gives_no_bound(move):
    result = relco.solve([move(*point) for point in STRIP], hull=True, method="hybrid")
    assert (result.quantity, result.value, result.epsilon) == ("rc_Q(X)", 3, None)
    assert result.lower_basis != "solver" and relco.verify(result.certificate)
