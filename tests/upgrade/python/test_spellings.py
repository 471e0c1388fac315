"""What --abi3 and --abi3t write, and what they list."""

import re
import textwrap

from harness import Case

PYTHON = "#include <Python.h>\n"
FULL = '#include "slotshim_full.h"\n'
RESERVE, STATIC = "SLOTSHIM_RESERVE_HEAD", "SLOTSHIM_STATIC_CLASSES"
HEAD = "PyVarObject_HEAD_INIT(NULL, 0)"


def macro(name):
    return f"#define {name} (*SlotShim_TYPE(&{name}_def))\n"


class Project(Case):
    def project(self, texts, option="--abi3t", withheld=()):
        """Returns the new texts, without comments on our macros. A second run changes nothing."""
        for name, text in texts.items():
            (self.folder / name).parent.mkdir(exist_ok=True)
            self.file(textwrap.dedent(text), name)
        paths = [self.folder / name for name in texts if name not in withheld]
        self.assertEqual(self.run_command("--write", option, *paths), 0, self.messages)
        lines = self.messages.replace(f"{self.folder}/", "").splitlines()
        self.all_notes = [line for line in lines if not line.startswith("rewrote")]
        self.notes = [it for it in self.all_notes if not re.search(r": SLOTSHIM_\w+ is now", it)]
        self.assertEqual(self.run_command("--check", option, *paths), 0, self.diff)
        return {
            name: re.sub(r"(#define SLOTSHIM_\w+) 1 /.*", r"\1", (self.folder / name).read_text())
            for name in texts
        }

    def source(self, text, name="m.c", option="--abi3t"):
        """The new text of one file, after the include that this adds to it."""
        new = self.project({name: PYTHON + textwrap.dedent(text)}, option)[name]
        return new.partition(FULL)[2]

    def assert_notes(self, *parts):
        self.assertEqual(len(self.notes), len(parts), self.notes)
        for note, part in zip(self.notes, parts):
            self.assertIn(part, note)

    def assert_stays(self, text, *parts):
        self.assertEqual(self.source(text), text)
        self.assert_notes(*parts)


