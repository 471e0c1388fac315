"""What the new text says."""

import re

from harness import CELLS, MULTI_PHASE, SHAPES, Case, replaced
from slotshim.upgrade.parsing import conditions

INCLUDE = "#include <Python.h>\n"


class Classes(Case):
    def test_everything_is_converted(self):
        text = self.upgraded(SHAPES)
        self.assertEqual(self.messages, "")
        self.assertEqual(re.findall(r"&(?!Py)\w+_Type|Object_HEAD_INIT", text), [])

    def test_comments_stay_unless_they_only_name_a_field(self):
        text = self.upgraded(SHAPES)
        for comment in re.findall(r"/\*.*?\*/", SHAPES):
            self.assertEqual(comment in text, not re.match(r"/\* (tp|nb)_", comment), comment)
        self.assertIn("/* the last use of self */\n    SlotShim_RELEASE_TYPE(cls);", text)

    def test_branches_stay_unless_they_are_for_python_2(self):
        text = self.upgraded(SHAPES)
        pattern = r"#if PY_VERSION_HEX >= 0x030A0000\n[^#]*SEQUENCE[^#]*IMMUT[^#]*#else\n[^#]*IMMUT"
        self.assertRegex(text, pattern)
        self.assertIn("PySlot_FUNC(Py_nb_bool, shape_bool)", text)
        self.assertNotIn("PY_MAJOR_VERSION", text)

    def test_uses_are_rewritten_in_every_branch_but_not_in_text(self):
        added = """
            #ifdef A
            static int f(PyObject *o) { if (Py_TYPE(o) == &Cell_Type) {
            #else
            static int f(PyObject *o) { if (o == (PyObject *)& Cell_Type) {
            #endif
                puts("&Cell_Type"); /* &Cell_Type */ } return 0; }
        """
        text = self.upgraded(CELLS + added)
        self.assertIn(added.replace("== &", "== ").replace(")& ", ") "), text)

    def test_a_macro_without_a_semicolon_stays_ahead_of_a_definition(self):
        for name in ("PyNumberMethods shape_as_number", "PyTypeObject Link_Type"):
            text = self.upgraded(replaced(SHAPES, f"static {name}", f"PROLOGUE\nstatic {name}"))
            self.assertIn("PROLOGUE\nstatic Py", text)
            self.assertEqual(self.messages, "")

    def test_a_public_class_that_no_other_file_names_becomes_static(self):
        text = self.upgraded(replaced(CELLS, "static PyTypeObject", "PyTypeObject"))
        self.assertIn("static PyTypeObject *Cell_Type;", text)


class Conditions(Case):
    def test_what_holds_from_3_8_on(self):
        for condition, expected in {
            "PY_MAJOR_VERSION >= 3": True,
            "PY_VERSION_HEX < 0x03080000L": False,
            "PY_VERSION_HEX < 0x03090000": None,
            "A && ! ( PY_MAJOR_VERSION == 3 )": False,
            "0 && A || defined PY_VERSION_HEX": True,
            "0 && ( A || 1 )": False,
            "! defined ( A )": None,
            "PY_MAJOR_VERSION - 3": None,
            "1 < < 3 < 2": None,
            "1 || A ? 0 : 0": None,
            "F ( 1 )": None,
            "( 1": None,
            "": None,
        }.items():
            self.assertIs(conditions.holds(condition, conditions.PREDEFINED), expected, condition)


class Expressions(Case):
    def rewritten(self, body, *options):
        text = self.upgraded(f"{INCLUDE}void f(void) {{ {body} }}\n", *options)
        return text[text.index("{") + 1 : text.rindex("}")].strip()

    def test_accessors(self):
        for old, new in {
            "g(a->b->ob_type->tp_name);": "g(Py_TYPE(a->b)->tp_name);",
            "g(((PyObject *)a)->ob_refcnt);": "g(Py_REFCNT((PyObject *)a));",
            "a->ob_base.ob_size = b->ob_size;": "Py_SET_SIZE(a, Py_SIZE(b));",
            "Py_TYPE(a) = b;": "Py_SET_TYPE(a, b);",
            "a->ob_size++;": "a->ob_size++;",
        }.items():
            self.assertEqual(self.rewritten(old), new)
        self.assertIn("use Py_SET_SIZE", self.messages)


class Headers(Case):
    STAND_IN = "static int PyModule_Add(PyObject *m, const char *n, PyObject *v) { return 0; }\n"

    def test_a_guarded_stand_in_goes_with_its_guard(self):
        text = self.upgraded(f"{INCLUDE}#if PY_VERSION_HEX < 0x030D0000\n{self.STAND_IN}#endif\n")
        self.assertEqual(text, '#include "slotshim.h"\n')

    def test_a_constant_and_a_missing_name_stay(self):
        kept = "#define Py_TPFLAGS_MANAGED_DICT 0\n#define PyCodec_Unregister(search) 0\n"
        text = f"{INCLUDE}#if PY_VERSION_HEX < 0x030A0000\n{kept}#endif\n"
        self.assertIn(kept, self.upgraded(text))

    def test_an_unguarded_one_is_listed(self):
        self.assertIn(self.STAND_IN, self.upgraded(INCLUDE + self.STAND_IN))
        self.assertIn("your own PyModule_Add was kept", self.messages)

    def test_the_include_follows_the_header_that_brings_python(self):
        self.file(INCLUDE, "own.h")
        text = self.upgraded('#include <stdio.h>\n#include "own.h"\nPyObject *a;\n')
        self.assertIn('"own.h"\n#include "slotshim.h"\n', text)


class Modules(Case):
    def test_a_multi_phase_module_keeps_its_slots(self):
        text = self.upgraded(MULTI_PHASE)
        for part in ("Py_mod_slots, slots", "Py_mod_state_size, 8", "SlotShim_MODULE_INIT(m)"):
            self.assertIn(part, text)

    def test_a_single_phase_module_stays_as_it_is(self):
        text = replaced(MULTI_PHASE, "PyModuleDef_Init", "PyModule_Create")
        self.assertEqual(self.upgraded(text), replaced(text, "<Python.h>", '"slotshim.h"'))
