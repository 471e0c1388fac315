"""Threads create classes, search them, assign `__bases__` and collect, all at once.

Nothing here uses ctypes, whose own races would drown the library's under ThreadSanitizer.
SLOTSHIM_ROUNDS sets how often the bases change.
"""

import contextlib
import gc
import os
import sys
import unittest

import consumer
import contender
from children import in_new_process
from threads import in_the_background, together

FREE_THREADED = "free-threading" in sys.version
ROUNDS = int(os.environ.get("SLOTSHIM_ROUNDS", "80" if FREE_THREADED else "10"))
# A shorter tuple goes to a free list, where the debug allocator does not overwrite it.
DEPTH = 24


def descendant(cls, depth):
    for _ in range(depth):
        cls = type(cls)("Sub", (cls,), {"__slots__": ()})
    return cls


def first_use():
    roots = together(*[contender.root] * 4)
    shared = sys.modules["_extensibletype"].extensibletype_v1
    assert {type(root) for root in roots} == {shared}
    for root in roots:
        contender.search(descendant(root, 1)(), root, 1)


class Contention(unittest.TestCase):
    def setUp(self):
        self.root = contender.root()
        self.parents = [descendant(self.root, DEPTH + extra) for extra in range(2)]
        self.moving = descendant(self.parents[0], 1)
        self.leaf = descendant(self.moving, 1)
        self.obj = self.leaf()

    def move_during(self, *actions):
        with in_the_background(*actions):
            for turn in range(ROUNDS):
                self.moving.__bases__ = (self.parents[turn % 2],)

    def search(self):
        contender.search(self.obj, self.root, 200)

    def create(self):
        in_c = contender.derive(self.leaf, 3, 30)
        obj = type(in_c)("Sub", (in_c,), {"__customslots__": {5: 50}})()
        obj.itself = obj
        self.assertEqual(consumer.table(obj)[1:], [(3, 30), (5, 50)])
        contender.search(obj, self.root, 1)

    def ration(self, action, count):
        """Something to repeat, which searches and, the first `count` times, also does `action`."""
        turns = [action] * count

        def take_turn():
            self.search()
            with contextlib.suppress(IndexError):
                turns.pop()()

        return take_turn

    @unittest.skipUnless(FREE_THREADED, "this build always has the GIL")
    def test_the_gil_is_off(self):
        self.assertFalse(sys._is_gil_enabled())

    def test_a_wrong_result_is_noticed(self):
        self.assertRaises(AssertionError, contender.search, self.obj, self.leaf, 1)

    def test_first_use(self):
        for _ in range(2 if FREE_THREADED else 1):
            in_new_process(first_use)

    def test_searches_while_the_bases_change(self):
        self.move_during(self.search, self.search)

    def test_creation_searches_and_collections_while_the_bases_change(self):
        # Each new class makes every later assignment slower, and endless collections would hardly
        # let the other threads run.
        create, collect = (
            self.ration(self.create, ROUNDS // 5),
            self.ration(gc.collect, ROUNDS // 10),
        )
        self.move_during(create, create, collect)
