"""Run by tests/packaging/test_releases.py, where `second` has a copy of the first release.

That release keeps SEP 200's metaclass in `sys.modules` alone.
"""

import sys
from unittest import mock

import second

import capi as c
import support as s
from capi import api

old = c.bind(second)


def provider(copy, bases=None):
    return copy.SlotShim_TypeFromSlots(s.class_slots(bases, tp_custom_slots=s.custom((3, 30))), -1)


def share(first_is_old, is_kept):
    """Prints whether a class of one copy and its subclass from the other have one metaclass."""
    first, then = (old, api) if first_is_old else (api, old)
    with mock.patch.dict({} if is_kept else sys.modules):
        base = provider(first)
    if not first_is_old:
        api.PyExtensibleType_Import()
    print(type(provider(then, base)) is type(base))


class Metaclass(s.Case):
    def test_either_copy_can_make_it(self):
        for first_is_old in True, False:
            self.assertEqual(s.in_new_process(share, first_is_old, True), "True")

    def test_todays_copy_finds_one_that_has_left_sys_modules(self):
        self.assertEqual(s.in_new_process(share, True, False), "True")

    def test_todays_copy_puts_it_back_for_the_old_one(self):
        self.assertEqual(s.in_new_process(share, False, False), "True")
