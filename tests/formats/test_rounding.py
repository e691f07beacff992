"""Decimals that programs print stand for fractions; short decimals stay exact."""

import math
from fractions import Fraction
from random import Random

import pytest

from relco.formats.contents import Request
from relco.formats.reading import Text, load_instance
from relco.formats.rounding import Numbers
from relco.geometry.exact.numbers import simplest_between


def read(text, hull=False):
    X = load_instance(Text(text), None, Request(hull))
    return len(X.points), " | ".join(X.notes)


def lp(row, objective="obj: x"):
    return f"Minimize\n{objective}\nSubject To\n{row}\nGeneral\nx\nEnd\n"


@pytest.mark.parametrize("style", ["%.12g", "%.15g", "%.17g", "%r", "%.9E", "%.12e", "%.25f"])
def test_a_printed_fraction_is_found_again(style):
    random = Random(style)
    for _ in range(200):
        fraction = Fraction(random.randint(-999, 999), random.randint(1, 99))
        assert Numbers(restore_long=True)(style % float(fraction), 1) == fraction


@pytest.mark.parametrize(
    ("token", "value"),
    [
        (repr(0.1 + 0.2), "3/10"),
        ("2.9999999999999996", "3"),
        ("0.66666666666700003", "2/3"),
        ("-0.04761905", "-1/21"),
        ("0.666666666666", "2/3"),
        ("1234.5677000000001", "1234.5677"),
        *((token, token) for token in ("0.667", "0.333333", "2.999999999", "1.000000000001")),
        *((token, token) for token in (repr(math.pi), "123456789.5", "1.00000000000000000001")),
    ],
)
def test_noise_is_removed_and_a_deliberate_decimal_stays(token, value):
    assert Numbers(restore_long=True)(token, 1) == Fraction(value)


def test_the_simplest_fraction_is_that_of_a_search():
    random = Random(0)
    for _ in range(200):
        low = Fraction(random.randint(1, 300), 60)
        high = low + Fraction(random.randint(1, 30), 300)
        candidates = (Fraction(math.floor(low * q) + 1, q) for q in range(1, 1000))
        assert simplest_between(low, high) == next(f for f in candidates if f < high)


@pytest.mark.parametrize(
    ("text", "points", "note"),
    [
        (lp("0.666666666667 x <= 2"), 4, "line 4: 0.666666666667 is taken as the fraction 2/3"),
        (lp("0.10000000000000001 x <= 0.29999999999999999"), 4, "2 rounded decimals"),
        (lp("0.666666666667 x <= 2.5"), 4, ""),
        (lp("0.667 x <= 2"), 3, ""),
        (lp("0.66667 x <= 2"), 3, "is taken exactly; reading it as 2/3 changes"),
        (lp("0.66667 x <= 2", "OBJROW:"), 4, "is taken as the fraction 2/3"),
        ("H-representation\nbegin\n2 2 real\n0 1\n2 -6.666666667E-01\nend", 4, "fraction -2/3"),
        ("H-representation\nbegin\n2 2 rational\n0 1\n2 -6.666666667E-01\nend", 3, ""),
        ("V-representation\nbegin\n2 2 real\n1 2\n1 2.9999999999999996\nend", 2, "fraction 3"),
        ("x >= 0; 0.666666666667 x <= 2", 3, ""),
    ],
)
def test_a_fraction_is_taken_and_noted_only_where_it_changes_the_points(text, points, note):
    size, notes = read(text)
    assert size == points
    assert note in notes if note else not notes


@pytest.mark.parametrize(
    ("row", "points", "note"),
    [
        (f"0.1 x <= {100.3 - 100!r}", 4, "the fraction 3/10"),
        (f"0.1 x <= {100.3 - 100:.15g}", 4, "the fraction 3/10"),
        ("x <= 2.99999999999999", 4, "the fraction 3"),
        (f"x <= {0.3 - 0.2 - 0.1!r}", 1, "the fraction 0"),
        (f"x <= {0.3 - 0.2 - 0.1:.12g}", 1, "the fraction 0"),
        ("3.33333333333e-14 x <= 1.1e-13", 4, ""),
        ("0.10000000149011612 x <= 1", 10, "cut off (10)"),
        ("1.4142135623731 x <= 4.24264068711928", 3, "cut off (3)"),
        ("1.4142135623731 x <= 4.3", 4, ""),
    ],
)
def test_the_error_of_a_subtraction_is_removed_and_any_other_near_miss_is_named(row, points, note):
    size, notes = read(lp(row))
    assert size == points
    assert note in notes if note else not notes
