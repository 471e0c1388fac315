"""Times loops against each other, in one process."""

from __future__ import annotations

import gc
import random
import time
import tracemalloc
from typing import Callable, Iterable

ROUND_NS = 200_000
MIN_ROUNDS = 25


class Loop:
    """A function that repeats some work, its arguments, and the value that the work must give."""

    def __init__(self, function: Callable[..., int], *arguments: object, gives: int) -> None:
        self.function = function
        self.arguments = arguments
        self.gives = gives

    def run(self, count: int) -> int:
        """The nanoseconds that `count` repetitions take."""
        start = time.perf_counter_ns()
        value = self.function(count, *self.arguments)
        elapsed = time.perf_counter_ns() - start
        if value != self.gives:
            raise AssertionError(f"{self.function.__name__} gave {value}, not {self.gives}")
        return elapsed

    def count_for_round(self) -> int:
        count = 1
        while min(self.run(count) for _ in range(3)) < ROUND_NS:
            count *= 2
        return count

    def peak_bytes(self) -> int:
        """The most memory that one repetition holds from the interpreter's allocators."""
        gc.collect()
        tracemalloc.start()
        try:
            self.function(1, *self.arguments)
            return tracemalloc.get_traced_memory()[1]
        finally:
            tracemalloc.stop()


def fastest(loops: Iterable[Loop], seconds: float, count: int | None = None) -> dict[Loop, float]:
    """Each loop's best time for one repetition, in nanoseconds, over many interleaved rounds.

    A round is `count` repetitions, or enough to hide the call. Garbage is collected between rounds
    and never during one. Noise only adds time, so the minimum is the estimate.
    """
    gc.disable()
    gc.freeze()  # so that a collection looks only at the last round's garbage
    counts = {loop: count or loop.count_for_round() for loop in dict.fromkeys(loops)}
    best = dict.fromkeys(counts, float("inf"))
    deadline = time.monotonic() + seconds
    rounds = 0
    while rounds < MIN_ROUNDS or time.monotonic() < deadline:
        # No loop always inherits the caches and free lists of the same other loop.
        for loop, repetitions in random.sample(list(counts.items()), len(counts)):
            gc.collect()
            best[loop] = min(best[loop], loop.run(repetitions) / repetitions)
        rounds += 1
    return best