class Includes(Project):
    def test_each_macro_is_written_only_where_it_is_needed(self):
        struct, cls = "struct s { PyObject_HEAD };\n", f"PyTypeObject T = {{{HEAD}}};\n"
        for text, option, wanted in [
            ("PyObject *a;\n", "--abi3t", []),
            (struct, "--abi3", []),
            (struct, "--abi3t", [RESERVE]),
            ("struct s { PyObject base; };\n", "--abi3t", [RESERVE]),
            ("int size = sizeof(PyVarObject);\n", "--abi3t", [RESERVE]),
            (cls, "--abi3", [STATIC]),
            (cls, "--abi3t", [RESERVE, STATIC]),
        ]:
            with self.subTest(text=text, option=option):
                new = self.project({"m.c": PYTHON + text}, option)["m.c"]
                self.assertTrue(new.startswith("".join(f"#define {it}\n" for it in wanted) + FULL))
                self.assertEqual([it.split()[1] for it in self.all_notes], wanted)

    def test_every_unit_gets_the_same_macros_before_python_h(self):
        ours = f"#define {RESERVE}\n{FULL}"
        texts = {
            "include/own.h": f"#pragma once\n{PYTHON}struct s {{ PyObject_HEAD }};\n",
            "a.c": '#include "own.h"\nPyObject *a;\n',
            "b.c": '#include <stddef.h>\n#include "pythoncapi_compat.h"\n#include <Python.h>\n',
            "c.cpp": "#include <cppy/cppy.h>\n",
            "d.c": '#ifdef A\n#include "Python.h"\n#else\n#include <python3/Python.h>\n#endif\n',
            "e.c": '#include "slotshim_compat.h"\n',
            "plain.c": "#include <stdio.h>\nint a;\n",
        }
        changed = {
            "include/own.h": texts["include/own.h"].replace(PYTHON, ours),
            "b.c": texts["b.c"].replace('#include "', f'{ours}#include "'),
            "c.cpp": ours + texts["c.cpp"],
            "d.c": f"#ifdef A\n{ours}#else\n{ours}#endif\n",
            "e.c": ours,
        }
        self.assertEqual(self.project(texts), {**texts, **changed})
        self.assert_notes()

    def test_a_header_that_may_skip_python_h_does_not_cover_the_file(self):
        texts = {"own.h": f"#ifdef A\n{PYTHON}#endif\n", "m.c": f'#include "own.h"\n{PYTHON}'}
        self.assertEqual(self.project(texts)["m.c"], f'#include "own.h"\n{FULL}')

    def test_a_header_that_is_not_given_is_listed_and_stays(self):
        for floor, added in ("", FULL), ("#define Py_LIMITED_API 0x03090000\n", ""):
            texts = {"own.h": floor + PYTHON, "m.c": '#include "own.h"\nPyObject *a;\n'}
            new = self.project(texts, withheld=["own.h"])
            self.assertEqual(new, {**texts, "m.c": added + texts["m.c"]})
            self.assert_notes("own.h needs changes too")

    def test_a_source_file_that_is_not_given_is_listed(self):
        others = {"more.c": PYTHON, "done.c": FULL, "below/deep.cpp": PYTHON, "own.h": PYTHON}
        self.project({"m.c": PYTHON, **others}, withheld=others)
        self.assert_notes("deep.cpp includes Python.h but was not passed", "more.c includes")

    def test_an_unknown_way_to_python_h_is_listed(self):
        texts = {"m.c": '#include "elsewhere.h"\nPyObject *a;\n'}
        self.assertEqual(self.project(texts), texts)
        self.assert_notes("m.c:1: the include was not added")

    def test_a_size_that_may_be_computed_is_listed_with_the_reserved_head(self):
        for code, count in {
            'get(t, "__basicsize__");': 1,
            "g(t->tp_basicsize + 8);": 1,
            "T.tp_basicsize = T.tp_basicsize + 8;": 1,
            "T.tp_basicsize = 8;": 0,
        }.items():
            for option in "--abi3", "--abi3t":
                text = f"PyTypeObject T = {{{HEAD} .tp_basicsize = 8}};\nvoid f() {{ {code} }}\n"
                self.source(text, option=option)
                self.assert_notes(
                    *["m.c:6: a class with no fields"] * count * (option == "--abi3t")
                )

    def test_a_copy_of_cpythons_layout_is_listed_with_the_reserved_head(self):
        for code, parts in {
            "PyObject one = {1, &PyBaseObject_Type};": ["create the object at run time"],
            "struct s one = {{1, &PyBaseObject_Type}, 5};": ["create the object at run time"],
            "struct t a = {.tp_base = &PyFloat_Type};": ["moves your members"],
            "void *a[] = {&PyList_Type, /* tp_base */};": ["moves your members"],
            "struct t a = {.tp_base = &PyBaseObject_Type};": [],
            "struct v { PyObject_HEAD Py_ssize_t n; long items[1]; };": ["moves your members"],
            "struct v { PyObject_VAR_HEAD Py_ssize_t n; long items[1]; };": [],
            "struct v { PyObject_HEAD Py_ssize_t n; long *items; };": [],
        }.items():
            with self.subTest(code):
                self.source(f"struct s {{ PyObject_HEAD long x; }};\n{code}\n")
                self.assert_notes(*parts)

    def test_numpy_is_listed(self):
        self.source("#include <numpy/arrayobject.h>\nstruct s { PyObject_HEAD };\n")
        self.assertIn("m.c:3: NumPy's headers cannot be used", self.all_notes[-1])


