"""Subinterpreters, fork, threads and collections. tests/hosts/embedding.rs has the rest."""

import contextlib
import gc
import importlib.util
import os
import sys
import unittest

import consumer
import drift
import tenancy
from children import forked, in_new_process, needs_fork
from scenarios import (
    SCENARIOS,
    Call,
    Case,
    collector_thresholds,
    expect,
    extensible,
    for_each_scenario,
    static,
)
from threads import frequent_switches, in_the_background, together

import support as s

THREADS = 3


def optional(name):
    with contextlib.suppress(ImportError):
        return importlib.import_module(name)


interpreters = optional("_interpreters") or optional("_xxsubinterpreters")


class Interpreter:
    """A subinterpreter, with its own GIL if the version has that and `shared` is false."""

    def __init__(self, shared=False):
        if s.VERSION >= (3, 13):
            self.id = interpreters.create("legacy" if shared else "isolated")
        else:
            self.id = interpreters.create(
                **({"isolated": not shared} if s.VERSION == (3, 12) else {})
            )
        # 3.11 hangs when it destroys an interpreter whose `threading` another thread imported
        # first, and its later releases import that module with `importlib.util`.
        self.run(f"import sys; sys.path[:] = {sys.path!r}; import tenancy, threading")

    def run(self, code):
        # 3.13 returns the failure that earlier versions raise.
        failure = interpreters.run_string(self.id, code)
        if failure:
            raise AssertionError(failure.errdisplay)

    def number(self, expression):
        reader, writer = os.pipe()
        with open(reader) as answer:
            self.run(f"with open({writer}, 'wb') as pipe: pipe.write(b'%d' % {expression})")
            return int(answer.read())

    def use_tenant(self):
        self.run("import tenant; tenancy.check(tenant); tenancy.check_copies(tenant, 10)")

    def close(self):
        interpreters.destroy(self.id)


def import_in_interpreters_at_once():
    """Their imports are the first calls into these extensions' copies of the library."""
    with contextlib.ExitStack() as stack:
        each = [stack.enter_context(contextlib.closing(Interpreter())) for _ in range(THREADS)]
        together(*(interpreter.use_tenant for interpreter in each))
        expect(len({one.number("id(tenant.extensibletype)") for one in each}), THREADS)

        path = importlib.util.find_spec("hooked").origin
        code = (
            f"tenancy.load('classic', {path!r}).Thing(); tenancy.load('drafted', {path!r}).Thing()"
        )
        together(*(lambda one=one: one.run(code) for one in each))


def use_after_the_first_interpreter_ends(shared):
    with contextlib.closing(Interpreter(shared)) as first:
        first.use_tenant()
        first.run("tenant.Thing.survivor = tenant.Thing()")
    expect("_extensibletype" in sys.modules, False)
    tenancy.check(importlib.import_module("tenant"))


@unittest.skipUnless(interpreters, "this build has no module for subinterpreters")
class Subinterpreters(Case):
    def test_several_import_at_once_and_each_has_its_own_metaclass(self):
        in_new_process(import_in_interpreters_at_once)

    def test_the_library_outlives_the_interpreter_that_first_used_it(self):
        in_new_process(use_after_the_first_interpreter_ends, False)

    def test_one_that_shares_the_gil_has_one_metaclass_for_all_extensions(self):
        ours = type(extensible())
        with contextlib.closing(Interpreter(shared=True)) as other:
            other.use_tenant()
            self.assertNotEqual(other.number("id(tenant.extensibletype)"), id(ours))
            other.run("import capi; theirs = capi.api.PyExtensibleType_Import()")
            self.assertEqual(other.number("(theirs is tenant.extensibletype)"), 1)
        self.assertIs(type(extensible()), ours)

    @unittest.skipIf(s.VERSION < (3, 12), "interpreters have their own GIL from 3.12")
    def test_one_with_its_own_gil_refuses_a_module_that_does_not_declare_support(self):
        with contextlib.closing(Interpreter()) as other:
            self.assertRaisesRegex(Exception, "ImportError", other.run, "import consumer")

    def test_the_import_of_a_faulty_module_raises_the_cause(self):
        path = importlib.util.find_spec("hooked").origin
        faults = {"unknown": "SystemError.*unknown.* 5000", "incompatible": "ImportError.*ABI"}
        kinds = "classic", "hooked", "drafted"
        expected = {f"{kind}_{name}": words for name, words in faults.items() for kind in kinds}
        expected["failing"] = "KeyError.*hook failed"
        expected["undecodable"] = "Unicode.*Error.*invalid start byte"
        # The subinterpreter modules cannot report the surrogate itself, which other versions keep.
        if s.VERSION >= (3, 13) and not s.REFERENCE:
            expected["surrogate"] = "ImportError.*bad name"
        for shared in False, True:
            with contextlib.closing(Interpreter(shared)) as other:
                for name, words in expected.items():
                    code = f"tenancy.load({name!r}, {path!r})"
                    self.assertRaisesRegex(Exception, words, other.run, code)


