/* Makes and searches classes for many threads at once. It shares no mutable data between them, and
 * its import does not call the library, so that the threads can race for the first call. */
#include "extensibletype.h"

#define NUMBER PyCustomSlot_ID(PyCustomSlot_REGISTRAR_PRIVATE, 2, 0)

static char class_token, unused_token;
static PyModuleDef definition;

static int
traverse(PyObject *self, visitproc visit, void *arg)
{
    if (PyType_GetBaseByToken_DuringGC(Py_TYPE(self), &class_token, NULL) != 1) {
        Py_FatalError("the collector did not find the class with the token");
    }
    /* This reads the whole order. A hit cannot be demanded, because garbage loses its module. */
    if (PyType_GetModuleByToken_DuringGC(Py_TYPE(self), &unused_token)) {
        Py_FatalError("the collector found a module that does not exist");
    }
    SlotShim_VISIT_TYPE(self);
    return 0;
}

/* root() makes a class that has the token, this module, and 0 in its custom slot. */
static PyObject *
root(PyObject *module, PyObject *Py_UNUSED(args))
{
    PyCustomSlot table[] = {{NUMBER, {.objoffset = 0}}, {0}};
    PySlot slots[] = {
        PySlot_STATIC_DATA(Py_tp_name, "contender.Root"),
        PySlot_DATA(Py_tp_module, module),
        PySlot_STATIC_DATA(Py_tp_token, &class_token),
        PySlot_SIZE(Py_tp_extra_basicsize, sizeof(long)),
        PySlot_UINT64(Py_tp_flags, Py_TPFLAGS_BASETYPE | Py_TPFLAGS_HAVE_GC),
        PySlot_FUNC(Py_tp_traverse, traverse),
        PySlot_DATA(SlotShim_tp_custom_slots, table),
        PySlot_END,
    };
    return SlotShim_TypeFromSlots(slots, -1);
}

/* derive(base, id, data) makes a subclass that has one custom slot of its own. */
static PyObject *
derive(PyObject *Py_UNUSED(module), PyObject *args)
{
    PyObject *base;
    Py_ssize_t id, data;
    if (!PyArg_ParseTuple(args, "Onn", &base, &id, &data)) {
        return NULL;
    }
    PyCustomSlot table[] = {{(uintptr_t)id, {.objoffset = data}}, {0}};
    PySlot slots[] = {
        PySlot_STATIC_DATA(Py_tp_name, "contender.Derived"),
        PySlot_DATA(Py_tp_base, base),
        PySlot_UINT64(Py_tp_flags, Py_TPFLAGS_BASETYPE),
        PySlot_DATA(SlotShim_tp_custom_slots, table),
        PySlot_END,
    };
    return SlotShim_TypeFromSlots(slots, -1);
}

static int
finds_all(PyObject *obj, PyObject *expected, PyObject *module)
{
    PyTypeObject *cls = Py_TYPE(obj), *base;
    PyCustomSlot *slot = PyCustomSlots_Find(obj, NUMBER, 0);
    int status = PyType_GetBaseByToken(cls, &class_token, &base);
    PyObject *owner = PyType_GetModuleByToken(cls, &definition);
    int is_right = status == 1 && (PyObject *)base == expected && owner == module
                   && PyType_GetModuleByDef(cls, &definition) == module
                   && PyType_GetBaseByToken(cls, &unused_token, NULL) == 0
                   && slot && slot->data.objoffset == 0;
    Py_XDECREF((PyObject *)base);
    Py_XDECREF(owner);
    return is_right;
}

/* search(obj, root, repeats) raises unless every search from the object gives what it should. */
static PyObject *
search(PyObject *module, PyObject *args)
{
    PyObject *obj, *expected;
    int repeats;
    if (!PyArg_ParseTuple(args, "OOi", &obj, &expected, &repeats)) {
        return NULL;
    }
    while (repeats--) {
        if (!finds_all(obj, expected, module)) {
            PyErr_SetString(PyExc_AssertionError, "a search gave the wrong result");
            return NULL;
        }
    }
    return Py_BuildValue("");
}

static PyMethodDef methods[] = {
    {"root", root, METH_NOARGS, NULL},
    {"derive", derive, METH_VARARGS, NULL},
    {"search", search, METH_VARARGS, NULL},
    {0},
};

#undef PyModuleDef_Init
static PyModuleDef definition = {PyModuleDef_HEAD_INIT, .m_name = "contender", .m_methods = methods};

PyMODINIT_FUNC
PyInit_contender(void)
{
    return PyModuleDef_Init(&definition);
}
