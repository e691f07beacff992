"""A figure as a TikZ picture. It needs no TeX to be written."""

from __future__ import annotations

import re
from typing import Any

from matplotlib.backend_bases import RendererBase
from matplotlib.backends.backend_agg import FigureCanvasAgg
from matplotlib.figure import Figure
from matplotlib.path import Path

_SPECIAL = {"\\": r"\textbackslash{}", "^": r"\^{}", "~": r"\~{}"} | {
    c: f"\\{c}" for c in "#$%&_{}"
}
_SPECIAL |= {sign: f"${sign}$" for sign in "<>|"}
_SYMBOLS = {
    "−": "-",
    "≤": r"\le",
    "≥": r"\ge",
    "Δ": r"\Delta",
    "◇": r"\diamond",
    "ε": r"\varepsilon",
}
_SYMBOLS |= {"×": r"\times", "·": r"\cdot", "√": r"\surd", "…": r"\dots", "□": r"\square"}
_SYMBOLS |= {sign: f"_{digit}" for digit, sign in enumerate("₀₁₂₃₄₅₆₇₈₉")}


def tikz(figure: Figure) -> str:
    """The environment `tikzpicture`, in points. It needs the packages tikz and amssymb."""
    resolution, figure.dpi = figure.dpi, 72
    try:
        measure = FigureCanvasAgg(figure).get_renderer()  # type: ignore[no-untyped-call]
        figure.draw(measure)
        writer = _Writer(measure)
        figure.draw(writer)
    finally:
        figure.dpi = resolution
    return "\n".join([r"\begin{tikzpicture}[x=1pt, y=1pt]", *writer.lines, "\\end{tikzpicture}\n"])


def _colour(rgb: Any) -> str:
    return "{{rgb,255:red,{};green,{};blue,{}}}".format(*(round(255 * value) for value in rgb[:3]))


def _text(text: str) -> str:
    """Text that stays text. A dollar sign that matplotlib reads as one has a backslash."""
    return "".join(
        f"${_SYMBOLS[c]}$" if c in _SYMBOLS else _SPECIAL.get(c, c)
        for c in text.replace("\\$", "$")
    )


class _Writer(RendererBase):
    def __init__(self, measure: Any) -> None:
        super().__init__()
        self.lines: list[str] = []
        self._measure = measure

    def draw_path(self, gc: Any, path: Any, transform: Any, rgbFace: Any = None) -> None:
        parts = []
        window = (0, 0, *self.get_canvas_width_height())
        for values, code in path.iter_segments(transform, clip=window if rgbFace is None else None):
            points = [f"({x:.2f},{y:.2f})" for x, y in values.reshape(-1, 2)]
            if code in (Path.CURVE3, Path.CURVE4):
                parts.append(f".. controls {' and '.join(points[:-1])} .. {points[-1]}")
            else:
                parts.append(
                    "-- cycle"
                    if code == Path.CLOSEPOLY
                    else "-- " * bool(code == Path.LINETO) + points[0]
                )
        options = []
        if rgbFace is not None:
            opacity = gc.get_alpha() if gc.get_forced_alpha() else (*rgbFace, 1)[3]
            options += [f"fill={_colour(rgbFace)}", f"fill opacity={opacity:.2f}"]
        if gc.get_linewidth() and (rgb := gc.get_rgb())[3]:
            options += [f"draw={_colour(rgb)}", f"draw opacity={rgb[3]:.2f}", "line join=round"]
            options += [
                f"line width={gc.get_linewidth():.2f}pt",
                *["dashed"] * (gc.get_dashes()[1] is not None),
            ]
        line = rf"\path[{', '.join(options)}] {' '.join(parts)};"
        if (box := gc.get_clip_rectangle()) is not None:
            corners = " rectangle ".join(f"({x:.2f},{y:.2f})" for x, y in box.get_points())
            line = rf"{{\pgfscope\clip {corners}; {line}\endpgfscope}}"
        self.lines += [line] if parts and options else []

    def draw_text(
        self,
        gc: Any,
        x: float,
        y: float,
        s: str,
        prop: Any,
        angle: float,
        ismath: Any = False,
        mtext: Any = None,
    ) -> None:
        # Only relco's own labels have mathematics: the dollar signs of a user's text are escaped.
        pieces = re.split(r"(?<!\\)\$", s) if ismath else [s.replace("$", "\\$")]
        pieces[1::2] = ("$" + "".join(_SYMBOLS.get(c, c) for c in p) + "$" for p in pieces[1::2])
        pieces[::2] = map(_text, pieces[::2])
        text = "".join(pieces).replace(r"\mathdefault", "")
        size = f"{prop.get_size_in_points():.1f}"
        font = rf"font=\fontsize{{{size}}}{{{size}}}\selectfont, text={_colour(gc.get_rgb())}"
        place = f"anchor=base west, inner sep=0, rotate={angle:.0f}"
        self.lines.append(rf"\node[{place}, {font}] at ({x:.2f},{y:.2f}) {{{text}}};")

    def get_text_width_height_descent(self, s: str, prop: Any, ismath: Any) -> Any:
        return self._measure.get_text_width_height_descent(s, prop, ismath)

    def get_canvas_width_height(self) -> tuple[float, float]:
        return self._measure.width, self._measure.height

    def flipy(self) -> bool:
        return False
