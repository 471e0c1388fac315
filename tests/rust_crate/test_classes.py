"""The safe API, under everything that Python code can do to a class and its instances."""

import abc
import contextlib
import copy
import ctypes
import datetime
import gc
import importlib.util
import io
import pickle
import shutil
import subprocess
import sys
import tempfile
import threading
import unittest
import weakref

import subject
from subject import empty, group, live, make, number, put, reading, wide, writing


class Plain:
    pass


class Slotted(dict):
    __slots__ = ("slot",)


# Each base, with the arguments that make an instance.
BASES = [
    *[(base, ()) for base in (object, dict, list, set, float, str, OSError, io.BytesIO)],
    *[(base, ()) for base in (Plain, Slotted, subject.Pyo3Base, make("Wide", Plain))],
    (datetime.datetime, (2000, 1, 1)),
    (type, ("Made", (), {})),
]
Node = make("Node", object, dict=True, weakref=True, methods={"__init__": put})
Pickled = make("Node", dict)
Pickled.__module__, Pickled.__qualname__ = __name__, "Pickled"


def nothing():
    pass


def collect():
    # A class dies in one collection, and its metaclass may need the next.
    for _ in range(3):
        gc.collect()


def classes():
    """A class on each base and a Python subclass of it, with the arguments for an instance."""
    for base, arguments in BASES:
        cls = make("Node", base)
        yield cls, arguments
        yield type("Sub", (cls,), {}), arguments


@contextlib.contextmanager
def unraisable():
    seen, before = [], sys.unraisablehook
    sys.unraisablehook = lambda it: seen.append(f"{it.exc_type.__name__}: {it.exc_value}")
    try:
        yield seen
    finally:
        sys.unraisablehook = before


def holder_of(instance):
    (holder,) = (it for it in gc.get_referents(instance) if type(it).__name__ == "RustData")
    return holder


class Case(unittest.TestCase):
    def tearDown(self):
        collect()
        self.assertEqual(live(), 0, "a value was leaked or dropped twice")


class Building(Case):
    def test_every_base_keeps_data_and_drops_it_once(self):
        for cls, arguments in classes():
            with self.subTest(cls.__mro__):
                instance = cls(*arguments)
                put(instance, 3)
                self.assertEqual((writing(instance, nothing), number(instance), live()), (4, 4, 1))
                is_class = isinstance(instance, type)
                del instance
                if is_class:
                    gc.collect()
                self.assertEqual(live(), 0)

    def test_the_base_keeps_its_own_state(self):
        mapping, native = make("Node", Slotted)(a=1), make("Node", subject.Pyo3Base)()
        mapping.slot = 2
        put(mapping, -1)
        put(native, -1)
        self.assertEqual((mapping, mapping.slot, native.own), ({"a": 1}, 2, 5))

    def test_unfit_bases_and_metaclasses_are_refused(self):
        for base in (int, tuple, bytes, bool):
            self.assertRaises((TypeError, SystemError), make, "Node", base)
        self.assertRaisesRegex(TypeError, "custom tp_new", make, "Node", object, abc.ABCMeta)

    def test_a_dict_and_weak_references_are_added_only_where_the_base_has_none(self):
        instance = make("Node", list, dict=True, weakref=True)()
        instance.attribute = weakref.ref(instance)
        self.assertIs(instance.attribute(), instance)
        self.assertRaises(TypeError, make, "Node", OSError, dict=True)
        self.assertRaises(TypeError, make, "Node", set, weakref=True)

    def test_one_type_cannot_be_at_two_levels(self):
        middle = type("Middle", (make("Wide", Node),), {})
        self.assertRaisesRegex(TypeError, "already has a .*Node", make, "Node", middle)
        self.assertRaisesRegex(TypeError, "lay-out", type, "Both", (Node, make("Node", object)), {})

    def test_each_level_has_its_own_data(self):
        middle = type("Middle", (make("Wide", Node),), {"__slots__": ("slot",)})
        instance = make("Empty", middle)(9)
        self.assertEqual((number(instance), wide(instance), empty(instance)), (9, (0, 7 * 256), 0))

    def test_over_aligned_data_is_aligned(self):
        cls = make("Wide", list)
        instances = [cls() for _ in range(50)]
        self.assertEqual({wide(it) for it in instances}, {(0, 7 * 256)})

    def test_methods_bind(self):
        cls = make("Node", list, methods={"__init__": put, "__int__": number, "get": number})
        instance = cls(number=6)
        bound = instance.get
        self.assertEqual([int(instance), instance.get(), bound(), cls.get(instance)], [6] * 4)
        self.assertIs(bound.__self__, instance)
        self.assertRaisesRegex(TypeError, "data is a .*Node, got 'list'", cls.get, [])
        self.assertEqual((cls.__module__, cls.__doc__), ("subject", "Made for a test."))
        self.assertNotIn("__slotshim_data__", dir(cls))

    def test_a_metaclass_gives_each_class_data(self):
        meta = make("Wide", type)
        cls = make("Node", dict, meta)
        for each in (cls, meta("Sub", (cls,), {}), make("Empty", cls)):
            self.assertEqual((type(each), wide(each)), (meta, (0, 7 * 256)))
        self.assertRaises(TypeError, wide, cls())


