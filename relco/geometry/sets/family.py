"""What a file in `families/` states in order to give a family of sets a name."""

from __future__ import annotations

import re
from collections.abc import Callable
from typing import NamedTuple

from relco.geometry.descriptions import Description
from relco.geometry.exact.numbers import as_integer
from relco.geometry.points import PointSet


class Family(NamedTuple):
    """A family of sets with a name, such as `knapsack:4,9,5:11`.

    Attributes:
        example: One spelling. The name is what stands before its first colon.
        meaning: What the points are, for `relco names`.
        parse: From the text after the first colon to the set. A family that has no short
            definition returns its points.
        recognise: From a list of points to the member of the family that it might be. The caller
            compares the two.
    """

    example: str
    meaning: str
    parse: Callable[[str], Description | PointSet]
    recognise: Callable[[PointSet], Description | None] | None = None

    @property
    def name(self) -> str:
        """The word before the colon."""
        return self.example.partition(":")[0]


def integers(text: str, what: str, separators: str = ",") -> list[int]:
    """The integers of a spelling. A message calls the third one `what` 3."""
    words = re.split(f"[{separators}]", text)
    return [as_integer(word, f"{what} {place}") for place, word in enumerate(words, 1)]