class Classes(Project):
    def test_only_the_type_and_the_fields_change(self):
        new = self.source(f"""\
            static PyTypeObject Base, Meta;
            #define SHARED .tp_base = &Base,
            static PyTypeObject Base = {{ {HEAD} .tp_name = "Base" /* &Base */ }};
            static PyTypeObject
            Sub = {{ PyVarObject_HEAD_INIT(&Meta, 0) "Sub", 0, DEFERRED((PyTypeObject *)&Base) }};
            int f(void) {{ Sub.tp_base = &Base; Sub.tp_flags |= 1; return PyType_Ready(&Sub); }}
        """)
        self.assertEqual(
            new,
            f"{macro('Base')}{macro('Meta')}static SlotShim_StaticType Base_def, Meta_def;\n"
            "#define SHARED .tp_base = &Base_def,\n"
            f'static SlotShim_StaticType Base_def = {{ {HEAD} .tp_name = "Base" /* &Base */ }};\n'
            f"{macro('Sub')}static SlotShim_StaticType\n"
            'Sub_def = { PyVarObject_HEAD_INIT(&Meta_def, 0) "Sub", 0, '
            "DEFERRED((PyTypeObject *)&Base_def) };\n"
            "int f(void) { Sub_def.tp_base = &Base; Sub_def.tp_flags |= 1; "
            "return PyType_Ready(&Sub); }\n",
        )
        self.assert_notes()

    def test_a_plain_header_and_a_read_of_the_base_are_respelled(self):
        new = self.source('PyTypeObject T = {PyObject_HEAD_INIT(0) "T"}; int f() { g(T.tp_base); }')
        self.assertIn('T_def = {PyVarObject_HEAD_INIT(0, 0) "T"};', new)
        self.assertIn(f"g({slot('PyTypeObject *', '&T', 'tp_base')});", new)
        self.assert_notes()

    def test_each_branch_gets_the_macro(self):
        old = "#if A\nPyTypeObject T = {1,\n#else\nPyTypeObject T = {2,\n#endif\n&T};\n"
        new = old.replace("PyTypeObject T", f"{macro('T')}SlotShim_StaticType T_def")
        self.assertEqual(self.source(old), new.replace("&T}", "&T_def}"))

    def test_a_class_is_followed_across_files(self):
        new = self.project({
            "t.h": f"#ifndef T_H\n#define T_H\n{PYTHON}OWN_DATA(PyTypeObject) T;\n#endif\n",
            "t.c": '#include "t.h"\nPyTypeObject T = {0};\n',
            "user.c": f"{PYTHON}void f(void) {{ extern HIDDEN PyTypeObject T; T.tp_new = 0; }}\n",
            "other.c": f"{PYTHON}struct {{ int tp_new; }} T; void g(void) {{ T.other = 0; }}\n",
        })  # fmt: skip
        self.assertIn(f"{macro('T')}OWN_DATA(SlotShim_StaticType) T_def;", new["t.h"])
        self.assertEqual(new["t.c"], '#include "t.h"\nSlotShim_StaticType T_def = {0};\n')
        tail = f"{{ \n{macro('T')}extern HIDDEN SlotShim_StaticType T_def; T_def.tp_new = 0; }}"
        self.assertIn(tail, new["user.c"])
        self.assertNotIn("T_def", new["other.c"])

    def test_a_name_that_is_also_a_member_gets_no_macro(self):
        new = self.source("""\
            struct state { PyTypeObject *T; };
            static PyTypeObject T = {0};
            void f(struct state *s) { s->T = &T; g(T); }
        """)
        self.assertIn("{ PyTypeObject *T; };\nstatic SlotShim_StaticType T_def = {0};", new)
        self.assertIn("{ s->T = SlotShim_TYPE(&T_def); g(T); }", new)
        self.assert_notes("T was not changed: the class is now T_def")

    def test_cpp(self):
        old = """\
            namespace a { struct B : C { static PyTypeObject Type; }; }
            PyTypeObject a::B::Type{0, R"x(" /* })x", 1'000, &a::B::Type};
            extern "C" { PyTypeObject *p = &::a::B::Type; }
        """
        self.assertEqual(
            self.source(old, "m.cpp"),
            "namespace a { struct B : C { static SlotShim_StaticType Type_def; }; }\n"
            'SlotShim_StaticType a::B::Type_def{0, R"x(" /* })x", 1\'000, &a::B::Type_def};\n'
            'extern "C" { PyTypeObject *p = SlotShim_TYPE(&::a::B::Type_def); }\n',
        )
        self.assert_notes()

    def test_what_cannot_be_retyped_stays_with_a_note(self):
        for text, *parts in [
            ("extern PyTypeObject T;\n", "none of these files defines it"),
            ('extern "C" PyTypeObject T;\n', "none of these files defines it"),
            ("PyTypeObject all[2];\n", "not declared as a plain variable"),
            ("PyTypeObject T, *p;\n", "not declared as a plain variable"),
            ("typedef PyTypeObject Own;\n", "not declared as a plain variable"),
            ("#define D(n) static PyTypeObject n##_Type;\n", "not declared as a plain variable"),
            ("#define D(n) static PyTypeObject n;\n", "a macro's parameter"),
            ("struct meta { PyTypeObject type; };\n", "a member or a local variable"),
            ("void f(void) { PyTypeObject t = {0}; }\n", "a member or a local variable"),
            ("PyTypeObject T; void f(int *T);\n", "a variable has the same name"),
            ("PyTypeObject T; int f(void) { PyStructSequence_InitType(&T, 0); }\n", "NewType"),
            ("PyTypeObject T, U; int T_def;\n", "T_def is already in use", "an unconverted class"),
        ]:
            with self.subTest(text):
                self.assert_stays(text, *parts)

    def test_pointers_are_no_classes(self):
        self.assert_stays("PyTypeObject const *a, *b; PyTypeObject *f(PyTypeObject *, int);\n")

    def test_an_address_in_another_static_initializer_is_listed(self):
        self.source("""\
            PyTypeObject T;
            struct entry all[] = {{"T", &T}};
            void f(void) { void *automatic[] = {&T};
                static PyObject *kept = (PyObject *)&T; }
        """)
        self.assertEqual(
            [note.split(": ")[1] for note in self.notes], ["T is in a static initializer"] * 2
        )

    def test_a_name_that_an_inner_macro_quotes_is_listed(self):
        self.source("""\
            #define DIRECT(t) add(#t, &t)
            #define INDIRECT(t) DIRECT(t)
            PyTypeObject T, U;
            void f(void) { DIRECT(T); INDIRECT(U); }
        """)
        self.assert_notes("U may become the wrong string")


