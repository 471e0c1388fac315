"""Creating classes: metaclasses, bases, names, docs, flags and slots."""

import abc
import ctypes
import gc
import sys
import warnings
import weakref

import capi as c
from capi import WORD, api
from support import (
    VERSION,
    Case,
    Empty,
    Plain,
    array,
    data,
    fill,
    for_each_constructor,
    from_spec,
    get_slot,
    holder,
    keep,
    legacy,
    library_only,
    managed,
    member,
    members,
    methods,
    spec,
    special,
    subclass,
    text,
)


@for_each_constructor(globals())
class Metaclasses:
    def test_its_data_is_zeroed_and_apart_from_the_members(self):
        meta = self.make(type, size=-200)
        given = self.make(metaclass=meta, size=-8, tp_members=members(member("a", 4)))
        inherited = self.make(given, size=-8, tp_members=members(member("b", 4)))
        for cls in given, inherited, subclass(inherited):
            self.assertIs(type(cls), meta)
            self.assertFalse(any(data(cls, meta)))
            fill(data(cls, meta))
        obj = inherited()
        obj.a, obj.b = 1, 2
        gc.collect()
        self.assertEqual((obj.a, obj.b, inherited.__name__), (1, 2, "C"))

    def test_the_most_derived_wins_and_its_mro_runs(self):
        seen = []
        meta = self.make(type, size=-8)
        derived = subclass(meta, mro=lambda cls: seen.append(cls) or [cls, Empty, object])
        cls = self.make(derived("Base", (), {"__slots__": ()}), metaclass=meta)
        self.assertEqual((type(cls), seen[-1], cls.__mro__), (derived, cls, (cls, Empty, object)))
        self.assertIs(type(self.make(metaclass=object)), type)

    def test_a_failing_mro_leaves_no_class(self):
        meta, base = subclass(type, mro=lambda cls: 1 / 0), subclass(object)
        self.refuses(ZeroDivisionError, "", self.make, base, metaclass=meta)
        self.assertEqual(base.__subclasses__(), [])

    def test_a_custom_new_is_refused(self):
        self.refuses(TypeError, "tests.C ABCMeta tp_new", self.make, metaclass=abc.ABCMeta)
        self.refuses(TypeError, "tp_new", self.make, abc.ABC)

    def test_a_null_new_is_accepted(self):
        meta = self.make(type, flags=c.DISALLOW_INSTANTIATION)
        self.assertEqual(get_slot(meta, "tp_new"), 0)
        self.assertIs(type(self.make(metaclass=meta)), meta)

    def test_conflicts_are_refused(self):
        base = subclass(type)("Base", (), {})
        self.refuses(TypeError, "conflict", self.make, base, metaclass=subclass(type))
        self.refuses(TypeError, "conflict", self.make, metaclass=int)

    @library_only
    def test_a_metaclass_of_the_wrong_kind_is_refused(self):
        self.refuses(TypeError, "metaclass float", self.make, metaclass=1.5)
        self.refuses(TypeError, "layout", self.make, metaclass=self.make(type, itemsize=1))

    def test_a_class_releases_its_metaclass(self):
        meta = subclass(type)
        before = sys.getrefcount(meta)
        self.make(metaclass=meta)
        # Without the GIL, the class's release of its metaclass shows after a second collection.
        gc.collect()
        gc.collect()
        self.assertEqual(sys.getrefcount(meta), before)


