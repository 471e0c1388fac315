"""Results, their targets, and their Markdown tables."""

from __future__ import annotations

from typing import NamedTuple, Sequence


class Target(NamedTuple):
    """Met by a ratio up to `ratio`."""

    ratio: float

    def __str__(self) -> str:
        return f"{self.ratio:g}x"

    def is_met(self, value: float, baseline: float) -> bool:
        return value <= baseline * self.ratio


class Row(NamedTuple):
    case: str
    value: float
    baseline: float
    target: Target | None

    def cells(self) -> list[str]:
        figures = [f"{self.value:,.2f}", f"{self.baseline:,.2f}"]
        ratio = f"{self.value / self.baseline:.3f}x"
        if self.target is None:
            return [self.case, *figures, ratio, "", ""]
        met = self.target.is_met(self.value, self.baseline)
        return [self.case, *figures, ratio, str(self.target), verdict(met)]


def verdict(met: bool) -> str:
    return "met" if met else "MISSED"


def table(header: Sequence[str], rows: Sequence[Sequence[str]]) -> str:
    widths = [max(map(len, column)) for column in zip(header, *rows)]
    lines = [header, ["-" * width for width in widths], *rows]
    return "\n".join(f"| {' | '.join(map(str.ljust, line, widths))} |" for line in lines)