class WithoutInit(Case):
    def test_an_instance_without_data_raises(self):
        original = Pickled(a=1)
        put(original, 1)
        copies = [copy.copy(original), copy.deepcopy(original)]
        copies.append(pickle.loads(pickle.dumps(original)))
        self.assertEqual(copies, [{"a": 1}] * 3)
        made = make("Empty", object, make("Node", type))
        for instance in (*copies, dict.__new__(Pickled), object.__new__(Node), made):
            self.assertRaisesRegex(RuntimeError, "has no .*Node yet", number, instance)

    def test_initial_may_fail_and_may_be_re_entered(self):
        answers = [lambda: 1 / 0, lambda: wide(instance) and 1, lambda: 2]
        instance = make("Wide", object, methods={"initial": lambda _: answers.pop(0)()})()
        self.assertRaises(ZeroDivisionError, wide, instance)
        self.assertEqual(wide(instance), (0, 2 * 256))

    def test_init_again_drops_the_old_value_after_the_new_is_in_place(self):
        seen = []
        node = Node(1, on_drop=lambda: seen.append(number(node)))
        node.__init__(2)
        self.assertEqual((seen, live()), ([2], 1))


class Reassigning(Case):
    def test_class_and_bases_cannot_change_the_data(self):
        first, second = make("Node", object), make("Wide", object)
        sub = type("Sub", (first,), {})
        for old, new in ((first, second), (sub, Plain), (Plain, sub)):
            self.assertRaises(TypeError, setattr, old(), "__class__", new)
        for bases in ((second,), (Plain,)):
            self.assertRaises(TypeError, setattr, sub, "__bases__", bases)

    def test_data_survives_a_compatible_class(self):
        node = type("One", (Node,), {})(4)
        node.__class__ = type("Other", (Node,), {})
        self.assertEqual(number(node), 4)

    def test_an_mro_cannot_claim_the_data(self):
        meta = type("Meta", (type,), {"mro": lambda cls: [cls, Node, object]})
        self.assertRaises(TypeError, meta, "Liar", (), {})

    def test_a_foreign_object_in_the_member_is_not_taken_for_data(self):
        meta = type("Meta", (type,), {"__delattr__": lambda cls, name: None})
        instance, other = make("Node", object, meta)(), make("Wide", object)()
        wide(other)
        for foreign in ("text", holder_of(other)):
            instance.__slotshim_data__ = foreign
            self.assertRaises(RuntimeError, number, instance)

    def test_python_cannot_make_a_holder(self):
        cls = type(holder_of(Node()))
        self.assertRaises(TypeError, cls)
        self.assertRaises(TypeError, type, "Sub", (cls,), {})

    def test_python_cannot_replace_the_class_of_holders(self):
        cls = type(holder_of(Node()))
        (kept,) = (it for it in gc.get_referrers(cls) if type(it) is dict and cls in it.values())
        kept.update({key: Plain for key, value in kept.items() if value is cls})
        self.assertEqual(number(Node(3)), 3)

    def test_another_extension_has_other_data(self):
        with tempfile.TemporaryDirectory() as folder:
            path = shutil.copy(sys.modules["subject.subject"].__file__, folder)
            spec = importlib.util.spec_from_file_location("subject", path)
            twin = importlib.util.module_from_spec(spec)
            spec.loader.exec_module(twin)
        self.assertRaises(TypeError, twin.number, Node())
        both = twin.make("Node", Node)(1)
        twin.put(both, 2)
        self.assertEqual((number(both), twin.number(both)), (1, 2))

    def test_each_interpreter_has_classes_of_its_own(self):
        if not importlib.util.find_spec("_testcapi"):
            self.skipTest("this interpreter has no _testcapi")
        code = """if 1:
            import gc, subject
            cls = subject.make("Node", dict, methods={"get": subject.number})
            subject.put(node := cls(), 4, link=[])
            (holder,) = (it for it in gc.get_referents(node) if "RustData" in repr(it))
            assert any(it is type(holder) for it in gc.get_objects())
            bound = node.get
            number = bound()
            del node, holder, bound
            print(number, subject.live(), flush=True)
        """
        script = f"import _testcapi as t; t.run_in_subinterp({code!r}); exec({code!r})"
        script += f"; t.run_in_subinterp({code!r})"
        done = subprocess.run([sys.executable, "-c", script], capture_output=True, timeout=60)
        self.assertEqual((done.returncode, done.stdout.split()), (0, [b"4", b"0"] * 3), done.stderr)


