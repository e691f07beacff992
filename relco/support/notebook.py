"""Tables, formulas and small pictures for a notebook."""

from __future__ import annotations

import re
from collections.abc import Iterable, Sequence
from html import escape

_MOST_SHOWN = 24
_LARGEST_PICTURE = 40


def table(rows: Iterable[Sequence[object]], heading: Sequence[str] = ()) -> str:
    """An HTML table, in which every cell stays text."""
    lines = ["".join(f"<th>{escape(cell)}</th>" for cell in heading)] * bool(heading)
    cell = '<td style="text-align: left; white-space: pre-wrap">{}</td>'
    lines += ["".join(cell.format(escape(str(value))) for value in row) for row in rows]
    return f"<table>{''.join(f'<tr>{line}</tr>' for line in lines)}</table>"


def formula(headline: str) -> str:
    """A line such as "3 <= rc_Q(X) <= 4 (open)" in LaTeX."""
    words = {
        "rc_Q": r"\mathrm{rc}_{\mathbb{Q}}",
        "rc_eps": r"\mathrm{rc}_\varepsilon",
        "rc": r"\mathrm{rc}",
    }
    words |= {"<=": r"\le", "eps": r"\varepsilon"}
    pattern = r"rc_Q|rc_eps|rc|<=|eps|\([a-z ]+\)|[a-z]{2,}"
    return re.sub(pattern, lambda word: words.get(word[0], rf"\text{{ {word[0]} }}"), headline)


def points_as_latex(points: Sequence[Sequence[int]], dimension: int) -> str:
    """A set with its first points."""
    shown = [f"({', '.join(map(str, x))})" for x in points[: _MOST_SHOWN if dimension <= 12 else 0]]
    rest = [rf"\dots \text{{ ({len(points):,} points)}}"] * (len(shown) < len(points))
    return rf"$\{{{', '.join(shown + rest)}\}} \subseteq \mathbb{{Z}}^{{{dimension}}}$"


def points_as_svg(points: Sequence[Sequence[int]]) -> str | None:
    """A small set of the plane on its grid, or None if it is too wide."""
    xs, ys = (range(min(column) - 1, max(column) + 2) for column in zip(*points))
    if max(xs.stop - xs.start, ys.stop - ys.start) > _LARGEST_PICTURE:
        return None
    chosen = set(map(tuple, points))
    dots = "".join(
        f'<circle cx="{20 * i + 10}" cy="{20 * j + 10}" '
        + ('r="6" fill="#0072b2">' if (x, y) in chosen else 'r="2" fill="#999">')
        + f"<title>({x}, {y})</title></circle>"
        for i, x in enumerate(xs)
        for j, y in enumerate(reversed(ys))
    )
    size = f'width="{20 * len(xs)}" height="{20 * len(ys)}"'
    return f'<svg xmlns="http://www.w3.org/2000/svg" {size}>{dots}</svg>'
