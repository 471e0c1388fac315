"""Type data on classes that we did not write."""

import collections
import datetime
import gc
import types
import weakref

from capi import WORD, api
from support import (
    Empty,
    Plain,
    aligned,
    data,
    fill,
    for_each_constructor,
    get_slot,
    library_only,
    managed,
    subclass,
)


class Slotted:
    __slots__ = ("a", "b", "c")


def set_attribute(obj):
    obj.a = [1]
    return obj.a


def raised(obj):
    try:
        raise obj
    except Exception as error:
        return error.args, getattr(error, "errno", None)


# Each base, its arguments, something to do with an instance, and the result of that.
BASES = [
    (list, ["ab"], lambda obj: obj.append("c") or list(obj), ["a", "b", "c"]),
    (dict, [{1: 2}], lambda obj: obj.update({3: 4}) or dict(obj), {1: 2, 3: 4}),
    (set, [range(20)], lambda obj: obj.add(20) or sum(obj), 210),
    (str, ["h\xe9llo"], lambda obj: (obj.upper(), hash(obj)), ("H\xc9LLO", hash("h\xe9llo"))),
    (float, [1.5], lambda obj: obj * 2, 3.0),
    (Exception, ["why"], raised, (("why",), None)),
    (OSError, [2, "why"], raised, ((2, "why"), 2)),
    (collections.OrderedDict, [{1: 2, 3: 4}], lambda obj: obj.move_to_end(1) or list(obj), [3, 1]),
    (collections.deque, [range(99)], lambda obj: obj.rotate() or obj[0], 98),
    (types.ModuleType, ["name"], lambda obj: (set_attribute(obj), obj.__name__), ([1], "name")),
    (type, ["Name", (), {"__slots__": ("a",)}], lambda cls: set_attribute(cls()), [1]),
    (Plain, [], set_attribute, [1]),
    (Slotted, [], set_attribute, [1]),
    (Empty, [], lambda obj: obj == obj, True),
]


@for_each_constructor(globals())
class RealBases:
    def check(self, base, arguments, use, expected):
        cls = self.make(base, size=-3 * WORD)
        self.assertEqual(api.PyType_GetTypeDataSize(cls), aligned(3 * WORD))
        for kind in cls, subclass(cls):
            obj = kind(*arguments)
            fill(data(obj, cls))
            if kind is not cls:
                obj.cycle = [obj]
                reference = weakref.ref(obj)
            gc.collect()
            self.assertEqual(use(obj), expected)
            self.assertEqual(set(data(obj, cls)), {0xA5})
        del obj
        gc.collect()
        self.assertIsNone(reference())

    def test_standard_bases(self):
        for row in BASES:
            with self.subTest(base=row[0]):
                self.check(*row)

    @library_only
    def test_bases_whose_allocator_ignores_the_size(self):
        for zone in None, datetime.timezone.utc:
            for base, arguments in (datetime.datetime, [2000, 1, 2, 3]), (datetime.time, [3]):
                row = [*arguments, 4, 5, 6, zone], lambda obj: (obj.hour, obj.tzinfo), (3, zone)
                self.check(base, *row)
                self.check(self.make(base), *row)
                obj = self.make(base, **managed())(*row[0])
                obj.cycle = obj
                self.assertEqual(obj.cycle.hour, 3)

    def test_any_other_allocator_is_inherited(self):
        own = self.make(datetime.time, tp_alloc=api.allocate_gc)
        for base, size in (datetime.time, 0), (dict, -8), (own, -8):
            cls = self.make(base, size=size)
            self.assertEqual(get_slot(cls, "tp_alloc"), get_slot(base, "tp_alloc"))

    def test_ndarray(self):
        try:
            import numpy
        except ImportError:
            self.skipTest("NumPy is not installed")
        self.check(numpy.ndarray, [(2, 3)], lambda obj: obj.fill(2) or float(obj.T.sum()), 12.0)
