"""`relco check` on systems as papers publish them."""

from pathlib import Path

import pytest

SEGMENT = "[(0,0),(1,0),(1,1)]"
#: With S = 0, 0, 1, 1, the low bit of the output difference is the top bit of the input's.
TABLE = "ddt:0,0,1,1"
TOP_BIT_FIRST = "y0 = 0\ny1 = x0\nx1 >= 0\n"


@pytest.mark.parametrize(
    ("text", "format", "note"),
    [
        ("['a0 - b0 >= 0']", None, "order a0, b0"),
        ("1, -1, 0\n", None, "a·x + c >= 0"),
        ("1\n1 -1 0\n", None, "a·x + c >= 0"),
        ("Inequalities of the DDT\n(1, -1, 0), (0, 0, 1)\n", None, "a·x + c >= 0"),
        ("[[1, -1, 0]]", None, "a·x + c >= 0"),
        ("1 3\n0 1 -1\n", None, "LattE"),
        ("(An inequality (1, -1) x + 0 >= 0,)", None, ""),
        ("1, -1, 0\n", "constant-last", ""),
        ("[[0, 1, -1], [1, 0, 0]]", "constant-first", ""),
        ("-1 1 0\n", "right-side", ""),
    ],
)
def test_rows_of_coefficients_are_read_with_their_convention(command, text, format, note):
    Path("rows").write_text(text)
    options = ["--system-format", format] if format else []
    outcome = command("check", SEGMENT, "rows", "--against", "binary", *options)
    assert outcome.status == 0
    assert note in outcome.err
    assert bool(note) == (outcome.err.count("\n") > 1) and " in the variables " in outcome.err


def test_the_other_bit_order_is_offered_and_then_valid(command):
    outcome = command("check", TABLE, "-", stdin=TOP_BIT_FIRST)
    assert outcome.status == 1
    assert "the bit order differs" in outcome.err
    assert outcome.err.endswith("--bit-order msb\n")
    assert command("check", TABLE, TOP_BIT_FIRST, "--bit-order", "msb").status == 0
    assert "--bit-order msb" in command("check", TABLE, TOP_BIT_FIRST, "--bit-order", "lsb").err


@pytest.mark.parametrize("text", ["b1 = 0; b0 = a1; a0 >= 0", "0 0 0 -1 0\n0 1 -1 0 0\n0 -1 1 0 0"])
def test_columns_with_the_low_bit_first_need_lsb(command, text):
    assert command("check", TABLE, text).err.endswith("--bit-order lsb\n")
    assert command("check", TABLE, text, "--bit-order", "lsb").status == 0


def test_a_system_that_is_wrong_in_both_orders_gets_no_advice(command):
    outcome = command("check", TABLE, "y0 = 0")
    assert (outcome.status, outcome.err) == (1, "")
    assert command("check cube:1 --bit-order msb", "0 <= x <= 1").status == 2


def test_a_lexicographic_system_is_for_check_alone(command):
    rows = "(x, 1) >= 0; (1 - x, x) >= 0"
    assert command("check simplex:1", rows).status == 0
    assert "only `relco check`" in command("solve", rows).err