@for_each_constructor(globals())
class Bases:
    def test_bases_may_be_a_class_or_a_tuple(self):
        self.assertEqual(self.make(list).__bases__, (list,))
        self.assertEqual(self.make((Empty, list)).__bases__, (Empty, list))
        self.assertEqual(self.make().__bases__, (object,))

    def test_wrong_bases_are_refused(self):
        for bases in 1.5, (list, None), bool, (list, dict), [list]:
            self.refuses(TypeError, "tests.C", self.make, bases)
        for bases in (list, list), (object, list):
            self.refuses(TypeError, "", self.make, bases)

    def test_an_instance_of_a_lazily_readied_type_is_not_a_class(self):
        async def generate():
            yield

        awaitable = generate().aclose()
        self.refuses(TypeError, "types", self.make, awaitable)
        self.assertRaises(StopIteration, awaitable.send, None)

    def test_a_struct_need_not_cover_a_python_bases_pointers(self):
        weak = subclass(object, __slots__=("__weakref__",))
        for base in Plain, subclass(weak, __slots__=("__dict__",)):
            obj = self.make(base, size=object.__basicsize__ + WORD)()
            ctypes.memset(id(obj) + object.__basicsize__, 0xA5, WORD)
            obj.name = 1
            self.assertEqual(weakref.ref(obj)().name, 1)

    @library_only
    def test_no_bases_are_refused(self):
        self.refuses(SystemError, "tests.C empty", self.make, ())

    @library_only
    def test_a_dict_in_a_secondary_base_alone_is_refused(self):
        for bases in (self.make(size=-8), Plain), (Plain, list), (Empty, Plain):
            self.refuses(TypeError, "Plain MANAGED_DICT", self.make, bases)

    def test_a_managed_dict_makes_room_for_a_python_base(self):
        solid = self.make(size=-8)
        obj = self.make((solid, Plain), **managed())()
        obj.name = 1
        fill(data(obj, solid))
        self.assertEqual(vars(obj), {"name": 1})


@for_each_constructor(globals())
class Attributes:
    def test_the_name_is_copied(self):
        for length in 1, 30, 31, 39, 40, 41, 150:
            name = text("a.b." + "N" * length)
            cls = self.make(name=name, tp_members=members(member("a", 0)), size=-4)
            ctypes.memset(name, ord("x"), len(name) - 1)
            names = cls.__module__, cls.__name__, cls.__qualname__
            self.assertEqual(names, ("a.b", "N" * length, "N" * length))
            with self.assertRaisesRegex(TypeError, f"'a.b.N{{{length}}}'"):
                len(cls())

    def test_a_name_without_a_module_warns(self):
        with self.assertWarns(DeprecationWarning):
            self.assertNotIn("__module__", vars(self.make(name="Bare")))
        base = subclass(object)
        self.refuses(DeprecationWarning, "Bare", self.make, base, name="Bare")
        if VERSION >= (3, 12):
            gc.collect()
        self.assertEqual(base.__subclasses__(), [])

    def test_a_name_that_is_not_utf8_is_refused(self):
        for name in b"a.\xff", b"\xff.a":
            self.refuses(UnicodeDecodeError, "", self.make, name=ctypes.create_string_buffer(name))

    def test_docs(self):
        self.assertIsNone(self.make(tp_doc=None).__doc__)
        self.assertEqual(self.make(tp_doc="").__doc__, "")
        doc = text("C(a, /)\n--\n\nText.")
        cls = self.make(tp_doc=doc)
        ctypes.memset(doc, ord("x"), len(doc) - 1)
        self.assertEqual((cls.__doc__, cls.__text_signature__), ("Text.", "(a, /)"))

    def test_the_doc_wins_over_a_descriptor_of_that_name(self):
        getset = array(c.GetSet, [(b"__doc__", api.say_first)])
        for doc, expected in (
            ("C(a)\n--\n\nText.", "Text."),
            ("C(a\n\n)\n--\n\nT", None),
            ("D", None),
        ):
            self.assertEqual(self.make(tp_doc=doc, tp_getset=getset).__doc__, expected or doc)
        self.assertEqual(self.make(tp_getset=getset)().__doc__, "first")

    def test_a_descriptor_wins_over_the_module_name(self):
        cls = self.make(tp_getset=array(c.GetSet, [(b"__module__", api.say_first)]))
        self.assertEqual(cls().__module__, "first")

    def test_the_namespace_has_nothing_of_the_library(self):
        cls = self.make(module=sys, tp_token=1000, tp_methods=methods("f"), **managed())
        self.assertEqual(set(vars(cls)), {"__doc__", "__module__", "f"})
        self.assertEqual(cls().f(), "first")

    def test_instantiation_can_be_disallowed(self):
        cls = self.make(list, flags=c.DISALLOW_INSTANTIATION, tp_new=get_slot(list, "tp_new"))
        self.assertNotIn("__new__", vars(cls))
        for call in cls, subclass(cls), self.make(cls), lambda: list.__new__(cls):
            self.assertRaises(TypeError, call)

    def test_immutability(self):
        cls = self.make(self.make(list, flags=c.IMMUTABLETYPE), flags=c.IMMUTABLETYPE)
        if VERSION >= (3, 10):
            self.assertRaises(TypeError, setattr, cls, "a", 1)
        for base in Plain, self.make():
            self.refuses(TypeError, "mutable", self.make, base, flags=c.IMMUTABLETYPE)

    def test_gc_needs_a_traverse_function(self):
        self.refuses(SystemError, "tests.C traverse", self.make, list, flags=c.HAVE_GC)

    @library_only
    def test_the_ready_flag_is_refused(self):
        self.refuses(SystemError, "READY", self.make, flags=c.READY)

    def test_attribute_lookups_are_cached(self):
        cls = self.make(tp_methods=methods("f"))
        self.assertEqual(cls().f(), "first")
        cls.f = lambda self: "replaced"
        self.assertEqual(cls().f(), "replaced")
        if VERSION < (3, 13):
            self.assertTrue(cls.__flags__ & 1 << 19)


