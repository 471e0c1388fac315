/* Static classes that name each other, and one in another file. */
#include "written.h"

#define CLASS(name) (*SlotShim_TYPE(&name##_def))
#define OPEN (Py_TPFLAGS_DEFAULT | Py_TPFLAGS_BASETYPE)

/* C++ has no designators before C++20, so there the fields are assigned. */
#ifdef __cplusplus
static SlotShim_StaticType
derived(SlotShim_StaticType def, SlotShim_StaticType *base)
{
    def.tp_base = base;
    return def;
}
#  define DERIVED(name, size, base) derived({PyVarObject_HEAD_INIT(NULL, 0) name, size}, base)
#else
#  define DERIVED(name, size, base) \
      {.ob_base = PyVarObject_HEAD_INIT(NULL, 0).tp_name = name, .tp_basicsize = size, .tp_base = base}
#endif

typedef struct {
    Point point;
    double weight;
} Weighted;

typedef struct {
    PyObject base;
} Bare;

typedef struct {
    PyObject_VAR_HEAD
    long items[1];
} Row;

static PyObject *
row_new(PyTypeObject *cls, PyObject *args, PyObject *Py_UNUSED(keywords))
{
    Row *row = PyObject_NewVar(Row, cls, PyTuple_GET_SIZE(args));
    for (Py_ssize_t index = 0; row && index < Py_SIZE(row); index++) {
        row->items[index] = PyLong_AsLong(PyTuple_GET_ITEM(args, index));
    }
    return (PyObject *)row;
}

static Py_ssize_t
row_length(PyObject *self)
{
    return Py_SIZE(self);
}

static PyObject *
row_item(PyObject *self, Py_ssize_t index)
{
    return index < Py_SIZE(self) ? PyLong_FromLong(((Row *)self)->items[index])
                                 : PyErr_Format(PyExc_IndexError, "no item");
}

static PyObject *
greet(PyObject *Py_UNUSED(self), PyObject *Py_UNUSED(nothing))
{
    return PyUnicode_FromString("hello");
}

static PyObject *
row_subscript(PyObject *self, PyObject *key)
{
    return row_item(self, PyLong_AsSize_t(key) & 0xFF);
}

static int
row_buffer(PyObject *self, Py_buffer *view, int flags)
{
    return PyBuffer_FillInfo(view, self, ((Row *)self)->items, Py_SIZE(self) * sizeof(long), 1, flags);
}

static PyAsyncMethods row_async = {PySeqIter_New, 0, 0};
static PyBufferProcs row_buffer_procs = {row_buffer, 0};
static PyMappingMethods row_mapping = {0, row_subscript, 0};
static PySequenceMethods row_sequence = {row_length, 0, 0, row_item};
static PyMemberDef weighted_members[] = {
    {"weight", Py_T_DOUBLE, offsetof(Weighted, weight), 0, NULL}, {NULL}};
static PyMethodDef greeting[] = {{"greet", greet, METH_NOARGS, NULL}, {NULL}};
static PyMethodDef filled_later[2];

static SlotShim_StaticType Weighted_def = DERIVED("written.Weighted", sizeof(Weighted), &Point_def);
static SlotShim_StaticType Bare_def = {PyVarObject_HEAD_INIT(NULL, 0) "written.Bare", sizeof(Bare)};
static SlotShim_StaticType Barer_def = DERIVED("written.Barer", sizeof(PyObject), &Bare_def);
static SlotShim_StaticType Row_def = {
    PyVarObject_HEAD_INIT(NULL, 0) "written.Row", offsetof(Row, items), sizeof(long)};
static SlotShim_StaticType Meta_def = {PyVarObject_HEAD_INIT(NULL, 0) "written.Meta"};
static SlotShim_StaticType Ruled_def = {PyVarObject_HEAD_INIT(&Meta_def, 0) "written.Ruled", sizeof(PyObject)};
static SlotShim_StaticType Retyped_def = {PyVarObject_HEAD_INIT(NULL, 0) "written.Retyped", sizeof(PyObject)};
static SlotShim_StaticType Dotless_def = {PyVarObject_HEAD_INIT(NULL, 0) "Dotless"};
/* A free-threaded build needs the head. The library does not. */
#ifdef Py_LIMITED_API
static SlotShim_StaticType Late_def;
#else
static SlotShim_StaticType Late_def = {PyVarObject_HEAD_INIT(NULL, 0) NULL};
#endif
static SlotShim_StaticType Later_def = {PyVarObject_HEAD_INIT(NULL, 0) "written.Later"};

static int
add_with_constants(PyObject *module)
{
    Dotless_def.tp_dict = Py_BuildValue("{si}", "before", 1);
    if (!Dotless_def.tp_dict || PyType_Ready(&CLASS(Dotless)) < 0
        || PyModule_AddType(module, &CLASS(Dotless)) < 0) {
        return -1;
    }
    Dotless_def.tp_repr = PyObject_SelfIter;
    return PyDict_SetItemString(Dotless_def.tp_dict, "after", Py_True);
}

PyObject *
repr_is_assigned(PyObject *Py_UNUSED(module), PyObject *Py_UNUSED(nothing))
{
    return PyBool_FromLong((reprfunc)PyType_GetSlot(&CLASS(Dotless), Py_tp_repr) == PyObject_SelfIter);
}

