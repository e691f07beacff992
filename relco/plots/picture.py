"""A figure that is written to files and shown in notebooks without pyplot."""

from __future__ import annotations

import io
from pathlib import Path
from typing import Any

from matplotlib import rc_context
from matplotlib.figure import Figure

from relco.plots.tikz import tikz

_WITHOUT_DATE: dict[str, dict[str, None]] = {"svg": {"Date": None}, "pdf": {"CreationDate": None}}


class Picture(Figure):
    """A matplotlib figure that shows itself as the value of a notebook cell."""

    def savefig(self, fname: Any, **options: Any) -> None:
        """Write the figure, cropped to its contents so that no legend is cut.

        A name that ends in .tex or .tikz gets a TikZ picture.
        """
        if isinstance(fname, str | Path) and Path(fname).suffix in (".tex", ".tikz"):
            Path(fname).write_text(tikz(self), encoding="utf-8")
        else:
            super().savefig(fname, **{"bbox_inches": "tight", **options})

    def _repr_png_(self) -> bytes:
        return render(self, "png")


def render(figure: Figure, format: str) -> bytes:
    """The contents of a PNG, SVG, PDF or TikZ file. The same figure gives the same bytes."""
    if format in ("tex", "tikz"):
        return tikz(figure).encode()
    buffer = io.BytesIO()
    with rc_context({"svg.hashsalt": "relco"}):
        figure.savefig(buffer, format=format, metadata=_WITHOUT_DATE.get(format))
    return buffer.getvalue()
