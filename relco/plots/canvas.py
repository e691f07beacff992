"""What all pictures share: the figure, its colours, its title and its legend."""

from __future__ import annotations

import colorsys
import textwrap
from importlib import import_module
from typing import TYPE_CHECKING, Any

from relco.errors import RelcoError
from relco.support.messages import printable

if TYPE_CHECKING:
    from matplotlib.figure import Figure

INK = "#1d2733"
MUTED = "#5f6b7a"
FAINT = "#c3cad3"
BODY = "#dfe5ee"
GOLD = "#ffc933"
ALARM = "#d0021b"
# Okabe and Ito's hues, which stay apart for colour-blind readers.
_PALETTE = ("#0072b2", "#d55e00", "#009e73", "#cc79a7", "#e69f00", "#56b4e9")

FORMATS = ("png", "svg", "pdf", "tex", "tikz")


def require_matplotlib() -> None:
    """Raise an error that says how to install matplotlib, if it is missing."""
    try:
        import_module("matplotlib")
    except ImportError:
        raise RelcoError(
            "pictures need matplotlib; install the plot extra with: pip install 'relco[plot]'"
        ) from None


def new_figure(width: float, height: float) -> Figure:
    """A white figure of this size in inches. It is unknown to pyplot, so it needs no display."""
    require_matplotlib()
    from relco.plots.picture import Picture

    return Picture(figsize=(width, height), dpi=130, layout="constrained", facecolor="white")


def colour(index: int) -> str:
    """A colour for each row or class, however many there are."""
    if index < len(_PALETTE):
        return _PALETTE[index]
    channels = colorsys.hls_to_rgb(0.75 + 0.618 * (index - len(_PALETTE)), 0.42, 0.55)
    return "#" + "".join(f"{round(255 * channel):02x}" for channel in channels)


def plain(text: str, width: int = 90) -> str:
    """A user's text as a label: printable, short, and never read as mathematics."""
    text = printable(str(text))
    return (text if len(text) <= width else text[: width - 1] + "…").replace("$", r"\$")


def set_title(axes: Any, title: str | None, default: str) -> None:
    """Give the axes the user's title, or else the default."""
    axes.set_title(default if title is None else plain(title), color=INK, fontsize=12, pad=10)


def set_caption(figure: Figure, caption: str) -> None:
    """Put a sum of vectors in small print under the picture, if there is one."""
    if caption:
        # Lines break only before a plus sign, so that no vector is split.
        unbroken = plain(caption, 330).replace(" ", "\N{NBSP}").replace("\N{NBSP}+", " +")
        lines = textwrap.fill(unbroken, 110)
        figure.supxlabel(lines, color=MUTED, fontsize=10)


def add_legend(axes: Any, gap: float = 0.02) -> None:
    """List everything that has a label, to the right of the axes."""
    axes.legend(
        loc="center left",
        bbox_to_anchor=(1 + gap, 0.5),
        frameon=False,
        labelcolor=INK,
        labelspacing=0.9,
        fontsize=10,
    )
