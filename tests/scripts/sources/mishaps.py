"""One case of each outcome, in this order, for the test of tests/behaviour/python/runner.py."""

import ctypes
import faulthandler
import os
import unittest


class Mishaps(unittest.TestCase):
    def test_1_fails(self):
        self.assertEqual("actual", "expected")

    def test_2_crashes(self):
        faulthandler.disable()
        if os.name == "posix":
            import resource

            resource.setrlimit(resource.RLIMIT_CORE, (0, 0))
            ctypes.string_at(1)
        os._exit(3)

    def test_3_raises(self):
        raise KeyError("unexpected")

    def test_4_skips(self):
        self.skipTest("the reason")

    def test_5_passes(self):
        print("the last case ran")
