"""METH_METHOD, which 3.8 lacks, and the other calling conventions of slotshim_compat.h."""

import gc
import inspect
import unittest
import weakref

import callee
import capi as c
import support as s
from capi import api

own = c.bind(callee)

VARARGS, KEYWORDS, CLASS, STATIC, COEXIST, FASTCALL, METHOD = 1, 2, 0x10, 0x20, 0x40, 0x80, 0x200
DEFINING = METHOD | FASTCALL | KEYWORDS


def table(flags=DEFINING, name=b"echo"):
    return s.array(c.Method, [(name, own.echo_method, flags)])


@s.for_each_constructor(globals())
class Constructors:
    def test_a_method_gets_its_defining_class_however_it_is_called(self):
        cls = self.make(tp_methods=own.method_table)
        obj = s.subclass(cls)()
        bound, expected = obj.method, (cls, (obj, 1, (1, 2), ("b",)))
        self.assertEqual(obj.method(1, b=2), expected)
        self.assertEqual(bound(*[1], **{"b": 2}), expected)
        self.assertEqual(cls.method(obj, 1, b=2), expected)
        self.assertEqual(cls.method.__call__(obj, 1, b=2), expected)
        self.assertEqual(super(type(obj), obj).method(1, b=2), expected)
        self.assertEqual(obj.method(), (cls, (obj, 0, (), None)))

    def test_a_class_method_gets_both_classes(self):
        cls = self.make(tp_methods=own.method_table)
        sub = s.subclass(cls)
        for function in sub.on_class, sub().on_class, vars(cls)["on_class"].__get__(sub()):
            self.assertEqual(function(1), (cls, (sub, 1, (1,), None)))

    def test_other_conventions_and_static_methods_are_refused_with_the_flag(self):
        for flags in METHOD | FASTCALL, METHOD | VARARGS, DEFINING | VARARGS, DEFINING | STATIC:
            self.refuses(SystemError, "", self.make, tp_methods=table(flags))


class Methods(s.Case):
    def setUp(self):
        super().setUp()
        self.cls = s.from_spec(tp_methods=own.method_table)

    def test_classes_that_share_a_table_each_pass_themselves(self):
        sub = s.from_spec(self.cls, tp_methods=own.method_table)
        self.assertEqual([cls.method(sub())[0] for cls in (self.cls, sub)], [self.cls, sub])

    def test_a_static_class_and_its_base_are_readied_with_their_methods(self):
        if not hasattr(own, "static_class"):
            self.skipTest("the limited API has no static classes")
        api.PyType_Ready(own.static_class)
        cls = c.borrow(own.static_class)
        self.assertEqual([cls().method()[0], cls.on_class()[0]], [cls.__base__] * 2)

    def test_a_wrong_receiver_is_refused(self):
        method, on_class = self.cls.method, vars(self.cls)["on_class"]
        for function, *arguments in [
            (method,),
            (method, 1),
            (method, self.cls),
            (method.__get__, 1),
            (on_class,),
            (on_class, int),
            (on_class, self.cls()),
            (on_class.__get__, None, int),
            (on_class.__get__, None, 1),
            (type(method),),
            (object.__new__, type(method)),
        ]:
            self.refuses(TypeError, "", function, *arguments)
        self.refuses(TypeError, "", method, keyword=self.cls())

    def test_a_method_describes_itself(self):
        obj, method = self.cls(), self.cls.method
        for it in method, obj.method:
            self.assertEqual((it.__name__, it.__qualname__), ("method", "C.method"))
        self.assertEqual(method.__doc__, "Echoes.")
        self.assertEqual(repr(method), "<method 'method' of 'tests.C' objects>")
        self.assertEqual(str(inspect.signature(method)), "(self, a, /)")
        self.assertEqual(str(inspect.signature(obj.method)), "(a, /)")
        self.assertEqual((method.__objclass__, obj.method.__self__), (self.cls, obj))
        self.assertEqual(method.__reduce__(), (getattr, (self.cls, "method")))
        self.assertEqual(obj.method, obj.method)

    def test_a_method_binds_under_another_name(self):
        obj = s.subclass(self.cls, __call__=self.cls.method)()
        self.assertEqual(obj(1), (self.cls, (obj, 1, (1,), None)))

    def test_a_slot_wins_over_a_method_unless_they_coexist(self):
        for flags, is_method in (DEFINING, False), (DEFINING | COEXIST, True):
            cls = s.from_spec(
                tp_init=own.init_callable, size=own.size, tp_methods=table(flags, b"__init__")
            )
            self.assertEqual(cls().__init__() is not None, is_method)

    def test_endless_recursion_raises(self):
        self.refuses(RecursionError, "", self.cls().relay, "relay")
        self.assertIs(self.cls().relay("method")[0], self.cls)

    def test_the_class_is_collected_with_its_methods(self):
        def make(marker):
            cls = s.from_spec(tp_methods=own.method_table)
            cls.kept = marker, s.subclass(cls)().method, cls.on_class

        self.dies_with(make)

    @unittest.skipIf(s.VERSION >= (3, 9), "this version uses its own class of descriptors")
    def test_the_class_of_the_descriptors_dies_after_them(self):
        kind = weakref.ref(type(s.from_spec(tp_methods=own.method_table).method))
        gc.collect()
        gc.collect()
        self.assertIsNone(kind())

    def test_fast_calls(self):
        obj = self.cls()
        self.assertEqual(obj.fast(1, 2), (obj, 2, (1, 2), None))
        self.assertEqual(obj.keywords(1, b=2), (obj, 1, (1, 2), ("b",)))
        self.refuses(TypeError, "", obj.fast, b=2)

    @unittest.skipIf(s.VERSION < (3, 9), "3.8 has no generic aliases")
    def test_subscripting_gives_a_generic_alias(self):
        alias = self.cls[int]
        self.assertIs(type(alias), type(list[int]))
        self.assertEqual((alias.__origin__, alias.__args__), (self.cls, (int,)))

    @unittest.skipIf(s.VERSION >= (3, 9), "this version has generic aliases")
    def test_subscripting_fails_as_for_a_list(self):
        self.refuses(TypeError, "subscriptable 3.9", lambda: self.cls[int])


