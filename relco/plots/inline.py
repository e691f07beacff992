"""A figure that notebooks show without pyplot."""

from matplotlib.figure import Figure

from relco.plots.canvas import render


class Picture(Figure):
    """A matplotlib figure that shows itself as the value of a notebook cell."""

    def _repr_png_(self) -> bytes:
        return render(self, "png")
