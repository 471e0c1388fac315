"""What needs judgement is left as it is, and listed."""

import re

from harness import CELLS, MULTI_PHASE, SHAPES, Case, replaced
from variants import OWNED, subclass, variant

READY = "    if (PyType_Ready(&Cell_Type) < 0) {\n"
ADD = "    PyModule_AddObject("
FREE = "    Py_TYPE(self)->tp_free(self);\n"
DECLARATION = "static PyTypeObject Cell_Type;\n"
NEW = "    .tp_new = PyType_GenericNew,\n"
DEFAULT_DEALLOC = replaced(replaced(CELLS, "(destructor)cell_dealloc", "0"), FREE, "")
MEMBER = '    {"number", T_LONG'


def after(anchor, code):
    return replaced(CELLS, anchor, f"{anchor}{code}\n")


def before(anchor, code):
    return replaced(CELLS, anchor, f"{code}\n{anchor}")


class Classes(Case):
    def assert_static(self, text, reason):
        result = self.upgraded(text)
        self.assertRegex(self.messages, rf"m\.c:\d+: Cell_Type stays static: [^\n]*{reason}.*; \w")
        self.assertIn("PyTypeObject Cell_Type = {", result)
        self.assertEqual(result.count("&Cell_Type"), text.count("&Cell_Type"))
        self.assertNotIn("SlotShim_RELEASE_TYPE", result)

    def test_each_reason(self):
        cases = [
            ("declared extern", replaced(CELLS, DECLARATION, "extern PyTypeObject Cell_Type;\n")),
            ("static initializer", after(DECLARATION, "static void *all[] = {&Cell_Type};")),
            ("static initializer", after(DECLARATION, "#define C &Cell_Type\nvoid *c = C;")),
            ("static initializer", before(ADD, "static void *one = &Cell_Type;")),
            ("build its name with ##", after(DECLARATION, "#define CLASS(n) (&n##_Type)")),
            ("other than as `&name`", before(ADD, "ADD(Cell_Type);")),
            ("used before PyType_Ready", before(READY, "Py_INCREF(&Cell_Type);")),
            ("used before PyType_Ready", before(READY, "cell_init(0, 0, 0);")),
            ("set after PyType_Ready", before(ADD, "Cell_Type.tp_new = NULL;")),
            ("under a condition", before(READY, "if (a) Cell_Type.tp_new = NULL;")),
            ("from a call", before(READY, "Cell_Type.tp_doc = doc();")),
            ("never passes it to PyType_Ready", replaced(CELLS, "PyType_Ready(", "prepare(")),
            ("metaclass", replaced(CELLS, "INIT(NULL, 0)", "INIT(&Meta_Type, 0)")),
            ("its base Other_Type", after(NEW, ".tp_base = &Other_Type,")),
            ("no slot ID for tp_dict", after(NEW, ".tp_dict = d,")),
            ("depends on an #if", replaced(CELLS, NEW, f"#ifdef A\n{NEW}#endif\n")),
            ("which field", after(NEW, "#ifdef A\n0,\n#endif\nf,")),
            ("several fields", after(NEW, "1 2,")),
            ("several fields", after(NEW, "MORE_FIELDS")),
            ("several fields", "#define TWO 0, f\n" + after(NEW, "TWO,")),
            ("derives from it", before(ADD, "other->tp_base = &Cell_Type;")),
            ("exactly once", replaced(CELLS, FREE, "    release(self);\n")),
            ("free list", before(FREE, "if (keep(self)) return;")),
            ("free list", "#define KEEP if (a) return\n" + before(FREE, "KEEP;")),
            ("its tp_del", replaced(CELLS, ".tp_dealloc =", ".tp_del =")),
            ("set directly", before(ADD, "Py_SET_TYPE(a, b);")),
            ("under a condition", before(READY, "Cell_Type.tp_doc =\n#if A\na +\n#endif\nb;")),
            ("set directly", before(ADD, "f(Py_TYPE(a) = b);")),
            ("also used here", before(ADD, "cell_dealloc(spare);")),
            ("own __module__", before(MEMBER, '{"__module__", T_OBJECT, 0, 0, NULL},')),
            ("treats heap and static", before(ADD, "f(Py_TPFLAGS_HEAPTYPE);")),
            ("its base PyList_Type", after(NEW, ".tp_base = &PyList_Type,")),
            ("which field", after(NEW, "MORE_FIELDS,")),
            ("changed in place", before(READY, "Cell_Type.tp_flags |= MORE;")),
            ("from a local", before(READY, "char *doc = 0; Cell_Type.tp_doc = doc;")),
            ("might not call PyType_Ready", replaced(CELLS, READY, f"if (a) {READY}")),
            ("might not call PyType_Ready", replaced(CELLS, "(PyType_Ready", "(a && PyType_Ready")),
            (
                "might not call PyType_Ready",
                replaced(CELLS, READY, f"#ifdef A\n{READY}#else\n{{\n#endif\n"),
            ),
            ("without its tp_dealloc", before(ADD, "PyObject_Free(unknown);")),
            ("without its tp_dealloc", CELLS + "void drop(Cell *c) { Py_TYPE(c)->tp_free(c); }"),
            ("without its tp_dealloc", CELLS + "#define DROP(c) PyObject_Del(c)"),
            ("without its tp_dealloc", before(FREE, "PyObject_Del(self->next);")),
            ("clear its members", replaced(DEFAULT_DEALLOC, "T_LONG", "T_OBJECT_EX")),
            ("absent.h cannot be found", after(DECLARATION, '#include "absent.h"')),
            ("HEADER cannot be found", after(DECLARATION, "#include HEADER")),
            ("is already in use", after(DECLARATION, "int Cell_Type_ready;")),
        ]
        for reason, text in cases:
            with self.subTest(reason):
                self.assert_static(text, reason)

    def test_each_reason_in_a_subclass(self):
        traversed = replaced(OWNED, NEW, f"{NEW}.tp_traverse = base,\n")
        parameters = "(PyObject *self, visitproc visit, void *arg)"
        traverse = f"static int base{parameters} {{ return 0; }}\nstatic int own{parameters}"
        cases = [
            ("its tp_finalize", DEFAULT_DEALLOC, ", .tp_finalize = finish", ""),
            ("its base's", OWNED, ", .tp_dealloc = PyObject_Del", ""),
        ]
        for body in ("return a ? CALL : 0;", "if (a) return 0; return CALL;", "CALL; return CALL;"):
            code = f"{traverse} {{ {body.replace('CALL', 'base(self, visit, arg)')} }}"
            cases.append(("exactly once", traversed, ", .tp_traverse = own", code))
        for reason, text, fields, code in cases:
            with self.subTest(reason):
                text = variant(text=text, **subclass("&Cell_Type", "Cell", fields, code))
                self.assertIn("PyTypeObject Sub_Type = {", self.upgraded(text))
                self.assertRegex(self.messages, f"Sub_Type stays static: .*{reason}")

    def test_a_public_class_that_another_file_names(self):
        self.file("extern PyTypeObject Cell_Type;", "other.c")
        self.assert_static(replaced(CELLS, "static PyTypeO", "PyTypeO"), "other.c may use")

    def test_a_static_class_that_an_included_file_names(self):
        self.file("#define Cell_Check(o) PyObject_TypeCheck(o, &Cell_Type)", "checks.h")
        self.assert_static(after(DECLARATION, '#include "checks.h"'), "checks.h may use")

    def test_a_macro_for_several_fields_in_another_file(self):
        self.file("#define SIZES sizeof(Cell), \\\n    0\n", "sizes.h")
        text = replaced(CELLS, '.tp_name = "cells.Cell",', '"cells.Cell", SIZES,')
        self.assert_static(f'#include "sizes.h"\n{text}', "several fields")
        self.file('#define SIZES sizeof("a, b") /* c, d */\n', "sizes.h")
        self.assertIn("PyType_FromSlots", self.upgraded(f'#include "sizes.h"\n{text}'))

    def test_an_include_that_an_included_file_lacks_until_it_is_given(self):
        self.file('#include "deep.h"', "own.h")
        self.assert_static(after(DECLARATION, '#include "own.h"'), "deep.h cannot be found")
        (self.folder / "include").mkdir()
        self.run_command(self.folder / "m.c", self.file("int deep;", "include/deep.h"))
        self.assertIn(b"PyType_FromSlots", self.diff)

    def test_a_public_class_beside_a_file_that_cannot_be_read(self):
        self.file(b"\0", "other.c")
        self.assert_static(replaced(CELLS, "static PyTypeO", "PyTypeO"), "other.c may use")

    def test_a_free_elsewhere_keeps_only_the_class_of_that_struct(self):
        self.upgraded(SHAPES + "void drop(Link *link) { PyObject_GC_Del(link); }")
        self.assertEqual(re.findall(r"(\w+) stays static", self.messages), ["Link_Type"])

    def test_a_family_stays_together_and_others_go_ahead(self):
        text = self.upgraded(SHAPES + "static void *kept = &Circle_Type;\n")
        for name in ("Shape", "Square", "Circle"):
            self.assertIn(f"static PyTypeObject {name}_Type = {{", text)
            self.assertIn(f"{name}_Type stays static", self.messages)
        self.assertIn("static PyTypeObject *Link_Type;", text)


class Modules(Case):
    def test_each_reason(self):
        for reason, text in {
            "used here": MULTI_PHASE + "void f(void) { PyType_GetModuleByDef(t, &def); }",
            "does more than": replaced(MULTI_PHASE, "{ return", "{ set_up(); return"),
            "gets its PyModuleDef": MULTI_PHASE + "void f(void) { PyModule_GetDef(m); }",
            "only the import calls": MULTI_PHASE + "void f(void) { PyInit_m(); }",
            "only one Py_mod_exec": replaced(MULTI_PHASE, "{0}", "{Py_mod_exec, more}, {0}"),
        }.items():
            with self.subTest(reason):
                self.assertIn("PyModuleDef_Init(&def)", self.upgraded(text))
                self.assertRegex(self.messages, f"def stays a PyModuleDef: .*{reason}")

    def test_another_file_that_gets_the_definition(self):
        self.file("void f(void) { PyModule_GetDef(m); }", "other.c")
        self.assertIn("PyModuleDef_Init(&def)", self.upgraded(MULTI_PHASE))
        self.assertIn("other.c may use PyModule_GetDef", self.messages)
