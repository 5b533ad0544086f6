"""What the pictures share: their colours, and how they are shown and saved."""

from __future__ import annotations

import io
from collections.abc import Callable, Sequence
from typing import Any, TypeVar

from matplotlib.backend_bases import FigureCanvasBase
from matplotlib.figure import Figure
from matplotlib.lines import Line2D

from .._core.atomic_write import replacing
from ..formats._text import FilePath, as_path

Subject = TypeVar("Subject")

# From the palette of Okabe and Ito, whose colours stay apart for colour-blind readers.
BLUE, RED, GREEN, ORANGE, PURPLE = "#0072b2", "#d55e00", "#009e73", "#e69f00", "#cc79a7"
INK, PALE = "#222222", "#dfe9f2"

_DATA_STYLE = {"marker": "o", "markerfacecolor": "white", "markeredgecolor": BLUE}
NODE_STYLES: dict[str, dict[str, Any]] = {
    "node": _DATA_STYLE,
    "data qubit": _DATA_STYLE,
    "X check": {"marker": "s", "color": RED},
    "Z check": {"marker": "D", "color": GREEN},
}


class _NotebookFigure(Figure):
    """A figure that a notebook shows even if pyplot was never loaded."""

    def _repr_png_(self) -> bytes:
        image = io.BytesIO()
        self.savefig(image, format="png")
        return image.getvalue()


def drawn(
    draw: Callable[[Figure, Subject], None], subject: Subject, path: FilePath | None
) -> Figure:
    """Draw on a new figure, and save it if there is a path."""
    formats = FigureCanvasBase.get_supported_filetypes()
    if path is not None and as_path(path).suffix[1:].lower() not in formats:
        raise ValueError(f"cannot tell the picture format of {path}; end it in .png, .pdf or .svg")
    figure = _NotebookFigure(dpi=130, layout="constrained")
    draw(figure, subject)
    if path is not None:
        with replacing(path) as scratch:
            figure.savefig(scratch)
    return figure


def key(label: str, **style: Any) -> Line2D:
    """An entry of a legend; one with a marker has no line."""
    return Line2D([], [], label=label, linestyle="" if "marker" in style else "-", **style)


def add_legend(figure: Figure, entries: Sequence[Any], columns: int) -> None:
    """Put a legend under the panels, in a strip of its own."""
    strip = (0.12 + 0.24 * -(-len(entries) // columns)) / figure.get_figheight()
    figure.set_layout_engine("constrained", rect=(0, strip, 1, 1 - strip))
    figure.legend(handles=entries, loc="lower center", ncol=columns, frameon=False)