def slot(kind, cls, name):
    return f"(({kind})PyType_GetSlot({cls}, Py_{name}))"


class Fields(Project):
    def test_rewrites(self):
        free, table = slot("freefunc", "t", "tp_free"), "SlotShim_TypeHasTable(t, Py_nb_add)"
        for old, new in {
            "g(a->b[i++].c->ob_type->tp_name);": "g(SlotShim_TypeName(Py_TYPE(a->b[i++].c)));",
            "g(((PyTypeObject *)a)->tp_dict);": "g(SlotShim_TypeDict((PyTypeObject *)a));",
            "g((char *)(t)->tp_mro);": "g((char *)SlotShim_TypeMRO(t));",
            "g(h(a)(b)->tp_itemsize);": "g(SlotShim_TypeItemSize(h(a)(b)));",
            "g(n > (t)->tp_basicsize);": "g(n > SlotShim_TypeBasicSize(t));",
            "g(as<a::B *>(t)->tp_name);": "g(SlotShim_TypeName(as<a::B *>(t)));",
            "g(&t->tp_name[1], 1 & t->tp_flags);": (
                "g(&SlotShim_TypeName(t)[1], 1 & PyType_GetFlags(t));"
            ),
            "g(((PyHeapTypeObject *)t)->ht_name);": "g(SlotShim_TypeHeapName((PyTypeObject *)t));",
            "if (a) (t)->tp_free(a);": f"if (a) {slot('freefunc', '(t)', 'tp_free')}(a);",
            "return(t)->tp_name;": "return SlotShim_TypeName(t);",
            "return t->tp_free == 0;": f"return {free} == 0;",
            "t->tp_base->tp_free(a);": (
                f"{slot('freefunc', slot('PyTypeObject *', 't', 'tp_base'), 'tp_free')}(a);"
            ),
            "PyLong_Type.tp_repr(a);": f"{slot('reprfunc', '&PyLong_Type', 'tp_repr')}(a);",
            "g(t->tp_as_number && t->tp_as_number->nb_int);": (
                f"g({table} && {slot('unaryfunc', 't', 'nb_int')});"
            ),
            "if (t->tp_as_number == NULL) {}": f"if (!{table}) {{}}",
            "if (t->tp_as_number) {}": f"if ({table}) {{}}",
            "if (a) t->tp_vectorcall = g(b, c);": "if (a) SlotShim_TypeSetVectorcall(t, g(b, c));",
            "a->ob_base.ob_size = b->ob_refcnt;": "Py_SET_SIZE(a, Py_REFCNT(b));",
            "a->base.ob_type = t;": "Py_SET_TYPE(&a->base, t);",
            "T.ob_base.ob_base.ob_type = t;": "Py_SET_TYPE(&T, t);",
            "Py_SIZE(a) = Py_SIZE(b) <= 1;": "Py_SET_SIZE(a, Py_SIZE(b) <= 1);",
        }.items():
            for frame in "void f(void) {{ {} }}\n", "#define F(t) \\\n {}\n":
                with self.subTest(old, frame=frame):
                    self.assertEqual(self.source(frame.format(old)), frame.format(new))
                    self.assert_notes()

    def test_what_has_no_accessor_stays_with_a_note(self):
        for body, part in {
            "t->tp_flags |= 1;": "set it where the class is defined",
            "g(&t->tp_new);": "set it where the class is defined",
            "a = t->tp_vectorcall = g;": "set it where the class is defined",
            "g(t->tp_as_number);": "read each of its slots",
            "g(a == t->tp_as_number && b);": "read each of its slots",
            "g(t->tp_dictoffset);": "Python attribute",
            "g(heap->ht_name);": "SlotShim_TypeHeapName",
            "a->ob_refcnt++;": "use Py_SET_REFCNT",
            "Py_SIZE(a) <<= 1;": "use Py_SET_SIZE",
        }.items():
            with self.subTest(body):
                self.assert_stays(f"void f(void) {{ {body} }}\n", part)

    def test_a_member_of_the_projects_own_struct_stays(self):
        old = """\
            struct rock { int ob_size; char *tp_name; };
            int f(struct rock *r) { return r->ob_size + *r->tp_name; }
            int g(PyVarObject *r) { return r->ob_size + *Py_TYPE(r)->tp_name; }
        """
        lines = self.source(old).splitlines()
        self.assertIn("r->ob_size + *r->tp_name", lines[1])
        self.assertIn("Py_SIZE(r) + *SlotShim_TypeName(Py_TYPE(r))", lines[2])
        self.assert_notes("project's own struct", "if this is a class's field")

    def test_a_header_that_is_not_found_may_have_such_a_struct(self):
        text = '#include "gone.h"\nint f(struct rock *r) { return r->ob_size; }\n'
        self.assert_stays(text, "project's own struct")

    def test_code_for_the_full_api_alone_stays(self):
        for test in "#ifndef Py_LIMITED_API", "#ifdef Py_LIMITED_API\n#else":
            text = f"{test}\n#define NAME(t) t->tp_name\n#endif\n"
            self.assert_stays(text, "Py_LIMITED_API is now defined")


