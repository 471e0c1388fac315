"""Critical sections. This module does without `probe`, whose import would turn the GIL on."""

import ctypes
import functools
import sys
import sysconfig
import unittest

from threads import together

import callee

COUNT = 500_000


class CriticalSections(unittest.TestCase):
    def count_in_threads(self, add):
        """With the GIL, this shows only that sections can be entered and left."""
        if sysconfig.get_config_var("Py_GIL_DISABLED"):
            self.assertFalse(sys._is_gil_enabled())
        total = ctypes.c_long.from_address(callee.names()["total"])
        a, b, before = [], [], total.value
        choices = [(a,), (a,), (a, b), (b, a), (a, a)]
        together(*(functools.partial(add, COUNT, *locked) for locked in choices))
        self.assertEqual(total.value - before, len(choices) * COUNT)

    def test_no_update_is_lost_inside_the_macros(self):
        self.count_in_threads(callee.add)

    def test_no_update_is_lost_between_the_functions_of_the_library(self):
        self.count_in_threads(callee.add_through_library)