@for_each_constructor(globals())
class Slots:
    def test_every_function_slot_reaches_its_own_field(self):
        data_slots = {"tp_base", "tp_bases", "tp_doc", "tp_methods", "tp_members", "tp_getset"}
        names = [name for name, number in c.ID.items() if 5 <= number <= 91]
        names = [name for name in names if name not in data_slots and not name.startswith("mod_")]
        if VERSION < (3, 10):
            names.remove("am_send")
        values = {name: 0x10000 + 16 * index for index, name in enumerate(names)}
        cls = self.make(**values)
        self.assertEqual({name: get_slot(cls, name) for name in names}, values)
        self.assertEqual(get_slot(cls, 4), values["mp_length"])

    def test_slots_are_called(self):
        obj = self.make(tp_repr=api.say_first, nb_negative=api.say_second)()
        self.assertEqual((repr(obj), -obj), ("first", "second"))

    def test_the_buffer_slot_works(self):
        @ctypes.PYFUNCTYPE(ctypes.c_int, ctypes.c_void_p, ctypes.c_void_p, ctypes.c_int)
        def get_buffer(_, view, flags):
            source = ctypes.py_object(b"abc")
            return ctypes.pythonapi.PyObject_GetBuffer(source, ctypes.c_void_p(view), flags)

        self.assertEqual(bytes(self.make(bf_getbuffer=keep(get_buffer))()), b"abc")

    def test_the_vectorcall_slot_is_used_and_not_inherited(self):
        cls = self.make(tp_vectorcall=api.count_arguments)
        if VERSION >= (3, 9):
            self.assertEqual(cls(1, 2), 2)
        self.assertIsInstance(subclass(cls)(), cls)


@for_each_constructor(globals())
class Collection:
    def test_the_type_is_visited_once(self):
        cls = self.make(**holder())
        for kind in cls, subclass(cls), self.make(cls), self.make(subclass(cls)):
            self.assertEqual(gc.get_referents(kind()).count(kind), 1)

    def test_a_class_dies_with_the_instance_that_it_holds(self):
        def make(marker):
            cls = self.make(**holder())
            for kind in cls, subclass(cls):
                kind.instance = kind()
                kind.instance.held = marker, kind.instance

        self.dies_with(make)

    def test_weak_references_in_a_base_and_a_dict_in_its_subclass(self):
        table = members(special("__weaklistoffset__", 0))
        cls = self.make(
            size=-WORD, tp_members=table, flags=c.HAVE_GC, tp_traverse=api.traverse_type
        )
        obj, calls = subclass(cls)(), []
        obj.cycle = obj
        reference = weakref.ref(obj, calls.append)
        self.assertEqual(
            gc.get_referents(obj).count(obj) + gc.get_referents(obj).count({"cycle": obj}), 1
        )
        del obj
        gc.collect()
        self.assertEqual(calls, [reference])


