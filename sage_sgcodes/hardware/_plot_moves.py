"""The picture of an atom-array schedule: the slot of each line as the round goes on."""

from __future__ import annotations

import re
from collections.abc import Sequence
from typing import TYPE_CHECKING, Any

from matplotlib.collections import LineCollection
from matplotlib.figure import Figure
from matplotlib.ticker import MaxNLocator

from .._core.figures import BLUE, INK, ORANGE, PURPLE
from ._aod_round import AODStop
from ._line_moves import batch_cost
from ._plot_style import add_legend, key

if TYPE_CHECKING:
    from ._aod_schedule import AODSchedule

_FACTOR = re.compile(r"([A-Za-z0-9]+)_([A-Za-z0-9]+)(?:\^(-?[0-9]+))?")
_AT_REST = "#c4c4c4"
_BATCH_COLOURS = (BLUE, ORANGE, PURPLE)
_BATCH_NAMES = ("first batch of a step", "second batch", "later batch")

Segment = tuple[tuple[int, int], tuple[int, int]]


def draw_moves(figure: Figure, schedule: AODSchedule) -> None:
    shape = schedule._shape()
    heights = [min(3.2, 0.7 + 0.13 * lines) for lines in shape]
    figure.set_size_inches(min(16, max(9, 5 + 0.075 * schedule.cost)), sum(heights) + 2.7)
    panels = figure.subplots(
        2, 2, sharex="col", sharey="row", gridspec_kw={"height_ratios": heights}
    )
    used: set[str] = set()
    for pauli, (top, bottom) in zip("XZ", panels.T):
        stops = schedule.stops(pauli)
        total = sum(stop.cost for stop in stops)
        gates = _gate_labels(stops)
        for axes, axis, lines in zip((top, bottom), "xy", shape):
            for colour, segments in _paths(stops, axis, lines).items():
                width, order = (0.8, 1) if colour == _AT_REST else (1.5, 2)
                axes.add_collection(LineCollection(segments, colors=colour, lw=width, zorder=order))
                used.add(colour)
            _mark_gates(axes, list(gates), lines, total)
        names = top.secondary_xaxis("top")
        names.set_xticks(list(gates), list(gates.values()), rotation=50, ha="left", size=10)
        for label in names.get_xticklabels():
            label.set_rotation_mode("anchor")
        bottom.set_xlabel(f"movement of the {pauli} checks, in slots: {total} in all")
    panels[0, 0].set_ylabel("column slot")
    panels[1, 0].set_ylabel("row slot")
    figure.suptitle(repr(schedule))
    entries = [key(n, color=c) for n, c in zip(_BATCH_NAMES, _BATCH_COLOURS) if c in used]
    entries += [key("at rest", color=_AT_REST), key("gates: term [block]", color=INK, marker=".")]
    add_legend(figure, entries, len(entries))


def _gate_labels(stops: Sequence[AODStop]) -> dict[int, str]:
    """The terms whose gates come after each amount of movement."""
    labels: dict[int, list[str]] = {}
    time = 0
    for stop in stops:
        labels.setdefault(time, []).append(f"{_typeset(stop.label)} [{stop.block}]")
        time += stop.cost
    return {time: "\n".join(names) for time, names in labels.items()}


def _typeset(label: str) -> str:
    """A word in the generators as mathematics. Any other label, as from a file, stays text."""
    factors = [_FACTOR.fullmatch(factor) for factor in label.split(" ")]
    if not all(factors):
        return label.replace("$", r"\$")
    return "$" + " ".join(f"{f[1]}_{{{f[2]}}}^{{{f[3] or ''}}}" for f in factors if f) + "$"


def _paths(stops: Sequence[AODStop], axis: str, lines: int) -> dict[str, list[Segment]]:
    """The stretches of the paths of one axis's lines, by colour. A batch lasts for its cost."""
    paths: dict[str, list[Segment]] = {}
    time = 0
    for step in (step for stop in stops for step in stop.steps):
        slots = list(range(lines))
        for number, batch in enumerate(step.batches):
            moves, end = dict(batch) if step.axis == axis else {}, time + batch_cost(batch)
            for line, slot in enumerate(slots):
                colour = _BATCH_COLOURS[min(number, 2)] if line in moves else _AT_REST
                slots[line] = moves.get(line, slot)
                paths.setdefault(colour, []).append(((time, slot), (end, slots[line])))
            time = end
    return paths


def _mark_gates(axes: Any, times: list[int], lines: int, total: int) -> None:
    for time in times:
        axes.axvline(time, color=INK, linewidth=0.5, linestyle=":")
        axes.plot([time] * lines, range(lines), ".", color=INK, markersize=min(5, 120 / lines))
    margin = 0.02 * max(total, 1)
    axes.set(xlim=(-margin, max(total, 1) + margin), ylim=(-0.5, lines - 0.5))
    for axis in (axes.xaxis, axes.yaxis):
        axis.set_major_locator(MaxNLocator("auto", integer=True, min_n_ticks=1))