class Borrowing(Case):
    def test_conflicting_borrows_raise(self):
        node = Node(1)
        self.assertEqual(reading(lambda: node, lambda: number(node)), 1)
        with self.assertRaisesRegex(RuntimeError, "already borrowed mutably"):
            writing(node, lambda: number(node))
        with self.assertRaisesRegex(RuntimeError, "already borrowed$"):
            reading(lambda: node, lambda: writing(node, nothing))
        self.assertEqual(writing(node, nothing), 2)

    def test_another_thread_raises_and_does_not_wait(self):
        node, errors = Node(), []

        def read():
            try:
                number(node)
            except RuntimeError as error:
                errors.append(str(error))

        thread = threading.Thread(target=read)
        writing(node, lambda: (thread.start(), thread.join()))
        self.assertRegex(errors[0], "already borrowed mutably")

    def test_a_borrow_outlives_new_data(self):
        node = Node(1)
        self.assertEqual(reading(lambda: node, lambda: put(node, 2)), 1)
        self.assertEqual((number(node), live()), (2, 1))

    def test_a_borrow_outlives_its_collected_instance(self):
        references = []

        def garbage():
            node = Node(8, link=[])
            node.cycle = node
            references.append(weakref.ref(node))
            return node

        def check():
            gc.collect()
            self.assertEqual((references[0](), live()), (None, 1))

        self.assertEqual(reading(garbage, check), 8)

    @unittest.skipIf(sys.version_info < (3, 10), "here the holder does not show its __del__")
    def test_finalizing_by_hand_spares_a_borrowed_value(self):
        node = Node(3, link=[])
        self.assertEqual(reading(lambda: node, holder_of(node).__del__), 3)
        self.assertEqual(number(node), 3)

    def test_a_collection_during_a_mutable_borrow_frees_nothing(self):
        node = Node(link=Plain())
        (link,) = map(weakref.ref, gc.get_referents(holder_of(node))[1:])
        writing(node, gc.collect)
        self.assertIsNotNone(link())