class Specs(Case):
    def test_the_older_constructors_treat_a_custom_new_as_the_interpreter_does(self):
        def outcome(function):
            with warnings.catch_warnings(record=True) as caught:
                warnings.simplefilter("always")
                try:
                    return type(function(spec(), (abc.ABC,))), [w.category for w in caught]
                except TypeError:
                    return TypeError

        name = "PyType_FromSpecWithBases"
        own = c.function(name, c.address(getattr(ctypes.pythonapi, name)))
        self.assertEqual(outcome(api.PyType_FromSpecWithBases), outcome(own))

    def test_the_older_constructors_inherit_the_metaclass(self):
        meta = from_spec(type, size=-64)
        cls = api.PyType_FromSpecWithBases(spec(), from_spec(metaclass=meta))
        self.assertEqual((type(cls), any(data(cls, meta))), (meta, False))

    def test_the_argument_wins_over_bases_which_wins_over_base(self):
        bases = (dict,)
        for table in legacy(tp_base=list, tp_bases=bases), legacy(tp_bases=bases, tp_base=list):
            self.assertIs(from_spec(table=table).__base__, dict)
            self.assertIs(from_spec(set, table=table).__base__, set)

    def test_unknown_slots_are_refused(self):
        for number in 111, 5000, -1, c.ID["tp_custom_slots"]:
            self.refuses(SystemError, "tests.C", from_spec, table=legacy((number, api.say_first)))
        self.refuses(SystemError, "Py_mod_doc", from_spec, mod_doc="text")

    def test_the_fields_of_a_spec_are_not_slots(self):
        for name in (
            "name",
            "basicsize",
            "extra_basicsize",
            "itemsize",
            "flags",
            "metaclass",
            "module",
        ):
            value = {"name": "a.B", "metaclass": type, "module": sys}.get(name, 64)
            self.refuses(SystemError, f"Py_tp_{name}", from_spec, **{f"tp_{name}": value})

    def test_repeats_and_nulls_pass_silently_in_a_spec(self):
        table = legacy(("tp_repr", api.say_first), ("tp_repr", api.say_second), ("tp_str", None))
        self.assertEqual(str(from_spec(table=table)()), "second")

    def test_a_spec_needs_a_name_but_no_slots(self):
        self.refuses(SystemError, "name", from_spec, name=None)
        bare = spec()
        bare.slots = None
        self.assertEqual(api.PyType_FromSpec(bare).__name__, "C")

    def test_send_in_a_spec_needs_a_fallback_before_3_10(self):
        cls = from_spec(am_send=api.say_first, tp_iternext=api.say_second)
        self.assertEqual(next(cls()), "second")
        self.assertEqual(get_slot(cls, "am_send"), api.say_first if VERSION >= (3, 10) else 0)
        if VERSION < (3, 10):
            self.refuses(SystemError, "Py_am_send", from_spec, am_send=api.say_first)

    def test_slots_of_static_types_can_be_read(self):
        self.assertNotIn(get_slot(list, "tp_dealloc"), (0, get_slot(dict, "tp_dealloc")))
        self.assertEqual(get_slot(list, "tp_base"), id(object))
        self.assertNotEqual(get_slot(list, "sq_length"), 0)
        self.assertEqual(
            [get_slot(list, name) for name in ("nb_add", "am_await", "tp_token")], [0] * 3
        )
        for number in 0, -1, 111, "tp_name", "mod_doc", "slot_subslots":
            self.refuses(SystemError, "list", get_slot, list, number)
