/* Heap classes whose sizes come from structs with PyObject_HEAD, by each constructor. */
#include "written.h"

typedef struct {
    PyObject_HEAD
    long x;
} Cell;

static PyMemberDef members[] = {{"x", Py_T_LONG, offsetof(Cell, x), 0, NULL}, {NULL}};
static PyType_Slot cell_slots[] = {{Py_tp_members, members}, {0, NULL}};
static PyType_Slot no_slots[] = {{0, NULL}};
static PyType_Spec cell = {"written.Cell", sizeof(Cell), 0, Py_TPFLAGS_BASETYPE, cell_slots};
static PyType_Spec bare = {"written.Empty", sizeof(PyObject), 0, Py_TPFLAGS_BASETYPE, no_slots};
static const char name[] = "written.Empty";

static PyObject *
called_quickly(PyObject *Py_UNUSED(cls), PyObject *const *Py_UNUSED(args), size_t Py_UNUSED(count),
               PyObject *Py_UNUSED(names))
{
    return PyUnicode_FromString("vectorcall");
}

/* Its size may happen to be the reserved one, but its base has a field. */
static PyObject *
with_computed_size(void)
{
    const int word = sizeof(void *), header = (int)SlotShim_TypeBasicSize(&PyBaseObject_Type);
    PyType_Spec first = {"written.One", header + word, 0, Py_TPFLAGS_BASETYPE, no_slots};
    PyType_Spec second = {"written.Two", header + 2 * word, 0, 0, no_slots};
    PyObject *base = PyType_FromSpec(&first);
    PyObject *cls = base ? PyType_FromSpecWithBases(&second, base) : NULL;
    Py_XDECREF(base);
    if (cls) {
        SlotShim_TypeSetVectorcall((PyTypeObject *)cls, called_quickly);
    }
    return cls;
}

PyObject *
computed_with_a_member(PyObject *Py_UNUSED(module), PyObject *Py_UNUSED(nothing))
{
    static SlotShim_StaticType def = {PyVarObject_HEAD_INIT(NULL, 0) "written.Computed"};
    static PyMemberDef own[] = {{"x", Py_T_LONG, 0, 0, NULL}, {NULL}};
    PyType_Slot slots[] = {{Py_tp_members, own}, {0, NULL}};
    own[0].offset = SlotShim_TypeBasicSize(&PyBaseObject_Type);
    def.tp_basicsize = own[0].offset + 2 * sizeof(void *);
    def.tp_members = own;
    PyType_Spec spec = {"written.Computed", (int)def.tp_basicsize, 0, 0, slots};
    PyTypeObject *cls = SlotShim_TYPE(&def);
    return PyType_Ready(cls) < 0 ? NULL : Py_BuildValue("NO", PyType_FromSpec(&spec), cls);
}

int
add_heap_classes(PyObject *module)
{
    PySlot slots[] = {PySlot_PTR_STATIC(Py_tp_name, name), PySlot_PTR(Py_tp_basicsize, sizeof(PyObject)),
                      PySlot_END};
    PyObject *object = (PyObject *)&PyBaseObject_Type;
    PyObject *empty = Py_BuildValue(
        "NNNNNN", PyType_FromSpec(&bare), PyType_FromSpecWithBases(&bare, object),
        PyType_FromModuleAndSpec(module, &bare, NULL), PyType_FromMetaclass(NULL, NULL, &bare, NULL),
        PyType_FromSlots(slots), SlotShim_TypeFromSlots(slots, 2));
    if (PyModule_Add(module, "empty", empty) < 0
        || PyModule_Add(module, "Two", with_computed_size()) < 0) {
        return -1;
    }
    return PyModule_Add(module, "Cell", PyType_FromModuleAndSpec(module, &cell, NULL));
}