class MadeByHand(s.Case):
    def test_a_function_gets_the_class_and_the_receiver_that_it_was_made_with(self):
        for receiver in s.Plain(), None:
            function = own.PyCMethod_New(table(), receiver, "place", str)
            self.assertEqual(function(1, b=2), (str, (receiver, 1, (1, 2), ("b",))))
            self.assertEqual(function.__call__(*[1]), (str, (receiver, 1, (1,), None)))
            self.assertEqual((function.__name__, function.__module__), ("echo", "place"))

    def test_a_function_keeps_its_class_alive_and_is_collected_with_it(self):
        cls = s.subclass(object)
        function, reference = own.PyCMethod_New(table(), None, None, cls), weakref.ref(cls)
        cls.function = function
        del cls
        gc.collect()
        self.assertIs(function()[0], reference())
        del function
        gc.collect()
        self.assertIsNone(reference())

    def test_the_flag_and_the_class_go_together(self):
        self.refuses(SystemError, "METH_METHOD", own.PyCMethod_New, table(), None, None, None)
        self.refuses(SystemError, "METH_METHOD", own.PyCFunction_NewEx, table(), None, None)
        self.refuses(SystemError, "METH_METHOD", own.PyCMethod_New, table(VARARGS), None, None, str)
        self.refuses(SystemError, "flags", own.PyCMethod_New, table(METHOD), None, None, str)

    def test_descriptors(self):
        cls = s.subclass(object)
        cls.method = own.PyDescr_NewMethod(cls, table())
        cls.on_class = own.PyDescr_NewClassMethod(cls, table(DEFINING | CLASS))
        obj = cls()
        self.assertEqual(obj.method(), (cls, (obj, 0, (), None)))
        self.assertEqual(obj.on_class(), (cls, (cls, 0, (), None)))
        self.refuses(SystemError, "flags", own.PyDescr_NewMethod, cls, table(METHOD | FASTCALL))


class ModuleFunctions(s.Case):
    def test_one_that_wants_a_class_is_refused(self):
        definition = s.module_def(methods=c.address(table()))
        for make in (
            lambda: s.make_module(mod_methods=table()),
            lambda: api.PyModule_FromDefAndSpec2(definition, s.module_spec(), 3),
        ):
            self.refuses(SystemError, "METH_METHOD", make)
