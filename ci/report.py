"""Runs checks, and prints a line for each."""

from __future__ import annotations

from typing import Callable

from python.toolchain import ToolchainError


class Failure(Exception):
    """A check did not hold."""


class Skip(Exception):
    """A check cannot run here. The message says why."""


def expect(actual: object, expected: object) -> None:
    if actual != expected:
        raise Failure(f"expected {expected!r}, got {actual!r}")


class Report:
    def __init__(self) -> None:
        self.passed = self.failed = self.skipped = 0

    def skip(self, title: str, reason: str) -> None:
        self.skipped += 1
        print(f"skipped {title}: {reason}", flush=True)

    def check(self, title: str, action: Callable[[], str | None]) -> bool:
        """Returns whether `action` passed. It may return a figure to show beside the title."""
        try:
            figure = action()
        except Skip as reason:
            self.skip(title, str(reason))
            return False
        except (Failure, ToolchainError, OSError) as error:
            self.failed += 1
            print(f"FAILED  {title}\n{error}", flush=True)
            return False
        self.passed += 1
        print(f"ok      {title}" + (f": {figure}" if figure else ""), flush=True)
        return True

    def finish(self) -> int:
        """Prints the totals, and returns the exit status."""
        print(f"{self.passed} passed, {self.failed} failed, {self.skipped} skipped")
        return 1 if self.failed or not self.passed else 0
