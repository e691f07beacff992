"""A figure that notebooks show without pyplot."""

from typing import Any

from matplotlib.figure import Figure

from relco.plots.canvas import render


class Picture(Figure):
    """A matplotlib figure that shows itself as the value of a notebook cell."""

    def savefig(self, fname: Any, **options: Any) -> None:
        """Write the figure, cropped to its contents so that no legend is cut."""
        super().savefig(fname, **{"bbox_inches": "tight", **options})

    def _repr_png_(self) -> bytes:
        return render(self, "png")
