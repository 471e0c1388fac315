"""slotshim::ffi, called from Rust."""

import unittest
from importlib.machinery import ModuleSpec

from subject import custom_slot, module_from_slots, tally


class Ffi(unittest.TestCase):
    def setUp(self):
        self.module = module_from_slots(ModuleSpec("made", None))

    def test_a_module_from_slots_is_executed(self):
        self.assertEqual((self.module.__name__, self.module.__doc__), ("made", "From slots."))
        self.assertEqual(self.module.Tally.__bases__, (list,))

    def test_tokens_lead_to_type_data_and_module_state(self):
        class Sub(self.module.Tally):
            pass

        first, second = self.module.Tally([1]), Sub([2])
        self.assertEqual([tally(first), tally(second), tally(first)], [(1, 1), (1, 2), (2, 3)])
        self.assertEqual(first + second, [1, 2])
        self.assertRaises(TypeError, tally, [])

    def test_a_custom_slot_is_found_from_any_expected_position(self):
        for position in (0, 5, -1):
            self.assertEqual(custom_slot(self.module.Tally(), position), (1, 42))
        self.assertEqual(custom_slot([], 0), (0, None))
