"""Small extensions, each in a style that a rewriter easily gets wrong.

Each is a module `m`. Its script prints `output`, before an upgrade and after it.
"""

from __future__ import annotations

from dataclasses import dataclass, field

from harness import replaced


@dataclass
class Kind:
    text: str
    script: str
    output: str
    # Part of the note with which a class stays static under the full API.
    left: str = ""
    # Further files, which are given to the command unless they are in a folder.
    others: dict[str, str] = field(default_factory=dict)
    # The oldest minor version that can run the script.
    since: int = 8


HEAD = "#include <Python.h>\n#include <structmember.h>\n"
BOX = "typedef struct { PyObject_HEAD long count; PyObject *item; } Box;\n"
MEMBERS = """static PyMemberDef members[] = {
    {"count", T_LONG, offsetof(Box, count), 0, NULL},
    {"item", T_OBJECT_EX, offsetof(Box, item), 0, NULL},
    {NULL, 0, 0, 0, NULL},
};
"""
DEALLOC = """static void box_dealloc(PyObject *self) {
    Py_XDECREF(((Box *)self)->item);
    Py_TYPE(self)->tp_free(self);
}
"""
COLLECTED = """static int box_traverse(PyObject *self, visitproc visit, void *arg) {
    Py_VISIT(((Box *)self)->item);
    return 0;
}
static int box_clear(PyObject *self) { Py_CLEAR(((Box *)self)->item); return 0; }
""" + replaced(DEALLOC, "{\n", "{\n    PyObject_GC_UnTrack(self);\n")
OWNS = ".tp_dealloc = box_dealloc,"
GC = {
    "fields": f"{OWNS} .tp_traverse = box_traverse, .tp_clear = box_clear,",
    "flags": " | Py_TPFLAGS_HAVE_GC",
}
MODULE = """static PyObject *f(PyObject *module, PyObject *x) {{ (void)module; (void)x; {f} }}
static PyMethodDef functions[] = {{{{"f", f, METH_O, NULL}}, {{NULL, NULL, 0, NULL}}}};
static PyModuleDef def = {{PyModuleDef_HEAD_INIT, .m_name = "m", .m_methods = functions, {size}}};
PyMODINIT_FUNC PyInit_m(void) {{
    PyObject *module = NULL;
    {before}
    module = PyModule_Create(&def);
    if (module == NULL) return NULL;
    {after}
    return module;
}}
"""


def cls(name="Box", fields="", flags="", size="sizeof(Box)"):
    return f"""static PyTypeObject {name}_Type = {{
    PyVarObject_HEAD_INIT(NULL, 0)
    .tp_name = "m.{name}",
    .tp_basicsize = {size},
    .tp_flags = Py_TPFLAGS_DEFAULT | Py_TPFLAGS_BASETYPE{flags},
    .tp_new = PyType_GenericNew,
    {fields}
}};
"""


def module(code, names="Box", f="Py_RETURN_NONE;", before="", after="", size=".m_size = -1"):
    for name in names.split():
        before += f"if (PyType_Ready(&{name}_Type) < 0) return NULL;\n"
        after += f"Py_INCREF(&{name}_Type);\n"
        after += f'PyModule_AddObject(module, "{name}", (PyObject *)&{name}_Type);\n'
    return HEAD + code + MODULE.format(f=f, before=before, after=after, size=size)


def method(body, name="get"):
    return f"""static PyObject *get(PyObject *self, PyObject *unused) {{ (void)unused; {body} }}
static PyMethodDef methods[] = {{{{"{name}", get, METH_NOARGS, NULL}}, {{NULL, NULL, 0, NULL}}}};
"""


def family(structs):
    """A base that reads the field which its subclass sets."""
    code = f"""{structs}
static int init(PyObject *self, PyObject *args, PyObject *keywords) {{
    (void)args; (void)keywords;
    ((Crate *)self)->count = 6;
    return 0;
}}
{method("return PyLong_FromLong(((Box *)self)->count);")}"""
    code += cls(fields=".tp_methods = methods,")
    code += cls("Crate", ".tp_base = &Box_Type, .tp_init = init,", size="sizeof(Crate)")
    return Kind(module(code, "Box Crate"), "import m; print(m.Crate().get())", "6")


def failing_import(code, before, after):
    script = """import gc
for _ in range(30):
    try:
        import m
    except Exception as error:
        kind = type(error)
    gc.collect()
print(kind.__name__)"""
    return Kind(module(code, "", before=before, after=after), script, "ModuleNotFoundError")


