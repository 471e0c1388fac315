"""Draws the rows of the subjects `keys` and `loops`."""

from __future__ import annotations

from pathlib import Path
from statistics import geometric_mean
from typing import Sequence

import matplotlib
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from subjects import ABI3, ABI3T, FULL, PLAIN

NS, BASELINE_NS = 2, 3
# Each line's label, case, column and colour. The slowest comes first.
LINES = [
    ("getattr of __basicsize__", f"getattr recipe; {ABI3T}", NS, "#999999"),
    ("token, PyObject_GetTypeData", f"SlotShim_FindData; {ABI3T}", BASELINE_NS, "#E69F00"),
    ("SlotShim_FindData", f"SlotShim_FindData; {ABI3T}", NS, "#56B4E9"),
    ("static class: check and cast", f"static class; {FULL}", NS, "#000000"),
    ("SlotShim_SelfData", f"SlotShim_SelfData; {ABI3T}", NS, "#0072B2"),
]
# Each bar's label, build and colour.
BARS = [
    ("plain abi3", PLAIN, "#E69F00"),
    ("slotshim, abi3t mode", ABI3T, "#0072B2"),
    ("slotshim, abi3", ABI3, "#56B4E9"),
    ("full API", FULL, "#000000"),
]

Rows = Sequence[Sequence[str]]


def number(row: Sequence[str], column: int) -> float:
    return float(row[column].replace(",", ""))


def draw_keys(axes: Axes, rows: Rows) -> None:
    for label, case, column, colour in LINES:
        own = [row for row in rows if row[0] == case]
        versions = [row[1].rpartition(".")[0] for row in own]
        times = [number(row, column) for row in own]
        style = "--" if FULL in case else "-"
        axes.plot(versions, times, style, marker="o", markersize=4, color=colour, label=label)
    axes.set(yscale="log", xlabel="CPython", ylabel="nanoseconds (less is better)")
    axes.set_title("From an object to its own field, in one cp38-abi3.abi3t binary", loc="left")
    axes.yaxis.set_major_formatter("{x:g}")


def draw_loops(axes: Axes, rows: Rows) -> None:
    """A bar is the geometric mean over the versions."""
    cases = list(dict.fromkeys(row[0].partition(";")[0] for row in rows))
    for place, (label, build, colour) in enumerate(BARS):
        groups = [[row for row in rows if row[0] == f"{case}; {build}"] for case in cases]
        ratios = [[number(row, NS) / number(row, BASELINE_NS) for row in it] for it in groups]
        heights = [1.0 if build == FULL else geometric_mean(it) for it in ratios]
        places = [index + (place - 1.5) * 0.22 for index in range(len(cases))]
        bars = axes.bar(places, heights, 0.22, color=colour, label=label)
        axes.bar_label(bars, fmt="%.1f", fontsize=7)
    axes.set_xticks(range(len(cases)), [case.replace(" ", "\n", 1) for case in cases])
    axes.set(ylabel="time against the full API (less is better)", axisbelow=True)
    axes.set_title("Loops in one binary, averaged over CPython 3.8 to 3.15", loc="left")


def draw(subject: str, rows: Rows, path: Path) -> None:
    # Text stays text, and the file changes only when the figures do.
    matplotlib.rcParams.update({"svg.fonttype": "none", "svg.hashsalt": "slotshim"})
    figure = Figure(figsize=(8, 3.4), layout="constrained")
    axes = figure.subplots()
    with_gil = [row for row in rows if not row[1].endswith("t")]
    {"keys": draw_keys, "loops": draw_loops}[subject](axes, with_gil)
    axes.grid(axis="y", color="#DDDDDD")
    axes.spines[["top", "right"]].set_visible(False)
    figure.legend(loc="outside right center", frameon=False)
    figure.savefig(path, metadata={"Date": None})
