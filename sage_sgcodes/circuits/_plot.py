"""The plot of logical against physical error rates."""

from __future__ import annotations

import io
from collections.abc import Sequence
from typing import Any

from matplotlib.backend_bases import FigureCanvasBase
from matplotlib.figure import Figure
from matplotlib.lines import Line2D
from matplotlib.ticker import LogLocator, NullFormatter, StrMethodFormatter

from .._core.arguments import as_choice
from .._core.atomic_write import replacing
from ..formats._text import FilePath, as_path
from ._error_rate import CONFIDENCE, LogicalErrorRate
from ._noise import RATES, NoiseModel
from ._paths import check_folder
from ._results import code_names

_MARKERS = "osD^PX*"


class _NotebookFigure(Figure):
    """A figure that a notebook shows even if pyplot was never loaded."""

    def _repr_png_(self) -> bytes:
        image = io.BytesIO()
        self.savefig(image, format="png")
        return image.getvalue()


def check_plot_path(path: FilePath) -> None:
    if as_path(path).suffix[1:].lower() not in FigureCanvasBase.get_supported_filetypes():
        raise ValueError(f"cannot tell the picture format of {path}; end it in .png, .pdf or .svg")
    check_folder(path)


def plot_rates(
    points: Sequence[LogicalErrorRate], path: FilePath | None, against: str | None
) -> Figure:
    if not points:
        raise ValueError("there are no results to plot")
    if path is not None:
        check_plot_path(path)
    if against is None:
        varying = (rate for rate in RATES if len({getattr(p.noise, rate) for p in points}) > 1)
        against = next(varying, "gate")
    as_choice(against, "against", RATES)

    title, curves = _curves(points, against)
    figure = _NotebookFigure(figsize=(6.4, 4.6 + 0.22 * len(curves)), dpi=120, layout="constrained")
    axes = figure.subplots()
    legend = []
    for index, (name, curve) in enumerate(curves.items()):
        style: dict[str, Any] = {"color": f"C{index}", "marker": _MARKERS[index % len(_MARKERS)]}
        _draw(axes, sorted(curve, key=lambda p: getattr(p.noise, against)), against, style)
        legend.append((Line2D([], [], **style), name))
    if any(point.failures == 0 for point in points):
        legend.append((Line2D([], [], color="gray", marker="v", ls=""), "no failures: upper bound"))
    rates = [getattr(point.noise, against) for point in points]
    if min(rates) > 0:
        axes.set_xscale("log")
        if max(rates) < 30 * min(rates):
            steps = range(1, 10) if max(rates) < 4 * min(rates) else (1, 2, 3, 5)
            axes.xaxis.set_major_locator(LogLocator(subs=tuple(steps)))
            axes.xaxis.set_major_formatter(StrMethodFormatter("{x:g}"))
            axes.xaxis.set_minor_formatter(NullFormatter())
    axes.set_yscale("log")
    uniform = all(p.noise == NoiseModel(p.noise.gate, movement=p.noise.movement) for p in points)
    kind = "physical" if uniform and against != "movement" else against
    axes.set_xlabel(f"{kind} error rate $p$" + (" per slot" if against == "movement" else ""))
    axes.set_ylabel("logical error rate per round")
    axes.set_title(f"{title}\nbars: {CONFIDENCE:.0%} confidence".strip(), fontsize="medium")
    axes.grid(which="both", alpha=0.25)
    axes.legend(*zip(*legend), loc="upper center", bbox_to_anchor=(0.5, -0.13), frameon=False)
    if path is not None:
        with replacing(path) as scratch:
            figure.savefig(scratch)
    return figure


def _draw(axes: Any, curve: list[LogicalErrorRate], against: str, style: dict[str, Any]) -> None:
    measured = []
    for point in curve:
        x, (low, high) = getattr(point.noise, against), point.interval
        if point.per_round is None:
            axes.errorbar(x, high, high / 2, uplims=True, color=style["color"], marker="_", ms=9)
        else:
            measured.append((x, point.per_round, point.per_round - low, high - point.per_round))
    if measured:
        xs, ys, below, above = zip(*measured)
        axes.errorbar(xs, ys, [below, above], capsize=3, markersize=4.5, **style)


def _curves(
    points: Sequence[LogicalErrorRate], against: str
) -> tuple[str, dict[str, list[LogicalErrorRate]]]:
    """What all the points share, and the curves, named by what sets them apart."""
    columns = [
        [point.schedule + " schedule" for point in points],
        [point.basis + " basis" for point in points],
        [f"{point.rounds} round{'s' * (point.rounds > 1)}" for point in points],
        [point.decoder for point in points],
        *(_rate_names([p.noise for p in points], r, against) for r in RATES if r != against),
    ]
    shared = [column[0] for column in columns if len(set(column)) == 1]
    distinct = [column for column in columns if len(set(column)) > 1]
    curves: dict[str, list[LogicalErrorRate]] = {}
    for point, *parts in zip(points, code_names(points), *distinct):
        curves.setdefault(_plain(parts), []).append(point)
    return "\n".join(filter(None, (_plain(shared[:4]), _plain(shared[4:])))), curves


def _rate_names(models: list[NoiseModel], rate: str, against: str) -> list[str]:
    """A rate as a constant or as a multiple of ``p``, whichever gives fewer curves."""
    pairs = [(getattr(model, rate), getattr(model, against)) for model in models]
    fixed = [f"{rate} {value:g}" if value or rate != "movement" else "" for value, _ in pairs]
    multiples = [
        "" if value == p and rate != "movement" else f"{rate} {value / p:g}p" if value * p else name
        for (value, p), name in zip(pairs, fixed)
    ]
    return min(multiples, fixed, key=lambda names: len(set(names)))


def _plain(parts: Sequence[str]) -> str:
    return ", ".join(filter(None, parts)).replace("$", r"\$")
