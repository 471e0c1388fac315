"""The accessors of PEP 620, and their reference rules."""

import ctypes
import sys
import threading

import probe
from capi import api
from support import VERSION, Case, Plain, own, subclass


class Setters(Case):
    def test_the_count_can_be_set(self):
        self.assertEqual(probe.set_header(Plain(), None, 0, 5), 5)

    def test_an_immortal_object_keeps_its_count(self):
        self.assertEqual(probe.set_header(None, None, 0, 5), 0 if VERSION >= (3, 12) else 5)

    def test_type_and_size_can_be_set_and_no_reference_is_taken(self):
        first, second = subclass(list), subclass(list)
        obj = first([1, 2, 3])
        before = sys.getrefcount(first), sys.getrefcount(second)
        probe.set_header(obj, second, 2, 0)
        found = type(obj) is second, list(obj), (sys.getrefcount(first), sys.getrefcount(second))
        probe.set_header(obj, first, 3, 0)
        self.assertEqual(found, (True, [1, 2], before))


class Calls(Case):
    def test_arguments_arrive_as_given(self):
        def echo(*arguments):
            return arguments

        self.assertEqual(api.PyObject_CallNoArgs(echo), ())
        for argument in "a", (), (1, 2):
            self.assertEqual(api.PyObject_CallOneArg(echo, argument), (argument,))

    def test_the_argument_is_borrowed_and_the_result_is_new(self):
        value = Plain()
        before = sys.getrefcount(value)
        api.PyObject_CallOneArg(lambda given: given, value)
        api.PyObject_CallNoArgs([value].pop)
        self.assertEqual(sys.getrefcount(value), before)

    def test_exceptions_are_passed_on(self):
        self.assertRaises(ZeroDivisionError, api.PyObject_CallNoArgs, lambda: 1 / 0)
        self.assertRaises(TypeError, api.PyObject_CallOneArg, 1.5, "a")


class Frames(Case):
    def test_code_and_caller_are_new_references(self):
        frame = sys._getframe()
        for get, value in (api.PyFrame_GetCode, frame.f_code), (api.PyFrame_GetBack, frame.f_back):
            before = sys.getrefcount(value)
            self.assertIs(get(frame), value)
            self.assertEqual(sys.getrefcount(value), before)

    def test_a_frame_without_a_caller(self):
        generator = (item for item in ())
        self.assertIsNone(api.PyFrame_GetBack(generator.gi_frame))

    def test_the_running_frame_is_a_new_reference(self):
        frame, state = sys._getframe(), api.PyThreadState_Get()
        get = ctypes.PYFUNCTYPE(ctypes.py_object, ctypes.c_void_p)(
            api.PyThreadState_GetFrame.address
        )
        before = sys.getrefcount(frame)
        self.assertIs(get(state), frame)
        self.assertEqual(sys.getrefcount(frame), before)


class ThreadStates(Case):
    def test_the_interpreter_is_the_one_that_runs(self):
        found = api.PyThreadState_GetInterpreter(api.PyThreadState_Get())
        self.assertEqual(found, own("PyInterpreterState_Main")())

    def test_each_new_thread_has_the_next_id(self):
        def note():
            ids.append(api.PyThreadState_GetID(api.PyThreadState_Get()))

        ids = []
        note()
        for _ in range(2):
            thread = threading.Thread(target=note)
            thread.start()
            thread.join()
        self.assertEqual(ids, [1, ids[1], ids[1] + 1])
        self.assertGreater(ids[1], 1)