class TimeZones(Project):
    FUNCTION = "int f(PyDateTime_DateTime *d, PyDateTime_Time *t, PyObject *o) {{ return {}; }}\n"

    def test_reads_become_macros(self):
        for old, new in [
            ("d->tzinfo == o", "PyDateTime_DATE_GET_TZINFO(d) == o"),
            ("!t->hastzinfo", "!(PyDateTime_TIME_GET_TZINFO(t) != Py_None)"),
            (
                "!((PyDateTime_Time *)o)->tzinfo",
                "!PyDateTime_TIME_GET_TZINFO(((PyDateTime_Time *)o))",
            ),
        ]:
            with self.subTest(old):
                self.assertEqual(self.source(self.FUNCTION.format(old)), self.FUNCTION.format(new))

    def test_anything_else_is_left_to_the_compiler(self):
        for old in [
            "d->tzinfo = o",
            "!&d->tzinfo",
            "o->d->tzinfo",
            "((PyDateTime_Time *)g())->tzinfo",
        ]:
            with self.subTest(old):
                self.assert_stays(self.FUNCTION.format(old))
        self.assert_stays("struct s { void *tzinfo; };\n" + self.FUNCTION.format("!d->tzinfo"))


class StandIns(Project):
    def test_guarded_ones_go_with_their_guards(self):
        new = self.source("""\
            int before;
            #if PY_VERSION_HEX < 0x030D0000
            /* Comments go too. */
            static inline int PyDict_GetItemRef(PyObject *, PyObject *, PyObject **);
            static inline int
            PyDict_GetItemRef(PyObject *d, PyObject *k, PyObject **r) { return 0; }
            #  ifndef Py_BEGIN_CRITICAL_SECTION
            #    define Py_BEGIN_CRITICAL_SECTION(op) {
            #    define Py_END_CRITICAL_SECTION() }
            #  endif
            #else
            #  undef PyUnicode_READY
            #  define PyUnicode_READY(op) 0
            #endif
            #if PY_VERSION_HEX < 0x03090000
            #  define Py_TPFLAGS_HAVE_VECTORCALL _Py_TPFLAGS_HAVE_VECTORCALL
            #endif
            #ifdef Py_LIMITED_API
            #  define PyTuple_GET_ITEM PyTuple_GetItem
            #endif
            int after(void) { return PyDict_GetItemRef(0, 0, 0); }
        """)
        self.assertEqual(
            new, "int before;\nint after(void) { return PyDict_GetItemRef(0, 0, 0); }\n"
        )
        self.assert_notes()

    def test_others_stay_with_a_note(self):
        self.assert_stays("#define Py_NewRef(a) a\n", "no #if tests the version")
        debug = "#ifdef Py_DEBUG\n#define Py_NewRef(a) logged(a)\n#endif\n"
        self.assert_stays(debug, "Py_DEBUG depends on the headers", "no #if tests the version")
        self.assert_stays("#ifdef PYPY_VERSION\n#define Py_NewRef(a) a\n#endif\n", "PyPy")

    def test_an_own_accessor_that_stays_does_not_call_itself(self):
        text = "void set(PyVarObject *o) { o->ob_size = 1; }\n#define Py_SET_SIZE(o, n) set(o)\n"
        self.assert_stays(text, "your own Py_SET_SIZE was kept")

    def test_own_type_data_stays_in_use(self):
        old = "#ifndef PyObject_GetTypeData\n#define PyObject_GetTypeData(o, t) own(o)\n#endif\n"
        self.assertEqual(self.source(old), f"#undef PyObject_GetTypeData\n{old}")
        self.assertIn("your own PyObject_GetTypeData was kept", self.notes[-1])


