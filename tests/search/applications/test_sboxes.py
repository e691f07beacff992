from itertools import count

import numpy as np
import pytest

import relco
from relco.search import SBox, solve_sbox
from tests.search.brute import solutions


def table(text):
    return [int(digit, 16) for digit in text]


def bits(value, width):
    return tuple(map(int, format(value, f"0{width}b")))


def by_definition(S, m, kind):
    def entry(a, b):
        if kind == "ddt":
            return sum(S[x] ^ S[x ^ a] == b for x in range(len(S)))
        agree = sum((a & x).bit_count() % 2 == (b & y).bit_count() % 2 for x, y in enumerate(S))
        return agree - len(S) // 2

    return [[entry(a, b) for b in range(2**m)] for a in range(len(S))]


def transitions(S, m, kind, wanted=bool):
    n, entries = len(S).bit_length() - 1, by_definition(S, m, kind)
    return {
        bits(a, n) + bits(b, m)
        for a, row in enumerate(entries)
        for b, entry in enumerate(row)
        if wanted(entry)
    }


@pytest.mark.parametrize(
    ("text", "published"),
    [
        ("C56B90AD3EF84712", 16),  # PRESENT
        ("1A4C6F392DB7508E", 16),  # GIFT
        ("C6901A2B385D4E7F", 14),  # SKINNY
        ("BF32AC916780E5D4", 18),  # PRINCE
        ("CAD3EBF789150246", 16),  # Midori's Sb0, whose fractional cover is only 15
    ],
)
def test_four_bit_boxes_close_at_the_published_size(text, published):
    result = solve_sbox(table(text))
    assert (result.value, result.lower_basis) == (published, "certificate")
    assert solutions(result.relaxation) == transitions(table(text), 4, "ddt")
    assert relco.verify(result.certificate).valid
    assert abs(result.relaxation.to_numpy()[0]).max() <= 20


@pytest.mark.parametrize(("n", "m"), [(1, 1), (3, 3), (4, 2), (2, 5), (5, 1)])
def test_both_tables_follow_their_definitions(n, m):
    S = np.random.default_rng(n).integers(0, 2**m, 2**n).tolist()
    box = SBox(S, output_bits=m)
    assert box.ddt().tolist() == by_definition(S, m, "ddt")
    assert box.lat().tolist() == by_definition(S, m, "lat")


@pytest.mark.parametrize(
    ("kind", "value"), [("ddt", None), ("ddt", 4), ("ddt", 0), ("lat", None), ("lat", 2)]
)
def test_a_box_that_is_neither_square_nor_invertible(kind, value):
    S = table("0312213013300122")
    result = solve_sbox(S, output_bits=2, kind=kind, value=value)
    wanted = bool if value is None else lambda entry: abs(entry) == value
    assert result.status == "optimal"
    assert solutions(result.relaxation) == transitions(S, 2, kind, wanted)


def test_the_variables_are_named_and_the_bit_order_is_stated():
    system = solve_sbox(SBox([0, 0, 1, 1], output_bits=1)).relaxation
    assert system.names == ("x1", "x0", "y0")
    assert str(system).splitlines() == ["-x1 + y0 <= 0", "x1 - y0 <= 0"]
    assert "x1 x0 is the input difference" in system.source
    assert "most significant bit first" in system.source


def test_bytes_and_arrays_are_tables_too():
    assert SBox(bytes([1, 0, 3, 2])) == SBox(np.array([1, 0, 3, 2], np.uint8)) == SBox((1, 0, 3, 2))


@pytest.mark.parametrize(
    ("S", "options", "message"),
    [
        ([], {}, "power of two .* not 0"),
        ([0], {}, "power of two .* not 1"),
        (range(15), {}, "power of two .* not 15"),
        ([0, 1, 2, 4], {}, r"S\(3\) = 4 is out of range: 2-bit outputs run from 0 to 3"),
        ([0, -1], {}, r"S\(1\) = -1 is out of range"),
        ([0, 1.5], {}, r"S\(1\) must be an integer"),
        ([0, 1], {"output_bits": 0}, "at least 1"),
        ([0, 1], {"output_bits": 10**30}, "the limit is 18 bits"),
        (range(1024), {}, "10 input and 10 output bits is too large"),
        (count(), {}, "more than 131,072 entries"),
        ("C56B", {}, "list of its values"),
        ({0, 1}, {}, "list of its values"),
        ([0, 1], {"kind": "act"}, "one of ddt, lat, bct, division, monomial"),
        ([0, 1], {"value": 1}, "values in the DDT are 0, 2;"),
        ([0, 1], {"kind": "lat", "value": -1}, "absolute values in the LAT are 0, 1;"),
    ],
)
def test_bad_tables_are_refused(S, options, message):
    with pytest.raises(relco.InputError, match=message):
        solve_sbox(S, **options)
