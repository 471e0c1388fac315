"""An instance takes no more memory than it would without slotshim."""

import gc
import tracemalloc
import unittest

import support as s

COUNT = 1000


class Attributes:
    def __init__(self):
        self.a = self.b = self.c = None


def footprint(cls):
    """The bytes for each instance with three attributes. A first batch drains the free lists."""

    def make():
        obj = cls()
        Attributes.__init__(obj)
        return obj

    batches = [[make() for _ in range(COUNT)], [None] * COUNT]
    # A free-threaded build's collector keeps 4 KiB of work space.
    gc.disable()
    tracemalloc.start()
    for index in range(COUNT):
        batches[1][index] = make()
    size, _ = tracemalloc.get_traced_memory()
    tracemalloc.stop()
    gc.enable()
    # Rounding removes the few blocks that the measurement itself allocates.
    return round(size / COUNT / s.c.WORD) * s.c.WORD


@s.for_each_constructor(globals())
class SharedKeys:
    def test_with_an_inherited_dict(self):
        for base in Attributes, Exception:
            native = s.own("PyType_FromSpecWithBases")(s.spec(), (base,))
            self.assertLessEqual(footprint(self.make(base)), footprint(native))

    @unittest.skipIf(s.VERSION < (3, 9), "3.8's own constructor ignores __dictoffset__")
    def test_with_a_declared_dict_beside_a_secondary_bases(self):
        table = s.members(s.special("__dictoffset__", list.__basicsize__, 0))
        fields, bases = (
            {"size": list.__basicsize__ + s.c.WORD, "tp_members": table},
            (Attributes, list),
        )
        native = s.own("PyType_FromSpecWithBases")(s.spec(**fields), bases)
        self.assertLessEqual(footprint(self.make(bases, **fields)), footprint(native))

    @unittest.skipIf(
        s.VERSION >= (3, 11), "from 3.11, Python classes keep attributes without a dict"
    )
    def test_a_managed_dict_is_as_small_as_that_of_a_python_class(self):
        cls = self.make(**s.managed(s.c.MANAGED_DICT | s.c.MANAGED_WEAKREF))
        self.assertEqual(footprint(cls), footprint(Attributes))