class Conditions(Project):
    def listed(self, test, before="", option="--abi3t"):
        self.source(f"{before}{test}\nint a;\n#endif\n", option=option)
        return self.notes

    def test_each_test_that_changes_is_listed(self):
        for test, part in {
            "#if PY_VERSION_HEX >= 0x030C0000": "the version of the headers",
            "#if 0\n#elif PY_MINOR_VERSION < 10": "this #elif changes",
            "#ifdef __cplusplus\n#if PY_MINOR_VERSION < 10\n#endif": "the version of the headers",
            "#if defined(Py_GIL_DISABLED)": "always defined for abi3t",
            "#ifdef Py_TPFLAGS_INLINE_VALUES": "may hide it",
            "#ifndef PyCell_GET\n#define PyCell_GET(cell) NULL": "may hide it",
            "#define NEW (PY_VERSION_HEX > 0x030C0000)\n#if NEW": "the version of the headers",
        }.items():
            with self.subTest(test):
                self.listed(test)
                self.assert_notes(part)

    def test_the_others_are_not(self):
        for test in [
            "#if PY_MAJOR_VERSION >= 3",
            "#if PY_VERSION_HEX < 0x03070000",
            "#if PY_MAJOR_VERSION < 3\n#ifdef Py_GIL_DISABLED\n#endif",
            "#ifdef Py_TPFLAGS_MAPPING",
            "#ifdef _WIN32",
        ]:
            self.assertEqual(self.listed(test), [], test)
        self.assertEqual(self.listed("#ifdef Py_GIL_DISABLED", option="--abi3"), [])

    def test_a_release_of_the_gil_that_would_be_lost_is_named(self):
        self.listed("#ifndef Py_GIL_DISABLED\nPy_BEGIN_ALLOW_THREADS")
        self.assert_notes("m.c:2: this #ifndef changes its meaning")
        self.assertIn("no longer release the GIL", self.notes[0])

    def test_names_outside_the_limited_api_are_listed(self):
        for text, part in {
            "int a = PY_VERSION_HEX;\n": "use Py_Version",
            "void f(void) { _PyDict_Pop(); _PyDict_Pop(); }\n": "use a public function",
            "void f(void) { PySequence_Fast_ITEMS(a); }\n": "reference.md",
            "void f(void) { _PyObject_GetDictPtr(a); }\n": "reference.md",
            "Own one = {PyObject_HEAD_INIT(0)};\n": "create an object at run time",
            "int size = sizeof(PyDictObject);\n": "type data",
            "struct s { PyListObject list; };\n": "type data",
        }.items():
            self.assert_stays(text, part)


