"""The wheel of examples/templates/maturin."""

import gc
import unittest
import weakref

from records import Counted, Record


class Template(unittest.TestCase):
    def test_a_record_is_a_dict_with_a_fallback(self):
        record = Record(str.upper)
        record["a"] = 1
        self.assertEqual((record["a"], record["b"], record), (1, "B", {"a": 1}))
        self.assertRaises(KeyError, lambda: Record()["b"])

    def test_each_class_counts_its_own_instances(self):
        class Sub(Record):
            pass

        before = Record.created
        self.assertEqual([Sub().serial, Sub().serial, Record().serial], [1, 2, before + 1])
        self.assertEqual((type(Record), type(Sub), Sub.created), (Counted, Counted, 2))

    def test_a_cycle_through_the_fallback_is_freed(self):
        class Sub(Record):
            def __init__(self):
                super().__init__(self.get)

        reference = weakref.ref(Sub())
        gc.collect()
        self.assertIsNone(reference())