def first_use_in_threads():
    # A collection inside a call runs this callback, where another thread can take the GIL.
    gc.callbacks.append(lambda *_: os.getcwd())
    gc.set_threshold(1)
    with frequent_switches():
        classes = together(*[extensible] * THREADS)
    expect({type(cls) for cls in classes}, {sys.modules["_extensibletype"].extensibletype_v1})
    expect([consumer.table(cls()) for cls in classes], [[(3, 30), (5, 50)]] * THREADS)


def first_use_after_a_fork():
    for _ in "before the parent's first use", "after it":
        expect(forked(SCENARIOS["custom_slots_metaclass"]()), 0)
        SCENARIOS["class_with_a_token"]()()


class Threads(Case):
    def test_first_use_from_several_threads_gives_one_metaclass(self):
        in_new_process(first_use_in_threads)

    def test_readers_without_the_gil_while_classes_come_and_go(self):
        base = extensible()
        meta = s.from_slots(type(base), size=-8)
        latest = [(base(), 50)]

        def read():
            obj, expected = latest[0]
            # Position 0 is wrong, so each of these searches reads the whole table.
            expect(consumer.find(obj, 5, 0, 5000), expected)
            expect(consumer.find(obj, 3, 0, 100), 30)

        with in_the_background(read, read):
            for number in range(1, 40):
                in_c = s.from_extras(base, metaclass=meta, tp_custom_slots=s.custom((5, number)))
                latest[0] = in_c(), number
                in_python = s.subclass(in_c, __customslots__={5: -number % 99})
                latest[0] = in_python(), -number % 99
                # None of these may replace a table that is being read.
                in_python.__bases__ = (in_c,)
                meta.__init__(in_python, "Sub", (in_c,), {})
                in_python.mro()
                del in_c, in_python
                gc.collect()
        if s.FREE_THREADED and s.VERSION == (3, 13):
            self.skipTest("only the freeing: threads make Python classes immortal on 3.13t")
        latest.clear()
        drift.collect()
        self.assertEqual(base.__subclasses__(), [])


@needs_fork
class Fork(Case):
    def test_first_use_in_the_child(self):
        in_new_process(first_use_after_a_fork)

    def test_the_child_keeps_the_classes_and_the_metaclass(self):
        module = s.make_module(mod_token=s.api.holder_token)
        cls = extensible(module=module, **s.holder())

        def in_the_child():
            sub = s.from_slots(cls, size=-8)
            expect(type(extensible()), type(sub))
            expect(consumer.find(sub(), 5, 1), 50)
            expect(s.api.PyType_GetModuleByToken(sub, s.api.holder_token), module)

        self.assertEqual(forked(in_the_child), 0)

    def test_while_other_threads_are_in_the_library(self):
        obj, create = extensible()(), SCENARIOS["custom_slots_class"]()
        with in_the_background(lambda: expect(consumer.find(obj, 5, 0, 5000), 50), create):
            self.assertEqual([forked(create) for _ in range(3)], [0] * 3)


def collections():
    return sum(generation["collections"] for generation in gc.get_stats())


def constant_collections():
    """Any count exceeds a negative threshold. From 3.12, the collection waits for Python code."""
    return collector_thresholds(-1, -1, -1)


def first_use_under_collections():
    gc.freeze()
    gc.collect()
    with constant_collections():
        tenancy.check(importlib.import_module("tenant"))


@for_each_scenario
class ACollectionAtEveryAllocation(Case):
    def check(self, call):
        stateless = s.counter("hooks_without_state")
        with constant_collections():
            call()
        drift.collect()
        self.assertEqual(s.counter("hooks_without_state"), stateless)

    def test_first_use(self):
        in_new_process(first_use_under_collections)

    @unittest.skipIf(s.VERSION >= (3, 12), "from 3.12, no allocation starts a collection")
    def test_collections_do_run_inside_a_constructor(self):
        def during(call):
            counts = []
            with constant_collections():
                call.attempt(*[lambda: counts.append(collections())] * 2)
            return counts[1] - counts[0]

        idle = Call(s.api.PyThreadState_Get, read=static, use=lambda _: None)
        busy = SCENARIOS["class_with_members_methods_and_doc"]()
        # The class and its five descriptors. Tuples and dicts may come from a free list.
        self.assertGreaterEqual(during(busy) - during(idle), 6)
