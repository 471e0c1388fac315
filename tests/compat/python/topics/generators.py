"""Sending a value into a generator, a coroutine or another iterator."""

import types

from cases import compare
from objects import ANYTHING


def echoing():
    return (yield (yield 1))


def returning(value):
    return value
    yield


def failing(error):
    yield 1
    raise error


async def awaiting():
    return await types.coroutine(lambda: (yield from echoing()))()


class Sink:
    """It has `send`, and is no iterator."""

    def __init__(self, *stop):
        self.stop = stop

    def send(self, value):
        if self.stop:
            raise StopIteration(*self.stop)
        return [value]


class Both(Sink):
    def __next__(self):
        return "next"


def three_times(send, make, value):
    receiver = make()
    outcomes = [send(receiver, it) for it in (None, value, value)]
    return outcomes, send(receiver, None)


RECEIVERS = [
    *("echoing()", "awaiting()", "failing(Oops)", "failing(StopIteration)", "iter([1, 2])"),
    *("returning(None)", "returning((1, 2))", "returning(StopIteration(1))", "Both()"),
    *("Sink()", "Sink(None)", "Sink((1, 2))", "Sink(1, 2)", "having(next=StopIteration)()"),
    "having(next=Oops)()",
]

compare(
    "PyIter_Send",
    [f"lambda: {it}" for it in RECEIVERS + ANYTHING],
    ["None", "Thing()", "(1, 2)"],
    through=three_times,
)