class Pickling(Project):
    def test_a_struct_with_only_a_dict_or_a_weak_list_is_listed(self):
        for more, use, is_listed in [
            ("", ".tp_dictoffset = offsetof(S, a)", True),
            ("PyObject *b;", "0, offsetof(S, a), offsetof(struct s, b)", True),
            ("", '{"__weaklistoffset__", T_PYSSIZET, offsetof(S, a)}', True),
            ("", '{"a", T_OBJECT, offsetof(S, a)}', False),
            ("long b;", ".tp_dictoffset = offsetof(S, a)", False),
        ]:
            self.source(f"struct s {{ PyObject_HEAD PyObject *a; {more} }};\nOwn x = {{{use}}};\n")
            self.assert_notes(*["pickle and copy mistake"] * is_listed)


class BadInput(Project):
    def test_every_prefix_of_a_file_is_upgraded_or_reported(self):
        text = (
            f"{PYTHON}#define M(a) a::b<c>(d)->ob_type\n"
            "static PyTypeObject const T = { (&T) }, U;\n#if A\nvoid Py_NewRef(a) {\n"
            "T.tp_new = 0; Py_TYPE(a) = t->tp_as_number->nb_add;\n#endif\n"
        )
        for cut in range(len(text)):
            for part in text[:cut], PYTHON + text[cut:]:
                self.assertIn(self.run_command("--abi3t", self.file(part)), (0, 2), part)
                self.assertNotIn("fault", self.messages, part)

    def test_a_file_that_cannot_be_read_does_not_hide_the_others(self):
        paths = self.file(f"{PYTHON}#if A\n", "bad.c"), self.file(PYTHON, "good.c")
        self.assertEqual(self.run_command("--abi3", *paths), 2)
        self.assertIn("bad.c:2: error", self.messages)
        self.assertIn(FULL.encode(), self.diff)