class Collecting(Case):
    def test_a_cycle_through_the_data_is_freed_with_its_class(self):
        references = []
        for cls, arguments in classes():
            cls.instance = cls(*arguments)
            put(cls.instance, link=cls.instance)
            self.assertEqual(gc.get_referents(cls.instance).count(cls), 1, cls.__mro__)
            references.append(weakref.ref(cls))
        del cls
        collect()
        self.assertEqual([it() for it in references], [None] * 2 * len(BASES))

    def test_a_cycle_through_the_base_is_freed(self):
        for base, close in (
            (list, lambda it: it.append(it)),
            (dict, lambda it: it.update(key=it)),
            (OSError, lambda it: setattr(it, "__cause__", it)),
            (Plain, lambda it: setattr(it, "attribute", it)),
            (Slotted, lambda it: setattr(it, "slot", it)),
        ):
            instance = make("Node", base)()
            put(instance)
            close(instance)
            del instance
            gc.collect()
            self.assertEqual(live(), 0, base)

    def test_containers_report_each_reference_once(self):
        instance, a, b = make("Wide", object)(), Plain(), Plain()
        group(instance, 1, [a, b])
        group(instance, 2, [a])
        holder = holder_of(instance)
        self.assertCountEqual(gc.get_referents(holder), [type(holder), a, a, b])

    def test_changing_the_class_of_the_holder_is_safe(self):
        script = """if 1:
            import contextlib, gc, subject, test_classes as t
            def garbage():
                def on_drop():
                    node
                node = t.Node(on_drop=on_drop)
                return type(t.holder_of(node))
            for change, value in (setattr, [id]), (delattr, []):
                with contextlib.suppress(AttributeError, TypeError):
                    change(garbage(), "__del__", *value)
                gc.collect()
            print(subject.live())
        """
        done = subprocess.run([sys.executable, "-c", script], capture_output=True, timeout=60)
        # 3.9 allows the change, and then keeps the two cycles.
        leaked = b"2" if sys.version_info < (3, 10) else b"0"
        self.assertEqual((done.returncode, done.stdout.strip()), (0, leaked), done.stderr)

    def test_drop_in_a_cycle_can_call_a_function_of_that_cycle(self):
        seen = []

        def garbage():
            def on_drop():
                seen.append(node.attribute)

            node = Node(on_drop=on_drop)
            node.attribute = "intact"

        garbage()
        gc.collect()
        self.assertEqual(seen, ["intact"])

    def test_resurrection(self):
        saved = []
        cls = type("Phoenix", (Node,), {"__del__": lambda it: saved.append((it, number(it)))})
        cls(1, link=[])
        self.assertEqual(number(saved.pop()[0]), 1)
        node = cls()
        put(node, 2, link=node)
        del node
        gc.collect()
        node, seen_by_del = saved.pop()
        self.assertEqual(seen_by_del, 2)
        self.assertRaisesRegex(RuntimeError, "collector has already dropped", number, node)
        put(node, 3, link=node)
        self.assertEqual(number(node), 3)

    def test_a_finalizer_of_the_base_sees_the_data(self):
        seen = []
        base = type("Base", (), {"__del__": lambda it: seen.append(number(it))})
        put(make("Node", base)(), 5)
        self.assertEqual(seen, [5])

    def test_weak_references_die_before_the_data(self):
        seen = []
        node = Node(on_drop=lambda: seen.append(reference()))
        reference = weakref.ref(node, lambda _: seen.append("callback"))
        del node
        self.assertEqual(seen, ["callback", None])

    def test_a_deep_chain_does_not_overflow_the_stack(self):
        head = None
        for _ in range(50_000):
            head = Node(link=head)
        del head
        self.assertEqual(live(), 0)

    @unittest.skipIf(sys.platform == "win32", "the thread is made with pthreads")
    def test_data_is_dropped_with_the_state_of_a_c_thread(self):
        libc, local, thread = ctypes.CDLL(None), threading.local(), ctypes.c_void_p()
        before = live()
        start = ctypes.CFUNCTYPE(ctypes.c_void_p, ctypes.c_void_p)(
            lambda _: setattr(local, "node", Node(1, link=[]))
        )
        self.assertEqual(libc.pthread_create(ctypes.byref(thread), None, start, None), 0)
        self.assertEqual(libc.pthread_join(thread, None), 0)
        self.assertEqual(live(), before)

    def test_data_is_dropped_at_exit(self):
        script = """if 1:
            import os, subject
            node = subject.make("Node", dict)()
            subject.put(node, link=node)
            subject.put_faulty(faulty := subject.make("Faulty", list)())
            class Witness:
                def __del__(self, write=os.write): write(1, b"released")
            subject.put(other := subject.make("Node", dict)(), link=Witness())
        """
        done = subprocess.run([sys.executable, "-Xdev", "-c", script], capture_output=True)
        self.assertEqual((done.returncode, done.stdout), (0, b"released"), done.stderr)


class Panicking(Case):
    def test_in_a_method_raises_and_leaves_the_data_usable(self):
        node = Node(1)
        with self.assertRaisesRegex(BaseException, "panic in a method"):
            subject.panic_while_writing(node)
        self.assertEqual(writing(node, nothing), 2)

    def test_in_drop_is_unraisable_and_spares_the_pending_exception(self):
        with unraisable() as seen, self.assertRaises(KeyError):
            [Node(on_drop=lambda: 1 / 0), {}["key"]]
        self.assertEqual(seen, ["PanicException: panic in Drop"])

    def test_in_traverse_is_unraisable_once(self):
        with unraisable() as seen:
            instance = make("Faulty", object)()
            subject.put_faulty(instance)
            collect()
        self.assertEqual(seen, ["PanicException: panic in traverse"])


@unittest.skipUnless(hasattr(sys, "gettotalrefcount"), "only a debug build counts references")
class Drift(Case):
    def test_references_do_not_drift(self):
        def work():
            for cls, arguments in classes():
                instance = cls(*arguments)
                self.assertRaises(RuntimeError, number, instance)
                put(instance, link=instance, on_drop=nothing)
                put(instance, link=instance)
                writing(instance, nothing)
                self.assertRaises(TypeError, make, "Node", cls)
            cls = make("Wide", Node, make("Empty", type), methods={"get": wide})
            bound = cls().get
            self.assertEqual((bound(), empty(cls)), (cls().get(), 0))
            with unraisable():
                Node(on_drop=lambda: 1 / 0)

        def total(rounds):
            for _ in range(rounds):
                work()
            collect()
            sys._clear_type_cache() if sys.version_info < (3, 13) else sys._clear_internal_caches()
            return sys.gettotalrefcount()

        rounds, before = 20, total(3)
        self.assertLess(abs(total(rounds) - before), rounds // 2)
