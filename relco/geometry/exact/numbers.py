"""Exact numbers from users' values and text, and back. Text is parsed, never evaluated."""

from __future__ import annotations

import math
import re
from collections.abc import Iterable
from decimal import Decimal
from fractions import Fraction
from math import floor
from numbers import Integral, Real
from numbers import Rational as AbstractRational
from typing import Any

from relco.errors import InputError, LimitError
from relco.geometry.exact.surds import Number, Surd, components, divide, sqrt
from relco.support.messages import shorten

MAX_DIGITS = 100_000
MAX_EXPONENT = 1000
MAX_ROOTS = 1024
_MAX_NESTING = 20
_MAX_DIVISOR_ROOTS = 6
# Python itself refuses to convert integers of over 4,300 digits; FLINT has no such limit.
_SHORT_DIGITS = 600

_INTEGER = re.compile(r"[+-]?[0-9]{1,600}")
_TOKEN = re.compile(r"(?:[0-9]+\.?[0-9]*|\.[0-9]+)(?:[eE][+-]?[0-9]+)?|sqrt|\S")


def parse_number(text: str) -> Number:
    """Read an integer, a decimal, a fraction, or an expression in them and square roots.

    >>> parse_number("1.5e2"), parse_number("(1 + √2)/(1 - sqrt(2))")
    (150, -3 - 2*sqrt(2))
    """
    if _INTEGER.fullmatch(text):
        return int(text)
    parser = _Parser(text)
    try:
        value = parser.sum(0)
    except ZeroDivisionError:
        raise InputError(f"{shorten(text)} divides by zero") from None
    if parser.tokens:
        raise parser.error()
    return _lowest(value)


def as_number(value: Any) -> Number:
    """An exact number from a Python, numpy or sympy number, or from text.

    A float means the decimal that it prints as, so 0.1 is 1/10.
    """
    if type(value) is int or isinstance(value, Surd):
        return value
    if isinstance(value, str):
        return parse_number(value)
    if isinstance(value, Integral):
        return int(value)
    if isinstance(value, AbstractRational):
        return _lowest(Fraction(int(value.numerator), int(value.denominator)))
    if isinstance(value, Real | Decimal):
        return parse_number(str(value))
    if type(value).__module__.startswith("sympy"):
        return _from_sympy(value)
    if type(value).__module__ == "numpy" and value.shape == () and value.dtype == bool:
        return int(value)
    raise InputError(f"{shorten(value)} is not a number")


def as_integer(value: Any, name: str, low: int | None = None, high: int | None = None) -> int:
    """An integer argument called `name`, at least `low` and within the limit `high`."""
    try:
        number = as_number(value)
    except InputError as error:
        if getattr(value, "free_symbols", None):
            raise InputError(
                f"{name} must be an integer, not the symbol {shorten(value)}"
            ) from None
        raise type(error)(f"{name}: {error}") from None
    if not isinstance(number, int):
        raise InputError(f"{name} must be an integer, not {shorten(value)}")
    if low is not None and number < low:
        raise InputError(f"{name} must be at least {low}, not {shorten(number)[1:-1]}")
    if high is not None and number > high:
        raise LimitError(f"{name} is {shorten(number)[1:-1]}; the limit is {high:,}")
    return number


