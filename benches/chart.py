"""Draws the ways to reach an object's data, from the rows of the subject `keys`."""

from __future__ import annotations

from pathlib import Path
from typing import Sequence

import matplotlib
from matplotlib.figure import Figure
from subjects import ABI3T, FULL

NS, BASELINE_NS = 2, 3
# Each line's label, case, column and colour. The slowest comes first.
LINES = [
    ("getattr of __basicsize__", f"getattr recipe; {ABI3T}", NS, "#999999"),
    ("token, PyObject_GetTypeData", f"SlotShim_FindData; {ABI3T}", BASELINE_NS, "#E69F00"),
    ("SlotShim_FindData", f"SlotShim_FindData; {ABI3T}", NS, "#56B4E9"),
    ("static class: check and cast", f"static class; {FULL}", NS, "#000000"),
    ("SlotShim_SelfData", f"SlotShim_SelfData; {ABI3T}", NS, "#0072B2"),
]


def draw(rows: Sequence[Sequence[str]], path: Path) -> None:
    # Text stays text, and the file changes only when the figures do.
    matplotlib.rcParams.update({"svg.fonttype": "none", "svg.hashsalt": "slotshim"})
    figure = Figure(figsize=(7.5, 3.4), layout="constrained")
    axes = figure.subplots()
    for label, case, column, colour in LINES:
        own = [row for row in rows if row[0] == case]
        versions = [row[1].rpartition(".")[0] for row in own]
        times = [float(row[column].replace(",", "")) for row in own]
        style = "--" if FULL in case else "-"
        axes.plot(versions, times, style, marker="o", markersize=4, color=colour, label=label)
    axes.set(yscale="log", xlabel="CPython", ylabel="nanoseconds (less is better)")
    axes.set_title("From an object to its own field, in one cp38-abi3.abi3t binary", loc="left")
    axes.yaxis.set_major_formatter("{x:g}")
    axes.grid(axis="y", color="#DDDDDD")
    axes.spines[["top", "right"]].set_visible(False)
    figure.legend(loc="outside right center", frameon=False)
    figure.savefig(path, metadata={"Date": None})