PLAIN = BOX + DEALLOC + cls(fields=OWNS)
DRIFT = """import m, sys
before = sys.getrefcount(m.Box)
for _ in range(50):
    m.f(0)
after = sys.getrefcount(m.Box)
print(after - before)"""
KINDS = {
    "a header with an attribute macro": Kind(
        module('#include "same.h"\n', "", "return PyBool_FromLong(same(x, Py_None));"),
        "import m; print(m.f(None), m.f(0))",
        "True False",
        others={
            "same.h": '#include <stdbool.h>\n#include "inline.h"\n'
            "static FORCE_INLINE bool same(void *a, void *b) { return a == b; }\n",
            "inline.h": "#define FORCE_INLINE inline\n",
        },
    ),
    "a subclass with members and an inherited tp_dealloc": Kind(
        module(
            BOX
            + MEMBERS
            + replaced(
                COLLECTED,
                "    Py_XDECREF(",
                '    if (((Box *)self)->item) PySys_WriteStdout("closed");\n    Py_XDECREF(',
            )
            + cls(**GC)
            + cls("Crate", ".tp_base = &Box_Type, .tp_members = members,"),
            "Box Crate",
        ),
        "import m; crate = m.Crate(); crate.item = 1; del crate",
        "closed",
    ),
    "a __reduce__ from another file's macro": Kind(
        module(
            f'{BOX}#include "clinic/rows.h"\n'
            + replaced(
                method('return Py_BuildValue("O()", Py_TYPE(self));'),
                '{"get", get, METH_NOARGS, NULL},',
                "BOX_ROWS",
            )
            + cls(fields=".tp_methods = methods,")
        ),
        "import m, pickle; print(type(pickle.loads(pickle.dumps(m.Box(), 0))))",
        "<class 'm.Box'>",
        left="BOX_ROWS may add an attribute",
        others={"clinic/rows.h": '#define BOX_ROWS {"__reduce__", get, METH_NOARGS, NULL},\n'},
    ),
    "an object that is freed on an error path": Kind(
        module(PLAIN, f="Box *b = PyObject_New(Box, &Box_Type); PyObject_Del(b); Py_RETURN_NONE;"),
        DRIFT,
        "0",
        left="without its tp_dealloc",
    ),
    "a dict as the only field": Kind(
        module(
            replaced(BOX, "long count; ", "") + DEALLOC + "static PyGetSetDef getset[] = {\n"
            '    {"__dict__", PyObject_GenericGetDict, PyObject_GenericSetDict, NULL, NULL},\n'
            "    {NULL, NULL, NULL, NULL, NULL}};\n"
            + cls(fields=f"{OWNS} .tp_getset = getset, .tp_dictoffset = offsetof(Box, item),")
        ),
        "import copy, m; box = m.Box(); box.size = 3; print(copy.copy(box).size)",
        "3",
    ),
    "items after a plain header": Kind(
        module(BOX + cls(fields=".tp_itemsize = sizeof(short),")),
        "import m; print(m.Box.__itemsize__, type(m.Box()))",
        "2 <class 'm.Box'>",
    ),
    "an init function that returns NULL through a label": failing_import(
        "", 'if (!PyImport_ImportModule("absent_module")) goto end;', "end:"
    ),
    "a macro that releases the module": failing_import(
        "#define NEED(x) do { if (!(x)) { Py_DECREF(module); goto fail; } } while (0)\n",
        "",
        'NEED(PyImport_ImportModule("absent_module")); if (0) { fail: return NULL; }',
    ),
    "a macro for the shared fields": family(
        "#define BOX_HEAD PyObject_HEAD long count;\n"
        "typedef struct { BOX_HEAD } Box;\ntypedef struct { BOX_HEAD long more; } Crate;"
    ),
    "shared fields that are written twice": family(
        "typedef struct { PyObject_HEAD long count; } Box;\n"
        "typedef struct { PyObject_HEAD long count; long more; } Crate;"
    ),
    "a header on the include path": Kind(
        module(f'#include "checks.h"\n{PLAIN}', f="return PyBool_FromLong(IS_BOX(x));"),
        "import m; print(m.f(m.Box()))",
        "True",
        left="checks.h cannot be found",
        others={"include/checks.h": "#define IS_BOX(x) ((void *)Py_TYPE(x) == &Box_Type)\n"},
    ),
    "an index that multiplies a list in place": Kind(
        module(
            BOX + "static PyObject *three(PyObject *o) { (void)o; return PyLong_FromLong(3); }\n"
            "static PyNumberMethods number = {.nb_index = three};\n"
            + cls(fields=".tp_as_number = &number,")
        ),
        "import m; value = m.Box(); value *= [0]; print(value)",
        "[0, 0, 0]",
        left="nb_index",
    ),
    "a function in K&R's style": Kind(
        module(
            BOX
            + replaced(
                method("return PyLong_FromLong(((Box *)self)->count);"),
                "(PyObject *self, PyObject *unused)",
                "(self, unused)\n    PyObject *self;\n    PyObject *unused;\n",
            )
            + cls(fields=".tp_methods = methods,")
        ),
        "import m; print(m.Box().get())",
        "0",
    ),
    "a class that is readied on first use": Kind(
        module(
            PLAIN + "int prepare(void) { return PyType_Ready(&Box_Type); }\n",
            "",
            'if (PyArg_Parse(x, "O!", &Box_Type, &x)) prepare(); return NULL;',
        ),
        "import m\ntry:\n    m.f(1)\nexcept TypeError as error:\n    print(error)",
        "argument must be m.Box, not int",
        left="might not call PyType_Ready",
    ),
    "a flag that the limited API hides": Kind(
        module(
            "#ifdef Py_TPFLAGS_MAPPING\n#define MAPPING Py_TPFLAGS_MAPPING\n"
            "#else\n#define MAPPING 0\n#endif\n" + cls(flags=" | MAPPING", size="0")
        ),
        "import m\nmatch m.Box():\n    case {}: print('a mapping')",
        "a mapping",
        since=10,
    ),
    "a header that is embedded by name": Kind(
        module(
            replaced(BOX, "PyObject_HEAD", "PyObject ob_base;")
            + MEMBERS
            + DEALLOC
            + cls(fields=f"{OWNS} .tp_members = members,")
        ),
        "import m; box = m.Box(); box.count = 5; box.item = 7; print(box.count, box.item)",
        "5 7",
    ),
    "a struct of the project's own with ob_size": Kind(
        module(
            "static struct rock { int ob_size; long rest[4]; } rocks[] = {{12, {1, 2, 3, 4}}};\n",
            "",
            "struct rock *rock = rocks; return PyLong_FromLong(rock->ob_size);",
        ),
        "import m; print(m.f(0))",
        "12",
    ),
    "a table of offsets": Kind(
        module(
            PLAIN + "static const size_t offsets[] = {offsetof(Box, count)};\n",
            f="*(long *)((char *)x + offsets[0]) = 8; return PyLong_FromLong(((Box *)x)->count);",
        ),
        "import m; print(m.f(m.Box()))",
        "8",
    ),
    "a read of a string's last NUL": Kind(
        module("", "", "return PyLong_FromLong((long)PyUnicode_READ_CHAR(x, 2));"),
        "import m; print(m.f('ab'))",
        "0",
    ),
    "a second import": Kind(
        module(PLAIN, after='PyModule_AddObject(module, "cache", PyDict_New());'),
        "import sys, m; del sys.modules['m']; import m as again; print(m.cache is again.cache)",
        "True",
    ),
    "a callable with vectorcall, beside a plain class": Kind(
        module(
            PLAIN
            + "typedef struct { PyObject_HEAD void *call; } Call;\n"
            + cls("Call", ".tp_vectorcall_offset = offsetof(Call, call),", size="sizeof(Call)"),
            "Box Call",
        ),
        "import m; print('__vectorcalloffset__' in dir(m.Call))",
        "False",
        left="Call_Type stays static",
    ),
    "the size of a bare object": Kind(
        module(cls(size="sizeof(PyObject)")),
        "import copy, m; print(type(copy.copy(m.Box())))",
        "<class 'm.Box'>",
    ),
    "a pointer to the module's state": Kind(
        module(
            f"{BOX}static long *state;\n"
            "static void end(void *module) { *(long *)PyModule_GetState(module) = 0; }\n"
            + method("(void)self; return PyLong_FromLong(*state);")
            + cls(fields=".tp_methods = methods,"),
            after="state = PyModule_GetState(module); *state = 9;",
            size=".m_size = sizeof(long), .m_free = end",
        ),
        "import gc, sys; from m import Box; del sys.modules['m']; gc.collect(); print(Box().get())",
        "9",
    ),
    "an isolated subinterpreter": Kind(
        module(PLAIN),
        "import m, _interpreters as it\n"
        "other = it.create(it.new_config('isolated', gil='shared'))\n"
        "print(it.exec(other, 'import m').type.__name__); it.destroy(other)",
        "ImportError",
        since=13,
    ),
    "a class that another file readies": Kind(
        module("extern PyTypeObject Box_Type;\n"),
        "import m; print(type(m.Box()))",
        "<class 'm.Box'>",
        left="never passes it to PyType_Ready",
        others={"box.c": HEAD + BOX + replaced(cls(), "static ", "")},
    ),
    "two modules in one file": Kind(
        module(
            PLAIN
            + "".join(
                f'static PyModuleDef {name} = {{PyModuleDef_HEAD_INIT, .m_name = "{name}"}};\n'
                f"PyMODINIT_FUNC PyInit_{name}(void) {{ return PyModuleDef_Init(&{name}); }}\n"
                for name in ("one", "two")
            )
        ),
        "import m; print(type(m.Box()))",
        "<class 'm.Box'>",
        left="might not call PyType_Ready",
    ),
    "subclasses that are collected with their instances": Kind(
        module(BOX + COLLECTED + cls(**GC)),
        """import gc, m
gc.disable()
for count in (10, 100, 1000, 5000):
    for _ in range(count):
        box = type("Subclass", (m.Box,), {})()
        box.cycle = box
    del box
    gc.collect()
gc.collect()
print(sum(isinstance(it, type) and it.__name__ == "Subclass" for it in gc.get_objects()))""",
        "0",
    ),
}
