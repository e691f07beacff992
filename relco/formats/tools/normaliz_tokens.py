"""The ways in which a Normaliz file spells a matrix: plain, transposed, sparse or in brackets."""

from __future__ import annotations

import re
from collections import deque
from fractions import Fraction

from relco.errors import InputError
from relco.formats import contents
from relco.formats.contents import Line, Matrix
from relco.geometry.exact.numbers import as_integer
from relco.support import clock
from relco.support.decoding import place
from relco.support.messages import shorten

_WORD = r"(?:(?!x\[|/\*)[^\s\[\];,<>=~#])+"
_TOKEN = re.compile(rf"/\*[\s\S]*?(?:\*/|\Z)|#.*|\n|x\[[0-9]+\]|[<>]=?|[\[\];,=~]|{_WORD}")
_SPARSE_ENTRY = re.compile(r"([0-9]{1,9})(?:\.\.([0-9]{1,9}))?:(\S+)")


class Tokens:
    """The words, numbers and signs of a file, each with its line. They are taken in order."""

    def __init__(self, text: str) -> None:
        self._left, line = deque[Line](), 1
        for token in clock.polled(_TOKEN.findall(text)):
            if token.startswith("/*") and not token[2:].endswith("*/"):
                raise InputError(f"line {line}: this comment is not closed")
            if token == "~":
                raise InputError(f"line {line}: a congruence changes the lattice, and is not read")
            self._left += [] if token.startswith(("/*", "#", "\n")) else [(line, token)]
            line += token.count("\n")

    def __bool__(self) -> bool:
        return bool(self._left)

    def take(self) -> Line:
        """The next token."""
        return self._line, self._left.popleft()[1]

    def skip(self, word: str) -> bool:
        """Take the next token if it is `word`, and say whether it was."""
        return bool(self._left and self._left[0][1] == word and self._left.popleft())

    def until(self, end: str) -> Line:
        """The text before the next token `end`, which is taken too."""
        tokens = [self.take()]
        while tokens[-1][1] != end:
            tokens.append(self.take())
        return tokens[0][0], " ".join(token for _, token in tokens[:-1])

    def number(self) -> int | Fraction:
        """The next token as a rational number."""
        line, token = self.take()
        return contents.rational(token, line)

    def count(self, width: int) -> int:
        """The next token as the number of rows of a matrix."""
        line, token = self.take()
        with place(f"line {line}"):
            height = as_integer(token, "the number of rows", 0)
            contents.refuse_many(height, width)
        return height

    def vector(self, width: int | None) -> Matrix:
        """A vector, as a matrix with one row."""
        if self.skip("["):
            return contents.matrix([self.until("]")], width)
        width = self._known(width)
        if self.skip("unit_vector"):
            line, index = self.take()
            return [_sparse_row((line, f"{index}:1"), width)]
        if self.skip("sparse"):
            return [_sparse_row(self.until(";"), width)]
        return self._plain(self._line, 1, width)

    def matrix(self, width: int | None) -> Matrix:
        """A matrix with `width` columns. One in brackets shows its width itself."""
        at, is_transposed = self._line, self.skip("transpose")
        if self.skip("["):
            rows = self._bracketed(None if is_transposed else width)
            if is_transposed and width not in (None, len(rows)):
                raise InputError(f"line {at}: the transposed matrix needs {width} rows")
        else:
            width = self._known(width)
            height = self.count(width)
            shape = (width, height) if is_transposed else (height, width)
            if self.skip("sparse"):
                rows = [_sparse_row(self.until(";"), shape[1]) for _ in range(shape[0])]
            else:
                rows = self._plain(at, *shape) if height else []
        if is_transposed:
            return [(at, list(column)) for column in zip(*(row for _, row in rows))]
        return rows

    @property
    def _line(self) -> int:
        if not self._left:
            raise InputError("the file is cut short")
        return self._left[0][0]

    def _known(self, width: int | None) -> int:
        if width is None:
            raise InputError(f"line {self._line}: 'amb_space auto' needs a matrix in brackets")
        if width < 1:
            raise InputError(f"line {self._line}: a polytope needs amb_space 2 or more")
        return width

    def _plain(self, at: int, height: int, width: int) -> Matrix:
        announced = f"line {at}: {height} rows of {width} entries are announced"
        if height * width > len(self._left):
            raise InputError(f"{announced}, but fewer follow")
        rows = [(self._line, [self.number() for _ in range(width)]) for _ in range(height)]
        if self._left and contents.NUMBER.fullmatch(self._left[0][1]):
            raise InputError(f"{announced}; more follow")
        return rows

    def _bracketed(self, width: int | None) -> Matrix:
        lines = []
        while not self.skip("]"):
            if not self.skip("["):
                line, token = self.take()
                raise InputError(f"line {line}: expected a row in brackets, not {shorten(token)}")
            lines.append(self.until("]"))
            if not self.skip(","):
                self.skip(";")
        return contents.matrix(lines, width)


def _sparse_row(line: Line, width: int) -> tuple[int, list[int | Fraction]]:
    """A row from entries `column:value` or `first..last:value`."""
    row: list[int | Fraction] = [0] * width
    for token in line[1].split():
        match = _SPARSE_ENTRY.fullmatch(token)
        first, last = (int(match[1]), int(match[2] or match[1])) if match else (0, 0)
        if match is None or not 1 <= first <= last <= width:
            raise InputError(
                f"line {line[0]}: expected a column from 1 to {width} and its value, "
                f"as 1:5, not {shorten(token)}"
            )
        row[first - 1 : last] = [contents.rational(match[3], line[0])] * (last - first + 1)
    return line[0], row