/* The address of Late is used while its definition is blank, and again before its table is. */
static int
add_late_classes(PyObject *module)
{
    Later_def.tp_base = &CLASS(Late);
    Py_INCREF(&CLASS(Late));
    Late_def.tp_name = "written.Late";
    Late_def.tp_flags = OPEN;
    Late_def.tp_new = PyType_GenericNew;
    Late_def.tp_methods = filled_later;
    Py_INCREF(&CLASS(Late));
    filled_later[0] = greeting[0];
    return PyModule_AddType(module, &CLASS(Later)) < 0 ? -1 : PyModule_AddType(module, &CLASS(Late));
}

static PyObject *
own_doc(PyObject *self, void *Py_UNUSED(closure))
{
    return greet(self, NULL);
}

typedef struct {
    PyObject_HEAD
    PyObject *dict;
} Proxy;

static PyGetSetDef proxy_getsets[] = {{"__doc__", own_doc, NULL, NULL, NULL}, {NULL}};
static SlotShim_StaticType Proxy_def = {PyVarObject_HEAD_INIT(NULL, 0) "written.Proxy", sizeof(Proxy)};
static SlotShim_StaticType Middle_def = {PyVarObject_HEAD_INIT(NULL, 0) "written.Middle"};
static SlotShim_StaticType Last_def = DERIVED("written.Last", 0, &Middle_def);

/* Middle gets its base after its only use, which is as the base of Last. */
static int
add_proxies(PyObject *module)
{
    Py_INCREF(&CLASS(Last));
    Proxy_def.tp_doc = "A proxy.";
    Proxy_def.tp_flags = Middle_def.tp_flags = OPEN;
    Proxy_def.tp_getset = proxy_getsets;
    Proxy_def.tp_dictoffset = offsetof(Proxy, dict);
    Proxy_def.tp_new = PyType_GenericNew;
    Middle_def.tp_base = &Proxy_def;
    return PyModule_AddType(module, &CLASS(Last)) < 0 ? -1 : PyModule_AddType(module, &CLASS(Proxy));
}

static int
define(PyObject *module)
{
    Weighted_def.tp_members = weighted_members;
    Bare_def.tp_flags = OPEN;
    Bare_def.tp_new = PyType_GenericNew;
    Row_def.tp_new = row_new;
    Row_def.tp_as_sequence = &row_sequence;
    Row_def.tp_as_mapping = &row_mapping;
    Row_def.tp_as_async = &row_async;
    Row_def.tp_as_buffer = &row_buffer_procs;
    Meta_def.tp_base = &PyType_Type;
    Meta_def.tp_methods = greeting;
    Py_SET_TYPE(&CLASS(Retyped), &CLASS(Meta));
    if (add_with_constants(module) < 0 || add_late_classes(module) < 0 || add_proxies(module) < 0) {
        return -1;
    }
    return PyType_Ready(&CLASS(Meta));
}

int
add_other_classes(PyObject *module)
{
    if (!(Meta_def.tp_flags & Py_TPFLAGS_READY) && define(module) < 0) {
        return -1;
    }
    PyTypeObject *all[] = {&CLASS(Weighted), &CLASS(Barer), &CLASS(Bare),   &CLASS(Row),
                           &CLASS(Meta),     &CLASS(Ruled), &CLASS(Retyped)};
    for (size_t index = 0; index < sizeof all / sizeof *all; index++) {
        if (PyModule_AddType(module, all[index]) < 0) {
            return -1;
        }
    }
    return 0;
}

static SlotShim_StaticType Nameless_def = {PyVarObject_HEAD_INIT(NULL, 0) NULL};
static SlotShim_StaticType Stale_def = {PyVarObject_HEAD_INIT(NULL, 0) "written.Stale"};
static SlotShim_StaticType Circle_def = {PyVarObject_HEAD_INIT(NULL, 0) "written.Circle"};
static SlotShim_StaticType Maker_def = {PyVarObject_HEAD_INIT(NULL, 0) "written.Maker"};
static SlotShim_StaticType Made_def = {PyVarObject_HEAD_INIT(&Maker_def, 0) "written.Made", sizeof(PyObject)};

/* Readies a class that is faulty, or that only a static class can be. */
PyObject *
ready_faulty(PyObject *Py_UNUSED(module), PyObject *which)
{
    PyTypeObject *cls = &CLASS(Nameless);
    if (PyUnicode_EqualToUTF8(which, "unready")) {
        static SlotShim_StaticType Unready_def = {PyVarObject_HEAD_INIT(NULL, 0) "written.Unready"};
        return PyBool_FromLong(PyType_HasFeature(&CLASS(Unready), Py_TPFLAGS_READY));
    }
    if (PyUnicode_EqualToUTF8(which, "stale")) {
        cls = &CLASS(Stale);
        Stale_def.tp_new = PyType_GenericNew;
    }
    else if (PyUnicode_EqualToUTF8(which, "circle")) {
        Circle_def.tp_base = &Circle_def;
        cls = &CLASS(Circle);
    }
    else if (PyUnicode_EqualToUTF8(which, "metaclass")) {
        Maker_def.tp_base = &PyType_Type;
        Maker_def.tp_new = PyType_GenericNew;
        cls = PyType_Ready(&CLASS(Maker)) < 0 ? NULL : &CLASS(Made);
    }
    return !cls || PyType_Ready(cls) < 0 ? NULL : Py_NewRef(cls);
}