def primitive(values: Iterable[Number]) -> tuple[Number, ...]:
    """The positive rational multiple of a vector whose integer coordinates are coprime.

    >>> primitive([Fraction(1, 2), -3, 0])
    (1, -6, 0)
    """
    vector = tuple(values)
    if all(type(value) is int for value in vector):
        integers: tuple[int, ...] = vector  # type: ignore[assignment]
        common = math.gcd(*integers)
        return vector if common <= 1 else tuple(value // common for value in integers)
    parts = [part for value in vector if value for part in components(value).values()]
    scale = Fraction(
        math.lcm(*(part.denominator for part in parts)),
        math.gcd(*(part.numerator for part in parts)) or 1,
    )
    return tuple(_lowest(value * scale) if value else 0 for value in vector)


def simplest_between(low: Fraction, high: Fraction) -> Fraction:
    """The fraction with the least denominator strictly between two positive numbers.

    Its continued fraction is the common beginning of theirs, and one more term.

    >>> simplest_between(Fraction("0.66"), Fraction("0.67"))
    Fraction(2, 3)
    """
    whole = floor(low)
    if whole + 1 < high:
        return Fraction(whole + 1)
    if low == whole:
        return whole + Fraction(1, floor(1 / (high - whole)) + 1)
    return whole + 1 / simplest_between(1 / (high - whole), 1 / (low - whole))


def _lowest(value: Number) -> Number:
    return value.numerator if isinstance(value, Fraction) and value.denominator == 1 else value


def _from_sympy(value: Any) -> Number:
    if getattr(value, "is_Float", False):
        return parse_number(str(value))
    if getattr(value, "is_Add", False):
        return _lowest(sum(map(as_number, value.args)))
    if getattr(value, "is_Mul", False):
        product: Number = 1
        for factor in value.args:
            product *= as_number(factor)
        return _lowest(product)
    if getattr(value, "is_Pow", False) and value.exp.is_Rational and abs(value.exp.p) <= 64:
        base = as_number(value.base)
        if value.exp.q == 1 or (value.exp.q == 2 and not isinstance(base, Surd)):
            root = sqrt(base) if value.exp.q == 2 and not isinstance(base, Surd) else base
            power: Number = 1
            for _ in range(abs(value.exp.p)):
                power *= root
            return divide(1, power) if value.exp.p < 0 else _lowest(power)
    if type(value).__name__ == "GoldenRatio":
        return divide(1 + sqrt(5), 2)
    if getattr(value, "free_symbols", None):
        raise InputError(f"{shorten(value)} is a symbol or has one, and a number is needed")
    raise InputError(
        f"{shorten(value)} is not written as a sum of rational multiples of square roots"
    )


class _Parser:
    """Recursive descent over + - * / ( ) and square roots."""

    def __init__(self, text: str) -> None:
        self.text = text
        self.tokens: list[str] = _TOKEN.findall(text.replace("−", "-"))[::-1]

    def error(self) -> InputError:
        return InputError(f"{shorten(self.text)} is not a number")

    def take(self, *wanted: str) -> str:
        return self.tokens.pop() if self.tokens and self.tokens[-1] in wanted else ""

    def sum(self, depth: int) -> Number:
        if depth > _MAX_NESTING:
            raise LimitError(f"a number has at most {_MAX_NESTING} levels of brackets")
        total = self.product(depth)
        while operator := self.take("+", "-"):
            term = self.product(depth)
            total = self.bounded(total + term if operator == "+" else total - term)
        return total

    def product(self, depth: int) -> Number:
        total = self.signed(depth)
        while self.tokens and self.tokens[-1] in ("*", "/", "sqrt", "√"):
            if self.take("*", "/") != "/":
                total *= self.signed(depth)
            elif len(components(divisor := self.signed(depth))) > _MAX_DIVISOR_ROOTS:
                raise LimitError(f"a divisor has at most {_MAX_DIVISOR_ROOTS} terms")
            else:
                total = divide(total, divisor)
            total = self.bounded(total)
        return total

    def signed(self, depth: int) -> Number:
        negative = self.take("+", "-") == "-"
        rooted = self.take("sqrt", "√")
        value = self.atom(depth)
        if rooted:
            if isinstance(value, Surd):
                raise InputError(f"{shorten(self.text)} has a root inside a root")
            value = sqrt(value)
        return -value if negative else value

    def atom(self, depth: int) -> Number:
        if self.take("("):
            value = self.sum(depth + 1)
            if not self.take(")"):
                raise self.error()
            return value
        token = self.tokens.pop() if self.tokens else ""
        if not re.match(r"\.?[0-9]", token):
            raise self.error()
        mantissa, _, exponent = token.lower().partition("e")
        whole, _, decimals = mantissa.partition(".")
        if len(mantissa) > MAX_DIGITS:
            raise LimitError(f"{shorten(token)} is too long; the limit is {MAX_DIGITS:,} digits")
        if len(exponent) > 8 or abs(int(exponent or 0)) > MAX_EXPONENT:
            raise LimitError(f"{shorten(token)} has an exponent beyond the limit of {MAX_EXPONENT}")
        shift = int(exponent or 0) - len(decimals)
        digits = _parse_digits(whole + decimals)
        return int(digits * 10**shift) if shift >= 0 else Fraction(digits, 10**-shift)

    def bounded(self, value: Number) -> Number:
        parts = components(value).values()
        if len(parts) > MAX_ROOTS:
            raise LimitError(f"a number has at most {MAX_ROOTS} different square roots")
        if any(max(abs(p.numerator), p.denominator).bit_length() > 4 * MAX_DIGITS for p in parts):
            raise LimitError(f"{shorten(self.text)} is beyond the limit of {MAX_DIGITS:,} digits")
        return value


def _parse_digits(digits: str) -> int:
    if len(digits) <= _SHORT_DIGITS:
        return int(digits)
    from flint import fmpz

    return int(fmpz(digits))
